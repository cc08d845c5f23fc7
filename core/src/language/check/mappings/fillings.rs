//! What a mapping puts in the fields of a platform label: sources, and choices between them.

use super::options::Site;
use crate::language::check::expressions::arguments::{Omitted, Piece};
use crate::language::check::expressions::can_meet;
use crate::language::check::expressions::parts::Access;
use crate::language::check::{Checker, all_of};
use crate::language::program::*;
use crate::language::syntax::ast::{Expr, ExprKind};
use crate::report::Layer;
use alloc::{format, vec, vec::Vec};

/// The sources of consecutive slots, with the choices that are still open among them.
type Filling = (Vec<Source>, Vec<Choice>);

pub fn source_of(term: &Term) -> Option<Source> {
    match term {
        Term::Constant(value) => Some(Source::Constant(*value)),
        Term::Slot(slot) => Some(Source::Parameter(*slot)),
        Term::Lookup(table, key) => Some(Source::Lookup(*table, source_of(key)?.into())),
        Term::Apply(function, arguments) => Some(Source::Apply(
            *function,
            arguments.iter().map(source_of).collect::<Option<_>>()?,
        )),
        _ => None,
    }
}

impl Checker {
    /// `None` inside for `unmapped`.
    pub fn image(&mut self, target: &Expr, design: usize) -> Option<(Option<Image>, Vec<Choice>)> {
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

    pub fn filling(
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

    fn site(&self, design: usize, platform: usize) -> Site {
        let functions = self.program.functions.len();
        Site {
            design,
            platform,
            functions,
            is_optional: false,
        }
    }

    fn fill(&mut self, pieces: Vec<Piece>, design: usize, platform: usize) -> Option<Filling> {
        let mut choices = Vec::new();
        let sources = all_of(pieces.into_iter().map(|piece| match piece {
            Piece::Values(values) => Some(values.into_iter().map(Source::by_default).collect()),
            Piece::Free(_, span) => self.error(
                span,
                "a mapping fills every field",
                "write `any` for a field that the sender may fill as it likes",
            ),
            Piece::Written(expr, part) => match &expr.kind {
                ExprKind::Any => Some(vec![Source::Any; part.ty.width()]),
                ExprKind::Echo(field) => self.echo(field, &part, platform),
                _ if self.is_open_filling(expr) => {
                    let mut by = Vec::new();
                    let open = match &expr.kind {
                        ExprKind::Decision { by: names, options } => {
                            by = self.by_slots(names)?;
                            self.open_parts(
                                part.clone(),
                                options.as_deref(),
                                expr.span,
                                design,
                                platform,
                            )?
                        }
                        _ => {
                            let site = self.site(design, platform);
                            let options = self.open_application(expr, &part, site, &mut by)?;
                            vec![(
                                part.clone(),
                                options.into_iter().map(|source| vec![source]).collect(),
                            )]
                        }
                    };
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
                    choices.extend(open.into_iter().map(|(part, options)| Choice {
                        part: Some(part),
                        options,
                        by: by.clone(),
                        inherited: None,
                        span: expr.span,
                    }));
                    Some(vec![Source::Any; part.ty.width()])
                }
                _ if self.is_partly_unchecked(expr) => {
                    let site = self.site(design, platform);
                    self.open_application(expr, &part, site, &mut Vec::new())
                }
                _ => self.fixed_sources(expr, &part, design, platform),
            },
        }))?;
        Some((sources.concat(), choices))
    }

    pub fn fixed_sources(
        &mut self,
        expr: &Expr,
        part: &Part,
        design: usize,
        platform: usize,
    ) -> Option<Vec<Source>> {
        self.mapped_event = Some(design);
        let terms = self.convert(expr, &part.ty);
        self.mapped_event = None;
        let Some(sources) = terms?.iter().map(source_of).collect::<Option<Vec<_>>>() else {
            return self.error(
                expr.span,
                "a mapping cannot compute this",
                "use a constant, a parameter, a table or a function; for cases, write a rule for each value",
            );
        };
        self.warn_of_public_tables(expr);
        let reads_result = sources
            .iter()
            .flat_map(Source::parameters)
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
        if event.is_result(echoed.start) && !event.is_result(part.start) {
            return self.error(
                field.span,
                "a request cannot echo a result",
                "put `echo FIELD` in a field after `returns`",
            );
        }
        if echoed.start == part.start {
            return self.error(
                field.span,
                "a field cannot echo itself",
                "name another field, or write `any`",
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
}
