//! The findings that a project has accepted, as a text file with a line for each.
//!
//! Lines that are in the file are written back as they are, with the comments above them.

use std::path::Path;
use std::{fs, io};

use foldhash::{HashMap, HashSet};

use crate::check::{Finding, FindingKey};
use crate::error::{Error, Result};
use crate::model::Instance;
use crate::project::Project;
use crate::sort::Sort;
use crate::source;
use crate::text::{fit, printable};

const VERSION: &str = "ifcwalk baseline, version 1";
const COLUMNS: &str = "# key | file | rule | element | reason";
const LONGEST_NAME: usize = 80;

#[derive(Clone, Default)]
pub struct Baseline {
    /// From the start of the file to its first entry.
    head: String,
    entries: Vec<Entry>,
    /// Positions in `entries`.
    by_key: HashMap<FindingKey, usize>,
}

#[derive(Clone)]
pub struct Entry {
    pub key: FindingKey,
    line: String,
    /// The comments and blank lines between the entry before and this one.
    above: String,
    /// Those after it, if it was the last.
    below: String,
}

impl Entry {
    /// All but the key is for people, who may write the reason later.
    pub fn new(
        project: &Project,
        finding: &Finding,
        element: Option<Instance>,
        reason: &str,
    ) -> Entry {
        let key = finding.key(project, element);
        let file = project.model(finding.file).map(|model| model.short_name()).unwrap_or_default();
        let subject = element.or(finding.subject.and_then(|subject| project.get(subject)));
        let other = finding.other.and_then(|other| project.get(other));
        let named: Vec<_> = subject.into_iter().chain(other).map(described).collect();
        let [file, rule, named] = [&*file, &finding.rule, &named.join(" and ")].map(column);
        let line = format!("{key} | {file} | {rule} | {named} | {}", printable(reason));
        Entry { key, line: line.trim_end().into(), above: String::new(), below: String::new() }
    }

    fn column(&self, position: usize) -> &str {
        self.line.splitn(5, '|').nth(position).unwrap_or_default().trim()
    }

    pub fn file(&self) -> &str {
        self.column(1)
    }

    pub fn rule(&self) -> &str {
        self.column(2)
    }

    pub fn reason(&self) -> &str {
        self.column(4)
    }

    fn order(&self) -> (&str, &str, &str, FindingKey) {
        (self.file(), self.rule(), self.column(3), self.key)
    }
}

/// Without its instance number, which would mislead after the next export.
fn described(element: Instance) -> String {
    let name = element.given_name().or(element.guid()).unwrap_or_default();
    format!("{} {}", element.class_name(), fit(&name, LONGEST_NAME))
}

fn column(text: &str) -> String {
    printable(text.trim()).replace('|', "/")
}

impl Baseline {
    /// A file that is not there yet has accepted nothing.
    pub fn read(path: &Path) -> Result<Baseline> {
        if !path.exists() {
            return Ok(Baseline::default());
        }
        let text = source::read_text(path)?;
        Baseline::parse(&text)
            .map_err(|(line, cause)| Error::at(format!("{}:{line}", path.display()), cause))
    }

    fn parse(text: &str) -> std::result::Result<Baseline, (usize, String)> {
        let (mut baseline, mut remarks) = (Baseline::default(), String::new());
        for (line, number) in text.lines().zip(1..) {
            let words = line.trim();
            let is_remark = words.is_empty() || words.starts_with('#');
            if baseline.head.is_empty() && !is_remark {
                refuse_other_versions(words).map_err(|cause| (number, cause))?;
                baseline.head = std::mem::take(&mut remarks) + line + "\n";
            } else if words == COLUMNS && baseline.entries.is_empty() && !baseline.head.is_empty() {
                baseline.head += &(std::mem::take(&mut remarks) + line + "\n");
            } else if is_remark {
                remarks += &format!("{line}\n");
            } else {
                let first = words.split('|').next().unwrap_or_default().trim();
                let Ok(key) = first.parse() else {
                    let cause = "is not the key of a finding; a comment starts with #";
                    return Err((number, format!("`{}` {cause}", fit(first, LONGEST_NAME))));
                };
                let above = std::mem::take(&mut remarks);
                baseline.entries.push(Entry {
                    key,
                    line: line.into(),
                    above,
                    below: String::new(),
                });
            }
        }
        match baseline.entries.last_mut() {
            Some(last) => last.below = remarks,
            None if baseline.head.is_empty() => baseline.head = remarks + &new_head(),
            None => baseline.head += &remarks,
        }
        baseline.index();
        Ok(baseline)
    }

    fn index(&mut self) {
        self.by_key = self.entries.iter().map(|entry| entry.key).zip(0..).collect();
    }

    pub fn entry(&self, key: FindingKey) -> Option<&Entry> {
        self.by_key.get(&key).map(|&position| &self.entries[position])
    }

    pub fn has(&self, key: FindingKey) -> bool {
        self.by_key.contains_key(&key)
    }

    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// Adds those that it lacks, in order among the others, and says how many they were.
    pub fn accept(&mut self, mut new: Vec<Entry>) -> usize {
        let mut seen = HashSet::default();
        new.retain(|entry| !self.has(entry.key) && seen.insert(entry.key));
        new.order_by(|a, b| a.order().cmp(&b.order()));
        let added = new.len();
        let mut new = new.into_iter().peekable();
        for old in std::mem::take(&mut self.entries) {
            while let Some(before) = new.next_if(|entry| entry.order() < old.order()) {
                self.entries.push(before);
            }
            self.entries.push(old);
        }
        self.entries.extend(new);
        self.index();
        added
    }

    /// An entry with a reason stays as a comment, so that no one's words are lost.
    pub fn take_back(&mut self, keys: &HashSet<FindingKey>) {
        let mut remarks = String::new();
        for mut entry in std::mem::take(&mut self.entries) {
            remarks += &entry.above;
            if !keys.contains(&entry.key) {
                entry.above = std::mem::take(&mut remarks);
                self.entries.push(entry);
                continue;
            }
            if !entry.reason().is_empty() {
                remarks += &format!("# taken back: {}\n", entry.line);
            }
            remarks += &entry.below;
        }
        match self.entries.last_mut() {
            Some(last) => last.below += &remarks,
            None if self.head.is_empty() => self.head = new_head() + &remarks,
            None => self.head += &remarks,
        }
        self.index();
    }

    fn text(&self) -> String {
        let mut text = if self.head.is_empty() { new_head() } else { self.head.clone() };
        for Entry { above, line, below, .. } in &self.entries {
            text += &format!("{above}{line}\n{below}");
        }
        text
    }

    /// Changes the file as it is now, which someone else may have edited. A file that is no
    /// baseline is left alone, and a write that fails leaves the old one whole.
    pub fn edit(path: &Path, change: impl FnOnce(&mut Baseline)) -> Result<Baseline> {
        let mut baseline = Baseline::read(path)?;
        change(&mut baseline);
        replace_text(path, baseline.text()).map_err(|error| Error::at(path.display(), error))?;
        Ok(baseline)
    }
}

/// Keeps the file's line ends and permissions, and any link that leads to it.
fn replace_text(path: &Path, mut text: String) -> io::Result<()> {
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    if fs::read(&target).is_ok_and(|old| old.ends_with(b"\r\n")) {
        text = text.replace('\n', "\r\n");
    }
    let draft = target.with_added_extension(format!("{}.new", std::process::id()));
    let write = || {
        fs::write(&draft, &text)?;
        if let Ok(old) = fs::metadata(&target) {
            fs::set_permissions(&draft, old.permissions())?;
        }
        fs::rename(&draft, &target)
    };
    write().inspect_err(|_| _ = fs::remove_file(&draft))
}

fn new_head() -> String {
    format!("{VERSION}\n{COLUMNS}\n")
}

fn refuse_other_versions(first_line: &str) -> std::result::Result<(), String> {
    match first_line.strip_prefix("ifcwalk baseline, ") {
        _ if first_line == VERSION => Ok(()),
        Some(other) => Err(format!("this ifcwalk reads version 1 of the format, not {other}")),
        None => Err(format!("this is not a baseline, which starts with `{VERSION}`")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const EDITED: &str = "# Agreed with the client\n\
        ifcwalk baseline, version 1\n\
        # key | file | rule | element | reason\n\n\
        # The old wing\n\
        00000000000000b1 | a.ifc | code/riser | IfcStair Old | listed | may not change\n\
        00000000000000d1\n\
        # The end\n";

    fn entry(line: &str) -> Entry {
        Baseline::parse(&format!("{VERSION}\n{line}")).unwrap().entries.remove(0)
    }

    #[test]
    fn new_entries_go_in_order_and_nothing_written_by_hand_is_lost() {
        let mut baseline = Baseline::parse(EDITED).unwrap();
        assert_eq!(baseline.text(), EDITED);
        let earlier = "00000000000000a1 | a.ifc | code/going | IfcStair Old |";
        let again = "00000000000000b1 | a.ifc | code/riser | IfcStair Renamed |";
        assert_eq!(baseline.accept([again, earlier, earlier].map(entry).into()), 1);
        assert_eq!(
            baseline.text(),
            EDITED.replace("reason\n\n", &format!("reason\n{earlier}\n\n"))
        );
        assert_eq!(baseline.entry(entry(again).key).unwrap().reason(), "listed | may not change");
    }

    #[test]
    fn what_is_taken_back_leaves_its_reason_behind() {
        let mut baseline = Baseline::parse(EDITED).unwrap();
        baseline.take_back(&baseline.entries.iter().map(|entry| entry.key).collect());
        let commented = EDITED.replace("\n00000000000000b1", "\n# taken back: 00000000000000b1");
        assert_eq!(baseline.text(), commented.replace("00000000000000d1\n", ""));
        assert!(Baseline::parse(&baseline.text()).unwrap().entries.is_empty());
    }

    #[test]
    fn an_edit_keeps_the_line_ends_and_the_permissions() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let text = new_head().replace('\n', "\r\n");
        fs::write(&file, &text).unwrap();
        let permissions = || fs::metadata(&file).unwrap().permissions();
        let before = permissions();
        Baseline::edit(file.path(), |_| {}).unwrap();
        assert_eq!((fs::read_to_string(&file).unwrap(), permissions()), (text, before));
    }

    #[test]
    fn a_file_that_cannot_be_read_is_not_written() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("accepted.txt");
        for (text, complaint) in [
            ("ISO-10303-21;", "accepted.txt:1: this is not a baseline"),
            ("ifcwalk baseline, version 2", "accepted.txt:1: this ifcwalk reads version 1"),
            ("ifcwalk baseline, version 1\n<<<<<<< HEAD", "accepted.txt:2: `<<<<<<< HEAD` is not"),
        ] {
            fs::write(&path, text).unwrap();
            let refusal = Baseline::edit(&path, |_| {}).err().unwrap().to_string();
            assert!(refusal.contains(complaint), "{refusal}");
            assert_eq!(fs::read_to_string(&path).unwrap(), text);
        }
    }
}
