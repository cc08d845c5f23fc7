//! Terms by their structure, whether or not the program has a value for them yet.

use super::Applications;
use crate::FastMap;
use crate::language::program::*;
use alloc::{collections::BTreeSet, string::String, vec, vec::Vec};

/// A value, or past the last possible value a term that has none.
pub type Id = usize;

const FIRST_NEW: Id = Value::MAX as Id + 1;

pub struct Pool<'a> {
    pub program: &'a Program,
    ids: FastMap<(usize, Vec<Id>), Id>,
    /// By id, a term's function and arguments.
    parts: Vec<Option<(usize, Vec<Id>)>>,
    /// The terms that the model needs.
    pub kept: BTreeSet<Id>,
}

pub fn value_of(id: Id) -> Option<Value> {
    Value::try_from(id).ok()
}

pub fn ids_of(values: impl IntoIterator<Item = Value>) -> Vec<Id> {
    values.into_iter().map(Id::from).collect()
}

impl<'a> Pool<'a> {
    pub fn new(program: &'a Program) -> Self {
        let (mut ids, mut parts) = (FastMap::default(), vec![None; FIRST_NEW]);
        for (function, arguments, term) in program.terms_in_order() {
            let application = (function, ids_of(arguments.iter().copied()));
            parts[Id::from(term)] = Some(application.clone());
            ids.insert(application, term.into());
        }
        Pool {
            program,
            ids,
            parts,
            kept: BTreeSet::new(),
        }
    }

    pub fn parts(&self, id: Id) -> Option<(usize, &[Id])> {
        let (function, arguments) = self.parts[id].as_ref()?;
        Some((*function, arguments))
    }

    pub fn is_public(&self, id: Id) -> bool {
        value_of(id).is_some_and(|value| !self.program.data.contains(value))
    }

    /// As [`Function::apply`], with `None` for what is undefined.
    pub fn apply(&mut self, function: usize, arguments: Vec<Id>) -> Option<Id> {
        let parameters = self.program.functions[function].parameters.iter();
        let outside = parameters.zip(&arguments).filter_map(|(parameter, id)| {
            value_of(*id).filter(|value| !parameter.domain.contains(*value))
        });
        if let Some(worst) = outside.max() {
            return (worst == NONE).then_some(NONE.into());
        }
        let parts = &mut self.parts;
        Some(
            *self
                .ids
                .entry((function, arguments))
                .or_insert_with_key(|application| {
                    parts.push(Some(application.clone()));
                    parts.len() - 1
                }),
        )
    }

    /// What a source can give for a label. An `any` among a function's arguments gives several.
    pub fn images(&mut self, source: &Source, label: &[Id]) -> Vec<Id> {
        match source {
            Source::Constant(UNDEFINED) | Source::Any | Source::Echo(_) => Vec::new(),
            Source::Constant(value) => ids_of([*value]),
            Source::Parameter(slot) => vec![label[*slot]],
            Source::Unopened(slot, inner) if label[*slot] == Id::from(NONE) => {
                self.images(inner, label)
            }
            Source::Unopened(slot, _) => vec![label[*slot]],
            Source::Lookup(table, key) => {
                let entries = &self.program.tables[*table].entries;
                let keys = self.images(key, label).into_iter();
                ids_of(keys.map(|key| entries.get(key).copied().unwrap_or(NONE)))
            }
            Source::Apply(function, arguments) => {
                let each = combinations(self.arguments(*function, arguments, label));
                let terms = each.take(super::noting::MOST_COUNTED);
                terms.filter_map(|it| self.apply(*function, it)).collect()
            }
        }
    }

    pub fn arguments(&mut self, function: usize, sources: &[Source], label: &[Id]) -> Vec<Vec<Id>> {
        let program = self.program;
        let pairs = program.functions[function].parameters.iter().zip(sources);
        let each = pairs.map(|(parameter, source)| match source {
            Source::Any
                if program
                    .terms()
                    .includes(parameter.domain - ValueSet::only(NONE)) =>
            {
                ids_of(parameter.domain.iter())
            }
            Source::Any => ids_of((parameter.domain - program.terms()).iter()),
            _ => self.images(source, label),
        });
        each.collect()
    }

    /// With all that it is made of.
    pub fn keep(&mut self, id: Id) {
        if let Some((_, arguments)) = self.parts[id].clone().filter(|_| self.kept.insert(id)) {
            arguments
                .into_iter()
                .for_each(|argument| self.keep(argument));
        }
    }

    fn application(&self, id: Id) -> Option<(usize, Vec<String>)> {
        let (function, arguments) = self.parts(id)?;
        let name = |id: &Id| match self.application(*id) {
            Some((function, names)) => self.program.functions[function].applied_to(&names),
            None => self.program.value_names[*id].clone(),
        };
        Some((function, arguments.iter().map(name).collect()))
    }

    /// The kept terms that have no value.
    pub fn missing(&self) -> Applications {
        let new = self.kept.range(FIRST_NEW..);
        new.filter_map(|id| self.application(*id)).collect()
    }
}
