//! Text for people: safe to print, fitted to columns, with readable numbers.

mod message;
mod numbers;
mod phrases;

use std::borrow::Cow;
use std::cmp::Ordering;

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

pub(crate) use message::message;
pub use message::{Fact, Message};
pub use numbers::{
    DisplayUnits, METRES_PER_FOOT, count, grouped, metres, number, parse_length, rounded_to, slope,
    slope_ratio,
};
pub use phrases::{first_listed, listed, quoted, shortlisted};

/// A longer run of digits is a code, and may be cut.
const LONGEST_NUMBER: usize = 16;

/// Characters that a terminal obeys, or that reorder the text around them.
pub fn is_unprintable(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Every piece of a model's text passes through here on its way to a terminal.
pub fn printable(text: &str) -> Cow<'_, str> {
    let is_plain = text.bytes().fold(true, |plain, byte| plain & matches!(byte, b' '..=b'~'));
    if is_plain || !text.chars().any(is_unprintable) {
        return text.into();
    }
    let replace = |c: char| match c {
        '\t' | '\n' | '\r' => ' ',
        _ if is_unprintable(c) => char::REPLACEMENT_CHARACTER,
        _ => c,
    };
    text.chars().map(replace).collect()
}

/// The nearest that ASCII has: `Kuche` for `Küche`, and `5.7deg` for `5.7°`.
pub fn ascii(text: &str) -> Cow<'_, str> {
    deunicode::deunicode_with_tofu_cow(text, "?")
}

/// Text that can stand in an XML element or attribute.
pub fn xml(text: &str) -> String {
    // These two are printable, but XML forbids them.
    quick_xml::escape::escape(printable(text)).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}

/// The text, cut with an ellipsis if it takes more than this many terminal columns.
pub fn fit(text: &str, columns: usize) -> Cow<'_, str> {
    if text.len() <= columns && text.is_ascii() {
        return text.into();
    }
    let mut used = 0;
    let mut kept = 0;
    for (at, grapheme) in text.grapheme_indices(true) {
        used += grapheme.width();
        if used > columns {
            return if columns == 0 {
                "".into()
            } else {
                format!("{}…", before_number(text, kept)).into()
            };
        }
        if used < columns {
            kept = at + grapheme.len();
        }
    }
    text.into()
}

/// The text up to this byte, less any number that goes on beyond it: `254…` is not 2540.
fn before_number(text: &str, end: usize) -> &str {
    let (kept, rest) = text.split_at(end);
    let goes_on =
        rest.trim_start_matches(['.', ',', ':']).starts_with(|c: char| c.is_ascii_digit());
    let before = kept.trim_end_matches(|c: char| c.is_ascii_digit() || ".,:".contains(c));
    // Digits that follow a letter are part of a name.
    let is_number = !before.ends_with(char::is_alphabetic);
    if goes_on && is_number && kept.len() - before.len() <= LONGEST_NUMBER { before } else { kept }
}

/// Terminals disagree on the width of a character with a skin tone, a joiner or a variation
/// selector, and then leave stale letters behind. Its first part alone has one width everywhere.
pub fn of_sure_width(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }
    let mut sure = String::with_capacity(text.len());
    for grapheme in text.graphemes(true) {
        let of_parts: usize = grapheme.chars().filter_map(UnicodeWidthChar::width).sum();
        let is_sure = of_parts == grapheme.width()
            && !grapheme.contains(['\u{fe0e}', '\u{fe0f}', '\u{200d}']);
        sure.extend(grapheme.chars().take(if is_sure { usize::MAX } else { 1 }));
    }
    sure.into()
}

/// The text, cut or filled with spaces to exactly this many terminal columns.
pub fn pad(text: &str, columns: usize) -> String {
    let text = fit(text, columns);
    format!("{text}{}", " ".repeat(columns.saturating_sub(text.width())))
}

/// Orders names as people do: `Room 2` comes before `room 10`.
pub fn natural_order(a: &str, b: &str) -> Ordering {
    // Names often share a long start. It is skipped, up to the number that it may end in.
    let shared = a.bytes().zip(b.bytes()).take_while(|(x, y)| x == y).count();
    let start = a.as_bytes()[..shared].iter().rposition(|byte| !byte.is_ascii_digit()).unwrap_or(0);
    let (mut a, mut b) = (&a.as_bytes()[start..], &b.as_bytes()[start..]);
    let digits = |text: &[u8]| text.iter().take_while(|byte| byte.is_ascii_digit()).count();
    while let (Some(x), Some(y)) = (a.first(), b.first()) {
        let (order, taken) = if x.is_ascii_digit() && y.is_ascii_digit() {
            let (m, n) = (digits(a), digits(b));
            (m.cmp(&n).then_with(|| a[..m].cmp(&b[..n])), m)
        } else {
            (x.to_ascii_lowercase().cmp(&y.to_ascii_lowercase()), 1)
        };
        if order.is_ne() {
            return order;
        }
        (a, b) = (&a[taken..], &b[taken..]);
    }
    a.len().cmp(&b.len())
}

/// The candidate that a misspelt word most likely stands for.
pub fn closest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST_COMPARED: usize = 200;
    let word = Some(word).filter(|word| word.len() <= LONGEST_COMPARED)?.to_lowercase();
    let distance = |known: &str| strsim::osa_distance(&word, &known.to_lowercase());
    let (distance, best) = candidates.into_iter().map(|known| (distance(known), known)).min()?;
    if distance <= (word.len() / 4).clamp(1, 4) { Some(best) } else { None }
}

/// `; did you mean X?`, to end a message with, or nothing.
pub fn suggestion<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
    closest(word, candidates).map(|best| format!("; did you mean {best}?")).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_characters_never_pass() {
        assert_eq!(printable("a\x1b[2J\u{9b}\nb\u{202e}"), "a\u{fffd}[2J\u{fffd} b\u{fffd}");
    }

    #[test]
    fn wide_and_combining_characters_fill_exact_columns() {
        assert_eq!(pad("階段室です", 6), "階段… ");
        assert_eq!(pad("Cafe\u{301}", 5), "Cafe\u{301} ");
        assert_eq!(pad("abcd", 4), "abcd");
    }

    #[test]
    fn a_number_is_never_cut_short() {
        let cut = [10, 12, 15].map(|columns| fit("Rise: 2540.5 mm or so", columns));
        assert_eq!(cut, ["Rise: …", "Rise: …", "Rise: 2540.5 m…"]);
    }

    #[test]
    fn a_character_of_disputed_width_loses_its_modifier() {
        assert_eq!(of_sure_width("⌚\u{fe0e} 👍\u{1f3fd} e\u{301}"), "⌚ 👍 e\u{301}");
    }

    #[test]
    fn numbers_in_names_sort_by_value() {
        let mut names = ["Room 10", "room 2", "Room", "Hall 3"];
        names.sort_by(|a, b| natural_order(a, b));
        assert_eq!(names, ["Hall 3", "Room", "room 2", "Room 10"]);
    }

    #[test]
    fn only_a_near_miss_gets_a_suggestion() {
        assert_eq!(closest("ifcwal", ["IfcWall", "IfcDoor"]), Some("IfcWall"));
        assert_eq!(closest("Window", ["IfcWall", "IfcDoor"]), None);
    }
}
