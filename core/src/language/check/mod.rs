//! Syntax tree to checked program. It goes on after an error, so that all are reported at once.
//!
//! A function that returns `None` has reported why, or follows from an error that has been.

mod declarations;
mod expressions;
mod hiding;
mod lints;
mod load;
mod mappings;
mod names;
mod processes;
mod properties;
mod terms;

pub use declarations::formulas::folded;
pub use names::{Symbol, Symbols};

use crate::Library;
use crate::language::program::{Program, Term, Type, Value};
use crate::language::syntax::ast::Item;
use crate::report::Diagnostic;
use crate::text::limits;
use crate::text::source::{Problem, Problems, Sources, Span};
use crate::warnings;
use alloc::{
    collections::{BTreeMap, BTreeSet},
    string::String,
    vec::Vec,
};
use names::{Global, Local, Namespace};

pub struct Checked {
    /// Only a program without errors may be run.
    pub program: Program,
    pub symbols: Symbols,
    pub diagnostics: Vec<Diagnostic>,
    pub has_errors: bool,
}

pub fn check(source: &str, libraries: &[Library]) -> Checked {
    const SOFT_BREAKS: [char; 2] = ['\u{b}', '\u{c}'];
    let checked = check_edited(source, libraries, &mut |_| {});
    if !checked.has_errors || !source.contains(SOFT_BREAKS) {
        return checked;
    }
    // Prose may follow such a break in a comment, where a released model has it.
    let mut joined = check_edited(&source.replace(SOFT_BREAKS, " "), libraries, &mut |_| {});
    for (start, _) in source.match_indices(SOFT_BREAKS).take(limits::DIAGNOSTICS) {
        let warning = warnings::soft_line_break(Span {
            file: 0,
            start,
            end: start + 1,
        });
        joined
            .diagnostics
            .push(joined.program.sources.diagnostic(warning));
    }
    if joined.has_errors { checked } else { joined }
}

/// `edit` changes the declarations, the libraries' among them, before they are checked.
pub fn check_edited(
    source: &str,
    libraries: &[Library],
    edit: &mut dyn FnMut(&mut Vec<Item>),
) -> Checked {
    let (mut sources, mut reading) = (Sources::default(), Problems::default());
    let mut items = load::load(source, libraries, &mut sources, &mut reading);
    edit(&mut items);
    let mut checker = Checker::with_usable_terms(&items, sources);
    // Names that a syntax error swallowed would give errors of their own.
    let problems = if reading.has_errors() {
        reading
    } else {
        checker.problems.append(reading);
        checker.problems
    };
    Checked {
        has_errors: problems.has_errors(),
        diagnostics: problems.into_diagnostics(&checker.program.sources),
        program: checker.program,
        symbols: checker.symbols,
    }
}

#[derive(Clone, Debug)]
pub struct Typed {
    terms: Vec<Term>,
    ty: Type,
}

#[derive(Default)]
struct Checker {
    program: Program,
    problems: Problems,
    symbols: Symbols,
    /// `None` for a declaration that has an error.
    types: Namespace<Option<Type>>,
    globals: Namespace<Option<Global>>,
    events: Namespace<Option<usize>>,
    /// Nodes and observers, with the machines whose variables and states they name.
    owners: Namespace<Vec<usize>>,
    process_names: BTreeSet<String>,
    /// By process, the nodes that run it.
    roles: BTreeMap<String, Vec<Value>>,
    /// By node and name, the values that `fresh` makes.
    fresh: BTreeMap<(String, Span), Value>,
    /// By machine, its parameters and fresh values, which properties can read.
    arguments: BTreeMap<usize, Vec<(String, Span, Option<Local>)>>,
    locals: Vec<(String, Span, Option<Local>)>,
    /// The text in which a local that is declared now can be used.
    scope: Span,
    /// Observers and properties may read other processes.
    may_read_others: bool,
    /// The machine whose transitions are being checked.
    machine: Option<usize>,
    /// The design event whose image is being checked.
    mapped_event: Option<usize>,
    /// The filling at hand is only compared with, or is a function's key.
    sends_nothing: bool,
    /// Warnings about the variables of patterns, which stand if nothing uses the variable.
    if_unused: BTreeMap<Span, Problem>,
    /// The variables of the `for`s of a property's earlier clauses.
    ended_binders: Vec<String>,
    terms: terms::Terms,
    /// For each function and parameter, the table that takes a term to its argument.
    projections: BTreeMap<(usize, usize), usize>,
    switches: declarations::switches::Switches,
    /// Each `with`, by machine and transition.
    typed: BTreeMap<(usize, usize), processes::typed::With>,
    filled: Vec<processes::filled::Filled>,
    /// Inside `for f: EXPR`: that name, and the field that it now stands for.
    each_field: Option<(String, String)>,
    /// How many formulas are being checked, one inside another.
    formula_depth: usize,
    terms_made: usize,
    undeclared: Vec<names::Undeclared>,
}

impl Checker {
    fn check(&mut self, items: &[Item]) {
        self.declare_basics(items);
        let plans = self.plan_nodes(items);
        self.declare_values(items, &plans);
        if self.terms.overflowed {
            return;
        }
        self.declare_constants(items);
        self.note_assumptions(items);
        self.build_nodes(items, &plans);
        self.may_read_others = true;
        self.check_properties(items);
        self.may_read_others = false;
        self.terms.in_mappings = true;
        self.check_mappings(items);
        self.check_constraints(items);
        self.place_typed_values();
        self.overrule_filled_parameters();
        self.check_doubts(items);
        self.leave_terms_unchecked();
        self.warn_of_rival_listeners();
        self.warn_of_types_that_attackers_lack();
        self.warn_of_unused_variables();
        self.program.range_names = self.range_names();
        // With nothing running, every safety property would hold.
        if plans.is_empty() && !self.problems.has_errors() {
            self.reject(
                Span::default(),
                "this model has no process that runs",
                "add one, such as `design { process Alice { state Ready } }`",
            );
        }
    }

    fn fail<T>(&mut self, problem: Problem) -> Option<T> {
        self.problems.add(problem);
        None
    }

    fn error<T>(
        &mut self,
        span: Span,
        message: impl Into<String>,
        help: impl Into<String>,
    ) -> Option<T> {
        self.fail(Problem::error(span, message).help(help))
    }

    fn reject(&mut self, span: Span, message: impl Into<String>, help: impl Into<String>) {
        self.problems.add(Problem::error(span, message).help(help));
    }

    /// Runs `work`, and returns its problems in place of reporting them.
    fn aside<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> (T, Problems) {
        let earlier = core::mem::take(&mut self.problems);
        let result = work(self);
        (result, core::mem::replace(&mut self.problems, earlier))
    }

    fn within_limit(&mut self, amount: usize, limit: usize, span: Span, what: &str) -> Option<()> {
        match amount <= limit {
            true => Some(()),
            false => self.error(
                span,
                alloc::format!("too many {what}: the limit is {limit}"),
                "make this part of the model smaller",
            ),
        }
    }
}

/// Like collecting into an `Option`, but visits every item, so that each reports its errors.
fn all_of<T>(items: impl IntoIterator<Item = Option<T>>) -> Option<Vec<T>> {
    items.into_iter().collect::<Vec<_>>().into_iter().collect()
}
