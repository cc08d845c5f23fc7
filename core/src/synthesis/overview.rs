//! The valid set as a person takes it in: what all its mappings share, then how they really differ.

use super::preferences::Ranking;
use super::swaps::{self, Family, Swaps};
use super::{Solutions, maximal, notation};
use crate::Budget;
use crate::engine::sets::{Region, Set, SetStore};
use crate::language::program::{NONE, Naming, Program, Source, Space};
use crate::report::{Alternative, Error, Overview};
use alloc::{
    format,
    string::{String, ToString},
    vec,
    vec::Vec,
};

impl Solutions {
    /// For each option, the plainest that behaves alike. An echo of a field that the mapping leaves
    /// open is like `none` if the same choices make it valid.
    pub(super) fn alike(&mut self, space: &Space, decision: usize) -> Vec<usize> {
        let (mut same_as, options) = (
            space.alike_options(decision),
            &space.choice(decision).options,
        );
        let Some(empty) = options
            .iter()
            .position(|it| *it == [Source::Constant(NONE)])
        else {
            return same_as;
        };
        let mut company = |option: usize| {
            let taking = self.sets.option(decision, option);
            let valid = self.sets.and(self.valid, taking);
            self.sets.freed(valid, decision)
        };
        let of_empty = company(empty);
        for (option, same) in same_as
            .iter_mut()
            .enumerate()
            .filter(|_| !of_empty.is_empty())
        {
            if *same == option
                && matches!(options[option][..], [Source::Echo(_)])
                && company(option) == of_empty
            {
                *same = empty;
            }
        }
        same_as
    }

    /// `first` is a box of the most preferred mappings, which the first alternative is to include.
    pub(super) fn overview(
        &mut self,
        ranking: &Ranking,
        mut first: Option<Region>,
        wanted: usize,
        budget: &mut Budget,
    ) -> Result<Overview, Error> {
        let program = &self.program.clone();
        let space = program.require_space()?;
        let families = swaps::families(program, space);
        let swaps = Swaps::of(space, &families);
        let name = |family: usize, choice: usize| {
            let rule = &space.mapping.rules[families[family].rule];
            let field = rule.choices[choice].part.as_ref().map_or("", |it| &it.name);
            format!("{}.{field}", program.case_text(rule.event, &rule.domains))
        };

        let (mut left, mut alternatives, mut sum) = (self.valid, Vec::new(), 0_u128);
        while alternatives.len() < wanted && !left.is_empty() {
            let sets = &mut self.sets;
            let best = ranking.best(sets, left);
            let seed = match first.take() {
                None => maximal::large_box(sets, best, budget)?,
                given => given,
            };
            sets.check()?;
            let Some((seed, member)) = seed.zip(sets.first(best)) else {
                break;
            };
            let equals = ranking.equals(sets, self.valid, &member);
            let region = sets.grown(equals, seed);
            let variants = swaps.variants(sets, equals, &region, name);
            let mut all = Set::EMPTY;
            for variant in &variants.regions {
                budget.poll(sets.bytes())?;
                let members = sets.region(variant);
                all = sets.or(all, members);
                sum = sum.saturating_add(variant.iter().map(|it| it.len() as u128).product());
            }
            let before = sets.count(left);
            left = sets.minus(left, all);
            alternatives.push(Alternative {
                adds: (before - sets.count(left)).to_string(),
                variants: variants.regions.len(),
                interchangeable: variants.interchangeable,
                constraint: self.described(ranking, region, budget)?,
            });
        }

        let covered = self.sets.count(self.valid) - self.sets.count(left);
        let possible = self.sets.options_taken(self.valid);
        let mut common = Vec::new();
        for (decision, options) in possible.iter().enumerate() {
            if !options.is_empty() && options.len() < space.choice(decision).options.len() {
                let (same_as, mut plain) = (self.alike(space, decision), options.clone());
                plain.retain(|it| same_as[*it] == *it || !options.contains(&same_as[*it]));
                let relation = match plain.len() < options.len() {
                    true => {
                        let text =
                            |it: &usize| program.option_text(space, decision, *it, Naming::Bare);
                        notation::one_of(&Vec::from_iter(plain.iter().map(text)), true)
                            + ", or an echo that comes to the same"
                    }
                    false => notation::readable(program, space, decision, options, Naming::Bare),
                };
                common.push(format!(
                    "{} {relation}",
                    program.decision_name(space, decision)
                ));
            }
        }
        for family in families.iter().filter(|_| !self.valid.is_empty()) {
            common.extend(somewhere(
                program,
                space,
                &mut self.sets,
                self.valid,
                family,
                &possible,
            ));
        }
        self.sets.check()?;
        Ok(Overview {
            common,
            possible,
            alternatives,
            covered: covered.to_string(),
            overlap: sum > covered,
        })
    }
}

/// What every valid mapping puts in one field of a family, though not always in the same one.
fn somewhere(
    program: &Program,
    space: &Space,
    sets: &mut SetStore,
    valid: Set,
    family: &Family,
    possible: &Region,
) -> Vec<String> {
    let decisions: Vec<usize> = (0..space.decisions.len())
        .filter(|it| space.decisions[*it].rule == family.rule)
        .filter(|it| family.choices.contains(&space.decisions[*it].choice))
        .collect();
    let mut lines = Vec::new();
    for case in decisions
        .iter()
        .filter(|it| space.decisions[**it].choice == family.choices[0])
    {
        let same_case = |it: &&usize| space.decisions[**it].case == space.decisions[*case].case;
        let fields: Vec<usize> = decisions.iter().filter(same_case).copied().collect();
        let text = |decision, option| program.option_text(space, decision, option, Naming::Bare);
        let taken: Vec<Vec<(usize, String)>> = fields
            .iter()
            .map(|it| {
                possible[*it]
                    .iter()
                    .map(|option| (*option, text(*it, *option)))
                    .collect()
            })
            .collect();
        let mut always_one_of = |texts: &[String]| {
            let avoiding = sets.product(|decision, option| {
                let field = fields.iter().position(|it| *it == decision);
                field.is_none_or(|field| {
                    !taken[field]
                        .iter()
                        .any(|it| it.0 == option && texts.contains(&it.1))
                })
            });
            !sets.meets(valid, avoiding)
        };
        let mut texts: Vec<String> = Vec::new();
        for (_, text) in taken.iter().flatten() {
            if text != "none" && !texts.contains(text) {
                texts.push(text.clone());
            }
        }
        let (singles, mut rest): (Vec<_>, Vec<_>) = texts
            .into_iter()
            .partition(|text| always_one_of(core::slice::from_ref(text)));
        let mut facts: Vec<Vec<String>> = singles.into_iter().map(|text| vec![text]).collect();
        if always_one_of(&rest) {
            for text in rest.clone() {
                let fewer: Vec<String> = rest.iter().filter(|it| **it != text).cloned().collect();
                rest = if always_one_of(&fewer) { fewer } else { rest };
            }
            facts.push(rest);
        }
        // What one field has by itself has its own line.
        facts.retain(|texts| {
            !taken
                .iter()
                .any(|field| field.iter().all(|it| texts.contains(&it.1)))
        });
        lines.extend(facts.iter().map(|texts| {
            let holders = fields
                .iter()
                .zip(&taken)
                .filter(|(_, field)| field.iter().any(|it| texts.contains(&it.1)));
            let names: Vec<String> = holders
                .map(|(it, _)| program.decision_name(space, *it))
                .collect();
            format!("{} {}", names.join(" or "), notation::one_of(texts, true))
        }));
    }
    lines
}
