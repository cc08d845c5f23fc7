//! Any text is refused or is a link, and a link survives being written and read again.
#![no_main]

use mapsynth_share::{Draft, Link};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let _ = Draft::parse(text);
    if let Ok(link) = Link::parse(text)
        && let Ok(fragment) = link.to_fragment()
    {
        assert_eq!(Link::parse(&fragment), Ok(link));
    }
});
