//! Turns a mesh's triangles outward, whichever way the exporter wound its faces.

use std::hash::BuildHasher;

use foldhash::quality::FixedState;
use foldhash::{HashMap, HashSet};
use glam::{DMat3, DVec3};

use super::{Bounds, Mesh};
use crate::union_find::UnionFind;

/// Points this close, in metres, are one.
const WELD: f64 = 1e-6;

/// A surface whose holes add up to less than this share of it still has an inside.
const MOST_OPEN: f64 = 0.2;

/// The cracks of a closed mesh put at most this share of its volume in doubt.
const MOST_LEAKING: f64 = 2e-3;

/// Triangles that hang together.
struct Component {
    bounds: Bounds,
    /// Six times the volume, and twice the areas.
    volume: f64,
    leak: DVec3,
    area: f64,
}

impl Component {
    fn around(bounds: Bounds) -> Component {
        Component { bounds, volume: 0.0, leak: DVec3::ZERO, area: 0.0 }
    }
}

impl Mesh {
    /// Whether each edge is run once in each direction: then the fingerprints of all edges cancel.
    pub(super) fn is_watertight(&self) -> bool {
        let hasher = FixedState::default();
        let marks: Vec<_> = self.points.iter().map(|&point| hasher.hash_one(cell(point))).collect();
        let edge = |from: u32, to: u32| {
            marks[from as usize].rotate_left(23).wrapping_mul(marks[to as usize])
        };
        let edges = self.triangles.iter().flat_map(|&triangle| sides(triangle));
        edges.fold(0_u64, |sum, (a, b)| sum.wrapping_add(edge(a, b)).wrapping_sub(edge(b, a))) == 0
    }

    /// Whether it has an inside. Hairline cracks, and corners that lie on a neighbour's edge, do
    /// no harm: it is closed if it holds the same volume along every axis, and from every place.
    pub fn is_closed(&self) -> bool {
        let Some(bounds) = self.bounds() else { return false };
        let (mut leak, mut area, mut moments) = (DVec3::ZERO, 0.0, DMat3::ZERO);
        for [a, b, c] in self.corners() {
            let (normal, middle) =
                ((b - a).cross(c - a) / 2.0, (a + b + c) / 3.0 - bounds.centre());
            leak += normal;
            area += normal.length();
            moments += DMat3::from_cols(middle * normal.x, middle * normal.y, middle * normal.z);
        }
        let volume = (moments.x_axis.x + moments.y_axis.y + moments.z_axis.z) / 3.0;
        let slack = MOST_LEAKING * volume.abs();
        let is_tight = (leak * bounds.size()).abs().element_sum() <= slack
            && moments.abs_diff_eq(DMat3::IDENTITY * volume, slack);
        // A sheet that has a face on each side holds nothing.
        volume.abs() > WELD * area && (is_tight || self.is_watertight())
    }

    /// A sheet, which has no inside, keeps the side that most of its faces show.
    pub(super) fn face_outward(&mut self) {
        if !self.is_watertight() {
            self.weld();
            self.agree_with_neighbours();
            let (mut leak, mut area) = (DVec3::ZERO, 0.0);
            for normal in self.corners().map(|[a, b, c]| (b - a).cross(c - a)) {
                (leak, area) = (leak + normal, area + normal.length());
            }
            if leak.length() > MOST_OPEN * area {
                return;
            }
        }
        if self.volume() < 0.0 {
            self.flip();
        }
        self.turn_loose_shells();
    }

    /// A closed shell that faces inward is a cavity if another is around it, and else a mistake.
    fn turn_loose_shells(&mut self) {
        /// Each inward shell is compared with every other, so their number needs a limit.
        const MOST_COMPARISONS: usize = 1_000_000;
        let mut joined = UnionFind::new(self.points.len());
        for &[a, b, c] in &self.triangles {
            joined.join(a as usize, b as usize);
            joined.join(a as usize, c as usize);
        }
        if (0..self.points.len()).all(|point| joined.root(point) == 0) {
            return;
        }
        let mut shells: HashMap<usize, Component> = HashMap::default();
        for (triangle, [a, b, c]) in self.triangles.iter().zip(self.corners()) {
            let root = joined.root(triangle[0] as usize);
            let (normal, bounds) = ((b - a).cross(c - a), Bounds::of_triangle([a, b, c]));
            let shell = shells.entry(root).or_insert(Component::around(bounds));
            shell.bounds = shell.bounds.union(bounds);
            shell.volume += (a - self.points[root]).dot(normal);
            shell.leak += normal;
            shell.area += normal.length();
        }
        if !shells.values().all(|shell| shell.leak.length() <= MOST_LEAKING * shell.area) {
            return;
        }
        let inward: Vec<_> =
            shells.iter().filter(|(_, own)| own.volume < -WELD * own.area).collect();
        if inward.len() * shells.len() > MOST_COMPARISONS {
            return;
        }
        let is_cavity = |inner: &Component| {
            shells
                .values()
                .any(|own| own.volume > -inner.volume && own.bounds.encloses(inner.bounds))
        };
        let wrong: HashSet<_> = inward
            .into_iter()
            .filter(|(_, shell)| !is_cavity(shell))
            .map(|(&root, _)| root)
            .collect();
        for triangle in &mut self.triangles {
            if wrong.contains(&joined.root(triangle[0] as usize)) {
                triangle.swap(1, 2);
            }
        }
    }

    /// Makes one point of those that coincide.
    pub(super) fn weld(&mut self) {
        let mut first_in_cell = HashMap::default();
        first_in_cell.reserve(self.points.len());
        let points = self.points.iter().zip(0..);
        let same: Vec<u32> =
            points.map(|(&point, n)| *first_in_cell.entry(cell(point)).or_insert(n)).collect();
        for corner in self.triangles.as_flattened_mut() {
            *corner = same[*corner as usize];
        }
        self.triangles.retain(|&[a, b, c]| a != b && b != c && c != a);
        self.compact();
    }

    /// In each connected patch, flips the triangles that are wound against the greater part.
    fn agree_with_neighbours(&mut self) {
        let neighbours = self.neighbours();
        if !neighbours.iter().flatten().flatten().any(|&(_, differs)| differs) {
            return;
        }
        let areas: Vec<_> = self.corners().map(|[a, b, c]| (b - a).cross(c - a).length()).collect();
        let mut seen = vec![false; areas.len()];
        for seed in 0..areas.len() {
            if std::mem::replace(&mut seen[seed], true) {
                continue;
            }
            let (mut patch, mut next) = (vec![(seed, false)], 0);
            while let Some(&(triangle, against)) = patch.get(next) {
                for &(neighbour, differs) in neighbours[triangle].iter().flatten() {
                    if !std::mem::replace(&mut seen[neighbour as usize], true) {
                        patch.push((neighbour as usize, against != differs));
                    }
                }
                next += 1;
            }
            let vote = |&(n, against): &(usize, bool)| if against { areas[n] } else { -areas[n] };
            let seed_is_wrong = patch.iter().map(vote).sum::<f64>() > 0.0;
            for (triangle, against) in patch {
                if against != seed_is_wrong {
                    self.triangles[triangle].swap(1, 2);
                }
            }
        }
    }

    /// For each side of each triangle, the one other triangle there, and whether their windings differ.
    fn neighbours(&self) -> Vec<[Option<(u32, bool)>; 3]> {
        let mut edges = Vec::with_capacity(3 * self.triangles.len());
        for (&corners, triangle) in self.triangles.iter().zip(0_u32..) {
            let own = sides(corners).into_iter().zip(0_u8..);
            let ends = |a: u32, b: u32| u64::from(a.min(b)) << 32 | u64::from(a.max(b));
            edges.extend(own.map(|((a, b), side)| (ends(a, b), triangle, side, a < b)));
        }
        edges.sort_unstable_by_key(|&(ends, ..)| ends);
        let mut neighbours = vec![[None; 3]; self.triangles.len()];
        for shared in edges.chunk_by(|a, b| a.0 == b.0) {
            if let &[(_, one, one_side, one_way), (_, other, other_side, other_way)] = shared {
                neighbours[one as usize][usize::from(one_side)] =
                    Some((other, one_way == other_way));
                neighbours[other as usize][usize::from(other_side)] =
                    Some((one, one_way == other_way));
            }
        }
        neighbours
    }
}

fn sides([a, b, c]: [u32; 3]) -> [(u32, u32); 3] {
    [(a, b), (b, c), (c, a)]
}

/// As `round` would give it, which is a slow call on the processors that we build for.
fn cell(point: DVec3) -> [i64; 3] {
    let steps = point / WELD;
    (steps + DVec3::splat(0.5_f64.next_down()).copysign(steps)).as_i64vec3().to_array()
}
