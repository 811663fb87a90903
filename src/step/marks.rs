//! Finds the bytes that give records their shape, sixty-four at a time and without branches.
//!
//! In an ordinary record those are one `=` and one `;`. Anything that would need the plain reader
//! is marked too: a comment, a stray quote, a line break inside a token or a string.

use fearless_simd::prelude::*;
use fearless_simd::u8x64;

const BLOCK: usize = 64;

/// No test looks further back than this, so blocks overlap by as much.
const OVERLAP: usize = 4;

pub struct Delimiters<'a, S> {
    simd: S,
    bytes: &'a [u8],
    /// Where the current block starts, and the marks in it that are yet to be given.
    start: usize,
    pending: u64,
    /// All ones if the next block starts inside a string.
    in_string: u64,
}

impl<'a, S: Simd> Delimiters<'a, S> {
    /// `start` is outside any string. None near the end of the file, as with [`Delimiters::next`].
    #[inline(always)]
    pub fn from(simd: S, bytes: &'a [u8], start: usize) -> Option<Self> {
        let mut marks = Delimiters { simd, bytes, start, pending: 0, in_string: 0 };
        marks.pending = marks.of_block()?;
        Some(marks)
    }

    /// The offset of the next mark.
    #[inline(always)]
    pub fn next(&mut self) -> Option<usize> {
        while self.pending == 0 {
            self.start += BLOCK - OVERLAP;
            self.pending = self.of_block()? >> OVERLAP << OVERLAP;
        }
        let offset = self.start + self.pending.trailing_zeros() as usize;
        self.pending &= self.pending - 1;
        Some(offset)
    }

    /// Each mask has a bit for each byte, so `<< 1` means "the byte after".
    #[inline(always)]
    fn of_block(&mut self) -> Option<u64> {
        let block = u8x64::from_slice(self.simd, self.bytes.get(self.start..self.start + BLOCK)?);
        let (quote, equals) = (any(block, b"'"), any(block, b"="));
        let (line_break, end_or_comment) = (any(block, b"\n\r"), any(block, b";/"));
        let (before_value, after_value) = (any(block, b"( ,") | line_break, any(block, b"),"));

        // From an opening quote up to its closing one. A doubled quote closes and opens again.
        let mut inside = quote;
        for shift in [1, 2, 4, 8, 16, 32] {
            inside ^= inside << shift;
        }
        inside ^= self.in_string;
        self.in_string = (inside >> (BLOCK - OVERLAP - 1) & 1).wrapping_neg();
        let (opening, closing) = (quote & inside, quote & !inside);

        let token = !(before_value | after_value | equals | end_or_comment);
        let (past_token, gap_after_token) = past_line_break(token, line_break);
        let (past_string, _) = past_line_break(closing, line_break);
        let stray = opening & !((before_value | closing) << 1)
            | closing << 1 & !(after_value | quote | line_break)
            | past_string & !after_value;
        let broken = line_break & inside | past_token & token | gap_after_token;
        Some(equals | stray | broken | end_or_comment & !inside)
    }
}

/// The bytes after a line end that follows one of these, and apart from them any third break.
#[inline(always)]
fn past_line_break(these: u64, line_break: u64) -> (u64, u64) {
    let first = these << 1 & line_break;
    let second = first << 1 & line_break;
    ((first | second) << 1 & !line_break, second << 1 & line_break)
}

#[inline(always)]
fn any<S: Simd, const N: usize>(block: u8x64<S>, wanted: &[u8; N]) -> u64 {
    let mut hits = block.simd_eq(wanted[0]);
    for &byte in &wanted[1..] {
        hits |= block.simd_eq(byte);
    }
    hits.to_bitmask()
}
