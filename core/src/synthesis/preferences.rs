//! The order that `prefer` lines put on mappings. An earlier line outweighs all the later ones.

use super::candidates;
use crate::engine::sets::{Set, SetStore};
use crate::language::program::{Program, Space};
use crate::report::Preference;
use alloc::vec::Vec;

/// For each `prefer` line, the combinations that follow it.
pub struct Ranking(Vec<Set>);

impl Ranking {
    pub fn of(program: &Program, space: &Space, sets: &mut SetStore) -> Self {
        let lines = space.preferences.iter();
        let following = lines.map(|it| candidates::satisfying(program, space, sets, &it.condition));
        Ranking(following.collect())
    }

    pub fn is_flat(&self) -> bool {
        self.0.is_empty()
    }

    /// The members of a set that no other is preferred to.
    pub fn best(&self, sets: &mut SetStore, set: Set) -> Set {
        self.0
            .iter()
            .fold(set, |best, line| match sets.and(best, *line) {
                Set::EMPTY => best,
                better => better,
            })
    }

    pub fn best_member(&self, sets: &mut SetStore, set: Set) -> Option<Vec<usize>> {
        let best = self.best(sets, set);
        sets.first(best)
    }

    /// The members of a set that follow exactly the same lines as `member`.
    pub fn equals(&self, sets: &mut SetStore, set: Set, member: &[usize]) -> Set {
        self.0
            .iter()
            .fold(set, |equals, line| match sets.contains(*line, member) {
                true => sets.and(equals, *line),
                false => sets.minus(equals, *line),
            })
    }

    /// The lines that `member` goes against.
    pub fn missed_by(&self, sets: &SetStore, member: &[usize]) -> Vec<usize> {
        let lines = 0..self.0.len();
        lines
            .filter(|line| !sets.contains(self.0[*line], member))
            .collect()
    }

    /// The lines that some member of the region goes against.
    pub fn missed_within(&self, sets: &SetStore, region: &[Vec<usize>]) -> Vec<usize> {
        let lines = 0..self.0.len();
        lines
            .filter(|line| !sets.covers(self.0[*line], region))
            .collect()
    }
}

pub fn reports(
    program: &Program,
    space: &Space,
    lines: impl IntoIterator<Item = usize>,
) -> Vec<Preference> {
    let report = |line: usize| {
        let written = &space.preferences[line];
        Preference {
            text: program.sources.quote(written.condition.span),
            description: written.reason.clone(),
            place: program.sources.place(written.condition.span),
        }
    };
    lines.into_iter().map(report).collect()
}
