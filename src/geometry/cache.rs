//! Results kept for reuse, within a budget of memory.

use std::hash::Hash;

use foldhash::HashMap;
use parking_lot::Mutex;

/// What an entry takes beside its contents, in bytes.
const OVERHEAD: usize = 160;

/// When the recent entries fill half the budget they become the older ones, and those are dropped.
pub struct Cache<K, T> {
    budget: usize,
    entries: Mutex<Generations<K, T>>,
}

struct Generations<K, T> {
    recent: HashMap<K, (T, usize)>,
    older: HashMap<K, (T, usize)>,
    recent_bytes: usize,
}

impl<K: Copy + Eq + Hash, T: Clone> Cache<K, T> {
    pub fn new(budget: usize) -> Self {
        let (recent, older) = Default::default();
        Cache { budget, entries: Mutex::new(Generations { recent, older, recent_bytes: 0 }) }
    }

    pub fn get(&self, key: K) -> Option<T> {
        let mut entries = self.entries.lock();
        if let Some((value, _)) = entries.recent.get(&key) {
            return Some(value.clone());
        }
        let (value, bytes) = entries.older.remove(&key)?;
        drop(entries);
        self.insert(key, value.clone(), bytes);
        Some(value)
    }

    pub fn insert(&self, key: K, value: T, bytes: usize) {
        let mut entries = self.entries.lock();
        let mut dropped = None;
        if entries.recent_bytes > self.budget / 2 {
            let recent = std::mem::take(&mut entries.recent);
            dropped = Some(std::mem::replace(&mut entries.older, recent));
            entries.recent_bytes = 0;
        }
        entries.recent_bytes += bytes + OVERHEAD;
        entries.recent.insert(key, (value, bytes));
        // The other threads need not wait while so much is freed.
        drop(entries);
        drop(dropped);
    }

    pub fn clear(&self) {
        let (recent, older) = Default::default();
        *self.entries.lock() = Generations { recent, older, recent_bytes: 0 };
    }
}
