//! The runs that a model deploys, and those that it could deploy as well.

use crate::language::program::{Node, Program};
use alloc::{string::String, vec::Vec};

/// What follows `=` in the node's `deploy` line.
pub fn deployment(program: &Program, node: &Node) -> String {
    let machines = node.machines().map(|it| program.machines[it].name.as_str());
    Vec::from_iter(machines).join(" on ")
}

/// The text, with each word for which `renamed` has another.
pub fn reworded(text: &str, renamed: impl Fn(&str) -> Option<String>) -> String {
    let is_mark = |c: char| !c.is_alphanumeric() && c != '_';
    let pieces = text.split_inclusive(is_mark).map(|piece| {
        let word = piece.trim_end_matches(is_mark);
        renamed(word).map_or(piece.into(), |new| new + &piece[word.len()..])
    });
    pieces.collect()
}

fn runs(program: &Program) -> impl Iterator<Item = &Node> {
    let nodes = program.nodes.iter();
    nodes.filter(|it| it.is_run && it.design.is_some())
}

/// Each role, such as `Init(alice)`, with the number of its runs.
pub fn counts(program: &Program) -> Vec<(&str, usize)> {
    let mut counts: Vec<(&str, usize)> = Vec::new();
    for design in runs(program).filter_map(|it| it.design) {
        let role = program.machines[design].name.as_str();
        match counts.iter_mut().find(|it| it.0 == role) {
            Some(counted) => counted.1 += 1,
            None => counts.push((role, 1)),
        }
    }
    counts
}

/// Each deployment of a run, and then each role on the other hosts of its kind, as a reflection needs.
pub fn further(program: &Program) -> Vec<String> {
    // `Host(alice)` as its process and its argument.
    let host = |node: &Node| {
        let name = program.machines[node.platform?].name.as_str();
        name.strip_suffix(')')?.split_once('(')
    };
    let mut further = Vec::from_iter(runs(program).map(|it| deployment(program, it)));
    for (run, other) in runs(program).flat_map(|run| runs(program).map(move |it| (run, it))) {
        let (Some((process, own)), Some((same, others))) = (host(run), host(other)) else {
            continue;
        };
        let swapped = |word: &str| match word {
            _ if word == own => Some(others.into()),
            _ => (word == others).then(|| own.into()),
        };
        // A role that does not take its host's owner as an argument is written for that one owner.
        let mut roles = run.design.iter().map(|it| &program.machines[*it].name);
        if process == same && roles.any(|role| reworded(role, swapped) != *role) {
            further.push(reworded(&deployment(program, run), swapped));
        }
    }
    let is_first = |it: &(usize, &String)| !further[..it.0].contains(it.1);
    let distinct = further.iter().enumerate().filter(is_first);
    distinct.map(|it| it.1.clone()).collect()
}
