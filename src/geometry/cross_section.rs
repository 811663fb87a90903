//! Cross-sections, and the meshes that they make as they move.

use glam::{DAffine3, DVec2, DVec3};

use super::Mesh;
use super::curve::{SAME, WIDEST_STEP, chords, divide};
use super::mesh::triangulate;
use super::region::{Region, Ring, signed_area};

/// A mitre widens a profile so many times at most, or a hairpin would make a spike.
pub const LONGEST_MITRE: f64 = 4.0;

#[derive(Clone)]
pub struct CrossSection {
    /// Each is an outer ring, anticlockwise, and then its holes, clockwise.
    pub shapes: Vec<Vec<Ring>>,
    /// The rings are open lines, which sweep out sheets.
    pub is_open: bool,
}

impl CrossSection {
    /// An outer ring and its holes, in either direction.
    pub fn area(mut rings: Vec<Ring>) -> CrossSection {
        for (n, ring) in rings.iter_mut().enumerate() {
            if (signed_area(ring) < 0.0) == (n == 0) {
                ring.reverse();
            }
        }
        CrossSection { shapes: vec![rings], is_open: false }
    }

    pub fn line(points: Vec<DVec2>) -> CrossSection {
        CrossSection { shapes: vec![vec![points]], is_open: true }
    }

    pub fn points(&self) -> impl Iterator<Item = DVec3> + Clone {
        self.shapes.iter().flatten().flatten().map(|point| point.extend(0.0))
    }

    pub fn transformed(mut self, by: DAffine3) -> CrossSection {
        let mirrors = by.x_axis.truncate().perp_dot(by.y_axis.truncate()) < 0.0;
        for ring in self.shapes.iter_mut().flatten() {
            for p in ring.iter_mut() {
                *p = by.transform_point3(p.extend(0.0)).truncate();
            }
            if mirrors {
                ring.reverse();
            }
        }
        self
    }

    /// The mesh through copies of the profile in each of these frames.
    pub fn sweep(&self, frames: &[DAffine3]) -> Mesh {
        let mut sections = Vec::with_capacity(frames.len() * self.points().count());
        for frame in frames {
            self.points().for_each(|point| sections.push(frame.transform_point3(point)));
        }
        self.skin(sections)
    }

    /// The profile itself, with no thickness.
    pub fn sheet(&self) -> Mesh {
        let mut mesh = Mesh::default();
        for shape in &self.shapes {
            let points = shape.iter().flatten().map(|point| point.extend(0.0)).collect();
            mesh.append(Mesh { points, triangles: triangulate(shape) });
        }
        mesh
    }

    pub fn extrude(&self, by: DVec3) -> Mesh {
        self.sweep(&[DAffine3::IDENTITY, DAffine3::from_translation(by)])
    }

    /// The mesh through sections, one after the other, each with a place for every point of the
    /// profile. It has ends unless it comes back to where it began.
    pub fn skin(&self, points: Vec<DVec3>) -> Mesh {
        let width = self.points().count();
        if width == 0 || points.len() < 2 * width {
            return Mesh::default();
        }
        let last = points.len() - width;
        let is_loop = points.iter().zip(&points[last..]).all(|(a, b)| a.distance(*b) < SAME);
        let mut mesh = Mesh { triangles: Vec::with_capacity(2 * points.len()), points };
        let (width, last, mut first) = (width as u32, last as u32, 0);
        for shape in &self.shapes {
            for cap in if self.is_open || is_loop { Vec::new() } else { triangulate(shape) } {
                let [a, b, c] = cap.map(|corner| first + corner);
                mesh.triangles.extend([[a, c, b], [last + a, last + b, last + c]]);
            }
            for count in shape.iter().map(|ring| ring.len() as u32) {
                for section in (0..last).step_by(width as usize) {
                    for side in 0..count.saturating_sub(self.is_open.into()) {
                        let [a, b] = [side, (side + 1) % count].map(|n| section + first + n);
                        mesh.triangles.extend([[a, b, b + width], [a, b + width, a + width]]);
                    }
                }
                first += count;
            }
        }
        if !self.is_open && mesh.volume() < 0.0 {
            mesh.flip();
        }
        mesh
    }

    /// For each of this profile's points, the one that answers to it in a similar profile.
    pub fn counterparts(&self, other: &CrossSection) -> Vec<DVec3> {
        let theirs = other.shapes.iter().flatten().map(Some).chain(std::iter::repeat(None));
        let rings = self.shapes.iter().flatten().zip(theirs).flat_map(|(own, theirs)| {
            let theirs = theirs.filter(|ring| !ring.is_empty()).unwrap_or(own);
            (0..own.len()).map(|n| {
                let place = (n * theirs.len()) as f64 / own.len() as f64;
                theirs[place as usize]
                    .lerp(theirs[(place as usize + 1) % theirs.len()], place.fract())
            })
        });
        rings.map(|point| point.extend(0.0)).collect()
    }
}

impl Region {
    /// At the height 0, with no thickness.
    pub fn sheet(self) -> Mesh {
        CrossSection { shapes: self.0, is_open: false }.sheet()
    }
}

pub fn ellipse(x: f64, y: f64) -> Ring {
    let steps = chords(x.max(y), std::f64::consts::TAU);
    let angles = divide(0.0, std::f64::consts::TAU, steps).take(steps);
    angles.map(|angle| DVec2::from_angle(angle) * DVec2::new(x, y)).collect()
}

/// A polygon of `(x, y, radius)` corners, each rounded as far as its sides allow.
pub fn rounded(corners: &[(f64, f64, f64)]) -> Ring {
    let at = |n: usize| corners[n % corners.len()];
    let point = |n: usize| DVec2::new(at(n).0, at(n).1);
    let mut ring = Vec::new();
    for n in corners.len()..2 * corners.len() {
        let (arriving, leaving) = (point(n) - point(n - 1), point(n + 1) - point(n));
        let turn = arriving.perp_dot(leaving).atan2(arriving.dot(leaving));
        let reach = at(n).2 * (turn.abs() / 2.0).tan();
        if reach < SAME || reach > arriving.length().min(leaving.length()) + SAME {
            ring.push(point(n));
            continue;
        }
        let spoke = -arriving.normalize().perp() * at(n).2 * turn.signum();
        let centre = point(n) - arriving.normalize() * reach - spoke;
        let angles = divide(0.0, turn, chords(at(n).2, turn));
        ring.extend(angles.map(|angle| centre + DVec2::from_angle(angle).rotate(spoke)));
    }
    ring.dedup_by(|next, last| next.distance(*last) < SAME);
    ring
}

/// Frames that carry a profile along a path, with z ahead and mitred at the corners. `x_at` says
/// where a section's x axis should point, given its place and direction; where it does not say,
/// the section twists as little as it can.
pub fn frames_along(path: &[DVec3], x_at: impl Fn(DVec3, DVec3) -> Option<DVec3>) -> Vec<DAffine3> {
    /// A direction that leaves the path by less than this says nothing of the way round it.
    const ALONG: f64 = 1e-6;
    let ahead: Vec<_> =
        path.windows(2).map(|side| (side[1] - side[0]).normalize_or(DVec3::Z)).collect();
    let (Some(&first), Some(&last)) = (ahead.first(), ahead.last()) else { return Vec::new() };
    let is_loop = path.len() > 3 && path[0].distance(path[path.len() - 1]) < SAME;
    let mut x = first.any_orthonormal_vector();
    let frame = |(n, &point): (usize, &DVec3)| {
        let (before, after) = match n {
            _ if is_loop && (n == 0 || n == ahead.len()) => (last, first),
            0 => twice(end_tangent(path.iter().copied())),
            _ if n == ahead.len() => twice(-end_tangent(path.iter().rev().copied())),
            _ => (ahead[n - 1], ahead[n]),
        };
        let z = (before + after).normalize_or(after);
        let across = |wish: DVec3| wish.reject_from_normalized(z).try_normalize();
        let wished = x_at(point, z).filter(|wish| wish.cross(z).length() > ALONG).and_then(across);
        x = wished.or_else(|| across(x)).unwrap_or_else(|| z.any_orthonormal_vector());
        let bend = (after - before).normalize_or_zero();
        let stretch = 1.0 / z.dot(after).max(1.0 / LONGEST_MITRE) - 1.0;
        let mitred = |axis: DVec3| axis + bend * bend.dot(axis) * stretch;
        DAffine3::from_cols(mitred(x), mitred(z.cross(x)), z, point)
    };
    path.iter().enumerate().map(frame).collect()
}

fn twice(direction: DVec3) -> (DVec3, DVec3) {
    (direction, direction)
}

/// The direction in which a path sets out. If it begins with the chords of an arc, the arc's.
fn end_tangent(path: impl Iterator<Item = DVec3>) -> DVec3 {
    /// The chords of an arc are equal within this share, and turn by no more than this.
    const EQUAL: f64 = 1e-3;
    const WIDEST_TURN: f64 = 1.01 * WIDEST_STEP;
    let points: Vec<_> = path.take(3).collect();
    let first = points[1] - points[0];
    let second = points.get(2).map_or(first, |third| third - points[1]);
    let is_arc = (first.length() - second.length()).abs() < EQUAL * first.length()
        && first.angle_between(second) < WIDEST_TURN;
    let (first, second) = (first.normalize_or(DVec3::Z), second.normalize_or(DVec3::Z));
    let between = (first + second).normalize_or(first);
    if is_arc { 2.0 * first.dot(between) * first - between } else { first }
}
