//! The audit of a recording.

use mapsynth_audit::{Attack, Check, Comparison, Reading, Stress, Verdict};
use mapsynth_core::report::Layer;

const WIDTH: usize = 100;

/// A paragraph that begins with `lead`, and hangs under its end.
fn paragraph(lead: &str, text: &str) -> String {
    let indent = lead.chars().count();
    let (mut lines, mut column) = (lead.to_owned(), indent);
    for word in text.split(' ') {
        let length = word.chars().count();
        if column > indent && column + length >= WIDTH {
            lines += &format!("\n{:indent$}", "");
            column = indent;
        } else if column > indent {
            lines.push(' ');
            column += 1;
        }
        lines += word;
        column += length;
    }
    lines + "\n"
}

fn section(heading: &str, lines: &[String], line: impl Fn(&str) -> String) -> String {
    match lines {
        [] => String::new(),
        lines => format!(
            "\n{heading}\n{}",
            lines.iter().map(|it| line(it)).collect::<String>()
        ),
    }
}

fn list(heading: &str, items: &[String]) -> String {
    section(heading, items, |item| paragraph("  - ", item))
}

fn messages(messages: &[String]) -> String {
    section("What was recorded:", messages, |message| {
        format!("  {message}\n")
    })
}

fn attack(attack: &Attack) -> String {
    let mut text = paragraph("", &attack.harm);
    for (index, step) in attack.trace.iter().enumerate() {
        text += &paragraph(&format!("{:3}. ", index + 1), &step.story);
        if let Some(label) = step.details.iter().find(|it| it.layer == Layer::Platform) {
            text += &format!("       {}\n", label.named_request);
            text.extend(
                label
                    .named_response
                    .iter()
                    .map(|response| format!("       → {response}\n")),
            );
        }
    }
    text
}

/// An attack in short: its sentences alone.
fn story(attack: &Attack) -> String {
    attack
        .trace
        .iter()
        .map(|step| paragraph("        - ", &step.story))
        .collect()
}

/// `told` has the attacks of the checks before, each with its check's number.
fn check<'a>(number: &str, check: &'a Check, told: &mut Vec<(String, &'a Attack)>) -> String {
    let mut text = paragraph(&format!("{number:>4}. "), &check.rule);
    if let Some(attack) = &check.stops {
        match told.iter().find(|it| it.1 == attack) {
            Some((first, _)) => {
                text += &format!("      Without it — the same attack as for {first}.\n")
            }
            None => {
                text += &paragraph("      Without it — ", &attack.harm);
                text += &story(attack);
                told.push((number.into(), attack));
            }
        }
    }
    text + &paragraph("      Try it: ", &check.trial)
}

fn checks(verdict: &Verdict) -> String {
    let (mut text, mut told) = (String::new(), Vec::new());
    for (index, it) in verdict.checks.iter().enumerate() {
        text += &format!("\n{}", check(&(index + 1).to_string(), it, &mut told));
    }
    for (letter, alternative) in ('A'..).zip(&verdict.alternatives) {
        text += if letter == 'A' {
            "\nAnd either:\n"
        } else {
            "Or:\n"
        };
        for (index, it) in alternative.iter().enumerate() {
            text += &check(&format!("{letter}{}", index + 1), it, &mut told);
        }
    }
    text
}

pub fn login(reading: &Reading, verdict: &Verdict, stress: &[Stress]) -> String {
    let mut text = format!("{}\n\n{}.\n", reading.title, verdict.headline());
    if !verdict.secure_if_checked {
        text.extend(verdict.attack.iter().map(|it| format!("\n{}", attack(it))));
        text += &list("The smallest repair:", &verdict.repair);
        if verdict.repair.is_empty() {
            text += "\nNo repair was found.\n";
        } else if !verdict.checks.is_empty() {
            text += "\nAfter that, it needs these checks:\n";
        }
    }
    text += &checks(verdict);
    text += &messages(&reading.messages);
    text += &list("Notes:", &reading.notes);
    text += &format!("\n{}", paragraph("", &reading.assumptions));
    if !stress.is_empty() {
        text += "\nBeyond that, with every check made:\n";
    }
    for stress in stress {
        text += &paragraph("  - ", &stress.sentence);
        text.extend(stress.attack.iter().map(story));
    }
    text
}

pub fn comparison(comparison: &Comparison) -> String {
    let mapping = &comparison.mapping;
    let mut text = match &comparison.departures[..] {
        [] => format!(
            "What the recording shows keeps to `{mapping}`. It cannot show what a receiver checks.\n"
        ),
        departures => list(
            &format!("The recording departs from `{mapping}`:"),
            departures,
        )
        .trim_start()
        .into(),
    };
    if !comparison.is_valid {
        text += &format!("`{mapping}` itself is not valid: `mapsynth verify` says why.\n");
    }
    text + &messages(&comparison.messages) + &list("Notes:", &comparison.notes)
}
