//! The rows of a table, and their order.

use std::cmp::Ordering;
use std::sync::Arc;

use foldhash::HashSet;

use super::cell::Cell;
use crate::model::ElementId;
use crate::sort::Sort;
use crate::text::natural_order;

#[derive(Clone, Default)]
pub struct Table {
    pub headings: Vec<String>,
    pub rows: Vec<TableRow>,
}

#[derive(Clone)]
pub struct TableRow {
    /// The first member, if the row is a group.
    pub element: ElementId,
    pub members: Option<Arc<HashSet<ElementId>>>,
    pub cells: Vec<Cell>,
}

impl Table {
    /// Adds a column that no field gives.
    pub fn push_column(&mut self, heading: &str, text: impl Fn(ElementId) -> String) {
        self.headings.push(heading.to_owned());
        for row in &mut self.rows {
            let text = text(row.element);
            row.cells.push(Cell::plain(&text, text.as_str().into()));
        }
    }

    /// Adds the columns of another table of the same elements.
    pub fn append_columns(&mut self, other: Table) {
        self.headings.extend(other.headings);
        for (row, other) in self.rows.iter_mut().zip(other.rows) {
            row.cells.extend(other.cells);
        }
    }

    /// Numbers come before text, and empty cells last in either direction. Ties keep their order.
    pub fn sort(&mut self, column: usize, descending: bool) {
        let order = |a: &Cell, b: &Cell| {
            let order = match (a.number, b.number) {
                (Some(a), Some(b)) => a.total_cmp(&b),
                (None, None) => natural_order(&a.text, &b.text),
                (Some(_), None) => Ordering::Less,
                (None, Some(_)) => Ordering::Greater,
            };
            let order = if descending { order.reverse() } else { order };
            a.text.is_empty().cmp(&b.text.is_empty()).then(order)
        };
        if column < self.headings.len() {
            self.rows.order_by(|a, b| order(&a.cells[column], &b.cells[column]));
        }
    }

    /// The cells of a column that are not empty.
    pub fn filled(&self, column: usize) -> impl Iterator<Item = &Cell> {
        self.rows.iter().map(move |row| &row.cells[column]).filter(|cell| !cell.text.is_empty())
    }
}
