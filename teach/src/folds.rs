//! The locked text of an exercise, in parts that an editor can fold and guard.

use crate::locks::{is_locked, title_of};
use mapsynth_core::editor;
use mapsynth_core::report::{Item, Layer};
use mapsynth_share::Exercise;
use serde::{Deserialize, Serialize};

/// Whole lines of an exercise's model: locked declarations of one sort, with their comments.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct LockedPart {
    /// What it holds: `Design: Alice, Bob`.
    pub title: String,
    pub text: String,
}

fn sort_of(item: &Item) -> String {
    match (item.layer, &*item.kind) {
        (Some(Layer::Design), _) => "Design".into(),
        (Some(Layer::Platform), _) => "Platform".into(),
        (_, "deploy") => "Who runs on what".into(),
        (_, "property" | "observer") => "Properties".into(),
        (_, "mapping" | "synthesize" | "constraint") => title_of(item),
        _ => "Values".into(),
    }
}

/// Where the lines that belong to a declaration end, given the text up to the next one: after its own
/// last line, and those that close its block. `None` if both are on one line.
fn end_within(gap: &str) -> Option<usize> {
    let first = gap.find('\n')?;
    let closing = gap[first + 1..]
        .split_inclusive('\n')
        .take_while(|line| line.trim() == "}" && line.ends_with('\n'));
    Some(first + closing.map(str::len).sum::<usize>())
}

/// In the order of the text. A line that holds anything editable is in none of them.
pub fn locked_parts(exercise: &Exercise) -> Vec<LockedPart> {
    let text = exercise.start.replace("\r\n", "\n") + "\n";
    let items = editor::declarations(&text);
    // Declarations that share a line go together, each group with the end of its last line.
    let (mut groups, mut first) = (Vec::new(), 0);
    for (index, item) in items.iter().enumerate() {
        let next = items.get(index + 1).map_or(text.len(), |next| next.start);
        if let Some(end) = end_within(&text[item.end..next]) {
            groups.push((&items[first..=index], item.end + end));
            first = index + 1;
        }
    }
    let is_closed = |items: &[Item]| items.iter().all(|item| is_locked(exercise, item));
    // A table between two properties serves them, and needs no part of its own.
    let go_together = |a: &[Item], b: &[Item]| {
        is_closed(a) == is_closed(b)
            && (sort_of(&a[0]) == sort_of(&b[0])
                || a[0].kind == "observer"
                || (a[0].kind == "table" && b[0].kind == "property"))
    };
    let (mut parts, mut start) = (Vec::new(), 0);
    for run in groups.chunk_by(|a, b| go_together(a.0, b.0)) {
        let ((first, _), (last, end)) = (run[0], run[run.len() - 1]);
        if is_closed(first) {
            let named = run
                .iter()
                .flat_map(|group| group.0)
                .filter(|item| ["process", "property"].contains(&&*item.kind));
            let names: Vec<&str> = named.map(|item| &*item.name).collect();
            let colon = if names.is_empty() { "" } else { ": " };
            parts.push(LockedPart {
                title: format!("{}{colon}{}", sort_of(&last[0]), names.join(", ")),
                text: text[start..end].into(),
            });
        }
        start = end + 1;
    }
    parts
}
