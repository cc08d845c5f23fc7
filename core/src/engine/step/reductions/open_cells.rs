//! Leaves a choice open in the state until something reads it, like the lazy intruder of OFMC
//! (Basin, Mödersheim and Viganò, 2005).
//!
//! When a variable is to hold whatever the attacker likes, one state would follow for each value
//! that she knows. Instead the cell is marked [`OPEN`], and names a set of values. The state stands
//! for all the states that put one member of the set there, and each of those is reachable. A later
//! step that needs some of the values narrows the set.
//!
//! That is exact only if the choice shows nowhere else in the state. So a value stays open only in
//! one cell at a time, and only if nobody's recorded knowledge would depend on it. The cell's own
//! node knows the value, whichever it is.

use crate::FastMap;
use crate::engine::step::state::{Word, byte, set_byte};
use crate::language::program::*;
use crate::report::Layer;
use alloc::{collections::BTreeSet, vec, vec::Vec};
use core::cell::RefCell;

/// No value has this number.
pub const OPEN: Value = UNDEFINED - 1;

/// With fewer values, spelling them out costs less than keeping them open. The random models of the
/// tests have small types.
const FEWEST_VALUES: usize = if cfg!(test) { 2 } else { 4 };

/// A set of cells that can be open. Several may share a bit.
pub type CellMask = u32;

#[derive(Default)]
pub struct OpenCells {
    cells: Vec<usize>,
    /// By cell: where the two bytes are that number its set.
    numbers: Vec<Option<usize>>,
    sets: RefCell<(Vec<ValueSet>, FastMap<ValueSet, u16>)>,
}

/// The cells that properties and observers read.
fn watched(program: &Program) -> BTreeSet<usize> {
    let observers = program
        .machines
        .iter()
        .filter(|machine| machine.layer == Layer::Observer);
    let terms = observers
        .flat_map(|machine| &machine.transitions)
        .flat_map(Transition::terms);
    let mut cells = BTreeSet::new();
    for term in terms.chain(program.goals.iter().flat_map(Goal::terms)) {
        term.walk(&mut |term| {
            if let Term::Read(address) = term {
                let (entries, stride) = address
                    .key
                    .as_ref()
                    .map_or((1, 0), |key| (key.among.len(), key.stride));
                cells.extend((0..entries).map(|entry| address.cell + entry * stride));
            }
        });
    }
    cells
}

impl OpenCells {
    /// Takes cells from `next_cell` on.
    pub fn new(program: &Program, next_cell: &mut usize) -> Self {
        let (watched, mut cells) = (watched(program), BTreeSet::new());
        for machine in program
            .machines
            .iter()
            .filter(|machine| machine.node.is_some())
        {
            let wide = machine
                .cell_domains()
                .filter(|(_, domain)| domain.len() >= FEWEST_VALUES);
            cells.extend(
                wide.map(|(cell, _)| cell)
                    .filter(|cell| !watched.contains(cell)),
            );
        }
        let mut numbers = vec![None; program.initial_cells.len()];
        for cell in &cells {
            numbers[*cell] = Some(*next_cell);
            *next_cell += 2;
        }
        OpenCells {
            cells: cells.into_iter().collect(),
            numbers,
            sets: RefCell::default(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.cells.is_empty()
    }

    fn number_at(&self, cell: usize) -> Option<usize> {
        *self.numbers.get(cell)?
    }

    pub fn bit(&self, cell: usize) -> CellMask {
        1 << (self.cells.partition_point(|other| *other < cell) % CellMask::BITS as usize)
    }

    /// The cells that are open in a state.
    pub fn within(&self, state: &[Word]) -> CellMask {
        let open = self.cells.iter().filter(|cell| byte(state, **cell) == OPEN);
        open.fold(0, |all, cell| all | self.bit(*cell))
    }

    /// The bits of a state that number the sets.
    pub fn mark_numbers(&self, bits: &mut [Word]) {
        for at in self.numbers.iter().flatten() {
            set_byte(bits, *at, u8::MAX);
            set_byte(bits, at + 1, u8::MAX);
        }
    }

    /// For two states that have the same cells open: whether the first has each value of the second.
    pub fn include(&self, state: &[Word], other: &[Word]) -> bool {
        let values = |state, cell| self.values(cell, |cell| byte(state, cell));
        let mut open = self.cells.iter().filter(|cell| byte(state, **cell) == OPEN);
        open.all(|cell| values(state, *cell).includes(values(other, *cell)))
    }

    /// The set of an open cell.
    pub fn values(&self, cell: usize, mut read: impl FnMut(usize) -> u8) -> ValueSet {
        self.number_at(cell).map_or(ValueSet::EMPTY, |at| {
            self.sets.borrow().0[usize::from(u16::from_le_bytes([read(at), read(at + 1)]))]
        })
    }

    /// Whether a cell can be left open with these values.
    pub fn admits(&self, cell: usize, values: ValueSet) -> bool {
        self.number_at(cell).is_some() && self.number_of(values).is_some()
    }

    fn number_of(&self, values: ValueSet) -> Option<u16> {
        let (sets, numbers) = &mut *self.sets.borrow_mut();
        if let Some(number) = numbers.get(&values) {
            return Some(*number);
        }
        let number = u16::try_from(sets.len()).ok()?;
        sets.push(values);
        numbers.insert(values, number);
        Some(number)
    }

    /// Makes a step's masks store one value, or several that the cell [`admits`](Self::admits).
    pub fn write(&self, masks: &mut [Word], cell: usize, values: ValueSet) {
        let (keep, set) = masks.split_at_mut(masks.len() / 2);
        let mut write = |cell, value| {
            set_byte(keep, cell, 0);
            set_byte(set, cell, value);
        };
        write(cell, values.single().unwrap_or(OPEN));
        if let Some(at) = self.number_at(cell) {
            let number = values
                .single()
                .map_or_else(|| self.number_of(values), |_| None);
            let [low, high] = number.unwrap_or(0).to_le_bytes();
            write(at, low);
            write(at + 1, high);
        }
    }
}
