//! The Promela variables that hold the program's cells, and the names of things.
//!
//! No text of the model reaches the output but through [`identifier`] and [`comment`].

use super::MOST_DERIVATIONS;
use super::certain::Holders;
use crate::language::program::*;
use alloc::{format, string::String, vec, vec::Vec};
use core::{cell::Cell, ops::Range};

/// The kind and the number make it unique, and no word of Promela or C. The rest is for the reader.
pub fn identifier(kind: &str, number: usize, name: &str) -> String {
    let plain = name
        .chars()
        .filter(|c| c.is_ascii_alphanumeric() || *c == '_');
    format!("{kind}{number}_{}", plain.take(40).collect::<String>())
}

/// One line, with nothing that could end it or mean something to the C preprocessor.
pub fn comment(text: &str) -> String {
    let is_safe = |c: char| c.is_alphanumeric() || "_.,:;()[]{}=!<>+-∧∨¬⇒≠∈∉∀∃".contains(c);
    let safe = text
        .chars()
        .take(400)
        .map(|c| if is_safe(c) { c } else { ' ' });
    format!("/* {} */", safe.collect::<String>())
}

/// A `byte`, or an array of them.
pub struct Store {
    pub name: String,
    pub cells: Range<usize>,
    /// The machine whose state it holds, if it does not hold values.
    pub control_of: Option<usize>,
}

pub struct Layout<'a> {
    pub program: &'a Program,
    /// `None` for the design alone.
    pub mapping: Option<&'a Mapping>,
    /// In the order of their cells.
    pub stores: Vec<Store>,
    /// For each cell, at least the values that it can hold.
    pub contents: Vec<ValueSet>,
    /// For each node, the values that it knows from the start, public ones too.
    pub given: Vec<ValueSet>,
    pub holders: Holders,
    /// How many derivations have been written out as conditions.
    pub unfolded: Cell<usize>,
}

impl<'a> Layout<'a> {
    pub fn new(program: &'a Program, mapping: Option<&'a Mapping>) -> Self {
        let (mut stores, mut contents) = (
            Vec::new(),
            vec![ValueSet::only(NONE); program.initial_cells.len()],
        );
        for (index, machine) in program.machines.iter().enumerate() {
            let owner = machine
                .node
                .map_or(&machine.name, |node| &program.nodes[node].name);
            let mut add = |name: &str, cells: Range<usize>, control_of| {
                let name = identifier("var", stores.len(), &format!("{owner}_{name}"));
                stores.extend((!cells.is_empty()).then_some(Store {
                    name,
                    cells,
                    control_of,
                }));
            };
            add("state", machine.control..machine.control + 1, Some(index));
            for variable in &machine.variables {
                add(&variable.name, variable.cells(), None);
            }
            add("parameters", machine.arguments.clone(), None);

            let parameters = machine.states.iter().flat_map(|state| &state.parameters);
            for variable in machine.variables.iter().chain(parameters) {
                for (cell, domain) in variable
                    .cells()
                    .zip(variable.ty.domains().into_iter().cycle())
                {
                    contents[cell] |= domain;
                }
            }
        }
        let unknown = |node| program.data - program.initial_knowledge(node, mapping.is_some());
        let given = (0..program.nodes.len()).map(|node| ValueSet::ALL - unknown(node));
        Layout {
            program,
            mapping,
            stores,
            contents,
            given: given.collect(),
            holders: vec![None; program.initial_cells.len()],
            unfolded: Cell::new(0),
        }
    }

    /// Counts one more derivation. Past the limit, the export is refused.
    pub fn may_unfold(&self) -> bool {
        self.unfolded.set(self.unfolded.get() + 1);
        self.unfolded.get() <= MOST_DERIVATIONS
    }

    pub fn store(&self, cell: usize) -> &Store {
        &self.stores[self.stores.partition_point(|store| store.cells.end <= cell)]
    }

    pub fn value(&self, value: Value) -> String {
        identifier("v", value.into(), self.program.value_name(value))
    }

    pub fn state(&self, machine: usize, state: usize) -> String {
        let name = &self.program.machines[machine].states[state]
            .declaration
            .name;
        identifier(&format!("s{machine}_"), state, name)
    }

    pub fn table(&self, table: usize) -> String {
        identifier("table", table, &self.program.tables[table].name)
    }

    pub fn knowledge(&self, node: usize) -> String {
        identifier("learned", node, &self.program.nodes[node].name)
    }
}
