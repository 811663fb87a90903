//! ISO 10303-21, with no IFC in it: one pass indexes the records, and each is decoded on demand.

mod alike;
mod grammar;
mod header;
mod index;
mod lines;
mod long;
mod lookup;
mod marks;
mod near;
mod parameter;
mod problem;
mod scan;
mod statement;
mod strict;
#[cfg(test)]
mod tests;
mod text;
mod vector;

use std::sync::OnceLock;

pub use header::Header;
pub use lines::LineIndex;
pub use parameter::{List, Parameter, Word, is_word};
pub use problem::{Fault, Problem, excerpt};
pub use strict::StrictReader;
pub use text::{Text, string_literal};

use crate::source::Bytes;
use index::Index;
use long::LongRecords;
use lookup::Lookup;

/// What the caller makes of a record's keyword.
pub type KeywordId = u16;

/// The kind of a record whose keyword the caller does not know.
pub const UNKNOWN: KeywordId = KeywordId::MAX;

/// The kind of a record that repeats the instance number of an earlier one, and is left out.
pub const REPEATED: KeywordId = KeywordId::MAX - 1;

/// Panics unless the tuned scanner, in pieces of this size, gives what the plain one does.
#[cfg(any(test, fuzzing))]
pub fn assert_scanners_agree(bytes: &[u8], piece: usize) {
    let kind_of = |keyword: &[u8]| keyword.len() as KeywordId;
    assert_eq!(scan::in_parallel(bytes, piece, &kind_of), scan::plain(bytes, &kind_of));
}

/// A file's bytes with the index of its records. Records are counted from 0, in file order.
pub struct File {
    bytes: Bytes,
    index: Index,
    lookup: Lookup,
    long: LongRecords,
    lines: OnceLock<LineIndex>,
}

impl File {
    pub fn scan(bytes: Bytes, kind_of: &(dyn Fn(&[u8]) -> KeywordId + Sync)) -> File {
        let mut index = scan::in_parallel(&bytes, scan::PIECE, kind_of);
        let ((lookup, repeats), long) =
            rayon::join(|| Lookup::new(&index), || LongRecords::new(&index.starts, bytes.len()));
        for record in repeats {
            index.kinds[record] = REPEATED;
            let fault = Fault::RepeatedId(index.id(record));
            index.problems.push(Problem { offset: index.starts[record] as usize, id: None, fault });
        }
        index.problems.sort_by_key(|problem| problem.offset);
        index.forget_ids();
        File { bytes, index, lookup, long, lines: OnceLock::new() }
    }

    /// Adds what was wrong with the file that this one was converted from.
    pub fn add_problems(&mut self, problems: Vec<Problem>) {
        self.index.problems.extend(problems);
        self.index.problems.sort_by_key(|problem| problem.offset);
    }

    pub fn into_bytes(self) -> Bytes {
        self.bytes
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The kind of every record.
    #[inline]
    pub fn kinds(&self) -> &[KeywordId] {
        &self.index.kinds
    }

    /// The damage that the scan met. [`File::fault`] finds the rest.
    pub fn problems(&self) -> &[Problem] {
        &self.index.problems
    }

    /// The statements that are not records, such as `DATA`, each with its offset.
    pub fn markers(&self) -> &[(usize, Box<[u8]>)] {
        &self.index.markers
    }

    /// Whether the file reaches `END-ISO-10303-21`.
    pub fn is_complete(&self) -> bool {
        self.index.ended
    }

    /// The record with this instance number.
    #[inline]
    pub fn find(&self, id: u64) -> Option<u32> {
        self.lookup.find(id)
    }

    pub fn id(&self, record: u32) -> u64 {
        let text = self.onward(record);
        match near::instance_number(text, 0) {
            Some((id, _)) => id,
            None => statement::head(text).map_or(0, |head| head.id),
        }
    }

    pub fn offset(&self, record: u32) -> usize {
        self.index.starts[record as usize] as usize
    }

    /// The line, counted from 1, that holds this offset.
    pub fn line(&self, offset: usize) -> usize {
        self.lines.get_or_init(|| LineIndex::new(&self.bytes)).at(&self.bytes, offset)
    }

    /// The record's keyword as the file spells it.
    pub fn keyword(&self, record: u32) -> Word<'_> {
        Word(statement::head(self.text(record)).map_or(&[], |head| head.keyword))
    }

    #[inline]
    pub fn parameters(&self, record: u32) -> List<'_> {
        List::after_bracket(self.inside(record))
    }

    /// It is unset if the record has too few.
    pub fn parameter(&self, record: u32, position: usize) -> Parameter<'_> {
        let inside = self.inside(record);
        if self.span(record).len() > long::LONG {
            return self.long.parameter(record, inside, position).unwrap_or(Parameter::Unset);
        }
        List::after_bracket(inside).at(position)
    }

    /// The instance numbers that the record refers to, at any depth.
    pub fn references(&self, record: u32) -> impl Iterator<Item = u64> {
        parameter::references(self.inside(record))
    }

    /// The record as the file has it, from `#` to `;`.
    pub fn raw(&self, record: u32) -> &[u8] {
        let start = self.offset(record);
        let end = statement::StatementReader::new(&self.bytes).read(start).end;
        self.bytes[start..end].trim_ascii_end()
    }

    /// The bytes from the record's start to the next one's, found without reading them.
    #[inline]
    pub fn span(&self, record: u32) -> &[u8] {
        let next = self.index.starts.get(record as usize + 1);
        &self.bytes[self.offset(record)..next.map_or(self.bytes.len(), |&next| next as usize)]
    }

    /// Draws these records into the processor's cache. Reading records that lie far apart is
    /// mostly waiting for memory, and this loop does the waiting for many at once.
    pub fn prefetch(&self, records: impl Iterator<Item = u32>) {
        const CACHE_LINE: usize = 64;
        let byte = |at: usize| self.bytes.get(at).copied().unwrap_or(0);
        let starts = records.map(|record| self.offset(record));
        std::hint::black_box(starts.fold(0, |sum, at| sum ^ byte(at) ^ byte(at + CACHE_LINE)));
    }

    /// The first thing between the record's brackets that ISO 10303-21 does not allow.
    pub fn fault(&self, record: u32) -> Option<Fault> {
        let text = self.text(record);
        grammar::first_fault(&text[statement::head(text)?.length..])
    }

    /// For a quick test of the record's values. Its keyword is known to be of this length.
    #[inline]
    pub fn strict_reader(&self, record: u32, keyword: usize) -> Option<StrictReader<'_>> {
        StrictReader::after_keyword(self.onward(record), keyword)
    }

    /// The text after the record's opening bracket.
    #[inline(always)]
    fn inside(&self, record: u32) -> &[u8] {
        let text = self.onward(record);
        match &text[near::find([b'(', b'\'', b';'], text, 0)..] {
            [b'(', inside @ ..] => inside,
            _ => self.inside_malformed(record),
        }
    }

    /// The bracket may be in a string. Then the semicolon would not stop a reader.
    #[cold]
    fn inside_malformed(&self, record: u32) -> &[u8] {
        let text = self.text(record);
        text.get(near::find([b'('], text, 0) + 1..).unwrap_or_default()
    }

    /// The record with no comments and no broken tokens. It may run on past its semicolon.
    fn text(&self, record: u32) -> &[u8] {
        self.tidied(record).unwrap_or_else(|| self.span(record))
    }

    /// The same up to the end of the file, so that many bytes can be read at a time.
    #[inline(always)]
    fn onward(&self, record: u32) -> &[u8] {
        if !self.index.tidied.is_empty()
            && let Some(tidied) = self.tidied(record)
        {
            return tidied;
        }
        &self.bytes[self.offset(record)..]
    }

    fn tidied(&self, record: u32) -> Option<&[u8]> {
        let Index { starts, tidied, .. } = &self.index;
        let found = tidied.binary_search_by_key(&starts[record as usize], |(start, _)| *start);
        Some(&tidied[found.ok()?].1)
    }
}
