//! Each kind of solid, against its known volume and bounds.

use std::f64::consts::PI;

use super::*;

/// The circles #11 (radius 1) and #12 (radius 2), the square #18 (side 2), the y axis at x = 3 as
/// #13, a path #15 that goes 3 along x and then 4 along y, and the plane #17 at z = 0.
const PARTS: &str = "
    #11=IFCCIRCLEPROFILEDEF(.AREA.,$,$,1.); #12=IFCCIRCLEPROFILEDEF(.AREA.,$,$,2.);
    #13=IFCAXIS1PLACEMENT(#14,#5); #14=IFCCARTESIANPOINT((3.,0.,0.));
    #15=IFCPOLYLINE((#2,#14,#16)); #16=IFCCARTESIANPOINT((3.,4.,0.)); #17=IFCPLANE(#3);
    #18=IFCRECTANGLEPROFILEDEF(.AREA.,$,$,2.,2.);";

#[track_caller]
fn assert_solid(records: &str, volume: f64, min: [f64; 3], max: [f64; 3]) {
    let geometry = geometry(&format!("{}{PARTS}{records}", element(1, "IFCWALL", "$", 10)));
    let wall = geometry.files[0].model.by_id(1).unwrap();
    let body = geometry.body(wall).unwrap();
    assert_near(body.volume().unwrap(), volume, 0.005);
    assert_bounds(body.bounds, min, max);
    let rough = geometry.rough_bounds(wall).unwrap().grow(1e-9);
    assert!(rough.encloses(body.bounds), "{rough:?}");
}

#[test]
fn primitives() {
    assert_solid("#10=IFCBLOCK(#3,1.,2.,3.);", 6.0, [0.0; 3], [1.0, 2.0, 3.0]);
    assert_solid("#10=IFCRECTANGULARPYRAMID(#3,1.,2.,3.);", 2.0, [0.0; 3], [1.0, 2.0, 3.0]);
    let (min, max) = ([-1.0, -1.0, 0.0], [1.0, 1.0, 3.0]);
    assert_solid("#10=IFCRIGHTCIRCULARCONE(#3,3.,1.);", PI, min, max);
    assert_solid("#10=IFCRIGHTCIRCULARCYLINDER(#3,3.,1.);", 3.0 * PI, min, max);
    assert_solid("#10=IFCSPHERE(#3,3.);", 36.0 * PI, [-3.0; 3], [3.0; 3]);
    assert_solid("#10=IFCSPHERE(#3,-900.);", 972e6 * PI, [-900.0; 3], [900.0; 3]);
    assert_solid("#10=IFCCSGSOLID(#7);", 8.0, [0.0; 3], [2.0; 3]);
}

#[test]
fn extrusions() {
    let (min, max) = ([-1.0, -1.0, 0.0], [1.0, 1.0, 3.0]);
    assert_solid("#10=IFCEXTRUDEDAREASOLID(#18,$,#6,3.);", 12.0, min, max);
    let tapered = "#10=IFCEXTRUDEDAREASOLIDTAPERED(#11,$,#6,3.,#12);";
    assert_solid(tapered, 7.0 * PI, [-2.0, -2.0, 0.0], [2.0, 2.0, 3.0]);
}

#[test]
fn a_width_of_zero_makes_a_point_or_an_edge() {
    let (min, max) = ([-1.0, -1.0, 0.0], [1.0, 1.0, 3.0]);
    for (start, end, volume) in [
        (18, "RECTANGLEPROFILEDEF(.AREA.,$,$,2.,0.)", 6.0),
        (18, "RECTANGLEPROFILEDEF(.AREA.,$,$,0.,0.)", 4.0),
        (11, "CIRCLEPROFILEDEF(.AREA.,$,$,0.)", PI),
    ] {
        let item = format!("#10=IFCEXTRUDEDAREASOLIDTAPERED(#{start},$,#6,3.,#20); #20=IFC{end};");
        assert_solid(&item, volume, min, max);
    }
    for sizes in ["2.,0.,2.,1.", "0.,2.,2.,-1."] {
        let item = "#10=IFCEXTRUDEDAREASOLID(#20,$,#6,3.); #20=IFCTRAPEZIUMPROFILEDEF(.AREA.,$,$,";
        assert_solid(&format!("{item}{sizes});"), 6.0, min, max);
    }
}

#[test]
fn revolutions() {
    let ring = "#10=IFCREVOLVEDAREASOLID(#11,$,#13,360.);";
    assert_solid(ring, 6.0 * PI * PI, [-1.0, -1.0, -4.0], [7.0, 1.0, 4.0]);
    let quarter = "#10=IFCREVOLVEDAREASOLID(#18,$,#13,1.5707963);";
    assert_solid(quarter, 6.0 * PI, [-1.0, -1.0, 0.0], [3.0, 1.0, 4.0]);
    let tapered = "#10=IFCREVOLVEDAREASOLIDTAPERED(#18,$,#13,1.5707963,#20);
        #20=IFCRECTANGLEPROFILEDEF(.AREA.,$,$,2.,4.);";
    assert_solid(tapered, 9.0 * PI, [-1.0, -2.0, 0.0], [3.0, 2.0, 4.0]);
}

#[test]
fn sweeps_along_a_path() {
    let (min, max) = ([0.0, -1.0, -1.0], [4.0, 4.0, 1.0]);
    assert_solid("#10=IFCSURFACECURVESWEPTAREASOLID(#18,$,#15,$,$,#17);", 28.0, min, max);
    assert_solid("#10=IFCFIXEDREFERENCESWEPTAREASOLID(#18,$,#15,$,$,#6);", 28.0, min, max);
    assert_solid(
        "#10=IFCDIRECTRIXDERIVEDREFERENCESWEPTAREASOLID(#18,$,#15,$,$,#6);",
        28.0,
        min,
        max,
    );
    assert_solid("#10=IFCSWEPTDISKSOLID(#15,1.,0.5,$,$);", 5.25 * PI, min, max);
    assert_solid("#10=IFCSWEPTDISKSOLIDPOLYGONAL(#15,1.,$,$,$,$);", 7.0 * PI, min, max);
}

#[test]
fn a_sweep_with_one_parameter_runs_to_the_other_end_of_its_path() {
    let start = "#10=IFCSWEPTDISKSOLID(#15,1.,$,$,0.5);";
    assert_solid(start, 1.5 * PI, [0.0, -1.0, -1.0], [1.5, 1.0, 1.0]);
    let end = "#10=IFCFIXEDREFERENCESWEPTAREASOLID(#18,$,#15,IFCPARAMETERVALUE(1.5),$,#6);";
    assert_solid(end, 8.0, [2.0, 2.0, -1.0], [4.0, 4.0, 1.0]);
}

#[test]
fn sections_along_a_curve_follow_their_axes() {
    let northward = |axis: &str, reference: &str| {
        format!(
            "#10=IFCSECTIONEDSOLIDHORIZONTAL(#20,(#21,#21),(#22,#23)); #20=IFCPOLYLINE((#14,#16));
             #21=IFCRECTANGLEPROFILEDEF(.AREA.,$,$,10.,0.001); #26=IFCDIRECTION(({axis}));
             #22=IFCAXIS2PLACEMENTLINEAR(#24,#26,{reference});
             #23=IFCAXIS2PLACEMENTLINEAR(#25,#26,{reference});
             #24=IFCPOINTBYDISTANCEEXPRESSION(IFCLENGTHMEASURE(0.),$,$,$,#20);
             #25=IFCPOINTBYDISTANCEEXPRESSION(IFCLENGTHMEASURE(4.),$,$,$,#20);"
        )
    };
    assert_solid(&northward("0.,0.,1.", "$"), 0.04, [-2.0, 0.0, 0.0], [8.0, 4.0, 0.0]);
    for banked in
        [northward("0.,-3.,4.", "$"), northward("0.,-3.,4.", "#4"), northward("3.,0.,4.", "#5")]
    {
        assert_solid(&banked, 0.04, [-1.0, 0.0, -3.0], [7.0, 4.0, 3.0]);
        let left_is_high = shape(&format!("{PARTS}{banked}")).unwrap().cut(1.5);
        assert!(left_is_high.contains(glam::dvec2(1.0, 2.0)));
    }
}

#[test]
fn sections_along_a_spine() {
    let spine = "#10=IFCSECTIONEDSPINE($,(#11,#12),(#3,#20)); #20=IFCAXIS2PLACEMENT3D(#21,$,$);
        #21=IFCCARTESIANPOINT((0.,0.,3.));";
    assert_solid(spine, 7.0 * PI, [-2.0, -2.0, 0.0], [2.0, 2.0, 3.0]);
}

/// A closed shell #`id` whose corners are a point and three more, each `size` along an axis.
fn tetrahedron(id: u32, corner: f64, size: f64) -> String {
    let mut records = format!("#{id}=IFCCLOSEDSHELL((#{id}10,#{id}11,#{id}12,#{id}13));");
    for (n, [a, b, c]) in [[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]].into_iter().enumerate() {
        let [x, y, z] = [1, 2, 3].map(|axis| if axis == n { corner + size } else { corner });
        records += &format!(
            "#{id}1{n}=IFCFACE((#{id}2{n})); #{id}2{n}=IFCFACEOUTERBOUND(#{id}3{n},.T.);
             #{id}3{n}=IFCPOLYLOOP((#{id}4{a},#{id}4{b},#{id}4{c}));
             #{id}4{n}=IFCCARTESIANPOINT(({x:?},{y:?},{z:?}));"
        );
    }
    records
}

#[test]
fn solids_that_list_their_faces() {
    let shells = tetrahedron(20, 0.0, 6.0) + &tetrahedron(21, 0.5, 3.0);
    let points = "#22=IFCCARTESIANPOINTLIST3D(((0,0,0),(6,0,0),(0,6,0),(0,0,6)),$);
        #23=IFCINDEXEDPOLYGONALFACE((1,3,2)); #24=IFCINDEXEDPOLYGONALFACE((1,2,4));
        #25=IFCINDEXEDPOLYGONALFACE((2,3,4)); #26=IFCINDEXEDPOLYGONALFACE((3,1,4));";
    for (item, volume) in [
        ("FACETEDBREP(#20)", 36.0),
        ("FACETEDBREPWITHVOIDS(#20,(#21))", 31.5),
        ("SHELLBASEDSURFACEMODEL((#20))", 36.0),
        ("FACEBASEDSURFACEMODEL((#20))", 36.0),
        ("TRIANGULATEDFACESET(#22,$,$,((1,3,2),(1,2,4),(2,3,4),(3,1,4)),$)", 36.0),
        ("POLYGONALFACESET(#22,$,(#23,#24,#25,#26),$)", 36.0),
    ] {
        assert_solid(&format!("#10=IFC{item};{shells}{points}"), volume, [0.0; 3], [6.0; 3]);
    }
}

#[test]
fn a_shell_that_is_inside_out_beside_another_is_turned() {
    let two = "#10=IFCTRIANGULATEDFACESET(#20,$,$,((1,3,2),(1,2,4),(2,3,4),(3,1,4),
            (5,6,7),(5,8,6),(6,8,7),(7,8,5)),$);
        #20=IFCCARTESIANPOINTLIST3D(((0,0,0),(6,0,0),(0,6,0),(0,0,6),(7,0,0),(10,0,0),(7,3,0),(7,0,3)),$);";
    assert_solid(two, 40.5, [0.0; 3], [10.0, 6.0, 6.0]);
    let hollow = two.replace("(7,0,0),(10,0,0),(7,3,0),(7,0,3)", "(1,1,1),(2,1,1),(1,2,1),(1,1,2)");
    assert_solid(&hollow, 36.0 - 1.0 / 6.0, [0.0; 3], [6.0; 3]);
}

#[test]
fn a_terrain_leaves_out_its_holes_and_voids() {
    let terrain = shape(
        "#10=IFCTRIANGULATEDIRREGULARNETWORK(#11,$,.F.,((1,2,5),(2,3,5),(3,4,5),(4,1,5)),$,(7,-1,-2,0));
         #11=IFCCARTESIANPOINTLIST3D(((0,0,0),(4,0,0),(4,4,0),(0,4,0),(2,2,1)),$);",
    );
    assert_near(terrain.unwrap().outline().area(), 8.0, 1e-6);
}

#[test]
fn face_sets_that_share_a_list_have_only_their_own_points() {
    let points: Vec<_> = (0..300).map(|n| format!("({},{},0)", n / 2, n % 2)).collect();
    let mut records = format!("#9=IFCCARTESIANPOINTLIST3D(({}),$);", points.join(","));
    for n in 10..20 {
        let [a, b, c] = [1, 3, 2].map(|corner| 2 * n + corner);
        records += &element(n, "IFCPLATE", "$", n + 10);
        records += &format!("#{}=IFCTRIANGULATEDFACESET(#9,$,$,(({a},{b},{c})),$);", n + 10);
    }
    let geometry = geometry(&records);
    for plate in geometry.files[0].model.all("IfcPlate") {
        let (x, body) = (plate.id() as f64, geometry.body(plate).unwrap());
        assert_eq!(body.solids[0].points().len(), 3);
        assert_bounds(geometry.rough_bounds(plate).unwrap(), [x, 0.0, 0.0], [x + 1.0, 1.0, 0.0]);
    }
}

#[test]
fn the_outline_of_a_cut_slab_has_no_hairlines() {
    let slab = first_body(&format!(
        "{}{}#9=IFCRELVOIDSELEMENT(@,$,$,$,#1,#8);
         #10=IFCEXTRUDEDAREASOLID(#11,$,#6,0.2); #11=IFCCIRCLEPROFILEDEF(.AREA.,$,$,6.3);
         #20=IFCEXTRUDEDAREASOLID(#21,#22,#6,0.2); #21=IFCCIRCLEPROFILEDEF(.AREA.,$,$,1.03);
         #22=IFCAXIS2PLACEMENT3D(#23,$,$); #23=IFCCARTESIANPOINT((3.17,-3.43,0.));",
        element(1, "IFCSLAB", "$", 10),
        element(8, "IFCOPENINGELEMENT", "$", 20)
    ));
    let outline = slab.unwrap().outline();
    assert_near(outline.perimeter(), 2.0 * PI * (6.3 + 1.03), 1e-3);
    assert_eq!(outline.rings().count(), 2);
}
