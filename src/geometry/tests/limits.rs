//! Damaged and extreme shapes.

use glam::{DVec2, DVec3};
use proptest::prelude::*;

use super::*;
use crate::geometry::cross_section::CrossSection;
use crate::geometry::flatten::{section, shadow};
use crate::geometry::limits::{MOST_OVERLAYING, caught, contained};
use crate::geometry::overlay::Flattener;

#[track_caller]
fn assert_fails(body: Result<Arc<Body>, NoShape>, words: &str) {
    let found = body.err();
    assert!(matches!(&found, Some(NoShape::Failed(reason)) if reason.contains(words)), "{found:?}");
}

/// Item `id` shows item `inner`, as often as this.
fn mapped(id: u64, inner: u64, times: usize) -> String {
    let items = vec![format!("#{inner}"); times].join(",");
    format!(
        "#{id}=IFCMAPPEDITEM(#{id}1000,#9); #{id}1000=IFCREPRESENTATIONMAP(#3,#{id}2000);
         #{id}2000=IFCSHAPEREPRESENTATION($,$,$,({items}));"
    )
}

const UNMOVED: &str = "#9=IFCCARTESIANTRANSFORMATIONOPERATOR3D($,$,#2,$,$);";

#[test]
fn cycles_are_cut() {
    assert_fails(shape(&(mapped(10, 10, 2) + UNMOVED)), "cycle");
    assert_fails(shape("#10=IFCBOOLEANRESULT(.UNION.,#10,#10);"), "cycle");
    assert_fails(
        shape("#10=IFCSWEPTDISKSOLID(#11,1.,$,$,$); #11=IFCOFFSETCURVE2D(#11,1.,$);"),
        "cycle",
    );
    let ring = "#12=IFCLOCALPLACEMENT(#11,#3); #11=IFCLOCALPLACEMENT(#12,#3);";
    assert_fails(
        first_body(&(element(1, "IFCWALL", "#12", 7) + ring)),
        "#11 is placed relative to itself",
    );
}

#[test]
fn nesting_has_a_limit_but_chains_have_none() {
    let nest: String = (10..99).map(|id| mapped(id, id + 1, 1)).collect();
    assert_fails(shape(&(nest + UNMOVED)), "limit of 64 levels");
    let chain: String =
        (10..20_000).map(|id| format!("#{id}=IFCLOCALPLACEMENT(#{},#3);", id + 1)).collect();
    let end = "#20000=IFCLOCALPLACEMENT($,#3);";
    assert!(
        first_body(&(element(100, "IFCWALL", "#10", 7).replace("#100=", "#1=") + &chain + end))
            .is_ok()
    );
}

#[test]
fn a_shape_that_multiplies_is_stopped() {
    let doubling: String = (10..30).map(|id| mapped(id, id + 1, 8)).collect();
    assert_fails(shape(&(doubling + UNMOVED + "#30=IFCSPHERE(#3,1.);")), "10 million points");
}

#[test]
fn what_is_sound_is_kept_and_the_rest_is_named() {
    let body = shape("#10=IFCBOOLEANRESULT(.DIFFERENCE.,#7,#11); #11=IFCSPHERE(#3,$);").unwrap();
    assert_eq!(body.doubt.as_deref(), Some("IfcSphere #11 has no usable Radius"));
    assert_near(volume(&body), 8.0, 0.0);
    let stray = "#10=IFCTRIANGULATEDFACESET(#11,$,$,((1,2,4000000000),(0,-1,2)),$);
        #11=IFCCARTESIANPOINTLIST3D(((0,0,0),(1,0,0),(0,1,0)),$);";
    assert_fails(shape(stray), "not among its 3");
}

#[test]
fn a_record_that_is_missing_from_a_list_is_named() {
    let parts = "#20=IFCCARTESIANPOINT((2.,0.,0.)); #21=IFCCARTESIANPOINT((0.,2.,0.));
        #22=IFCPOLYLINE((#2,#20,#21,#2)); #23=IFCFACE((#24)); #24=IFCFACEBOUND(#25,.T.);
        #25=IFCPOLYLOOP((#2,#20,#21)); #26=IFCCLOSEDSHELL((#23));";
    let extruded = "EXTRUDEDAREASOLID(#11,$,#6,1.); #11=IFCARBITRARY";
    for item in [
        "GEOMETRICSET((#7,#99))",
        &format!("{extruded}CLOSEDPROFILEDEF(.AREA.,$,#12); #12=IFCPOLYLINE((#2,#20,#99,#21,#2))"),
        &format!("{extruded}PROFILEDEFWITHVOIDS(.AREA.,$,#22,(#99))"),
        "SWEPTDISKSOLID(#11,0.1,$,$,$); #11=IFCCOMPOSITECURVE((#22,#99),.F.)",
        "SWEPTDISKSOLID(#11,0.1,$,$,$); #11=IFCGRADIENTCURVE((#99),.F.,#22,$)",
        "SHELLBASEDSURFACEMODEL((#26,#99))",
        "FACETEDBREPWITHVOIDS(#26,(#99))",
        "OPENSHELL((#23,#99))",
        "FACE((#24,#99))",
        "FACE((#11)); #11=IFCFACEBOUND(#12,.T.); #12=IFCPOLYLOOP((#2,#20,#99,#21))",
    ] {
        let said = match shape(&format!("#10=IFC{item}; {parts}")) {
            Ok(body) => body.doubt.clone(),
            Err(NoShape::Failed(reason)) => Some(reason),
            Err(NoShape::NoBody) => None,
        };
        assert!(said.is_some_and(|said| said.starts_with("#99 ")), "{item}");
    }
}

#[test]
fn a_lattice_is_outlined_and_cut_until_its_crossings_pass_the_limit() {
    let bar = |n: u32| {
        let at = f64::from(n / 2);
        let plan = [[0.0, at], [40.0, at], [40.0, at + 0.5], [0.0, at + 0.5]];
        let ring = plan.map(|[x, y]| if n.is_multiple_of(2) { [x, y] } else { [y, 40.0 - x] });
        CrossSection::area(vec![ring.map(DVec2::from).into()]).extrude(DVec3::Z)
    };
    let bars: Vec<_> = (0..80).map(bar).filter_map(Solid::new).collect();
    for (steps, area, is_rough) in [(MOST_OVERLAYING, 1200.0, false), (100_000, 1600.0, true)] {
        let [mut above, mut through] = [steps; 2].map(Flattener::new);
        assert_near(shadow(&bars, &mut above).area(), area, 1e-6);
        assert_near(section(&bars, 0.5, &mut through).area(), area, 1e-6);
        assert_eq!([above.is_rough, through.is_rough], [is_rough; 2]);
    }
}

#[test]
fn a_cut_that_passes_the_limit_says_so() {
    let bar = |n: u32| {
        let corner = DVec2::Y * f64::from(n / 2);
        let plan =
            [[0.0, 0.0], [999.0, 0.0], [999.0, 0.5], [0.0, 0.5]].map(|at| corner + DVec2::from(at));
        let ring = plan.map(|at| if n.is_multiple_of(2) { at } else { DVec2::new(at.y, at.x) });
        Solid::new(CrossSection::area(vec![ring.into()]).extrude(DVec3::Z)).unwrap()
    };
    let doubt = |bars: u32| {
        let body = Body::new((0..bars).map(bar).collect(), Vec::new(), Default::default(), None);
        body.unwrap().cut_with_doubt(0.5).1
    };
    assert_eq!(doubt(20), None);
    assert!(doubt(1998).unwrap().contains("beyond the limit"));
}

#[test]
fn in_use_a_panic_is_reported_with_its_place() {
    let report = caught("cutting", || -> u8 { panic!("no such corner") }).unwrap_err();
    assert!(report.starts_with("a bug in ifcwalk stopped the cutting"), "{report}");
    assert!(report.contains("no such corner") && report.contains("limits.rs"), "{report}");
}

#[test]
#[should_panic(expected = "no such corner")]
fn in_tests_a_panic_fails() {
    contained("cutting", || -> u8 { panic!("no such corner") }).ok();
}

proptest! {
    #![proptest_config(testing::seeded(300))]

    #[test]
    fn odd_numbers_give_a_finite_shape_or_a_reason(
        item in prop::sample::select(&[
            "EXTRUDEDAREASOLIDTAPERED(#11,$,#12,?,#13)", "REVOLVEDAREASOLID(#11,$,#14,?)",
            "SWEPTDISKSOLID(#16,?,?,?,?)", "SWEPTDISKSOLID(#17,0.1,$,$,$)", "BOOLEANRESULT(.DIFFERENCE.,#7,#19)",
            "SURFACECURVESWEPTAREASOLID(#13,$,#16,$,$,#20)", "TOROIDALSURFACE(#3,?,?)",
        ][..]),
        numbers in prop::collection::vec(prop::sample::select(&["0.", "1.", "0.3", "-2.", "1.E-12", "1.E300", "$"][..]), 32),
    ) {
        let pattern = format!(
            "#10=IFC{item}; #11=IFCRECTANGLEPROFILEDEF(.AREA.,$,$,?,?); #12=IFCDIRECTION((?,?,?));
             #13=IFCLSHAPEPROFILEDEF(.AREA.,$,$,?,?,?,?,?,?); #14=IFCAXIS1PLACEMENT(#15,#12);
             #15=IFCCARTESIANPOINT((?,?,?)); #16=IFCPOLYLINE((#2,#15,#2)); #18=IFCCIRCLE(#3,?);
             #17=IFCTRIMMEDCURVE(#18,(IFCPARAMETERVALUE(?)),(#15),.F.,$); #19=IFCBLOCK(#21,?,?,?);
             #20=IFCPLANE(#21); #21=IFCAXIS2PLACEMENT3D(#15,#12,$);"
        );
        let mut numbers = numbers.iter();
        let records: String = pattern.split_inclusive('?').map(|piece| piece.replace('?', numbers.next().unwrap())).collect();
        match shape(&records) {
            Ok(body) => prop_assert!(body.bounds.size().is_finite() && body.outline().area().is_finite()),
            Err(NoShape::Failed(reason)) => prop_assert!(reason.contains('#') || reason.contains("limit"), "{reason}"),
            Err(NoShape::NoBody) => {}
        }
    }
}
