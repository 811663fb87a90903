//! Fuzzy search, as you type.

use ratatui::style::Style;
use tui_input::Input;

use super::{Answer, Dialogue, Prompt, refusal};
use crate::job::{Job, Pool, Version, Wake};
use crate::model::ElementId;
use crate::query::{Matches, Mistake};
use crate::text::count;
use crate::tui::session::Session;
use crate::tui::theme::Theme;
use crate::tui::widgets::Cells;

/// Nobody scrolls further; one more letter is quicker.
const MOST_HITS: usize = 500;
/// How far up the tree the place of a hit is looked for.
const MOST_LEVELS: usize = 32;
const GLOBAL_ID_LENGTH: usize = 22;

struct SearchPrompt {
    /// None while there is no index: the old one's hits belong to another export.
    matches: Option<Matches>,
    job: Job<(Version, String), Matches>,
}

pub fn search(wake: &Wake) -> Prompt {
    Prompt::new(SearchPrompt { matches: None, job: Job::new(Pool::Quick, wake) }, "")
}

impl Dialogue for SearchPrompt {
    fn title(&self, session: &Session) -> String {
        let what =
            if session.searching.in_values { "Search, in property values too" } else { "Search" };
        match &self.matches {
            Some(Matches { total: 0, .. }) => what.into(),
            Some(matches) => format!("{what} · {}", count(matches.total, "element")),
            None => format!("{what} · indexing…"),
        }
    }

    fn hint(&self) -> &'static str {
        "Enter go to  Tab property values  Esc cancel"
    }

    fn refresh(&mut self, session: &Session, input: &Input) {
        let Some(index) = session.searching.index().cloned() else {
            self.job.stop();
            self.matches = None;
            return;
        };
        let text = input.value().to_owned();
        let key = (Version::of(&index), text.clone());
        let found = self.job.update(key, move |task| index.find(&text, MOST_HITS, &task.progress));
        self.matches = found.or(self.matches.take());
    }

    fn is_busy(&self) -> bool {
        self.matches.is_none() || self.job.progress().is_some()
    }

    fn choices(&self) -> usize {
        self.matches.as_ref().map_or(0, |matches| matches.hits.len())
    }

    fn describe(&self, choice: usize, cells: Cells, theme: &Theme, session: &Session) -> Cells {
        let Some(hit) = self.matches.as_ref().and_then(|matches| matches.hits.get(choice)) else {
            return cells;
        };
        let Some(element) = session.get(hit.element) else { return cells };
        let (label, width) = (element.label(), cells.room);
        let marks = if hit.text == label { &hit.marked[..] } else { &[] };
        let cells = cells.within((width * 2 / 5).min(56), |cells| {
            cells.marked(&label, marks, Style::new(), theme.matched)
        });
        let cells = cells.gap(2).within((width / 3).min(48), |cells| {
            if hit.text == label || hit.field == "class" {
                cells.marked(
                    &element.class_name(),
                    if marks.is_empty() { &hit.marked } else { &[] },
                    theme.muted,
                    theme.matched,
                )
            } else {
                cells.text(&hit.field, theme.muted).gap(1).marked(
                    &hit.text,
                    &hit.marked,
                    Style::new(),
                    theme.matched,
                )
            }
        });
        let place = element.ancestors().take(MOST_LEVELS).find(|above| above.is_spatial());
        let cells = cells.gap(2).text(&place.map(|it| it.label()).unwrap_or_default(), theme.muted);
        if session.project.has_several_files() {
            return cells.text(&format!(" in {}", element.model().short_name()), theme.muted);
        }
        cells
    }

    fn tab(&mut self, _: usize, _: &mut Input, session: &mut Session) {
        session.searching.in_values ^= true;
    }

    fn preview(&self, choice: usize) -> Option<ElementId> {
        Some(self.matches.as_ref()?.hits.get(choice)?.element)
    }

    fn answer(&self, choice: usize, text: &str, session: &Session) -> Result<Answer, Mistake> {
        // `#123`, `mep.ifc#123` and a GlobalId reach any instance, not only those in the tree.
        let is_reference = text.contains('#') || text.len() == GLOBAL_ID_LENGTH;
        if is_reference
            && choice == 0
            && let Ok(named) = session.project.resolve(text)
        {
            return Ok(Answer::Visit(named.element_id()));
        }
        match self.preview(choice) {
            Some(found) => Ok(Answer::Visit(found)),
            None if text.trim().is_empty() => Ok(Answer::Nothing),
            None => Err(refusal("Nothing matches. Tab also searches property values.")),
        }
    }
}
