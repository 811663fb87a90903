//! Drawing that the panes share.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};
use ratatui::text::{Line, Span, Text};
use ratatui::widgets::{StatefulWidget, Widget};
use tui_tree_widget::{Tree, TreeItem, TreeState};
use unicode_width::UnicodeWidthStr;

use super::outline::Outline;
use super::theme::Theme;
use crate::text::{fit, of_sure_width, printable};

/// The inside of a pane.
pub struct Canvas<'a> {
    pub buffer: &'a mut Buffer,
    pub area: Rect,
    pub theme: &'a Theme,
    pub focused: bool,
    /// Whether the cursor means something even without the focus.
    pub keeps_cursor: bool,
}

/// A line that is built from the left, and never outgrows its columns.
/// All text from a model reaches the screen through this.
pub struct Cells {
    spans: Vec<Span<'static>>,
    pub room: usize,
}

impl Cells {
    pub fn new(columns: impl Into<usize>) -> Cells {
        Cells { spans: Vec::new(), room: columns.into() }
    }

    pub fn text(mut self, text: &str, style: Style) -> Cells {
        // Only so much can show, and a name may be megabytes long.
        let start = &text[..text.floor_char_boundary(16 * self.room + 16)];
        let text = fit(&of_sure_width(&printable(start)), self.room).into_owned();
        self.room = self.room.saturating_sub(text.width());
        self.spans.push(Span::styled(text, style));
        self
    }

    /// Exactly so many columns, and a gap.
    pub fn column(self, text: &str, columns: usize, style: Style) -> Cells {
        self.within(columns, |cells| cells.text(text, style)).gap(2)
    }

    /// Exactly so many columns, filled as the closure likes.
    pub fn within(mut self, columns: usize, fill: impl FnOnce(Cells) -> Cells) -> Cells {
        let left = self.room.saturating_sub(columns);
        self.room -= left;
        Cells { room: left, ..fill(self).gap(usize::MAX) }
    }

    pub fn gap(self, columns: usize) -> Cells {
        let spaces = " ".repeat(columns.min(self.room));
        self.text(&spaces, Style::new())
    }

    /// Ends the line: the text, cut if need be, and then the parts against the right edge.
    pub fn between(self, text: &str, style: Style, right: &[(String, Style)]) -> Cells {
        let left = self.room - width_of(right).min(self.room * 2 / 3);
        let cells = self.within(left, |cells| cells.text(text, style));
        right.iter().fold(cells, |cells, (text, style)| cells.text(text, *style))
    }

    /// With the characters at these positions in another style.
    pub fn marked(self, text: &str, marks: &[usize], style: Style, marked: Style) -> Cells {
        let characters: Vec<_> = text.chars().take(self.room + 1).enumerate().collect();
        let is_marked = |(at, _): &(usize, char)| marks.contains(at);
        characters.chunk_by(|a, b| is_marked(a) == is_marked(b)).fold(self, |cells, run| {
            let text: String = run.iter().map(|(_, c)| c).collect();
            cells.text(&text, if is_marked(&run[0]) { marked } else { style })
        })
    }

    pub fn line(self) -> Line<'static> {
        Line::from(self.spans)
    }
}

pub fn width_of(parts: &[(String, Style)]) -> usize {
    parts.iter().map(|(text, _)| text.width()).sum()
}

pub fn wrapped(text: &str, columns: u16) -> Vec<String> {
    let text = of_sure_width(&printable(text)).into_owned();
    textwrap::wrap(&text, usize::from(columns).max(1)).into_iter().map(String::from).collect()
}

impl<'a> Canvas<'a> {
    pub fn focused(buffer: &'a mut Buffer, area: Rect, theme: &'a Theme) -> Self {
        Canvas { buffer, area, theme, focused: true, keeps_cursor: true }
    }

    pub fn cells(&self) -> Cells {
        Cells::new(self.area.width)
    }

    pub fn row(&mut self, row: usize, cells: Cells) {
        if let Some(area) = self.area.rows().nth(row) {
            cells.line().render(area, self.buffer);
        }
    }

    /// Draws a line at the top, and leaves the rest.
    pub fn take_top(&mut self, cells: Cells) {
        self.row(0, cells);
        let taken = self.area.height.min(1);
        (self.area.y, self.area.height) = (self.area.y + taken, self.area.height - taken);
    }

    /// Draws a line at the bottom, and leaves the rest.
    pub fn take_bottom(&mut self, cells: Cells) {
        self.row(usize::from(self.area.height).saturating_sub(1), cells);
        self.area.height = self.area.height.saturating_sub(1);
    }

    /// Gives the foot of a focused pane to text that its row has no room for.
    pub fn detail(&mut self, text: &str) {
        /// In rows. A lower pane has none to spare.
        const LEAST_HEIGHT: u16 = 6;
        /// In cells. Half a pane holds no more.
        const LONGEST: usize = 2000;
        if !self.focused || self.area.height < LEAST_HEIGHT {
            return;
        }
        let lines = wrapped(&fit(text, LONGEST), self.area.width);
        for line in lines.iter().take(usize::from(self.area.height / 2 - 1)).rev() {
            self.take_bottom(self.cells().text(line, Style::new()));
        }
        self.take_bottom(self.cells().text(&"┄".repeat(self.area.width.into()), self.theme.border));
    }

    /// Gives up to half the pane, at its foot, to these warnings.
    pub fn warn<'w>(&mut self, warnings: impl Iterator<Item = &'w str>) {
        let lines =
            warnings.flat_map(|warning| wrapped(&format!("Note: {warning}"), self.area.width));
        let lines: Vec<_> = lines.take(usize::from(self.area.height / 2)).collect();
        for line in lines.iter().rev() {
            self.take_bottom(self.cells().text(line, self.theme.warning));
        }
    }

    /// Says why the pane is empty.
    pub fn notice(&mut self, text: &str) {
        for (row, line) in wrapped(text, self.area.width.saturating_sub(2)).iter().enumerate() {
            self.row(row, self.cells().gap(1).text(line, self.theme.muted));
        }
    }

    pub fn highlight(&mut self, row: usize) {
        let Some(area) = self.area.rows().nth(row) else { return };
        if !self.focused {
            let style = if self.keeps_cursor { self.theme.cursor_unfocused } else { Style::new() };
            return self.buffer.set_style(area, style);
        }
        // One even bar, whatever colours the row had.
        let base = self.theme.base;
        let plain = base.fg(base.fg.unwrap_or_default()).remove_modifier(Modifier::DIM);
        self.buffer.set_style(area, plain.patch(self.theme.cursor));
    }

    /// Draws the rows in view. `describe` is given a row's position and the room after its indent.
    pub fn outline<T>(
        &mut self,
        outline: &mut Outline<T>,
        describe: impl Fn(&Outline<T>, usize, Cells) -> Cells,
    ) {
        let view = outline.cursor.view(self.area.height, outline.shown.len());
        let deepest = usize::from(self.area.width / 5);
        let mut state = TreeState::default();
        // The widget flattens all that it is given, so it is given only what shows.
        // One row more tells it whether the last one is open.
        let mut levels: Vec<Vec<TreeItem<usize>>> = vec![Vec::new()];
        let mut path = Vec::new();
        for &position in &outline.shown[view.start..outline.shown.len().min(view.end + 1)] {
            let row = &outline.rows[position];
            let depth = row.depth.min(deepest);
            close_levels(&mut levels, &mut path, depth);
            while path.len() < depth {
                open_level(&mut levels, &mut path, &mut state, Text::default());
            }
            let room = usize::from(self.area.width).saturating_sub(2 * depth + 2);
            let text = Text::from(describe(outline, position, Cells::new(room)).line());
            if outline.has_children(position) && row.open && depth < deepest {
                open_level(&mut levels, &mut path, &mut state, text);
            } else {
                // The widget draws an arrow only on an item that has a child.
                let children = usize::from(outline.has_children(position));
                push_item(&mut levels, text, vec![TreeItem::new_leaf(0, ""); children]);
            }
        }
        close_levels(&mut levels, &mut path, 0);
        if let Ok(tree) = Tree::new(&levels[0]) {
            let tree = tree.node_closed_symbol("▸ ").node_open_symbol("▾ ");
            StatefulWidget::render(tree, self.area, self.buffer, &mut state);
        }
        if !view.is_empty() {
            self.highlight(outline.cursor.at - view.start);
        }
    }
}

type Levels = Vec<Vec<TreeItem<'static, usize>>>;

/// The open items above the row in hand, each with its identifier. One that has scrolled out of
/// view has no text, and so no height.
type Path = Vec<(usize, Text<'static>)>;

fn open_level(
    levels: &mut Levels,
    path: &mut Path,
    state: &mut TreeState<usize>,
    text: Text<'static>,
) {
    path.push((levels.last().map_or(0, Vec::len), text));
    state.open(path.iter().map(|(identifier, _)| *identifier).collect());
    levels.push(Vec::new());
}

fn close_levels(levels: &mut Levels, path: &mut Path, depth: usize) {
    for (_, text) in path.drain(depth.min(path.len())..).rev() {
        let children = levels.pop().unwrap_or_default();
        push_item(levels, text, children);
    }
}

fn push_item(levels: &mut Levels, text: Text<'static>, children: Vec<TreeItem<'static, usize>>) {
    if let Some(siblings) = levels.last_mut() {
        siblings.extend(TreeItem::new(siblings.len(), text, children));
    }
}

/// Rewrites a finished frame in ASCII, cell for cell.
pub fn to_ascii(buffer: &mut Buffer) {
    for cell in buffer.content.iter_mut().filter(|cell| !cell.symbol().is_ascii()) {
        let plain = match cell.symbol().chars().next().unwrap_or(' ') {
            '─' | '┄' | '·' | '−' => '-',
            '━' => '=',
            '│' | '┃' | '█' => '|',
            '┌'..='╰' => '+',
            '×' => 'x',
            '▸' | '→' => '>',
            '▾' | '↓' => 'v',
            '↑' => '^',
            '←' => '<',
            '…' => '~',
            '✓' => '=',
            '✗' => '!',
            other => deunicode::deunicode_char(other).and_then(|s| s.chars().next()).unwrap_or('?'),
        };
        cell.set_char(if plain.is_ascii_graphic() { plain } else { '?' });
    }
}
