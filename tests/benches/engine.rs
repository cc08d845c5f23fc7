//! The native figures of docs/performance.md. Arguments choose parts; with none, all run.

use mapsynth_core::report::{Strategy, Subject, Synthesis};
use mapsynth_core::{Budget, Model};
use mapsynth_examples::{LIBRARIES, example};
use std::time::Instant;

/// As in the command.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const OAUTH: [(&str, &str); 2] = [("oauth2", "state"), ("oauth1", "verifier")];
const PUBLISHED: [&str; 7] = [
    "cookies",
    "redirect",
    "pkce",
    "mixup",
    "oauth2_modern",
    "saml",
    "needham_schroeder",
];

const OPEN_SPACES: [(&str, &str); 4] = [
    ("oauth2-bare", include_str!("../spaces/oauth2-bare.msyn")),
    ("oauth1-bare", include_str!("../spaces/oauth1-bare.msyn")),
    (
        "oauth2-cookies",
        include_str!("../spaces/oauth2-cookies.msyn"),
    ),
    ("bank-all", include_str!("../spaces/bank-all.msyn")),
];

fn source(name: &str) -> &'static str {
    example(name).expect("it is bundled").source
}

fn parse(source: &str) -> Model {
    Model::parse(source, LIBRARIES).expect("the model has no errors")
}

/// The median of some runs, in milliseconds, with the last result.
fn timed<T>(runs: usize, mut work: impl FnMut() -> T) -> (f64, T) {
    let mut results: Vec<(f64, T)> = (0..runs)
        .map(|_| {
            let started = Instant::now();
            let result = work();
            (started.elapsed().as_secs_f64() * 1000.0, result)
        })
        .collect();
    results.sort_by(|a, b| a.0.total_cmp(&b.0));
    results.swap_remove(runs / 2)
}

/// Each run reads the model anew, as a model remembers the mappings that it has verified.
fn synthesize(runs: usize, source: &str, strategy: Strategy, all: bool) -> (f64, Synthesis) {
    let mut models = Vec::from_iter((0..runs).map(|_| parse(source)));
    timed(runs, || {
        models
            .remove(0)
            .synthesize(strategy, all, &mut Budget::default())
            .expect("it finishes")
    })
}

fn spaces() {
    let bundled = [
        "oauth2",
        "oauth1",
        "oauth2_open",
        "oauth1_open",
        "oauth2_wide",
    ]
    .map(|name| (name, source(name)));
    for (name, source) in bundled.into_iter().chain(OPEN_SPACES) {
        let (
            time,
            Synthesis {
                candidates,
                valid,
                stats,
                ..
            },
        ) = synthesize(3, source, Strategy::Family, true);
        println!(
            "{name}: {} valid of {candidates}, {} states, {} MiB, {time:.0} ms",
            valid.unwrap_or_default(),
            stats.states,
            stats.bytes >> 20
        );
    }
}

fn mappings() {
    for (name, _) in OAUTH {
        let model = parse(source(name));
        for mapping in model.outline().mappings {
            let subject = Subject::Mapping(mapping.name.clone());
            let (time, verification) = timed(3, || {
                model
                    .verify(&subject, &mut Budget::default())
                    .expect("it finishes")
            });
            println!(
                "{name} {}: {} states, {time:.1} ms",
                mapping.name, verification.states
            );
        }
    }
}

/// The examples of published attacks: each one's fastest and slowest mapping, and its space.
fn published() {
    for name in PUBLISHED {
        let model = parse(source(name));
        let verify = |name: String| {
            let subject = Subject::Mapping(name);
            let work = || model.verify(&subject, &mut Budget::default());
            timed(3, || work().expect("it finishes")).0
        };
        let mappings = model.outline().mappings.into_iter();
        let mut times: Vec<(f64, String)> = mappings
            .map(|it| (verify(it.name.clone()), it.name))
            .collect();
        times.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (fastest, (slowest, mapping)) = (times[0].0, &times[times.len() - 1]);
        let (time, synthesis) = synthesize(1, source(name), Strategy::Family, true);
        println!(
            "{name}: mappings {fastest:.0} to {slowest:.0} ms ({mapping}); {} valid of {}, {time:.0} ms",
            synthesis.valid.unwrap_or_default(),
            synthesis.candidates
        );
    }
}

fn sessions() {
    for (name, mapping) in OAUTH {
        for sessions in 2..=4 {
            // A space with one member, as a synthesis also reports its memory.
            let text = source(name).replace("Sessions = 2", &format!("Sessions = {sessions}"));
            let text = format!(
                "{}synthesize extends {mapping} {{}}",
                &text[..text.find("synthesize extends").unwrap_or_default()]
            );
            let model = parse(&text);
            let (time, verification) = timed(1, || {
                model
                    .verify(&Subject::Mapping(mapping.into()), &mut Budget::default())
                    .expect("it finishes")
            });
            let bytes = synthesize(1, &text, Strategy::Family, true).1.stats.bytes;
            println!(
                "{name} {mapping}, {sessions} sessions: valid {}, {} states, {:.1} MiB, {time:.0} ms",
                verification.valid,
                verification.states,
                bytes as f64 / 1048576.0
            );
        }
    }
}

fn strategies() {
    for (name, _) in OAUTH {
        let (family, exact) = synthesize(9, source(name), Strategy::Family, true);
        println!("{name} family: {family:.0} ms");
        for (strategy, all) in [
            (Strategy::Generalize, false),
            (Strategy::Generalize, true),
            (Strategy::Naive, true),
        ] {
            let (
                time,
                Synthesis {
                    valid,
                    constraints,
                    stats,
                    ..
                },
            ) = synthesize(1, source(name), strategy, all);
            assert!(
                !all || (&valid, &constraints) == (&exact.valid, &exact.constraints),
                "the strategies disagree"
            );
            let (explored, verified, skipped) = (stats.explored, stats.verified, stats.skipped);
            println!(
                "{name} {strategy:?}, all {all}: {explored} explored, {verified} verified, {skipped} skipped, {time:.0} ms, {:.0} times family",
                time / family
            );
        }
    }
}

/// OAuth 2.0 with its library, against ten copies of it under other names.
fn reading() {
    let one = source("oauth2").replace("use http", LIBRARIES[0].source);
    let (types, rest): (Vec<&str>, Vec<&str>) = one.lines().partition(|line| {
        ["data ", "const "]
            .iter()
            .any(|start| line.starts_with(start))
    });
    let (types, rest) = (types.join("\n"), rest.join("\n"));
    let rest = &rest[..rest.find("synthesize extends").unwrap_or_default()];
    let own_names = "Host evil Method GET POST Status OK Found Path index EntryPages Url request giveUp Browser Server Attacker client auth initiate \
        authorize forward getToken User alice eve passwordOf codeOf tokenOf nonce Alice Eve Client AuthServer Began rightToken Authenticity Completion \
        Progress plain open_redirect state_unchecked state_undelivered state_not_echoed double_submit stateParameter";
    let rest = rest
        .replace("mapping state ", "mapping stateParameter ")
        .replace("extends state ", "extends stateParameter ");
    let copy = |number: usize| -> String {
        let renamed = |piece: &str| {
            let word = piece.trim_end_matches(|c: char| !c.is_alphanumeric());
            if own_names.split_whitespace().any(|name| name == word) {
                format!("{word}_{number}{}", &piece[word.len()..])
            } else {
                piece.into()
            }
        };
        rest.split_inclusive(|c: char| !c.is_alphanumeric() && c != '_')
            .map(renamed)
            .collect()
    };
    for copies in [1, 10] {
        let text = format!("{types}\n{}", (0..copies).map(copy).collect::<String>());
        println!(
            "{copies} x OAuth 2.0: {} bytes, {:.2} ms",
            text.len(),
            timed(51, || parse(&text)).0
        );
    }
}

fn main() {
    let chosen: Vec<String> = std::env::args()
        .skip(1)
        .filter(|argument| !argument.starts_with('-'))
        .collect();
    let parts: [(&str, fn()); 6] = [
        ("spaces", spaces),
        ("mappings", mappings),
        ("published", published),
        ("reading", reading),
        ("sessions", sessions),
        ("strategies", strategies),
    ];
    for (name, part) in parts
        .into_iter()
        .filter(|(name, _)| chosen.is_empty() || chosen.iter().any(|chosen| chosen == name))
    {
        println!("\n{name}");
        part();
    }
}
