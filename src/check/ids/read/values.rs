//! Reads what an IDS says of one name or value: a simple value or a restriction.

use std::cmp::Ordering;

use roxmltree::Node;

use super::remarks::{Remarks, Unclear, refuse};
use super::xml::{self, attribute, children, expect_children, filled, is, tag};
use crate::check::ids::constraint::{AllowedValues, Constraint};
use crate::check::ids::pattern::XsdPattern;
use crate::check::ids::range::RangeEnd;
use crate::text::{Fact, message, quoted};

#[rustfmt::skip]
const RESTRICTIONS: [&str; 13] = [
    "annotation", "enumeration", "pattern", "minInclusive", "minExclusive", "maxInclusive",
    "maxExclusive", "length", "minLength", "maxLength", "totalDigits", "fractionDigits",
    "whiteSpace",
];

/// The types of XML Schema that can hold a value of IFC.
#[rustfmt::skip]
const BASES: [&str; 19] = [
    "string", "normalizedString", "token", "anyURI", "boolean", "double", "float", "decimal",
    "integer", "int", "long", "short", "positiveInteger", "nonNegativeInteger", "date", "dateTime",
    "time", "duration", "hexBinary",
];

/// The child of this name, which the facet cannot do without.
pub fn required(facet: Node, name: &str, remarks: &mut Remarks) -> Result<Constraint, Unclear> {
    let Some(node) = xml::child(facet, name)? else {
        return refuse(facet, format!("{} is missing <{name}>", tag(facet)));
    };
    match constraint(node, remarks)? {
        Some(constraint) => Ok(constraint),
        None => refuse(node, format!("{} of {} is empty", tag(node), tag(facet))),
    }
}

pub fn optional(
    facet: Node,
    name: &str,
    remarks: &mut Remarks,
) -> Result<Option<Constraint>, Unclear> {
    let Some(node) = xml::child(facet, name)? else { return Ok(None) };
    let constraint = constraint(node, remarks)?;
    if constraint.is_none() {
        remarks.note(node, format!("An empty <{name}> is read as any value"));
    }
    Ok(constraint)
}

/// None if the element is empty, as an editor leaves a field that was not filled in.
pub fn constraint(node: Node, remarks: &mut Remarks) -> Result<Option<Constraint>, Unclear> {
    expect_children(node, &["simpleValue", "restriction"], remarks)?;
    let mut choices = Vec::new();
    for simple in children(node, "simpleValue") {
        expect_children(simple, &[], remarks)?;
        choices.push(simple_value(simple, remarks));
    }
    let restrictions: Vec<_> = children(node, "restriction").collect();
    let parts = choices.len() + restrictions.len();
    let bare_text = xml::text(node);
    if parts == 0 && !bare_text.trim().is_empty() {
        remarks.note(node, "Text with no <simpleValue> round it is read as a simple value");
        choices.push(bare_text.trim().to_owned());
    } else if parts > 1 {
        remarks.note(node, "Several values or restrictions are read as one restriction");
    }
    choices.retain(|choice| !choice.is_empty());
    if choices.is_empty() && restrictions.is_empty() {
        return Ok(None);
    }
    let mut constraint = Constraint::default();
    for restriction in restrictions {
        note_odd_base(restriction, remarks);
        expect_children(restriction, &RESTRICTIONS, remarks)?;
        for part in restriction.children() {
            if is(part, "enumeration") {
                choices.push(value_of(part, remarks)?);
            } else {
                restrict(&mut constraint, part, remarks)?;
            }
        }
    }
    Ok(Some(Constraint { choices: AllowedValues::new(choices), ..constraint }))
}

/// Spaces are part of a value, but not the indentation that a formatter has put round it.
fn simple_value(node: Node, remarks: &mut Remarks) -> String {
    let text = xml::text(node);
    let unindented = text.trim_matches([' ', '\t']);
    if !unindented.starts_with('\n') && !unindented.ends_with('\n') {
        return text;
    }
    remarks.note(node, "Line breaks round a value are not read as part of it");
    text.trim().to_owned()
}

/// The base decides nothing: each value of the model is compared as what it is.
fn note_odd_base(restriction: Node, remarks: &mut Remarks) {
    let Some(base) = filled(restriction, "base") else {
        return remarks.note(restriction, "A restriction has no base; it is read without one");
    };
    if !BASES.contains(&base.rsplit(':').next().unwrap_or(base)) {
        let base = Fact::detail(quoted(base));
        let remark = message!("The base {} is no type of XML Schema; it is ignored", base);
        remarks.note(restriction, remark);
    }
}

fn value_of(part: Node, remarks: &mut Remarks) -> Result<String, Unclear> {
    if let Some(value) = attribute(part, "value") {
        return Ok(value.to_owned());
    }
    let text = xml::text(part);
    if text.trim().is_empty() {
        return refuse(part, format!("{} has no value", tag(part)));
    }
    remarks.note(part, "Text in a part of a restriction is read as its attribute value");
    Ok(text.trim().to_owned())
}

fn restrict(constraint: &mut Constraint, part: Node, remarks: &mut Remarks) -> Result<(), Unclear> {
    let Some(name) = RESTRICTIONS.into_iter().find(|name| is(part, name)) else { return Ok(()) };
    if name == "annotation" {
        return Ok(());
    }
    let value = value_of(part, remarks)?;
    if value.is_empty() || name == "whiteSpace" {
        let (name, value) = (Fact::detail(tag(part)), Fact::detail(quoted(&value)));
        remarks.note(part, message!("{} with the value {} is ignored", name, value));
        return Ok(());
    }
    let count = || match value.trim().parse::<u64>() {
        Ok(count) => Ok(count),
        Err(_) => refuse(part, format!("{name} is {}, which is no count", quoted(&value))),
    };
    let (least, most) = constraint.length.clone().map_or((0, u64::MAX), |it| it.into_inner());
    match name {
        "pattern" => constraint.patterns.push(pattern(part, &value, remarks)?),
        "length" => constraint.length = Some(count()?..=count()?),
        "minLength" => constraint.length = Some(count()?..=most),
        "maxLength" => constraint.length = Some(least..=count()?),
        "totalDigits" => constraint.total_digits = Some(count()?),
        "fractionDigits" => constraint.fraction_digits = Some(count()?),
        _ => constraint.limits.push(range_end(part, name, &value)?),
    }
    Ok(())
}

fn pattern(part: Node, text: &str, remarks: &mut Remarks) -> Result<XsdPattern, Unclear> {
    let shown = quoted(text);
    let pattern = XsdPattern::new(text)
        .or_else(|reason| refuse(part, format!("{shown} is no valid pattern: {reason}")))?;
    if let Some(habit) = pattern.foreign_habit {
        remarks.note(part, message!("In the pattern {}, {}", Fact::detail(shown), habit));
    }
    Ok(pattern)
}

fn range_end(part: Node, name: &str, value: &str) -> Result<RangeEnd, Unclear> {
    let side = if name.starts_with("min") { Ordering::Greater } else { Ordering::Less };
    let Some(end) = RangeEnd::new(value, side, name.ends_with("Inclusive")) else {
        let forms = "a number such as 1234.5, a date, a time or a duration";
        return refuse(part, format!("{} is no limit, which is {forms}", quoted(value)));
    };
    Ok(end)
}
