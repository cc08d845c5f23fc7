//! Any file is refused or is a model, and a model's traces pass their replay.
#![no_main]

use mapsynth_core::report::{Error, Subject};
use mapsynth_core::{Budget, Model, decode_source, editor};
use mapsynth_examples::LIBRARIES;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(source) = decode_source(bytes) else {
        return;
    };
    editor::hover(&source, LIBRARIES, source.len() / 2);
    let Ok(model) = Model::parse(&source, LIBRARIES) else {
        return;
    };
    let budget = || Budget::default().with_states(200).with_bytes(1 << 20);
    let first = model.outline().mappings.into_iter().next();
    let subject = first.map_or(Subject::Design, |mapping| Subject::Mapping(mapping.name));
    let verified = model.verify(&subject, &mut budget()).map(drop);
    let solved = model.solve(&mut budget());
    let listed = solved.and_then(|mut valid| valid.synthesis(2, &mut budget()).map(drop));
    for result in [verified, listed] {
        assert!(!matches!(result, Err(Error::Internal(_))), "{result:?}");
    }
});
