//! The 3D pane, drawn in ASCII so that what stands out can be read.

use crossterm::event::{MouseButton, MouseEventKind};
use ratatui::layout::Size;

use super::driver::{Driver, mouse_event};
use crate::config::Config;
use crate::demo;
use crate::tui::panes::PaneId;
use crate::tui::pixels::Choice;

fn enlarged() -> Driver {
    let mut browser =
        Driver::new(&demo::text(), 70, 22, Config { ascii: Some(true), ..Config::default() });
    browser.keys("9 z");
    browser
}

/// The inside of the pane.
fn picture(browser: &mut Driver) -> String {
    Vec::from_iter(browser.screen().lines().skip(2).take(18)).join("\n")
}

#[test]
fn a_hidden_pane_does_no_work() {
    let mut browser = Driver::demo(160, 45);
    assert!(browser.shows("9 3D").app.panes.get(PaneId::View3d).content().is_none());
    assert!(browser.keys("9").app.panes.get(PaneId::View3d).content().is_some());
}

#[test]
fn the_pane_says_that_it_is_being_built_until_its_first_picture() {
    const NOTICE: &str = "Building the 3D view";
    let mut browser = Driver::demo(80, 24);
    browser.type_ahead("9").app.advance().unwrap();
    browser.shows(NOTICE);
    while browser.app.panes.get(PaneId::View3d).content().is_none() {
        browser.shows(NOTICE).take_news();
    }
    browser.lacks(NOTICE);
}

#[test]
fn keys_and_the_mouse_move_the_camera_and_it_outlasts_a_reload() {
    let mut browser = enlarged();
    let mut seen = vec![picture(&mut browser)];
    for keys in ["L", "Left", "+", "Space Up"] {
        seen.push(picture(browser.keys(keys)));
    }
    for button in [MouseButton::Left, MouseButton::Right] {
        browser.send(mouse_event(MouseEventKind::Down(button), 30, 10));
        browser.send(mouse_event(MouseEventKind::Drag(button), 36, 10));
        seen.push(picture(&mut browser));
    }
    assert!(seen.windows(2).all(|two| two[0] != two[1]));
    assert_eq!(picture(browser.export(&demo::text())), seen[6]);
}

#[test]
fn a_click_selects_what_can_then_be_isolated_or_hidden() {
    let mut browser = enlarged();
    let whole = picture(&mut browser);
    assert!(!whole.contains('#'));
    for kind in [MouseEventKind::Down, MouseEventKind::Up] {
        browser.send(mouse_event(kind(MouseButton::Left), 35, 11));
    }
    assert!(picture(&mut browser).contains('#'));
    browser.keys("X").shows("1 hidden").lacks("##").keys("Esc").lacks("hidden");
    browser.keys("o").shows("isolated").keys("o").shows("one storey").keys("o");
    assert_eq!(picture(&mut browser), whole);
    browser.keys("< < < < < < < <").shows(r"cut at \d").shows("%").keys("Esc").lacks("cut at");
}

#[test]
fn matches_and_changes_stand_out() {
    let mut browser = enlarged();
    browser.export(&demo::text().replace("'WC door'", "'Toilet door'")).shows("~ changed");
    assert!(picture(&mut browser).contains('~'));
    browser.keys("Esc").lacks("~ changed").keys("f").write("IfcDoor").keys("Enter");
    assert!(picture(&mut browser).contains('*'));
}

#[test]
fn the_view_is_saved_as_a_png() {
    let mut browser = enlarged();
    let path = browser.path("view.png");
    browser.keys("w").shows("clinic-3d.png").keys("Ctrl-u").write(path.to_str().unwrap());
    browser.keys("Enter").shows("Saved");
    assert!(std::fs::read(path).unwrap().starts_with(b"\x89PNG"));
}

#[test]
fn every_drawing_is_a_picture_of_its_pane_except_under_a_popup() {
    let mut browser = Driver::demo(60, 16);
    browser.app.graphics =
        Choice::new(crate::config::Pixels::Sixel, |_| String::new()).graphics(Some([4, 8]));
    for (key, pane) in [("4", PaneId::Plan), ("5", PaneId::Section), ("9", PaneId::View3d)] {
        let Size { width, height } =
            browser.keys(key).app.panes.get(pane).picture().expect(key).cells;
        assert!(width == 58 && (8..=12).contains(&height), "{key}");
        assert!(browser.keys("?").app.panes.get(pane).picture().is_none());
        browser.keys("Esc");
    }
}
