//! Hashes, signatures and encryption. Each application to values is a `data` value of its own: a *term*.

use super::{NONE, Program, Source, Type, UNDEFINED, Value, ValueSet};
use alloc::{collections::BTreeMap, format, string::String, vec::Vec};

#[derive(Debug)]
pub struct Function {
    pub name: String,
    pub parameters: Vec<Parameter>,
    /// The name of its result's type.
    pub result: String,
    /// By their arguments.
    pub terms: BTreeMap<Vec<Value>, Value>,
    pub range: ValueSet,
    pub reveals: Vec<Reveal>,
}

#[derive(Debug)]
pub struct Reveal {
    pub parameters: Vec<usize>,
    /// It reads the function's parameters. `None` if none is needed, or if only a formula says which.
    pub key: Option<Source>,
}

#[derive(Debug)]
pub struct Parameter {
    pub name: String,
    pub ty: Type,
    /// The values of its type.
    pub domain: ValueSet,
    /// Whether some holder of a term can read it.
    pub is_revealed: bool,
    /// It may be left out, and is then `none`.
    pub is_optional: bool,
}

impl Function {
    pub fn takes_any_number(&self) -> bool {
        self.parameters.iter().any(|it| it.is_optional)
    }

    /// An application as text, without the last arguments if they can be left out.
    pub fn applied_to(&self, arguments: &[String]) -> String {
        let mut pairs = self.parameters.iter().zip(arguments);
        let last = pairs.rposition(|(parameter, text)| !parameter.is_optional || text != "none");
        let written = &arguments[..last.map_or(0, |last| last + 1)];
        format!("{}({})", self.name, written.join(", "))
    }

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

    /// Each with its function and arguments, and after the terms that it is made of.
    pub fn terms_in_order(&self) -> Vec<(usize, &[Value], Value)> {
        let functions = self.functions.iter().enumerate();
        let each = functions
            .flat_map(|(index, it)| it.terms.iter().map(move |it| (index, &it.0[..], *it.1)));
        let mut terms = Vec::from_iter(each);
        terms.sort_unstable_by_key(|it| it.2);
        terms
    }

    /// Some values, with all that their terms are made of.
    pub fn with_arguments(&self, mut values: ValueSet) -> ValueSet {
        for (_, arguments, term) in self.terms_in_order().into_iter().rev() {
            if values.contains(term) {
                values |= arguments.iter().copied().collect();
            }
        }
        values
    }
}
