//! The order and the words of Diagnostics, and accepting what it shows.

use super::driver::Driver;
use crate::config::Config;
use crate::demo;

const STEEP: &str = "Required slope";

#[test]
fn what_is_fixed_in_the_model_comes_first_and_the_exporters_habits_are_closed() {
    let mut browser = Driver::demo(160, 45);
    browser.shows(r"▾ In the model.*\n.*W Required slope(.|\n)*▸ Exporter's habits");
    browser.keys("6 G Enter j e").shows("What you can do about the exporter");
}

#[test]
fn a_finding_leads_to_its_element_and_is_explained() {
    let mut browser = Driver::demo(160, 45);
    browser
        .click_on(&format!("W {STEEP}"))
        .keys("e")
        .shows("How to fix it in the model")
        .shows("flight/required-value");
    assert_eq!(browser.keys("Esc Enter").selected(), "Entrance ramp");
    browser.keys("S S").lacks(STEEP);
    browser
        .keys("S")
        .find("main stair")
        .keys(".")
        .lacks(STEEP)
        .keys("6 G Enter")
        .shows("Main stair");
}

#[test]
fn the_next_flagged_element_explains_all_its_findings() {
    let mut browser = Driver::demo(160, 45);
    browser.keys("] e").shows("2 findings on Reception desk").shows("Rule bsi/OJT001");
    browser.shows("Rule where/IfcFurniture");
}

#[test]
fn a_row_counts_only_the_findings_of_its_own_cause() {
    let walls = (1..=3).map(|n| format!("#{n}=IFCWALL('bad{n}',$,'Wall {n}',..);"));
    let records = String::from_iter(walls) + "#4=IFCWALL('4444444444444444444444',$,'Odd one',..);";
    let mut browser =
        Driver::new(&crate::testing::file("IFC4", &records), 160, 45, Config::default());
    // Two rules find each of the four.
    browser.keys("6 z").shows(r"GlobalId +× 4 +Wall 1 \+3");
    browser.keys("g L").shows(r"× 3 +Wall 1 \+2 +The GlobalId").shows(r"   Odd one +The GlobalId");
}

#[test]
fn a_finding_that_an_export_brings_is_marked_new() {
    let mut browser = Driver::demo(160, 45);
    browser.export(&demo::text().replace("'FireRating'", "'FireRatin'")).keys("6 z");
    browser.shows(r"In the export settings.* new").shows(r"Required slope.*   ┃");
}

#[test]
fn an_accepted_finding_leaves_the_marks_outlasts_an_export_and_can_be_taken_back() {
    let mut browser = Driver::demo(160, 45);
    let path = browser.path("ifcwalk-baseline.txt");
    browser
        .keys("l")
        .shows("Entrance ramp.*W2")
        .click_on(&format!("W {STEEP}"))
        .keys("a")
        .shows("Accepted 1 finding");
    browser.lacks(STEEP).shows("Entrance ramp.*W1");
    let written = std::fs::read_to_string(&path).unwrap();
    assert!(written.contains("| flight/required-value | IfcRamp Entrance ramp |"), "{written}");

    std::fs::write(&path, written.trim_end().to_owned() + " the site is too short\n").unwrap();
    browser
        .export(&demo::text())
        .lacks(STEEP)
        .keys("z G Enter j")
        .shows("Accepted: the site is too");
    browser.keys("a").shows("Took back 1 finding").shows("Required slope").lacks("Accepted");
    assert!(std::fs::read_to_string(&path).unwrap().contains("the site is too short"));
}

#[test]
fn other_units_reword_the_findings_without_checking_again() {
    let model = demo::text().replace(".ELEMENT.,0.);", ".ELEMENT.,304.8);");
    let mut browser = Driver::new(&model, 160, 45, Config::default());
    let checked = browser.shows("Elevation of 305 mm").app.session.checking.checked.clone();
    browser.keys("u").shows("Elevation of 1' 0\"");
    let after = browser.app.session.checking.checked.as_ref();
    assert!(std::sync::Arc::ptr_eq(&checked.unwrap(), after.unwrap()));
}

#[test]
fn the_cursor_starts_on_the_worst_finding_and_a_drawing_keeps_showing_it() {
    let mut browser = Driver::demo(160, 45);
    browser.keys("6 e").shows("flight/required-value").keys("Esc 9").shows("IfcRamp #");
    assert_eq!(browser.selected(), "Entrance ramp");
    browser.find("wc door").keys("4").shows("IfcDoor #").lacks("IfcRamp #");
}
