//! Guesses which candidates have a run like that of one of them: an attack, or one in which it works.
//!
//! It is an [estimate](super::estimate) along that run alone. The design takes the same transitions
//! in the same order. Switches, and all of the platform, are free.
//! So it lets in a few that have no such run. It decides nothing, and only says where to look first.

use super::estimate::Detail;
use super::{Classes, Tables, Way, closed, joined};
use crate::engine::sets::{Set, SetStore};
use crate::engine::step::System;
use crate::engine::step::generator::Generator;
use crate::engine::step::rules::images::Images;
use crate::engine::step::sketch::Sketch;
use crate::engine::step::starts::Course;
use crate::engine::step::state::{Reader, Word, set_byte};
use crate::language::program::*;
use crate::report::{Error, Layer};
use alloc::collections::BTreeMap;
use alloc::{vec, vec::Vec};

/// One way that the run may have gone so far.
struct Branch {
    state: Vec<Word>,
    tables: Tables,
    reached: Set,
}

/// The candidates of `scope` that may meet the goal by a run like this one. Unless it `is_strict`, the design's
/// labels are free too. The system must not forget.
pub fn rehearse(
    system: &System,
    sets: &mut SetStore,
    run: &[Witness],
    goal: usize,
    is_strict: bool,
    scope: Set,
) -> Result<Set, Error> {
    let (program, images) = (system.program, &mut Images::new(scope));
    let mut meeting = Set::EMPTY;
    let mut branches = vec![Branch {
        state: system.initial_state(),
        tables: Tables::start(system, Detail::Design.explicit(program)),
        reached: Set::ALL,
    }];
    for model in run {
        let mut arrivals: BTreeMap<Vec<Word>, Vec<(&Branch, Way)>> = BTreeMap::new();
        for branch in &branches {
            for mut way in ways_like(
                system,
                sets,
                images,
                branch,
                model,
                &program.absent[goal],
                is_strict,
            )? {
                way.under = sets.and(way.under, branch.reached);
                if way.marks >> goal & 1 == 1 {
                    meeting = sets.or(meeting, way.under);
                }
                let mut next = branch.state.clone();
                for (cell, classes) in way.writes.extract_if(.., |it| !branch.tables.has(it.0)) {
                    set_byte(&mut next, cell, classes[0].0.first().unwrap_or_default());
                }
                if !way.under.is_empty() {
                    arrivals.entry(next).or_default().push((branch, way));
                }
            }
        }
        let merged = arrivals.into_iter();
        branches = Vec::from_iter(merged.map(|(state, ways)| merge(system, sets, state, &ways)));
    }
    for branch in &branches {
        if let Goal::State(term) = &program.goals[goal] {
            let reader = Reader::of_tables(system, &branch.state, &branch.tables);
            let mut generator = Generator::new(reader, sets, images);
            let there = generator.satisfying(term);
            generator.finish()?;
            let there = sets.and(there, branch.reached);
            meeting = sets.or(meeting, there);
        }
    }
    Ok(sets.and(meeting, scope))
}

fn ways_like(
    system: &System,
    sets: &mut SetStore,
    images: &mut Images,
    branch: &Branch,
    model: &Witness,
    absent: &[usize],
    is_strict: bool,
) -> Result<Vec<Way>, Error> {
    let machines = &system.program.machines;
    // A transition is there once for each value of a switch that it reads.
    let written = |(machine, number): (usize, usize)| {
        (machine, machines[machine].transitions[number].written)
    };
    let is_like = |taken: (usize, usize)| {
        let mut moves = model.moves.iter();
        machines[taken.0].layer != Layer::Design || moves.any(|it| written(*it) == written(taken))
    };
    let all = machines.iter().enumerate();
    let all = all.flat_map(|(it, machine)| (0..machine.transitions.len()).map(move |n| (it, n)));
    let (allowed, mut ways) = (Vec::from_iter(all.filter(|it| is_like(*it))), Vec::new());
    for number in branch.tables.starts(system, &branch.state) {
        let start = &system.starts[number];
        let first = model.moves.first().copied().map(written);
        let sent = model.design.as_ref().or(model.platform.as_ref());
        let on_route = |((slot, values), sent): ((usize, ValueSet), &Label)| {
            values.contains(sent.values[slot])
        };
        if first == Some(written((start.machine, start.transition)))
            && (start.course == Course::Unanswered) == model.unanswered
            && start.only.zip(sent).is_none_or(on_route)
        {
            let reader = Reader::of_tables(system, &branch.state, &branch.tables);
            let mut generator = Generator::new(reader, sets, images);
            generator.allowed = Some(&allowed);
            let mut sketches = generator.sketches(number);
            sketches.retain(|sketch| sketch.moves.len() == model.moves.len());
            if is_strict {
                keep_likest(&mut sketches, model);
            }
            ways.append(&mut generator.ways_without(sketches, absent));
            generator.finish()?;
        }
    }
    Ok(ways)
}

/// Of the sketches that take the same transitions, keeps those whose design labels are most like the model's.
fn keep_likest(sketches: &mut Vec<Sketch>, model: &Witness) {
    let wanted = model
        .design
        .iter()
        .chain(model.handed.iter().map(|it| &it.1));
    let likeness = |sketch: &Sketch| -> usize {
        let pairs = sketch
            .labels()
            .flat_map(|it| wanted.clone().map(move |label| (it, label)));
        let agreeing = pairs
            .filter(|it| it.0.event == it.1.event)
            .map(|(placed, label)| {
                let slots = label.values.iter().enumerate();
                slots
                    .filter(|it| sketch.values(placed.first + it.0).contains(*it.1))
                    .count()
            });
        agreeing.sum()
    };
    let moves =
        |sketch: &Sketch| Vec::from_iter(sketch.moves.iter().map(|it| (it.machine, it.transition)));
    let mut most = BTreeMap::new();
    for sketch in sketches.iter() {
        let most = most.entry(moves(sketch)).or_insert(0);
        *most = likeness(sketch).max(*most);
    }
    sketches.retain(|sketch| most.get(&moves(sketch)) == Some(&likeness(sketch)));
}

/// The branch that these ways, of which there is at least one, all lead to.
fn merge(
    system: &System,
    sets: &mut SetStore,
    state: Vec<Word>,
    ways: &[(&Branch, Way)],
) -> Branch {
    let first = &ways[0].0.tables;
    let reached = sets.union(ways.iter().map(|way| way.1.under));
    let mut entries = first.entries.clone();
    for (entry, table) in entries.iter_mut().enumerate() {
        let node = entry.checked_sub(first.knowledge(0));
        // Each table that the entry may have now, with the candidates for which it may.
        let mut cases: Vec<(&[(ValueSet, Set)], Set)> = Vec::new();
        for (branch, way) in ways {
            let write = way.writes.iter().find(|write| write.0 == entry);
            let held = write.map_or(&branch.tables.entries[entry][..], |write| &write.1);
            let learned = way.learned.iter().filter(|it| Some(it.0) == node);
            for classes in learned.map(|it| &it.1[..]).chain([held]) {
                match cases.iter_mut().find(|case| case.0 == classes) {
                    Some(case) => case.1 = sets.or(case.1, way.under),
                    None => cases.push((classes, way.under)),
                }
            }
        }
        let mut all = Classes::new();
        for (classes, under) in &cases {
            let under = if *under == reached { Set::ALL } else { *under };
            let classes = Vec::from_iter(classes.iter().map(|it| (it.0, sets.and(it.1, under))));
            all = joined(sets, &all, &classes, Set::ALL);
        }
        *table = match node.filter(|_| cases.len() > 1) {
            Some(node) => closed(system, sets, node, all, Set::ALL).into(),
            None => all.into(),
        };
    }
    Branch {
        state,
        tables: Tables {
            entries,
            explicit: first.explicit.clone(),
        },
        reached,
    }
}
