//! Sets and tables, and the order in which they, records and events are declared.

mod assumptions;
pub mod formulas;
mod functions;
mod records;
mod shown;
pub mod switches;
mod terms;
pub mod types;

use super::names::{Global, Undeclared};
use super::{Checker, all_of};
use crate::language::program::{NONE, Table, Type, Value, ValueSet};
use crate::language::syntax::ast::{self, Item, ItemKind, Member, Name};
use crate::report::TokenClass;
use alloc::{format, string::String, vec::Vec};
use types::{extensions, scalar};

impl Checker {
    pub(super) fn declare_constants(&mut self, items: &[Item]) {
        self.note_spellings(items);
        let added = extensions(items);
        self.undeclared = items.iter().filter_map(Undeclared::of).collect();
        let mut extensible = alloc::collections::BTreeMap::new();
        for item in items {
            match &item.kind {
                ItemKind::Type { name, open, .. } => {
                    extensible.insert(&name.text, (*open, name.span));
                }
                ItemKind::Set {
                    name,
                    open,
                    element,
                    members,
                } => {
                    extensible.insert(&name.text, (*open, name.span));
                    let extra = added
                        .get(name.text.as_str())
                        .filter(|_| *open)
                        .into_iter()
                        .flatten()
                        .map(|entry| entry.0);
                    let set = self.constant_set(element, members.iter().chain(extra));
                    self.define(
                        |checker| &mut checker.globals,
                        name,
                        TokenClass::Value,
                        item.span,
                        set,
                    );
                }
                ItemKind::Table(table) => {
                    let checked = self.table(table);
                    self.define(
                        |checker| &mut checker.globals,
                        &table.name,
                        TokenClass::Value,
                        item.span,
                        checked,
                    );
                }
                ItemKind::Function(function) if function.formula.is_some() => {
                    let formula = self.declare_formula(function);
                    self.define(
                        |checker| &mut checker.globals,
                        &function.name,
                        TokenClass::Value,
                        item.span,
                        formula,
                    );
                }
                ItemKind::Switch(name, Some(ty), default) => {
                    let switch = self.declare_switch(name, ty, default, items);
                    self.define(
                        |checker| &mut checker.globals,
                        name,
                        TokenClass::Decision,
                        item.span,
                        switch,
                    );
                }
                ItemKind::Record { name, open, fields } => {
                    let ty = match open {
                        true => self.open_record_type(name, fields, items),
                        false => self.record_type(name, fields),
                    };
                    self.define(
                        |checker| &mut checker.types,
                        name,
                        TokenClass::Type,
                        item.span,
                        ty,
                    );
                }
                _ => {}
            }
        }
        self.undeclared.clear();
        for item in items {
            match &item.kind {
                ItemKind::Event {
                    name,
                    parameters,
                    results,
                } => {
                    let event = self.event(item, name, parameters, results);
                    self.define(
                        |checker| &mut checker.events,
                        name,
                        TokenClass::Event,
                        item.span,
                        event,
                    );
                }
                ItemKind::Function(function) if function.formula.is_none() => {
                    self.add_derivations(function);
                }
                ItemKind::Switch(name, None, _) => {
                    self.switch_named(name);
                }
                ItemKind::ExtendRecord(name, _) => {
                    match self.look_up(|checker| &mut checker.types, name, "open record") {
                        Some(Some(Type::Record { record, .. })) if record.is_open => {}
                        Some(Some(_)) => self.reject(
                            name.span,
                            format!("`{}` is not an open record", name.text),
                            "declare it with `open record`",
                        ),
                        _ => {}
                    }
                }
                ItemKind::Extend(name, _) => match extensible.get(&name.text) {
                    Some((true, definition)) => self.symbols.refer(name, *definition),
                    Some(_) => self.reject(
                        name.span,
                        format!("`{}` is not open", name.text),
                        "put `open` before its declaration",
                    ),
                    None => {
                        let open = extensible
                            .iter()
                            .filter(|entry| entry.1.0)
                            .map(|entry| String::clone(entry.0));
                        self.unknown::<()>(name, "open type or set", &open.collect::<Vec<_>>());
                    }
                },
                _ => {}
            }
        }
    }

    fn named_value(&mut self, name: &Name, ty: &Type) -> Option<Value> {
        Some(self.constant(&name.to_expr(), ty)?[0])
    }

    fn constant_set<'a>(
        &mut self,
        element: &Name,
        members: impl Iterator<Item = &'a Member>,
    ) -> Option<Global> {
        let ty = self.range(element)?;
        let names = all_of(members.map(|member| self.spell_out(member)))?;
        let values = all_of(
            names
                .iter()
                .flatten()
                .map(|name| self.named_value(name, &ty)),
        )?;
        Some(Global::Set(scalar(&element.text, values)))
    }

    fn table(&mut self, table: &ast::Table) -> Option<Global> {
        let ((key_type, keys), (value_type, values)) = (
            self.resolve_plain_type(&table.key)?,
            self.resolve_plain_type(&table.value)?,
        );
        let pairs: Vec<(Value, Value)> = match &table.entries {
            None => keys
                .iter()
                .zip((values - ValueSet::only(NONE)).iter())
                .collect(),
            Some(entries) => {
                let mut seen = ValueSet::EMPTY;
                all_of(entries.iter().map(|(key_name, value)| {
                    let (key, value) = (
                        self.constant(key_name, &key_type).map(|values| values[0]),
                        self.named_value(value, &value_type),
                    );
                    if seen.contains(key?) {
                        return self.error(
                            key_name.span,
                            format!("`{}` has two entries", self.program.value_name(key?)),
                            "remove one of them",
                        );
                    }
                    seen |= ValueSet::only(key?);
                    key.zip(value)
                }))?
            }
        };
        let missing = keys - pairs.iter().map(|pair| pair.0).collect();
        if let Some(key) = missing.first().filter(|_| !values.contains(NONE)) {
            let message = format!(
                "the table `{}` has no entry for `{}`",
                table.name.text,
                self.program.value_name(key)
            );
            return self.error(
                table.name.span,
                message,
                format!("give it one, or make the table's type `{value_type}?`"),
            );
        }
        let mut entries = alloc::vec![NONE; 256];
        pairs
            .iter()
            .for_each(|(key, value)| entries[usize::from(*key)] = *value);
        let range = pairs.iter().map(|pair| pair.1).collect();
        self.program.tables.push(Table {
            name: table.name.text.clone(),
            keys,
            range,
            entries,
        });
        Some(Global::Table(
            self.program.tables.len() - 1,
            key_type,
            value_type,
        ))
    }
}
