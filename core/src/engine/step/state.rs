//! A state is a row of bytes packed into words: the program's cells, then what each node knows.

use super::reductions::open_cells::OPEN;
use super::sketch::{Need, Operand, Sketch, Weight};
use super::system::System;
use super::tables::Tables;
use super::tables::estimate::number_at;
use crate::engine::sets::Set;
use crate::language::program::Knowledge;
use alloc::{vec, vec::Vec};

pub type Word = u64;

#[inline]
pub fn byte(state: &[Word], cell: usize) -> u8 {
    (state[cell / 8] >> (cell % 8 * 8)) as u8
}

pub fn set_byte(state: &mut [Word], cell: usize, value: u8) {
    let shift = cell % 8 * 8;
    state[cell / 8] = state[cell / 8] & !(0xff << shift) | Word::from(value) << shift;
}

/// Some bits of a state: the words that have any, each with its index.
#[derive(Default)]
pub struct Masks(Vec<(usize, Word)>, Words);

/// Some words of a state. Those that are 64 apart share a bit.
pub type Words = u64;

impl Masks {
    pub fn of(bits: &[Word]) -> Self {
        let words = Vec::from_iter(bits.iter().copied().enumerate().filter(|word| word.1 != 0));
        let all = words.iter().fold(0, |all, word| all | 1 << (word.0 % 64));
        Masks(words, all)
    }

    /// The states may differ only in the `changed` words.
    #[inline]
    pub fn differ(&self, state: &[Word], other: &[Word], changed: Words) -> bool {
        let differs = |(word, mask): &(usize, Word)| (state[*word] ^ other[*word]) & mask != 0;
        self.1 & changed != 0 && self.0.iter().any(differs)
    }

    /// What these cells hold, of the values from `64 * index` on. `none` is left out.
    #[inline]
    pub fn held(&self, state: &[Word], index: usize) -> Word {
        let mut held = 0;
        for (word, mask) in &self.0 {
            let mut cells = state[*word] & mask;
            while cells != 0 {
                cells >>= cells.trailing_zeros() & !7;
                held |= Word::from(usize::from(cells as u8 / 64) == index) << (cells % 64);
                cells >>= 8;
            }
        }
        held
    }
}

/// Where a state keeps a subset of some values, one bit each.
pub struct Bits {
    runs: Vec<Run>,
}

/// Bytes of one word of a set, kept within one word of the state.
struct Run {
    index: usize,
    lowest: u32,
    word: usize,
    shift: u32,
    mask: Word,
}

impl Bits {
    /// Takes cells from `next_cell` on.
    pub fn new(values: Knowledge, next_cell: &mut usize) -> Self {
        let run = |index: usize| {
            let lowest = values.word(index).trailing_zeros() / 8 * 8;
            let mask = values.word(index) >> lowest;
            let bytes = 8 - mask.leading_zeros() as usize / 8;
            if *next_cell % 8 + bytes > 8 {
                *next_cell = next_cell.next_multiple_of(8);
            }
            let (word, shift) = (*next_cell / 8, *next_cell as u32 % 8 * 8);
            *next_cell += bytes;
            Run {
                index,
                lowest,
                word,
                shift,
                mask,
            }
        };
        Bits {
            runs: (0..4)
                .filter(|index| values.word(*index) != 0)
                .map(run)
                .collect(),
        }
    }

    #[inline]
    pub fn get(&self, state: &[Word]) -> Knowledge {
        self.runs.iter().fold(Knowledge::EMPTY, |all, run| {
            all.with_word(
                run.index,
                (state[run.word] >> run.shift & run.mask) << run.lowest,
            )
        })
    }

    /// `dropped` is given the state, and each word of the set with its index.
    #[inline]
    pub fn remove(&self, state: &mut [Word], dropped: impl Fn(&[Word], usize, Word) -> Word) {
        for run in &self.runs {
            let held = (state[run.word] >> run.shift & run.mask) << run.lowest;
            let dropped = dropped(state, run.index, held);
            state[run.word] &= !((dropped >> run.lowest & run.mask) << run.shift);
        }
    }

    #[inline]
    pub fn add(&self, state: &mut [Word], values: Knowledge) {
        for run in &self.runs {
            state[run.word] |= (values.word(run.index) >> run.lowest & run.mask) << run.shift;
        }
    }

    #[inline]
    pub fn set(&self, state: &mut [Word], values: Knowledge) {
        for run in &self.runs {
            state[run.word] &= !(run.mask << run.shift);
        }
        self.add(state, values);
    }
}

/// Some bits of a cell.
#[derive(Clone, Copy)]
pub struct Read {
    pub cell: usize,
    pub mask: u8,
}

/// The only way to a state while steps are worked out, so that their log of reads is complete.
pub struct Reader<'a> {
    pub system: &'a System<'a>,
    state: &'a [Word],
    seen: Vec<Word>,
    reads: Vec<Read>,
    /// Read in place of some of the state, when there are any.
    pub tables: Option<&'a Tables>,
}

impl<'a> Reader<'a> {
    pub fn new(system: &'a System<'a>, state: &'a [Word]) -> Self {
        Reader {
            system,
            state,
            seen: vec![0; state.len()],
            reads: Vec::new(),
            tables: None,
        }
    }

    /// The state also has the tables' numbers, if its steps are to be remembered.
    pub fn of_tables(system: &'a System<'a>, state: &'a [Word], tables: &'a Tables) -> Self {
        Reader {
            tables: Some(tables),
            ..Reader::new(system, state)
        }
    }

    pub fn has_table(&self, cell: usize) -> bool {
        self.tables.is_some_and(|tables| tables.has(cell))
    }

    /// What a cell holds. An open one is an unknown of the sketch.
    pub fn content(&mut self, cell: usize, sketch: &Sketch) -> Result<Operand, Need> {
        match if self.has_table(cell) {
            OPEN
        } else {
            self.cell(cell)
        } {
            OPEN => match sketch.loaded.iter().find(|loaded| loaded.cell == cell) {
                Some(loaded) => Ok(sketch.operand(loaded.unknown)),
                None => Err(Need::Load(cell)),
            },
            value => Ok(Operand::Value(value)),
        }
    }

    /// What an open cell may hold.
    pub fn contents(&mut self, cell: usize) -> Weight {
        if let Some(tables) = self.tables {
            let (contents, entry) = tables.contents(cell);
            let at = number_at(self.system, entry);
            if at / 8 < self.seen.len() {
                self.cell(at);
                self.cell(at + 1);
            }
            return contents;
        }
        let open = &self.system.open_cells;
        Weight::from([(open.values(cell, |cell| self.cell(cell)), Set::ALL)])
    }

    fn bits(&mut self, cell: usize, mask: u8) -> u8 {
        let (held, new) = (byte(self.state, cell), mask & !byte(&self.seen, cell));
        if new != 0 {
            self.seen[cell / 8] |= Word::from(new) << (cell % 8 * 8);
            self.reads.push(Read { cell, mask: new });
        }
        held & mask
    }

    pub fn cell(&mut self, cell: usize) -> u8 {
        self.bits(cell, 0xff)
    }

    fn members(&mut self, bits: &Bits, among: Knowledge) -> Knowledge {
        let mut members = Knowledge::EMPTY;
        for run in &bits.runs {
            let mut wanted = among.word(run.index) >> run.lowest & run.mask;
            let (mut cell, mut shift) = (run.word * 8 + run.shift as usize / 8, run.lowest);
            while wanted != 0 {
                members = members.with_word(
                    run.index,
                    Word::from(self.bits(cell, wanted as u8)) << shift,
                );
                (wanted, cell, shift) = (wanted >> 8, cell + 1, shift + 8);
            }
        }
        members
    }

    /// Those of the given values that a node is recorded to know.
    pub fn known(&mut self, node: usize, among: Knowledge) -> Knowledge {
        let knower = &self.system.knowers[node];
        among & knower.initial | self.members(&knower.recorded, among)
    }

    /// Those of the given values that a node may have learned and forgotten.
    pub fn guessable(&mut self, node: usize, among: Knowledge) -> Knowledge {
        let (knower, lenders) = (&self.system.knowers[node], self.system.lenders.iter());
        match &knower.possible {
            _ if !knower.forgets() => Knowledge::EMPTY,
            Some(possible) => self.members(possible, among & knower.forgettable),
            None => lenders.fold(Knowledge::EMPTY, |all, lender| {
                all | self.known(*lender, among & knower.forgettable)
            }),
        }
    }

    /// Whether these masks change no state that agrees with this one on what has been read.
    pub fn is_unchanged_by(&self, masks: &[Word]) -> bool {
        let (keep, set) = masks.split_at(self.state.len());
        let words = self.state.iter().zip(&self.seen).zip(keep.iter().zip(set));
        words.into_iter().all(|((word, seen), (keep, set))| {
            (!keep | set) & !seen == 0 && word & keep | set == *word
        })
    }

    pub fn into_reads(self) -> Vec<Read> {
        self.reads
    }
}
