//! Reads what is only a few bytes long or away, without a branch for each byte.
//!
//! `memchr` picks its instructions at each call, which costs more than such a search does.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u8x16};

const WIDTH: usize = 16;

/// A one in each byte.
const EACH: u64 = u64::from_le_bytes([1; 8]);

/// Where the next of these bytes stands from `at` on, or else the end of the text.
#[inline(always)]
pub fn find<const N: usize>(wanted: [u8; N], text: &[u8], mut at: usize) -> usize {
    while let Some(block) = text[at..].first_chunk() {
        match hits(wanted, block) {
            0 => at += WIDTH,
            hits => return at + hits.trailing_zeros() as usize,
        }
    }
    at + find_in_end(&wanted, &text[at..])
}

fn find_in_end(wanted: &[u8], end: &[u8]) -> usize {
    end.iter().take_while(|byte| !wanted.contains(byte)).count()
}

/// A bit for each byte of the block that is wanted.
#[inline]
fn hits<const N: usize>(wanted: [u8; N], block: &[u8; WIDTH]) -> u64 {
    dispatch!(Level::baseline(), simd => {
        let block = u8x16::from_slice(simd, block);
        let mut hits = block.simd_eq(wanted[0]);
        for &byte in &wanted[1..] {
            hits |= block.simd_eq(byte);
        }
        hits.to_bitmask()
    })
}

/// Reads `#123`, and says where it ends. None also for a very long one, and near the text's end.
#[inline(always)]
pub fn instance_number(text: &[u8], start: usize) -> Option<(u64, usize)> {
    let [b'#', digits @ ..] = text.get(start..)?.first_chunk::<16>()? else { return None };
    let (values, mut count) = leading_digits(*digits.first_chunk()?);
    let ones = values.checked_shl(64 - 8 * count as u32)?;
    let twos = (ones * 10 + (ones >> 8)) & 0x00FF_00FF_00FF_00FF;
    let fours = (twos * 100 + (twos >> 16)) & 0x0000_FFFF_0000_FFFF;
    let mut id = (fours.wrapping_mul(10_000) + (fours >> 32)) & 0xFFFF_FFFF;
    while let digit @ b'0'..=b'9' = *digits.get(count)? {
        (id, count) = (id * 10 + u64::from(digit - b'0'), count + 1);
    }
    Some((id, start + 1 + count))
}

/// Where the digits end that start here.
#[inline(always)]
pub fn past_digits(text: &[u8], mut at: usize) -> usize {
    while let Some(&bytes) = text[at..].first_chunk() {
        let (_, count) = leading_digits(bytes);
        at += count;
        if count < bytes.len() {
            return at;
        }
    }
    at + text[at..].iter().take_while(|byte| byte.is_ascii_digit()).count()
}

/// The value of each byte as a digit, and how many from the first on are digits.
#[inline(always)]
fn leading_digits(bytes: [u8; 8]) -> (u64, usize) {
    let values = u64::from_le_bytes(bytes) ^ (EACH * u64::from(b'0'));
    let others = (values | values.wrapping_add(EACH * 6)) & (EACH * 0xF0);
    (values, others.trailing_zeros() as usize / 8)
}
