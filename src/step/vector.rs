//! The tuned scanner: indexes ordinary records with the widest vector instructions that this
//! processor has, and stops at the first statement that needs the plain reader.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u8x32};
use foldhash::HashMap;

use super::KeywordId;
use super::index::{Index, KeywordLookup};
use super::marks::Delimiters;
use super::near::instance_number;
use super::statement::is_keyword;

const WIDTH: usize = 32;

/// Indexes records from the start of the span on, and says where it stopped.
pub fn ordinary_records<'a>(
    bytes: &'a [u8],
    span: Range<usize>,
    keywords: &mut Keywords<'a>,
    index: &mut Index,
) -> usize {
    dispatch!(Level::new(), simd => records(simd, bytes, span, keywords, index))
}

#[inline(always)]
fn records<'a, S: Simd>(
    simd: S,
    bytes: &'a [u8],
    span: Range<usize>,
    keywords: &mut Keywords<'a>,
    index: &mut Index,
) -> usize {
    let mut at = span.start;
    let Some(mut marks) = Delimiters::from(simd, bytes, at) else { return at };
    loop {
        while let Some(b'\n' | b'\r') = bytes.get(at) {
            at += 1;
        }
        if at >= span.end {
            return at;
        }
        let Some((id, kind, end)) = record(simd, bytes, at, &mut marks, keywords) else {
            return at;
        };
        index.push(id, at, kind);
        at = end;
    }
}

#[inline(always)]
fn record<'a, S: Simd>(
    simd: S,
    bytes: &'a [u8],
    start: usize,
    marks: &mut Delimiters<S>,
    keywords: &mut Keywords<'a>,
) -> Option<(u64, KeywordId, usize)> {
    let (equals, end) = (marks.next()?, marks.next()?);
    let (id, digits_end) = instance_number(bytes, start)?;
    let is_ordinary = equals == digits_end + usize::from(bytes[digits_end] == b' ')
        && bytes[equals] == b'='
        && bytes[end - 1..=end] == *b");";
    if !is_ordinary {
        return None;
    }
    let keyword = equals + 1 + usize::from(bytes[equals + 1] == b' ');
    let open = next_bracket(simd, bytes, keyword..end)?;
    Some((id, keywords.kind(simd, bytes, keyword..open)?, end + 1))
}

#[inline(always)]
fn next_bracket<S: Simd>(simd: S, bytes: &[u8], span: Range<usize>) -> Option<usize> {
    let mut at = span.start;
    while at < span.end {
        match u8x32::from_slice(simd, bytes.get(at..at + WIDTH)?).simd_eq(b'(').to_bitmask() {
            0 => at += WIDTH,
            bits => return Some(at + bits.trailing_zeros() as usize).filter(|&at| at < span.end),
        }
    }
    None
}

/// The keywords seen so far, so that each is checked and looked up once.
pub struct Keywords<'a> {
    /// The latest ones, each with the bracket after it. One comparison of vectors confirms a hit.
    recent: Box<[([u8; WIDTH], KeywordId); 256]>,
    known: HashMap<&'a [u8], KeywordId>,
    kind_of: KeywordLookup<'a>,
}

impl<'a> Keywords<'a> {
    pub fn new(kind_of: KeywordLookup<'a>) -> Self {
        Keywords { recent: Box::new([([0; WIDTH], 0); 256]), known: HashMap::default(), kind_of }
    }

    #[inline(always)]
    fn kind<S: Simd>(&mut self, simd: S, bytes: &'a [u8], span: Range<usize>) -> Option<KeywordId> {
        let block = bytes.get(span.start..)?.first_chunk::<WIDTH>()?;
        let ending = u64::from_le_bytes(*bytes.get(..span.end)?.last_chunk()?);
        let slot =
            ((ending ^ span.len() as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 56) as usize;
        let (recent, kind) = &self.recent[slot];
        let same = u8x32::from_slice(simd, block).simd_eq(u8x32::from_slice(simd, recent));
        if same.to_bitmask().trailing_ones() as usize > span.len() {
            return Some(*kind);
        }
        let keyword = &bytes[span];
        let kind = self.known.get(keyword).copied().or_else(|| self.learn(keyword))?;
        self.recent[slot] = (*block, kind);
        Some(kind)
    }

    #[cold]
    fn learn(&mut self, keyword: &'a [u8]) -> Option<KeywordId> {
        let word = keyword.trim_ascii();
        if !word.iter().all(|&byte| is_keyword(byte)) {
            return None;
        }
        let kind = (self.kind_of)(word);
        self.known.insert(keyword, kind);
        Some(kind)
    }
}
