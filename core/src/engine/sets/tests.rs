//! Against biodivine-lib-bdd, with one variable for each option, and against brute force.

use super::{Boxes, Set, SetStore};
use crate::Budget;
use crate::language::program::combinations;
use alloc::{vec, vec::Vec};
use biodivine_lib_bdd::{Bdd, BddValuation, BddVariableSet};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const ARITIES: [usize; 5] = [3, 2, 1, 4, 3];

/// An operator, and two earlier sets.
type Recipe = Vec<(u8, usize, usize)>;

fn members() -> Vec<Vec<usize>> {
    combinations(ARITIES.iter().map(|arity| (0..*arity).collect()).collect()).collect()
}

fn variable(decision: usize, option: usize) -> usize {
    ARITIES[..decision].iter().sum::<usize>() + option
}

fn holds(bdd: &Bdd, member: &[usize]) -> bool {
    let mut values = vec![false; ARITIES.iter().sum()];
    member
        .iter()
        .enumerate()
        .for_each(|(decision, option)| values[variable(decision, *option)] = true);
    bdd.eval_in(&BddValuation::new(values))
}

fn build(recipe: &Recipe) -> (SetStore, Vec<(Set, Bdd)>) {
    let variables = BddVariableSet::new_anonymous(ARITIES.iter().sum::<usize>() as u16);
    let mut sets = SetStore::new(&ARITIES, u64::MAX);
    let mut built = vec![(Set::ALL, variables.mk_true())];
    for (decision, arity) in ARITIES.into_iter().enumerate() {
        built.extend((0..arity).map(|option| {
            (
                sets.option(decision, option),
                variables.mk_var(variables.variables()[variable(decision, option)]),
            )
        }));
    }
    for (operator, a, b) in recipe {
        // The first operand is a recent one, so that the sets grow.
        let (a, b) = (&built[built.len() - 1 - a % 4], &built[b % built.len()]);
        built.push(match operator {
            0 => (sets.and(a.0, b.0), a.1.and(&b.1)),
            1 => (sets.minus(a.0, b.0), a.1.and_not(&b.1)),
            _ => (sets.or(a.0, b.0), a.1.or(&b.1)),
        });
    }
    (sets, built)
}

fn recipes() -> impl Strategy<Value = Recipe> {
    proptest::collection::vec((0..4_u8, any::<usize>(), any::<usize>()), 1..30)
}

fn maximal_boxes(inside: &[Vec<usize>]) -> Vec<Vec<Vec<usize>>> {
    let subsets = |arity: &usize| {
        (1..1_usize << arity)
            .map(|bits| {
                (0..*arity)
                    .filter(|option| bits >> option & 1 == 1)
                    .collect()
            })
            .collect()
    };
    let fits = |options: &Vec<Vec<usize>>| {
        combinations(options.clone()).all(|member| inside.contains(&member))
    };
    let can_grow = |options: &Vec<Vec<usize>>| {
        (0..ARITIES.len()).any(|decision| {
            (0..ARITIES[decision])
                .filter(|option| !options[decision].contains(option))
                .any(|option| {
                    let mut slice = options.clone();
                    slice[decision] = vec![option];
                    fits(&slice)
                })
        })
    };
    combinations(ARITIES.iter().map(subsets).collect())
        .filter(|options| fits(options) && !can_grow(options))
        .collect()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 100, rng_seed: RngSeed::Fixed(2019), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn operations_agree_with_another_bdd_package(recipe in recipes()) {
        let (mut sets, built) = build(&recipe);
        let listed: Vec<Vec<Vec<usize>>> = built.iter().map(|(_, bdd)| members().into_iter().filter(|member| holds(bdd, member)).collect()).collect();
        for ((set, _), expected) in built.iter().zip(&listed) {
            let found: Vec<_> = core::iter::successors(sets.first(*set), |member| sets.next(*set, member)).collect();
            prop_assert_eq!(&found, expected);
            prop_assert_eq!(sets.count(*set), expected.len() as u128);
            prop_assert!(members().iter().all(|member| sets.contains(*set, member) == expected.contains(member)));
            for ((other, _), others) in built.iter().zip(&listed) {
                prop_assert_eq!(set == other, expected == others);
                prop_assert_eq!(sets.meets(*set, *other), expected.iter().any(|member| others.contains(member)));
            }
        }
    }

    #[test]
    fn queries_agree_with_brute_force(recipe in recipes(), goal in proptest::sample::select(members()), freed in 0..ARITIES.len()) {
        let (mut sets, built) = build(&recipe);
        let set = built[built.len() - 1].0;
        let inside: Vec<_> = members().into_iter().filter(|member| sets.contains(set, member)).collect();
        let differences = |a: &[usize], b: &[usize]| (0..a.len()).filter(|decision| a[*decision] != b[*decision]).collect::<Vec<_>>();

        let nearest = sets.nearest(set, |decision, option| usize::from(goal[decision] != option));
        prop_assert_eq!(nearest.as_ref(), inside.iter().min_by_key(|member| differences(member, &goal).len()));

        let wider = sets.freed(set, freed);
        prop_assert_eq!(sets.contains(wider, &goal), inside.iter().any(|member| differences(member, &goal).iter().all(|decision| *decision == freed)));

        let mut boxes = Boxes::of(set);
        let mut found: Vec<_> = core::iter::from_fn(|| boxes.next(&mut sets, &mut Budget::default()).unwrap()).collect();
        prop_assert!(found.iter().rev().is_sorted_by_key(|options| options.iter().map(Vec::len).product::<usize>()));
        let mut expected = maximal_boxes(&inside);
        found.sort();
        expected.sort();
        prop_assert_eq!(found, expected);
    }
}

#[test]
fn the_largest_boxes_come_at_once_when_there_are_billions() {
    // Each of 40 pairs of decisions can be satisfied in two ways.
    let mut sets = SetStore::new(&[2; 80], u64::MAX);
    let set = (0..40).fold(Set::ALL, |all, pair| {
        let either = [sets.option(2 * pair, 0), sets.option(2 * pair + 1, 0)];
        let either = sets.union(either);
        sets.and(all, either)
    });
    let mut boxes = Boxes::of(set);
    for _ in 0..10 {
        let options = boxes
            .next(&mut sets, &mut Budget::default().with_bytes(1 << 20))
            .unwrap()
            .unwrap();
        assert_eq!(
            options
                .iter()
                .map(|options| options.len() as u64)
                .product::<u64>(),
            1 << 40
        );
    }
}

/// Once memory has run out every operation gives the empty set, which would read as "no attack".
#[test]
fn diagrams_that_outgrow_their_memory_say_so() {
    for (byte_limit, fits) in [(64 << 20, true), (64 << 10, false)] {
        // In this order, the pairs that must agree take a node for each combination.
        let mut sets = SetStore::new(&[2; 24], byte_limit);
        let agreeing = (0..12).fold(Set::ALL, |all, pair| {
            let ways = [0, 1].map(|option| {
                let both = [sets.option(pair, option), sets.option(pair + 12, option)];
                sets.intersection(both)
            });
            let either = sets.union(ways);
            sets.and(all, either)
        });
        assert_eq!(sets.check().is_ok(), fits);
        assert_eq!(sets.count(agreeing) == 1 << 12, fits);
    }
}

#[test]
fn a_region_is_covered_and_grown_as_its_members_say() {
    let sets = &mut SetStore::new(&[3, 3, 2], u64::MAX);
    let near = sets.around(&[0, 1, 0], 2, |decision| 1 + usize::from(decision == 2));
    // Any two of the first decisions may differ, or else the last.
    assert_eq!(sets.count(near), 9 + 1);
    let region = |lists: [&[usize]; 3]| Vec::from_iter(lists.map(Vec::from));
    let flat = region([&[0, 1, 2], &[0, 1, 2], &[0]]);
    let members = sets.region(&flat);
    assert_eq!(sets.count(members), 9);
    assert!(sets.covers(near, &flat) && !sets.covers(near, &region([&[0, 1], &[1], &[0, 1]])));
    assert_eq!(sets.grown(near, region([&[2], &[2], &[0]])), flat);
    let tall = region([&[0], &[1], &[0, 1]]);
    assert_eq!(sets.grown(near, region([&[0], &[1], &[1]])), tall);
}
