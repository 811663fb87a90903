//! Values: from the text and the child elements that XML gives, to the STEP text of one attribute.

use super::document::{Numbers, Record};
use crate::schema::{Class, CountRange, Definition, NamedType, Schema, Simple, Type};
use crate::sort::Sort;
use crate::step::{is_word, string_literal};

/// What a type comes to: how many lists deep, and what the innermost holds.
#[derive(Clone, Copy)]
pub struct ValueShape {
    depth: usize,
    innermost: Option<CountRange>,
    pub leaf: Leaf,
}

#[derive(Clone, Copy)]
pub enum Leaf {
    Simple(Simple),
    Enumeration,
    Instance(&'static Class),
    Select,
}

impl ValueShape {
    pub fn of(schema: &'static Schema, mut kind: &'static Type) -> ValueShape {
        let mut shape = ValueShape::single(Leaf::Select);
        loop {
            shape.leaf = match schema.underlying(kind) {
                Type::Aggregate(_, bounds, item) => {
                    shape =
                        ValueShape { depth: shape.depth + 1, innermost: Some(*bounds), ..shape };
                    kind = item;
                    continue;
                }
                Type::Simple(simple) => Leaf::Simple(*simple),
                Type::Class(id) => Leaf::Instance(&schema.classes[usize::from(*id)]),
                Type::Named(id) => ValueShape::named(schema, &schema.types[usize::from(*id)]).leaf,
            };
            return shape;
        }
    }

    pub fn named(schema: &'static Schema, named: &'static NamedType) -> ValueShape {
        match &named.definition {
            Definition::Alias(kind) => ValueShape::of(schema, kind),
            Definition::Enumeration(_) => ValueShape::single(Leaf::Enumeration),
            Definition::Select(_) => ValueShape::single(Leaf::Select),
        }
    }

    fn single(leaf: Leaf) -> ValueShape {
        ValueShape { depth: 0, innermost: None, leaf }
    }

    /// The shape of a wrapper inside this one, which may hold one item or a whole row.
    pub fn of_wrapper(self) -> ValueShape {
        let is_text = matches!(self.leaf, Leaf::Simple(Simple::String));
        ValueShape { depth: usize::from(self.depth > 0 && !is_text), ..self }
    }

    pub fn is_list(self) -> bool {
        self.depth > 0
    }
}

/// The `pos` of an item: its place in a list, or its row and column.
pub type ItemPosition = Option<(u32, Option<u32>)>;

pub fn position(pos: Option<&str>) -> ItemPosition {
    let mut indices = pos?.split_ascii_whitespace().map_while(|index| index.parse().ok());
    Some((indices.next()?, indices.next()))
}

/// A value while its element is being read.
pub struct XmlValue {
    pub shape: ValueShape,
    pub text: String,
    /// The row length that `arraySize` gives.
    pub width: Option<usize>,
    items: Vec<(ItemPosition, String)>,
    has_rows: bool,
}

impl XmlValue {
    pub fn new(shape: ValueShape) -> XmlValue {
        XmlValue { shape, text: String::new(), width: None, items: Vec::new(), has_rows: false }
    }

    pub fn push(&mut self, position: ItemPosition, item: String) {
        self.items.push((position, item));
    }

    /// Takes in the items of a wrapper. In a list of lists, several of them are a row.
    pub fn absorb(&mut self, position: ItemPosition, wrapper: XmlValue, numbers: &mut Numbers) {
        let items = wrapper.into_items(numbers);
        if self.shape.depth > 1 && items.len() > 1 {
            self.has_rows = true;
            self.push(position, list(&items));
        } else {
            self.items.extend(items.into_iter().map(|(_, item)| (position, item)));
        }
    }

    /// The STEP text; empty if the value is unset. The record tells the row length of a grid.
    pub fn finish(self, record: Option<&Record>, numbers: &mut Numbers) -> String {
        let XmlValue { shape, width, has_rows, .. } = self;
        let mut items = self.into_items(numbers);
        if shape.depth == 0 && items.len() <= 1 {
            return items.pop().map(|(_, item)| item).unwrap_or_default();
        }
        if shape.depth <= 1 || has_rows {
            return list(&items);
        }
        let rows: Vec<_> = if items.iter().all(|item| matches!(item.0, Some((_, Some(_))))) {
            let row = |item: &(ItemPosition, String)| item.0.map(|(row, _)| row);
            items.chunk_by(|a, b| row(a) == row(b)).map(list).collect()
        } else {
            let fixed = shape.innermost.filter(|row| row.max == Some(row.min)).map(|row| row.min);
            let width = fixed.or(width).or_else(|| implied_width(record?, items.len()));
            items.chunks(width.filter(|&width| width > 0).unwrap_or(usize::MAX)).map(list).collect()
        };
        format!("({})", rows.join(","))
    }

    fn into_items(self, numbers: &mut Numbers) -> Vec<(ItemPosition, String)> {
        let XmlValue { shape, text, mut items, .. } = self;
        if !items.is_empty() {
            if items.iter().all(|(position, _)| position.is_some()) {
                items.order_by_key(|(position, _)| *position);
            }
            return items;
        }
        let mut item = |text: &str| (None, scalar(shape.leaf, text, numbers));
        match shape.leaf {
            _ if shape.is_list() => text.split_ascii_whitespace().map(item).collect(),
            Leaf::Simple(Simple::String) => vec![item(&text)],
            _ if text.trim().is_empty() => Vec::new(),
            _ => vec![item(text.trim())],
        }
    }
}

fn list(items: &[(ItemPosition, String)]) -> String {
    let items: Vec<_> = items.iter().map(|(_, item)| item.as_str()).collect();
    format!("({})", items.join(","))
}

/// IFC4 writes a grid as one flat list, and often leaves its size to follow from the rest.
fn implied_width(record: &Record, items: usize) -> Option<usize> {
    let members = |name| Some(record.value(name)?.trim_matches(['(', ')']).split(','));
    if let Some(loads) = members("Values") {
        return Some(items / loads.count());
    }
    let knots = members("VMultiplicities")?
        .try_fold(0_usize, |sum, multiplicity| sum.checked_add(multiplicity.parse().ok()?))?;
    knots.checked_sub(record.value("VDegree")?.parse().ok()?)?.checked_sub(1)
}

/// Text that is not of the type it should be becomes a string, which the checks then report.
fn scalar(leaf: Leaf, text: &str, numbers: &mut Numbers) -> String {
    let is_id = || {
        let digits = text.strip_prefix("id").or(text.strip_prefix('i'));
        digits.is_some_and(|digits| digits.parse::<u32>().is_ok())
    };
    let typed = match leaf {
        Leaf::Simple(Simple::String) => None,
        Leaf::Simple(Simple::Real) => real(text),
        Leaf::Simple(Simple::Integer | Simple::Number) => {
            text.parse::<i64>().ok().map(|whole| whole.to_string()).or_else(|| real(text))
        }
        Leaf::Simple(Simple::Boolean | Simple::Logical) => logical(text).map(str::to_owned),
        Leaf::Simple(Simple::Binary) if text.bytes().all(|byte| byte.is_ascii_hexdigit()) => {
            Some(format!("\"0{}\"", text.to_ascii_uppercase()))
        }
        Leaf::Enumeration if is_word(text.as_bytes()) => {
            Some(format!(".{}.", text.to_ascii_uppercase()))
        }
        Leaf::Simple(Simple::Binary) | Leaf::Enumeration => None,
        Leaf::Select if !is_id() => None,
        Leaf::Select | Leaf::Instance(_) => Some(format!("#{}", numbers.of(text))),
    };
    typed.unwrap_or_else(|| string_literal(text))
}

/// The same digits, with the point that STEP demands.
fn real(text: &str) -> Option<String> {
    fast_float2::parse::<f64, _>(text).ok().filter(|real| real.is_finite())?;
    let (mantissa, exponent) = text.split_at(text.find(['e', 'E']).unwrap_or(text.len()));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let zero = if whole.ends_with(|last: char| last.is_ascii_digit()) { "" } else { "0" };
    Some([whole, zero, ".", fraction, &exponent.to_ascii_uppercase()].concat())
}

fn logical(text: &str) -> Option<&'static str> {
    match text.trim_matches('.').to_ascii_lowercase().as_str() {
        "true" | "t" | "1" => Some(".T."),
        "false" | "f" | "0" => Some(".F."),
        "unknown" | "u" => Some(".U."),
        _ => None,
    }
}
