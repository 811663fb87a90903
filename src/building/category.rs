//! Sorts elements by what they are to a building.

use super::places::contents;
use crate::geometry::Geometry;
use crate::model::{FileId, Instance};
use crate::schema::Schema;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Category {
    /// Openings, reinforcement, annotations and all else that one does not see in a building.
    Unseen,
    Terrain,
    Room,
    /// A fire compartment, a flat or the like, which overlaps rooms.
    Zone,
    Door,
    Window,
    /// A stair or a ramp, or a flight or landing of one.
    StairOrRamp,
    Railing,
    Wall,
    /// A slab, a roof or a finish.
    Layer,
    /// Columns, beams, plates and foundations.
    Structure,
    /// Furniture, services and proxies.
    Fitting,
}

/// The first row that fits a class gives its category.
const CLASSES: [(Category, &[&str]); 13] = [
    (Category::Unseen, &["IfcFeatureElement", "IfcVirtualElement", "IfcReinforcingElement"]),
    (Category::Unseen, &["IfcFastener", "IfcMechanicalFastener"]),
    (Category::Terrain, &["IfcSite"]),
    (Category::Room, &["IfcSpace"]),
    (Category::Zone, &["IfcSpatialZone"]),
    (Category::Door, &["IfcDoor"]),
    (Category::Window, &["IfcWindow"]),
    (Category::StairOrRamp, &["IfcStair", "IfcStairFlight", "IfcRamp", "IfcRampFlight"]),
    (Category::Railing, &["IfcRailing"]),
    (Category::Wall, &["IfcWall", "IfcCurtainWall", "IfcBuildingElementPart"]),
    (Category::Layer, &["IfcSlab", "IfcRoof", "IfcCovering"]),
    (
        Category::Structure,
        &["IfcColumn", "IfcBeam", "IfcMember", "IfcPlate", "IfcFooting", "IfcPile", "IfcChimney"],
    ),
    (Category::Fitting, &["IfcElement", "IfcProxy", "IfcLinearPositioningElement"]),
];

/// For each open file, the category of each class of its schema.
pub struct Categories(Vec<(FileId, Vec<Category>)>);

impl Categories {
    pub fn new(geometry: &Geometry) -> Categories {
        Categories(geometry.models().map(|model| (model.id, by_class(model.schema))).collect())
    }

    /// A part counts as its whole does: a stair's landing is no floor, and a mullion is wall.
    pub fn of(&self, element: Instance) -> Category {
        use Category::*;
        let own = self.of_class(element);
        if !matches!(own, Layer | Wall | Structure | Fitting) {
            return own;
        }
        let whole = element.ancestors().next().map(|parent| self.of_class(parent));
        match (own, whole) {
            (Layer | Wall, Some(whole @ (StairOrRamp | Layer))) => whole,
            (Structure | Fitting, Some(StairOrRamp)) | (Wall | Structure, Some(Railing)) => Railing,
            (Structure, Some(Wall)) => Wall,
            _ => own,
        }
    }

    /// How many of the things in a place are of this category.
    pub fn count(&self, category: Category, place: Instance) -> usize {
        contents(place).filter(|&element| self.of(element) == category).count()
    }

    fn of_class(&self, element: Instance) -> Category {
        let table = self.0.iter().find(|(file, _)| *file == element.model().id);
        match (table, element.class()) {
            (Some((_, table)), Some(class)) => table[usize::from(class.id)],
            _ => Category::Fitting,
        }
    }
}

fn by_class(schema: &Schema) -> Vec<Category> {
    let mut categories = vec![Category::Unseen; schema.classes.len()];
    for &(category, names) in CLASSES.iter().rev() {
        for class in names.iter().filter_map(|name| schema.class(name)) {
            categories[class.with_subclasses.start.into()..class.with_subclasses.end.into()]
                .fill(category);
        }
    }
    categories
}
