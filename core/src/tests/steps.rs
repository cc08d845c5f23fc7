//! On rich random models, the engine has the steps and the verdicts that brute force has.

use super::brute_force::{self, Edge, Explored};
use super::parse;
use super::random::{self, Tally, seeds};
use super::reductions::{verdicts, verify_at};
use crate::Budget;
use crate::engine::sets::SetStore;
use crate::engine::step::{Aim, Listed, Precision, Step, Stepper, System, Word};
use crate::language::program::{Claim, Label, Program, Space, ValueSet, Witness};
use crate::reference::replay::{Replay, World};
use crate::report::Subject;
use std::collections::HashSet;
use std::{format, vec::Vec};

const MOST_EDGES: usize = 2000;

/// The steps that the search takes from a state, each with where it leads.
pub fn successors(stepper: &mut Stepper, state: &[Word], thorough: bool) -> Vec<(Step, Vec<Word>)> {
    let (mut sets, mut numbers) = (SetStore::new(&[], u64::MAX), Vec::new());
    stepper
        .steps(
            &mut sets,
            state,
            thorough,
            &mut Budget::default(),
            |found| numbers.extend(found),
        )
        .unwrap();
    let taken = |number| {
        let (step, mut next) = (stepper.step(number), state.to_vec());
        stepper.apply(step, state, &mut next);
        (step, next)
    };
    numbers.into_iter().map(taken).collect()
}

pub fn every_label(stepper: &Stepper, state: &[Word]) -> Vec<Listed> {
    let aim = Aim {
        spelt_out: Some(usize::MAX),
        ..Aim::default()
    };
    stepper.witnesses(state, aim).unwrap().0
}

fn subjects() -> impl Iterator<Item = Subject> {
    let named = random::MAPPINGS.map(|name| Subject::Mapping(name.into()));
    [Subject::Design].into_iter().chain(named)
}

/// Both ways in which the engine gives steps: with their labels, and as the search takes them.
fn assert_same_steps(program: &Program, space: Option<&Space>, all: &Explored, case: &str) {
    for precision in [Precision::Plain, Precision::Exact] {
        let mut stepper = Stepper::new(System::new(program, space, precision));
        let states = all.worlds.iter();
        let states: Vec<_> = states
            .map(|world| stepper.system.state_of(&world.cells, &world.knowledge))
            .collect();
        for (number, (state, edges)) in states.iter().zip(&all.edges).enumerate() {
            let world = &all.worlds[number];
            let expected = edges
                .iter()
                .map(|edge| (edge.event.clone(), edge.marks, states[edge.target].clone()));
            let expected: HashSet<_> = expected.collect();
            if precision == Precision::Plain {
                let mut found = HashSet::new();
                for Listed {
                    witness: mut event,
                    marks,
                    next,
                    ..
                } in every_label(&stepper, state)
                {
                    event.moves.sort_unstable();
                    found.insert((event, marks | stepper.marks(&next), next));
                }
                assert_eq!(
                    expected.difference(&found).next(),
                    None,
                    "missing in {world:?}, {case}"
                );
                assert_eq!(
                    found.difference(&expected).next(),
                    None,
                    "wrong in {world:?}, {case}"
                );
            }

            // The search leaves out some steps that do nothing.
            let idle = [(stepper.marks(state), state.clone())];
            let effects = successors(&mut stepper, state, true)
                .into_iter()
                .map(|(step, next)| (step.marks | stepper.marks(&next), next));
            let expected = expected.into_iter().map(|(_, marks, next)| (marks, next));
            assert_eq!(
                HashSet::<_>::from_iter(effects.chain(idle.clone())),
                expected.chain(idle).collect(),
                "{precision:?} in {world:?}, {case}"
            );
        }
    }
}

fn note_steps(tally: &mut Tally, program: &Program, all: &Explored) {
    let events = || all.edges.iter().flatten().map(|edge| &edge.event);
    let moves = || events().flat_map(|event| &event.moves);
    let mut labels = events().flat_map(|event| &event.design);
    tally.note("small enough", true);
    tally.note("ten states", all.worlds.len() >= 10);
    tally.note(
        "learning",
        all.worlds
            .iter()
            .any(|world| world.knowledge != all.worlds[0].knowledge),
    );
    tally.note(
        "results",
        labels.any(|label| program.events[label.event].has_results()),
    );
    tally.note(
        "mapped",
        events().any(|event| event.design.is_some() && event.platform.is_some()),
    );
    tally.note("handed", events().any(|event| !event.handed.is_empty()));
    tally.note(
        "overheard",
        all.edges.iter().flatten().any(|edge| edge.overheard),
    );
    tally.note(
        "unanswered",
        events().any(|event| event.unanswered && event.design.is_some()),
    );
    let moves_its_sender = |(world, edges): (&World, &Vec<Edge>)| {
        let own = |edge: &Edge| {
            program.machines[edge.event.moves[0].0].control
                ..program.machines[edge.event.moves[0].0].arguments.end
        };
        edges.iter().any(|edge| {
            edge.event.unanswered
                && all.worlds[edge.target].cells[own(edge)] != world.cells[own(edge)]
        })
    };
    tally.note(
        "intercepted",
        all.worlds.iter().zip(&all.edges).any(moves_its_sender),
    );
    let takes_another = |event: &Witness| {
        let is_alike = |handed: &(usize, Label)| {
            event
                .design
                .as_ref()
                .is_some_and(|sent| sent.event == handed.1.event)
        };
        event.handed.iter().any(is_alike)
    };
    tally.note("same image", events().any(takes_another));
    let lenders = moves().filter_map(|step| program.machines[step.0].transitions[step.1].using);
    tally.note("two lenders", lenders.collect::<HashSet<_>>().len() > 1);
    let is_derived = |edge: &Edge, before: &World| {
        let label = edge.event.platform.iter().chain(&edge.event.design);
        let sent: ValueSet = label.flat_map(|label| label.values.clone()).collect();
        let mut nodes = all.worlds[edge.target]
            .knowledge
            .iter()
            .zip(&before.knowledge);
        nodes.any(|(after, before)| !(*before | sent).includes(*after))
    };
    let mut from = all.edges.iter().zip(&all.worlds);
    tally.note(
        "derived",
        from.any(|(edges, world)| edges.iter().any(|edge| is_derived(edge, world))),
    );
    let transitions = || moves().map(|step| &program.machines[step.0].transitions[step.1]);
    tally.note("switched", transitions().any(|it| !it.requires.is_empty()));
    tally.note(
        "planted",
        transitions().any(|it| it.using.is_some() && !it.updates.is_empty()),
    );
    tally.note("handed twice", events().any(|event| event.handed.len() > 1));
    tally.note(
        "using",
        moves().any(|(machine, number)| {
            program.machines[*machine].transitions[*number]
                .using
                .is_some()
        }),
    );
}

#[test]
fn the_engine_has_the_steps_verdicts_and_trace_lengths_of_brute_force() {
    let mut tally = Tally::default();
    for seed in seeds(150) {
        let text = random::model(seed);
        let model = parse(&text);
        for subject in subjects() {
            let (program, space) = (&*model.program, model.system(&subject).unwrap());
            let mapping = space.as_ref().map(|space| &space.mapping);
            tally.case();
            let Some(all) = brute_force::explore(Replay { program, mapping }, MOST_EDGES) else {
                continue;
            };
            let case = format!("seed {seed}, {subject:?}\n{text}");
            assert_same_steps(program, space.as_ref(), &all, &case);
            note_steps(&mut tally, program, &all);

            let claims = program.clauses.iter().map(|clause| clause.claim);
            let expected: Vec<_> = claims
                .clone()
                .map(|claim| all.verdict(program, claim))
                .collect();
            let verified = model.verify(&subject, &mut Budget::default());
            assert_eq!(
                verified.map(|found| verdicts(&found)),
                Ok(expected.clone()),
                "{case}"
            );
            let plain = verify_at(&model, &subject, Precision::Plain);
            assert_eq!(verdicts(&plain), expected, "{case}");
            assert_eq!(plain.states, all.worlds.len() as u64, "{case}");

            tally.note(
                "three events",
                expected.iter().any(|verdict| verdict.1 >= Some(3)),
            );
            for (claim, (holds, _)) in claims.zip(expected) {
                let outcomes = match claim {
                    Claim::Never(_) => ["unsafe", "safe"],
                    Claim::Possible(_) => ["impossible", "possible"],
                    Claim::After(..) => ["dead end", "progress"],
                };
                tally.note(outcomes[usize::from(holds)], true);
            }
        }
    }
    tally.expect(&[
        ("small enough", 70),
        ("ten states", 15),
        ("learning", 30),
        ("results", 10),
        ("mapped", 20),
        ("handed", 10),
        ("handed twice", 1),
        ("using", 10),
        ("two lenders", 1),
        ("overheard", 8),
        ("unanswered", 2),
        ("intercepted", 0),
        ("same image", 1),
        ("planted", 1),
        ("derived", 1),
        ("switched", 1),
        ("three events", 3),
        ("unsafe", 50),
        ("safe", 50),
        ("impossible", 30),
        ("possible", 30),
        ("dead end", 10),
        ("progress", 10),
    ]);
}
