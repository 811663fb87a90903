//! Answers that are worked out once, and shared between threads.

use std::hash::Hash;

use foldhash::HashMap;
use parking_lot::Mutex;

pub struct Memo<K, V>(Mutex<HashMap<K, V>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Memo(Mutex::default())
    }
}

impl<K: Eq + Hash, V: Clone> Memo<K, V> {
    /// The work is done outside the lock, so two threads may both do it.
    pub fn get(&self, key: K, work: impl FnOnce() -> V) -> V {
        if let Some(known) = self.0.lock().get(&key) {
            return known.clone();
        }
        let fresh = work();
        self.0.lock().insert(key, fresh.clone());
        fresh
    }
}
