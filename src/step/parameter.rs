//! A record's values. Decoding is lazy: nothing is allocated, and nesting costs no stack.

use std::borrow::Cow;
use std::fmt;

use super::statement::is_keyword;
use super::{Text, near};

#[derive(Clone, Copy, Debug)]
pub enum Parameter<'a> {
    /// `$`
    Unset,
    /// `*`
    Derived,
    Integer(i64),
    Real(f64),
    Text(Text<'a>),
    /// `.WORD.`, which includes `.T.`, `.F.` and `.U.`
    Enumeration(Word<'a>),
    /// The hexadecimal digits between the double quotes.
    Binary(Word<'a>),
    /// `#12`
    Reference(u64),
    List(List<'a>),
    /// `KEYWORD(value)`
    Typed(Word<'a>, List<'a>),
    /// Text that is no value.
    Damaged(Word<'a>),
}

/// A keyword or an enumeration item, in whatever letter case the file has it.
#[derive(Clone, Copy, Debug)]
pub struct Word<'a>(pub &'a [u8]);

impl<'a> Word<'a> {
    pub fn is(self, word: &str) -> bool {
        self.0.eq_ignore_ascii_case(word.as_bytes())
    }

    /// How many bits the digits of a binary stand for. The first says how many are padding.
    pub fn bits(self) -> Option<usize> {
        let [padding @ b'0'..=b'3', digits @ ..] = self.0 else { return None };
        let bits = (4 * digits.len()).checked_sub(usize::from(padding - b'0'));
        bits.filter(|_| digits.iter().all(u8::is_ascii_hexdigit))
    }

    pub fn upper(self) -> Cow<'a, str> {
        match String::from_utf8_lossy(self.0) {
            word if word.bytes().any(|b| b.is_ascii_lowercase()) => {
                word.to_ascii_uppercase().into()
            }
            word => word,
        }
    }
}

impl fmt::Display for Word<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.upper())
    }
}

/// The values between two brackets, as an iterator.
#[derive(Clone, Copy, Debug, Default)]
pub struct List<'a> {
    /// From the next value on; None once the list has ended.
    rest: Option<&'a [u8]>,
}

impl<'a> List<'a> {
    /// The list that the text continues, up to its closing bracket.
    #[inline]
    pub(super) fn after_bracket(text: &'a [u8]) -> Self {
        let text = text.trim_ascii_start();
        List { rest: text.first().filter(|first| !matches!(first, b')' | b';')).map(|_| text) }
    }

    /// The text of the next value.
    #[inline(always)]
    pub(super) fn step(&mut self) -> Option<&'a [u8]> {
        let rest = self.rest?;
        let end = value_end(rest);
        self.pass(rest, end);
        Some(&rest[..end])
    }

    /// Like `nth`, but it need not find the end of a list. Past the last value it is unset.
    #[inline(always)]
    pub(super) fn at(mut self, position: usize) -> Parameter<'a> {
        for _ in 0..position {
            if self.step().is_none() {
                break;
            }
        }
        let Some(rest) = self.rest else { return Parameter::Unset };
        if let [b'(', inside @ ..] = rest {
            return Parameter::List(List::after_bracket(inside));
        }
        match plain_reference(rest) {
            Some((id, _)) => Parameter::Reference(id),
            None => decode(&rest[..value_end(rest)]),
        }
    }

    /// Goes on after the value that ends here.
    #[inline(always)]
    fn pass(&mut self, rest: &'a [u8], end: usize) {
        self.rest = if rest.get(end) == Some(&b',') { Some(&rest[end + 1..]) } else { None };
    }
}

impl<'a> Iterator for List<'a> {
    type Item = Parameter<'a>;

    #[inline]
    fn next(&mut self) -> Option<Parameter<'a>> {
        let rest = self.rest?;
        if let Some((id, end)) = plain_reference(rest) {
            self.pass(rest, end);
            return Some(Parameter::Reference(id));
        }
        let end = value_end(rest);
        self.pass(rest, end);
        Some(decode(&rest[..end]))
    }

    fn nth(&mut self, skipped: usize) -> Option<Parameter<'a>> {
        for _ in 0..skipped {
            self.step()?;
        }
        self.next()
    }

    fn count(mut self) -> usize {
        std::iter::from_fn(|| self.step()).count()
    }
}

pub(super) fn references(text: &[u8]) -> impl Iterator<Item = u64> {
    let mut at = 0;
    std::iter::from_fn(move || {
        loop {
            at = near::find([b'#', b'\'', b';'], text, at);
            match text.get(at)? {
                b'#' => {
                    let start = at + 1;
                    at = near::past_digits(text, start);
                    if let Some(id) = whole_number(&text[start..at]) {
                        return Some(id);
                    }
                }
                b'\'' => at = past_quote(text, at + 1),
                _ => return None,
            }
        }
    })
}

/// Most values are references, whose digits need to be read only once. Also says where it ends.
#[inline(always)]
fn plain_reference(text: &[u8]) -> Option<(u64, usize)> {
    near::instance_number(text, 0).filter(|&(_, end)| matches!(text[end], b',' | b')'))
}

/// The offset of the comma, bracket or semicolon that follows the first value.
#[inline]
fn value_end(text: &[u8]) -> usize {
    let mut at = 0;
    loop {
        at = near::find([b',', b')', b';', b'\'', b'('], text, at);
        at = match text.get(at) {
            Some(b'\'') => past_quote(text, at + 1),
            Some(b'(') => past_bracket(text, at + 1),
            _ => return at,
        };
        if text.get(at) == Some(&b',') {
            return at;
        }
    }
}

/// A doubled quote needs no care here: it closes one string and opens the next.
#[inline]
pub(super) fn past_quote(text: &[u8], from: usize) -> usize {
    text.len().min(near::find([b'\''], text, from) + 1)
}

/// A bracket that is never closed ends with its record.
fn past_bracket(text: &[u8], mut at: usize) -> usize {
    let mut depth = 1_usize;
    while depth > 0 {
        at = near::find([b'(', b')', b'\'', b';'], text, at);
        match text.get(at) {
            Some(b'(') => (depth, at) = (depth + 1, at + 1),
            Some(b')') => (depth, at) = (depth - 1, at + 1),
            Some(b'\'') => at = past_quote(text, at + 1),
            _ => break,
        }
    }
    at
}

/// Each arm makes its own result. To copy one that has just been made stalls the processor.
pub(super) fn decode(text: &[u8]) -> Parameter<'_> {
    let text = text.trim_ascii();
    match text {
        b"$" => Parameter::Unset,
        [b'\'', inside @ .., b'\''] => Parameter::Text(Text(inside)),
        [b'(', rest @ ..] => Parameter::List(List::after_bracket(rest)),
        [b'.', word @ .., b'.'] if is_word(word) => Parameter::Enumeration(Word(word)),
        [b'0'..=b'9' | b'-' | b'+' | b'.', ..] => number(text),
        [b'#', digits @ ..] if let Some(id) = whole_number(digits) => Parameter::Reference(id),
        b"*" => Parameter::Derived,
        [b'"', digits @ .., b'"'] => Parameter::Binary(Word(digits)),
        _ => typed(text),
    }
}

pub fn is_word(text: &[u8]) -> bool {
    !text.is_empty() && text.iter().fold(true, |so_far, &byte| so_far & is_keyword(byte))
}

#[inline]
fn whole_number(digits: &[u8]) -> Option<u64> {
    digits.first()?;
    digits.iter().try_fold(0_u64, |value, &byte| {
        if !byte.is_ascii_digit() {
            return None;
        }
        value.checked_mul(10)?.checked_add(u64::from(byte - b'0'))
    })
}

fn number(text: &[u8]) -> Parameter<'_> {
    let (sign, digits) = match text {
        [b'-', digits @ ..] => (-1, digits),
        [b'+', digits @ ..] | digits => (1, digits),
    };
    if let Some(whole) = whole_number(digits).and_then(|whole| i64::try_from(whole).ok()) {
        return Parameter::Integer(sign * whole);
    }
    match fast_float2::parse::<f64, _>(text) {
        Ok(real) if real.is_finite() => Parameter::Real(real),
        _ => Parameter::Damaged(Word(text)),
    }
}

fn typed(text: &[u8]) -> Parameter<'_> {
    let (keyword, rest) = text.split_at(near::find([b'('], text, 0));
    match (keyword.trim_ascii_end(), rest) {
        (keyword, [_, inside @ ..]) if is_word(keyword) => {
            Parameter::Typed(Word(keyword), List::after_bracket(inside))
        }
        _ => Parameter::Damaged(Word(text)),
    }
}
