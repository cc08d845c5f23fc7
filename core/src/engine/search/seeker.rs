//! The paper's loop: propose a candidate that nothing rules out yet, verify it, and learn from its
//! failure. It finds one valid candidate without deciding the others.
//!
//! An attack rules out all that can imitate it, and an unmet goal all that fall short in the same way.
//! Both are kept as circuits, which stay small where the diagram of all of them together would not.

use super::sampling::{Found, run_to};
use super::{Pruning, Search};
use crate::Budget;
use crate::engine::ablation::uses;
use crate::engine::sat::{Choice, Chooser};
use crate::engine::sets::{Options, Set, SetStore, Valuation};
use crate::engine::step::{Detail, Imitator, Precision, Shortfalls, System, rehearse};
use crate::language::program::{Claim, Marks, Program, Space, Witness};
use crate::report::Error;
use alloc::{rc::Rc, vec::Vec};

/// What one lesson may cost. Without it, only the candidate itself is ruled out.
const EFFORT_OF_A_LESSON: u64 = 20_000_000;

const FEW_STATES: u64 = 100_000;

pub enum Sought {
    Valid(Vec<usize>),
    /// There is none.
    Nothing,
    GaveUp,
    /// It has seen a new way to work, so more candidates are likely.
    Widened,
}

/// What to look for.
#[derive(Clone, Copy)]
pub struct Quest<'q> {
    /// A valid candidate in all of these sets.
    pub within: &'q [Set],
    /// By decision, the options that are better kept.
    pub kept: &'q [Options],
    /// The *likely* candidates seem to work, and seem to escape each attack so far. Few others are
    /// valid, and to show that takes most of the time.
    pub only_likely: bool,
    pub effort: u64,
    /// The effort for coming up with one candidate.
    pub patience: u64,
}

/// The estimates for the runs without some nodes. They are made once a goal of such runs is not met.
struct Outlook<'a> {
    absent: &'a [usize],
    /// The coarsest first. One that is too much work is dropped.
    estimates: Vec<Shortfalls<'a>>,
}

/// What a seeker has learned. Another can go on from a copy, on any thread.
#[derive(Clone)]
pub struct Lessons {
    /// Circuits.
    pub sets: SetStore,
    /// A guess that is made from one of these candidates is only about these.
    pub plain: Set,
    chooser: Chooser,
    /// The candidates that are not ruled out.
    allowed: Set,
    /// The goal of each `possible`, with the candidates that seem to meet it in a way seen so far.
    meeting: Vec<(usize, Set)>,
    /// Those that seem to fall to an attack seen so far.
    suspects: Set,
    valid: Vec<Vec<usize>>,
    /// A candidate with more states is put off, while there is hope of another.
    most_states: u64,
    /// A limit that kept some candidate from being verified. It was passed over.
    pub limit: Option<Error>,
    pub proposed: u64,
}

type Errand = fn(&Program, &Space, &[usize], &mut Budget);

/// It keeps what it has learned from one question to the next.
pub struct Seeker<'a> {
    pub program: &'a Program,
    pub space: &'a Space,
    pub known: Lessons,
    /// What an idle thread does for a likely candidate, while it is searched for an attack.
    pub meanwhile: Option<Errand>,
    system: Rc<System<'a>>,
    imitator: Imitator<'a>,
    outlooks: Vec<Outlook<'a>>,
}

impl<'a> Seeker<'a> {
    pub fn new(program: &'a Program, space: &'a Space, budget: &Budget) -> Self {
        let meeting = program.clauses.iter().filter_map(|it| match it.claim {
            Claim::Possible(goal) => Some((goal, Set::EMPTY)),
            _ => None,
        });
        let known = Lessons {
            meeting: meeting.collect(),
            sets: SetStore::of_circuits(&space.arities(), budget.byte_limit()),
            chooser: Chooser::new(&space.arities()),
            allowed: Set::ALL,
            plain: Set::ALL,
            suspects: Set::EMPTY,
            valid: Vec::new(),
            most_states: FEW_STATES,
            limit: None,
            proposed: 0,
        };
        Seeker::knowing(program, space, known)
    }

    pub fn knowing(program: &'a Program, space: &'a Space, known: Lessons) -> Self {
        let system = || System::deciding(program, space, Precision::Exact);
        Seeker {
            program,
            space,
            known,
            meanwhile: None,
            system: Rc::new(system()),
            imitator: Imitator::new(system(), Set::ALL),
            outlooks: Vec::new(),
        }
    }

    pub fn spent(&self) -> u64 {
        self.known.sets.spent() + self.known.chooser.spent()
    }

    fn bytes(&self) -> usize {
        let estimates = self.outlooks.iter().flat_map(|it| &it.estimates);
        self.known.sets.bytes()
            + self.known.chooser.bytes()
            + estimates.map(Shortfalls::bytes).sum::<usize>()
    }

    /// The candidates that seem to work in a way that has been seen.
    fn working(&mut self) -> Set {
        self.known
            .sets
            .intersection(self.known.meeting.iter().map(|it| it.1))
    }

    /// From now on, no other candidates are proposed.
    pub fn require(&mut self, set: Set) -> Result<(), Error> {
        self.known.chooser.require(self.known.sets.circuit()?, set);
        self.known.allowed = self.known.sets.and(self.known.allowed, set);
        Ok(())
    }

    pub fn seek(&mut self, quest: Quest, budget: &mut Budget) -> Result<Sought, Error> {
        let (until, working) = (self.spent().saturating_add(quest.effort), self.working());
        while self.spent() < until {
            if self.working() != working {
                return Ok(Sought::Widened);
            }
            let likely = [working, !self.known.suspects];
            let within = [
                if quest.only_likely { &likely[..] } else { &[] },
                quest.within,
            ]
            .concat();
            let patience = quest.patience.min(until - self.spent());
            let member = match self.propose(&within, quest.kept, patience, budget)? {
                Choice::Member(member) => member,
                Choice::None if self.known.limit.is_none() || quest.only_likely => {
                    return Ok(Sought::Nothing);
                }
                _ => break,
            };
            if self.known.valid.contains(&member)
                || self.examine(&member, quest.only_likely, budget)?
            {
                return Ok(Sought::Valid(member));
            }
        }
        Ok(Sought::GaveUp)
    }

    /// A candidate in these sets that nothing rules out, with no change that it could plainly do without.
    fn propose(
        &mut self,
        within: &[Set],
        kept: &[Options],
        patience: u64,
        budget: &mut Budget,
    ) -> Result<Choice, Error> {
        const EFFORT_BETWEEN_POLLS: u64 = 250_000;
        let (until, circuit) = (
            self.known.chooser.spent().saturating_add(patience),
            self.known.sets.circuit()?,
        );
        let mut member = loop {
            budget.poll(self.bytes())?;
            match self
                .known
                .chooser
                .choose(circuit, within, EFFORT_BETWEEN_POLLS)
            {
                Choice::Member(member) => break member,
                Choice::Unknown if self.known.chooser.spent() < until => {}
                other => return Ok(other),
            }
        };
        let mut valuation = Valuation::default();
        let mut fits = |member: &[usize]| {
            valuation.forget();
            let mut sets = within.iter().chain([&self.known.allowed]);
            sets.all(|set| valuation.holds(circuit, *set, member, |_| false))
        };
        let mut has_shrunk = true;
        while core::mem::take(&mut has_shrunk) {
            for (decision, kept) in kept.iter().enumerate().rev() {
                let taken = member[decision];
                if let Some(option) = kept.first().filter(|_| !kept.contains(taken as u8)) {
                    member[decision] = option.into();
                    let is_spare = fits(&member);
                    member[decision] = if is_spare { member[decision] } else { taken };
                    has_shrunk |= is_spare;
                }
            }
        }
        self.known.chooser.lean_to(&member);
        self.known.sets.spend(valuation.work / 8);
        Ok(Choice::Member(member))
    }

    /// Returns whether the member is valid, and else makes sure that it is not proposed like this again.
    fn examine(
        &mut self,
        member: &[usize],
        may_guess: bool,
        budget: &mut Budget,
    ) -> Result<bool, Error> {
        self.known.proposed += 1;
        let states = match may_guess || !self.known.valid.is_empty() {
            true => self.known.most_states,
            false => u64::MAX,
        };
        let refuted = budget.beside(self.bytes(), |budget| {
            budget.capped(states, |budget| self.refute(member, may_guess, budget))
        });
        let itself = self.known.sets.only(member);
        let invalid = match refuted {
            Ok(Some(invalid)) => invalid,
            Ok(None) => {
                self.known.valid.push(member.to_vec());
                return Ok(true);
            }
            Err(Error::Limit(_)) if may_guess => {
                self.known.suspects = self.known.sets.or(self.known.suspects, itself);
                self.known.sets.spend(20 * states as usize);
                self.known.most_states = (2 * states).min(1 << 24);
                return Ok(false);
            }
            Err(limit @ Error::Limit(_)) if self.known.limit.is_none() => {
                self.known.limit = Some(limit);
                Set::EMPTY
            }
            Err(other) => return Err(other),
        };
        let invalid = self.known.sets.or(invalid, itself);
        self.require(!invalid).map(|()| false)
    }

    /// `None` if the member is valid, and else candidates that are invalid for the same reason.
    fn refute(
        &mut self,
        member: &[usize],
        may_guess: bool,
        budget: &mut Budget,
    ) -> Result<Option<Set>, Error> {
        let program = self.program;
        let claims = || program.clauses.iter().map(|clause| clause.claim);
        let fatal = Pruning::default().deciding(&Vec::from_iter(claims())).fatal;
        // Runs without the attacker are few, so they come first. So does a goal that was never seen met.
        let (mut first, mut others) = (Vec::new(), Vec::new());
        for (goal, meeting) in self.known.meeting.clone() {
            let seems_met = self.known.sets.has(meeting, member);
            if !seems_met && let Some(hopeful) = self.shortfall(member, goal, budget)? {
                return Ok(Some(!hopeful));
            }
            match meeting.is_empty() || !(seems_met || program.absent[goal].is_empty()) {
                true => first.push(goal),
                false => others.push(goal),
            }
        }
        let scope = self.scope_of(member);
        let alone = &Space::of(self.space.member(member));
        if let Some(invalid) = self.unmet(member, alone, first, budget)? {
            return Ok(Some(invalid));
        }
        if fatal != 0
            && let Found::Run(goal, run) = self.attack(member, alone, fatal, may_guess, budget)?
        {
            if !self.known.sets.has(self.known.suspects, member) && uses("suspects") {
                let alike =
                    |sets: &mut SetStore| rehearse(&self.system, sets, &run, goal, true, scope);
                let alike = self.known.sets.attempt(EFFORT_OF_A_LESSON, alike)?;
                self.known.suspects = self
                    .known
                    .sets
                    .or(self.known.suspects, alike.unwrap_or_default());
            }
            return match may_guess && self.known.sets.has(self.known.suspects, member) {
                true => Ok(Some(Set::EMPTY)),
                false => self.imitating(&run, goal).map(Some),
            };
        }
        if let Some(invalid) = self.unmet(member, alone, others, budget)? {
            return Ok(Some(invalid));
        }
        for claim in claims() {
            let Claim::After(first, then) = claim else {
                continue;
            };
            let mut search = Search::new(program, alone);
            let sets = &mut SetStore::new(&[], budget.byte_limit());
            let holding = search.satisfying(sets, &[claim], Set::ALL, budget)?;
            self.known.sets.spend(search.spent as usize);
            if holding.is_empty() {
                let hopeless = self.hopeless(member, then, budget)?;
                let begun = match self.run_to(alone, 1 << first, &program.absent[first], budget)? {
                    Found::Run(goal, run) => self.imitating(&run, goal)?,
                    _ => Set::EMPTY,
                };
                return Ok(Some(self.known.sets.and(hopeless, begun)));
            }
        }
        Ok(None)
    }

    fn attack(
        &mut self,
        member: &[usize],
        alone: &Space,
        fatal: Marks,
        is_likely: bool,
        budget: &mut Budget,
    ) -> Result<Found, Error> {
        let (program, space) = (self.program, self.space);
        let errand = self
            .meanwhile
            .filter(|_| is_likely && budget.idle_threads() > 0);
        let mut search = |budget: &mut Budget| self.run_to(alone, fatal, &[], budget);
        let Some(errand) = errand else {
            return search(budget);
        };
        let errand = |budget: &mut Budget| {
            errand(program, space, member, budget);
            Ok(())
        };
        Ok(budget
            .ahead(search, |it| matches!(it, Found::NoRun), errand)?
            .0)
    }

    fn scope_of(&self, member: &[usize]) -> Set {
        match uses("plain-options") && self.known.sets.has(self.known.plain, member) {
            true => self.known.plain,
            false => Set::ALL,
        }
    }

    fn run_to(
        &mut self,
        alone: &Space,
        goals: Marks,
        absent: &[usize],
        budget: &mut Budget,
    ) -> Result<Found, Error> {
        let sets = &mut self.known.sets;
        match run_to(self.program, alone, goals, absent, u64::MAX, sets, budget)? {
            Found::Unknown => Err(Error::Internal(
                "an exact search left a goal undecided".into(),
            )),
            found => Ok(found),
        }
    }

    /// Some candidates that surely meet the goal, by a run like this one.
    fn imitating(&mut self, run: &[Witness], goal: usize) -> Result<Set, Error> {
        let imitate = |sets: &mut SetStore| self.imitator.imitating(sets, run, goal);
        let alike = self.known.sets.attempt(EFFORT_OF_A_LESSON, imitate)?;
        Ok(alike.unwrap_or_default())
    }

    /// If the member does not meet one of the goals, some candidates that do not either.
    fn unmet(
        &mut self,
        member: &[usize],
        alone: &Space,
        goals: Vec<usize>,
        budget: &mut Budget,
    ) -> Result<Option<Set>, Error> {
        let scope = self.scope_of(member);
        for goal in goals {
            let absent = &self.program.absent[goal];
            let Found::Run(_, run) = self.run_to(alone, 1 << goal, absent, budget)? else {
                return self.hopeless(member, goal, budget).map(Some);
            };
            for (_, meeting) in self.known.meeting.iter_mut().filter(|it| it.0 == goal) {
                if !self.known.sets.has(*meeting, member) {
                    let alike = |sets: &mut SetStore| {
                        rehearse(&self.system, sets, &run, goal, false, scope)
                    };
                    let alike = self.known.sets.attempt(EFFORT_OF_A_LESSON, alike)?;
                    *meeting = self.known.sets.or(*meeting, alike.unwrap_or(Set::ALL));
                }
            }
        }
        Ok(None)
    }

    /// Some candidates that never meet a goal: none, unless an estimate shows that of the member.
    fn hopeless(
        &mut self,
        member: &[usize],
        goal: usize,
        budget: &mut Budget,
    ) -> Result<Set, Error> {
        let absent = &self.program.absent[goal];
        if uses("shortfalls") && self.outlooks.iter().all(|it| it.absent != absent) {
            let make = |sets: &mut SetStore| Shortfalls::new(&self.system, sets, absent, budget);
            let flat = self.known.sets.attempt(EFFORT_OF_A_LESSON, make)?;
            let finer = flat.as_ref().map(|flat| flat.refined(Detail::Design));
            let estimates = flat.into_iter().chain(finer).collect();
            self.outlooks.push(Outlook { absent, estimates });
        }
        Ok(!self.shortfall(member, goal, budget)?.unwrap_or(Set::ALL))
    }

    fn shortfall(
        &mut self,
        member: &[usize],
        goal: usize,
        budget: &mut Budget,
    ) -> Result<Option<Set>, Error> {
        let mut outlooks = self.outlooks.iter_mut();
        let Some(outlook) = outlooks.find(|it| it.absent == self.program.absent[goal]) else {
            return Ok(None);
        };
        for (index, estimate) in outlook.estimates.iter_mut().enumerate() {
            let explain = |sets: &mut SetStore| estimate.of(sets, member, goal, budget);
            match self.known.sets.attempt(EFFORT_OF_A_LESSON, explain)? {
                Some(None) => {}
                Some(hopeful) => return Ok(hopeful),
                None => {
                    outlook.estimates.truncate(index);
                    break;
                }
            }
        }
        Ok(None)
    }
}
