//! What a bare `?` ranges over.

use super::{Event, Function, NONE, Part, Program, Source, Type, ValueSet, combinations};
use crate::text::limits;
use alloc::{boxed::Box, vec::Vec};

fn is_neutral(ty: &Type) -> bool {
    matches!(ty, Type::Scalar { name, .. } if name.trim_end_matches('?') == "Value")
}

/// Such a field is a named parameter, which a receiver is free to ignore.
fn is_in_open_record(parts: &[Part], slot: usize) -> bool {
    let mut around = parts.iter().filter(|part| part.slots().contains(&slot));
    around.any(|part| {
        let inner = part.inner();
        let is_own = |field: &Part| field.start == slot && field.ty.values().is_some();
        matches!(&part.ty, Type::Record { record, .. } if record.is_open && inner.iter().any(is_own))
            || is_in_open_record(&inner, slot)
    })
}

fn fits(values: ValueSet, into: ValueSet) -> bool {
    !(values - ValueSet::only(NONE)).is_empty() && (values - into).is_empty()
}

/// A `Value` field offers no constant but `none`.
fn constants(ty: &Type) -> Vec<Source> {
    let values = ty.values().unwrap_or_default().iter();
    values
        .filter(|value| !is_neutral(ty) || *value == NONE)
        .map(Source::Constant)
        .collect()
}

/// What a slot of an image can be made from.
#[derive(Clone, Copy)]
pub struct Readable<'a> {
    program: &'a Program,
    design: &'a Event,
    /// How many of the design label's slots can be read.
    slots: usize,
}

impl Readable<'_> {
    /// The parameters that fit, then their tables.
    fn parameters(self, domain: ValueSet) -> Vec<Source> {
        let slots = self.design.slots[..self.slots]
            .iter()
            .map(|slot| slot.domain)
            .enumerate();
        let fitting = slots.clone().filter(|(_, values)| fits(*values, domain));
        let mut options: Vec<Source> = fitting.map(|(slot, _)| Source::Parameter(slot)).collect();
        for (slot, values) in slots {
            let tables = self.program.tables.iter().enumerate();
            let usable =
                tables.filter(|(_, table)| fits(values, table.keys) && fits(table.range, domain));
            options.extend(
                usable.map(|(table, _)| Source::Lookup(table, Box::new(Source::Parameter(slot)))),
            );
        }
        options
    }

    /// Each function of at least one parameter. An argument that no parameter fits takes each constant.
    fn applications(self, ty: &Type, functions: &[Function]) -> Vec<Source> {
        let mut options = Vec::new();
        for (index, function) in functions.iter().enumerate() {
            let is_its_type = matches!(ty, Type::Scalar { name, .. } if name.trim_end_matches('?') == function.result);
            let is_carried =
                is_neutral(ty) && (function.range - ty.values().unwrap_or_default()).is_empty();
            // Its combinations would be far too many.
            if function.takes_any_number() || (!is_its_type && !is_carried) {
                continue;
            }
            let arguments = function.parameters.iter().map(|parameter| {
                let given = self.parameters(parameter.ty.values().unwrap_or_default());
                let is_needed =
                    |constant: &Source| given.is_empty() || *constant == Source::Constant(NONE);
                let constants = self.atoms(&parameter.ty).into_iter().filter(is_needed);
                constants.chain(given.clone()).collect()
            });
            let applied = combinations(arguments.collect())
                .take(limits::APPLICATIONS)
                .map(|arguments| Source::Apply(index, arguments));
            options.extend(
                applied
                    .filter(|option| !option.parameters().is_empty())
                    .take(limits::OPTIONS + 1),
            );
        }
        options
    }

    fn atoms(self, ty: &Type) -> Vec<Source> {
        let (terms, mut constants) = (self.program.terms(), constants(ty));
        constants.retain(
            |constant| !matches!(constant, Source::Constant(value) if terms.contains(*value)),
        );
        constants
    }

    /// For a `?` in an argument that can be left out: `none`, and the parameters that fit.
    pub fn plain_options(self, ty: &Type) -> Vec<Source> {
        let mut options = self.options(ty, 0);
        options.retain(|it| !matches!(it, Source::Lookup(..)));
        options
    }

    /// For a `?` whose value may come from the first `functions` functions.
    pub fn options(self, ty: &Type, functions: usize) -> Vec<Source> {
        let mut options = self.atoms(ty);
        options.extend(self.parameters(ty.values().unwrap_or_default()));
        options.extend(self.applications(ty, &self.program.functions[..functions]));
        options
    }
}

impl Program {
    /// A request cannot read the design label's results.
    pub fn readable(&self, design: usize, platform: usize, slot: usize) -> Readable<'_> {
        let design = &self.events[design];
        let slots = match self.events[platform].is_result(slot) {
            true => design.slots.len(),
            false => design.parameters.width,
        };
        Readable {
            program: self,
            design,
            slots,
        }
    }

    /// For a slot of a platform event.
    pub fn default_options(
        &self,
        design: usize,
        platform: usize,
        slot: usize,
        ty: &Type,
    ) -> Vec<Source> {
        let mut options = self
            .readable(design, platform, slot)
            .options(ty, self.functions.len());
        let (platform, none) = (&self.events[platform], ValueSet::only(NONE));
        let values = ty.values().unwrap_or_default() - none;
        if platform.is_result(slot) {
            let alike = |other: &usize| {
                let domain = platform.slots[*other].domain;
                fits(values, domain) && (!is_neutral(ty) || domain - none == values)
            };
            options.extend(platform.parameter_slots().filter(alike).map(Source::Echo));
        }
        let is_named = is_in_open_record(&platform.parts(), slot);
        options.extend((is_neutral(ty) || is_named).then_some(Source::Any));
        options
    }
}
