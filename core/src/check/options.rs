//! The options of a `?`, and the parameters that it may depend on.

use super::{Checker, all_of};
use crate::limits;
use crate::program::*;
use crate::source::Span;
use crate::syntax::ast::{Expr, Name};
use alloc::{format, vec, vec::Vec};

impl Checker {
    /// A bare `?` for a list opens each of its items.
    pub(super) fn open_parts(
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
