//! Finds the options under which a verification warns, among mappings that an answer offers.
//!
//! A few mappings are verified one by one: all of a small set, and otherwise enough that each option
//! is in one. Where one has a warning that the best lacks, its differences from the best are undone
//! one by one, and those that remain are the cause.

use super::tour::Tour;
use crate::answer::caveats::{Topic, unused};
use crate::engine::sets::{Set, SetStore};
use crate::language::program::{Program, Space};
use crate::report::{Diagnostic, Error, Verification};
use crate::{Budget, verify, warnings};
use alloc::{
    collections::{BTreeMap, BTreeSet},
    format,
    string::String,
    vec::Vec,
};

const MOST_VERIFICATIONS: usize = 256;
const CAUSES_NAMED: usize = 3;
/// A mapping with more states than this, and than the multiple of the best one's, is passed over.
const MOST_STATES: (u64, u64) = (20_000, 4);

#[derive(Clone)]
struct Doubt {
    /// `backup.host = evil`
    cause: String,
    members: Set,
    warnings: Vec<Diagnostic>,
}

#[derive(Clone, Default)]
pub struct Screening {
    doubts: Vec<Doubt>,
}

/// Verifies members of a space, each once.
struct Verifier<'a> {
    program: &'a Program,
    space: &'a Space,
    found: BTreeMap<Vec<usize>, Vec<Diagnostic>>,
    /// The members that were verified ahead of being asked about.
    foreseen: BTreeSet<Vec<usize>>,
    stands: Vec<(Diagnostic, bool)>,
    /// Set by the first verification.
    most_states: Option<u64>,
}

impl<'a> Verifier<'a> {
    fn new(program: &'a Program, space: &'a Space) -> Self {
        Verifier {
            program,
            space,
            found: BTreeMap::new(),
            foreseen: BTreeSet::new(),
            stands: Vec::new(),
            most_states: None,
        }
    }

    fn verification(&self, member: &[usize], budget: &mut Budget) -> Result<Verification, Error> {
        let most = self.most_states.unwrap_or(u64::MAX);
        budget.capped(most, |it| {
            verify::member(self.program, self.space, member, it)
        })
    }

    /// If the first of these is yet to be verified, other threads verify those after it meanwhile.
    /// Verifications are remembered, so a wrong guess costs only their time.
    fn foresee(
        &mut self,
        likely: impl Iterator<Item = Vec<usize>>,
        each: usize,
        budget: &mut Budget,
    ) {
        let is_new = |it: &Vec<usize>| !self.found.contains_key(it) && !self.foreseen.contains(it);
        let mut likely = likely.peekable();
        // The first verification sets the limit for the others.
        if budget.threads() > 1 && self.most_states.is_some() && likely.peek().is_some_and(is_new) {
            let members = Vec::from_iter(likely.filter(is_new).take(each * budget.threads()));
            budget.each(&members, |member, budget| {
                Ok(self.verification(member, budget).is_ok())
            });
            self.foreseen.extend(members);
        }
    }

    /// The warnings that only a search finds.
    fn warnings(
        &mut self,
        member: &[usize],
        budget: &mut Budget,
    ) -> Result<Vec<Diagnostic>, Error> {
        if let Some(known) = self.found.get(member) {
            return Ok(known.clone());
        }
        let warnings = match self.verification(member, budget) {
            // Nobody is offered a mapping that is not valid.
            Err(Error::Limit(_)) | Ok(Verification { valid: false, .. }) => self
                .found
                .values()
                .min_by_key(|it| it.len())
                .cloned()
                .unwrap_or_default(),
            outcome => {
                let verification = outcome?;
                self.most_states
                    .get_or_insert(MOST_STATES.0.max(MOST_STATES.1 * verification.states));
                self.unexcused(verification.warnings, budget)?
            }
        };
        self.found.insert(member.into(), warnings.clone());
        Ok(warnings)
    }

    /// An excuse takes searches of its own, so each warning is looked into once.
    fn unexcused(
        &mut self,
        mut warnings: Vec<Diagnostic>,
        budget: &mut Budget,
    ) -> Result<Vec<Diagnostic>, Error> {
        let is_new = |it: &&Diagnostic| self.stands.iter().all(|known| known.0 != **it);
        let new = Vec::from_iter(warnings.iter().filter(is_new).cloned());
        let mut standing = new.clone();
        unused::excuse(self.program, Topic::Space, &mut standing, budget)?;
        self.stands.extend(
            new.into_iter()
                .map(|it| (it.clone(), standing.contains(&it))),
        );
        warnings.retain(|it| self.stands.iter().any(|known| known.1 && known.0 == *it));
        Ok(warnings)
    }

    fn beyond(
        &mut self,
        best: &[usize],
        member: &[usize],
        budget: &mut Budget,
    ) -> Result<Vec<Diagnostic>, Error> {
        let (usual, mut warnings) = (self.warnings(best, budget)?, self.warnings(member, budget)?);
        warnings.retain(|warning| !usual.contains(warning));
        Ok(warnings)
    }

    /// The doubt of a member that has warnings beyond the best's.
    fn doubt(
        &mut self,
        sets: &mut SetStore,
        members: Set,
        tour: &mut Tour,
        mut member: Vec<usize>,
        budget: &mut Budget,
    ) -> Result<Doubt, Error> {
        let best = tour.best;
        let undone = |member: &[usize], decision: usize| {
            let mut nearer = member.to_vec();
            nearer[decision] = best[decision];
            (nearer != member && sets.contains(members, &nearer)).then_some(nearer)
        };
        // Often the cause is in the same decisions as an earlier one.
        let mut usual = best.to_vec();
        for decision in (0..member.len()).filter(|it| tour.suspect[*it].contains(&true)) {
            usual[decision] = member[decision];
        }
        if sets.contains(members, &usual) && !self.beyond(best, &usual, budget)?.is_empty() {
            member = usual;
        }
        let mut cleared = Vec::new();
        for decision in 0..member.len() {
            let Some(nearer) = undone(&member, decision) else {
                continue;
            };
            // A difference is likely to be a cause only if it was one before.
            let mut latest = member.clone();
            let likely = (decision..member.len()).filter_map(|decision| {
                let nearer = undone(&latest, decision)?;
                if !tour.suspect[decision][latest[decision]] {
                    latest.clone_from(&nearer);
                }
                Some(nearer)
            });
            self.foresee(likely, 2, budget);
            if !self.beyond(best, &nearer, budget)?.is_empty() {
                member = nearer;
            } else {
                cleared.push(nearer);
            }
        }
        cleared.iter().for_each(|it| tour.clear(sets, it));
        let differing = (0..member.len()).filter(|it| member[*it] != best[*it]);
        let text = |it| {
            format!(
                "`{}`",
                self.program.assignment_text(self.space, it, member[it])
            )
        };
        Ok(Doubt {
            cause: Vec::from_iter(differing.map(text)).join(" with "),
            members: tour.doubt(sets, &member),
            warnings: self.beyond(best, &member, budget)?,
        })
    }

    /// A member with fewer warnings than `best`, if one has been seen.
    fn better_than(&self, best: &[usize]) -> Option<Vec<usize>> {
        let (member, fewest) = self.found.iter().min_by_key(|it| it.1.len())?;
        (fewest.len() < self.found.get(best)?.len()).then(|| member.clone())
    }
}

impl Screening {
    /// `best` is the member that would be put first if no mapping had a warning.
    pub fn of(
        program: &Program,
        sets: &mut SetStore,
        members: Set,
        best: Vec<usize>,
        budget: &mut Budget,
    ) -> Result<Screening, Error> {
        Screening::against(
            &mut Verifier::new(program, program.require_space()?),
            sets,
            members,
            best,
            budget,
        )
    }

    fn against(
        verifier: &mut Verifier,
        sets: &mut SetStore,
        members: Set,
        best: Vec<usize>,
        budget: &mut Budget,
    ) -> Result<Screening, Error> {
        let mut screening = Screening::default();
        if sets.count(members) <= 1 {
            return Ok(screening);
        }
        let mut tour = Tour::new(sets, members, &best, verifier.space);
        let (mut was_clear, mut in_a_row) = (true, 1);
        while let Some(member) = tour
            .next(sets)
            .filter(|_| verifier.found.len() < MOST_VERIFICATIONS)
        {
            // Most members fare like the one before, and then the rest of the tour is known.
            let mut ahead = tour.clone();
            let likely = core::iter::from_fn(|| {
                let member = ahead.next(sets)?;
                match was_clear {
                    true => ahead.clear(sets, &member),
                    false => _ = ahead.doubt(sets, &member),
                }
                Some(member)
            });
            verifier.foresee(likely, in_a_row, budget);
            let is_clear = verifier.beyond(&best, &member, budget)?.is_empty();
            in_a_row = if is_clear && was_clear {
                in_a_row + 1
            } else {
                1
            };
            was_clear = is_clear;
            if is_clear {
                tour.clear(sets, &member);
            } else {
                let doubt = verifier.doubt(sets, members, &mut tour, member, budget)?;
                screening.doubts.push(doubt);
            }
            if let Some(better) = verifier.better_than(&best) {
                return Screening::against(verifier, sets, members, better, budget);
            }
            sets.check()?;
        }
        Ok(screening)
    }

    /// The combinations that have none of the doubted options.
    pub fn clear(&self, sets: &mut SetStore) -> Set {
        let doubted = sets.union(self.doubts.iter().map(|doubt| doubt.members));
        sets.minus(Set::ALL, doubted)
    }

    /// Adds the warnings of these members, each with the options that bring it about.
    pub fn warn_of(&self, sets: &mut SetStore, members: Set, warnings: &mut Vec<Diagnostic>) {
        let mut causes: Vec<(&Diagnostic, Vec<&str>)> = Vec::new();
        for doubt in self
            .doubts
            .iter()
            .filter(|it| !sets.and(it.members, members).is_empty())
        {
            for warning in &doubt.warnings {
                match causes.iter_mut().find(|known| known.0 == warning) {
                    Some(known) => known.1.push(&doubt.cause),
                    None => causes.push((warning, alloc::vec![&doubt.cause])),
                }
            }
        }
        for (warning, causes) in causes {
            let mut cause = causes[..causes.len().min(CAUSES_NAMED)].join(" or ");
            if causes.len() > CAUSES_NAMED {
                cause += &format!(" or {} more such choices", causes.len() - CAUSES_NAMED);
            }
            warnings::merge_about(warnings, &cause, alloc::vec![warning.clone()]);
        }
    }
}
