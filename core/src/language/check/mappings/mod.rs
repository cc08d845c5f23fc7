//! Named mappings and the `synthesize` block.

mod conditions;
mod conventions;
mod fillings;
mod options;
mod rules;

pub use fillings::source_of;

use super::Checker;
use super::names::Namespace;
use crate::language::program::*;
use crate::language::syntax::ast::{Expr, Item, ItemKind, MappingBody, MappingLine, Name};
use crate::report::Layer;
use crate::text::limits;
use crate::text::source::Span;
use alloc::{collections::BTreeSet, string::String, vec::Vec};

impl Checker {
    pub(super) fn check_mappings(&mut self, items: &[Item]) {
        self.check_conventions(items);
        let mut seen = Namespace::new();
        for item in items {
            let ItemKind::Mapping(name, body) = &item.kind else {
                continue;
            };
            let mapping = self.mapping(body, name.span);
            let conditions = body.lines.iter().filter_map(|line| {
                if let MappingLine::Where(condition) | MappingLine::Prefer(_, condition) = line {
                    Some(condition.span)
                } else {
                    None
                }
            });
            for span in mapping
                .rules
                .iter()
                .flat_map(|rule| &rule.choices)
                .map(|choice| choice.span)
                .chain(conditions)
            {
                self.reject(
                    span,
                    "a named mapping leaves nothing open",
                    "`?`, `where` and `prefer` belong in the `synthesize` block",
                );
            }
            self.warn_of_dropped_parameters(&mapping, name);
            let declaration = self.declaration(&mut seen, name, item.span);
            self.program.mappings.push((declaration, mapping));
        }
        for item in items {
            let ItemKind::Synthesize(keyword, body) = &item.kind else {
                continue;
            };
            let keyword = *keyword;
            if self.program.space.is_some() {
                self.reject(
                    keyword,
                    "a model has one `synthesize` block",
                    "remove one of the two",
                );
            }
            self.program.space = self.space(body, keyword).map(|space| Space {
                span: item.span,
                extends: body.base.as_ref().map(|base| base.text.clone()),
                ..space
            });
        }
    }

    fn space(&mut self, body: &MappingBody, keyword: Span) -> Option<Space> {
        let mapping = self.mapping(body, keyword);
        let decisions = mapping
            .rules
            .iter()
            .map(Rule::decision_count)
            .fold(0, usize::saturating_add);
        self.within_limit(decisions, limits::DECISIONS, keyword, "decisions")?;
        let mut space = Space::of(mapping);
        if space
            .arities()
            .into_iter()
            .try_fold(1_u128, |size, arity| size.checked_mul(arity as u128))
            .is_none()
        {
            return self.error(
                keyword,
                "too many combinations of options: the limit is 2^128",
                "fix some fields, or list fewer options",
            );
        }
        for line in &body.lines {
            match line {
                MappingLine::Where(written) => {
                    let condition = self.check_condition(written, &space.mapping);
                    space.conditions.extend(condition);
                }
                MappingLine::Prefer(keyword, written) => {
                    let condition = self.check_condition(written, &space.mapping);
                    let reason = self.program.sources.comment_above(*keyword);
                    space
                        .preferences
                        .extend(condition.map(|condition| Preference { condition, reason }));
                }
                _ => {}
            }
        }
        Some(space)
    }

    fn mapping(&mut self, body: &MappingBody, header: Span) -> Mapping {
        let base = body.base.as_ref().map(|base| self.base_mapping(base));
        let mut complete = base.as_ref().is_none_or(Option::is_some);
        let mut mapping = base.flatten().unwrap_or_else(|| Mapping {
            rules: self.switch_rules(header),
        });
        let mut rewritten = BTreeSet::new();
        let mut droppable: BTreeSet<(usize, usize)> = mapping
            .rules
            .iter()
            .flat_map(|rule| rule.droppable.iter().map(|slot| (rule.event, *slot)))
            .collect();
        for line in &body.lines {
            complete &= match line {
                MappingLine::Rule(label, target) => self
                    .add_rule(label, target, &mut mapping, &mut rewritten)
                    .is_some(),
                // After an error the rule to be changed may be missing.
                MappingLine::Change(field, value) => {
                    !complete || self.change(field, value, &mut mapping).is_some()
                }
                MappingLine::Switch(name, value) => {
                    self.change_switch(name, value, &mut mapping).is_some()
                }
                MappingLine::MayDrop(parameters) => {
                    for parameter in parameters {
                        droppable.extend(self.design_slots(parameter).into_iter().flatten());
                    }
                    true
                }
                MappingLine::Where(_) | MappingLine::Prefer(..) => true,
            };
        }
        for rule in &mut mapping.rules {
            let slots = droppable.range((rule.event, 0)..(rule.event + 1, 0));
            rule.droppable = slots.map(|entry| entry.1).collect();
        }
        self.warn_of_lost_changes(&body.lines);
        mapping.rules.sort_by_cached_key(|rule| rule.event);
        if complete {
            self.warn_of_unmapped_labels(&mapping, header);
            self.warn_of_undeployed_receivers(&mapping);
        }
        mapping
    }

    /// A decision notes the value that the switch had.
    fn change_switch(&mut self, name: &Name, value: &Expr, mapping: &mut Mapping) -> Option<()> {
        let event = self.switch_event(&name.text);
        let rule = mapping.rules.iter().position(|it| Some(it.event) == event);
        let before = rule.and_then(|rule| mapping.rules[rule].images[0].clone());
        self.set_switch(name, value, mapping)?;
        for choice in &mut mapping.rules[rule?].choices {
            let is_before = |it: &Vec<Source>| Some(it) == before.as_ref().map(|it| &it.sources);
            choice.inherited = choice.options.iter().position(is_before);
        }
        Some(())
    }

    /// The event of `EVENT.PARAMETER`, with each slot that holds a value of the parameter.
    fn design_slots(&mut self, parameter: &Expr) -> Option<Vec<(usize, usize)>> {
        let (root, path) = self.path(parameter)?;
        let event = self.event_of_layer(root, Layer::Design)?;
        let leaves = self.label_part(event, &path, parameter.span)?.leaves();
        Some(leaves.iter().map(|leaf| (event, leaf.start)).collect())
    }

    fn base_mapping(&mut self, name: &Name) -> Option<Mapping> {
        let Some((declaration, mapping)) = self
            .program
            .mappings
            .iter()
            .find(|mapping| mapping.0.name == name.text)
        else {
            let known: Vec<String> = self
                .program
                .mappings
                .iter()
                .map(|mapping| mapping.0.name.clone())
                .collect();
            return self.unknown(name, "earlier mapping", &known);
        };
        self.symbols.refer(name, declaration.name_span);
        let mapping = mapping.clone();
        let slots = mapping.rules.iter().map(|rule| {
            rule.domains.len()
                + rule
                    .images
                    .iter()
                    .flatten()
                    .map(|image| image.sources.len())
                    .sum::<usize>()
        });
        self.spend(slots.sum::<usize>() + mapping.rules.len(), name.span)
            .map(|()| mapping)
    }
}
