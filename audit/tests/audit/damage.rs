//! A quick, seeded round of what `scripts/fuzz recording` does at length.

use crate::har::*;
use mapsynth_core::{Budget, Model};
use mapsynth_examples::LIBRARIES;
use std::collections::BTreeSet;

const PIECES: &str = "é % %2 %00 ? # & = ; , / .. // : @ \\n \\u0000 \\ud800 - 0 99999999999 T Z + . _ \
    &state= &nonce= &next=%2F%3Fclient_id%3Da &request=a.e30.b &request_uri=x &error=x #code= __Host- http://";

#[test]
fn a_damaged_recording_is_refused_or_gives_a_model_without_errors() {
    let rounds =
        std::env::var("MAPSYNTH_CASES").map_or(1500, |it| it.parse::<usize>().unwrap().max(1500));
    let cas = include_bytes!("../cas.har");
    let logins = ["?", "#", "form"].map(|mode| {
        file(&timed(
            Login {
                mode,
                ..Login::usual()
            }
            .entries(),
        ))
    });
    let pieces: Vec<&str> = PIECES.split(' ').collect();
    let mut seed = 1u64;
    let mut below = |bound: usize| {
        seed = seed
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1_442_695_040_888_963_407);
        (seed >> 33) as usize % bound
    };
    let (mut models, mut refused) = (BTreeSet::new(), 0);
    for round in 0..rounds {
        let is_cas = round % 50 == 0;
        let mut har = if is_cas {
            cas.to_vec()
        } else {
            logins[round % 3].clone()
        };
        for _ in 0..=below(3) {
            let at = below(har.len() - 4);
            har.splice(at..at + below(4), pieces[below(pieces.len())].bytes());
        }
        if is_cas {
            let model = include_str!("../cas.msyn");
            let compared =
                mapsynth_audit::compare(&har, model, LIBRARIES, None, &mut Budget::default());
            models.extend(compared.ok().and_then(|it| it.reading).map(|it| it.model));
        }
        match mapsynth_audit::read(&har) {
            Ok(logins) => models.extend(logins.into_iter().map(|it| it.model)),
            Err(_) => refused += 1,
        }
    }
    assert!(
        refused > 100 && models.len() > 10,
        "{refused} refused, {} models",
        models.len()
    );
    for model in models {
        assert!(Model::parse(&model, LIBRARIES).is_ok(), "{model}");
    }
}
