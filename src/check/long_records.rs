//! Rules keep what they work out from a long record. Any number of instances may share one, and to
//! read it again for each would take quadratic time.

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
