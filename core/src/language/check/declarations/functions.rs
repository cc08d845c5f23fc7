//! Applications of functions, and the derivations under which knowledge is closed.

use super::formulas::folded;
use crate::language::check::mappings::source_of;
use crate::language::check::names::Global;
use crate::language::check::{Checker, Typed, all_of};
use crate::language::program::*;
use crate::language::syntax::ast::{self, Call, Expr};
use crate::warnings;
use alloc::{format, vec, vec::Vec};

impl Checker {
    /// The function that an expression applies.
    pub fn applied<'e>(&self, expr: &'e Expr) -> Option<(usize, &'e Call)> {
        let ast::ExprKind::Call(call) = &expr.kind else {
            return None;
        };
        match self.globals.get(&call.name.text) {
            Some((_, Some(Global::Function(function)))) => Some((*function, call)),
            _ => None,
        }
    }

    /// What is written for each parameter, with its type. Only a pattern may leave to `..` those that are not optional.
    pub fn function_arguments<'e>(
        &mut self,
        function: usize,
        call: &'e Call,
        is_pattern: bool,
    ) -> Option<Vec<(Option<&'e Expr>, Part)>> {
        self.look_up(|checker| &mut checker.globals, &call.name, "function");
        let parameters = self.program.functions[function].parameters.iter();
        let parts: Vec<Part> = parameters
            .map(|parameter| Part {
                name: parameter.name.clone(),
                start: 0,
                ty: parameter.ty.clone(),
            })
            .collect();
        let parameters = self.program.functions[function].parameters.iter();
        let may_omit = Vec::from_iter(
            parameters.map(|it| it.is_optional || (is_pattern && call.arguments.rest)),
        );
        let written = self.arguments_for(call, &parts, &may_omit)?;
        Some(written.into_iter().zip(parts).collect())
    }

    pub fn arguments_for<'e>(
        &mut self,
        call: &'e Call,
        parameters: &[Part],
        may_omit: &[bool],
    ) -> Option<Vec<Option<&'e Expr>>> {
        let field = |part: &Part| Field {
            name: part.name.clone(),
            ty: part.ty.clone(),
            offset: 0,
            default: None,
            by_name: false,
            name_span: crate::language::check::names::NOWHERE,
        };
        let record = Record {
            name: call.name.text.clone(),
            fields: parameters.iter().map(field).collect(),
            ..Record::default()
        };
        let written = self.match_arguments(&call.arguments, &record)?;
        let is_missing =
            |index: usize| written[index].is_none() && may_omit.get(index) != Some(&true);
        if call.results.is_some() || (0..written.len()).any(is_missing) {
            let names: Vec<&str> = parameters.iter().map(|part| &*part.name).collect();
            return self.error(
                call.span,
                format!("these values do not fit `{}`", record.name),
                format!("it takes ({})", names.join(", ")),
            );
        }
        Some(written)
    }

    pub fn application(&mut self, function: usize, call: &Call) -> Option<Typed> {
        let arguments = self.function_arguments(function, call, false)?;
        let arguments = all_of(
            arguments
                .into_iter()
                .enumerate()
                .map(|(index, (written, _))| match written {
                    Some(written) => self.argument(function, index, written),
                    None => Some((Term::Constant(NONE), ValueSet::only(NONE))),
                }),
        )?;
        Some(self.apply(function, arguments))
    }

    /// An argument's term, with the values that it may have.
    pub fn argument(
        &mut self,
        function: usize,
        index: usize,
        written: &Expr,
    ) -> Option<(Term, ValueSet)> {
        let ty = self.program.functions[function].parameters[index]
            .ty
            .clone();
        let typed = self.infer(written)?;
        let values = typed.ty.values().unwrap_or_default();
        let term = self.coerce(typed, &ty, written.span)?.pop()?;

        Some((term, values))
    }

    pub fn apply(&mut self, index: usize, arguments: Vec<(Term, ValueSet)>) -> Typed {
        let (terms, ranges): (Vec<Term>, Vec<ValueSet>) = arguments
            .iter()
            .cloned()
            .map(|(term, values)| (term.constant().map_or(values, ValueSet::only), term))
            .map(|(values, term)| (term, values))
            .unzip();

        let function = &self.program.functions[index];
        let term = match terms.iter().map(Term::constant).collect::<Option<Vec<_>>>() {
            Some(values) => Term::Constant(function.apply(&values)),
            None => Term::Apply(index, terms),
        };
        let ty = Type::Scalar {
            name: function.result.as_str().into(),
            values: function.range_over(&ranges) & function.range,
        };
        self.note_application(index, &term, &arguments);
        Typed {
            terms: vec![term],
            ty,
        }
    }

    /// Whoever knows a term's arguments can compute it, and its holder can read what it reveals.
    pub fn add_derivations(&mut self, written: &ast::Function) -> Option<()> {
        let (_, Some(Global::Function(function))) = *self.globals.get(&written.name.text)? else {
            return None;
        };
        self.program.functions[function].reveals = all_of(
            written
                .reveals
                .iter()
                .map(|it| self.reveal(function, written, it)),
        )?;
        let (own, data, function) = (
            function,
            self.program.data,
            &self.program.functions[function],
        );
        let types: Vec<Type> = function
            .parameters
            .iter()
            .map(|parameter| parameter.ty.clone())
            .collect();
        for (arguments, term) in function.terms.clone() {
            let needs = arguments.iter().copied().collect::<ValueSet>() & data;
            self.program.derivations.push(Derivation {
                needs,
                gives: term,
                how: How::Computes,
            });
            for (number, reveal) in written.reveals.iter().enumerate() {
                let mut needs = ValueSet::only(term);
                if let Some(key) = &reveal.key {
                    let key = self.scoped(key.span, |checker| {
                        for ((parameter, ty), value) in
                            written.parameters.iter().zip(&types).zip(&arguments)
                        {
                            checker.bind_parameter(parameter, vec![Term::Constant(*value)], ty);
                        }
                        checker.key(key)
                    })?;
                    // No key opens this term.
                    if key == NONE || key == UNDEFINED {
                        continue;
                    }
                    needs |= ValueSet::only(key) & data;
                }
                let indexes = self.program.functions[own].reveals[number]
                    .parameters
                    .clone();
                for (name, index) in reveal.parameters.iter().zip(indexes) {
                    self.symbols
                        .refer(name, written.parameters[index].name.span);
                    let opened = Derivation {
                        needs,
                        gives: arguments[index],
                        how: How::Opens(term),
                    };
                    self.program
                        .derivations
                        .extend(data.contains(opened.gives).then_some(opened));
                }
            }
        }
        Some(())
    }

    fn reveal(
        &mut self,
        function: usize,
        written: &ast::Function,
        reveal: &ast::Reveal,
    ) -> Option<Reveal> {
        let names = Vec::from_iter(written.parameters.iter().map(|it| it.name.text.clone()));
        let parameters = all_of(reveal.parameters.iter().map(|name| {
            let index = names.iter().position(|other| *other == name.text);
            index.or_else(|| self.unknown(name, "parameter", &names))
        }))?;
        let key = reveal.key.as_ref().and_then(|key| {
            self.scoped(key.span, |checker| {
                for (slot, parameter) in written.parameters.iter().enumerate() {
                    let ty = checker.program.functions[function].parameters[slot]
                        .ty
                        .clone();
                    checker.bind_parameter(parameter, vec![Term::Slot(slot)], &ty);
                }
                source_of(&checker.infer_plain(key)?.0)
            })
        });
        Some(Reveal { parameters, key })
    }

    fn key(&mut self, key: &Expr) -> Option<Value> {
        let (term, ty) = self.infer_plain(key)?;
        if ty
            .values()
            .is_some_and(|values| !values.is_empty() && (values & self.program.data).is_empty())
        {
            self.problems.add(warnings::public_key(key.span));
        }
        folded(&term).constant().or_else(|| {
            self.error(
                key.span,
                "a key depends only on the function's arguments",
                "write a parameter, or a table of one",
            )
        })
    }
}
