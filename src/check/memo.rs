//! Keeps what rules work out from long records. Any number of instances may share one, and to read
//! it again for each would take quadratic time.

use std::hash::Hash;

use foldhash::HashMap;
use parking_lot::Mutex;

use crate::model::Instance;

/// In bytes. Up to here, reading a record again is about as fast as looking up the answer.
const LONG: usize = 1024;

/// How many bytes the record takes in the file.
pub fn length(instance: Instance) -> usize {
    instance.model().file.span(instance.handle().record()).len()
}

pub fn is_long(instance: Instance) -> bool {
    length(instance) > LONG
}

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
