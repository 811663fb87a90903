//! One row of Diagnostics in words, for a pane of any width.

use ratatui::style::Style;
use unicode_width::UnicodeWidthStr;

use super::finding_rows::{FindingGroup, FindingRow, Listing};
use super::kinds::kind_of;
use crate::check::FixIn;
use crate::text::{count, fit, grouped};
use crate::tui::outline::Row;
use crate::tui::session::Session;
use crate::tui::theme::Theme;
use crate::tui::widgets::{Cells, width_of};

/// In a narrower pane a row has no room for its message, which then stands at the foot.
const WIDE: usize = 100;
/// In a pane this wide, a row has room for the label of a WHERE rule.
const WIDEST: usize = 150;
/// The columns suit so many of the first rows.
const MOST_MEASURED: usize = 60;
const ELEMENT_COLUMNS: usize = 26;
/// In fewer columns a name or a message says nothing.
const SHORTEST_NAME: usize = 10;
const SHORTEST_MESSAGE: usize = 24;

/// The words of one row.
pub struct RowWords {
    times: String,
    /// Of its first finding, and how many other elements it has.
    element: String,
    others: String,
    message: String,
}

impl RowWords {
    pub fn of(listing: &Listing, row: &FindingRow, session: &Session) -> RowWords {
        let first = listing.first(row);
        let element = match listing.first_element(row).and_then(|element| session.get(element)) {
            Some(element) => match element.given_name() {
                Some(name) => name.into_owned(),
                None => format!("{} #{}", kind_of(element), element.id()),
            },
            None => match (session.project.model(first.file), first.offset) {
                (Some(model), _) if session.project.has_several_files() => {
                    model.short_name().into()
                }
                (Some(model), Some(offset)) => format!("line {}", model.file.line(offset)),
                _ => String::new(),
            },
        };
        let message = first.message.text(session.units);
        RowWords {
            times: if row.times > 1 { format!("× {}", grouped(row.times)) } else { String::new() },
            element,
            others: if row.elements > 1 {
                format!(" +{}", grouped(row.elements - 1))
            } else {
                String::new()
            },
            message: match row.causes.min(row.times) {
                1 => message.into_owned(),
                many => format!("{}, the first: {message}", count(many, "cause")),
            },
        }
    }

    /// All of it, for the foot of the pane.
    pub fn in_full(&self) -> String {
        match (&*self.element, self.others.strip_prefix(" +")) {
            ("", _) => self.message.clone(),
            (element, None) => format!("{element}: {}", self.message),
            (element, Some(more)) => format!("{element} and {more} more: {}", self.message),
        }
    }

    /// Its element in so many columns, and a gap.
    fn name(&self, cells: Cells, columns: usize, theme: &Theme) -> Cells {
        let name = fit(&self.element, columns.saturating_sub(self.others.len()));
        cells
            .within(columns, |cells| {
                cells.text(&name, theme.reference).text(&self.others, theme.muted)
            })
            .gap(2)
    }
}

/// The widths that the rows with a title share.
pub struct Columns {
    pane: usize,
    title: usize,
    times: usize,
    element: usize,
}

impl Columns {
    pub fn new(listing: &Listing, pane: usize, session: &Session) -> Columns {
        let outline = &listing.outline;
        let titled = outline.shown.iter().map(|&at| &outline.rows[at]).filter(|row| row.depth == 1);
        let mut columns = Columns { pane, title: 0, times: 0, element: 0 };
        for Row { item, .. } in titled.take(MOST_MEASURED) {
            columns.title = columns.title.max(listing.first(item).title.width());
            let RowWords { times, element, others, .. } = RowWords::of(listing, item, session);
            columns.times = columns.times.max(times.width());
            columns.element =
                columns.element.max(fit(&element, ELEMENT_COLUMNS).width() + others.len());
        }
        columns
    }

    /// Whether a row surely shows all its words.
    pub fn has_room_for(&self, words: &RowWords) -> bool {
        /// The indent, the severity, the gaps, and a label or `new` at the right.
        const BESIDES: usize = 40;
        let name = words.element.width() + words.others.len();
        let all = self.title + self.times + self.element + words.message.width() + BESIDES;
        name <= self.element.min(ELEMENT_COLUMNS) && all <= self.pane
    }

    pub fn line(
        &self,
        cells: Cells,
        listing: &Listing,
        row: &Row<FindingRow>,
        session: &Session,
        theme: &Theme,
    ) -> Cells {
        let (item, first) = (&row.item, listing.first(&row.item));
        let mut right = match item.new {
            0 => Vec::new(),
            new if new == item.count() => vec![(" new".to_owned(), theme.added)],
            new => vec![(format!(" {} new", grouped(new)), theme.added)],
        };
        if row.depth == 0 {
            let style = if item.group == FindingGroup::Open(FixIn::Model) {
                theme.heading
            } else {
                theme.muted
            };
            return cells.between(&heading(item), style, &right);
        }
        let words = RowWords::of(listing, item, session);
        let RowWords { times, message, .. } = &words;
        if let Some(label) = &item.label
            && self.pane >= WIDEST
        {
            right.insert(0, (format!("  {label}"), theme.muted));
        }
        if self.pane < WIDE && !times.is_empty() {
            right.insert(0, (format!(" {times}"), theme.muted));
        }
        let room = cells.room.saturating_sub(width_of(&right));
        let cells = cells.within(room, |mut cells| {
            if row.depth == 1 {
                let is_pressing = item.group.is_for_the_reader();
                let style = if is_pressing { theme.severity(first.severity) } else { theme.muted };
                let letter = first.severity.name()[..1].to_uppercase();
                let is_aligned = self.title + SHORTEST_NAME < cells.room;
                let title = if is_aligned { self.title } else { first.title.width() };
                cells = cells.text(&letter, style).gap(1).column(first.title, title, style);
            }
            if self.pane >= WIDE {
                cells = cells.column(times, self.times.max(times.width()), theme.muted);
            } else if row.depth == 1 && cells.room < self.element + SHORTEST_MESSAGE {
                let room = cells.room;
                return if room < SHORTEST_NAME { cells } else { words.name(cells, room, theme) };
            }
            let columns = if row.depth == 1 { self.element } else { ELEMENT_COLUMNS };
            let columns = columns.min(ELEMENT_COLUMNS).min(cells.room / 2);
            words.name(cells, columns, theme).text(message, Style::new())
        });
        right.iter().fold(cells, |cells, (text, style)| cells.text(text, *style))
    }
}

fn heading(row: &FindingRow) -> String {
    let name = row.group.heading();
    match (row.causes, row.count()) {
        (causes, all) if causes == all => format!("{name} ({})", grouped(all)),
        (causes, all) => format!("{name} ({}, {} times)", count(causes, "cause"), grouped(all)),
    }
}
