//! The triangles of a body: which of them face the sky, what is over a point, and vertical cuts.

use foldhash::HashMap;
use glam::{DVec2, DVec3};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::solid;
use crate::geometry::{Region, Solid};
use crate::model::ElementId;
use crate::plane::around;
use crate::sort::Sort;
use crate::statistics::{greatest, least};

/// Nobody walks on a face that is steeper.
pub const STEEPEST: f64 = 0.7;

/// A face leans by less than this, in radians, if it is meant to be upright.
const UPRIGHT: f64 = 1e-3;
/// A face that is smaller, in m², has no direction to speak of.
const NO_AREA: f64 = 1e-10;
/// Faces that are closer, in metres, touch.
const TOUCHING: f64 = 1e-4;

/// In m². A smaller face is not worth the test of whether it is inside out.
const SMALLEST_FINISH: f64 = 0.005;
/// In metres: a point on the edge between two faces must not miss both.
pub const ON_A_FACE: f64 = 1e-6;
/// In metres. A face that is further up or down belongs to another lap of a spiral.
pub const SAME_LAP: f64 = 0.5;

/// In metres. A wider gap between two faces of an open mesh is room to walk in, and no solid.
const THICKEST_SOLID: f64 = 1.9;

/// Bounds the work for one point, however many faces are heaped on it.
const MOST_NEAR: usize = 2000;

/// Spread over a triangle, and off the lines on which the edges of other faces tend to fall.
const SAMPLES: [[f64; 3]; 4] =
    [[0.347, 0.331, 0.322], [0.853, 0.079, 0.068], [0.071, 0.847, 0.082], [0.083, 0.073, 0.844]];

#[derive(Clone, Copy)]
pub struct Face {
    pub corners: [DVec3; 3],
    pub element: ElementId,
}

impl Face {
    /// As long as the face is large.
    pub fn normal(&self) -> DVec3 {
        let [a, b, c] = self.corners;
        (b - a).cross(c - a) / 2.0
    }

    pub fn plan_area(&self) -> f64 {
        self.normal().z.abs()
    }

    /// Points uphill, and is as long as the slope.
    pub fn gradient(&self) -> DVec2 {
        let normal = self.normal();
        -normal.truncate() / normal.z
    }

    /// Of its plane.
    pub fn height_at(&self, point: DVec2) -> f64 {
        self.corners[0].z + self.gradient().dot(point - self.corners[0].truncate())
    }

    pub fn heights(&self) -> (f64, f64) {
        let heights = DVec3::from(self.corners.map(|corner| corner.z));
        (heights.min_element(), heights.max_element())
    }

    pub fn middle(&self) -> DVec3 {
        self.corners.iter().sum::<DVec3>() / 3.0
    }

    pub fn samples(&self) -> [DVec3; 4] {
        let [a, b, c] = self.corners;
        SAMPLES.map(|[u, v, w]| a * u + b * v + c * w)
    }

    /// With its corners anticlockwise from above.
    pub fn upward(mut self) -> Face {
        if self.normal().z < 0.0 {
            self.corners.swap(1, 2);
        }
        self
    }

    /// How far a point is outside it in plan, roughly. Negative inside.
    pub fn outside(&self, point: DVec2) -> f64 {
        let corners = self.upward().corners.map(DVec3::truncate);
        let beyond = |(a, b): (DVec2, DVec2)| (point - a).perp_dot((b - a).normalize_or_zero());
        around(&corners).map(beyond).fold(f64::MIN, f64::max)
    }

    /// Whether [`Face::outside`] is no more than the reach. Most points are too far from each edge
    /// for its exact length to matter.
    fn reaches(&self, point: DVec2, reach: f64) -> bool {
        /// In metres: far more than rounding.
        const MARGIN: f64 = 1e-7;
        let [a, b, c] = self.upward().corners.map(DVec3::truncate);
        [(a, b), (b, c), (c, a)].into_iter().all(|(from, to)| {
            let (offset, edge) = (point - from, to - from);
            let (beyond, longest) = (offset.perp_dot(edge), edge.abs().element_sum());
            if beyond.abs() > (reach + MARGIN) * longest {
                return beyond < 0.0;
            }
            offset.perp_dot(edge.normalize_or_zero()) <= reach
        })
    }

    pub fn is_upright(&self) -> bool {
        let normal = self.normal();
        normal.z.abs() <= UPRIGHT * normal.length() + NO_AREA
    }

    fn envelope(&self) -> AABB<[f64; 2]> {
        AABB::from_points(&self.corners.map(|corner| [corner.x, corner.y]))
    }
}

pub fn faces_of(solid: &Solid, element: ElementId) -> impl Iterator<Item = Face> {
    solid.corners().map(move |corners| Face { corners, element })
}

/// The faces of a solid that have air above them and are flat enough to walk on, turned upward.
pub fn tops(solid: &Solid, element: ElementId) -> Vec<Face> {
    let faces = faces_of(solid, element).filter(|face| !face.is_upright());
    let walkable = |face: &Face| face.gradient().length() < STEEPEST;
    if solid::volume(&solid.mesh()).is_some() {
        return tops_of_closed(faces.collect());
    }
    // The faces of an open or muddled mesh may point either way, so count those above each.
    let index = FaceIndex::new(faces.collect());
    let bottom = solid.bounds().min.z;
    let in_the_air = |point: &DVec3| {
        let mut above: Vec<f64> = index.above(*point).collect();
        // An open shell in the next flight up would spoil the count for all that is under it.
        if point.z > bottom + TOUCHING {
            above.sort_by(f64::total_cmp);
            let gaps = above.iter().zip([0.0].iter().chain(&above));
            let count = gaps.take_while(|(upper, lower)| *upper - *lower < THICKEST_SOLID).count();
            above.truncate(count);
        }
        above.len().is_multiple_of(2)
    };
    let faces = index.faces.iter().copied().filter(walkable);
    faces.filter(|face| face.samples().iter().any(in_the_air)).map(Face::upward).collect()
}

/// One shell among several may be inside out. Its top then faces down, with nothing above it.
fn tops_of_closed(faces: Vec<Face>) -> Vec<Face> {
    let walkable = faces.iter().copied().filter(|face| face.gradient().length() < STEEPEST);
    let (mut tops, mut undersides): (Vec<_>, Vec<_>) =
        walkable.partition(|face| face.normal().z > 0.0);
    undersides.retain(|face| face.plan_area() > SMALLEST_FINISH);
    if undersides.is_empty() {
        return tops;
    }
    let index = FaceIndex::new(faces);
    for face in undersides {
        let in_the_air = face.samples().into_iter().filter(|&point| index.depth_at(point) == 0);
        // A riser or a baluster may stand on one of the samples.
        if in_the_air.count() >= SAMPLES.len() - 1 {
            tops.push(face.upward());
        }
    }
    tops
}

/// What faces cover in plan.
pub fn outline(faces: &[Face]) -> Region {
    let ring = |face: &Face| face.upward().corners.map(DVec3::truncate).to_vec();
    Region::enclosed_by(&faces.iter().map(ring).collect::<Vec<_>>())
}

/// The element that gives most of the area.
pub fn main_element<'a>(faces: impl IntoIterator<Item = &'a Face>) -> Option<ElementId> {
    let mut areas = HashMap::<ElementId, f64>::default();
    for face in faces {
        *areas.entry(face.element).or_default() += face.plan_area();
    }
    let mut areas = Vec::from_iter(areas);
    areas.order_by_key(|(element, _)| *element);
    greatest(areas, |(_, area)| *area).map(|(element, _)| element)
}

/// The value that this share of the faces' area does not exceed.
pub fn quantile(faces: &[Face], share: f64, value: impl Fn(&Face) -> f64) -> f64 {
    let mut weighted: Vec<_> = faces.iter().map(|face| (value(face), face.plan_area())).collect();
    weighted.order_by(|a, b| a.0.total_cmp(&b.0));
    let mut left = share * weighted.iter().map(|(_, area)| area).sum::<f64>();
    let reached = weighted.iter().find(|(_, area)| {
        left -= area;
        left <= 0.0
    });
    reached.map_or(0.0, |(value, _)| *value)
}

/// Faces, found by their place in plan. Only [`FaceIndex::along`] is of use for upright ones.
pub struct FaceIndex {
    pub faces: Vec<Face>,
    tree: RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>,
}

impl FaceIndex {
    pub fn new(faces: Vec<Face>) -> FaceIndex {
        let entry = |(n, face): (usize, &Face)| GeomWithData::new(face.envelope().into(), n);
        FaceIndex { tree: RTree::bulk_load(faces.iter().enumerate().map(entry).collect()), faces }
    }

    /// The numbers of the faces that come this near to a point in plan.
    pub fn near(&self, point: DVec2, reach: f64) -> impl Iterator<Item = usize> {
        let square = AABB::from_corners((point - reach).to_array(), (point + reach).to_array());
        let found = self.tree.locate_in_envelope_intersecting(square).map(|entry| entry.data);
        found.take(MOST_NEAR).filter(move |&n| self.faces[n].reaches(point, reach))
    }

    pub fn overlapping(&self, face: &Face) -> impl Iterator<Item = &Face> {
        let found = self.tree.locate_in_envelope_intersecting(face.envelope());
        found.map(|entry| &self.faces[entry.data])
    }

    /// Those that may cross a line in plan.
    pub fn along(&self, from: DVec2, to: DVec2) -> impl Iterator<Item = &Face> {
        let around = AABB::from_corners(from.to_array(), to.to_array());
        self.tree.locate_in_envelope_intersecting(around).map(|entry| &self.faces[entry.data])
    }

    /// The height of the surface at a point that is near it. A spiral has several at one place.
    pub fn height_near(&self, point: DVec3) -> Option<f64> {
        let at = point.truncate();
        let heights = self.near(at, ON_A_FACE).map(|n| self.faces[n].height_at(at));
        least(heights, |z| (z - point.z).abs()).filter(|z| (z - point.z).abs() < SAME_LAP)
    }

    /// How many solids a point is inside: the tops above it, less the undersides.
    pub fn depth_at(&self, point: DVec3) -> i32 {
        let over = self.near(point.truncate(), 0.0).map(|n| &self.faces[n]);
        let above = over.filter(|face| face.height_at(point.truncate()) - point.z > TOUCHING);
        above.map(|face| if face.normal().z > 0.0 { 1 } else { -1 }).sum()
    }

    /// How far above a point each face over it is.
    pub fn above(&self, point: DVec3) -> impl Iterator<Item = f64> {
        let over = self.near(point.truncate(), 0.0);
        let distances = over.map(move |n| self.faces[n].height_at(point.truncate()) - point.z);
        distances.filter(|&distance| distance > TOUCHING)
    }
}

/// Where the vertical plane through `origin` along a unit direction cuts a face. The ends are
/// given as their distance along that direction, and their height above the origin.
pub fn cut(face: &Face, origin: DVec3, direction: DVec2) -> Option<[DVec2; 2]> {
    let corners = face.corners.map(|corner| corner - origin);
    let mut ends = around(&corners).filter_map(|(a, b)| {
        let (from, to) = (direction.perp_dot(a.truncate()), direction.perp_dot(b.truncate()));
        if (from > 0.0) == (to > 0.0) {
            return None;
        }
        let point = a.lerp(b, from / (from - to));
        Some(DVec2::new(direction.dot(point.truncate()), point.z))
    });
    Some([ends.next()?, ends.next()?])
}

/// The part of a cut whose coordinate on one axis is in a range.
pub fn within([a, b]: [DVec2; 2], axis: usize, (low, high): (f64, f64)) -> Option<[DVec2; 2]> {
    let (a, b) = if a[axis] <= b[axis] { (a, b) } else { (b, a) };
    if b[axis] < low || a[axis] > high {
        return None;
    }
    let at = |value: f64| a.lerp(b, (value - a[axis]) / (b[axis] - a[axis]));
    Some([if a[axis] < low { at(low) } else { a }, if b[axis] > high { at(high) } else { b }])
}
