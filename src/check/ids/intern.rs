//! One copy of each text of an IDS, for any number of findings.

use std::sync::LazyLock;

use foldhash::HashSet;
use parking_lot::Mutex;

/// The text, kept until the program ends. Only words of an IDS belong here, never a model's:
/// then reading the same IDS again adds nothing.
pub fn interned(text: &str) -> &'static str {
    static TEXTS: LazyLock<Mutex<HashSet<&'static str>>> = LazyLock::new(Mutex::default);
    let mut texts = TEXTS.lock();
    if let Some(known) = texts.get(text) {
        return known;
    }
    let kept: &'static str = text.to_owned().leak();
    texts.insert(kept);
    kept
}
