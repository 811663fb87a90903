//! A plan leaves nothing out in silence.

use super::*;
use crate::flight::testing::{Scene, block};

pub const PLACES: &str = "#50=IFCPROJECT(@,$,'Project',..);#51=IFCBUILDINGSTOREY(@,$,'Ground',$,$,#102,..);\
                      #52=IFCRELAGGREGATES(@,$,$,$,#50,(#51));";

/// A wall `#1` along x, and a storey that contains these elements.
pub fn scene(contained: &str) -> Scene {
    let containment = format!("#53=IFCRELCONTAINEDINSPATIALSTRUCTURE(@,$,$,$,({contained}),#51);");
    Scene::of("IfcWall", &[block([0.0, 4.0], [0.0, 0.2], [0.0, 3.0])]).and(PLACES).and(&containment)
}

fn ids(project: &Project, name: &str) -> Vec<u64> {
    let plan = plan_of(project, name);
    let visible = plan.figures.iter().filter(|figure| figure.style.is_visible());
    let mut ids: Vec<_> = visible.filter_map(|one| Some(project.at(one.element?).id())).collect();
    ids.sort_unstable();
    ids
}

#[test]
fn what_is_missing_or_uncertain_is_told_in_every_format() {
    let broken = "#2=IFCWALL(@,$,'<Broken>',$,$,#102,#3,..);#3=IFCPRODUCTDEFINITIONSHAPE($,$,(#4));\
                  #4=IFCSHAPEREPRESENTATION($,'Body','CSG',(#5));#5=IFCSPHERE(#101,$);\
                  #6=IFCCOLUMN(@,..);";
    let doubtful = block([0.0, 4.0], [3.0, 3.2], [0.0, 3.0]);
    let project = scene("#1,#2,#6,#7").and(broken).with_doubt(7, "IfcWall", doubtful).project();
    let plan = plan_of(&project, "Ground");
    let json = plan.json(&project);
    let doubts = json["doubts"].as_array().unwrap().iter();
    let doubts: Vec<_> = doubts.map(|one| format!("{} {}", one["id"], one["drawn"])).collect();
    assert_eq!(doubts, ["2 false", "6 false", "7 true"]);
    let mut svg = Vec::new();
    plan.write_svg(&mut svg, "test.ifc").unwrap();
    let (svg, text) = (String::from_utf8(svg).unwrap(), plan.text(100, 30, Glyphs::Ascii));
    for shown in [json["caption"].as_str().unwrap(), &svg, &text] {
        assert!(shown.contains("2 elements not drawn, 1 uncertain"), "{shown}");
    }
    assert!(svg.contains("&lt;Broken&gt;") && text.contains("Not drawn: IfcWall #2 '<Broken>'"));
    assert!(plan.text(30, 6, Glyphs::Ascii).contains("3!"));
}

#[test]
fn a_sound_plan_has_no_doubts() {
    let project = clinic(&[]);
    for name in ["Clinic", "First floor", "Main stair", "Entrance door"] {
        assert!(plan_of(&project, name).doubts.is_empty(), "{name}");
    }
}

#[test]
fn elements_with_no_container_are_drawn_at_their_level() {
    let column = |z| [block([20.0, 20.3], [0.0, 0.3], [z, z + 3.0])];
    let loose = scene("#1").with(2, "IfcColumn", &column(0.0)).with(3, "IfcColumn", &column(6.0));
    for name in ["Project", "Ground"] {
        assert_eq!(ids(&loose.project(), name), [1, 2], "{name}");
    }
    assert_eq!(ids(&Scene::of("IfcColumn", &column(0.0)).and(PLACES).project(), "Project"), [1]);
}

#[test]
fn zones_rooms_and_reinforcement_are_drawn_even_with_no_walls() {
    let shape = [block([0.0, 4.0], [0.0, 5.0], [0.0, 3.0])];
    for class in ["IfcSpatialZone", "IfcSpace", "IfcReinforcingMesh"] {
        let part = "#53=IFCRELAGGREGATES(@,$,$,$,#51,(#1));";
        let project = Scene::of(class, &shape).and(PLACES).and(part).project();
        assert_eq!([ids(&project, "Project"), ids(&project, "Ground")], [[1], [1]], "{class}");
    }
    let zoned = scene("#1,#2").with(2, "IfcSpatialZone", &shape).project();
    assert_eq!(ids(&zoned, "Ground"), [1, 2]);
}

#[test]
fn a_picture_says_when_its_font_lacks_a_letter() {
    let plan = plan_of(&scene("#1").project(), "Ground");
    let has_note = |source| {
        let image = plan.sheet_image(source, [594, 420]);
        // At two pixels to the millimetre, these rows are under the title block.
        image.rows().skip(image.height - 8).flatten().any(|&pixel| pixel != [255; 3])
    };
    assert!(has_note("事務所.ifc") && !has_note("Büro.ifc"));
}

#[test]
fn grid_lines_beyond_the_limit_are_told_of() {
    let numbers = 1000..1401;
    let axes =
        String::from_iter(numbers.clone().map(|n| format!("#{n}=IFCGRIDAXIS('{n}',#61,.T.);")));
    let list = Vec::from_iter(numbers.map(|n| format!("#{n}"))).join(",");
    let grid = format!(
        "#60=IFCGRID(@,$,$,$,$,#102,$,({list}),(),$,$);#61=IFCPOLYLINE((#62,#63));\
         #62=IFCCARTESIANPOINT((1.,-9.));#63=IFCCARTESIANPOINT((1.,9.));{axes}"
    );
    let plan = plan_of(&scene("#1,#60").and(&grid).project(), "Ground");
    assert_eq!((plan.grid_labels.len(), plan.doubts.len()), (400, 1));
}
