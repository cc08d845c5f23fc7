//! Applications of functions, and the derivations under which knowledge is closed.

use super::formulas::folded;
use crate::language::check::names::Global;
use crate::language::check::{Checker, Typed, all_of};
use crate::language::program::*;
use crate::language::syntax::ast::{self, Call, Expr};
use crate::warnings;
use alloc::{format, string::String, vec, vec::Vec};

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

    /// What is written for each parameter, with its type. Only a pattern may leave some to `..`.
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
        let written = self.arguments_for(call, &parts, is_pattern && call.arguments.rest)?;
        Some(written.into_iter().zip(parts).collect())
    }

    pub fn arguments_for<'e>(
        &mut self,
        call: &'e Call,
        parameters: &[Part],
        may_omit: bool,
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
        if call.results.is_some() || (!may_omit && written.iter().any(Option::is_none)) {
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
                .map(|(index, (written, _))| self.argument(function, index, written?)),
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
        self.refuse_nesting(function, index, values, written)?;
        Some((term, values))
    }

    pub fn refuse_nesting(
        &mut self,
        function: usize,
        index: usize,
        values: ValueSet,
        written: &Expr,
    ) -> Option<()> {
        let function = &self.program.functions[function];
        let is_later_term = !values.is_empty()
            && (values - self.program.terms()).is_empty()
            && (values & function.parameters[index].domain).is_empty();
        if !is_later_term {
            return Some(());
        }
        self.error(
            written.span,
            format!("`{}` takes only the terms of functions that are declared before it", function.name),
            "so terms stay finite; declare the inner function first, or a second one for the outer layer",
        )
    }

    pub fn apply(&mut self, index: usize, arguments: Vec<(Term, ValueSet)>) -> Typed {
        let (terms, ranges): (Vec<Term>, Vec<ValueSet>) = arguments
            .into_iter()
            .map(|(term, values)| (term.constant().map_or(values, ValueSet::only), term))
            .map(|(values, term)| (term, values))
            .unzip();
        self.note_application(index, &ranges);
        let function = &self.program.functions[index];
        let term = match terms.iter().map(Term::constant).collect::<Option<Vec<_>>>() {
            Some(values) => Term::Constant(function.apply(&values)),
            None => Term::Apply(index, terms),
        };
        let values = function.range_over(&ranges) & function.range;
        Typed {
            terms: vec![term],
            ty: Type::Scalar {
                name: function.result.as_str().into(),
                values,
            },
        }
    }

    /// Whoever knows a term's arguments can compute it, and its holder can read what it reveals.
    pub fn add_derivations(&mut self, written: &ast::Function) -> Option<()> {
        let (_, Some(Global::Function(function))) = *self.globals.get(&written.name.text)? else {
            return None;
        };
        let (data, function) = (self.program.data, &self.program.functions[function]);
        let types: Vec<Type> = function
            .parameters
            .iter()
            .map(|parameter| parameter.ty.clone())
            .collect();
        let names: Vec<String> = function
            .parameters
            .iter()
            .map(|parameter| parameter.name.clone())
            .collect();
        for (arguments, term) in function.terms.clone() {
            let needs = arguments.iter().copied().collect::<ValueSet>() & data;
            self.program.derivations.push(Derivation {
                needs,
                gives: term,
                how: How::Computes,
            });
            for reveal in &written.reveals {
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
                for name in &reveal.parameters {
                    let Some(index) = names.iter().position(|other| *other == name.text) else {
                        return self.unknown(name, "parameter", &names);
                    };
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
