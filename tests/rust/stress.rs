//! How far a valid verdict reaches.

use crate::support::*;
use mapsynth_core::report::{Stress, StressKind, Subject};
use mapsynth_core::{Budget, Model};

/// A till that takes a ticket. Eve hears nothing unless `taps` is on.
const TILL: &str = r#"
switch taps: Bool = false
switch polite: Bool = true
power taps "tap the wire"
power not polite "send what she likes"
data Ticket = ticket[1]
design {
  event pay(t: Ticket)
  process Guest knows Ticket { state S { send pay(_) } }
  process Till { state S { recv pay(_) } }
}
platform {
  event wire(x: Value)
  process Tx { state On { mapped send wire(..) } }
  process Rx { state On { mapped recv wire(..) } }
  process Tap { state On { overhear wire(..) if taps  send wire(..) if not polite } }
}
deploy Guest on Tx
deploy Till on Rx
deploy Eve = Tap
property Secrecy: never Eve knows ticket1
property Works: possible pay(ticket1) without Eve
mapping plain { pay(t) -> wire(t) }
"#;

fn stress(model: &Model, subject: &Subject) -> Vec<Stress> {
    model.stress(subject, &mut Budget::default()).unwrap()
}

fn outcomes(source: &str, mapping: &str) -> Vec<(String, Option<bool>)> {
    let tried = stress(&parse(source), &named(mapping));
    tried.into_iter().map(|it| (it.change, it.holds)).collect()
}

fn tried(model: &Model, mapping: &str, change: &str) -> Stress {
    let changes = model.stress_changes(&named(mapping)).unwrap();
    let index = changes.iter().position(|it| it.change == change);
    let index = index.unwrap_or_else(|| panic!("{changes:#?}"));
    model
        .stress_one(&named(mapping), index, &mut Budget::default())
        .unwrap()
}

#[test]
fn a_valid_verdict_says_what_it_assumes() {
    let verification = verify(&parse(TILL), "plain");
    assert_eq!(
        verification.assumptions.as_deref(),
        Some(
            "Assumed: only 1 Ticket and 3 nodes; the attacker cannot tap the wire or send what she likes."
        )
    );
    let tapped = edited(TILL, "wire(t) }", "wire(t)  taps = true }");
    assert_eq!(verify(&parse(&tapped), "plain").assumptions, None);
}

#[test]
fn each_power_that_is_off_is_tried_alone() {
    let expected = [
        ("taps = true", false),
        ("polite = false", true),
        ("one more Ticket", true),
    ];
    let expected = expected.map(|(change, holds)| (change.to_owned(), Some(holds)));
    assert_eq!(outcomes(TILL, "plain"), expected);
    let attack = tried(&parse(TILL), "plain", "taps = true");
    assert_eq!(story(&attack.broken[0].trace), ["Guest: pay(ticket1)"]);
    assert_eq!((attack.kind, attack.broken.len()), (StressKind::Power, 1));
}

#[test]
fn a_power_is_turned_on_wherever_it_was_turned_off() {
    let on = edited(TILL, "taps: Bool = false", "taps: Bool = true");
    let inherited =
        format!("{on} mapping off extends plain {{ taps = false }} mapping heir extends off {{ }}");
    assert_eq!(
        outcomes(&inherited, "heir")[0],
        ("taps = true".into(), Some(false))
    );
    let set = format!("{on} switch taps = false");
    assert_eq!(
        outcomes(&set, "plain")[0],
        ("taps = true".into(), Some(false))
    );
}

#[test]
fn a_member_of_the_space_is_stressed_like_a_named_mapping() {
    let source = format!("{TILL} synthesize extends plain {{ taps = ? }}");
    let model = parse(&source);
    let found = stress(
        &model,
        &Subject::Candidate(synthesize(&model).member.unwrap()),
    );
    assert_eq!(
        (&*found[0].change, found[0].holds),
        ("taps = true", Some(false))
    );
    let places = found[0].broken[0]
        .trace
        .iter()
        .flat_map(|step| &step.places);
    assert!(places.map(|place| place.end).max().unwrap() <= source.len());
}

#[test]
fn a_limit_leaves_a_change_undecided() {
    let mut budget = Budget::default().with_states(0);
    let cut = parse(TILL)
        .stress_one(&named("plain"), 0, &mut budget)
        .unwrap();
    assert_eq!(cut.holds, None);
    assert!(cut.reason.unwrap().contains("limit of 0 states"));
}

#[test]
fn a_session_that_the_text_cannot_give_a_meaning_is_not_tried() {
    let reason = |source: &str| {
        tried(&parse(source), "plain", "one more Ticket")
            .reason
            .unwrap()
    };
    let table = format!("{TILL} table isPaid(Ticket): Bool = {{ticket1: true}}");
    assert!(reason(&table).contains("`isPaid`"));
    assert!(
        reason(&edited(
            TILL,
            "pay(t) -> wire(t)",
            "pay(ticket1) -> wire(ticket1)"
        ))
        .contains("no rule maps")
    );
}

#[test]
fn a_value_of_her_own_breaks_a_receiver_that_takes_any() {
    let rude = format!("{TILL} switch polite = false");
    let careless =
        format!("{rude} property Paid: always pay(t) => Guest knows ticket1 and t = ticket1");
    let found = tried(&parse(&careless), "plain", "a Ticket of Eve's own");
    assert_eq!(story(&found.broken[0].trace), ["Eve: pay(eveTicket)"]);
    // Her own value is no secret from her.
    let each = edited(
        &rude,
        "never Eve knows ticket1",
        "for t in Ticket: never Eve knows t",
    );
    assert_eq!(
        tried(&parse(&each), "plain", "a Ticket of Eve's own").holds,
        Some(true)
    );
    let all = edited(
        &rude,
        "never Eve knows ticket1",
        "never some t in Ticket: Eve knows t",
    );
    assert_eq!(
        tried(&parse(&all), "plain", "a Ticket of Eve's own").holds,
        None
    );
}

#[test]
fn a_node_that_is_deployed_for_each_session_gets_another() {
    let model = parse(
        "type Conn = conn[1]
        design {
          event enter(c: Conn)
          process Guest(c: Conn) { state Out { send enter(c) -> In } state In }
          process Room { state Empty { recv enter(_) -> Full } state Full { recv enter(_) -> Crowded } state Crowded }
        }
        deploy Guest(conn1)
        property Alone: never Room at Crowded",
    );
    let found = stress(&model, &Subject::Design).remove(0);
    assert_eq!(
        story(&found.broken[0].trace),
        ["Guest: enter(conn1)", "AnotherGuest: enter(conn2)"]
    );
    assert_eq!(found.outline.unwrap().nodes.len(), 3);
}

#[test]
fn a_token_without_a_nonce_falls_with_a_second_session() {
    let model = parse(include_str!("../cases/one-session.msyn"));
    assert!(verify(&model, "no_nonce").valid);
    let more = "one more Session and Nonce";
    assert_eq!(tried(&model, "no_nonce", more).holds, Some(false));
    assert_eq!(tried(&model, "spec", more).holds, Some(true));
    // The server never hands her own value out as a fresh one.
    assert_eq!(
        tried(&model, "spec", "a Session of Eve's own").holds,
        Some(true)
    );
}

#[test]
fn double_submit_falls_to_a_cookie_that_is_planted_without_tls() {
    let model = parse(include_str!("../cases/planted-over-http.msyn"));
    assert!(verify(&model, "double_submit").valid);
    assert_eq!(
        tried(&model, "double_submit", "tampers = true").broken[0].name,
        "NoCsrf"
    );
    assert_eq!(
        tried(&model, "double_submit", "sibling = bank").holds,
        Some(false)
    );
}

#[test]
fn power_stays_usable_as_a_name_and_needs_a_switch_that_can_be_off() {
    parse(
        "type Kind = power | other  design { event power(k: Kind) process P { state S { send power(power) } } }",
    );
    let fault = |line: &str| {
        Model::parse(&format!("{TILL} {line}"), &[])
            .unwrap_err()
            .remove(0)
            .message
    };
    assert_eq!(fault("power tops \"x\""), "there is no switch `tops`");
    assert_eq!(
        fault("type T = a | b  switch s: T = a  power s \"x\""),
        "`s` cannot be off, so it is no power"
    );
}
