use super::assert_measures;
use crate::flight::Field;
use crate::flight::testing::{Scene, block, incline, moved, ramp, treads};
use crate::text::DisplayUnits;

#[test]
fn headroom_is_to_the_edge_of_the_stairwell() {
    let floor = [block([-2.0, 8.0], [-2.0, 3.0], [2.52, 2.72])];
    let scene = Scene::of("IfcStairFlight", &treads(15, 0.17, 0.28)).with(2, "IfcSlab", &floor);
    assert_measures(&scene.project(), 1, "headroom=0");
    let well = [block([0.56, 4.23], [0.05, 1.0], [2.52, 2.72])];
    let scene =
        scene.with(3, "IfcOpeningElement", &well).and("#4=IFCRELVOIDSELEMENT(@,$,$,$,#2,#3);");
    assert_measures(&scene.project(), 1, "headroom=2.01");
}

#[test]
fn a_doorway_gives_the_headroom_and_the_clear_width() {
    let scene = Scene::of("IfcRampFlight", &[ramp(6.0, 1.5, 0.3)])
        .with(2, "IfcWall", &[block([2.7, 3.0], [-2.0, 3.0], [0.0, 3.0])])
        .with(3, "IfcOpeningElement", &[block([2.6, 3.1], [0.1, 1.4], [0.0, 2.25])])
        .with(4, "IfcRailing", &[block([1.0, 1.04], [0.0, 1.5], [1.9, 1.94])])
        .and("#5=IFCRELVOIDSELEMENT(@,$,$,$,#2,#3);");
    assert_measures(&scene.project(), 1, "headroom=2.1 clear_width=1.3");
}

#[test]
fn a_shape_in_doubt_makes_unknown_only_what_it_would_lessen() {
    let scene = |class, doubtful| {
        let walls = [-0.2, 1.5].map(|y| block([0.0, 6.0], [y, y + 0.2], [0.0, 3.0]));
        Scene::of("IfcRampFlight", &[ramp(6.0, 1.5, 0.3)])
            .with(2, "IfcWall", &walls)
            .with(3, "IfcSlab", &[block([0.0, 6.0], [0.0, 1.5], [3.0, 3.2])])
            .with_doubt(4, class, doubtful)
            .project()
    };
    let beam = |z| scene("IfcBeam", block([2.0, 2.3], [0.0, 1.5], [z, z + 0.3]));
    assert_measures(&beam(2.0), 1, "headroom=? clear_width=1.5");
    assert_measures(&beam(3.2), 1, "headroom=2.7 clear_width=1.5");
    let column = |y| scene("IfcColumn", block([2.0, 2.3], [y, y + 0.2], [0.0, 3.0]));
    assert_measures(&column(0.0), 1, "headroom=2.7 clear_width=?");
    assert_measures(&column(-0.3), 1, "headroom=2.7 clear_width=1.5");
}

#[test]
fn a_body_that_is_only_partly_read_is_not_measured() {
    let level = block([0.0, 2.0], [0.0, 1.5], [-0.2, 0.0]);
    for (class, solid) in [("IfcRampFlight", ramp(6.0, 1.5, 0.3)), ("IfcSlab LANDING", level)] {
        let project = Scene::new().with_doubt(1, class, solid).project();
        assert_measures(&project, 1, "slope=? width=?");
        let volume = project.flights.value(project.first().by_id(1).unwrap(), Field::Volume);
        assert!(volume.unwrap_err().contains("has no usable Radius"));
    }
}

#[test]
fn the_table_sets_each_declared_value_beside_its_measurement() {
    let declared =
        [("Slope", "IFCPLANEANGLEMEASURE(0.0798)"), ("ClearWidth", "IFCLENGTHMEASURE(1.1)")];
    let scene = Scene::of("IfcRampFlight", &[ramp(5.0, 1.2, 0.4)]);
    let project = scene.declaring("Pset_RampFlightCommon", &declared).project();
    let lines =
        project.flights.comparisons(project.first().by_id(1).unwrap(), DisplayUnits::Metric);
    let declared =
        lines.iter().filter_map(|line| Some((&*line.name, line.declared.as_deref()?, line.agrees)));
    assert_eq!(
        Vec::from_iter(declared),
        [("Slope", "4.6° 8% 1:12.5", Some(true)), ("Clear width", "1100 mm", None)]
    );
}

#[test]
fn an_unequal_value_that_is_accepted_has_a_reason_and_no_tick() {
    let scene = Scene::of("IfcStairFlight", &treads(15, 0.17, 0.28));
    let project = scene
        .declaring("Pset_StairFlightCommon", &[("NumberOfRiser", "IFCCOUNTMEASURE(16.)")])
        .project();
    let lines =
        project.flights.comparisons(project.first().by_id(1).unwrap(), DisplayUnits::Metric);
    let risers = lines.iter().find(|line| line.name == "Risers").unwrap();
    assert_eq!(
        (risers.agrees, risers.remark),
        (None, Some("accepted: counts one more riser, up to the floor above"))
    );
}

#[test]
fn the_clear_width_does_not_reach_over_a_well() {
    let upper = moved(&[incline([0.0, 6.0], [0.0, 1.5], [0.5, 1.0], 0.2)], 180.0, [6.0, 3.2, 0.0]);
    let scene = Scene::of("IfcRampFlight", &[ramp(6.0, 1.5, 0.5)]).with(2, "IfcRampFlight", &upper);
    let scene = scene.with(3, "IfcWall", &[block([0.0, 6.0], [-0.45, -0.25], [0.0, 3.0])]);
    assert_measures(&scene.project(), 1, "clear_width=1.5");
}

#[test]
fn what_is_above_and_beside_may_be_in_another_file() {
    let other = Scene::of("IfcBeam", &[block([2.0, 2.3], [-1.0, 3.0], [2.1, 2.4])]).with(
        2,
        "IfcColumn",
        &[block([4.0, 4.4], [-0.2, 0.2], [0.0, 3.0])],
    );
    let project = Scene::of("IfcRamp", &[ramp(6.0, 1.5, 0.3)]).beside(&other);
    assert_measures(&project, 1, "headroom=1.985 clear_width=1.3");
}
