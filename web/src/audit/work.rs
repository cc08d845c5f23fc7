//! Asks a worker for each part of an audit in turn, so that the verdict need not wait for the rest.

use crate::{
    documents::{Recording, read_bytes},
    engine::{
        Engine, Failure,
        requests::{JudgeLogin, ReadRecording, StressLogin},
    },
};
use mapsynth_audit::{MAX_BYTES, Reading, Stress, Verdict};
use mapsynth_core::report::Error;
use mapsynth_examples::LIBRARIES;
use mapsynth_worker::protocol::{Bytes, Sources};
use std::rc::Rc;
use yew::UseStateSetter;

#[derive(Clone, PartialEq)]
pub(super) struct Login {
    pub reading: Rc<Reading>,
    pub verdict: Option<Rc<Verdict>>,
    pub stress: Vec<Rc<Stress>>,
}

#[derive(Clone, Default, PartialEq)]
pub(super) struct Findings {
    pub logins: Vec<Login>,
    pub doing: Option<&'static str>,
    pub failure: Option<Failure>,
}

pub(super) async fn audit(
    engine: Engine,
    recording: Rc<Recording>,
    shown: UseStateSetter<Findings>,
) {
    let mut logins = Vec::new();
    let show = |logins: &[Login], doing, failure| {
        shown.set(Findings {
            logins: logins.into(),
            doing,
            failure,
        })
    };
    let result = ask(&engine, &recording, &mut logins, |logins, doing| {
        show(logins, Some(doing), None)
    })
    .await;
    show(&logins, None, result.err());
}

async fn ask(
    engine: &Engine,
    recording: &Recording,
    logins: &mut Vec<Login>,
    show: impl Fn(&[Login], &'static str),
) -> Result<(), Failure> {
    let libraries = LIBRARIES
        .iter()
        .map(|it| (it.name.into(), it.source.into()));
    let sources = Sources {
        libraries: libraries.collect(),
        ..Sources::default()
    };

    show(logins, "Reading");
    let har = match recording.file.clone() {
        Some(file) => Some(Bytes(
            read_bytes(file, MAX_BYTES as u64)
                .await
                .map_err(Error::Input)?,
        )),
        None => None,
    };
    let readings = engine.ask(&sources, ReadRecording { har }).await?;
    logins.extend(readings.into_iter().map(|it| Login {
        reading: it.into(),
        verdict: None,
        stress: Vec::new(),
    }));

    for at in 0..logins.len() {
        show(logins, "Looking for attacks");
        let reading = Reading::clone(&logins[at].reading);
        logins[at].verdict = Some(engine.ask(&sources, JudgeLogin { reading }).await?.into());
    }
    for at in 0..logins.len() {
        while logins[at]
            .verdict
            .as_ref()
            .is_some_and(|it| it.secure_if_checked)
        {
            show(logins, "Trying stronger attackers");
            let (reading, index) = (Reading::clone(&logins[at].reading), logins[at].stress.len());
            match engine.ask(&sources, StressLogin { reading, index }).await? {
                Some(stress) => logins[at].stress.push(stress.into()),
                None => break,
            }
        }
    }
    Ok(())
}
