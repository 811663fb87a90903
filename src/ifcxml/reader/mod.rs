//! Gives each element its meaning from the one around it. Nesting costs no call stack.

mod instances;

use super::document::{HEADER_FIELDS, Numbers, Record, XmlModel};
use super::events::{Event, Events, Tag};
use super::value::{ItemPosition, Leaf, ValueShape, XmlValue, position};
use super::{describes_schema, is_envelope};
use crate::schema::{Class, Schema};
use crate::sort::Sort;
use crate::step::excerpt;
use instances::attribute_position;

const MOST_NESTED: usize = 1_000_000;

/// How many elements in a row may lack their end tag.
const MOST_UNCLOSED: usize = 8;

enum Meaning {
    /// Stands around instances.
    Envelope,
    /// Means nothing itself, but the instances in it are kept.
    Ignored,
    /// Neither it nor anything in it is part of the model.
    Skipped,
    Header,
    HeaderField(usize),
    /// By its place among the records.
    Instance(usize),
    /// An attribute of the instance around it.
    Attribute(Destination, XmlValue),
    /// An inverse attribute: each instance in it, of this class, points back at the owner.
    Inverse(Destination, &'static Class),
    /// An item of the value around it, with its type's name where STEP wants that.
    Item(ItemPosition, Option<&'static str>, XmlValue),
}

/// Where a value belongs. For an inverse, the position is in the other instance's record.
#[derive(Clone, Copy)]
struct Destination {
    record: usize,
    position: usize,
}

struct OpenElement<'x> {
    name: &'x str,
    offset: usize,
    meaning: Meaning,
}

struct XmlReader<'x> {
    document: XmlModel,
    numbers: Numbers,
    open: Vec<OpenElement<'x>>,
    /// Where the current event starts.
    offset: usize,
}

pub fn read(xml: &str, schema: &'static Schema) -> Result<XmlModel, String> {
    let (document, numbers) = (XmlModel::new(schema), Numbers::new(xml));
    let mut reader = XmlReader { document, numbers, open: Vec::new(), offset: 0 };
    for (offset, event) in Events::new(xml) {
        reader.offset = offset;
        match event {
            Event::Start(_) if reader.document.is_complete => {
                reader.report("Elements follow the end of the document, and are left out".into());
                break;
            }
            Event::Start(_) if reader.open.len() >= MOST_NESTED => {
                return Err("elements are nested deeper than the limit of 1,000,000; \
                            export the model as an .ifc file"
                    .into());
            }
            Event::Start(tag) => reader.start(&tag),
            Event::End(name) => reader.end(name),
            Event::Text(text) => reader.text(&text),
            Event::Broken(markup) => {
                reader.report(format!("`{}` is not XML, and is left out", shown(markup)));
            }
        }
    }
    while !reader.open.is_empty() {
        reader.close();
    }
    reader.document.problems.order_by_key(|(offset, _)| *offset);
    Ok(reader.document)
}

impl<'x> XmlReader<'x> {
    fn start(&mut self, tag: &Tag<'x>) {
        if tag.is_damaged {
            self.report(format!("Some attributes of <{}> cannot be read", shown(tag.name)));
        }
        self.promote(tag);
        let meaning = match self.open.last().map(|parent| &parent.meaning) {
            None => Meaning::Envelope,
            Some(Meaning::Envelope) => self.in_envelope(tag),
            Some(Meaning::Ignored) => {
                self.instance(tag, None).map_or(Meaning::Ignored, |(_, meaning)| meaning)
            }
            Some(Meaning::Skipped) => Meaning::Skipped,
            Some(Meaning::Header) => (HEADER_FIELDS.iter().position(|field| *field == tag.name))
                .map_or(Meaning::Ignored, Meaning::HeaderField),
            Some(&Meaning::HeaderField(field)) => Meaning::HeaderField(field),
            Some(&Meaning::Instance(record)) => self.in_instance(tag, record),
            Some(&Meaning::Inverse(destination, _)) => match self.instance(tag, None) {
                Some((id, meaning)) => self.point_back(id, destination, meaning),
                None => self.misfit(tag.name, "a class"),
            },
            Some(Meaning::Attribute(_, value) | Meaning::Item(.., value)) => {
                self.in_value(tag, value.shape)
            }
        };
        self.open.push(OpenElement { name: tag.name, offset: self.offset, meaning });
        if tag.is_empty {
            self.close();
            self.document.is_complete = self.open.is_empty();
        }
    }

    fn in_envelope(&mut self, tag: &Tag<'x>) -> Meaning {
        if is_envelope(tag.name) {
            return Meaning::Envelope;
        }
        if describes_schema(tag.name) {
            return Meaning::Skipped;
        }
        if tag.name.ends_with("header") {
            self.document.header_offset = self.offset;
            return Meaning::Header;
        }
        self.instance(tag, None)
            .map_or_else(|| self.misfit(tag.name, "a class"), |(_, meaning)| meaning)
    }

    fn in_instance(&mut self, tag: &Tag<'x>, record: usize) -> Meaning {
        let schema = self.document.schema;
        let class = self.document.records[record].class;
        if let Some(position) = attribute_position(class, tag.name) {
            return self.attribute(tag, Destination { record, position });
        }
        if let Some(inverse) = class.inverses.iter().find(|i| i.name.eq_ignore_ascii_case(tag.name))
        {
            let destination =
                Destination { record, position: schema.links[inverse.link].attribute };
            let source = &schema.classes[usize::from(inverse.source)];
            return match self.instance(tag, Some(source)) {
                Some((id, meaning)) => self.point_back(id, destination, meaning),
                None => Meaning::Inverse(destination, source),
            };
        }
        // An instance here follows one that lacks its end tag, which is reported by itself.
        match self.instance(tag, None) {
            Some((_, meaning)) => meaning,
            None => self.misplaced(tag.name, record),
        }
    }

    fn attribute(&mut self, tag: &Tag<'x>, destination: Destination) -> Meaning {
        let shape = self.shape(destination);
        let implied = match shape.leaf {
            Leaf::Instance(class) => Some(class),
            _ => None,
        };
        if let Some((id, meaning)) = self.instance(tag, implied) {
            return self.refer(id, destination, meaning);
        }
        if matches!(tag.get("nil"), Some("true" | "1")) {
            return Meaning::Ignored;
        }
        let mut value = XmlValue::new(shape);
        let sizes = tag.get("arraySize").unwrap_or_default();
        value.width = sizes.split_ascii_whitespace().nth(1).and_then(|width| width.parse().ok());
        Meaning::Attribute(destination, value)
    }

    fn in_value(&mut self, tag: &Tag<'x>, shape: ValueShape) -> Meaning {
        let schema = self.document.schema;
        let position = position(tag.get("pos"));
        if let Some((id, meaning)) = self.instance(tag, None) {
            if let Some(value) = value_of(&mut self.open) {
                value.push(position, format!("#{id}"));
            }
            return meaning;
        }
        match (shape.leaf, schema.find_type(tag.name.trim_end_matches("-wrapper"))) {
            (Leaf::Select, Some(named)) => {
                let shape = ValueShape::named(schema, named);
                let name = Some(named.name).filter(|_| !matches!(shape.leaf, Leaf::Select));
                Meaning::Item(position, name, XmlValue::new(shape))
            }
            (Leaf::Select, None) => self.misfit(tag.name, "a class or a type"),
            _ => Meaning::Item(position, None, XmlValue::new(shape.of_wrapper())),
        }
    }

    /// IFC4 writes an instance as the very element of the attribute that holds it, and need not
    /// name its class. With no XML attributes, only its first child shows that it is one.
    fn promote(&mut self, child: &Tag) {
        let Some(parent) = self.open.last() else { return };
        let (destination, class, is_inverse) = match &parent.meaning {
            Meaning::Attribute(
                destination,
                XmlValue { shape: ValueShape { leaf: Leaf::Instance(c), .. }, .. },
            ) => (*destination, *c, false),
            Meaning::Inverse(destination, class) => (*destination, *class, true),
            _ => return,
        };
        if attribute_position(class, child.name).is_none() {
            return;
        }
        let (name, offset) = (parent.name, parent.offset);
        let id = self.numbers.fresh();
        let meaning = Meaning::Instance(self.add_record(offset, id, class));
        let meaning = if is_inverse {
            self.point_back(id, destination, meaning)
        } else {
            self.refer(id, destination, meaning)
        };
        self.open.pop();
        self.open.push(OpenElement { name, offset, meaning });
    }

    fn text(&mut self, text: &str) {
        match self.open.last_mut().map(|element| &mut element.meaning) {
            Some(Meaning::HeaderField(field)) => self.document.header[*field].push_str(text),
            Some(Meaning::Attribute(_, value) | Meaning::Item(.., value)) => {
                value.text.push_str(text)
            }
            None | Some(Meaning::Ignored | Meaning::Skipped) => {}
            Some(_) if text.trim_ascii().is_empty() => {}
            Some(_) => {
                self.report(format!("`{}` stands outside any value, and is left out", shown(text)))
            }
        }
    }

    fn end(&mut self, name: &str) {
        let mut inner = self.open.iter().rev().take(MOST_UNCLOSED + 1);
        let is_root = self.open.first().is_some_and(|root| root.name == name);
        let unclosed = match inner.position(|element| element.name == name) {
            Some(unclosed) => unclosed,
            None if is_root => self.open.len() - 1,
            None => return self.report(format!("</{}> closes no element", shown(name))),
        };
        for OpenElement { name, offset, .. } in self.open.iter().rev().take(unclosed) {
            self.document.problems.push((*offset, format!("<{}> is not closed", shown(name))));
        }
        for _ in 0..=unclosed {
            self.close();
        }
        self.document.is_complete = self.open.is_empty();
    }

    fn close(&mut self) {
        match (self.open.pop().map(|element| element.meaning), value_of(&mut self.open)) {
            (Some(Meaning::Attribute(destination, value)), _) => self.assign(destination, value),
            (Some(Meaning::Item(position, None, value)), Some(outer)) => {
                outer.absorb(position, value, &mut self.numbers);
            }
            (Some(Meaning::Item(position, Some(name), value)), Some(outer)) => {
                let text = value.finish(None, &mut self.numbers);
                if !text.is_empty() {
                    outer.push(position, format!("{}({text})", name.to_ascii_uppercase()));
                }
            }
            _ => {}
        }
    }

    fn misplaced(&mut self, name: &str, record: usize) -> Meaning {
        match &self.document.records[record] {
            Record { unknown: Some(_), .. } => Meaning::Ignored,
            Record { class, .. } => self.misfit(name, &format!("an attribute of {}", class.name)),
        }
    }

    fn misfit(&mut self, name: &str, expected: &str) -> Meaning {
        let release = self.document.schema.release;
        self.document.misfits += 1;
        self.report(format!("{} is not {expected} in {release}, and is left out", shown(name)));
        Meaning::Ignored
    }

    fn report(&mut self, problem: String) {
        self.document.problems.push((self.offset, problem));
    }
}

fn value_of<'a>(open: &'a mut [OpenElement]) -> Option<&'a mut XmlValue> {
    match &mut open.last_mut()?.meaning {
        Meaning::Attribute(_, value) | Meaning::Item(.., value) => Some(value),
        _ => None,
    }
}

fn shown(text: &str) -> String {
    excerpt(text.as_bytes())
}
