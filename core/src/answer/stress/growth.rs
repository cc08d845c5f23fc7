//! Adds a value to some types of a syntax tree, and keeps its tables whole.

use crate::language::program::{NONE, NamedType, Program, ValueSet};
use crate::language::syntax::ast::{self, Item, ItemKind, Member, Name, TypeName};
use alloc::{format, string::String, vec::Vec};

/// The types that grow, each with the name of its new value.
pub struct Growth<'a> {
    program: &'a Program,
    pub added: Vec<(&'a NamedType, String)>,
    /// Whose values they are, as the start of a name. Without it they are numbered.
    owner: Option<String>,
}

/// The name, and whether it is optional.
fn named(ty: &TypeName) -> Option<(&str, bool)> {
    match ty {
        TypeName::Named { name, optional } => Some((&name.text, *optional)),
        TypeName::List(..) => None,
    }
}

impl<'a> Growth<'a> {
    pub fn of(program: &'a Program, types: &[&'a NamedType], owner: Option<String>) -> Self {
        let mut growth = Growth {
            program,
            added: Vec::new(),
            owner,
        };
        types.iter().for_each(|ty| growth.add(ty));
        growth
    }

    fn add(&mut self, ty: &'a NamedType) {
        let name = match (&self.owner, &ty.numbered) {
            (Some(owner), _) => format!("{owner}{}", ty.name),
            (None, Some(numbered)) => format!("{}{}", numbered.stem, numbered.count + 1),
            (None, None) => format!("another{}", ty.name),
        };
        self.added.push((ty, unused(self.program, name)));
    }

    fn new_value(&self, ty: &str) -> Option<String> {
        let added = self.added.iter().find(|added| added.0.name == ty)?;
        Some(added.1.clone())
    }

    fn type_named(&self, ty: &TypeName) -> Option<&'a NamedType> {
        let (name, _) = named(ty)?;
        self.program
            .assumptions
            .types
            .iter()
            .find(|it| it.name == name)
    }

    pub fn apply(&mut self, items: &mut [Item]) -> Result<(), String> {
        while let Some(ty) = items.iter().find_map(|item| self.also_needed(item)) {
            self.add(ty);
        }
        for item in items {
            let span = item.span;
            let member = |text| Member {
                name: Name { text, span },
                count: None,
                shown: None,
            };
            match &mut item.kind {
                ItemKind::Type { name, members, .. } => {
                    members.extend(self.new_value(&name.text).map(member));
                }
                ItemKind::Set {
                    element, members, ..
                } if self.owner.is_none() && members.iter().any(|it| it.count.is_some()) => {
                    members.extend(self.new_value(&element.text).map(member));
                }
                ItemKind::Table(table) => self.complete(table)?,
                _ => {}
            }
        }
        Ok(())
    }

    /// A new session needs a new nonce, if a table gives each session one.
    fn also_needed(&self, item: &Item) -> Option<&'a NamedType> {
        let ItemKind::Table(table) = &item.kind else {
            return None;
        };
        self.new_value(named(&table.key)?.0)?;
        let ty = self.type_named(&table.value)?;
        (ty.is_data && self.new_value(&ty.name).is_none()).then_some(ty)
    }

    /// Spells out the entries, as `in order` would now pair other values, and adds the new key's.
    fn complete(&self, written: &mut ast::Table) -> Result<(), String> {
        let (program, Name { text: name, span }) = (self.program, written.name.clone());
        let [key, value] = [&written.key, &written.value].map(|ty| self.new_value(named(ty)?.0));
        let table = program.tables.iter().find(|table| table.name == name);
        let Some(table) = table.filter(|_| key.is_some() || value.is_some()) else {
            return Ok(());
        };
        let text = |value| String::from(program.value_name(value));
        let old = table
            .keys
            .iter()
            .map(|key| (key, table.entries[usize::from(key)]));
        let old = old.filter(|entry| entry.1 != NONE);
        let mut entries: Vec<_> = old.map(|(key, value)| (text(key), text(value))).collect();
        if let Some(key) = key {
            let values = self.type_named(&written.value).map(|ty| ty.values);
            let spare: ValueSet = values.unwrap_or_default() - table.range;
            // From a type to itself, a table counts: the last value has no successor.
            let value = value.filter(|value| *value != key);
            let is_optional = named(&written.value).is_some_and(|ty| ty.1);
            match value.or_else(|| spare.single().filter(|_| !is_optional).map(text)) {
                Some(value) => entries.push((key, value)),
                None if is_optional => {}
                None => {
                    return Err(format!(
                        "nothing says what the table `{name}` gives for `{key}`"
                    ));
                }
            }
        }
        let spelt = |(key, value)| {
            (
                Name { text: key, span }.to_expr(),
                Name { text: value, span },
            )
        };
        written.entries = Some(entries.into_iter().map(spelt).collect());
        Ok(())
    }
}

/// A name like this one that no text of the model has, not even as a variable.
pub fn unused(program: &Program, mut name: String) -> String {
    let is_taken = |name: &str| {
        let words = program.sources.texts().flat_map(words);
        words
            .chain(program.value_names.iter().map(String::as_str))
            .any(|word| word == name)
    };
    while is_taken(&name) {
        name.push('_');
    }
    name
}

/// Outside line comments.
fn words(text: &str) -> impl Iterator<Item = &str> {
    let code = text.lines().filter_map(|line| line.split("//").next());
    code.flat_map(|line| line.split(|c: char| !c.is_alphanumeric() && c != '_'))
}
