//! Makes a record of each instance, and links the records.

use super::{Destination, Meaning, XmlReader};
use crate::ifcxml::document::Record;
use crate::ifcxml::events::{Tag, local};
use crate::ifcxml::value::{ValueShape, XmlValue};
use crate::schema::{Class, Schema};
use crate::step::is_word;

/// The XML attributes that ISO 10303-28 uses for itself.
const OWN_ATTRIBUTES: [&str; 9] =
    ["id", "ref", "href", "pos", "path", "xmlns", "cType", "itemType", "arraySize"];

impl<'x> XmlReader<'x> {
    /// The number of the instance that the tag defines or refers to, if it does either.
    /// `implied` is its class if the tag names none.
    pub(super) fn instance(
        &mut self,
        tag: &Tag<'x>,
        implied: Option<&'static Class>,
    ) -> Option<(u64, Meaning)> {
        if let Some(target) = tag.get("ref").or_else(|| tag.get("href")) {
            return Some((self.numbers.of(target), Meaning::Ignored));
        }
        let schema = self.document.schema;
        let name = tag.get("type").map_or(tag.name, local);
        let has_content = || tag.get("id").is_some() || model_attributes(tag).next().is_some();
        let known = schema.find_class(name);
        let is_unknown = known.is_none() && is_class_like(schema, name);
        let class = match known {
            // The model reads a record of an unknown class as an element, if it has a GlobalId.
            _ if is_unknown => schema.class("IfcElement")?,
            Some(class) => class,
            None => implied.filter(|_| has_content() && tag.get("cType").is_none())?,
        };
        let id = match tag.get("id") {
            Some(id) => self.numbers.of(id),
            None => self.numbers.fresh(),
        };
        let record = self.add_record(self.offset, id, class);
        if is_unknown {
            self.document.misfits += 1;
            self.document.records[record].unknown = Some(name.to_owned());
        }
        for (key, text) in model_attributes(tag) {
            let Some(position) = attribute_position(class, key) else {
                self.misplaced(key, record);
                continue;
            };
            let destination = Destination { record, position };
            let mut value = XmlValue::new(self.shape(destination));
            value.text.push_str(text);
            self.assign(destination, value);
        }
        Some((id, Meaning::Instance(record)))
    }

    pub(super) fn add_record(&mut self, offset: usize, id: u64, class: &'static Class) -> usize {
        let values = vec![String::new(); class.attributes.len()];
        self.document.records.push(Record { offset, id, unknown: None, class, values });
        self.document.records.len() - 1
    }

    pub(super) fn shape(&self, destination: Destination) -> ValueShape {
        let class = self.document.records[destination.record].class;
        ValueShape::of(self.document.schema, class.attributes[destination.position].kind)
    }

    pub(super) fn assign(&mut self, destination: Destination, value: XmlValue) {
        let record = &mut self.document.records[destination.record];
        record.values[destination.position] = value.finish(Some(record), &mut self.numbers);
    }

    pub(super) fn refer(&mut self, id: u64, destination: Destination, meaning: Meaning) -> Meaning {
        let is_list = self.shape(destination).is_list();
        let record = &mut self.document.records[destination.record];
        if is_list {
            self.document.attached.entry((record.id, destination.position)).or_default().push(id);
        } else {
            record.values[destination.position] = format!("#{id}");
        }
        meaning
    }

    pub(super) fn point_back(
        &mut self,
        id: u64,
        destination: Destination,
        meaning: Meaning,
    ) -> Meaning {
        let owner = self.document.records[destination.record].id;
        self.document.attached.entry((id, destination.position)).or_default().push(owner);
        meaning
    }
}

/// The XML attributes that stand for attributes of the model.
fn model_attributes<'t>(tag: &'t Tag) -> impl Iterator<Item = (&'t str, &'t str)> {
    let all = tag.attributes.iter().map(|(key, value)| (*key, value.as_ref()));
    all.filter(|(key, _)| !key.contains(':') && !OWN_ATTRIBUTES.contains(key))
}

pub fn attribute_position(class: &Class, name: &str) -> Option<usize> {
    class.attributes.iter().position(|attribute| attribute.name.eq_ignore_ascii_case(name))
}

fn is_class_like(schema: &Schema, name: &str) -> bool {
    name.get(..3).is_some_and(|prefix| prefix.eq_ignore_ascii_case("Ifc"))
        && is_word(name.as_bytes())
        && schema.find_type(name).is_none()
}
