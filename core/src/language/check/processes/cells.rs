//! Gives a process's variables and states their cells.

use crate::language::check::declarations::types::scalar;
use crate::language::check::{Checker, all_of};
use crate::language::program::*;
use crate::language::syntax::ast::{self, ExprKind};
use crate::report::TokenClass;
use crate::text::limits;
use crate::text::source::Span;
use alloc::{format, vec, vec::Vec};

impl Checker {
    pub fn allocate(&mut self, cells: Vec<Value>, span: Span) -> Option<usize> {
        let first = self.program.initial_cells.len();
        self.within_limit(
            first + cells.len(),
            limits::STATE_CELLS,
            span,
            "values in all the variables together",
        )?;
        self.program.initial_cells.extend(cells);
        Some(first)
    }

    pub fn variable(&mut self, written: &ast::Variable) -> Option<Variable> {
        let keys = match &written.key {
            Some(key) => Some(self.resolve_plain_type(key)?),
            None => None,
        };
        let (ty, cells) = match (&written.ty, &keys) {
            (None, Some((key_type, keys))) => (
                scalar("Bool", [NONE, TRUE]),
                self.initial_set(written, key_type, *keys)?,
            ),
            (ty, keys) => {
                let ty = self.resolve_type(ty.as_ref()?)?;
                let entry = self.initial_value(written, &ty)?;
                (
                    ty,
                    entry.repeat(keys.as_ref().map_or(1, |keys| keys.1.len())),
                )
            }
        };
        let (name, first_cell) = (&written.name, self.allocate(cells, written.span)?);
        Some(Variable {
            name: name.text.clone(),
            name_span: name.span,
            first_cell,
            keys: keys.map(|keys| keys.0),
            ty,
            is_set: written.ty.is_none(),
        })
    }

    /// For the terms that a process passes on. Their types are filled in once the mappings are known.
    pub fn unopened_variables(
        &mut self,
        process: &ast::Process,
        span: Span,
    ) -> Option<Vec<Variable>> {
        let count = self.terms.needs.unopened.get(&span).copied().unwrap_or(0);
        let variables = (1..=count).map(|number| {
            Some(Variable {
                name: format!("unopened term {number}"),
                name_span: process.name.span,
                first_cell: self.allocate(vec![NONE], span)?,
                keys: None,
                ty: scalar("Value?", [NONE]),
                is_set: false,
            })
        });
        variables.collect()
    }

    fn initial_value(&mut self, written: &ast::Variable, ty: &Type) -> Option<Vec<Value>> {
        match &written.initial {
            Some(initial) => self.constant(initial, ty),
            None if ty.admits_none() => Some(vec![NONE; ty.width()]),
            None if ty.values().is_some_and(|values| values.contains(FALSE)) => Some(vec![FALSE]),
            None => self.error(
                written.span,
                format!("`{}` needs a first value", written.name.text),
                format!("add `= VALUE`, or make its type `{ty}?`"),
            ),
        }
    }

    fn initial_set(
        &mut self,
        written: &ast::Variable,
        key_type: &Type,
        keys: ValueSet,
    ) -> Option<Vec<Value>> {
        let members: ValueSet = match written
            .initial
            .as_ref()
            .map(|initial| (&initial.kind, initial.span))
        {
            None => ValueSet::EMPTY,
            Some((ExprKind::Set(members), _)) => {
                all_of(members.iter().map(|member| self.constant(member, key_type)))?
                    .concat()
                    .into_iter()
                    .collect()
            }
            Some((ExprKind::Name(range), _)) => self.range(range)?.values()?,
            Some((_, span)) => {
                return self.error(
                    span,
                    "this is not a set",
                    "write `{a, b}`, or a type's name for all its values",
                );
            }
        };
        Some(
            keys.iter()
                .map(|key| if members.contains(key) { TRUE } else { NONE })
                .collect(),
        )
    }

    pub fn states(&mut self, process: &ast::Process, first_argument: usize) -> Option<Vec<State>> {
        all_of(process.states.iter().enumerate().map(|(index, state)| {
            self.symbols
                .declare(&state.name, TokenClass::State, state.span, None);
            if let Some(earlier) = process.states[..index]
                .iter()
                .find(|earlier| earlier.name.text == state.name.text)
            {
                self.declared_twice(&state.name, earlier.name.span);
            }
            if index == 0 && !state.parameters.is_empty() {
                return self.error(
                    state.name.span,
                    "the first state cannot have parameters",
                    "the process starts here; use a `var` with a first value",
                );
            }
            if let Some(default) = state
                .parameters
                .iter()
                .find_map(|parameter| parameter.default.as_ref())
            {
                return self.error(
                    default.span,
                    "a state's parameter has no default",
                    "give its value where the state is entered",
                );
            }
            let parameter = |field: Field| Variable {
                first_cell: first_argument + field.offset,
                name: field.name,
                name_span: field.name_span,
                keys: None,
                ty: field.ty,
                is_set: false,
            };
            Some(State {
                parameters: self
                    .record(&state.name, &state.parameters, None)?
                    .fields
                    .into_iter()
                    .map(parameter)
                    .collect(),
                declaration: Declaration {
                    name: state.name.text.clone(),
                    name_span: state.name.span,
                    span: state.span,
                },
                transitions: 0..0,
            })
        }))
    }
}
