//! How wide a door is with one leaf open, from its frame and its leaves.

use glam::{DAffine3, DMat3, DVec3};

use crate::geometry::{Bounds, Solid};
use crate::model::Instance;
use crate::plane::cut;
use crate::statistics::{first_least, greatest};

/// In metres: what a leaf that has swung open still takes of the width.
const OPEN_LEAF: f64 = 0.04;
/// In metres: a frame leaves its middle empty between these heights. Below them it may have a sill.
const FRAME_IS_OPEN: [f64; 2] = [0.05, 1.4];
/// In metres: the height at which the width is taken.
const WAIST: f64 = 0.8;
/// The least share of the doorway's width that a frame spans, and that is clear within one.
const FRAME_SHARE: f64 = 0.8;
const LEAST_CLEAR_SHARE: f64 = 0.5;
/// In metres. What is lower is a handle or a panel, and no leaf.
const LOWEST_LEAF: f64 = 1.6;
/// Each of two leaves has at least this share of the clear width, and both this share together.
const NARROWEST_LEAF: f64 = 0.15;
const BOTH_LEAVES: f64 = 0.92;

/// Within its frame, and through one open leaf.
/// `middle` is that of the doorway's foot, `through` leads through it, and `width` is its width.
pub fn clear_widths(
    door: Instance,
    solids: &[Solid],
    middle: DVec3,
    through: DVec3,
    width: f64,
) -> [f64; 2] {
    let axes = DMat3::from_cols(through.cross(DVec3::Z), through, DVec3::Z);
    let to_door = DAffine3::from_mat3_translation(axes, middle).inverse();
    let solids = Vec::from_iter(solids.iter().map(|solid| solid.moved(to_door)));
    let within_frames = solids.iter().filter_map(|solid| width_within_frame(solid, width));
    let clear = within_frames.fold(width, f64::min);
    let operation = operation(door).unwrap_or_default();
    if ["SLIDING", "ROLLING", "FOLDING"].iter().any(|word| operation.contains(word)) {
        return [clear; 2];
    }
    let by_type = if operation.starts_with("DOUBLE_DOOR") { clear / 2.0 } else { clear };
    [clear, wider_of_two_leaves(&solids, clear).unwrap_or(by_type) - OPEN_LEAF]
}

fn operation(door: Instance) -> Option<String> {
    let holders = [Some(door), door.type_object()].into_iter().flatten();
    let mut operations = holders.filter_map(|holder| holder.get("OperationType").item());
    Some(operations.find(|operation| operation != "NOTDEFINED")?.into_owned())
}

/// None unless the solid is a frame: two jambs and a head, with nothing between the jambs.
fn width_within_frame(solid: &Solid, width: f64) -> Option<f64> {
    let [low, high] = FRAME_IS_OPEN;
    let mut in_middle = solid.corners().filter_map(|corners| cut(corners, 0, 0.0));
    if solid.bounds().size().x < FRAME_SHARE * width
        || in_middle.any(|[a, b]| a.z.min(b.z) < high && a.z.max(b.z) > low)
    {
        return None;
    }
    let at_waist = solid.corners().filter_map(|corners| cut(corners, 2, WAIST)).flatten();
    let left = at_waist.clone().map(|end| end.x).filter(|&x| x < 0.0).reduce(f64::max)?;
    let right = at_waist.map(|end| end.x).filter(|&x| x > 0.0).reduce(f64::min)?;
    if right - left >= LEAST_CLEAR_SHARE * width { Some(right - left) } else { None }
}

/// None unless two leaves side by side fill the clear width.
fn wider_of_two_leaves(solids: &[Solid], clear: f64) -> Option<f64> {
    let is_leaf = |bounds: &Bounds| {
        let DVec3 { x: width, z: height, .. } = bounds.size();
        height >= LOWEST_LEAF && (NARROWEST_LEAF..1.0 - NARROWEST_LEAF).contains(&(width / clear))
    };
    let leaves = solids.iter().map(Solid::bounds).filter(is_leaf);
    let left = first_least(leaves.clone(), |leaf| leaf.min.x)?;
    let right = greatest(leaves, |leaf| leaf.max.x)?;
    let [one, other] = [left, right].map(|leaf| leaf.size().x);
    let fill_it = left.centre().x < right.min.x && one + other >= BOTH_LEAVES * clear;
    if fill_it { Some(one.max(other)) } else { None }
}
