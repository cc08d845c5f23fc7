//! The best valid mapping, found without deciding the whole space.
//!
//! What makes one mapping better than another is a list of criteria, the weightiest first. Each in
//! turn is met as well as can be, and then kept. A criterion is *settled* when nothing does better.

use super::plain::plain;
use super::{candidates, preferences};
use crate::engine::search::{Quest, Seeker, Sought};
use crate::engine::sets::{Options, Set, SetStore};
use crate::language::program::{Program, Space};
use crate::report::Error;
use crate::{Budget, verify};
use alloc::{vec, vec::Vec};

/// The effort for finding a first mapping: some seconds' worth. Each criterion gets a part of that.
pub const RATION: u64 = 60_000_000;

/// Is told of each better mapping.
pub type Listener<'l> = &'l mut dyn FnMut(&[usize], &mut Budget) -> Result<(), Error>;

pub struct Aim {
    /// By decision, the options that count as no change.
    pub kept: Vec<Options>,
    /// A repair leaves a valid mapping as it is, and makes no change for a convention's sake.
    pub is_repair: bool,
}

pub struct Outcome {
    pub member: Option<Vec<usize>>,
    /// Whether no valid mapping is better; or, with no member, that none is valid.
    pub is_settled: bool,
}

/// It keeps what it has learned from one question to the next.
pub struct BestFirst<'a> {
    pub seeker: Seeker<'a>,
    /// Those that follow each `prefer` line.
    lines: Vec<Set>,
    conventions: Vec<Set>,
}

/// One question under way.
struct Climb<'c, 'a> {
    seeker: &'c mut Seeker<'a>,
    aim: &'c Aim,
    /// By number, the candidates with at most so many changes.
    at_most: Vec<Set>,
    /// What earlier criteria have fixed.
    fixed: Set,
    /// Empty until one is found.
    best: Vec<usize>,
    /// The effort that is left for candidates that are not likely. They are seldom valid, but
    /// nothing is settled without them.
    thoroughness: u64,
}

/// What decides between mappings with equally few changes.
#[derive(Clone, Copy)]
struct Ties<'t> {
    conventions: &'t [Set],
    ration: u64,
}

/// A mapping is verified in full before it is offered. That is remembered, so it can be done early.
fn prepare_offer(program: &Program, space: &Space, member: &[usize], budget: &mut Budget) {
    // A limit is met again, and reported, when it is offered.
    let _ = verify::member(program, space, member, budget);
}

/// By number, the combinations that take an option which is not `kept` in at most so many decisions.
pub fn circles(sets: &mut SetStore, kept: &[Options]) -> Vec<Set> {
    let mut at_most = vec![Set::ALL; kept.len() + 1];
    for (counted, (decision, kept)) in kept.iter().enumerate().rev().enumerate() {
        let keeping = sets.takes(decision, *kept);
        for most in (0..=counted).rev() {
            let fewer = most.checked_sub(1).map_or(Set::EMPTY, |it| at_most[it]);
            let affordable = sets.or(keeping, fewer);
            at_most[most] = sets.and(at_most[most], affordable);
        }
    }
    at_most
}

impl<'a> BestFirst<'a> {
    pub fn new(program: &'a Program, space: &'a Space, budget: &Budget) -> Result<Self, Error> {
        let mut seeker = Seeker::new(program, space, budget);
        seeker.meanwhile = Some(prepare_offer);
        for requirement in candidates::requirements(program, space, &mut seeker.known.sets) {
            seeker.require(requirement.set)?;
        }
        let (sets, lines) = (&mut seeker.known.sets, space.preferences.iter());
        let lines = lines.map(|it| candidates::satisfying(program, space, sets, &it.condition));
        let (lines, conventions) = (lines.collect(), program.conventions_for(space));
        let conventions = conventions
            .iter()
            .map(|it| preferences::meeting(sets, it, Set::ALL));
        let conventions = conventions.collect();
        Ok(BestFirst {
            lines,
            conventions,
            seeker,
        })
    }

    /// The best valid candidate `within` a set of the seeker's.
    pub fn best(
        &mut self,
        aim: &Aim,
        within: Set,
        ration: u64,
        listener: Listener,
        budget: &mut Budget,
    ) -> Result<Outcome, Error> {
        let seeker = &mut self.seeker;
        seeker.known.plain = plain(
            seeker.program,
            seeker.space,
            &aim.kept,
            &mut seeker.known.sets,
        );
        let mut climb = Climb::new(&mut self.seeker, aim, within);
        climb.thoroughness = ration;
        if aim.is_repair
            && let Sought::Valid(member) = climb.find(climb.at_most[0], ration, budget)?
        {
            return Ok(Outcome {
                member: Some(member),
                is_settled: true,
            });
        }
        // Most often all the lines can be followed.
        let all = climb
            .seeker
            .known
            .sets
            .intersection(self.lines.iter().copied());
        let mut first = Sought::Nothing;
        for (wanted, thoroughness) in [(all, ration / 16), (Set::ALL, ration)] {
            if !matches!(first, Sought::Valid(_)) {
                climb.thoroughness = thoroughness;
                first = climb.find(wanted, ration, budget)?;
            }
        }
        let Sought::Valid(member) = first else {
            return Ok(Outcome {
                member: None,
                is_settled: matches!(first, Sought::Nothing),
            });
        };
        climb.best = member;
        listener(&climb.best, budget)?;

        climb.thoroughness = ration / 32;
        let mut is_settled = true;
        for line in &self.lines {
            is_settled &= climb.follow(*line, ration / 2, listener, budget)?;
        }
        let unheard: Listener = &mut |_, _| Ok(());
        if !aim.is_repair {
            is_settled &= climb.follow_all(&self.conventions, ration / 4, unheard, budget)?;
        }
        let ties = Ties {
            conventions: if aim.is_repair {
                &self.conventions
            } else {
                &[]
            },
            ration,
        };
        is_settled &= climb.shorten(ties, is_settled, listener, budget)?;
        Ok(Outcome {
            member: Some(climb.best),
            is_settled,
        })
    }
}

impl<'c, 'a> Climb<'c, 'a> {
    fn new(seeker: &'c mut Seeker<'a>, aim: &'c Aim, within: Set) -> Self {
        Climb {
            at_most: circles(&mut seeker.known.sets, &aim.kept),
            seeker,
            aim,
            fixed: within,
            best: Vec::new(),
            thoroughness: 0,
        }
    }

    fn changes_of_best(&self) -> usize {
        let pairs = self.aim.kept.iter().zip(&self.best);
        pairs.filter(|it| !it.0.contains(*it.1 as u8)).count()
    }

    /// A valid candidate that is also in `wanted`, with few changes.
    fn find(&mut self, wanted: Set, effort: u64, budget: &mut Budget) -> Result<Sought, Error> {
        let until = self.seeker.spent().saturating_add(effort);
        // The decisions that the best so far has changed are the first to try otherwise.
        let mut free = self.aim.kept.clone();
        for (options, taken) in free.iter_mut().zip(&self.best) {
            if !options.contains(*taken as u8) {
                *options = Options::ALL;
            }
        }
        let near = &circles(&mut self.seeker.known.sets, &free);
        let plainly = self.seeker.known.sets.and(wanted, self.seeker.known.plain);
        loop {
            let mut sought = Sought::Nothing;
            // Only what can be settled is worth looking for beyond the plain options.
            for wanted in [plainly]
                .into_iter()
                .chain((self.thoroughness > 0).then_some(wanted))
            {
                if matches!(sought, Sought::Nothing) {
                    let left = until.saturating_sub(self.seeker.spent());
                    sought = self.ascend(wanted, near, true, left, budget)?;
                }
            }
            if matches!(sought, Sought::Nothing) {
                let before = self.seeker.spent();
                sought = self.ascend(wanted, near, false, self.thoroughness, budget)?;
                self.thoroughness =
                    (self.thoroughness + before).saturating_sub(self.seeker.spent());
            }
            if !matches!(sought, Sought::Widened) {
                return Ok(sought);
            }
        }
    }

    /// Looks in one of the `circles` after another. To show that a circle has no candidate gets harder
    /// as they grow, so once that is hard it looks everywhere.
    fn ascend(
        &mut self,
        wanted: Set,
        circles: &[Set],
        only_likely: bool,
        effort: u64,
        budget: &mut Budget,
    ) -> Result<Sought, Error> {
        const PATIENCE: u64 = 500_000;
        let (until, mut radius) = (self.seeker.spent().saturating_add(effort), 0);
        loop {
            let circle = circles.get(radius).copied().unwrap_or(Set::ALL);
            let quest = Quest {
                within: &[self.fixed, wanted, circle],
                kept: &self.aim.kept,
                only_likely,
                effort: until.saturating_sub(self.seeker.spent()),
                patience: if circle == Set::ALL {
                    u64::MAX
                } else {
                    PATIENCE
                },
            };
            match self.seeker.seek(quest, budget)? {
                Sought::Nothing if circle != Set::ALL => radius += 1,
                Sought::GaveUp if circle != Set::ALL => radius = circles.len(),
                sought => return Ok(sought),
            }
        }
    }

    fn fix(&mut self, set: Set) {
        self.fixed = self.seeker.known.sets.and(self.fixed, set);
    }

    /// Gets into the set, if a valid candidate can. Returns whether that is settled.
    fn follow(
        &mut self,
        line: Set,
        effort: u64,
        listener: Listener,
        budget: &mut Budget,
    ) -> Result<bool, Error> {
        if !self.seeker.known.sets.has(line, &self.best) {
            match self.find(line, effort, budget)? {
                Sought::Valid(member) => {
                    self.best = member;
                    listener(&self.best, budget)?;
                }
                Sought::Nothing => return Ok(true),
                Sought::GaveUp | Sought::Widened => return Ok(false),
            }
        }
        self.fix(line);
        Ok(true)
    }

    /// Likewise for many small criteria, which share the effort.
    fn follow_all(
        &mut self,
        lines: &[Set],
        effort: u64,
        listener: Listener,
        budget: &mut Budget,
    ) -> Result<bool, Error> {
        let (until, mut is_settled) = (self.seeker.spent().saturating_add(effort), true);
        for line in lines {
            let left = until.saturating_sub(self.seeker.spent());
            is_settled &= self.follow(*line, left / 4, listener, budget)?;
        }
        Ok(is_settled)
    }

    /// Gets to the fewest changes, and breaks the ties. Returns whether the number is settled.
    ///
    /// The last try for fewer is the longest, and mostly gives up. So the ties are broken without
    /// what it learns, which another thread can do meanwhile.
    fn shorten(
        &mut self,
        ties: Ties,
        is_rest_settled: bool,
        listener: Listener,
        budget: &mut Budget,
    ) -> Result<bool, Error> {
        let (program, space, aim) = (self.seeker.program, self.seeker.space, self.aim);
        let mut is_told = true;
        loop {
            let (known, best, fixed) = (self.seeker.known.clone(), self.best.clone(), self.fixed);
            let broken_apart = |budget: &mut Budget| {
                let seeker = &mut Seeker::knowing(program, space, known.clone());
                let mut climb = Climb::new(seeker, aim, fixed);
                climb.best.clone_from(&best);
                climb.break_ties(ties, budget)?;
                prepare_offer(program, space, &climb.best, budget);
                Ok(climb.best)
            };
            let shorter = |budget: &mut Budget| {
                if !core::mem::replace(&mut is_told, false) {
                    listener(&self.best, budget)?;
                }
                match self.changes_of_best().checked_sub(1) {
                    Some(fewer) => self.find(self.at_most[fewer], ties.ration / 6, budget),
                    None => Ok(Sought::Nothing),
                }
            };
            let gave_up = |it: &Sought| matches!(it, Sought::GaveUp | Sought::Widened);
            match budget.ahead(shorter, gave_up, broken_apart)? {
                (Sought::Valid(member), _) => self.best = member,
                (_, Some(member)) => {
                    self.best = member;
                    return Ok(false);
                }
                (_, None) => {
                    self.thoroughness = if is_rest_settled { ties.ration / 32 } else { 0 };
                    return self.break_ties(ties, budget).map(|()| true);
                }
            }
        }
    }

    fn break_ties(&mut self, ties: Ties, budget: &mut Budget) -> Result<(), Error> {
        self.fix(self.at_most[self.changes_of_best()]);
        self.follow_all(
            ties.conventions,
            ties.ration / 6,
            &mut |_, _| Ok(()),
            budget,
        )?;
        self.take_earliest(ties.ration / 16, budget)
    }

    /// Of equals, the one with the earliest options, as the exact valid set would give.
    fn take_earliest(&mut self, effort: u64, budget: &mut Budget) -> Result<(), Error> {
        let until = self.seeker.spent().saturating_add(effort);
        for decision in 0..self.best.len() {
            while self.best[decision] > 0 {
                let earlier = (0..self.best[decision] as u8).collect();
                let earlier = self.seeker.known.sets.takes(decision, earlier);
                let left = until.saturating_sub(self.seeker.spent());
                match self.find(earlier, left, budget)? {
                    Sought::Valid(member) => self.best = member,
                    _ => break,
                }
            }
            let taken = self.seeker.known.sets.option(decision, self.best[decision]);
            self.fix(taken);
        }
        Ok(())
    }
}
