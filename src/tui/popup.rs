//! Text to read over the panes: the help, a record, a rule's explanation.

use ratatui::layout::{Constraint, Layout, Rect, Size};
use ratatui::style::Style;

use super::cursor::Motion;
use super::session::Session;
use super::widgets::{Canvas, wrapped};
use crate::check::{self, Finding};
use crate::model::Instance;
use crate::project::Project;
use crate::text::fit;

/// In cells. With its frame, a column of text fits a window of 80.
const COLUMN: u16 = 76;
const KEYS_WIDTH: usize = 18;

#[derive(Clone)]
pub enum Paragraph {
    Heading(String),
    Text(String),
    Keys(String, &'static str),
}

pub struct Popup {
    pub title: String,
    paragraphs: Vec<Paragraph>,
    top: usize,
    page: usize,
}

impl Popup {
    pub fn new(title: impl Into<String>, paragraphs: Vec<Paragraph>) -> Popup {
        Popup { title: title.into(), paragraphs, top: 0, page: 1 }
    }

    pub fn record(project: &Project, instance: Instance) -> Popup {
        const LONGEST: usize = 40_000;
        let record = instance.record();
        let lines =
            fit(&record, LONGEST).lines().map(|line| Paragraph::Text(line.into())).collect();
        Popup::new(crate::report::sheet::title(project, instance), lines)
    }

    /// Each rule once, with what it found, the most pressing first.
    pub fn explanation(title: String, findings: Vec<&Finding>, session: &Session) -> Popup {
        const MOST_MESSAGES: usize = 5;
        const LONGEST_MESSAGE: usize = 4000;
        let mut paragraphs = Vec::new();
        for same in
            check::fold(findings).concat().chunk_by(|a, b| check::is_same_fault_and_rule(a, b))
        {
            let Finding { title, severity, rule, fix_in, advice, .. } = same[0];
            paragraphs.push(Paragraph::Heading(title.to_string()));
            for finding in same.iter().take(MOST_MESSAGES) {
                let subject = finding.subject.and_then(|subject| session.get(subject));
                let subject = subject.map(|it| format!("{}: ", it.label())).unwrap_or_default();
                let message = finding.message.text(session.units);
                paragraphs
                    .push(Paragraph::Text(format!("{subject}{}.", fit(&message, LONGEST_MESSAGE))));
            }
            if let Some(more @ 1..) = same.len().checked_sub(MOST_MESSAGES) {
                paragraphs.push(Paragraph::Text(format!("And {more} more like these.")));
            }
            let (why, checks) = check::rule(rule).map(|it| (it.why, it.checks)).unwrap_or_default();
            let parts = [
                format!("{}: {advice}", fix_in.advice_heading()),
                format!("Why: {why}"),
                format!("Rule {rule} ({severity}): {checks}"),
            ];
            paragraphs
                .extend(parts.into_iter().flat_map(|it| [String::new(), it]).map(Paragraph::Text));
        }
        Popup::new(title, paragraphs)
    }

    pub fn go(&mut self, motion: Motion) {
        self.top = match motion {
            Motion::Up => self.top.saturating_sub(1),
            Motion::Down => self.top + 1,
            Motion::PageUp => self.top.saturating_sub(self.page),
            Motion::PageDown | Motion::Toggle => self.top + self.page,
            Motion::Scroll(rows) => self.top.saturating_add_signed(rows),
            Motion::First => 0,
            Motion::Last => usize::MAX / 2,
            _ => self.top,
        };
    }

    /// The room that it would like inside its frame: two columns if one is too long.
    pub fn size(&self, room: Size) -> Size {
        let width = COLUMN.min(room.width);
        let lines = self.lines(width).len().min(u16::MAX.into()) as u16;
        if lines > room.height && room.width >= 2 * COLUMN {
            Size::new(2 * COLUMN, lines.div_ceil(2).min(room.height))
        } else {
            Size::new(width, lines.min(room.height))
        }
    }

    /// As paragraphs of one line each.
    fn lines(&self, width: u16) -> Vec<Paragraph> {
        let mut lines = Vec::new();
        for paragraph in &self.paragraphs {
            match paragraph {
                Paragraph::Text(text) => {
                    let own = wrapped(text, width.saturating_sub(2));
                    lines.extend(own.into_iter().map(Paragraph::Text));
                }
                Paragraph::Heading(_) if !lines.is_empty() => {
                    lines.extend([Paragraph::Text(String::new()), paragraph.clone()]);
                }
                _ => lines.push(paragraph.clone()),
            }
        }
        lines
    }

    /// True if there is more below.
    pub fn draw(&mut self, canvas: &mut Canvas) -> bool {
        let columns = (canvas.area.width / COLUMN).max(1);
        let areas: Vec<Rect> = Layout::horizontal(vec![Constraint::Fill(1); columns.into()])
            .split(canvas.area)
            .to_vec();
        let page = areas.len() * usize::from(canvas.area.height);
        let lines = self.lines(areas[0].width);
        let top = self.top.min(lines.len().saturating_sub(page));
        let rows = areas.iter().flat_map(|area| area.rows());
        for (area, line) in rows.zip(&lines[top..]) {
            canvas.area = area;
            let (cells, theme) = (canvas.cells().gap(1), canvas.theme);
            let cells = match line {
                Paragraph::Heading(heading) => cells.text(heading, theme.heading),
                Paragraph::Text(text) => cells.text(text, Style::new()),
                Paragraph::Keys(keys, about) => {
                    cells.column(keys, KEYS_WIDTH, theme.key).text(about, Style::new())
                }
            };
            canvas.row(0, cells);
        }
        let has_more = top + page < lines.len();
        (self.top, self.page) = (top, page);
        has_more
    }
}
