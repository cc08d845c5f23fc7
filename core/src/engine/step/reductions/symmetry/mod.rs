//! Two runs of one role, or two sessions, can often trade places without the model noticing. A state
//! then has the same future as its mirror image, so a large search keeps only the lesser of the two
//! (Ip and Dill, 1996). Every goal is its own mirror image, so no verdict and no trace's length changes.

mod finding;

use super::open_cells::OPEN;
use crate::engine::step::state::{Word, byte, set_byte};
use crate::engine::step::{Coverage, Step, Stepper, System};
use crate::language::program::*;
use alloc::{vec, vec::Vec};

/// An exchange of values, and perhaps of two nodes, that leaves the system as it is.
pub struct Swap {
    /// Indexed by value.
    values: Vec<Value>,
    /// The values that it changes.
    moved: ValueSet,
    nodes: Option<[usize; 2]>,
    /// The cells that it can change, in order.
    cells: Vec<Cell>,
}

struct Cell {
    at: usize,
    /// Where its new content comes from.
    from: usize,
    /// Otherwise it holds a state's number.
    holds_value: bool,
}

impl Swap {
    fn value(&self, value: Value) -> Value {
        self.values[usize::from(value)]
    }

    fn set(&self, values: ValueSet) -> ValueSet {
        let swapped = (values & self.moved).iter().map(|value| self.value(value));
        (values - self.moved) | swapped.collect()
    }

    fn node(&self, node: usize) -> usize {
        match self.nodes {
            Some([a, b]) | Some([b, a]) if a == node => b,
            _ => node,
        }
    }

    fn machine(&self, program: &Program, index: usize) -> usize {
        let Some(node) = program.machines[index].node else {
            return index;
        };
        let other = program.nodes[self.node(node)].machines();
        let mut pairs = program.nodes[node].machines().zip(other);
        pairs.find(|it| it.0 == index).map_or(index, |it| it.1)
    }

    fn content(&self, cell: &Cell, state: &[Word]) -> Value {
        match byte(state, cell.from) {
            value if cell.holds_value => self.value(value),
            number => number,
        }
    }

    /// Whether the mirror image comes first, in an order that does not depend on the course of the search.
    fn lessens(&self, system: &System, state: &[Word]) -> bool {
        let mut contents = self.cells.iter();
        let differing = contents.find_map(|cell| {
            let (new, old) = (self.content(cell, state), byte(state, cell.at));
            (new != old).then(|| new.wrapping_sub(1) < old.wrapping_sub(1))
        });
        let known = |node: usize| system.knowers[node].recorded.get(state);
        let by_knowledge = || {
            (0..system.knowers.len()).find_map(|node| {
                let (new, old) = (self.set(known(self.node(node))), known(node));
                Some(new.contains(((new | old) - (new & old)).first()?))
            })
        };
        // `after` follows an open cell along a path by its place.
        let moves_open_cell = |cell: &Cell| cell.at != cell.from && byte(state, cell.at) == OPEN;
        differing.or_else(by_knowledge) == Some(true) && !self.cells.iter().any(moves_open_cell)
    }

    /// `None` if there is no room for the new set of an open cell.
    fn mirrored(&self, system: &System, state: &[Word]) -> Option<Vec<Word>> {
        let (mut next, open) = (state.to_vec(), &system.open_cells);
        for cell in &self.cells {
            let contents = match byte(state, cell.from) {
                OPEN => self.set(open.values(cell.from, |at| byte(state, at))),
                _ if byte(state, cell.at) == OPEN => ValueSet::only(self.content(cell, state)),
                _ => {
                    set_byte(&mut next, cell.at, self.content(cell, state));
                    continue;
                }
            };
            if contents.single().is_none() && !open.admits(cell.at, contents) {
                return None;
            }
            let mut masks = [vec![Word::MAX; state.len()], vec![0; state.len()]].concat();
            open.write(&mut masks, cell.at, contents);
            let (keep, set) = masks.split_at(state.len());
            for (word, (keep, set)) in next.iter_mut().zip(keep.iter().zip(set)) {
                *word = *word & keep | set;
            }
        }
        for (node, knower) in system.knowers.iter().enumerate() {
            let other = &system.knowers[self.node(node)];
            let possible = knower.possible.iter().zip(&other.possible);
            for (own, others) in possible.chain([(&knower.recorded, &other.recorded)]) {
                own.set(&mut next, self.set(others.get(state)));
            }
        }
        Some(next)
    }
}

impl System<'_> {
    fn swaps(&self) -> &[Swap] {
        self.swaps
            .get_or_init(|| finding::swaps(self.program, self.space))
    }

    /// Replaces a state by a mirror image that no swap lessens, and tells `used` of each swap on the way.
    pub fn lessen<'s>(&'s self, state: &mut [Word], mut used: impl FnMut(&'s Swap)) {
        let swaps = self.swaps();
        let mut tried = 0;
        for swap in swaps.iter().cycle() {
            if tried == swaps.len() {
                break;
            }
            tried += 1;
            if swap.lessens(self, state)
                && let Some(next) = swap.mirrored(self, state)
            {
                state.copy_from_slice(&next);
                used(swap);
                tried = 1;
            }
        }
    }
}

impl Stepper<'_> {
    /// Turns a path that jumps to mirror images into one that the system can take.
    pub fn unmirrored(&self, path: Vec<(Step, Vec<Word>)>) -> Option<Vec<(Step, Vec<Word>)>> {
        let system = &self.system;
        if system.swaps.get().is_none_or(Vec::is_empty) {
            return Some(path);
        }
        let (mut state, mut used) = (system.initial_state(), Vec::<&Swap>::new());
        let real = path.into_iter().map(|(mut step, stored)| {
            let mut reached = state.clone();
            self.apply(step, &state, &mut reached);
            let mut real = reached.clone();
            for swap in used.iter().rev() {
                real = swap.mirrored(system, &real)?;
                let actors = &mut step.actors;
                for node in actors.lender.iter_mut().chain([&mut actors.sender]) {
                    *node = swap.node((*node).into()) as u8;
                }
            }
            if reached != stored {
                system.lessen(&mut reached, |swap| used.push(swap));
            }
            state = stored;
            Some((step, real))
        });
        real.collect()
    }

    /// Whatever has happened in the search can happen in a mirror image too.
    pub fn mirror_coverage(&mut self) {
        let (program, swaps) = (self.system.program, self.system.swaps.get());
        let swaps = swaps.map_or(&[][..], Vec::as_slice);
        for swap in (0..swaps.len()).flat_map(|_| swaps) {
            let Coverage {
                fired,
                travelled,
                reached,
                answered,
                ..
            } = &mut self.coverage;
            for machine in 0..fired.len() {
                let others = fired[swap.machine(program, machine)].clone();
                let pairs = fired[machine].iter_mut().zip(others);
                pairs.for_each(|(own, other)| *own |= other);
            }
            *travelled |= swap.set(*travelled);
            for deliveries in [reached, answered] {
                let mirrored = deliveries.iter().map(|(machine, written, node)| {
                    (swap.machine(program, *machine), *written, swap.node(*node))
                });
                deliveries.extend(Vec::from_iter(mirrored));
            }
        }
    }
}
