//! Meshes the part of a curved surface that lies within a face's loops.
//!
//! The loops are unrolled into the surface's `(u, v)` plane and triangulated there, together with
//! the net's points between them. Their own points are kept, so that neighbouring faces meet.

use glam::{DVec2, DVec3};
use spade::{ConstrainedDelaunayTriangulation, HasPosition, Point2, Triangulation};

use super::curve::divide;
use super::limits::{Budget, Spent};
use super::mesh::largest;
use super::region::signed_area;
use super::surface::{Pole, Surface};
use super::{Mesh, Region};
use crate::plane::{around, extent};

/// A point this close to a pole, in metres, is on it.
const AT_POLE: f64 = 1e-4;

/// In cells: places that are closer are the same.
const SAME_PLACE: f64 = 1e-3;

/// In cells. A point of the net that is nearer to the face's extent, or to a loop, makes slivers.
const CLEAR_OF_EXTENT: f64 = 0.25;
const CLEAR_OF_LOOPS: f64 = 0.1;

#[derive(Clone, Copy)]
struct SurfacePoint {
    place: DVec2,
    point: DVec3,
}

/// A loop, unrolled.
struct UnrolledLoop {
    nodes: Vec<SurfacePoint>,
    /// From its first node to the same point one lap later. Zero unless it goes round the surface.
    lap: DVec2,
}

pub struct CurvedFace<'s> {
    surface: &'s Surface,
    poles: Vec<Pole>,
}

impl<'s> CurvedFace<'s> {
    pub fn new(surface: &'s Surface) -> Self {
        CurvedFace { surface, poles: surface.poles() }
    }

    /// The face lies to the left of its loops, seen from the side that the surface faces.
    pub fn mesh(&self, loops: &[Vec<DVec3>], budget: &mut Budget) -> Result<Mesh, Spent> {
        let loops = loops.iter().filter(|points| points.len() > 2);
        let unrolled: Vec<_> =
            loops.map(|points| self.unroll(points, budget)).collect::<Result<_, _>>()?;
        let (round, mut rings): (Vec<_>, Vec<_>) =
            unrolled.into_iter().partition(|own| own.lap != DVec2::ZERO);
        if let Some(first) = round.first() {
            rings.push(UnrolledLoop { nodes: self.band(first, round.get(1)), lap: DVec2::ZERO });
        }
        let mut rings: Vec<_> =
            rings.into_iter().map(|own| own.nodes).filter(|nodes| nodes.len() > 2).collect();
        let Some(outer) = largest(rings.iter().map(|ring| signed_area(&places(ring)).abs())) else {
            return Ok(self.surface.mesh());
        };
        let middle = centre(&rings[outer]);
        for ring in &mut rings {
            shift(self.laps_between(centre(ring), middle), ring);
        }
        self.fill(&rings, budget)
    }

    fn unroll(&self, points: &[DVec3], budget: &mut Budget) -> Result<UnrolledLoop, Spent> {
        let pole_at =
            |point: DVec3| self.poles.iter().find(|pole| pole.point.distance(point) < AT_POLE);
        let first = points.iter().position(|&point| pole_at(point).is_none()).unwrap_or(0);
        let (mut nodes, mut passes): (Vec<SurfacePoint>, Vec<_>) = Default::default();
        for &point in points[first..].iter().chain(&points[..=first]) {
            let last = nodes.last().map(|node| node.place);
            if last.is_some()
                && let Some(pole) = pole_at(point)
            {
                passes.push((nodes.len(), pole));
                continue;
            }
            let followed = last.and_then(|last| self.surface.follow(point, last));
            budget.spend(if followed.is_some() { 1 } else { 1 + self.surface.size() / 16 })?;
            let place = followed.unwrap_or_else(|| self.surface.find(point));
            nodes.push(SurfacePoint {
                place: place + self.laps_between(place, last.unwrap_or(place)),
                point,
            });
        }
        passes.dedup_by_key(|(next, _)| *next);
        self.pass_poles(&mut nodes, &passes);
        let lap = nodes
            .pop()
            .zip(nodes.first())
            .map(|(end, start)| self.laps_between(start.place, end.place));
        Ok(UnrolledLoop { nodes, lap: lap.unwrap_or_default() })
    }

    /// At a pole a loop runs along the side that has shrunk: anticlockwise, and at the last pole
    /// just so far that the loop closes. Each pass is given by the node that follows it.
    fn pass_poles(&self, nodes: &mut Vec<SurfacePoint>, passes: &[(usize, &Pole)]) {
        for (n, &(next, pole)) in passes.iter().enumerate().take(2) {
            let next = next + 2 * n;
            let (from, to) = (nodes[next - 1].place, nodes[next].place);
            let mut laps = DVec2::ZERO;
            if n + 1 == passes.len() {
                laps[pole.free] =
                    self.laps_between(nodes[nodes.len() - 1].place, nodes[0].place)[pole.free];
            } else if self.surface.is_closed[pole.free] {
                let way = if (pole.level == 0.0) == (pole.free == 0) { 1.0 } else { -1.0 };
                laps[pole.free] = self.to_follow(from[pole.free], to[pole.free], pole.free, way);
            }
            shift(laps, &mut nodes[next..]);
            let on_pole = [from, to + laps].map(|mut place| {
                place[1 - pole.free] = pole.level;
                SurfacePoint { place, point: pole.point }
            });
            nodes.splice(next..next, on_pole);
        }
    }

    /// One ring around the strip between a loop that goes round the surface and a second such
    /// loop, or else the surface's end.
    fn band(&self, first: &UnrolledLoop, second: Option<&UnrolledLoop>) -> Vec<SurfacePoint> {
        let (along, across) = if first.lap.x != 0.0 { (0, 1) } else { (1, 0) };
        let left = first.lap.perp()[across].signum();
        let out = first.one_lap(0);
        let end = out[out.len() - 1].place;
        let mut back = match second {
            Some(second) => {
                let gap = |node: &SurfacePoint| {
                    (node.place + self.laps_between(node.place, end) - end)[along].abs()
                };
                let mut back = second
                    .one_lap(largest(second.nodes.iter().map(|node| -gap(node))).unwrap_or(0));
                if second.lap.dot(first.lap) > 0.0 {
                    back.reverse();
                }
                back
            }
            None => {
                let mut rim = end;
                let ahead = if left > 0.0 { self.surface.cells[across] as f64 } else { 0.0 };
                rim[across] = if let [only] = self.poles[..] { only.level } else { ahead };
                self.straight(rim, rim - first.lap)
            }
        };
        let mut laps = self.laps_between(back[0].place, end);
        if self.surface.is_closed[across] {
            laps[across] = self.to_follow(end[across], back[0].place[across], across, left);
        }
        shift(laps, &mut back);
        let seam = self.straight(end, back[0].place);
        let mut other_seam: Vec<_> = seam[1..seam.len() - 1].iter().rev().copied().collect();
        shift(-first.lap, &mut other_seam);
        [&out, &seam[1..seam.len() - 1], &back, &other_seam].concat()
    }

    fn straight(&self, from: DVec2, to: DVec2) -> Vec<SurfacePoint> {
        let steps = ((to - from).abs().max_element().ceil() as usize).max(1);
        divide(0.0, 1.0, steps).map(|share| self.node(from.lerp(to, share))).collect()
    }

    fn node(&self, place: DVec2) -> SurfacePoint {
        SurfacePoint { place, point: self.surface.at(place) }
    }

    /// The whole laps that bring one place nearest to another.
    fn laps_between(&self, from: DVec2, to: DVec2) -> DVec2 {
        DVec2::from([0, 1].map(|axis| {
            let period = self.surface.cells[axis] as f64;
            if self.surface.is_closed[axis] {
                ((to - from)[axis] / period).round() * period
            } else {
                0.0
            }
        }))
    }

    /// The whole laps that put `to` beyond `from` in this direction, by at most one lap.
    fn to_follow(&self, from: f64, to: f64, axis: usize, way: f64) -> f64 {
        let period = self.surface.cells[axis] as f64;
        -way * ((way * (to - from) - SAME_PLACE) / period).floor() * period
    }

    fn fill(&self, rings: &[Vec<SurfacePoint>], budget: &mut Budget) -> Result<Mesh, Spent> {
        let region = Region(vec![rings.iter().map(|ring| places(ring)).collect()]);
        let (min, max) = extent(region.rings().flatten().copied());
        let (cells, edge) =
            ((max - min + 1.0).element_product() as usize, region.rings().flatten().count());
        budget.spend((cells + edge).saturating_mul(3 + edge / 64))?;
        let mut plane = ConstrainedDelaunayTriangulation::<SurfacePoint>::new();
        for ring in rings {
            let corners: Vec<_> = ring.iter().filter_map(|&node| plane.insert(node).ok()).collect();
            for (from, to) in around(&corners) {
                plane.try_add_constraint(from, to);
            }
        }
        let between = |axis: usize| {
            (min[axis] + CLEAR_OF_EXTENT).ceil() as i64
                ..=(max[axis] - CLEAR_OF_EXTENT).floor() as i64
        };
        let net = between(1).flat_map(|v| between(0).map(move |u| DVec2::new(u as f64, v as f64)));
        let is_clear = |&place: &DVec2| {
            [-CLEAR_OF_LOOPS, CLEAR_OF_LOOPS].iter().all(|&by| region.contains(place + by))
        };
        for place in net.filter(is_clear) {
            plane.insert(self.node(place)).ok();
        }
        let faces = plane
            .inner_faces()
            .filter(|face| region.contains(DVec2::new(face.center().x, face.center().y)));
        Ok(Mesh {
            points: plane.vertices().map(|vertex| vertex.data().point).collect(),
            triangles: faces
                .map(|face| face.vertices().map(|vertex| vertex.index() as u32))
                .collect(),
        })
    }
}

impl UnrolledLoop {
    /// From one of its nodes to the same point again.
    fn one_lap(&self, start: usize) -> Vec<SurfacePoint> {
        let mut nodes = [&self.nodes[start..], &self.nodes[..=start]].concat();
        shift(self.lap, &mut nodes[self.nodes.len() - start..]);
        nodes
    }
}

impl HasPosition for SurfacePoint {
    type Scalar = f64;

    /// Rounded, so that the points of a straight edge stay in line and make no slivers.
    fn position(&self) -> Point2<f64> {
        const STEPS_PER_CELL: f64 = 65536.0;
        ((self.place * STEPS_PER_CELL).round() / STEPS_PER_CELL).to_array().into()
    }
}

fn shift(by: DVec2, nodes: &mut [SurfacePoint]) {
    for node in nodes {
        node.place += by;
    }
}

fn places(nodes: &[SurfacePoint]) -> Vec<DVec2> {
    nodes.iter().map(|node| node.place).collect()
}

fn centre(nodes: &[SurfacePoint]) -> DVec2 {
    let (min, max) = extent(nodes.iter().map(|node| node.place));
    min.midpoint(max)
}
