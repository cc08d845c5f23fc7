//! Seeds, random numbers, and counts that show a sample to be worth something.

use std::collections::BTreeMap;
use std::ops::Range;

/// The first `usual` seeds, or as many as `MAPSYNTH_CASES` says if that is more.
pub fn seeds(usual: u64) -> Range<u64> {
    let asked = std::env::var("MAPSYNTH_CASES").map_or(0, |number| {
        number.parse().expect("MAPSYNTH_CASES must be a number")
    });
    0..usual.max(asked)
}

/// SplitMix64. It is written out so that a seed means the same model for ever.
pub struct Rng(u64);

impl Rng {
    pub fn new(seed: u64) -> Self {
        Rng(seed)
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) % bound as u64) as usize
    }

    pub fn chance(&mut self, percent: usize) -> bool {
        self.below(100) < percent
    }

    pub fn pick<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        &items[self.below(items.len())]
    }
}

/// How often the cases of a sample showed each thing.
#[derive(Debug, Default)]
pub struct Tally {
    cases: usize,
    seen: BTreeMap<&'static str, usize>,
}

impl Tally {
    pub fn case(&mut self) {
        self.cases += 1;
    }

    pub fn note(&mut self, what: &'static str, seen: bool) {
        *self.seen.entry(what).or_default() += usize::from(seen);
    }

    /// Each thing was seen, and at least so many times for every hundred cases.
    #[track_caller]
    pub fn expect(&self, least: &[(&str, usize)]) {
        std::println!("{self:?}");
        for (what, percent) in least {
            let seen = self.seen.get(what).copied().unwrap_or(0);
            assert!(
                seen > 0 && 100 * seen >= percent * self.cases,
                "the sample has too little of `{what}`: {self:?}"
            );
        }
    }
}
