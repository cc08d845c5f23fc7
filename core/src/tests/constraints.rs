//! On random spaces: what is printed reads back the same, and answers from the valid set are right.

use super::brute_space::{Combination, Judged, for_random_spaces, meaning, satisfies};
use super::parse;
use super::random::{Rng, Tally};
use crate::language::program::combinations;
use crate::report::{Error, Flaw, Subject};
use crate::{Budget, Solutions};
use std::string::{String, ToString};
use std::{format, vec::Vec};

/// An invalid one of the suspects is shown: a candidate, if there is one.
fn assert_shows_a_flaw(flaw: &Option<Flaw>, suspects: &[&Combination], case: &str) {
    let mut failing = suspects
        .iter()
        .filter(|one| one.is_candidate() && !one.is_valid());
    let is_right = match flaw {
        Some(Flaw::Fails(shown)) => failing.any(|one| one.options == shown.member),
        Some(Flaw::IllFormed(_)) => {
            failing.count() == 0 && suspects.iter().any(|one| !one.is_valid())
        }
        None => suspects.iter().all(|one| one.is_valid()),
    };
    assert!(is_right, "{flaw:?}, {case}");
}

fn check_remaining(judged: &Judged, solutions: &mut Solutions, rng: &mut Rng, case: &str) {
    let mut choose = |arity: &usize| rng.chance(50).then(|| rng.below(*arity));
    let choices: Vec<Option<usize>> = judged.arities.iter().map(&mut choose).collect();
    let keeping = |choices: &[Option<usize>]| -> Vec<&Combination> {
        let keeps = |one: &&Combination| {
            let mut pairs = choices.iter().zip(&one.options);
            pairs.all(|(chosen, option)| chosen.is_none_or(|chosen| chosen == *option))
        };
        judged.all.iter().filter(keeps).collect()
    };
    let count = |some: &[&Combination]| some.iter().filter(|one| one.is_valid()).count();
    let (remaining, left) = (
        solutions.remaining(&choices).expect(case),
        keeping(&choices),
    );
    assert_eq!(remaining.valid, count(&left).to_string(), "{case}");
    let shown = remaining.member.map(|member| {
        left.iter()
            .any(|one| one.options == member && one.is_valid())
    });
    assert_eq!(shown, (count(&left) > 0).then_some(true), "{case}");
    for (decision, option) in judged.options() {
        let mut instead = choices.clone();
        instead[decision] = Some(option);
        let left = keeping(&instead);
        assert_eq!(
            remaining.counts[decision][option],
            count(&left).to_string(),
            "{case}"
        );
        let flaw = solutions.why_not(&choices, decision, option, &mut Budget::default());
        assert_shows_a_flaw(
            &flaw.expect(case),
            if count(&left) == 0 { &left } else { &[] },
            case,
        );
    }
}

/// A few members are printed, read back as named mappings, and repaired.
fn check_repair(judged: &Judged, rng: &mut Rng, tally: &mut Tally, case: &str) {
    let samples = ["one", "two", "three"].map(|name| (name, rng.pick(&judged.all)));
    let printed = samples.map(|(name, one)| judged.model.mapping_text(&one.options, name).unwrap());
    let model = parse(&format!("{}{}", judged.text, printed.concat()));
    let (program, mut solutions) = (
        &model.program,
        model.solve(&mut Budget::default()).expect(case),
    );
    for (name, start) in samples {
        let read = &program
            .mappings
            .iter()
            .find(|named| named.0.name == name)
            .unwrap()
            .1;
        let meant = meaning(program, &start.mapping);
        assert_eq!(
            meaning(program, read),
            meant,
            "{name} of {printed:?}, {case}"
        );

        let changes: Vec<(usize, usize)> = judged
            .options()
            .filter(|(d, option)| {
                meaning(
                    program,
                    &judged.changed(&start.options, *d, *option).mapping,
                ) != meant
            })
            .collect();
        let distance = |one: &Combination| {
            changes
                .iter()
                .filter(|(d, option)| one.options[*d] == *option)
                .count()
        };
        let fewest = judged.valid().map(distance).min();
        let repair = solutions.repair(name).expect(case);
        let repaired = repair.as_ref().map(|repair| judged.get(&repair.member));
        // A nearer one is passed over only for its warnings.
        let warnings = |one: &Combination| {
            let subject = Subject::Candidate(one.options.clone());
            let verification = model.verify(&subject, &mut Budget::default());
            verification.expect(case).warnings.len()
        };
        let mut nearest = judged.valid().filter(|one| Some(distance(one)) == fewest);
        assert!(
            repaired.map(distance) == fewest
                || repaired.is_some_and(|it| nearest.any(|one| warnings(one) > warnings(it))),
            "{name} of {printed:?}, {case}"
        );
        assert!(repaired.is_none_or(Combination::is_valid), "{case}");
        assert_eq!(
            repair.map(|repair| repair.changes.is_empty()),
            fewest.map(|fewest| fewest == 0),
            "{case}"
        );
        tally.note("repair of several decisions", fewest > Some(1));
    }
}

#[test]
fn what_remains_and_the_nearest_repair_are_those_of_brute_force() {
    let tally = for_random_spaces(|judged, tally, case| {
        let rng = &mut Rng::new(judged.text.len() as u64);
        let mut solutions = judged.model.solve(&mut Budget::default()).expect(case);
        check_remaining(judged, &mut solutions, rng, case);
        check_repair(judged, rng, tally, case);
    });
    tally.expect(&[("repair of several decisions", 10)]);
}

#[test]
fn printed_constraints_read_back_the_same_and_any_constraint_is_judged_as_by_brute_force() {
    let tally = for_random_spaces(|judged, tally, case| {
        let budget = &mut Budget::default();
        let listed = judged
            .model
            .solve(budget)
            .expect(case)
            .synthesis(6, budget)
            .expect(case)
            .constraints;
        let mut blocks: Vec<String> = listed.iter().map(|listed| listed.text.clone()).collect();
        let narrower: Vec<String> = blocks.windows(2).map(|two| two.join("\n")).collect();
        let wider: Vec<String> = blocks
            .iter()
            .filter_map(|text| Some(text.split_once('\n')?.1.into()))
            .collect();
        let conditions = judged
            .text
            .lines()
            .filter_map(|line| line.strip_prefix("  where "));
        blocks.extend(
            narrower
                .into_iter()
                .chain(wider)
                .chain(conditions.chain(["true"]).map(String::from)),
        );
        let named = blocks
            .iter()
            .enumerate()
            .map(|(index, text)| format!("constraint C{index} {{\n{text}\n}}\n"));
        let model = parse(&format!("{}{}", judged.text, named.collect::<String>()));
        let mut solutions = model.solve(budget).expect(case);

        for (index, (name, lines)) in model.program.constraints.iter().enumerate() {
            let case = &format!("{}\n{case}", blocks[index]);
            let allows = |one: &&Combination| {
                lines
                    .iter()
                    .all(|line| satisfies(&model.program, &one.mapping, line))
            };
            let members: Vec<&Combination> = judged.all.iter().filter(allows).collect();
            if let Some(printed) = listed.get(index) {
                let read: Vec<_> = members.iter().map(|one| one.options.clone()).collect();
                assert_eq!(
                    read,
                    Vec::from_iter(combinations(printed.options.clone())),
                    "{case}"
                );
            }
            let checked = match solutions.check(&name.name, budget) {
                Err(Error::Input(_)) if members.is_empty() => continue,
                checked => checked.expect(case),
            };
            let valid = members.iter().all(|one| one.is_valid());
            let can_grow = judged.options().any(|(decision, option)| {
                let added = || {
                    members
                        .iter()
                        .map(|one| judged.changed(&one.options, decision, option))
                };
                added().all(Combination::is_valid) && !added().all(|one| allows(&one))
            });
            assert_eq!(checked.size, members.len().to_string(), "{case}");
            assert_eq!(
                (checked.valid, checked.maximal),
                (valid, valid && !can_grow),
                "{case}"
            );
            assert_eq!(checked.addable.is_some(), valid && can_grow, "{case}");
            assert_shows_a_flaw(&checked.flaw, &members, case);
            tally.note("maximal", checked.maximal);
            tally.note("not maximal", valid && can_grow);
            tally.note("invalid", !valid);
        }
    });
    tally.expect(&[("maximal", 30), ("not maximal", 5), ("invalid", 30)]);
}
