//! Compares records of two files, whose instance numbers have nothing to do with each other.

use super::parameter::past_quote;
use super::{File, near};

impl File {
    /// Whether two records have the same kind and, but for their references, the same text.
    /// `are_alike` is asked about each pair of instance numbers.
    pub fn is_alike(
        &self,
        record: u32,
        (other, their_record): (&File, u32),
        mut are_alike: impl FnMut(u64, u64) -> bool,
    ) -> bool {
        if self.kinds()[record as usize] != other.kinds()[their_record as usize] {
            return false;
        }
        let (mut own, mut theirs) = (self.inside(record), other.inside(their_record));
        loop {
            let mark = near::find([b'#', b'\'', b';'], own, 0);
            let end = match own.get(mark) {
                Some(b'#') => mark,
                Some(b'\'') => past_quote(own, mark + 1),
                Some(_) => return theirs.starts_with(&own[..=mark]),
                None => return own == theirs,
            };
            // Between two references there is mostly just a comma, which is not worth a call.
            if theirs.len() < end || own[..end].iter().zip(theirs).any(|(a, b)| a != b) {
                return false;
            }
            let (own_end, their_end) = if end == mark {
                match (reference(own, mark), reference(theirs, mark)) {
                    (Some(own), Some(theirs)) if are_alike(own.0, theirs.0) => (own.1, theirs.1),
                    _ => return false,
                }
            } else {
                (end, end)
            };
            (own, theirs) = (&own[own_end..], &theirs[their_end..]);
        }
    }
}

/// The instance number that starts here, and where it ends.
#[inline]
fn reference(text: &[u8], start: usize) -> Option<(u64, usize)> {
    near::instance_number(text, start).or_else(|| {
        let digits = text[start..].strip_prefix(b"#")?;
        let count = near::past_digits(digits, 0);
        Some((str::from_utf8(&digits[..count]).ok()?.parse().ok()?, start + 1 + count))
    })
}
