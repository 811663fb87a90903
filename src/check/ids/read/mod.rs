//! From an IDS file to specifications. Few published files follow IDS 1.0 in every point, so
//! what is plain is read, with a remark, and only what is unclear is refused.

mod facets;
mod metadata;
mod occurs;
mod remarks;
mod spelling;
#[cfg(test)]
mod tests;
mod values;
mod xml;

use roxmltree::Node;

use super::cardinality::Cardinality;
use super::facet::Facet;
use super::requirement::Requirement;
use super::specification::{Specification, rule_named};
use crate::error::{self, Error};
use crate::source;
use crate::text::{Message, fit, quoted};
use remarks::{Remarks, Unclear, refuse};
use spelling::LetterCase;
use xml::{children, expect_attributes, expect_children, filled, is, tag};

/// Characters. They follow every message of their requirement.
const LONGEST_INSTRUCTIONS: usize = 300;

/// The file's specifications, and the notes on how it was read.
pub fn parse(name: &str, text: &str) -> error::Result<(Vec<Specification>, Vec<Message>)> {
    if !text.trim_start().starts_with('<') {
        return Err(Error::at(name, "this is not an IDS file, which is XML that starts with <"));
    }
    let text = xml::well_formed(text);
    let escaped = xml::with_escaped_ampersands(&text);
    let (is_escaped, text) = (escaped.is_some(), escaped.unwrap_or(text));
    let mut remarks = Remarks::new(name, &text);
    let read = xml::parse(&text).and_then(|xml| {
        if is_escaped {
            remarks.note(xml.root_element(), "Each & in this file should be written &amp;");
        }
        specifications(xml.root_element(), &mut remarks)
    });
    match read {
        Ok(specifications) => Ok((specifications, remarks.into_notes())),
        Err(Unclear { offset, reason }) => Err(source::error_in(name, &text, offset, &reason)),
    }
}

fn specifications(root: Node, remarks: &mut Remarks) -> Result<Vec<Specification>, Unclear> {
    if !is(root, "ids") {
        return refuse(root, format!("this is not an IDS file: it starts with {}", tag(root)));
    }
    metadata::remark_on_file(root, remarks);
    for list in children(root, "specifications") {
        expect_children(list, &["specification"], remarks)?;
    }
    let case = if is_draft(root) { LetterCase::Free } else { LetterCase::Binding };
    let mut all = Vec::new();
    // Early drafts have no list round them.
    let nodes = root.children().flat_map(|child| std::iter::once(child).chain(child.children()));
    for (position, node) in nodes.filter(|&node| is(node, "specification")).enumerate() {
        all.extend(specification(node, position, case, remarks)?);
    }
    if all.is_empty() {
        return refuse(root, "this IDS has no specification, so nothing could be checked");
    }
    Ok(all)
}

/// Drafts wrote booleans in capitals.
fn is_draft(root: Node) -> bool {
    let address = filled(root, "schemaLocation").unwrap_or_default();
    let is_old = |node: Node| {
        is(node, "specification") && occurs::given_by(node).is_some()
            || is(node, "property") && children(node, "baseName").next().is_none()
    };
    address.contains("/0.") || address.contains("ids_0") || root.descendants().any(is_old)
}

/// None for an empty one, as an editor's template has.
fn specification(
    node: Node,
    position: usize,
    case: LetterCase,
    remarks: &mut Remarks,
) -> Result<Option<Specification>, Unclear> {
    let described = ["name", "ifcVersion", "identifier", "description", "instructions"];
    expect_attributes(node, &[&described[..], &occurs::ATTRIBUTES].concat(), remarks)?;
    expect_children(node, &["applicability", "requirements"], remarks)?;
    metadata::remark_on_specification(node, remarks);
    let name = filled(node, "name").map(one_line).unwrap_or_else(|| {
        remarks.note(node, "A specification has no name, and is called by its number");
        format!("Specification {}", position + 1)
    });
    let scope = xml::child(node, "applicability")?;
    let applicability = match scope {
        Some(scope) => applicability(scope, remarks)?,
        None => Vec::new(),
    };
    let mut requirements = Vec::new();
    for list in children(node, "requirements") {
        expect_attributes(list, &["description"], remarks)?;
        for facet in facets::within(list, remarks)? {
            requirements.push(requirement(facet, case, remarks)?);
        }
    }
    let shown = quoted(&name);
    let Some(scope) = scope.filter(|_| !applicability.is_empty()) else {
        if requirements.is_empty() {
            remarks.note(node, format!("The specification {shown} is empty, and is left out"));
            return Ok(None);
        }
        let reason = format!("{shown} has an empty applicability; name a class or another facet");
        return refuse(node, reason);
    };
    let cardinality = cardinality_of_specification(node, scope, remarks)?;
    if cardinality == Cardinality::Prohibited && !requirements.is_empty() {
        remarks.note(node, format!("{shown} is prohibited, so its requirements are ignored"));
    }
    let (rule, violation) = (rule_named(&name), remarks.violation.take());
    Ok(Some(Specification { rule, cardinality, applicability, requirements, violation }))
}

fn cardinality_of_specification(
    node: Node,
    scope: Node,
    remarks: &mut Remarks,
) -> Result<Cardinality, Unclear> {
    if let Some(attribute) = occurs::given_by(node) {
        remarks.note_draft(node, &format!("{attribute} on a specification"));
    }
    if occurs::given_by(scope).is_some_and(|attribute| !attribute.ends_with("Occurs")) {
        remarks
            .note(scope, "<applicability> should give its cardinality as minOccurs and maxOccurs");
    }
    let of_draft = occurs::cardinality(node, remarks)?;
    Ok(occurs::cardinality(scope, remarks)?.or(of_draft).unwrap_or(Cardinality::Required))
}

fn applicability(scope: Node, remarks: &mut Remarks) -> Result<Vec<Box<dyn Facet>>, Unclear> {
    expect_attributes(scope, &occurs::ATTRIBUTES, remarks)?;
    // Nothing is of two classes, so the second cannot be meant as it would be read.
    xml::child(scope, "entity")?;
    let mut all = Vec::new();
    for node in facets::within(scope, remarks)? {
        match occurs::cardinality(node, remarks)? {
            Some(Cardinality::Prohibited) => {
                return refuse(node, "a facet of an applicability cannot be prohibited");
            }
            Some(_) => remarks.note(node, "A cardinality in an applicability's facet is ignored"),
            None => {}
        }
        all.push(facets::read(node, LetterCase::Free, remarks)?);
    }
    Ok(all)
}

fn requirement(
    node: Node,
    case: LetterCase,
    remarks: &mut Remarks,
) -> Result<Requirement, Unclear> {
    if let Some(attribute) = occurs::given_by(node).filter(|&name| name != "cardinality") {
        remarks.note_draft(node, &format!("{attribute} on a facet"));
    }
    let cardinality = occurs::cardinality(node, remarks)?.unwrap_or(Cardinality::Required);
    if is(node, "entity") && cardinality == Cardinality::Optional {
        return refuse(node, "<entity> cannot be optional, since every instance has a class");
    }
    if is(node, "entity") && cardinality == Cardinality::Prohibited
        || is(node, "partOf") && cardinality == Cardinality::Optional
    {
        let remark = format!("IDS 1.0 has no such cardinality for {}; it is applied", tag(node));
        remarks.note(node, remark);
    }
    let instructions = filled(node, "instructions").map(one_line);
    let instructions =
        instructions.as_deref().map(|text| fit(text.trim_end_matches('.'), LONGEST_INSTRUCTIONS));
    Ok(Requirement::new(facets::read(node, case, remarks)?, cardinality, instructions.as_deref()))
}

fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
