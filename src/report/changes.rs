//! The differences between two exports, as text or JSON.

use std::io::{self, Write};

use serde_json::{Value, json};

use crate::check::Finding;
use crate::diff::{Change, Changed, Diff};
use crate::model::{ElementId, Instance};
use crate::project::Project;
use crate::text::{DisplayUnits, count, fit, printable};

/// A value is cut to this many terminal columns; JSON has all of it.
const WIDEST: usize = 300;

pub struct Changes<'a> {
    pub old: &'a Project,
    pub new: &'a Project,
    pub units: DisplayUnits,
    pub diff: &'a Diff,
    /// Those fixed, then those new, if the exports were checked.
    pub findings: Option<[Vec<&'a Finding>; 2]>,
}

impl Changes<'_> {
    pub fn is_empty(&self) -> bool {
        self.diff.is_empty() && self.findings.iter().flatten().all(Vec::is_empty)
    }

    pub fn text(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut line = |text: String| writeln!(out, "{}", printable(&text));
        for (sign, project, elements) in self.lists(["+", "-"]) {
            for &one in elements {
                line(format!("{sign} {}", title(project.at(one))))?;
            }
        }
        let changed = self.diff.changed.iter().map(|one| ('~', one));
        let affected = self.diff.affected.iter().map(|one| ('*', one));
        for (sign, Changed { new, changes, .. }) in changed.chain(affected) {
            line(format!("{sign} {}", title(self.new.at(*new))))?;
            for Change { what, old_text, new_text, .. } in changes {
                line(format!("    {what}: {} → {}", fit(old_text, WIDEST), fit(new_text, WIDEST)))?;
            }
        }
        for (word, project, findings) in self.finding_lists() {
            for Finding { severity, rule, message, subject, .. } in findings {
                let message = message.text(self.units);
                let on = subject.map(|one| format!("{}: ", project.at(one).label()));
                line(format!("{word} {severity}[{rule}]: {}{message}", on.unwrap_or_default()))?;
            }
        }
        line(self.summary())
    }

    pub fn summary(&self) -> String {
        let Diff { added, removed, changed, .. } = self.diff;
        let elements = if self.diff.is_empty() {
            "No element has changed".into()
        } else {
            format!(
                "{} added, {} removed, {} changed",
                count(added.len(), "element"),
                removed.len(),
                changed.len()
            )
        };
        match &self.findings {
            Some([fixed, new]) => {
                format!("{elements}; {} fixed, {} new", count(fixed.len(), "finding"), new.len())
            }
            None => elements,
        }
    }

    pub fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut all = json!({});
        for (field, project, elements) in self.lists(["added", "removed"]) {
            all[field] = elements.iter().map(|&one| identity(project.at(one))).collect();
        }
        for (field, list) in [("changed", &self.diff.changed), ("affected", &self.diff.affected)] {
            all[field] = list.iter().map(|changed| self.changed(changed)).collect();
        }
        for (field, project, findings) in self.finding_lists() {
            all["findings"][field] =
                findings.iter().map(|one| finding(project, one, self.units)).collect();
        }
        super::json::write_line(out, &all)
    }

    fn changed(&self, changed: &Changed) -> Value {
        let mut entry = identity(self.new.at(changed.new));
        let change = |c: &Change| json!({ "what": c.what.to_string(), "old": c.old, "new": c.new });
        entry["changes"] = changed.changes.iter().map(change).collect();
        entry
    }

    fn lists<'w>(&self, [added, removed]: [&'w str; 2]) -> [(&'w str, &Project, &[ElementId]); 2] {
        [(added, self.new, &self.diff.added), (removed, self.old, &self.diff.removed)]
    }

    fn finding_lists(&self) -> impl Iterator<Item = (&str, &Project, &[&Finding])> {
        (self.findings.iter())
            .flat_map(|[fixed, new]| [("fixed", self.old, &fixed[..]), ("new", self.new, &new[..])])
    }
}

fn title(element: Instance) -> String {
    let words = [Some(element.class_name()), element.given_name(), element.guid()];
    Vec::from_iter(words.iter().flatten().map(|word| fit(word, WIDEST))).join("  ")
}

fn identity(element: Instance) -> Value {
    json!({
        "guid": element.guid(),
        "class": element.class_name(),
        "name": element.name(),
        "id": element.id(),
    })
}

fn finding(project: &Project, finding: &Finding, units: DisplayUnits) -> Value {
    let subject = finding.subject.map(|subject| project.at(subject));
    json!({
        "rule": finding.rule,
        "severity": finding.severity,
        "message": finding.message.text(units),
        "id": subject.map(Instance::id),
        "guid": subject.and_then(Instance::guid),
    })
}
