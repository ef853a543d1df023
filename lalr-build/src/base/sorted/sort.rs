//! A stable sort that is compiled once, as it sorts positions and not items.

use std::cmp::Ordering;

pub trait Sort<T> {
    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K);

    fn order(&mut self)
    where
        T: Ord;
}

impl<T> Sort<T> for [T] {
    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        let compare = |one: usize, other: usize| key(&self[one]).cmp(&key(&self[other]));
        apply(swaps(self.len(), &compare), self);
    }

    fn order(&mut self)
    where
        T: Ord,
    {
        apply(swaps(self.len(), &|one, other| self[one].cmp(&self[other])), self);
    }
}

/// For each position in turn, the one to swap it with.
fn swaps(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut sources: Vec<usize> = (0..len).collect();
    sources.sort_by(|&one, &other| compare(one, other));
    for at in 0..len {
        // An item from an earlier position has been swapped away by then.
        while sources[at] < at {
            sources[at] = sources[sources[at]];
        }
    }
    sources
}

fn apply<T>(swaps: Vec<usize>, items: &mut [T]) {
    for (at, source) in swaps.into_iter().enumerate() {
        items.swap(at, source);
    }
}
