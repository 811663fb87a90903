//! Finds the left and right edges of a ramp flight, and pairs them into lines across it.

use glam::{DVec2, DVec3};

use super::faces::{self, Face, FaceIndex, SAME_LAP};
use super::outline;
use super::route::Crossing;
use crate::geometry::Region;
use crate::plane::{around, clipped, extent, rectangle, thinned};
use crate::statistics::least;

/// In metres. The height of an edge is read this often, to see where its pitch changes.
const SPACING: f64 = 0.2;
/// The cosine of the turn that makes a corner and not a curve.
const CORNER: f64 = 0.85;
/// Faces that add up to this many times their outline lie over one another.
const OVERLAPPING: f64 = 1.02;
/// In metres: places and heights that differ by less are the same.
const SAME_PLACE: f64 = 0.001;
/// In metres: how far the outline may lie off the faces, once it is straightened.
const OFF_THE_FACES: f64 = 0.03;
/// In m². Smaller faces are left over from slicing.
const SMALLEST_FACE: f64 = 1e-8;
/// A rounded outline is a rectangle if it lacks no more than this many metres of its full width,
/// at so many places along it.
const FULL_WIDTH: f64 = 0.005;
const WIDTH_TESTS: u8 = 16;
/// What a metre of level edge counts as, in metres of climb, so that it has a place in the order.
const LEVEL_GAIN: f64 = 1e-4;
/// Shares of an edge that differ by less are the same.
const SAME_SHARE: f64 = 1e-9;
/// Bounds on the work that one flight can cause.
const MOST_SLICES: f64 = 100.0;
const MOST_READINGS: f64 = 200.0;

/// From the foot to the head, at least two. None if the outline has no two ends.
/// The outline is already without the `kerbs`.
pub fn crossings(faces: &[Face], outline: &Region, kerbs: &[Face]) -> Option<Vec<Crossing>> {
    let area: f64 = faces.iter().map(Face::plan_area).sum();
    let is_ring = outline.0.first()?.len() > 1 && ends_meet(faces);
    let all = if area > OVERLAPPING * outline.area() && ends_meet(faces) || is_ring {
        by_slices(faces, kerbs)?
    } else {
        across(faces.to_vec(), outline)?
    };
    Some(thinned(&all, |from, between, to| {
        let reach = |a: Crossing, b: Crossing| a.left.distance(b.left) + a.right.distance(b.right);
        let share =
            reach(from, between) / (reach(from, between) + reach(between, to)).max(f64::EPSILON);
        reach(from.lerp(to, share), between) < SAME_PLACE
    }))
}

/// Whether it goes a long way round, as a spiral does before it passes over itself.
fn ends_meet(faces: &[Face]) -> bool {
    faces.iter().any(|face| face.gradient().dot(faces[0].gradient()) < 0.0)
}

/// A spiral hides its own edges in plan, so it is taken a slice of its height at a time.
fn by_slices(faces: &[Face], kerbs: &[Face]) -> Option<Vec<Crossing>> {
    let low = faces.iter().map(|face| face.heights().0).reduce(f64::min)?;
    let high = faces.iter().map(|face| face.heights().1).reduce(f64::max)?;
    let slices = (high - low).ceil().clamp(2.0, MOST_SLICES);
    let mut all = Vec::new();
    for n in 0..slices as usize {
        let [from, to] = [n, n + 1].map(|n| low + (high - low) * n as f64 / slices);
        let mut slice = Vec::new();
        for face in faces {
            let piece = clipped(&clipped(&face.corners, |p| p.z - from), |p| to - p.z);
            let fan = piece.windows(2).skip(1).map(|edge| [piece[0], edge[0], edge[1]]);
            slice.extend(fan.map(|corners| Face { corners, ..*face }));
        }
        slice.retain(|face| face.plan_area() > SMALLEST_FACE);
        let mut outline = outline::largest_of(&slice)?;
        // The facets of the next turn need not lie over these.
        let is_here =
            |kerb: &Face| kerb.heights().1 > from - SAME_LAP && kerb.heights().0 < to + SAME_LAP;
        let kerbs: Vec<Face> = kerbs.iter().copied().filter(is_here).collect();
        if !kerbs.is_empty() {
            outline = outline::largest_outside(&outline, &faces::outline(&kerbs))?;
        }
        all.extend(across(slice, &outline)?.into_iter().skip(n.min(1)));
    }
    Some(all)
}

fn across(faces: Vec<Face>, outline: &Region) -> Option<Vec<Crossing>> {
    let (ring, surface) = (outline.0.first()?.first()?, FaceIndex::new(faces));
    let mut sides = sides(ring, &surface, OFF_THE_FACES);
    if sides.len() < 3
        && let Some((corners, width)) = squared(outline)
    {
        sides = self::sides(&corners, &surface, width / 2.0);
    }
    let (foot, head) = (end(&sides, 1.0)?, end(&sides, -1.0)?);
    // The ring runs anticlockwise: along the foot, up the right, along the head, down the left.
    let between = |from: usize, to: usize| -> Vec<DVec3> {
        let count = (to + sides.len() - from - 1) % sides.len();
        let points = sides.iter().cycle().skip(from + 1).take(count).flatten();
        sides[from].last().into_iter().chain(points).copied().collect()
    };
    let (right, mut left) = (between(foot, head), between(head, foot));
    left.reverse();
    let (left, right) = (RampEdge::new(left), RampEdge::new(right));
    let mut shares: Vec<f64> = left.shares.iter().chain(&right.shares).copied().collect();
    shares.sort_by(f64::total_cmp);
    shares.dedup_by(|a, b| *a - *b < SAME_SHARE);
    let crossing = |share| Crossing { left: left.at(share), right: right.at(share) };
    if foot == head || shares.len() < 2 {
        return None;
    }
    Some(shares.into_iter().map(crossing).collect())
}

/// The rectangle that the outline is but for its rounded corners, and its width.
fn squared(outline: &Region) -> Option<([DVec2; 4], f64)> {
    let (origin, end) = outline::longest_edge(outline)?;
    let along = (end - origin).try_normalize()?;
    let corners = outline.rings().flatten();
    let local = corners.map(|&p| DVec2::new(along.dot(p - origin), along.perp_dot(p - origin)));
    let (min, max) = extent(local);
    let (size, place) = (max - min, |local: DVec2| origin + along.rotate(local));
    let is_full = |n: u8| {
        let x = min.x + size.y / 2.0 + (size.x - size.y) * f64::from(n) / f64::from(WIDTH_TESTS);
        let chord = outline::chord(outline, place(min.with_x(x)), along.perp());
        chord.is_some_and(|(from, to)| to - from > size.y - FULL_WIDTH)
    };
    let corners = rectangle(min, max).map(place);
    if (0..=WIDTH_TESTS).all(is_full) { Some((corners, size.min_element())) } else { None }
}

/// The ring from corner to corner, laid on the surface that is within reach.
fn sides(ring: &[DVec2], surface: &FaceIndex, reach: f64) -> Vec<Vec<DVec3>> {
    let lifted = |point: DVec2| {
        let near = surface.near(point, reach).map(|n| &surface.faces[n]);
        Some(point.extend(least(near, |face| face.outside(point))?.height_at(point)))
    };
    let edges: Vec<(DVec2, DVec2)> = around(ring).collect();
    let direction = |(a, b): (DVec2, DVec2)| (b - a).normalize_or_zero();
    let is_smooth =
        |a: &(DVec2, DVec2), b: &(DVec2, DVec2)| direction(*a).dot(direction(*b)) > CORNER;
    let Some(last) = around(&edges).position(|(a, b)| !is_smooth(&a, &b)) else {
        return Vec::new();
    };
    let edges = [&edges[last + 1..], &edges[..=last]].concat();
    let points = |&(a, b): &(DVec2, DVec2)| {
        let count = (a.distance(b) / SPACING).ceil().clamp(1.0, MOST_READINGS);
        (0..=count as usize).map(move |n| a.lerp(b, n as f64 / count))
    };
    let side = |edges: &[_]| edges.iter().flat_map(points).filter_map(lifted).collect::<Vec<_>>();
    edges.chunk_by(is_smooth).map(side).filter(|side| side.len() > 1).collect()
}

/// The foot, or with a sign of -1 the head: of the sides that reach the lowest point, the one that
/// climbs least. Both its rise and its slope count, so that a cross fall is not taken for the way up.
fn end(sides: &[Vec<DVec3>], sign: f64) -> Option<usize> {
    let lowest = |side: &Vec<DVec3>| side.iter().map(|p| p.z * sign).fold(f64::MAX, f64::min);
    let bottom = sides.iter().map(lowest).reduce(f64::min)?;
    let climb = |&n: &usize| {
        let rise = sides[n].iter().map(|point| point.z * sign - bottom).fold(0.0, f64::max);
        let length: f64 = sides[n].windows(2).map(|leg| leg[0].distance(leg[1])).sum();
        (rise * rise + SAME_PLACE.powi(2)) / length
    };
    least((0..sides.len()).filter(|&n| lowest(&sides[n]) < bottom + SAME_PLACE), climb)
}

/// One edge, going up, with the share of its climb that each point has reached.
struct RampEdge {
    points: Vec<DVec3>,
    shares: Vec<f64>,
}

impl RampEdge {
    fn new(points: Vec<DVec3>) -> RampEdge {
        let gain =
            |leg: &[DVec3]| (leg[1].z - leg[0].z).max(0.0) + LEVEL_GAIN * leg[0].distance(leg[1]);
        let total = points.windows(2).map(gain).sum::<f64>().max(f64::EPSILON);
        let climbed = points.windows(2).scan(0.0, |sum, leg| {
            *sum += gain(leg);
            Some(*sum / total)
        });
        RampEdge { shares: std::iter::once(0.0).chain(climbed).collect(), points }
    }

    fn at(&self, share: f64) -> DVec3 {
        let next = self.shares.partition_point(|&own| own < share).min(self.points.len() - 1);
        let last = next.saturating_sub(1);
        let step = (self.shares[next] - self.shares[last]).max(f64::EPSILON);
        self.points[last]
            .lerp(self.points[next], ((share - self.shares[last]) / step).clamp(0.0, 1.0))
    }
}
