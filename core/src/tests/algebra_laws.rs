//! The paper's lemmas and its theorem, on random processes.

use super::random::{Rng, Tally, seeds};
use crate::algebra::{Event, Mapping, Process, Trace, project};
use crate::language::program::combinations;
use std::collections::BTreeSet;
use std::{vec, vec::Vec};

const LABELS: u8 = 5;

fn labels(rng: &mut Rng) -> BTreeSet<u8> {
    let first = rng.below(LABELS.into()) as u8;
    (0..LABELS)
        .filter(|label| *label == first || rng.chance(30))
        .collect()
}

/// Its events have at most `width` labels.
fn process(rng: &mut Rng, width: usize) -> Process<u8> {
    let alphabet: Vec<u8> = labels(rng).into_iter().collect();
    let mut event = || (0..width).map(|_| *rng.pick(&alphabet)).collect();
    let traces = [1, 2, 3].map(|length| (0..length).map(|_| event()).collect());
    Process::new(alphabet, traces)
}

fn mapping(rng: &mut Rng) -> Mapping<u8> {
    let mut label = || rng.below(LABELS.into()) as u8;
    let pairs = [(); 2].map(|()| (label(), label()));
    pairs.into_iter().take(rng.below(3)).collect()
}

/// `E(L)`
fn all_events(alphabet: &BTreeSet<u8>) -> impl Iterator<Item = Event<u8>> {
    let subsets = (1..1 << LABELS).map(|bits| (0..LABELS).filter(move |a| bits >> a & 1 == 1));
    subsets
        .map(Event::from_iter)
        .filter(|event| event.is_subset(alphabet))
}

/// By trying every sequence, so that prefix closure is not taken for granted.
fn traces(process: &Process<u8>) -> BTreeSet<Trace<u8>> {
    let events: Vec<_> = process.events().iter().cloned().collect();
    let sequences = (0..=3).flat_map(|length| combinations(vec![events.clone(); length]));
    sequences.filter(|t| process.has_trace(t)).collect()
}

#[track_caller]
fn assert_same(x: &Process<u8>, y: &Process<u8>) {
    assert_eq!((x.alphabet(), x.events()), (y.alphabet(), y.events()));
    assert_eq!(traces(x), traces(y));
}

fn for_random_pairs(check: impl Fn(&Process<u8>, &Process<u8>, &Mapping<u8>)) {
    let mut tally = Tally::default();
    for seed in seeds(300) {
        let rng = &mut Rng::new(seed);
        let (p, q, m) = (process(rng, 2), process(rng, 2), mapping(rng));
        check(&p, &q, &m);
        let both = p.mapping_composition(&q, &m);
        let mapping_matters = both.events() != p.parallel_composition(&q).events();
        tally.case();
        tally.note("mapping matters", mapping_matters);
        tally.note("long", traces(&both).iter().any(|t| t.len() == 3));
    }
    tally.expect(&[("mapping matters", 20), ("long", 20)]);
}

#[test]
fn the_events_of_a_composition_are_those_that_def_2_picks_from_all_sets_of_labels() {
    for_random_pairs(|p, q, m| {
        let (in_p, in_q) = (p.alphabet(), q.alphabet());
        let picked = |e: &Event<u8>| {
            let (of_p, of_q) = (e & in_p, e & in_q);
            let cond = e.is_subset(&(in_p - in_q))
                || e.is_subset(&(in_q - in_p))
                || !e.is_disjoint(&(in_p & in_q));
            let joins = |a, b| of_p.contains(a) && of_q.contains(b);
            (of_p.is_empty() || p.events().contains(&of_p))
                && (of_q.is_empty() || q.events().contains(&of_q))
                && (cond || m.iter().any(|(a, b)| joins(a, b) || joins(b, a)))
                && m.iter().all(|(a, b)| !e.contains(a) || e.contains(b))
        };
        let expected = all_events(&(in_p | in_q)).filter(picked).collect();
        assert_eq!(*p.mapping_composition(q, m).events(), expected);
    });
}

#[test]
fn under_the_empty_mapping_it_is_parallel_composition() {
    for_random_pairs(|p, q, _| {
        let unmapped = p.mapping_composition(q, &Mapping::new());
        assert_same(&unmapped, &p.parallel_composition(q));
    });
}

#[test]
fn both_compositions_are_prefix_closed() {
    for_random_pairs(|p, q, m| {
        for both in [p.mapping_composition(q, m), p.parallel_composition(q)] {
            let all = traces(&both);
            assert!(all.contains(&Trace::new()));
            for trace in &all {
                assert!((0..trace.len()).all(|end| all.contains(&trace[..end])));
            }
            assert_eq!(both.traces_up_to(3), all);
        }
    });
}

#[test]
fn both_compositions_are_commutative() {
    for_random_pairs(|p, q, m| {
        assert_same(&p.mapping_composition(q, m), &q.mapping_composition(p, m));
        assert_same(&p.parallel_composition(q), &q.parallel_composition(p));
    });
}

#[test]
fn with_one_label_an_event_parallel_composition_is_that_of_csp() {
    for seed in seeds(200) {
        let rng = &mut Rng::new(seed);
        let (p, q) = (process(rng, 1), process(rng, 1));
        let both = p.parallel_composition(&q);
        let singles: Vec<Event<u8>> = both.alphabet().iter().map(|a| [*a].into()).collect();
        let in_csp = (0..=3)
            .flat_map(|length| combinations(vec![singles.clone(); length]))
            .filter(|t| {
                [&p, &q]
                    .iter()
                    .all(|x| x.has_trace(&project(t, x.alphabet())))
            });
        assert_eq!(traces(&both), in_csp.collect());
    }
}

#[test]
fn projecting_onto_a_larger_set_first_changes_nothing() {
    for seed in seeds(300) {
        let rng = &mut Rng::new(seed);
        let (trace, x) = ([(); 4].map(|()| labels(rng)), labels(rng));
        let y = &x | &labels(rng);
        assert_eq!(project(&project(&trace, &y), &x), project(&trace, &x));
    }
}

#[test]
fn mapping_composition_is_associative_when_both_groupings_have_the_same_events() {
    let mut tally = Tally::default();
    for seed in seeds(1500) {
        let rng = &mut Rng::new(seed);
        let [p, q, r] = [1, 2, 1].map(|width| process(rng, width));
        let [m1, m2, m3, m4] = [(); 4].map(|()| mapping(rng));
        let x = p.mapping_composition(&q, &m1).mapping_composition(&r, &m2);
        let y = p.mapping_composition(&q.mapping_composition(&r, &m4), &m3);

        // The appendix's two lemmas, from which the theorem follows.
        for grouped in [&x, &y] {
            let events: Vec<_> = grouped.events().iter().cloned().collect();
            for t in combinations(vec![events; 2]) {
                let fits = |part: &&Process<u8>| part.has_trace(&project(&t, part.alphabet()));
                assert_eq!(grouped.has_trace(&t), [&p, &q, &r].iter().all(fits));
            }
        }
        let premise = x.events() == y.events();
        if premise {
            assert_same(&x, &y);
        }
        tally.case();
        tally.note("applies", premise && x.traces_up_to(2).len() > 3);
        tally.note("differs", x.traces_up_to(2) != y.traces_up_to(2));
    }
    tally.expect(&[("applies", 3), ("differs", 10)]);
}
