//! Builds the nodes that are deployed, and the observers.

use super::deploy::{Plan, Template, templates};
use crate::language::check::names::Local;
use crate::language::check::{Checker, Typed, all_of};
use crate::language::program::*;
use crate::language::syntax::ast::{self, Call, Item, Name};
use crate::report::{Layer, TokenClass};
use crate::text::limits;
use crate::text::source::Span;
use alloc::{format, string::String, vec, vec::Vec};

/// A machine whose cells are laid out, and whose transitions are still to be checked.
struct Pending<'a> {
    machine: usize,
    template: Template<'a>,
    locals: Vec<(&'a Name, Span, Option<Local>)>,
}

impl Checker {
    pub fn build_nodes(&mut self, items: &[Item], plans: &[Plan]) {
        let mut pending = Vec::new();
        for plan in plans {
            let Some(value) = self.global_value(&plan.name.text) else {
                continue;
            };
            let mut node = Node {
                name: plan.name.text.clone(),
                value,
                design: None,
                platform: None,
                is_run: plan.is_run,
            };
            for (template, call) in &plan.parts {
                let Some(laid_out) = self.lay_out(
                    *template,
                    *call,
                    Some((self.program.nodes.len(), &plan.name)),
                ) else {
                    continue;
                };
                *if template.layer == Layer::Design {
                    &mut node.design
                } else {
                    &mut node.platform
                } = Some(laid_out.machine);
                pending.push(laid_out);
            }
            self.owners.insert(
                node.name.clone(),
                (plan.name.span, node.machines().collect()),
            );
            self.program.nodes.push(node);
        }
        for (process, _, span) in templates(items).filter(|(process, ..)| process.observer) {
            let laid_out = self.lay_out(
                Template {
                    process,
                    layer: Layer::Observer,
                    span,
                },
                None,
                None,
            );
            let machines = laid_out.iter().map(|laid_out| laid_out.machine).collect();
            self.define(
                |checker| &mut checker.owners,
                &process.name,
                TokenClass::Process,
                span,
                machines,
            );
            pending.extend(laid_out);
        }
        for Pending {
            machine,
            template,
            locals,
        } in pending
        {
            self.may_read_others = template.layer == Layer::Observer;
            self.scoped(template.span, |checker| {
                locals
                    .into_iter()
                    .for_each(|(name, span, local)| checker.bind(name, span, local));
                checker.check_transitions(machine, template.process);
            });
        }
        self.check_receivers();
    }

    fn lay_out<'a>(
        &mut self,
        template: Template<'a>,
        call: Option<&Call>,
        node: Option<(usize, &Name)>,
    ) -> Option<Pending<'a>> {
        let Template {
            process,
            layer,
            span,
        } = template;
        if process.states.is_empty() {
            return self.error(
                process.name.span,
                "a process needs a state",
                "add `state NAME { … }`",
            );
        }
        if process.observer && !process.knows.is_empty() {
            return self.error(
                process.knows[0].span,
                "an observer has no knowledge",
                "it sees every event; remove `knows`",
            );
        }
        self.within_limit(
            process.states.len(),
            limits::STATES_OF_A_PROCESS,
            process.name.span,
            "states",
        )?;
        self.within_limit(
            process.variables.len(),
            limits::STATE_CELLS,
            process.name.span,
            "variables",
        )?;
        let arguments = self.process_arguments(process, call)?;
        let spelt: Vec<String> = arguments
            .iter()
            .map(|(values, ty)| self.program.typed_text(ty, values))
            .collect();
        let name = if spelt.is_empty() {
            process.name.text.clone()
        } else {
            format!("{}({})", process.name.text, spelt.join(", "))
        };
        let mut locals: Vec<_> = process
            .parameters
            .iter()
            .zip(arguments)
            .map(|(parameter, (values, ty))| {
                (
                    &parameter.name,
                    parameter.span,
                    Some(Local::Value(Typed {
                        terms: values.into_iter().map(Term::Constant).collect(),
                        ty,
                    })),
                )
            })
            .collect();

        let fresh = self.fresh_values(process, node.map(|it| it.1))?;
        locals.extend(fresh.iter().map(|(field, value)| {
            let typed = Typed {
                terms: vec![Term::Constant(value.0)],
                ty: value.1.clone(),
            };
            (&field.name, field.span, Some(Local::Value(typed)))
        }));
        let arguments = locals
            .iter()
            .map(|(name, _, local)| (name.text.clone(), name.span, local.clone()));
        let arguments = Vec::from_iter(arguments);

        let control = self.allocate(vec![0], span)?;
        let (knows, variables) = self.scoped(span, |checker| {
            locals
                .iter()
                .for_each(|(name, span, local)| checker.bind(name, *span, local.clone()));
            let knows = process
                .knows
                .iter()
                .filter_map(|name| checker.known_values(name))
                .fold(Knowledge::EMPTY, |all, more| all | more);
            (
                knows,
                process
                    .variables
                    .iter()
                    .map(|variable| checker.variable(variable))
                    .collect::<Vec<_>>(),
            )
        });
        let declared = process.variables.iter().zip(&variables);
        locals.extend(declared.map(|(written, variable)| {
            (
                &written.name,
                written.span,
                variable.as_ref().map(Variable::as_local),
            )
        }));
        let unopened = self.unopened_variables(process, span)?;
        let first_argument = self.program.initial_cells.len();
        let states = self.states(process, first_argument)?;
        let end = states
            .iter()
            .filter_map(|state| state.parameters.last())
            .map(|last| last.cells().end)
            .max()
            .unwrap_or(first_argument);
        self.allocate(vec![NONE; end - first_argument], span)?;
        self.arguments
            .insert(self.program.machines.len(), arguments);
        self.program.machines.push(Machine {
            name,
            layer,
            node: node.map(|it| it.0),
            knows: knows | fresh.iter().map(|it| it.1.0).collect(),
            control,
            states,
            span,
            variables: variables.into_iter().flatten().chain(unopened).collect(),
            arguments: first_argument..end,
            transitions: Vec::new(),
            written: Vec::new(),
            listens: Vec::new(),
        });
        Some(Pending {
            machine: self.program.machines.len() - 1,
            template,
            locals,
        })
    }

    fn process_arguments(
        &mut self,
        process: &ast::Process,
        call: Option<&Call>,
    ) -> Option<Vec<(Vec<Value>, Type)>> {
        let record = self.record(&process.name, &process.parameters, None)?;
        let written = match call {
            Some(call) => self.match_arguments(&call.arguments, &record)?,
            None => vec![None; record.fields.len()],
        };
        let span = call.map_or(process.name.span, |call| call.span);
        all_of(
            record
                .fields
                .into_iter()
                .zip(written)
                .map(|(field, written)| match (written, field.default) {
                    (Some(expr), _) => Some((self.constant(expr, &field.ty)?, field.ty)),
                    (None, Some(default)) if !default.contains(&UNDEFINED) => {
                        Some((default, field.ty))
                    }
                    (None, _) => self.error(
                        span,
                        format!("`{}` needs its `{}`", record.name, field.name),
                        format!("give a value of the type `{}`", field.ty),
                    ),
                }),
        )
    }

    /// A value, a parameter, a type or a set.
    fn known_values(&mut self, written: &ast::Expr) -> Option<ValueSet> {
        let range = written
            .as_name()
            .filter(|name| self.is_range(&name.text) && !self.is_bound(&name.text));
        let values = match range {
            Some(name) => self.range(name)?.values()?,
            None => {
                let typed = self.infer(written)?;
                typed.terms.iter().filter_map(Term::constant).collect()
            }
        };
        Some(values & self.program.data)
    }
}
