//! The prompts for a filter and for the table's columns, which complete names from the model.

use ratatui::style::Style;
use tui_input::Input;

use super::{Answer, Dialogue, Prompt};
use crate::job::{Job, Pool, Version, Wake};
use crate::query::{Column, Filter, Mistake, Vocabulary};
use crate::tui::panes::ColumnList;
use crate::tui::session::Session;
use crate::tui::theme::Theme;
use crate::tui::widgets::Cells;

struct Query {
    title: &'static str,
    parse: Parse,
    vocabulary: Option<Vocabulary>,
    /// What a candidate replaces, and the candidates.
    completion: (std::ops::Range<usize>, Vec<String>),
    job: Job<Version, Vocabulary>,
}

type Parse = fn(&str, &Session) -> Result<Answer, Mistake>;

pub fn filter(session: &Session, wake: &Wake) -> Prompt {
    let title = "Filter, such as IfcDoor, Pset_DoorCommon.FireRating=EI30";
    prompt(title, session.filtering.text().unwrap_or(""), wake, |text, _| {
        if text.trim().is_empty() {
            return Ok(Answer::Filter(None));
        }
        let filter = Filter::parse(text)?;
        Ok(Answer::Filter(Some((text.to_owned(), filter))))
    })
}

pub fn columns(current: &str, wake: &Wake) -> Prompt {
    let title = "Columns, such as Name, type, Pset_DoorCommon.*, measured.slope";
    prompt(title, current, wake, |text, _| {
        Ok(Answer::Columns(ColumnList {
            text: text.into(),
            parsed: Column::parse_list(text)?.into(),
        }))
    })
}

fn prompt(title: &'static str, text: &str, wake: &Wake, parse: Parse) -> Prompt {
    let job = Job::new(Pool::Quick, wake);
    Prompt::new(Query { title, parse, vocabulary: None, completion: Default::default(), job }, text)
}

impl Dialogue for Query {
    fn title(&self, _: &Session) -> String {
        self.title.into()
    }

    fn hint(&self) -> &'static str {
        "Enter apply  Tab complete  Ctrl-u clear  Esc cancel"
    }

    fn refresh(&mut self, session: &Session, input: &Input) {
        let project = session.project.clone();
        let vocabulary =
            self.job.update(Version::of(&project.geometry), move |_| Vocabulary::new(&project));
        self.vocabulary = vocabulary.or(self.vocabulary.take());
        if let Some(vocabulary) = &self.vocabulary {
            let before: String = input.value().chars().take(input.cursor()).collect();
            let completion = vocabulary.complete(&before);
            self.completion = (completion.start..before.len(), completion.candidates);
        }
    }

    fn is_busy(&self) -> bool {
        self.vocabulary.is_none()
    }

    fn choices(&self) -> usize {
        self.completion.1.len()
    }

    fn describe(&self, choice: usize, cells: Cells, _: &Theme, _: &Session) -> Cells {
        cells.text(&self.completion.1[choice], Style::new())
    }

    fn tab(&mut self, choice: usize, input: &mut Input, _: &mut Session) {
        let (typed, candidates) = &self.completion;
        let text = input.value();
        if let (Some(before), Some(word), Some(after)) =
            (text.get(..typed.start), candidates.get(choice), text.get(typed.end..))
        {
            let cursor = before.chars().count() + word.chars().count();
            *input = Input::new(format!("{before}{word}{after}")).with_cursor(cursor);
        }
    }

    fn answer(&self, _: usize, text: &str, session: &Session) -> Result<Answer, Mistake> {
        (self.parse)(text, session)
    }
}
