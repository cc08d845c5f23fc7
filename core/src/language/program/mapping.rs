//! Mappings: rules that give design labels their images, with choices where they are still open.

use super::{Label, NONE, Part, Program, UNDEFINED, Value, ValueSet, tuple_count, tuples};
use crate::text::source::Span;
use alloc::{boxed::Box, vec::Vec};

/// What fills one slot of a platform label.
#[derive(Clone, Debug, Eq)]
pub enum Source {
    Constant(Value),
    /// A slot of the design label.
    Parameter(usize),
    Lookup(usize, Box<Source>),
    /// A function, and its arguments.
    Apply(usize, Vec<Source>),
    /// Another slot of the platform label. A slot of the request repeats no result.
    Echo(usize),
    Any,
    /// A term that some node takes or passes on without a look. Unless this slot of the design label
    /// is `none`, its value stands in the term's place.
    Unopened(usize, Box<Source>),
}

/// Sources that are written alike are equal, whoever can open them.
impl PartialEq for Source {
    fn eq(&self, other: &Source) -> bool {
        use Source::*;
        match (self, other) {
            (Unopened(_, inner), other) | (other, Unopened(_, inner)) => **inner == *other,
            (Constant(a), Constant(b)) => a == b,
            (Parameter(a), Parameter(b)) | (Echo(a), Echo(b)) => a == b,
            (Lookup(f, a), Lookup(g, b)) => f == g && a == b,
            (Apply(f, a), Apply(g, b)) => f == g && a == b,
            (Any, Any) => true,
            _ => false,
        }
    }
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
    /// The option that the field had in the mapping that this one extends.
    pub inherited: Option<usize>,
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
    /// The `EVENT.FIELD = …` lines that changed it, each with its slots of the image.
    pub changes: Vec<(core::ops::Range<usize>, Span)>,
    pub span: Span,
}

#[derive(Clone, Debug, Default)]
pub struct Mapping {
    pub rules: Vec<Rule>,
}

impl Source {
    /// What a slot of a field's default stands for.
    pub fn by_default(value: Value) -> Source {
        if value == UNDEFINED {
            Source::Any
        } else {
            Source::Constant(value)
        }
    }

    /// `None` for what the design label does not decide.
    pub fn value(&self, program: &Program, label: &[Value]) -> Option<Value> {
        match self {
            Source::Constant(value) => Some(*value),
            Source::Parameter(slot) => Some(label[*slot]),
            Source::Lookup(table, key) => {
                Some(program.tables[*table].entries[usize::from(key.value(program, label)?)])
            }
            Source::Apply(function, arguments) => {
                let values = arguments
                    .iter()
                    .map(|argument| argument.value(program, label));
                Some(program.functions[*function].apply(&values.collect::<Option<Vec<_>>>()?))
            }
            Source::Unopened(slot, inner) => match label[*slot] {
                NONE => inner.value(program, label),
                value => Some(value),
            },
            Source::Echo(_) | Source::Any => None,
        }
    }

    /// What a slot can hold for a design label, unless it is an echo.
    pub fn values(&self, program: &Program, label: &[Value]) -> ValueSet {
        match (self.value(program, label), self) {
            (Some(value), _) => ValueSet::only(value),
            (None, Source::Apply(function, arguments)) => {
                let function = &program.functions[*function];
                let arguments = arguments.iter().map(|it| it.values(program, label));
                function.range_over(&arguments.collect::<Vec<_>>()) & function.range
            }
            (None, Source::Unopened(_, inner)) => inner.values(program, label),
            (None, _) => ValueSet::ALL,
        }
    }

    /// The same source, with what the design label decides filled in.
    pub fn resolved(&self, program: &Program, label: &[Value]) -> Source {
        self.value(program, label)
            .map_or_else(|| self.clone(), Source::Constant)
    }

    /// At least the values that it can give, for design labels whose slots lie in `domains`.
    pub fn range(&self, program: &Program, domains: &[ValueSet]) -> ValueSet {
        match self {
            Source::Constant(value) => ValueSet::only(*value),
            Source::Parameter(slot) => domains[*slot],
            Source::Lookup(table, key) => {
                let keys = key.range(program, domains).iter();
                keys.map(|key| program.tables[*table].entries[usize::from(key)])
                    .collect()
            }
            Source::Apply(function, arguments) => {
                let ranges = arguments
                    .iter()
                    .map(|argument| argument.range(program, domains));
                program.functions[*function].range_over(&ranges.collect::<Vec<_>>())
            }
            Source::Unopened(slot, inner) => {
                (domains[*slot] - ValueSet::only(NONE)) | inner.range(program, domains)
            }
            Source::Echo(_) | Source::Any => ValueSet::ALL,
        }
    }

    /// The slots of the design label that it reads.
    pub fn parameters(&self) -> Vec<usize> {
        match self {
            Source::Parameter(slot) => alloc::vec![*slot],
            Source::Lookup(_, key) => key.parameters(),
            Source::Apply(_, arguments) => arguments.iter().flat_map(Source::parameters).collect(),
            Source::Unopened(_, inner) => inner.parameters(),
            _ => Vec::new(),
        }
    }

    fn leaves(&self) -> Vec<&Source> {
        match self {
            Source::Lookup(_, inner) | Source::Unopened(_, inner) => inner.leaves(),
            Source::Apply(_, arguments) => arguments.iter().flat_map(Source::leaves).collect(),
            leaf => alloc::vec![leaf],
        }
    }

    pub fn constants(&self) -> ValueSet {
        let constant = |leaf: &Source| match leaf {
            Source::Constant(value) => Some(*value),
            _ => None,
        };
        self.leaves().into_iter().filter_map(constant).collect()
    }

    /// Whether the sender chooses it, or a part of it.
    pub fn has_any(&self) -> bool {
        self.leaves().contains(&&Source::Any)
    }

    /// Whether it is `inner`, or a term from which `inner` can be read. Runs check only what they can,
    /// so a function that takes any number of arguments, as theirs do, shows its key too.
    pub fn shows(&self, program: &Program, inner: &Source) -> bool {
        match self {
            Source::Unopened(_, term) => term.shows(program, inner),
            Source::Apply(function, arguments) => {
                let function = &program.functions[*function];
                function
                    .parameters
                    .iter()
                    .zip(arguments)
                    .any(|(parameter, argument)| {
                        (parameter.is_revealed || function.takes_any_number())
                            && argument.shows(program, inner)
                    })
            }
            _ => self == inner,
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
