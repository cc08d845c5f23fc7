//! Adds the recording to the user's model, as a mapping, with a space in which its checks are open.

use super::expected::{Expected, Field};
use super::fit::Fit;
use super::matching::{Matching, once_each};
use crate::RECORDED;
use crate::names::Names;
use crate::recording::Secrets;
use crate::report::{OpenCheck, Reading, Repairs};
use mapsynth_core::{Model, editor};

/// Without its space and the constraints on it, which a model has only once.
fn without_space(source: &str) -> String {
    let mut text = source.to_owned();
    for item in editor::declarations(source).iter().rev() {
        if matches!(item.kind.as_str(), "synthesize" | "constraint") {
            text.replace_range(item.start..item.end, "");
        }
    }
    text
}

/// What the receiver can require of a field that was sent. A parameter has to travel, and is no check.
fn requirement<'a>(fit: &Fit, field: &'a Field, all: &'a [Expected]) -> Option<&'a str> {
    let (part, name) = field.place().filter(|it| it.0.is_request())?;
    fit.visit.value(part, name)?;
    if field.filling != "any" {
        return (field.is_filled() && !field.is_parameter).then_some(&field.filling);
    }
    let alike = all
        .iter()
        .flat_map(|it| &it.messages)
        .filter(|it| it.event == fit.message.event);
    alike
        .filter_map(|it| it.field(&field.name))
        .find(|it| it.is_filled())
        .map(|it| it.filling.as_str())
}

fn names(matching: &Matching, secrets: &Secrets) -> Names {
    let mut names = Names::default();
    for fit in &matching.logins[0] {
        if let (Some(host), Some(path)) =
            (fit.message.constant("host"), fit.message.constant("path"))
        {
            names.add(
                format!("{host}/{path}"),
                secrets.page(&fit.main_request().url),
            );
        }
        for (host, recorded) in &fit.bindings.hosts {
            names.add(*host, secrets.host(recorded));
        }
        for bound in &fit.bindings.cookies {
            let written = if bound.slot == "hostToken" {
                "__Host-token"
            } else {
                bound.slot
            };
            // Two hosts can keep different cookies in one slot.
            if fit
                .bindings
                .cookies
                .iter()
                .all(|it| it.slot != bound.slot || it.cookie.name == bound.cookie.name)
            {
                names.add(
                    format!("Cookie: {written}="),
                    format!("Cookie: {}=", secrets.name(&bound.cookie.name)),
                );
            }
        }
    }
    names
}

/// `None` if the model has no words for a departure.
pub fn reading(
    source: &str,
    model: &Model,
    matching: &Matching,
    all: &[Expected],
    secrets: &Secrets,
) -> Option<Reading> {
    let base = &matching.expected.mapping;
    // A field, what the recording has there, and what the mapping has.
    let mut changes: Vec<(String, &str, Option<&str>)> = Vec::new();
    for fit in matching.fits() {
        for departure in &fit.departures {
            departure.changes.first()?;
            for (field, filling) in &departure.changes {
                let before = fit.message.field(field).map(|it| it.filling.as_str());
                changes.push((format!("{}.{field}", fit.message.event), filling, before));
            }
        }
    }
    // The last word on a field stands.
    let changes: Vec<_> = (0..changes.len())
        .filter(|at| changes[at + 1..].iter().all(|it| it.0 != changes[*at].0))
        .map(|at| changes[at].clone())
        .collect();

    let mut checks = Vec::new();
    for fit in &matching.logins[0] {
        for field in &fit.message.fields {
            let decision = format!("{}.{}", fit.message.event, field.name);
            if let Some(filling) =
                requirement(fit, field, all).filter(|_| changes.iter().all(|it| it.0 != decision))
            {
                let (page, name) = (
                    secrets.page(&fit.main_request().url),
                    field.name.rsplit('.').next()?,
                );
                let rule = format!("`{page}` requires that `{name}` is `{filling}`.");
                let trial = format!(
                    "Send `{page}` a request with another `{name}`, and one without it. It must refuse both."
                );
                checks.push((
                    OpenCheck {
                        decision,
                        rule,
                        trial,
                    },
                    filling,
                ));
            }
        }
    }

    let lines = |lines: &mut dyn Iterator<Item = String>| {
        once_each(lines)
            .iter()
            .map(|it| format!("  {it}\n"))
            .collect::<String>()
    };
    let made = lines(&mut changes.iter().map(|it| format!("{} = {}", it.0, it.1)));
    let checked = lines(
        &mut checks
            .iter()
            .map(|it| format!("{} = {}", it.0.decision, it.1)),
    );
    let open = lines(
        &mut checks
            .iter()
            .map(|it| format!("{} = ? in {{any, {}}}", it.0.decision, it.1)),
    );
    let undone = changes
        .iter()
        .filter_map(|it| Some((it, it.2.filter(|before| *before != it.1)?)));
    let undone =
        lines(&mut undone.map(|(it, before)| format!("{} = ? in {{{}, {before}}}", it.0, it.1)));
    let mapping = format!(
        "\n// What was recorded, with every check that it allows.\nmapping {RECORDED} extends {base} {{\n{made}{checked}}}\n"
    );
    let with_space = |space: &str| {
        format!(
            "{}\n{mapping}\nsynthesize extends {RECORDED} {{\n{space}}}\n",
            without_space(source).trim_end()
        )
    };
    Some(Reading {
        title: format!("The recording, as a change of `{base}`"),
        messages: Vec::new(),
        notes: Vec::new(),
        assumptions: format!(
            "The attacker and the properties are the model's. What a recording cannot show, such as a switch, the inside of a term \
             or a server's own requests, is taken to be as in `{base}`."
        ),
        model: with_space(&open),
        checks: checks.into_iter().map(|it| it.0).collect(),
        repairs: Repairs::Within(match model.outline().space {
            Some(_) => format!("{source}{mapping}"),
            None => with_space(&undone),
        }),
        names: names(matching, secrets),
    })
}
