//! Words how far an unfinished search of a space has got.

use super::notation::{self, Style};
use crate::Budget;
use crate::engine::search::Standing;
use crate::language::program::{Program, Space};
use crate::report::{CostlyField, Partial};
use alloc::string::ToString;

const FIELDS_NAMED: usize = 4;

pub fn report(program: &Program, space: &Space, standing: Standing, budget: &mut Budget) {
    let decided = standing.asked - standing.undecided;
    let costly = standing.costly.into_iter().take(FIELDS_NAMED);
    let boxes = standing.boxes.iter();
    let told = |best| Partial {
        best,
        candidates: standing.asked.to_string(),
        decided: decided.to_string(),
        share: (decided as f64 / standing.asked as f64).min(1.0 - f64::EPSILON),
        valid: standing.holding.to_string(),
        constraints: boxes
            .map(|options| notation::constraint_text(program, space, options, Style::Readable))
            .collect(),
        costly: costly
            .map(|(decision, options)| CostlyField {
                field: program.decision_name(space, decision),
                options,
            })
            .collect(),
    };
    budget.announce(|partial| *partial = told(partial.best.take()));
}
