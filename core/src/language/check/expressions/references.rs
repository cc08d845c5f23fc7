//! What a name, a call, an index or a field refers to.

use crate::language::check::declarations::types::scalar;
use crate::language::check::names::{Global, Local};
use crate::language::check::{Checker, Typed};
use crate::language::program::{Address, Event, Key, Part, Term, Type, Variable};
use crate::language::syntax::ast::{Call, Expr, Name};
use crate::text::source::Problem;
use crate::text::suggest::one_of;
use crate::warnings;
use alloc::{boxed::Box, format, string::String, vec, vec::Vec};

impl Variable {
    /// Its value, or that of its entry for `key`.
    pub fn read(&self, key: Option<Term>) -> Typed {
        let stride = self.ty.width();
        let key = key.zip(self.key_values()).map(|(term, among)| Key {
            term,
            among,
            stride,
        });
        let cell = |offset| {
            Term::Read(Box::new(Address {
                cell: self.first_cell + offset,
                key: key.clone(),
            }))
        };
        Typed {
            terms: (0..stride).map(cell).collect(),
            ty: self.ty.clone(),
        }
    }

    pub fn as_local(&self) -> Local {
        match self.keys {
            Some(_) => Local::Collection(self.clone()),
            None => Local::Value(self.read(None)),
        }
    }
}

impl Checker {
    pub fn resolve_name(&mut self, name: &Name) -> Option<Local> {
        if let Some((_, definition, local)) = self.local(&name.text).cloned() {
            self.symbols.refer(name, definition);
            return local;
        }
        if self.events.contains_key(&name.text) && !self.globals.contains_key(&name.text) {
            return self.error(
                name.span,
                format!("`{}` is an event, not a value", name.text),
                format!("a label is written `{}(…)`", name.text),
            );
        }
        if !self.globals.contains_key(&name.text) && !self.problems.is_full() {
            let word = &name.text;
            if self.types.contains_key(word) {
                return self.error(
                    name.span,
                    format!("`{word}` is a type, not a value"),
                    format!("write `all x in {word}: …` or `some x in {word}: …`"),
                );
            }
            if self.is_process(word) {
                let nodes = one_of(self.program.nodes.iter().map(|node| node.name.as_str()));
                return self.error(
                    name.span,
                    format!("`{word}` is a process, not a node"),
                    format!("name the node that runs it: {nodes}"),
                );
            }
            let values = self
                .globals
                .keys()
                .filter(|name| self.global_value(name).is_some());
            let locals = self
                .locals
                .iter()
                .map(|local| &local.0)
                .filter(|local| !local.contains('.'));
            let known: Vec<String> = locals.chain(values).cloned().collect();
            return match self.missing_parameter(name) {
                Some(problem) => self.fail(problem),
                None => self.unknown(name, "value or variable", &known),
            };
        }
        match self.look_up(|checker| &mut checker.globals, name, "value")?? {
            Global::Value(value, ty) => Some(Local::Value(Typed {
                terms: vec![Term::Constant(value)],
                ty: scalar(&ty, [value]),
            })),
            Global::Switch(switch) => self.read_switch(switch, name).map(Local::Value),
            Global::Function(_) | Global::Formula(_) => self.error(
                name.span,
                format!("`{}` is a function, not one value", name.text),
                format!("apply it: `{}(…)`", name.text),
            ),
            Global::Table(..) => self.error(
                name.span,
                format!("`{}` is a table, not one value", name.text),
                format!("look a key up: `{}(key)`", name.text),
            ),
            _ => self.error(
                name.span,
                format!("`{}` is not a value", name.text),
                "a set follows `in`, and a number sizes a type",
            ),
        }
    }

    /// In a mapping, a name that is a parameter of other design events only.
    fn missing_parameter(&self, name: &Name) -> Option<Problem> {
        let (events, word) = (&self.program.events, &name.text);
        let event = &events[self.mapped_event?];
        let has_it = |other: &Event| {
            other.layer == event.layer && other.fields().any(|(_, field)| field.name == *word)
        };
        let is_type = self.types.keys().any(|ty| ty.eq_ignore_ascii_case(word));
        (is_type || events.iter().any(|other| has_it(other))).then(|| {
            let own = one_of(event.fields().map(|(_, field)| field.name.as_str()));
            Problem::error(name.span, format!("`{}` has no parameter `{word}`", event.name)).help(format!(
                "its image can use {own}; to pass another value through, write `any` in the request and `echo` in the results"
            ))
        })
    }

    pub fn resolve_call(&mut self, call: &Call, expr: &Expr) -> Option<Typed> {
        let name = &call.name;
        if let Some((_, Some(ty @ Type::Record { .. }))) = self.types.get(&name.text).cloned() {
            if let (Some(each), Type::Record { record, .. }) = (&call.arguments.each, &ty) {
                return self.record_by_fields(&call.arguments, each, record, ty.clone());
            }
            return Some(Typed {
                terms: self.expect(expr, &ty)?,
                ty,
            });
        }
        self.table_or_function(call)
    }

    pub fn table_or_function(&mut self, call: &Call) -> Option<Typed> {
        let name = &call.name;
        match self.globals.get(&name.text).cloned() {
            Some((_, Some(Global::Function(function)))) => return self.application(function, call),
            Some((definition, Some(Global::Formula(formula)))) => {
                self.symbols.refer(name, definition);
                return self.use_formula(&formula, call);
            }
            _ => {}
        }
        if self.events.contains_key(&name.text) {
            return self.error(
                call.span,
                "a label cannot be part of an expression",
                "write the label alone, and add conditions after `if`",
            );
        }
        let Some((definition, Some(Global::Table(table, key_type, ty)))) =
            self.globals.get(&name.text).cloned()
        else {
            if let Some((_, None)) = self.globals.get(&name.text) {
                return None;
            }
            let is_called = |global: &Option<Global>| {
                matches!(
                    global,
                    Some(Global::Table(..) | Global::Function(_) | Global::Formula(_))
                )
            };
            let called = self
                .globals
                .iter()
                .filter(|entry| is_called(&entry.1.1))
                .map(|entry| entry.0);
            let known: Vec<String> = called.chain(self.events.keys()).cloned().collect();
            return self.unknown(name, "event, table, function or record", &known);
        };
        self.symbols.refer(name, definition);
        let ([(None, key)], None) = (&call.arguments.list[..], &call.results) else {
            return self.error(
                call.span,
                "a table takes one key",
                format!("write `{}(key)`", name.text),
            );
        };
        let term = match self.plain(key, &key_type)? {
            Term::Constant(key) => {
                Term::Constant(self.program.tables[table].entries[usize::from(key)])
            }
            key => Term::Lookup(table, key.into()),
        };
        Some(Typed {
            terms: vec![term],
            ty,
        })
    }

    pub fn resolve_index(&mut self, base: &Expr, index: &Expr) -> Option<Typed> {
        match self.resolve(base)? {
            Local::Collection(variable) if !variable.is_set => {
                let key = self.plain(index, variable.keys.as_ref()?)?;
                self.spend(key.size() * variable.ty.width(), index.span)?;
                Some(variable.read(Some(key)))
            }
            Local::Value(Typed { terms, ty }) => {
                let item = self.list_item(&Part::whole(ty), index)?;
                Some(Typed {
                    terms: terms[item.slots()].to_vec(),
                    ty: item.ty,
                })
            }
            Local::Collection(set) => self.error(
                base.span,
                "a set has no entries to look up",
                format!("ask `x in {}`", set.name),
            ),
        }
    }

    pub fn resolve_field(&mut self, base: &Expr, field: &Name) -> Option<Local> {
        if let Some(name) = base.as_name() {
            // In a constraint, `a.m` is bound as one name.
            if let Some((_, _, local)) = self
                .local(&format!("{}.{}", name.text, field.text))
                .cloned()
            {
                if let Some((
                    _,
                    _,
                    Some(Local::Value(Typed {
                        ty: Type::Record { record, .. },
                        ..
                    })),
                )) = self.local(&name.text)
                    && record.fields.iter().any(|other| other.name == field.text)
                {
                    self.problems
                        .add(warnings::ambiguous_label(field.span, &field.text));
                }
                return local;
            }
            let is_free = self.local(&name.text).is_none();
            if self.node_meant(name).is_some()
                || (is_free && (self.may_read_others || self.owners.contains_key(&name.text)))
            {
                return self.foreign_variable(base, field);
            }
        }
        if self.layer_named(base).is_some() {
            return self.foreign_variable(base, field);
        }
        let Typed { mut terms, ty } = self.infer(base)?;
        let part = self.record_field(&Part::whole(ty), &self.field_meant(field))?;
        Some(Local::Value(Typed {
            terms: terms.drain(part.slots()).collect(),
            ty: part.ty,
        }))
    }
}
