//! Finds the pairs of elements whose boxes are close enough to be worth trying.

use std::cell::OnceCell;
use std::cmp::Reverse;

use super::judge::ClashLimits;
use crate::geometry::{Bounds, BoxTree};
use crate::model::{Handle, Instance};
use crate::sort::Sort;

/// A real project has about ten pairs for each element. Many more mean a heap in one place.
const MOST_PAIRS_EACH: usize = 100;
const MOST_PAIRS_BESIDES: usize = 1_000_000;

/// Boxes that differ by less than this, in metres, are alike.
const ALIKE: f64 = 1e-3;

/// Which of two elements runs into the other: the one in the earlier row. It is also the one that
/// is easier to move. Whatever is in no row stands at the empty one.
const MOVABILITY: [&[&str]; 9] = [
    &["IfcFlowSegment"],
    &["IfcFlowFitting"],
    &["IfcDistributionElement"],
    &[],
    &["IfcBeam", "IfcStair", "IfcStairFlight", "IfcRamp", "IfcRampFlight"],
    &["IfcColumn", "IfcMember", "IfcPile", "IfcChimney"],
    &["IfcWall", "IfcCurtainWall", "IfcPlate", "IfcCovering", "IfcBuildingElementPart"],
    &["IfcSlab", "IfcRoof", "IfcFooting"],
    &["IfcGeographicElement", "IfcGeotechnicalElement", "IfcEarthworksElement"],
];
const ANYTHING_ELSE: usize = 3;

/// An element with a box around it, and the sides of the search that it is on.
#[derive(Clone, Copy)]
pub struct Candidate<'p> {
    pub element: Instance<'p>,
    pub bounds: Bounds,
    pub sides: [bool; 2],
    /// The position of its file in the project.
    pub file: usize,
}

pub struct Pairs<'p> {
    /// The one that runs into the other comes first. Pairs that are near each other stay together.
    pub close: Vec<[Instance<'p>; 2]>,
    /// Whether there were too many to list them all.
    pub is_cut_short: bool,
}

/// The pairs whose first element is of this file. So each pair belongs to just one file.
pub fn pairs_of<'p>(file: usize, candidates: &[Candidate<'p>], limits: ClashLimits) -> Pairs<'p> {
    let own: Vec<_> = candidates.iter().filter(|own| own.file == file).collect();
    let tree = BoxTree::new(&own.iter().map(|own| own.bounds).collect::<Vec<_>>());
    let own_ranks = vec![OnceCell::new(); own.len()];
    let is_on = [0, 1].map(|side| own.iter().any(|own| own.sides[side]));
    let most = MOST_PAIRS_BESIDES + MOST_PAIRS_EACH * candidates.len();
    let (mut found, mut seen) = (Vec::new(), 0);
    for other in candidates.iter().filter(|other| are_opposed(is_on, other.sides)) {
        let near = tree.touching(other.bounds.grow(limits.clearance.unwrap_or(ALIKE)));
        seen += near.len();
        if seen > most {
            break;
        }
        let their_rank = OnceCell::new();
        for position in near {
            let one = own[position];
            if are_opposed(one.sides, other.sides)
                && are_close(one.bounds, other.bounds, limits)
                && own_ranks[position].get_or_init(|| rank(one))
                    < their_rank.get_or_init(|| rank(other))
            {
                found.push((position, other.element));
            }
        }
    }
    let mut place_in_tree = vec![0; own.len()];
    for (place, position) in tree.touching(Bounds::EVERYWHERE).into_iter().enumerate() {
        place_in_tree[position] = place;
    }
    found.order_by_key(|&(position, _)| place_in_tree[position]);
    let close = found.into_iter().map(|(position, other)| [own[position].element, other]).collect();
    Pairs { close, is_cut_short: seen > most }
}

fn are_opposed(one: [bool; 2], other: [bool; 2]) -> bool {
    (one[0] && other[1]) || (one[1] && other[0])
}

fn are_close(one: Bounds, other: Bounds, limits: ClashLimits) -> bool {
    // Twins that are thinner than the tolerance overlap by less than it.
    let thinnest = one.size().min(other.size()).min_element();
    limits.clearance.is_some() || one.overlap(other) > limits.tolerance.min(thinnest / 2.0 - ALIKE)
}

/// Of two that are as movable, the smaller comes first, and then that of the later file.
fn rank(own: &Candidate) -> (usize, u64, Reverse<(usize, Handle)>) {
    let row = MOVABILITY.iter().position(|classes| own.element.is_any(classes));
    let size = (own.bounds.size().length() / ALIKE).round() as u64;
    (row.unwrap_or(ANYTHING_ELSE), size, Reverse((own.file, own.element.handle())))
}
