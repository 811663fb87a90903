//! Holds the classes, attributes, data types and values of an IDS to those that IFC has.

use roxmltree::Node;

use super::remarks::{Remarks, Unclear, refuse};
use super::xml;
use crate::check::ids::constraint::{AllowedValues, Constraint};
use crate::check::ids::value::{parse_boolean, parse_integer, parse_real};
use crate::schema::{Definition, Release, Schema, Simple, Type};
use crate::text::{Fact, Message, message, quoted, suggestion};

/// buildingSMART's test cases for IDS 1.0 demand that a requirement of `IfcWall` or `TRUE` fails.
/// Both are still read as they are meant, so that the findings on the elements are true.
#[derive(Clone, Copy, PartialEq)]
pub enum LetterCase {
    Binding,
    Free,
}

impl LetterCase {
    fn remark(self, node: Node, remark: Message, remarks: &mut Remarks) {
        match self {
            LetterCase::Binding => remarks.add_violation(node, remark),
            LetterCase::Free => remarks.note(node, remark),
        }
    }
}

/// A name need only be of some release: `ifcVersion` does not limit which models are checked.
fn schemas() -> impl Iterator<Item = &'static Schema> {
    Release::LIKELIEST_FIRST.into_iter().map(Release::schema)
}

fn class_names() -> impl Iterator<Item = &'static str> {
    schemas().flat_map(|schema| &schema.classes).map(|class| class.name)
}

/// The element within a facet that holds this value, for the sake of its line.
fn holder<'a, 'i>(facet: Node<'a, 'i>, value: &str) -> Node<'a, 'i> {
    let holds = |node: &Node| xml::attribute(*node, "value").or(node.text()) == Some(value);
    facet.descendants().find(holds).unwrap_or(facet)
}

fn suggestion_in_capitals<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> String {
    let known: Vec<_> = known.map(str::to_ascii_uppercase).collect();
    suggestion(name, known.iter().map(String::as_str))
}

/// The same classes, in capitals.
pub fn classes(
    facet: Node,
    given: Constraint,
    case: LetterCase,
    remarks: &mut Remarks,
) -> Result<Constraint, Unclear> {
    if given.choices.in_order.is_empty() {
        return Ok(classes_by_pattern(facet, given, remarks));
    }
    let mut names = Vec::new();
    let mut misspelt = None;
    for written in &given.choices.in_order {
        let name = written.trim().to_ascii_uppercase();
        let found: Vec<_> = schemas().filter_map(|schema| schema.find_class(&name)).collect();
        if found.is_empty() {
            let hint = suggestion_in_capitals(&name, class_names());
            let reason = format!("{} is no class of IFC{hint}", quoted(written));
            return refuse(holder(facet, written), reason);
        }
        if found.iter().all(|class| class.is_abstract) {
            let why = "it is abstract, and in an IDS a class does not stand for its subclasses";
            remarks.note(facet, format!("Nothing can be an {name}: {why}"));
        }
        if name != *written && misspelt.is_none() {
            misspelt = Some((written, name.clone()));
        }
        names.push(name);
    }
    if let Some((written, name)) = misspelt {
        let (shown, name) = (Fact::detail(quoted(written)), Fact::detail(name));
        let remark = message!("The class {} should be written {}", shown, name);
        case.remark(holder(facet, written), remark, remarks);
    }
    Ok(Constraint { choices: AllowedValues::new(names), ..given })
}

fn classes_by_pattern(facet: Node, given: Constraint, remarks: &mut Remarks) -> Constraint {
    if class_names().any(|name| given.admits_text(&name.to_ascii_uppercase())) {
        return given;
    }
    let matched = class_names().filter(|name| given.admits_text(name));
    let mut names: Vec<_> = matched.map(str::to_ascii_uppercase).collect();
    if names.is_empty() {
        remarks.note(facet, format!("IFC has no class {given}"));
        return given;
    }
    names.sort_unstable();
    names.dedup();
    remarks.note(facet, "A pattern of classes should be in capitals, and is read as if it were");
    Constraint { choices: AllowedValues::new(names), ..Constraint::default() }
}

/// The same attributes, as IFC spells them.
pub fn attributes(
    facet: Node,
    given: Constraint,
    remarks: &mut Remarks,
) -> Result<Constraint, Unclear> {
    let known = || {
        let classes = schemas().flat_map(|schema| &schema.classes);
        classes.flat_map(|class| &class.attributes).map(|attribute| attribute.name)
    };
    let mut names = Vec::new();
    for written in &given.choices.in_order {
        let exact = known().find(|name| name == written);
        let loose = || known().find(|name| name.eq_ignore_ascii_case(written.trim()));
        let Some(name) = exact.or_else(loose) else {
            let (shown, hint) = (quoted(written), suggestion(written, known()));
            let reason = format!("{shown} is no attribute that the records of an IFC file hold");
            return refuse(holder(facet, written), reason + &hint);
        };
        if exact.is_none() {
            let (written, name) = (Fact::detail(quoted(written)), Fact::detail(name));
            remarks.note(facet, message!("The attribute {} is read as {}", written, name));
        }
        names.push(name.to_owned());
    }
    Ok(Constraint { choices: AllowedValues::new(names), ..given })
}

/// Whether some class has an attribute of such a name that is true or false.
pub fn is_boolean_attribute(name: &Constraint) -> bool {
    schemas().any(|schema| {
        let attributes = schema.classes.iter().flat_map(|class| &class.attributes);
        let mut booleans = attributes.filter(|one| {
            matches!(schema.underlying(one.kind), Type::Simple(Simple::Boolean | Simple::Logical))
        });
        booleans.any(|one| name.admits_text(one.name))
    })
}

/// The data type in capitals. None for one that stands for several of IFC's.
pub fn data_type(
    facet: Node,
    written: &str,
    remarks: &mut Remarks,
) -> Result<Option<String>, Unclear> {
    let name = written.rsplit(':').next().unwrap_or(written).to_ascii_uppercase();
    let shown = Fact::detail(quoted(written));
    if ["STRING", "NUMBER", "DOUBLE", "DECIMAL", "FLOAT"].contains(&&*name) {
        remarks.note(facet, message!("{} is no data type of IFC, and is read as any", shown));
        return Ok(None);
    }
    let readings = [name.clone(), format!("IFC{name}"), format!("IFC{name}MEASURE")];
    let is_known = |name: &String| schemas().any(|schema| schema.find_type(name).is_some());
    let Some(name) = readings.into_iter().find(is_known) else {
        let known = schemas().flat_map(|schema| &schema.types).map(|kind| kind.name);
        let hint = suggestion_in_capitals(&name, known);
        return refuse(facet, format!("{} is no data type of IFC{hint}", quoted(written)));
    };
    if name != written {
        remarks.note(facet, message!("The data type {} is read as {}", shown, Fact::detail(&name)));
    }
    Ok(Some(name))
}

/// Refuses a value that its data type cannot hold.
pub fn typed_values(
    facet: Node,
    given: Constraint,
    data_type: &str,
    case: LetterCase,
    remarks: &mut Remarks,
) -> Result<Constraint, Unclear> {
    let base = schemas().find_map(|schema| match &schema.find_type(data_type)?.definition {
        Definition::Alias(aliased) => Some(schema.underlying(aliased)),
        _ => None,
    });
    let Some(Type::Simple(base)) = base else { return Ok(given) };
    for value in &given.choices.in_order {
        let form = match base {
            Simple::Boolean if parse_boolean(value).is_none() => "true or false",
            Simple::Integer if parse_integer(value).is_none() => "a whole number with no point",
            Simple::Real | Simple::Number if parse_real(value).is_none() => {
                "a number such as 1234.5"
            }
            _ => continue,
        };
        let reason = format!("{} is no {data_type}, which is {form}", quoted(value));
        return refuse(holder(facet, value), reason);
    }
    match base {
        Simple::Boolean | Simple::Logical => {
            remark_on_booleans(facet, &given, case, remarks);
            return Ok(booleans_by_pattern(facet, given, remarks));
        }
        Simple::Integer | Simple::Real | Simple::Number if !given.patterns.is_empty() => {
            remarks.note(facet, format!("A pattern matches only text, so no {data_type} meets it"));
        }
        _ => {}
    }
    Ok(given)
}

pub fn remark_on_booleans(
    facet: Node,
    given: &Constraint,
    case: LetterCase,
    remarks: &mut Remarks,
) {
    for written in &given.choices.in_order {
        let small = written.to_ascii_lowercase();
        if small != *written && parse_boolean(written).is_some() {
            // The test cases say nothing of `True`, which is how Python and C# print a boolean.
            let is_in_capitals = *written == written.to_ascii_uppercase();
            let case = if is_in_capitals { case } else { LetterCase::Free };
            let (shown, small) = (Fact::detail(quoted(written)), Fact::detail(small));
            let remark = message!("The boolean {} should be written {}", shown, small);
            case.remark(facet, remark, remarks);
        }
    }
}

/// A pattern matches only text, but `true|false` is plain.
fn booleans_by_pattern(facet: Node, given: Constraint, remarks: &mut Remarks) -> Constraint {
    if given.patterns.is_empty() {
        return given;
    }
    let spellings = [["true", "True", "TRUE"], ["false", "False", "FALSE"]].into_iter();
    let matched = spellings.filter(|forms| forms.iter().any(|form| given.admits_text(form)));
    let words: Vec<_> = matched.map(|forms| forms[0].to_owned()).collect();
    if words.is_empty() {
        remarks.note(facet, format!("No boolean is {given}"));
        return given;
    }
    remarks.note(facet, "A pattern for a boolean is read as the list of values that it matches");
    Constraint { choices: AllowedValues::new(words), ..Constraint::default() }
}
