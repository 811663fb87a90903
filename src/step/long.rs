//! Remembers where the values of long records stand.
//!
//! A relationship names its storey or its type after a list of perhaps 100,000 elements. Stepping
//! over that list once for each of them would take quadratic time.

use std::ops::Range;
use std::sync::OnceLock;

use foldhash::HashMap;

use super::parameter::decode;
use super::{List, Parameter};

/// In bytes. A shorter record is stepped through faster than it is looked up.
pub const LONG: usize = 512;

pub struct LongRecords(HashMap<u32, OnceLock<Vec<Range<usize>>>>);

impl LongRecords {
    pub fn new(starts: &[u32], file_size: usize) -> Self {
        let lengths = starts.windows(2).map(|pair| (pair[1] - pair[0]) as usize);
        let last = starts.last().map(|&start| file_size - start as usize);
        let long = (0..).zip(lengths.chain(last)).filter(|&(_, length)| length > LONG);
        LongRecords(long.map(|(record, _)| (record, OnceLock::new())).collect())
    }

    /// `inside` is the record's text after the opening bracket.
    pub fn parameter<'a>(
        &self,
        record: u32,
        inside: &'a [u8],
        position: usize,
    ) -> Option<Parameter<'a>> {
        let inside = inside.trim_ascii_start();
        let spans = self.0.get(&record)?.get_or_init(|| spans(inside));
        Some(decode(&inside[spans.get(position)?.clone()]))
    }
}

fn spans(inside: &[u8]) -> Vec<Range<usize>> {
    let mut list = List::after_bracket(inside);
    let mut start = 0;
    let next = || {
        let span = start..start + list.step()?.len();
        start = span.end + 1;
        Some(span)
    };
    std::iter::from_fn(next).collect()
}
