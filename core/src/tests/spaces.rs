//! On random spaces, each search finds what verifying every candidate by itself finds.

use super::brute_space::{Combination, Judged, Region, SAMPLE, for_random_spaces};
use super::random::Tally;
use crate::Budget;
use crate::engine::search::Search;
use crate::engine::sets::{Set, SetStore};
use crate::language::program::{Claim, combinations};
use crate::report::{LogAction, Strategy, Synthesis};
use std::collections::BTreeSet;
use std::{format, string::ToString, vec::Vec};

fn members<'a>(regions: impl Iterator<Item = &'a Region>) -> BTreeSet<Vec<usize>> {
    regions.cloned().flat_map(combinations).collect()
}

fn size(region: &Region) -> usize {
    region.iter().map(Vec::len).product()
}

/// Its constraints are the largest of the maximal ones, in order, and it says whether there are more.
/// Where some options bring a warning, the others go first whatever their size.
fn assert_lists_the_largest(synthesis: &Synthesis, maximal: &[Region], case: &str) {
    let listed: Vec<&Region> = synthesis
        .constraints
        .iter()
        .map(|listed| &listed.options)
        .collect();
    let mut sizes: Vec<usize> = maximal.iter().map(size).collect();
    sizes.sort_unstable_by(|a, b| b.cmp(a));
    let mut warnings = synthesis.warnings.iter();
    let is_ranked = warnings.any(|it| it.message.starts_with("under `"));
    for (constraint, largest) in synthesis.constraints.iter().zip(sizes) {
        assert!(
            maximal.contains(&constraint.options),
            "{constraint:?}, {case}"
        );
        let own = size(&constraint.options);
        assert!(is_ranked || own == largest, "{case}");
        assert_eq!(constraint.size, own.to_string(), "{case}");
    }
    assert_eq!(BTreeSet::from_iter(&listed).len(), listed.len(), "{case}");
    assert_eq!(synthesis.more, Some(listed.len() < maximal.len()), "{case}");
    assert_eq!(listed.is_empty(), maximal.is_empty(), "{case}");
}

fn check_strategies(judged: &Judged, tally: &mut Tally, case: &str) {
    let (model, budget) = (&judged.model, &mut Budget::default());
    let valid: BTreeSet<Vec<usize>> = judged.valid().map(|one| one.options.clone()).collect();
    let maximal = judged.maximal_constraints();
    let every = model
        .solve(budget)
        .expect(case)
        .synthesis(usize::MAX, budget)
        .expect(case);
    assert_lists_the_largest(&every, &maximal, case);
    assert_eq!(every.constraints.len(), maximal.len(), "{case}");

    for strategy in [Strategy::Family, Strategy::Naive, Strategy::Generalize] {
        let case = &format!("{strategy:?}, {case}");
        let found = model.synthesize(strategy, true, budget).expect(case);
        assert_eq!(
            found.candidates,
            judged.candidates().count().to_string(),
            "{case}"
        );
        assert_eq!(found.valid, Some(valid.len().to_string()), "{case}");
        assert_eq!(found.stats.explored.to_string(), found.candidates, "{case}");
        assert_lists_the_largest(&found, &maximal, case);
        // All the maximal constraints together are the valid set itself.
        if found.more == Some(false) {
            let listed = found.constraints.iter().map(|listed| &listed.options);
            assert_eq!(members(listed), valid, "{case}");
        }
        if strategy == Strategy::Generalize {
            let regions = |action| {
                let entries = found.log.iter().filter(move |entry| entry.action == action);
                entries.map(|entry| &entry.options)
            };
            assert_eq!(members(regions(LogAction::Maximal)), valid, "{case}");
            assert!(
                regions(LogAction::Maximal).all(|region| maximal.contains(region)),
                "{case}"
            );
            assert!(
                members(regions(LogAction::BadRegion)).is_disjoint(&valid),
                "{case}"
            );
        }

        let first = model.synthesize(strategy, false, budget).expect(case);
        let is_maximal = first
            .constraints
            .first()
            .map(|first| maximal.contains(&first.options));
        let is_valid = first.member.map(|member| valid.contains(&member));
        assert_eq!(
            [is_maximal, is_valid],
            [(!valid.is_empty()).then_some(true); 2],
            "{case}"
        );
    }
    tally.note(
        "more than are listed",
        maximal.len() > crate::synthesis::CONSTRAINTS_LISTED,
    );
    tally.note("several constraints", maximal.len() > 1);
    tally.note(
        "all listed",
        maximal.len() <= crate::synthesis::CONSTRAINTS_LISTED,
    );
}

#[test]
fn one_search_of_a_space_gives_each_member_its_own_verdict_on_each_clause() {
    let mut tally = Tally::default();
    for (seed, judged) in SAMPLE.iter() {
        tally.case();
        let (program, case) = (
            &judged.model.program,
            &format!("seed {seed}\n{}", judged.text),
        );
        let (space, mut sets) = (
            program.space.as_ref(),
            SetStore::new(&judged.arities, u64::MAX),
        );
        let mut search = Search::new(program, space.unwrap());
        let holding = search
            .each_clause(&mut sets, Set::ALL, &mut Budget::default())
            .expect(case);
        for one in judged.all.iter().filter(|one| one.carries) {
            let found: Vec<bool> = holding
                .iter()
                .map(|set| sets.contains(*set, &one.options))
                .collect();
            assert_eq!(found, one.holds, "{:?}, {case}", one.options);
        }
        tally.note(
            "members differ",
            judged
                .all
                .iter()
                .any(|one| one.holds != judged.all[0].holds),
        );
    }
    tally.expect(&[("members differ", 40)]);
}

#[test]
fn every_strategy_finds_the_valid_set_and_its_maximal_constraints() {
    let tally = for_random_spaces(|judged, tally, case| {
        check_strategies(judged, tally, case);
        let space = judged.model.program.space.as_ref().unwrap();
        let choices = || space.mapping.rules.iter().flat_map(|rule| &rule.choices);
        tally.note("by", choices().any(|choice| !choice.by.is_empty()));
        tally.note(
            "between images",
            choices().any(|choice| choice.part.is_none()),
        );
        tally.note("not carried", judged.all.iter().any(|one| !one.carries));
        tally.note(
            "where",
            judged
                .all
                .iter()
                .any(|one| one.carries && !one.is_candidate()),
        );
    });
    tally.expect(&[
        ("several constraints", 15),
        ("all listed", 70),
        ("more than are listed", 5),
        ("by", 10),
        ("between images", 10),
        ("not carried", 10),
        ("where", 5),
    ]);
}

fn check_attack(judged: &Judged, tally: &mut Tally, case: &str) {
    let clauses = &judged.model.program.clauses;
    let passes = |one: &Combination, safety: bool| {
        let mut verdicts = clauses.iter().zip(&one.holds);
        verdicts.all(|(clause, holds)| *holds || matches!(clause.claim, Claim::Never(_)) != safety)
    };
    let insecure: Vec<_> = judged
        .candidates()
        .filter(|one| !passes(one, true))
        .collect();
    let plausible = insecure.iter().any(|one| passes(one, false));
    let attack = judged.model.attack(&mut Budget::default()).expect(case);
    assert_eq!(
        (attack.found, attack.works_otherwise),
        (!insecure.is_empty(), plausible),
        "{case}"
    );
    assert_eq!(attack.member.is_some(), attack.found, "{case}");
    if let Some(shown) = attack.member.map(|member| judged.get(&member)) {
        assert!(shown.is_candidate() && !passes(shown, true), "{case}");
        assert_eq!(passes(shown, false), plausible, "{case}");
    }
    tally.note("attack", attack.found);
    tally.note("no attack", !attack.found);
}

fn check_clash(judged: &Judged, tally: &mut Tally, case: &str) {
    let (program, budget) = (&judged.model.program, &mut Budget::default());
    let clash = judged.model.clash(budget).expect(case);
    assert_eq!(clash.is_some(), judged.valid().next().is_none(), "{case}");
    let Some(clash) = clash else { return };
    let carriers: Vec<_> = judged.all.iter().filter(|one| one.carries).collect();
    if carriers.is_empty() {
        assert!(
            clash.properties.is_empty() && clash.conditions[0].contains("must carry"),
            "{case}"
        );
        return;
    }
    let mut demands: Vec<(bool, Vec<bool>)> = Vec::new();
    for (index, property) in program.properties.iter().enumerate() {
        let has = |one: &&Combination| one.has(program, index);
        demands.push((
            clash.properties.contains(&property.name),
            carriers.iter().map(has).collect(),
        ));
    }
    for (index, condition) in program
        .space
        .as_ref()
        .unwrap()
        .conditions
        .iter()
        .enumerate()
    {
        let text = format!("`where {}`", program.sources.quote(condition.span));
        let satisfied = carriers.iter().map(|one| one.satisfies[index]).collect();
        demands.push((clash.conditions.contains(&text), satisfied));
    }
    let clashes = |chosen: &dyn Fn(usize) -> bool| {
        (0..carriers.len()).all(|one| (0..demands.len()).any(|d| chosen(d) && !demands[d].1[one]))
    };
    let clashing = (0..1_usize << demands.len()).filter(|bits| clashes(&|d| bits >> d & 1 == 1));
    let smallest = clashing.map(|bits| bits.count_ones() as usize).min();
    assert!(clashes(&|demand| demands[demand].0), "{clash:?}, {case}");
    assert_eq!(
        Some(clash.properties.len() + clash.conditions.len()),
        smallest,
        "{case}"
    );
    tally.note("clash of several", smallest > Some(1));

    // A field of some labels only, such as `say1(key1).head`, cannot be set by a line of its own.
    for opening in clash
        .openings
        .iter()
        .filter(|opening| !opening.field.contains('('))
    {
        let (field, options) = (&opening.field, opening.options.join(", "));
        let block = judged.text.strip_suffix("}\n").unwrap();
        let opened = super::parse(&format!("{block}  {field} = ? in {{{options}}}\n}}\n"));
        let decisions = opened.decisions().unwrap();
        let decision = decisions
            .iter()
            .position(|decision| decision.name == *field)
            .expect(case);
        let open: Vec<_> = decisions.iter().map(|_| None).collect();
        let counts = opened
            .solve(budget)
            .expect(case)
            .remaining(&open)
            .unwrap()
            .counts;
        assert!(
            !counts[decision].contains(&"0".into()),
            "{opening:?}, {case}"
        );
        tally.note("opening", true);
    }
}

#[test]
fn attacks_and_clashes_are_those_of_brute_force() {
    let tally = for_random_spaces(|judged, tally, case| {
        check_attack(judged, tally, case);
        check_clash(judged, tally, case);
    });
    tally.expect(&[
        ("attack", 10),
        ("no attack", 10),
        ("clash of several", 4),
        ("opening", 0),
    ]);
}
