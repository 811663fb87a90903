//! Everything that a key can do. This one table feeds the keys, the help, the palette and the docs.

use super::app::{App, Effect};
use super::cursor::{Motion, Step};
use super::dialogues;
use super::keys::Keymap;
use super::panes::PaneId;
use super::popup::{Paragraph, Popup};
use crate::config::Setting;
use crate::error::Result;

pub struct Action {
    /// What the config file calls it.
    pub name: &'static str,
    pub keys: &'static str,
    pub about: &'static str,
    pub run: fn(&mut App),
}

const fn action(
    name: &'static str,
    keys: &'static str,
    about: &'static str,
    run: fn(&mut App),
) -> Action {
    Action { name, keys, about, run }
}

pub const GROUPS: [(&str, &[Action]); 8] = [
    ("General", GENERAL),
    ("Finding things", FINDING),
    ("Moving", MOVING),
    ("Panes", PANES),
    ("Diagnostics", DIAGNOSTICS),
    ("Changes", CHANGES),
    ("Drawings and the table", VIEWS),
    ("Records", RECORDS),
];

/// These do a day's work, and head the help.
#[rustfmt::skip]
const FIRST_TO_LEARN: [&str; 12] = [
    "search", "next-pane", "fill-screen", "leave", "diagnostics", "explain", "3d", "routes",
    "next-change", "save", "palette", "quit",
];

#[rustfmt::skip]
const GENERAL: &[Action] = &[
    action("help", "? F1", "List the keys", help),
    action("palette", ": Ctrl-p", "Pick any action by name", palette),
    action("reload", "r F5", "Reload the files, even if they are unfinished", App::reload),
    action("open", "Ctrl-o", "Open another model", |app| app.ask(dialogues::files())),
    action("save", "w", "Save a report from Diagnostics, the table or a drawing", App::save),
    action("theme", "t", "Choose a theme", |app| app.ask(dialogues::themes(app.colours))),
    action("units", "u", "Switch between metric, and feet and inches", App::switch_units),
    action("mouse", "m", "Give the mouse to the terminal, or take it back", |app| app.effects.push(Effect::ToggleMouse)),
    action("redraw", "Ctrl-l", "Draw the screen afresh", |app| app.effects.push(Effect::Redraw)),
    action("suspend", "Ctrl-z", "Go to the shell; fg comes back", |app| app.effects.push(Effect::Suspend)),
    action("quit", "q Ctrl-c", "Quit", App::quit),
];

#[rustfmt::skip]
const FINDING: &[Action] = &[
    action("search", "/", "Search by name, class, type, Tag, GlobalId or #id", |app| app.ask(dialogues::search(&app.wake))),
    action("filter", "f", "Narrow the tree and the table with a filter", |app| app.ask(dialogues::filter(&app.session, &app.wake))),
    action("grouping", "v", "Group the tree by class, type, material or system", App::regroup),
    action("connected", "K", "Select all that is connected to the element", App::select_run),
    action("files", "x", "Hide or show one of the open files", App::choose_files),
    action("follow", "Enter", "Follow a reference, or go to a row's element", App::follow),
    action("back", "Backspace", "Go back", App::back),
    action("leave", "Esc", "Return to the tree, then clear the filter", App::leave),
];

#[rustfmt::skip]
const MOVING: &[Action] = &[
    action("up", "k Up", "Go up, or pan a drawing", |app| app.go(Motion::Up)),
    action("down", "j Down", "Go down, or pan", |app| app.go(Motion::Down)),
    action("left", "h Left", "Close a row or go to its parent, or pan", |app| app.go(Motion::Left)),
    action("right", "l Right", "Open a row or go into it, or pan", |app| app.go(Motion::Right)),
    action("page-up", "PageUp Ctrl-u", "Go a page up", |app| app.go(Motion::PageUp)),
    action("page-down", "PageDown Ctrl-d", "Go a page down", |app| app.go(Motion::PageDown)),
    action("first", "g Home", "Go to the first row", |app| app.go(Motion::First)),
    action("last", "G End", "Go to the last row", |app| app.go(Motion::Last)),
    action("toggle", "Space", "Open or close a row; in 3D, let the arrows orbit", |app| app.go(Motion::Toggle)),
    action("open-all", "L *", "Open a row and all below it, or turn a cut right", |app| app.go(Motion::OpenAll)),
    action("close-all", "H", "Close a row and all below it, or turn a cut left", |app| app.go(Motion::CloseAll)),
];

#[rustfmt::skip]
const PANES: &[Action] = &[
    action("next-pane", "Tab", "Go to the next pane", |app| app.layout.focus_next(1)),
    action("previous-pane", "Shift-Tab", "Go to the previous pane", |app| app.layout.focus_next(-1)),
    action("fill-screen", "z", "Let the pane fill the screen, or not", |app| app.layout.is_filled ^= true),
    action("tree", "1", "The tree", |app| app.layout.focus(PaneId::Tree)),
    action("attributes", "2", "Attributes and relations", |app| app.layout.focus(PaneId::Attributes)),
    action("properties", "3", "Properties, materials and measurements", |app| app.layout.focus(PaneId::Properties)),
    action("plan", "4", "The plan", |app| app.layout.focus(PaneId::Plan)),
    action("section", "5", "Cuts and elevations; a ramp or stair unrolled", |app| app.layout.focus(PaneId::Section)),
    action("diagnostics", "6", "Diagnostics: what to fix first", |app| app.layout.focus(PaneId::Diagnostics)),
    action("changes", "7", "What the last export changed", |app| app.layout.focus(PaneId::Changes)),
    action("table", "8", "The table of elements", |app| app.layout.focus(PaneId::Table)),
    action("topics", "T", "The topics of the BCF file", App::show_topics),
    action("3d", "9", "The building in 3D", |app| app.layout.focus(PaneId::View3d)),
];

#[rustfmt::skip]
const DIAGNOSTICS: &[Action] = &[
    action("next-finding", "]", "Go to the next element that has something to fix", |app| app.step_findings(Step::Next)),
    action("previous-finding", "[", "Go to the previous one", |app| app.step_findings(Step::Previous)),
    action("explain", "e", "Explain the finding, and how to fix it", App::explain),
    action("accept", "a", "Accept the finding or group under the cursor, or take it back", App::accept),
    action("severity", "S", "Hide notes, then warnings too, then show all", |app| app.panes.findings.next_severity()),
    action("family", "F", "Show one family of rules after another", |app| app.panes.findings.next_family()),
    action("scope", ".", "Keep findings and the table to the selected subtree", App::toggle_scope),
    action("code", "c", "Judge ramps and stairs by a building code", |app| app.ask(dialogues::codes())),
    action("routes", "W", "Show where a wheelchair can go, or stop", App::toggle_routes),
    action("ramp", "R", "Measure and judge a slab or proxy as a ramp", App::toggle_ramp),
];

#[rustfmt::skip]
const CHANGES: &[Action] = &[
    action("next-change", "n", "Go to the next change", |app| app.step_changes(Step::Next)),
    action("previous-change", "N", "Go to the previous change", |app| app.step_changes(Step::Previous)),
    action("pin", "p", "Compare later exports with this one, or stop", App::pin),
];

#[rustfmt::skip]
const VIEWS: &[Action] = &[
    action("zoom-in", "+ =", "Zoom in", |app| app.steer(Motion::PageUp)),
    action("zoom-out", "-", "Zoom out", |app| app.steer(Motion::PageDown)),
    action("fit", "0", "Fit the drawing to the selection", |app| app.steer(Motion::First)),
    action("isolate", "o", "Show only the selection in 3D, then its storey, then all", App::isolate),
    action("hide", "X", "Hide the selected element in 3D, or show it again", App::hide),
    action("cut-back", "<", "Lower the cut, or move it towards you", |app| app.move_cut(-1)),
    action("cut-forward", ">", "Raise the cut, or move it away", |app| app.move_cut(1)),
    action("side", "V", "Show the next cut or elevation in Section", App::next_side),
    action("distance", "d", "Measure between two points of a drawing", App::measure),
    action("columns", "C", "Choose the table's columns", |app| app.ask(dialogues::columns(&app.panes.table.columns.text, &app.wake))),
    action("group-table", "b", "Count and total the table by the marked column", |app| app.panes.table.group()),
    action("sort", "s", "Sort the table by the marked column", |app| app.panes.table.sort()),
];

#[rustfmt::skip]
const RECORDS: &[Action] = &[
    action("record", "i", "Show the raw record, with its line number", App::show_record),
    action("edit", "E", "Open the file at that line in $EDITOR", App::edit),
    action("copy-guid", "y", "Copy the GlobalId", App::copy_guid),
    action("copy-value", "Y", "Copy the value under the cursor", App::copy_value),
    action("copy-record", "Ctrl-y", "Copy the raw record", App::copy_record),
];

pub fn all() -> impl Iterator<Item = &'static Action> {
    GROUPS.into_iter().flat_map(|(_, actions)| actions)
}

pub fn named(name: &str) -> Option<&'static Action> {
    all().find(|action| action.name == name)
}

pub fn keymap(rebound: &[(Setting, Vec<Setting>)]) -> Result<Keymap> {
    Keymap::new(&Vec::from_iter(all().map(|action| (action.name, action.keys))), rebound)
}

fn help(app: &mut App) {
    let keys =
        |action: &Action| Paragraph::Keys(app.keymap.keys(action.name).join(" "), action.about);
    let mut paragraphs = vec![Paragraph::Heading("To start with".into())];
    paragraphs.extend(FIRST_TO_LEARN.into_iter().filter_map(named).map(keys));
    for (heading, actions) in GROUPS {
        paragraphs.push(Paragraph::Heading(heading.into()));
        paragraphs.extend(actions.iter().map(keys));
    }
    app.show(Popup::new("Keys", paragraphs));
}

fn palette(app: &mut App) {
    app.ask(dialogues::palette(all().map(|action| (action.name, action.about)), &app.keymap));
}

impl Action {
    /// Any other key closes a popup.
    pub fn works_in_popups(&self) -> bool {
        MOVING.iter().any(|moving| moving.name == self.name) || self.name.starts_with("copy-")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tui::keys::Key;

    const INTRODUCTION: &str = "# Keys\n\n\
        <!-- Made from the table of actions: UPDATE_DOCS=1 cargo test -->\n\n\
        `?` shows this list in the browser, and `:` runs any action by its name.\n\
        [Configuration](configuration.md#keys) says how to bind other keys.\n";

    #[test]
    fn every_action_has_keys_of_its_own_that_read_back() {
        let keymap = keymap(&[]).unwrap();
        for action in all() {
            assert_eq!(keymap.keys(action.name).join(" "), action.keys);
            for key in action.keys.split(' ') {
                assert_eq!(keymap.action(Key::named(key).unwrap()), Some(action.name), "{key}");
            }
        }
    }

    #[test]
    fn the_first_keys_to_learn_are_actions() {
        assert_eq!(FIRST_TO_LEARN.into_iter().filter_map(named).count(), FIRST_TO_LEARN.len());
    }

    #[test]
    fn a_rebound_key_leaves_its_old_action() {
        let rebound = keymap(&[("reload".into(), vec!["q".into(), "ctrl-R".into()])]).unwrap();
        assert_eq!(rebound.keys("reload"), ["q", "Ctrl-r"]);
        assert_eq!(rebound.keys("quit"), ["Ctrl-c"]);
        assert!(keymap(&[("reload".into(), vec!["hyper-r".into()])]).is_err());
    }

    #[test]
    fn the_manual_has_the_current_keys() {
        let mut page = String::from(INTRODUCTION);
        for (heading, actions) in GROUPS {
            page += &format!("\n## {heading}\n\n| Keys | Action | |\n|---|---|---|\n");
            for Action { name, keys, about, .. } in actions {
                page += &format!("| `{}` | {name} | {about} |\n", keys.replace(' ', "` `"));
            }
        }
        crate::testing::assert_page_is("keys.md", &page);
    }
}
