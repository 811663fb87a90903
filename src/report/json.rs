//! JSON that is safe to print to a terminal.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::ser::Formatter;

use crate::text::is_unprintable;

/// Writes the value with no line end.
pub fn write(out: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    Ok(value.serialize(&mut serde_json::Serializer::with_formatter(out, Escaping))?)
}

pub fn write_line(out: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    write(out, value)?;
    writeln!(out)
}

pub fn bytes(value: &impl Serialize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(512);
    write(&mut bytes, value)?;
    Ok(bytes)
}

/// A document around one long array, which is written as it comes, a member on each line.
pub struct Lines<'w> {
    out: &'w mut dyn Write,
    separator: &'static [u8],
}

impl<'w> Lines<'w> {
    pub fn new(out: &'w mut dyn Write, before: &str) -> io::Result<Lines<'w>> {
        write!(out, "{before}[")?;
        Ok(Lines { out, separator: b"\n" })
    }

    pub fn push(&mut self, member: &[u8]) -> io::Result<()> {
        self.out.write_all(std::mem::replace(&mut self.separator, b",\n"))?;
        self.out.write_all(member)
    }

    /// One more value follows the array, between these two texts.
    pub fn finish(self, before: &str, last: &serde_json::Value, after: &str) -> io::Result<()> {
        write!(self.out, "\n]{before}")?;
        write(self.out, last)?;
        writeln!(self.out, "{after}")
    }
}

/// JSON itself escapes only the controls below space.
struct Escaping;

impl Formatter for Escaping {
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        out: &mut W,
        text: &str,
    ) -> io::Result<()> {
        let mut written = 0;
        for (at, control) in text.char_indices().filter(|&(_, c)| is_unprintable(c)) {
            write!(out, "{}\\u{:04x}", &text[written..at], u32::from(control))?;
            written = at + control.len_utf8();
        }
        out.write_all(&text.as_bytes()[written..])
    }
}
