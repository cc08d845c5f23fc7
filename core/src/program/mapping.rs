//! Mappings: rules that give design labels their images, with choices where they are still open.

use super::Part;
use super::{Label, Program, Value, ValueSet, tuple_count, tuples};
use crate::source::Span;
use alloc::{boxed::Box, vec::Vec};

/// What fills one slot of a platform label.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Source {
    Constant(Value),
    /// A slot of the design label.
    Parameter(usize),
    Lookup(usize, Box<Source>),
    /// A slot of the platform label's request.
    Echo(usize),
    Any,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Image {
    pub event: usize,
    pub sources: Vec<Source>,
}

/// One `?`. It stands for one decision for each value of the `by` slots.
#[derive(Clone, Debug)]
pub struct Choice {
    /// `None` when it chooses between the rule's images.
    pub part: Option<Part>,
    /// For a choice between images, an empty list for each.
    pub options: Vec<Vec<Source>>,
    pub by: Vec<usize>,
    pub span: Span,
}

/// Maps the design labels whose slots lie in `domains`. The rules of a mapping do not overlap.
#[derive(Clone, Debug)]
pub struct Rule {
    pub event: usize,
    pub domains: Vec<ValueSet>,
    /// The names that the rule gives to the design label's fields.
    pub names: Vec<Part>,
    /// `None` leaves the label unmapped. Where a choice covers a slot, the source here is not used.
    pub images: Vec<Option<Image>>,
    pub choices: Vec<Choice>,
    /// The slots of the design label that `may drop` names.
    pub droppable: Vec<usize>,
    pub span: Span,
}

#[derive(Clone, Debug, Default)]
pub struct Mapping {
    pub rules: Vec<Rule>,
}

impl Source {
    /// `None` for what the design label does not decide.
    pub fn value(&self, program: &Program, label: &[Value]) -> Option<Value> {
        match self {
            Source::Constant(value) => Some(*value),
            Source::Parameter(slot) => Some(label[*slot]),
            Source::Lookup(table, key) => {
                Some(program.tables[*table].entries[usize::from(key.value(program, label)?)])
            }
            Source::Echo(_) | Source::Any => None,
        }
    }

    /// The same source, with what the design label decides filled in.
    pub fn resolved(&self, program: &Program, label: &[Value]) -> Source {
        self.value(program, label)
            .map_or_else(|| self.clone(), Source::Constant)
    }

    pub fn parameter(&self) -> Option<usize> {
        match self {
            Source::Parameter(slot) => Some(*slot),
            Source::Lookup(_, key) => key.parameter(),
            _ => None,
        }
    }
}

impl Rule {
    pub fn covers(&self, label: &Label) -> bool {
        self.event == label.event
            && self
                .domains
                .iter()
                .zip(&label.values)
                .all(|(domain, value)| domain.contains(*value))
    }

    pub fn labels(&self) -> impl Iterator<Item = Label> {
        tuples(self.domains.clone()).map(|values| Label {
            event: self.event,
            values,
        })
    }

    /// The choice that covers a slot of the platform label, and the slot's place in its options.
    pub fn choice_at(&self, slot: usize) -> Option<(usize, usize)> {
        self.choices.iter().enumerate().find_map(|(index, choice)| {
            let part = choice
                .part
                .as_ref()
                .filter(|part| part.slots().contains(&slot))?;
            Some((index, slot - part.start))
        })
    }

    pub fn decision_count(&self) -> usize {
        let cases = |choice: &Choice| tuple_count(choice.by.iter().map(|slot| self.domains[*slot]));
        self.choices
            .iter()
            .map(cases)
            .fold(0, usize::saturating_add)
    }

    /// The rule once for each combination of values that its decisions tell apart, with one label of each.
    pub fn cases(&self) -> impl Iterator<Item = (Vec<ValueSet>, Label)> {
        let split: Vec<usize> = (0..self.domains.len())
            .filter(|slot| self.choices.iter().any(|choice| choice.by.contains(slot)))
            .collect();
        tuples(
            split
                .iter()
                .map(|slot| self.domains[*slot])
                .collect::<Vec<_>>(),
        )
        .filter_map(move |values| {
            let mut domains = self.domains.clone();
            split
                .iter()
                .zip(values)
                .for_each(|(slot, value)| domains[*slot] = ValueSet::only(value));
            let values = domains
                .iter()
                .map(|domain| domain.first())
                .collect::<Option<_>>()?;
            Some((
                domains,
                Label {
                    event: self.event,
                    values,
                },
            ))
        })
    }

    /// Everything that can fill a slot of one of its images.
    pub fn sources_at<'a>(&'a self, image: &'a Image, slot: usize) -> Vec<&'a Source> {
        match self.choice_at(slot) {
            Some((choice, offset)) => self.choices[choice]
                .options
                .iter()
                .map(|option| &option[offset])
                .collect(),
            None => alloc::vec![&image.sources[slot]],
        }
    }
}

impl Mapping {
    pub fn rule_for(&self, label: &Label) -> Option<usize> {
        self.rules.iter().position(|rule| rule.covers(label))
    }

    /// `m(a)`, for a mapping without choices.
    pub fn image_of(&self, label: &Label) -> Option<&Image> {
        self.rules[self.rule_for(label)?].images[0].as_ref()
    }
}
