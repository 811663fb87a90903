//! The Attributes and Properties panes: rows of names and values under headings that fold.

use std::sync::Arc;

use foldhash::HashSet;
use ratatui::layout::Position;
use ratatui::style::Style;
use unicode_width::UnicodeWidthStr;

use super::{Clicked, Gesture, Pane, Scene};
use crate::baseline::Baseline;
use crate::building::outer_bounds;
use crate::check::{Finding, StepFreeWays};
use crate::diff::Matching;
use crate::job::{Job, Pool, Task, Version, Wake};
use crate::model::{ElementId, Instance};
use crate::progress::Progress;
use crate::project::Project;
use crate::report::digest::Digest;
use crate::report::overview::Overview;
use crate::report::routes;
use crate::report::sheet::{self, RowKind};
use crate::text::{DisplayUnits, fit};
use crate::tui::cursor::Motion;
use crate::tui::outline::{Outline, Row};
use crate::tui::session::{Checked, Session};
use crate::tui::widgets::Canvas;

const OVERVIEW: &str = "Overview · ";

/// In columns: the place of the arrow before a name, and the gap after it.
const AROUND_NAME: usize = 4;

#[derive(Clone, Copy, PartialEq)]
pub enum SheetKind {
    Attributes,
    Properties,
}

#[derive(Default)]
struct Sheet {
    title: String,
    rows: Vec<sheet::SheetRow>,
    is_draft: bool,
}

/// The Attributes pane shows the overview until the user selects something.
#[derive(Clone, Copy, PartialEq)]
enum FirstScreen {
    Awaited,
    /// With what the tree has opened on.
    Showing(ElementId),
    Left,
}

/// The project, the subject, whether it is the first screen, the findings with their baseline, and
/// the routes.
type SheetKey =
    (Version, Option<ElementId>, DisplayUnits, bool, Option<[Version; 2]>, Option<Version>);

pub struct SheetPane {
    shows: SheetKind,
    title: String,
    /// The outline has these, wrapped for a pane of this `width`.
    rows: Vec<sheet::SheetRow>,
    width: usize,
    outline: Outline<sheet::SheetRow>,
    /// The headings that the user has closed stay closed from one element to the next.
    closed: HashSet<String>,
    /// The row to return to, once the sheet of an earlier selection is here again.
    pub awaited: Option<usize>,
    first_screen: FirstScreen,
    job: Job<SheetKey, Sheet>,
}

impl SheetPane {
    pub fn new(shows: SheetKind, wake: &Wake) -> SheetPane {
        let (title, outline, closed, awaited) = Default::default();
        let first_screen =
            if shows == SheetKind::Attributes { FirstScreen::Awaited } else { FirstScreen::Left };
        SheetPane {
            shows,
            title,
            rows: Vec::new(),
            width: 0,
            outline,
            closed,
            awaited,
            first_screen,
            job: Job::new(Pool::Quick, wake),
        }
    }

    pub fn leave_overview(&mut self) {
        self.first_screen = FirstScreen::Left;
    }

    /// Called with each selection, even while the pane is hidden.
    pub fn notice(&mut self, subject: Option<ElementId>) {
        self.first_screen = match (self.first_screen, subject) {
            (FirstScreen::Awaited, Some(first)) => FirstScreen::Showing(first),
            (FirstScreen::Showing(first), Some(now)) if first != now => FirstScreen::Left,
            (unchanged, _) => unchanged,
        };
    }

    pub fn position(&self) -> Option<usize> {
        self.outline.position()
    }

    fn take(&mut self, sheet: Sheet) {
        (self.title, self.rows) = (sheet.title, sheet.rows);
        self.lay_out();
        if let Some(awaited) = self.awaited.filter(|&row| row < self.outline.rows.len()) {
            self.outline.reveal(awaited);
            // Rows may yet arrive above it.
            self.awaited = self.awaited.filter(|&row| sheet.is_draft && row > 0);
        }
    }

    /// At most four ninths of the pane, since the values matter more.
    fn name_columns(&self) -> usize {
        widest_name(&mut self.rows.iter()).min(self.width * 4 / 9)
    }

    fn lay_out(&mut self) {
        for row in self.outline.rows.iter().filter(|row| row.item.kind == RowKind::Heading) {
            if row.open {
                self.closed.remove(&row.item.name);
            } else {
                self.closed.insert(row.item.name.clone());
            }
        }
        let (mut heading, mut named, mut repeat) = (String::new(), String::new(), 0);
        let row = |item: sheet::SheetRow| {
            if item.depth == 0 {
                heading.clone_from(&item.name);
            }
            (named, repeat) = if item.name.is_empty() {
                (named.clone(), repeat + 1)
            } else {
                (item.name.clone(), 0)
            };
            let open = !self.closed.contains(&item.name);
            Row::new(item.depth, None, (&heading, &named, repeat), item).opened(open)
        };
        let room = self.width.saturating_sub(self.name_columns() + AROUND_NAME);
        let new =
            Outline::new(self.rows.iter().flat_map(|one| one.wrapped(room)).map(row).collect());
        self.outline.replace(new);
    }
}

/// With its indent. Only the first rows count, since a sheet may have thousands.
fn widest_name(rows: &mut dyn Iterator<Item = &sheet::SheetRow>) -> usize {
    let named = rows.filter(|row| row.kind != RowKind::Heading).take(200);
    named.map(|row| fit(&row.name, 200).width() + 2 * row.depth).max().unwrap_or(0)
}

/// What needs geometry, or a look at the whole file, follows in a second step.
fn read(
    shows: SheetKind,
    project: &Project,
    instance: Instance,
    units: DisplayUnits,
    ways: Option<&StepFreeWays>,
    task: &Task<Sheet>,
) -> Sheet {
    let title = sheet::title(project, instance);
    let is_wanted_after = |draft: &[sheet::SheetRow]| {
        task.draft(Sheet { title: title.clone(), rows: draft.to_vec(), is_draft: true });
        !task.progress.is_cancelled()
    };
    let rows = match shows {
        SheetKind::Attributes => {
            let mut digest = Digest::of(project, instance, units);
            let way = ways.map(|ways| routes::sheet_rows(project, ways, instance, units));
            digest.top.splice(..0, way.into_iter().flatten());
            let mut rows = digest.around_attributes(instance);
            match (is_wanted_after(&rows), instance.is_in_tree()) {
                (false, _) => {}
                (true, false) => rows.extend(sheet::users(instance)),
                (true, true) => {
                    digest.add_rooms(project, instance, units);
                    rows = digest.around_attributes(instance);
                }
            }
            rows
        }
        SheetKind::Properties => {
            let mut rows = sheet::properties(instance);
            if is_wanted_after(&rows) && instance.is_in_tree() {
                rows.splice(..0, sheet::measurements(project, instance, units));
                rows.extend(sheet::shape(project, instance, units));
            }
            rows
        }
    };
    Sheet { title, rows, is_draft: false }
}

/// The attributes of the project's record follow, if that is what is selected.
fn read_overview(
    shown: &Project,
    judged: Option<(Arc<Checked>, Arc<Baseline>)>,
    record: Option<Instance>,
    units: DisplayUnits,
    wants_draft: bool,
    task: &Task<Sheet>,
) -> Sheet {
    let sheet = |overview: &Overview, is_draft| {
        let mut rows = overview.rows(units);
        rows.extend(record.into_iter().flat_map(|one| Digest::default().around_attributes(one)));
        Sheet { title: format!("{OVERVIEW}{}", overview.title()), rows, is_draft }
    };
    let mut overview = Overview::new(shown);
    // The size needs every element's box. The rules work those out, and to do it sooner would hold
    // up the first frame.
    let Some((checked, baseline)) = judged else { return sheet(&overview, false) };
    let is_shown = |finding: &&Finding| {
        shown.model(finding.file).is_some()
            && finding.other.is_none_or(|other| shown.get(other).is_some())
    };
    let to_fix = checked.to_fix(&baseline).map(|(finding, _)| finding).filter(is_shown);
    overview
        .set_findings(to_fix, |one| checked.owners[checked.report.findings.element_offset(one)?]);
    if wants_draft {
        task.draft(sheet(&overview, true));
    }
    overview.bounds = outer_bounds(&shown.geometry, &task.progress);
    sheet(&overview, false)
}

impl Pane for SheetPane {
    fn refresh(&mut self, scene: &Scene) {
        let (project, units) = (scene.session.project.clone(), scene.session.units);
        let (shows, subject) = (self.shows, scene.selection.instance);
        let is_first = matches!(self.first_screen, FirstScreen::Showing(_));
        let is_project =
            subject.and_then(|one| project.get(one)).is_some_and(|one| one.is_a("IfcProject"));
        let is_overview = is_first || is_project && shows == SheetKind::Attributes;
        let checked = scene.session.checking.finished().filter(|_| is_overview).cloned();
        let judged = checked.map(|checked| (checked, scene.session.accepting.baseline.clone()));
        let versions = judged
            .as_ref()
            .map(|(checked, baseline)| [Version::of(checked), Version::of(baseline)]);
        let wants_draft = !self.title.starts_with(OVERVIEW);
        let shown = if is_overview { scene.session.shown.clone() } else { project.clone() };
        let ways = scene.session.ways().filter(|_| shows == SheetKind::Attributes);
        let key = (
            Version::of(&shown),
            subject,
            units,
            is_first,
            versions,
            ways.as_ref().map(Version::of),
        );
        let sheet =
            self.job.update(key, move |task| match subject.and_then(|one| project.get(one)) {
                None => Sheet::default(),
                Some(subject) if !is_overview => {
                    read(shows, &project, subject, units, ways.as_deref(), task)
                }
                Some(subject) => {
                    let record = Some(subject).filter(|_| is_project);
                    read_overview(&shown, judged, record, units, wants_draft, task)
                }
            });
        if let Some(sheet) = sheet {
            self.take(sheet);
        }
    }

    fn progress(&self) -> Option<&Progress> {
        self.job.progress()
    }

    fn carry_over(&mut self, matching: &Matching) {
        self.job.stop();
        if let FirstScreen::Showing(old) = self.first_screen {
            self.first_screen =
                matching.new_of(old).map_or(FirstScreen::Awaited, FirstScreen::Showing);
        }
    }

    fn draw(&mut self, canvas: &mut Canvas, _: &Scene) {
        let theme = canvas.theme;
        if self.shows == SheetKind::Attributes {
            canvas.take_top(canvas.cells().text(&self.title, theme.heading));
        } else if self.outline.rows.is_empty() && !self.title.is_empty() {
            return canvas.notice("No properties, materials or classifications.");
        }
        let width = usize::from(canvas.area.width);
        if width != self.width {
            self.width = width;
            self.lay_out();
        }
        // The table of measurements needs its own, narrower, first column.
        let is_table = |row: &Row<sheet::SheetRow>| {
            row.depth == 0 && row.item.kind == RowKind::Heading && !row.item.value.is_empty()
        };
        let table_end =
            self.outline.rows.first().filter(|row| is_table(row)).map_or(0, |row| row.end);
        let table_column =
            widest_name(&mut self.outline.rows[..table_end].iter().map(|row| &row.item));
        let column = self.name_columns();
        let column_of = |position: usize| if position < table_end { table_column } else { column };

        if let (Some(position), Some(row)) = (self.outline.position(), self.outline.current()) {
            let sheet::SheetRow { name, value, remark, .. } = &row.item;
            let name_is_cut = row.item.kind != RowKind::Heading
                && name.width() + 2 * row.depth > column_of(position);
            if name_is_cut || column_of(position) + value.width() + remark.width() + 6 > width {
                canvas.detail(format!("{name}  {value}  {remark}").trim());
            }
        }
        canvas.outline(&mut self.outline, |outline, position, cells| {
            let row = &outline.rows[position].item;
            let column = column_of(position).saturating_sub(2 * row.depth);
            let cells = match row.kind {
                RowKind::Heading if row.value.is_empty() => cells.text(&row.name, theme.heading),
                RowKind::Heading => {
                    cells.column(&row.name, column, theme.heading).text(&row.value, theme.muted)
                }
                RowKind::Reference => cells
                    .column(&row.name, column, theme.muted)
                    .text("→ ", theme.muted)
                    .text(&row.value, theme.reference),
                RowKind::Value => {
                    cells.column(&row.name, column, theme.muted).text(&row.value, Style::new())
                }
                RowKind::Agrees => {
                    cells.column(&row.name, column, theme.good).text(&row.value, Style::new())
                }
                RowKind::Disagrees => {
                    cells.column(&row.name, column, theme.error).text(&row.value, theme.error)
                }
            };
            let is_bare = row.value.is_empty() && row.kind != RowKind::Heading;
            cells.gap(if is_bare { 0 } else { 2 }).text(&row.remark, theme.muted)
        });
    }

    fn go(&mut self, motion: Motion) {
        self.outline.go(motion);
    }

    fn point(&mut self, mut at: Position, gesture: Gesture) -> Clicked {
        at.y = at.y.wrapping_sub((self.shows == SheetKind::Attributes).into());
        self.outline.point(at, gesture)
    }

    fn hints(&self) -> &'static [(&'static str, &'static str)] {
        &[
            ("follow", "follow"),
            ("back", "back"),
            ("copy-value", "copy"),
            ("record", "record"),
            ("next-pane", "pane"),
            ("fill-screen", "enlarge"),
        ]
    }

    fn target(&self) -> Option<ElementId> {
        let row = &self.outline.current()?.item;
        row.target.filter(|_| row.kind != RowKind::Heading)
    }

    fn value(&self, _: &Session) -> Option<String> {
        let row = &self.outline.current()?.item;
        Some(if row.kind == RowKind::Heading { &row.name } else { &row.value }.clone())
    }
}
