//! What follows from some knowledge, found faster than by [`Program::closed`].
//!
//! Nodes know few different sets of plain values, so what follows from each of those is kept. The
//! terms that a node holds beyond that are then taken one by one, each with only the rules that need it.

use crate::FastMap;
use crate::language::program::{Knowledge, Program, Value};
use alloc::{vec, vec::Vec};
use core::cell::RefCell;

pub struct Closures<'a> {
    program: &'a Program,
    terms: Knowledge,
    /// By value, what each rule that needs it needs, and what it gives.
    rules: Vec<Vec<(Knowledge, Value)>>,
    of_plain_values: RefCell<FastMap<Knowledge, Knowledge>>,
}

impl<'a> Closures<'a> {
    pub fn new(program: &'a Program) -> Self {
        let mut rules = vec![Vec::new(); usize::from(Value::MAX) + 1];
        for rule in &program.derivations {
            for value in rule.needs.iter() {
                rules[usize::from(value)].push((rule.needs, rule.gives));
            }
        }
        Closures {
            program,
            terms: program.terms(),
            rules,
            of_plain_values: RefCell::default(),
        }
    }

    /// These values, with all that can be derived from them.
    pub fn closed(&self, given: Knowledge) -> Knowledge {
        const REMEMBERED: usize = 1 << 14;
        if self.program.derivations.is_empty() {
            return given;
        }
        let mut kept = self.of_plain_values.borrow_mut();
        if kept.len() == REMEMBERED {
            kept.clear();
        }
        let plain = given - self.terms;
        let base = *kept
            .entry(plain)
            .or_insert_with(|| self.program.closed(plain));
        let (mut known, mut new) = (base | given, given - base);
        while !new.is_empty() {
            for value in core::mem::take(&mut new).iter() {
                for (needs, gives) in &self.rules[usize::from(value)] {
                    if !known.contains(*gives) && known.includes(*needs) {
                        known |= Knowledge::only(*gives);
                        new |= Knowledge::only(*gives);
                    }
                }
            }
        }
        known
    }
}
