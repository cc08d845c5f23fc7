//! Numbers the values, and resolves types.

use crate::language::check::Checker;
use crate::language::check::names::{Global, NOWHERE, Symbol};
use crate::language::check::processes::deploy::Plan;
use crate::language::program::{FALSE, NONE, TRUE, Type, Value, ValueSet};
use crate::language::syntax::ast::{Item, ItemKind, Member, Name, Size, TypeName};
use crate::report::{Layer, TokenClass};
use crate::text::limits;
use crate::text::source::Span;
use alloc::{collections::BTreeMap, string::ToString, vec::Vec};

pub fn scalar(name: &str, values: impl IntoIterator<Item = Value>) -> Type {
    Type::Scalar {
        name: name.into(),
        values: values.into_iter().collect(),
    }
}

pub fn boolean() -> Type {
    scalar("Bool", [FALSE, TRUE])
}

/// What each `extend` adds, by the name that it extends.
pub fn extensions(items: &[Item]) -> BTreeMap<&str, Vec<(&Member, Span)>> {
    let mut added: BTreeMap<&str, Vec<_>> = BTreeMap::new();
    for item in items {
        if let ItemKind::Extend(name, members) = &item.kind {
            added
                .entry(&name.text)
                .or_default()
                .extend(members.iter().map(|member| (member, item.span)));
        }
    }
    added
}

impl Checker {
    /// What is built in, and the numbers.
    pub fn declare_basics(&mut self, items: &[Item]) {
        for (name, ty) in [("none", "none"), ("false", "Bool"), ("true", "Bool")] {
            let value = Global::Value(self.program.value_names.len() as Value, ty.into());
            self.globals.insert(name.into(), (NOWHERE, Some(value)));
            self.program.value_names.push(name.into());
        }
        for builtin in ["Bool", "Value", "Node"] {
            self.types
                .insert(builtin.into(), (NOWHERE, Some(boolean())));
        }

        for item in items {
            if let ItemKind::Const(name, number) = &item.kind {
                let number = Some(Global::Number(*number));
                self.define(
                    |checker| &mut checker.globals,
                    name,
                    TokenClass::Number,
                    item.span,
                    number,
                );
            }
        }
    }

    pub fn declare_values(&mut self, items: &[Item], nodes: &[Plan]) {
        let (added, mut carried) = (extensions(items), ValueSet::EMPTY);
        // `data` values come first, so that what a node knows takes few bytes of a state.
        for data_pass in [true, false] {
            if !data_pass {
                carried |= self.declare_fresh_values(items, nodes);
            }
            for item in items {
                let ItemKind::Type {
                    name,
                    data,
                    open,
                    members,
                } = &item.kind
                else {
                    continue;
                };
                if *data != data_pass {
                    continue;
                }
                let extra = added
                    .get(name.text.as_str())
                    .filter(|_| *open)
                    .into_iter()
                    .flatten()
                    .copied();
                let members = members
                    .iter()
                    .map(|member| (member, item.span))
                    .chain(extra);
                let values = members
                    .filter_map(|(member, span)| self.declare_member(member, name, *data, span))
                    .flatten();
                let values: ValueSet = values.collect();
                if item.layer != Some(Layer::Platform) {
                    carried |= values - ValueSet::only(NONE);
                }
                let ty = scalar(&name.text, values.iter());
                self.define(
                    |checker| &mut checker.types,
                    name,
                    TokenClass::Type,
                    item.span,
                    Some(ty),
                );
            }
        }
        let node_values: Vec<Value> = nodes
            .iter()
            .filter_map(|plan| {
                let value = self.new_value(&plan.name, "Node", TokenClass::Process, plan.span)?;
                for (template, _) in &plan.parts {
                    self.roles
                        .entry(template.process.name.text.clone())
                        .or_default()
                        .push(value);
                }
                Some(value)
            })
            .collect();
        self.types
            .insert("Node".into(), (NOWHERE, Some(scalar("Node", node_values))));
        self.types.insert(
            "Value".into(),
            (NOWHERE, Some(scalar("Value", carried.iter()))),
        );
        self.declare_terms(items);
    }

    fn declare_member(
        &mut self,
        member: &Member,
        ty: &Name,
        data: bool,
        span: Span,
    ) -> Option<Vec<Value>> {
        if member.name.text == "none" && member.count.is_none() {
            return Some(alloc::vec![NONE]);
        }
        let values = self.spell_out(member)?.into_iter().map(|name| {
            let value = self.new_value(&name, &ty.text, TokenClass::Value, span)?;
            if data {
                self.program.data |= ValueSet::only(value);
            }
            if member.count.is_some() {
                self.symbols.generated.push(Symbol {
                    name: name.text,
                    class: TokenClass::Value,
                    declaration: span,
                    scope: None,
                });
            }
            Some(value)
        });
        values.collect()
    }

    pub fn spell_out(&mut self, member: &Member) -> Option<Vec<Name>> {
        let Some(count) = &member.count else {
            return Some(alloc::vec![member.name.clone()]);
        };
        let numbered = |number| member.name.numbered(number);
        let count = self.size(count, limits::VALUES, "values")?;
        self.spend(count, member.name.span)?;
        Some((1..=count).map(numbered).collect())
    }

    pub fn new_value(
        &mut self,
        name: &Name,
        ty: &str,
        class: TokenClass,
        declaration: Span,
    ) -> Option<Value> {
        let value = self.program.value_names.len();
        self.within_limit(
            value - usize::from(TRUE),
            limits::VALUES,
            name.span,
            "values and nodes",
        )?;
        self.program.value_names.push(name.text.clone());
        let global = Global::Value(value as Value, ty.into());
        self.define(
            |checker| &mut checker.globals,
            name,
            class,
            declaration,
            Some(global),
        );
        Some(value as Value)
    }

    pub fn size(&mut self, size: &Size, limit: usize, what: &str) -> Option<usize> {
        let (number, span) = match size {
            Size::Literal(number, span) => (*number, *span),
            Size::Named(name) => {
                let Some((definition, Some(Global::Number(number)))) = self.globals.get(&name.text)
                else {
                    let numbers = self
                        .globals
                        .iter()
                        .filter(|(_, entry)| matches!(entry.1, Some(Global::Number(_))));
                    return self.unknown(
                        name,
                        "`const`",
                        &numbers.map(|(name, _)| name.clone()).collect::<Vec<_>>(),
                    );
                };
                self.symbols.refer(name, *definition);
                (*number, name.span)
            }
        };
        if number == 0 {
            return self.error(span, "a size cannot be 0", "use 1 or more");
        }
        self.within_limit(number, limit, span, what)
            .map(|()| number)
    }

    pub fn resolve_type(&mut self, written: &TypeName) -> Option<Type> {
        match written {
            TypeName::List(element, length, span) => {
                let element = self.resolve_type(element)?;
                let list = Type::List(
                    element.into(),
                    self.size(length, limits::LABEL_FIELDS, "items in a list")?,
                );
                self.bounded(list, *span)
            }
            TypeName::Named { name, .. } if !self.types.contains_key(&name.text) && ["int", "integer", "nat", "number"].contains(&&*name.text.to_lowercase()) => {
 self.error(name.span, "there is no type of numbers", "count with `type Count = n[3]` and `table next(Count): Count? = {n1: n2, n2: n3}`")
}
TypeName::Named { name, optional } => Some(
                match self.look_up(|checker| &mut checker.types, name, "type")?? {
                    ty if !optional => ty,
                    Type::Record { record, .. } => Type::Record {
                        record,
                        optional: true,
                    },
                    ty => scalar(&(ty.to_string() + "?"), ty.values()?.iter().chain([NONE])),
                },
            ),
        }
    }

    pub fn bounded(&mut self, ty: Type, span: Span) -> Option<Type> {
        self.within_limit(ty.width(), limits::LABEL_FIELDS, span, "fields in one type")?;
        self.within_limit(
            ty.depth(),
            limits::TYPE_NESTING,
            span,
            "records and lists inside each other",
        )?;
        Some(ty)
    }

    pub fn resolve_plain_type(&mut self, written: &TypeName) -> Option<(Type, ValueSet)> {
        let (TypeName::List(_, _, span)
        | TypeName::Named {
            name: Name { span, .. },
            ..
        }) = written;
        let ty = self.resolve_type(written)?;
        self.plain_values(&ty, *span).map(|values| (ty, values))
    }

    pub fn node_type(&self) -> Option<Type> {
        self.types.get("Node")?.1.clone()
    }
}
