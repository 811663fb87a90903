//! What the schemas demand beyond their tables: widths, unique members and UNIQUE rules.

use super::Release::{self, Ifc2x3, Ifc4, Ifc4x3};
use super::{Class, Schema};

type Releases = &'static [Release];

const ALL: Releases = &Release::ALL;

/// The most characters in a label or an identifier, from IFC4 on.
pub fn width(release: Release, type_name: &str) -> Option<usize> {
    match (release, type_name) {
        (Ifc4 | Ifc4x3, "IfcLabel" | "IfcIdentifier") => Some(255),
        _ => None,
    }
}

/// The most bits in a binary attribute.
pub fn bits(release: Release, attribute: &str) -> Option<usize> {
    match (release, attribute) {
        (Ifc2x3, "Pixel") => Some(32),
        _ => None,
    }
}

/// IFC4X2 demands by mistake that every bounded curve is the axis of an alignment.
pub const MISPRINTED_INVERSE: &str = "PositioningElement";

/// If the attribute holds a list whose members must differ, how many lists are around that one.
pub fn depth_of_unique_list(schema: &Schema, class: &Class, attribute: &str) -> Option<usize> {
    let found = UNIQUE_LISTS.iter().find(|(releases, owner, name, _)| {
        *name == attribute && releases.contains(&schema.release) && schema.is_a(class, owner)
    });
    found.map(|&(.., depth)| depth)
}

/// Lists whose members must differ: the class, the attribute, and how deep in it the list stands.
pub const UNIQUE_LISTS: [(Releases, &str, &str, usize); 16] = [
    (&[Ifc2x3], "IfcConstraintAggregationRelationship", "RelatedConstraints", 0),
    (ALL, "IfcGrid", "UAxes", 0),
    (ALL, "IfcGrid", "VAxes", 0),
    (ALL, "IfcGrid", "WAxes", 0),
    (&[Ifc4, Ifc4x3], "IfcIndexedPolygonalFaceWithVoids", "InnerCoordIndices", 1),
    (&[Ifc2x3], "IfcMove", "PunchList", 0),
    (ALL, "IfcPath", "EdgeList", 0),
    (ALL, "IfcPolyLoop", "Polygon", 0),
    (&[Ifc4x3], "IfcPolygonalFaceSet", "Faces", 0),
    (&[Ifc2x3], "IfcProjectOrderRecord", "Records", 0),
    (ALL, "IfcPropertyEnumeration", "EnumerationValues", 0),
    (ALL, "IfcPropertyTableValue", "DefiningValues", 0),
    (&[Ifc4, Ifc4x3], "IfcStructuralLoadConfiguration", "Locations", 0),
    (&[Ifc4x3], "IfcTextureCoordinateIndicesWithVoids", "InnerTexCoordIndices", 1),
    (ALL, "IfcTypeProduct", "RepresentationMaps", 0),
    (ALL, "IfcVirtualGridIntersection", "IntersectingAxes", 0),
];

/// The attributes that together tell the instances of a class apart. GlobalId has its own rule.
pub const UNIQUE_KEYS: [(Releases, &str, &[&str]); 16] = [
    (ALL, "IfcApplication", &["ApplicationIdentifier"]),
    (ALL, "IfcApplication", &["ApplicationFullName", "Version"]),
    (ALL, "IfcPropertyEnumeration", &["Name"]),
    (&[Ifc2x3], "IfcActionRequest", &["RequestID"]),
    (&[Ifc2x3], "IfcCostSchedule", &["ID"]),
    (&[Ifc2x3], "IfcOrderAction", &["ActionID"]),
    (&[Ifc2x3], "IfcPermit", &["PermitID"]),
    (&[Ifc2x3], "IfcProjectOrder", &["ID"]),
    (&[Ifc2x3], "IfcFuelProperties", &["Material"]),
    (&[Ifc2x3], "IfcGeneralMaterialProperties", &["Material"]),
    (&[Ifc2x3], "IfcHygroscopicMaterialProperties", &["Material"]),
    (&[Ifc2x3], "IfcMechanicalMaterialProperties", &["Material"]),
    (&[Ifc2x3], "IfcOpticalMaterialProperties", &["Material"]),
    (&[Ifc2x3], "IfcProductsOfCombustionProperties", &["Material"]),
    (&[Ifc2x3], "IfcThermalMaterialProperties", &["Material"]),
    (&[Ifc2x3], "IfcWaterProperties", &["Material"]),
];
