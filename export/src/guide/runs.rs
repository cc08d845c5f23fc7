//! A trace as a numbered list.

use crate::markdown::{code, listed, opening};
use mapsynth_core::report::Step;

pub(super) fn steps(trace: &[Step]) -> String {
    if trace.is_empty() {
        return "It is there from the start, before any event.\n".into();
    }
    let mut lines = String::new();
    for (index, step) in trace.iter().enumerate() {
        lines += &format!("{}. {}\n", index + 1, opening(&step.story));
        for label in &step.details {
            lines += &format!("    - {}", code(&label.named_request));
            if let Some(response) = &label.named_response {
                lines += &format!(" returns {}", code(response));
            }
            if let Some(node) = &label.handed_to {
                lines += &format!(" (handed to {})", code(node));
            }
            lines += "\n";
        }
        if step.unanswered {
            lines += "    - no answer\n";
        }
        if !step.overheard_by.is_empty() {
            let nodes = listed(step.overheard_by.iter().map(|it| &**it), "and");
            lines += &format!("    - overheard by {nodes}\n");
        }
        for change in &step.changes {
            let variable = code(&format!("{}.{}", change.owner, change.variable));
            lines += &format!("    - {variable} becomes {}\n", code(&change.to));
        }
    }
    lines
}
