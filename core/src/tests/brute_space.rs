//! A small space of mappings, with each combination of options judged by itself.

use super::brute_force::labels;
use super::parse;
use super::random::{self, Rng, Tally, seeds};
use crate::language::program::*;
use crate::report::{Error, Subject};
use crate::{Budget, Model};
use std::sync::LazyLock;
use std::{format, string::String, vec::Vec};

/// For each decision, the options that it allows.
pub type Region = Vec<Vec<usize>>;

pub struct Combination {
    pub options: Vec<usize>,
    pub mapping: Mapping,
    pub carries: bool,
    /// By `where` clause.
    pub satisfies: Vec<bool>,
    /// By clause of the properties.
    pub holds: Vec<bool>,
}

pub struct Judged {
    pub text: String,
    pub model: Model,
    pub arities: Vec<usize>,
    /// In the order of [`combinations`].
    pub all: Vec<Combination>,
}

impl Combination {
    pub fn is_candidate(&self) -> bool {
        self.carries && self.satisfies.iter().all(|satisfied| *satisfied)
    }

    pub fn has(&self, program: &Program, property: usize) -> bool {
        let mut verdicts = program.clauses.iter().zip(&self.holds);
        verdicts.all(|(clause, holds)| *holds || clause.property != property)
    }

    pub fn is_valid(&self) -> bool {
        self.is_candidate() && self.holds.iter().all(|holds| *holds)
    }
}

/// These sources, and those that can be read out of their terms.
fn readable<'s>(program: &Program, sources: &'s [Source]) -> Vec<&'s Source> {
    let mut all = Vec::from_iter(sources);
    for source in sources {
        if let Source::Apply(function, arguments) = source {
            let parameters = &program.functions[*function].parameters;
            for index in (0..arguments.len()).filter(|index| parameters[*index].is_revealed) {
                all.extend(readable(program, &arguments[index..=index]));
            }
        }
    }
    all
}

/// Each mapped label has each of its values in the same half of its image, but for those that it may drop.
fn carries(program: &Program, space: &Space, mapping: &Mapping) -> bool {
    let carried = |rule: &Rule, label: Label| {
        let Some(image) = mapping.image_of(&label) else {
            return true;
        };
        let (design, platform) = (&program.events[label.event], &program.events[image.event]);
        let mut plain = (0..design.slots.len()).filter(|slot| design.slots[*slot].guards.is_none());
        plain.all(|slot| {
            let half = match design.is_result(slot) {
                true => &image.sources[platform.result_slots()],
                false => &image.sources[platform.parameter_slots()],
            };
            let half = readable(program, half);
            rule.droppable.contains(&slot)
                || half.contains(&&Source::Parameter(slot))
                || rule.domains[slot].len() == 1
                    && half.contains(&&Source::Constant(label.values[slot]))
        })
    };
    let mut rules = space.mapping.rules.iter();
    rules.all(|rule| rule.labels().all(|label| carried(rule, label)))
}

/// For conditions on open fields, which are compared as they are written.
pub fn satisfies(program: &Program, mapping: &Mapping, condition: &Condition) -> bool {
    fn holds(formula: &Formula, mapping: &Mapping, labels: &[Label]) -> bool {
        let label = |event: &usize| labels.iter().find(|label| label.event == *event).unwrap();
        match formula {
            Formula::Not(inner) => !holds(inner, mapping, labels),
            Formula::And(parts) => parts.iter().all(|part| holds(part, mapping, labels)),
            Formula::Or(parts) => parts.iter().any(|part| holds(part, mapping, labels)),
            Formula::ParameterIs(event, slot, value) => label(event).values[*slot] == *value,
            Formula::ImageIs(event, image) => mapping.image_of(label(event)) == image.as_ref(),
            Formula::FieldIs(field, sources) => {
                mapping.image_of(label(&field.design)).is_some_and(|image| {
                    image.event == field.platform
                        && image.sources[field.slots.clone()] == sources[..]
                })
            }
            Formula::SameFilling(..) => unreachable!("no random space compares two fields"),
        }
    }
    let each = condition
        .events
        .iter()
        .map(|event| labels(program, *event).collect());
    combinations(each.collect()).all(|labels| holds(&condition.formula, mapping, &labels))
}

/// What a mapping does to each design label, however that is written.
pub fn meaning(program: &Program, mapping: &Mapping) -> Vec<Option<Image>> {
    let events = 0..program.events.len();
    let design =
        events.filter(|event| program.events[*event].layer == crate::report::Layer::Design);
    let image = |label: Label| {
        let Image { event, sources } = mapping.image_of(&label)?;
        let sources = sources
            .iter()
            .map(|source| source.resolved(program, &label.values));
        Some(Image {
            event: *event,
            sources: sources.collect(),
        })
    };
    design
        .flat_map(|event| labels(program, event))
        .map(image)
        .collect()
}

impl Judged {
    /// `None` if there are too many options, or too many states.
    pub fn new(text: String) -> Option<Judged> {
        let model = parse(&text);
        let (program, space) = (&*model.program, model.program.space.as_ref().unwrap());
        let arities = space.arities();
        if arities.iter().sum::<usize>() > 14 {
            return None;
        }
        let judge = |options: Vec<usize>| {
            let (mapping, budget) = (
                space.member(&options),
                &mut Budget::default().with_states(150),
            );
            let verification = match model.verify(&Subject::Candidate(options.clone()), budget) {
                Err(Error::Limit(_)) => return None,
                verified => verified.expect(&text),
            };
            let clauses = verification
                .properties
                .iter()
                .flat_map(|property| &property.clauses);
            let conditions = space.conditions.iter();
            Some(Combination {
                carries: carries(program, space, &mapping),
                satisfies: conditions
                    .map(|condition| satisfies(program, &mapping, condition))
                    .collect(),
                holds: clauses.map(|clause| clause.holds).collect(),
                options,
                mapping,
            })
        };
        let everything = arities.iter().map(|arity| (0..*arity).collect()).collect();
        let all = combinations(everything).map(judge).collect::<Option<_>>()?;
        Some(Judged {
            text,
            model,
            arities,
            all,
        })
    }

    pub fn get(&self, options: &[usize]) -> &Combination {
        let digits = options.iter().zip(&self.arities);
        &self.all[digits.fold(0, |index, (option, arity)| index * arity + option)]
    }

    /// The same combination, but for one decision.
    pub fn changed(&self, options: &[usize], decision: usize, option: usize) -> &Combination {
        let mut options = options.to_vec();
        options[decision] = option;
        self.get(&options)
    }

    /// Each decision with each of its options.
    pub fn options(&self) -> impl Iterator<Item = (usize, usize)> {
        let decisions = self.arities.iter().enumerate();
        decisions.flat_map(|(decision, arity)| (0..*arity).map(move |option| (decision, option)))
    }

    pub fn valid(&self) -> impl Iterator<Item = &Combination> {
        self.all.iter().filter(|one| one.is_valid())
    }

    pub fn candidates(&self) -> impl Iterator<Item = &Combination> {
        self.all.iter().filter(|one| one.is_candidate())
    }

    fn is_all_valid(&self, region: &Region) -> bool {
        combinations(region.clone()).all(|options| self.get(&options).is_valid())
    }

    /// By trying every set of options for every decision.
    pub fn maximal_constraints(&self) -> Vec<Region> {
        let subsets = |arity: &usize| {
            let members = |bits: usize| {
                (0..*arity)
                    .filter(|option| bits >> option & 1 == 1)
                    .collect()
            };
            (1..1 << arity).map(members).collect()
        };
        let can_grow = |region: &Region| {
            self.options().any(|(decision, option)| {
                !region[decision].contains(&option) && {
                    let mut added = region.clone();
                    added[decision] = [option].into();
                    self.is_all_valid(&added)
                }
            })
        };
        let regions = combinations(self.arities.iter().map(subsets).collect());
        regions
            .filter(|region| self.is_all_valid(region) && !can_grow(region))
            .collect()
    }
}

/// Most random properties hold for all candidates or for none. This keeps up to three that tell
/// them apart, and unless they `may_clash`, leave some valid.
fn with_telling_properties(judged: &Judged, may_clash: bool) -> Option<Judged> {
    let program = &judged.model.program;
    let (mut left, mut kept): (Vec<_>, _) = (judged.candidates().collect(), Vec::new());
    let mut mildest_first: Vec<usize> = (0..program.properties.len()).collect();
    mildest_first.sort_by_key(|index| left.iter().filter(|one| !one.has(program, *index)).count());
    for index in mildest_first {
        let passing: Vec<_> = left
            .iter()
            .copied()
            .filter(|one| one.has(program, index))
            .collect();
        let is_met = judged.candidates().any(|one| one.has(program, index));
        if passing.len() < left.len()
            && kept.len() < 3
            && (!passing.is_empty() || may_clash && is_met)
        {
            kept.push(&program.properties[index].name);
            left = passing;
        }
    }
    if kept.is_empty() {
        kept.push(may_clash.then_some(&program.properties[0].name)?);
    }
    let is_kept = |line: &&str| {
        let name = line
            .strip_prefix("property ")
            .and_then(|rest| rest.split(':').next());
        name.is_none_or(|name| kept.iter().any(|kept| *kept == name))
    };
    Judged::new(judged.text.split_inclusive('\n').filter(is_kept).collect())
}

/// The valid sets of random systems are mostly simple. Here each property forbids a random pair
/// of options, so there are many maximal constraints, and repairs have far to go.
fn tangled(seed: u64) -> String {
    let rng = &mut Rng::new(seed);
    let mut text = String::from(
        "type Tone = tone[3]
        design { event ring()  process Bell { state On { send ring() } } }
        platform { event chord(f0: Tone, f1: Tone, f2: Tone, f3: Tone) }\n",
    );
    let (properties, conditions) = (2 + rng.below(6), rng.below(3));
    let mut pair = |relation: &str| {
        let fields = [rng.below(2), 2 + rng.below(2)];
        let fields = if rng.chance(30) {
            [fields[0], 1 - fields[0]]
        } else {
            fields
        };
        fields.map(|field| format!("f{field}{relation} tone{}", 1 + rng.below(3)))
    };
    for number in 0..properties {
        text += &format!(
            "property Q{number}: never chord({})\n",
            pair(":").join(", ")
        );
    }
    text += "synthesize {\n  ring() -> chord(?, ?, ?, ? in {tone1, tone2})\n";
    for _ in 0..conditions {
        text += &format!("  where ring: {}\n", pair(" =").join(" => "));
    }
    text + "}\n"
}

/// Random spaces with all their properties, each with its seed.
pub static SAMPLE: LazyLock<Vec<(u64, Judged)>> = LazyLock::new(|| {
    let seeds = Vec::from_iter(seeds(400));
    on_two_threads(&seeds, |seed| {
        Some((*seed, Judged::new(random::space(*seed))?))
    })
});

static WITH_FEW_PROPERTIES: LazyLock<Vec<(u64, Judged)>> = LazyLock::new(|| {
    let mut telling = on_two_threads(&SAMPLE, |(seed, judged)| {
        Some((*seed, with_telling_properties(judged, seed % 3 == 0)?))
    });
    let seeds = seeds(400).step_by(10);
    telling.extend(seeds.filter_map(|seed| Some((seed, Judged::new(tangled(seed))?))));
    telling
});

/// The tests on other threads wait for a sample, so it has their cores.
fn on_two_threads<I: Sync, T: Send>(items: &[I], work: impl Fn(&I) -> Option<T> + Sync) -> Vec<T> {
    let (first, second) = items.split_at(items.len() / 2);
    let all = |items: &[I]| Vec::from_iter(items.iter().filter_map(&work));
    std::thread::scope(|scope| {
        let (other, mut done) = (scope.spawn(|| all(second)), all(first));
        done.extend(other.join().unwrap());
        done
    })
}

/// Runs a check on random spaces that have few properties, and returns the counts for the sample.
pub fn for_random_spaces(check: impl Fn(&Judged, &mut Tally, &str)) -> Tally {
    let mut tally = Tally::default();
    for (seed, judged) in WITH_FEW_PROPERTIES.iter() {
        let (valid, candidates) = (judged.valid().count(), judged.candidates().count());
        tally.case();
        tally.note("some valid and some not", 0 < valid && valid < candidates);
        tally.note("none valid", valid == 0 && candidates > 0);
        check(judged, &mut tally, &format!("seed {seed}\n{}", judged.text));
    }
    tally.expect(&[("some valid and some not", 35), ("none valid", 10)]);
    tally
}
