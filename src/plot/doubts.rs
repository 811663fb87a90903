//! What a drawing leaves out or shows only roughly, so that it can say so.

use crate::model::{ElementId, Instance};
use crate::sort::Sort;
use crate::text::{count, printable, quoted};

#[derive(Clone)]
pub struct Doubt {
    pub element: ElementId,
    /// Whether the drawing has it at all.
    pub is_drawn: bool,
    pub reason: String,
    /// Its class, number and name.
    named: String,
}

impl Doubt {
    pub fn not_drawn(element: Instance, reason: String) -> Doubt {
        let named = match element.given_name() {
            Some(name) => format!("{element} {}", quoted(&name)),
            None => element.to_string(),
        };
        Doubt { element: element.element_id(), is_drawn: false, reason, named }
    }

    pub fn uncertain(element: Instance, reason: String) -> Doubt {
        Doubt { is_drawn: true, ..Doubt::not_drawn(element, reason) }
    }

    /// Safe to print. `file` is the name of its file, if there are several.
    pub fn sentence(&self, file: Option<&str>) -> String {
        let verdict = if self.is_drawn { "Uncertain" } else { "Not drawn" };
        let place = file.map(|file| format!(" in {file}")).unwrap_or_default();
        printable(&format!("{verdict}{place}: {}: {}", self.named, self.reason)).into_owned()
    }
}

/// What is missing comes first, and a doubt that is repeated stands once.
pub fn put_in_order(doubts: &mut Vec<Doubt>) {
    doubts.order_by_key(|doubt| (doubt.is_drawn, doubt.element));
    doubts.dedup_by_key(|doubt| doubt.element);
}

/// Ways to count them in a caption, the fullest first. There are none if there is no doubt.
pub fn tallies(doubts: &[Doubt], left_out: usize) -> Vec<String> {
    let uncertain = doubts.iter().filter(|doubt| doubt.is_drawn).count();
    let kinds =
        [(doubts.len() - uncertain, "not drawn"), (left_out, "left out"), (uncertain, "uncertain")];
    let mut kinds = kinds.into_iter().filter(|&(number, _)| number > 0);
    let Some((number, word)) = kinds.next() else { return Vec::new() };
    let rest: String = kinds.map(|(number, word)| format!(", {number} {word}")).collect();
    vec![
        format!("{} {word}{rest}", count(number, "element")),
        format!("{number} {word}{rest}"),
        format!("{}!", doubts.len() + left_out),
    ]
}
