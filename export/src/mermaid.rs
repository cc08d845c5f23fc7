//! A trace as a Mermaid sequence diagram.

use crate::on_one_line;
use crate::trace::Run;
use mapsynth_core::report::{Change, Label, Outline, Step};

pub(crate) fn sequence(title: &str, outline: &Outline, run: &Run) -> String {
    // Lifelines are numbered, as a node may be named like one of Mermaid's keywords.
    let id = |name: &str| {
        let index = outline.nodes.iter().position(|node| node.name == name);
        format!("n{}", index.unwrap_or_default())
    };
    let mut lines = Vec::new();
    if on_one_line(title).next().is_some() {
        lines.push(format!("title {}", escape(title)));
    }
    for node in &outline.nodes {
        let name = escape(&node.name);
        lines.push(format!("participant {} as {name}", id(&node.name)));
    }
    for (index, step) in run.steps.iter().enumerate() {
        lines.extend(event(index + 1, step, outline, id));
    }
    if let Some(last) = outline.nodes.len().checked_sub(1) {
        lines.push(format!("Note over n0,n{last}: {}", escape(&run.ending)));
        for warning in &run.warnings {
            let message = escape(&warning.message.replace('`', ""));
            lines.push(format!("Note over n0,n{last}: Warning: {message}"));
        }
    }
    let body: String = lines.iter().map(|line| format!("  {line}\n")).collect();
    format!("sequenceDiagram\n{body}")
}

fn event(
    number: usize,
    step: &Step,
    outline: &Outline,
    id: impl Fn(&str) -> String,
) -> Vec<String> {
    let (sender, mut lines) = (id(&step.sender), Vec::new());
    if let Some(node) = &step.using {
        let node = escape(node);
        lines.push(format!("Note over {sender}: using what {node} knows"));
    }
    let alone = [step.sender.clone()];
    let receivers = match &step.receivers[..] {
        [] => &alone,
        others => others,
    };
    for receiver in receivers {
        // A label that was handed over exists only at the node that it was handed to.
        let reaches = |label: &&Label| label.handed_to.as_ref().is_none_or(|to| to == receiver);
        let labels = || step.details.iter().filter(reaches);
        let requests = labels().map(|label| match label.handed_to {
            Some(_) => format!("taken as {}", escape(&label.named_request)),
            None => escape(&label.named_request),
        });
        let (to, request) = (id(receiver), stacked(requests));
        lines.push(match step.unanswered {
            true => format!("{sender}-x{to}: {number}. {request}<br/>(no answer)"),
            false => format!("{sender}->>{to}: {number}. {request}"),
        });
        let response =
            stacked(labels().filter_map(|label| label.named_response.as_deref().map(escape)));
        if !response.is_empty() {
            lines.push(format!("{to}-->>{sender}: {response}"));
        }
    }
    for node in &step.overheard_by {
        lines.push(format!("{sender}--){}: overheard", id(node)));
    }
    for learned in &step.learned {
        let (node, values) = (id(&learned.node), escape(&learned.values.join(", ")));
        lines.push(format!("Note over {node}: learns {values}"));
    }
    for changes in step.changes.chunk_by(|a, b| a.owner == b.owner) {
        let owner = &changes[0].owner;
        let is_node = outline.nodes.iter().any(|node| node.name == *owner);
        // An observer has no lifeline, so its note spans them all.
        let (over, prefix) = match is_node {
            true => (id(owner), String::new()),
            false => (
                format!("n0,n{}", outline.nodes.len().saturating_sub(1)),
                format!("{owner}."),
            ),
        };
        let change = |it: &Change| escape(&format!("{prefix}{} becomes {}", it.variable, it.to));
        lines.push(format!(
            "Note over {over}: {}",
            stacked(changes.iter().map(change))
        ));
    }
    lines
}

fn stacked(lines: impl Iterator<Item = String>) -> String {
    lines.collect::<Vec<_>>().join("<br/>")
}

/// Mermaid gives a meaning to much punctuation, so all but the plainest goes as a numbered entity.
fn escape(text: &str) -> String {
    let mut escaped = String::new();
    let mut characters = on_one_line(text).peekable();
    while let Some(c) = characters.next() {
        // `Cookie: x` is safe; `wrap: x` is an instruction, and `:#` confuses the entities.
        let is_plain_colon =
            c == ':' && characters.peek() == Some(&' ') && !escaped.ends_with("wrap");
        match c.is_alphanumeric() || " (),.=?/_-·[]".contains(c) || is_plain_colon {
            true => escaped.push(c),
            false => escaped += &format!("#{};", u32::from(c)),
        }
    }
    escaped
}
