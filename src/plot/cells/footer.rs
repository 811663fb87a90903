//! The rows under the scale bar: the key to the files and systems, and what could not be drawn.

use unicode_width::UnicodeWidthStr;

use crate::plot::drawing::Drawing;
use crate::text::fit;

/// The footer takes at most one row in this many, so that the drawing keeps its room.
const ROWS_FOR_EACH: u16 = 7;
/// The caption counts the rest, and the SVG and the JSON name more.
const MOST_DOUBTS: usize = 2;
/// In columns: enough to know a file by, where whole names do not fit.
const SHORT_NAME: usize = 12;
const BETWEEN_ENTRIES: &str = "   ";
/// In ways that get shorter. In ASCII the dot is spelt as a star, and the cross as an X.
const KEY_TO_ROUTES: [&str; 2] = ["· a wheelchair gets here   ✕ barrier", "· step-free  ✕ barrier"];

pub fn lines(drawing: &Drawing, columns: u16, rows: u16) -> Vec<String> {
    let most = usize::from(rows / ROWS_FOR_EACH);
    let mut lines = key(drawing, columns, usize::MAX);
    if lines.len() > most {
        lines = key(drawing, columns, SHORT_NAME);
    }
    if drawing.barriers.is_some() {
        let fitting = KEY_TO_ROUTES.into_iter().find(|key| key.width() < columns.into());
        lines.splice(..0, fitting.map(String::from));
    }
    lines
        .extend(drawing.doubts.iter().take(MOST_DOUBTS).map(|doubt| drawing.doubt_in_words(doubt)));
    lines.truncate(most);
    lines
}

fn key(drawing: &Drawing, columns: u16, longest_name: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for (letter, name) in drawing.key() {
        let entry = format!("{} {}", letter.unwrap_or('─'), fit(&name, longest_name));
        match lines.last_mut() {
            Some(line) if line.width() + BETWEEN_ENTRIES.len() + entry.width() < columns.into() => {
                line.extend([BETWEEN_ENTRIES, &entry]);
            }
            _ => lines.push(entry),
        }
    }
    lines
}
