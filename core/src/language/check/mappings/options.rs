//! The options of a `?`, and the parameters that it may depend on.

use crate::language::check::declarations::types::scalar;
use crate::language::check::{Checker, Typed, all_of};
use crate::language::program::*;
use crate::language::syntax::ast::{Expr, ExprKind, Name};
use crate::text::limits;
use crate::text::source::Span;
use alloc::{format, vec, vec::Vec};

/// Where a `?` among a function's arguments stands.
#[derive(Clone, Copy)]
pub struct Site {
    pub design: usize,
    pub platform: usize,
    /// How many functions can be applied there: those before the one around it.
    pub functions: usize,
    /// Whether the argument can be left out.
    pub is_optional: bool,
}

impl Checker {
    /// A `?`, or a function with one among its arguments.
    pub fn is_open_filling(&self, expr: &Expr) -> bool {
        matches!(expr.kind, ExprKind::Decision { .. })
            || self.applied(expr).is_some_and(|(_, call)| {
                call.arguments
                    .values()
                    .any(|argument| self.is_open_filling(argument))
            })
    }

    /// A function with `any` among its arguments.
    pub fn is_partly_unchecked(&self, expr: &Expr) -> bool {
        let is_unchecked =
            |it: &Expr| matches!(it.kind, ExprKind::Any) || self.is_partly_unchecked(it);
        self.applied(expr)
            .is_some_and(|(_, call)| call.arguments.values().any(is_unchecked))
    }

    /// The `?`s among a function's arguments make one decision, with an option for each combination.
    pub fn open_application(
        &mut self,
        expr: &Expr,
        part: &Part,
        site: Site,
        by: &mut Vec<usize>,
    ) -> Option<Vec<Source>> {
        if matches!(expr.kind, ExprKind::Any) {
            return Some(vec![Source::Any]);
        }
        if !self.is_open_filling(expr) && !self.is_partly_unchecked(expr) {
            return self.fixed_sources(expr, part, site.design, site.platform);
        }
        if let ExprKind::Decision { by: names, options } = &expr.kind {
            by.extend(self.by_slots(names)?);
            by.sort_unstable();
            by.dedup();
            let readable = self
                .program
                .readable(site.design, site.platform, part.start);
            return match options {
                Some(listed) => self.listed_options(listed, expr.span, |checker, option| {
                    checker.open_application(option, part, site, by)
                }),
                None if site.is_optional => Some(readable.plain_options(&part.ty)),
                None => Some(readable.options(&part.ty, site.functions))
                    .filter(|options| !options.is_empty())
                    .or_else(|| {
                        self.error(
                            expr.span,
                            "this decision has no options",
                            format!("give the type `{}` a value", part.ty),
                        )
                    }),
            };
        }
        let (function, call) = self.applied(expr)?;
        let Function { result, range, .. } = &self.program.functions[function];
        let whole = Typed {
            terms: Vec::new(),
            ty: scalar(result, range.iter()),
        };
        self.coerce(whole, &part.ty, expr.span)?;
        let (site, arguments) = (
            Site {
                functions: function,
                ..site
            },
            self.function_arguments(function, call, false)?,
        );
        let lists = all_of(arguments.into_iter().enumerate().map(
            |(index, (written, parameter))| {
                let Some(written) = written else {
                    return Some(vec![Source::Constant(NONE)]);
                };
                let outer = self.sends_nothing;
                let is_optional = self.program.functions[function].parameters[index].is_optional;
                let site = Site {
                    is_optional,
                    ..site
                };
                self.sends_nothing |=
                    !self.program.functions[function].parameters[index].is_revealed;
                let options = self.open_application(
                    written,
                    &Part {
                        start: part.start,
                        ..parameter
                    },
                    site,
                    by,
                );
                self.sends_nothing = outer;
                options
            },
        ))?;
        let count = lists
            .iter()
            .fold(1_usize, |count, list| count.saturating_mul(list.len()));
        self.within_limit(count, limits::OPTIONS, expr.span, "options")?;
        let options = combinations(lists).map(|arguments| {
            let applied = Source::Apply(function, arguments);
            self.note_terms_of(&applied, site.design);
            match applied.parameters().is_empty() {
                true => applied.resolved(&self.program, &[]),
                false => applied,
            }
        });
        Some(options.collect())
    }

    /// A bare `?` for a list or a record opens each of its parts. An optional record is one
    /// decision, as its parts matter only where it is there.
    pub fn open_parts(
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
            (None, ty) if ty.opens_by_parts() => {
                let items = part
                    .inner()
                    .into_iter()
                    .map(|item| self.open_parts(item, None, span, design, platform));
                return Some(all_of(items)?.concat());
            }
            (None, Type::Record { optional, .. }) => {
                let inner = part
                    .inner()
                    .into_iter()
                    .map(|item| self.open_parts(item, None, span, design, platform));
                let inner = all_of(inner)?.concat();
                if !optional {
                    return Some(inner);
                }
                let count = inner
                    .iter()
                    .fold(1_usize, |count, it| count.saturating_mul(it.1.len()));
                if count >= limits::OPTIONS {
                    return self.error(span, format!("`{}` has {count} options: the limit is {}", part.name, limits::OPTIONS),
"write the record out with a `?` in each field that is open, or write `? in {…}`");
                }
                let present = combinations(inner.into_iter().map(|it| it.1).collect())
                    .map(|fields| [vec![Source::Constant(TRUE)], fields.concat()].concat());
                [vec![Source::Constant(NONE); part.ty.width()]]
                    .into_iter()
                    .chain(present)
                    .collect()
            }
            (None, ty) => {
                let options = self
                    .program
                    .default_options(design, platform, part.start, ty);
                self.within_limit(options.len(), limits::OPTIONS, span, "options")?;
                self.warn_of_offered_tables(&options, span);
                options
                    .iter()
                    .for_each(|option| self.note_terms_of(option, design));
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
    pub fn listed_options<T: PartialEq>(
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
    pub fn flatten(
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

    pub fn by_slots(&mut self, names: &[Name]) -> Option<Vec<usize>> {
        let mut slots = all_of(names.iter().map(|name| {
            let typed = self.infer(&name.to_expr())?;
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
