use super::testing::*;
use super::{HindranceKind, RoomReach, Unsettled, WayStart};
use crate::flight::testing::{Scene, Solid, block, incline, moved, solid_steps};

#[test]
fn the_way_through_a_door_is_about_as_long_as_the_straight_one() {
    let found = Found::in_scene(&with_door(two_rooms(), 0.9));
    assert_eq!((found.is_reachable(OFFICE), found.via(OFFICE)), (Some(true), vec![DOOR]));
    let length = found.room(OFFICE).length;
    assert!((4.2..4.7).contains(&length), "{length}");
    let area = found.access.reached_area(-1.0..1.0);
    assert!((36.0..42.0).contains(&area), "{area}");
}

#[test]
fn a_door_is_as_wide_as_its_frame_and_one_open_leaf_leave_it() {
    let barriers = |gap: f64, door: &[Solid]| {
        let scene = two_rooms().with(PARTITION, "IfcWall", &partition(0.1, gap));
        Found::in_scene(&scene.with(DOOR, "IfcDoor", door)).barriers(OFFICE)
    };
    assert_eq!(barriers(0.84, &[leaf([1.0, 1.84])]), []);
    assert_eq!(barriers(0.8, &[leaf([1.0, 1.8])]), [(DOOR, "door-width", 760)]);
    assert_eq!(barriers(1.4, &[leaf([1.0, 1.7]), leaf([1.7, 2.4])]), [(DOOR, "door-width", 660)]);
    assert_eq!(barriers(1.4, &[leaf([1.0, 1.9]), leaf([1.9, 2.4])]), []);
    let jambs = [[1.0, 1.06], [1.84, 1.9]].map(|y| block([4.0, 4.1], y, [0.0, 2.1]).0).concat();
    assert_eq!(barriers(0.9, &[Solid(jambs), leaf([1.06, 1.84])]), [(DOOR, "door-width", 740)]);
}

#[test]
fn a_gap_is_measured_to_millimetres_at_any_angle_to_the_grid() {
    for degrees in [0.0, 7.0, 30.0, 45.0] {
        let barriers = |width: f64| {
            let sides = [[-9.0, -width / 2.0], [width / 2.0, 9.0]];
            let passage = sides.map(|y| block([-0.6, 0.6], y, [0.0, 2.8]));
            let scene =
                two_rooms().with(7, "IfcColumn", &moved(&passage, degrees, [5.0, 2.0, 0.0]));
            Found::in_scene(&scene).barriers(OFFICE)
        };
        assert_eq!(barriers(0.905), [], "{degrees}");
        for width in [0.5, 0.6, 0.885] {
            let [(7, "width", measured)] = barriers(width)[..] else {
                panic!("{width} at {degrees}")
            };
            assert!(
                (f64::from(measured) - width * 1000.0).abs() <= 10.0,
                "{measured} at {degrees}"
            );
        }
    }
}

#[test]
fn a_way_may_be_narrower_for_a_short_length() {
    let is_reachable = |thickness: f64, gap: f64| {
        Found::in_scene(&two_rooms().with(PARTITION, "IfcWall", &partition(thickness, gap)))
            .is_reachable(OFFICE)
    };
    let answers =
        [(0.3, 0.85), (0.3, 0.78), (0.9, 0.85)].map(|(deep, gap)| is_reachable(deep, gap));
    assert_eq!(answers, [Some(true), Some(false), Some(false)]);
}

#[test]
fn posts_that_are_thinner_than_the_grid_still_bar_the_way() {
    let post =
        |n: u32| block([5.0, 5.02], [0.7, 0.72].map(|y| y + f64::from(n) * 0.65), [0.0, 1.0]);
    let found =
        Found::in_scene(&two_rooms().with(7, "IfcColumn", &Vec::from_iter((0..5).map(post))));
    assert!(
        matches!(found.barriers(OFFICE)[..], [(7, "width", 630..=700)]),
        "{:?}",
        found.barriers(OFFICE)
    );
}

#[test]
fn a_step_a_threshold_and_a_beam_are_barriers_only_beyond_their_limits() {
    let barriers = |class: &str, x: [f64; 2], z: [f64; 2]| {
        Found::in_scene(&two_rooms().with(7, class, &[block(x, [0.0, 4.0], z)])).barriers(OFFICE)
    };
    assert_eq!(barriers("IfcCovering", [5.0, 10.0], [0.0, 0.012]), []);
    assert_eq!(barriers("IfcCovering", [5.0, 10.0], [0.0, 0.05]), [(7, "step", 50)]);
    assert_eq!(barriers("IfcMember", [5.0, 5.04], [0.0, 0.03]), [(7, "step", 30)]);
    assert_eq!(barriers("IfcBeam", [5.0, 5.05], [2.05, 2.8]), []);
    assert_eq!(barriers("IfcBeam", [5.0, 5.05], [1.9, 2.8]), [(7, "headroom", 1900)]);
}

#[test]
fn furniture_is_ignored_and_a_proxy_that_may_be_furniture_is_a_doubt() {
    let found = |class: &str| {
        let scene = two_rooms().with(PARTITION, "IfcWall", &partition(0.1, 1.2));
        Found::in_scene(&scene.with(7, class, &[block([3.6, 4.4], [1.05, 2.15], [0.0, 0.8])]))
    };
    assert_eq!(found("IfcFurniture").is_reachable(OFFICE), Some(true));
    assert_eq!(found("IfcBuildingElementProxy").doubt(OFFICE), Some(HindranceKind::UnknownObject));
}

#[test]
fn a_window_is_no_way() {
    let scene = with_door(two_rooms(), 0.9).with(
        7,
        "IfcWindow",
        &[block([5.5, 5.55], [0.0, 4.0], [0.0, 2.8])],
    );
    let found = Found::in_scene(&scene);
    assert_eq!((found.room(OFFICE).reach, found.barriers(OFFICE)), (RoomReach::CutOff, vec![]));
}

#[test]
fn a_room_with_no_floor_stands_on_its_own_bottom() {
    let scene = with_door(rooms_with_no_floor(), 0.9).with(
        7,
        "IfcSpace",
        &[block([4.1, 6.0], [0.0, 4.0], [0.0, 2.8])],
    );
    let found = Found::in_scene(&scene);
    assert_eq!((found.is_reachable(OFFICE), found.access.floorless.len()), (Some(true), 3));
}

#[test]
fn a_door_to_where_no_floor_is_modelled_leaves_the_room_behind_it_unknown() {
    let walls =
        [&partition(0.1, 0.9)[..], &moved(&partition(0.1, 0.9), 0.0, [1.9, 0.0, 0.0])].concat();
    let scene = rooms_with_no_floor()
        .with(PARTITION, "IfcWall", &walls)
        .with(DOOR, "IfcDoor", &[leaf([1.0, 1.9])])
        .with(7, "IfcDoor", &moved(&[leaf([1.0, 1.9])], 0.0, [1.9, 0.0, 0.0]));
    assert_eq!(Found::in_scene(&scene).doubt(OFFICE), Some(HindranceKind::NoFloorBeyond));
}

#[test]
fn one_raised_door_is_a_step_but_a_habit_of_them_is_a_missing_finish() {
    let found = |doors: u32| {
        let mut scene = two_rooms().with(PARTITION, "IfcWall", &partition(0.1, 0.9));
        for n in 0..doors {
            let place = [f64::from(n) * 1.5, 0.0, 0.1];
            scene = scene.with(DOOR + n, "IfcDoor", &moved(&[leaf([1.0, 1.9])], 0.0, place));
        }
        Found::in_scene(&scene)
    };
    assert_eq!(found(1).barriers(OFFICE), [(DOOR, "step", 100)]);
    let habit = found(3);
    assert_eq!(habit.is_reachable(OFFICE), Some(true));
    assert!(habit.access.missing_finish.is_some_and(|finish| (finish - 0.1).abs() < 1e-6));
}

#[test]
fn a_stair_that_a_wall_runs_through_is_still_the_barrier() {
    let steps = moved(&solid_steps(&[0.2, 0.4, 0.6, 0.8, 1.0, 1.2], 0.3), 0.0, [4.2, 1.0, 0.0]);
    let scene = Scene::new()
        .with(HALL, "IfcSpace", &[block([0.0, 4.0], [0.0, 4.0], [0.0, 2.8])])
        .with(OFFICE, "IfcSpace", &[block([6.0, 10.0], [0.0, 4.0], [1.4, 4.0])])
        .with(
            3,
            "IfcSlab",
            &[
                block([0.0, 4.2], [0.0, 4.0], [-0.2, 0.0]),
                block([6.0, 10.0], [0.0, 4.0], [1.2, 1.4]),
            ],
        )
        .with(PARTITION, "IfcWall", &[block([5.0, 5.1], [0.0, 4.0], [0.0, 4.0])])
        .with(7, "IfcStair", &steps);
    assert!(matches!(Found::in_scene(&scene).barriers(OFFICE)[..], [(7, "stair", _)]));
}

#[test]
fn a_wide_sheet_that_is_a_proxy_is_terrain() {
    let sheet = |top: Solid| [Solid(top.0[4..5].to_vec())];
    let scene = Scene::of("IfcSpace", &[block([0.0, 4.0], [0.0, 4.0], [0.0, 2.8])]).with(
        3,
        "IfcBuildingElementProxy",
        &sheet(incline([-20.0, 20.0], [-20.0, 20.0], [-0.2, 0.2], 1.0)),
    );
    let found = Found::of(scene.project(), None, &[]);
    assert!(matches!(&found.access.start, WayStart::Outside { ground, .. } if ground.len() == 1));
    assert!(found.room(HALL).length < 1.0 && found.is_reachable(HALL) == Some(true));
}

#[test]
fn a_barrier_in_another_file_counts() {
    let services = Scene::of("IfcDuctSegment", &[block([5.0, 5.4], [0.0, 4.0], [1.8, 2.2])]);
    let found = Found::of(two_rooms().beside(&services), Some(HALL), &[]);
    assert_eq!(found.barriers(OFFICE), [(1, "headroom", 1800)]);
}

/// The office is outdoors on a terrace, 300 mm above the paving, with steps up to it.
fn terrace(ramp: Option<(&str, f64, f64)>) -> Scene {
    let scene = Scene::new()
        .with(OFFICE, "IfcSpace", &[block([8.0, 11.0], [0.0, 5.0], [0.3, 3.0])])
        .with(3, "IfcSlab", &[block([0.0, 6.0], [-1.0, 6.0], [-0.2, 0.0])])
        .with(4, "IfcSlab", &[block([6.0, 11.0], [0.0, 5.0], [0.0, 0.3])])
        .with(8, "IfcStair", &moved(&solid_steps(&[0.15], 0.3), 0.0, [5.7, 3.5, 0.0]));
    let Some((class, run, width)) = ramp else { return scene };
    scene.with(7, class, &[incline([6.0 - run, 6.0], [0.5, 0.5 + width], [0.0, 0.3], 0.1)])
}

#[test]
fn from_outside_a_ramp_of_any_class_leads_up_and_is_named_before_the_steps() {
    let found = |ramp| Found::of(terrace(ramp).project(), None, &[]);
    for class in ["IfcRamp", "IfcSlab", "IfcBuildingElementProxy"] {
        let sound = found(Some((class, 3.6, 1.2)));
        assert_eq!(
            (sound.is_reachable(OFFICE), sound.via(OFFICE)),
            (Some(true), vec![7]),
            "{class}"
        );
        assert!(
            matches!(&sound.access.start, WayStart::Outside { ground, doors: 0 } if ground.len() == 1)
        );
    }
    assert_eq!(found(Some(("IfcRamp", 3.0, 1.2))).barriers(OFFICE), [(7, "slope", 100)]);
    assert_eq!(found(Some(("IfcRamp", 3.6, 0.75))).barriers(OFFICE), [(7, "width", 750)]);
    assert_eq!(found(None).barriers(OFFICE), [(8, "stair", 150)]);
}

#[test]
fn with_no_ground_the_ways_start_at_the_outer_door_if_there_is_one() {
    let walls = [&outer_walls([0.0, 2.8])[..3], &partition(0.1, 0.9)].concat();
    let scene = Scene::new()
        .with(HALL, "IfcSpace", &[block([0.0, 4.0], [0.0, 4.0], [0.0, 2.8])])
        .with(3, "IfcSlab", &[block([-0.2, 4.1], [-0.2, 4.2], [-0.2, 0.0])])
        .with(4, "IfcWall", &walls)
        .with(7, "IfcRoof", &[block([-0.2, 4.1], [-0.2, 4.2], [2.8, 3.0])]);
    let closed = Found::of(scene.project(), None, &[]);
    assert_eq!(closed.room(HALL).reach, RoomReach::Unknown(Unsettled::NoStart));
    let found = Found::of(scene.with(DOOR, "IfcDoor", &[leaf([1.0, 1.9])]).project(), None, &[]);
    assert!(matches!(found.access.start, WayStart::Outside { doors: 1, .. }));
    assert_eq!(found.via(HALL), [DOOR]);
}

#[test]
fn terrain_that_runs_through_the_building_is_no_floor_there() {
    let roof = [block([-0.2, 10.2], [-0.2, 4.2], [2.8, 3.0])];
    let terrain = [incline([-20.0, 30.0], [-20.0, 20.0], [-2.0, 4.0], 9.0)];
    let scene = with_door(two_rooms(), 0.9).with(7, "IfcRoof", &roof).with(
        8,
        "IfcGeographicElement",
        &terrain,
    );
    assert_eq!(Found::in_scene(&scene).is_reachable(OFFICE), Some(true));
}

const UPSTAIRS: u32 = 10;
const CAR: u32 = 20;

/// A hall on each of two floors, and beside them a shaft of this depth, which has a door below.
fn two_floors(depth: f64, has_upper_door: bool) -> Scene {
    let mut walls = outer_walls([0.0, 5.8]);
    walls.extend([[0.4, 0.5], [2.5, 2.6]].map(|y| block([4.1, 4.2 + depth], y, [0.0, 5.8])));
    walls.push(block([4.1 + depth, 4.2 + depth], [0.5, 2.5], [0.0, 5.8]));
    walls.extend(partition(0.1, 1.0));
    walls.extend(moved(
        &partition(0.1, if has_upper_door { 1.0 } else { 0.0 }),
        0.0,
        [0.0, 0.0, 3.0],
    ));
    let floors = [0.0, 3.0].map(|top| block([-0.2, 4.1], [-0.2, 4.2], [top - 0.2, top]));
    let scene = Scene::new()
        .with(HALL, "IfcSpace", &[block([0.0, 4.0], [0.0, 4.0], [0.0, 2.8])])
        .with(UPSTAIRS, "IfcSpace", &[block([0.0, 4.0], [0.0, 4.0], [3.0, 5.8])])
        .with(3, "IfcSlab", &floors)
        .with(4, "IfcWall", &walls)
        .with(DOOR, "IfcDoor", &[leaf([1.0, 2.0])]);
    if !has_upper_door {
        return scene;
    }
    scene.with(7, "IfcDoor", &moved(&[leaf([1.0, 2.0])], 0.0, [0.0, 0.0, 3.0]))
}

#[test]
fn a_lift_joins_the_floors_at_which_it_has_a_door() {
    let car = [block([4.2, 5.0], [0.6, 2.4], [0.0, 2.2])];
    let with_car =
        |has_door, class: &str| two_floors(1.0, has_door).with(CAR, class, &car).project();
    let found = Found::of(with_car(true, "IfcTransportElement"), Some(HALL), &[]);
    assert_eq!(found.via(UPSTAIRS), [DOOR, CAR, 7]);
    let passes = Found::of(with_car(false, "IfcTransportElement"), Some(HALL), &[]);
    assert_eq!(passes.is_reachable(UPSTAIRS), Some(false));
    let named = Found::of(with_car(true, "IfcBuildingElementProxy"), Some(HALL), &[CAR]);
    assert_eq!(named.via(UPSTAIRS), [DOOR, CAR, 7]);
}

#[test]
fn an_empty_shaft_is_a_lift_unless_it_is_too_small_for_one() {
    let found = Found::in_scene(&two_floors(1.8, true));
    assert_eq!((found.via(UPSTAIRS), found.access.lifts.len()), (vec![DOOR, 7], 1));
    let for_services = Found::in_scene(&two_floors(0.8, true));
    assert_ne!(for_services.is_reachable(UPSTAIRS), Some(true));
    assert!(for_services.access.lifts.is_empty());
}

#[test]
fn a_lift_with_no_shape_leaves_the_floor_above_unknown() {
    let scene = two_floors(1.0, false).and("#20=IFCTRANSPORTELEMENT(@,..);");
    let reach = Found::in_scene(&scene).room(UPSTAIRS).reach;
    assert!(matches!(reach, RoomReach::Unknown(Unsettled::Unreadable(_))), "{reach:?}");
}

#[test]
fn a_room_with_only_a_footprint_is_found_by_that() {
    let scene = with_door(two_rooms(), 0.9).and(
        "#20=IFCSPACE(@,$,$,$,$,#102,#21,..);#21=IFCPRODUCTDEFINITIONSHAPE($,$,(#22));\
         #22=IFCSHAPEREPRESENTATION($,'FootPrint','Curve2D',(#23));#23=IFCINDEXEDPOLYCURVE(#24,$,$);\
         #24=IFCCARTESIANPOINTLIST2D(((4.1,0.),(6.,0.),(6.,4.),(4.1,4.),(4.1,0.)));",
    );
    assert_eq!(Found::in_scene(&scene).via(20), [DOOR]);
}

#[test]
fn an_obstacle_that_is_only_partly_read_is_listed() {
    let scene = two_rooms().with_doubt(7, "IfcColumn", block([5.0, 5.3], [0.5, 0.8], [0.0, 2.8]));
    assert_eq!(Found::in_scene(&scene).access.doubtful.len(), 1);
    assert_eq!(Found::in_scene(&two_rooms()).access.doubtful, []);
}
