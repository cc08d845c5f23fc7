//! The transitions of a machine.

use super::filled::Filled;
use super::typed::With;
use crate::language::check::declarations::formulas::folded;
use crate::language::check::expressions::parts::Access;
use crate::language::check::{Checker, all_of};
use crate::language::program::*;
use crate::language::syntax::ast::{self, ExprKind};
use crate::report::Layer;
use crate::text::limits;
use crate::warnings;
use alloc::{format, vec::Vec};
use core::ops::Range;

impl Checker {
    pub fn check_transitions(&mut self, machine: usize, process: &ast::Process) {
        self.machine = Some(machine);
        for (from, state) in process.states.iter().enumerate() {
            let first = self.program.machines[machine].transitions.len();
            self.scoped(state.span, |checker| {
                let parameters = checker.program.machines[machine].states[from]
                    .parameters
                    .clone();
                for (written, parameter) in state.parameters.iter().zip(parameters) {
                    checker.bind(&written.name, written.span, Some(parameter.as_local()));
                }
                for transition in &state.transitions {
                    checker.add_transition(machine, from, transition);
                }
            });
            let machine = &mut self.program.machines[machine];
            machine.states[from].transitions = first..machine.transitions.len();
        }
        self.machine = None;
        self.note_listening(machine);
    }

    fn add_transition(
        &mut self,
        machine: usize,
        from: usize,
        written: &ast::Transition,
    ) -> Option<()> {
        let expanded = self.for_each(&written.binders, written.span, |checker, _| {
            let typed = match &written.with {
                Some(value) => Some(checker.with(written, machine, value)?),
                None => None,
            };
            let transitions = checker.for_each_setting(machine, written)?.into_iter();
            Some(transitions.map(move |transition| (transition, typed.clone())))
        })?;
        let (expanded, typed): (Vec<Transition>, Vec<_>) = expanded.into_iter().flatten().unzip();
        let total: usize = self
            .program
            .machines
            .iter()
            .map(|machine| machine.transitions.len())
            .sum();
        self.within_limit(
            total + expanded.len(),
            limits::TRANSITIONS,
            written.head,
            "transitions",
        )?;
        let mut targets = Vec::new();
        let is_on = |it: &&Transition| folded(&it.trigger.guard) != Term::FALSE;
        let drawn = expanded.iter().find(is_on).or(expanded.first())?;
        drawn.target.walk(&mut |_| {}, &mut |target| {
            let to = if let Target::State(state, _) = target {
                *state
            } else {
                from
            };
            if !targets.contains(&to) {
                targets.push(to);
            }
        });
        let numbers = self.program.machines[machine].transitions.len()..;
        let typed = numbers
            .zip(typed)
            .filter_map(|(number, typed)| Some(((machine, number), typed?)));
        self.typed.extend(typed);
        let machine = &mut self.program.machines[machine];
        machine.transitions.extend(expanded);
        machine.written.push(Written {
            from,
            targets,
            head: written.head,
            guard: written.trigger.guard.as_ref().map(|guard| guard.span),
            updates: written
                .updates
                .iter()
                .map(|update| update.target.span.to(update.value.span))
                .collect(),
            target: written.target.as_ref().map(|target| target.span),
            shown: written.shown.clone().map(|shown| shown.text),
            told: written.told.clone().map(|told| (told.text, told.span)),
            span: written.span,
        });
        Some(())
    }

    fn with(
        &mut self,
        written: &ast::Transition,
        machine: usize,
        value: &ast::Expr,
    ) -> Option<With> {
        if self.program.machines[machine].layer != Layer::Platform
            || written.direction != Direction::Send
        {
            return self.error(
                value.span,
                "only a platform `send` can have `with`",
                "remove it",
            );
        }
        let (term, ty) = self.infer_plain(value)?;
        let constant = folded(&term)
            .constant()
            .or_else(|| self.constant(value, &ty)?.pop());
        let form = match (&written.form, &written.trigger.subject.kind) {
            (Some(form), ExprKind::Call(call)) => {
                let event = self.event_named(&call.name)?;
                Some(self.slots_named(event, form)?)
            }
            _ => None,
        };
        Some(With {
            value: constant?,
            form,
            span: value.span,
        })
    }

    fn slots_named(&mut self, event: usize, field: &ast::Expr) -> Option<Range<usize>> {
        let (root, mut path) = self.path(field)?;
        path.insert(0, Access::Field(root));
        Some(self.label_part(event, &path, field.span)?.slots())
    }

    pub fn transition(&mut self, machine: usize, written: &ast::Transition) -> Option<Transition> {
        let ExprKind::Call(call) = &written.trigger.subject.kind else {
            return None;
        };
        let (layer, direction) = (self.program.machines[machine].layer, written.direction);
        let event = self.event_named(&call.name)?;
        if layer != Layer::Observer && self.program.events[event].layer != layer {
            let (own, other) = if layer == Layer::Design {
                ("design", "platform")
            } else {
                ("platform", "design")
            };
            let message = format!(
                "`{}` is a {other} event, and this is a {own} process",
                call.name.text
            );
            return self.error(
                call.name.span,
                message,
                "only a mapping joins the design to the platform",
            );
        }
        if written.mapped && layer != Layer::Platform {
            return self.error(
                written.head,
                "only a platform transition can be `mapped`",
                "remove `mapped`",
            );
        }
        if written.instead && (written.mapped || layer != Layer::Platform) {
            return self.error(
                written.head,
                "only a platform `recv` that is not `mapped` can have `instead`",
                "remove it",
            );
        }
        for field in &written.fills {
            let filled = Filled {
                node: self.program.machines[machine].node?,
                event,
                slots: self.slots_named(event, field)?.collect(),
                span: field.span,
            };
            if !self.filled.contains(&filled) {
                self.filled.push(filled);
            }
        }
        let using = match &written.using {
            None => None,
            Some(name) if layer == Layer::Platform && direction == Direction::Send => {
                let node = self.constant(&name.to_expr(), &self.node_type()?)?;
                Some(self.program.node_of(node[0])?)
            }
            Some(name) => {
                return self.error(
                    name.span,
                    "only a platform `send` can have `using`",
                    "remove it",
                );
            }
        };
        let heard = match (direction, written.only.first()) {
            (Direction::Overhear, _) => self.overhearing(written, call, event, layer)?,
            (_, Some(field)) => {
                return self.error(
                    field.span,
                    "only an `overhear` can have `only`",
                    "remove it",
                );
            }
            (_, None) => Vec::new(),
        };
        let trigger = self.trigger(&written.trigger, call, direction)?;
        // Much of a library is of no use to any one model, and reading that would take longest.
        let is_used = written.span.file == 0
            || self.awaits_settings()
            || folded(&trigger.guard) != Term::FALSE;
        let updates = written.updates.iter().filter(|_| is_used);
        let updates = all_of(updates.map(|update| self.update(machine, update)));
        if let Some(updates) = &updates {
            self.warn_of_double_writes(&written.updates, updates);
        }
        let target = written
            .target
            .as_ref()
            .filter(|_| is_used)
            .map_or(Some(Target::Stay), |target| self.target(machine, target));
        Some(Transition {
            written: self.program.machines[machine].written.len(),
            direction,
            using,
            unlent: Vec::new(),
            instead: written.instead,
            requires: Vec::new(),
            trigger,
            mapped: written.mapped,
            heard,
            intercepts: written.intercepts,
            updates: updates?.into_iter().flatten().collect(),
            target: target?,
        })
    }

    /// Checks that an `overhear` only listens. Returns the slots that it hears.
    fn overhearing(
        &mut self,
        written: &ast::Transition,
        call: &ast::Call,
        event: usize,
        layer: Layer,
    ) -> Option<Vec<usize>> {
        if layer != Layer::Platform {
            return self.error(
                written.head,
                "only a platform process can `overhear`",
                "a design's events are private; move this to the platform",
            );
        }
        if written.mapped || !written.updates.is_empty() || written.target.is_some() {
            return self.error(
                written.span,
                "a process that overhears only learns",
                "remove `mapped`, `do` and `->`; to react to a request, `recv` it",
            );
        }
        let named = all_of(
            written
                .only
                .iter()
                .map(|field| self.slots_named(event, field)),
        )?;
        let event = self.program.events[event].clone();
        if written.intercepts && event.has_results() {
            self.problems
                .add(warnings::intercept_with_results(written.head, &event.name));
        }
        let or_named = |slots: Range<usize>| match named.is_empty() {
            true => Some(slots.collect()),
            false => Some(named.iter().cloned().flatten().collect()),
        };
        let Some(results) = &call.results else {
            if event.has_results() && named.is_empty() {
                self.problems
                    .add(warnings::response_not_overheard(written.head));
            }
            return or_named(event.parameter_slots());
        };
        if !results.list.is_empty() {
            return self.error(
                results.span,
                "a request is overheard before it has a response, so the pattern cannot name results",
                "write `returns (..)` to learn the response, or `returns ()` not to",
            );
        }
        or_named(if results.rest {
            0..event.slots.len()
        } else {
            event.parameter_slots()
        })
    }
}
