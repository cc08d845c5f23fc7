//! Any file is refused or is a model, and a model's answers agree with each other.
#![no_main]

use mapsynth_core::report::{Error, Subject};
use mapsynth_core::{Budget, Model, decode_source, editor};
use mapsynth_examples::LIBRARIES;

/// A large space can take long in few states, so the polls are counted too.
fn budget() -> Budget<'static> {
    let mut polls = 0;
    let budget = Budget::default().with_states(200).with_bytes(1 << 20);
    budget.with_progress(move |_| {
        polls += 1;
        polls < 200
    })
}

/// A link to an attack's steps shows that attack.
fn attacks_replay(model: &Model, subject: &Subject) -> Result<(), Error> {
    let verification = model.verify(subject, &mut budget())?;
    let Some(verdict) = verification.properties.iter().find(|it| !it.holds) else {
        return Ok(());
    };
    let path: Vec<_> = verdict.trace.iter().map(|step| step.id.clone()).collect();
    assert_eq!(model.simulate(subject, &path)?.stuck, None);
    model.rerun(subject, &path, &Subject::Design, &mut budget())?;
    Ok(())
}

/// A synthesized mapping is valid by itself, and can be pasted into the model.
fn synthesis_holds(model: &Model, source: &str) -> Result<(), Error> {
    let synthesis = model.solve(&mut budget())?.synthesis(2, &mut budget())?;
    let Some(member) = synthesis.member else {
        return Ok(());
    };
    let text = model.mapping_text(&member, "pasted_by_the_fuzzer")?;
    let candidate = Subject::Candidate(member);
    assert!(model.verify(&candidate, &mut budget())?.valid);
    let pasted = Model::parse(&format!("{source}\n{text}"), LIBRARIES);
    let pasted = pasted.unwrap_or_else(|errors| panic!("{text}\n{errors:?}"));
    let named = Subject::Mapping("pasted_by_the_fuzzer".into());
    assert!(pasted.verify(&named, &mut budget())?.valid, "{text}");
    Ok(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(source) = decode_source(bytes) else {
        return;
    };
    editor::hover(&source, LIBRARIES, source.len() / 2);
    editor::declarations(&source);
    let Ok(model) = Model::parse(&source, LIBRARIES) else {
        return;
    };
    let first = model.outline().mappings.into_iter().next();
    let subject = first.map_or(Subject::Design, |mapping| Subject::Mapping(mapping.name));
    for result in [
        model.wiring(&subject).map(drop),
        attacks_replay(&model, &subject),
        synthesis_holds(&model, &source),
    ] {
        assert!(!matches!(result, Err(Error::Internal(_))), "{result:?}");
    }
});
