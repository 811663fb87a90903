//! Which elements take up space that nothing else can have.

use crate::model::Instance;

/// Holes, imaginary boundaries, and the volumes that only describe the ground.
const NO_MATTER: [&str; 4] =
    ["IfcFeatureElementSubtraction", "IfcVirtualElement", "IfcBorehole", "IfcGeoslice"];

/// Whether it is physical matter, and not a space, an opening or a request to leave room.
pub fn is_matter(element: Instance) -> bool {
    element.is_a("IfcElement") && !element.is_any(&NO_MATTER) && !is_provision(element)
}

/// A provision for a void asks another trade for a hole, and one for a space keeps room free.
/// IFC2X3 has no predefined type for them: there the object type or a property set says so.
fn is_provision(element: Instance) -> bool {
    if !element.is_a("IfcBuildingElementProxy") {
        return false;
    }
    let is_said_by = |object: Instance| {
        let words = ["ObjectType", "ElementType"].map(|attribute| object.get(attribute).text());
        let mut words = words.into_iter().chain([object.get("PredefinedType").item()]).flatten();
        words.any(|word| names_provision(&word))
    };
    let is_standard_set = |name: &str| {
        let name = name.strip_prefix("Pset_").unwrap_or_default();
        names_provision(name.strip_prefix("BuildingElementProxy").unwrap_or(name))
    };
    is_said_by(element)
        || element.type_object().is_some_and(is_said_by)
        || element.own_property_sets().any(|set| is_standard_set(&set.set_name()))
}

fn names_provision(words: &str) -> bool {
    let letters = words.bytes().filter(u8::is_ascii_alphabetic).map(|b| b.to_ascii_lowercase());
    ["provisionforvoid", "provisionforspace"].iter().any(|name| letters.clone().eq(name.bytes()))
}
