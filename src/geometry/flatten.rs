//! From meshes to regions: the shadow that they cast, and where a level plane cuts them.

use std::collections::BTreeMap;

use foldhash::HashMap;
use glam::{DVec2, DVec3, I64Vec2};

use super::boolean::CONTACT;
use super::overlay::Flattener;
use super::region::{Ring, signed_area};
use super::{Region, Solid};
use crate::plane::{around, cut};
use crate::statistics::first_least;

/// Outlines are worked out on a grid of this many steps to the metre.
const FINENESS: f64 = 1e6;

/// The ends of a cut's segments are joined across gaps this wide, in metres.
const WIDEST_CRACK: f64 = 5e-4;

/// The solids as seen from above.
pub fn shadow(solids: &[Solid], flattener: &mut Flattener) -> Region {
    let (mut triangles, mut may_crack) = (Vec::new(), false);
    for solid in solids {
        // The faces of a closed mesh that look up hide all the others.
        let is_closed = solid.shared.is_watertight();
        may_crack |= !is_closed;
        for corners in solid.corners() {
            let [a, b, c] = corners.map(|corner| (corner.truncate() * FINENESS).round());
            match (b - a).perp_dot(c - a) {
                area if area > 0.0 => triangles.push([a, b, c].map(|corner| corner.as_i64vec2())),
                area if area < 0.0 && !is_closed => {
                    triangles.push([a, c, b].map(|corner| corner.as_i64vec2()))
                }
                _ => {}
            }
        }
    }
    let shadow = without_cracks(flattener.unite(&triangles, outer_sides));
    if may_crack && has_open_crack(&shadow) {
        return without_cracks(shadow.grow(CONTACT).grow(-CONTACT));
    }
    shadow
}

/// Where a corner lies on a neighbour's edge, rounding may open a hairline that reaches the rim,
/// or that parts the region.
fn has_open_crack(region: &Region) -> bool {
    /// To close the cracks of a region with more corners could take long.
    const MOST_CORNERS: usize = 20_000;
    let turns_back = |ring: &Ring| {
        let steps: Vec<_> = around(ring).map(|(from, to)| to - from).collect();
        around(&steps).any(|(arriving, leaving)| {
            let gap = arriving.perp_dot(leaving).abs() / arriving.length().max(leaving.length());
            arriving.length() < CONTACT || (arriving.dot(leaving) < 0.0 && gap < CONTACT)
        })
    };
    region.rings().map(Vec::len).sum::<usize>() <= MOST_CORNERS
        && (region.0.len() > 1 || region.rings().any(turns_back))
}

/// Rings that wind round the same points as the triangles, without the sides that two share.
fn outer_sides(triangles: &[[I64Vec2; 3]]) -> Vec<Ring> {
    let all = triangles.iter().flat_map(|&[a, b, c]| [(a, b), (b, c), (c, a)]);
    let all = all.map(|(a, b)| (a.to_array(), b.to_array()));
    let mut all: Vec<_> = all.map(|(a, b)| if a < b { (a, b, 1) } else { (b, a, -1) }).collect();
    all.sort_unstable();
    let mut onward: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for same in all.chunk_by(|one, other| (one.0, one.1) == (other.0, other.1)) {
        let (count, (a, b, _)) = (same.iter().map(|side| side.2).sum::<isize>(), same[0]);
        let (from, to) = if count > 0 { (a, b) } else { (b, a) };
        for _ in 0..count.abs() {
            onward.entry(from).or_default().push(to);
        }
    }
    let starts: Vec<_> = onward.keys().copied().collect();
    let ring_from = |start| {
        let corners = std::iter::successors(Some(start), |corner| onward.get_mut(corner)?.pop());
        corners.skip(1).map(|corner| I64Vec2::from(corner).as_dvec2() / FINENESS).collect()
    };
    starts.into_iter().map(ring_from).filter(|ring: &Ring| !ring.is_empty()).collect()
}

/// Rounding leaves hairline holes between triangles.
fn without_cracks(mut region: Region) -> Region {
    let is_wide = |ring: &Ring| {
        let perimeter: f64 = around(ring).map(|(a, b)| a.distance(b)).sum();
        signed_area(ring).abs() > perimeter * CONTACT / 2.0
    };
    region.0.retain(|shape| shape.first().is_some_and(is_wide));
    for shape in &mut region.0 {
        shape.retain(is_wide);
    }
    region
}

/// Where a level plane cuts the solids. A face in the plane counts as below it.
pub fn section(solids: &[Solid], height: f64, flattener: &mut Flattener) -> Region {
    let mut cuts = Vec::new();
    for solid in solids {
        let mut own =
            chain(&solid.corners().filter_map(|c| crossing(c, height)).collect::<Vec<_>>());
        if own.iter().map(|ring| signed_area(ring)).sum::<f64>() < 0.0 {
            for ring in &mut own {
                ring.reverse();
            }
        }
        cuts.push(own);
    }
    without_cracks(flattener.unite(&cuts, <[_]>::concat))
}

/// The segment in which a triangle meets the plane, with the solid on its left.
fn crossing(corners: [DVec3; 3], height: f64) -> Option<(DVec2, DVec2)> {
    let [start, end] = cut(corners, 2, height)?.map(DVec3::truncate);
    if start == end { None } else { Some((start, end)) }
}

/// Joins segments end to start. A chain that ends far from its start is part of a sheet.
fn chain(segments: &[(DVec2, DVec2)]) -> Vec<Ring> {
    /// The ends of a chain are far apart from this share of its length on.
    const WIDEST_OPENING: f64 = 0.25;
    let mut loose = LooseSegments::default();
    for &segment in segments {
        loose.0.entry(cell(segment.0)).or_default().push(segment);
    }
    let mut rings = Vec::new();
    for &(seed, _) in segments {
        let Some((start, mut end)) = loose.take_nearest(seed, f64::MIN_POSITIVE) else { continue };
        let (mut ring, mut length) = (vec![start], start.distance(end));
        while let Some((_, next)) = loose.take_nearest(end, end.distance(start).min(WIDEST_CRACK)) {
            ring.push(end);
            length += end.distance(next);
            end = next;
        }
        if end.distance(start) > WIDEST_CRACK {
            ring.push(end);
        }
        if end.distance(start) < WIDEST_OPENING * length {
            rings.push(ring);
        }
    }
    rings
}

/// The segments that are in no ring yet, by the cell in which they start.
#[derive(Default)]
struct LooseSegments(HashMap<I64Vec2, Vec<(DVec2, DVec2)>>);

impl LooseSegments {
    fn take_nearest(&mut self, point: DVec2, within: f64) -> Option<(DVec2, DVec2)> {
        /// Only a degenerate mesh has more segments that start in one cell.
        const MOST_TRIED: usize = 32;
        let (low, high) = (cell(point - within), cell(point + within));
        let cells =
            (low.x..=high.x).flat_map(|x| (low.y..=high.y).map(move |y| I64Vec2::new(x, y)));
        let candidates =
            cells.filter_map(|cell| Some((cell, self.0.get(&cell)?))).flat_map(|(cell, own)| {
                own.iter()
                    .enumerate()
                    .take(MOST_TRIED)
                    .map(move |(n, (start, _))| (start.distance(point), cell, n))
            });
        let (distance, cell, n) = first_least(candidates, |&(distance, ..)| distance)?;
        if distance < within { Some(self.0.get_mut(&cell)?.swap_remove(n)) } else { None }
    }
}

fn cell(point: DVec2) -> I64Vec2 {
    (point / (2.0 * WIDEST_CRACK)).floor().as_i64vec2()
}
