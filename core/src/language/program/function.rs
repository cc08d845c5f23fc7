//! Hashes, signatures and encryption. Each application to values is a `data` value of its own: a *term*.

use super::{NONE, Program, Type, UNDEFINED, Value, ValueSet};
use alloc::{collections::BTreeMap, string::String, vec::Vec};

#[derive(Debug)]
pub struct Function {
    pub name: String,
    pub parameters: Vec<Parameter>,
    /// The name of its result's type.
    pub result: String,
    /// By their arguments.
    pub terms: BTreeMap<Vec<Value>, Value>,
    pub range: ValueSet,
}

#[derive(Debug)]
pub struct Parameter {
    pub name: String,
    pub ty: Type,
    /// The values of its type, but for the terms of this function and of later ones.
    pub domain: ValueSet,
    /// Whether some holder of a term can read it.
    pub is_revealed: bool,
}

impl Function {
    /// As with a table, `none` in place of a value gives `none`.
    pub fn apply(&self, arguments: &[Value]) -> Value {
        if let Some(term) = self.terms.get(arguments) {
            return *term;
        }
        let pairs = self.parameters.iter().zip(arguments);
        let mut outside = pairs
            .filter(|(parameter, value)| !parameter.domain.contains(**value))
            .peekable();
        match outside.peek().is_some() && outside.all(|(_, value)| *value == NONE) {
            true => NONE,
            false => UNDEFINED,
        }
    }

    /// At least all that `apply` can give for arguments in these sets.
    pub fn range_over(&self, arguments: &[ValueSet]) -> ValueSet {
        if let Some(values) = arguments
            .iter()
            .map(|values| values.single())
            .collect::<Option<Vec<_>>>()
        {
            return ValueSet::only(self.apply(&values));
        }
        let within = |key: &[Value]| {
            key.iter()
                .zip(arguments)
                .all(|(value, values)| values.contains(*value))
        };
        let terms: ValueSet = self
            .terms
            .iter()
            .filter(|term| within(term.0))
            .map(|term| *term.1)
            .collect();
        match terms.len() == super::tuple_count(arguments.iter().copied()) {
            true => terms,
            false => terms | [NONE, UNDEFINED].into_iter().collect(),
        }
    }
}

impl Program {
    /// The values that functions make.
    pub fn terms(&self) -> ValueSet {
        self.functions
            .iter()
            .fold(ValueSet::EMPTY, |all, function| all | function.range)
    }

    /// Some values, with all that their terms are made of.
    pub fn with_arguments(&self, mut values: ValueSet) -> ValueSet {
        for (arguments, term) in self
            .functions
            .iter()
            .rev()
            .flat_map(|function| &function.terms)
        {
            if values.contains(*term) {
                values |= arguments.iter().copied().collect();
            }
        }
        values
    }
}
