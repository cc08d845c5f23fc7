//! Verdicts and their traces.

use super::{counted, doubts, indented, line_of};
use mapsynth_core::report::*;

pub(super) fn trace(steps: &[Step]) -> String {
    if steps.is_empty() {
        return "  (at the start, before any event)\n".into();
    }
    numbered(steps, 0)
}

/// `before` steps have been shown already.
fn numbered(steps: &[Step], before: usize) -> String {
    let mut text = String::new();
    for (index, step) in steps.iter().enumerate().skip(before) {
        text += &format!("{:3}. {}\n", index + 1, step.story);
        for label in &step.details {
            let response = label
                .named_response
                .as_ref()
                .map_or(String::new(), |response| format!("  returns  {response}"));
            let handed = label
                .handed_to
                .as_ref()
                .map_or(String::new(), |node| format!("  (handed to {node})"));
            text += &format!("       {}{response}{handed}\n", label.named_request);
        }
        if step.unanswered {
            text += if step.intercepted {
                "       not delivered\n"
            } else {
                "       no answer\n"
            };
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

fn stop(number: usize, obstacle: &Obstacle) -> String {
    let line = obstacle
        .place
        .as_ref()
        .map_or(String::new(), |it| format!(" ({})", line_of(it)));
    match &obstacle.step {
        Some(step) => format!(
            "{number:3}. BLOCKED: {step}\n       {}{line}.\n",
            obstacle.reason
        ),
        None => format!("  But {}{line}.\n", obstacle.reason),
    }
}

fn failure(clause: &ClauseVerdict) -> String {
    let heading = match clause.kind {
        ClauseKind::Safety => "attack found on",
        ClauseKind::Possible => "no run does this:",
        _ => "dead end for",
    };
    let mut text = format!("{heading} `{}`\n", clause.text);
    text += &clause.trace.as_deref().map(trace).unwrap_or_default();
    text += &values(&clause.values);
    if let Some(blocked) = &clause.blocked {
        let shown = clause.trace.as_ref().map_or(0, Vec::len);
        if blocked.trace.len() > shown || blocked.obstacle.step.is_some() {
            text += "following the design's own way there:\n";
        }
        text += &numbered(&blocked.trace, shown);
        text += &stop(blocked.trace.len() + 1, &blocked.obstacle);
    }
    indented(&text)
}

pub(super) fn values(values: &[String]) -> String {
    match values {
        [] => String::new(),
        values => format!("  It ends with {}.\n", values.join(", ")),
    }
}

pub fn verdict(verdict: &Verdict) -> String {
    if verdict.holds {
        return format!("{}: holds\n", verdict.name);
    }
    let failing = verdict.clauses.iter().filter(|clause| !clause.holds);
    format!(
        "{}: FAILS\n{}{}",
        verdict.name,
        indented(&verdict.description),
        failing.map(failure).collect::<String>()
    )
}

fn last_difference(rerun: &Rerun) -> String {
    let request = |step: &Step| step.details.last().map(|it| it.named_request.clone());
    let mut pairs = rerun
        .original
        .iter()
        .zip(&rerun.counterparts)
        .enumerate()
        .rev();
    let differing = pairs.find_map(|(index, (old, new))| {
        let now = request(&rerun.trace[*new]).filter(|now| Some(now) != request(old).as_ref())?;
        Some(format!(" Its step {} now sends `{now}`.", index + 1))
    });
    differing.unwrap_or_default()
}

/// `verification` is that of the mapping `under`.
pub fn rerun(rerun: &Rerun, from: &str, under: &str, verification: &Verification) -> String {
    let mut text = format!(
        "Under `{from}`, this run breaks {}:\n{}\nUnder `{under}`:\n{}",
        rerun.broke.join(", "),
        trace(&rerun.original),
        numbered(&rerun.trace, 0)
    );
    text.extend(
        rerun
            .obstacle
            .iter()
            .map(|it| stop(rerun.trace.len() + 1, it)),
    );
    text += &match (&rerun.breaks[..], &rerun.obstacle) {
        ([], Some(_)) => format!(
            "\nThe attack stops at its step {}.",
            rerun.counterparts.len() + 1
        ),
        ([], None) => format!(
            "\nAll its steps still happen, but they break nothing.{}",
            last_difference(rerun)
        ),
        (broken, _) => format!("\nIt still breaks {}.", broken.join(", ")),
    };
    let failing = verification.properties.iter().filter(|it| !it.holds);
    text += &match &failing.map(|it| it.name.as_str()).collect::<Vec<_>>()[..] {
        [] => format!(" `{under}` is valid.\n"),
        names => format!(" `{under}` is not valid: {} fails.\n", names.join(" and ")),
    };
    text + &doubts(&verification.warnings)
}

pub fn honest_run(verification: &Verification) -> String {
    match verification.honest_run() {
        Some(steps) => format!(
            "With no attacker in it, a run goes like this:\n{}\n",
            trace(steps)
        ),
        None => "No `possible` clause has a witness without an attacker in it.\n\n".into(),
    }
}

pub fn verification(verification: &Verification) -> String {
    let summary = match (verification.valid, verification.properties.is_empty()) {
        (true, true) => "Well formed, but it has no properties to check",
        (true, false) => "Valid",
        (false, _) => "Not valid",
    };
    let verdicts: String = verification.properties.iter().map(verdict).collect();
    format!(
        "{verdicts}{summary} ({}).\n{}{}",
        counted(verification.states, "state"),
        doubts(&verification.warnings),
        indented(verification.assumptions.as_deref().unwrap_or_default())
    )
}
