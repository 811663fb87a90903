//! Representations, shells, curves and profiles.

use super::finds;
use crate::check::testing::findings;

/// A product #1 with shapes that are each given as `'identifier','type',(items)`.
fn shaped(class: &str, shapes: &[&str]) -> String {
    let ids: Vec<_> = (0..shapes.len()).map(|n| format!("#1{n}")).collect();
    let shapes =
        ids.iter().zip(shapes).map(|(id, it)| format!("{id}=IFCSHAPEREPRESENTATION($,{it});"));
    let shapes: String = shapes.collect();
    let ids = ids.join(",");
    format!("#1={class}(@,$,$,$,$,$,#2,..); #2=IFCPRODUCTDEFINITIONSHAPE($,$,({ids})); {shapes}")
}

/// The points #101 and up, from `0.,0. 1.,0.`
fn points(coordinates: &str) -> String {
    let point = |(id, point)| format!("#{id}=IFCCARTESIANPOINT(({point}));");
    (101..).zip(coordinates.split_whitespace()).map(point).collect()
}

#[test]
fn shapes_have_standard_labels_each_once() {
    let check = |rule, schema, shapes: &[&str], expected: &[&str]| {
        finds(rule, schema, &shaped("IFCWALL", shapes), expected);
    };
    check("BBX001", "IFC4", &["'Box','BoundingBox',$", "'Body','Brep',$"], &[]);
    check("BBX001", "IFC4", &["'Body','BoundingBox',$"], &["#1 go together"]);
    check("GEM003", "IFC4", &["'Body',$,$"; 3], &["#1 the identifier 'Body'"]);
    check("GEM003", "IFC4", &["$,$,$"; 2], &[]);
    check("GEM004", "IFC4", &["'body','Brep',$"], &["#1 did you mean Body?"]);
    check("GEM004", "IFC2X3", &["'Own','Tessellation',$"], &["#1 RepresentationType in IFC2X3"]);
    check("GEM004", "IFC4", &["'Axis','Segment',$", "'Body','Text',$"], &["#1 'Segment'"]);
    check("GEM004", "IFC4X3", &["'Axis','Segment',$"], &[]);
}

#[test]
fn a_space_has_a_plain_body() {
    let check = |shapes: &[&str], expected: &[&str]| {
        finds("GEM002", "IFC4", &shaped("IFCSPACE", shapes), expected);
    };
    check(&["'Body','Tessellation',$"], &[]);
    check(&["'Body','Brep',$", "'FootPrint','Curve2D',$"], &[]);
    check(&["'Body','Brep',$"], &["#1 no FootPrint"]);
    check(&["'Body','AdvancedBrep',$"], &["#1 is 'AdvancedBrep'"]);
    check(&[], &["#1 no Body"]);
}

#[test]
fn the_segments_of_a_curve_are_of_one_class() {
    let curves = "#20=IFCCURVESEGMENT(..); #21=IFCCOMPOSITECURVESEGMENT(..);
        #22=IFCCOMPOSITECURVE((#20,#21),$); #23=IFCGRADIENTCURVE((#21),..);
        #24=IFCCOMPOSITECURVE((#21,#21),$);";
    let records = |class| shaped(class, &["$,$,(#22,#23,#24)"]) + curves;
    finds("GEM011", "IFC4X3", &records("IFCKERB"), &["#1 #22 mixes", "#1 #23 has an"]);
    finds("GEM011", "IFC4X3", &records("IFCALIGNMENT"), &[]);
}

#[test]
fn mapped_shapes_agree() {
    let check = |second: &str, expected: &[&str]| {
        let shapes = ["'Body','MappedRepresentation',(#20,#21)", "'Body','Brep',$", second];
        let maps = "#20=IFCMAPPEDITEM(#22,$); #21=IFCMAPPEDITEM(#23,$);
            #22=IFCREPRESENTATIONMAP($,#11); #23=IFCREPRESENTATIONMAP($,#12);";
        finds("MPD001", "IFC4", &(shaped("IFCDOOR", &shapes) + maps), expected);
    };
    check("'Body','Brep',$", &[]);
    check("'Axis','Brep',$", &["#10 with the identifier 'Axis'"]);
    check("'Body','CSG',$", &["#10 'Brep' and 'CSG'"]);
}

/// The shell #2 of a B-rep. Each face is its points counted from 1, and its orientation.
fn brep(coordinates: &str, faces: &[(&str, char)]) -> String {
    let mut records = points(coordinates);
    let mut ids = Vec::new();
    for (n, (corners, sense)) in faces.iter().enumerate() {
        let corners: Vec<_> = corners.chars().map(|corner| format!("#10{corner}")).collect();
        records += &format!(
            "#2{n}=IFCPOLYLOOP(({})); #3{n}=IFCFACEOUTERBOUND(#2{n},.{sense}.);
             #4{n}=IFCFACE((#3{n}));",
            corners.join(",")
        );
        ids.push(format!("#4{n}"));
    }
    format!("#1=IFCFACETEDBREP(#2); #2=IFCCLOSEDSHELL(({})); {records}", ids.join(","))
}

#[test]
fn a_solid_uses_each_edge_once_in_each_direction() {
    let check = |last: &[(&str, char)], expected: &[&str]| {
        let faces = [&[("132", 'T'), ("124", 'T'), ("234", 'T')], last].concat();
        let records = brep("0.,0.,0. 1.,0.,0. 0.,1.,0. 0.,0.,1. -0.,0.,0.", &faces);
        finds("GEM001", "IFC2X3", &records, expected);
    };
    check(&[("314", 'T')], &[]);
    check(&[("453", 'F')], &[]);
    check(
        &[("314", 'F')],
        &["#2 has a reversed face: see the edge from (0, 0) to (0, 1) (and 2 more edges at fault)"],
    );
    check(&[], &["#2 A solid is open"]);
    check(&[("314", 'T'), ("314", 'T')], &["#2 has 3 faces on one edge"]);
}

#[test]
fn only_a_face_set_that_claims_to_be_closed_must_be() {
    let records = "#1=IFCCARTESIANPOINTLIST3D(((0.,0.,0.),(1.,0.,0.),(0.,1.,0.),(0.,0.,1.)));
        #2=IFCTRIANGULATEDFACESET(#1,$,.T.,((1,3,2),(1,2,4),(2,3,4),(3,5,4)),(1,2,3,4,1));
        #3=IFCTRIANGULATEDFACESET(#1,$,.F.,((1,3,2)),$);
        #4=IFCPOLYGONALFACESET(#1,.T.,(#5),$); #5=IFCINDEXEDPOLYGONALFACE((1,2,3));
        #6=IFCTRIANGULATEDFACESET(#1,$,.T.,((1,3,99)),$);";
    finds("GEM001", "IFC4", records, &["#4 A solid is open"]);
}

#[test]
fn a_shell_is_in_one_piece_and_a_hole_belongs_to_its_face() {
    let corners = "0.,0.,0. 9.,0.,0. 0.,9.,0. 1.,1.,0. 2.,1.,0. 1.,2.,0.";
    let records = brep(corners, &[("123", 'T'), ("456", 'T')]);
    finds("BRP002", "IFC4", &records, &["#2 falls into 2 pieces"]);
    finds("BRP002", "IFC4", &records.replace("IFCFACE((#30))", "IFCFACE((#30,#31))"), &[]);
}

#[test]
fn a_face_is_flat_to_the_precision_of_its_own_context() {
    let check = |height: &str, context: u8, expected: &[&str]| {
        let corners = format!("5.E6,0.,0. 5000001.,0.,0. 5000001.,1.,{height} 5.E6,1.,0.");
        let records = brep(&corners, &[("1234", 'T')])
            + &format!("#3=IFCSHAPEREPRESENTATION(#{context},$,$,(#1));")
            + "#4=IFCGEOMETRICREPRESENTATIONCONTEXT($,$,3,1.E-7,..);
               #5=IFCGEOMETRICREPRESENTATIONCONTEXT($,$,3,0.01,..);
               #6=IFCGEOMETRICREPRESENTATIONSUBCONTEXT($,$,*,*,*,*,#5,..);";
        finds("BRP003", "IFC4", &records, expected);
    };
    check("0.", 4, &[]);
    check("0.004", 4, &["#40 off the plane of its face, and the precision is 1"]);
    check("0.004", 6, &[]);
}

#[test]
fn no_point_stands_twice_in_a_loop_or_a_polyline() {
    let records = points("0.,0. 1.,0. 1.,1. 0.,0.000001")
        + "#1=IFCPOLYLINE((#101,#102,#103,#101)); #2=IFCPOLYLINE((#101,#102,#103,#104));
           #3=IFCPOLYLINE((#101,#102,#104,#103)); #4=IFCPOLYLINE((#101,#102,#103,#102,#101));
           #5=IFCPOLYLOOP((#101,#102,#103)); #6=IFCPOLYLOOP((#101,#102,#103,#101));";
    let expected =
        ["#2 ends on #104", "#3 only 0.000001 apart", "#4 (1, 0) twice", "#6 (0, 0) twice"];
    finds("GEM111", "IFC4", &records, &expected);
}

#[test]
fn a_long_polyline_is_searched_too() {
    let row: String = (0..40).map(|x| format!("{x}.,0. ")).collect();
    let ids: Vec<_> = (101..141).map(|id| format!("#{id}")).collect();
    let ids = ids.join(",");
    let lines = format!("#1=IFCPOLYLINE(({ids})); #2=IFCPOLYLINE(({ids},#120));");
    finds("GEM111", "IFC4", &(points(&row) + &lines), &["#2 (19, 0) twice"]);
}

/// The loop #1 of 300 points in a circle, one of them lifted, and its outer bound #2.
fn long_warped_loop() -> String {
    let corner = |n: usize| {
        let (y, x) = (n as f64 / 48.0).sin_cos();
        format!("{x:?},{y:?},{} ", if n == 7 { "0.1" } else { "0." })
    };
    let ids: Vec<_> = (101..401).map(|id| format!("#{id}")).collect();
    points(&(0..300).map(|n| corner(n).replace('e', "E")).collect::<String>())
        + &format!("#1=IFCPOLYLOOP(({})); #2=IFCFACEOUTERBOUND(#1,.T.);", ids.join(","))
}

#[test]
fn every_face_on_one_long_loop_gets_its_verdict() {
    let faces: String = (1000..1400).map(|id| format!("#{id}=IFCFACE((#2));")).collect();
    let found = findings("bsi/BRP003", "IFC4", &(long_warped_loop() + &faces));
    assert_eq!(found.iter().filter(|it| it.contains("off the plane")).count(), 400);
}

#[test]
fn shells_that_share_too_much_are_judged_in_file_order_and_the_rest_are_named() {
    let solid =
        |id| format!("#{id}=IFCCLOSEDSHELL((#3,#3,#3,#3,#3,#3)); #1{id}=IFCFACETEDBREP(#{id});");
    let solids: String = (1000..1100).map(solid).collect();
    let found =
        findings("bsi/GEM001", "IFC4", &(long_warped_loop() + "#3=IFCFACE((#2));" + &solids));
    let judged = found.iter().take_while(|it| it.contains("6 faces on one edge")).count();
    assert!((1..50).contains(&judged) && found.len() == 100, "{found:#?}");
    assert!(found[judged..].iter().all(|it| it.contains("was not checked")), "{found:#?}");
}

#[test]
fn an_indexed_curve_has_no_empty_segments_or_straight_arcs() {
    let records = "#1=IFCCARTESIANPOINTLIST2D(((5.,1.),(5.,2.),(5.,3.),(6.,2.),(6.,2.)));
        #2=IFCINDEXEDPOLYCURVE(#1,(IFCARCINDEX((1,4,3)),IFCLINEINDEX((3,2,1))),$);
        #3=IFCINDEXEDPOLYCURVE(#1,(IFCARCINDEX((1,2,3))),$); #4=IFCINDEXEDPOLYCURVE(#1,$,$);";
    finds("GEM112", "IFC4", records, &["#4 (6, 2) twice"]);
    finds("GEM113", "IFC4", records, &["#3 straight line: from (5, 1) through (5, 2) to (5, 3)"]);
}

#[test]
fn a_boundary_keeps_clear_of_itself() {
    let check = |corners: &str, segments: &str, expected: &[&str]| {
        let corners = corners.replace(' ', "),(");
        let records = format!(
            "#1=IFCCARTESIANPOINTLIST2D((({corners}))); #2=IFCINDEXEDPOLYCURVE(#1,{segments},$);
             #3=IFCARBITRARYPROFILEDEFWITHVOIDS(.AREA.,$,$,(#2));"
        );
        finds("SWE001", "IFC4", &records, expected);
    };
    check("0,0 1,0 1,0 2,0 2,2 0,0", "$", &[]);
    check("0,0 2,2 2,0 0,2 0,0", "$", &["#2 crosses itself at (1, 1)"]);
    check("0,0 4,0 4,2 2,0 0,2 0,0", "$", &["#2 touches itself at (2, 0)"]);
    check("0,0 3,0 1,0 0,0", "$", &["#2 runs back over itself"]);
    let arched = "(IFCLINEINDEX((1,2,3)),IFCARCINDEX((3,4,5)),IFCLINEINDEX((5,1)))";
    check("0,0 4,0 4,1 2,3 0,1", arched, &[]);
    check("0,0 4,0 4,1 2,0.1 0,1", arched, &[]);
    check("0,0 4,0 4,1 2,-0.5 0,1", arched, &["#2 crosses itself"]);
    let teeth: String = (0..3000).rev().map(|x| format!("{x},{} ", 5 + x % 2)).collect();
    let dip_at_far_end = format!("0,0 3010,0 3008,5 3007,-1 3006,5 {teeth}0,0");
    check(&dip_at_far_end, "$", &["#2 crosses itself"]);
    let comb: String = (0..300).map(|y| format!("{},{y} ", 1 + y % 2)).collect();
    check(&format!("0,0 {comb}0,300 0,0"), "$", &["#2 was not checked"]);
}

#[test]
fn a_composite_boundary_follows_the_sense_of_its_arcs() {
    let check = |arc: &str, same_sense: char, expected: &[&str]| {
        let records = points("-2.,1. -2.,0. 2.,0. 2.,1. 0.,1.")
            + &format!(
                "#1=IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,#2); #2=IFCCOMPOSITECURVE((#3,#4),$);
                 #3=IFCCOMPOSITECURVESEGMENT($,.T.,#5);
                 #4=IFCCOMPOSITECURVESEGMENT($,.{same_sense}.,#6);
                 #5=IFCPOLYLINE((#101,#102,#103,#104)); #6=IFCTRIMMEDCURVE(#7,{arc},$);
                 #7=IFCCIRCLE(#8,2.); #8=IFCAXIS2PLACEMENT2D(#105,$);"
            );
        finds("SWE001", "IFC4", &records, expected);
    };
    check("(IFCPARAMETERVALUE(0.)),(IFCPARAMETERVALUE(3.14159)),.T.", 'T', &[]);
    check("(#101),(#104),.F.", 'F', &[]);
    check("(#104),(#101),.F.", 'T', &["#2 crosses itself"]);
    check("(IFCPARAMETERVALUE(0.)),(IFCPARAMETERVALUE(180.)),.T.", 'T', &[]);
}

#[test]
fn a_composite_curve_that_holds_itself_is_left_alone() {
    let records = "#1=IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,#2); #2=IFCCOMPOSITECURVE((#3,#3),$);
        #3=IFCCOMPOSITECURVESEGMENT($,.T.,#2);";
    finds("SWE001", "IFC4", records, &[]);
}

#[test]
fn a_derived_profile_does_not_mirror() {
    let records = "#1=IFCDIRECTION((-1.,0.)); #2=IFCDIRECTION((0.,1.));
        #3=IFCCARTESIANTRANSFORMATIONOPERATOR2D(#1,#2,..); #4=IFCDERIVEDPROFILEDEF($,$,$,#3,$);
        #5=IFCCARTESIANTRANSFORMATIONOPERATOR2D(#1,..); #6=IFCDERIVEDPROFILEDEF($,$,$,#5,$);
        #7=IFCMIRROREDPROFILEDEF($,$,$,*,$); #8=IFCEXTRUDEDAREASOLID(#7,..);
        #9=IFCREVOLVEDAREASOLIDTAPERED(#6,$,$,$,#7);";
    finds("SWE002", "IFC4", records, &["#4 mirrored by its operator", "#9 the mirrored profile"]);
}
