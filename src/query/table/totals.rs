//! Sums of columns and of groups of rows, with what they leave out.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::cell::{Cell, Standing};
use super::rows::{Table, TableRow};
use crate::building::shaping_parts;
use crate::model::ElementId;
use crate::parallel;
use crate::project::Project;
use crate::text::count;

impl Table {
    /// For each column, its sum if it holds lengths, areas, volumes, masses or counts.
    pub fn totals(&self) -> Vec<Option<Cell>> {
        (0..self.headings.len()).map(|column| total(self.rows.iter(), column)).collect()
    }

    /// A sentence for each total that lacks some elements.
    pub fn omissions(&self) -> Vec<String> {
        let mut sentences = Vec::new();
        for (column, heading) in self.headings.iter().enumerate() {
            if let missing @ 1.. = unmeasured(self.rows.iter(), column) {
                sentences.push(format!(
                    "{heading}: {} could not be measured",
                    count(missing, "element")
                ));
            }
        }
        sentences
    }

    /// A row for each set of rows that agree in these columns, with its count and its totals.
    pub fn grouped(&self, by: &[usize]) -> Table {
        let mut positions: HashMap<Vec<&str>, usize> = HashMap::default();
        let mut groups: Vec<Vec<&TableRow>> = Vec::new();
        for row in &self.rows {
            let values = by.iter().map(|&column| &*row.cells[column].text).collect();
            let position = *positions.entry(values).or_insert(groups.len());
            groups.resize_with(groups.len().max(position + 1), Vec::new);
            groups[position].push(row);
        }
        let has_gaps = |column: usize| unmeasured(self.rows.iter(), column) > 0;
        let summed = (0..self.headings.len()).filter(|column| !by.contains(column));
        let summed = summed.map(|column| (column, has_gaps(column)));
        let summed = Vec::from_iter(
            summed.filter(|&(column, gaps)| gaps || total(self.rows.iter(), column).is_some()),
        );

        let mut headings = Vec::from_iter(by.iter().map(|&column| self.headings[column].clone()));
        headings.push("count".into());
        for &(column, gaps) in &summed {
            headings.push(self.headings[column].clone());
            if gaps {
                headings.push(format!("{} unmeasured", self.headings[column]));
            }
        }
        let row = |members: Vec<&TableRow>| {
            let shared = by.iter().map(|&column| members[0].cells[column].as_label());
            let mut cells = Vec::from_iter(shared.chain([Cell::count(members.len())]));
            for &(column, gaps) in &summed {
                cells.push(total(members.iter().copied(), column).unwrap_or_default().summed(true));
                if gaps {
                    cells.push(Cell::count(unmeasured(members.iter().copied(), column)));
                }
            }
            let elements = Arc::new(members.iter().map(|member| member.element).collect());
            TableRow { element: members[0].element, members: Some(elements), cells }
        };
        Table { headings, rows: groups.into_iter().map(row).collect() }
    }

    /// A roof is measured by its slabs. Where both are listed, only one of them may count: the
    /// parts if they are all there, or else the whole.
    pub(super) fn count_parts_once(&mut self, project: &Project, column: usize) {
        let is_filled = |row: &&TableRow| row.cells[column].is_expected();
        let listed: HashSet<ElementId> =
            self.rows.iter().filter(is_filled).map(|row| row.element).collect();
        let repeated_by = |row: &TableRow| {
            if !is_filled(&row) {
                return Vec::new();
            }
            let whole = project.at(row.element);
            let parts = shaping_parts(&project.geometry, whole);
            if parts.is_empty() {
                Vec::new()
            } else if parts.iter().all(|part| listed.contains(&part.element_id())) {
                vec![row.element]
            } else {
                whole.descendants().map(|part| part.element_id()).collect()
            }
        };
        let repeated = HashSet::from_iter(parallel::flat_map(&self.rows, repeated_by));
        for row in self.rows.iter_mut().filter(|row| repeated.contains(&row.element)) {
            row.cells[column].standing = Standing::Repeated;
        }
    }
}

fn total<'t>(rows: impl Iterator<Item = &'t TableRow>, column: usize) -> Option<Cell> {
    let cells = rows.map(|row| &row.cells[column]);
    Cell::total(cells.filter(|cell| !cell.text.is_empty() && cell.standing == Standing::Counted))
}

fn unmeasured<'t>(rows: impl Iterator<Item = &'t TableRow>, column: usize) -> usize {
    rows.filter(|row| row.cells[column].standing == Standing::Unmeasured).count()
}
