//! `verify --stress`: which of its assumptions a valid mapping can do without.

use crate::arguments::Limits;
use crate::outcome::{Answer, Failure, Stopped};
use crate::progress::with_budget;
use crate::text;
use mapsynth_core::Model;
use mapsynth_core::report::{Error, Stress, Subject};
use serde_json::json;

/// Adds to a verification's answer, and leaves its exit status. The changes share the limit on time.
pub fn add(
    answer: &mut Answer,
    model: &Model,
    subject: &Subject,
    limits: &Limits,
) -> Result<(), Failure> {
    let is_valid = answer.status == 0;
    let mut changes = if is_valid {
        model.stress_changes(subject)?
    } else {
        Vec::new()
    };
    for (index, change) in changes.iter_mut().enumerate() {
        match with_budget(limits, |budget| model.stress_one(subject, index, budget)) {
            Ok(tried) => *change = tried,
            Err(Stopped(error @ Error::Limit(_), _)) => change.reason = Some(error.to_string()),
            Err(other) => return Err(other.into()),
        }
    }
    answer.text += &match (is_valid, changes.is_empty()) {
        (false, _) => "\nIt fails as it is written, so nothing more was tried.\n".into(),
        (true, true) => "\nThere is no power, size or value of the attacker's to change.\n".into(),
        (true, false) => report(&changes),
    };
    answer.json["stress"] = json!(changes);
    Ok(())
}

fn report(changes: &[Stress]) -> String {
    let mut report = String::from("\nWith one change at a time:\n");
    for stress in changes {
        let word = match stress.holds {
            Some(true) => "survives",
            Some(false) => "FALLS",
            None => "undecided",
        };
        let power = stress
            .description
            .as_ref()
            .map(|it| format!("she can {it}"));
        let remark = stress.reason.clone().or(power).map(|it| format!(": {it}"));
        report += &format!(
            "  {word:9}  {}{}\n",
            stress.change,
            remark.unwrap_or_default()
        );
    }
    for stress in changes.iter().filter(|it| it.holds == Some(false)) {
        report += &format!("\nWith {}:\n", stress.change);
        report.extend(stress.broken.iter().map(text::verdict));
    }
    report
}
