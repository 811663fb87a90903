//! Key scripts against the browser in a pseudo-terminal.

use std::fs;
use std::os::unix::fs::symlink;
use std::process::Command;

use crate::pty::{Pty, Seen};
use crate::support::{Folder, binary};

const FIND_DOOR: &str = "/wc door\r";
const AT_DOOR: &str = "IfcDoor #";

/// The demo with its WC door renamed, and every instance numbered anew.
fn export(demo: &str, name: &str, series: usize) -> String {
    demo.replace("'WC door'", &format!("'{name}'")).replace('#', &format!("#{}", series % 9 + 1))
}

#[test]
fn keys_typed_at_once_find_a_door_and_quitting_restores_the_terminal() {
    let folder = Folder::new();
    let mut pty = Pty::browse(&folder, &["--demo"]);
    pty.shows("Ground floor")
        .keys("/surgery door\ri")
        .shows("=IFCDOOR(")
        .keys("qy")
        .shows("Copied");
    assert!(!pty.modes().contains("ICANON"));
    assert!(pty.output().contains("\x1b]52;c;"));
    assert!(pty.keys("q").child.wait().unwrap().success());
    assert!(pty.is_restored().modes().contains("ICANON"));
}

#[test]
fn the_report_that_the_browser_saves_is_the_one_that_check_writes() {
    let folder = Folder::with_demo();
    folder.run(&["demo", "--services", "--output", "services.ifc"]);
    folder.run(&["check", "clinic.ifc", "--select", "bsi", "--accept"]);
    let project = ["clinic.ifc", "--with", "services.ifc", "--code", "ada-2010"];
    let mut pty = Pty::browse(&folder, &project);
    // The list is narrowed to errors, and the rules have hardly begun.
    pty.keys("6SS").shows("w report");
    for ending in ["txt", "json", "csv", "sarif"] {
        let (saved, written) = (format!("saved.{ending}"), format!("written.{ending}"));
        pty.keys(&format!("w\x15{saved}\r")).shows(&format!("Saved {saved}"));
        folder.run(&[&["check", "--clash", "--output", &written], &project[..]].concat());
        assert_eq!(folder.read(&saved), folder.read(&written));
    }
    assert!(folder.read("saved.txt").contains("accepted findings not shown"));
}

#[test]
fn a_key_sends_only_the_cells_that_changed() {
    let folder = Folder::new();
    let mut pty = Pty::browse(&folder, &["--demo"]);
    pty.shows("In the export").shows("Most wrong").shows("Supply air");
    let whole_screen = pty.keys("2").shows("follow").sent_bytes();
    let after = pty.keys("jY").shows("Copied").sent_bytes();
    assert!(after - whole_screen < whole_screen / 8, "{whole_screen} bytes, then {after}");
}

#[test]
fn the_theme_and_the_keys_of_version_1_are_obeyed() {
    let folder = crate::promises::folder_of_version_1();
    let mut pty = Pty::browse(&folder, &["clinic.ifc"]);
    pty.shows("office-code").shows("polling").keys("\x06wc door\r").shows(AT_DOOR);
    assert!(pty.output().contains("48;2;255;158;100"), "the cursor has the theme's accent");
    assert!(pty.keys("Q").child.wait().unwrap().success());
}

#[test]
fn a_terminal_that_has_sixel_gets_pictures_and_keys_round_its_answer_still_work() {
    let folder = Folder::with_demo();
    let has_sent = |text: &'static str| {
        move |seen: &Seen| memchr::memmem::find(&seen.bytes, text.as_bytes()).is_some()
    };
    let mut pty = Pty::browse(&folder, &["clinic.ifc", "--pixels", "sixel"]);
    pty.until("the question", has_sent("\x1b[c")).keys("9\x1b[6;8;4t\x1b[?63;4cz");
    pty.shows("orbit").loses("Ground floor").until("a picture", has_sent("\x1bP0;1q"));
    pty.keys("q").is_restored();
}

#[test]
fn a_picture_in_kitty_is_taken_away_for_a_popup() {
    let folder = Folder::with_demo();
    let mut pty = Pty::start(&folder, &[&binary(), "clinic.ifc"], &[("TERM", "xterm-kitty")]);
    for (keys, command) in [("", "\x1b_Ga=T"), ("?", "\x1b_Ga=d")] {
        pty.keys(keys)
            .until(command, |seen| memchr::memmem::find(&seen.bytes, command.as_bytes()).is_some());
    }
}

#[test]
fn a_signal_restores_the_terminal() {
    for signal in ["-TERM", "-HUP", "-INT"] {
        let folder = Folder::new();
        let mut pty = Pty::browse(&folder, &["--demo"]);
        let process = pty.shows("Ground floor").child.process_id().unwrap().to_string();
        Command::new("sh").args(["-c", "kill \"$@\"", "sh", signal, &process]).status().unwrap();
        assert!(!pty.child.wait().unwrap().success());
        assert!(pty.is_restored().modes().contains("ICANON"));
    }
}

#[test]
fn a_file_that_is_not_ifc_gets_one_line() {
    let folder = Folder::new();
    folder.write("page.ifc", "<!DOCTYPE html><html></html>");
    let mut pty = Pty::browse(&folder, &["page.ifc"]);
    assert_eq!(pty.child.wait().unwrap().exit_code(), 2);
    pty.shows("HTML").is_restored();
}

#[test]
fn the_last_good_model_stays_while_the_file_is_half_written_or_gone() {
    let folder = Folder::with_demo();
    let slow = export(&folder.read("clinic.ifc"), "Slow door", 1);
    let mut pty = Pty::browse(&folder, &["clinic.ifc"]);
    pty.shows("watching").keys(FIND_DOOR).shows(AT_DOOR);
    let path = folder.write("clinic.ifc", &slow[..slow.len() / 2]);
    pty.shows("half written").shows("WC door");
    fs::remove_file(path).unwrap();
    pty.shows("is gone").shows("WC door");
    folder.write("clinic.ifc", "version https://git-lfs.github.com/spec/v1\n");
    pty.shows("LFS").shows("WC door");
    folder.write("clinic.ifc", slow);
    pty.shows("Slow door").shows("~1").loses("last good");
}

#[test]
fn a_symlink_is_followed_wherever_it_leads() {
    for flags in [&["link.ifc"][..], &["link.ifc", "--poll"]] {
        let folder = Folder::with_demo();
        let (demo, link) = (folder.read("clinic.ifc"), folder.root().join("link.ifc"));
        symlink(folder.write("a/model.ifc", &demo), &link).unwrap();
        let mut pty = Pty::browse(&folder, flags);
        pty.shows("Ground floor").keys(FIND_DOOR).shows(AT_DOOR);
        folder.write("a/model.ifc", export(&demo, "Door in a", 1));
        pty.shows("Door in a");
        fs::remove_file(&link).unwrap();
        symlink(folder.write("b/model.ifc", export(&demo, "Door in b", 2)), &link).unwrap();
        pty.shows("Door in b");
    }
}

#[test]
fn the_project_file_and_its_ids_are_watched_too() {
    let ids = |name: &str| {
        format!(
            "<ids xmlns='http://standards.buildingsmart.org/IDS'><info><title>t</title></info>\
             <specifications><specification name='{name}' ifcVersion='IFC4'>\
             <applicability minOccurs='1' maxOccurs='unbounded'>\
             <entity><name><simpleValue>IFCCHIMNEY</simpleValue></name></entity>\
             </applicability></specification></specifications></ids>"
        )
    };
    let folder = Folder::with_demo();
    folder.write("rules.ids", ids("Has a chimney"));
    let mut pty = Pty::browse(&folder, &["clinic.ifc"]);
    pty.shows("Required slope");
    folder.write("ifcwalk.toml", "ids = 'rules.ids'\nignore = ['flight']");
    pty.shows("Has a chimney").loses("Required slope");
    folder.write("rules.ids", ids("Needs a flue"));
    pty.shows("Needs a flue");
    folder.write("rules.ids", "<ids>\n<oops");
    pty.shows("rules.ids:").shows("Needs a flue");
}

#[test]
fn check_reports_again_after_each_finished_export() {
    let folder = Folder::with_demo();
    let demo = folder.read("clinic.ifc");
    let mut pty = Pty::browse(&folder, &["check", "clinic.ifc", "--watch", "--select", "where"]);
    pty.shows("clinic.ifc: 1 error");
    folder.write("clinic.ifc", &demo[..5000]);
    pty.shows("half written");
    folder.write("clinic.ifc", demo.replace(".STRAIGHT.);", ".USERDEFINED.);"));
    pty.shows("clinic.ifc: changed").shows("IfcRampFlight.CorrectPredefinedType");
    assert!(!pty.output().contains("truncated"));
}

#[test]
fn the_editor_opens_at_the_record_and_its_edit_is_loaded() {
    let folder = Folder::with_demo();
    folder.write("edit.sh", r#"sed "${1#+}s/door'/gate'/" "$2" > draft && mv draft "$2""#);
    let mut pty = Pty::start(&folder, &[&binary(), "clinic.ifc"], &[("EDITOR", "sh edit.sh")]);
    pty.shows("Ground floor").keys(FIND_DOOR).shows(AT_DOOR).keys("E").shows("WC gate").shows("~1");
}

#[test]
fn control_z_goes_to_the_shell_and_fg_comes_back() {
    let folder = Folder::new();
    let mut pty = Pty::start(&folder, &["sh", "-i"], &[("PS1", "ready> "), ("IFCWALK", &binary())]);
    pty.shows("ready>").keys("\"$IFCWALK\" --demo\r").shows("Ground floor");
    pty.keys("\x1a").shows("Stopped").is_restored();
    pty.keys("fg\r").shows("Ground floor").keys(FIND_DOOR).shows(AT_DOOR);
}

#[test]
fn with_no_file_the_folder_is_offered() {
    let folder = Folder::with_demo();
    folder.write("old/annex.ifc", export(&folder.read("clinic.ifc"), "Annex door", 1));
    let mut pty = Pty::browse(&folder, &[]);
    pty.shows("clinic.ifc").shows("old/annex.ifc").keys("annex\r/annex\r").shows("Annex door");
}

#[test]
fn two_files_open_on_their_changes() {
    let folder = Folder::with_demo();
    folder.write("new.ifc", export(&folder.read("clinic.ifc"), "Toilet door", 1));
    let mut pty = Pty::browse(&folder, &["new.ifc", "--against", "clinic.ifc"]);
    pty.shows("against clinic.ifc").shows("WC door → Toilet door");
}

#[test]
fn the_config_sets_keys_and_units_and_the_terminal_sets_the_rest() {
    let folder = Folder::new();
    folder.write(
        "config/config.toml",
        "theme = 'own'\nunits = 'imperial'\n[keys]\nsearch = 'Ctrl-f'",
    );
    folder.write("config/themes/own.toml", "inherits = 'dark'\n[palette]\npaper = '#102030'");
    let browse = |variable| {
        let mut pty = Pty::start(&folder, &[&binary(), "--demo"], &[variable]);
        pty.shows("Ctrl-f search").keys("\x06porch\r").shows(" ft").output()
    };
    assert!(browse(("COLORTERM", "truecolor")).contains("48;2;16;32;48"));
    assert!(browse(("TERM", "screen-256color")).contains("48;5;"));
    assert!(!browse(("NO_COLOR", "1")).contains("8;5;"));
    assert!(browse(("LANG", "en_GB.ISO-8859-1")).is_ascii());
}

#[cfg(target_os = "linux")]
#[test]
fn a_thousand_exports_leave_memory_threads_and_handles_level() {
    let folder = Folder::with_demo();
    let (demo, path) = (folder.read("clinic.ifc"), folder.root().join("clinic.ifc"));
    let mut pty = Pty::browse(&folder, &["clinic.ifc"]);
    let process =
        pty.shows("Ground floor").keys(FIND_DOOR).shows(AT_DOOR).child.process_id().unwrap();
    let mut footprints = Vec::new();
    for n in 1..=1000 {
        let name = format!("Door {n}.");
        let text = export(&demo, &name, n);
        match n % 4 {
            0 => fs::rename(folder.write("draft", &text), &path).unwrap(),
            1 => fs::remove_file(&path).unwrap(),
            2 => fs::write(&path, &text[..text.len() / 3]).unwrap(),
            _ => {}
        }
        if n % 4 > 0 {
            fs::write(&path, &text).unwrap();
        }
        // Some exports are overtaken by the next one.
        if n % 3 == 1 {
            pty.shows(&name);
        }
        if n == 250 || n == 1000 {
            pty.shows("0 fixed, 0 new");
            let count = |what| fs::read_dir(format!("/proc/{process}/{what}")).unwrap().count();
            let memory = fs::read_to_string(format!("/proc/{process}/statm")).unwrap();
            let resident: usize = memory.split(' ').nth(1).unwrap().parse().unwrap();
            footprints.push([count("task"), count("fd"), resident]);
        }
    }
    let [early, late] = footprints[..] else { panic!("{footprints:?}") };
    assert!(early.iter().zip(late).all(|(early, late)| late <= early * 3 / 2), "{footprints:?}");
}
