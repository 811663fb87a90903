//! The XML of an IDS, whose names are known in any letter case and any namespace.

use roxmltree::Node;

use super::remarks::{Remarks, Unclear, refuse};
use crate::source::too_deep;
use crate::text::{Fact, closest, message, suggestion};

pub const IDS_NAMESPACE: &str = "http://standards.buildingsmart.org/IDS";
const XSD_NAMESPACE: &str = "http://www.w3.org/2001/XMLSchema";

/// The parser takes stack for each level of elements.
const DEEPEST: usize = 64;

/// Names that say nothing about what a model must hold.
#[rustfmt::skip]
const METADATA: [&str; 10] = [
    "annotation", "base", "description", "documentation", "href", "identifier", "ifcVersion",
    "info", "instructions", "uri",
];

/// The text as an XML parser wants it, with every line where it was.
pub fn well_formed(text: &str) -> String {
    let start = text.trim_start();
    let (blanks, mut text) = (&text[..text.len() - start.len()], start.to_owned());
    // Nothing may stand before the declaration.
    let declaration_end = text.find("?>").filter(|_| text.starts_with("<?xml"));
    text.insert_str(declaration_end.map_or(0, |at| at + 2), blanks);
    // A restriction that is pasted from the manual needs this prefix.
    let root = ["<ids ", "<ids>", "<ids\n", "<ids:ids"]
        .iter()
        .find_map(|start| Some(text.find(start)? + start.trim_end_matches([' ', '>', '\n']).len()));
    if let Some(at) = root.filter(|_| text.contains("<xs:") && !declares_xs(&text)) {
        text.insert_str(at, &format!(" xmlns:xs='{XSD_NAMESPACE}'"));
    }
    text
}

/// The text with `&amp;` for each `&` that starts no reference, if the parser stops at one.
pub fn with_escaped_ampersands(text: &str) -> Option<String> {
    use roxmltree::Error::{MalformedEntityReference, UnknownEntityReference};
    const REFERENCES: [&str; 6] = ["amp;", "lt;", "gt;", "quot;", "apos;", "#"];
    let is_bare = |after: &str| !REFERENCES.iter().any(|name| after.starts_with(name));
    if !text.split('&').skip(1).any(is_bare) || too_deep(text, DEEPEST).is_some() {
        return None;
    }
    let error = roxmltree::Document::parse(text).err()?;
    if !matches!(error, MalformedEntityReference(_) | UnknownEntityReference(..)) {
        return None;
    }
    let mut pieces = text.split('&');
    let mut escaped = pieces.next()?.to_owned();
    for piece in pieces {
        escaped += if is_bare(piece) { "&amp;" } else { "&" };
        escaped += piece;
    }
    Some(escaped)
}

fn declares_xs(text: &str) -> bool {
    text.split("xmlns:xs").skip(1).any(|rest| rest.trim_start().starts_with('='))
}

pub fn parse(text: &str) -> Result<roxmltree::Document<'_>, Unclear> {
    if let Some(offset) = too_deep(text, DEEPEST) {
        let reason = format!("elements are nested more than {DEEPEST} deep, which no IDS needs");
        return Err(Unclear { offset, reason });
    }
    roxmltree::Document::parse(text).map_err(|error| {
        let lines_before = match error {
            roxmltree::Error::UnclosedRootNode | roxmltree::Error::UnexpectedEndOfStream => {
                text.lines().count().saturating_sub(1)
            }
            _ => error.pos().row.saturating_sub(1) as usize,
        };
        let offset = text.split_inclusive('\n').take(lines_before).map(str::len).sum();
        Unclear { offset, reason: format!("not well-formed XML: {error}") }
    })
}

pub fn is(node: Node, name: &str) -> bool {
    node.is_element() && node.tag_name().name().eq_ignore_ascii_case(name)
}

/// `<entity>`
pub fn tag(node: Node) -> String {
    format!("<{}>", node.tag_name().name())
}

pub fn attribute<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    node.attributes().find(|one| one.name().eq_ignore_ascii_case(name)).map(|one| one.value())
}

/// An attribute without the spaces round it. Editors write an empty one for none.
pub fn filled<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    attribute(node, name).map(str::trim).filter(|value| !value.is_empty())
}

pub fn children<'a, 'i>(node: Node<'a, 'i>, name: &str) -> impl Iterator<Item = Node<'a, 'i>> {
    node.children().filter(move |&child| is(child, name))
}

/// Refuses a second one, since it could be meant either as "and" or as "or".
pub fn child<'a, 'i>(node: Node<'a, 'i>, name: &str) -> Result<Option<Node<'a, 'i>>, Unclear> {
    match children(node, name).nth(1) {
        Some(second) => refuse(second, format!("{} may have only one <{name}>", tag(node))),
        None => Ok(children(node, name).next()),
    }
}

/// Its own text, without any comments in it.
pub fn text(node: Node) -> String {
    node.children().filter(Node::is_text).filter_map(|piece| piece.text()).collect()
}

/// Notes the other attributes, and refuses one that looks like a known one misspelt.
pub fn expect_attributes(node: Node, known: &[&str], remarks: &mut Remarks) -> Result<(), Unclear> {
    let own = node.attributes().filter(|one| one.namespace().is_none_or(|it| it == IDS_NAMESPACE));
    for name in own.map(|one| one.name()).filter(|name| !known.contains(name)) {
        match closest(name, known.iter().copied()) {
            Some(near) if near.eq_ignore_ascii_case(name) => note_case(node, name, near, remarks),
            Some(near) if !METADATA.contains(&near) && near != "name" => {
                let tag = tag(node);
                return refuse(
                    node,
                    format!("{tag} has no attribute {name}; did you mean {near}?"),
                );
            }
            _ => {
                remarks.note(node, format!("{} has no attribute {name}; it is ignored", tag(node)))
            }
        }
    }
    Ok(())
}

/// Refuses any other element that may be meant to decide something.
pub fn expect_children(node: Node, known: &[&str], remarks: &mut Remarks) -> Result<(), Unclear> {
    for child in node.children().filter(Node::is_element) {
        let name = child.tag_name().name();
        if known.contains(&name) {
            continue;
        }
        let homes = [None, Some(XSD_NAMESPACE), node.tag_name().namespace()];
        let is_extension = !homes.contains(&child.tag_name().namespace());
        // Such as <author>Me</author>. A facet holds elements or nothing.
        let is_prose = child.first_element_child().is_none() && !text(child).trim().is_empty();
        let describes = is_prose && (is(node, "specification") || is(node, "specifications"));
        let stray = format!("{} has no place in {}", tag(child), tag(node));
        if let Some(near) = known.iter().find(|near| is(child, near)) {
            note_case(child, name, near, remarks);
        } else if is_extension || describes || METADATA.iter().any(|it| is(child, it)) {
            remarks.note(child, format!("{stray}; it is ignored"));
        } else {
            return refuse(child, stray + &suggestion(name, known.iter().copied()));
        }
    }
    Ok(())
}

fn note_case(node: Node, written: &str, meant: &str, remarks: &mut Remarks) {
    let (written, meant) = (Fact::detail(written), Fact::detail(meant));
    remarks.note(node, message!("The XML name {} is read as {}", written, meant));
}
