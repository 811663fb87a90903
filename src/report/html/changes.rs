//! The page of `diff`.

use std::collections::BTreeMap;
use std::io::{self, Write};

use maud::{Markup, html};

use super::causes::{causes, severity, title};
use super::overview::{origin, overview};
use super::page::{self, LONGEST_VALUE, plain};
use super::pictures::{Photographer, PicturesMade, swatch};
use crate::check::{Finding, fold};
use crate::diff::{Change, Changed};
use crate::model::Instance;
use crate::project::Project;
use crate::render::{Prominence, Stage};
use crate::report::changes::Changes;
use crate::report::findings::Results;
use crate::sort::Sort;
use crate::text::{count, grouped, shortlisted};

/// The limits: groups of each kind, elements listed in a group, changes listed of an element,
/// elements marked in a picture, and causes of findings that are fixed.
const MOST_GROUPS: usize = 40;
const MOST_LISTED: usize = 12;
const MOST_CHANGES: usize = 6;
const MOST_MARKED: usize = 2000;
const MOST_FIXED: usize = 200;
const REMEDY: &str = "ifcwalk diff --format json lists them all.";

/// In the order in which they matter to someone who has built on the earlier export.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fate {
    Removed,
    Added,
    Reshaped,
    Affected,
    Edited,
}

/// Elements of one class that have changed in the same way.
struct ChangeGroup<'c> {
    fate: Fate,
    heading: String,
    members: Vec<(Instance<'c>, &'c [Change])>,
}

pub fn write_changes(out: &mut dyn Write, changes: &Changes) -> io::Result<()> {
    let (groups, mut made) = (groups(changes), PicturesMade::default());
    let mut photographer = Photographer::new(changes.new, &mut made);
    let whole = photographer.overview("The building, with all changes", |stage| {
        groups.iter().for_each(|group| group.mark(changes, stage));
    });
    let whole = whole.map(|picture| html! { (picture) @if !groups.is_empty() { (key()) } });
    let introduction = overview(changes.new, changes.units, whole, &photographer);
    let [fixed, new] = changes.findings.clone().unwrap_or_default();
    let report = Vec::from_iter(new.iter().copied().cloned()).into();
    let results = Results {
        project: changes.new,
        reports: vec![report],
        units: changes.units,
        accepted: 0,
        ways: None,
    };
    let new_findings = causes(&results, false, "new", &mut photographer);

    let fates = Vec::from_iter(groups.chunk_by(|a, b| a.fate == b.fate));
    let shown = Vec::from_iter(fates.iter().flat_map(|groups| groups.iter().take(MOST_GROUPS)));
    let pictures =
        photographer.close_ups(&shown, "Where they are in the building", &|group, stage| {
            group.mark(changes, stage)
        });
    let mut pictures = pictures.into_iter();
    let body = html! {
        (introduction)
        dl { dt { "Compared with" } dd { (origin(changes.old.first())) } }
        @if !new.is_empty() { h2.model { "New findings" } (new_findings) }
        @if !new.is_empty() && !groups.is_empty() { h2.model { "Changes" } }
        @for groups in fates {
            h2 { (groups[0].fate.heading()) " " span.muted { (count(members(groups), "element")) } }
            p.advice { (groups[0].fate.advice()) }
            @for group in groups.iter().take(MOST_GROUPS) { (group.card(pictures.next().flatten())) }
            (page::left_out(members(groups.get(MOST_GROUPS..).unwrap_or_default()), "more element", REMEDY))
        }
        (fixed_findings(changes, fixed))
        (page::left_out(made.left_out, "picture", ""))
    };
    let title = format!("Changes in {}", page::name(&changes.new.first().short_name()));
    page::write(out, &title, html! { p.verdict { (changes.summary()) "." } }, body)
}

fn key() -> Markup {
    html! {
        figcaption {
            (swatch(Prominence::Removed, "removed")) " " (swatch(Prominence::Added, "added")) " "
            (swatch(Prominence::Changed, "changed"))
        }
    }
}

fn members(groups: &[ChangeGroup]) -> usize {
    groups.iter().map(|group| group.members.len()).sum()
}

/// By their fate, and then the largest first.
fn groups<'c>(changes: &Changes<'c>) -> Vec<ChangeGroup<'c>> {
    let (diff, mut gathered) = (changes.diff, BTreeMap::<_, Vec<_>>::new());
    let mut add = |fate: Fate, element: Instance<'c>, own: &'c [Change]| {
        let what =
            shortlisted(own.iter().map(|change| page::name(&change.what.to_string())), "and");
        let class = page::name(&element.class_name());
        let heading = if own.is_empty() { class } else { format!("{class}: {what}") };
        gathered.entry((fate, heading)).or_default().push((element, own));
    };
    diff.removed.iter().for_each(|&old| add(Fate::Removed, changes.old.at(old), &[]));
    diff.added.iter().for_each(|&new| add(Fate::Added, changes.new.at(new), &[]));
    for Changed { new, changes: own, .. } in &diff.changed {
        let is_reshaped = own.iter().any(|change| change.what.is_of_geometry());
        add(if is_reshaped { Fate::Reshaped } else { Fate::Edited }, changes.new.at(*new), own);
    }
    for Changed { new, changes: own, .. } in &diff.affected {
        add(Fate::Affected, changes.new.at(*new), own);
    }
    let groups = gathered.into_iter().map(|((fate, heading), members)| ChangeGroup {
        fate,
        heading,
        members,
    });
    let mut groups = Vec::from_iter(groups);
    groups.order_by_key(|group| (group.fate, usize::MAX - group.members.len()));
    groups
}

impl Fate {
    fn heading(self) -> &'static str {
        match self {
            Fate::Removed => "Removed",
            Fate::Added => "Added",
            Fate::Reshaped => "Moved or reshaped",
            Fate::Affected => "Ramps and stairs that now measure otherwise",
            Fate::Edited => "Other data, in the same place",
        }
    }

    fn advice(self) -> &'static str {
        match self {
            Fate::Removed => {
                "Make sure that these were meant to go, and were not left out by the export."
            }
            Fate::Added => "Check these against the other trades' models.",
            Fate::Reshaped => "Check what joins these, or passes through them.",
            Fate::Affected => "These were not edited, but something near them was.",
            Fate::Edited => "Schedules and filters that use these values may give other results.",
        }
    }
}

impl ChangeGroup<'_> {
    fn mark(&self, changes: &Changes, stage: &mut Stage) {
        let (project, prominence): (&Project, _) = match self.fate {
            Fate::Removed => (changes.old, Prominence::Removed),
            Fate::Added => (changes.new, Prominence::Added),
            Fate::Reshaped | Fate::Affected | Fate::Edited => (changes.new, Prominence::Changed),
        };
        for &(element, _) in self.members.iter().take(MOST_MARKED) {
            stage.mark(&project.geometry, element, prominence);
        }
    }

    fn card(&self, picture: Option<Markup>) -> Markup {
        html! {
            article {
                @if let Some(picture) = picture { figure { (picture) } }
                div {
                    h3 { (self.heading) " " span.muted { "× " (grouped(self.members.len())) } }
                    (page::storeys(self.members.iter().map(|(element, _)| *element)))
                    ul.elements {
                        @for &(element, own) in self.members.iter().take(MOST_LISTED) {
                            li { (page::element(element)) (values(own)) }
                        }
                    }
                    (page::left_out(self.members.len().saturating_sub(MOST_LISTED), "more element", ""))
                }
            }
        }
    }
}

fn values(changes: &[Change]) -> Markup {
    html! {
        @for Change { what, old_text, new_text, .. } in changes.iter().take(MOST_CHANGES) {
            div.change {
                (page::name(&what.to_string())) ": "
                del { (plain(old_text, LONGEST_VALUE)) } " → " ins { (plain(new_text, LONGEST_VALUE)) }
            }
        }
        @if changes.len() > MOST_CHANGES { div.change.muted { "and " (count(changes.len() - MOST_CHANGES, "more change")) } }
    }
}

fn fixed_findings(changes: &Changes, fixed: Vec<&Finding>) -> Markup {
    let results = Results {
        project: changes.old,
        reports: Vec::new(),
        units: changes.units,
        accepted: 0,
        ways: None,
    };
    let causes = fold(fixed);
    html! {
        @if !causes.is_empty() {
            h2 { "Findings that are fixed" }
            table {
                @for cause in causes.iter().take(MOST_FIXED) {
                    tr {
                        td { (severity(cause[0])) }
                        td { b { (title(cause[0])) } br; (plain(&results.sentence(cause[0]), LONGEST_VALUE)) }
                        td.number { (grouped(cause.len())) }
                    }
                }
            }
            (page::left_out(causes.iter().skip(MOST_FIXED).map(Vec::len).sum(), "more finding", REMEDY))
        }
    }
}
