//! Variables as text.

use crate::language::program::{Program, TRUE, Value, Variable};
use alloc::{format, string::String, vec::Vec};

/// A variable's name and value; for a map, those of each entry.
pub fn entries(program: &Program, variable: &Variable, cells: &[Value]) -> Vec<(String, String)> {
    let (name, held) = (&variable.name, &cells[variable.cells()]);
    match variable.key_values() {
        None => alloc::vec![(name.clone(), program.typed_text(&variable.ty, held))],
        Some(keys) if variable.is_set => {
            let members = keys
                .iter()
                .zip(held)
                .filter(|entry| *entry.1 == TRUE)
                .map(|entry| entry.0);
            alloc::vec![(
                name.clone(),
                format!("{{{}}}", program.names_of(members).join(", "))
            )]
        }
        Some(keys) => {
            let entry = |(key, value)| {
                (
                    format!("{name}[{}]", program.value_name(key)),
                    program.typed_text(&variable.ty, value),
                )
            };
            keys.iter()
                .zip(held.chunks(variable.ty.width()))
                .map(entry)
                .collect()
        }
    }
}
