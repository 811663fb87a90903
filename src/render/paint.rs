//! The colour of a shape: the model's own, or else one for its class.

use std::ops::Range;

use crate::geometry::Solid;
use crate::image::Rgb;
use crate::model::{Instance, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Paint {
    pub colour: Rgb,
    /// In percent.
    pub opacity: u8,
}

const GLASS: Paint = Paint { colour: [150, 200, 230], opacity: 40 };
const NEUTRAL: Rgb = [190, 186, 178];
const ROOF: Rgb = [176, 104, 84];
/// The transparencies of glass. Exporters write 1 for things that are solid.
const SEE_THROUGH: Range<f64> = 0.1..0.995;
/// In percent, so that the clearest glass still shows.
const LEAST_OPACITY: f64 = 30.0;

/// The first row that fits an element, or else its whole, gives its colour.
#[rustfmt::skip]
const BY_CLASS: [(Rgb, &[&str]); 16] = [
    ([232, 224, 208], &["IfcWall"]),
    (ROOF, &["IfcRoof"]),
    ([184, 184, 180], &["IfcSlab"]),
    ([216, 210, 198], &["IfcCovering"]),
    ([166, 120, 78], &["IfcDoor"]),
    ([204, 180, 146], &["IfcStair", "IfcStairFlight", "IfcRamp", "IfcRampFlight"]),
    ([112, 120, 130], &["IfcRailing"]),
    ([128, 148, 174], &["IfcColumn", "IfcBeam", "IfcMember", "IfcPlate"]),
    ([150, 146, 138], &["IfcFooting", "IfcPile"]),
    ([150, 96, 72], &["IfcReinforcingElement"]),
    ([196, 160, 116], &["IfcFurnishingElement"]),
    ([104, 170, 164], &["IfcFlowSegment", "IfcFlowFitting"]),
    ([176, 196, 204], &["IfcDistributionElement"]),
    ([146, 172, 118], &["IfcSite", "IfcGeographicElement", "IfcEarthworksElement"]),
    ([124, 126, 130], &["IfcPavement", "IfcCourse"]),
    ([214, 110, 84], &["IfcPositioningElement", "IfcLinearElement"]),
];

impl Paint {
    fn opaque(colour: Rgb) -> Paint {
        Paint { colour, opacity: 100 }
    }

    fn new(colour: Rgb, transparency: f64) -> Paint {
        if !SEE_THROUGH.contains(&transparency) {
            return Paint::opaque(colour);
        }
        Paint { colour, opacity: (100.0 - 100.0 * transparency).max(LEAST_OPACITY) as u8 }
    }

    pub fn is_glass(self) -> bool {
        self.opacity < 100
    }

    /// The style of the item that it was made from, or of the mapped item round that.
    pub fn of_solid(element: Instance, solid: &Solid) -> Option<Paint> {
        /// Clippings stand on one another, and a damaged file's may run in a circle.
        const MOST_OPERANDS: usize = 64;
        let [inner, outer] = solid.items?.map(|item| element.model().at(item));
        let operands = std::iter::successors(Some(inner), |it| it.get("FirstOperand").instance());
        let items = operands.take(MOST_OPERANDS).chain([outer]);
        items.flat_map(|item| item.inverse("StyledByItem")).find_map(of_styled_item)
    }

    /// For the solids that have no style of their own.
    pub fn of_element(element: Instance) -> Paint {
        of_materials(element).unwrap_or_else(|| of_class(element))
    }
}

fn of_styled_item(styled: Instance) -> Option<Paint> {
    let of_style = |style: Instance| {
        style.get("Styles").instances().find_map(|shading| {
            let colour = shading.get("SurfaceColour").instance()?;
            let colour = rgb(["Red", "Green", "Blue"].into_iter().map(|part| colour.get(part)))?;
            Some(Paint::new(colour, shading.get("Transparency").number().unwrap_or(0.0)))
        })
    };
    // Before IFC4 an assignment stands between the item and its style.
    let assigned = |style: Instance| style.get("Styles").instances().find_map(of_style);
    styled.get("Styles").instances().find_map(|style| of_style(style).or_else(|| assigned(style)))
}

/// The first that has a style. A window's is its glass: one must not hide the room behind it.
fn of_materials(element: Instance) -> Option<Paint> {
    let of_material = |material: Instance| {
        let looks = material.related("HasRepresentation", "Representations");
        looks.flat_map(|look| look.get("Items").instances()).find_map(of_styled_item)
    };
    let materials = element.materials();
    let mut paints = materials.iter().filter_map(|used| of_material(used.material?));
    if element.is_a("IfcWindow") { paints.find(|paint| paint.is_glass()) } else { paints.next() }
}

fn of_class(element: Instance) -> Paint {
    let whole = element.ancestors().next().filter(|whole| whole.is_a("IfcElement"));
    let is_in = |class| whole.is_some_and(|whole| whole.is_a(class));
    if element.is_a("IfcWindow") || element.is_a("IfcPlate") && is_in("IfcCurtainWall") {
        return GLASS;
    }
    let is_roof = is_in("IfcRoof") && !element.is_any(&["IfcBeam", "IfcMember"])
        || element.get("PredefinedType").is("ROOF");
    if is_roof {
        return Paint::opaque(ROOF);
    }
    let fitting = |one: Instance| BY_CLASS.iter().find(|(_, classes)| one.is_any(classes));
    let row = fitting(element).or_else(|| fitting(whole?));
    Paint::opaque(row.map_or(NEUTRAL, |(colour, _)| *colour))
}

/// The map that gives each face of the solid a colour.
pub fn colour_map<'m>(element: Instance<'m>, solid: &Solid) -> Option<Instance<'m>> {
    element.model().at(solid.items?[0]).inverse("HasColours").next()
}

/// The paint of each triangle that the map's faces become.
pub fn of_triangles(map: Instance) -> Vec<Paint> {
    let transparency = 1.0 - map.get("Opacity").number().unwrap_or(1.0);
    let listed = map.get("Colours").get("ColourList").items();
    let colours = Vec::from_iter(listed.map(|colour| rgb(colour.items())));
    let mut faces = map.get("MappedTo").get("Faces").instances();
    let mut paints = Vec::new();
    for index in map.get("ColourIndex").numbers() {
        let colour = colours.get((index as usize).wrapping_sub(1)).copied().flatten();
        let triangles = faces.next().map_or(1, |face| {
            let holes = face.get("InnerCoordIndices").items().map(|hole| hole.count() + 2);
            (face.get("CoordIndex").count() + holes.sum::<usize>()).saturating_sub(2)
        });
        let paint = Paint::new(colour.unwrap_or(NEUTRAL), transparency);
        paints.extend(std::iter::repeat_n(paint, triangles));
    }
    paints
}

fn rgb<'m>(mut parts: impl Iterator<Item = Value<'m>>) -> Option<Rgb> {
    let mut next = || Some((parts.next()?.number()? * 255.0).round() as u8);
    Some([next()?, next()?, next()?])
}
