//! Reads values that are written as ISO 10303-21 asks, and refuses all else without saying why.
//!
//! It converts no number, and so is several times as fast as decoding. What it accepts, the grammar
//! accepts too, and the decoder takes for the same kind of value.

use super::{Text, near};

/// No integer of so many digits overflows, and no real with so many before its point.
const MOST_DIGITS: usize = 18;

/// After it has refused a value it may stand anywhere.
pub struct StrictReader<'a> {
    text: &'a [u8],
    at: usize,
}

impl<'a> StrictReader<'a> {
    /// Stands before the opening bracket of a record whose keyword is of this length.
    #[inline]
    pub(super) fn after_keyword(text: &'a [u8], keyword: usize) -> Option<Self> {
        let mut reader = StrictReader { text, at: 0 };
        reader.reference()?;
        reader.expect(b'=')?;
        reader.peek()?;
        reader.at += keyword;
        Some(reader)
    }

    /// The next byte that is no blank.
    #[inline(always)]
    pub fn peek(&mut self) -> Option<u8> {
        loop {
            match *self.text.get(self.at)? {
                byte if byte > b' ' || !byte.is_ascii_whitespace() => return Some(byte),
                _ => self.at += 1,
            }
        }
    }

    /// Takes the byte if it comes next.
    #[inline(always)]
    pub fn skip(&mut self, byte: u8) -> bool {
        let is_next = self.peek() == Some(byte);
        if is_next {
            self.at += 1;
        }
        is_next
    }

    #[inline(always)]
    pub fn expect(&mut self, byte: u8) -> Option<()> {
        if self.skip(byte) { Some(()) } else { None }
    }

    #[inline(always)]
    pub fn reference(&mut self) -> Option<u64> {
        self.peek()?;
        let (id, end) = near::instance_number(self.text, self.at)?;
        self.at = end;
        Some(id)
    }

    #[inline(always)]
    pub fn integer(&mut self) -> Option<()> {
        let start = usize::from(self.peek()? == b'-') + self.at;
        self.at = near::past_digits(self.text, start);
        if (1..=MOST_DIGITS).contains(&(self.at - start)) { Some(()) } else { None }
    }

    #[inline(always)]
    pub fn real(&mut self) -> Option<()> {
        self.integer()?;
        self.fraction()
    }

    /// An integer or a real.
    pub fn number(&mut self) -> Option<()> {
        self.integer()?;
        if self.text.get(self.at) == Some(&b'.') { self.fraction() } else { Some(()) }
    }

    #[inline(always)]
    fn fraction(&mut self) -> Option<()> {
        if *self.text.get(self.at)? != b'.' {
            return None;
        }
        self.at = near::past_digits(self.text, self.at + 1);
        if matches!(self.text.get(self.at)?, b'E' | b'e') { self.exponent() } else { Some(()) }
    }

    /// One that surely leaves the number finite.
    fn exponent(&mut self) -> Option<()> {
        let sign = *self.text.get(self.at + 1)?;
        let start = self.at + 1 + usize::from(matches!(sign, b'-' | b'+'));
        self.at = near::past_digits(self.text, start);
        match &self.text[start..self.at] {
            [_] | [_, _] | [b'0', _, _] => Some(()),
            [_, _, _] if sign == b'-' => Some(()),
            _ => None,
        }
    }

    /// A string in UTF-8 whose escapes are sound.
    #[inline(always)]
    pub fn text(&mut self) -> Option<Text<'a>> {
        self.expect(b'\'')?;
        let (start, mut has_escapes) = (self.at, false);
        loop {
            self.at = near::find([b'\'', b'\\'], self.text, self.at);
            match &self.text[self.at..] {
                [b'\'', b'\'', ..] => self.at += 2,
                [b'\\', ..] => (self.at, has_escapes) = (self.at + 1, true),
                [] => return None,
                _ => break,
            }
        }
        let text = Text(&self.text[start..self.at]);
        self.at += 1;
        let is_utf8 = text.0.is_ascii() || str::from_utf8(text.0).is_ok();
        if !is_utf8 || has_escapes && text.has_bare_backslash() { None } else { Some(text) }
    }

    /// What stands before the next such byte: the item of an enumeration, or the keyword of a type.
    #[inline(always)]
    pub fn word_before(&mut self, end: u8) -> Option<&'a [u8]> {
        let start = self.at;
        self.at = near::find([end, b';'], self.text, start);
        let word = &self.text[start..self.at];
        self.expect(end)?;
        Some(word)
    }
}
