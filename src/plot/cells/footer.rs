//! The rows under the scale bar: the key to the files and systems, and what could not be drawn.

use unicode_width::UnicodeWidthStr;

use crate::plot::drawing::Drawing;

/// The footer takes about one row in this many, so that the drawing keeps its room.
const ROWS_FOR_EACH: u16 = 6;
/// The caption counts the rest, and the SVG and the JSON name more.
const MOST_DOUBTS: usize = 2;
/// In columns: the lengths to which names are cut where whole ones do not fit.
const SHORT_NAMES: [usize; 3] = [24, 18, 12];
/// In columns: the indent, a letter with its space, and what ASCII adds to an ellipsis.
const BESIDE_NAME: usize = 5;
const BETWEEN_ENTRIES: &str = "   ";
/// In ways that get shorter. In ASCII the dot is spelt as a star, and the cross as an X.
const KEY_TO_ROUTES: [&str; 2] = ["· a wheelchair gets here   ✕ barrier", "· step-free  ✕ barrier"];

pub fn lines(drawing: &Drawing, columns: u16, rows: u16) -> Vec<String> {
    let (columns, most) = (usize::from(columns), usize::from(rows / ROWS_FOR_EACH));
    let mut lines = Vec::new();
    if most == 0 {
        return lines;
    }
    if drawing.barriers.is_some() {
        lines.extend(KEY_TO_ROUTES.into_iter().find(|key| key.width() < columns).map(String::from));
    }
    lines.extend(key(drawing, columns, (most - lines.len()).max(1)));
    let doubts = drawing.doubts.iter().take(most.saturating_sub(lines.len()).min(MOST_DOUBTS));
    lines.extend(doubts.map(|doubt| drawing.doubt_in_words(doubt)));
    lines
}

/// With the longest names that fit. If even the shortest do not, the last entries are counted.
fn key(drawing: &Drawing, columns: usize, rows: usize) -> Vec<String> {
    let (whole_row, mut entries) = (columns.saturating_sub(BESIDE_NAME), Vec::new());
    for longest in [whole_row].into_iter().chain(SHORT_NAMES) {
        let key = drawing.key(longest.min(whole_row)).into_iter();
        entries = key.map(|(letter, name)| format!("{} {name}", letter.unwrap_or('─'))).collect();
        let lines = packed(&entries, columns);
        if lines.len() <= rows {
            return lines;
        }
    }
    let all = entries.len();
    while let Some(last) = entries.len().checked_sub(1) {
        entries[last] = format!("and {} more", all - last);
        if packed(&entries, columns).len() <= rows {
            break;
        }
        entries.pop();
    }
    packed(&entries, columns)
}

fn packed(entries: &[String], columns: usize) -> Vec<String> {
    // In ASCII an ellipsis takes three columns.
    let width = |text: &str| text.width() + 2 * text.matches('…').count();
    let mut lines: Vec<String> = Vec::new();
    for entry in entries {
        match lines.last_mut() {
            Some(line) if width(line) + BETWEEN_ENTRIES.len() + width(entry) < columns => {
                line.extend([BETWEEN_ENTRIES, entry]);
            }
            _ => lines.push(entry.clone()),
        }
    }
    lines
}
