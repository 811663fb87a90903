//! Saving a report from Diagnostics. The product's tests compare it with that of `check`.

use std::fs;

use super::driver::Driver;
use crate::demo;
use crate::tui::app::Effect;

#[test]
fn a_report_is_html_unless_its_name_says_otherwise_and_overwrites_nothing() {
    let mut browser = Driver::demo(80, 24);
    browser.keys("6").shows("w report").keys("w").shows("> clinic-report.html").keys("Esc");
    let page = fs::read_to_string(browser.save("sent").shows("Saved").path("sent.html")).unwrap();
    assert!(page.contains("<html") && page.contains("Required slope"));
    assert!(fs::read(browser.save("sent.BCF").path("sent.BCF")).unwrap().starts_with(b"PK"));

    for (name, refusal) in [
        ("clinic.ifc", "exists already"),
        ("sent", "exists already"),
        ("new.ifc", "End the name in .html"),
        ("nowhere/sent.html", "os error"),
    ] {
        browser.save(name).shows(refusal).keys("Esc");
    }
    assert_eq!(fs::read_to_string(browser.path("clinic.ifc")).unwrap(), demo::text());
}

#[test]
fn no_report_is_written_of_files_or_settings_that_are_out_of_date() {
    let mut browser = Driver::demo(160, 45);
    fs::write(browser.path("ifcwalk.toml"), "code = 'ada-2100'").unwrap();
    browser.keys("F5 6").save("sent.txt").shows("out of date: .*ifcwalk.toml:1").keys("Esc");
    for name in ["ifcwalk.toml", "clinic.ifc"] {
        fs::remove_file(browser.path(name)).unwrap();
    }
    browser.keys("F5").save("sent.txt").shows("out of date: .*clinic.ifc");
    assert!(!browser.path("sent.txt").exists());
}

#[test]
fn quitting_asks_twice_while_a_report_is_being_written() {
    let mut browser = Driver::demo(160, 45);
    browser.keys("6").type_save("sent.html").type_ahead("q q").settle();
    assert_eq!(browser.app.effects, [Effect::Quit]);
}
