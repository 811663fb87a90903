//! Pairs of shapes whose overlap or gap is known from their construction.

use glam::{DAffine3, DQuat, DVec3};
use proptest::prelude::*;

use super::Contact::*;
use super::testing::{ClashScene, cuboid};
use super::*;
use crate::testing::seeded;

const USUAL: ClashLimits = ClashLimits { tolerance: 0.01, clearance: None };

fn scene() -> ClashScene {
    ClashScene::default()
}

/// 200 mm thick, from x = 0.
fn wall() -> ClashScene {
    scene().block("IfcWall", [0.0, -2.0, -1.5], [0.2, 3.0, 1.2])
}

/// Along the x axis, through the wall.
fn pipe(radii: [f64; 2]) -> ClashScene {
    scene().tube("IfcPipeSegment", [[-1.0, 0.0, 0.0], [1.5, 0.0, 0.0]], radii)
}

/// What the first element of one file does to that of another.
fn clash(one: &ClashScene, other: &ClashScene, limits: ClashLimits) -> Option<Clash> {
    let project = one.with(other);
    let pair = [0, 1].map(|file| project.geometry.files[file].model.by_id(1).unwrap());
    let trial = Judge::new(&project.geometry).try_pair(pair, limits);
    assert_eq!(trial.doubt, None);
    trial.clash
}

/// With its lengths in whole millimetres.
fn contact_within(one: &ClashScene, other: &ClashScene, limits: ClashLimits) -> Option<Contact> {
    let mut contact = clash(one, other, limits)?.contact;
    if let RunsInto { depth: length }
    | RunsThrough { depth: length }
    | LiesInside { depth: length }
    | Encloses { depth: length }
    | TooNear { gap: length } = &mut contact
    {
        *length = (*length * 1000.0).round();
    }
    Some(contact)
}

fn contact(one: &ClashScene, other: &ClashScene) -> Option<Contact> {
    contact_within(one, other, USUAL)
}

#[test]
fn a_shallow_overlap_is_as_deep_as_the_move_that_clears_it() {
    let duct = |reach: f64| scene().block("IfcDuctSegment", [-0.3, 0.0, 0.0], [reach, 2.0, 0.4]);
    assert_eq!(contact(&duct(0.04), &wall()), Some(RunsInto { depth: 40.0 }));
    assert_eq!(contact(&duct(0.011), &wall()), Some(RunsInto { depth: 11.0 }));
    for touching in [0.01, 0.004, 0.0, -0.001] {
        assert_eq!(contact(&duct(touching), &wall()), None);
    }
    let point = clash(&duct(0.04), &wall(), USUAL).unwrap().point;
    assert!(point.abs_diff_eq(DVec3::new(0.02, 1.0, 0.2), 1e-3), "{point}");
    let exact = ClashLimits { tolerance: 0.0, ..USUAL };
    assert_eq!(contact_within(&duct(0.004), &wall(), exact), Some(RunsInto { depth: 4.0 }));
    assert_eq!(contact_within(&duct(0.0), &wall(), exact), None);
}

#[test]
fn a_box_that_is_sunk_beyond_its_middle_must_come_out_the_way_it_went_in() {
    let socket = scene().block("IfcOutlet", [-0.02, 0.0, 0.0], [0.08, 0.1, 0.1]);
    assert_eq!(contact(&socket, &wall()), Some(RunsInto { depth: 80.0 }));
}

#[test]
fn walls_in_line_overlap_although_no_faces_cross() {
    let next = |start: f64| scene().block("IfcWall", [0.0, start, -1.5], [0.2, 7.0, 1.2]);
    assert_eq!(contact(&next(2.95), &wall()), Some(RunsInto { depth: 50.0 }));
    assert_eq!(contact(&next(3.0), &wall()), None);
}

#[test]
fn thin_things_that_pass_through_each_other_clash() {
    let plate = scene().block("IfcPlate", [0.0, -1.0, -0.7], [0.003, 2.0, 1.0]);
    let (points, faces) = cuboid([0.0, -1.0, -0.7], [0.1, 2.0, 1.0]);
    let sheet = scene().mesh("IfcPlate", (points, faces[8..10].to_vec()));
    for thin in [&plate, &sheet] {
        assert_eq!(contact(&pipe([0.05, 0.048]), thin), Some(RunsThrough { depth: 100.0 }));
        assert!(matches!(contact(&pipe([0.003, 0.0]), thin), Some(RunsThrough { .. })));
    }
    assert_eq!(contact(&pipe([0.05, 0.0]), &wall()), Some(RunsThrough { depth: 150.0 }));
}

#[test]
fn one_element_wholly_inside_another_clashes() {
    let small = scene().block("IfcJunctionBox", [0.03, 0.0, 0.0], [0.08, 0.3, 0.3]);
    assert_eq!(contact(&small, &wall()), Some(LiesInside { depth: 80.0 }));
    assert_eq!(contact(&wall(), &small), Some(Encloses { depth: 80.0 }));
}

#[test]
fn an_open_box_has_an_inside_but_an_open_tube_has_none() {
    let (points, faces) = cuboid([-1.0, -0.3, -0.3], [2.0, 0.3, 0.3]);
    let with =
        |count: usize| scene().mesh("IfcDuctSegment", (points.clone(), faces[..count].to_vec()));
    let small = scene().block("IfcSensor", [0.0; 3], [0.1; 3]);
    assert!(matches!(contact(&small, &with(10)), Some(LiesInside { .. })));
    assert_eq!(contact(&small, &with(8)), None);
    assert!(matches!(contact(&with(8), &wall()), Some(RunsThrough { .. })));
}

#[test]
fn a_pipe_clashes_with_its_opening_only_if_it_is_too_wide() {
    let holed = wall()
        .tube("IfcOpeningElement", [[0.0; 3], [0.2, 0.0, 0.0]], [0.1, 0.0])
        .and("IFCRELVOIDSELEMENT(@,$,$,$,#1,#2)");
    for radius in [0.05, 0.1, 0.104] {
        assert_eq!(contact(&pipe([radius, 0.0]), &holed), None);
    }
    let Some(RunsInto { depth } | RunsThrough { depth }) = contact(&pipe([0.13, 0.0]), &holed)
    else {
        panic!("no clash");
    };
    assert!((depth - 30.0).abs() <= 2.0, "{depth}");
}

#[test]
fn a_pipe_may_pass_through_a_sleeve_that_is_drawn_solid() {
    let sleeve = |scene: ClashScene, radii| {
        scene.tube("IfcBuildingElementProxy", [[-0.02, 0.0, 0.0], [0.22, 0.0, 0.0]], radii)
    };
    let (pipe, solid) = (pipe([0.05, 0.0]), sleeve(scene(), [0.07, 0.0]));
    assert!(contact(&pipe, &solid).is_some());
    assert_eq!(contact(&pipe, &solid.named(1, "Pipe sleeve")), None);
    assert_eq!(contact(&pipe, &sleeve(wall(), [0.07, 0.06]).named(2, "Sleeve")), None);
    for too_narrow in [[0.03, 0.0], [0.07, 0.03]] {
        assert!(contact(&pipe, &sleeve(scene(), too_narrow).named(1, "Sleeve")).is_some());
    }
}

#[test]
fn a_pipe_may_lie_in_its_own_insulation_but_not_cross_that_of_another() {
    let pipe = pipe([0.05, 0.0]);
    let own = scene().tube("IfcCovering", [[-1.0, 0.0, 0.0], [1.5, 0.0, 0.0]], [0.15, 0.0]);
    assert_eq!(contact(&pipe, &own.named(1, "Pipe insulation")), None);
    for class in ["IfcCovering", "IfcDuctSegment"] {
        let across = scene().block(class, [0.0, -2.0, -0.2], [0.4, 3.0, 0.2]);
        assert!(contact(&pipe, &across.named(1, "Duct with insulation")).is_some(), "{class}");
    }
}

#[test]
fn twins_are_found_however_they_are_built_but_layers_are_none() {
    let mut halves = scene();
    let blocks = [-2.0, 0.5].map(|y| {
        let corner = halves.add(format!("IFCCARTESIANPOINT((0.,{y:?},-1.5))"));
        let frame = halves.add(format!("IFCAXIS2PLACEMENT3D({corner},$,$)"));
        halves.add(format!("IFCBLOCK({frame},0.2,2.5,2.7)"))
    });
    let halves = halves.element("IfcWall", &blocks.join(","));
    assert_eq!(contact(&halves, &wall()), Some(Duplicate));
    let with_door = wall()
        .block("IfcOpeningElement", [0.0, -1.5, -1.5], [0.2, 2.5, 1.0])
        .and("IFCRELVOIDSELEMENT(@,$,$,$,#1,#2)");
    assert_eq!(contact(&with_door, &wall()), Some(Duplicate));
    let layer = |z: f64| scene().block("IfcCovering", [0.0, 0.0, z], [2.0, 2.0, z + 0.004]);
    assert_eq!(contact(&layer(0.0), &layer(0.0)), Some(Duplicate));
    assert_eq!(contact(&layer(0.0), &layer(0.004)), None);
    let project = halves.with(&wall());
    let bodies: Vec<_> =
        project.all("IfcWall").map(|own| project.geometry.body(own).unwrap()).collect();
    assert!(are_twins(&bodies[0], &bodies[1]));
}

#[test]
fn a_gap_is_measured_between_the_true_surfaces() {
    let across = scene().tube("IfcPipeSegment", [[0.3, -1.0, 0.13], [0.3, 1.0, 0.13]], [0.05, 0.0]);
    let within =
        |clearance| contact_within(&pipe([0.05, 0.0]), &across, ClashLimits { clearance, ..USUAL });
    assert_eq!(within(Some(0.05)), Some(TooNear { gap: 30.0 }));
    assert_eq!([within(Some(0.03)), within(None)], [None; 2]);
}

#[test]
fn a_mirrored_and_stretched_instance_clashes_where_it_stands() {
    let mut mapped = scene();
    let origin = mapped.add("IFCCARTESIANPOINT((0.,0.,0.))");
    let frame = mapped.add(format!("IFCAXIS2PLACEMENT3D({origin},$,$)"));
    let block = mapped.add(format!("IFCBLOCK({frame},1.,0.1,0.1)"));
    let shape = mapped.add(format!("IFCSHAPEREPRESENTATION($,$,$,({block}))"));
    let map = mapped.add(format!("IFCREPRESENTATIONMAP({frame},{shape})"));
    let (back, at) =
        (mapped.add("IFCDIRECTION((-1.,0.,0.))"), mapped.add("IFCCARTESIANPOINT((2.17,0.,0.))"));
    let operator = mapped.add(format!("IFCCARTESIANTRANSFORMATIONOPERATOR3D({back},$,{at},2.,$)"));
    let item = mapped.add(format!("IFCMAPPEDITEM({map},{operator})"));
    assert_eq!(
        contact(&mapped.element("IfcDuctSegment", &item), &wall()),
        Some(RunsInto { depth: 30.0 })
    );
}

proptest! {
    #![proptest_config(seeded(150))]

    /// Two boxes part soonest across a face of one or across an edge of each, as two triangles do.
    #[test]
    fn turned_boxes_have_the_depth_that_their_corners_give(
        turns in prop::array::uniform2(prop::array::uniform3(-3.0..3.0)),
        toward in prop::array::uniform3(0.1..1.0),
        wanted in -0.05..0.06,
    ) {
        let turns = turns.map(|turn| DAffine3::from_quat(DQuat::from_scaled_axis(turn.into())));
        let (corners, faces) = cuboid([-0.5, -0.3, -0.2], [0.5, 0.3, 0.2]);
        let placed = |side: usize, shift: f64| -> Vec<DVec3> {
            let shift = DVec3::from(toward) * shift + DVec3::new(5e5, 6e6, 0.0);
            corners.iter().map(|&corner| turns[side].transform_point3(corner) + shift).collect()
        };
        let [own, theirs] = turns.map(|turn| DVec3::AXES.map(|axis| turn.matrix3 * axis));
        let crossed = own.iter().flat_map(|a| theirs.map(|b| a.cross(b).normalize()));
        let axes: Vec<_> = crossed.chain(own).chain(theirs).collect();
        let depth_at = |shift: f64| {
            let reach = |sides: [DVec3; 3], axis: DVec3| {
                DVec3::from(sides.map(|side| side.dot(axis).abs())).dot(DVec3::new(0.5, 0.3, 0.2))
            };
            let apart = |axis: DVec3| (DVec3::from(toward) * shift).dot(axis).abs();
            axes.iter().map(|&axis| reach(own, axis) + reach(theirs, axis) - apart(axis)).fold(f64::MAX, f64::min)
        };
        let shift = (0..).map(|step| f64::from(step) * 0.002).find(|&shift| depth_at(shift) < wanted).unwrap();
        let pair = [placed(0, 0.0), placed(1, shift)].map(|points| scene().mesh("IfcBeam", (points, faces.clone())));
        let (found, depth) = (clash(&pair[0], &pair[1], USUAL).map(|own| own.contact), depth_at(shift));
        match found {
            Some(RunsInto { depth: found }) => prop_assert!((found - depth).abs() < 0.003, "{found} for {depth}"),
            found => prop_assert!(found.is_none() && depth < 0.012, "{found:?} for {depth}"),
        }
    }
}

#[test]
fn the_origin_markers_of_two_files_are_no_duplicates() {
    let proxy = |name| scene().block("IfcBuildingElementProxy", [0.0; 3], [1.0; 3]).named(1, name);
    let contact =
        |names: [&'static str; 2]| contact_within(&proxy(names[0]), &proxy(names[1]), USUAL);
    assert_eq!(contact(["Origin", "Project base point:1234"]), None);
    assert_eq!(contact(["Original pump", "Original pump"]), Some(Duplicate));
    assert_eq!(contact(["Origin", "Pump"]), Some(Duplicate));
}
