//! The elements that a wheelchair can stand on or run into, in the grid's coordinates.

use glam::{DAffine3, DVec2, DVec3};

use crate::building::{Categories, Category, bodies};
use crate::geometry::{Bounds, BoxTree, Geometry, NoShape, Solid, is_matter};
use crate::model::{ElementId, Instance};
use crate::parallel;
use crate::plane::cut;
use crate::progress::Progress;

const TERRAIN: [&str; 6] = [
    "IfcSite",
    "IfcGeographicElement",
    "IfcEarthworksElement",
    "IfcGeotechnicalStratum",
    "IfcPavement",
    "IfcCourse",
];
const PROXIES: [&str; 2] = ["IfcBuildingElementProxy", "IfcProxy"];
/// In metres: a proxy that is at least this high and at most this long may be a piece of furniture.
const LOWEST_FURNITURE: f64 = 0.3;
const LONGEST_FURNITURE: f64 = 3.5;
/// In m². A smaller geographic element is a tree or a bench, and no ground.
const SMALLEST_TERRAIN: f64 = 50.0;
/// The plan of faces that one can stand on is at least this share of their area.
const MOSTLY_LYING: f64 = 0.8;

#[derive(Clone, Copy, PartialEq)]
pub enum PartKind {
    Terrain,
    /// A slab, a finish, or a large proxy.
    Floor,
    Ramp,
    Stair,
    /// A wall, a column, a duct or the like. Its top may still be a sill to roll over.
    Obstacle,
    /// It may be furniture, which is no barrier.
    Unknown,
}

/// Its own solids, or else those of its parts. None if it has no shape that can be read.
pub fn solids_of(geometry: &Geometry, to_grid: DAffine3, element: Instance) -> Option<Vec<Solid>> {
    let bodies = bodies(geometry, element).ok()?;
    Some(bodies.iter().flat_map(|body| &body.solids).map(|solid| solid.moved(to_grid)).collect())
}

pub struct FabricPart<'p> {
    pub element: Instance<'p>,
    pub kind: PartKind,
    pub solids: Vec<Solid>,
    pub bounds: Bounds,
    /// Whether only a part of its shape could be read.
    pub is_in_doubt: bool,
}

pub struct Fabric<'p> {
    pub parts: Vec<FabricPart<'p>>,
    /// The elements whose shapes cannot be read.
    pub unreadable: Vec<Instance<'p>>,
    tree: BoxTree,
}

impl<'p> FabricPart<'p> {
    /// None if there are no solids.
    pub fn new(element: Instance<'p>, kind: PartKind, solids: Vec<Solid>) -> Option<Self> {
        let bounds = Solid::bounds_of(&solids)?;
        Some(FabricPart { element, kind, bounds, solids, is_in_doubt: false })
    }

    /// Those of the solids that reach into these bounds.
    pub fn triangles(&self, near: Bounds) -> impl Iterator<Item = [DVec3; 3]> {
        let solids = self.solids.iter().filter(move |solid| solid.rough_bounds().intersects(near));
        let all = solids.flat_map(Solid::corners);
        all.filter(move |&corners| Bounds::of_triangle(corners).intersects(near))
    }

    /// The stair or the ramp that it is a part of, or else its own element.
    pub fn whole(&self) -> Instance<'p> {
        /// A tread may be part of a flight, and that of a stair.
        const DEEPEST: usize = 2;
        let wholes = self.element.ancestors().take(DEEPEST);
        wholes.filter(|whole| whole.is_any(&["IfcStair", "IfcRamp"])).last().unwrap_or(self.element)
    }

    /// What is named if it bars a way: a stair as a whole, but the one flight of a ramp.
    pub fn blamed(&self) -> ElementId {
        let whole = self.whole();
        if whole.is_a("IfcStair") && !self.element.is_a("IfcRailing") {
            whole.element_id()
        } else {
            self.element.element_id()
        }
    }

    fn plan_area(&self) -> f64 {
        self.bounds.size().truncate().element_product()
    }
}

impl<'p> Fabric<'p> {
    /// All physical elements but doors, furniture and those for which `is_left_out` holds.
    pub fn new(
        geometry: &'p Geometry,
        to_grid: DAffine3,
        is_left_out: &(dyn Fn(Instance) -> bool + Sync),
        progress: &Progress,
    ) -> Fabric<'p> {
        let categories = Categories::new(geometry);
        let classes = ["IfcElement", "IfcSite", "IfcProxy"];
        let elements = geometry.models().flat_map(|model| classes.map(|class| model.all(class)));
        let elements = Vec::from_iter(elements.flatten());
        progress.start(elements.len());
        let read = parallel::flat_map(&elements, |&element| {
            progress.advance();
            let category = categories.of(element);
            if progress.is_cancelled() || !is_fixed(element, category) || is_left_out(element) {
                return None;
            }
            let body = match geometry.body(element) {
                Ok(body) => body,
                Err(NoShape::NoBody) => return None,
                Err(NoShape::Failed(_)) => return Some(Err(element)),
            };
            let solids = body.net().iter().map(|solid| solid.moved(to_grid)).collect();
            let part = FabricPart::new(element, PartKind::Obstacle, solids)?;
            let is_in_doubt = body.net_with_doubt().1.is_some();
            Some(Ok(FabricPart { kind: kind_of(&part, category), is_in_doubt, ..part }))
        });
        let unreadable = read.iter().filter_map(|one| one.as_ref().err().copied()).collect();
        let mut fabric = Fabric { parts: Vec::new(), unreadable, tree: BoxTree::new(&[]) };
        fabric.extend(read.into_iter().flatten().collect());
        fabric
    }

    pub fn extend(&mut self, parts: Vec<FabricPart<'p>>) {
        self.parts.extend(parts);
        self.tree = BoxTree::new(&Vec::from_iter(self.parts.iter().map(|part| part.bounds)));
    }

    /// Each with its position, in order.
    pub fn near(&self, bounds: Bounds) -> impl Iterator<Item = (u32, &FabricPart<'p>)> {
        let mut positions = self.tree.touching(bounds);
        positions.sort_unstable();
        positions.into_iter().map(|position| (position as u32, &self.parts[position]))
    }

    /// How far it is to the first wall or the like in a level direction, if that is within `reach`.
    pub fn free_distance(&self, from: DVec3, direction: DVec2, reach: f64) -> Option<f64> {
        let line = Bounds::around([from, from + direction.extend(0.0) * reach])?;
        let is_built = |kind| !matches!(kind, PartKind::Terrain | PartKind::Unknown);
        let parts = self.near(line).filter(|(_, part)| is_built(part.kind));
        let cuts = parts.flat_map(|(_, part)| part.triangles(line));
        let distances = cuts.filter_map(|corners| {
            let [a, b] = cut(corners, 2, from.z)?.map(|end| (end - from).truncate());
            let [left, right] = [a, b].map(|end| direction.perp_dot(end));
            let distance = a.lerp(b, left / (left - right)).dot(direction);
            let is_ahead = left * right <= 0.0 && (0.0..reach).contains(&distance);
            if is_ahead { Some(distance) } else { None }
        });
        distances.reduce(f64::min)
    }
}

fn is_fixed(element: Instance, category: Category) -> bool {
    let is_loose = |one: Instance| one.is_any(&["IfcFurnishingElement", "IfcDoor"]);
    category != Category::Unseen
        && !is_loose(element)
        && !element.whole().is_some_and(is_loose)
        && (is_matter(element) || !element.is_a("IfcElement"))
}

fn kind_of(part: &FabricPart, category: Category) -> PartKind {
    let (element, size) = (part.element, part.bounds.size());
    match category {
        _ if element.is_a("IfcGeographicElement") && part.plan_area() < SMALLEST_TERRAIN => {
            if size.z < LOWEST_FURNITURE { PartKind::Floor } else { PartKind::Unknown }
        }
        _ if element.is_any(&TERRAIN) => PartKind::Terrain,
        Category::StairOrRamp if part.whole().is_any(&["IfcStair", "IfcStairFlight"]) => {
            if element.is_a("IfcRampFlight") { PartKind::Ramp } else { PartKind::Stair }
        }
        Category::StairOrRamp => PartKind::Ramp,
        Category::Layer => PartKind::Floor,
        Category::Fitting if element.is_any(&PROXIES) => kind_of_proxy(part),
        _ => PartKind::Obstacle,
    }
}

/// Some exporters give terrain, trees and cars as proxies of open faces.
fn kind_of_proxy(part: &FabricPart) -> PartKind {
    let size = part.bounds.size();
    let is_high = size.z >= LOWEST_FURNITURE;
    if is_high && size.x.max(size.y) <= LONGEST_FURNITURE {
        return PartKind::Unknown;
    }
    if part.solids.iter().any(Solid::is_closed) {
        return PartKind::Floor;
    }
    let normals =
        part.solids.iter().flat_map(Solid::corners).map(|[a, b, c]| (b - a).cross(c - a) / 2.0);
    let (lying, all) =
        normals.fold((0.0, 0.0), |(lying, all), it| (lying + it.z.abs(), all + it.length()));
    if lying < MOSTLY_LYING * all && is_high {
        PartKind::Unknown
    } else if lying >= SMALLEST_TERRAIN {
        PartKind::Terrain
    } else {
        PartKind::Floor
    }
}
