//! The texts after `shown`, which say how values, records and labels are written.

use crate::language::check::Checker;
use crate::language::program::{Field, Segment, Type};
use crate::language::syntax::ast::{Item, ItemKind, Name};
use alloc::{string::String, vec::Vec};

impl Checker {
    pub(super) fn note_spellings(&mut self, items: &[Item]) {
        for item in items {
            if let ItemKind::Type { members, .. } | ItemKind::Extend(_, members) = &item.kind {
                let spelt = members.iter().filter_map(|member| {
                    Some((member.name.text.clone(), member.shown.clone()?.text))
                });
                self.program.spellings.extend(spelt);
            }
        }
    }

    /// `names` are those under which `{*…}` shows the fields.
    pub(super) fn template(
        &mut self,
        text: &Name,
        fields: &[Field],
        names: &[String],
    ) -> Option<Vec<Segment>> {
        let (mut segments, mut outer) = (Vec::new(), None);
        let mut rest = text.text.as_str();
        let unbalanced = |checker: &mut Self| {
            checker.error(
                text.span,
                "the brackets in this text do not pair up",
                "write `{field}` and `[optional {field}]`, and do not nest `[ ]`",
            )
        };
        while let Some(at) = rest.find(['{', '}', '[', ']']) {
            segments.push(Segment::Text(rest[..at].into()));
            let bracket = &rest[at..=at];
            rest = &rest[at + 1..];
            match (bracket, outer.is_some(), rest.split_once('}')) {
                ("[", false, _) => outer = Some(core::mem::take(&mut segments)),
                ("]", true, _) => {
                    let inner = core::mem::replace(&mut segments, outer.take()?);
                    segments.push(Segment::Optional(inner));
                }
                ("{", is_optional, Some((inside, after))) => {
                    let part = |inside: &str| Name {
                        text: inside.into(),
                        span: text.span,
                    };
                    segments.push(
                        match (inside.strip_prefix('*'), inside.strip_prefix("if ")) {
                            (Some(joint), _) => Segment::Pairs(names.to_vec(), joint.into()),
                            (_, Some(test)) if is_optional => self.test(&part(test), fields)?,
                            (_, Some(_)) => {
                                let help = "put it in the `[…]` that it decides on";
                                return self.error(
                                    text.span,
                                    "this `{if …}` decides nothing",
                                    help,
                                );
                            }
                            _ => {
                                let field = self.field_named(&part(inside), fields)?;
                                Segment::Field(field, self.spellings_in(&fields[field].ty))
                            }
                        },
                    );
                    rest = after;
                }
                _ => return unbalanced(self),
            }
        }
        segments.push(Segment::Text(rest.into()));
        if outer.is_some() {
            unbalanced(self)
        } else {
            Some(segments)
        }
    }

    fn field_named(&mut self, name: &Name, fields: &[Field]) -> Option<usize> {
        let known: Vec<String> = fields.iter().map(|field| field.name.clone()).collect();
        let found = known.iter().position(|field| *field == name.text);
        found.or_else(|| self.unknown(name, "field", &known))
    }

    fn spellings_in(&self, ty: &Type) -> Vec<(String, String)> {
        let names = self
            .program
            .names_of(ty.values().iter().flat_map(|it| it.iter()));
        let spellings = self.program.spellings.iter();
        spellings
            .filter(|it| names.contains(&it.0))
            .cloned()
            .collect()
    }

    /// `secure`, `status = OK` or `status != OK`.
    fn test(&mut self, test: &Name, fields: &[Field]) -> Option<Segment> {
        let (field, value) = test.text.split_once('=').unwrap_or((&test.text, "true"));
        let [name, value] = [field.trim_end_matches('!'), value].map(|text| Name {
            text: text.trim().into(),
            span: test.span,
        });
        let index = self.field_named(&name, fields)?;
        let first = fields[index].ty.domains().into_iter().take(1);
        let known = self.program.names_of(first.flat_map(|it| it.iter()));
        match known.contains(&value.text) {
            true => Some(Segment::Test(index, !field.ends_with('!'), value.text)),
            false => self.unknown(&value, "value", &known),
        }
    }
}
