//! Traces: which one is on show, its chart, and stepping through it.

mod chart;
mod clause;
mod run;
mod stepper;

pub(crate) use chart::Chart;
pub(crate) use clause::{Clause, clauses_of, worst};
pub(crate) use run::{Run, chosen_clause, use_run};
pub(crate) use stepper::{Stepper, Stride};
