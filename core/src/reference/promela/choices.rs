//! How a command chooses its free fields: one after another, each among the values that the
//! conditions then allow.

use super::effects::{Change, Effect};
use super::fields::{Fields, fields_in};
use crate::language::program::*;
use alloc::{vec, vec::Vec};

pub struct Choice {
    pub field: usize,
    /// Values, each with what must hold to choose it.
    pub options: Vec<(Value, Term)>,
}

/// The conditions whose last field is this one, or with `None` those that have no field.
pub fn due_at(fields: &Fields, field: Option<usize>) -> Term {
    let due = fields
        .conditions
        .iter()
        .filter(|condition| fields_in(condition).into_iter().max() == field);
    fields.test(&Term::And(due.cloned().collect()))
}

/// The nodes that learn a field, if nothing else depends on it.
fn only_learners(fields: &Fields, effects: &[Effect], field: usize) -> Option<Vec<usize>> {
    let reads = |term: &Term| fields_in(term).contains(&field);
    let later =
        |condition: &Term| reads(condition) && fields_in(condition).into_iter().max() > Some(field);
    let mut learners = Vec::new();
    for effect in effects {
        match &effect.change {
            _ if effect.reads().into_iter().any(reads) => return None,
            Change::Learn(node, Term::Slot(learned)) if *learned == field => learners.push(*node),
            Change::Learn(_, value) if reads(value) => return None,
            _ => {}
        }
    }
    (!fields.conditions.iter().any(later)).then_some(learners)
}

/// `recorded` has, for each node, the values whose learning the state records.
///
/// An HTTP request has five fields that may hold anything. Where nobody reads such a field, all
/// the values that would teach nobody anything have the same effect, and `none` stands for them.
pub fn choice(fields: &Fields, effects: &[Effect], recorded: &[ValueSet], field: usize) -> Choice {
    let (due, learners) = (
        due_at(fields, Some(field)),
        only_learners(fields, effects, field),
    );
    let (mut narrowed, mut options, mut dull) = (fields.clone(), Vec::new(), Vec::new());
    for value in fields.domains[field].iter() {
        narrowed.domains[field] = ValueSet::only(value);
        let allowed = narrowed.test(&due);
        let Some(learners) = &learners else {
            options.push((value, allowed));
            continue;
        };
        let knows = |node: &usize| {
            let node = fields.layout.program.nodes[*node].value;
            Term::Knows([node, value].map(Term::Constant).into())
        };
        let known = learners
            .iter()
            .filter(|node| recorded[**node].contains(value))
            .map(knows);
        // Whoever a value is drawn from knows it already.
        let known = Term::And(known.filter(|known| *known != allowed).collect());
        options.push((
            value,
            fields.test(&Term::And(vec![allowed.clone(), known.clone().negated()])),
        ));
        dull.push(Term::And(vec![allowed, known]));
    }
    options.push((NONE, fields.test(&Term::Or(dull))));
    options.retain(|option| option.1 != Term::FALSE);
    Choice { field, options }
}
