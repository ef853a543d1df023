//! Sets of dense indices.

use std::marker::PhantomData;

use crate::base::index::Id;

/// A set of indices below a bound. Sets that meet in an operation have the same bound.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct BitSet<I> {
    words: Box<[u64]>,
    id: PhantomData<I>,
}

impl<I: Id> BitSet<I> {
    pub fn empty(bound: usize) -> Self {
        Self { words: vec![0; bound.div_ceil(64)].into(), id: PhantomData }
    }

    pub fn full(bound: usize) -> Self {
        let mut set = Self::empty(bound);
        for (at, word) in set.words.iter_mut().enumerate() {
            *word = u64::MAX >> (64 * (at + 1)).saturating_sub(bound);
        }
        set
    }

    /// Returns whether `id` is new.
    #[inline(always)]
    pub fn insert(&mut self, id: I) -> bool {
        let is_new = !self.contains(id);
        self.words[id.index() / 64] |= 1 << (id.index() % 64);
        is_new
    }

    #[inline(always)]
    pub fn remove(&mut self, id: I) {
        self.words[id.index() / 64] &= !(1 << (id.index() % 64));
    }

    #[inline(always)]
    pub fn contains(&self, id: I) -> bool {
        self.words[id.index() / 64] >> (id.index() % 64) & 1 == 1
    }

    /// Returns whether the set grew.
    pub fn union_with(&mut self, other: &Self) -> bool {
        let mut added = 0;
        // Unoptimised, a `while` is several times faster than zipped iterators.
        let mut at = 0;
        while at < self.words.len() {
            added |= other.words[at] & !self.words[at];
            self.words[at] |= other.words[at];
            at += 1;
        }
        added != 0
    }

    pub fn intersection(&self, other: &Self) -> Self {
        let mut words: Box<[u64]> = self.words.clone();
        for at in 0..words.len() {
            words[at] &= other.words[at];
        }
        Self { words, id: PhantomData }
    }

    pub fn without(&self, other: &Self) -> Self {
        let mut words = self.words.clone();
        for at in 0..words.len() {
            words[at] &= !other.words[at];
        }
        Self { words, id: PhantomData }
    }

    pub fn is_empty(&self) -> bool {
        self.words.iter().all(|&word| word == 0)
    }

    pub fn len(&self) -> usize {
        let mut count = 0;
        for word in &self.words {
            count += word.count_ones() as usize;
        }
        count
    }

    /// The members in ascending order.
    pub fn iter(&self) -> impl Iterator<Item = I> {
        let (mut next_word, mut rest) = (0, 0_u64);
        std::iter::from_fn(move || {
            while rest == 0 {
                rest = *self.words.get(next_word)?;
                next_word += 1;
            }
            let bit = rest.trailing_zeros() as usize;
            rest &= rest - 1;
            Some(I::new((next_word - 1) * 64 + bit))
        })
    }
}
