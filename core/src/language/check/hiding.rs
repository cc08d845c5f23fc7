//! A library can gain names without breaking the models that already use them for something else:
//! a model's declaration hides the library's, which the library goes on using under a longer name.

use crate::language::syntax::ast::{Item, ItemKind, Member, Name, TypeName};
use alloc::vec::Vec;

#[derive(Clone, Copy, PartialEq)]
enum Namespace {
    Types,
    Values,
    Events,
    Processes,
}

/// The members of a type, where a name stands for one value.
fn single(members: &[Member]) -> impl Iterator<Item = &Name> {
    let single = members
        .iter()
        .filter(|it| it.count.is_none() && it.name.text != "none");
    single.map(|member| &member.name)
}

/// The names that some items declare. `around` has the sets that they may extend.
fn declared<'a>(items: &'a [Item], around: &[&Item]) -> Vec<(Namespace, &'a Name)> {
    let is_set = |extended: &Name| {
        let is_it = |item: &&Item| matches!(&item.kind, ItemKind::Set { name, .. } if name.text == extended.text);
        around.iter().any(is_it)
    };
    let is_open_data = |result: &Name| {
        let is_it = |item: &&Item| {
            matches!(&item.kind, ItemKind::Type { name, data: true, .. } if name.text == result.text)
                || matches!(&item.kind, ItemKind::Function(it) if it.formula.is_none() && !items.iter().any(|own| core::ptr::eq(own, *item))
                && matches!(&it.result, TypeName::Named { name, .. } if name.text == result.text))
        };
        around.iter().any(is_it)
    };
    let mut names = Vec::new();
    for item in items {
        match &item.kind {
            ItemKind::Type { name, members, .. } => {
                names.push((Namespace::Types, name));
                names.extend(single(members).map(|name| (Namespace::Values, name)));
            }
            ItemKind::Extend(name, members) if !is_set(name) => {
                names.extend(single(members).map(|name| (Namespace::Values, name)));
            }
            ItemKind::Record { name, .. } => names.push((Namespace::Types, name)),
            ItemKind::Const(name, _)
            | ItemKind::Set { name, .. }
            | ItemKind::Switch(name, Some(_), _) => {
                names.push((Namespace::Values, name));
            }
            ItemKind::Table(table) => names.push((Namespace::Values, &table.name)),
            ItemKind::Function(function) => {
                names.push((Namespace::Values, &function.name));
                if let (None, TypeName::Named { name, .. }) = (&function.formula, &function.result)
                {
                    names.extend((!is_open_data(name)).then_some((Namespace::Types, name)));
                }
            }
            ItemKind::Event { name, .. } => names.push((Namespace::Events, name)),
            ItemKind::Process(process) => names.push((Namespace::Processes, &process.name)),
            ItemKind::Deploy(deploy) => {
                names.push((
                    Namespace::Values,
                    deploy.name.as_ref().unwrap_or(&deploy.first.name),
                ));
            }
            _ => {}
        }
    }
    names
}

/// Drops what the model adds to a type that has it already, as both mean the same value.
pub fn drop_repeated_members(model: &mut [Item], library: &[Item]) {
    for item in model {
        let ItemKind::Extend(extended, added) = &mut item.kind else {
            continue;
        };
        for item in library {
            if let ItemKind::Type {
                name,
                members,
                open: true,
                ..
            } = &item.kind
                && name.text == extended.text
            {
                added.retain(|it| {
                    it.count.is_some() || single(members).all(|own| own.text != it.name.text)
                });
            }
        }
    }
}

/// The model's declarations that hide one of the library's.
pub fn hiding<'a>(model: &'a [Item], library: &[Item]) -> Vec<&'a Name> {
    let around = Vec::from_iter(model.iter().chain(library));
    // An event cannot share its name with what a property could call.
    let is_called = |name: &Name| {
        library.iter().any(|item| match &item.kind {
            ItemKind::Function(function) => function.name.text == name.text,
            ItemKind::Table(table) => table.name.text == name.text,
            ItemKind::Switch(switch, ..) => switch.text == name.text,
            _ => false,
        })
    };
    let theirs = declared(library, &around);
    let hides = |(space, name): &(Namespace, &Name)| {
        theirs
            .iter()
            .any(|(other, its)| other == space && its.text == name.text)
            || (*space == Namespace::Events && is_called(name))
    };
    let own = declared(model, &around).into_iter();
    own.filter(hides).map(|own| own.1).collect()
}

/// A library's formulas are its own business, so hiding one is not worth a warning.
pub fn is_formula(library: &[Item], name: &Name) -> bool {
    let is_it = |item: &Item| matches!(&item.kind, ItemKind::Function(it) if it.formula.is_some() && it.name.text == name.text);
    library.iter().any(is_it)
}
