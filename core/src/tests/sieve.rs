//! Each way of deciding candidates, by itself, agrees with verifying them one by one.

use super::brute_space::{Judged, for_random_spaces};
use super::random::Tally;
use crate::Budget;
use crate::engine::search::{Search, Sieve};
use crate::engine::sets::{Set, SetStore};
use crate::engine::step::Detail;
use crate::language::program::Claim;
use crate::report::{Error, Partial};
use std::{format, string::ToString, vec, vec::Vec};

/// Some clauses by themselves, then all together.
fn questions(judged: &Judged) -> Vec<(Vec<usize>, Vec<Claim>)> {
    let clauses = &judged.model.program.clauses;
    let all = Vec::from_iter(0..clauses.len());
    let questions = all
        .iter()
        .step_by(2)
        .map(|clause| vec![*clause])
        .chain([all.clone()]);
    let claims = |chosen: &[usize]| chosen.iter().map(|clause| clauses[*clause].claim).collect();
    questions
        .map(|chosen| (chosen.clone(), claims(&chosen)))
        .collect()
}

fn carriers(judged: &Judged) -> (SetStore, Set) {
    let mut sets = SetStore::new(&judged.arities, u64::MAX);
    let members = judged.all.iter().filter(|one| one.carries);
    let members = Vec::from_iter(members.map(|one| sets.only(&one.options)));
    let all = sets.union(members);
    (sets, all)
}

/// Whatever `stage` decides is right.
fn check_stage(stage: impl Fn(&mut Sieve, &mut Budget) -> Result<bool, Error> + Sync) -> Tally {
    for_random_spaces(|judged, tally, case| {
        let (program, (mut sets, within)) = (&judged.model.program, carriers(judged));
        let (mut rejects, mut proves, mut leaves) = (false, false, false);
        for (chosen, claims) in questions(judged) {
            let mut sieve = Sieve::new(
                program,
                program.space.as_ref().unwrap(),
                &claims,
                &sets,
                within,
            );
            stage(&mut sieve, &mut Budget::default()).expect(case);
            let [undecided, holding] =
                [sieve.undecided, sieve.holding].map(|set| sets.import(&sieve.sets, set));
            leaves |= !undecided.is_empty();
            for one in judged
                .all
                .iter()
                .filter(|one| one.carries && !sets.contains(undecided, &one.options))
            {
                let holds = chosen.iter().all(|clause| one.holds[*clause]);
                assert_eq!(
                    sets.contains(holding, &one.options),
                    holds,
                    "{:?}, clauses {chosen:?}, {case}",
                    one.options
                );
                *if holds { &mut proves } else { &mut rejects } = true;
            }
        }
        tally.note("rejects", rejects);
        tally.note("proves", proves);
        tally.note("leaves some", leaves);
    })
}

#[test]
fn an_estimate_decides_no_candidate_wrongly() {
    for detail in [Detail::Flat, Detail::Design] {
        let tally = check_stage(|sieve, budget| sieve.estimate(Set::ALL, detail, u64::MAX, budget));
        tally.expect(&[("rejects", 30), ("proves", 10), ("leaves some", 30)]);
    }
}

#[test]
fn imitating_the_runs_of_samples_decides_no_candidate_wrongly() {
    let tally = check_stage(|sieve, budget| sieve.sample(Set::ALL, u64::MAX / 2, budget));
    tally.expect(&[("rejects", 30), ("proves", 30)]);
}

#[test]
fn an_exact_search_by_itself_decides_every_candidate() {
    let tally = check_stage(|sieve, budget| {
        assert!(sieve.explore(Set::ALL, u64::MAX, budget)? && sieve.undecided.is_empty());
        Ok(true)
    });
    tally.expect(&[("rejects", 30), ("proves", 30)]);
}

#[test]
fn a_search_that_is_cut_short_keeps_only_what_it_has_proven() {
    for ration in [300, 3000] {
        let tally = check_stage(|sieve, budget| sieve.sift(Set::ALL, ration, budget));
        tally.expect(&[("rejects", 1), ("leaves some", 1)]);
    }
}

#[test]
fn a_space_that_is_split_has_the_same_valid_set() {
    let tally = for_random_spaces(|judged, tally, case| {
        let (program, (mut sets, within)) = (&judged.model.program, carriers(judged));
        let mut search = Search::new(program, program.space.as_ref().unwrap());
        let mut told: Vec<Partial> = Vec::new();
        search.ration = 500;
        search.report = Some(crate::synthesis::partial::report);
        let mut budget = Budget::default().with_partial(|partial| told.push(partial));
        let valid = search.valid(&mut sets, within, &mut budget).expect(case);
        drop(budget);
        for one in judged.all.iter().filter(|one| one.carries) {
            let holds = one.holds.iter().all(|holds| *holds);
            assert_eq!(
                sets.contains(valid, &one.options),
                holds,
                "{:?}, {case}",
                one.options
            );
        }
        assert!(told.is_sorted_by(|a, b| a.share <= b.share), "{case}");
        for partial in &told {
            let case = format!("{partial:?}, {case}");
            assert_eq!(partial.candidates, sets.count(within).to_string(), "{case}");
            assert!(
                partial.share < 1.0 && partial.valid.parse::<u128>().unwrap() <= sets.count(valid),
                "{case}"
            );
            assert_eq!(
                partial.constraints.is_empty(),
                partial.valid == "0",
                "{case}"
            );
        }
        tally.note("split", !told.is_empty());
        tally.note(
            "valid on the way",
            told.iter().any(|partial| partial.valid != "0"),
        );
    });
    tally.expect(&[("split", 30), ("valid on the way", 1)]);
}
