//! Named mappings and the `synthesize` block: rules, and changes to another mapping's rules.

use super::names::{Local, NOWHERE, Namespace};
use super::{Checker, Typed};
use crate::limits;
use crate::program::*;
use crate::report::Layer;
use crate::source::Span;
use crate::syntax::ast::{Call, Expr, ExprKind, Item, ItemKind, MappingBody, MappingLine, Name};
use alloc::{collections::BTreeSet, format, string::String, vec, vec::Vec};

impl Checker {
    pub(super) fn check_mappings(&mut self, items: &[Item]) {
        let mut seen = Namespace::new();
        for item in items {
            let ItemKind::Mapping(name, body) = &item.kind else {
                continue;
            };
            let mapping = self.mapping(body, name.span);
            let conditions = body.lines.iter().filter_map(|line| {
                if let MappingLine::Where(condition) = line {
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
                    "`?` and `where` belong in the `synthesize` block",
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
            if let MappingLine::Where(written) = line {
                let condition = self.check_condition(written, &space.mapping);
                space.conditions.extend(condition);
            }
        }
        Some(space)
    }

    fn mapping(&mut self, body: &MappingBody, header: Span) -> Mapping {
        let base = body.base.as_ref().map(|base| self.base_mapping(base));
        let mut complete = base.as_ref().is_none_or(Option::is_some);
        let mut mapping = base.flatten().unwrap_or_default();
        let mut rewritten = BTreeSet::new();
        for line in &body.lines {
            complete &= match line {
                MappingLine::Rule(label, target) => self
                    .add_rule(label, target, &mut mapping, &mut rewritten)
                    .is_some(),
                // After an error the rule to be changed may be missing.
                MappingLine::Change(field, value) => {
                    !complete || self.change(field, value, &mut mapping).is_some()
                }
                MappingLine::Where(_) => true,
            };
        }
        mapping.rules.sort_by_key(|rule| rule.event);
        if complete {
            self.warn_of_unmapped_labels(&mapping, header);
            self.warn_of_undeployed_receivers(&mapping);
        }
        mapping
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

    pub(super) fn event_of_layer(&mut self, name: &Name, layer: Layer) -> Option<usize> {
        let event = self.event_named(name)?;
        if self.program.events[event].layer == layer {
            return Some(event);
        }
        let wanted = if layer == Layer::Design {
            "design"
        } else {
            "platform"
        };
        self.error(
            name.span,
            format!("`{}` is not a {wanted} event", name.text),
            "a rule reads `DESIGN_LABEL -> PLATFORM_LABEL`",
        )
    }

    /// An event's first rule replaces all that the base mapping has for it.
    fn add_rule(
        &mut self,
        label: &Call,
        target: &Expr,
        mapping: &mut Mapping,
        rewritten: &mut BTreeSet<usize>,
    ) -> Option<()> {
        let span = label.span.to(target.span);
        let rule = self.scoped(span, |checker| {
            let mut rule = checker.left_side(label, span)?;
            checker.right_side(target, &mut rule).map(|()| rule)
        })?;
        if rewritten.insert(rule.event) {
            mapping.rules.retain(|other| other.event != rule.event);
        }
        let siblings = || {
            mapping
                .rules
                .iter()
                .filter(|other| other.event == rule.event)
        };
        self.within_limit(
            siblings().count() + 1,
            limits::RULES_OF_AN_EVENT,
            label.span,
            "rules for one event",
        )?;
        let overlaps = |other: &&Rule| {
            other
                .domains
                .iter()
                .zip(&rule.domains)
                .all(|(a, b)| !(*a & *b).is_empty())
        };
        if let Some(other) = siblings().find(overlaps) {
            let line = self.program.sources.place(other.span).line;
            return self.error(
                label.span,
                format!("the rule on line {line} already maps some of these labels"),
                "a label has one image: name a different value in each rule",
            );
        }
        mapping.rules.push(rule);
        Some(())
    }

    fn left_side(&mut self, label: &Call, span: Span) -> Option<Rule> {
        let event = self.event_of_layer(&label.name, Layer::Design)?;
        let mut domains: Vec<ValueSet> = self.program.events[event]
            .slots
            .iter()
            .map(|slot| slot.domain)
            .collect();
        self.within_limit(
            tuple_count(domains.iter().copied()),
            limits::MAPPED_LABELS,
            label.name.span,
            "labels of one mapped event",
        )?;
        let (mut names, mut declared) = (Vec::new(), Vec::new());
        for ((part, _), written) in self.label_arguments(label, event)? {
            match written.map(|expr| (expr, &expr.kind)) {
                None | Some((_, ExprKind::Wildcard)) => {}
                Some((_, ExprKind::Name(name))) if self.global_value(&name.text).is_none() => {
                    self.bind_field(name, &part);
                    names.push(Part {
                        name: name.text.clone(),
                        ..part.clone()
                    });
                }
                Some((expr, _)) if part.ty.values().is_some() => {
                    domains[part.start] = ValueSet::only(self.constant(expr, &part.ty)?[0])
                }
                Some((expr, _)) => {
                    return self.error(
                        expr.span,
                        "a rule cannot take a record or a list apart",
                        "name it, and use its fields on the right",
                    );
                }
            }
            declared.push(part);
        }
        // A parameter also goes by the name that its event gives it.
        declared.retain(|part| !self.is_bound(&part.name));
        self.bind_parts(&declared, "");
        names.extend(declared);
        Some(Rule {
            event,
            domains,
            names,
            images: Vec::new(),
            choices: Vec::new(),
            span,
        })
    }

    pub(super) fn bind_parts(&mut self, parts: &[Part], prefix: &str) {
        for part in parts {
            let typed = Typed {
                terms: part.slots().map(Term::Slot).collect(),
                ty: part.ty.clone(),
            };
            self.locals.push((
                format!("{prefix}{}", part.name),
                NOWHERE,
                Some(Local::Value(typed)),
            ));
        }
    }

    fn right_side(&mut self, target: &Expr, rule: &mut Rule) -> Option<()> {
        let ExprKind::Decision { by, options } = &target.kind else {
            let (image, choices) = self.image(target, rule.event)?;
            (rule.images, rule.choices) = (vec![image], choices);
            return Some(());
        };
        let Some(options) = options else {
            return self.error(
                target.span,
                "this `?` needs its options",
                "write `? in {LABEL, LABEL, unmapped}`",
            );
        };
        rule.images = self.listed_options(options, target.span, |checker, option| match checker
            .image(option, rule.event)?
        {
            (None, _) => Some(vec![None]),
            (Some(Image { event, sources }), choices) => {
                let flat = checker.flatten(sources, 0, &choices, option.span)?;
                Some(
                    flat.into_iter()
                        .map(|sources| Some(Image { event, sources }))
                        .collect(),
                )
            }
        })?;
        rule.choices = vec![Choice {
            part: None,
            options: vec![Vec::new(); rule.images.len()],
            by: self.by_slots(by)?,
            span: target.span,
        }];
        Some(())
    }

    fn change(&mut self, field: &Expr, value: &Expr, mapping: &mut Mapping) -> Option<()> {
        let (root, path) = self.path(field)?;
        let event = self.event_of_layer(root, Layer::Design)?;
        let mut rules = mapping
            .rules
            .iter_mut()
            .filter(|rule| rule.event == event)
            .peekable();
        if rules.peek().is_none() {
            // An earlier error may have cost the base mapping this rule.
            (!self.problems.has_errors()).then_some(())?;
            return self.error(
                root.span,
                format!("this mapping has no rule for `{}` to change", root.text),
                "write the whole rule, or add `extends OTHER` after the mapping's name",
            );
        }
        for rule in rules {
            let [Some(image)] = &mut rule.images[..] else {
                return self.error(
                    field.span,
                    format!("`{}` has no one platform label to change", root.text),
                    "write the whole rule",
                );
            };
            let part = self.label_part(image.event, &path, field.span)?;
            let slots = part.slots();
            let (sources, choices) = self.scoped(value.span, |checker| {
                checker.bind_parts(&rule.names, "");
                checker.filling(value, part, event, image.event)
            })?;
            rule.choices.retain(|choice| {
                choice
                    .part
                    .as_ref()
                    .is_none_or(|part| part.start < slots.start || part.slots().end > slots.end)
            });
            let inside_open = rule.choices.iter().any(|choice| {
                choice
                    .part
                    .as_ref()
                    .is_none_or(|part| part.slots().contains(&slots.start))
            });
            let inside_absent = self.program.events[image.event].slots[..slots.start]
                .iter()
                .enumerate()
                .any(|(slot, declared)| {
                    declared
                        .guards
                        .as_ref()
                        .is_some_and(|inner| slots.start <= slot + inner.len())
                        && image.sources[slot] != Source::Constant(TRUE)
                });
            if inside_open || inside_absent {
                return self.error(
                    field.span,
                    "this is part of a field that is empty, or open as a whole",
                    "set the whole field instead",
                );
            }
            image.sources[slots].clone_from_slice(&sources);
            rule.choices.extend(choices);
            rule.choices
                .sort_by_key(|choice| choice.part.as_ref().map(|part| part.start));
        }
        Some(())
    }
}
