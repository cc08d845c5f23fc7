//! OAuth 2.0 and OpenID Connect. `flows` finds each login among the requests, `design` says how it is
//! built, `model` writes that as a mapping of `login.msyn`, and `advice` and `notes` put it in words.

mod advice;
mod design;
mod flows;
mod jar;
mod model;
mod notes;

pub(crate) use advice::harm;

use crate::recording::{Recording, Secrets};
use crate::{Reading, refusal};
use design::Design;
use mapsynth_core::report::Error;

/// Each is a search of its own.
const MOST_DESIGNS: usize = 10;
/// Each is compared with the rest of the recording.
const MOST_LOGINS: usize = 1000;

/// The logins of a HAR file, in order. Those that are built alike count as one.
///
/// If there is none, the error says what the file holds and how to record one.
pub fn read(har: &[u8]) -> Result<Vec<Reading>, Error> {
    let recording = Recording::parse(har).map_err(refusal)?;
    let secrets = Secrets::of(&recording);
    let (flows, unfinished) = flows::find(&recording);
    let unfinished = unfinished.map(|it| notes::unfinished(&it, &secrets));
    if flows.is_empty() {
        let seen = unfinished.unwrap_or_else(|| notes::other_logins(&recording).into());
        let summary = recording.summary(&secrets);
        return Err(refusal(format!(
            "no login that mapsynth knows is in this recording. {summary} {seen}"
        )));
    }
    let too_many = |most, what| refusal(format!("the recording has more than {most} {what}."));
    if flows.len() > MOST_LOGINS {
        return Err(too_many(MOST_LOGINS, "logins"));
    }
    let mut designs: Vec<Design> = Vec::new();
    for flow in &flows {
        let design = Design::of(flow, &flows, &recording, &secrets);
        if !designs.contains(&design) {
            designs.push(design);
        }
        if designs.len() > MOST_DESIGNS {
            return Err(too_many(MOST_DESIGNS, "different logins"));
        }
    }
    let reading = |design: &Design| {
        let mut reading = model::reading(design);
        reading.notes = notes::on(design, &designs);
        reading.notes.extend(
            unfinished
                .iter()
                .map(|it| format!("Another login is not judged. {it}")),
        );
        reading.notes.extend(recording.omissions());
        reading
    };
    Ok(designs.iter().map(reading).collect())
}
