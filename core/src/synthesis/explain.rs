//! Why an option is ruled out.

use super::{Solutions, candidates, preferences};
use crate::Budget;
use crate::diagram::Set;
use crate::explore::Search;
use crate::program::{Claim, Clause};
use crate::report::{Candidate, ClauseKind, Elsewhere, Error, Flaw};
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
        self.flaw(added, others, Some(decision), budget)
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
        let (program, sets) = (&*self.program, &mut self.sets);
        let space = program.require_space()?;
        let event = |it: usize| space.mapping.rules[space.decisions[it].rule].event;
        // One change anywhere, or two in the option's own event.
        let near = sets.around(&broken.member, 2, |other| {
            1 + usize::from(event(other) != event(decision))
        });
        let near = sets.and(near, failing);
        let is_safety = |clause: &Clause| matches!(clause.claim, Claim::Never(_));
        if sets.count(near) <= 1 || !program.clauses.iter().any(is_safety) {
            return Ok(None);
        }
        let mut search = Search::new(program, space);
        search.splits = false;
        let search = |budget: &mut Budget| search.each_clause(sets, near, budget);
        let holding = match budget.capped(STATES_FOR_A_NEIGHBOUR, search) {
            Err(Error::Limit(_)) => return sets.check().map(|()| None),
            holding => holding?,
        };
        let [safe, working] = [true, false].map(|safety| {
            let clauses = program.clauses.iter().zip(&holding);
            let of_kind = clauses.filter(|(clause, _)| is_safety(clause) == safety);
            sets.intersection(of_kind.map(|(_, holds)| *holds))
        });
        // Under these the option alone is to blame.
        let otherwise_valid = sets.freed(self.valid, decision);
        let insecure = sets.minus(near, safe);
        let wishes = [
            sets.intersection([insecure, working, otherwise_valid]),
            sets.and(insecure, working),
            sets.and(insecure, otherwise_valid),
        ];
        sets.check()?;
        let distance = |other: usize, option: usize| usize::from(broken.member[other] != option);
        Ok(wishes
            .into_iter()
            .find_map(|set| sets.nearest(set, distance)))
    }
}

/// Whether every `possible` and `after` clause holds.
fn works(candidate: &Candidate) -> bool {
    let verdicts = candidate.verification.properties.iter();
    let mut clauses = verdicts.flat_map(|verdict| &verdict.clauses);
    clauses.all(|clause| clause.holds || clause.kind == ClauseKind::Safety)
}
