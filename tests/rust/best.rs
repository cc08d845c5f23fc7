//! The best mapping without the exact valid set, and work on several threads.

use crate::support::*;
use mapsynth_core::report::{Error, Flaw, Partial, Repair, Subject};
use mapsynth_core::{Budget, Model, Task};
use mapsynth_examples::EXAMPLES;
use std::cell::{Cell, RefCell};
use std::sync::atomic::{AtomicU32, Ordering};

const FROM_PLAIN: &str = include_str!("../spaces/oauth2-from-plain.msyn");

fn on_threads(threads: usize) -> Budget<'static> {
    Budget::default().with_crew(threads, |tasks, meanwhile| {
        std::thread::scope(|scope| {
            for task in tasks {
                scope.spawn(|| task(&mut Budget::default()));
            }
            meanwhile();
        });
    })
}

fn is_valid(model: &Model, member: &[usize]) -> bool {
    let subject = Subject::Candidate(member.to_vec());
    model
        .verify(&subject, &mut Budget::default())
        .unwrap()
        .valid
}

fn cost(repair: &Repair) -> (Vec<&str>, usize) {
    let against = repair.against.iter().map(|it| it.text.as_str());
    (against.collect(), repair.changes.len())
}

#[test]
fn on_each_bundled_space_a_repair_costs_what_the_exact_valid_set_says() {
    let mut compared = 0;
    for example in EXAMPLES {
        let (model, budget) = (parse(example.source), &mut Budget::default());
        let outline = model.outline();
        let Some(named) = outline.mappings.last().filter(|_| outline.space.is_some()) else {
            continue;
        };
        let exact = model.solve(budget).unwrap().repair(&named.name).unwrap();
        let found = model.repair(&named.name, budget).unwrap();
        let costs = [&found, &exact].map(|repair| repair.as_ref().map(cost));
        assert_eq!(costs[0], costs[1], "{}", example.name);
        compared += usize::from(exact.is_some_and(|it| !it.changes.is_empty()));
    }
    assert!(compared >= 6, "{compared}");
}

#[test]
fn a_space_too_large_to_count_is_repaired_with_a_reason_for_each_change() {
    let model = parse(FROM_PLAIN);
    let repair = model.repair("plain", &mut on_threads(2)).unwrap().unwrap();
    assert_eq!(cost(&repair), (vec![], 4));
    assert!(is_valid(&model, &repair.member));
    for change in &repair.changes {
        let Some(Flaw::Fails(undone)) = &change.undone else {
            panic!("{change:?}");
        };
        let expected = match change.field.starts_with("forward") {
            true => "Authenticity",
            false => "Completion",
        };
        assert!(
            failing(&undone.verification).contains(&expected),
            "{change:?}"
        );
    }
}

#[test]
fn a_search_that_is_stopped_after_its_first_mapping_answers_with_that() {
    let (model, best) = (parse(FROM_PLAIN), RefCell::new(None));
    let mut budget = Budget::default()
        .with_partial(|partial: Partial| drop(best.replace(partial.best)))
        .with_progress(|_| best.borrow().is_none());
    let (synthesis, solutions) = model.survey(5, &mut budget).unwrap();
    assert!(solutions.is_none() && synthesis.valid.is_none());
    assert!(synthesis.cut_short && !synthesis.proven);
    assert_eq!(
        synthesis.member,
        best.borrow().as_ref().map(|it| it.member.clone())
    );
    assert!(is_valid(&model, &synthesis.constraints[0].member));
}

#[test]
fn threads_change_no_answer() {
    for name in ["oauth2", "oauth1_open", "mixup"] {
        let model = example(name);
        let [one, two, four] = [1, 2, 4].map(|threads| {
            let survey = model.survey_with(5, |_, _| {}, &mut on_threads(threads));
            let synthesis = survey.unwrap().0;
            (synthesis.valid, synthesis.member, synthesis.constraints)
        });
        assert!(one.0.is_some() && one == two && one == four, "{name}");
    }
}

/// Its last try for fewer changes gives up, so its ties are broken on another thread.
#[test]
fn threads_change_neither_a_repair_that_is_not_proven_nor_its_reasons() {
    let [one, two] = [1, 2].map(|threads| {
        let repair = parse(FROM_PLAIN).repair("plain", &mut on_threads(threads));
        repair.unwrap().unwrap()
    });
    assert!(!one.proven && one.changes.iter().all(|it| it.undone.is_some()));
    assert_eq!(one, two);
}

#[test]
fn threads_change_neither_the_count_of_a_vast_space_nor_its_warnings() {
    let [one, four] = [1, 4].map(|threads| {
        let model = parse(include_str!("../spaces/bank-all.msyn"));
        let synthesis = model.survey(1, &mut on_threads(threads)).unwrap().0;
        (synthesis.valid, synthesis.member, synthesis.warnings)
    });
    assert!(one.0.as_deref() == Some("652448736") && !one.2.is_empty());
    assert_eq!(one, four);
}

#[test]
fn tasks_that_a_crew_leaves_undone_are_done_after_it() {
    let (model, handed_out) = (example("oauth2"), Cell::new(0));
    let alone = model.repair("plain", &mut Budget::default()).unwrap();
    let crew = |tasks: Vec<Task<'_>>, _: &mut dyn FnMut()| handed_out.set(tasks.len());
    let mut budget = Budget::default().with_crew(2, crew);
    assert_eq!(model.repair("plain", &mut budget).unwrap(), alone);
    assert_eq!(handed_out.get(), 4);
}

#[test]
fn a_deadline_ends_a_search() {
    static TICKS: AtomicU32 = AtomicU32::new(0);
    let clock = || f64::from(TICKS.fetch_add(1, Ordering::Relaxed));
    let mut budget = Budget::default().with_clock(clock).with_deadline(200.0);
    assert_eq!(
        parse(FROM_PLAIN).solve(&mut budget).err(),
        Some(Error::Cancelled)
    );
    assert!(TICKS.load(Ordering::Relaxed) < 210);
}

#[test]
fn states_do_not_differ_in_how_a_value_was_come_by() {
    let synthesis = synthesize(&parse(include_str!("../spaces/slow-after.msyn")));
    assert_eq!(synthesis.valid.as_deref(), Some("6"));
    assert!(synthesis.stats.states < 5000, "{}", synthesis.stats.states);
}
