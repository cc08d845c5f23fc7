//! A library offers more processes than one model needs, so leaving one out is no mistake. Leaving
//! out all that act for themselves is: those are its attackers.

use super::File;
use crate::language::program::Program;
use crate::language::syntax::ast::{Item, ItemKind, Process};
use crate::report::Layer;
use crate::text::source::Problem;
use crate::text::suggest::one_of;
use crate::warnings;
use alloc::vec::Vec;

/// A warning at the `use` line of each library whose attackers are all left out, unless the model
/// deploys one of its own.
pub fn idle_attackers<'a>(
    program: &'a Program,
    files: &'a [File],
) -> impl Iterator<Item = Problem> + 'a {
    let deployed = |item: &Item| program.machines.iter().any(|it| it.span == item.span);
    let any_runs = move |file: &File| independent(file).any(|(item, _)| deployed(item));
    let has_its_own = any_runs(&files[0]);
    let idle = files[1..]
        .iter()
        .filter(move |file| !has_its_own && !any_runs(file));
    idle.filter_map(move |file| {
        let library = file.library?;
        let names: Vec<&str> = independent(file)
            .map(|(_, process)| process.name.text.as_str())
            .collect();
        let mut items = files.iter().flat_map(|file| &file.items);
        let line =
            items.find(|item| matches!(&item.kind, ItemKind::Use(name) if name.text == library))?;
        let all = one_of(names.iter().copied());
        Some(warnings::undeployed_attacker(
            line.span,
            all,
            library,
            names.first()?,
        ))
    })
}

/// The platform processes that do something, and none of it for a design process.
fn independent<'a>(file: &'a File) -> impl Iterator<Item = (&'a Item, &'a Process)> {
    file.items.iter().filter_map(|item| {
        let ItemKind::Process(process) = &item.kind else {
            return None;
        };
        let transitions = || process.states.iter().flat_map(|state| &state.transitions);
        let acts_alone = transitions().next().is_some() && transitions().all(|it| !it.mapped);
        (item.layer == Some(Layer::Platform) && !process.observer && acts_alone)
            .then_some((item, process))
    })
}
