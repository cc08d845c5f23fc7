//! Faults that the random tests found, or cannot find because brute force shares the checker.

use super::parse;
use crate::report::Subject;
use crate::{Budget, Model};
use std::{format, string::String};

/// `tell` has four candidates: `post` or `call`, with `none` or `any` as the `note`.
fn two_platform_events(condition: &str) -> String {
    format!(
        "type Word = yes | no
        design {{ event tell(w: Word)  process Teller {{ state S {{ send tell(w) }} }} }}
        platform {{
          event post(word: Word, note: Word?)
          event call(note: Value?, word: Word) returns (back: Word? = none)
        }}
        synthesize {{
          tell(w) -> ? in {{post(w, ? in {{none, any}}), call(? in {{none, any}}, w)}}
          where tell: {condition}
        }}"
    )
}

#[test]
fn a_condition_on_a_field_is_about_each_platform_event_that_has_it() {
    for (condition, candidates) in [
        ("b.note = any", "2"),
        ("b.note != any", "2"),
        ("a.w = b.word", "4"),
        ("b.note = b.note", "4"),
        ("b.back = none", "2"),
    ] {
        let (model, budget) = (
            parse(&two_platform_events(condition)),
            &mut Budget::default(),
        );
        let synthesis = model.solve(budget).unwrap().synthesis(1, budget).unwrap();
        assert_eq!(synthesis.candidates, candidates, "{condition}");
    }
    let errors = Model::parse(&two_platform_events("b.note = maybe"), &[]).unwrap_err();
    assert!(errors[0].message.contains("maybe"), "{errors:?}");
}

#[test]
fn an_optional_record_with_a_missing_field_cannot_be_stored() {
    for (storing, happens) in [
        ("do kept := Note(full)", true),
        ("do kept := none", true),
        ("do kept := Note(empty)", false),
        ("-> Later(Note(full))", true),
        ("-> Later(Note(empty))", false),
    ] {
        let model = parse(&format!(
            "type Word = yes | no
            record Note(word: Word)
            design {{
              event write()
              process Clerk {{
                var full: Word? = yes
                var empty: Word?
                var kept: Note?
                state First {{ send write() {storing} }}
                state Later(note: Note?)
              }}
            }}
            property Writes: possible write()"
        ));
        let verification = model.verify(&Subject::Design, &mut Budget::default());
        assert_eq!(verification.unwrap().valid, happens, "{storing}");
    }
}
