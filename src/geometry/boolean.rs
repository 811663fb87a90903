//! Differences and intersections of solids.
//!
//! Each face is split where the other solid passes through it, and each piece is kept or dropped
//! by probing just beside it. Nothing relies on exact contact, so faces that nearly coincide and
//! meshes with cracks give the result that their author meant.

use glam::DVec3;

use super::limits::{Budget, Spent};
use super::mesh::vector_area;
use super::{Bounds, Mesh, Solid};
use crate::plane::{around, clipped};
use crate::statistics::extremes;

/// Faces closer than this, in metres, coincide.
pub const CONTACT: f64 = 5e-5;

/// A polygon that is narrower than this, in metres, is only rounding.
const THINNEST: f64 = 1e-9;

/// The direction of probing rays, along which no building has an edge.
const RAY: DVec3 = DVec3::new(0.431_870_2, 0.571_390_7, 0.697_847_3);

/// How often one face may be split in a row, which the stack must hold. A round hole takes one
/// split for each of its sides.
const MOST_SPLITS: usize = 600;

/// What a split costs, in the steps of a [`Budget`].
const SPLIT_COST: usize = 40;

/// A solid as its faces, in the form that can be cut.
#[derive(Clone, Default)]
pub struct Polyhedron {
    polygons: Vec<Polygon>,
    /// Whether all that it was made from was closed.
    is_closed: bool,
}

/// A convex polygon.
#[derive(Clone)]
struct Polygon {
    corners: Vec<DVec3>,
    normal: DVec3,
    /// A little larger than the corners need.
    bounds: Bounds,
}

impl Polyhedron {
    pub fn of(solid: &Solid) -> Polyhedron {
        let mut polygons: Vec<Polygon> = Vec::with_capacity(solid.shared.triangles.len());
        for [a, b, c] in solid.corners() {
            let normal = (b - a).cross(c - a).try_normalize();
            let Some(polygon) = normal.and_then(|n| Polygon::new(vec![a, b, c], n)) else {
                continue;
            };
            if !polygons.last_mut().is_some_and(|last| last.absorb(&polygon)) {
                polygons.push(polygon);
            }
        }
        Polyhedron { polygons, is_closed: solid.is_closed() }
    }

    /// None if nothing is left of it.
    pub fn solid(&self) -> Option<Solid> {
        let mut mesh = Mesh::default();
        for polygon in &self.polygons {
            let ring = mesh.add_points(polygon.corners.iter().copied());
            mesh.triangles.extend(ring[1..].windows(2).map(|pair| [ring[0], pair[0], pair[1]]));
        }
        mesh.weld();
        Solid::cut_from(mesh, self.is_closed)
    }

    pub fn volume(&self) -> f64 {
        let apex = self.bounds().map_or(DVec3::ZERO, Bounds::centre);
        let cone = |polygon: &Polygon| {
            vector_area(polygon.corners.iter().copied()).dot(polygon.corners[0] - apex) / 3.0
        };
        self.polygons.iter().map(cone).sum()
    }

    pub fn bounds(&self) -> Option<Bounds> {
        self.polygons.iter().map(|polygon| polygon.bounds).reduce(Bounds::union)
    }

    /// What it costs to copy or to search.
    pub fn cost(&self) -> usize {
        1 + 4 * self.polygons.len()
    }

    /// Leaves the solid as it was if the budget runs out.
    pub fn subtract(&mut self, tool: &Polyhedron, budget: &mut Budget) -> Result<(), Spent> {
        budget.spend(self.polygons.len() + tool.polygons.len())?;
        let (Some(own), Some(reach)) = (self.bounds(), tool.bounds()) else { return Ok(()) };
        if !own.intersects(reach) {
            return Ok(());
        }
        let mut added = FaceFilter::new(self, reach, KeptFaces::WellInside, budget).all(tool)?;
        for polygon in &mut added {
            polygon.corners.reverse();
            polygon.normal = -polygon.normal;
        }
        let mut filter = FaceFilter::new(tool, own, KeptFaces::Outside, budget);
        let mut is_whole = Vec::with_capacity(self.polygons.len());
        for polygon in &self.polygons {
            is_whole.push(
                !polygon.bounds.intersects(reach) || filter.keeps_whole(polygon, &mut added)?,
            );
        }
        let mut is_whole = is_whole.into_iter();
        self.polygons.retain(|_| is_whole.next() == Some(true));
        self.polygons.extend(added);
        self.is_closed &= tool.is_closed;
        Ok(())
    }

    pub fn intersection(
        &self,
        other: &Polyhedron,
        budget: &mut Budget,
    ) -> Result<Polyhedron, Spent> {
        budget.spend(SPLIT_COST + self.polygons.len() + other.polygons.len())?;
        let (Some(own), Some(reach)) = (self.bounds(), other.bounds()) else {
            return Ok(Polyhedron::default());
        };
        if !own.intersects(reach) {
            return Ok(Polyhedron::default());
        }
        let mut polygons = FaceFilter::new(other, own, KeptFaces::Inside, budget).all(self)?;
        polygons.extend(FaceFilter::new(self, reach, KeptFaces::WellInside, budget).all(other)?);
        Ok(Polyhedron { polygons, is_closed: self.is_closed && other.is_closed })
    }

    /// Whether rays from the point leave the solid in both directions, which those from beside a
    /// sheet do not.
    fn contains(&self, point: DVec3) -> bool {
        let (mut ahead, mut behind) = (0, 0);
        for polygon in &self.polygons {
            let facing = polygon.normal.dot(RAY);
            let distance = -polygon.height_of(point) / facing;
            if polygon.covers(point + distance * RAY) {
                *(if distance > 0.0 { &mut ahead } else { &mut behind }) += facing.signum() as i32;
            }
        }
        ahead != 0 && behind != 0
    }
}

/// Picks the parts of faces that lie inside a solid, or those that lie outside it.
struct FaceFilter<'a> {
    solid: &'a Polyhedron,
    /// The solid's polygons that the faces may meet.
    nearby: Vec<&'a Polygon>,
    kept: KeptFaces,
    budget: &'a mut Budget,
}

#[derive(Clone, Copy)]
enum KeptFaces {
    /// Those with the solid just behind them.
    Inside,
    /// Those that have it just in front of them too, and so are not in its surface.
    WellInside,
    Outside,
}

impl<'a> FaceFilter<'a> {
    fn new(solid: &'a Polyhedron, reach: Bounds, kept: KeptFaces, budget: &'a mut Budget) -> Self {
        let nearby =
            solid.polygons.iter().filter(|polygon| polygon.bounds.intersects(reach)).collect();
        FaceFilter { solid, nearby, kept, budget }
    }

    fn all(mut self, faces: &Polyhedron) -> Result<Vec<Polygon>, Spent> {
        let reach = self.solid.bounds();
        let mut kept = Vec::new();
        for polygon in
            faces.polygons.iter().filter(|f| reach.is_some_and(|reach| reach.intersects(f.bounds)))
        {
            if self.keeps_whole(polygon, &mut kept)? {
                kept.push(polygon.clone());
            }
        }
        Ok(kept)
    }

    /// If not all of the polygon is kept, the pieces that are go to `pieces`.
    fn keeps_whole(&mut self, polygon: &Polygon, pieces: &mut Vec<Polygon>) -> Result<bool, Spent> {
        let nearby = std::mem::take(&mut self.nearby);
        let is_whole = self.split_and_keep(polygon, &nearby, MOST_SPLITS, pieces);
        self.nearby = nearby;
        is_whole
    }

    fn split_and_keep(
        &mut self,
        polygon: &Polygon,
        nearby: &[&Polygon],
        splits: usize,
        pieces: &mut Vec<Polygon>,
    ) -> Result<bool, Spent> {
        self.budget.spend(nearby.len() + SPLIT_COST)?;
        let mut blades: Vec<_> =
            nearby.iter().copied().filter(|other| other.cuts(polygon)).collect();
        if blades.is_empty() {
            self.budget.spend(self.solid.polygons.len())?;
            let middle = polygon.corners.iter().sum::<DVec3>() / polygon.corners.len() as f64;
            let is_inside = |ahead: f64| self.solid.contains(middle + ahead * polygon.normal);
            return Ok(match self.kept {
                KeptFaces::Inside => is_inside(-CONTACT),
                KeptFaces::WellInside => is_inside(-CONTACT) && is_inside(CONTACT),
                KeptFaces::Outside => !is_inside(-CONTACT),
            });
        }
        if splits == 0 {
            return Err(Spent);
        }
        let blade = blades.remove(blades.len() / 2);
        let mut whole = Vec::new();
        for half in [1.0, -1.0].into_iter().filter_map(|side| polygon.beside(blade, side)) {
            if self.split_and_keep(&half, &blades, splits - 1, pieces)? {
                whole.push(half);
            }
        }
        if whole.len() == 2 {
            return Ok(true);
        }
        pieces.extend(whole);
        Ok(false)
    }
}

impl Polygon {
    fn new(corners: Vec<DVec3>, normal: DVec3) -> Option<Polygon> {
        let bounds = Bounds::around(corners.iter().copied())?.grow(CONTACT);
        let has_area =
            vector_area(corners.iter().copied()).length() > THINNEST * bounds.size().length();
        if has_area { Some(Polygon { corners, normal, bounds }) } else { None }
    }

    /// Grows by a triangle in its plane that shares a side, if it stays convex.
    fn absorb(&mut self, triangle: &Polygon) -> bool {
        /// Each triangle is tried against each side, so their number needs a limit.
        const MOST_CORNERS: usize = 16;
        /// The cosine between two normals that differ only by rounding.
        const SAME_PLANE: f64 = 1.0 - 1e-12;
        let count = self.corners.len();
        if count == MOST_CORNERS || self.normal.dot(triangle.normal) < SAME_PLANE {
            return false;
        }
        for (n, turn) in (0..count).flat_map(|n| (0..3).map(move |turn| (n, turn))) {
            let [before, from, to, after] =
                [count - 1, 0, 1, 2].map(|k| self.corners[(n + k) % count]);
            let [a, b, tip] = [0, 1, 2].map(|k| triangle.corners[(turn + k) % 3]);
            let is_left =
                |p: DVec3, q: DVec3, r: DVec3| (q - p).cross(r - q).dot(self.normal) >= 0.0;
            if (a, b) == (to, from) && is_left(before, from, tip) && is_left(tip, to, after) {
                self.corners.insert(n + 1, tip);
                self.bounds = self.bounds.union(triangle.bounds);
                return true;
            }
        }
        false
    }

    fn height_of(&self, point: DVec3) -> f64 {
        self.normal.dot(point - self.corners[0])
    }

    /// How far the other's corners reach below and above this one's plane.
    fn heights_of(&self, other: &Polygon) -> (f64, f64) {
        extremes(other.corners.iter().map(|&corner| self.height_of(corner)))
    }

    fn cuts(&self, other: &Polygon) -> bool {
        self.bounds.intersects(other.bounds)
            && matches!(self.heights_of(other), (low, high) if low < -CONTACT && high > CONTACT)
            && matches!(other.heights_of(self), (low, high) if low <= CONTACT && high >= -CONTACT)
    }

    /// Whether a point of its plane is within it.
    fn covers(&self, point: DVec3) -> bool {
        self.bounds.contains(point)
            && around(&self.corners)
                .all(|(from, to)| (to - from).cross(point - from).dot(self.normal) >= 0.0)
    }

    /// The part on one side of the blade's plane.
    fn beside(&self, blade: &Polygon, side: f64) -> Option<Polygon> {
        /// In metres: a nearer corner would only leave a sliver.
        const ON_PLANE: f64 = 1e-8;
        let mut corners = clipped(&self.corners, |corner| {
            let height = side * blade.height_of(corner);
            if height.abs() < ON_PLANE { 0.0 } else { height }
        });
        corners.dedup();
        if corners.first() == corners.last() {
            corners.pop();
        }
        Polygon::new(corners, self.normal)
    }
}
