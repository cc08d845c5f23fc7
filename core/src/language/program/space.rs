//! A space of mappings: its decisions, their options, and the conditions on its candidates.

use super::{Choice, Image, Label, Mapping, Program, Rule, Source, Value, tuples};
use crate::text::source::Span;
use alloc::{boxed::Box, string::String, vec::Vec};
use core::ops::Range;

#[derive(Clone, Debug)]
pub struct Decision {
    pub rule: usize,
    pub choice: usize,
    /// The values of the choice's `by` slots.
    pub case: Vec<Value>,
}

#[derive(Clone, Debug, Default)]
pub struct Space {
    pub mapping: Mapping,
    /// The name of the mapping that it extends.
    pub extends: Option<String>,
    pub decisions: Vec<Decision>,
    /// The `where` clauses.
    pub conditions: Vec<Condition>,
    /// The `prefer` lines. Each outweighs all those after it.
    pub preferences: Vec<Preference>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Preference {
    pub condition: Condition,
    /// The comment above it.
    pub reason: String,
}

/// It must hold for every label of each event that it mentions.
#[derive(Clone, Debug)]
pub struct Condition {
    pub events: Vec<usize>,
    pub formula: Formula,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Formula {
    Not(Box<Formula>),
    And(Vec<Formula>),
    Or(Vec<Formula>),
    /// A design event, one of its slots, and a value.
    ParameterIs(usize, usize, Value),
    FieldIs(FieldOf, Vec<Source>),
    SameFilling(FieldOf, FieldOf),
    ImageIs(usize, Option<Image>),
}

/// A part of the platform label that a design event is mapped to.
#[derive(Clone, Debug)]
pub struct FieldOf {
    pub design: usize,
    pub platform: usize,
    pub slots: Range<usize>,
}

impl Space {
    pub fn of(mapping: Mapping) -> Space {
        let mut decisions = Vec::new();
        for (index, rule) in mapping.rules.iter().enumerate() {
            for (choice, Choice { by, .. }) in rule.choices.iter().enumerate() {
                let cases = tuples(by.iter().map(|slot| rule.domains[*slot]));
                decisions.extend(cases.map(|case| Decision {
                    rule: index,
                    choice,
                    case,
                }));
            }
        }
        Space {
            mapping,
            decisions,
            ..Space::default()
        }
    }

    pub fn choice(&self, decision: usize) -> &Choice {
        let decision = &self.decisions[decision];
        &self.mapping.rules[decision.rule].choices[decision.choice]
    }

    /// How many options each decision has.
    pub fn arities(&self) -> Vec<usize> {
        (0..self.decisions.len())
            .map(|decision| self.choice(decision).options.len())
            .collect()
    }

    /// The decision that a choice makes for a label which its rule covers.
    pub fn decision_for(&self, rule: usize, choice: usize, label: &Label) -> usize {
        let first = self
            .decisions
            .partition_point(|decision| (decision.rule, decision.choice) < (rule, choice));
        let rule = &self.mapping.rules[rule];
        first
            + rule.choices[choice].by.iter().fold(0, |index, slot| {
                index * rule.domains[*slot].len()
                    + rule.domains[*slot].rank(label.values[*slot]).unwrap_or(0)
            })
    }

    /// For each option of a decision, the plainest one that puts the same in its field.
    pub fn alike_options(&self, decision: usize) -> Vec<usize> {
        let (rule, choice) = (
            &self.mapping.rules[self.decisions[decision].rule],
            self.choice(decision),
        );
        let meaning = |source: &Source| match (source, &rule.images[0]) {
            (Source::Echo(slot), Some(image)) => match rule.sources_at(image, *slot)[..] {
                [fixed] if !matches!(fixed, Source::Any | Source::Echo(_)) => fixed.clone(),
                _ => source.clone(),
            },
            _ => source.clone(),
        };
        let plainest = |(own, option): (usize, &Vec<Source>)| {
            let meant = Vec::from_iter(option.iter().map(meaning));
            match meant == *option {
                true => own,
                false => (choice.options.iter().position(|it| *it == meant)).unwrap_or(own),
            }
        };
        choice.options.iter().enumerate().map(plainest).collect()
    }

    /// The mapping that takes one option for each decision.
    pub fn member(&self, options: &[usize]) -> Mapping {
        let mut rules = Vec::new();
        for (index, rule) in self.mapping.rules.iter().enumerate() {
            for (domains, label) in rule.cases() {
                let mut image = rule.images[0].clone();
                for (number, choice) in rule.choices.iter().enumerate() {
                    let option = options[self.decision_for(index, number, &label)];
                    match (&choice.part, &mut image) {
                        (Some(part), Some(image)) => {
                            image.sources[part.slots()].clone_from_slice(&choice.options[option])
                        }
                        _ => image = rule.images[option].clone(),
                    }
                }
                let (images, names) = (alloc::vec![image], rule.names.clone());
                rules.push(Rule {
                    event: rule.event,
                    domains,
                    names,
                    images,
                    choices: Vec::new(),
                    droppable: rule.droppable.clone(),
                    changes: rule.changes.clone(),
                    span: rule.span,
                });
            }
        }
        Mapping { rules }
    }
}

impl Program {
    /// Whether `source`, in this slot of the image, carries the given slot of the design label.
    pub fn carries(
        &self,
        rule: &Rule,
        parameter: usize,
        image: &Image,
        slot: usize,
        source: &Source,
    ) -> bool {
        let same_direction = self.events[rule.event].is_result(parameter)
            == self.events[image.event].is_result(slot);
        let spelt_out = rule.domains[parameter]
            .single()
            .is_some_and(|value| source.shows(self, &Source::Constant(value)));
        same_direction && (source.shows(self, &Source::Parameter(parameter)) || spelt_out)
    }

    /// The slots of the design label that a candidate has to carry.
    pub fn slots_to_carry<'a>(&'a self, rule: &'a Rule) -> impl Iterator<Item = usize> + 'a {
        let slots = &self.events[rule.event].slots;
        (0..slots.len()).filter(|slot| slots[*slot].is_written() && !rule.droppable.contains(slot))
    }
}
