//! Warns of steps that the rules left out, where an author might not expect it.

use crate::program::*;
use crate::source::{Problem, Problems};
use crate::step::Coverage;
use alloc::format;

/// Without `overhear`, a node learns nothing from a request that it does not answer.
pub fn warn_of_unanswered_requests(
    program: &Program,
    coverage: &Coverage,
    problems: &mut Problems,
) {
    for (machine, written, node) in coverage.reached.difference(&coverage.answered) {
        let (head, node) = (
            program.machines[*machine].written[*written].head,
            &program.nodes[*node].name,
        );
        let message = format!(
            "this request reaches `{node}` and is never answered there, so `{node}` is not taken to learn what is in it"
        );
        problems.add(Problem::warning(head, message).help(format!(
            "if `{node}` can read it, give its platform process an `overhear` for it"
        )));
    }
}

/// A type that is too narrow for what is stored acts as a guard that nobody wrote.
pub fn warn_of_blocked_stores(program: &Program, coverage: &Coverage, problems: &mut Problems) {
    for (machine, number) in &coverage.unstorable {
        let machine = &program.machines[*machine];
        let transition = &machine.transitions[*number];
        let written = &machine.written[transition.written];
        let stores = written.updates.iter().chain(&written.target);
        let span = stores.copied().reduce(|first, last| first.to(last));
        let outcome = match transition.direction {
            Direction::Observe => "the observer misses that step",
            _ => "that step cannot happen",
        };
        let message = format!(
            "this would sometimes store a value, or use a key, that the variable's type lacks, so {outcome}"
        );
        problems.add(
            Problem::warning(span.unwrap_or(written.head), message).help(
                "widen the type, such as with `?` for `none`; if it is meant, say so in a guard",
            ),
        );
    }
}
