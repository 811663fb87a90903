//! An attribute's value. Asking it for what it is not gives None or nothing, never a failure.

use std::borrow::Cow;
use std::fmt;

use serde_json::json;

use super::{Handle, Instance, Model, Unit};
use crate::schema::{Definition, Simple, Type};
use crate::step::{List, Parameter, Text};
use crate::text;

/// Lists nest three deep in IFC. Anything deeper than this is shown as null.
const DEEPEST: usize = 16;

/// Bytes in the file. The 255 characters that IFC allows a name fit, however they are escaped.
const LONGEST_SHARED_NAME: usize = 4096;

#[derive(Clone, Copy)]
pub struct Value<'m> {
    model: &'m Model,
    pub raw: Parameter<'m>,
    /// The type that the schema gives this place.
    declared: Option<&'static Type>,
    /// The record that it stands in, which may give it a unit of its own.
    holder: Option<Handle>,
}

impl<'m> Value<'m> {
    pub(super) fn new(
        model: &'m Model,
        raw: Parameter<'m>,
        declared: Option<&'static Type>,
        holder: Option<Handle>,
    ) -> Self {
        Value { model, raw, declared, holder }
    }

    pub fn unset(model: &'m Model) -> Self {
        Value::new(model, Parameter::Unset, None, None)
    }

    /// Whether it is anything but `$` or `*`.
    pub fn is_set(self) -> bool {
        !matches!(self.raw, Parameter::Unset | Parameter::Derived)
    }

    /// The `'a'` of `IFCLABEL('a')`; any other value as it is.
    #[inline]
    pub fn untyped(self) -> Parameter<'m> {
        match self.raw {
            Parameter::Typed(_, mut inside) => inside.next().unwrap_or(Parameter::Unset),
            raw => raw,
        }
    }

    #[inline]
    pub fn number(self) -> Option<f64> {
        if let Parameter::Real(real) = self.raw {
            return Some(real);
        }
        match self.untyped() {
            Parameter::Real(real) => Some(real),
            Parameter::Integer(integer) => Some(integer as f64),
            _ => None,
        }
    }

    /// An integer, or a real with no fraction.
    pub fn integer(self) -> Option<i64> {
        match self.untyped() {
            Parameter::Integer(integer) => Some(integer),
            Parameter::Real(real) if real.fract() == 0.0 => Some(real as i64),
            _ => None,
        }
    }

    pub fn text(self) -> Option<Cow<'m, str>> {
        match self.untyped() {
            Parameter::Text(text) => Some(text.decode()),
            _ => None,
        }
    }

    /// A text that is read again for each element that shares it, and so is cut if it is huge.
    pub fn shared_name(self) -> Option<Cow<'m, str>> {
        let Parameter::Text(Text(bytes)) = self.untyped() else { return None };
        if bytes.len() <= LONGEST_SHARED_NAME {
            return Some(Text(bytes).decode());
        }
        let starts_character = |&end: &usize| !(0x80..0xc0).contains(&bytes[end]);
        let end = (0..=LONGEST_SHARED_NAME).rfind(starts_character).unwrap_or(0);
        Some(format!("{}…", Text(&bytes[..end]).decode()).into())
    }

    /// An enumeration's item, in capitals.
    pub fn item(self) -> Option<Cow<'m, str>> {
        match self.untyped() {
            Parameter::Enumeration(word) => Some(word.upper()),
            _ => None,
        }
    }

    /// Whether it is this item of an enumeration.
    pub fn is(self, item: &str) -> bool {
        matches!(self.untyped(), Parameter::Enumeration(word) if word.is(item))
    }

    pub fn boolean(self) -> Option<bool> {
        if self.is("T") || self.is("F") { Some(self.is("T")) } else { None }
    }

    /// None also where the reference leads nowhere.
    #[inline]
    pub fn instance(self) -> Option<Instance<'m>> {
        match self.raw {
            Parameter::Reference(id) => self.model.by_id(id),
            _ => None,
        }
    }

    /// An attribute of the instance that this refers to, so that `get` calls can be chained.
    pub fn get(self, attribute: &str) -> Value<'m> {
        self.instance().map_or(Value::unset(self.model), |instance| instance.get(attribute))
    }

    pub fn is_list(self) -> bool {
        matches!(self.untyped(), Parameter::List(_))
    }

    /// The members of a list.
    pub fn items(self) -> impl Iterator<Item = Value<'m>> + Clone {
        let declared = match self.declared {
            Some(Type::Aggregate(_, _, member)) => Some(*member),
            _ => None,
        };
        self.list().map(move |raw| Value { raw, declared, ..self })
    }

    /// How many members a list has.
    pub fn count(self) -> usize {
        self.list().count()
    }

    /// The instance that this refers to, or those in this list.
    pub fn instances(self) -> impl Iterator<Item = Instance<'m>> + Clone {
        self.instance().into_iter().chain(self.items().filter_map(Value::instance))
    }

    /// The numbers in a list.
    pub fn numbers(self) -> impl Iterator<Item = f64> + Clone {
        self.items().filter_map(Value::number)
    }

    /// `IfcLengthMeasure`, whether the file says so or the schema does.
    pub fn type_name(self) -> Option<&'static str> {
        let schema = self.model.schema;
        let named = match (self.raw, self.declared) {
            (Parameter::Typed(keyword, _), _) => schema.find_type(keyword.0)?,
            (_, Some(Type::Named(id))) => &schema.types[usize::from(*id)],
            _ => return None,
        };
        match named.definition {
            Definition::Select(_) => None,
            _ => Some(named.name),
        }
    }

    /// The unit that its record names, such as a quantity's Unit or the MapUnit of a map position.
    /// Or else the project's unit for this kind of measure.
    pub fn unit(self) -> Option<&'m Unit> {
        let measure = self.type_name()?;
        let holder = self.holder.filter(|_| self.number().is_some());
        let own = holder.and_then(|holder| self.model.at(holder).own_unit(measure));
        own.or_else(|| self.model.units().for_measure(measure))
    }

    /// For people: `250 mm`.
    pub fn with_unit(self) -> String {
        format!("{self}{}", self.unit().map(Unit::suffix).unwrap_or_default())
    }

    /// A number in SI units: metres, radians, kilograms.
    pub fn si(self) -> Option<f64> {
        let number = self.number()?;
        Some(self.unit().map_or(number, |unit| unit.to_si(number)))
    }

    /// As JSON has it: in the file's own units, with `{"ref": 12}` for a reference.
    pub fn to_json(self) -> serde_json::Value {
        self.json_within(DEEPEST)
    }

    fn json_within(self, depth: usize) -> serde_json::Value {
        match self.untyped() {
            Parameter::Integer(integer) if self.is_real() => json!(integer as f64),
            Parameter::Integer(integer) => json!(integer),
            Parameter::Real(real) => json!(real),
            Parameter::Text(text) => json!(text.decode()),
            Parameter::Enumeration(word) if word.is("U") => json!("UNKNOWN"),
            Parameter::Enumeration(word) => {
                self.boolean().map_or(json!(word.upper()), |b| json!(b))
            }
            Parameter::Binary(digits) => json!(digits.upper()),
            Parameter::Reference(id) => json!({ "ref": id }),
            Parameter::List(_) if depth > 0 => {
                self.items().map(|item| item.json_within(depth - 1)).collect()
            }
            _ => serde_json::Value::Null,
        }
    }

    /// Whether the schema wants a real here, though the file may have left out the point.
    pub fn is_real(self) -> bool {
        let schema = self.model.schema;
        let named = self.type_name().and_then(|name| schema.find_type(name));
        let kind = match named.map(|named| &named.definition) {
            Some(Definition::Alias(kind)) => Some(kind),
            _ => self.declared,
        };
        kind.is_some_and(|kind| matches!(schema.underlying(kind), Type::Simple(Simple::Real)))
    }

    #[inline]
    fn list(self) -> List<'m> {
        match self.untyped() {
            Parameter::List(list) => list,
            _ => List::default(),
        }
    }

    fn write(self, f: &mut fmt::Formatter, depth: usize) -> fmt::Result {
        const MOST_ITEMS: usize = 24;
        match self.untyped() {
            Parameter::Unset => Ok(()),
            Parameter::Derived => f.write_str("derived"),
            Parameter::Integer(integer) => write!(f, "{integer}"),
            Parameter::Real(real) => f.write_str(&text::number(real)),
            Parameter::Text(text) => f.write_str(&text.decode()),
            Parameter::Enumeration(word) if word.is("U") => f.write_str("unknown"),
            Parameter::Enumeration(word) => match self.boolean() {
                Some(boolean) => write!(f, "{boolean}"),
                None => write!(f, "{word}"),
            },
            Parameter::Binary(word) | Parameter::Damaged(word) => write!(f, "{word}"),
            Parameter::Reference(id) => write!(f, "#{id}"),
            Parameter::List(_) if depth < DEEPEST => {
                let mut items = self.items();
                f.write_str(if depth > 0 { "(" } else { "" })?;
                for (n, item) in items.by_ref().take(MOST_ITEMS).enumerate() {
                    f.write_str(if n > 0 { ", " } else { "" })?;
                    item.write(f, depth + 1)?;
                }
                if let more @ 1.. = items.count() {
                    write!(f, " and {more} more")?;
                }
                f.write_str(if depth > 0 { ")" } else { "" })
            }
            Parameter::List(_) | Parameter::Typed(..) => f.write_str("(...)"),
        }
    }
}

/// For people: rounded, without its unit, a long list cut short, and nothing if unset.
impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.write(f, 0)
    }
}
