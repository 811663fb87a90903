//! Reads a cardinality, in each way that IDS 1.0 and its drafts write one.

use roxmltree::Node;

use super::remarks::{Remarks, Unclear, refuse};
use super::xml::{filled, tag};
use crate::check::ids::cardinality::Cardinality;
use crate::text::{Fact, message, quoted};

/// The attributes that may give it.
pub const ATTRIBUTES: [&str; 5] = ["cardinality", "minOccurs", "maxOccurs", "use", "necessity"];

const WORDS: [(&str, Cardinality); 3] = [
    ("required", Cardinality::Required),
    ("optional", Cardinality::Optional),
    ("prohibited", Cardinality::Prohibited),
];

/// The attribute by which the element gives its cardinality.
pub fn given_by(node: Node) -> Option<&'static str> {
    ATTRIBUTES.into_iter().find(|name| filled(node, name).is_some())
}

/// None if the element says nothing of it.
pub fn cardinality(node: Node, remarks: &mut Remarks) -> Result<Option<Cardinality>, Unclear> {
    let Some(attribute) = given_by(node) else { return Ok(None) };
    if attribute.ends_with("Occurs") {
        return from_counts(node, remarks).map(Some);
    }
    let written = filled(node, attribute).unwrap_or_default();
    let Some(&(word, meant)) = WORDS.iter().find(|(word, _)| word.eq_ignore_ascii_case(written))
    else {
        let written = quoted(written);
        return refuse(node, format!("{written} is not required, optional or prohibited"));
    };
    if word != written {
        let (written, word) = (Fact::detail(quoted(written)), Fact::detail(word));
        remarks.note(node, message!("The cardinality {} is read as {}", written, word));
    }
    Ok(Some(meant))
}

fn from_counts(node: Node, remarks: &mut Remarks) -> Result<Cardinality, Unclear> {
    let count = |name| match filled(node, name) {
        None => Ok(None),
        Some(text) if name == "maxOccurs" && text.eq_ignore_ascii_case("unbounded") => Ok(None),
        Some(text) => match text.parse::<u64>() {
            Ok(count) => Ok(Some(count)),
            Err(_) => refuse(node, format!("{name} is {}, which is no count", quoted(text))),
        },
    };
    let (least, most) = (count("minOccurs")?, count("maxOccurs")?);
    if least.max(most) > Some(1) {
        remarks.note(node, "IDS does not count elements, so a count above 1 is read as any number");
    }
    match (least, most) {
        (Some(1..), Some(0)) => {
            refuse(node, format!("{} is both required and prohibited", tag(node)))
        }
        (_, Some(0)) => Ok(Cardinality::Prohibited),
        (Some(0), _) => Ok(Cardinality::Optional),
        _ => Ok(Cardinality::Required),
    }
}
