//! The valid mappings that differ from the best one in kind: each does without one of its defences.
//!
//! Another option in one decision is no such difference, unless it makes some defence indispensable.
//! Nor is the same value in another field.

use super::groups::Chosen;
use crate::Budget;
use crate::engine::sets::Region;
use crate::language::program::Space;
use crate::report::{Diagnostic, Error, OtherWay, Preference};
use crate::synthesis::{Solutions, preferences::Ranking};
use alloc::{string::String, vec::Vec};

/// A valid mapping without a group of decisions.
struct Departure {
    name: String,
    member: Vec<usize>,
    changed: Vec<usize>,
}

impl Solutions {
    /// The alternatives in kind to a valid mapping.
    pub fn other_ways(
        &mut self,
        member: &[usize],
        budget: &mut Budget,
    ) -> Result<Vec<OtherWay>, Error> {
        let (program, ranking) = (&self.program.clone(), self.ranking()?);
        let space = program.require_space()?;
        space.check_options(member.iter().map(|option| [*option]))?;
        let (chosen, sets) = (
            Chosen {
                program,
                space,
                member,
            },
            &mut self.sets,
        );
        let mut departures = Vec::new();
        for group in chosen.groups() {
            let last = group[group.len() - 1];
            let mut region = chosen.avoiding(last);
            let near = Ranking::of(program, &chosen.as_base(last), sets);
            loop {
                budget.poll(sets.bytes())?;
                let within = sets.region(&region);
                let valid = sets.and(within, self.valid);
                let Some(found) = near.best_member(sets, valid) else {
                    break;
                };
                let changed =
                    Vec::from_iter((0..member.len()).filter(|it| member[*it] != found[*it]));
                region[last].retain(|option| *option != found[last]);
                let is_single = changed.len() == 1;
                departures.push(Departure {
                    name: chosen.name(&group),
                    member: found,
                    changed,
                });
                if !is_single {
                    break;
                }
            }
        }
        sets.check()?;

        let mut ways: Vec<OtherWay> = Vec::new();
        for departure in &departures {
            let clashes = |other: &&Departure| {
                let mut both = departure.member.clone();
                other
                    .changed
                    .iter()
                    .for_each(|it| both[*it] = other.member[*it]);
                !other
                    .changed
                    .iter()
                    .any(|it| departure.changed.contains(it))
                    && !sets.contains(self.valid, &both)
            };
            let mut rests_on =
                Vec::from_iter(departures.iter().filter(clashes).map(|it| it.name.clone()));
            rests_on.dedup();
            let is_known =
                |it: &OtherWay| it.without == departure.name || it.member == departure.member;
            if (departure.changed.len() > 1 || !rests_on.is_empty()) && !ways.iter().any(is_known) {
                let rivals = core::slice::from_ref(&departure.member);
                let against = chosen.preferred_to(rivals, &ranking, sets);
                ways.push(chosen.other_way(
                    &departure.member,
                    departure.name.clone(),
                    rests_on,
                    against,
                ));
            }
        }
        if ways.is_empty() {
            return Ok(ways);
        }
        let own = program.examine(space, member.to_vec(), "", budget)?;
        chosen.undoubted(ways, &own.verification.warnings, budget)
    }
}

impl Chosen<'_> {
    pub fn other_way(
        &self,
        member: &[usize],
        without: String,
        rests_on: Vec<String>,
        against: Option<Preference>,
    ) -> OtherWay {
        OtherWay {
            member: member.to_vec(),
            mapping: self.program.member_text(self.space, member, "synthesized"),
            without,
            settings: self.differences(member),
            rests_on,
            against,
        }
    }

    /// Each is verified by itself. One with a warning that this mapping lacks may be valid for the wrong reason.
    pub fn undoubted(
        &self,
        ways: Vec<OtherWay>,
        own: &[Diagnostic],
        budget: &mut Budget,
    ) -> Result<Vec<OtherWay>, Error> {
        let examined = budget.each(&ways, |way, budget| {
            self.program
                .examine(self.space, way.member.clone(), "", budget)
        });
        let mut kept = Vec::new();
        for (way, examined) in ways.into_iter().zip(examined) {
            let found = examined?.verification;
            let is_known = |new: &Diagnostic| own.iter().any(|it| it.message == new.message);
            kept.extend((found.valid && found.warnings.iter().all(is_known)).then_some(way));
        }
        Ok(kept)
    }

    /// The space as if it extended this mapping, in all but one decision.
    fn as_base(&self, except: usize) -> Space {
        let mut space = self.space.clone();
        for (index, decision) in self.space.decisions.iter().enumerate() {
            let choice = &mut space.mapping.rules[decision.rule].choices[decision.choice];
            choice.inherited =
                (index != except && choice.by.is_empty()).then_some(self.member[index]);
        }
        space
    }

    /// All options but that of this decision, and those that put the same in another field of its event.
    fn avoiding(&self, decision: usize) -> Region {
        let taken = self.member[decision];
        let meaning = |decision: usize, option: usize| {
            let text = self.text(decision, option);
            String::from(text.split('[').next().unwrap_or_default())
        };
        let (is_movable, avoided) = (self.varies(decision, taken), meaning(decision, taken));
        let allowed = |other: usize| {
            let is_avoided = |option: usize| match other == decision {
                true => option == taken || (is_movable && meaning(other, option) == avoided),
                false => {
                    is_movable
                        && self.event(other) == self.event(decision)
                        && option != self.member[other]
                        && meaning(other, option) == avoided
                }
            };
            let alike = self.space.alike_options(other);
            let is_plain = |option: usize| alike[option] == option || option == self.member[other];
            (0..alike.len())
                .filter(|it| is_plain(*it) && !is_avoided(*it))
                .collect()
        };
        (0..self.member.len()).map(allowed).collect()
    }
}
