//! Contexts, representations, and the items that each type of representation may hold.

use super::super::compile::one_of;
use super::words::*;
use crate::schema::Release;

pub const RULE_GROUPS: &[RuleGroup] = &[CONTEXTS, REPRESENTATIONS];

const CONTEXTS: RuleGroup = RuleGroup {
    title: "Drawing context is of the wrong kind",
    fix_in: FixIn::Exporter,
    harm: Harm::Form,
    why: "The project has a few contexts that fix its coordinates and its north, and each has one \
          level of subcontexts that take these from it.",
    advice: REEXPORT,
    rows: &[
        ("IfcProject", Renamed("WR32", "CorrectContext"), Never("RepresentationContexts", &[SUB])),
        ("IfcGeometricRepresentationContext", FromIfc4("North2D"), Dim("TrueNorth", 2)),
        (SUB, Renamed("WR31", "ParentNoSub"), Never("ParentContext", &[SUB])),
        (SUB, FromIfc4("NoCoordOperation"), Count("HasCoordinateOperation", &[], 0, 0)),
        (
            SHAPE,
            Renamed("WR21", "CorrectContext"),
            Only("ContextOfItems", &["IfcGeometricRepresentationContext"]),
        ),
    ],
};

const SUB: &str = "IfcGeometricRepresentationSubContext";
const SHAPE: &str = "IfcShapeRepresentation";
const TOPOLOGY: &str = "IfcTopologyRepresentation";
const TOPOLOGICAL: &str = "IfcTopologicalRepresentationItem";

const REPRESENTATIONS: RuleGroup = RuleGroup {
    title: "Shape holds the wrong kind of item",
    fix_in: FixIn::Exporter,
    harm: Harm::Form,
    why: "Programs find a shape through its owner, and choose how to read it by its identifier and \
          type. One that is not what it says may be skipped.",
    advice: REEXPORT,
    rows: &[
        (
            "IfcShapeModel",
            Always("WR11"),
            Custom(
                "Shape is shared wrongly, or belongs to nothing",
                "it belongs to one product's shape, one representation map or one shape aspect",
                owned_once,
            ),
        ),
        (
            SHAPE,
            FromIfc4("HasRepresentationIdentifier"),
            Titled(UNLABELLED, &AnySet(&["RepresentationIdentifier"])),
        ),
        (
            SHAPE,
            Renamed("WR23", "HasRepresentationType"),
            Titled(UNLABELLED, &AnySet(&["RepresentationType"])),
        ),
        (
            SHAPE,
            Renamed("WR22", "NoTopologicalItem"),
            Custom(
                "Shape holds edges or faces without geometry",
                "its only topological items are vertex points, edge curves and face surfaces",
                bare_topology,
            ),
        ),
        (
            SHAPE,
            Renamed("WR24", "CorrectItemsForType"),
            Custom("Shape is not what its label says", ITEMS_FIT, |it| misfit(it, SHAPES)),
        ),
        (TOPOLOGY, Always("WR21"), Only("Items", &[TOPOLOGICAL])),
        (TOPOLOGY, Always("WR22"), Titled(UNLABELLED, &AnySet(&["RepresentationType"]))),
        (
            TOPOLOGY,
            Always("WR23"),
            Custom("Shape is not what its label says", ITEMS_FIT, |it| misfit(it, TOPOLOGIES)),
        ),
        (
            "IfcProductDefinitionShape",
            Renamed("WR11", "OnlyShapeModel"),
            Only("Representations", &["IfcShapeModel"]),
        ),
        (
            "IfcRepresentationMap",
            FromIfc4("ApplicableMappedRepr"),
            Only("MappedRepresentation", &["IfcShapeModel"]),
        ),
        (
            "IfcGeometricSet",
            Renamed("WR21", "ConsistentDim"),
            Same(Aspect::Dimensions, &["Elements"]),
        ),
        ("IfcGeometricCurveSet", Renamed("WR1", "NoSurfaces"), Never("Elements", &["IfcSurface"])),
    ],
};

const UNLABELLED: &str = "Shape has no label";
const ITEMS_FIT: &str = "its items are of the classes that its RepresentationType stands for";

/// How many uses there are in all, unless an odd number of these inverses have just one: the
/// schema joins the three with XOR.
pub fn uses_unless_once(item: RuleValue, inverses: [&str; 3]) -> Option<usize> {
    let uses = inverses.map(|inverse| item.inverse(inverse).count());
    if uses.iter().filter(|&&uses| uses == 1).count() % 2 == 1 {
        return None;
    }
    Some(uses.iter().sum())
}

fn owned_once(shape: RuleValue) -> Option<Message> {
    Some(
        match uses_unless_once(
            shape,
            ["OfProductRepresentation", "RepresentationMap", "OfShapeAspect"],
        )? {
            0 => message!("A shape belongs to no element, type or shape aspect"),
            uses => message!(
                "A shape belongs to {} elements, types or shape aspects, but may have only one",
                uses
            ),
        },
    )
}

fn bare_topology(shape: RuleValue) -> Option<Message> {
    const WITH_GEOMETRY: [&str; 3] = ["IfcVertexPoint", "IfcEdgeCurve", "IfcFaceSurface"];
    let is_bare = |item: &RuleValue| item.is_a(TOPOLOGICAL) && !item.is_any(&WITH_GEOMETRY);
    let item = shape.get("Items").items().find(is_bare)?;
    Some(message!("A shape holds {}, which is topology and belongs in an {}", item, TOPOLOGY))
}

/// What is asked of an item besides its class.
#[derive(Clone, Copy)]
enum Also {
    Nothing,
    Dimensions(u8),
    NoSurfaces,
    NotTapered,
    Alone,
}

use Also::{Alone, Dimensions, NoSurfaces, NotTapered, Nothing};

/// A type of representation, labelled for the releases in which the row holds, and its items.
type RepresentationKind = (RuleLabel, &'static [&'static str], Also);

const SHAPES: &[RepresentationKind] = &[
    (Always("MappedRepresentation"), &["IfcMappedItem"], Nothing),
    (Ifc2x3("SweptSolid"), &["IfcSweptAreaSolid"], Nothing),
    (FromIfc4("SweptSolid"), &["IfcExtrudedAreaSolid", "IfcRevolvedAreaSolid"], NotTapered),
    (
        Ifc2x3("AdvancedSweptSolid"),
        &["IfcSurfaceCurveSweptAreaSolid", "IfcSweptDiskSolid"],
        Nothing,
    ),
    (
        FromIfc4("AdvancedSweptSolid"),
        &["IfcSweptAreaSolid", "IfcSweptDiskSolid", "IfcSectionedSolidHorizontal"],
        Nothing,
    ),
    (Always("Brep"), &["IfcFacetedBrep", "IfcFacetedBrepWithVoids"], Nothing),
    (FromIfc4("AdvancedBrep"), &["IfcManifoldSolidBrep"], Nothing),
    (FromIfc4("Tessellation"), &["IfcTessellatedItem"], Nothing),
    (Ifc2x3("Clipping"), &["IfcBooleanClippingResult"], Nothing),
    (FromIfc4("Clipping"), &["IfcBooleanClippingResult", "IfcCsgSolid"], Nothing),
    (Ifc2x3("CSG"), &["IfcBooleanResult"], Nothing),
    (FromIfc4("CSG"), &["IfcBooleanResult", "IfcCsgPrimitive3D", "IfcCsgSolid"], Nothing),
    (Always("SolidModel"), &["IfcSolidModel"], Nothing),
    (
        Ifc2x3("SurfaceModel"),
        &[SHELLS, FACES, "IfcFacetedBrep", "IfcFacetedBrepWithVoids"],
        Nothing,
    ),
    (FromIfc4("SurfaceModel"), &[SHELLS, FACES, "IfcTessellatedItem"], Nothing),
    (
        FromIfc4("SurfaceOrSolidModel"),
        &[SHELLS, FACES, "IfcTessellatedItem", "IfcSolidModel"],
        Nothing,
    ),
    (Always("BoundingBox"), &["IfcBoundingBox"], Alone),
    (Always("SectionedSpine"), &["IfcSectionedSpine"], Nothing),
    (Ifc4x3("SectionedSurface"), &["IfcSectionedSurface"], Nothing),
    (Ifc4("Point"), &["IfcPoint"], Nothing),
    (Ifc4x3("Point"), &["IfcPoint", "IfcCartesianPointList"], Nothing),
    (FromIfc4("PointCloud"), &["IfcCartesianPointList3D"], Nothing),
    (FromIfc4("Curve"), &["IfcCurve"], Nothing),
    (Always("Curve2D"), &["IfcCurve"], Dimensions(2)),
    (FromIfc4("Curve3D"), &["IfcCurve"], Dimensions(3)),
    (Ifc4x3("Segment"), &["IfcSegment"], Nothing),
    (FromIfc4("Surface"), &["IfcSurface"], Nothing),
    (FromIfc4("Surface2D"), &["IfcSurface"], Dimensions(2)),
    (FromIfc4("Surface3D"), &["IfcSurface"], Dimensions(3)),
    (FromIfc4("AdvancedSurface"), &["IfcBSplineSurface"], Nothing),
    (Always("GeometricSet"), &["IfcGeometricSet", "IfcPoint", "IfcCurve", "IfcSurface"], Nothing),
    (Always("GeometricCurveSet"), &["IfcGeometricSet", "IfcPoint", "IfcCurve"], NoSurfaces),
    (Always("Annotation2D"), &ANNOTATIONS, Nothing),
    (FromIfc4("FillArea"), &["IfcAnnotationFillArea"], Nothing),
    (FromIfc4("Text"), &["IfcTextLiteral"], Nothing),
    (FromIfc4("LightSource"), &["IfcLightSource"], Nothing),
];

pub const SHELLS: &str = "IfcShellBasedSurfaceModel";
pub const FACES: &str = "IfcFaceBasedSurfaceModel";
const ANNOTATIONS: [&str; 7] = [
    "IfcPoint",
    "IfcCurve",
    "IfcGeometricCurveSet",
    "IfcAnnotationFillArea",
    "IfcTextLiteral",
    "IfcDefinedSymbol",
    "IfcDraughtingCallout",
];

const TOPOLOGIES: &[RepresentationKind] = &[
    (Always("Vertex"), &["IfcVertex"], Nothing),
    (Always("Edge"), &["IfcEdge"], Nothing),
    (Always("Path"), &["IfcPath"], Nothing),
    (Always("Face"), &["IfcFace"], Nothing),
    (Always("Shell"), &["IfcOpenShell", "IfcClosedShell"], Nothing),
];

/// A type that the schema does not list may hold anything.
fn misfit(shape: RuleValue, kinds: &[RepresentationKind]) -> Option<Message> {
    let (stated, release) = (shape.get("RepresentationType"), shape.release());
    let name = stated.text()?;
    let is_stated =
        |label: &RuleLabel| label.of(release).is_some_and(|it| it.eq_ignore_ascii_case(&name));
    let &(_, classes, also) = kinds.iter().find(|(label, ..)| is_stated(label))?;
    shape.get("Items").items().enumerate().find_map(|(n, item)| {
        let fault = match also {
            _ if !item.is_any(classes) => format!("is not {}", known(classes, release)),
            Dimensions(wanted) => format!("is {}D", item.dim().filter(|&dim| dim != wanted)?),
            NoSurfaces if item.lists("Elements", "IfcSurface") => "has a surface".into(),
            NotTapered if item.has("EndSweptArea") => "is tapered".into(),
            Alone if n > 0 => "is not the only item".into(),
            _ => return None,
        };
        Some(message!(
            "A shape is labelled {}, but holds {}, which {}",
            stated.to_string(),
            item,
            fault
        ))
    })
}

fn known(classes: &[&str], release: Release) -> String {
    let known = classes.iter().copied().filter(|class| release.schema().class(class).is_some());
    one_of(&known.collect::<Vec<_>>())
}
