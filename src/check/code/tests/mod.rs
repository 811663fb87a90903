mod landings;
mod steps_and_rails;

use std::sync::Arc;

use super::{BUILT_IN, Profile};
use crate::check::Options;
use crate::check::testing::findings_with;
use crate::flight::testing::{Scene, block, incline, moved, rail, ramp, slab, treads};

fn judged(profile: Profile, select: &str, scene: &Scene) -> Vec<String> {
    let options = Options { code: Some(Arc::new(profile)), ..Options::default() };
    let found = findings_with(select, &scene.project(), options).into_iter();
    found.map(|finding| finding.replacen(&format!("{select}: "), "", 1)).collect()
}

fn by(code: &str, select: &str, scene: &Scene) -> String {
    judged(Profile::load(code).unwrap(), select, scene).join("\n")
}

fn own(limit: &str) -> crate::error::Result<Profile> {
    Profile::parse("own.toml", &format!("version = 1\n[[limit]]\nclause = \"7\"\n{limit}"))
}

#[test]
fn a_slope_on_the_limit_passes() {
    let slope = |code, run, rise| {
        by(code, "code/ramp-slope", &Scene::of("IfcRamp", &[ramp(run, 1.5, rise)]))
    };
    assert_eq!(slope("ada-2010", 6.0, 0.5), "");
    assert_eq!(slope("ada-2010", 5.0, 0.5), "#1 The slope is 1:10, steeper than 1:12 (ADA 405.2)");
    assert_eq!(slope("england-m-k", 4.0, 4.0 / 14.0), "");
    assert!(slope("england-m-k", 4.0, 0.3).contains("1:13.33, steeper than 1:14 for a run of 4 m"));
    assert!(slope("din-18040", 5.0, 0.35).contains("7%, steeper than 6%"));
    assert_eq!(slope("as-1428", 1.9, 0.19), "");
    assert!(slope("as-1428", 2.0, 0.19).ends_with("(AS 1428.1, clause not confirmed)"));
}

#[test]
fn a_long_tilted_flight_breaks_each_limit_once() {
    let flight =
        slab(&[[0.0, 0.0, 0.0], [12.0, 0.0, 0.9], [12.0, 0.8, 0.93], [0.0, 0.8, 0.03]], 0.2);
    let scene = Scene::of("IfcRampFlight", &[flight]);
    let scene = scene.with(2, "IfcBeam", &[block([3.0, 4.0], [-1.0, 2.0], [2.2, 2.5])]);
    for rule in ["ramp-cross-slope", "ramp-width", "ramp-rise", "handrails", "headroom"] {
        assert_eq!(by("ada-2010", &format!("code/{rule}"), &scene).lines().count(), 1, "{rule}");
    }
    assert!(by("din-18040", "code/ramp-run", &scene).contains("12 m, more than 6 m"));
}

#[test]
fn a_wall_is_no_handrail_and_a_gentle_walk_needs_none() {
    let scene = |rise| {
        Scene::of("IfcRamp", &[ramp(6.0, 1.5, rise)])
            .with(2, "IfcRailing", &[rail(6.0, 0.05, [0.0, rise])])
            .with(3, "IfcWall", &[block([0.0, 6.0], [1.5, 1.7], [0.0, 3.0])])
    };
    assert!(by("ada-2010", "code/handrails", &scene(0.4)).contains("no handrail on the left"));
    assert_eq!(by("ada-2010", "code/handrails", &scene(0.3)), "");
}

#[test]
fn a_landing_is_judged_by_where_it_is() {
    let scene = |width: f64, fall: f64| {
        let landing = incline([5.0, 6.3], [0.0, width], [0.35, 0.35 + fall], 0.2);
        let upper = moved(&[ramp(5.0, 1.5, 0.35)], 0.0, [6.3, 0.0, 0.35 + fall]);
        let scene = Scene::of("IfcRampFlight", &[ramp(5.0, 1.5, 0.35)]).with(
            2,
            "IfcSlab LANDING",
            &[landing],
        );
        scene.with(3, "IfcRampFlight", &upper).whole(4, "IfcRamp", "#1,#2,#3")
    };
    assert_eq!(
        by("england-m-k", "code/landing-length", &scene(1.5, 0.0)),
        "#2 The landing's length is 1300 mm, less than 1500 mm (M 1.26 h–k)"
    );
    assert_eq!(by("ada-2010", "code/landing-width", &scene(1.5, 0.0)), "");
    assert!(
        by("ada-2010", "code/landing-width", &scene(1.2, 0.0)).contains("its flight's 1500 mm")
    );
    assert!(by("ada-2010", "code/landing-slope", &scene(1.5, 0.04)).contains("1:32.5"));
}

#[test]
fn a_short_level_end_of_a_body_may_only_rest_on_the_floor() {
    let scene =
        Scene::of("IfcRamp", &[ramp(5.0, 1.5, 0.3), block([5.0, 5.6], [0.0, 1.5], [0.1, 0.3])]);
    let found = by("din-18040", "code/landing-length", &scene);
    assert!(
        found.starts_with("#1 Landing 1: ") && found.contains("unless the floor goes on"),
        "{found}"
    );
}

#[test]
fn steps_are_judged_in_the_units_of_the_code() {
    let scene = Scene::of("IfcStair", &treads(19, 0.2, 0.36));
    assert_eq!(
        by("ada-2010", "code/riser", &scene),
        "#1 The riser is 7.87 in, more than 7 in (ADA 504.2)"
    );
    assert_eq!(by("as-1428", "code", &scene).lines().count(), 4);
    let wide = own("rule = \"stair-width\"\nmin = \"4 ft\"").unwrap();
    assert_eq!(
        judged(wide, "code/stair-width", &scene),
        ["#1 The width is 3.281 ft, less than 4 ft (7)"]
    );
}

#[test]
fn a_stair_is_not_counted_as_checked_by_a_code_for_ramps() {
    let project = Scene::of("IfcStair", &treads(5, 0.2, 0.3)).project();
    let options =
        Options { code: Some(Arc::new(Profile::load("din-18040").unwrap())), ..Options::default() };
    let report = crate::check::run(&project, &options, &Default::default());
    assert_eq!(report.tallies[0].counts, [("checked", 0), ("unchecked", 1)]);
    let said = findings_with("code", &project, options).concat();
    assert!(said.ends_with("din-18040 has no limit for a stair"), "{said}");
}

#[test]
fn what_cannot_be_measured_is_noted_under_every_code() {
    let scene = Scene::new().and("#1=IFCRAMP(@,..);");
    for code in BUILT_IN {
        assert_eq!(
            by(code, "code", &scene),
            "#1 code/not-checked: It cannot be checked, as it has no Body"
        );
    }
}

#[test]
fn an_obstacle_in_doubt_is_noted_and_neither_passes_nor_fails() {
    let scene = Scene::of("IfcRamp", &[ramp(6.0, 1.5, 0.3)])
        .with_doubt(2, "IfcBeam", block([2.0, 2.3], [0.0, 1.5], [1.9, 2.2]))
        .with_doubt(3, "IfcColumn", block([4.0, 4.3], [0.0, 0.7], [0.0, 3.0]));
    for (rule, doubtful) in [("code/headroom", "IfcBeam #2"), ("code/ramp-width", "IfcColumn #3")] {
        let found = by("ada-2010", rule, &scene);
        assert!(
            found.contains(&format!("cannot be checked, as the shape of {doubtful}")),
            "{found}"
        );
    }
}

#[test]
fn findings_on_a_stair_of_nameless_parts_name_their_flight() {
    let upper = moved(&treads(3, 0.2, 0.3), 0.0, [2.0, 0.0, 0.8]);
    let scene = Scene::new()
        .with(2, "IfcBuildingElementPart", &treads(3, 0.2, 0.3))
        .with(3, "IfcBuildingElementPart", &[block([0.9, 2.03], [0.0, 1.0], [0.7, 0.8])])
        .with(4, "IfcBuildingElementPart", &upper)
        .whole(1, "IfcStair", "#2,#3,#4");
    let found = by("ada-2010", "code/riser", &scene);
    assert!(found.contains("#1 Flight 1: ") && found.contains("#1 Flight 2: "), "{found}");
}

#[test]
fn a_slope_limit_that_limits_nothing_opens_and_is_not_misread() {
    let found = |limit| {
        let profile = own(&format!("rule = \"ramp-slope\"\n{limit}")).unwrap();
        judged(profile, "code", &Scene::of("IfcRamp", &[ramp(5.0, 1.5, 0.5)])).join("\n")
    };
    assert_eq!(found("max = \"184°\""), "");
    assert!(found("max_by_run = []").contains("It is not checked"));
}

#[test]
fn a_mistake_in_a_profile_is_reported_with_its_line() {
    for (limit, expected) in [
        ("rule = \"ramp-slop\"", "own.toml:4: there is no rule `ramp-slop`"),
        ("rule = \"riser\"", "own.toml:4: riser needs a `min` or a `max`"),
        ("rule = \"riser\"\nmax = \"17 cubits\"", "own.toml:5: \"17 cubits\" is not a length"),
        ("rule = \"riser\"\nmax = 170", "own.toml:5: 170 is not a length"),
        ("rule = \"riser\"\nmaks = \"7 in\"", "own.toml:5: unknown field `maks`"),
        (
            "rule = \"riser\"\nmin = \"8 in\"\nmax = \"7 in\"",
            "own.toml:5: `min` is more than `max`",
        ),
        ("rule = \"riser\"\nmax = \"7 in\"\nat = \"turn\"", "own.toml:6: riser takes no `at`"),
        ("rule = \"ramp-slope\"\nmax = \"1:0\"", "own.toml:5: \"1:0\" is not"),
    ] {
        let message = own(limit).err().unwrap().to_string();
        assert!(message.starts_with(expected), "{message}");
    }
    let later = Profile::parse("own.toml", "\nversion = 2\nnew = 1").err().unwrap().to_string();
    assert_eq!(later, "own.toml:2: this ifcwalk reads profiles of version 1, not 2");
}
