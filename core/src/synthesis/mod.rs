//! Mapping synthesis. [`Solutions`] holds the exact valid set, from which most answers follow
//! without more search.

mod advice;
mod attack;
pub mod best;
mod candidates;
mod census;
mod changes;
mod clash;
mod constraint;
mod doubts;
mod explain;
mod listing;
mod maximal;
mod notation;
mod openings;
mod overview;
pub mod partial;
mod plain;
mod preferences;
mod repair;
mod strategies;
mod strays;
mod survey;
mod swaps;
mod wiring;

pub use advice::advice;
pub use attack::attack;
pub use clash::clash;
pub use repair::{best, repair};
pub use strategies::one_by_one;
pub use survey::{count_first, survey};
pub use wiring::wiring;

use crate::answer::caveats::Topic;
use crate::engine::search::Search;
use crate::engine::sets::{Set, SetStore};
use crate::language::program::{Naming, Program, Space};
use crate::report::{Candidate, Error, Remaining, Stats};
use crate::{Budget, answer, verify};
use alloc::{
    format,
    string::{String, ToString},
    sync::Arc,
    vec::Vec,
};

/// How many maximal constraints a synthesis lists unless more are asked for.
pub const CONSTRAINTS_LISTED: usize = 5;

/// The valid mappings of a model's space, all of them. It answers follow-up questions.
pub struct Solutions {
    program: Arc<Program>,
    sets: SetStore,
    /// The well-formed members of the space.
    candidates: Set,
    valid: Set,
    stats: Stats,
    /// The valid set as it was last screened for warnings, and what was found.
    screened: (Set, doubts::Screening),
}

impl Program {
    pub fn require_space(&self) -> Result<&Space, Error> {
        self.space.as_ref().ok_or_else(|| {
            Error::Input(
                "the model has no `synthesize` block, so there is no space of mappings to search"
                    .into(),
            )
        })
    }

    /// A name for a synthesized mapping that no mapping of the model has, so that it can be pasted in.
    fn fresh_name(&self, stem: &str) -> String {
        let mut names =
            core::iter::once(stem.to_string()).chain((2..).map(|number| format!("{stem}{number}")));
        names
            .find(|name| self.mappings.iter().all(|mapping| mapping.0.name != *name))
            .unwrap_or_default()
    }

    fn member_text(&self, space: &Space, member: &[usize], stem: &str) -> String {
        self.mapping_text(&space.member(member), &self.fresh_name(stem))
    }

    /// `forward.query[1] = any`
    fn assignment_text(&self, space: &Space, decision: usize, option: usize) -> String {
        let option = self.option_text(space, decision, option, Naming::Bare);
        format!("{} = {option}", self.decision_name(space, decision))
    }

    fn examine(
        &self,
        space: &Space,
        member: Vec<usize>,
        stem: &str,
        budget: &mut Budget,
    ) -> Result<Candidate, Error> {
        let alone = Space::of(space.member(&member));
        let verdicts = verify::member(self, space, &member, budget)?;
        let verification = answer::completed(self, Some(&alone), verdicts, Topic::Space, budget)?;
        Ok(Candidate {
            mapping: self.member_text(space, &member, stem),
            member,
            verification,
        })
    }

    /// Where an attack is quickly found, the verification has only the property that it breaks.
    fn attacked_or_examined(
        &self,
        space: &Space,
        member: Vec<usize>,
        budget: &mut Budget,
    ) -> Result<Candidate, Error> {
        match answer::quick_attack(self, &Space::of(space.member(&member)), budget)? {
            Some(verification) => Ok(Candidate {
                mapping: self.member_text(space, &member, "undone"),
                member,
                verification,
            }),
            None => self.examine(space, member, "undone", budget),
        }
    }
}

impl Space {
    /// Checks that there is an entry for each decision, and that all its options exist.
    pub fn check_options<I: IntoIterator<Item = usize>>(
        &self,
        entries: impl ExactSizeIterator<Item = I>,
    ) -> Result<(), Error> {
        let arities = self.arities();
        match entries.len() == arities.len()
            && entries
                .zip(arities)
                .all(|(options, arity)| options.into_iter().all(|option| option < arity))
        {
            true => Ok(()),
            false => Err(Error::Input(
                "these options do not fit the decisions of the model's `synthesize` block".into(),
            )),
        }
    }
}

impl Solutions {
    /// Nothing is known to be valid yet.
    fn open(program: &Arc<Program>, budget: &Budget) -> Result<Self, Error> {
        let (sets, candidates) = candidates::of(program, program.require_space()?, budget)?;
        Ok(Solutions {
            program: program.clone(),
            valid: Set::EMPTY,
            sets,
            candidates,
            stats: Stats::default(),
            screened: (Set::EMPTY, doubts::Screening::default()),
        })
    }

    /// The `family` strategy.
    pub(crate) fn solve(program: &Arc<Program>, budget: &mut Budget) -> Result<Self, Error> {
        let (started, mut solutions) = (budget.now(), Solutions::open(program, budget)?);
        let mut search = Search::new(program, program.require_space()?);
        search.report = Some(partial::report);
        let valid =
            search.valid_in_parts(&mut solutions.sets, solutions.candidates, None, budget)?;
        solutions.record(valid.unwrap_or_default(), &search, budget.now() - started);
        Ok(solutions)
    }

    /// The search has decided the whole space.
    fn record(&mut self, valid: Set, search: &Search, seconds: f64) {
        self.valid = valid;
        let all = u64::try_from(self.sets.count(self.candidates)).unwrap_or(u64::MAX);
        let (states, bytes) = (search.most_states as u64, search.most_bytes as u64);
        self.stats = Stats {
            seconds,
            seconds_verifying: seconds,
            explored: all,
            verified: all,
            states,
            bytes,
            ..Stats::default()
        };
    }

    /// The combinations that keep the choices, but for one decision.
    fn keeping(&mut self, choices: &[Option<usize>], except: Option<usize>) -> Set {
        self.sets.product(|decision, option| {
            Some(decision) == except || choices[decision].is_none_or(|chosen| chosen == option)
        })
    }

    /// What is left once the decisions that have an option in `choices` are made.
    pub fn remaining(&mut self, choices: &[Option<usize>]) -> Result<Remaining, Error> {
        let program = self.program.clone();
        let space = program.require_space()?;
        space.check_options(choices.iter().copied())?;
        let counts = space
            .arities()
            .into_iter()
            .enumerate()
            .map(|(decision, arity)| {
                let others = self.keeping(choices, Some(decision));
                let with = |option| {
                    let taken = self.sets.option(decision, option);
                    let left = self.sets.intersection([self.valid, others, taken]);
                    self.sets.count(left).to_string()
                };
                (0..arity).map(with).collect()
            });
        let (counts, kept) = (counts.collect(), self.keeping(choices, None));
        let left = self.sets.and(self.valid, kept);
        let member = self.ranking()?.best_member(&mut self.sets, left);
        let possible = self.sets.options_taken(self.valid);
        self.sets.check()?;
        let mapping = member
            .as_ref()
            .map(|member| program.member_text(space, member, "synthesized"));
        Ok(Remaining {
            valid: self.sets.count(left).to_string(),
            counts,
            possible,
            member,
            mapping,
        })
    }
}
