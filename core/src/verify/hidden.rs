//! Warns of steps that the rules left out, where an author might not expect it.

use crate::engine::step::Coverage;
use crate::explain::play;
use crate::language::program::*;
use crate::text::source::Problems;
use crate::warnings;

/// Without `overhear`, a node learns nothing from a request that it does not answer. That
/// matters only where the node attacks, or a property asks what it knows.
pub fn warn_of_unanswered_requests(
    program: &Program,
    coverage: &Coverage,
    problems: &mut Problems,
) {
    let unanswered = coverage.reached.difference(&coverage.answered);
    for (machine, written, node) in unanswered.filter(|it| is_distrusted(program, it.2)) {
        let (head, node) = (
            program.machines[*machine].written[*written].head,
            &program.nodes[*node].name,
        );
        problems.add(warnings::unanswered_request(head, node));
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
        problems.add(warnings::blocked_store(
            span.unwrap_or(written.head),
            outcome,
        ));
    }
}

fn is_distrusted(program: &Program, node: usize) -> bool {
    let Node { value, design, .. } = program.nodes[node];
    let asks = |term: &Term| matches!(term, Term::Knows(operands) if operands[0].constant().is_none_or(|it| it == value));
    let mut forbidden = program
        .clauses
        .iter()
        .filter_map(|clause| match clause.claim {
            Claim::Never(goal) => Some(&program.goals[goal]),
            _ => None,
        });
    design.is_none()
        || play::attackers(program).contains(&node)
        || forbidden.any(|goal| goal.terms().iter().any(|term| term.any(asks)))
}
