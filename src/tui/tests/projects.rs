//! Several files in one browser.

use super::driver::Driver;
use crate::demo;

fn both() -> Driver {
    let files = [("clinic.ifc", demo::text()), ("services.ifc", demo::services_text())];
    Driver::of_files(&files, 160, 45, Default::default())
}

#[test]
fn a_storey_holds_the_same_storey_of_the_other_file() {
    let mut browser = both();
    browser
        .shows(r"clinic.ifc \+ services.ifc")
        .keys("l")
        .shows(r"▾ Ground floor.*\n.*▸ services.ifc: ");
    browser.keys("v").shows("by file").shows(r"▾ services.ifc \(\d+\)");
}

#[test]
fn a_search_reaches_a_record_of_the_file_that_it_names() {
    both().find("services.ifc#1").shows(r"#1 · services.ifc, line");
}

#[test]
fn a_hidden_file_leaves_the_tree_the_search_and_the_findings() {
    let mut browser = both();
    browser.shows("Clash").keys("x j Esc x Down Enter").shows(r"\(services.ifc\)");
    browser.lacks("services.ifc:").lacks("Clash").find("IfcDuctSegment").shows("Nothing matches");
    browser.keys("Esc x Enter").shows("One file must stay").keys("x Down Enter").shows("Clash");
}

#[test]
fn each_file_reloads_by_itself_and_a_missing_one_leaves_the_other_alone() {
    let mut browser = both();
    let first = browser.app.session.project.first().id;
    let path = browser.path("services.ifc");
    let text = demo::services_text();
    let without_ducts = text.lines().filter(|line| !line.contains("=IFCDUCTSEGMENT("));
    std::fs::write(&path, Vec::from_iter(without_ducts).join("\n")).unwrap();
    browser.keys("F5").shows(r"\+0 −[1-9]\d* ~0 · [1-9]\d* fixed");
    assert_eq!(browser.app.session.project.first().id, first);

    std::fs::remove_file(&path).unwrap();
    browser.keys("F5").shows("services.ifc: the file cannot be read");
    browser.export(&demo::text().replace("'WC door'", "'Toilet door'")).shows(r"\+0 −0 ~1");
}

#[test]
fn the_list_in_the_projects_file_opens_the_other_files() {
    let mut browser = Driver::demo(160, 45);
    std::fs::write(browser.path("services.ifc"), demo::services_text()).unwrap();
    std::fs::write(browser.path("ifcwalk.toml"), "models = ['services.ifc', 'clinic.ifc']")
        .unwrap();
    browser.keys("F5").shows(r"clinic.ifc \+ services.ifc").shows("Clash");
}
