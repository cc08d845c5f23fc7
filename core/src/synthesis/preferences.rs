//! The order that `prefer` lines put on mappings. An earlier line outweighs all the later ones.

use super::candidates;
use crate::engine::sets::{Set, SetStore};
use crate::language::program::{Convention, Program, Space};
use crate::report::Preference;
use alloc::vec::Vec;

pub struct Ranking {
    /// The combinations with no option that brings a warning. This outweighs all the lines.
    pub clear: Set,
    /// For each line of the `synthesize` block, the combinations that follow it.
    lines: Vec<Set>,
    /// These choose one mapping among equals. They put no order on constraints.
    conventions: Vec<Convention>,
    inherited: Vec<Option<usize>>,
}

impl Ranking {
    pub fn of(program: &Program, space: &Space, sets: &mut SetStore) -> Self {
        let lines = space.preferences.iter();
        let following = lines.map(|it| candidates::satisfying(program, space, sets, &it.condition));
        Ranking {
            clear: Set::ALL,
            lines: following.collect(),
            conventions: program.conventions_for(space),
            inherited: Vec::from_iter(
                (0..space.decisions.len()).map(|it| space.choice(it).inherited),
            ),
        }
    }

    pub fn is_flat(&self) -> bool {
        self.lines.is_empty() && self.clear == Set::ALL
    }

    /// The members of a set that no other is preferred to.
    pub fn best(&self, sets: &mut SetStore, set: Set) -> Set {
        core::iter::once(&self.clear)
            .chain(&self.lines)
            .fold(set, |best, line| match sets.and(best, *line) {
                Set::EMPTY => best,
                better => better,
            })
    }

    /// The members of a set that keep best to the platform's conventions.
    pub fn conventional(&self, sets: &mut SetStore, set: Set) -> Set {
        self.conventions.iter().fold(set, |best, convention| {
            let meeting = meeting(sets, convention, best);
            if meeting.is_empty() { best } else { meeting }
        })
    }

    /// Of the most preferred and conventional, the nearest to the mapping that the space extends.
    pub fn best_member(&self, sets: &mut SetStore, set: Set) -> Option<Vec<usize>> {
        let best = self.best(sets, set);
        let best = self.conventional(sets, best);
        sets.nearest(best, |decision, option| {
            usize::from(self.inherited[decision].is_some_and(|it| it != option))
        })
    }

    /// The members of a set that follow exactly the same lines as `member`.
    pub fn equals(&self, sets: &mut SetStore, set: Set, member: &[usize]) -> Set {
        core::iter::once(&self.clear)
            .chain(&self.lines)
            .fold(set, |equals, line| match sets.contains(*line, member) {
                true => sets.and(equals, *line),
                false => sets.minus(equals, *line),
            })
    }

    /// The lines that `member` goes against.
    pub fn missed_by(&self, sets: &SetStore, member: &[usize]) -> Vec<usize> {
        let lines = 0..self.lines.len();
        lines
            .filter(|line| !sets.contains(self.lines[*line], member))
            .collect()
    }

    /// The lines that some member of the region goes against.
    pub fn missed_within(&self, sets: &SetStore, region: &[Vec<usize>]) -> Vec<usize> {
        let lines = 0..self.lines.len();
        lines
            .filter(|line| !sets.covers(self.lines[*line], region))
            .collect()
    }
}

/// The members of a set that meet a convention.
pub fn meeting(sets: &mut SetStore, convention: &Convention, set: Set) -> Set {
    convention.avoids.iter().fold(set, |left, combination| {
        let options = Vec::from_iter(combination.iter().map(|it| sets.option(it.0, it.1)));
        let taking = sets.intersection(options);
        sets.minus(left, taking)
    })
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
