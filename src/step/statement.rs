//! The plain reader: takes one statement at a time, byte by byte, however it is laid out or damaged.

use std::ops::Range;

use memchr::{memchr, memmem};

use super::Fault;

pub struct Statement {
    /// Past the semicolon, or where the next record cuts this one short.
    pub end: usize,
    /// Without comments, line breaks and the semicolon; quotes are repaired.
    pub text: Vec<u8>,
    /// Whether the file's own bytes would decode differently from `text`.
    pub irregular: bool,
    pub fault: Option<Fault>,
}

/// `#12 = KEYWORD`
pub struct Head<'a> {
    pub id: u64,
    pub keyword: &'a [u8],
    pub length: usize,
}

pub fn head(text: &[u8]) -> Option<Head<'_>> {
    let digits = text.strip_prefix(b"#")?;
    let (digits, rest) = digits.split_at(digits.iter().take_while(|b| b.is_ascii_digit()).count());
    let rest = rest.trim_ascii_start().strip_prefix(b"=")?.trim_ascii_start();
    let (keyword, rest) = rest.split_at(rest.iter().take_while(|&&b| is_keyword(b)).count());
    let id = str::from_utf8(digits).ok()?.parse().ok()?;
    Some(Head { id, keyword, length: text.len() - rest.len() })
}

/// Whether the text begins `#12 = KEYWORD(`.
pub fn opens_record(text: &[u8]) -> bool {
    head(text).is_some_and(|head| text[head.length..].trim_ascii_start().starts_with(b"("))
}

pub const END: &str = "END-ISO-10303-21";

/// The statements that stand around the header and the records.
pub const FRAME: [&str; 5] = ["ISO-10303-21", "HEADER", "ENDSEC", "DATA", END];

/// What follows the word, if the text begins with it in any letter case.
pub fn after<'a>(word: &str, text: &'a [u8]) -> Option<&'a [u8]> {
    let (start, rest) = text.split_at_checked(word.len())?;
    if start.eq_ignore_ascii_case(word.as_bytes()) { Some(rest) } else { None }
}

/// Whether the text begins with a part of the frame or, after anything but a record, with an
/// entry of the header.
fn opens_marker(text: &[u8], after_record: bool) -> bool {
    let opens = |words: &[&str], next: &[u8]| {
        let mut rests = words.iter().filter_map(|word| after(word, text));
        rests.any(|rest| rest.trim_ascii_start().starts_with(next))
    };
    opens(&FRAME, b";") || !after_record && opens(&["FILE_NAME", "FILE_SCHEMA"], b"(")
}

pub fn is_keyword(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() | (byte == b'_')
}

/// Whether a token surely ends or begins beside this byte.
fn is_separator(byte: u8) -> bool {
    matches!(byte, b'(' | b')' | b',' | b' ' | b'\t' | b'\r' | b'\n' | b';' | b'=')
}

pub struct StatementReader<'a> {
    bytes: &'a [u8],
    /// No `*/` starts in this span, and one starts at its end unless the file ends there.
    /// Remembering it keeps the scan linear.
    unclosed: Range<usize>,
}

impl<'a> StatementReader<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        StatementReader { bytes, unclosed: 0..0 }
    }

    /// The first offset from `at` on that is not white space, padding or a closed comment.
    pub fn skip_blanks(&mut self, mut at: usize) -> usize {
        loop {
            match &self.bytes[at..] {
                [0..=b' ', ..] => at += 1,
                [b'/', b'*', ..] => match self.comment_end(at) {
                    Some(end) => at = end,
                    None => return at,
                },
                _ => return at,
            }
        }
    }

    pub fn read(&mut self, start: usize) -> Statement {
        let bytes = self.bytes;
        let mut found = Statement { end: start, text: Vec::new(), irregular: false, fault: None };
        loop {
            let at = found.end;
            match &bytes[at..] {
                [] => return found.cut(Fault::Truncated),
                [b';', ..] => {
                    found.end += 1;
                    return found;
                }
                _ if at > start && self.cuts_in(at, &found) => {
                    return found.cut(Fault::MissingSemicolon);
                }
                [b'\'', ..] if at > start && opens_string(bytes[at - 1]) => {
                    if !self.string(&mut found) {
                        found.text.push(b'\'');
                        return found.cut(Fault::UnclosedString);
                    }
                }
                [b'\'', ..] => {
                    found.damaged(Fault::StrayQuote);
                    found.end += 1;
                }
                [b'/', b'*', ..] => {
                    found.irregular = true;
                    found.end = self.comment_end(at).unwrap_or_else(|| {
                        found.damaged(Fault::UnclosedComment);
                        self.line_end(at)
                    });
                }
                [b'\r' | b'\n', rest @ ..] => {
                    let after_token = found.text.last().is_some_and(|&last| !is_separator(last));
                    let before_token = rest.first().is_some_and(|&next| !is_separator(next));
                    found.irregular |= after_token && before_token;
                    found.end += 1;
                }
                [byte, ..] => found.take(*byte),
            }
        }
    }

    /// Reads the string that opens at the statement's end. False if it never closes.
    fn string(&mut self, found: &mut Statement) -> bool {
        let bytes = self.bytes;
        let mut trusted_until = 0;
        found.take(b'\'');
        loop {
            let at = found.end;
            match &bytes[at..] {
                [] => return false,
                [b'\r' | b'\n', ..] => {
                    found.irregular = true;
                    found.end += 1;
                }
                [b'\'', ..] => match self.quote(at) {
                    Quote::Doubled { end } => {
                        found.irregular |= end > at + 2;
                        found.text.extend(b"''");
                        found.end = end;
                    }
                    Quote::Closing => {
                        found.take(b'\'');
                        return true;
                    }
                    Quote::Lone => {
                        // `\S\'` is the one place where a quote may stand alone.
                        if !found.text.ends_with(b"\\S\\") {
                            found.damaged(Fault::StrayQuote);
                        }
                        found.irregular = true;
                        found.text.push(b'\'');
                        found.take(b'\'');
                    }
                },
                _ if at >= trusted_until && self.cuts_into_string(at, found) => {
                    // A string may quote a record, but then it goes on to close properly.
                    // On a later line, a quote after a bracket or a comma more likely opens one.
                    let opens = |end: usize| found.irregular && b"(,".contains(&bytes[end - 1]);
                    match self.closing_quote(at).filter(|&end| found.fault.is_none() && !opens(end))
                    {
                        Some(end) => trusted_until = end,
                        None => return false,
                    }
                }
                [byte, ..] => found.take(*byte),
            }
        }
    }

    /// Whether another statement begins here, although this one has not ended.
    fn cuts_in(&self, at: usize, found: &Statement) -> bool {
        match &self.bytes[at - 1..] {
            // A reference with a stray `=` after it must not take the number of a sound record.
            [b'(' | b',', b'#', ..] => opens_record(&self.bytes[at..]),
            [_, b'#', ..] => head(&self.bytes[at..]).is_some(),
            [0..=b' ' | b')', b'A'..=b'z', ..] => {
                opens_marker(&self.bytes[at..], found.is_record()) && !found.is_frame()
            }
            _ => false,
        }
    }

    fn cuts_into_string(&self, at: usize, found: &Statement) -> bool {
        let follows_an_end = || {
            let before = self.bytes[..at].iter().rfind(|&&byte| byte != b' ' && byte != b'\t');
            matches!(before, Some(b';' | b'\n' | b'\r' | b'/'))
        };
        match &self.bytes[at..] {
            rest @ [b'#', ..] => follows_an_end() && opens_record(rest),
            rest @ [b'A'..=b'z', ..] => follows_an_end() && opens_marker(rest, found.is_record()),
            _ => false,
        }
    }

    fn closing_quote(&mut self, mut at: usize) -> Option<usize> {
        loop {
            at += memchr(b'\'', &self.bytes[at..])?;
            match self.quote(at) {
                Quote::Doubled { end } => at = end,
                Quote::Closing => return Some(at),
                Quote::Lone => return None,
            }
        }
    }

    fn quote(&mut self, at: usize) -> Quote {
        let rest = &self.bytes[at + 1..];
        let breaks = rest.iter().take_while(|byte| matches!(byte, b'\r' | b'\n')).count();
        if rest.get(breaks) == Some(&b'\'') {
            return Quote::Doubled { end: at + breaks + 2 };
        }
        let next = self.skip_blanks(at + 1);
        match self.bytes.get(next) {
            Some(b',' | b')') | None => Quote::Closing,
            Some(_) => Quote::Lone,
        }
    }

    fn comment_end(&mut self, start: usize) -> Option<usize> {
        let from = start + 2;
        if !self.unclosed.contains(&from) {
            let close = memmem::find(&self.bytes[from..], b"*/");
            self.unclosed = from..close.map_or(self.bytes.len(), |close| from + close);
        }
        if self.unclosed.end < self.bytes.len() { Some(self.unclosed.end + 2) } else { None }
    }

    /// Where the line or the statement ends, or the next record begins.
    fn line_end(&self, from: usize) -> usize {
        let rest = &self.bytes[from..];
        let ends = |at: &usize| matches!(rest[*at], b';' | b'\n') || opens_record(&rest[*at..]);
        from + (0..rest.len()).find(ends).unwrap_or(rest.len())
    }
}

fn opens_string(before: u8) -> bool {
    matches!(before, b'(' | b',' | b' ' | b'\t' | b'\r' | b'\n' | b'/')
}

enum Quote {
    Doubled { end: usize },
    Closing,
    Lone,
}

impl Statement {
    fn is_record(&self) -> bool {
        self.text.starts_with(b"#")
    }

    /// Parts of the frame that lack their semicolons stay together, and so does a wrapped `END-`.
    fn is_frame(&self) -> bool {
        FRAME.iter().chain(&["END-"]).any(|word| after(word, &self.text).is_some())
    }

    fn take(&mut self, byte: u8) {
        self.text.push(byte);
        self.end += 1;
    }

    fn damaged(&mut self, fault: Fault) {
        self.irregular = true;
        self.fault.get_or_insert(fault);
    }

    fn cut(mut self, fault: Fault) -> Statement {
        self.damaged(fault);
        self
    }
}
