//! What a mapping puts in the fields of a platform label: sources, and choices between them.

use super::expressions::can_meet;
use super::patterns::{Omitted, Piece};
use super::{Checker, all_of};
use crate::limits;
use crate::program::*;
use crate::report::Layer;
use crate::source::Span;
use crate::syntax::ast::{Expr, ExprKind, Name};
use alloc::{format, string::String, vec, vec::Vec};

/// The sources of consecutive slots, with the choices that are still open among them.
type Filling = (Vec<Source>, Vec<Choice>);

/// One step of `redirect.query[1]`.
#[derive(Clone, Copy)]
pub enum Access<'e> {
    Field(&'e Name),
    Item(&'e Expr),
}

fn source_of(term: &Term) -> Option<Source> {
    match term {
        Term::Constant(value) => Some(Source::Constant(*value)),
        Term::Slot(slot) => Some(Source::Parameter(*slot)),
        Term::Lookup(table, key) => Some(Source::Lookup(*table, source_of(key)?.into())),
        _ => None,
    }
}

impl Checker {
    pub(super) fn path<'e>(&mut self, expr: &'e Expr) -> Option<(&'e Name, Vec<Access<'e>>)> {
        let (base, access) = match &expr.kind {
            ExprKind::Name(name) => return Some((name, Vec::new())),
            ExprKind::Field(base, name) => (base, Access::Field(name)),
            ExprKind::Index(base, index) => (base, Access::Item(index)),
            _ => {
                return self.error(
                    expr.span,
                    "this is not the name of a field",
                    "write one, such as `query[1]`",
                );
            }
        };
        let (root, mut path) = self.path(base)?;
        path.push(access);
        Some((root, path))
    }

    pub(super) fn label_part(&mut self, event: usize, path: &[Access], span: Span) -> Option<Part> {
        let event = self.program.events[event].clone();
        let Some((Access::Field(name), rest)) = path.split_first() else {
            return self.error(
                span,
                "a field's name is missing",
                format!("name a field of `{}`", event.name),
            );
        };
        let Some((start, field)) = event.fields().find(|(_, field)| field.name == name.text) else {
            let known: Vec<String> = event
                .fields()
                .map(|(_, field)| field.name.clone())
                .collect();
            return self.unknown(name, "field", &known);
        };
        self.symbols.refer(name, field.name_span);
        rest.iter().try_fold(
            Part {
                name: field.name.clone(),
                start,
                ty: field.ty.clone(),
            },
            |part, access| match access {
                Access::Field(name) => self.record_field(&part, name),
                Access::Item(index) => self.list_item(&part, index),
            },
        )
    }

    /// `None` inside for `unmapped`.
    pub(super) fn image(
        &mut self,
        target: &Expr,
        design: usize,
    ) -> Option<(Option<Image>, Vec<Choice>)> {
        match &target.kind {
            ExprKind::Unmapped => Some((None, Vec::new())),
            ExprKind::Call(call) => {
                let event = self.event_of_layer(&call.name, Layer::Platform)?;
                let pieces = self.label_pieces(call, event, [Omitted::Default; 2])?;
                let (sources, choices) = self.fill(pieces, design, event)?;
                Some((Some(Image { event, sources }), choices))
            }
            _ => self.error(
                target.span,
                "this is not a platform label",
                "write `EVENT(…)`, `unmapped` or `? in {…}`",
            ),
        }
    }

    pub(super) fn filling(
        &mut self,
        value: &Expr,
        part: Part,
        design: usize,
        platform: usize,
    ) -> Option<Filling> {
        let mut pieces = Vec::new();
        self.destructure(value, part, Omitted::Default, &mut pieces)?;
        self.fill(pieces, design, platform)
    }

    fn fill(&mut self, pieces: Vec<Piece>, design: usize, platform: usize) -> Option<Filling> {
        let mut choices = Vec::new();
        let sources = all_of(pieces.into_iter().map(|piece| match piece {
            Piece::Values(values) => Some(values.into_iter().map(Source::Constant).collect()),
            Piece::Free(_, span) => self.error(
                span,
                "a mapping fills every field",
                "write `any` for a field that the sender may fill as it likes",
            ),
            Piece::Written(expr, part) => match &expr.kind {
                ExprKind::Any => Some(vec![Source::Any; part.ty.width()]),
                ExprKind::Echo(field) => self.echo(field, &part, platform),
                ExprKind::Decision { by, options } => {
                    let (width, by) = (part.ty.width(), self.by_slots(by)?);
                    if by
                        .iter()
                        .any(|slot| self.program.events[design].is_result(*slot))
                        && !self.program.events[platform].is_result(part.start)
                    {
                        return self.error(
                            expr.span,
                            "a request cannot depend on a result",
                            "after `by`, name a parameter",
                        );
                    }
                    let open =
                        self.open_parts(part, options.as_deref(), expr.span, design, platform)?;
                    choices.extend(open.into_iter().map(|(part, options)| Choice {
                        part: Some(part),
                        options,
                        by: by.clone(),
                        span: expr.span,
                    }));
                    Some(vec![Source::Any; width])
                }
                _ => self.fixed_sources(expr, &part, design, platform),
            },
        }))?;
        Some((sources.concat(), choices))
    }

    fn fixed_sources(
        &mut self,
        expr: &Expr,
        part: &Part,
        design: usize,
        platform: usize,
    ) -> Option<Vec<Source>> {
        let Some(sources) = self
            .convert(expr, &part.ty)?
            .iter()
            .map(source_of)
            .collect::<Option<Vec<_>>>()
        else {
            return self.error(
                expr.span,
                "a mapping cannot compute this",
                "use a constant, a parameter or a table; for cases, write a rule for each value",
            );
        };
        let reads_result = sources
            .iter()
            .filter_map(Source::parameter)
            .any(|slot| self.program.events[design].is_result(slot));
        if reads_result && !self.program.events[platform].is_result(part.start) {
            return self.error(
                expr.span,
                "a request cannot depend on a result",
                "put it in a field after `returns`",
            );
        }
        Some(sources)
    }

    fn echo(&mut self, field: &Expr, part: &Part, platform: usize) -> Option<Vec<Source>> {
        let (root, mut path) = self.path(field)?;
        path.insert(0, Access::Field(root));
        let (echoed, event) = (
            self.label_part(platform, &path, field.span)?,
            &self.program.events[platform],
        );
        if event.is_result(echoed.start) || !event.is_result(part.start) {
            return self.error(
                field.span,
                "only a result can echo, and only a field of the request",
                "put `echo FIELD` in a field after `returns`",
            );
        }
        if echoed.ty.width() != part.ty.width() || !can_meet(&echoed.ty, &part.ty) {
            return self.error(
                field.span,
                format!(
                    "this is of the type `{}`, but `{}` is needed here",
                    echoed.ty, part.ty
                ),
                "echo another field",
            );
        }
        Some(echoed.slots().map(Source::Echo).collect())
    }

    /// A bare `?` for a list opens each of its items.
    fn open_parts(
        &mut self,
        part: Part,
        listed: Option<&[Expr]>,
        span: Span,
        design: usize,
        platform: usize,
    ) -> Option<Vec<(Part, Vec<Vec<Source>>)>> {
        let options = match (listed, &part.ty) {
            (Some(listed), _) => self.listed_options(listed, span, |checker, option| {
                let (sources, choices) = checker.filling(option, part.clone(), design, platform)?;
                checker.flatten(sources, part.start, &choices, option.span)
            })?,
            (None, Type::List(..)) => {
                let items = part
                    .inner()
                    .into_iter()
                    .map(|item| self.open_parts(item, None, span, design, platform));
                return Some(all_of(items)?.concat());
            }
            (None, Type::Record { record, .. }) => {
                return self.error(
                    span,
                    "a record has no options of its own",
                    format!(
                        "open its fields, as in `{}(?, …)`, or write `? in {{…}}`",
                        record.name
                    ),
                );
            }
            (None, ty) => {
                let options = self
                    .program
                    .default_options(design, platform, part.start, ty);
                self.within_limit(options.len(), limits::OPTIONS, span, "options")?;
                options.into_iter().map(|source| vec![source]).collect()
            }
        };
        if options.is_empty() {
            return self.error(
                span,
                "this decision has no options",
                format!("give the type `{}` a value", part.ty),
            );
        }
        Some(vec![(part, options)])
    }

    /// An option that is listed twice counts once.
    pub(super) fn listed_options<T: PartialEq>(
        &mut self,
        listed: &[Expr],
        span: Span,
        mut read: impl FnMut(&mut Self, &Expr) -> Option<Vec<T>>,
    ) -> Option<Vec<T>> {
        let mut options = Vec::new();
        for option in all_of(listed.iter().map(|option| read(self, option)))?
            .into_iter()
            .flatten()
        {
            if !options.contains(&option) {
                options.push(option);
                self.within_limit(options.len(), limits::OPTIONS, span, "options")?;
            }
        }
        match options.is_empty() {
            true => self.error(
                span,
                "this decision has no options",
                "list some between the braces",
            ),
            false => Some(options),
        }
    }

    /// A `?` inside an option multiplies the option, so that no decision depends on another to matter.
    pub(super) fn flatten(
        &mut self,
        sources: Vec<Source>,
        start: usize,
        choices: &[Choice],
        span: Span,
    ) -> Option<Vec<Vec<Source>>> {
        if let Some(choice) = choices.iter().find(|choice| !choice.by.is_empty()) {
            return self.error(
                choice.span,
                "a `?` inside an option cannot have `by`",
                "move `by` to the outer `?`",
            );
        }
        let count = choices.iter().fold(1_usize, |count, choice| {
            count.saturating_mul(choice.options.len())
        });
        self.within_limit(count, limits::OPTIONS, span, "options")?;
        self.spend(count * sources.len(), span)?;
        let filled = combinations(
            choices
                .iter()
                .map(|choice| choice.options.iter().collect())
                .collect(),
        )
        .map(|picked| {
            let mut sources = sources.clone();
            for (part, option) in choices
                .iter()
                .filter_map(|choice| choice.part.as_ref())
                .zip(picked)
            {
                sources[part.start - start..][..option.len()].clone_from_slice(option);
            }
            sources
        });
        Some(filled.collect())
    }

    pub(super) fn by_slots(&mut self, names: &[Name]) -> Option<Vec<usize>> {
        let mut slots = all_of(names.iter().map(|name| {
            let typed = self.infer(&Expr {
                kind: ExprKind::Name(name.clone()),
                span: name.span,
            })?;
            match (&typed.terms[..], typed.ty.values()) {
                ([Term::Slot(slot)], Some(_)) => Some(*slot),
                _ => self.error(
                    name.span,
                    format!(
                        "`{}` is not a plain parameter of the design label",
                        name.text
                    ),
                    "after `by`, name one from the left of the rule",
                ),
            }
        }))?;
        slots.sort_unstable();
        slots.dedup();
        Some(slots)
    }
}
