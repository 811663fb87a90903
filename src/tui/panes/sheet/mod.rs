//! The Attributes and Properties panes: rows of names and values under headings that fold.

mod request;

use foldhash::HashSet;
use ratatui::layout::Position;
use ratatui::style::Style;
use unicode_width::UnicodeWidthStr;

use super::{Clicked, Gesture, Pane, Scene};
use crate::diff::Matching;
use crate::job::{Job, Pool, Wake};
use crate::model::ElementId;
use crate::progress::Progress;
use crate::report::sheet::{RowKind, SheetRow};
use crate::text::fit;
use crate::tui::cursor::Motion;
use crate::tui::outline::{Outline, Row};
use crate::tui::session::Session;
use crate::tui::theme::Theme;
use crate::tui::widgets::{Canvas, Cells};
use request::{OVERVIEW, OverviewRequest, Sheet, SheetKey, SheetRequest, WantedSheet};

/// In columns: the place of the arrow before a name, and the gap after it.
const AROUND_NAME: usize = 4;

#[derive(Clone, Copy, PartialEq)]
pub enum SheetKind {
    Attributes,
    Properties,
}

/// The Attributes pane shows the overview until the user selects something.
#[derive(Clone, Copy, PartialEq)]
enum FirstScreen {
    Awaited,
    /// With what the tree has opened on.
    Showing(ElementId),
    Left,
}

pub struct SheetPane {
    shows: SheetKind,
    title: String,
    /// The outline has these, wrapped for a pane of this `width`.
    rows: Vec<SheetRow>,
    width: usize,
    outline: Outline<SheetRow>,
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

    fn wanted(&self, Scene { session, selection }: &Scene) -> WantedSheet {
        let subject = selection.instance.and_then(|one| session.get(one));
        let is_project = subject.is_some_and(|one| one.is_a("IfcProject"));
        let is_first = matches!(self.first_screen, FirstScreen::Showing(_));
        match self.shows {
            SheetKind::Properties => WantedSheet::Properties,
            SheetKind::Attributes if is_first || is_project => {
                WantedSheet::Overview(OverviewRequest {
                    shown: session.shown.clone(),
                    checked: session.checking.finished().cloned(),
                    baseline: session.accepting.baseline.clone(),
                    wants_draft: !self.title.starts_with(OVERVIEW),
                })
            }
            SheetKind::Attributes => WantedSheet::Attributes { ways: session.ways() },
        }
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
        let row = |item: SheetRow| {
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
fn widest_name(rows: &mut dyn Iterator<Item = &SheetRow>) -> usize {
    let named = rows.filter(|row| row.kind != RowKind::Heading).take(200);
    named.map(|row| fit(&row.name, 200).width() + 2 * row.depth).max().unwrap_or(0)
}

/// The name has so many columns, with its indent.
fn line(cells: Cells, row: &SheetRow, name_columns: usize, theme: &Theme) -> Cells {
    let columns = name_columns.saturating_sub(2 * row.depth);
    let named = |cells: Cells, style| cells.column(&row.name, columns, style);
    let cells = match row.kind {
        RowKind::Heading if row.value.is_empty() => cells.text(&row.name, theme.heading),
        RowKind::Heading => named(cells, theme.heading).text(&row.value, theme.muted),
        RowKind::Reference => {
            named(cells, theme.muted).text("→ ", theme.muted).text(&row.value, theme.reference)
        }
        RowKind::Value => named(cells, theme.muted).text(&row.value, Style::new()),
        RowKind::Agrees => named(cells, theme.good).text(&row.value, Style::new()),
        RowKind::Disagrees => named(cells, theme.error).text(&row.value, theme.error),
    };
    let is_bare = row.value.is_empty() && row.kind != RowKind::Heading;
    cells.gap(if is_bare { 0 } else { 2 }).text(&row.remark, theme.muted)
}

impl Pane for SheetPane {
    fn refresh(&mut self, scene: &Scene) {
        let request = SheetRequest::new(self.wanted(scene), scene);
        if let Some(sheet) = self.job.update(request.key(), move |task| request.read(task)) {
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
        let is_table = |row: &Row<SheetRow>| {
            row.depth == 0 && row.item.kind == RowKind::Heading && !row.item.value.is_empty()
        };
        let table_end =
            self.outline.rows.first().filter(|row| is_table(row)).map_or(0, |row| row.end);
        let table_column =
            widest_name(&mut self.outline.rows[..table_end].iter().map(|row| &row.item));
        let column = self.name_columns();
        let column_of = |position: usize| if position < table_end { table_column } else { column };

        if let (Some(position), Some(row)) = (self.outline.position(), self.outline.current()) {
            let SheetRow { name, value, remark, .. } = &row.item;
            let name_is_cut = row.item.kind != RowKind::Heading
                && name.width() + 2 * row.depth > column_of(position);
            if name_is_cut || column_of(position) + value.width() + remark.width() + 6 > width {
                canvas.detail(format!("{name}  {value}  {remark}").trim());
            }
        }
        canvas.outline(&mut self.outline, |outline, position, cells| {
            line(cells, &outline.rows[position].item, column_of(position), theme)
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
