//! Any bytes are refused or are a recording, and each login in one becomes a model without errors.
#![no_main]

use mapsynth_core::{Budget, Model};
use mapsynth_examples::LIBRARIES;

const CAS: &str = include_str!("../../audit/tests/cas.msyn");

libfuzzer_sys::fuzz_target!(|har: &[u8]| {
    for login in mapsynth_audit::read(har).unwrap_or_default() {
        Model::parse(&login.model, LIBRARIES).expect("a login's model has no errors");
    }
    // Reading a model takes far longer than reading a recording.
    if har.windows(7).any(|it| it == b"ticket=") {
        let _ = mapsynth_audit::compare(har, CAS, LIBRARIES, None, &mut Budget::default());
    }
});
