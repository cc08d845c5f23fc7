//! The terms that an expression may make, going by the types of its arguments.

use super::Applications;
use crate::language::check::Checker;
use crate::language::program::*;
use alloc::{collections::VecDeque, vec::Vec};

/// Enough to pass the limit on values, and to say by how much.
pub const MOST_COUNTED: usize = 5000;
/// More than the functions that one expression applies.
const REMEMBERED: usize = 256;

#[derive(Default)]
pub struct Noted {
    /// The terms that some expression may make.
    pub applied: ValueSet,
    pub missing: Applications,
    /// Missing too, but only where a variable holds a term that is not of an earlier function.
    /// Those could nest without end, so they are made only as far as there is room.
    pub late: Applications,
    latest: VecDeque<(Term, Reach)>,
}

/// The values of an argument.
#[derive(Clone, Copy)]
struct Reach {
    usual: ValueSet,
    /// With those that lead to late terms.
    all: ValueSet,
}

impl Checker {
    /// Notes that `term` applies a function to these terms, each with the values of its type.
    pub fn note_application(
        &mut self,
        function: usize,
        term: &Term,
        arguments: &[(Term, ValueSet)],
    ) {
        let arguments = Vec::from_iter(arguments.iter().map(|(argument, values)| {
            // A pattern wraps the term in a test.
            let inner = match argument {
                Term::If(parts) if parts[2] == Term::Constant(UNDEFINED) => &parts[1],
                _ => argument,
            };
            let mut latest = self.terms.noted.latest.iter();
            match (argument.constant(), latest.find(|it| it.0 == *inner)) {
                (Some(value), _) => Reach::of(ValueSet::only(value)),
                (None, Some(nested)) => nested.1,
                (None, None) => self.reach_of_term(function, argument, *values),
            }
        }));
        let reach = self.note(function, &arguments, term.constant().is_some());
        let latest = &mut self.terms.noted.latest;
        latest.truncate(REMEMBERED);
        latest.push_front((term.clone(), reach));
    }

    /// Likewise, for an option of a decision.
    pub fn note_terms_of(&mut self, source: &Source, design: usize) {
        if let Source::Apply(function, _) = source {
            self.note_source(source, *function, &self.program.events[design].domains());
        }
    }

    fn note_source(&mut self, source: &Source, outer: usize, domains: &[ValueSet]) -> Reach {
        match source {
            Source::Constant(value) => Reach::of(ValueSet::only(*value)),
            Source::Apply(function, arguments) => {
                let each = arguments
                    .iter()
                    .map(|it| self.note_source(it, *function, domains));
                let arguments = Vec::from_iter(each);
                self.note(*function, &arguments, source.parameters().is_empty())
            }
            _ => self.reach_of_variable(outer, source.range(&self.program, domains)),
        }
    }

    fn reach_of_term(&self, function: usize, term: &Term, mut values: ValueSet) -> Reach {
        match term {
            Term::Lookup(table, _) => {
                values = values & (self.program.tables[*table].range | ValueSet::only(NONE))
            }
            // Only the attacker could have made the term that this is compared with.
            Term::Slot(_) if self.terms.only_tests => {
                values = values - self.program.functions[function].range
            }
            _ => {}
        }
        self.reach_of_variable(function, values)
    }

    /// A late term is not wrapped again in a function that it has inside.
    fn reach_of_variable(&self, function: usize, values: ValueSet) -> Reach {
        let (program, late) = (&self.program, self.terms.late);
        let own = &program.functions[function];
        let earlier = if own.takes_any_number() { 0 } else { function };
        let later = ValueSet::from_iter(program.functions[earlier..].iter().map(|it| it.range));
        let is_nested = |term: &Value| {
            program
                .with_arguments(ValueSet::only(*term))
                .meets(own.range)
        };
        Reach {
            usual: values - later - late,
            all: values - (values & late).iter().filter(is_nested).collect(),
        }
    }

    fn note(&mut self, index: usize, arguments: &[Reach], is_constant: bool) -> Reach {
        let (program, terms) = (&self.program, &mut self.terms);
        let function = &program.functions[index];
        // The search for what is reached knows better which labels a mapping is given.
        if terms.in_mappings && terms.needs.is_sparse && !is_constant {
            return Reach::of(function.range);
        }
        let made = |pick: fn(&Reach) -> ValueSet, missing: &mut Applications| {
            let pairs = function.parameters.iter().zip(arguments);
            let each = tuples(pairs.map(|(parameter, reach)| parameter.domain & pick(reach)));
            let mut found = ValueSet::EMPTY;
            for values in each.take(MOST_COUNTED.saturating_sub(missing.len())) {
                match function.terms.get(&values) {
                    Some(term) => found |= ValueSet::only(*term),
                    None => missing.extend([(index, program.names_of(values))]),
                }
            }
            found
        };
        let usual = made(|it| it.usual, &mut terms.noted.missing);
        let all = match arguments.iter().all(|it| it.usual == it.all) {
            true => usual,
            false => made(|it| it.all, &mut terms.noted.late),
        };
        terms.noted.applied |= all;
        Reach { usual, all }
    }
}

impl Reach {
    fn of(values: ValueSet) -> Reach {
        Reach {
            usual: values,
            all: values,
        }
    }
}
