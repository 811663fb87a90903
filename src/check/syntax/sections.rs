//! The frame of a file: its opening, its header and data sections, and its end.

use crate::check::{Finding, FixIn, Harm, Rule, Severity};
use crate::step::{File, Word};
use crate::text::{fit, message};

pub const SECTIONS: Rule = Rule {
    name: "syntax/sections",
    title: "File has a section missing or out of order",
    severity: Severity::Error,
    fix_in: FixIn::Export,
    harm: Harm::Unusable,
    checks: "The file opens with ISO-10303-21, has its header between HEADER and ENDSEC, and its \
             records between DATA and ENDSEC.",
    why: "ifcwalk reads records wherever they stand, but most programs give up on such a file, or \
          show an empty model.",
    advice: "Export again, or add or delete the line that the message names in a text editor. If \
             the fault stays, tell the maker of the exporter.",
};

/// Where the reader stands. A file passes these in order, and may return from `Data` to `Between`.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum FileSection {
    Start,
    Opened,
    Header,
    Between,
    Data,
}

impl FileSection {
    /// The mark that leaves this section, and where it leads.
    fn exit(self) -> (&'static str, FileSection) {
        match self {
            FileSection::Start => ("ISO-10303-21", FileSection::Opened),
            FileSection::Opened => ("HEADER", FileSection::Header),
            FileSection::Header | FileSection::Data => ("ENDSEC", FileSection::Between),
            FileSection::Between => ("DATA", FileSection::Data),
        }
    }
}

/// In columns. What stands before a bracket may be any stray text.
const LONGEST_KEYWORD: usize = 40;

const MARKS: [&str; 5] = ["ISO-10303-21", "HEADER", "ENDSEC", "DATA", "END-ISO-10303-21"];

struct SectionReader {
    section: FileSection,
    findings: Vec<Finding>,
}

pub fn check(file: &File) -> Vec<Finding> {
    let mut reader = SectionReader { section: FileSection::Start, findings: Vec::new() };
    let mut records = (0..file.kinds().len() as u32).map(|record| file.offset(record)).peekable();
    for (offset, text) in file.markers() {
        if let Some(first) = records.next_if(|start| start < offset) {
            reader.reach(FileSection::Data, first, "this record");
            while records.next_if(|start| start < offset).is_some() {}
        }
        reader.statement(*offset, &Word(text).upper());
    }
    if let Some(first) = records.next() {
        reader.reach(FileSection::Data, first, "this record");
    }
    reader.findings
}

impl SectionReader {
    /// A statement holds several marks where their semicolons are missing.
    fn statement(&mut self, offset: usize, mut text: &str) {
        while let Some(mark) = MARKS.into_iter().find(|mark| text.starts_with(mark)) {
            self.mark(offset, mark);
            text = text[mark.len()..].trim_start();
            if text.is_empty() || mark == "DATA" && text.starts_with('(') {
                return;
            }
            self.findings.push(SECTIONS.at(offset, message!("No semicolon follows {}", mark)));
        }
        if let Some((entry, _)) = text.split_once('(') {
            self.reach(FileSection::Header, offset, &fit(entry, LONGEST_KEYWORD));
        }
    }

    fn mark(&mut self, offset: usize, mark: &str) {
        let from = match mark {
            "ISO-10303-21" => FileSection::Start,
            "HEADER" => FileSection::Opened,
            "ENDSEC" if self.section <= FileSection::Header => FileSection::Header,
            "ENDSEC" if self.section == FileSection::Between => {
                return self.misplaced(offset, mark);
            }
            "ENDSEC" => FileSection::Data,
            _ => FileSection::Between,
        };
        if self.reach(from, offset, mark) {
            self.section = from.exit().1;
        }
    }

    /// Moves on to where `what` belongs, and reports the marks missing on the way.
    fn reach(&mut self, section: FileSection, offset: usize, what: &str) -> bool {
        if section < self.section && section != FileSection::Between {
            self.misplaced(offset, what);
            return false;
        }
        let mut missing = Vec::new();
        while self.section != section {
            let (mark, next) = self.section.exit();
            missing.push(mark);
            self.section = next;
        }
        if !missing.is_empty() {
            let verb = if missing.len() == 1 { "is" } else { "are" };
            let message = message!("{} {} missing before {}", missing.join(", "), verb, what);
            self.findings.push(SECTIONS.at(offset, message));
        }
        true
    }

    fn misplaced(&mut self, offset: usize, what: &str) {
        self.findings.push(SECTIONS.at(offset, message!("{} is repeated or out of place", what)));
    }
}
