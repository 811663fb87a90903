//! Blocks in a row along y, seen from the south.

use std::f64::consts::FRAC_PI_2;

use glam::DVec3;

use super::compact::CompactMesh;
use super::*;
use crate::image::Rgb;
use crate::model::Instance;
use crate::progress::Progress;
use crate::project::Project;
use crate::{demo, testing};

const SIZE: usize = 48;

/// Element `#{n}`, whose item is `#{n}3`.
fn element(n: u64, class: &str, item: &str) -> String {
    format!(
        "#{n}={class}(@,$,$,$,$,$,#{n}1,..); #{n}1=IFCPRODUCTDEFINITIONSHAPE($,$,(#{n}2));
         #{n}2=IFCSHAPEREPRESENTATION($,'Body',$,(#{n}3)); #{n}3={item};"
    )
}

/// A cube round the y axis.
fn cube(n: u64, class: &str, y: f64, side: f64) -> String {
    let low = -side / 2.0;
    element(n, class, &format!("IFCBLOCK(#{n}4,{side:?},{side:?},{side:?})"))
        + &format!(
            "#{n}4=IFCAXIS2PLACEMENT3D(#{n}5,$,$); #{n}5=IFCCARTESIANPOINT(({low:?},{y:?},{low:?}));"
        )
}

/// Styled item `#{n}6`.
fn style(n: u64, item: &str, colour: &str, transparency: f64) -> String {
    format!(
        "#{n}6=IFCSTYLEDITEM({item},(#{n}7),$); #{n}7=IFCSURFACESTYLE($,.BOTH.,(#{n}8));
         #{n}8=IFCSURFACESTYLESHADING(#{n}9,{transparency:?}); #{n}9=IFCCOLOURRGB($,{colour});"
    )
}

struct Studio {
    project: Project,
    world: World,
}

impl Studio {
    fn new(records: &[String]) -> Studio {
        let project = testing::project("IFC4", &records.concat());
        Studio { world: World::of(&project, &Progress::default()), project }
    }

    fn at(&self, number: u64) -> Instance<'_> {
        self.project.first().by_id(number).unwrap()
    }

    fn stage(&self, selected: &[u64], others: &[u64]) -> Stage {
        let ids = |all: &[u64]| all.iter().map(|&number| self.at(number).element_id()).collect();
        let emphasis = Emphasis { elements: ids(selected), others: ids(others), spots: Vec::new() };
        Stage::new(&self.world, |stage| stage.emphasise(&self.project.geometry, &emphasis))
    }

    /// The colour and the element in the middle of the picture.
    fn middle(&self, stage: &Stage, shot: Shot) -> (Rgb, Option<u64>) {
        let (rendering, middle) = (shot.of(stage), SIZE / 2..SIZE / 2 + 1);
        let element = rendering.element_in(stage, middle.clone(), middle);
        (
            rendering.image.pixels[SIZE * SIZE / 2 + SIZE / 2],
            element.map(|id| self.project.at(id).id()),
        )
    }

    fn plain(&self) -> (Rgb, Option<u64>) {
        self.middle(&self.stage(&[], &[]), from_south())
    }
}

fn from_south() -> Shot {
    Shot::on_paper(Camera { distance: 12.0, pitch: 0.0, ..Camera::facing(FRAC_PI_2) }, (SIZE, SIZE))
}

fn is_red([red, green, blue]: Rgb) -> bool {
    red > 150 && green < 60 && blue < 60
}

#[test]
fn the_nearest_element_shows_but_no_room_or_opening() {
    let hidden = [cube(3, "IFCSPACE", -3.0, 2.0), cube(4, "IFCOPENINGELEMENT", -3.0, 2.0)].concat();
    let studio = Studio::new(&[cube(1, "IFCWALL", 3.0, 4.0), cube(2, "IFCWALL", 0.0, 2.0), hidden]);
    assert_eq!(studio.plain().1, Some(2));
    assert_eq!(studio.middle(&studio.stage(&[3], &[]), from_south()).1, Some(3));
}

#[test]
fn a_colour_comes_from_the_item_the_material_or_the_map() {
    let wall = cube(1, "IFCWALL", 0.0, 2.0);
    assert!(!is_red(Studio::new(std::slice::from_ref(&wall)).plain().0));
    let material = "#2=IFCMATERIAL('Brick',$,$); #3=IFCRELASSOCIATESMATERIAL(@,$,$,$,(#1),#2);
        #4=IFCMATERIALDEFINITIONREPRESENTATION($,$,(#5),#2); #5=IFCSTYLEDREPRESENTATION($,$,$,(#26));";
    let of_material = |colour| [wall.clone(), material.into(), style(2, "$", colour, 0.0)].concat();
    assert!(is_red(Studio::new(&[of_material("1.,0.,0.")]).plain().0));
    assert!(is_red(
        Studio::new(&[of_material("0.,0.,1."), style(1, "#13", "1.,0.,0.", 0.0)]).plain().0
    ));

    let faces = element(1, "IFCWALL", "IFCTRIANGULATEDFACESET(#2,$,$,((1,2,4),(1,2,3)),$)");
    let map = "#2=IFCCARTESIANPOINTLIST3D(((-2.,0.,-1.),(2.,0.,-1.),(0.,0.,2.),(0.,0.,-3.)));
        #3=IFCINDEXEDCOLOURMAP(#13,$,#4,(1,2)); #4=IFCCOLOURRGBLIST(((0.,0.,1.),(1.,0.,0.)));";
    assert!(is_red(Studio::new(&[faces, map.into()]).plain().0));
}

#[test]
fn an_opening_is_a_hole_and_leaves_the_wall_its_colour() {
    let wall = cube(1, "IFCWALL", 0.0, 3.0) + &style(1, "#13", "1.,0.,0.", 0.0);
    let niche = cube(2, "IFCOPENINGELEMENT", -1.0, 2.0) + "#3=IFCRELVOIDSELEMENT(@,$,$,$,#1,#2);";
    let studio = Studio::new(&[wall, niche, cube(4, "IFCDOOR", 0.5, 0.4)]);
    assert_eq!(studio.plain().1, Some(4));
    assert!(is_red(
        studio.middle(&Stage::new(&studio.world, |it| it.hide(studio.at(4))), from_south()).0
    ));
}

#[test]
fn glass_lets_what_is_behind_it_show() {
    let behind = |colour| {
        let wall = cube(1, "IFCWALL", 3.0, 2.0) + &style(1, "#13", colour, 0.0);
        Studio::new(&[wall, cube(2, "IFCWINDOW", 0.0, 2.0)]).plain()
    };
    let ((red, picked), (blue, _)) = (behind("1.,0.,0."), behind("0.,0.,1."));
    assert!(red[0] > blue[0] + 60 && picked == Some(2), "{red:?} {blue:?}");
}

#[test]
fn what_stands_out_shows_through_the_rest_and_both_sides_of_a_clash_show() {
    let studio = Studio::new(&[cube(1, "IFCWALL", 0.0, 4.0), cube(2, "IFCPUMP", 1.0, 2.0)]);
    let seen = |selected, others| studio.middle(&studio.stage(selected, others), from_south());
    let (alone, matched) = (seen(&[2], &[]), seen(&[], &[2]));
    assert!(alone.1 == Some(2) && alone.0[0] > alone.0[2] + 100, "{alone:?}");
    assert!(matched.1 == Some(2) && matched.0[2] > matched.0[0] + 80, "{matched:?}");
    assert!(seen(&[2], &[1]).0[0] > seen(&[], &[1]).0[0] + 40);
    assert!(seen(&[1], &[2]).0[2] > seen(&[1], &[]).0[2] + 20);
}

#[test]
fn a_cut_takes_away_what_is_above_and_fills_what_it_cuts() {
    let studio = Studio::new(&[cube(1, "IFCWALL", -2.0, 4.0)]);
    let stage = studio.stage(&[], &[]);
    assert_eq!(studio.middle(&stage, Shot { cut: Some(-0.5), ..from_south() }).1, None);
    let mut from_above = Shot { cut: Some(0.0), ..from_south() };
    from_above.camera.orbit(0.0, 1.2);
    assert!(from_above.of(&stage).samples[SIZE * SIZE / 2 + SIZE / 2].is_cut);
}

#[test]
fn the_camera_may_stand_inside_a_wall() {
    let studio = Studio::new(&[cube(1, "IFCWALL", -20.0, 40.0), cube(2, "IFCPUMP", 0.0, 1.0)]);
    assert_eq!(studio.plain().1, Some(2));
}

#[test]
fn faces_in_one_plane_do_not_speckle_even_far_out_on_the_map() {
    let studio = Studio::new(&[cube(1, "IFCWALL", 5e6, 9.0), cube(2, "IFCSLAB", 5e6, 8.0)]);
    let (stage, mut shot) = (studio.stage(&[], &[]), from_south());
    shot.camera.target.y = 5e6;
    shot.camera.orbit(0.2, 0.1);
    assert!(shot.of(&stage).samples.iter().all(|sample| sample.element == 1));
}

#[test]
fn the_first_view_leaves_out_a_marker_and_the_land_and_counts_what_failed() {
    let walls = String::from_iter((1..5).map(|n| cube(n, "IFCWALL", 40.0 + n as f64, 4.0)));
    let rest =
        [cube(5, "IFCBUILDINGELEMENTPROXY", 0.0, 1.0), cube(6, "IFCSITE", 0.0, 200.0)].concat();
    let studio = Studio::new(&[walls, rest, element(7, "IFCWALL", "IFCBLOCK($,$,$,$)")]);
    let stage = studio.stage(&[], &[]);
    let bounds = stage.bounds().unwrap();
    assert_eq!((bounds.min.y, bounds.max.y), (41.0, 48.0));
    assert_eq!(studio.world.omissions(), ["1 element could not be drawn"]);
    for aspect in [0.3, 3.0] {
        let camera = stage.overview(stage.first_camera(), aspect);
        assert!(studio.world.hull.iter().all(|&point| camera.sees(point, aspect)));
        let nearer = Camera { distance: camera.distance * 0.85, ..camera };
        assert!(!studio.world.hull.iter().all(|&point| nearer.sees(point, aspect)));
    }
}

#[test]
fn the_first_view_is_from_the_south_unless_the_north_has_much_more_to_show() {
    let looks_north = |records: &[String]| {
        Studio::new(records).stage(&[], &[]).first_camera().direction().y > 0.0
    };
    let wall = cube(1, "IFCWALL", 0.0, 4.0);
    let steps = (2..7).map(|n| cube(n, "IFCSLAB", 1.0 + 0.7 * n as f64, 4.6 - 0.6 * n as f64));
    assert!(looks_north(std::slice::from_ref(&wall)));
    assert!(!looks_north(&[wall, steps.collect()]));
}

#[test]
fn equal_meshes_are_held_once() {
    let studio = Studio::new(&[1, 2].map(|n| cube(n, "IFCWALL", 0.0, 2.0)));
    assert!(std::sync::Arc::ptr_eq(&studio.world.parts[0].mesh, &studio.world.parts[1].mesh));
}

#[test]
fn a_mesh_is_simpler_only_while_it_is_small_on_the_screen() {
    let points =
        Vec::from_iter((0..900).map(|n| DVec3::new(f64::from(n % 30), f64::from(n / 30), 0.0)));
    let corners = (0..870).filter(|n| n % 30 < 29);
    let triangles = corners.flat_map(|n| [[n, n + 1, n + 30], [n + 1, n + 31, n + 30]]).collect();
    let (mesh, _) = CompactMesh::new(&points, triangles);
    assert_eq!([3.0, 100.0].map(|size| mesh.simplified(size).triangles.len()), [32, 1682]);
}

#[test]
fn text_fits_its_page_in_braille_and_in_ascii() {
    let project = Project::new(testing::opened("clinic.ifc", demo::text().as_bytes()).unwrap());
    let still = plot(&project, project.elements().next().unwrap(), &Progress::default()).unwrap();
    let (braille, ascii) =
        (still.text(60, 20, Strokes::Braille), still.text(60, 20, Strokes::Ascii));
    assert!(
        ascii.is_ascii() && ['|', '-', ':'].iter().all(|&sign| ascii.contains(sign)),
        "{ascii}"
    );
    assert!(braille.chars().filter(|sign| ('⠁'..='⣿').contains(sign)).count() > 150, "{braille}");
    assert!(braille.lines().count() <= 20 && braille.lines().all(|row| row.chars().count() <= 60));
    assert!(still.text(0, 0, Strokes::Ascii).lines().count() <= 1);
}

#[test]
fn after_an_export_only_that_file_is_meshed_again() {
    let read = |records: String| std::sync::Arc::new(testing::model("IFC4", &records));
    let kept = read(cube(1, "IFCWALL", 0.0, 2.0) + &element(2, "IFCWALL", "IFCSPHERE($,$)"));
    let project =
        |side| Project::join(vec![kept.clone(), read(cube(1, "IFCSLAB", 5.0, side))], &[]);
    let (before, after, progress) = (project(1.0), project(3.0), Progress::default());
    let old = World::of(&before, &progress);
    let (new, fresh) = (World::after(Some(&old), &after, &progress), World::of(&after, &progress));
    let parts =
        |world: &World| Vec::from_iter(world.parts.iter().map(|own| (own.element, own.bounds())));
    assert_eq!((parts(&new), &new.elements), (parts(&fresh), &fresh.elements));
    assert_eq!(new.omissions(), ["1 element could not be drawn"]);
    assert!(std::sync::Arc::ptr_eq(&old.parts[0].mesh, &new.parts[1].mesh));
}

#[test]
fn an_element_with_no_body_is_counted_even_in_a_model_of_rooms() {
    for class in ["IFCSLAB", "IFCSPACE"] {
        let studio = Studio::new(&[cube(1, class, 0.0, 2.0), "#2=IFCWALL(@,..);".into()]);
        assert_eq!(studio.plain().1, Some(1));
        assert_eq!(studio.world.omissions(), ["1 element could not be drawn"]);
    }
}

#[test]
fn a_type_is_drawn_as_its_members_and_a_room_with_no_shape_is_refused() {
    let rest = "#2=IFCWALLTYPE(@,..);#3=IFCRELDEFINESBYTYPE(@,$,$,$,(#1),#2);#4=IFCSPACE(@,..);";
    let studio = Studio::new(&[cube(1, "IFCWALL", 0.0, 2.0), rest.into()]);
    let still = |number| plot(&studio.project, studio.at(number), &Progress::default());
    assert!(still(2).unwrap().text(20, 10, Strokes::Ascii).contains("###"));
    assert!(still(4).is_err());
}
