//! Prompts: a line of input above a list of choices.

mod menu;
mod query;
mod save;
mod search;

use crossterm::event::KeyCode;
use ratatui::layout::Position;
use ratatui::style::Style;
use tui_input::{Input, InputRequest};
use unicode_width::UnicodeWidthStr;

pub use menu::{codes, files, open_files, palette, themes};
pub use query::{columns, filter};
pub use save::save;
pub use search::search;

use super::cursor::{Cursor, Motion};
use super::keys::Key;
use super::panes::ColumnList;
use super::session::{ReportRequest, Session, Source};
use super::theme::Theme;
use super::widgets::{Canvas, Cells, wrapped};
use crate::config::Setting;
use crate::model::ElementId;
use crate::query::{Filter, Mistake};
use crate::text::printable;

/// What the user has asked for in a prompt.
pub enum Answer {
    Nothing,
    /// The prompt has done it, and has this to say.
    Done(String),
    Visit(ElementId),
    /// As it was written, and as it was understood.
    Filter(Option<(String, Filter)>),
    Columns(ColumnList),
    Action(&'static str),
    Theme(Box<Theme>),
    Code(Setting),
    Open(Vec<Source>),
    /// By its position among the open files.
    HideOrShow(usize),
    Report(ReportRequest),
}

/// What one kind of prompt offers, and makes of the reply.
trait Dialogue {
    fn title(&self, session: &Session) -> String;

    fn hint(&self) -> &'static str;

    fn refresh(&mut self, _session: &Session, _input: &Input) {}

    /// Whether the choices are not yet those of the text.
    fn is_busy(&self) -> bool {
        false
    }

    /// Whether it ever has choices, and so needs room for them.
    fn has_list(&self) -> bool {
        true
    }

    fn choices(&self) -> usize {
        0
    }

    fn describe(&self, _choice: usize, cells: Cells, _theme: &Theme, _session: &Session) -> Cells {
        cells
    }

    fn tab(&mut self, _choice: usize, _input: &mut Input, _session: &mut Session) {}

    /// The element that the panes show while this choice is under the cursor.
    fn preview(&self, _choice: usize) -> Option<ElementId> {
        None
    }

    fn answer(&self, choice: usize, text: &str, session: &Session) -> Result<Answer, Mistake>;
}

pub struct Prompt {
    dialogue: Box<dyn Dialogue>,
    input: Input,
    cursor: Cursor,
    mistake: Option<Mistake>,
    /// Enter has been pressed, and takes effect once the choices are here.
    pub is_answered: bool,
}

impl Prompt {
    fn new(dialogue: impl Dialogue + 'static, text: &str) -> Prompt {
        let (cursor, mistake, is_answered) = Default::default();
        Prompt { dialogue: Box::new(dialogue), input: text.into(), cursor, mistake, is_answered }
    }

    pub fn title(&self, session: &Session) -> String {
        self.dialogue.title(session)
    }

    pub fn has_list(&self) -> bool {
        self.dialogue.has_list()
    }

    pub fn hint(&self) -> &'static str {
        self.dialogue.hint()
    }

    pub fn refresh(&mut self, session: &Session) {
        self.dialogue.refresh(session, &self.input);
    }

    pub fn is_busy(&self) -> bool {
        self.dialogue.is_busy()
    }

    pub fn preview(&self) -> Option<ElementId> {
        self.dialogue.preview(self.cursor.at)
    }

    /// None if the reply will not do. The prompt then shows why.
    pub fn answer(&mut self, session: &Session) -> Option<Answer> {
        let mistake = match self.dialogue.answer(self.cursor.at, self.input.value(), session) {
            Ok(answer) => return Some(answer),
            Err(mistake) => mistake,
        };
        let before = self.input.value().get(..mistake.at).map_or(usize::MAX, |t| t.chars().count());
        self.input.handle(InputRequest::SetCursor(before));
        (self.mistake, self.is_answered) = (Some(mistake), false);
        None
    }

    pub fn press(&mut self, key: Key, session: &mut Session) {
        match (key.code, key.control) {
            (KeyCode::Enter, _) | (KeyCode::Char('j'), true) => self.is_answered = true,
            (KeyCode::Up | KeyCode::BackTab, _) | (KeyCode::Char('p'), true) => self.go(Motion::Up),
            (KeyCode::Down, _) | (KeyCode::Char('n'), true) => self.go(Motion::Down),
            (KeyCode::PageUp, _) => self.go(Motion::PageUp),
            (KeyCode::PageDown, _) => self.go(Motion::PageDown),
            (KeyCode::Tab, _) => {
                self.dialogue.tab(self.cursor.at, &mut self.input, session);
                (self.cursor, self.mistake) = Default::default();
            }
            _ => {
                if let Some(request) = editing(key) {
                    self.edit(request);
                }
            }
        }
    }

    pub fn paste(&mut self, text: &str) {
        const LONGEST: usize = 4000;
        printable(text.trim())
            .chars()
            .take(LONGEST)
            .for_each(|c| self.edit(InputRequest::InsertChar(c)));
    }

    pub fn go(&mut self, motion: Motion) {
        self.cursor.go(motion, self.dialogue.choices());
    }

    /// A click on the choice under the cursor takes it.
    pub fn click(&mut self, row: u16) {
        let before = self.cursor.at;
        let is_choice = self.cursor.point(row.wrapping_sub(1), self.dialogue.choices());
        self.is_answered = is_choice && self.cursor.at == before;
    }

    fn edit(&mut self, request: InputRequest) {
        if self.input.handle(request).is_some_and(|changed| changed.value) {
            (self.cursor, self.mistake) = Default::default();
        }
    }

    /// Says where the terminal's cursor belongs.
    pub fn draw(&mut self, canvas: &mut Canvas, session: &Session) -> Position {
        let (theme, room) = (canvas.theme, usize::from(canvas.area.width).saturating_sub(3));
        let text = self.input.value();
        let before = text.char_indices().nth(self.input.cursor()).map_or(text.len(), |(at, _)| at);
        let fits =
            |&(start, _): &(usize, char)| start >= before || text[start..before].width() <= room;
        let start = text.char_indices().find(fits).map_or(before, |(start, _)| start);
        let column = 2 + text[start..before].width();
        let cursor = Position::new(canvas.area.x.saturating_add(column as u16), canvas.area.y);
        canvas.take_top(canvas.cells().text("> ", theme.key).text(&text[start..], Style::new()));
        if let Some(Mistake { at, message }) = &self.mistake {
            if let Some(good) = text.get(start..*at) {
                canvas.take_top(canvas.cells().gap(2 + good.width()).text("^", theme.error));
            }
            for line in wrapped(message, canvas.area.width.saturating_sub(2)) {
                canvas.take_top(canvas.cells().gap(2).text(&line, theme.error));
            }
            return cursor;
        }
        let view = self.cursor.view(canvas.area.height, self.dialogue.choices());
        for (row, choice) in view.clone().enumerate() {
            canvas.row(row, self.dialogue.describe(choice, canvas.cells().gap(2), theme, session));
        }
        if !view.is_empty() {
            canvas.highlight(self.cursor.at - view.start);
        }
        cursor
    }
}

fn editing(key: Key) -> Option<InputRequest> {
    use InputRequest::*;
    Some(match (key.code, key.control, key.alt) {
        (KeyCode::Char(c), false, false) => InsertChar(c),
        (KeyCode::Backspace, false, false) => DeletePrevChar,
        (KeyCode::Backspace, ..) | (KeyCode::Char('w'), true, _) => DeletePrevWord,
        (KeyCode::Delete, ..) | (KeyCode::Char('d'), true, _) => DeleteNextChar,
        (KeyCode::Left, false, false) | (KeyCode::Char('b'), true, _) => GoToPrevChar,
        (KeyCode::Right, false, false) | (KeyCode::Char('f'), true, _) => GoToNextChar,
        (KeyCode::Left, ..) | (KeyCode::Char('b'), _, true) => GoToPrevWord,
        (KeyCode::Right, ..) | (KeyCode::Char('f'), _, true) => GoToNextWord,
        (KeyCode::Home, ..) | (KeyCode::Char('a'), true, _) => GoToStart,
        (KeyCode::End, ..) | (KeyCode::Char('e'), true, _) => GoToEnd,
        (KeyCode::Char('u'), true, _) => DeleteLine,
        (KeyCode::Char('k'), true, _) => DeleteTillEnd,
        _ => return None,
    })
}

/// A refusal that points at no place in the text.
fn refusal(cause: impl ToString) -> Mistake {
    Mistake { at: usize::MAX, message: cause.to_string() }
}
