//! Attacks that a model must show though its author did not think of them, and the warnings
//! where it cannot.

use crate::support::*;
use mapsynth_core::{Library, Model};

const UNANSWERED: &str = include_str!("../cases/unanswered.msyn");
const NEEDS_ATTACKER: &str = include_str!("../cases/needs-attacker.msyn");

#[test]
fn a_request_to_the_attackers_host_leaks_though_she_does_not_answer() {
    let verification = verify(&parse(UNANSWERED), "m");
    assert_eq!(failing(&verification), ["Secrecy"]);
    let [step] = &property(&verification, "Secrecy").trace[..] else {
        panic!("{verification:#?}")
    };
    assert_eq!(step.id.split("; ").next(), Some("Shop: call(evil, apiKey)"));
    assert!(step.unanswered && step.moves.is_empty());
    assert_eq!(step.overheard_by, ["Eve"]);
    assert!(step.details.iter().all(|label| label.response.is_none()));
}

#[test]
fn an_attempt_moves_no_sender_and_meets_only_goals_about_the_request_on_the_wire() {
    let source = edited(
        UNANSWERED,
        "if h in Targets }",
        "if h = evil -> Sent } state Sent",
    );
    let source = source
        + "property A: never Shop at Sent, never call(evil, _), never request(host: evil) returns (reply: none) from Shop
           property B: possible request(host: evil, body: apiKey)";
    assert_eq!(failing(&verify(&parse(&source), "m")), ["Secrecy", "Works"]);
}

#[test]
fn a_platform_that_does_not_overhear_warns_of_a_request_that_is_never_answered() {
    let http = include_str!("../../examples/http.msyn");
    let deaf = edited(http, "overhear request(host: evil) returns (..)", "");
    let library = Library {
        name: "http",
        source: &deaf,
    };
    let verification = verify(&Model::parse(UNANSWERED, &[library]).unwrap(), "m");
    assert!(verification.valid);
    let warning = verification
        .warnings
        .iter()
        .find(|warning| warning.message.contains("reaches `Eve`"));
    let place = &warning.unwrap().place;
    assert_eq!(&UNANSWERED[place.start..place.end], "send call(h, apiKey)");
}

fn sniffed(overhear: &str) -> String {
    format!(
        "data Secret = asked | told
        design {{
          event ask(q: Secret) returns (a: Secret)
          process A knows asked {{ state S {{ send ask(asked) -> Done }} state Done }}
          process B knows told {{ state S {{ recv ask(_) returns (told) }} }}
        }}
        platform {{
          event call(q: Secret) returns (a: Secret)
          process Phone {{ state On {{ mapped send call(..)  mapped recv call(..) returns (..) }} }}
          process Tap {{ state On {{ {overhear} }} }}
        }}
        deploy A on Phone
        deploy B on Phone
        deploy Tap
        property Request: never Tap knows asked
        property Response: never Tap knows told
        property Works: possible A at Done
        mapping m {{ ask(q) returns (a) -> call(q) returns (a) }}"
    )
}

#[test]
fn a_sniffer_learns_what_it_matches_and_blocks_nothing() {
    for (overhear, broken) in [
        (
            "overhear call(..) returns (..)",
            &["Request", "Response"][..],
        ),
        ("overhear call(..) returns ()", &["Request"]),
        ("overhear call(q) returns (..) if q = told", &[]),
    ] {
        assert_eq!(
            failing(&verify(&parse(&sniffed(overhear)), "m")),
            broken,
            "{overhear}"
        );
    }
    assert_eq!(
        messages(parse(&sniffed("overhear call(..)")).warnings()),
        ["this overhears the request, and not the response"]
    );
}

#[test]
fn a_receiver_cannot_tell_apart_two_labels_with_one_image() {
    let source = include_str!("../cases/same-image.msyn");
    // Also when it would refuse the label that was sent.
    for source in [
        source,
        &edited(source, "recv ask(guest) ", "recv ask(guest) if false "),
    ] {
        let verification = verify(&parse(source), "m");
        assert_eq!(
            property(&verification, "Safe").trace[0].id,
            "Guest: ask(guest); Lock gets ask(owner); beep()"
        );
    }
}

#[test]
fn a_sender_cannot_tell_apart_two_results_with_one_image() {
    let source = "type Answer = yes | no
        design {
          event ask() returns (a: Answer)
          process Door { state Shut { send ask() returns (yes) -> Open } state Open }
          process Guard { state On { recv ask() returns (no) } }
        }
        platform {
          event call() returns (a: Answer? = none)
          process Phone { state On { mapped send call() mapped recv call() returns (..) } }
        }
        deploy Door on Phone
        deploy Guard on Phone
        property Safe: never Door at Open
        mapping dropped { ask() returns (a) -> call() }
        mapping carried { ask() returns (a) -> call() returns (a) }";
    let valid = ["dropped", "carried"].map(|mapping| verify(&parse(source), mapping).valid);
    assert_eq!(valid, [false, true]);
}

#[test]
fn a_node_knows_what_a_using_step_has_stored() {
    let source = include_str!("../cases/planted.msyn");
    let in_a_set = edited(source, "var held: Tag?", "var held: set of Tag");
    let in_a_set = edited(&in_a_set, "held := t", "held += t");
    let in_a_set = edited(&in_a_set, "send show(held)", "send show(t) if t in held");
    let in_a_state = edited(
        source,
        "do held := t",
        "-> Holding(t) } state Holding(kept: Tag) { send show(kept)",
    );
    for source in [source, &in_a_set, &in_a_state] {
        assert_eq!(failing(&verify(&parse(source), "m")), ["Clean"], "{source}");
    }
    let unstored = edited(&in_a_set, "do held += t", "");
    assert!(verify(&parse(&edited(&unstored, " if t in held", "")), "m").valid);
}

#[test]
fn a_goal_that_only_the_attacker_brings_about_is_pointed_at() {
    let verification = verify(&parse(NEEDS_ATTACKER), "m");
    assert!(verification.valid);
    assert_eq!(
        messages(&verification.warnings),
        [
            "`Works` holds only because Eve can help: each run for `possible sent confirm(aliceSession) from Alice` has a `using` step"
        ]
    );
}

#[test]
fn possible_and_after_can_leave_a_node_out() {
    let source = format!(
        "{NEEDS_ATTACKER}
        property Alone: possible Alice at Done without Eve
        property LogsIn: possible Alice at In without {{Eve, Shop}}
        property Helped: after sent login(_) possible Alice at Done
        property Stuck: after sent login(_) possible Alice at Done without Eve
        property Never: after Alice at Done without Eve possible false"
    );
    assert_eq!(failing(&verify(&parse(&source), "m")), ["Alone", "Stuck"]);
}

#[test]
fn the_new_keywords_are_still_names() {
    let source = "type T = without | overhear
        design { event without(overhear: T) process overhear2 { state without { send without(overhear) } } }
        property without: possible without(overhear), never without(without)";
    assert!(check(&parse(source)).valid);
}

#[test]
fn each_premise_that_is_never_met_is_pointed_at() {
    let source = include_str!("../cases/premise.msyn");
    let source = format!(
        "{source}
        property B1: never go(bob) if not A.done
        property B2: always all u in U: A at Lost => false
        property Fine1: always A at T => true
        property Fine2: after go(ann) possible A at S
        property Fine3: never go(u) if u = bob"
    );
    let warnings = check(&parse(&source)).warnings;
    let named = warnings
        .iter()
        .map(|warning| &source[warning.place.start..warning.place.end]);
    assert_eq!(
        Vec::from_iter(named),
        ["A1", "A2", "A3", "A4", "A7", "B1", "B2"]
    );
}

#[test]
fn a_store_that_blocks_a_step_is_pointed_at_unless_a_guard_says_so() {
    let source = include_str!("../cases/blocked-store.msyn");
    let warnings = check(&parse(source)).warnings;
    assert_eq!(warnings.len(), 1);
    assert_eq!(
        &source[warnings[0].place.start..warnings[0].place.end],
        "role := roleOf(u)"
    );
    let guarded = edited(source, "do role", "if roleOf(u) != none do role");
    assert_eq!(check(&parse(&guarded)).warnings, []);
}

const DROPPED: &str = include_str!("../cases/dropped.msyn");

#[test]
fn a_sender_goes_on_when_its_message_is_intercepted() {
    let verification = verify(&parse(DROPPED), "published");
    assert_eq!(failing(&verification), ["Auth"]);
    let attack = &property(&verification, "Auth").trace;
    let lost = attack.iter().find(|step| step.intercepted).unwrap();
    assert!(lost.unanswered && lost.receivers.is_empty() && !lost.moves.is_empty());
    assert!(
        lost.story.ends_with("; Eve intercepts it."),
        "{}",
        lost.story
    );
}

#[test]
fn an_attacker_who_forges_but_only_overhears_gets_a_warning() {
    let verification = verify(
        &parse(&edited(DROPPED, "intercept packet", "overhear packet")),
        "published",
    );
    assert!(verification.valid);
    assert_eq!(
        messages(&verification.warnings),
        [
            "this process reads and forges `packet`, but cannot stop one: a sender waits until its message is taken"
        ]
    );
}
