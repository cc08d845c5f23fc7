//! Mappings and their spaces. A named mapping is a space with no decisions.

use super::{Event, Field, Label, Program, Type, Value, ValueSet, tuple_count, tuples};
use crate::source::Span;
use alloc::{boxed::Box, format, string::String, vec::Vec};
use core::ops::Range;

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

/// A field of a platform label, or a part of one.
#[derive(Clone, Debug)]
pub struct Part {
    pub name: String,
    pub start: usize,
    pub ty: Type,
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
    pub span: Span,
}

#[derive(Clone, Debug, Default)]
pub struct Mapping {
    pub rules: Vec<Rule>,
}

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
    pub decisions: Vec<Decision>,
    /// The `where` clauses.
    pub conditions: Vec<Condition>,
    pub span: Span,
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

impl Part {
    /// A value of a type, by itself.
    pub fn whole(ty: Type) -> Part {
        Part {
            name: String::new(),
            start: 0,
            ty,
        }
    }

    /// The fields of a record, or the items of a list.
    pub fn inner(&self) -> Vec<Part> {
        match &self.ty {
            Type::Scalar { .. } => Vec::new(),
            Type::List(element, length) => {
                let item = |index| Part {
                    name: format!("{}[{index}]", self.name),
                    start: self.start + index * element.width(),
                    ty: (**element).clone(),
                };
                (0..*length).map(item).collect()
            }
            Type::Record { record, optional } => {
                let (prefix, start) = (
                    if self.name.is_empty() { "" } else { "." },
                    self.start + usize::from(*optional),
                );
                let part = |field: &Field| Part {
                    name: format!("{}{prefix}{}", self.name, field.name),
                    start: start + field.offset,
                    ty: field.ty.clone(),
                };
                record.fields.iter().map(part).collect()
            }
        }
    }

    pub fn slots(&self) -> Range<usize> {
        self.start..self.start + self.ty.width()
    }
}

impl Event {
    /// Its parameters, then its results.
    pub fn parts(&self) -> Vec<Part> {
        self.fields()
            .map(|(start, field)| Part {
                name: field.name.clone(),
                start,
                ty: field.ty.clone(),
            })
            .collect()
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
            .is_some_and(|value| *source == Source::Constant(value));
        same_direction && (*source == Source::Parameter(parameter) || spelt_out)
    }

    /// The slots of the design label that a candidate has to carry.
    pub fn slots_to_carry<'a>(&'a self, rule: &'a Rule) -> impl Iterator<Item = usize> + 'a {
        let slots = &self.events[rule.event].slots;
        (0..slots.len()).filter(|slot| slots[*slot].guards.is_none())
    }

    /// What a bare `?` ranges over, in a slot of a platform event.
    pub fn default_options(
        &self,
        design: usize,
        platform: usize,
        slot: usize,
        ty: &Type,
    ) -> Vec<Source> {
        let (design, platform) = (&self.events[design], &self.events[platform]);
        let domain = ty.values().unwrap_or_default();
        let neutral =
            matches!(ty, Type::Scalar { name, .. } if name.trim_end_matches('?') == "Value");
        let none = ValueSet::only(super::NONE);
        let fits = |values: ValueSet, into: ValueSet| {
            !(values - none).is_empty() && (values - into).is_empty()
        };

        let constants = if neutral { domain & none } else { domain };
        let mut options: Vec<Source> = constants.iter().map(Source::Constant).collect();
        let readable = if platform.is_result(slot) {
            0..design.slots.len()
        } else {
            design.parameter_slots()
        };
        let parameters = readable.map(|parameter| (parameter, design.slots[parameter].domain));
        options.extend(
            parameters
                .clone()
                .filter(|(_, values)| fits(*values, domain))
                .map(|(parameter, _)| Source::Parameter(parameter)),
        );
        for (parameter, values) in parameters {
            let usable = self
                .tables
                .iter()
                .enumerate()
                .filter(|(_, table)| fits(values, table.keys) && fits(table.range, domain));
            options.extend(
                usable.map(|(table, _)| {
                    Source::Lookup(table, Box::new(Source::Parameter(parameter)))
                }),
            );
        }
        if platform.is_result(slot) {
            let alike = |other: &usize| {
                fits(domain - none, platform.slots[*other].domain)
                    && (!neutral || platform.slots[*other].domain - none == domain - none)
            };
            options.extend(platform.parameter_slots().filter(alike).map(Source::Echo));
        }
        options.extend(neutral.then_some(Source::Any));
        options
    }
}
