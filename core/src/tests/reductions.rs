//! The reductions of states change no verdict, and no trace's length.

use super::parse;
use super::random::{self, Tally, seeds};
use super::steps::successors;
use crate::engine::search::systems;
use crate::engine::sets::Set;
use crate::engine::step::{Precision, Stepper, System};
use crate::report::{Error, Subject, Verification};
use crate::verify::verify_with;
use crate::{Budget, Model};
use alloc::{format, string::String, vec, vec::Vec};
use std::collections::HashSet;

pub fn verify_at(model: &Model, subject: &Subject, precision: Precision) -> Verification {
    let space = model.system(subject).unwrap();
    let stepper = Stepper::new(System::new(&model.program, space.as_ref(), precision));
    verify_with([stepper], u64::MAX, &mut Budget::default()).unwrap()
}

/// For each clause, whether it holds and how long its trace is.
pub fn verdicts(verification: &Verification) -> Vec<(bool, Option<usize>)> {
    let clauses = verification
        .properties
        .iter()
        .flat_map(|property| &property.clauses);
    clauses
        .map(|clause| (clause.holds, clause.trace.as_ref().map(Vec::len)))
        .collect()
}

#[test]
fn forgetting_changes_no_verdict_of_a_named_oauth_mapping() {
    for source in [
        include_str!("../../../examples/oauth2.msyn"),
        include_str!("../../../examples/oauth1.msyn"),
    ] {
        let model = parse(source);
        for mapping in model.outline().mappings {
            let subject = Subject::Mapping(mapping.name);
            let reduced = model.verify(&subject, &mut Budget::default()).unwrap();
            let exact = verify_at(&model, &subject, Precision::Exact);
            assert_eq!(verdicts(&reduced), verdicts(&exact), "{subject:?}");
            assert!(reduced.states <= exact.states, "{subject:?}");
        }
    }
}

#[test]
fn relevance_changes_no_verdict_of_a_channel_mapping() {
    let model = parse(include_str!("../../../examples/channel.msyn"));
    for mapping in model.outline().mappings {
        let subject = Subject::Mapping(mapping.name);
        let [reduced, plain] = [Precision::Exact, Precision::Plain]
            .map(|precision| verify_at(&model, &subject, precision));
        assert_eq!(verdicts(&reduced), verdicts(&plain), "{subject:?}");
        assert!(reduced.states < plain.states, "{subject:?}");
    }
}

/// Whether some step among the first states of a system rests on a guess.
fn guesses(mut stepper: Stepper) -> bool {
    let (mut open, mut seen) = (vec![stepper.system.initial_state()], HashSet::new());
    while let Some(state) = open.pop().filter(|_| seen.len() < 200) {
        for (step, next) in successors(&mut stepper, &state, true) {
            if step.condition != Set::ALL {
                return true;
            }
            open.extend(seen.insert(next.clone()).then_some(next));
        }
    }
    false
}

#[test]
fn no_reduction_changes_a_verdict_or_a_trace_length_of_a_random_model() {
    let mut tally = Tally::default();
    for seed in seeds(600) {
        let text = random::model(seed);
        let model = parse(&text);
        for name in random::MAPPINGS {
            let (subject, case) = (
                Subject::Mapping(name.into()),
                format!("seed {seed}, {name}\n{text}"),
            );
            let space = model.system(&subject).unwrap();
            let stepper =
                |precision| Stepper::new(System::new(&model.program, space.as_ref(), precision));
            let alone = |precision, states| {
                verify_with(
                    vec![stepper(precision)],
                    u64::MAX,
                    &mut Budget::default().with_states(states),
                )
            };
            tally.case();
            let plain = match alone(Precision::Plain, 2000) {
                Err(Error::Limit(_)) => continue,
                verified => verified.expect(&case),
            };
            let exact = alone(Precision::Exact, plain.states).expect(&case);
            let usual = model.verify(&subject, &mut Budget::default()).expect(&case);
            assert_eq!(verdicts(&exact), verdicts(&plain), "{case}");
            assert_eq!(verdicts(&usual), verdicts(&plain), "{case}");
            let lazy = alone(Precision::Lazy, u64::MAX);
            if let Ok(lazy) = &lazy {
                assert_eq!(verdicts(lazy), verdicts(&plain), "{case}");
                let coarse = alone(Precision::Coarse, u64::MAX);
                tally.note(
                    "open cells save states",
                    coarse.is_ok_and(|it| lazy.states < it.states),
                );
            }
            tally.note("small enough", true);
            tally.note("relevance saves states", exact.states < plain.states);
            if stepper(Precision::Coarse).system.forgets() {
                tally.note("forgetting saves states", usual.states < exact.states);
                tally.note("guesses", guesses(stepper(Precision::Coarse)));
                tally.note("falls back", alone(Precision::Coarse, u64::MAX).is_err());
            }
        }
    }
    tally.expect(&[
        ("small enough", 85),
        ("relevance saves states", 2),
        ("forgetting saves states", 3),
        ("open cells save states", 1),
        ("guesses", 8),
        ("falls back", 1),
    ]);
}

#[test]
fn each_step_that_is_skipped_has_a_twin() {
    let mut tally = Tally::default();
    for seed in seeds(600) {
        let text = random::model(seed);
        // Most events are watched by some property, and then have no twins.
        let is_kept = |line: &&str| !line.starts_with("property") || seed % 3 == 0;
        let text: String = text.split_inclusive('\n').filter(is_kept).collect();
        let model = parse(&text);
        for name in random::MAPPINGS {
            let space = model
                .system(&Subject::Mapping(name.into()))
                .unwrap()
                .unwrap();
            let mut stepper =
                Stepper::new(System::deciding(&model.program, &space, Precision::Exact));
            let (mut open, mut seen, mut skips) =
                (vec![stepper.system.initial_state()], HashSet::new(), false);
            while let Some(state) = open.pop().filter(|_| seen.len() < 100) {
                let [all, some] = [true, false].map(|thorough| {
                    let steps = successors(&mut stepper, &state, thorough).into_iter();
                    let telling = steps.filter(|(step, next)| step.marks != 0 || *next != state);
                    Vec::from_iter(telling.map(|(step, next)| (step.marks, step.actors, next)))
                });
                let case = || format!("seed {seed}, {name}\n{text}");
                assert_eq!(
                    HashSet::<_>::from_iter(&all),
                    HashSet::from_iter(&some),
                    "{}",
                    case()
                );
                skips |= some.len() < all.len();
                open.extend(
                    all.into_iter()
                        .map(|step| step.2)
                        .filter(|next| seen.insert(next.clone())),
                );
            }
            tally.case();
            tally.note("skips", skips);
        }
    }
    tally.expect(&[("skips", 2)]);
}

#[test]
fn covering_changes_no_verdict_no_trace_length_and_no_warning() {
    let mut tally = Tally::default();
    for seed in seeds(400) {
        let text = random::model(seed);
        let text: String = text
            .split_inclusive('\n')
            .filter(|line| !line.contains("after "))
            .collect();
        let model = parse(&text);
        for name in random::MAPPINGS {
            let case = format!("seed {seed}, {name}\n{text}");
            let space = model.system(&Subject::Mapping(name.into())).unwrap();
            let system = |precision| System::new(&model.program, space.as_ref(), precision);
            let within = |states| Budget::default().with_states(states);
            tally.case();
            let whole = match verify_with(
                [Stepper::new(system(Precision::Exact))],
                u64::MAX,
                &mut within(2000),
            ) {
                Err(Error::Limit(_)) => continue,
                verified => verified.expect(&case),
            };
            let exact = verify_with(
                [Stepper::new(system(Precision::Exact))],
                0,
                &mut within(2000),
            )
            .expect(&case);
            let usual = verify_with(
                systems(false, system).map(Stepper::new),
                0,
                &mut Budget::default(),
            )
            .expect(&case);
            assert_eq!(verdicts(&exact), verdicts(&whole), "{case}");
            assert_eq!(verdicts(&usual), verdicts(&whole), "{case}");
            assert_eq!(exact.warnings, whole.warnings, "{case}");
            tally.note("saves states", exact.states < whole.states);
        }
    }
    tally.expect(&[("saves states", 1)]);
}

/// The coarse search guesses that Victim can leak the key, whether or not Thief's post reaches her.
/// A second lender who knows the key must not cancel the first.
#[test]
fn a_guess_alone_settles_no_clause_in_verification_or_in_synthesis() {
    for (port, learns, lender) in [
        ("hers", true, "Thief"),
        ("hers", true, "Fence"),
        ("elsewhere", false, "Thief"),
    ] {
        for (clause, holds) in [
            ("never leak(key)", !learns),
            ("possible leak(key)", learns),
            ("after start() possible leak(key)", learns),
            ("after leak(key) possible Victim at Lured", !learns),
        ] {
            let model = parse(&format!(
                "data Key = key
                type Port = hers | elsewhere
                design {{
                  event start()
                  event leak(k: Key)
                  process Victim {{ state On {{ send start()  send leak(k) }} }}
                }}
                platform {{
                  event post(to: Port, k: Key)
                  process Browser {{
                    state Idle {{ mapped send post(..)  recv post(to: hers) }}
                    state Lured {{ send post(..) using Thief  send post(..) using {lender} }}
                  }}
                  process Thief knows key {{ state On {{ send post({port}, key) }} }}
                  process Fence knows key {{ state On }}
                }}
                deploy Victim on Browser
                deploy Thief
                deploy Fence
                property Wanted: {clause}
                mapping only {{ leak(k) -> post(elsewhere, k) }}
                synthesize {{ leak(k) -> post(?, k) }}"
            ));
            let (subject, budget) = (Subject::Mapping("only".into()), &mut Budget::default());
            let space = model.system(&subject).unwrap();
            let coarse = System::new(&model.program, space.as_ref(), Precision::Coarse);
            assert!(guesses(Stepper::new(coarse)));

            let verified = model.verify(&subject, budget).unwrap().valid;
            let left = model.solve(budget).unwrap().remaining(&[None]).unwrap();
            let valid = if holds { "2" } else { "0" };
            assert_eq!(
                (verified, &*left.valid),
                (holds, valid),
                "{clause}, {port}, {lender}"
            );
        }
    }
}
