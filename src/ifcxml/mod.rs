//! ifcXML (ISO 10303-28), rewritten as the STEP file that holds the same model.
//!
//! Each record stands on the line where its element starts, so line numbers need no mapping.
//! The schema decides what an element or an attribute means, so one reader serves the layout of
//! IFC2X3 (all elements), that of IFC4 (attributes and nesting) and exporters' mixtures of both.

mod document;
mod events;
mod reader;
#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;
mod value;

use std::sync::LazyLock;

use regex::Regex;

use crate::error::{Error, Result};
use crate::schema::{Release, Schema};
use crate::sort::Sort;
use crate::source;
use crate::step::Problem;
use events::{Event, Events};

pub struct Converted {
    pub text: Vec<u8>,
    /// What was wrong with the XML, by offsets into the text.
    pub problems: Vec<Problem>,
}

pub fn is_ifcxml(bytes: &[u8]) -> bool {
    source::xml_root(bytes).is_some_and(|root| is_envelope(&root))
}

/// The elements that stand around the instances.
fn is_envelope(name: &str) -> bool {
    ["ifcXML", "iso_10303_28", "iso_10303_28_terse", "uos"]
        .iter()
        .any(|known| known.eq_ignore_ascii_case(name))
}

/// The elements of ISO 10303-28 that hold a schema, or say which one applies, and no instances.
fn describes_schema(name: &str) -> bool {
    ["express", "schema", "schema_population", "configuration"].contains(&name)
}

pub fn to_step(name: &str, bytes: &[u8]) -> Result<Converted> {
    let xml = source::lenient_text(bytes);
    let read = |schema| reader::read(&xml, schema);
    let refuse = |cause| Error::at(name, cause);
    if let Some((declared, schema)) = declared_schema(&xml) {
        return Ok(read(schema).map_err(refuse)?.write(&declared, xml.as_bytes()));
    }
    let mut best = read(Release::LIKELIEST_FIRST[0].schema()).map_err(refuse)?;
    for &release in &Release::LIKELIEST_FIRST[1..] {
        if best.misfits > 0 {
            let other = read(release.schema()).map_err(refuse)?;
            best = std::cmp::min_by_key(best, other, |document| document.misfits);
        }
    }
    if best.is_empty() {
        return Err(refuse("this is STEP-XML with no IFC in it; export the model again".into()));
    }
    Ok(best.write(best.schema.name, xml.as_bytes()))
}

/// The schema that the envelope names, in a namespace or elsewhere, as FILE_SCHEMA would put it.
fn declared_schema(xml: &str) -> Option<(String, &'static Schema)> {
    /// More events than the envelope and the header come to.
    const MOST_EVENTS: usize = 200;
    static NAME: LazyLock<Regex> = LazyLock::new(|| {
        let pattern = "IFC(?:XML)?(?:(2X[0-9]?)|4[X_/.]([1-9])([_/]ADD2)?(?:[^0-9]|$)|4)";
        Regex::new(pattern).expect("a valid pattern")
    });
    let tags = Events::new(xml).take(MOST_EVENTS).filter_map(|(_, event)| match event {
        Event::Start(tag) if is_envelope(tag.name) || describes_schema(tag.name) => Some(tag),
        _ => None,
    });
    let mut attributes: Vec<_> = tags.flat_map(|tag| tag.attributes).collect();
    // Other attributes are often left over from a template for another release.
    attributes.order_by_key(|(key, _)| !key.starts_with("xmlns"));
    attributes.iter().find_map(|(_, value)| {
        let value = value.to_ascii_uppercase();
        let parts = NAME.captures(&value)?;
        let name = match [1, 2, 3].map(|part| parts.get(part).map(|found| found.as_str())) {
            [Some(early), ..] => format!("IFC{early}"),
            [_, Some(minor), Some(_)] => format!("IFC4X{minor}_ADD2"),
            [_, Some(minor), None] => format!("IFC4X{minor}"),
            _ => "IFC4".to_owned(),
        };
        Schema::nearest(&name).map(|schema| (name, schema))
    })
}
