//! Which way a building's walls run.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4};

use super::level::sample;
use super::places::main_file;
use crate::geometry::Geometry;
use crate::model::Instance;
use crate::sort::Sort;
use crate::statistics::greatest;

/// The first of these classes that the model has gives the direction.
const GUIDES: [&str; 6] =
    ["IfcWall", "IfcBeam", "IfcSlab", "IfcStairFlight", "IfcStair", "IfcRamp"];
/// In radians: 5 mm in a metre, which allows for rounded coordinates.
const PARALLEL: f64 = 0.005;
/// In radians. A smaller turn would move nothing by as much as a dot.
const LEAST_TURN: f64 = 1e-4;

#[derive(Clone, Copy)]
struct WallEdge {
    /// From the nearest axis.
    angle: f64,
    length: f64,
}

/// In radians from the nearest axis. None unless more than half of a sample's length runs one way.
pub fn main_direction(geometry: &Geometry) -> Option<f64> {
    let mut guides = GUIDES.into_iter().map(|class| main_file(geometry).all(class));
    let elements = sample(guides.find(|all| all.len() > 0)?);
    let mut edges: Vec<WallEdge> = elements.filter_map(|one| longest_edge(geometry, one)).collect();
    edges.order_by(|a, b| a.length.total_cmp(&b.length));
    let length_along = |angle: &f64| -> f64 {
        let parallel = edges.iter().filter(|edge| (edge.angle - angle).abs() < PARALLEL);
        parallel.map(|edge| edge.length).sum()
    };
    let best = greatest(edges.iter().map(|edge| edge.angle), length_along)?;
    let total: f64 = edges.iter().map(|edge| edge.length).sum();
    if best.abs() > LEAST_TURN && length_along(&best) > total / 2.0 { Some(best) } else { None }
}

fn longest_edge(geometry: &Geometry, element: Instance) -> Option<WallEdge> {
    let outline = geometry.body(element).ok()?.outline();
    let edge = greatest(outline.edges().map(|(a, b)| b - a), |edge| edge.length())?;
    let angle = (edge.to_angle() + FRAC_PI_4).rem_euclid(FRAC_PI_2) - FRAC_PI_4;
    Some(WallEdge { angle, length: edge.length() })
}
