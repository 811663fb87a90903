//! Which way to turn the page.

use glam::DVec2;

use crate::building::main_direction;
use crate::geometry::Geometry;
use crate::plot::drawing::Compass;

/// Turns the page by less than 45° so that most walls run along it, which cells draw far better.
pub fn compass(geometry: &Geometry) -> Compass {
    let x_axis = DVec2::from_angle(-main_direction(geometry).unwrap_or(0.0));
    Compass { x_axis, north: x_axis.rotate(geometry.north()) }
}
