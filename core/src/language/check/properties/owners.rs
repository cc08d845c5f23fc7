//! The variables and states of nodes and observers, as properties and observers name them.

use crate::language::check::Checker;
use crate::language::check::names::Local;
use crate::language::program::{Machine, Term};
use crate::language::syntax::ast::{Expr, ExprKind, Name};
use crate::report::Layer;
use crate::warnings;
use alloc::{string::String, vec::Vec};

impl Checker {
    /// `Door.design` or `Door.platform`, unless the node has a variable of that name.
    pub fn layer_named<'e>(&self, owner: &'e Expr) -> Option<(&'e Expr, Layer)> {
        let ExprKind::Field(node, word) = &owner.kind else {
            return None;
        };
        let layer = match &*word.text {
            "design" => Layer::Design,
            "platform" => Layer::Platform,
            _ => return None,
        };
        let name = &node.as_name()?.text;
        let machines = &self
            .owners
            .get(name)
            .filter(|_| self.local(name).is_none())?
            .1;
        let mut variables = machines
            .iter()
            .flat_map(|machine| &self.program.machines[*machine].variables);
        variables
            .all(|variable| variable.name != word.text)
            .then_some((node, layer))
    }

    /// The node that the name of a `for`, `all` or `some` stands for.
    pub fn node_meant(&self, name: &Name) -> Option<usize> {
        let Some(Local::Value(typed)) = &self.local(&name.text)?.2 else {
            return None;
        };
        self.program.node_of(
            typed
                .terms
                .first()
                .filter(|_| typed.ty.values().is_some())?
                .constant()?,
        )
    }

    fn machines_of(&mut self, owner: &Expr) -> Option<Vec<usize>> {
        if let Some((node, layer)) = self.layer_named(owner) {
            let mut machines = self.machines_of(node)?;
            machines.retain(|machine| self.program.machines[*machine].layer == layer);
            return match machines.is_empty() {
                true => self.error(
                    owner.span,
                    "there is no such process in this node",
                    "leave out `.design` or `.platform`",
                ),
                false => Some(machines),
            };
        }
        let Some(name) = owner.as_name() else {
            return self.error(
                owner.span,
                "this is not the name of a node or an observer",
                "write one, as in `Eve at SecretLearned`",
            );
        };
        let machines = match self.node_meant(name) {
            Some(node) => {
                self.resolve_name(name);
                self.program.nodes[node].machines().collect()
            }
            None => self.look_up(|checker| &mut checker.owners, name, "node or observer")?,
        };
        if !self.may_read_others {
            return self.error(
                name.span,
                "a process cannot look into a node or an observer",
                "only properties and observers can; a process names its own variables directly",
            );
        }
        // A node with an error has no machine.
        (!machines.is_empty()).then_some(machines)
    }

    /// The machine that has a member of this name, and its place among those that `names` lists.
    fn member_of(
        &mut self,
        owner: &Expr,
        member: &Name,
        (what, joint): (&str, &str),
        names: fn(&Machine) -> Vec<String>,
    ) -> Option<(usize, usize)> {
        let machines = self.machines_of(owner)?;
        let lists: Vec<Vec<String>> = machines
            .iter()
            .map(|machine| names(&self.program.machines[*machine]))
            .collect();
        let mut found = machines.iter().zip(&lists).filter_map(|(machine, names)| {
            Some((
                *machine,
                names.iter().position(|name| *name == member.text)?,
            ))
        });
        let Some(first) = found.next() else {
            return self.unknown(member, what, &lists.concat());
        };
        if found.next().is_some() {
            let (node, name) = (self.program.sources.quote(owner.span), &member.text);
            self.problems.add(warnings::ambiguous_member(
                member.span,
                node,
                what,
                joint,
                name,
            ));
        }
        Some(first)
    }

    pub fn foreign_variable(&mut self, owner: &Expr, field: &Name) -> Option<Local> {
        let machines = self.machines_of(owner)?;
        let mut variables = machines
            .iter()
            .flat_map(|it| &self.program.machines[*it].variables);
        let mut arguments = machines
            .iter()
            .filter_map(|it| self.arguments.get(it))
            .flatten();
        if variables.all(|it| it.name != field.text)
            && let Some((_, definition, local)) = arguments.find(|it| it.0 == field.text).cloned()
        {
            self.symbols.refer(field, definition);
            return local;
        }
        let (machine, index) = self.member_of(owner, field, ("variable", "."), |machine| {
            machine
                .variables
                .iter()
                .map(|variable| variable.name.clone())
                .collect()
        })?;
        let variable = &self.program.machines[machine].variables[index];
        self.symbols.refer(field, variable.name_span);
        Some(variable.as_local())
    }

    pub fn state_test(&mut self, owner: &Expr, state: &Name) -> Option<Term> {
        let (machine, index) = self.member_of(owner, state, ("state", " at "), |machine| {
            machine
                .states
                .iter()
                .map(|state| state.declaration.name.clone())
                .collect()
        })?;
        let machine = &self.program.machines[machine];
        self.symbols
            .refer(state, machine.states[index].declaration.name_span);
        Some(Term::At(machine.control, index))
    }
}
