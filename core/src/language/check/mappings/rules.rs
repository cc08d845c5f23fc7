//! The lines of a mapping: rules, and changes to another mapping's rules.

use crate::language::check::names::{Local, NOWHERE};
use crate::language::check::{Checker, Typed};
use crate::language::program::*;
use crate::language::syntax::ast::{Call, Expr, ExprKind, Name};
use crate::report::Layer;
use crate::text::limits;
use crate::text::source::Span;
use alloc::{collections::BTreeSet, format, vec, vec::Vec};

impl Checker {
    pub fn event_of_layer(&mut self, name: &Name, layer: Layer) -> Option<usize> {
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
    pub fn add_rule(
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
        // A set on the left stands for one rule for each member.
        let declared = self.program.events[rule.event].domains();
        let cases =
            rule.domains
                .iter()
                .zip(declared)
                .map(|(domain, declared)| match *domain == declared {
                    true => vec![declared],
                    false => domain.iter().map(ValueSet::only).collect(),
                });
        combinations(cases.collect()).try_for_each(|domains| {
            self.push_rule(
                Rule {
                    domains,
                    ..rule.clone()
                },
                label,
                mapping,
            )
        })
    }

    fn push_rule(&mut self, rule: Rule, label: &Call, mapping: &mut Mapping) -> Option<()> {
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
        let mut domains: Vec<ValueSet> = self.program.events[event].domains();
        self.within_limit(
            tuple_count(domains.iter().copied()),
            limits::MAPPED_LABELS,
            label.name.span,
            "labels of one mapped event",
        )?;
        let (mut names, mut declared) = (Vec::new(), Vec::new());
        for ((part, _), written) in self.label_arguments(label, event)? {
            if let Some(name) = written
                .and_then(Expr::as_name)
                .filter(|_| part.ty.values().is_some())
                && let Some(members) = self.members_meant(name, &part.ty)
            {
                domains[part.start] = members;
                self.bind_if_new(name, [Term::Slot(part.start)], &part.ty);
                names.push(Part {
                    name: name.text.clone(),
                    ..part.clone()
                });
                declared.push(part);
                continue;
            }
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
            droppable: Vec::new(),
            changes: Vec::new(),
            span,
        })
    }

    pub fn bind_parts(&mut self, parts: &[Part], prefix: &str) {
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
            inherited: None,
            span: target.span,
        }];
        Some(())
    }

    pub fn change(&mut self, field: &Expr, value: &Expr, mapping: &mut Mapping) -> Option<()> {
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
            let (sources, mut choices) = self.scoped(value.span, |checker| {
                checker.bind_parts(&checker.program.events[event].parts(), "a.");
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
            rule.changes
                .push((slots.clone(), field.span.to(value.span)));
            for choice in &mut choices {
                let before = choice
                    .part
                    .as_ref()
                    .map(|part| &image.sources[part.slots()]);
                // A bare `?` lists no secret and not every term, but the field can stay as it was.
                let is_bare = matches!(value.kind, ExprKind::Decision { options: None, .. });
                let is_own = |source: &Source| match source {
                    Source::Constant(value) => self.program.data.contains(*value),
                    _ => matches!(source, Source::Apply(..) | Source::Lookup(..)),
                };
                if let Some(before) = before.filter(|it| is_bare && it.iter().any(is_own))
                    && choice.options.len() < limits::OPTIONS
                    && !choice.options.iter().any(|option| option == before)
                {
                    choice.options.push(before.to_vec());
                }
                choice.inherited = choice
                    .options
                    .iter()
                    .position(|option| Some(&option[..]) == before);
            }
            image.sources[slots].clone_from_slice(&sources);
            rule.choices.extend(choices);
            rule.choices
                .sort_by_cached_key(|choice| choice.part.as_ref().map(|part| part.start));
        }
        Some(())
    }
}
