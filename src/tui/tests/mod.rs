mod diagnostics;
mod drawings;
mod driver;
mod projects;
mod random;
mod reloading;
mod reports;
mod view3d;

use unicode_width::UnicodeWidthStr;

use super::app::Effect;
use crate::config::Config;
use crate::{demo, testing};
use driver::Driver;

#[test]
fn a_wide_screen_shows_all_five_panes() {
    insta::assert_snapshot!(Driver::demo(160, 45).find("run 1").screen());
}

#[test]
fn a_small_screen_shows_the_tree_and_one_tab() {
    let mut browser = Driver::demo(80, 24);
    let screens = ["1", "3", "5", "6"].map(|tab| {
        if tab == "3" {
            browser.find("run 1");
        }
        browser.keys(tab).screen()
    });
    insta::assert_snapshot!(screens.join("\n"));
}

#[test]
fn ascii_is_ascii_everywhere() {
    let model = demo::text().replace("Run 1", "Läufe 階段");
    let mut browser =
        Driver::new(&model, 160, 45, Config { ascii: Some(true), ..Config::default() });
    browser.find("Läufe");
    for keys in ["1", "5", "6 e", "Esc ?", "Esc 8 s"] {
        let screen = browser.keys(keys).screen();
        assert!(screen.is_ascii(), "{screen}");
    }
}

#[test]
fn odd_names_keep_the_panes_aligned_and_stay_text() {
    let name = r"階段e\X2\0301\X0\ \X\1B[2J\X\07 ".repeat(9);
    let model = testing::file("IFC4", &format!("#1=IFCWALL(@,$,'{name}',..);"));
    let mut browser = Driver::new(&model, 100, 12, Config::default());
    for keys in ["j 2", "i", "Esc 8"] {
        let screen = browser.keys(keys).shows("階段").screen();
        assert!(screen.lines().all(|line| line.width() == 100), "{screen}");
        assert!(!screen.contains(['\x1b', '\x07']));
    }
}

#[test]
fn enter_follows_references_and_backspace_returns() {
    let mut browser = Driver::demo(160, 45);
    browser.find("wc door").click_on("ObjectPlacement").keys("Enter");
    browser.shows(r"IfcLocalPlacement #\d+ · line").shows("Referred to by");
    browser.keys("Enter i").shows("=IFCLOCALPLACEMENT").keys("Esc Backspace Backspace");
    assert_eq!(browser.selected(), "WC door");
    browser.keys("Enter").shows(r"IfcLocalPlacement #\d+ · line");
}

#[test]
fn the_tree_groups_by_class_type_and_material() {
    let mut browser = Driver::demo(160, 45);
    browser.find("run 1").keys("v").shows(r"▾ IfcRampFlight \(2\)");
    browser.keys("v").shows("by type").keys("v").shows(r"▾ Concrete \(\d+\)");
    assert_eq!(browser.keys("v").selected(), "Run 1");
}

#[test]
fn a_reload_keeps_the_place_although_every_number_has_changed() {
    let mut browser = Driver::demo(160, 45);
    browser.find("wc door").keys("4 + + l 1");
    let tree_and_plan = |screen: String| -> Vec<String> {
        let kept = |line: &str| line.chars().take(43).chain(line.chars().skip(98)).collect();
        screen.lines().skip(1).take(31).map(kept).collect()
    };
    let before = tree_and_plan(browser.screen());
    browser.export(&demo::text()).shows(r"\+0 −0 ~0 · 0 fixed, 0 new");
    assert_eq!(tree_and_plan(browser.screen()), before);
}

#[test]
fn changes_are_counted_listed_and_stepped_through() {
    let edited = demo::text().replace("'WC door'", "'Toilet door'");
    let fixed = edited.replace("'Reception desk',$,$", "'Reception desk',$,'Counter'");
    let mut browser = Driver::demo(160, 45);
    browser.export(&fixed).shows(r"\+0 −0 ~2 · 2 fixed, 0 new");
    assert_eq!(browser.keys("n").shows("Name +WC door → Toilet door").selected(), "Toilet door");
    assert_eq!(browser.keys("n").selected(), "Reception desk");
    browser
        .keys("p")
        .export(&edited)
        .shows("~1 · 0 fixed, 2 new")
        .export(&demo::text())
        .shows("~2");
}

#[test]
fn long_names_keep_what_tells_them_apart() {
    let records = "#1=IFCSTAIR(@,$,'Assembled Stair:Steel pan:204517',..);
        #2=IFCSTAIRFLIGHT(@,$,'Assembled Stair:Steel pan:204517 Run 1',..);
        #3=IFCRELAGGREGATES(@,$,$,$,#1,(#2));";
    let mut browser = Driver::new(&testing::file("IFC4", records), 80, 24, Config::default());
    browser.keys("L").shows("Assembl.*…204517").shows("Flight … Run 1");
}

#[test]
fn a_building_code_is_chosen_from_a_list() {
    let mut browser = Driver::demo(160, 45);
    browser.lacks("Ramp too steep").keys("c").write("ada").keys("Enter").shows("Ramp too steep");
    browser.keys("c").write("none").keys("Enter").lacks("Ramp too steep");
}

#[test]
fn a_slab_can_be_named_a_ramp_and_stays_one() {
    let mut browser = Driver::demo(160, 45);
    browser.find("porch").lacks("Dimensions").keys("R").shows("Dimensions");
    browser.export(&demo::text()).shows("Dimensions").keys("R").lacks("Dimensions");
}

#[test]
fn a_filter_is_completed_narrows_the_tree_and_outlasts_a_reload() {
    let mut browser = Driver::demo(160, 45);
    browser.keys("f").write("IfcDoor, Pset_Do").keys("Tab").shows("Pset_DoorCommon");
    browser.keys("Ctrl-u").write("IfcDor").keys("Enter").shows("did you mean IfcDoor");
    browser.keys("Ctrl-u").write("IfcDoor, Pset_DoorCommon.FireRating=FD60").keys("Enter");
    browser.shows("Upper stair door").lacks("WC door").lacks("Walls");
    browser.export(&demo::text().replace("FD30", "FD60")).shows("WC door");
    browser.keys("Esc").shows("Walls");
}

#[test]
fn the_table_sorts_adds_up_and_is_saved() {
    let mut browser = Driver::demo(160, 45);
    browser.keys("f").write("IfcRampFlight").keys("Enter C Ctrl-u").write("Name,measured.run");
    browser.keys("Enter s s").shows(r"Run 2 .*\n.*Run 1 (.|\n)*Total +10");
    let path = browser.save("runs.csv").shows("Saved").path("runs.csv");
    assert!(std::fs::read_to_string(path).unwrap().contains("Run 2"));

    browser.save("runs.pdf").shows("End the name in .csv, .xlsx, .json or .txt").keys("Esc");
    let model = browser.save("clinic.ifc").shows("exists already").path("clinic.ifc");
    assert_eq!(std::fs::read_to_string(model).unwrap(), demo::text());
}

#[test]
fn a_table_that_is_still_being_made_is_not_saved() {
    let mut browser = Driver::demo(160, 45);
    browser.type_ahead("8 w").settle();
    // There is a prompt only if the table was ready between the two keys.
    if browser.app.overlay.is_none() {
        browser.shows("still being worked out").keys("w");
    }
    let path = browser.path("all.csv");
    browser.keys("Ctrl-u").write(path.to_str().unwrap()).keys("Enter");
    assert!(std::fs::read_to_string(path).unwrap().contains("WC door"));
}

#[test]
fn search_reaches_property_values_and_any_instance() {
    let mut browser = Driver::demo(160, 45);
    browser.keys("/").write("FD60").lacks("FireRating").keys("Tab").shows("FireRating FD60");
    browser.keys("Esc").find("#1").shows(r"#1 · line 8");
}

#[test]
fn the_palette_runs_actions_and_copying_goes_to_the_terminal() {
    let mut browser = Driver::demo(80, 24);
    browser.find("wc door").keys(":").write("copy-guid").keys("Enter");
    let door = browser.app.session.project.at(browser.app.selection.instance.unwrap());
    assert_eq!(browser.app.effects, [Effect::Copy(door.guid().unwrap().into())]);
}

#[test]
fn a_measurement_is_whole_beside_a_long_declared_value() {
    let model = demo::text()
        .replace("IFCPOSITIVELENGTHMEASURE(0.5577", "IFCPOSITIVELENGTHMEASURE(55770000000.5577");
    assert_ne!(model, demo::text());
    let mut browser = Driver::new(&model, 80, 24, Config::default());
    browser.find("main stair").keys("3").shows("Riser height +170 mm");
}

#[test]
fn a_misspelt_set_in_a_filter_or_a_column_gets_a_note() {
    let mut browser = Driver::demo(160, 45);
    browser
        .keys("C Ctrl-u")
        .write("Pset_WalCommon.IsExternal")
        .keys("Enter")
        .shows("mean Pset_WallCommon");
    browser
        .keys("f")
        .write("Pset_DorCommon.FireRating=FD60")
        .keys("Enter")
        .shows("Pset_DoorCommon");
}

#[test]
fn the_overview_wraps_its_numbers_at_any_width() {
    let mut browser = Driver::demo(80, 24);
    for (keys, last_of_a_row) in [("2", "walls,"), ("z", "1 stair,")] {
        let screen = browser.keys(keys).shows("5 furnishings").shows("N 300000 m").screen();
        let row = screen.lines().find(|line| line.contains("It has")).unwrap();
        assert!(row.contains(last_of_a_row) && !row.contains('…'), "{screen}");
    }
}
