//! One sort for all that is not sorted often or by the million.
//!
//! The standard library compiles its whole sort again for each closure, which was a tenth of the
//! compiler's work. These are stable too, and somewhat slower.

use std::cmp::Ordering;

pub trait Sort<T> {
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.order_by(|a, b| key(a).cmp(&key(b)));
    }
}

impl<T> Sort<T> for [T] {
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        let partners = swaps(self.len(), &|a, b| compare(&self[a], &self[b]));
        for (position, &partner) in partners.iter().enumerate() {
            self.swap(position, partner);
        }
    }
}

/// For each position in turn, the one to swap it with.
fn swaps(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut sources = Vec::from_iter(0..count);
    sources.sort_by(|&a, &b| compare(a, b));
    for position in 0..count {
        // An earlier swap may have moved the item that belongs here.
        while sources[position] < position {
            sources[position] = sources[sources[position]];
        }
    }
    sources
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(64))]

        #[test]
        fn it_gives_the_order_of_a_stable_sort(keys in prop::collection::vec(0..20_u8, 0..300)) {
            let mut ours = Vec::from_iter(keys.into_iter().enumerate());
            let mut standard = ours.clone();
            ours.order_by_key(|&(_, key)| key);
            standard.sort_by_key(|&(_, key)| key);
            prop_assert_eq!(ours, standard);
        }
    }
}
