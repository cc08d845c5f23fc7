//! A solver for clauses, by conflict-driven clause learning (Marques-Silva and Sakallah, 1999), with
//! assumptions as in MiniSat (Eén and Sörensson, 2003).
//!
//! The solvers on crates.io that can stop after a given effort all need `std`.

use super::activity::Activity;
use crate::budget::bytes_of;
use alloc::{vec, vec::Vec};
use core::ops::Not;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Literal(u32);

impl Literal {
    fn variable(self) -> usize {
        (self.0 / 2) as usize
    }

    fn index(self) -> usize {
        self.0 as usize
    }
}

impl Not for Literal {
    type Output = Literal;

    fn not(self) -> Literal {
        Literal(self.0 ^ 1)
    }
}

/// A range of the solver's literals. The first two are watched.
#[derive(Clone, Copy)]
struct Clause {
    start: u32,
    len: u32,
}

const NO_CLAUSE: Clause = Clause { start: 0, len: 0 };

#[derive(Clone, Copy)]
struct Watch {
    clause: Clause,
    /// Another of its literals. While that holds, the clause need not be looked at.
    blocker: Literal,
}

#[derive(Clone, Copy)]
struct Variable {
    level: u32,
    reason: Clause,
    /// The literal of it that held last.
    phase: Literal,
    seen: bool,
}

#[derive(Clone, Default)]
pub struct Solver {
    literals: Vec<Literal>,
    /// Learned clauses that may be dropped, each with the number of levels that it spanned.
    learned: Vec<(usize, Clause)>,
    /// By literal.
    watches: Vec<Vec<Watch>>,
    values: Vec<Option<bool>>,
    variables: Vec<Variable>,
    activity: Activity,
    trail: Vec<Literal>,
    /// Where each level begins in the trail.
    levels: Vec<usize>,
    propagated: usize,
    is_contradictory: bool,
    restarts: u64,
    /// In the units of `SetStore::spent`.
    pub spent: u64,
}

impl Solver {
    /// Until it learns better, it takes the literal to be false.
    pub fn literal(&mut self) -> Literal {
        let literal = Literal(self.values.len() as u32);
        self.values.extend([None; 2]);
        self.watches.extend([Vec::new(), Vec::new()]);
        self.variables.push(Variable {
            level: 0,
            reason: NO_CLAUSE,
            phase: !literal,
            seen: false,
        });
        self.activity.add();
        literal
    }

    pub fn bytes(&self) -> usize {
        const FOR_A_VARIABLE: usize = 200;
        3 * bytes_of(&self.literals) + FOR_A_VARIABLE * self.variables.len()
    }

    /// In the solution that was just found.
    pub fn holds(&self, literal: Literal) -> bool {
        self.values[literal.index()] == Some(true)
    }

    pub fn require(&mut self, clause: impl IntoIterator<Item = Literal>) {
        self.backtrack(0);
        let mut clause = Vec::from_iter(clause);
        clause.sort_unstable();
        clause.dedup();
        let always_holds = clause.windows(2).any(|pair| pair[0] == !pair[1]);
        if always_holds || clause.iter().any(|literal| self.holds(*literal)) {
            return;
        }
        clause.retain(|literal| !self.holds(!*literal));
        match clause[..] {
            [] => self.is_contradictory = true,
            [only] => self.assign(only, NO_CLAUSE),
            _ => drop(self.attach(&clause)),
        }
    }

    fn attach(&mut self, literals: &[Literal]) -> Clause {
        let clause = Clause {
            start: self.literals.len() as u32,
            len: literals.len() as u32,
        };
        self.literals.extend_from_slice(literals);
        for (watched, blocker) in [(literals[0], literals[1]), (literals[1], literals[0])] {
            self.watches[watched.index()].push(Watch { clause, blocker });
        }
        clause
    }

    fn literals_of(&self, clause: Clause) -> &[Literal] {
        &self.literals[clause.start as usize..][..clause.len as usize]
    }

    fn assign(&mut self, literal: Literal, reason: Clause) {
        self.values[literal.index()] = Some(true);
        self.values[(!literal).index()] = Some(false);
        self.variables[literal.variable()] = Variable {
            level: self.levels.len() as u32,
            reason,
            phase: literal,
            seen: false,
        };
        self.trail.push(literal);
    }

    fn backtrack(&mut self, level: usize) {
        let Some(kept) = self.levels.get(level).copied() else {
            return;
        };
        for literal in self.trail.drain(kept..) {
            self.values[literal.index()] = None;
            self.values[(!literal).index()] = None;
            self.activity.offer(literal.variable());
        }
        self.levels.truncate(level);
        self.propagated = kept;
    }

    /// Returns a clause whose literals are all false, if it comes to one.
    fn propagate(&mut self) -> Option<Clause> {
        let mut conflict = None;
        while conflict.is_none() && self.propagated < self.trail.len() {
            let falsified = !self.trail[self.propagated];
            self.propagated += 1;
            let mut watches = core::mem::take(&mut self.watches[falsified.index()]);
            self.spent += 1 + watches.len() as u64 / 8;
            watches.retain_mut(|watch| {
                if conflict.is_some() || self.holds(watch.blocker) {
                    return true;
                }
                if watch.clause.len > 2 && self.rewatch(watch, falsified) {
                    return false;
                }
                match self.values[watch.blocker.index()] {
                    None => self.assign(watch.blocker, watch.clause),
                    Some(false) => conflict = Some(watch.clause),
                    Some(true) => {}
                }
                true
            });
            self.watches[falsified.index()] = watches;
        }
        conflict
    }

    /// Moves a watch to a literal that is not false. If it stays, its blocker is the other watched one.
    fn rewatch(&mut self, watch: &mut Watch, falsified: Literal) -> bool {
        let literals = &mut self.literals[watch.clause.start as usize..];
        let literals = &mut literals[..watch.clause.len as usize];
        if literals[0] == falsified {
            literals.swap(0, 1);
        }
        watch.blocker = literals[0];
        if self.values[literals[0].index()] == Some(true) {
            return false;
        }
        let is_open = |literal: &Literal| self.values[literal.index()] != Some(false);
        let Some(place) = literals[2..].iter().position(is_open) else {
            return false;
        };
        literals.swap(1, place + 2);
        self.watches[literals[1].index()].push(*watch);
        true
    }

    /// A clause that follows from a conflict, and has one literal of the last level, which comes first.
    fn analyze(&mut self, conflict: Clause) -> Vec<Literal> {
        let (mut lesson, mut marked) = (vec![Literal(0)], Vec::new());
        let (mut clause, mut open, mut place) = (conflict, 0, self.trail.len());
        loop {
            for index in clause.start..clause.start + clause.len {
                let literal = self.literals[index as usize];
                let variable = &mut self.variables[literal.variable()];
                if variable.level == 0 || core::mem::replace(&mut variable.seen, true) {
                    continue;
                }
                marked.push(literal.variable());
                self.activity.bump(literal.variable());
                match variable.level as usize == self.levels.len() {
                    true => open += 1,
                    false => lesson.push(literal),
                }
            }
            place -= 1;
            while !self.variables[self.trail[place].variable()].seen {
                place -= 1;
            }
            open -= 1;
            if open == 0 {
                break;
            }
            clause = self.variables[self.trail[place].variable()].reason;
        }
        lesson[0] = !self.trail[place];
        let first = lesson[0];
        lesson.retain(|literal| *literal == first || !self.is_implied(*literal, 8, &mut marked));
        self.spent += marked.len() as u64;
        for variable in marked {
            self.variables[variable].seen = false;
        }
        lesson
    }

    /// Whether a literal's value follows from those of the seen ones.
    fn is_implied(&mut self, literal: Literal, depth: usize, marked: &mut Vec<usize>) -> bool {
        let reason = self.variables[literal.variable()].reason;
        let mut others = reason.start..reason.start + reason.len;
        reason.len > 0
            && others.all(|index| {
                let other = self.literals[index as usize];
                let Variable { level, seen, .. } = self.variables[other.variable()];
                if level == 0 || seen || other.variable() == literal.variable() {
                    return true;
                }
                let is_implied = depth > 0 && self.is_implied(other, depth - 1, marked);
                self.variables[other.variable()].seen = is_implied;
                marked.push(other.variable());
                is_implied
            })
    }

    fn learn(&mut self, conflict: Clause) {
        let mut lesson = self.analyze(conflict);
        let level = |literal: &Literal| self.variables[literal.variable()].level;
        lesson[1..].sort_unstable_by_key(|literal| core::cmp::Reverse(level(literal)));
        let span = lesson.chunk_by(|a, b| level(a) == level(b)).count();
        self.backtrack(lesson.get(1).map_or(0, level) as usize);
        let reason = match lesson.len() {
            1 => NO_CLAUSE,
            _ => self.attach(&lesson),
        };
        self.learned.extend((span > 3).then_some((span, reason)));
        self.assign(lesson[0], reason);
        self.activity.decay();
    }

    /// Drops the half of the learned clauses that span most levels. No level may be open.
    fn tidy(&mut self) {
        self.learned.sort_by_key(|learned| learned.0);
        for (_, clause) in self.learned.split_off(self.learned.len() / 2) {
            for watched in [0, 1].map(|place| self.literals_of(clause)[place]) {
                self.watches[watched.index()].retain(|watch| watch.clause.start != clause.start);
            }
        }
    }

    /// Whether the clauses and the `assumed` literals can all hold. `None` if `effort` did not tell.
    pub fn solve(&mut self, assumed: &[Literal], effort: u64) -> Option<bool> {
        const MOST_LEARNED: usize = 8000;
        const CONFLICTS_OF_A_SHORT_TRY: u64 = 100;
        let until = self.spent.saturating_add(effort);
        while self.spent < until {
            self.backtrack(0);
            if self.learned.len() > MOST_LEARNED {
                self.tidy();
            }
            // Each doubling of the length comes half as often.
            self.restarts += 1;
            let conflicts = CONFLICTS_OF_A_SHORT_TRY << (self.restarts.trailing_zeros() / 2);
            if let Some(answer) = self.descend(assumed, conflicts, until) {
                return Some(answer);
            }
        }
        None
    }

    fn descend(&mut self, assumed: &[Literal], mut conflicts: u64, until: u64) -> Option<bool> {
        while !self.is_contradictory {
            if let Some(conflict) = self.propagate() {
                self.is_contradictory = self.levels.is_empty();
                if !self.is_contradictory {
                    self.learn(conflict);
                    conflicts -= 1;
                    if conflicts == 0 || self.spent >= until {
                        return None;
                    }
                }
                continue;
            }
            let is_open = |variable: &usize| self.values[2 * variable].is_none();
            let next = match assumed.get(self.levels.len()) {
                Some(literal) if self.holds(!*literal) => return Some(false),
                Some(literal) => *literal,
                None if self.trail.len() == self.variables.len() => return Some(true),
                None => {
                    let variable = core::iter::from_fn(|| self.activity.pop()).find(is_open)?;
                    self.variables[variable].phase
                }
            };
            self.levels.push(self.trail.len());
            if !self.holds(next) {
                self.assign(next, NO_CLAUSE);
            }
        }
        Some(false)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    const VARIABLES: u32 = 10;

    fn literals(lengths: core::ops::Range<usize>) -> impl Strategy<Value = Vec<Literal>> {
        prop::collection::vec((0..2 * VARIABLES).prop_map(Literal), lengths)
    }

    proptest! {
            #[test]
            fn it_agrees_with_trying_every_assignment(
                questions in prop::collection::vec((literals(2..5), literals(0..3)), 1..70),
            ) {
                let (mut solver, mut clauses) = (Solver::default(), Vec::new());
                for _ in 0..VARIABLES {
     solver.literal();
    }
                let mut left = Vec::from_iter(0..1_u32 << VARIABLES);
                let holds = |bits: u32, literal: &Literal| bits >> literal.variable() & 1 != literal.0 % 2;
                for (clause, assumed) in questions {
                    left.retain(|bits| clause.iter().any(|literal| holds(*bits, literal)));
                    solver.require(clause.clone());
                    clauses.push(clause);
                    let can = left.iter().any(|bits| assumed.iter().all(|it| holds(*bits, it)));
                    prop_assert_eq!(solver.solve(&assumed, u64::MAX), Some(can));
                    if can {
                        prop_assert!(assumed.iter().all(|it| solver.holds(*it)));
                        prop_assert!(clauses.iter().all(|it| it.iter().any(|it| solver.holds(*it))));
                    }
                }
            }
        }

    /// It takes enough conflicts to restart, and to drop learned clauses.
    #[test]
    fn nine_pigeons_fit_in_nine_holes_but_not_in_eight() {
        let mut solver = Solver::default();
        let sits = [(); 9].map(|()| [(); 9].map(|()| solver.literal()));
        for (pigeon, holes) in sits.iter().enumerate() {
            solver.require(*holes);
            for (other, hole) in (0..pigeon).flat_map(|other| (0..9).map(move |it| (other, it))) {
                solver.require([!holes[hole], !sits[other][hole]]);
            }
        }
        let last_is_shut = sits.map(|holes| !holes[8]);
        assert_eq!(solver.solve(&last_is_shut, 1000), None);
        assert_eq!(solver.solve(&last_is_shut, u64::MAX), Some(false));
        assert_eq!(solver.solve(&[], u64::MAX), Some(true));
    }
}
