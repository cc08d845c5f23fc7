//! `fresh n: T` gives each node of a process a new value of the type: `n1`, `n2` and so on.

use super::deploy::Plan;
use crate::language::check::Checker;
use crate::language::program::*;
use crate::language::syntax::ast::{self, Item, ItemKind, Name, TypeName};
use crate::report::{Layer, TokenClass};
use alloc::{collections::BTreeMap, vec::Vec};

impl Checker {
    /// Returns those of the new values that are in `Value`.
    pub fn declare_fresh_values(&mut self, items: &[Item], plans: &[Plan]) -> ValueSet {
        let (mut counts, mut carried) = (BTreeMap::new(), ValueSet::EMPTY);
        for plan in plans {
            for field in plan.parts.iter().flat_map(|it| &it.0.process.fresh) {
                let Some((ty, item)) = self.type_of_fresh(field, items) else {
                    continue;
                };
                let count = counts.entry(&field.name.text).or_insert(0);
                *count += 1;
                let name = field.name.numbered(*count);
                let Some(value) = self.new_value(&name, &ty.text, TokenClass::Value, field.span)
                else {
                    continue;
                };
                self.fresh
                    .insert((plan.name.text.clone(), field.span), value);
                let value = ValueSet::only(value);
                self.program.data |= value;
                if item.layer != Some(Layer::Platform) {
                    carried |= value;
                }
                if let Some((_, Some(Type::Scalar { values, .. }))) = self.types.get_mut(&ty.text) {
                    *values |= value;
                }
            }
        }
        carried
    }

    fn type_of_fresh<'i>(
        &mut self,
        field: &ast::Field,
        items: &'i [Item],
    ) -> Option<(&'i Name, &'i Item)> {
        let declared = items.iter().find_map(|item| match (&item.kind, &field.ty) {
            (
                ItemKind::Type {
                    name, data: true, ..
                },
                TypeName::Named {
                    name: wanted,
                    optional: false,
                },
            ) if name.text == wanted.text => Some((name, item)),
            _ => None,
        });
        declared.or_else(|| {
            self.error(
                field.span,
                "a fresh value cannot be guessed, so it needs a `data` type",
                "name one, such as `Nonce` after `use network`, or declare it: `open data Nonce`",
            )
        })
    }

    /// The values of one node, each with its type. An observer is no node.
    pub(super) fn fresh_values<'p>(
        &mut self,
        process: &'p ast::Process,
        node: Option<&Name>,
    ) -> Option<Vec<(&'p ast::Field, (Value, Type))>> {
        let each = process.fresh.iter().map(|field| {
            let Some(node) = node else {
                return self.error(
                    field.span,
                    "an observer has no values of its own",
                    "remove `fresh`",
                );
            };
            let value = *self.fresh.get(&(node.text.clone(), field.span))?;
            Some((field, (value, self.resolve_type(&field.ty)?)))
        });
        each.collect()
    }
}
