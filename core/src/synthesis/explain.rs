//! Why an option is ruled out.

use super::{Solutions, candidates, preferences};
use crate::Budget;
use crate::engine::search::Search;
use crate::engine::sets::Set;
use crate::language::program::Claim;
use crate::report::{Candidate, ClauseKind, Elsewhere, Error, Flaw, Verdict};
use alloc::{format, vec::Vec};

/// A better example is worth a short search only: there is one to show already.
const STATES_FOR_A_NEIGHBOUR: u64 = 100_000;

impl Solutions {
    /// Why no valid mapping takes this option and keeps the other `choices`. `None` if one does.
    pub fn why_not(
        &mut self,
        choices: &[Option<usize>],
        decision: usize,
        option: usize,
        budget: &mut Budget,
    ) -> Result<Option<Flaw>, Error> {
        self.program
            .require_space()?
            .check_options(choices.iter().copied())?;
        let (others, taken) = (
            self.keeping(choices, Some(decision)),
            self.option(decision, option)?,
        );
        let wanted = self.sets.and(others, taken);
        match self.sets.and(wanted, self.valid).is_empty() {
            true => self.flaw(wanted, others, Some(decision), budget),
            false => Ok(None),
        }
    }

    /// What would go wrong if a constraint allowed this option too. `None` if nothing would.
    ///
    /// If no valid mapping has the option, the one shown may leave the constraint in order to work.
    pub fn why_excluded(
        &mut self,
        constraint: &[Vec<usize>],
        decision: usize,
        option: usize,
        budget: &mut Budget,
    ) -> Result<Option<Flaw>, Error> {
        self.program
            .require_space()?
            .check_options(constraint.iter().cloned())?;
        let others = self
            .sets
            .product(|other, taken| other == decision || constraint[other].contains(&taken));
        let taken = self.option(decision, option)?;
        let added = self.sets.and(others, taken);
        let flaw = self.flaw(added, others, Some(decision), budget)?;
        let Some(Flaw::Fails(shown)) = &flaw else {
            return Ok(flaw);
        };
        let is_safe = |it: &Verdict| {
            (it.clauses.iter()).all(|clause| clause.holds || clause.kind != ClauseKind::Safety)
        };
        let is_hopeless = self.sets.and(taken, self.valid).is_empty();
        if !is_hopeless || works(shown) || !shown.verification.properties.iter().all(is_safe) {
            return Ok(flaw);
        }
        // Whoever takes the option will change what else it takes to work, so that is what to warn of.
        let all = self.sets.and(taken, self.candidates);
        let near = self.neighbours(&shown.member, all, decision)?;
        let working = self.working(near, budget)?;
        let Some(member) = self.nearest_to(&shown.member, working) else {
            return Ok(flaw);
        };
        let space = self.program.require_space()?;
        let mended = self.program.examine(space, member, "rejected", budget)?;
        Ok(if works(&mended) {
            Some(Flaw::Fails(mended))
        } else {
            flaw
        })
    }

    /// The best valid mapping with this option that keeps closest to a constraint. `None` if no valid
    /// mapping has the option, whatever the other choices.
    pub fn valid_with(
        &mut self,
        constraint: &[Vec<usize>],
        decision: usize,
        option: usize,
    ) -> Result<Option<Elsewhere>, Error> {
        let program = &self.program.clone();
        let space = program.require_space()?;
        space.check_options(constraint.iter().cloned())?;
        let (taken, ranking) = (self.option(decision, option)?, self.ranking()?);
        let with = self.sets.and(self.valid, taken);
        let best = ranking.best(&mut self.sets, with);
        self.sets.check()?;
        let outside =
            |other: usize, taken: usize| other != decision && !constraint[other].contains(&taken);
        let member = self
            .sets
            .nearest(best, |other, taken| usize::from(outside(other, taken)));
        Ok(member.map(|member| {
            let needs = member
                .iter()
                .enumerate()
                .filter(|(other, taken)| outside(*other, **taken));
            Elsewhere {
                needs: needs
                    .map(|(other, taken)| program.assignment_text(space, other, *taken))
                    .collect(),
                against: preferences::reports(
                    program,
                    space,
                    ranking.missed_by(&self.sets, &member),
                ),
                mapping: program.member_text(space, &member, "synthesized"),
                member,
            }
        }))
    }

    fn option(&mut self, decision: usize, option: usize) -> Result<Set, Error> {
        match self.sets.arities().get(decision) {
            Some(arity) if option < *arity => Ok(self.sets.option(decision, option)),
            _ => Err(Error::Input(format!(
                "the model has no option {option} of decision {decision}"
            ))),
        }
    }

    /// Shows an invalid member of `suspects`. It is as like a valid member of `near` as can be, so
    /// that it fails for one reason. `decision` is the one whose option is to be explained.
    pub(super) fn flaw(
        &mut self,
        suspects: Set,
        near: Set,
        decision: Option<usize>,
        budget: &mut Budget,
    ) -> Result<Option<Flaw>, Error> {
        let (program, ranking) = (self.program.clone(), self.ranking()?);
        let (space, sets) = (program.require_space()?, &mut self.sets);
        let invalid = sets.minus(suspects, self.valid);
        let (failing, nearby) = (
            sets.and(invalid, self.candidates),
            sets.and(near, self.valid),
        );
        let mut left = invalid;
        let requirements = if failing.is_empty() && !invalid.is_empty() {
            candidates::requirements(&program, space, sets)
        } else {
            Vec::new()
        };
        let unmet = requirements.into_iter().find(|requirement| {
            left = sets.and(left, requirement.set);
            left.is_empty()
        });
        let model = ranking.best_member(
            sets,
            if nearby.is_empty() {
                self.valid
            } else {
                nearby
            },
        );
        sets.check()?;
        let distance = |decision: usize, option: usize| {
            usize::from(
                model
                    .as_ref()
                    .is_some_and(|model| model[decision] != option),
            )
        };
        let Some(member) = sets.nearest(failing, distance) else {
            return Ok(unmet.map(|requirement| Flaw::IllFormed(requirement.text)));
        };
        let mut shown = program.examine(space, member, "rejected", budget)?;
        if let Some(decision) = decision
            && !works(&shown)
            && let Some(member) = self.more_telling(&shown, failing, decision, budget)?
        {
            shown = program.examine(space, member, "rejected", budget)?;
        }
        match shown.verification.valid {
            true => Err(Error::Internal(
                "a rejected mapping passes when it is verified by itself".into(),
            )),
            false => Ok(Some(Flaw::Fails(shown))),
        }
    }

    /// An option may merely stop one mapping from working, and let an attacker into its neighbour,
    /// which somebody might build. Looks for such a neighbour among the `failing`.
    fn more_telling(
        &mut self,
        broken: &Candidate,
        failing: Set,
        decision: usize,
        budget: &mut Budget,
    ) -> Result<Option<Vec<usize>>, Error> {
        let near = self.neighbours(&broken.member, failing, decision)?;
        if self.sets.count(near) <= 1 {
            return Ok(None);
        }
        // Under these the option alone is to blame.
        let otherwise_valid = self.sets.freed(self.valid, decision);
        // What fails and works has an attack, so the costly search for one is the last resort.
        let working = self.working(near, budget)?;
        let mut wanted = self.sets.and(working, otherwise_valid);
        if wanted.is_empty() {
            wanted = working;
        }
        if wanted.is_empty() {
            let suspects = self.sets.and(near, otherwise_valid);
            let is_safety = |claim: &Claim| matches!(claim, Claim::Never(_));
            let safe = self.briefly(is_safety, suspects, budget)?;
            wanted = self.sets.minus(suspects, safe.unwrap_or(suspects));
        }
        self.sets.check()?;
        Ok(self.nearest_to(&broken.member, wanted))
    }

    /// Those `within` that take one change anywhere, or two in the decision's own event.
    fn neighbours(&mut self, member: &[usize], within: Set, decision: usize) -> Result<Set, Error> {
        let space = self.program.require_space()?;
        let event = |it: usize| space.mapping.rules[space.decisions[it].rule].event;
        let cost = |other: usize| 1 + usize::from(event(other) != event(decision));
        let near = self.sets.around(member, 2, cost);
        Ok(self.sets.and(near, within))
    }

    fn nearest_to(&self, member: &[usize], among: Set) -> Option<Vec<usize>> {
        let distance = |decision: usize, option: usize| usize::from(member[decision] != option);
        self.sets.nearest(among, distance)
    }

    /// Those that meet every `possible` clause and, if a short search can tell, every `after`.
    fn working(&mut self, within: Set, budget: &mut Budget) -> Result<Set, Error> {
        let reaching = self.briefly(|it| matches!(it, Claim::Possible(_)), within, budget)?;
        let reaching = reaching.unwrap_or(Set::EMPTY);
        let unstuck = self.briefly(|it| matches!(it, Claim::After(..)), reaching, budget)?;
        Ok(unstuck.unwrap_or(reaching))
    }

    /// Those for which the claims of one kind hold. `None` if that takes a long search.
    fn briefly(
        &mut self,
        is_asked: fn(&Claim) -> bool,
        within: Set,
        budget: &mut Budget,
    ) -> Result<Option<Set>, Error> {
        let (program, sets) = (&*self.program, &mut self.sets);
        let mut search = Search::new(program, program.require_space()?);
        search.splits = false;
        let claims: Vec<Claim> = search.claims().into_iter().filter(is_asked).collect();
        let search = |budget: &mut Budget| search.satisfying(sets, &claims, within, budget);
        match budget.capped(STATES_FOR_A_NEIGHBOUR, search) {
            Err(Error::Limit(_)) => sets.check().map(|()| None),
            holding => holding.map(Some),
        }
    }
}

/// Whether every `possible` and `after` clause holds.
fn works(candidate: &Candidate) -> bool {
    let verdicts = candidate.verification.properties.iter();
    let mut clauses = verdicts.flat_map(|verdict| &verdict.clauses);
    clauses.all(|clause| clause.holds || clause.kind == ClauseKind::Safety)
}
