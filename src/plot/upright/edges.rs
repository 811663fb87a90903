//! The lines of a solid seen from the side, less the parts that other things hide.

use foldhash::{HashMap, HashSet};
use glam::{DVec2, DVec3, Vec3Swizzles};

use super::depth::{DepthMap, FLUSH, FlatTriangle};
use crate::geometry::Solid;
use crate::plot::rect::{Rect, where_positive};
use crate::sort::Sort;

/// The cosine of 25°. Faces that meet at less are the facets of one curved surface.
const SMOOTH: f64 = 0.906;
/// Corners are one if they are the same on a grid of this many steps to the metre.
const WELDING: f64 = 1e4;
/// A face whose normal has less than this towards the viewer is not seen.
const FACING: f64 = 1e-4;
/// In pixels. A line that lies further behind all the pixels around it is hidden for sure.
const CLEARLY_BEHIND: f64 = 8.0;
/// In pixels. A shorter remnant of a line shows only between triangles that the map has missed.
const SHORTEST_REMNANT: f64 = 1.5;
/// In pixels: how far to each side of a line one looks, and how often along it.
const BESIDE: f64 = 1.0;
const LOOK_EVERY: f64 = 6.0;
/// In metres. A line with nothing nearer than this behind it is part of a silhouette.
const OPEN_BEHIND: f64 = 1.0;
/// In pixels. Heavy lines on both sides of a thinner bar would run together.
const THINNEST_MASS: f64 = 7.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Weight {
    /// A joint between two triangles of one surface, which is not drawn.
    Seam,
    Plain,
    Silhouette,
}

/// The edges at which a solid folds, ends, or turns away from the viewer, who looks along z.
pub fn features(solid: &Solid) -> Vec<[DVec3; 2]> {
    let points = Vec::from_iter(solid.points());
    let mut first_at = HashMap::default();
    let mut welded = Vec::with_capacity(points.len());
    for (n, point) in points.iter().enumerate() {
        welded.push(*first_at.entry((point * WELDING).round().as_i64vec3()).or_insert(n));
    }
    let mut edges: Vec<([usize; 2], DVec3, bool)> = Vec::new();
    let mut positions = HashMap::default();
    for triangle in &solid.shared.triangles {
        let [a, b, c] = triangle.map(|corner| welded[corner as usize]);
        let Some(normal) = (points[b] - points[a]).cross(points[c] - points[a]).try_normalize()
        else {
            continue;
        };
        for (from, to) in [(a, b), (b, c), (c, a)] {
            let ends = [from.min(to), from.max(to)];
            let position = *positions.entry(ends).or_insert(edges.len());
            let Some((_, other, is_drawn)) = edges.get_mut(position) else {
                edges.push((ends, normal, true));
                continue;
            };
            let turns_away =
                [FACING, -FACING].iter().any(|&limit| (normal.z > limit) != (other.z > limit));
            *is_drawn = normal.dot(*other) < SMOOTH || turns_away;
        }
    }
    edges.retain(|&(.., is_drawn)| is_drawn);
    edges.into_iter().map(|(ends, ..)| ends.map(|end| points[end])).collect()
}

/// The visible lines of one element, on the page.
#[derive(Default)]
pub struct VisibleLines {
    pub lines: Vec<(Weight, [DVec2; 2])>,
    /// Seen square on, a box has each line twice.
    seen: HashSet<[[i64; 2]; 2]>,
}

impl VisibleLines {
    /// The edge is in metres. What lies before `front` is cut away.
    pub fn add(&mut self, map: &DepthMap, owner: u32, edge: [DVec3; 2], front: f64) {
        let [a, b] = edge.map(|end| map.place(end));
        let Some([first, last]) = where_positive([[a.z - front, b.z - front]; 4]) else { return };
        let [a, b] = [a.lerp(b, first), a.lerp(b, last)];
        let window = Rect { min: DVec2::ZERO, max: map.size.as_dvec2() };
        let [from, to] = [a, b].map(|end| window.clearances(end.xy()));
        let Some([first, last]) = where_positive([0, 1, 2, 3].map(|n| [from[n], to[n]])) else {
            return;
        };
        let [a, b] = [a.lerp(b, first), a.lerp(b, last)];
        let length = a.xy().distance(b.xy());
        if length * map.pixel < FLUSH {
            return;
        }
        let mut start = 0.0_f64;
        for [from, to] in hidden(map, [a, b], length).into_iter().chain([[1.0, 1.0]]) {
            if (from - start) * length >= SHORTEST_REMNANT || from - start == 1.0 {
                self.add_weighed(map, owner, [a.lerp(b, start), a.lerp(b, from)]);
            }
            start = start.max(to);
        }
    }

    fn add_weighed(&mut self, map: &DepthMap, owner: u32, [a, b]: [DVec3; 2]) {
        let [from, to] =
            [a, b].map(|end| (end.xy() * map.pixel / FLUSH).round().as_i64vec2().to_array());
        if !self.seen.insert([from.min(to), from.max(to)]) {
            return;
        }
        let steps = (a.xy().distance(b.xy()) / LOOK_EVERY).ceil().max(1.0) as usize;
        let at = |step: f64| a.lerp(b, step / steps as f64);
        let side = (b - a).xy().normalize_or_zero().perp() * BESIDE;
        let mut weights =
            Vec::from_iter((0..steps).map(|n| weight(map, owner, at(n as f64 + 0.5), side)));
        // One odd look is of something that merely ends there.
        for n in 0..steps {
            let (before, after) = (
                n.checked_sub(1).unwrap_or(2),
                if n + 1 < steps { n + 1 } else { n.saturating_sub(2) },
            );
            if steps > 2 && weights[before] == weights[after] {
                weights[n] = weights[before];
            }
        }
        let mut start = 0;
        for run in weights.chunk_by(|one, next| one == next) {
            let ends = [start, start + run.len()].map(|step| map.on_page(at(step as f64).xy()));
            if run[0] != Weight::Seam {
                self.lines.push((run[0], ends));
            }
            start += run.len();
        }
    }
}

/// The shares of an edge that are hidden, in the order of their starts. The map says which
/// triangles may hide it, and each of those says exactly where.
fn hidden(map: &DepthMap, [a, b]: [DVec3; 2], length: f64) -> Vec<[f64; 2]> {
    let (steps, margin) = (length.ceil(), CLEARLY_BEHIND * map.pixel);
    let (mut spans, mut suspects) = (Vec::<[f64; 2]>::new(), Vec::new());
    let (mut was_hidden, mut last_around) = (false, [None; 4]);
    for step in 0..=steps as usize {
        let share = step as f64 / steps;
        let point = a.lerp(b, share);
        let (x, y) = ((point.x + 0.5) as i32, (point.y + 0.5) as i32);
        let mut is_hidden = true;
        for corner in 0..4 {
            let (x, y) = (x - corner % 2, y - corner / 2);
            let nearest = map.nearest(x, y);
            is_hidden = is_hidden && nearest.is_some() && map.depth(x, y) < point.z - margin;
            if nearest != last_around[corner as usize] {
                last_around[corner as usize] = nearest;
                suspects.extend(nearest);
            }
        }
        if is_hidden
            && was_hidden
            && let Some(span) = spans.last_mut()
        {
            span[1] = share;
        } else if is_hidden {
            spans.push([share, share]);
        }
        was_hidden = is_hidden;
    }
    if spans != [[0.0, 1.0]] {
        suspects.sort_unstable();
        suspects.dedup();
        spans
            .extend(suspects.iter().filter_map(|&one| map.triangles()[one as usize].hides([a, b])));
        spans.retain(|[from, to]| to > from);
        spans.order_by(|one, other| one[0].total_cmp(&other[0]));
    }
    spans
}

/// By what is seen on the two sides of a point on a line.
fn weight(map: &DepthMap, owner: u32, point: DVec3, side: DVec2) -> Weight {
    let [left, right] = [side, -side].map(|side| map.triangle_at(point.xy() + side));
    let gap = |triangle: &FlatTriangle| triangle.depth_at(point.xy()) - point.z;
    let holds_it =
        |triangle: &&FlatTriangle| triangle.owner == owner && gap(triangle).abs() < 2.0 * FLUSH;
    if let (Some(left), Some(right)) = (left.filter(holds_it), right.filter(holds_it))
        && left.normal(map.pixel).dot(right.normal(map.pixel)) > SMOOTH
    {
        return Weight::Seam;
    }
    let is_open =
        |side: DVec2| map.triangle_at(point.xy() + side).is_none_or(|one| gap(one) > OPEN_BEHIND);
    let bounds_a_mass =
        |inward: DVec2| is_open(-inward) && !is_open(inward) && !is_open(inward * THINNEST_MASS);
    if bounds_a_mass(side) || bounds_a_mass(-side) { Weight::Silhouette } else { Weight::Plain }
}
