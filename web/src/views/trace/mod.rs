//! Traces: which one is on show, its chart, and stepping through it.

mod chart;
mod clause;
mod comparison;
mod reasons;
mod run;
mod stepper;

pub(crate) use chart::Chart;
pub(crate) use clause::{Clause, clauses_of, honest, worst};
pub(crate) use comparison::Comparison;
pub(crate) use reasons::{ending_values, why_blocked, why_it_fails};
pub(crate) use run::{Run, chosen_clause, use_pointing, use_run};
pub(crate) use stepper::{Stepper, Stride};
