//! The faces of the elements around a flight, as far as they are known.

use foldhash::HashMap;
use glam::{BVec3, DVec2, DVec3};

use super::faces::{self, Face, FaceIndex};
use super::{Flights, Unknown};
use crate::geometry::{Bounds, Mesh, NoShape, Solid};
use crate::model::{ElementId, Instance};
use crate::sort::Sort;

pub struct Obstacle {
    pub faces: Vec<Face>,
    /// Set if the faces may be wrong: a cut that was not made leaves a wall that is not there.
    pub doubt: Option<Unknown>,
}

/// The faces of several elements, to be cut by vertical planes.
pub struct Nearby {
    pub index: FaceIndex,
    pub doubts: HashMap<ElementId, Unknown>,
}

/// Where a vertical plane cuts a face: distances along the plane, and heights.
#[derive(Clone, Copy)]
pub struct Cut<'a> {
    pub ends: [DVec2; 2],
    pub face: &'a Face,
}

/// The lowest and the highest value.
pub type Interval = (f64, f64);

impl<'a> Cut<'a> {
    pub fn within(self, distances: Interval, heights: Interval) -> Option<Cut<'a>> {
        let ends = faces::within(faces::within(self.ends, 0, distances)?, 1, heights)?;
        Some(Cut { ends, ..self })
    }

    pub fn distances(self) -> Interval {
        let [a, b] = self.ends;
        (a.x.min(b.x), a.x.max(b.x))
    }

    pub fn heights(self) -> Interval {
        let [a, b] = self.ends;
        (a.y.min(b.y), a.y.max(b.y))
    }
}

impl Nearby {
    /// Along a unit direction from an origin, within these distances and heights from it.
    pub fn cuts(
        &self,
        origin: DVec3,
        direction: DVec2,
        distances: Interval,
        heights: Interval,
    ) -> Vec<Cut<'_>> {
        let [from, to] = [distances.0, distances.1].map(|x| origin.truncate() + direction * x);
        let cut = |face| {
            Cut { ends: faces::cut(face, origin, direction)?, face }.within(distances, heights)
        };
        self.index.along(from, to).filter_map(cut).collect()
    }
}

/// In order, with those joined that overlap or are no further apart than the gap.
pub fn merged(intervals: impl IntoIterator<Item = Interval>, gap: f64) -> Vec<Interval> {
    let mut intervals = Vec::from_iter(intervals);
    intervals.order_by(|a, b| a.0.total_cmp(&b.0));
    intervals.dedup_by(|next, last| {
        let joins = next.0 <= last.1 + gap;
        if joins {
            last.1 = last.1.max(next.1);
        }
        joins
    });
    intervals
}

impl Flights {
    /// The elements of all open files that reach into these bounds, and that matter to the caller.
    pub(super) fn nearby(&self, bounds: Bounds, matters: fn(Instance) -> bool) -> Nearby {
        let (mut faces, mut doubts) = (Vec::new(), HashMap::default());
        for element in self.geometry.near(bounds).into_iter().filter(|&element| matters(element)) {
            let Some(mut obstacle) = self.obstacle(element, bounds) else { continue };
            faces.append(&mut obstacle.faces);
            if let Some(doubt) = obstacle.doubt {
                doubts.insert(element.element_id(), doubt);
            }
        }
        Nearby { index: FaceIndex::new(faces), doubts }
    }

    /// What of an element reaches into these bounds. A box stands in for a Body that cannot be read.
    pub(super) fn obstacle(&self, element: Instance, bounds: Bounds) -> Option<Obstacle> {
        let within = |solids: &[Solid], doubt: Option<&str>| {
            let is_near = |face: &Face| Bounds::of_triangle(face.corners).intersects(bounds);
            let faces =
                solids.iter().flat_map(|solid| faces::faces_of(solid, element.element_id()));
            Some(Obstacle {
                faces: faces.filter(is_near).collect(),
                doubt: doubt.map(|why| format!("the shape of {element} is in doubt: {why}")),
            })
        };
        match self.geometry.body(element) {
            Ok(body) => {
                let (net, doubt) = body.net_with_doubt();
                within(net, doubt)
            }
            Err(NoShape::Failed(why)) => {
                let stand_in = Solid::new(cuboid(self.geometry.rough_bounds(element)?))?;
                within(&[stand_in], Some(&why))
            }
            Err(NoShape::NoBody) => None,
        }
    }
}

fn cuboid(Bounds { min, max }: Bounds) -> Mesh {
    let corner = |n: u32| DVec3::select(BVec3::new(n & 1 > 0, n & 2 > 0, n & 4 > 0), max, min);
    let sides =
        [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]];
    Mesh {
        points: (0..8).map(corner).collect(),
        triangles: sides.into_iter().flat_map(|[a, b, c, d]| [[a, b, c], [a, c, d]]).collect(),
    }
}
