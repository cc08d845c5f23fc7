//! Which fixed field of a space without a valid mapping would admit one, if it alone were opened.

use super::candidates;
use crate::Budget;
use crate::engine::search::Search;
use crate::engine::sets::{Set, SetStore};
use crate::language::program::*;
use crate::report::{Clash, Error, Opening};
use crate::text::limits;
use alloc::{format, string::String, vec, vec::Vec};

const STATES_AT_FIRST: u64 = 20_000;

/// A fixed part of a rule that has one image.
struct Fixed<'a> {
    program: &'a Program,
    space: &'a Space,
    mapping: &'a Mapping,
    rule: usize,
    image: &'a Image,
    /// Whether the model lets the rule choose other images.
    has_rivals: bool,
    part: Part,
    /// Whether a search that reaches a limit goes on in parts.
    splits: bool,
}

/// The quick fields come first, and one whose search is stopped stays undecided, so that a user who
/// cannot wait loses as little as can be.
pub fn try_all(
    program: &Program,
    space: &Space,
    clash: &mut Clash,
    budget: &mut Budget,
) -> Result<(), Error> {
    let variants: Vec<_> = (space.mapping.rules.iter().enumerate())
        .map(|(index, rule)| (with_one_image(&space.mapping, index), rule.images.len() > 1))
        .collect();
    let mut fields: Vec<(Fixed, Option<Vec<String>>)> = Vec::new();
    for (mappings, has_rivals) in &variants {
        for (mapping, rule) in mappings {
            let Some(image) = &mapping.rules[*rule].images[0] else {
                continue;
            };
            let fixed = |part| Fixed {
                program,
                space,
                mapping,
                rule: *rule,
                image,
                has_rivals: *has_rivals,
                part,
                splits: false,
            };
            let parts = fixed_parts(program, &mapping.rules[*rule], image);
            fields.extend(parts.into_iter().map(|part| (fixed(part), None)));
        }
    }
    'rounds: for states in [STATES_AT_FIRST, u64::MAX] {
        for (fixed, rescuers) in fields.iter_mut().filter(|it| it.1.is_none()) {
            fixed.splits = states != STATES_AT_FIRST;
            match budget.capped(states, |budget| fixed.rescuers(budget)) {
                Ok(options) => *rescuers = Some(options),
                Err(Error::Limit(_)) => {}
                Err(Error::Cancelled) => break 'rounds,
                Err(other) => return Err(other),
            }
        }
    }
    for (fixed, rescuers) in fields {
        match rescuers {
            None => clash.undecided.push(fixed.name()),
            Some(options) if options.is_empty() => {}
            Some(options) => clash.openings.push(Opening {
                field: fixed.name(),
                fixed_to: fixed.text(&fixed.image.sources[fixed.part.slots()]),
                options,
            }),
        }
    }
    Ok(())
}

/// The mapping with a rule's choice of label made in each way, and where that rule then is. A choice
/// `by` some parameter is made for all its cases, and for each alone.
fn with_one_image(mapping: &Mapping, rule: usize) -> Vec<(Mapping, usize)> {
    let written = &mapping.rules[rule];
    if written.choices.iter().all(|it| it.part.is_some()) {
        return vec![(mapping.clone(), rule)];
    }
    let case = |(domains, _)| Rule {
        domains,
        ..written.clone()
    };
    let (mut split, cases) = (mapping.clone(), written.cases().count());
    split.rules.splice(rule..=rule, written.cases().map(case));
    let alone = (rule..rule + cases).filter(|_| cases > 1);
    let scopes = [(mapping, rule)]
        .into_iter()
        .chain(alone.map(|it| (&split, it)));
    let made = scopes.flat_map(|(mapping, rule)| {
        written.images.iter().map(move |image| {
            let mut mapping = mapping.clone();
            mapping.rules[rule].images = vec![image.clone()];
            mapping.rules[rule].choices.retain(|it| it.part.is_some());
            (mapping, rule)
        })
    });
    made.collect()
}

/// The plain values and the optional records that no `?` decides.
fn fixed_parts(program: &Program, rule: &Rule, image: &Image) -> Vec<Part> {
    let (mut parts, mut open) = (Vec::new(), program.events[image.event].parts());
    open.reverse();
    while let Some(part) = open.pop() {
        let is_optional = matches!(part.ty, Type::Record { optional: true, .. });
        if !is_optional || image.sources[part.start] == Source::Constant(TRUE) {
            open.extend(part.inner().into_iter().rev());
        }
        if (is_optional || part.ty.values().is_some()) && rule.choice_at(part.start).is_none() {
            parts.push(part);
        }
    }
    parts
}

impl Fixed<'_> {
    fn rule(&self) -> &Rule {
        &self.mapping.rules[self.rule]
    }

    fn is_switch(&self) -> bool {
        self.program.events[self.rule().event].is_switch
    }

    /// `forward.query[1]`, and the label too where the rule has several.
    fn name(&self) -> String {
        let (program, rule) = (self.program, self.rule());
        let case = program.case_text(rule.event, &rule.domains);
        let label = program.image_text(rule.event, Some(self.image), Naming::Bare);
        match (self.is_switch(), self.has_rivals) {
            (true, _) => case,
            (_, true) => format!("{case}.{} of {label}", self.part.name),
            _ => format!("{case}.{}", self.part.name),
        }
    }

    fn text(&self, sources: &[Source]) -> String {
        let (design, platform) = (self.rule().event, self.image.event);
        (self.program).filling_text(&self.part.ty, sources, design, platform, Naming::Bare)
    }

    /// The options of a bare `?` for a plain value.
    fn options(&self, leaf: &Part) -> Vec<Source> {
        let (design, platform) = (self.rule().event, self.image.event);
        let mut options = (self.program).default_options(design, platform, leaf.start, &leaf.ty);
        options.retain(|it| !self.is_switch() || matches!(it, Source::Constant(_)));
        options
    }

    fn choice(&self, leaf: &Part, options: &[Source]) -> Choice {
        Choice {
            part: Some(leaf.clone()),
            options: options.iter().map(|it| vec![it.clone()]).collect(),
            by: Vec::new(),
            inherited: None,
            span: self.space.span,
        }
    }

    /// What else the part could hold, so that some mapping is valid.
    fn rescuers(&self, budget: &mut Budget) -> Result<Vec<String>, Error> {
        let held = &self.image.sources[self.part.start];
        if self.part.ty.values().is_none() {
            return Ok(Vec::from_iter(match *held == Source::Constant(TRUE) {
                true => self.without_the_record(budget)?,
                false => self.with_a_record(budget)?,
            }));
        }
        let (mut options, mut found) = (self.options(&self.part), Vec::new());
        options.retain(|option| option != held);
        for options in options.chunks(limits::OPTIONS) {
            let mut rule = self.rule().clone();
            rule.choices.push(self.choice(&self.part, options));
            let (mut sets, valid, end) = self.solve(rule, budget)?;
            for (number, option) in options.iter().enumerate() {
                let taken = sets.option(end - 1, number);
                if !sets.and(valid, taken).is_empty() {
                    found.push(self.text(core::slice::from_ref(option)));
                }
            }
            sets.check()?;
        }
        Ok(found)
    }

    fn filled_with(&self, sources: &[Source]) -> Rule {
        let (mut rule, mut image) = (self.rule().clone(), self.image.clone());
        image.sources[self.part.slots()].clone_from_slice(sources);
        rule.images = vec![Some(image)];
        let is_inside = |it: &Part| self.part.slots().contains(&it.start);
        rule.choices
            .retain(|it| !it.part.as_ref().is_some_and(is_inside));
        rule
    }

    fn without_the_record(&self, budget: &mut Budget) -> Result<Option<String>, Error> {
        let absent = vec![Source::Constant(NONE); self.part.ty.width()];
        let (_, valid, _) = self.solve(self.filled_with(&absent), budget)?;
        Ok((!valid.is_empty()).then(|| self.text(&absent)))
    }

    /// Opens all its fields at once, and gives one record with as few of them filled as can be.
    fn with_a_record(&self, budget: &mut Budget) -> Result<Option<String>, Error> {
        let (leaves, none) = (self.part.leaves(), Source::Constant(NONE));
        let mut options: Vec<Vec<Source>> = leaves.iter().map(|it| self.options(it)).collect();
        options
            .iter_mut()
            .for_each(|it| it.sort_by_cached_key(|option| *option != none));
        if options.iter().any(Vec::is_empty) {
            return Ok(None);
        }
        if options.iter().any(|it| it.len() > limits::OPTIONS) {
            let most = limits::OPTIONS;
            return Err(Error::Limit(format!("the limit of {most} options")));
        }
        // The slots that no leaf has say that a record is there.
        let mut record = vec![Source::Constant(TRUE); self.part.ty.width()];
        let mut rule = self.filled_with(&record);
        let choices = leaves.iter().zip(&options);
        rule.choices
            .extend(choices.map(|(leaf, options)| self.choice(leaf, options)));
        let (sets, valid, end) = self.solve(rule, budget)?;
        let first = end - leaves.len();
        let cost = |decision: usize, option: usize| {
            let own = decision.checked_sub(first).and_then(|it| options.get(it));
            usize::from(own.is_some_and(|options| options[option] != none))
        };
        Ok(sets.nearest(valid, cost).map(|member| {
            for (index, leaf) in leaves.iter().enumerate() {
                record[leaf.start - self.part.start] =
                    options[index][member[first + index]].clone();
            }
            self.text(&record)
        }))
    }

    /// The valid mappings with this in place of the rule, and the number that follows its last decision.
    fn solve(&self, rule: Rule, budget: &mut Budget) -> Result<(SetStore, Set, usize), Error> {
        let mut mapping = self.mapping.clone();
        mapping.rules[self.rule] = rule;
        let opened = Space {
            conditions: self.space.conditions.clone(),
            ..Space::of(mapping)
        };
        let end = opened.decisions.partition_point(|it| it.rule <= self.rule);
        let (mut sets, candidates) = candidates::of(self.program, &opened, budget)?;
        let mut search = Search::new(self.program, &opened);
        search.splits = self.splits;
        let valid = search.valid(&mut sets, candidates, budget)?;
        sets.check().map(|()| (sets, valid, end))
    }
}
