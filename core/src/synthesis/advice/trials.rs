//! What comes of weakening a valid mapping. The weaker ones are decided together, in one search for each thread.

use super::groups::Chosen;
use crate::engine::search::Search;
use crate::engine::sets::{Set, SetStore};
use crate::language::program::{Claim, Program, Space};
use crate::report::{Diagnostic, Error, Threat};
use crate::synthesis::{candidates, doubts::Screening};
use crate::{Budget, answer, verify};
use alloc::{string::String, vec::Vec};
use core::iter::successors;

/// The most telling first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fate {
    /// It works, so somebody might build it.
    Attacked,
    AttackedAndBroken,
    Broken,
    Valid,
    NoCandidate,
}

impl Fate {
    pub fn has_attack(self) -> bool {
        self <= Fate::AttackedAndBroken
    }
}

pub struct Trials<'a> {
    chosen: Chosen<'a>,
    pub sets: SetStore,
    candidates: Set,
    untried: Set,
    /// Of those that were tried.
    safe: Set,
    working: Set,
}

/// Those of the members that are safe, and those that work, in diagrams of their own.
fn tried(
    program: &Program,
    space: &Space,
    members: &[Vec<usize>],
    budget: &mut Budget,
) -> Result<(SetStore, [Set; 2]), Error> {
    let mut sets = SetStore::new(&space.arities(), budget.byte_limit());
    let each = Vec::from_iter(members.iter().map(|it| sets.only(it)));
    let (all, mut search) = (sets.union(each), Search::new(program, space));
    let claims = search.claims();
    let mut holding = |sets: &mut SetStore, is_asked: fn(&Claim) -> bool, within: Set| {
        let asked = Vec::from_iter(claims.iter().copied().filter(is_asked));
        match asked.is_empty() || within.is_empty() {
            true => Ok(within),
            false => search.satisfying(sets, &asked, within, budget),
        }
    };
    let safe = holding(&mut sets, |it| matches!(it, Claim::Never(_)), all)?;
    let reaching = holding(&mut sets, |it| matches!(it, Claim::Possible(_)), all)?;
    // Beside an attack, a dead end is not worth a search.
    let unsure = sets.and(safe, reaching);
    let unstuck = holding(&mut sets, |it| matches!(it, Claim::After(..)), unsure)?;
    let attacked = sets.minus(reaching, safe);
    let working = sets.or(unstuck, attacked);
    sets.check().map(|()| (sets, [safe, working]))
}

impl<'a> Trials<'a> {
    pub fn new(chosen: Chosen<'a>, budget: &Budget) -> Result<Self, Error> {
        let (mut sets, candidates) = candidates::of(chosen.program, chosen.space, budget)?;
        let mut valid = sets.only(chosen.member);
        for member in verify::known_valid(chosen.program) {
            let itself = sets.only(&member);
            valid = sets.or(valid, itself);
        }
        Ok(Trials {
            chosen,
            untried: sets.minus(candidates, valid),
            sets,
            candidates,
            safe: valid,
            working: valid,
        })
    }

    pub fn decide(&mut self, members: &[Vec<usize>], budget: &mut Budget) -> Result<(), Error> {
        let sets = &mut self.sets;
        let each = Vec::from_iter(members.iter().map(|it| sets.only(it)));
        let all = sets.union(each);
        self.decide_all(all, budget)
    }

    fn decide_all(&mut self, all: Set, budget: &mut Budget) -> Result<(), Error> {
        let sets = &mut self.sets;
        let new = sets.and(all, self.untried);
        self.untried = sets.minus(self.untried, new);
        let members = Vec::from_iter(successors(sets.first(new), |it| sets.next(new, it)));
        let size = members.len().div_ceil(1 + budget.idle_threads());
        let Chosen { program, space, .. } = self.chosen;
        let parts = Vec::from_iter(members.chunks(size.max(1)));
        for tried in budget.each(&parts, |part, budget| tried(program, space, part, budget)) {
            let (own, [safe, working]) = tried?;
            let [safe, working] = [safe, working].map(|it| sets.import(&own, it));
            (self.safe, self.working) = (sets.or(self.safe, safe), sets.or(self.working, working));
        }
        sets.check()
    }

    /// Adds the warnings of the valid mappings that differ from the chosen one in one option, if they are few.
    pub fn warn_of_neighbours(
        &mut self,
        warnings: &mut Vec<Diagnostic>,
        budget: &mut Budget,
    ) -> Result<(), Error> {
        const MOST_NEIGHBOURS: u128 = 32;
        let Chosen {
            program, member, ..
        } = self.chosen;
        let near = self.sets.around(member, 1, |_| 1);
        let near = self.sets.and(near, self.candidates);
        if self.sets.count(near) <= 1 + MOST_NEIGHBOURS {
            self.decide_all(near, budget)?;
            let sets = &mut self.sets;
            let valid = sets.intersection([near, self.safe, self.working]);
            Screening::of(program, sets, valid, member.to_vec(), budget)?
                .warn_of(sets, valid, warnings);
        }
        self.sets.check()
    }

    /// The member must have been decided.
    pub fn fate(&self, member: &[usize]) -> Fate {
        let [is_candidate, is_safe, works] =
            [self.candidates, self.safe, self.working].map(|it| self.sets.contains(it, member));
        match (is_safe, works) {
            _ if !is_candidate => Fate::NoCandidate,
            (false, true) => Fate::Attacked,
            (false, false) => Fate::AttackedAndBroken,
            (true, false) => Fate::Broken,
            (true, true) => Fate::Valid,
        }
    }

    /// The attack on a member that has one, because it lacks `group` and perhaps a `backup`.
    pub fn threat(
        &self,
        group: &[usize],
        (member, backup): (Vec<usize>, Option<String>),
        budget: &mut Budget,
    ) -> Result<Threat, Error> {
        let Chosen { program, space, .. } = self.chosen;
        let alone = Space::of(space.member(&member));
        let (clause, trace, values) = answer::attack(program, &alone, budget)?;
        let events = Vec::from_iter(
            group
                .iter()
                .map(|it| &program.events[self.chosen.event(*it)].name),
        );
        let key_step = (trace.iter())
            .rposition(|step| step.details.iter().any(|it| events.contains(&&it.event)))
            .or_else(|| trace.iter().rposition(|step| step.using.is_some()))
            .unwrap_or(trace.len().saturating_sub(1));
        let property = &program.properties[program.clauses[clause].property];
        Ok(Threat {
            instead: self.chosen.differences(&member),
            member,
            backup,
            property: property.name.clone(),
            description: program.sources.comment_above(property.span),
            trace,
            key_step,
            values,
        })
    }
}
