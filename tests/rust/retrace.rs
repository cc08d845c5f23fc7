//! Why a mapping does not work, and why a fix does.

use crate::support::*;
use mapsynth_core::report::*;
use mapsynth_core::{Budget, Model};

fn blocked(model: &Model, mapping: &str, name: &str) -> Blocked {
    let verification = verify(model, mapping);
    let clauses = &property(&verification, name).clauses;
    clauses.iter().find_map(|it| it.blocked.clone()).unwrap()
}

#[test]
fn a_goal_that_is_out_of_reach_gets_the_run_so_far_and_what_blocks_it() {
    let model = example("oauth2");
    for name in ["Completion", "Progress"] {
        let Blocked {
            trace, obstacle, ..
        } = blocked(&model, "state_undelivered", name);
        assert_eq!(
            story(&trace),
            ["Alice: initiate()", "Alice: authorize(alice, alicePwd)"]
        );
        assert_eq!(
            obstacle.reason,
            "Client requires nonce1 in `forward`'s `query[1]`, and Alice never learned it"
        );
        assert_eq!(
            line_at(source("oauth2"), &obstacle.place.unwrap()),
            "forward.query[1] = nonce(session)"
        );
        let again = model.simulate(&named("state_undelivered"), &ids(&trace));
        assert_eq!(again.unwrap().stuck, None);
    }
    let reason = blocked(&model, "state_not_echoed", "Completion")
        .obstacle
        .reason;
    assert!(
        reason.ends_with("Redirected, puts nothing there"),
        "{reason}"
    );
}

#[test]
fn a_goal_that_the_design_cannot_meet_is_not_blamed_on_the_mapping() {
    let model = parse(&format!(
        "{}\nproperty Odd: possible writeEve(secret) from Bob",
        source("channel")
    ));
    let obstacle = blocked(&model, "keyed", "Odd").obstacle;
    assert_eq!(
        (obstacle.step, &*obstacle.reason),
        (None, "the design alone has no such run either")
    );
}

fn rerun(model: &Model, from: &str, under: &str) -> Rerun {
    let verification = verify(model, from);
    let attack = ids(&property(&verification, "Authenticity").trace);
    let budget = &mut Budget::default();
    (model.rerun(&named(from), &attack, &named(under), budget)).unwrap()
}

#[test]
fn session_swapping_stops_at_the_forged_request_under_state() {
    let rerun = rerun(&example("oauth2"), "plain", "state");
    assert_eq!(rerun.counterparts, [0, 1, 2]);
    assert_eq!(
        (rerun.broke, rerun.breaks),
        (vec!["Authenticity".into()], vec![])
    );
    assert_eq!(
        rerun.obstacle.unwrap().reason,
        "Client requires nonce1 in `forward`'s `query[1]`, and Eve never learned it"
    );
}

#[test]
fn an_attack_is_not_said_to_stop_under_a_mapping_that_does_not_mend_it() {
    let rerun = rerun(&example("oauth2"), "plain", "state_unchecked");
    assert_eq!((rerun.obstacle, rerun.counterparts.len()), (None, 5));
    assert_eq!(rerun.breaks, ["Authenticity"]);
}

#[test]
fn a_run_that_cannot_happen_is_refused_with_its_step() {
    let (model, path) = (example("channel"), ["Alice: fly()".to_string()]);
    let (keyed, budget) = (named("keyed"), &mut Budget::default());
    assert_eq!(
        model.rerun(&keyed, &path, &keyed, budget),
        Err(Error::Input(
            "step 1 of this run cannot happen: Alice: fly()".into()
        ))
    );
}

/// The verdicts, which come from the search, are the reference for each rerun.
#[test]
fn each_bundled_attack_runs_again_under_its_own_mapping_and_under_no_safe_one() {
    let mut stopped = 0;
    for name in [
        "channel",
        "bank",
        "bus",
        "reset",
        "oauth1",
        "oauth2",
        "saml",
        "needham_schroeder",
    ] {
        let model = example(name);
        let mappings = model.outline().mappings.into_iter();
        let verified: Vec<_> = mappings
            .map(|it| (verify(&model, &it.name), it.name))
            .collect();
        let safe = verified.iter().find(|it| it.0.valid).map(|it| &it.1);
        for (verification, from) in &verified {
            for clause in verification.properties.iter().flat_map(|it| &it.clauses) {
                let (ClauseKind::Safety, Some(attack)) = (clause.kind, &clause.trace) else {
                    continue;
                };
                let under = |mapping: &str| {
                    let budget = &mut Budget::default();
                    (model.rerun(&named(from), &ids(attack), &named(mapping), budget)).unwrap()
                };
                let again = under(from);
                assert!(
                    again.obstacle.is_none() && !again.breaks.is_empty(),
                    "{name}: {from}"
                );
                if let Some(mended) = safe.map(|safe| under(safe)) {
                    assert_eq!(mended.breaks, [""; 0], "{name}: {from}");
                    let reason = mended.obstacle.map(|it| it.reason).unwrap_or_default();
                    assert!(!reason.starts_with("no step"), "{name}: {from}");
                    stopped += usize::from(!reason.is_empty());
                }
            }
        }
    }
    assert!(stopped >= 5, "{stopped}");
}

fn rerun_of(example_name: &str, from: &str, under: &str) -> Rerun {
    let model = example(example_name);
    let verdicts = verify(&model, from).properties;
    let attack = ids(&verdicts.iter().find(|it| !it.holds).unwrap().trace);
    let budget = &mut Budget::default();
    (model.rerun(&named(from), &attack, &named(under), budget)).unwrap()
}

#[test]
fn a_forged_request_is_not_followed_by_the_victims_own() {
    let rerun = rerun_of("cookies", "double_submit", "host_prefix");
    assert_eq!(
        rerun.obstacle.unwrap().reason,
        "Bank requires aliceToken in `transfer`'s `form.token`, to match `cookie.hostToken`, and Eve never learned it"
    );
}

const SWITCHED: &str = "
    data Proof = secret
    function hash(p: Proof): Proof
    switch hashed: Bool = true
    design {
      event offer() returns (challenge: Proof)
      event show(challenge: Proof)
      event open(key: Proof)
      process Eve { state S { send offer() returns (c) -> T(c) }
        state T(c: Proof) { send show(c) -> U }
        state U { send open(_) } }
      process Safe knows secret { state S {
        recv offer() returns (if hashed then hash(secret) else secret)
        recv show(_)
        recv open(secret) } }
    }
    property Shut: never open(secret)
    mapping bare { offer() returns (c) -> unmapped  show(c) -> unmapped  open(k) -> unmapped  hashed = false }
    mapping mended extends bare { hashed = true }";

#[test]
fn a_value_that_a_switch_changes_is_passed_on_and_not_blamed() {
    let model = parse(SWITCHED);
    let attack = ids(&verify(&model, "bare").properties[0].trace);
    let rerun = model.rerun(
        &named("bare"),
        &attack,
        &named("mended"),
        &mut Budget::default(),
    );
    let Rerun {
        trace, obstacle, ..
    } = rerun.unwrap();
    assert_eq!(story(&trace), ["Eve: offer()", "Eve: show(hash(secret))"]);
    assert_eq!(
        obstacle.unwrap().reason,
        "Eve never learned secret, which `open(secret)` needs"
    );
}
