//! The Table pane: a schedule of the filter's matches, sortable and with totals.

use std::sync::Arc;

use ratatui::layout::Position;
use ratatui::style::Style;
use unicode_width::UnicodeWidthStr;

use super::groups::outside_the_tree;
use super::{Clicked, Content, Gesture, Pane, Scene, Selection};
use crate::diff::Matching;
use crate::job::{Job, Pool, Version, Wake};
use crate::model::ElementId;
use crate::progress::Progress;
use crate::query::{Column, QueryNote, Table};
use crate::text::{DisplayUnits, count};
use crate::tui::cursor::{Cursor, Motion};
use crate::tui::session::{Session, in_scope};
use crate::tui::widgets::{Canvas, Cells};

/// In cells. One long value must not push the other columns out of view.
const WIDEST: usize = 40;

pub struct ColumnList {
    /// As the user wrote it.
    pub text: String,
    pub parsed: Arc<Vec<Column>>,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Order {
    #[default]
    AsInTree,
    /// By the column at this position.
    Ascending(usize),
    Descending(usize),
}

type TableInputs = ([Option<Version>; 4], Option<ElementId>, Order, Option<usize>, DisplayUnits);

#[derive(Default)]
struct Schedule {
    table: Table,
    totals: Vec<String>,
    widths: Vec<usize>,
    is_numeric: Vec<bool>,
    /// Misspelt columns, and what the totals lack.
    warnings: Vec<String>,
}

pub struct TablePane {
    pub columns: ColumnList,
    order: Order,
    /// The column that the rows are grouped by, as it stands in the table of elements.
    grouping: Option<usize>,
    schedule: Schedule,
    cursor: Cursor,
    column: usize,
    leftmost: usize,
    job: Job<TableInputs, Schedule>,
}

impl TablePane {
    pub fn new(columns: ColumnList, wake: &Wake) -> TablePane {
        let (order, schedule, cursor, column, leftmost) = Default::default();
        let job = Job::new(Pool::Quick, wake);
        TablePane { columns, order, grouping: None, schedule, cursor, column, leftmost, job }
    }

    fn table(&self) -> &Table {
        &self.schedule.table
    }

    /// By the cursor's column: up, then down, then as in the tree again.
    pub fn sort(&mut self) {
        self.order = match self.order {
            Order::Ascending(column) if column == self.column => Order::Descending(column),
            Order::Descending(column) if column == self.column => Order::AsInTree,
            _ => Order::Ascending(self.column),
        };
    }

    /// By the cursor's column, or no longer.
    pub fn group(&mut self) {
        (self.grouping, self.column) = match self.grouping {
            Some(column) => (None, column),
            None => (Some(self.column), 0),
        };
        (self.order, self.cursor) = Default::default();
    }

    pub fn set_columns(&mut self, columns: ColumnList) {
        (self.columns, self.grouping) = (columns, None);
    }

    fn line<'a>(&self, cells: Cells, cell: impl Fn(usize) -> (&'a str, Style)) -> Cells {
        let Schedule { widths, is_numeric, .. } = &self.schedule;
        (self.leftmost..widths.len()).fold(cells.gap(1), |cells, column| {
            let (text, style) = cell(column);
            let indent =
                if is_numeric[column] { widths[column].saturating_sub(text.width()) } else { 0 };
            cells.gap(indent).column(text, widths[column] - indent, style)
        })
    }
}

impl Schedule {
    fn new(table: Table, notes: Vec<QueryNote>) -> Schedule {
        let totals = table.totals().into_iter().map(|total| total.map(|cell| cell.text));
        let totals: Vec<_> = totals.map(Option::unwrap_or_default).collect();
        let width = |column: usize| {
            let cells = table.filled(column).map(|cell| &cell.text).chain([&totals[column]]);
            let longest =
                cells.map(|text| text[..text.floor_char_boundary(4 * WIDEST)].width()).max();
            longest.unwrap_or(0).max(table.headings[column].width() + 1).min(WIDEST)
        };
        let columns = 0..table.headings.len();
        let is_numeric =
            |column| table.filled(column).next().is_some_and(|cell| cell.number.is_some());
        let (widths, is_numeric) =
            columns.map(|column| (width(column), is_numeric(column))).unzip();
        let warnings =
            notes.into_iter().map(|note| note.message).chain(table.omissions()).collect();
        Schedule { table, totals, widths, is_numeric, warnings }
    }
}

impl Pane for TablePane {
    fn refresh(&mut self, Scene { session, .. }: &Scene) {
        let (project, matches) = (session.shown.clone(), session.filtering.matches.clone());
        let (columns, order, scope) = (self.columns.parsed.clone(), self.order, session.scope);
        let needs_findings = columns.iter().any(Column::needs_findings);
        let checked = session.checking.finished().filter(|_| needs_findings).cloned();
        let versions = [
            Some(Version::of(&project)),
            Some(Version::of(&columns)),
            matches.as_ref().map(Version::of),
            checked.as_ref().map(Version::of),
        ];
        let (units, grouping) = (session.units, self.grouping);
        let schedule = self.job.update((versions, scope, order, grouping, units), move |task| {
            let in_scope = in_scope(&project, scope);
            let mut elements: Vec<_> = (project.elements().map(|element| element.element_id()))
                .filter(|&element| {
                    in_scope(element) && matches.as_ref().is_none_or(|m| m.contains(&element))
                })
                .collect();
            elements
                .extend(outside_the_tree(&project, matches.as_deref().filter(|_| scope.is_none())));
            let findings = checked.as_ref().map_or(&[][..], |checked| &checked.report.findings);
            let mut table =
                Table::new(&project, findings, &elements, &columns, units, &task.progress);
            if let Some(column) = grouping.filter(|&column| column < table.headings.len()) {
                table = table.grouped(&[column]);
            }
            if let Order::Ascending(column) | Order::Descending(column) = order {
                table.sort(column, order == Order::Descending(column));
            }
            Schedule::new(table, Column::notes(&columns, &project, &elements))
        });
        if let Some(schedule) = schedule {
            self.column = self.column.min(schedule.widths.len().saturating_sub(1));
            self.schedule = schedule;
        }
    }

    fn progress(&self) -> Option<&Progress> {
        self.job.progress()
    }

    fn carry_over(&mut self, _: &Matching) {
        self.job.stop();
    }

    fn draw(&mut self, canvas: &mut Canvas, _: &Scene) {
        let (theme, Schedule { table, totals, widths, .. }) = (canvas.theme, &self.schedule);
        canvas.warn(self.schedule.warnings.iter().map(String::as_str));
        if widths.is_empty() {
            return;
        }
        let span =
            |from: usize| widths[from..=self.column].iter().map(|width| width + 2).sum::<usize>();
        let fits = |&from: &usize| span(from) <= usize::from(canvas.area.width);
        self.leftmost =
            (self.leftmost.min(self.column)..self.column).find(fits).unwrap_or(self.column);

        let arrow = |column| match self.order {
            Order::Ascending(sorted) if sorted == column => "↑",
            Order::Descending(sorted) if sorted == column => "↓",
            _ => "",
        };
        let headings: Vec<_> =
            table.headings.iter().zip(0..).map(|(h, n)| format!("{h}{}", arrow(n))).collect();
        let style = |column| if column == self.column { theme.matched } else { theme.heading };
        canvas.take_top(self.line(canvas.cells(), |column| (&headings[column], style(column))));
        if totals.iter().any(|total| !total.is_empty()) {
            let total = |column: usize| match &*totals[column] {
                "" if column == self.leftmost => ("Total", theme.heading),
                total => (total, theme.heading),
            };
            canvas.take_bottom(self.line(canvas.cells(), total));
        }
        let view = self.cursor.view(canvas.area.height, table.rows.len());
        for (line, row) in table.rows[view.clone()].iter().enumerate() {
            canvas.row(
                line,
                self.line(canvas.cells(), |column| (&row.cells[column].text, Style::new())),
            );
        }
        if !view.is_empty() {
            canvas.highlight(self.cursor.at - view.start);
        }
    }

    fn go(&mut self, motion: Motion) {
        match motion {
            Motion::Left => self.column = self.column.saturating_sub(1),
            Motion::Right => {
                self.column += usize::from(self.column + 1 < self.schedule.widths.len())
            }
            _ => self.cursor.go(motion, self.table().rows.len()),
        }
    }

    fn point(&mut self, at: Position, gesture: Gesture) -> Clicked {
        match gesture {
            Gesture::Wheel(steps) => self.go(Motion::wheel(steps)),
            Gesture::Press => {
                let (widths, before, mut edge) = (&self.schedule.widths, self.cursor.at, 0);
                let mut shown = self.leftmost..widths.len();
                let hit = shown.find(|&column| {
                    edge += widths[column] + 2;
                    usize::from(at.x) < edge
                });
                self.column = hit.unwrap_or(self.column);
                match at.y.checked_sub(1) {
                    None => self.sort(),
                    Some(row)
                        if self.cursor.point(row, self.table().rows.len())
                            && self.cursor.at == before =>
                    {
                        return Clicked::Again;
                    }
                    Some(_) => {}
                }
            }
            _ => {}
        }
        Clicked::Nothing
    }

    fn caption(&self, Scene { session, .. }: &Scene) -> String {
        let scope =
            session.scope.and_then(|scope| Some(format!(" in {}", session.get(scope)?.label())));
        let noun = if self.grouping.is_some() { "group" } else { "element" };
        count(self.table().rows.len(), noun) + &scope.unwrap_or_default()
    }

    fn hints(&self) -> &'static [(&'static str, &'static str)] {
        &[
            ("filter", "filter"),
            ("columns", "columns"),
            ("sort", "sort"),
            ("group-table", "group"),
            ("save", "save"),
            ("follow", "go to"),
            ("scope", "subtree"),
            ("fill-screen", "enlarge"),
        ]
    }

    fn lists_elements(&self) -> bool {
        true
    }

    fn preview(&mut self) -> Option<Selection> {
        let row = self.table().rows.get(self.cursor.at)?;
        Some(Selection { group: row.members.clone(), ..Selection::of(row.element) })
    }

    fn content(&self) -> Option<Content> {
        Some(Content::Table(self.table().clone()))
    }

    fn target(&self) -> Option<ElementId> {
        self.table().rows.get(self.cursor.at).map(|row| row.element)
    }

    fn value(&self, _: &Session) -> Option<String> {
        Some(self.table().rows.get(self.cursor.at)?.cells.get(self.column)?.text.clone())
    }
}
