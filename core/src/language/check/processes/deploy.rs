//! Reads the `deploy` lines: which processes make up each node.

use crate::language::check::names::Namespace;
use crate::language::check::{Checker, all_of};
use crate::language::syntax::ast::{self, Call, Item, ItemKind, Name};
use crate::report::{Layer, TokenClass};
use crate::text::limits;
use crate::text::source::Span;
use crate::warnings;
use alloc::{collections::BTreeSet, format, vec, vec::Vec};

#[derive(Clone, Copy)]
pub struct Template<'a> {
    pub process: &'a ast::Process,
    pub layer: Layer,
    pub span: Span,
}

/// A node as it is written: its processes, each with the call that gives its arguments.
pub struct Plan<'a> {
    pub name: Name,
    pub is_run: bool,
    pub span: Span,
    pub parts: Vec<(Template<'a>, Option<&'a Call>)>,
}

pub fn templates(items: &[Item]) -> impl Iterator<Item = (&ast::Process, Option<Layer>, Span)> {
    items.iter().filter_map(|item| match &item.kind {
        ItemKind::Process(process) => Some((
            process,
            if process.observer {
                Some(Layer::Observer)
            } else {
                item.layer
            },
            item.span,
        )),
        _ => None,
    })
}

impl Checker {
    /// In the order of the `deploy` lines; a design process that has none is a node by itself.
    pub fn plan_nodes<'a>(&mut self, items: &'a [Item]) -> Vec<Plan<'a>> {
        let mut processes: Namespace<Option<Template>> = Namespace::new();
        for (process, layer, span) in templates(items) {
            self.symbols
                .declare(&process.name, TokenClass::Process, span, None);
            self.process_names.insert(process.name.text.clone());
            if layer.is_none() {
                self.reject(
                    process.name.span,
                    "a process belongs to the design or to the platform",
                    "move it into `design { … }` or `platform { … }`",
                );
            }
            let template = layer.map(|layer| Template {
                process,
                layer,
                span,
            });
            if let Some((earlier, _)) =
                processes.insert(process.name.text.clone(), (process.name.span, template))
            {
                self.declared_twice(&process.name, earlier);
            }
        }
        let (mut plans, mut deployed) = (Vec::new(), BTreeSet::new());
        for item in items {
            if let ItemKind::Deploy(deploy) = &item.kind {
                deployed.extend(
                    [&deploy.first]
                        .into_iter()
                        .chain(&deploy.second)
                        .map(|call| &call.name.text),
                );
                let parts = self.deployed_parts(deploy, &processes).unwrap_or_default();
                let name = deploy.name.as_ref().unwrap_or(&deploy.first.name);
                let mut names = vec![name.clone()];
                if let Some(count) = &deploy.count {
                    let count = self.size(count, limits::VALUES, "runs").unwrap_or(1);
                    names = Vec::from_iter((1..=count).map(|number| name.numbered(number)));
                }
                let is_run = deploy.count.is_some() || parts.iter().any(|it| it.0.process.is_host);
                plans.extend(names.into_iter().map(|name| Plan {
                    name,
                    is_run,
                    span: item.span,
                    parts: parts.clone(),
                }));
            }
        }
        for (process, layer, span) in
            templates(items).filter(|(process, ..)| !deployed.contains(&process.name.text))
        {
            match layer {
                Some(layer @ Layer::Design) if process.parameters.is_empty() => {
                    plans.push(Plan {
                        name: process.name.clone(),
                        is_run: process.is_host,
                        span,
                        parts: vec![(
                            Template {
                                process,
                                layer,
                                span,
                            },
                            None,
                        )],
                    });
                }
                Some(Layer::Design | Layer::Platform) if span.file == 0 => {
                    self.problems.add(warnings::undeployed_process(
                        process.name.span,
                        &process.name.text,
                    ));
                }
                _ => {}
            }
        }
        plans
    }

    fn deployed_parts<'a>(
        &mut self,
        deploy: &'a ast::Deploy,
        processes: &Namespace<Option<Template<'a>>>,
    ) -> Option<Vec<(Template<'a>, Option<&'a Call>)>> {
        let wanted: &[&[Layer]] = if deploy.second.is_some() {
            &[&[Layer::Design], &[Layer::Platform]]
        } else {
            &[&[Layer::Design, Layer::Platform]]
        };
        all_of(
            [&deploy.first]
                .into_iter()
                .chain(&deploy.second)
                .zip(wanted)
                .map(|(call, layers)| {
                    let Some((definition, template)) = processes.get(&call.name.text) else {
                        return self.unknown(
                            &call.name,
                            "process",
                            &processes.keys().cloned().collect::<Vec<_>>(),
                        );
                    };
                    self.symbols.refer(&call.name, *definition);
                    if !layers.contains(&template.as_ref()?.layer) || call.results.is_some() {
                        return self.error(
                            call.span,
                            format!("`{}` cannot be deployed like this", call.name.text),
                            "write `deploy DESIGN_PROCESS on PLATFORM_PROCESS`",
                        );
                    }
                    Some(((*template)?, Some(call)))
                }),
        )
    }
}
