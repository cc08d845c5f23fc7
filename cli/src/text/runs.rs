//! Verdicts and their traces.

use super::{counted, doubts, indented};
use mapsynth_core::report::*;

pub(super) fn trace(steps: &[Step]) -> String {
    if steps.is_empty() {
        return "  (at the start, before any event)\n".into();
    }
    let mut text = String::new();
    for (index, step) in steps.iter().enumerate() {
        let using = step
            .using
            .as_ref()
            .map_or(String::new(), |node| format!(", using what {node} knows"));
        let receivers = if step.receivers.is_empty() {
            String::new()
        } else {
            format!(" -> {}", step.receivers.join(", "))
        };
        text += &format!("{:3}. {}{receivers}{using}\n", index + 1, step.sender);
        for label in &step.details {
            let response = label
                .response
                .as_ref()
                .map_or(String::new(), |response| format!("  returns  {response}"));
            let handed = label
                .handed_to
                .as_ref()
                .map_or(String::new(), |node| format!("  (handed to {node})"));
            text += &format!("       {}{response}{handed}\n", label.request);
        }
        if step.unanswered {
            text += "       no answer\n";
        }
        if !step.overheard_by.is_empty() {
            text += &format!("       overheard by {}\n", step.overheard_by.join(", "));
        }
        text.extend(
            step.derived
                .iter()
                .map(|sentence| format!("       {sentence}\n")),
        );
        text.extend(step.learned.iter().map(|learned| {
            format!(
                "       {} learns {}\n",
                learned.node,
                learned.values.join(", ")
            )
        }));
        text.extend(step.changes.iter().map(|change| {
            format!(
                "       {}.{} becomes {} (was {})\n",
                change.owner, change.variable, change.to, change.from
            )
        }));
    }
    text
}

pub(super) fn verdict(verdict: &Verdict) -> String {
    let failures = verdict
        .clauses
        .iter()
        .filter(|clause| !clause.holds)
        .map(|clause| {
            let heading = match clause.kind {
                ClauseKind::Safety => "attack found on",
                ClauseKind::Possible => "no run does this:",
                _ => "dead end for",
            };
            indented(&format!(
                "{heading} `{}`\n{}",
                clause.text,
                clause.trace.as_deref().map(trace).unwrap_or_default()
            ))
        });
    format!(
        "{}: {}\n{}",
        verdict.name,
        if verdict.holds { "holds" } else { "FAILS" },
        failures.collect::<String>()
    )
}

pub fn verification(verification: &Verification) -> String {
    let summary = match (verification.valid, verification.properties.is_empty()) {
        (true, true) => "Well formed, but it has no properties to check",
        (true, false) => "Valid",
        (false, _) => "Not valid",
    };
    let verdicts: String = verification.properties.iter().map(verdict).collect();
    format!(
        "{verdicts}{summary} ({}).\n{}",
        counted(verification.states, "state"),
        doubts(&verification.warnings)
    )
}
