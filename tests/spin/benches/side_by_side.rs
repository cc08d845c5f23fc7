//! Our verifier and Spin on each named OAuth mapping, as a Markdown table.
//!
//! `cargo bench -p mapsynth-spin-tests`

use mapsynth_core::Budget;
use mapsynth_core::report::Subject;
use mapsynth_spin_tests::{Options, met_by_us, parse, search};
use std::time::Instant;

/// `-O2` is what `spin -run` would use.
const OPTIONS: Options = Options {
    optimization: "-O2",
    ..Options::SMALL
};

fn main() {
    println!(
        "| mapping | our states | ours, ms | Spin's states | generate, ms | compile, ms | search, ms | end to end | search alone |"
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
            let our_time = 1000.0 * started.elapsed().as_secs_f64();

            let promela = model.promela(&subject).expect("it is within the limits");
            let theirs = search(&promela, &OPTIONS).unwrap_or_else(|error| panic!("{error}"));
            assert_eq!(theirs.met, met_by_us(&ours));
            let [generating, compiling, searching] =
                [theirs.generating, theirs.compiling, theirs.searching]
                    .map(|time| 1000.0 * time.as_secs_f64());
            println!(
                "| {name} `{}` | {} | {our_time:.1} | {} | {generating:.0} | {compiling:.0} | {searching:.0} | {:.0}× | {:.0}× |",
                mapping.name,
                ours.states,
                theirs.states,
                (generating + compiling + searching) / our_time,
                searching / our_time,
            );
        }
    }
}
