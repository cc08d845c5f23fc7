//! Warnings of what never happens.

use crate::support::*;

#[test]
fn a_guard_that_cannot_hold_is_pointed_at() {
    let source = edited(
        source("channel"),
        "recv writeEve(public)",
        "recv writeEve(public)\n recv writeEve(m) if m != m",
    );
    let warnings = check(&parse(&source)).warnings;
    assert_eq!(messages(&warnings), ["this transition never happens"]);
    assert_eq!(
        &source[warnings[0].place.start..warnings[0].place.end],
        "recv writeEve(m)"
    );
}

#[test]
fn what_a_property_forbids_gets_no_warning() {
    assert_eq!(check(&example("channel")).warnings, []);
    let by_state = edited(
        source("channel"),
        "never writeEve(secret)",
        "never Eve at SecretLearned",
    );
    assert_eq!(check(&parse(&by_state)).warnings, []);
    let unforbidden = without(source("channel"), "property Secrecy");
    assert_eq!(
        messages(&check(&parse(&unforbidden)).warnings),
        ["this transition never happens"]
    );
}

#[test]
fn a_property_about_an_event_that_never_happens_is_vacuous() {
    let warnings = check(&parse(&edited(
        source("channel"),
        "if m != secret",
        "if m != m",
    )))
    .warnings;
    assert_eq!(
        messages(&warnings),
        [
            "`writeEve` never happens",
            "`Secrecy` holds only because `writeEve` never happens"
        ]
    );
}

#[test]
fn a_secret_that_is_never_sent_is_vacuously_confidential() {
    let warnings = check(&parse(&edited(
        source("channel"),
        "knows public, secret",
        "knows public",
    )))
    .warnings;
    assert_eq!(
        messages(&warnings),
        [
            "`Secrecy` holds only because no node knows `secret`",
            "`Confidentiality` holds only because `secret` is never sent"
        ]
    );
}

#[test]
fn an_undelivered_nonce_makes_authenticity_vacuous() {
    let model = example("oauth2");
    let expected = [
        "`forward` never happens",
        "`getToken` never happens",
        "`Authenticity` holds only because `Client.token` never changes",
    ];
    assert_eq!(
        messages(&verify(&model, "state_undelivered").warnings),
        expected
    );
    assert_eq!(verify(&model, "state").warnings, []);
}

#[test]
fn a_value_that_nobody_knows_or_a_sender_that_cannot_send_makes_a_property_vacuous() {
    let added = "data Forgery = forged  design { event give(f: Value) process Giver { state S { send give(kX) } } }
        property A: never give(forged)  property B: never writeBob(m) from Bob";
    let warnings = check(&parse(&format!("{}{added}", source("channel")))).warnings;
    assert_eq!(
        messages(&warnings),
        [
            "`A` holds only because no node knows `forged`",
            "`B` holds only because `Bob` sends nothing"
        ]
    );
}

#[test]
fn a_secret_that_is_sent_twice_has_been_sent() {
    let model = parse(
        "data Key = key
         design {
           event lock(a: Key, b: Key)
           process Owner knows key { state S { send lock(key, key) } }
           process Thief { state S }
         }
         property Safe: never Thief knows key",
    );
    assert_eq!(check(&model).warnings, []);
}

#[test]
fn a_platform_transition_that_another_mapping_uses_gets_no_warning() {
    for (name, mappings) in [
        ("channel", ["plain", "keyed"]),
        ("bus", ["broadcast", "addressed"]),
        ("reset", ["leaky", "no_referrer"]),
    ] {
        for mapping in mappings {
            assert_eq!(verify(&example(name), mapping).warnings, [], "{mapping}");
        }
    }
    let typo = edited(
        source("channel"),
        "recv encWrite(m, key)",
        "recv encWrite(m, key)\n recv encWrite(m, key) if m != m",
    );
    assert_eq!(
        messages(&verify(&parse(&typo), "keyed").warnings),
        ["this transition never happens"]
    );
}

#[test]
fn an_honest_step_that_this_mapping_blocks_keeps_its_warning() {
    assert_eq!(
        messages(&verify(&example("oauth2"), "state_not_echoed").warnings),
        ["this transition never happens"]
    );
}
