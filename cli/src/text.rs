//! Reports as text for a terminal.

use mapsynth_core::report::*;

pub const NO_VALID_MAPPING: &str =
    "No mapping of the space is valid. `mapsynth explain` says why.\n";

fn indented(text: &str) -> String {
    text.lines().map(|line| format!("  {line}\n")).collect()
}

pub fn counted(count: impl ToString, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

pub fn line_of(place: &Place) -> String {
    match &place.library {
        Some(library) => format!("line {} of {library}", place.line),
        None => format!("line {}", place.line),
    }
}

/// Goes right under a verdict, so that nobody reads the one without the other.
pub fn doubts(warnings: &[Diagnostic]) -> String {
    let doubt = |it: &Diagnostic| format!("  Warning: {} ({}).\n", it.message, line_of(&it.place));
    warnings.iter().map(doubt).collect()
}

fn left_out(census: &Census) -> String {
    if census.left_out.is_empty() {
        return String::new();
    }
    let width = census.left_out.iter().map(|it| it.count.len()).max();
    let width = width.unwrap_or_default();
    let rule = |it: &LeftOut| format!("  {:>width$}  {}\n", it.count, it.rule);
    format!(
        "Of {} of options, these rules left out:\n{}",
        counted(&census.combinations, "combination"),
        census.left_out.iter().map(rule).collect::<String>()
    )
}

fn trace(steps: &[Step]) -> String {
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

fn verdict(verdict: &Verdict) -> String {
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

pub fn attack(attack: &Attack) -> String {
    let (Some(mapping), Some(property)) = (&attack.mapping, &attack.property) else {
        let verdict = match attack.census.candidates.as_str() {
            "0" => "The space has no candidate.",
            _ => "No mapping of the space breaks a safety property.",
        };
        let (doubts, left_out) = (doubts(&attack.warnings), left_out(&attack.census));
        return format!("{verdict}\n{doubts}{left_out}");
    };
    let otherwise = match (attack.works_checked, attack.works_otherwise) {
        (false, _) => " (no property asks whether the protocol works)",
        (true, true) => ", though the protocol otherwise works",
        (true, false) => ", and the protocol does not work either",
    };
    format!(
        "{mapping}\nThis mapping breaks {property}{otherwise}:\n{}",
        trace(&attack.trace)
    )
}

pub fn synthesis(synthesis: &Synthesis) -> String {
    let candidates = counted(&synthesis.candidates, "candidate");
    let mut text = match &synthesis.valid {
        Some(valid) => format!("{valid} valid of {candidates}.\n"),
        None => {
            format!("Stopped at the first valid one of {candidates}; --all decides them all.\n")
        }
    };
    text += &doubts(&synthesis.warnings);
    text += &left_out(&synthesis.census);
    for (index, constraint) in synthesis.constraints.iter().enumerate() {
        text += &format!(
            "\nMaximal constraint {} ({}):\n{}",
            index + 1,
            counted(&constraint.size, "mapping"),
            indented(&constraint.text)
        );
    }
    if synthesis.more == Some(true) {
        text += "\nThere are more maximal constraints; --constraints N lists them.\n";
    }
    text += &synthesis
        .mapping
        .as_ref()
        .map_or(NO_VALID_MAPPING.into(), |mapping| {
            format!("\nOne valid mapping:\n\n{mapping}")
        });
    let stats = &synthesis.stats;
    text + &format!(
        "\n{:.3} s ({:.3} verifying, {:.3} generalizing); {} explored, {} verified, {} skipped; {}.\n",
        stats.seconds,
        stats.seconds_verifying,
        stats.seconds_generalizing,
        stats.explored,
        stats.verified,
        stats.skipped,
        counted(stats.states, "state")
    )
}

pub fn flaw(flaw: &Flaw) -> String {
    match flaw {
        Flaw::Fails(candidate) => {
            let failures: String = candidate
                .verification
                .properties
                .iter()
                .filter(|property| !property.holds)
                .map(verdict)
                .collect();
            let doubts = doubts(&candidate.verification.warnings);
            format!("{}\n{failures}{doubts}", candidate.mapping)
        }
        Flaw::IllFormed(requirement) => {
            format!("Such a mapping is no candidate: {requirement}.\n")
        }
        _ => String::new(),
    }
}

pub fn constraint_check(check: &ConstraintCheck) -> String {
    let size = counted(&check.size, "mapping");
    let doubts = doubts(&check.warnings);
    match (&check.flaw, &check.addable) {
        (Some(failing), _) => format!(
            "Not valid. It allows {size} of the space.\n{doubts}\nThis fails:\n\n{}",
            flaw(failing)
        ),
        (None, Some(option)) => {
            format!("Valid ({size}), but not maximal: it could also allow `{option}`.\n{doubts}")
        }
        (None, None) => format!("Valid ({size}), and maximal.\n{doubts}"),
    }
}

pub fn repair(repair: &Repair) -> String {
    let diff: String = repair
        .changes
        .iter()
        .map(|change| {
            format!(
                "- {0} = {1}\n+ {0} = {2}\n",
                change.field, change.from, change.to
            )
        })
        .collect();
    format!(
        "{}:\n{diff}{}\n{}",
        counted(repair.changes.len(), "change"),
        doubts(&repair.warnings),
        repair.mapping
    )
}

pub fn clash(clash: Option<&Clash>) -> String {
    let Some(clash) = clash else {
        return "The space has valid mappings. To see why an option is ruled out, name it with --option.\n".into();
    };
    let together: Vec<&str> = clash
        .properties
        .iter()
        .chain(&clash.conditions)
        .map(String::as_str)
        .collect();
    let mut text = format!(
        "No mapping is valid. With the fixed fields as they are, no candidate has all of:\n{}",
        indented(&together.join("\n"))
    );
    text += match (clash.openings.is_empty(), clash.undecided.is_empty()) {
        (true, true) => "Opening any one fixed field would not help.\n",
        (true, false) => "",
        (false, _) => "Opening any one of these fixed fields would admit a valid mapping:\n",
    };
    text.extend(clash.openings.iter().map(|opening| {
        format!(
            "  {} (now {}): {}\n",
            opening.field,
            opening.fixed_to,
            opening.options.join(" or ")
        )
    }));
    if !clash.undecided.is_empty() {
        text += &format!(
            "A limit stopped the search for: {}.\n",
            clash.undecided.join(", ")
        );
    }
    text
}
