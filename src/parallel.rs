//! Loops on all cores.
//!
//! A chain of rayon's iterators compiles its whole scheduler again for each closure, which was a
//! quarter of all the code that the compiler made. These functions share one copy.

use parking_lot::Mutex;
use rayon::prelude::*;

/// Enough that one slow item does not leave the other threads idle.
const RUNS_PER_THREAD: usize = 128;

/// The results, in the order of the items.
pub fn map<'a, T: Sync, U: Send>(items: &'a [T], work: impl Fn(&'a T) -> U + Sync) -> Vec<U> {
    flat_map(items, |item| [work(item)])
}

/// All that the work gives for each item, in order. An `Option` gives one thing or none.
pub fn flat_map<'a, T: Sync, I: IntoIterator<Item: Send>>(
    items: &'a [T],
    work: impl Fn(&'a T) -> I + Sync,
) -> Vec<I::Item> {
    let length = items.len().div_ceil(RUNS_PER_THREAD * rayon::current_num_threads()).max(1);
    let results: Vec<_> = items.chunks(length).map(|_| Mutex::new(Vec::new())).collect();
    for_each_index(results.len(), &|run| {
        let mut own = Vec::new();
        for item in items[run * length..].iter().take(length) {
            own.extend(work(item));
        }
        *results[run].lock() = own;
    });
    let mut all = Vec::new();
    for own in results {
        all.append(&mut own.into_inner());
    }
    all
}

/// Both results, worked out side by side.
pub fn join<A: Send, B: Send>(
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    let (mut a, mut b) = (None, None);
    run_both(Box::new(|| a = Some(first())), Box::new(|| b = Some(second())));
    a.zip(b).expect("both have run")
}

fn run_both(first: Box<dyn FnOnce() + Send + '_>, second: Box<dyn FnOnce() + Send + '_>) {
    rayon::join(first, second);
}

fn for_each_index(count: usize, work: &(dyn Fn(usize) + Sync)) {
    (0..count).into_par_iter().with_max_len(1).for_each(work);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_keep_the_order_of_their_items() {
        for length in [0, 1, 10_001] {
            let items = Vec::from_iter(0..length);
            assert_eq!(map(&items, |&item| item), items);
            let even = |&item: &usize| Some(item).filter(|item| item % 2 == 0);
            assert_eq!(flat_map(&items, even), Vec::from_iter((0..length).step_by(2)));
        }
    }
}
