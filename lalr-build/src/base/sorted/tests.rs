//! Each stand-in against what it stands in for.

use std::collections::{BTreeMap, BTreeSet};

use pretty_assertions::assert_eq;

use super::{Sort, SortedMap, SortedSet};

/// Keys with repeats, each with its position.
fn pairs(seed: u64) -> Vec<(u8, usize)> {
    let mut rng = fastrand::Rng::with_seed(seed);
    (0..seed as usize).map(|at| (rng.u8(..30), at)).collect()
}

#[test]
fn the_sort_is_stable() {
    for seed in 0..100 {
        let (mut by_key, mut whole, mut expected) = (pairs(seed), pairs(seed), pairs(seed));
        by_key.order_by_key(|pair| pair.0);
        whole.reverse();
        whole.order();
        expected.sort();
        assert_eq!((&by_key, &whole), (&expected, &expected));
    }
}

#[test]
fn the_set_agrees_with_a_b_tree() {
    for seed in 0..100 {
        let keys = pairs(seed).into_iter().map(|pair| pair.0).collect::<Vec<_>>();
        let (mut ours, mut theirs) = (SortedSet::new(), BTreeSet::new());
        for &key in &keys {
            assert_eq!(ours.contains(&key), theirs.contains(&key));
            assert_eq!(ours.insert(key), theirs.insert(key));
        }
        assert_eq!(SortedSet::from_iter(keys).into_vec(), Vec::from_iter(theirs.clone()));
        assert_eq!(ours.pop_first(), theirs.pop_first());
        assert_eq!(ours.into_vec(), Vec::from_iter(theirs));
    }
}

#[test]
fn the_map_agrees_with_a_b_tree() {
    for seed in 0..100 {
        let (mut ours, mut theirs) = (SortedMap::new(), BTreeMap::new());
        for (key, at) in pairs(seed) {
            assert_eq!(ours.get(&key), theirs.get(&key));
            assert_eq!(ours.contains_key(&key), theirs.contains_key(&key));
            match at % 2 {
                0 => _ = (ours.insert(key, at), theirs.insert(key, at)),
                _ => _ = (*ours.or_default(key) += at, *theirs.entry(key).or_default() += at),
            }
        }
        assert_eq!(Vec::from_iter(ours), Vec::from_iter(theirs));
    }
}
