//! Medians and extremes of measured values.

pub fn median(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let sorted = sorted(values);
    Some((sorted.get(sorted.len() / 2)? + sorted[(sorted.len() - 1) / 2]) / 2.0)
}

/// The value that this share of them is below.
pub fn ranked(values: impl IntoIterator<Item = f64>, share: f64) -> Option<f64> {
    let sorted = sorted(values);
    sorted.get((sorted.len().saturating_sub(1) as f64 * share).round() as usize).copied()
}

fn sorted(values: impl IntoIterator<Item = f64>) -> Vec<f64> {
    let mut values = Vec::from_iter(values);
    values.sort_by(f64::total_cmp);
    values
}

/// Of equals, the last.
pub fn greatest<T>(items: impl IntoIterator<Item = T>, size: impl Fn(&T) -> f64) -> Option<T> {
    items.into_iter().max_by(|a, b| size(a).total_cmp(&size(b)))
}

/// Of equals, the last.
pub fn least<T>(items: impl IntoIterator<Item = T>, size: impl Fn(&T) -> f64) -> Option<T> {
    greatest(items, |item| -size(item))
}

/// Like [`least`], but of equals the first.
pub fn first_least<T>(items: impl IntoIterator<Item = T>, size: impl Fn(&T) -> f64) -> Option<T> {
    items.into_iter().min_by(|a, b| size(a).total_cmp(&size(b)))
}

/// The lowest and the highest. With no values, they are infinite and the wrong way round.
pub fn extremes(values: impl Iterator<Item = f64>) -> (f64, f64) {
    let none = (f64::INFINITY, f64::NEG_INFINITY);
    values.fold(none, |(low, high), value| (low.min(value), high.max(value)))
}
