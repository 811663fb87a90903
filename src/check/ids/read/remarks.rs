//! What is wrong with an IDS file: remarks where its meaning is plain, and a refusal where not.

use foldhash::HashMap;
use roxmltree::Node;

use crate::text::{Fact, Message, count, message};

/// A fault that leaves the meaning open, so that no model could be judged by the file.
pub struct Unclear {
    pub offset: usize,
    pub reason: String,
}

pub fn refuse<T>(node: Node, reason: impl Into<String>) -> Result<T, Unclear> {
    Err(Unclear { offset: node.range().start, reason: reason.into() })
}

pub struct Remarks<'a> {
    file: &'a str,
    line_ends: Vec<usize>,
    /// The first of each kind, and how many more there are. An editor repeats its habits.
    notes: Vec<(Message, usize)>,
    /// In `notes`, by gist.
    positions: HashMap<String, usize>,
    /// The first fault for which IDS 1.0 makes the present specification fail.
    pub violation: Option<Message>,
}

impl<'a> Remarks<'a> {
    pub fn new(file: &'a str, text: &str) -> Self {
        let line_ends = memchr::memchr_iter(b'\n', text.as_bytes()).collect();
        Remarks {
            file,
            line_ends,
            notes: Vec::new(),
            positions: HashMap::default(),
            violation: None,
        }
    }

    pub fn note(&mut self, node: Node, remark: impl Into<Message>) {
        let remark = remark.into();
        let gist = remark.gist().into_owned();
        if let Some(&position) = self.positions.get(&gist) {
            self.notes[position].1 += 1;
        } else {
            self.positions.insert(gist, self.notes.len());
            self.notes.push((self.placed(node, remark), 0));
        }
    }

    pub fn note_draft(&mut self, node: Node, what: &str) {
        let what = Fact::detail(what);
        self.note(node, message!("{} is from a draft of IDS, and is read as that meant it", what));
    }

    pub fn add_violation(&mut self, node: Node, remark: Message) {
        if self.violation.is_none() {
            let remark = message!("{}. IDS 1.0 makes the specification fail for this", remark);
            self.violation = Some(self.placed(node, remark));
        }
    }

    pub fn into_notes(self) -> Vec<Message> {
        let counted = |(note, more): (Message, usize)| {
            let places = format!(" (and in {})", count(more, "more place"));
            message!("{}{}", note, Fact::detail(if more == 0 { "" } else { &places }))
        };
        self.notes.into_iter().map(counted).collect()
    }

    fn placed(&self, node: Node, remark: Message) -> Message {
        let line = 1 + self.line_ends.partition_point(|&end| end < node.range().start);
        message!("{}:{}: {}", Fact::detail(self.file), line, remark)
    }
}
