//! Lists maximal constraints, the best first.
//!
//! Finding the largest box of a set is a hard problem, and only the order depends on it. So it gets a
//! fixed effort, after which boxes are grown from single members: still maximal, but perhaps smaller.

use super::preferences::Ranking;
use crate::Budget;
use crate::engine::sets::{Boxes, Region, Set, SetStore};
use crate::report::Error;
use alloc::{collections::BTreeSet, vec, vec::Vec};

/// Steps of the search for one constraint of the list, and for one box that only seeds another.
const EFFORT: usize = 20_000;
const EFFORT_FOR_A_SEED: usize = 2_000;
/// Many boxes of preferred mappings can grow into one constraint.
const MOST_REPEATS: usize = 32;

pub struct Listed {
    pub regions: Vec<Region>,
    /// Whether there are others, if that is known.
    pub more: Option<bool>,
    /// False if the effort ran out.
    pub largest_first: bool,
}

enum Next {
    Found(Region),
    NoMore,
    TooHard,
}

fn next_within(
    effort: usize,
    boxes: &mut Boxes,
    sets: &mut SetStore,
    budget: &mut Budget,
) -> Result<Next, Error> {
    let (bytes, mut steps, mut stopped) = (budget.byte_limit(), 0, None);
    let mut rationed = Budget::default().with_bytes(bytes).with_progress(|_| {
        steps += 1;
        stopped = (steps % 64 == 0).then(|| budget.poll(0).err()).flatten();
        stopped.is_none() && steps < effort
    });
    let next = boxes.next(sets, &mut rationed);
    drop(rationed);
    match (next, stopped) {
        (_, Some(error)) => Err(error),
        (Err(Error::Cancelled), _) => Ok(Next::TooHard),
        (next, _) => Ok(next?.map_or(Next::NoMore, Next::Found)),
    }
}

fn around_first(sets: &SetStore, set: Set) -> Option<Region> {
    let alone = sets.first(set)?.into_iter().map(|option| vec![option]);
    Some(sets.grown(set, alone.collect()))
}

/// A maximal box of the set: the largest, where that is cheap to find.
pub fn large_box(
    sets: &mut SetStore,
    set: Set,
    budget: &mut Budget,
) -> Result<Option<Region>, Error> {
    Ok(
        match next_within(EFFORT_FOR_A_SEED, &mut Boxes::of(set), sets, budget)? {
            Next::Found(region) => Some(region),
            Next::NoMore | Next::TooHard => around_first(sets, set),
        },
    )
}

/// First come the constraints around the largest boxes of the most preferred mappings, then those
/// for the next rank, and last whatever is left, by size.
pub fn list(
    sets: &mut SetStore,
    valid: Set,
    ranking: &Ranking,
    wanted: usize,
    budget: &mut Budget,
) -> Result<Listed, Error> {
    let mut lister = Lister {
        valid,
        wanted,
        regions: Vec::new(),
        seen: BTreeSet::new(),
        largest_first: true,
    };
    let mut unranked = if ranking.is_flat() { Set::EMPTY } else { valid };
    while !unranked.is_empty() && !lister.has_enough() {
        let rank = ranking.best(sets, unranked);
        unranked = sets.minus(unranked, rank);
        lister.add_around(rank, sets, budget)?;
    }
    lister.add_around(valid, sets, budget)?;
    sets.check()?;
    let more = lister.has_enough();
    lister.regions.truncate(wanted);
    Ok(Listed {
        more: (more || lister.largest_first).then_some(more),
        regions: lister.regions,
        largest_first: lister.largest_first,
    })
}

struct Lister {
    valid: Set,
    wanted: usize,
    regions: Vec<Region>,
    seen: BTreeSet<Region>,
    largest_first: bool,
}

impl Lister {
    /// One more than is wanted shows that there are more.
    fn has_enough(&self) -> bool {
        self.regions.len() > self.wanted
    }

    fn add(&mut self, region: Region) -> bool {
        let is_new = self.seen.insert(region.clone());
        self.regions.extend(is_new.then_some(region));
        is_new
    }

    fn add_around(
        &mut self,
        part: Set,
        sets: &mut SetStore,
        budget: &mut Budget,
    ) -> Result<(), Error> {
        let (mut boxes, mut repeats) = (Boxes::of(part), 0);
        while !self.has_enough() && (part == self.valid || repeats < MOST_REPEATS) {
            match next_within(EFFORT, &mut boxes, sets, budget)? {
                Next::Found(region) if part == self.valid => drop(self.add(region)),
                Next::Found(seed) => {
                    repeats += usize::from(!self.add(sets.grown(self.valid, seed)))
                }
                Next::NoMore => break,
                Next::TooHard => return self.add_grown(part, sets, budget),
            }
        }
        Ok(())
    }

    fn add_grown(
        &mut self,
        part: Set,
        sets: &mut SetStore,
        budget: &mut Budget,
    ) -> Result<(), Error> {
        self.largest_first = false;
        let (mut left, mut removed) = (part, 0);
        while !self.has_enough() {
            budget.poll(sets.bytes())?;
            for region in &self.regions[removed..] {
                let members = sets.region(region);
                left = sets.minus(left, members);
            }
            removed = self.regions.len();
            sets.check()?;
            let Some(seed) = around_first(sets, left) else {
                break;
            };
            self.add(sets.grown(self.valid, sets.grown(part, seed)));
        }
        Ok(())
    }
}
