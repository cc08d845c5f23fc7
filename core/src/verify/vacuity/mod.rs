//! Warns of what never happens, as a typo in a pattern can make a property hold for no good reason.
//!
//! What a safety property forbids outright is meant never to happen, and gets no warning.

mod dormant;
mod untyped;

use super::hidden;
use crate::engine::step::{Coverage, Stepper};
use crate::language::program::*;
use crate::report::{Diagnostic, Layer};
use crate::text::source::{Problem, Problems, Span};
use crate::warnings;
use alloc::collections::BTreeMap;
use alloc::{format, string::String, vec::Vec};
use dormant::Dormant;

struct Survey<'a> {
    program: &'a Program,
    coverage: &'a Coverage,
    /// The goals of safety clauses.
    forbidden: Vec<&'a Goal>,
}

/// What the search says about how a clause came to hold.
#[derive(Clone, Copy, PartialEq)]
pub enum Finding {
    Fails,
    Holds,
    /// No run meets what comes before its `=>`, `if` or `possible`.
    NoPremise,
    /// Each run that meets its goal has a `using` step.
    OnlyWithHelp,
    /// Its label happens as a forgery, which its `from` or `sent` lets pass.
    OnlyByOrigin,
}

pub fn warnings(stepper: &Stepper, findings: &[Finding]) -> Vec<Diagnostic> {
    let (program, coverage) = (stepper.system.program, &stepper.coverage);
    let forbidden_by = |clause: &Clause| {
        if let Claim::Never(goal) = clause.claim {
            Some(&program.goals[goal])
        } else {
            None
        }
    };
    let survey = Survey {
        program,
        coverage,
        forbidden: program.clauses.iter().filter_map(forbidden_by).collect(),
    };
    let runs = |layer: Layer| layer != Layer::Platform || stepper.system.space.is_some();
    let mut problems = Problems::default();
    let mapping = stepper.system.space.map(|space| &space.mapping);
    let dormant = Dormant::of(program, mapping, coverage);
    if let Some(mapping) = mapping {
        untyped::warn_of_untyped_values(program, mapping, coverage, &mut problems);
    }
    hidden::warn_of_unanswered_requests(program, coverage, &mut problems);
    hidden::warn_of_blocked_stores(program, coverage, &mut problems);
    if let Some(space) = stepper.system.space {
        super::doubts::warn_of_doubted_images(program, &space.mapping, &mut problems);
    }

    for (index, event) in program.events.iter().enumerate() {
        if runs(event.layer)
            && event.span.file == 0
            && !event.is_switch
            && !coverage.events[index]
            && !survey.forbids_event(index)
            && !dormant.has_event(index)
        {
            problems.add(warnings::idle_event(event.span, &event.name));
        }
    }
    // A process that is deployed twice has each transition twice; one of the two is enough.
    let mut excused: BTreeMap<Span, bool> = BTreeMap::new();
    for (index, machine) in program
        .machines
        .iter()
        .enumerate()
        .filter(|(_, machine)| runs(machine.layer) && machine.span.file == 0)
    {
        for transition in machine
            .transitions
            .iter()
            .filter(|transition| transition.exists_under(program, mapping))
        {
            // Under a secure mapping there may be nothing to overhear.
            let fine = coverage.fired[index][transition.written]
                || transition.direction == Direction::Overhear
                || !coverage.events[transition.trigger.event]
                || survey.forbids(machine, transition)
                || dormant.has_transition(index, machine.written[transition.written].span);
            *excused
                .entry(machine.written[transition.written].head)
                .or_default() |= fine;
        }
    }
    for (span, _) in excused.into_iter().filter(|entry| !entry.1) {
        problems.add(warnings::idle_transition(span));
    }
    for (clause, finding) in program.clauses.iter().zip(findings) {
        if let Some(doubt) = survey.doubt(clause, *finding) {
            problems.add(doubt);
        }
    }
    problems.into_diagnostics(&program.sources)
}

impl Survey<'_> {
    /// A warning if a clause holds for no good reason.
    fn doubt(&self, clause: &Clause, finding: Finding) -> Option<Problem> {
        let program = self.program;
        let Declaration {
            name, name_span, ..
        } = &program.properties[clause.property];
        let reason = match (finding, clause.claim) {
            (Finding::Fails, _) => return None,
            (Finding::OnlyByOrigin, _) => {
                return Some(warnings::holds_by_origin(*name_span, name, &clause.text));
            }
            (Finding::OnlyWithHelp, _) => {
                let lenders = program.lenders().into_iter();
                let names: Vec<&str> = lenders.map(|node| &*program.nodes[node].name).collect();
                let names = names.join(" and ");
                return Some(warnings::needs_attacker(
                    *name_span,
                    name,
                    names,
                    &clause.text,
                ));
            }
            (_, Claim::Never(goal)) => self.idle_reason(&program.goals[goal]),
            (_, Claim::After(goal, _)) => self.silent_event(&program.goals[goal]),
            (_, Claim::Possible(_)) => None,
        };
        let unmet = || {
            let reason = format!("no run meets the premise of `{}`", clause.text);
            (finding == Finding::NoPremise).then_some(reason)
        };
        let help = match program.asks_to_work() {
            true => "check that it names the right values, and that a run can get that far",
            false => "a `possible` property would show whether the system still works",
        };
        Some(warnings::vacuous_property(
            *name_span,
            name,
            reason.or_else(unmet)?,
            help,
        ))
    }

    fn forbidden_labels(&self, event: usize) -> impl Iterator<Item = &Trigger> {
        self.forbidden.iter().filter_map(move |goal| match goal {
            Goal::Event(trigger) if trigger.event == event && trigger.is_unconditional() => {
                Some(trigger)
            }
            _ => None,
        })
    }

    fn forbids_event(&self, event: usize) -> bool {
        self.forbidden_labels(event)
            .any(|trigger| trigger.pattern.iter().all(Option::is_none))
    }

    fn forbids(&self, machine: &Machine, transition: &Transition) -> bool {
        let covers = |forbidden: &Trigger| {
            forbidden
                .pattern
                .iter()
                .zip(&transition.trigger.pattern)
                .all(|(a, b)| a.is_none() || a == b)
        };
        let enters = |goal: &&Goal| matches!((goal, &transition.target), (Goal::State(term), Target::State(state, _)) if *term == Term::At(machine.control, *state));
        self.forbidden_labels(transition.trigger.event).any(covers)
            || self.forbidden.iter().any(enters)
    }

    fn silent_event(&self, goal: &Goal) -> Option<String> {
        let Goal::Event(Trigger { event, .. }) = goal else {
            return None;
        };
        (!self.coverage.events[*event] && !self.forbids_event(*event))
            .then(|| format!("`{}` never happens", self.program.events[*event].name))
    }

    fn idle_reason(&self, goal: &Goal) -> Option<String> {
        let mut reason = self.silent_event(goal);
        for term in goal.terms() {
            term.walk(&mut |term| {
                reason = reason.take().or_else(|| match term {
                    Term::Read(address) => self.unwritten(address.cell),
                    Term::At(control, _) => self.unmoved(*control),
                    Term::Constant(value) => self.unknown_to_all(*value),
                    Term::Equal(sides) if sides[0] == Term::Sender => {
                        self.mute(sides[1].constant()?)
                    }
                    Term::Knows(operands) => {
                        let unsent = operands[1].constant().filter(|value| {
                            (self.program.data
                                - self
                                    .program
                                    .closed(self.program.with_arguments(self.coverage.travelled)))
                            .contains(*value)
                        });
                        unsent.map(|value| {
                            format!("`{}` is never sent", self.program.value_name(value))
                        })
                    }
                    _ => None,
                });
            });
        }
        reason
    }

    fn unknown_to_all(&self, value: Value) -> Option<String> {
        let known = self
            .program
            .machines
            .iter()
            .fold(Knowledge::EMPTY, |all, machine| all | machine.knows);
        (self.program.data - self.program.closed(known))
            .contains(value)
            .then(|| format!("no node knows `{}`", self.program.value_name(value)))
    }

    /// A node that a property names as a sender, and that has nothing to send.
    fn mute(&self, node: Value) -> Option<String> {
        let node = &self.program.nodes[self.program.node_of(node)?];
        let mut transitions = node
            .machines()
            .flat_map(|machine| &self.program.machines[machine].transitions);
        (!transitions.any(|transition| transition.direction == Direction::Send))
            .then(|| format!("`{}` sends nothing", node.name))
    }

    fn unwritten(&self, cell: usize) -> Option<String> {
        let (index, machine) = self
            .program
            .machines
            .iter()
            .enumerate()
            .find(|(_, machine)| machine.value_cells().contains(&cell))?;
        let variable = machine
            .variables
            .iter()
            .find(|variable| variable.cells().contains(&cell))?;
        let mut fired = machine
            .transitions
            .iter()
            .filter(|transition| self.coverage.fired[index][transition.written]);
        let written = fired.any(|transition| {
            transition
                .updates
                .iter()
                .any(|update| variable.cells().contains(&update.address.cell))
        });
        (!written).then(|| {
            format!(
                "`{}.{}` never changes",
                self.program.owner_name(machine),
                variable.name
            )
        })
    }

    /// A process that has several transitions and takes none.
    fn unmoved(&self, control: usize) -> Option<String> {
        let (index, machine) = self
            .program
            .machines
            .iter()
            .enumerate()
            .find(|(_, machine)| machine.control == control)?;
        let idle = !self.coverage.fired[index].contains(&true)
            && !machine
                .transitions
                .iter()
                .all(|transition| self.forbids(machine, transition));
        idle.then(|| format!("`{}` never takes a step", self.program.owner_name(machine)))
    }
}
