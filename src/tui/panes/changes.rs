//! The Changes pane: what the last export added, removed and changed, and the findings it fixed.

use ratatui::layout::Position;
use ratatui::style::Style;
use unicode_width::UnicodeWidthStr;

use super::{Clicked, Gesture, Pane, Scene};
use crate::diff::Matching;
use crate::job::{Job, Pool, Version, Wake};
use crate::model::{ElementId, Instance};
use crate::progress::Progress;
use crate::project::Project;
use crate::text::DisplayUnits;
use crate::tui::cursor::{Motion, Step};
use crate::tui::outline::{Outline, Row};
use crate::tui::session::{Compared, FindingChange, FindingChanges, Session};
use crate::tui::widgets::Canvas;

#[derive(Clone, Copy, Hash, PartialEq)]
enum Sign {
    Added,
    /// With the element in the earlier export.
    Removed(ElementId),
    Changed,
    Fixed,
    New,
    Detail,
}

struct ChangeRow {
    sign: Sign,
    name: String,
    text: String,
}

pub struct ChangesPane {
    outline: Outline<ChangeRow>,
    /// Whether `n` has been pressed since the list was made, so that it starts at the top.
    is_stepping: bool,
    job: Job<(Version, Option<Version>, DisplayUnits), Outline<ChangeRow>>,
}

impl ChangesPane {
    pub fn new(wake: &Wake) -> ChangesPane {
        ChangesPane {
            outline: Outline::default(),
            is_stepping: false,
            job: Job::new(Pool::Quick, wake),
        }
    }

    /// Goes to the next or the previous changed element.
    pub fn step(&mut self, step: Step) -> bool {
        let is_first_step = !std::mem::replace(&mut self.is_stepping, true);
        if is_first_step && step == Step::Next && self.outline.position() == Some(0) {
            return true;
        }
        self.outline.step(step, |outline, row| outline.rows[row].depth == 0)
    }
}

fn list(
    project: &Project,
    units: DisplayUnits,
    comparison: &Compared,
    finding_changes: Option<&FindingChanges>,
) -> Outline<ChangeRow> {
    /// With more changed elements than this, their details would bury the list.
    const MOST_OPENED: usize = 30;
    /// No row has room to name more changes.
    const MOST_NAMED: usize = 8;
    let row = |depth, element, sign, name: String, text: String| {
        Row::new(depth, element, (depth, sign, name.clone()), ChangeRow { sign, name, text })
    };
    let named = |sign, element: Instance, text| {
        row(0, Some(element.element_id()), sign, element.label().into(), text)
    };
    let (diff, mut rows) = (&comparison.diff, Vec::new());
    for changed in diff.changed.iter().chain(&diff.affected) {
        let whats: Vec<_> =
            changed.changes.iter().take(MOST_NAMED).map(|change| change.what.to_string()).collect();
        let element = project.at(changed.new);
        let summary = format!("{}: {}", element.class_name(), whats.join(", "));
        rows.push(named(Sign::Changed, element, summary).opened(diff.changed.len() <= MOST_OPENED));
        rows.extend(changed.changes.iter().map(|change| {
            let text = format!("{} → {}", change.old_text, change.new_text);
            row(1, Some(changed.new), Sign::Detail, change.what.to_string(), text)
        }));
    }
    for added in diff.added.iter().map(|&added| project.at(added)) {
        rows.push(named(Sign::Added, added, format!("{} added", added.class_name())));
    }
    for gone in &comparison.removals {
        rows.push(row(
            0,
            gone.place,
            Sign::Removed(gone.old),
            gone.label.clone(),
            format!("{} removed", gone.class),
        ));
    }
    let finding_changes = finding_changes
        .into_iter()
        .flat_map(|v| [(Sign::Fixed, "fixed", &v.fixed), (Sign::New, "new", &v.new)]);
    for (sign, word, findings) in finding_changes {
        rows.extend(findings.iter().map(|FindingChange { finding, element }| {
            let name =
                element.map(|element| project.at(element).label().into_owned()).unwrap_or_default();
            row(
                0,
                *element,
                sign,
                name,
                format!("{word}: {}: {}", finding.title, finding.message.text(units)),
            )
        }));
    }
    Outline::new(rows)
}

impl Pane for ChangesPane {
    fn refresh(&mut self, Scene { session, .. }: &Scene) {
        let Some(comparison) = session.comparing.comparison.clone() else {
            self.job.stop();
            self.outline = Outline::default();
            return;
        };
        let units = session.units;
        let (project, finding_changes) =
            (session.project.clone(), session.comparing.finding_changes.clone());
        let key = (Version::of(&comparison), finding_changes.as_ref().map(Version::of), units);
        if let Some(new) = self
            .job
            .update(key, move |_| list(&project, units, &comparison, finding_changes.as_deref()))
        {
            self.outline.replace(new);
        }
    }

    fn progress(&self) -> Option<&Progress> {
        self.job.progress()
    }

    fn carry_over(&mut self, _: &Matching) {
        self.job.stop();
        (self.outline, self.is_stepping) = (Outline::default(), false);
    }

    fn draw(&mut self, canvas: &mut Canvas, Scene { session, .. }: &Scene) {
        let (theme, comparing) = (canvas.theme, &session.comparing);
        let Some(Row { item, .. }) = self.outline.current() else {
            return canvas.notice(match (&comparing.comparison, comparing.progress()) {
                (_, Some(_)) => "Comparing…",
                (None, None) if comparing.earlier().is_some() => "Comparing…",
                (Some(_), None) => "Nothing has changed.",
                (None, None) => "What the next export changes will be listed here.",
            });
        };
        let column = usize::from(canvas.area.width * 2 / 5).min(44);
        if item.name.width() > column
            || column + item.text.width() + 6 > usize::from(canvas.area.width)
        {
            canvas.detail(&format!("{}  {}", item.name, item.text));
        }
        canvas.outline(&mut self.outline, |outline, position, cells| {
            let ChangeRow { sign, name, text } = &outline.rows[position].item;
            let (mark, style) = match sign {
                Sign::Added => ("+ ", theme.added),
                Sign::Removed(_) => ("− ", theme.removed),
                Sign::Changed => ("~ ", theme.changed),
                Sign::Fixed => ("✓ ", theme.good),
                Sign::New => ("✗ ", theme.error),
                Sign::Detail => {
                    return cells.column(name, column, theme.muted).text(text, Style::new());
                }
            };
            cells.text(mark, style).column(name, column, style).text(text, theme.muted)
        });
    }

    fn go(&mut self, motion: Motion) {
        self.outline.go(motion);
    }

    fn point(&mut self, at: Position, gesture: Gesture) -> Clicked {
        self.outline.point(at, gesture)
    }

    fn caption(&self, Scene { session, .. }: &Scene) -> String {
        match (&session.comparing.pinned, &session.comparing.comparison) {
            (Some(pinned), _) => format!("against {pinned}"),
            (None, Some(_)) => "against the previous export".into(),
            (None, None) => String::new(),
        }
    }

    fn hints(&self) -> &'static [(&'static str, &'static str)] {
        &[
            ("next-change", "next"),
            ("previous-change", "previous"),
            ("follow", "go to"),
            ("pin", "pin"),
            ("next-pane", "pane"),
        ]
    }

    fn lists_elements(&self) -> bool {
        true
    }

    fn keeps_cursor(&self) -> bool {
        true
    }

    fn removed(&self) -> Option<ElementId> {
        match self.outline.current()?.item.sign {
            Sign::Removed(old) => Some(old),
            _ => None,
        }
    }

    fn target(&self) -> Option<ElementId> {
        self.outline.current()?.instance
    }

    fn value(&self, _: &Session) -> Option<String> {
        self.outline.current().map(|row| row.item.text.clone())
    }
}
