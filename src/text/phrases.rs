//! Lists and quotations, as they stand in a message.

use std::fmt::Display;

use super::fit;

/// `A, B or C`
pub fn listed(items: impl IntoIterator<Item: Display>, conjunction: &str) -> String {
    let words: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    match words.split_last() {
        Some((last, rest @ [_, ..])) => format!("{} {conjunction} {last}", rest.join(", ")),
        _ => words.concat(),
    }
}

/// Like [`listed`], for a list of any length: the first few, and how many more there are.
pub fn shortlisted(
    items: impl IntoIterator<Item: Display, IntoIter: ExactSizeIterator>,
    conjunction: &str,
) -> String {
    const MOST: usize = 8;
    first_listed(MOST, items, conjunction)
}

/// The first so many, and how many more there are.
pub fn first_listed(
    most: usize,
    items: impl IntoIterator<Item: Display, IntoIter: ExactSizeIterator>,
    conjunction: &str,
) -> String {
    let items = items.into_iter();
    let more =
        items.len().checked_sub(most).filter(|&more| more > 0).map(|more| format!("{more} more"));
    listed(items.take(most).map(|item| item.to_string()).chain(more), conjunction)
}

/// A file's own text: in quotes, and cut short if it is long.
pub fn quoted(text: &str) -> String {
    const LONGEST: usize = 80;
    format!("'{}'", fit(text, LONGEST))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_list_reads_as_a_phrase() {
        assert_eq!([1, 2, 3].map(|last| listed(1..=last, "or")), ["1", "1 or 2", "1, 2 or 3"]);
        assert_eq!(shortlisted(1..21, "and"), "1, 2, 3, 4, 5, 6, 7, 8 and 12 more");
    }
}
