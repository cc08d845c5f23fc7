//! Declares functions, and numbers the terms that the model [needs](crate::language::check::terms).

use super::types::scalar;
use crate::language::check::names::Global;
use crate::language::check::{Checker, all_of};
use crate::language::program::*;
use crate::language::syntax::ast::{self, Item, ItemKind, TypeName};
use crate::report::{Layer, TokenClass};
use crate::text::limits;
use crate::text::source::Span;
use alloc::{collections::BTreeMap, format, string::String, vec::Vec};

impl Checker {
    pub fn declare_terms(&mut self, items: &[Item]) {
        let mut declared = Vec::new();
        for item in items {
            let ItemKind::Function(written) = &item.kind else {
                continue;
            };
            if written.formula.is_none() && !self.terms.overflowed {
                let is_carried = item.layer != Some(Layer::Platform);
                let function = self.function(written, item, items).map(|function| {
                    self.program.functions.push(function);
                    self.terms.declarations.push(written.name.span);
                    declared.push((written, is_carried));
                    self.add_every_term(declared.len() - 1, is_carried);
                    Global::Function(declared.len() - 1)
                });
                self.define(
                    |checker| &mut checker.globals,
                    &written.name,
                    TokenClass::Value,
                    item.span,
                    function,
                );
            }
        }
        self.add_wanted_terms(|function| declared[function].1);
        // Only now do the types have all their terms.
        for (function, (written, _)) in declared.into_iter().enumerate() {
            for (index, parameter) in written.parameters.iter().enumerate() {
                if let Some((ty, domain)) = self.resolve_plain_type(&parameter.ty) {
                    let parameter = &mut self.program.functions[function].parameters[index];
                    (parameter.ty, parameter.domain) = (ty, domain);
                }
            }
        }
    }

    /// For each combination of the values that there are so far, if those fit.
    fn add_every_term(&mut self, function: usize, is_carried: bool) -> Option<()> {
        let parameters = self.program.functions[function].parameters.iter();
        let domains = Vec::from_iter(parameters.map(|parameter| parameter.domain));
        let taken = self.program.value_names.len() - usize::from(TRUE) - 1;
        (!self.terms.needs.is_sparse).then_some(())?;
        self.terms.overflowed = taken.saturating_add(tuple_count(domains.clone())) > limits::VALUES;
        (!self.terms.overflowed).then_some(())?;
        tuples(domains)
            .try_for_each(|arguments| self.add_term(function, arguments, is_carried).map(drop))
    }

    /// Each after those that it is made of.
    fn add_wanted_terms(&mut self, is_carried: impl Fn(usize) -> bool) {
        let mut left = Vec::from_iter(self.terms.needs.wanted.clone());
        while !left.is_empty() {
            let numbers: BTreeMap<String, Value> = self
                .program
                .value_names
                .iter()
                .cloned()
                .zip(0..=Value::MAX)
                .collect();
            let before = left.len();
            left.retain(|application| {
                let (function, names) = application;
                let Some(arguments) = names.iter().map(|it| numbers.get(it).copied()).collect()
                else {
                    return true;
                };
                let term = self.add_term(*function, arguments, is_carried(*function));
                let is_late = self.terms.needs.is_late(application);
                self.terms.late |= term.filter(|_| is_late).into_iter().collect();
                false
            });
            if left.len() == before {
                return;
            }
        }
    }

    fn add_term(&mut self, index: usize, arguments: Vec<Value>, is_carried: bool) -> Option<Value> {
        let program = &self.program;
        let name =
            program.functions[index].applied_to(&program.names_of(arguments.iter().copied()));
        let (span, number) = (self.terms.declarations[index], program.value_names.len());
        self.within_limit(
            number - usize::from(TRUE),
            limits::VALUES,
            span,
            "values and nodes",
        )?;
        self.within_limit(
            name.chars().count(),
            limits::TERM_CHARACTERS,
            span,
            "characters in a term",
        )?;
        let (term, function) = (number as Value, &mut self.program.functions[index]);
        self.program.value_names.push(name);
        function.terms.insert(arguments, term);
        function.range |= ValueSet::only(term);
        self.program.data |= ValueSet::only(term);
        for name in [&*function.result]
            .into_iter()
            .chain(is_carried.then_some("Value"))
        {
            if let Some((_, Some(Type::Scalar { values, .. }))) = self.types.get_mut(name) {
                *values |= ValueSet::only(term);
            }
        }
        Some(term)
    }

    fn function(
        &mut self,
        written: &ast::Function,
        item: &Item,
        items: &[Item],
    ) -> Option<Function> {
        let result = self.result_type(written, item.span, items)?;
        if written.parameters.is_empty() {
            return self.error(
                written.name.span,
                "a function needs a parameter",
                "for one secret value, use `data`",
            );
        }
        self.record(&written.name, &written.parameters, None)?;
        let parameters = all_of(written.parameters.iter().map(|parameter| {
            if let Some(default) = parameter.default.as_ref().filter(|it| !it.is_none()) {
                return self.error(
                    default.span,
                    "a function's parameter has no default but `none`",
                    "remove it",
                );
            }
            let (ty, domain) = self.resolve_plain_type(&parameter.ty)?;
            let name = parameter.name.text.clone();
            let mut revealed = written.reveals.iter().flat_map(|reveal| &reveal.parameters);
            let is_revealed = revealed.any(|other| other.text == name);
            Some(Parameter {
                name,
                ty,
                domain,
                is_revealed,
                is_optional: parameter.default.is_some(),
            })
        }))?;
        Some(Function {
            name: written.name.text.clone(),
            parameters,
            result,
            terms: BTreeMap::new(),
            range: ValueSet::EMPTY,
            reveals: Vec::new(),
        })
    }

    /// A function adds its terms to a `data` type, which it declares if nothing else does.
    fn result_type(
        &mut self,
        written: &ast::Function,
        declaration: Span,
        items: &[Item],
    ) -> Option<String> {
        let help =
            "name a `data` type, or a new type; to compute another value, give a formula after `=`";
        let TypeName::Named {
            name,
            optional: false,
        } = &written.result
        else {
            return self.error(
                written.name.span,
                "the result of this function is one new value",
                help,
            );
        };
        let is_data = items.iter().any(|item| matches!(&item.kind, ItemKind::Type { name: other, data: true, .. } if other.text == name.text))
            || self.program.functions.iter().any(|function| function.result == name.text);
        if is_data {
            self.look_up(|checker| &mut checker.types, name, "type")?;
        } else if self.types.contains_key(&name.text) {
            return self.error(
                name.span,
                format!("`{}` cannot take new `data` values", name.text),
                help,
            );
        } else {
            self.define(
                |checker| &mut checker.types,
                name,
                TokenClass::Type,
                declaration,
                Some(scalar(&name.text, [])),
            );
        }
        Some(name.text.clone())
    }
}
