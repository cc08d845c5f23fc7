//! Values are small numbers, and sets of them are bit sets.

use core::ops::{BitAnd, BitOr, BitOrAssign, Sub};

pub type Value = u8;

pub const NONE: Value = 0;
pub const FALSE: Value = 1;
pub const TRUE: Value = 2;
/// A member of no type, so a step that would send or store it cannot happen.
pub const UNDEFINED: Value = 255;

pub fn truth(holds: bool) -> Value {
    if holds { TRUE } else { FALSE }
}

/// A set of `data` values.
pub type Knowledge = ValueSet;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct ValueSet([u64; 4]);

impl ValueSet {
    pub const EMPTY: ValueSet = ValueSet([0; 4]);
    pub const ALL: ValueSet = ValueSet([u64::MAX; 4]);

    pub fn only(value: Value) -> Self {
        let mut words = [0; 4];
        words[usize::from(value / 64)] = 1 << (value % 64);
        ValueSet(words)
    }

    /// The members from `64 * index` on, one bit each.
    pub fn word(self, index: usize) -> u64 {
        self.0[index]
    }

    pub fn with_word(mut self, index: usize, bits: u64) -> Self {
        self.0[index] |= bits;
        self
    }

    pub fn meets(self, other: Self) -> bool {
        !(self & other).is_empty()
    }

    pub fn includes(self, other: Self) -> bool {
        (other - self).is_empty()
    }

    pub fn contains(self, value: Value) -> bool {
        self.0[usize::from(value / 64)] >> (value % 64) & 1 == 1
    }

    pub fn is_empty(self) -> bool {
        self.0[0] | self.0[1] | self.0[2] | self.0[3] == 0
    }

    pub fn len(self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    pub fn first(self) -> Option<Value> {
        let index = self.0.iter().position(|word| *word != 0)?;
        Some((index * 64) as Value + self.0[index].trailing_zeros() as Value)
    }

    pub fn single(self) -> Option<Value> {
        let [a, b, c, d] = self.0;
        if b | c | d == 0 {
            return a.is_power_of_two().then(|| a.trailing_zeros() as Value);
        }
        self.first().filter(|_| self.len() == 1)
    }

    /// How many members come before `value`, if it is one.
    pub fn rank(self, value: Value) -> Option<usize> {
        let word = usize::from(value / 64);
        let before: u32 = self.0[..word].iter().map(|word| word.count_ones()).sum();
        let within = (self.0[word] & ((1 << (value % 64)) - 1)).count_ones();
        self.contains(value).then_some((before + within) as usize)
    }

    pub fn iter(mut self) -> impl Iterator<Item = Value> + Clone {
        core::iter::from_fn(move || {
            let value = self.first()?;
            let word = &mut self.0[usize::from(value / 64)];
            *word &= *word - 1;
            Some(value)
        })
    }

    fn combine(self, other: Self, operator: impl Fn(u64, u64) -> u64) -> Self {
        ValueSet(core::array::from_fn(|index| {
            operator(self.0[index], other.0[index])
        }))
    }
}

impl BitAnd for ValueSet {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        self.combine(other, |a, b| a & b)
    }
}

impl BitOr for ValueSet {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        self.combine(other, |a, b| a | b)
    }
}

impl BitOrAssign for ValueSet {
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

impl Sub for ValueSet {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self.combine(other, |a, b| a & !b)
    }
}

impl FromIterator<Value> for ValueSet {
    fn from_iter<I: IntoIterator<Item = Value>>(values: I) -> Self {
        values
            .into_iter()
            .fold(ValueSet::EMPTY, |set, value| set | ValueSet::only(value))
    }
}

/// Their union.
impl FromIterator<ValueSet> for ValueSet {
    fn from_iter<I: IntoIterator<Item = ValueSet>>(sets: I) -> Self {
        sets.into_iter().fold(ValueSet::EMPTY, BitOr::bitor)
    }
}

/// Every way to pick one item from each list, the last varying fastest.
pub fn combinations<T: Clone>(
    lists: alloc::vec::Vec<alloc::vec::Vec<T>>,
) -> impl Iterator<Item = alloc::vec::Vec<T>> + Clone {
    let mut next = lists
        .iter()
        .all(|list| !list.is_empty())
        .then(|| alloc::vec![0; lists.len()]);
    core::iter::from_fn(move || {
        let mut indexes = next.take()?;
        let picked = lists
            .iter()
            .zip(&indexes)
            .map(|(list, index)| list[*index].clone())
            .collect();
        if let Some(place) =
            (0..lists.len()).rfind(|place| indexes[*place] + 1 < lists[*place].len())
        {
            indexes[place] += 1;
            indexes[place + 1..].fill(0);
            next = Some(indexes);
        }
        Some(picked)
    })
}

/// Every tuple with one value from each domain.
pub fn tuples(
    domains: impl IntoIterator<Item = ValueSet>,
) -> impl Iterator<Item = alloc::vec::Vec<Value>> + Clone {
    combinations(
        domains
            .into_iter()
            .map(|domain| domain.iter().collect())
            .collect(),
    )
}

pub fn tuple_count(domains: impl IntoIterator<Item = ValueSet>) -> usize {
    domains
        .into_iter()
        .fold(1, |count, domain| count.saturating_mul(domain.len()))
}

/// Lets each slot also hold what the same slot of `more` can.
pub fn widen(slots: &mut [ValueSet], more: &[ValueSet]) {
    for (all, more) in slots.iter_mut().zip(more) {
        *all |= *more;
    }
}
