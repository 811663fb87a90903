//! Plans of several files.

use glam::dvec3;

use super::*;

fn services(edit: impl Fn(String) -> String) -> Arc<Model> {
    let text = edit(demo::services_text());
    Arc::new(Model::parse(demo::SERVICES_NAME.into(), text.into_bytes().into()).unwrap())
}

fn building() -> Arc<Model> {
    clinic(&[]).geometry.files[0].model.clone()
}

fn both() -> Project {
    Project::join(vec![building(), services(|text| text)], &[])
}

#[test]
fn a_storey_shows_its_own_services_whichever_file_is_first() {
    for project in [both(), Project::join(vec![services(|text| text), building()], &[])] {
        for name in ["Clinic", "Ground floor"] {
            let plan = plan_of(&project, name);
            let overlay = drawn(&project, &plan, Role::Overlay);
            assert!(overlay.contains(&"Surgery duct".into()), "{name}: {overlay:?}");
            assert!(!overlay.contains(&"Office light".into()), "{name}: {overlay:?}");
            assert!(drawn(&project, &plan, Role::Cut).contains(&"WC wall".into()));
        }
    }
}

#[test]
fn services_are_found_by_their_height_where_the_storeys_do_not_join() {
    let other = services(|text| text.replace("IFCBUILDINGSTOREY", "IFCBUILDINGELEMENTPROXY"));
    let project = Project::join(vec![building(), other], &[]);
    let overlay = drawn(&project, &plan_of(&project, "First floor"), Role::Overlay);
    assert!(overlay.contains(&"Office light".into()) && !overlay.contains(&"Surgery duct".into()));
}

#[test]
fn files_are_told_apart_with_no_colour_and_have_a_key() {
    let in_no_system = services(|text| text.replace("ASSIGNSTOGROUP", "ASSIGNSTOACTOR"));
    let project = Project::join(vec![building(), in_no_system], &[]);
    let plan = plan_of(&project, "Ground floor");
    for glyphs in [Glyphs::Braille, Glyphs::Ascii] {
        let runs = plan.cells(View::default(), 80, 24, glyphs);
        assert!(runs.iter().any(|run| run.role == Role::Overlay && run.text.contains('s')));
        assert!(runs.last().unwrap().text.ends_with(" clinic.ifc   s clinic-services.ifc"));
    }
    let mut svg = Vec::new();
    plan.write_svg(&mut svg, demo::NAME).unwrap();
    let svg = String::from_utf8(svg).unwrap();
    for part in ["class='overlay outline file-s'", "class='sample file-s'", ">clinic-services.ifc<"]
    {
        assert!(svg.contains(part), "{part}");
    }
}

#[test]
fn a_figure_names_its_file_only_if_there_are_several() {
    let files = |project: Project| {
        let json = plan_of(&project, "Ground floor").json(&project);
        let figures = json["figures"].as_array().unwrap().iter();
        let mut files: Vec<_> =
            figures.filter_map(|one| Some(one.get("file")?.to_string())).collect();
        files.sort();
        files.dedup();
        files
    };
    assert_eq!(files(both()), ["\"clinic-services.ifc\"", "\"clinic.ifc\""]);
    assert!(files(clinic(&[])).is_empty());
}

#[test]
fn a_spot_is_marked_framed_and_cut_through() {
    let (project, spot) = (both(), dvec3(14.35, 5.45, 2.65));
    let duct = project.elements().find(|one| one.label() == "Surgery duct").unwrap();
    let matches = [named(&project, "Corridor wall north").element_id()].into_iter().collect();
    let options =
        PlotOptions { matches: Some(Arc::new(matches)), spots: vec![spot], ..Default::default() };
    let plan = plan(&project, duct, &options, &Progress::default(), &mut |_| ()).unwrap();
    assert!(plan.focus.centre().abs_diff_eq(spot.truncate(), 1e-6) && plan.focus.size().x < 5.0);
    assert_eq!(drawn(&project, &plan, Role::Match), ["Corridor wall north"]);
    assert!(!drawn(&project, &plan, Role::Surroundings).contains(&"Surgery door".into()));
    assert!(plan.text(60, 20, Glyphs::Ascii).contains("[X]"));
}

#[test]
fn the_key_names_or_counts_every_file_and_system() {
    let plan = plan_of(&both(), "First floor");
    let entries = plan.key(usize::MAX);
    assert_eq!(entries.len(), 5);
    // The drawing pane of a terminal of 80 × 24.
    let text = plan.text(48, 20, Glyphs::Braille);
    assert!(entries.iter().all(|(_, name)| text.contains(name)), "{text}");
    let text = plan.text(48, 10, Glyphs::Ascii);
    assert!(text.ends_with(" - clinic.ifc   s clinic-serv...   and 3 more\n"), "{text}");
}

#[test]
fn a_shortened_name_still_says_that_its_file_is_not_here() {
    let mut plan = plan_of(&both(), "First floor");
    plan.files[1].is_in_view = false;
    assert_eq!(plan.key(12)[1].1, "clinic-serv… (not here)");
}
