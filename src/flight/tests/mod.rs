mod exports;
mod ramps;
mod stairs;
mod surroundings;

use super::testing::{Scene, Solid, moved};
use crate::project::Project;

/// `expected` is `field=value ...`, to within 3 mm or 0.3 %; a slope to within 0.001.
#[track_caller]
fn assert_measures(project: &Project, id: u64, expected: &str) {
    let found = project.flights.measurements(project.first().by_id(id).unwrap()).unwrap();
    let all: Vec<_> = found.iter().map(|m| format!("{}={:?}", m.field, m.value)).collect();
    for (field, wanted) in expected.split(' ').map(|pair| pair.split_once('=').unwrap()) {
        let value = found.iter().find(|m| m.field == field).unwrap().value.clone().ok();
        let is_right = match (value, wanted.parse::<f64>().ok()) {
            (Some(value), Some(wanted)) if field.ends_with("slope") => {
                (value - wanted).abs() < 0.001
            }
            (Some(value), Some(wanted)) => (value - wanted).abs() < 0.003 * wanted.max(1.0),
            (value, wanted) => value == wanted,
        };
        assert!(is_right, "{field} is not {wanted} in {all:?}");
    }
}

/// Also turned, far from the origin, and inside out.
#[track_caller]
fn assert_body(class: &str, solids: &[Solid], expected: &str) {
    let mut elsewhere = moved(solids, 143.0, [512_345.0, 6_123_456.0, 310.0]);
    elsewhere.iter_mut().flat_map(|solid| &mut solid.0).for_each(|face| face.reverse());
    assert_measures(&Scene::of(class, solids).project(), 1, expected);
    assert_measures(&Scene::of(class, &elsewhere).project(), 1, expected);
}
