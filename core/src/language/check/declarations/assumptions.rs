//! Notes the attacker's powers and the sizes of the types, for the line under a valid verdict.

use super::types::extensions;
use crate::language::check::Checker;
use crate::language::check::names::Global;
use crate::language::program::{FALSE, NONE, NamedType, Numbered, Power, ValueSet};
use crate::language::syntax::ast::{self, Item, ItemKind, Member, Size};

impl Checker {
    pub fn note_assumptions(&mut self, items: &[Item]) {
        let added = extensions(items);
        for item in items {
            match &item.kind {
                ItemKind::Power(written) => {
                    let power = self.power(written);
                    let powers = &mut self.program.assumptions.powers;
                    // A model may say in its own words what a library's switch stands for.
                    powers.retain(|earlier| earlier.switch != written.switch.text);
                    powers.extend(power);
                }
                ItemKind::Type {
                    name,
                    data,
                    members,
                    ..
                } => {
                    let extra = added.get(name.text.as_str()).into_iter().flatten();
                    let mut members = members.iter().chain(extra.map(|it| it.0));
                    let ty = self.types.get(&name.text).and_then(|it| it.1.as_ref());
                    let values = ty.and_then(|ty| ty.values()).unwrap_or_default();
                    let numbered = members.find_map(|member| self.numbered(member));
                    self.program.assumptions.types.push(NamedType {
                        name: name.text.clone(),
                        values: values - ValueSet::only(NONE),
                        is_data: *data,
                        numbered,
                    });
                }
                _ => {}
            }
        }
    }

    fn numbered(&self, member: &Member) -> Option<Numbered> {
        let (count, size) = match member.count.as_ref()? {
            Size::Literal(count, _) => (*count, None),
            Size::Named(name) => match self.globals.get(&name.text)? {
                (_, Some(Global::Number(count))) => (*count, Some(name.text.clone())),
                _ => return None,
            },
        };
        let stem = member.name.text.clone();
        Some(Numbered { stem, count, size })
    }

    fn power(&mut self, written: &ast::Power) -> Option<Power> {
        let name = &written.switch;
        let index = self.switch_named(name)?;
        let setting = self
            .with_default_switches(|it| it.read_switch(index, name))
            .0?;
        let (values, off) = (setting.ty.values()?, ValueSet::from_iter([NONE, FALSE]));
        if !values.meets(off) {
            return self.error(
                name.span,
                alloc::format!("`{}` cannot be off, so it is no power", name.text),
                "give the switch the type `Bool`, or one with `none`",
            );
        }
        Some(Power {
            switch: name.text.clone(),
            description: written.description.text.clone(),
            strong: if written.negated {
                values & off
            } else {
                values - off
            },
            default: setting.terms[0].constant()?,
            event: self.switch_event(&name.text),
        })
    }
}
