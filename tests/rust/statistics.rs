//! What a search says of its own work: counts, times, progress and its log.

use crate::support::*;
use mapsynth_core::Budget;
use mapsynth_core::report::{LogAction, Progress, Strategy, Synthesis};
use std::cell::Cell;

const START: f64 = 1000.0;

thread_local! {
    static NOW: Cell<f64> = const { Cell::new(START) };
}

/// A second passes at each reading.
fn clock() -> f64 {
    NOW.replace(NOW.get() + 1.0)
}

fn watched(source: &str, strategy: Strategy, all: bool) -> (Synthesis, Vec<Progress>) {
    let mut seen = Vec::new();
    NOW.set(START);
    let mut budget = Budget::default()
        .with_clock(clock)
        .with_progress(|progress| {
            seen.push(progress);
            true
        });
    let synthesis = parse(source)
        .synthesize(strategy, all, &mut budget)
        .unwrap();
    drop(budget);
    (synthesis, seen)
}

#[test]
fn each_strategy_counts_its_candidates_and_splits_its_time() {
    for (strategy, all, counts) in [
        (Strategy::Family, true, [81, 81, 0]),
        (Strategy::Naive, true, [81, 81, 0]),
        (Strategy::Naive, false, [10, 10, 0]),
        (Strategy::Generalize, true, [81, 4, 77]),
    ] {
        let (synthesis, _) = watched(source("channel"), strategy, all);
        let (stats, case) = (&synthesis.stats, format!("{strategy:?}, {all}"));
        assert_eq!(
            [stats.explored, stats.verified, stats.skipped],
            counts,
            "{case}"
        );
        assert!(stats.states > 0 && stats.bytes > 0, "{case}");

        // Each stretch of work lasts one second.
        let widenings = synthesis
            .log
            .iter()
            .filter(|entry| matches!(entry.action, LogAction::Maximal | LogAction::BadRegion));
        let searches = if strategy == Strategy::Family {
            1
        } else {
            stats.verified
        };
        assert_eq!(
            [stats.seconds_verifying, stats.seconds_generalizing],
            [searches as f64, widenings.count() as f64 + 1.0],
            "{case}"
        );
        let parts = stats.seconds_verifying + stats.seconds_generalizing;
        assert!(
            (parts..NOW.get() - START).contains(&stats.seconds),
            "{case}: {stats:?}"
        );
        assert_eq!(
            synthesis.log.is_empty(),
            strategy != Strategy::Generalize,
            "{case}"
        );
        assert!(!synthesis.log_cut, "{case}");
    }
}

/// 32,768 candidates, all valid. `generalize` verifies one, and skips the rest.
const ALL_VALID: &str = "
    design { event e()  process P { state S { send e() } } }
    platform { event p(x: [Bool; 15]) }
    synthesize { e() -> p(?) }";

#[test]
fn progress_goes_on_while_candidates_are_only_skipped() {
    let (synthesis, seen) = watched(ALL_VALID, Strategy::Generalize, true);
    assert_eq!(
        (synthesis.stats.verified, synthesis.stats.skipped),
        (1, 32_767)
    );
    let mut explored: Vec<u64> = seen.iter().map(|progress| progress.explored).collect();
    explored.dedup();
    assert_eq!(
        explored,
        [
            1, 4097, 8193, 12_289, 16_385, 20_481, 24_577, 28_673, 32_768
        ]
    );
    for progress in seen {
        assert_eq!(progress.fraction, Some(progress.explored as f64 / 32_768.0));
    }
}

#[test]
fn a_log_that_is_cut_short_says_so() {
    let (synthesis, _) = watched(ALL_VALID, Strategy::Generalize, true);
    assert_eq!((synthesis.log.len(), synthesis.log_cut), (2000, true));
}

/// A reduction that stops working changes no verdict, only these.
#[test]
fn the_reductions_keep_the_oauth_searches_small() {
    for (name, mapping, expected) in [
        ("oauth2", "open_redirect", [17_399, 6288]),
        ("oauth1", "verifier", [958, 2326]),
        ("pkce", "s256", [13_576, 15_798]),
    ] {
        let model = example(name);
        assert_eq!(
            [
                verify(&model, mapping).states,
                synthesize(&model).stats.states
            ],
            expected,
            "{name}"
        );
    }
}
