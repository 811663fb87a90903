//! Points, directions, placements and transformations.

use glam::DVec3;

use super::words::*;

pub const RULE_GROUPS: &[RuleGroup] = &[AXES, TRANSFORMATIONS, PLACED];

const AXES: RuleGroup = RuleGroup {
    title: "Placement has the wrong kind of point",
    fix_in: FixIn::Exporter,
    harm: Harm::Data,
    why: "A placement needs a point and directions that fit its space and fix its axes. Without \
          them, programs guess, and the element turns up rotated or not at all.",
    advice: REMODEL,
    rows: &[
        (
            "IfcCartesianPoint",
            Renamed("WR1", "CP2Dor3D"),
            Custom(
                "Point has only one coordinate",
                "it has at least two coordinates",
                two_coordinates,
            ),
        ),
        (
            "IfcDirection",
            FromIfc4("MagnitudeGreaterZero"),
            Custom("Direction has no length", "not all of its ratios are 0", points_somewhere),
        ),
        ("IfcVector", Renamed("WR1", "MagGreaterOrEqualZero"), Each("Magnitude", AtLeast(0.0))),
        ("IfcAxis1Placement", Renamed("WR1", "AxisIs3D"), Dim("Axis", 3)),
        ("IfcAxis1Placement", Renamed("WR2", "LocationIs3D"), Dim("Location", 3)),
        ("IfcAxis2Placement2D", Renamed("WR1", "RefDirIs2D"), Dim("RefDirection", 2)),
        ("IfcAxis2Placement2D", Renamed("WR2", "LocationIs2D"), Dim("Location", 2)),
        ("IfcAxis2Placement3D", Renamed("WR1", "LocationIs3D"), Dim("Location", 3)),
        ("IfcAxis2Placement3D", Renamed("WR2", "AxisIs3D"), Dim("Axis", 3)),
        ("IfcAxis2Placement3D", Renamed("WR3", "RefDirIs3D"), Dim("RefDirection", 3)),
        ("IfcAxis2Placement3D", Renamed("WR4", "AxisToRefDirPosition"), NOT_PARALLEL),
        (
            "IfcAxis2Placement3D",
            Renamed("WR5", "AxisAndRefDirProvision"),
            Together("Axis", "RefDirection"),
        ),
        (
            "IfcAxis1Placement IfcAxis2Placement2D IfcAxis2Placement3D",
            Ifc4x3("LocationIsCP"),
            Only("Location", &["IfcCartesianPoint"]),
        ),
        (
            "IfcAxis2PlacementLinear",
            Ifc4x3("WR1"),
            Only("Location", &["IfcPointByDistanceExpression"]),
        ),
        ("IfcAxis2PlacementLinear", Ifc4x3("WR2"), NOT_PARALLEL),
        (
            "IfcLocalPlacement",
            Always("WR21"),
            Custom(
                "3D placement is relative to a 2D one",
                "a 3D placement is not relative to a 2D one",
                within_3d,
            ),
        ),
    ],
};

const NOT_PARALLEL: Pattern = Custom(
    "Axes of a placement are parallel",
    "Axis and RefDirection are not parallel",
    parallel_axes,
);

/// Two or three numbers.
pub fn vector(list: RuleValue) -> Option<DVec3> {
    let mut numbers = list.numbers();
    Some(DVec3::new(numbers.next()?, numbers.next()?, numbers.next().unwrap_or(0.0)))
}

/// None for a direction of no length.
pub fn unit_vector(direction: RuleValue) -> Option<DVec3> {
    let ratios = vector(direction.get("DirectionRatios"))?;
    let length = ratios.length();
    if length.is_normal() { Some(ratios / length) } else { None }
}

pub fn unit_vector_3d(direction: RuleValue) -> Option<DVec3> {
    unit_vector(direction).filter(|_| direction.dim() == Some(3))
}

fn two_coordinates(point: RuleValue) -> Option<Message> {
    if point.dim()? >= 2 {
        return None;
    }
    Some(message!("The point {} needs two or three coordinates", point.at(0)))
}

fn points_somewhere(direction: RuleValue) -> Option<Message> {
    let ratios = direction.at(0);
    if !ratios.is_list() || ratios.numbers().any(|ratio| ratio != 0.0) {
        return None;
    }
    Some(message!("The direction {} has no length", ratios))
}

fn parallel_axes(placement: RuleValue) -> Option<Message> {
    let (axis, reference) = (placement.get("Axis"), placement.get("RefDirection"));
    if unit_vector_3d(axis)?.cross(unit_vector_3d(reference)?).length_squared() != 0.0 {
        return None;
    }
    Some(message!("Axis {} and RefDirection {} are parallel", axis.at(0), reference.at(0)))
}

fn within_3d(placement: RuleValue) -> Option<Message> {
    let parent = placement.get("PlacementRelTo");
    let dim = parent.get("RelativePlacement").dim().filter(|&dim| dim != 3)?;
    if parent.is_a("IfcLocalPlacement")
        && placement.get("RelativePlacement").is_a("IfcAxis2Placement3D")
    {
        return Some(message!(
            "A 3D placement is relative to {}, which is {}D",
            parent,
            usize::from(dim)
        ));
    }
    None
}

const TRANSFORMATIONS: RuleGroup = RuleGroup {
    title: "Faulty transformation of a shape",
    fix_in: FixIn::Exporter,
    harm: Harm::Data,
    why: "A transformation places a copy of a shared shape. With a scale of zero or less, or with \
          mixed dimensions, the copy collapses or is turned inside out.",
    advice: "If the element is missing or inside out in another program, place it again without \
             mirroring, or try a newer exporter. If not, accept the finding in the baseline.",
    rows: &[
        (
            "IfcCartesianTransformationOperator",
            Renamed("WR1", "ScaleGreaterZero"),
            Titled(NO_SCALE, &Each("Scale", Above(0.0))),
        ),
        (IN_2D, Renamed("WR1", "DimEqual2"), Dim("LocalOrigin", 2)),
        (IN_2D, Renamed("WR2", "Axis1Is2D"), Dim("Axis1", 2)),
        (IN_2D, Renamed("WR3", "Axis2Is2D"), Dim("Axis2", 2)),
        (IN_3D, Renamed("WR1", "DimIs3D"), Dim("LocalOrigin", 3)),
        (IN_3D, Renamed("WR2", "Axis1Is3D"), Dim("Axis1", 3)),
        (IN_3D, Renamed("WR3", "Axis2Is3D"), Dim("Axis2", 3)),
        (IN_3D, Renamed("WR4", "Axis3Is3D"), Dim("Axis3", 3)),
        (
            "IfcCartesianTransformationOperator2DnonUniform IfcCartesianTransformationOperator3DnonUniform",
            Renamed("WR1", "Scale2GreaterZero"),
            Custom(NO_SCALE, "Scale2, or else Scale, is greater than 0", |it| scale(it, "Scale2")),
        ),
        (
            "IfcCartesianTransformationOperator3DnonUniform",
            Renamed("WR2", "Scale3GreaterZero"),
            Custom(NO_SCALE, "Scale3, or else Scale, is greater than 0", |it| scale(it, "Scale3")),
        ),
    ],
};

const NO_SCALE: &str = "Shape has a scale of zero or less";
const IN_2D: &str = "IfcCartesianTransformationOperator2D";
const IN_3D: &str = "IfcCartesianTransformationOperator3D";

fn scale(operator: RuleValue, name: &str) -> Option<Message> {
    let scale = operator.get(if operator.has(name) { name } else { "Scale" });
    if scale.number()? > 0.0 {
        return None;
    }
    Some(message!("{} comes to {}, but must be greater than 0", name, scale))
}

const PLACED: RuleGroup = RuleGroup {
    title: "Grid or alignment has no placement",
    fix_in: FixIn::Exporter,
    harm: Harm::Elements,
    why: "Without a placement, a shape or a grid has no position in the model, and an axis has a \
          meaning only as a line in the plan of one grid.",
    advice: "Place the element on a storey in the authoring tool, or draw the grid again. If the \
             fault stays, tell the maker of the exporter.",
    rows: &[
        (
            "IfcProduct",
            Ifc2x3("WR1"),
            Custom("Shape has no placement", SHAPE_IS_PLACED, |it| {
                unplaced(it, |shape| shape.is_a("IfcProductDefinitionShape"))
            }),
        ),
        (
            "IfcProduct",
            FromIfc4("PlacementForShapeRepresentation"),
            Custom("Shape has no placement", SHAPE_IS_PLACED, |it| {
                unplaced(it, |shape| shape.lists("Representations", "IfcShapeRepresentation"))
            }),
        ),
        ("IfcGrid", Ifc2x3("WR41"), AnySet(&["ObjectPlacement"])),
        ("IfcGrid", Ifc4("HasPlacement"), AnySet(&["ObjectPlacement"])),
        ("IfcPositioningElement", Ifc4x3("HasPlacement"), AnySet(&["ObjectPlacement"])),
        ("IfcGridAxis", Always("WR1"), Dim("AxisCurve", 2)),
        (
            "IfcGridAxis",
            Always("WR2"),
            Custom(
                "Grid line is not in exactly one grid",
                "it is among the U, V or W axes of one grid",
                in_one_grid,
            ),
        ),
    ],
};

const SHAPE_IS_PLACED: &str = "if it has a shape, it has an ObjectPlacement";

fn unplaced(product: RuleValue, is_shape: fn(RuleValue) -> bool) -> Option<Message> {
    if product.has("ObjectPlacement") || !is_shape(product.get("Representation")) {
        return None;
    }
    Some(message!("It has a shape, but no placement"))
}

fn in_one_grid(axis: RuleValue) -> Option<Message> {
    let uses = super::representations::uses_unless_once(axis, ["PartOfU", "PartOfV", "PartOfW"])?;
    Some(message!("The grid line stands in {} lists of a grid's axes, but must stand in one", uses))
}
