//! Reads the six facets.

use roxmltree::Node;

use super::remarks::{Remarks, Unclear, refuse};
use super::spelling::{self, LetterCase};
use super::xml::{self, expect_attributes, expect_children, filled, tag};
use super::{occurs, values};
use crate::check::ids::association::{ClassificationFacet, MaterialFacet};
use crate::check::ids::attribute::AttributeFacet;
use crate::check::ids::constraint::{AllowedValues, Constraint};
use crate::check::ids::entity::EntityFacet;
use crate::check::ids::facet::Facet;
use crate::check::ids::part_of::{PartOfFacet, PartRelation};
use crate::check::ids::property::PropertyFacet;
use crate::text::{quoted, suggestion};

const NAMES: [&str; 6] =
    ["entity", "attribute", "property", "classification", "material", "partOf"];

const RELATIONS: [(&str, PartRelation); 7] = [
    ("IFCRELAGGREGATES", PartRelation::Aggregates),
    ("IFCRELASSIGNSTOGROUP", PartRelation::Groups),
    ("IFCRELCONTAINEDINSPATIALSTRUCTURE", PartRelation::Contains),
    ("IFCRELNESTS", PartRelation::Nests),
    ("IFCRELVOIDSELEMENT IFCRELFILLSELEMENT", PartRelation::Hosts),
    ("IFCRELVOIDSELEMENT", PartRelation::Hosts),
    ("IFCRELFILLSELEMENT", PartRelation::Hosts),
];

/// The elements of an applicability or of requirements that are facets.
pub fn within<'a, 'i>(
    list: Node<'a, 'i>,
    remarks: &mut Remarks,
) -> Result<Vec<Node<'a, 'i>>, Unclear> {
    expect_children(list, &NAMES, remarks)?;
    Ok(list.children().filter(|&node| NAMES.iter().any(|name| xml::is(node, name))).collect())
}

pub fn read(
    node: Node,
    case: LetterCase,
    remarks: &mut Remarks,
) -> Result<Box<dyn Facet>, Unclear> {
    let name = node.tag_name().name().to_ascii_lowercase();
    let own: &[&str] = match &*name {
        "property" => &["dataType", "measure"],
        "partof" => &["relation", "entity"],
        _ => &[],
    };
    let known = [own, &occurs::ATTRIBUTES, &["instructions", "uri", "location"]].concat();
    expect_attributes(node, &known, remarks)?;
    if filled(node, "location").is_some_and(|place| !place.eq_ignore_ascii_case("any")) {
        let reason = "location is from a draft of IDS; IDS 1.0 cannot tell a type's values apart";
        return refuse(node, reason);
    }
    Ok(match &*name {
        "entity" => Box::new(entity(node, case, remarks)?),
        "attribute" => Box::new(attribute(node, case, remarks)?),
        "property" => Box::new(property(node, case, remarks)?),
        "classification" => Box::new(classification(node, remarks)?),
        "material" => Box::new(material(node, remarks)?),
        _ => Box::new(part_of(node, remarks)?),
    })
}

fn entity(node: Node, case: LetterCase, remarks: &mut Remarks) -> Result<EntityFacet, Unclear> {
    expect_children(node, &["name", "predefinedType"], remarks)?;
    let class = values::required(node, "name", remarks)?;
    Ok(EntityFacet {
        class: spelling::classes(node, class, case, remarks)?,
        predefined_type: values::optional(node, "predefinedType", remarks)?,
    })
}

fn attribute(
    node: Node,
    case: LetterCase,
    remarks: &mut Remarks,
) -> Result<AttributeFacet, Unclear> {
    expect_children(node, &["name", "value"], remarks)?;
    let name = values::required(node, "name", remarks)?;
    let name = spelling::attributes(node, name, remarks)?;
    let value = values::optional(node, "value", remarks)?;
    if let Some(value) = &value
        && spelling::is_boolean_attribute(&name)
    {
        spelling::remark_on_booleans(node, value, case, remarks);
    }
    Ok(AttributeFacet { name, value })
}

fn property(node: Node, case: LetterCase, remarks: &mut Remarks) -> Result<PropertyFacet, Unclear> {
    let is_draft = xml::child(node, "baseName")?.is_none() && xml::child(node, "name")?.is_some();
    let name_tag = if is_draft { "name" } else { "baseName" };
    if is_draft {
        remarks.note_draft(node, "<name> in <property>");
    }
    expect_children(node, &["propertySet", name_tag, "value"], remarks)?;
    if filled(node, "measure").is_some() {
        remarks.note_draft(node, "The attribute measure");
    }
    let data_type = match filled(node, "dataType").or(filled(node, "measure")) {
        Some(written) => spelling::data_type(node, written, remarks)?,
        None => None,
    };
    let set = values::required(node, "propertySet", remarks)?;
    let name = values::required(node, name_tag, remarks)?;
    let value = match (values::optional(node, "value", remarks)?, &data_type) {
        (Some(value), Some(kind)) => {
            Some(spelling::typed_values(node, value, kind, case, remarks)?)
        }
        (Some(value), None) => {
            // It may be meant as text, for which any spelling is right.
            spelling::remark_on_booleans(node, &value, LetterCase::Free, remarks);
            Some(value)
        }
        (None, _) => None,
    };
    Ok(PropertyFacet { set, name, data_type, value })
}

fn classification(node: Node, remarks: &mut Remarks) -> Result<ClassificationFacet, Unclear> {
    expect_children(node, &["value", "system"], remarks)?;
    if xml::child(node, "system")?.is_none() {
        remarks.note(node, "A classification with no <system> is read as one of any system");
    }
    Ok(ClassificationFacet {
        system: values::optional(node, "system", remarks)?,
        code: values::optional(node, "value", remarks)?,
    })
}

fn material(node: Node, remarks: &mut Remarks) -> Result<MaterialFacet, Unclear> {
    expect_children(node, &["value"], remarks)?;
    Ok(MaterialFacet { name: values::optional(node, "value", remarks)? })
}

fn part_of(node: Node, remarks: &mut Remarks) -> Result<PartOfFacet, Unclear> {
    expect_children(node, &["entity"], remarks)?;
    let whole = match xml::child(node, "entity")? {
        Some(whole) if xml::child(whole, "name")?.is_some() => {
            entity(whole, LetterCase::Free, remarks)?
        }
        _ => whole_of_a_draft(node, remarks)?,
    };
    Ok(PartOfFacet { whole, relation: relation(node, remarks)? })
}

/// Drafts give only a class: as an attribute, or as a value straight in `<entity>`.
fn whole_of_a_draft(node: Node, remarks: &mut Remarks) -> Result<EntityFacet, Unclear> {
    let class = match filled(node, "entity") {
        Some(name) => {
            Constraint { choices: AllowedValues::new(vec![name.into()]), ..Constraint::default() }
        }
        None => values::required(node, "entity", remarks)?,
    };
    remarks.note_draft(node, &format!("{} with a class but no <name>", tag(node)));
    let class = spelling::classes(node, class, LetterCase::Free, remarks)?;
    Ok(EntityFacet { class, predefined_type: None })
}

fn relation(node: Node, remarks: &mut Remarks) -> Result<Option<PartRelation>, Unclear> {
    let Some(written) = filled(node, "relation") else { return Ok(None) };
    let name = Vec::from_iter(written.split_whitespace()).join(" ").to_ascii_uppercase();
    let Some(&(_, relation)) = RELATIONS.iter().find(|(known, _)| *known == name) else {
        let hint = suggestion(&name, RELATIONS.map(|(known, _)| known));
        return refuse(node, format!("{} is no relation of IDS{hint}", quoted(written)));
    };
    let standard = RELATIONS.iter().find(|&&(_, known)| known == relation);
    if let Some((standard, _)) = standard.filter(|(standard, _)| *standard != written) {
        remarks.note(node, format!("The relation {} is read as {standard}", quoted(written)));
    }
    Ok(Some(relation))
}
