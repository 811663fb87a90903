//! Where each record of a file starts, with its number and its keyword.

use super::problem::excerpt;
use super::statement::{self, END, FRAME, Statement, after};
use super::{Fault, KeywordId, Problem};
use crate::platform::memory;

pub type KeywordLookup<'a> = &'a (dyn Fn(&[u8]) -> KeywordId + Sync);

#[derive(Debug, Default, PartialEq)]
pub struct Index {
    /// `u32::MAX` stands for a number that is in `large_ids`, by its record's start.
    pub ids: Vec<u32>,
    large_ids: Vec<(u32, u64)>,
    pub starts: Vec<u32>,
    pub kinds: Vec<KeywordId>,
    /// Clean copies of the records that cannot be decoded where they stand, by start.
    pub tidied: Vec<(u32, Box<[u8]>)>,
    pub markers: Vec<(usize, Box<[u8]>)>,
    pub problems: Vec<Problem>,
    pub ended: bool,
}

impl Index {
    /// Room for the records of so many bytes, even if they are short. What stays empty costs nothing.
    pub fn for_bytes(bytes: usize) -> Index {
        /// In bytes. Few files have shorter records on average.
        const SHORT_RECORD: usize = 32;
        let records = bytes / SHORT_RECORD;
        let (mut ids, mut starts) = (Vec::with_capacity(records), Vec::with_capacity(records));
        memory::prefer_large_pages(&mut ids);
        memory::prefer_large_pages(&mut starts);
        Index { ids, starts, kinds: Vec::with_capacity(records), ..Index::default() }
    }

    pub fn id(&self, record: usize) -> u64 {
        let large = || self.large_ids.partition_point(|&(start, _)| start < self.starts[record]);
        match self.ids[record] {
            u32::MAX => self.large_ids[large()].1,
            id => id.into(),
        }
    }

    /// Once the numbers can be looked up, a record's own is read from its text.
    pub fn forget_ids(&mut self) {
        (self.ids, self.large_ids) = Default::default();
    }

    #[inline(always)]
    pub fn push(&mut self, id: u64, start: usize, kind: KeywordId) {
        if id >= u32::MAX.into() {
            self.large_ids.push((start as u32, id));
        }
        self.ids.push(id.min(u32::MAX.into()) as u32);
        self.starts.push(start as u32);
        self.kinds.push(kind);
    }

    pub fn add(&mut self, offset: usize, statement: Statement, kind_of: KeywordLookup) {
        let Statement { text, irregular, mut fault, .. } = statement;
        let head = statement::head(&text).map(|head| (head.id, kind_of(head.keyword)));
        if let Some((id, kind)) = head {
            self.push(id, offset, kind);
            if irregular {
                self.tidied.push((offset as u32, text.into()));
            }
        } else if is_marker(&text) {
            self.ended = is_end(&text);
            self.markers.push((offset, text.into()));
            if self.ended && fault == Some(Fault::Truncated) {
                fault = Some(Fault::MissingSemicolon);
            }
        } else if !text.is_empty() || fault.is_none() {
            fault = Some(Fault::Unreadable(excerpt(if text.is_empty() { b";" } else { &text })));
        }
        // Truncation is reported once, for the whole file.
        if let Some(fault) = fault.filter(|fault| *fault != Fault::Truncated) {
            self.problems.push(Problem { offset, id: head.map(|(id, _)| id), fault });
        }
    }

    pub fn append(&mut self, mut piece: Index) {
        self.ids.append(&mut piece.ids);
        self.large_ids.append(&mut piece.large_ids);
        self.starts.append(&mut piece.starts);
        self.kinds.append(&mut piece.kinds);
        self.tidied.append(&mut piece.tidied);
        self.markers.append(&mut piece.markers);
        self.problems.append(&mut piece.problems);
        self.ended = piece.ended;
    }

    pub fn stop_short(mut self, bytes: &[u8]) -> Index {
        let offset = bytes.trim_ascii_end().len().saturating_sub(1);
        self.problems.push(Problem { offset, id: None, fault: Fault::Truncated });
        self
    }
}

/// Whether the statement is a part of the file's frame or header.
fn is_marker(text: &[u8]) -> bool {
    let mut words = FRAME.iter().chain(&["FILE_", "SECTION_", "SCHEMA_POPULATION"]);
    words.any(|word| after(word, text).is_some())
}

/// Also where the `ENDSEC` before it lacks its semicolon.
fn is_end(text: &[u8]) -> bool {
    after(END, after("ENDSEC", text).unwrap_or(text).trim_ascii_start()).is_some()
}
