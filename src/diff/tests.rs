//! Edits of one small model, and what each is reported as.

use super::findings::FixedAndNew;
use super::*;
use crate::check::{Rule, Severity};
use crate::flight::testing::{Scene, block, ramp};
use crate::testing::project;
use crate::text::{Fact, message};

const HOUSE: &str = "
    #1=IFCPROJECT('p',$,'House',$,$,$,$,$,#3);
    #2=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.); #3=IFCUNITASSIGNMENT((#2));
    #4=IFCBUILDINGSTOREY('g',$,'Ground',..); #5=IFCBUILDINGSTOREY('u',$,'Upper',..);
    #6=IFCRELAGGREGATES(@,$,$,$,#1,(#4,#5));
    #7=IFCRELCONTAINEDINSPATIALSTRUCTURE(@,$,$,$,(#10),#4);
    #10=IFCWALL('w',$,'North',$,$,#11,#14,'7',$);
    #11=IFCLOCALPLACEMENT($,#12); #12=IFCAXIS2PLACEMENT3D(#13,$,$);
    #13=IFCCARTESIANPOINT((5.,0.,0.));
    #14=IFCPRODUCTDEFINITIONSHAPE($,$,(#15));
    #15=IFCSHAPEREPRESENTATION($,'Body','SweptSolid',(#16));
    #16=IFCEXTRUDEDAREASOLID(#17,$,#18,3.);
    #17=IFCRECTANGLEPROFILEDEF(.AREA.,$,$,4.,0.2); #18=IFCDIRECTION((0.,0.,1.));
    #20=IFCPROPERTYSINGLEVALUE('Height',$,IFCLENGTHMEASURE(2.5),$);
    #21=IFCPROPERTYSINGLEVALUE('U',$,IFCREAL(0.24),$);
    #22=IFCPROPERTYSET(@,$,'Data',$,(#20,#21));
    #23=IFCRELDEFINESBYPROPERTIES(@,$,$,$,(#10),#22);
    #24=IFCWALLTYPE(@,$,'Brick',..); #25=IFCRELDEFINESBYTYPE(@,$,$,$,(#10),#24);
    #26=IFCMATERIAL('Clay',..); #27=IFCMATERIALLAYER(#26,0.25,..);
    #28=IFCMATERIALLAYERSET((#27),..); #29=IFCRELASSOCIATESMATERIAL(@,$,$,$,(#10),#28);";

const RECTANGLE: &str = "#17=IFCRECTANGLEPROFILEDEF(.AREA.,$,$,4.,0.2);";

fn edited(edits: &[(&str, &str)]) -> String {
    edits.iter().fold(HOUSE.to_owned(), |records, (from, to)| {
        assert!(records.contains(from), "{from}");
        records.replace(from, to)
    })
}

fn between(old: &str, new: &str) -> Vec<String> {
    let (old, new) = (project("IFC4", old), project("IFC4", new));
    let matching = Matching::between(&old, &new);
    let diff = compare(&old, &new, &matching, DisplayUnits::Metric, &Progress::default());
    let added = diff.added.iter().map(|&one| format!("+ {}", new.at(one).label()));
    let removed = diff.removed.iter().map(|&one| format!("- {}", old.at(one).label()));
    let changes = diff.changed.iter().flat_map(|changed| &changed.changes);
    let changes = changes.map(|c| format!("{}: {} → {}", c.what, c.old_text, c.new_text));
    added.chain(removed).chain(changes).collect()
}

fn after(edits: &[(&str, &str)]) -> Vec<String> {
    between(HOUSE, &edited(edits))
}

/// The wall's profile as a polygon.
fn outlined(corners: impl IntoIterator<Item = (f64, f64)>) -> String {
    let points = Vec::from_iter(corners.into_iter().map(|(x, y)| format!("({x:.9},{y:.9})")));
    let profile = format!(
        "#17=IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,#40); #40=IFCINDEXEDPOLYCURVE(#41,$,$);
         #41=IFCCARTESIANPOINTLIST2D(({},{}));",
        points.join(","),
        points[0]
    );
    edited(&[(RECTANGLE, &profile)])
}

#[test]
fn numbers_order_and_made_up_ids_are_no_change() {
    let renumbered = HOUSE.replace('#', "#9").replace("(#920,#921)", "(#921,#920)");
    let reversed: String = renumbered.split_inclusive(';').rev().collect();
    assert_eq!(between(HOUSE, &reversed), [""; 0]);
}

#[test]
fn noise_is_no_change_wherever_a_rounding_tips() {
    for step in 0..12 {
        let noisy = |digit: u32| {
            let tail = format!("00000{:02}", step * 8 + digit * 9 % 10);
            let (place, depth) = (format!("((5.0{tail},"), format!(",3.0{tail})"));
            edited(&[("((5.,", &place), (",3.)", &depth), ("0.24", &format!("0.24{tail}"))])
        };
        assert_eq!(between(&noisy(0), &noisy(1)), [""; 0]);
    }
}

#[test]
fn a_latitude_may_lose_a_millionth_of_a_second() {
    let site = |latitude| format!("#1=IFCSITE('s',$,$,$,$,$,$,$,$,(41,52,{latitude}),..);");
    assert_eq!(between(&site("28"), &site("27,999999")), [""; 0]);
    assert_eq!(between(&site("28"), &site("27")).len(), 1);
}

#[test]
fn other_units_are_no_change_but_the_same_numbers_in_them_are() {
    let millimetres = ("$,.METRE.", ".MILLI.,.METRE.");
    let converted = [
        millimetres,
        ("((5.,", "((5000.,"),
        (",3.)", ",3000.)"),
        ("4.,0.2)", "4000.,200.)"),
        ("(2.5)", "(2500.)"),
        ("0.25", "250."),
    ];
    assert_eq!(after(&converted), [""; 0]);
    assert!(after(&[millimetres]).contains(&"Data.Height: 2.5 m → 2.5 mm".into()));
}

#[test]
fn each_kind_of_edit_is_named_with_its_values() {
    for (edit, change) in [
        (("'North'", "'South'"), "Name: North → South"),
        (("'Ground'", "''"), "Name: Ground → (empty)"),
        (("('w'", "('x'"), "GlobalId: w → x"),
        (("IFCWALL(", "IFCBEAM("), "class: IfcWall → IfcBeam"),
        (("0.24", "0.2401"), "Data.U: 0.24 → 0.2401"),
        (("(#20,#21)", "(#21)"), "Data.Height: 2.5 m → (none)"),
        (("'Brick'", "'Block'"), "type: Brick → Block"),
        (("0.25", "0.3"), "material: Clay 0.25 m → Clay 0.3 m"),
        (("(#10),#4", "(#10),#5"), "parent: Ground → Upper"),
        (
            ("((5.,", "((5.5,"),
            "placement: 5000 mm, 0 mm, 0 mm → 5500 mm, 0 mm, 0 mm (moved 500 mm)",
        ),
        (("#13,$,$);", "#13,$,#9); #9=IFCDIRECTION((0.,1.,0.));"), "(turned 90°)"),
        (("#5=IFCBUILDINGSTOREY('u',$,'Upper',..);", ""), "- Upper"),
        (("#6=", "#8=IFCSLAB(@,$,'Floor',..); #6="), "+ Floor"),
    ] {
        let changes = after(&[edit]);
        assert!(changes.len() == 1 && changes[0].ends_with(change), "{change}: {changes:?}");
    }
}

/// More records for the house, then an edit of them, and the one change that it must be.
fn assert_reported(more: &str, edits: &[(&str, &str, &str)]) {
    let old = format!("{HOUSE}{more}");
    assert_eq!(between(&old, &old.replace('#', "#9")), [""; 0]);
    for (from, to, change) in edits {
        assert!(old.contains(from), "{from}");
        let expected = Vec::from_iter(change.lines());
        assert_eq!(between(&old, &old.replace(from, to)), expected, "{from} → {to}");
    }
}

#[test]
fn a_place_on_the_map_is_compared_by_what_it_means() {
    let map = "#40=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,$,#43,#45);
        #41=IFCPROJECTEDCRS('EPSG:27700',$,$,'ODN',$,$,#2);
        #42=IFCMAPCONVERSION(#40,#41,4000.,3000.,0.,$,$,$);
        #43=IFCAXIS2PLACEMENT3D(#44,$,$); #44=IFCCARTESIANPOINT((0.,0.,7.));
        #45=IFCDIRECTION((0.,2.)); #46=IFCSIUNIT(*,.LENGTHUNIT.,.KILO.,.METRE.);";
    let in_metres = "#2);\n        #42=IFCMAPCONVERSION(#40,#41,4000.,3000.,0.,$,$,$)";
    assert_reported(
        map,
        &[
            ("3000.,0.,$,$,$", "3000.,0.,1.,0.,1.", ""),
            (in_metres, "#46); #42=IFCMAPCONVERSION(#40,#41,4.,3.,0.,$,$,0.001)", ""),
            ("4000.,", "4000.5,", "georeference.Eastings: 4000 m → 4000.5 m"),
            ("0.,$,$,$", "0.,-1.,0.,$", "georeference.XAxisAbscissa: (none) → -1"),
            (
                "0.,$,$,$",
                "0.,$,$,2.",
                "georeference.Scale: (none) → 2 (2 times as large on the map)",
            ),
            ("27700", "2157", "georeference.TargetCRS: EPSG:27700 → EPSG:2157"),
            ("'ODN'", "$", "georeference.TargetCRS.VerticalDatum: ODN → (none)"),
            (
                "((0.,2.))",
                "((1.,0.))",
                "georeference.TrueNorth: 0° clockwise from the y axis → 90° clockwise from the y axis",
            ),
            (
                "0.,7.",
                "0.,8.",
                "georeference.WorldCoordinateSystem: 0 mm, 0 mm, 7000 mm → 0 mm, 0 mm, 8000 mm",
            ),
        ],
    );
}

#[test]
fn all_that_is_said_of_a_material_is_compared() {
    let more = "#40=IFCMATERIALPROPERTIES('Physics',$,(#41),#26);
        #41=IFCPROPERTYSINGLEVALUE('Density',$,IFCREAL(1800.),$);
        #42=IFCSLAB('s',$,'Floor',..); #43=IFCRELASSOCIATESMATERIAL(@,$,$,$,(#42),#44);
        #44=IFCMATERIALLAYERSETUSAGE(#45,.AXIS3.,.POSITIVE.,0.,$);
        #45=IFCMATERIALLAYERSET((#46),'Deck',$); #46=IFCMATERIALLAYER(#47,0.1,.F.,..);
        #47=IFCMATERIAL('Oak',$,'Wood'); #48=IFCMATERIAL('Glass',..);
        #50=IFCDOOR('d',$,'Door',..); #51=IFCRELASSOCIATESMATERIAL(@,$,$,$,(#50),#52);
        #52=IFCMATERIALCONSTITUENTSET($,$,(#53,#54)); #49=IFCMATERIAL('Ash',..);
        #53=IFCMATERIALCONSTITUENT('Frame',$,#49,0.4,$); #54=IFCMATERIALCONSTITUENT('Pane',$,#48,..);";
    assert_reported(
        more,
        &[
            ("1800.", "1900.", "material.Clay.Physics.Density: 1800 → 1900"),
            (".POSITIVE.", ".NEGATIVE.", "material.DirectionSense: POSITIVE → NEGATIVE"),
            ("'Deck'", "'Terrace'", "material.LayerSetName: Deck → Terrace"),
            (".F.", ".T.", "material.Oak.IsVentilated: false → true"),
            ("'Wood'", "'Timber'", "material.Oak.Category: Wood → Timber"),
            ("#49,0.4", "#49,0.5", "material.Ash.Fraction: 0.4 → 0.5"),
            ("'Frame'", "'Sill'", "material: Frame: Ash, Pane: Glass → Pane: Glass, Sill: Ash"),
            ("(#53,#54)", "(#54,#53)", ""),
        ],
    );
}

#[test]
fn a_data_type_and_a_currency_are_part_of_a_value() {
    let more = "#40=IFCPROPERTYSINGLEVALUE('Cost',$,IFCMONETARYMEASURE(9.),#41); #41=IFCMONETARYUNIT('EUR');
        #42=IFCPROPERTYSET(@,$,'Price',$,(#40)); #43=IFCRELDEFINESBYPROPERTIES(@,$,$,$,(#10),#42);";
    let single = "SINGLEVALUE('U',$,IFCREAL(0.24),$)";
    assert_reported(
        more,
        &[
            ("IFCREAL", "IFCRATIOMEASURE", "Data.U (data type): IfcReal → IfcRatioMeasure"),
            (
                single,
                "LISTVALUE('U',$,(IFCREAL(0.24)),$)",
                "Data.U (data type): IfcReal → list of IfcReal",
            ),
            ("EUR", "GBP", "Price.Cost: 9 EUR → 9 GBP"),
            ("IFCWALLTYPE", "IFCBEAMTYPE", "type.class: IfcWallType → IfcBeamType"),
        ],
    );
}

#[test]
fn zones_and_tasks_have_changes_of_their_own() {
    let more = "#40=IFCZONE('z',$,'Flat',..); #41=IFCRELASSIGNSTOGROUP(@,$,$,$,(#4),$,#40);
        #42=IFCPROPERTYSINGLEVALUE('Rent',$,IFCINTEGER(700),$); #43=IFCPROPERTYSET(@,$,'Let',$,(#42));
        #44=IFCRELDEFINESBYPROPERTIES(@,$,$,$,(#40),#43); #45=IFCTASK('t',$,'Paint',..);";
    assert_reported(
        more,
        &[
            ("700", "750", "Let.Rent: 700 → 750"),
            ("('z'", "('y'", ""),
            ("'Flat'", "'Shop'", "group: Flat → Shop\nName: Flat → Shop"),
            ("#45=IFCTASK('t',$,'Paint',..);", "", "- Paint"),
        ],
    );
}

#[test]
fn a_link_is_a_change_unless_its_other_end_has_come_or_gone() {
    let (opening, wall) =
        ("#41=IFCOPENINGELEMENT('o',$,'Hole',..);", "#44=IFCWALL('e',$,'East',..);");
    let fills = "#43=IFCRELFILLSELEMENT(@,$,$,$,#41,#40);";
    let joins = "#45=IFCRELCONNECTSELEMENTS(@,$,$,$,$,#10,#44);";
    let more = format!(
        "#40=IFCDOOR('d',$,'Door',..); #42=IFCRELVOIDSELEMENT(@,$,$,$,#10,#41);
         #46=IFCDOCUMENTREFERENCE('a.pdf',..); #47=IFCRELASSOCIATESDOCUMENT(@,$,$,$,(#40),#46);
         {opening}{fills}{wall}{joins}"
    );
    assert_reported(
        &more,
        &[
            (fills, "", "host: North → (none)"),
            (opening, "", "- Hole"),
            (
                joins,
                "",
                "relation.connection: East (e) → (none)\nrelation.connection: North (w) → (none)",
            ),
            ("#10,#44)", "#44,#10)", ""),
            (wall, "", "- East"),
            ("a.pdf", "b.pdf", "relation.document: a.pdf → b.pdf"),
        ],
    );
}

#[test]
fn an_element_of_a_draft_class_is_compared_too() {
    let more = "#40=IFCHOVERBOARD('0123456789012345678901',$,'Board',$,$,$,$,$,.FAST.);
        #41=IFCRELCONTAINEDINSPATIALSTRUCTURE(@,$,$,$,(#40),#4);";
    assert_reported(
        more,
        &[("'Board'", "'Deck'", "Name: Board → Deck"), ("FAST", "SLOW", "value 9: FAST → SLOW")],
    );
}

#[test]
fn a_millimetre_counts_in_a_map_coordinate() {
    let at = |northing| edited(&[("(2.5)", northing)]);
    assert_eq!(between(&at("(5801000.)"), &at("(5801000.001)")).len(), 1);
}

#[test]
fn a_second_body_counts() {
    let body = "(#15,#40)); #40=IFCSHAPEREPRESENTATION($,'Body','SweptSolid',(#41));
        #41=IFCEXTRUDEDAREASOLID(#42,$,#18,4.); #42=IFCRECTANGLEPROFILEDEF(.AREA.,$,#43,1.,1.);
        #43=IFCAXIS2PLACEMENT2D(#44,$); #44=IFCCARTESIANPOINT((0.,1.));";
    let old = edited(&[("(#15));", body)]);
    let changes = between(&old, &old.replace("((0.,1.))", "((0.,2.))"));
    assert!(changes.len() == 1 && changes[0].starts_with("shape: "), "{changes:?}");
}

#[test]
fn an_origin_that_moves_under_its_body_is_told_from_a_move() {
    let back =
        "(#17,#40,#18,3.); #40=IFCAXIS2PLACEMENT3D(#41,$,$); #41=IFCCARTESIANPOINT((-1.,0.,0.));";
    let changes = after(&[("((5.,", "((6.,"), ("(#17,$,#18,3.);", back)]);
    assert_eq!(changes.len(), 1);
    assert!(
        changes[0].ends_with("(only its origin moved 1000 mm; the Body is where it was)"),
        "{changes:?}"
    );
}

#[test]
fn a_new_size_comes_with_the_dimension_that_made_it() {
    assert_eq!(
        after(&[(",3.)", ",3.1)")]),
        [
            "shape: 4000 mm × 200 mm × 3000 mm, 0.8 m² in plan → \
             4000 mm × 200 mm × 3100 mm, 0.8 m² in plan",
            "shape.Depth: 3 m → 3.1 m"
        ]
    );
}

#[test]
fn a_flight_made_steeper_is_measured_again() {
    let ramp = |rise: f64| {
        let side = outlined([(0.0, 0.0), (6.0, 0.0), (6.0, 0.2 + rise), (0.0, 0.2)]);
        let upright = "#13,#8,#9); #8=IFCDIRECTION((0.,-1.,0.)); #9=IFCDIRECTION((1.,0.,0.));";
        side.replace("IFCWALL(", "IFCRAMPFLIGHT(").replace("#13,$,$);", upright)
    };
    assert_eq!(
        between(&ramp(0.3), &ramp(0.6))[1..],
        ["measured.rise: 300 mm → 600 mm", "measured.slope: 2.9° 5% 1:20 → 5.7° 10% 1:10"]
    );
}

#[test]
fn a_new_beam_affects_the_headroom_of_the_flight_below_it() {
    let scene = || Scene::of("IfcRampFlight", &[ramp(6.0, 1.5, 0.5)]);
    let affected = |x: [f64; 2]| {
        let beam = [block(x, [-2.0, 2.0], [2.25, 2.5])];
        let (old, new) = (scene().project(), scene().with(2, "IfcBeam", &beam).project());
        let matching = Matching::between(&old, &new);
        let diff = compare(&old, &new, &matching, DisplayUnits::Metric, &Progress::default());
        assert_eq!((diff.added.len(), diff.changed.len()), (1, 0));
        let changes = diff.affected.iter().flat_map(|affected| &affected.changes);
        Vec::from_iter(changes.map(|c| format!("{}: {} → {}", c.what, c.old_text, c.new_text)))
    };
    assert_eq!(affected([2.7, 3.0]), ["measured.headroom: unknown → 2000 mm"]);
    assert_eq!(affected([9.0, 9.3]), [""; 0]);
}

#[test]
fn the_same_surface_built_another_way_is_no_change_but_a_notch_is() {
    let corners = |y| {
        [(2.0, 0.1), (-2.0, 0.1), (-2.0, -0.1), (0.0, -0.1), (0.1, y), (0.2, -0.1), (2.0, -0.1)]
    };
    assert_eq!(between(HOUSE, &outlined(corners(-0.1))), [""; 0]);
    assert_eq!(between(HOUSE, &outlined(corners(-0.09))).len(), 1);
}

#[test]
fn finer_facets_on_a_curve_are_no_change_but_a_larger_radius_is() {
    let column = |sides: u32, radius: f64| {
        let angles = (0..sides).map(|n| f64::from(n) * std::f64::consts::TAU / f64::from(sides));
        outlined(angles.map(|angle| (radius * angle.cos(), radius * angle.sin())))
    };
    assert_eq!(between(&column(12, 0.2), &column(32, 0.2)), [""; 0]);
    assert_eq!(between(&column(12, 0.2), &column(32, 0.22)).len(), 1);
    assert_eq!(between(&column(12, 0.2), &column(12, 0.201)).len(), 1);
}

#[test]
fn the_order_of_a_noisy_set_is_no_change_where_there_is_nothing_to_mesh() {
    let drawn = |order: &str, x: &str| {
        format!(
            "#1=IFCANNOTATION('a',$,$,$,$,$,#2); #2=IFCPRODUCTDEFINITIONSHAPE($,$,(#3));
             #3=IFCSHAPEREPRESENTATION($,'Annotation','Point',({order}));
             #4=IFCCARTESIANPOINT((1.{x},0.)); #5=IFCCARTESIANPOINT((2.{x},0.));"
        )
    };
    assert_eq!(between(&drawn("#4,#5", "0"), &drawn("#5,#4", "000002")), [""; 0]);
    assert_eq!(between(&drawn("#4,#5", "0"), &drawn("#5,#4", "1")).len(), 1);
}

#[test]
fn cycles_and_dangling_references_are_no_change() {
    let damaged = edited(&[("($,#12)", "(#11,#12)"), ("(#17,$,#18", "(#16,$,#99")]);
    assert_eq!(between(&damaged, &damaged.replace('#', "#9")), [""; 0]);
}

#[test]
fn a_finding_is_fixed_only_when_it_has_gone() {
    let (old, new) = (project("IFC4", HOUSE), project("IFC4", &HOUSE.replace('#', "#9")));
    let rule = Rule { name: "a/b", severity: Severity::Error, ..crate::check::rules()[0] };
    let found = |project: &Project, findings: [(u64, &str, &str); 4]| {
        findings.map(|(id, detail, fault)| {
            let message = message!("{} is {}", Fact::detail(detail), fault);
            rule.on(project.first().by_id(id).unwrap(), message)
        })
    };
    let before = [(10, "1:10", "steep"), (4, "It", "low"), (20, "#22", "odd"), (21, "#22", "odd")];
    let after =
        [(921, "#922", "odd"), (95, "It", "low"), (910, "1:11", "steep"), (913, "It", "far")];
    let (before, after) = (found(&old, before), found(&new, after));
    let changes = findings((&old, &before), (&new, &after), &Matching::between(&old, &new));
    assert_eq!(changes, FixedAndNew { fixed: vec![1, 2], new: vec![1, 3] });
    // Records of one class have this fault as often as before.
    let changes =
        findings((&old, &before[2..3]), (&new, &after[..1]), &Matching::between(&old, &new));
    assert_eq!(changes, FixedAndNew::default());
}
