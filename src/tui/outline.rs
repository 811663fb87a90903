//! A tree of rows in one array, with its cursor, its scroll and which rows are open.

use std::hash::{BuildHasher, Hash};
use std::ops::Range;

use foldhash::HashMap;
use foldhash::fast::FixedState;

use super::cursor::{Cursor, Motion, Step};
use crate::model::ElementId;

pub struct Row<T> {
    pub item: T,
    /// What the row is about. A reload translates it to the new export.
    pub instance: Option<ElementId>,
    /// With `instance`, this finds the row again in the next outline.
    name: u64,
    pub depth: usize,
    pub parent: Option<usize>,
    /// The position after its last descendant.
    pub end: usize,
    pub open: bool,
}

pub struct Outline<T> {
    pub rows: Vec<Row<T>>,
    /// The rows with no closed ancestor.
    pub shown: Vec<usize>,
    /// A position in `shown`.
    pub cursor: Cursor,
}

impl<T> Row<T> {
    pub fn new(depth: usize, instance: Option<ElementId>, name: impl Hash, item: T) -> Row<T> {
        let name = FixedState::default().hash_one(name);
        Row { item, instance, name, depth, parent: None, end: 0, open: false }
    }

    pub fn opened(self, open: bool) -> Row<T> {
        Row { open, ..self }
    }
}

impl<T> Default for Outline<T> {
    fn default() -> Self {
        Outline::new(Vec::new())
    }
}

impl<T> Outline<T> {
    /// From rows in document order.
    pub fn new(mut rows: Vec<Row<T>>) -> Outline<T> {
        let mut above: Vec<usize> = Vec::new();
        for position in 0..rows.len() {
            for ended in above.drain(rows[position].depth.min(above.len())..) {
                rows[ended].end = position;
            }
            (rows[position].parent, rows[position].end) = (above.last().copied(), rows.len());
            above.push(position);
        }
        let mut outline = Outline { rows, shown: Vec::new(), cursor: Cursor::default() };
        outline.show(0);
        outline
    }

    pub fn position(&self) -> Option<usize> {
        self.shown.get(self.cursor.at).copied()
    }

    pub fn current(&self) -> Option<&Row<T>> {
        self.position().map(|position| &self.rows[position])
    }

    pub fn descendants(&self, position: usize) -> Range<usize> {
        position + 1..self.rows[position].end
    }

    pub fn has_children(&self, position: usize) -> bool {
        !self.descendants(position).is_empty()
    }

    pub fn go(&mut self, motion: Motion) {
        let Some(here) = self.position() else { return };
        let Row { open, parent, end, .. } = self.rows[here];
        let is_branch = self.has_children(here);
        match motion {
            Motion::Left if open && is_branch => self.set_open(here..here + 1, false),
            Motion::Left => self.reveal(parent.unwrap_or(here)),
            Motion::Right if is_branch && open => self.reveal(here + 1),
            Motion::Right => self.set_open(here..here + 1, true),
            Motion::Toggle => self.set_open(here..here + 1, !open),
            Motion::OpenAll => self.set_open(here..end, true),
            Motion::CloseAll => self.set_open(here..end, false),
            _ => self.cursor.go(motion, self.shown.len()),
        }
    }

    /// Opens the way to a row, and puts the cursor on it.
    pub fn reveal(&mut self, position: usize) {
        let mut above = self.rows[position].parent;
        while let Some(row) = above.map(|above| &mut self.rows[above]) {
            (row.open, above) = (true, row.parent);
        }
        self.show(position);
    }

    /// Reveals the next wanted row after the cursor, or before it, going round at the end.
    pub fn step(&mut self, step: Step, wanted: impl Fn(&Self, usize) -> bool) -> bool {
        let (here, count) = (self.position().unwrap_or(0), self.rows.len());
        let ahead = |n| if step == Step::Next { n } else { count - n };
        let mut round = (1..=count).map(|n| (here + ahead(n)) % count);
        round.find(|&row| wanted(self, row)).map(|row| self.reveal(row)).is_some()
    }

    pub fn translate(&mut self, new_of: impl Fn(ElementId) -> Option<ElementId>) {
        for row in &mut self.rows {
            row.instance = row.instance.and_then(&new_of);
        }
    }

    /// Takes the place of the old outline, with its open rows, its cursor and its scroll.
    /// If the cursor's row has gone, the cursor goes to the nearest row above it that is left.
    pub fn replace(&mut self, new: Outline<T>) {
        let old = std::mem::replace(self, new);
        let key = |row: &Row<T>| (row.instance, row.name);
        let branches = old.rows.iter().enumerate().filter(|&(at, _)| old.has_children(at));
        let mut were_open: HashMap<_, _> = branches.map(|(_, row)| (key(row), row.open)).collect();
        for row in &mut self.rows {
            row.open = were_open.remove(&key(row)).unwrap_or(row.open);
        }
        self.cursor = old.cursor;
        let lineage = std::iter::successors(old.current(), |row| Some(&old.rows[row.parent?]));
        let earlier = old.rows[..old.position().map_or(0, |at| at + 1)].iter().rev();
        let kept = self.first_found(lineage).or_else(|| self.first_found(earlier));
        // A cursor that has not left the top stays there, whatever arrives above its row.
        match kept.filter(|_| old.cursor.at > 0) {
            Some(position) => self.reveal(position),
            None => self.show(0),
        }
        self.cursor.top =
            self.cursor.at.saturating_sub(old.cursor.at.saturating_sub(old.cursor.top));
    }

    /// Where the first of these rows of another outline stands that this one has too.
    fn first_found<'r>(&self, wanted: impl Iterator<Item = &'r Row<T>>) -> Option<usize>
    where
        T: 'r,
    {
        let mut ranks = HashMap::default();
        for (rank, row) in wanted.enumerate() {
            ranks.entry((row.instance, row.name)).or_insert(rank);
        }
        let rows = self.rows.iter().enumerate();
        let found = rows.filter_map(|(at, row)| Some((ranks.get(&(row.instance, row.name))?, at)));
        found.min().map(|(_, at)| at)
    }

    pub fn set_open(&mut self, rows: Range<usize>, open: bool) {
        let here = self.position().unwrap_or(0);
        self.rows[rows].iter_mut().for_each(|row| row.open = open);
        self.show(here);
    }

    /// Lists the shown rows again, with the cursor on this row or on the ancestor that hides it.
    fn show(&mut self, position: usize) {
        let next =
            |&at: &usize| Some(if self.rows.get(at)?.open { at + 1 } else { self.rows[at].end });
        let shown = std::iter::successors(Some(0), next).take_while(|&at| at < self.rows.len());
        self.shown = shown.collect();
        self.cursor.at = self.shown.partition_point(|&at| at <= position).saturating_sub(1);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `a .b ..c` is a with its child b with its child c.
    fn outline(rows: &'static str) -> Outline<&'static str> {
        let row = |text: &'static str| {
            let name = text.trim_start_matches('.');
            Row::new(text.len() - name.len(), None, name, name)
        };
        Outline::new(rows.split(' ').map(row).collect())
    }

    fn shown(outline: &Outline<&str>) -> String {
        let mark = |&at: &usize| match outline.rows[at].item {
            name if outline.position() == Some(at) => format!("[{name}]"),
            name => name.to_owned(),
        };
        outline.shown.iter().map(mark).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn arrows_open_enter_leave_and_close() {
        let mut tree = outline("a .b ..c .d e");
        for (motion, expected) in [
            (Motion::Right, "[a] b d e"),
            (Motion::Right, "a [b] d e"),
            (Motion::Down, "a b [d] e"),
            (Motion::Left, "[a] b d e"),
            (Motion::OpenAll, "[a] b c d e"),
            (Motion::Left, "[a] e"),
            (Motion::Last, "a [e]"),
        ] {
            tree.go(motion);
            assert_eq!(shown(&tree), expected);
        }
    }

    #[test]
    fn a_new_outline_keeps_what_was_open_and_selected() {
        let mut tree = outline("a .b ..c .d ..x");
        tree.reveal(2);
        tree.replace(outline("new a .d ..x .b ..c"));
        assert_eq!(shown(&tree), "new a d b [c]");
        tree.replace(outline("a .b ..other"));
        assert_eq!(shown(&tree), "a [b] other");
    }
}
