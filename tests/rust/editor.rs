//! Highlighting, completion, hover, and the models to start from.

mod completion;
mod starters;

use crate::support::*;
use mapsynth_core::editor::{analyze, complete, hover};
use mapsynth_core::report::TokenClass;
use mapsynth_examples::LIBRARIES;

#[test]
fn a_word_is_highlighted_as_what_it_names_there() {
    let source = source("oauth2");
    let highlights = analyze(source, LIBRARIES).highlights;
    let class = |before: &str, word: &str| {
        let start = source.find(&format!("{before}{word}")).unwrap() + before.len();
        highlights
            .iter()
            .find(|highlight| highlight.start == start)
            .unwrap()
            .class
    };
    assert_eq!(
        [class("    ", "state Start"), class("mapping ", "state")],
        [TokenClass::Keyword, TokenClass::Name]
    );
    assert_eq!(
        [class("send ", "initiate"), class("client, ", "initiate")],
        [TokenClass::Event, TokenClass::Value]
    );
    assert_eq!(
        [class("-> ", "Done"), class("= ", "echo")],
        [TokenClass::State, TokenClass::Decision]
    );
    assert_eq!(
        [class(": Code", "?"), class("= ", "?")],
        [TokenClass::Type, TokenClass::Decision]
    );
}

#[test]
fn a_half_typed_model_still_gets_completions() {
    let source = edited(source("channel"), "if m != secret", "if m != se\n send (");
    let offset = source.find("!= se").unwrap() + 5;
    let words: Vec<String> = complete(&source, LIBRARIES, offset)
        .into_iter()
        .map(|completion| completion.text)
        .collect();
    assert_eq!(words[0], "m");
    assert!(
        ["secret", "writeBob", "Receiver", "recv"]
            .iter()
            .all(|word| words.contains(&word.to_string()))
    );
    assert!(!words.contains(&"se".to_string()));
    assert_eq!(complete(&source, LIBRARIES, 10), []);
}

#[test]
fn hover_leads_into_a_library_and_explains_keywords() {
    let source = source("oauth2");
    let server = hover(source, LIBRARIES, source.find("Server(client)").unwrap()).unwrap();
    assert_eq!(server.signature, "process Server(name: Host)");
    assert!(server.description.starts_with("An honest server"));
    let place = server.definition.unwrap();
    assert_eq!(
        (
            place.library.as_deref(),
            &LIBRARIES[0].source[place.start..place.end]
        ),
        (Some("http"), "Server")
    );
    assert!(
        hover(source, LIBRARIES, source.find("cookie: any").unwrap() + 9)
            .unwrap()
            .description
            .contains("run time")
    );
    assert_eq!(hover(source, LIBRARIES, 5), None);
}
