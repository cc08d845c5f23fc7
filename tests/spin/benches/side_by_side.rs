//! Our verifier and Spin on each named OAuth mapping, as a Markdown table.
//!
//! `cargo bench -p mapsynth-spin-tests`

use mapsynth_core::Budget;
use mapsynth_core::report::Subject;
use mapsynth_spin_tests::{Options, Search, met_by_us, parse, search};
use std::time::{Duration, Instant};

/// Spin allocates its stack beforehand, so it gets the smallest of these that is enough.
fn fastest_search(promela: &str, optimization: &'static str) -> Search {
    let mut tries = [10_000, 100_000, 1_000_000].into_iter();
    let finished = tries.find_map(|depth| {
        search(
            promela,
            &Options {
                optimization: Some(optimization),
                depth,
                ..Options::SMALL
            },
        )
        .ok()
    });
    finished.expect("Spin finishes")
}

fn milliseconds(time: Duration) -> f64 {
    1000.0 * time.as_secs_f64()
}

fn main() {
    println!(
        "| mapping | our states | our time | Spin's states | generate | compile, `-O0` / `-O2` \
         | search, `-O0` / `-O2` | ratio end to end | ratio to search alone |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|--:|--:|");
    for name in ["oauth2", "oauth1"] {
        let source = mapsynth_examples::example(name)
            .expect("it is bundled")
            .source;
        for mapping in parse(source).outline().mappings {
            let (subject, started) = (Subject::Mapping(mapping.name.clone()), Instant::now());
            let model = parse(source);
            let ours = model
                .verify(&subject, &mut Budget::default())
                .expect("it is within the limits");
            let our_time = milliseconds(started.elapsed());

            let promela = model.promela(&subject).expect("it is within the limits");
            let [plain, optimized] = ["-O0", "-O2"].map(|level| fastest_search(&promela, level));
            assert_eq!([&plain.met, &optimized.met], [&met_by_us(&ours); 2]);
            let total = |run: &Search| run.generating + run.compiling + run.searching;
            println!(
                "| {name} `{}` | {} | {our_time:.1} | {} | {:.0} | {:.0} / {:.0} | {:.0} / {:.0} | {:.0} | {:.1} |",
                mapping.name,
                ours.states,
                plain.states,
                milliseconds(plain.generating),
                milliseconds(plain.compiling),
                milliseconds(optimized.compiling),
                milliseconds(plain.searching),
                milliseconds(optimized.searching),
                milliseconds(total(&plain).min(total(&optimized))) / our_time,
                milliseconds(plain.searching.min(optimized.searching)) / our_time,
            );
        }
    }
}
