//! The keys and the mouse in the Plan and Section panes.

use crossterm::event::{MouseButton, MouseEventKind};

use super::driver::{Driver, mouse_event};
use crate::demo;
use crate::plot::{Glyphs, Role, View};

#[test]
fn the_section_pane_cuts_anything_and_goes_round_the_sides() {
    let mut browser = Driver::demo(120, 40);
    browser.find("porch").keys("5 z").shows("cut, looking east").shows(r"\+0\.000");
    browser.keys(">").shows(r"moved \d+ mm east").keys("< L L L").shows("looking south-east");
    browser.keys("V").shows("cut, looking south").keys("V").shows("south elevation");
    browser.keys("V V V").shows("west elevation").keys("V").shows("cut, looking east");
    browser
        .find("main stair")
        .keys("5")
        .shows("along the walking line")
        .keys("V")
        .shows("cut, looking");
}

#[test]
fn keys_raise_and_lower_the_cut_of_a_plan() {
    let mut browser = Driver::demo(120, 40);
    browser.keys("4 z > >").shows("Ground floor, cut 1650 mm").keys("< < <").shows("cut 900 mm");
}

#[test]
fn two_points_give_a_distance_by_keys_and_by_the_mouse() {
    let mut browser = Driver::demo(120, 40);
    browser.keys("4 z d").shows("Pick the first point").keys("d").shows("Pick the second point");
    browser.keys("l l l l l l d").shows(r"Table .* \d+ mm");
    for column in [30, 100] {
        for kind in [MouseEventKind::Down(MouseButton::Left), MouseEventKind::Up(MouseButton::Left)]
        {
            browser.send(mouse_event(kind, column, 20));
        }
    }
    browser.shows(r"Table .* 1\d(\.\d+)? m\b");
    assert_eq!(browser.keys("Esc").lacks("╋").selected(), "Ground floor");
}

#[test]
fn a_moved_element_leaves_its_old_outline_and_a_renamed_one_does_not() {
    let has_old_outline = |old: &str, new: &str| {
        let mut browser = Driver::demo(160, 45);
        browser.export(&demo::text().replace(old, new)).shows("~1");
        let plan = browser.app.panes.plan.drawing().unwrap();
        let runs = plan.cells(View::default(), 80, 30, Glyphs::Braille);
        runs.iter().any(|run| run.role == Role::Previous)
    };
    assert!(has_old_outline("((7700.,1700.,0.))", "((3000.,1700.,0.))"));
    assert!(!has_old_outline("'Reception desk'", "'Counter'"));
}

#[test]
fn a_key_shows_where_a_wheelchair_can_go_and_an_export_opens_rooms() {
    let mut browser = Driver::demo(160, 45);
    browser.keys("W").shows("slope 1:10").shows(r"by wheelchair +× 8 +Run 1");
    browser.find("G6 WC").shows("Step-free way +no").shows("barrier +→ Run 1");
    let gentle = demo::text().replace("((7500.,-2650.,-800.))", "((7500.,-2650.,-700.))");
    let gentle = gentle.replace("((5000.,500.))", "((5000.,400.))");
    browser
        .export(&gentle)
        .shows("Step-free way +yes")
        .shows(r"wheelchair +× 7")
        .shows(r"\d+ fixed");
    browser.lacks("× 8");
    browser.keys("W").lacks("Step-free way");
}
