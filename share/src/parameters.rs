//! A focus as the readable `name=value` parameters of a short link.

use crate::{Error, Focus, Trace};
use mapsynth_core::report::Subject;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use std::collections::BTreeMap;

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'_').remove(b'-');

/// Whether a short link can hold the text. Any other character in one is taken for the work of a
/// mail or chat program.
fn is_plain(text: &str) -> bool {
    text.chars().all(is_plain_character)
}

fn is_plain_character(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '-'
}

/// Writes `kind=name` and then the focus. Chosen steps, and texts that are not plain, are left out.
pub(crate) fn write(kind: &str, name: &str, focus: &Focus) -> String {
    let mut pairs = Vec::new();
    let mut add = |name: &str, value: &str| {
        if is_plain(name) && is_plain(value) {
            let [name, value] = [name, value].map(|text| utf8_percent_encode(text, ESCAPED));
            pairs.push(format!("{name}={value}"));
        }
    };
    add(kind, name);
    if let Some(view) = &focus.view {
        add("view", view);
    }
    match &focus.subject {
        Some(Subject::Design) => add("design", "alone"),
        Some(Subject::Mapping(name)) => add("mapping", name),
        Some(Subject::Candidate(options)) => {
            let options: Vec<_> = options.iter().map(usize::to_string).collect();
            add("candidate", &options.join("-"));
        }
        _ => {}
    }
    if let Some(Trace::Clause { property, clause }) = &focus.trace {
        add("property", property);
        if *clause > 0 {
            add("clause", &clause.to_string());
        }
    }
    if let (Some(position), None | Some(Trace::Clause { .. })) = (focus.position, &focus.trace) {
        add("position", &position.to_string());
    }
    for (name, value) in &focus.settings {
        add(name, value);
    }
    pairs.join("&")
}

/// Reads the name after `kind=`, and the focus that follows it.
pub(crate) fn read(text: &str) -> Result<(String, Focus), Error> {
    let mut parts = text.trim_end_matches(|c| !is_plain_character(c)).split('&');
    let name = parts.next().unwrap_or_default();
    let mut pairs = BTreeMap::<String, String>::new();
    for part in parts {
        let (name, value) = part.split_once('=').unwrap_or((part, ""));
        pairs.insert(name.into(), value.into());
    }
    let names = ["view", "mapping", "property"].map(|name| pairs.get(name));
    if !is_plain(name) || !names.into_iter().flatten().all(|name| is_plain(name)) {
        return Err(Error::Damaged);
    }
    let number = |text: &str| text.parse().map_err(|_| Error::Damaged);
    let mut take = |name: &str| pairs.remove(name);

    let subject = match (take("mapping"), take("candidate"), take("design")) {
        (Some(name), ..) => Some(Subject::Mapping(name)),
        (_, Some(options), _) => {
            let options = options.split_terminator('-').map(number);
            Some(Subject::Candidate(options.collect::<Result<_, _>>()?))
        }
        (.., design) => design.map(|_| Subject::Design),
    };
    let clause = take("clause").as_deref().map_or(Ok(0), number)?;
    let mut focus = Focus {
        view: take("view"),
        subject,
        trace: take("property").map(|property| Trace::Clause { property, clause }),
        position: take("position").as_deref().map(number).transpose()?,
        settings: pairs,
    };
    // Other programs add parameters of their own, which no view would have written.
    focus
        .settings
        .retain(|name, value| !name.is_empty() && is_plain(name) && is_plain(value));
    Ok((name.into(), focus))
}
