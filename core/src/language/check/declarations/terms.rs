//! Numbers the terms of functions.
//!
//! Where they all fit within the limit on values, all are there. Otherwise the model is checked
//! several times, each time with the terms that the last check saw it apply a function to.

use super::types::scalar;
use crate::language::check::Checker;
use crate::language::check::names::Global;
use crate::language::program::*;
use crate::language::syntax::ast::{self, Item, ItemKind, TypeName};
use crate::report::{Layer, TokenClass};
use crate::text::limits;
use crate::text::source::{Sources, Span};
use crate::warnings;
use alloc::{
    collections::{BTreeMap, BTreeSet},
    format,
    string::String,
    vec::Vec,
};

/// Functions with the names of their arguments, as values are numbered anew in each check.
type Applications = BTreeSet<(usize, Vec<String>)>;

#[derive(Default)]
pub struct Terms {
    /// The terms to number; `None` for all.
    wanted: Option<Applications>,
    applied: Applications,
    /// Not all the terms fit.
    pub overflowed: bool,
}

impl Checker {
    pub fn with_usable_terms(items: &[Item], mut sources: Sources) -> Checker {
        let mut wanted = None;
        loop {
            let mut checker = Checker::default();
            (checker.program.sources, checker.terms.wanted) = (sources, wanted);
            checker.check(items);
            let Terms {
                wanted: had,
                mut applied,
                overflowed,
            } = core::mem::take(&mut checker.terms);
            wanted = Some(match had {
                None if overflowed => Applications::new(),
                // Each round adds a term, and past the limit the check has reported an error.
                Some(mut had) if !applied.is_subset(&had) && had.len() <= limits::VALUES => {
                    applied.append(&mut had);
                    applied
                }
                _ => return checker,
            });
            sources = checker.program.sources;
        }
    }

    /// Notes that a function is applied to values in these sets.
    pub fn note_application(&mut self, function: usize, arguments: &[ValueSet]) {
        if self.terms.wanted.is_none() || self.terms.applied.len() > limits::VALUES {
            return;
        }
        let parameters = self.program.functions[function]
            .parameters
            .iter()
            .zip(arguments);
        let each = tuples(parameters.map(|(parameter, values)| parameter.domain & *values));
        let named = each
            .take(limits::VALUES + 1)
            .map(|values| (function, self.program.names_of(values)));
        self.terms.applied.extend(named);
    }

    pub fn declare_terms(&mut self, items: &[Item]) {
        let mut declared = Vec::new();
        for item in items {
            let ItemKind::Function(written) = &item.kind else {
                continue;
            };
            if written.formula.is_none() && !self.terms.overflowed {
                let function = self.function(written, item, items).map(|function| {
                    self.program.functions.push(function);
                    declared.push(written);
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
        // Only now do the types have all their terms.
        for (function, written) in declared.into_iter().enumerate() {
            for (index, parameter) in written.parameters.iter().enumerate() {
                if let Some(ty) = self.resolve_type(&parameter.ty) {
                    self.program.functions[function].parameters[index].ty = ty;
                }
            }
        }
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
        let parameters =
            crate::language::check::all_of(written.parameters.iter().map(|parameter| {
                if let Some(default) = &parameter.default {
                    return self.error(
                        default.span,
                        "a function's parameter has no default",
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
                })
            }))?;
        let mut terms = BTreeMap::new();
        for arguments in self.usable_arguments(&written.name, &parameters)? {
            let names = self.program.names_of(arguments.iter().copied());
            let (term, name) = (
                self.program.value_names.len() as Value,
                format!("{}({})", written.name.text, names.join(", ")),
            );
            self.within_limit(
                name.chars().count(),
                limits::TERM_CHARACTERS,
                written.name.span,
                "characters in a term",
            )?;
            terms.insert(arguments, term);
            self.program.value_names.push(name);
        }
        let range: ValueSet = terms.values().copied().collect();
        self.program.data |= range;
        let is_carried = item.layer != Some(Layer::Platform);
        for name in [&*result].into_iter().chain(is_carried.then_some("Value")) {
            if let Some((_, Some(Type::Scalar { values, .. }))) = self.types.get_mut(name) {
                *values |= range;
            }
        }
        Some(Function {
            name: written.name.text.clone(),
            parameters,
            result,
            terms,
            range,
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

    fn usable_arguments(
        &mut self,
        name: &ast::Name,
        parameters: &[Parameter],
    ) -> Option<Vec<Vec<Value>>> {
        let domains = || parameters.iter().map(|parameter| parameter.domain);
        let (count, taken) = (
            tuple_count(domains()),
            self.program.value_names.len() - usize::from(TRUE) - 1,
        );
        let Some(wanted) = &self.terms.wanted else {
            self.terms.overflowed = taken.saturating_add(count) > limits::VALUES;
            return (!self.terms.overflowed).then(|| tuples(domains()).collect());
        };
        let number = |name: &String| {
            self.program
                .value_names
                .iter()
                .position(|other| other == name)
                .map(|value| value as Value)
        };
        let own = wanted
            .iter()
            .filter(|application| application.0 == self.program.functions.len());
        let mut kept: BTreeSet<Vec<Value>> = own
            .filter_map(|(_, names)| names.iter().map(number).collect())
            .collect();
        self.within_limit(
            count,
            limits::APPLICATIONS,
            name.span,
            "combinations of a function's arguments",
        )?;
        self.spend(count, name.span)?;
        let stand_ins = stand_ins(
            tuples(domains()).filter(|arguments| !kept.contains(arguments)),
            self.program.data,
        );
        kept.extend(stand_ins);
        if taken + kept.len() > limits::VALUES {
            return self.error(
                name.span,
                format!("too many values, nodes and terms: the limit is {}, and `{}` has {count} terms", limits::VALUES, name.text),
                "give its parameters smaller types, or split it into several functions with one result type",
            );
        }
        if kept.len() < count {
            self.problems
                .add(warnings::terms_left_out(name.span, count, &name.text));
        }
        Some(kept.into_iter().collect())
    }
}

/// Terms that nothing matches are junk to every process. For each of them, this keeps the term
/// itself or two others that take no more knowledge to compute.
fn stand_ins(unmatched: impl Iterator<Item = Vec<Value>>, data: ValueSet) -> Vec<Vec<Value>> {
    let needs = |arguments: &[Value]| arguments.iter().copied().collect::<ValueSet>() & data;
    let mut unmatched: Vec<_> = unmatched
        .map(|arguments| (needs(&arguments), arguments))
        .collect();
    unmatched.sort_by_cached_key(|term| term.0.len());
    let mut kept: Vec<(ValueSet, Vec<Value>)> = Vec::new();
    for term in unmatched {
        let mut as_easy = kept.iter().filter(|other| (other.0 - term.0).is_empty());
        if kept.len() <= limits::VALUES && as_easy.nth(1).is_none() {
            kept.push(term);
        }
    }
    kept.into_iter().map(|term| term.1).collect()
}
