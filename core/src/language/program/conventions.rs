//! What a platform's `prefer` lines ask of each decision of a space.

use super::{Image, Label, NONE, Part, Program, Source, Space, Value};
use crate::text::source::Span;
use alloc::{vec, vec::Vec};

/// `prefer no data in Query`
#[derive(Debug)]
pub struct ConventionLine {
    pub avoids: bool,
    pub contents: Vec<Content>,
    /// The plain fields that it is about, each with its event.
    pub leaves: Vec<(usize, Part)>,
    pub span: Span,
}

/// What a line wants in a field, or avoids there.
#[derive(Clone, Copy, Debug)]
pub enum Content {
    Value(Value),
    Any,
    /// A secret.
    Data,
    /// A secret that another field of the label holds too.
    Repeat,
}

/// Options that are taken together, as pairs of a decision and an option.
type Combination = Vec<(usize, usize)>;

/// One line, for one decision: that a line cannot be met in one field is no reason to give it up in another.
#[derive(Clone, Debug)]
pub struct Convention {
    /// A mapping meets it if it takes none of these in full.
    pub avoids: Vec<Combination>,
    pub span: Span,
}

impl Convention {
    pub fn is_met_by(&self, member: &[usize]) -> bool {
        let is_taken = |taken: &Combination| taken.iter().all(|it| member[it.0] == it.1);
        !self.avoids.iter().any(is_taken)
    }
}

/// One image of one case of a rule, with all that can fill each of its slots.
struct Case<'a> {
    program: &'a Program,
    design: usize,
    platform: usize,
    slots: Vec<Vec<Filler<'a>>>,
}

/// With the option that puts it there, unless it is fixed.
type Filler<'a> = (Option<(usize, usize)>, &'a Source);

impl Program {
    /// The weightiest first. Those that no option can miss are left out.
    pub fn conventions_for(&self, space: &Space) -> Vec<Convention> {
        let decisions = space.decisions.len();
        let mut avoided = vec![vec![Vec::new(); decisions]; self.conventions.len()];
        for (index, rule) in space.mapping.rules.iter().enumerate() {
            for (_, label) in rule.cases().filter(|_| !self.conventions.is_empty()) {
                for (option, image) in rule.images.iter().enumerate() {
                    let Some(image) = image else { continue };
                    let case = Case::of(self, space, index, &label, (option, image));
                    for (line, avoided) in self.conventions.iter().zip(&mut avoided) {
                        case.note_misses(line, avoided);
                    }
                }
            }
        }
        let lines = self.conventions.iter().zip(avoided);
        let conventions = lines.flat_map(|(line, avoided)| {
            let mut missable = Vec::from_iter(avoided.into_iter().enumerate().rev());
            missable.retain(|it: &(usize, Vec<Combination>)| !it.1.is_empty());
            // Where some field must go against the line, it is one that did so already, or the first.
            missable.sort_by_key(|(decision, avoids)| {
                let inherited = space.choice(*decision).inherited;
                let missed = inherited.map(|option| avoids.contains(&vec![(*decision, option)]));
                (missed == Some(true), missed.is_none())
            });
            missable.into_iter().map(|(_, mut avoids)| {
                avoids.sort_unstable();
                avoids.dedup();
                Convention {
                    avoids,
                    span: line.span,
                }
            })
        });
        conventions.collect()
    }
}

impl<'a> Case<'a> {
    fn of(
        program: &'a Program,
        space: &'a Space,
        index: usize,
        label: &Label,
        (option, image): (usize, &'a Image),
    ) -> Self {
        let rule = &space.mapping.rules[index];
        let decision = |choice| space.decision_for(index, choice, label);
        let is_chosen = rule.choices.first().is_some_and(|it| it.part.is_none());
        let fillers = |slot| {
            let sources = rule.sources_at(image, slot).into_iter().enumerate();
            let with_option = |(number, source)| match rule.choice_at(slot) {
                Some((choice, _)) => (Some((decision(choice), number)), source),
                None => (is_chosen.then(|| (decision(0), option)), source),
            };
            sources.map(with_option).collect()
        };
        Case {
            program,
            design: rule.event,
            platform: image.event,
            slots: (0..image.sources.len()).map(fillers).collect(),
        }
    }

    /// Adds to each decision's list the combinations that go against the line.
    fn note_misses(&self, line: &ConventionLine, avoided: &mut [Vec<Combination>]) {
        let leaves = line.leaves.iter().filter(|leaf| leaf.0 == self.platform);
        for (_, leaf) in leaves {
            for (option, source) in &self.slots[leaf.start] {
                let Some(option) = option else { continue };
                let contents = line.contents.iter();
                let mut ways = contents.flat_map(|it| self.ways(*it, leaf.start, source));
                let is_in_absent_record =
                    **source == Source::Constant(NONE) && !leaf.ty.admits_none();
                if line.avoids {
                    let with = |other| [Some(*option), other].into_iter().flatten().collect();
                    avoided[option.0].extend(ways.map(with));
                } else if !is_in_absent_record && ways.next().is_none() {
                    avoided[option.0].push(vec![*option]);
                }
            }
        }
    }

    /// The ways in which a source in this slot is such a content, each with the other option that it needs.
    fn ways(&self, content: Content, slot: usize, source: &Source) -> Vec<Option<(usize, usize)>> {
        let always = |holds: bool| Vec::from_iter(holds.then_some(None));
        match (content, source) {
            (Content::Value(value), _) => always(*source == Source::Constant(value)),
            (Content::Any, _) => always(skips_a_check(source)),
            (Content::Data | Content::Repeat, Source::Echo(other)) => {
                let secrets = self.slots[*other].iter().filter(|it| self.is_secret(it.1));
                secrets.map(|it| it.0).collect()
            }
            (Content::Data, _) => always(self.is_secret(source)),
            (Content::Repeat, _) if self.is_secret(source) => {
                let others = self.slots.iter().enumerate().filter(|it| it.0 != slot);
                let same = others.flat_map(|it| it.1).filter(|it| it.1 == source);
                same.map(|it| it.0).collect()
            }
            (Content::Repeat, _) => Vec::new(),
        }
    }

    fn is_secret(&self, source: &Source) -> bool {
        let (program, domains) = (self.program, self.program.events[self.design].domains());
        !matches!(source, Source::Any | Source::Echo(_))
            && (source.range(program, &domains).iter()).any(|it| program.data.contains(it))
    }
}

fn skips_a_check(source: &Source) -> bool {
    match source {
        Source::Apply(_, arguments) => arguments.iter().any(skips_a_check),
        _ => *source == Source::Any,
    }
}
