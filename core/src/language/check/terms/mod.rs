//! Decides which terms the model gets.
//!
//! Where every combination of every function's arguments fits within the limit on values, all are
//! there. Otherwise only those are that some run may [reach](flow). Types hold their terms, so the
//! model is checked again whenever a check shows that more are needed.

mod flow;
mod noting;
mod pool;
mod stand_ins;
mod unchecked;
mod views;

use super::Checker;
use crate::language::program::*;
use crate::language::syntax::ast::Item;
use crate::text::limits;
use crate::text::source::{Problem, Problems, Sources, Span};
use crate::warnings;
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::{format, string::String, vec::Vec};
use pool::Pool;

/// Functions with the names of their arguments, as values are numbered anew in each check.
pub type Applications = BTreeSet<(usize, Vec<String>)>;

/// What earlier checks have found.
#[derive(Clone, Default)]
pub struct Needs {
    /// Not every combination fits.
    pub is_sparse: bool,
    pub wanted: Applications,
    /// Those of them that only a term in a variable, nested in another, has led to.
    late: Applications,
    /// By process, how many terms it keeps unopened to pass them on.
    pub unopened: BTreeMap<Span, usize>,
}

#[derive(Default)]
pub struct Terms {
    pub needs: Needs,
    /// Not every combination fits, which `needs` did not yet say.
    pub overflowed: bool,
    /// By function.
    pub declarations: Vec<Span>,
    /// The terms that are numbered for [`Needs::late`].
    pub late: ValueSet,
    /// Whether the processes and properties are done with.
    pub in_mappings: bool,
    /// Whether the expression in hand only tests a label that has arrived, and decides none of its fields.
    pub only_tests: bool,
    noted: noting::Noted,
}

impl Needs {
    pub fn is_late(&self, application: &(usize, Vec<String>)) -> bool {
        self.late.contains(application)
    }
}

impl Checker {
    fn with_needs(items: &[Item], sources: Sources, needs: &Needs) -> Checker {
        let mut checker = Checker::default();
        (checker.program.sources, checker.terms.needs) = (sources, needs.clone());
        checker.check(items);
        checker
    }

    pub fn with_usable_terms(items: &[Item], mut sources: Sources) -> Checker {
        let (mut needs, mut stand_ins) = (Needs::default(), stand_ins::StandIns::default());
        // What to fall back on if the late terms do not fit, and the function that asked for them.
        let mut modest: Option<(Needs, usize)> = None;
        loop {
            let mut checker = Checker::with_needs(items, sources, &needs);
            let mut more = checker.missing_terms(&mut stand_ins);
            let late = &checker.terms.noted.late - &needs.wanted;
            if let Some(first) = late.first().filter(|_| more.is_empty()) {
                modest.get_or_insert_with(|| (needs.clone(), first.0));
                more = late;
            }
            let overflowed = checker.terms.overflowed;
            if more.is_empty() && !overflowed && checker.terms.needs.unopened == needs.unopened {
                return checker;
            }
            let total = checker.program.value_names.len() - usize::from(TRUE) - 1 + more.len();
            if overflowed || (total > limits::VALUES && !more.is_empty()) {
                if let Some((needs, function)) = modest {
                    let mut checker = Checker::with_needs(items, checker.program.sources, &needs);
                    let name = &checker.program.functions[function].name;
                    let warning = warnings::terms_left_out(checker.place_of(function), name);
                    checker.problems.add(warning);
                    return checker;
                }
                if needs.is_sparse {
                    checker.refuse_terms(&more, total);
                    return checker;
                }
                (needs, more) = (Needs::default(), Applications::new());
                needs.is_sparse = true;
            }
            needs.unopened = checker.terms.needs.unopened;
            needs
                .late
                .extend(more.iter().filter(|_| modest.is_some()).cloned());
            needs.wanted.append(&mut more);
            sources = checker.program.sources;
        }
    }

    /// The terms that this check needed, and has not asked for before.
    fn missing_terms(&self, stand_ins: &mut stand_ins::StandIns) -> Applications {
        let Terms { needs, noted, .. } = &self.terms;
        let mut missing = &noted.missing - &needs.wanted;
        if !needs.is_sparse {
            return missing;
        }
        let mut pool = Pool::new(&self.program);
        for mapping in self.program.all_mappings() {
            flow::reach(&mut pool, mapping, noted.applied);
        }
        missing.extend(&pool.missing() - &needs.wanted);
        if missing.is_empty() {
            stand_ins.add(&mut pool, noted.applied);
            missing = &pool.missing() - &needs.wanted;
        }
        missing
    }

    /// A function's name, or for a library's function the last mapping, which the model can change.
    fn place_of(&self, function: usize) -> Span {
        let (program, declared) = (&self.program, self.terms.declarations[function]);
        let space = program.space.iter().map(|space| space.span);
        let named = program.mappings.iter().rev().map(|it| it.0.name_span);
        let mut places = [declared].into_iter().chain(space).chain(named);
        places.find(|span| span.file == 0).unwrap_or(declared)
    }

    /// The other problems may only follow from the terms that are missing.
    fn refuse_terms(&mut self, missing: &Applications, total: usize) {
        let counts = self
            .program
            .functions
            .iter()
            .enumerate()
            .map(|(index, it)| {
                let more = missing.iter().filter(|term| term.0 == index);
                (it.terms.len() + more.count(), index)
            });
        let (count, function) = counts.max().unwrap_or_default();
        let message = format!(
            "too many values, nodes and terms: the limit is {}, and this model reaches at least {total}, of which {count} are terms of `{}`",
            limits::VALUES,
            self.program.functions[function].name
        );
        let help =
            "ask about fewer runs or values, or about fewer mappings and open fields in one file";
        let error = Problem::error(self.place_of(function), message).help(help);
        self.problems = Problems::default();
        self.problems.add(error);
    }
}
