//! The paper's grammar of constraints, in `where` clauses and `constraint` blocks.
//!
//! As in the paper, `a` is the design label and `b` its image.

use crate::language::check::expressions::parts::Access;
use crate::language::check::names::Namespace;
use crate::language::check::{Checker, all_of};
use crate::language::program::*;
use crate::language::syntax::ast::{self, Expr, ExprKind, Item, ItemKind, Name};
use crate::report::Layer;
use crate::text::limits;
use crate::warnings;
use alloc::{collections::BTreeSet, format, vec, vec::Vec};

/// The left of an `=`, with its design event.
#[derive(Clone)]
enum Side {
    Parameter(usize, Part),
    Field(FieldOf, Part),
    Image(usize),
}

struct Context<'a> {
    mapping: &'a Mapping,
    /// The event before the colon.
    event: Option<usize>,
    mentioned: Vec<usize>,
}

impl Context<'_> {
    /// The platform event of each image that a design event can have.
    fn targets(&self, design: usize) -> impl Iterator<Item = usize> {
        let rules = self.mapping.rules.iter();
        rules
            .filter(move |rule| rule.event == design)
            .flat_map(|rule| rule.images.iter().flatten())
            .map(|image| image.event)
    }
}

impl Checker {
    pub fn check_constraints(&mut self, items: &[Item]) {
        let mut seen = Namespace::new();
        for item in items {
            if let ItemKind::Constraint(name, lines) = &item.kind {
                let declaration = self.declaration(&mut seen, name, item.span);
                self.check_constraint(declaration, lines);
            }
        }
    }

    fn check_constraint(&mut self, declaration: Declaration, lines: &[ast::Condition]) {
        let Some(space) = self.program.space.take() else {
            return self.reject(
                declaration.name_span,
                "a constraint is about the mappings of a `synthesize` block",
                "add one",
            );
        };
        let conditions = lines
            .iter()
            .filter_map(|line| self.check_condition(line, &space.mapping))
            .collect();
        self.program.constraints.push((declaration, conditions));
        self.program.space = Some(space);
    }

    pub fn check_condition(
        &mut self,
        written: &ast::Condition,
        mapping: &Mapping,
    ) -> Option<Condition> {
        let event = match &written.event {
            Some(name) => Some(self.subject_named(name)?),
            None => None,
        };
        let mut context = Context {
            mapping,
            event,
            mentioned: Vec::new(),
        };
        self.sends_nothing = true;
        let formula = self.formula(&written.expr, &mut context);
        self.sends_nothing = false;
        let formula = formula?;
        let (comparisons, mut events) = (context.mentioned.len(), context.mentioned);
        events.sort_unstable();
        events.dedup();
        let labels = tuple_count(
            events
                .iter()
                .flat_map(|event| &self.program.events[*event].slots)
                .map(|slot| slot.domain),
        );
        self.within_limit(
            labels,
            limits::MAPPED_LABELS,
            written.span,
            "combinations of labels in one condition",
        )?;
        self.spend(labels.saturating_mul(comparisons), written.span)?;
        Some(Condition {
            events,
            formula,
            span: written.span,
        })
    }

    /// A design event, or a switch.
    fn subject_named(&mut self, name: &Name) -> Option<usize> {
        match self.switch_event(&name.text) {
            Some(event) => self.switch_named(name).map(|_| event),
            None => self.event_of_layer(name, Layer::Design),
        }
    }

    fn formula(&mut self, expr: &Expr, context: &mut Context) -> Option<Formula> {
        Some(match &expr.kind {
            ExprKind::Name(name) if name.text == "true" => Formula::And(Vec::new()),
            ExprKind::Name(name) if self.switch_event(&name.text).is_some() => {
                let on = Name {
                    text: "true".into(),
                    ..name.clone()
                };
                self.assignment(expr, &on.to_expr(), context)?
            }
            ExprKind::Not(inner) => Formula::Not(self.formula(inner, context)?.into()),
            ExprKind::And(parts) => Formula::And(all_of(
                parts.iter().map(|part| self.formula(part, context)),
            )?),
            ExprKind::Or(parts) => Formula::Or(all_of(
                parts.iter().map(|part| self.formula(part, context)),
            )?),
            ExprKind::Implies(premise, conclusion) => {
                let (premise, conclusion) = (
                    self.formula(premise, context),
                    self.formula(conclusion, context),
                );
                Formula::Or(vec![Formula::Not(premise?.into()), conclusion?])
            }
            ExprKind::In(left, right) if matches!(right.kind, ExprKind::Set(_)) => {
                let ExprKind::Set(options) = &right.kind else {
                    return None;
                };
                Formula::Or(all_of(
                    options
                        .iter()
                        .map(|option| self.assignment(left, option, context)),
                )?)
            }
            ExprKind::In(option, whole) => self.held_inside(option, whole, context)?,
            ExprKind::Equal(left, right) => self.assignment(left, right, context)?,
            _ => return self.error(
                expr.span,
                "this is not a condition on a mapping",
                "write `FIELD = OPTION` or `FIELD != OPTION`, and join them with `and` and `=>`",
            ),
        })
    }

    /// Whether a path begins with `b.` or with an event's name.
    fn names_a_field(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Field(base, _) | ExprKind::Index(base, _) => match base.as_name() {
                Some(root) => {
                    root.text == "b" || (root.text != "a" && self.events.contains_key(&root.text))
                }
                None => self.names_a_field(base),
            },
            _ => false,
        }
    }

    /// What `read` makes of the meanings that it fits. If it fits none, the first one's error is shown.
    fn fitting<T, U>(
        &mut self,
        meanings: Vec<T>,
        mut read: impl FnMut(&mut Self, T) -> Option<U>,
    ) -> Option<Vec<U>> {
        let (mut fitting, mut first_problems) = (Vec::new(), None);
        for meaning in meanings {
            let (result, problems) = self.aside(|checker| read(checker, meaning));
            if fitting.is_empty() && (result.is_some() || first_problems.is_none()) {
                first_problems = Some(problems);
            }
            fitting.extend(result);
        }
        self.problems.append(first_problems?);
        (!fitting.is_empty()).then_some(fitting)
    }

    /// A design event may become several platform events, and a field's name means that field of each.
    fn assignment(&mut self, left: &Expr, right: &Expr, context: &mut Context) -> Option<Formula> {
        let lefts = self.sides(left, context)?;
        if !self.names_a_field(right) {
            return self
                .fitting(lefts, |checker, side| {
                    checker.has_option(side, right, context)
                })
                .map(Formula::Or);
        }
        let pairs = combinations(vec![lefts, self.sides(right, context)?]).collect();
        let same = self.fitting(pairs, |checker, pair: Vec<Side>| match &pair[..] {
            [Side::Field(first, _), Side::Field(second, _)]
                if first.slots.len() == second.slots.len() =>
            {
                Some(Formula::SameFilling(first.clone(), second.clone()))
            }
            [Side::Parameter(design, part), Side::Field(field, _)]
                if *design == field.design && part.ty.width() == field.slots.len() =>
            {
                Some(Formula::FieldIs(
                    field.clone(),
                    part.slots().map(Source::Parameter).collect(),
                ))
            }
            _ => checker.error(
                right.span,
                "these two cannot be compared",
                "compare fields of the same type",
            ),
        });
        same.map(Formula::Or)
    }

    /// `x in b.query`: some field inside a list, a record or the whole image holds `x`, a
    /// term that reveals it, or an echo of either.
    fn held_inside(
        &mut self,
        option: &Expr,
        whole: &Expr,
        context: &mut Context,
    ) -> Option<Formula> {
        let mut leaves = Vec::new();
        for side in self.sides(whole, context)? {
            let (design, parts) = match side {
                Side::Parameter(design, part) => {
                    leaves.extend(
                        part.leaves()
                            .into_iter()
                            .map(|leaf| Side::Parameter(design, leaf)),
                    );
                    continue;
                }
                Side::Field(field, part) => (field.design, vec![(field.platform, part)]),
                Side::Image(design) => {
                    let parts = |platform: usize| {
                        let parts = self.program.events[platform].parts();
                        parts.into_iter().map(move |part| (platform, part))
                    };
                    let platforms: BTreeSet<usize> = context.targets(design).collect();
                    (design, platforms.into_iter().flat_map(parts).collect())
                }
            };
            for (platform, part) in parts {
                leaves.extend(part.leaves().into_iter().map(|leaf| {
                    let slots = leaf.slots();
                    Side::Field(
                        FieldOf {
                            design,
                            platform,
                            slots,
                        },
                        leaf,
                    )
                }));
            }
        }
        if leaves.is_empty() {
            return Some(Formula::Or(Vec::new()));
        }
        let mut ways = self.fitting(leaves.clone(), |checker, leaf| {
            checker.has_option(leaf, option, context)
        })?;
        let wanted = ways.iter().find_map(|way| match way {
            Formula::FieldIs(_, sources) => sources.first().cloned(),
            _ => None,
        });
        if let Some(wanted) = wanted
            .filter(|it| !matches!(it, Source::Any | Source::Echo(_) | Source::Constant(NONE)))
        {
            for leaf in leaves {
                if let Side::Field(field, _) = leaf {
                    ways.extend(
                        self.program
                            .indirect_ways(context.mapping, &field, &wanted, true),
                    );
                }
            }
        }
        Some(Formula::Or(ways))
    }

    fn has_option(&mut self, side: Side, right: &Expr, context: &Context) -> Option<Formula> {
        let (Side::Parameter(design, _)
        | Side::Image(design)
        | Side::Field(FieldOf { design, .. }, _)) = side;
        let (formula, open) = self.scoped(right.span, |checker| {
            checker.bind_parts(&checker.program.events[design].parts(), "a.");
            checker.bind_parts(
                context
                    .mapping
                    .rules
                    .iter()
                    .find(|rule| rule.event == design)
                    .map_or(&[], |rule| &rule.names),
                "",
            );
            Some(match side {
                Side::Parameter(_, part) => {
                    let tests = part
                        .slots()
                        .zip(checker.constant(right, &part.ty)?)
                        .map(|(slot, value)| Formula::ParameterIs(design, slot, value));
                    (Formula::And(tests.collect()), Vec::new())
                }
                Side::Field(field, part) => {
                    let (sources, open) = checker.filling(right, part, design, field.platform)?;
                    (Formula::FieldIs(field, sources), open)
                }
                Side::Image(_) => {
                    let (image, open) = checker.image(right, design)?;
                    (Formula::ImageIs(design, image), open)
                }
            })
        })?;
        match open.first() {
            Some(choice) => self.error(
                choice.span,
                "a condition cannot open a decision",
                "name one option",
            ),
            None => Some(formula),
        }
    }

    /// Whether a design event's image has a decision at a field of this name.
    fn is_open(&self, mapping: &Mapping, design: usize, field: &str) -> bool {
        let rules = mapping.rules.iter().filter(|rule| rule.event == design);
        let mut parts = rules
            .flat_map(|rule| &rule.choices)
            .filter_map(|choice| choice.part.as_ref());
        parts.any(|part| part.name == field)
    }

    fn sides(&mut self, expr: &Expr, context: &mut Context) -> Option<Vec<Side>> {
        let (root, mut path) = self.path(expr)?;
        let is_label = |name: &Name| name.text == "a" || name.text == "b";
        let qualified = !path.is_empty() && !is_label(root) && self.events.contains_key(&root.text);
        let is_switch =
            self.switch_event(&root.text).is_some() && !is_label(root) && path.is_empty();
        let design = match context.event {
            _ if is_switch => self.subject_named(root)?,
            Some(event) if !qualified => {
                path.insert(0, Access::Field(root));
                event
            }
            None if !self.events.contains_key(&root.text) => {
                return self.error(
                    root.span,
                    "this does not say which design event it is about",
                    "begin the line with `EVENT:`, or write `EVENT.FIELD`",
                );
            }
            _ => self.event_of_layer(root, Layer::Design)?,
        };
        context.mentioned.push(design);
        if self.program.events[design].is_switch {
            let part = self.program.events[design + 1].parts().pop()?;
            let field = FieldOf {
                design,
                platform: design + 1,
                slots: part.slots(),
            };
            if path.iter().all(|access| matches!(access, Access::Field(name) if ["b", "value"].contains(&&*name.text))) {
                return Some(vec![Side::Field(field, part)]);
            }
        }
        let (label, path) = match path.split_first() {
            Some((Access::Field(name), rest)) if is_label(name) => (Some(name.text.as_str()), rest),
            _ => (None, &path[..]),
        };
        let Some(Access::Field(first)) = path.first() else {
            return match label != Some("a") && path.is_empty() {
                true => Some(vec![Side::Image(design)]),
                false => self.error(
                    expr.span,
                    "a field's name is missing",
                    "write `a.PARAMETER` or `b.FIELD`",
                ),
            };
        };
        let has_field = |event: usize| {
            self.program.events[event]
                .fields()
                .any(|(_, field)| field.name == first.text)
        };
        let targets = || context.targets(design);
        let mut platforms: Vec<usize> = targets().filter(|event| has_field(*event)).collect();
        if label == Some("a") || (label.is_none() && platforms.is_empty() && has_field(design)) {
            let part = self.label_part(design, path, expr.span)?;
            return Some(vec![Side::Parameter(design, part)]);
        }
        if label.is_none()
            && has_field(design)
            && self.is_open(context.mapping, design, &first.text)
        {
            self.problems
                .add(warnings::ambiguous_field(first.span, &first.text));
        }
        platforms.sort_unstable();
        platforms.dedup();
        platforms.extend(targets().next().filter(|_| platforms.is_empty()));
        if platforms.is_empty() {
            let message = format!(
                "`{}` is not mapped, so it has no platform fields",
                self.program.events[design].name
            );
            return self.error(
                expr.span,
                message,
                "add a rule for it to the `synthesize` block",
            );
        }
        self.fitting(platforms, |checker, platform| {
            let part = checker.label_part(platform, path, expr.span)?;
            let slots = part.slots();
            Some(Side::Field(
                FieldOf {
                    design,
                    platform,
                    slots,
                },
                part,
            ))
        })
    }
}

impl Program {
    /// The options by which a plain field shows `wanted` without being it. One echo is followed.
    fn indirect_ways(
        &self,
        mapping: &Mapping,
        field: &FieldOf,
        wanted: &Source,
        echoes: bool,
    ) -> Vec<Formula> {
        let mut options: Vec<&Source> = Vec::new();
        for rule in mapping
            .rules
            .iter()
            .filter(|rule| rule.event == field.design)
        {
            for image in rule
                .images
                .iter()
                .flatten()
                .filter(|it| it.event == field.platform)
            {
                for source in rule.sources_at(image, field.slots.start) {
                    options.extend((!options.contains(&source)).then_some(source));
                }
            }
        }
        let is = |source: &Source| Formula::FieldIs(field.clone(), vec![source.clone()]);
        let way = |source: &Source| match source {
            Source::Echo(slot) if echoes => {
                let echoed = FieldOf {
                    slots: *slot..slot + 1,
                    ..field.clone()
                };
                let ways = self.indirect_ways(mapping, &echoed, wanted, false);
                (!ways.is_empty()).then(|| Formula::And(vec![is(source), Formula::Or(ways)]))
            }
            _ => ((source != wanted || !echoes) && source.shows(self, wanted)).then(|| is(source)),
        };
        options.into_iter().filter_map(way).collect()
    }
}
