//! Attacks, flaws, repairs and clashes in a space.

use super::runs::{trace, values, verdict};
use super::{against, counted, doubts, indented, left_out};
use mapsynth_core::report::*;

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
        "{mapping}\nThis mapping breaks {property}{otherwise}:\n{}{}",
        trace(&attack.trace),
        values(&attack.values)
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
    let standing = match repair.proven {
        true => {
            "It is proven best: no valid mapping is more preferred, or as preferred with fewer changes."
        }
        false => "It is valid, and the best that was found, but not proven best.",
    };
    format!(
        "{}:\n{diff}{}{}{standing}\n{}\n{}",
        counted(repair.changes.len(), "change"),
        doubts(&repair.warnings),
        against("It goes against", &repair.against),
        reasons(&repair.changes),
        repair.mapping
    )
}

/// What undoing each change brings back. Changes with one reason share it.
fn reasons(changes: &[FieldChange]) -> String {
    let mut reasons: Vec<(Vec<&str>, String)> = Vec::new();
    for change in changes {
        let reason = match &change.undone {
            Some(Flaw::Fails(undone)) => failure(&undone.verification),
            Some(Flaw::IllFormed(rule)) => format!("it is no candidate: {rule}.\n"),
            _ => continue,
        };
        match reasons.iter_mut().find(|known| known.1 == reason) {
            Some(known) => known.0.push(&change.field),
            None => reasons.push((vec![&change.field], reason)),
        }
    }
    let paragraph = |(fields, reason): &(Vec<&str>, String)| {
        format!("\nWithout the change to {}, {reason}", fields.join(" or "))
    };
    reasons.iter().map(paragraph).collect()
}

/// The shortest attack, or else what stops working.
fn failure(verification: &Verification) -> String {
    let properties = verification.properties.iter();
    let clauses = properties.flat_map(|it| it.clauses.iter().map(|clause| (&it.name, clause)));
    let worst = clauses.filter(|it| !it.1.holds).min_by_key(|(_, clause)| {
        (
            clause.kind != ClauseKind::Safety,
            clause.trace.as_ref().map(Vec::len),
        )
    });
    let Some((name, clause)) = worst else {
        return String::new();
    };
    if clause.kind != ClauseKind::Safety {
        let reason = clause.blocked.as_ref().map_or("", |it| &it.obstacle.reason);
        return format!("{name} stops working.\n{}", indented(reason));
    }
    let steps = clause.trace.iter().flatten().zip(1..);
    let steps: String = steps
        .map(|(step, number)| format!("{number:3}. {}\n", step.story))
        .collect();
    format!("an attack breaks {name}:\n{steps}")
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
