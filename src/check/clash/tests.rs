//! What the family reports, for files against each other and for sets.

use std::sync::Arc;

use crate::check::{self, ClashOptions, ClashSet, ClashSide, Harm, Options, Report};
use crate::clash::testing::ClashScene;
use crate::project::Project;

fn scene() -> ClashScene {
    ClashScene::default()
}

fn report(project: &Project, clashes: ClashOptions) -> Report {
    check::testing::report("clash", project, Options { clashes, ..Options::default() })
}

fn messages(report: &Report) -> Vec<String> {
    report.findings.iter().map(|finding| finding.message.to_string()).collect()
}

fn on() -> ClashOptions {
    ClashOptions { is_on: true, ..ClashOptions::default() }
}

fn set(classes: [&'static str; 2]) -> ClashSet {
    let side = |class: &'static str| -> ClashSide {
        Arc::new(move |project| project.all(class).map(|own| own.element_id()).collect())
    };
    ClashSet { name: "S".into(), sides: classes.map(side), tolerance: 0.01, clearance: None }
}

fn within(scene: &ClashScene, sets: Vec<ClashSet>) -> Vec<String> {
    messages(&report(&scene.with(&ClashScene::default()), ClashOptions { sets, ..on() }))
}

#[test]
fn one_duct_through_ten_studs_is_one_row_whichever_file_comes_first() {
    let studs = (0..10)
        .map(f64::from)
        .fold(scene(), |scene, x| scene.block("IfcMember", [x, 0.0, 0.0], [x + 0.05, 0.1, 3.0]));
    let duct = scene().block("IfcDuctSegment", [-1.0, -0.1, 2.0], [11.0, 0.2, 2.3]);
    for project in [studs.with(&duct), duct.with(&studs)] {
        let report = report(&project, on());
        let duct = project.all("IfcDuctSegment").next().unwrap().element_id();
        assert!(
            report.findings.iter().all(|own| own.subject == Some(duct) && own.file == duct.file)
        );
        assert_eq!(Vec::from_iter(check::fold(&report.findings).iter().map(Vec::len)), [10]);
    }
    let first = &messages(&report(&studs.with(&duct), on()))[0];
    assert_eq!(first, "It runs through IfcMember '1' in a.ifc");
    assert!(report(&studs.with(&duct), ClashOptions::default()).findings.is_empty());
}

#[test]
fn the_parts_of_an_assembly_fold_and_so_do_products_of_one_type() {
    let wall = scene().block("IfcWall", [0.0; 3], [9.0, 0.2, 3.0]);
    let mut others = scene();
    for (x, class) in
        (1..).zip(["IfcOutlet", "IfcOutlet", "IfcOutlet", "IfcBeam", "IfcPlate", "IfcBeam"])
    {
        others = others.block(class, [x.into(), -0.1, 1.0], [f64::from(x) + 0.1, 0.05, 1.1]);
    }
    let others = others
        .and("IFCRELDEFINESBYTYPE(@,$,$,$,(#1,#2,#3),#8); #8=IFCOUTLETTYPE(@,$,'Double',..)")
        .and("IFCRELAGGREGATES(@,$,$,$,#9,(#4,#5)); #9=IFCELEMENTASSEMBLY(@,..)");
    let report = report(&wall.with(&others), on());
    assert_eq!(Vec::from_iter(check::fold(&report.findings).iter().map(Vec::len)), [2, 1, 3]);
}

#[test]
fn all_that_stands_in_the_ground_is_one_warning() {
    let ground = scene().block("IfcGeographicElement", [0.0, 0.0, -2.0], [9.0, 9.0, 0.0]);
    let footings = scene().block("IfcFooting", [1.0, 1.0, -1.0], [2.0, 2.0, 0.1]).block(
        "IfcPile",
        [4.0, 1.0, -5.0],
        [4.3, 1.3, 0.1],
    );
    let report = report(&footings.with(&ground), on());
    let rows = check::fold(&report.findings);
    assert_eq!((rows.len(), rows[0].len(), rows[0][0].severity), (1, 2, check::Severity::Warning));
}

#[test]
fn deep_clashes_in_structure_come_first() {
    let (mut building, mut services) = (scene(), scene());
    for (x, class, depth) in
        [(0.0, "IfcCovering", 0.09), (2.0, "IfcBeam", 0.02), (4.0, "IfcSlab", 0.05)]
    {
        building = building.block(class, [x, 0.0, 3.0], [x + 1.0, 1.0, 3.3]);
        services = services.block("IfcDuctSegment", [x, 0.2, 2.7], [x + 1.0, 0.6, 3.0 + depth]);
    }
    let report = report(&building.with(&services), on());
    let rows = check::fold(&report.findings);
    let rows: Vec<_> = rows.iter().map(|row| (row[0].harm, row[0].message.to_string())).collect();
    let expected = [
        (Harm::Building, "It runs 50 mm into IfcSlab '3' in a.ifc".into()),
        (Harm::Building, "It runs 20 mm into IfcBeam '2' in a.ifc".into()),
        (Harm::Elements, "It runs 90 mm into IfcCovering '1' in a.ifc".into()),
    ];
    assert_eq!(rows, expected);
}

#[test]
fn a_duplicate_is_reported_once_and_rooms_are_left_alone() {
    let file =
        scene().block("IfcColumn", [0.0; 3], [0.3, 0.3, 3.0]).block("IfcSpace", [0.0; 3], [5.0; 3]);
    let found = messages(&report(&file.with(&file), on()));
    assert_eq!(found, ["It has the same shape and place as IfcColumn '1' in a.ifc"]);
}

#[test]
fn a_clearance_spares_what_rests_on_a_slab_but_not_a_duct() {
    let slab = scene().block("IfcSlab", [0.0, 0.0, -0.2], [9.0, 9.0, 0.0]);
    let others = scene()
        .block("IfcWall", [0.0; 3], [1.0; 3])
        .block("IfcDuctSegment", [2.0, 0.0, 0.0], [3.0, 1.0, 1.0])
        .block("IfcDuctSegment", [4.0, 0.0, 0.03], [5.0, 1.0, 1.0]);
    let found =
        messages(&report(&slab.with(&others), ClashOptions { clearance: Some(0.05), ..on() }));
    let expected = [
        "It touches IfcSlab '1' in a.ifc, but must keep 50 mm away",
        "It is 30 mm from IfcSlab '1' in a.ifc, but must keep 50 mm away",
    ];
    assert_eq!(found, expected);
}

#[test]
fn within_one_file_the_overlaps_that_are_meant_are_left_out() {
    let all = || vec![set(["IfcElement"; 2])];
    let two = |first, second| {
        scene().block(first, [0.0; 3], [4.0, 0.2, 0.3]).block(
            second,
            [1.0, -0.5, 0.1],
            [1.1, 0.5, 0.2],
        )
    };
    assert_eq!(within(&two("IfcWall", "IfcDoor"), all()).len(), 1);
    assert_eq!(within(&two("IfcPipeSegment", "IfcPipeSegment"), all()).len(), 1);
    let at_its_end = |other| {
        let duct = scene().block("IfcDuctSegment", [0.0; 3], [2.0, 0.3, 0.3]);
        within(&duct.block(other, [1.9, 0.1, 0.1], [2.3, 0.2, 0.2]), all()).len()
    };
    assert_eq!(["IfcAirTerminal", "IfcLightFixture"].map(at_its_end), [0, 1]);
    let meant = [
        two("IfcWall", "IfcDoor")
            .block("IfcOpeningElement", [3.0, 0.0, 0.0], [3.5, 0.2, 0.2])
            .and("IFCRELVOIDSELEMENT(@,$,$,$,#1,#3)")
            .and("IFCRELFILLSELEMENT(@,$,$,$,#3,#2)"),
        two("IfcBeam", "IfcMember")
            .and("IFCRELAGGREGATES(@,$,$,$,#9,(#1,#2)); #9=IFCELEMENTASSEMBLY(@,..)"),
        two("IfcWall", "IfcWall").and("IFCRELCONNECTSPATHELEMENTS(@,$,$,$,$,#1,#2,..)"),
        two("IfcBeam", "IfcReinforcingBar"),
        two("IfcPipeSegment", "IfcPipeSegment")
            .and("IFCRELNESTS(@,$,$,$,#1,(#8)); #8=IFCDISTRIBUTIONPORT(@,..)")
            .and("IFCRELCONNECTSPORTTOELEMENT(@,$,$,$,#9,#2); #9=IFCDISTRIBUTIONPORT(@,..)")
            .and("IFCRELCONNECTSPORTS(@,$,$,$,#8,#9,$)"),
        scene().tube("IfcPipeSegment", [[0.0; 3], [2.0, 0.0, 0.0]], [0.05, 0.0]).tube(
            "IfcPipeFitting",
            [[1.96, 0.0, 0.0], [2.2, 0.0, 0.0]],
            [0.06, 0.0],
        ),
    ];
    for (n, scene) in meant.iter().enumerate() {
        assert_eq!(within(scene, all()), [""; 0], "case {n}");
    }
}

#[test]
fn a_set_has_its_own_limits_and_a_pair_in_two_sets_is_reported_once() {
    let file = scene().block("IfcBeam", [0.0; 3], [4.0, 0.2, 0.3]).block(
        "IfcDuctSegment",
        [1.0, -1.0, 0.27],
        [1.3, 1.0, 0.5],
    );
    let pair = ["IfcBeam", "IfcFlowSegment"];
    assert_eq!(within(&file, vec![ClashSet { tolerance: 0.04, ..set(pair) }]), [""; 0]);
    let lenient = ClashSet { tolerance: 0.04, clearance: Some(0.1), ..set(pair) };
    let found = within(&file, vec![lenient, set(pair), set(["IfcElement"; 2])]);
    assert_eq!(found, ["It runs 30 mm into IfcBeam '1' (set 'S')"]);
}

#[test]
fn a_set_may_ask_for_rooms_and_says_when_it_selects_nothing() {
    let file = scene().block("IfcSpace", [0.0; 3], [5.0; 3]).block("IfcBeam", [1.0; 3], [2.0; 3]);
    assert_eq!(within(&file, vec![set(["IfcSpace", "IfcBeam"])]).len(), 1);
    assert_eq!(within(&file, vec![set(["IfcProduct", "IfcBeam"])]), [""; 0]);
    let found = within(&file, vec![set(["IfcBeam", "IfcPump"])]);
    assert_eq!(found, ["A filter of the clash set 'S' selects no element with a shape"]);
}

#[test]
fn what_cannot_be_meshed_is_named_and_counted() {
    let mut broken = scene();
    let sphere = broken.add("IFCSPHERE($,$)");
    let block = broken.add("IFCBLOCK($,1.,1.,1.)");
    let broken =
        broken.element("IfcPump", &sphere).element("IfcTank", &format!("{block},{sphere}"));
    let (points, faces) = crate::clash::testing::cuboid([0.9, 0.9, 0.9], [3.0; 3]);
    let corner_only = scene()
        .mesh("IfcPlate", (points, faces[2..4].iter().chain(&faces[10..]).copied().collect()));
    let report = report(&broken.with(&corner_only), on());
    let found = messages(&report);
    assert_eq!(found[0], "It was not tried for clashes: IfcSphere #1001 has no usable Radius");
    assert!(found[1].starts_with("It was not fully tried against IfcPlate '1'"), "{found:?}");
    assert_eq!(report.tallies[0].counts, [("checked", 1), ("unchecked", 2), ("found", 0)]);
}
