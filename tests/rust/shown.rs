//! How `shown` texts write labels, values and transitions.

use crate::support::*;
use mapsynth_core::Model;

const MODEL: &str = r#"
type Tone = plain shown "200 Plain" | loud
type Word = hi | ho
platform {
  open record Tags(a: Word?, b: Word? shown "x-b") shown "{*; }"
  event say(tone: Tone, urgent: Bool, tags: Tags) shown "TEXT"
  process Mouth { state On { send say(SENT) shown "speaks" } }
}
extend Tags(c: Word?)
deploy Mouth
property Speaks: possible say(..)
mapping bare {}"#;

fn model(text: &str, sent: &str) -> String {
    MODEL.replace("TEXT", text).replace("SENT", sent)
}

fn written(text: &str, sent: &str) -> String {
    let verification = verify(&parse(&model(text, sent)), "bare");
    verification.properties[0].trace[0].details[0]
        .request
        .clone()
}

#[test]
fn values_and_fields_have_their_own_spellings_and_added_fields_are_listed() {
    let text = "{tone}[ ({tags})]";
    assert_eq!(
        written(text, "plain, true, Tags(b: hi, c: ho)"),
        "200 Plain (x-b=hi; c=ho)"
    );
    assert_eq!(written(text, "loud, true, none"), "loud");
}

#[test]
fn a_test_decides_whether_its_bracket_is_shown() {
    let text = "say[ now{if urgent}][ softly{if tone != loud}][ {tags}{if tone = loud}]";
    assert_eq!(written(text, "plain, true, Tags(a: hi)"), "say now softly");
    assert_eq!(written(text, "loud, false, Tags(a: hi)"), "say a=hi");
    assert_eq!(written(text, "loud, false, none"), "say");
}

#[test]
fn a_test_that_cannot_work_is_an_error() {
    for (text, message) in [
        ("{if urgent}", "this `{if …}` decides nothing"),
        ("[{if tone = hi}]", "there is no value `hi`"),
        ("[{if tune}]", "there is no field `tune`"),
    ] {
        let errors = Model::parse(&model(text, "loud, true, none"), &[]).unwrap_err();
        assert_eq!(errors[0].message, message);
    }
}

#[test]
fn a_transition_can_have_words_and_shown_is_still_a_name() {
    let outline = parse(&model("", "loud, true, none")).outline();
    assert_eq!(
        outline.machines[0].transitions[0].shown.as_deref(),
        Some("speaks")
    );
    parse(
        "type T = shown | prefer design { event e(shown: T) process P { state S { send e(shown) } } }",
    );
}
