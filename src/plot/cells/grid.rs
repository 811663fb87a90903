//! The cells of a drawing, and the text written over them.

use std::borrow::Cow;
use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::{CellRun, Glyphs};
use crate::plot::Role;
use crate::text::ascii;

#[derive(Clone, Copy, PartialEq)]
enum GridCell {
    Blank,
    Ink(char, Role),
    /// Under a piece of text.
    Written,
}

/// Places may lie outside it.
pub struct Grid {
    pub glyphs: Glyphs,
    columns: usize,
    cells: Vec<GridCell>,
    texts: Vec<CellRun>,
}

impl Grid {
    pub fn new(columns: u16, rows: u16, glyphs: Glyphs) -> Grid {
        let cells = vec![GridCell::Blank; usize::from(columns) * usize::from(rows)];
        Grid { glyphs, columns: columns.into(), cells, texts: Vec::new() }
    }

    /// The text as these glyphs can show it.
    pub fn spell<'t>(&self, text: &'t str) -> Cow<'t, str> {
        if self.glyphs == Glyphs::Ascii { ascii(text) } else { text.into() }
    }

    fn span(&self, column: i32, row: i32, width: usize) -> Option<Range<usize>> {
        let (column, row) = (usize::try_from(column).ok()?, usize::try_from(row).ok()?);
        let start = row * self.columns + column;
        let inside = column + width <= self.columns && start + width <= self.cells.len();
        if inside { Some(start..start + width) } else { None }
    }

    pub fn shows(&self, column: i32, row: i32, glyph: char) -> bool {
        let cell = self.span(column, row, 1).map(|at| self.cells[at.start]);
        matches!(cell, Some(GridCell::Ink(shown, _)) if shown == glyph)
    }

    pub fn is_blank(&self, column: i32, row: i32) -> bool {
        self.span(column, row, 1).is_some_and(|at| self.cells[at.start] == GridCell::Blank)
    }

    pub fn put(&mut self, column: i32, row: i32, glyph: char, role: Role) {
        let free = |at: &Range<usize>| self.cells[at.start] != GridCell::Written;
        if let Some(at) = self.span(column, row, 1).filter(free) {
            self.cells[at.start] = GridCell::Ink(glyph, role);
        }
    }

    /// Like [`Grid::put`], but nothing later may take its place.
    pub fn cover(&mut self, column: i32, row: i32, glyph: char, role: Role) {
        let free = |at: &Range<usize>| self.cells[at.start] != GridCell::Written;
        let Some(at) = self.span(column, row, 1).filter(free) else { return };
        self.cells[at.start] = GridCell::Written;
        self.texts.push(CellRun {
            row: row as u16,
            column: column as u16,
            text: glyph.into(),
            role,
        });
    }

    /// Writes the text if it all fits, and covers only blanks and ink up to the role `over`.
    pub fn write(&mut self, column: i32, row: i32, text: &str, over: Option<Role>) -> bool {
        self.write_as(Role::Annotation, column, row, text, over)
    }

    pub fn write_as(
        &mut self,
        role: Role,
        column: i32,
        row: i32,
        text: &str,
        over: Option<Role>,
    ) -> bool {
        let gives_way = |cell: &GridCell| match *cell {
            GridCell::Blank => true,
            GridCell::Ink(_, role) => Some(role) <= over,
            GridCell::Written => false,
        };
        let span = self.span(column, row, text.width()).filter(|span| !span.is_empty());
        let Some(span) = span.filter(|span| self.cells[span.clone()].iter().all(gives_way)) else {
            return false;
        };
        self.cells[span].fill(GridCell::Written);
        let (row, column) = (row as u16, column as u16);
        self.texts.push(CellRun { row, column, text: text.into(), role });
        true
    }

    /// In reading order.
    pub fn into_runs(self) -> Vec<CellRun> {
        let mut runs = self.texts;
        let mut before = GridCell::Blank;
        for (at, &cell) in self.cells.iter().enumerate() {
            let (row, column) = ((at / self.columns) as u16, (at % self.columns) as u16);
            if let GridCell::Ink(glyph, role) = cell {
                let continues =
                    column > 0 && matches!(before, GridCell::Ink(_, last) if last == role);
                match runs.last_mut().filter(|_| continues) {
                    Some(run) => run.text.push(glyph),
                    None => runs.push(CellRun { row, column, text: glyph.into(), role }),
                }
            }
            before = cell;
        }
        runs.sort_by_key(|run| (run.row, run.column));
        runs
    }
}
