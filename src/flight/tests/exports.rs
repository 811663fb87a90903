//! What the next export takes over of a survey, and what it must not.

use super::assert_measures;
use crate::flight::RouteKind;
use crate::flight::earlier::SurveyInputs;
use crate::flight::testing::{Scene, block, floor, ramp};
use crate::project::Project;

fn next_export(earlier: &Project, scene: Scene) -> Project {
    Project::join(vec![scene.project().geometry.files[0].model.clone()], &earlier.geometry.files)
}

#[test]
fn a_ramp_is_surveyed_again_only_if_its_body_has_changed() {
    let scene = |rise| Scene::of("IfcRamp", &[ramp(6.0, 1.5, rise)]);
    let first = scene(0.3).project();
    assert_measures(&first, 1, "slope=0.05");
    for (rise, is_kept, slope) in [(0.3, true, "slope=0.05"), (0.6, false, "slope=0.1")] {
        let next = next_export(&first, scene(rise));
        let own = next.first().by_id(1).unwrap();
        let recalled = SurveyInputs::new(&next.flights, &[own], RouteKind::Ramp).recall(&[own]);
        assert_eq!(recalled.is_some(), is_kept);
        assert_eq!(next.flights.route(own).unwrap().stretches[0].element, own.element_id());
        assert_measures(&next, 1, slope);
    }
}

#[test]
fn a_step_that_is_measured_from_its_floor_follows_that_floor() {
    let scene = |level| {
        let step = block([0.0, 0.3], [0.0, 1.0], [0.14, 0.18]);
        Scene::of("IfcStair", &[step]).with(2, "IfcSlab", &floor([-2.0, 0.0], level))
    };
    let first = scene(0.0).project();
    assert_measures(&first, 1, "riser_height=0.18");
    assert_measures(&next_export(&first, scene(0.05)), 1, "riser_height=0.13");
}
