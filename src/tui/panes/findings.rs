//! The Diagnostics pane: what to fix first, with the findings of one cause folded.

use std::sync::Arc;

use ratatui::layout::Position;

use super::finding_line::{Columns, RowWords};
use super::finding_rows::{FindingGroup, FindingRow, ListNarrowing, Listing};
use super::{Clicked, Content, Gesture, Pane, Scene, Selection};
use crate::baseline::Entry;
use crate::check::{FAMILIES, Finding, Severity, Tally};
use crate::diff::Matching;
use crate::job::{Job, Pool, Version, Wake};
use crate::model::ElementId;
use crate::progress::Progress;
use crate::text::count;
use crate::tui::cursor::Motion;
use crate::tui::outline::Row;
use crate::tui::session::Session;
use crate::tui::widgets::Canvas;

/// A cause of very many findings shows only so many places on the plan.
const MOST_SPOTS: usize = 200;

pub struct FindingsPane {
    narrowing: ListNarrowing,
    listing: Option<Listing>,
    /// Whether the next listing keeps the cursor where it is, as its row has just been moved away.
    holds_cursor: bool,
    /// Until the user moves the cursor, it stays on the most pressing finding.
    has_moved: bool,
    /// What the row at this position shows in the other panes.
    preview: Option<(usize, Selection)>,
    job: Job<([Option<Version>; 4], ListNarrowing), Listing>,
}

impl FindingsPane {
    pub fn new(wake: &Wake) -> FindingsPane {
        let narrowing = ListNarrowing { mildest: Severity::Note, family: None, scope: None };
        let (listing, holds_cursor, has_moved, preview) = Default::default();
        FindingsPane {
            narrowing,
            listing,
            holds_cursor,
            has_moved,
            preview,
            job: Job::new(Pool::Quick, wake),
        }
    }

    pub fn next_severity(&mut self) {
        self.narrowing.mildest = match self.narrowing.mildest {
            Severity::Note => Severity::Warning,
            Severity::Warning => Severity::Error,
            Severity::Error => Severity::Note,
        };
    }

    /// Steps through the families that have findings, and then back to all.
    pub fn next_family(&mut self) {
        let findings = self.listing.as_ref().map_or(&[][..], |l| &l.checked.report.findings);
        let passed = FAMILIES.iter().position(|family| Some(family.name) == self.narrowing.family);
        let mut later =
            FAMILIES.iter().skip(passed.map_or(0, |at| at + 1)).map(|family| family.name);
        self.narrowing.family =
            later.find(|&name| findings.iter().any(|found| found.family() == name));
    }

    /// Puts the cursor on the element's most pressing finding.
    pub fn show(&mut self, element: ElementId) {
        let Some(Listing { outline, .. }) = &mut self.listing else { return };
        if let Some(position) = outline.rows.iter().position(|row| row.instance == Some(element)) {
            outline.reveal(position);
            self.has_moved = true;
        }
    }

    fn current(&self) -> Option<(&Listing, &Row<FindingRow>)> {
        let listing = self.listing.as_ref()?;
        Some((listing, listing.outline.current()?))
    }

    /// Accepts the findings under the cursor, or takes them back, and says what it has done.
    pub fn accept(&mut self, session: &mut Session) -> String {
        let Some((listing, Row { item, .. })) = self.current() else {
            return "There is no finding to accept.".into();
        };
        let (checked, positions) = (&listing.checked, listing.positions(item));
        if session.checking.checked.as_ref().is_none_or(|now| !Arc::ptr_eq(now, checked)) {
            return "The model is being checked again. Try again in a moment.".into();
        }
        let (project, these) = (session.project.clone(), count(positions.len(), "finding"));
        let done = if item.group == FindingGroup::Accepted {
            let keys = positions.iter().map(|&at| checked.keys[at]).collect();
            session.accepting.edit(|baseline| baseline.take_back(&keys)).map(|()| "Took back")
        } else {
            let entries = positions.iter().map(|&at| {
                let element = checked.owners[at].and_then(|owner| project.get(owner));
                Entry::new(&project, &checked.report.findings[at], element, "")
            });
            session
                .accepting
                .edit(|baseline| _ = baseline.accept(entries.collect()))
                .map(|()| "Accepted")
        };
        self.holds_cursor = done.is_ok();
        match (done, &session.accepting.path) {
            (Err(error), _) => error.to_string(),
            (Ok(done), Some(path)) => format!("{done} {these}, in {}", path.display()),
            (Ok(done), None) => format!("{done} {these}, until you quit: --baseline names a file."),
        }
    }

    fn take(&mut self, mut new: Listing) {
        if let Some(mut old) = self.listing.take() {
            let cursor = old.outline.cursor;
            if !self.has_moved {
                // Else a draft's first row, which may now lie under another, would open that one.
                old.outline.cursor.at = 0;
            }
            old.outline.replace(new.outline);
            new.outline = old.outline;
            if std::mem::take(&mut self.holds_cursor) {
                new.outline.cursor = cursor;
                new.outline.cursor.at = cursor.at.min(new.outline.shown.len().saturating_sub(1));
            }
        }
        if !self.has_moved {
            let outline = &mut new.outline;
            let first = outline.shown.get(1).is_some_and(|&row| outline.rows[row].depth > 0);
            (outline.cursor.at, outline.cursor.top) = (first.into(), 0);
        }
        (self.listing, self.preview) = (Some(new), None);
    }
}

/// The ramps and stairs that a building code was applied to, in all files together.
fn code_tally(tallies: &[Tally]) -> Option<Tally> {
    let mut of_code = tallies.iter().filter(|tally| tally.subject.starts_with("code/"));
    let mut sum = of_code.next()?.clone();
    for &(word, more) in of_code.flat_map(|tally| &tally.counts) {
        match sum.counts.iter_mut().find(|(known, _)| *known == word) {
            Some((_, count)) => *count += more,
            None => sum.counts.push((word, more)),
        }
    }
    Some(sum)
}

impl Pane for FindingsPane {
    fn refresh(&mut self, Scene { session, .. }: &Scene) {
        let Some(checked) = session.checking.checked.clone() else { return };
        self.narrowing.scope = session.scope;
        let (shown, baseline) = (session.shown.clone(), session.accepting.baseline.clone());
        let (changes, narrowing) = (session.comparing.finding_changes.clone(), self.narrowing);
        let versions = [
            Some(Version::of(&checked)),
            Some(Version::of(&shown)),
            Some(Version::of(&baseline)),
            changes.as_ref().map(Version::of),
        ];
        let listing = self.job.update((versions, narrowing), move |_| {
            Listing::new(&shown, checked, &baseline, changes.as_deref(), narrowing)
        });
        if let Some(listing) = listing {
            self.take(listing);
        }
    }

    fn progress(&self) -> Option<&Progress> {
        self.job.progress()
    }

    fn carry_over(&mut self, matching: &Matching) {
        self.job.stop();
        self.preview = None;
        if let Some(listing) = &mut self.listing {
            listing.outline.translate(|old| matching.new_of(old));
        }
    }

    fn draw(&mut self, canvas: &mut Canvas, Scene { session, .. }: &Scene) {
        let Some(listing) = &mut self.listing else { return };
        let (theme, report) = (canvas.theme, &listing.checked.report);
        if let Some(tally) = code_tally(&report.tallies) {
            canvas.take_bottom(canvas.cells().text(&tally.to_string(), theme.muted));
        }
        let Some(current) = listing.outline.current() else {
            return canvas.notice(
                match (listing.checked.is_finished, report.findings.is_empty()) {
                    (false, _) => "",
                    (true, true) => "No findings.",
                    (true, false) => "No findings of those that are shown.",
                },
            );
        };
        let first = listing.outline.rows[0].item.group;
        if listing.checked.is_finished && !first.is_for_the_reader() && current.depth == 0 {
            canvas.take_bottom(
                canvas.cells().gap(1).text("Nothing here is for you to fix.", theme.good),
            );
        }
        let columns = Columns::new(listing, canvas.area.width.into(), session);
        if current.depth > 0 {
            let words = RowWords::of(listing, &current.item, session);
            let key = listing.checked.keys[listing.positions(&current.item)[0]];
            let reason =
                session.accepting.baseline.entry(key).map(Entry::reason).unwrap_or_default();
            let because = if reason.is_empty() { "" } else { ". Accepted: " };

            if !reason.is_empty() || !columns.has_room_for(&words) {
                canvas.detail(&format!("{}{because}{reason}", words.in_full()));
            }
        }
        let mut outline = std::mem::take(&mut listing.outline);
        canvas.outline(&mut outline, |outline, position, cells| {
            columns.line(cells, listing, &outline.rows[position], session, theme)
        });
        listing.outline = outline;
    }

    fn go(&mut self, motion: Motion) {
        self.has_moved = true;
        if let Some(listing) = &mut self.listing {
            listing.outline.go(motion);
        }
    }

    fn point(&mut self, at: Position, gesture: Gesture) -> Clicked {
        self.has_moved = true;
        self.listing.as_mut().map_or(Clicked::Nothing, |listing| listing.outline.point(at, gesture))
    }

    fn caption(&self, Scene { session, .. }: &Scene) -> String {
        let Some(listing) = &self.listing else { return String::new() };
        let found = Severity::ALL.iter().zip(listing.counts).filter(|(_, found)| *found > 0);
        let mut parts: Vec<_> =
            found.map(|(severity, found)| count(found, severity.name())).collect();
        if self.narrowing.mildest != Severity::Note {
            parts.push(format!("down to {}s", self.narrowing.mildest));
        }
        parts.extend(self.narrowing.family.map(|family| format!("only {family}/")));
        if let Some(scope) = session.scope.and_then(|scope| session.get(scope)) {
            parts.push(format!("in {}", scope.label()));
        }
        if !session.checking.finished().is_some_and(|done| Arc::ptr_eq(done, &listing.checked)) {
            parts.push("checking…".into());
        }
        parts.join(", ")
    }

    fn hints(&self) -> &'static [(&'static str, &'static str)] {
        &[
            ("follow", "go to"),
            ("explain", "explain"),
            ("accept", "accept"),
            ("save", "report"),
            ("fill-screen", "enlarge"),
            ("severity", "severity"),
            ("family", "family"),
            ("scope", "subtree"),
            ("code", "code"),
            ("edit", "edit"),
        ]
    }

    fn content(&self) -> Option<Content> {
        Some(Content::Report)
    }

    fn lists_elements(&self) -> bool {
        true
    }

    /// The first finding's element, with the others of its cause and the places where they meet.
    fn preview(&mut self) -> Option<Selection> {
        let position = self.listing.as_ref()?.outline.position()?;
        if self.preview.as_ref().is_none_or(|(known, _)| *known != position) {
            let (listing, row) = self.current().filter(|(_, row)| row.depth > 0)?;
            let element = row
                .instance
                .or(listing.first_element(&row.item))
                .or(listing.first(&row.item).subject);
            let shown = listing.positions(&row.item);
            let shown = if row.item.causes == 1 { shown } else { &shown[..1] };
            let findings = shown.iter().map(|&at| &listing.checked.report.findings[at]);
            let owners = shown.iter().filter_map(|&at| listing.checked.owners[at]);
            let group =
                Arc::new(owners.chain(findings.clone().filter_map(|it| it.other)).collect());
            let of_element = findings.filter(|it| it.subject == listing.first(&row.item).subject);
            let spots = of_element
                .filter_map(|it| Some(it.spot.as_ref()?.point))
                .take(MOST_SPOTS)
                .collect();
            let selection = Selection {
                instance: element,
                element,
                group: Some(group),
                spots,
                ..Selection::default()
            };
            self.preview = Some((position, selection));
        }
        self.preview
            .as_ref()
            .map(|(_, selection)| selection.clone())
            .filter(|it| it.element.is_some())
    }

    fn finding(&self) -> Option<&Finding> {
        let (listing, row) = self.current().filter(|(_, row)| row.depth > 0)?;
        Some(listing.first(&row.item))
    }

    fn target(&self) -> Option<ElementId> {
        let (listing, row) =
            self.current().filter(|(_, row)| row.depth > 0 && row.item.count() == 1)?;
        row.instance.or(listing.first(&row.item).subject)
    }

    fn value(&self, session: &Session) -> Option<String> {
        let Finding { severity, rule, message, .. } = self.finding()?;
        Some(format!("{severity}[{rule}]: {}", message.text(session.units)))
    }
}
