//! Runs, unopened terms, and what makes large networks fit: against brute force, or against the same
//! model without the reduction.

use super::random::{self, Tally, seeds};
use super::reductions::verdicts;
use super::{brute_force, parse};
use crate::engine::search::systems;
use crate::engine::step::{Stepper, System};
use crate::language::program::{Program, Space};
use crate::reference::replay::Replay;
use crate::report::{Error, Subject, Verification};
use crate::verify::verify_with;
use crate::{Budget, Model};
use std::{format, vec::Vec};

const NEVER: usize = usize::MAX;

/// With `small` at 0 it sends urgently, and forgets what is spent.
fn verified(
    program: &Program,
    space: &Space,
    small: u64,
    mirrors_from: usize,
) -> Result<Verification, Error> {
    let system = |precision| {
        let mut system = System::new(program, Some(space), precision);
        system.mirrors_from = mirrors_from;
        system
    };
    let steppers = systems(program.has_after_clause(), system).map(Stepper::new);
    verify_with(steppers, small, &mut Budget::default().with_states(20_000))
}

fn first(model: &Model) -> Space {
    model
        .system(&Subject::Mapping("first".into()))
        .unwrap()
        .unwrap()
}

/// `None` if there are too many states.
fn by_brute_force(program: &Program, space: &Space) -> Option<Vec<(bool, Option<usize>)>> {
    let mapping = Some(&space.mapping);
    let all = brute_force::explore(Replay { program, mapping }, 15_000)?;
    let clauses = program.clauses.iter();
    Some(clauses.map(|it| all.verdict(program, it.claim)).collect())
}

#[test]
fn every_search_of_a_random_network_agrees_with_brute_force() {
    let mut tally = Tally::default();
    for seed in seeds(40) {
        let text = random::network(seed);
        let (model, case) = (parse(&text), format!("seed {seed}\n{text}"));
        let (program, space) = (&*model.program, first(&model));
        tally.case();
        let Some(expected) = by_brute_force(program, &space) else {
            continue;
        };
        for (small, mirrors_from) in [(u64::MAX, NEVER), (u64::MAX, 0), (0, NEVER), (0, 0)] {
            let found = verified(program, &space, small, mirrors_from).expect(&case);
            assert_eq!(
                verdicts(&found),
                expected,
                "{small}, {mirrors_from}, {case}"
            );
        }
        let mut variables = program.machines.iter().flat_map(|it| &it.variables);
        tally.note("small enough", true);
        tally.note("passes a term on", variables.any(|it| it.is_unopened()));
    }
    tally.expect(&[("small enough", 50), ("passes a term on", 2)]);
}

#[test]
fn the_reductions_of_a_network_save_states_and_change_no_verdict_and_no_warning() {
    let mut tally = Tally::default();
    for seed in seeds(300) {
        let text = random::network(seed);
        let (model, case) = (parse(&text), format!("seed {seed}\n{text}"));
        let (program, space) = (&*model.program, first(&model));
        let [whole, mirrored, urgent, both] =
            [(u64::MAX, NEVER), (u64::MAX, 0), (0, NEVER), (0, 0)]
                .map(|(small, from)| verified(program, &space, small, from).expect(&case));
        for reduced in [&mirrored, &urgent, &both] {
            assert_eq!(verdicts(reduced), verdicts(&whole), "{case}");
            assert_eq!(reduced.warnings, whole.warnings, "{case}");
        }
        tally.case();
        tally.note("mirrors save states", mirrored.states < whole.states);
        tally.note("urgent sends save states", urgent.states < whole.states);
        tally.note("valid", whole.valid);
        tally.note("invalid", !whole.valid);
    }
    tally.expect(&[
        ("mirrors save states", 40),
        ("urgent sends save states", 30),
        ("valid", 10),
        ("invalid", 10),
    ]);
}

#[test]
fn synthesis_on_a_random_network_agrees_with_verifying_each_candidate() {
    for seed in seeds(100) {
        let text = random::network(seed);
        let (model, budget) = (parse(&text), &mut Budget::default());
        let solutions = &mut model.solve(budget).expect(&text);
        for option in 0..3 {
            let is_valid = model
                .verify(&Subject::Candidate([option].into()), budget)
                .expect(&text)
                .valid;
            let left = solutions.remaining(&[Some(option)]).expect(&text);
            assert_eq!(
                left.valid == "1",
                is_valid,
                "seed {seed}, option {option}\n{text}"
            );
        }
    }
}

#[test]
fn sessions_that_trade_places_give_the_verdicts_of_brute_force() {
    let mut tally = Tally::default();
    for seed in seeds(150) {
        let text = random::sessions(seed);
        let (model, case) = (parse(&text), format!("seed {seed}\n{text}"));
        let (program, space) = (&*model.program, first(&model));
        tally.case();
        let Some(expected) = by_brute_force(program, &space) else {
            continue;
        };
        let [whole, mirrored, small] = [(u64::MAX, NEVER), (u64::MAX, 0), (0, 0)]
            .map(|(small, from)| verified(program, &space, small, from).expect(&case));
        for found in [&whole, &mirrored, &small] {
            assert_eq!(verdicts(found), expected, "{case}");
        }
        tally.note("saves states", mirrored.states < whole.states);
        tally.note("valid", whole.valid);
        tally.note("invalid", !whole.valid);
    }
    tally.expect(&[("saves states", 20), ("valid", 10), ("invalid", 10)]);
}

#[test]
fn making_only_the_terms_that_are_reached_changes_no_verdict() {
    const TOO_MANY: &str =
        "platform { type Pad = pad[7]  function padded(a: Pad, b: Pad, c: Pad): Padded }";
    let mut tally = Tally::default();
    let others = seeds(600)
        .filter(|seed| random::is_modern(*seed))
        .map(random::model);
    for text in seeds(200).map(random::network).chain(others) {
        let [every, reached] = [&text, &format!("{text}{TOO_MANY}")].map(|text| parse(text));
        tally.case();
        let expected = match verified(&every.program, &first(&every), 0, NEVER) {
            Err(Error::Limit(_)) => continue,
            verified => verified.expect(&text),
        };
        let found = verified(&reached.program, &first(&reached), 0, NEVER).expect(&text);
        assert_eq!(verdicts(&found), verdicts(&expected), "{text}");
        let [all, some] = [&every, &reached].map(|it| it.program.functions[0].terms.len());
        tally.note("leaves terms out", some < all);
    }
    tally.expect(&[("leaves terms out", 10)]);
}
