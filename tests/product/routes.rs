//! `route`, `check --routes` and `plot --routes`.

use crate::support::Folder;

/// The demo, and `gentle.ifc`, in which the foot of the ramp is 100 mm higher.
fn folder_with_gentle_ramp() -> Folder {
    let folder = Folder::with_demo();
    let steep = folder.read("clinic.ifc");
    let gentle = steep.replace("((7500.,-2650.,-800.))", "((7500.,-2650.,-700.))");
    folder.write("gentle.ifc", gentle.replace("((5000.,500.))", "((5000.,400.))"));
    folder
}

#[test]
fn the_steep_ramp_bars_the_demo_and_mending_it_opens_the_ground_floor() {
    let folder = folder_with_gentle_ramp();
    let barred = folder.run(&["route", "clinic.ifc", "--format", "json"]);
    let rooms = barred.json_lines();
    assert_eq!((barred.code, rooms.len()), (1, 15));
    assert!(
        rooms
            .iter()
            .all(|room| room["reachable"] == false && room["barriers"][0]["name"] == "Run 1")
    );
    assert_eq!(
        rooms[0]["barriers"][0]["reason"],
        "The slope is 1:10, steeper than 1:12 (ADA 405.2)"
    );
    assert!(barred.stderr.contains("limits are those of ADA 2010"), "{barred:?}");

    let mended = folder.run(&["route", "gentle.ifc"]).stdout;
    assert!(mended.contains("8 of 15 rooms can be reached; 7 cannot"), "{mended}");
    assert!(mended.contains(" m, by Entrance ramp, Entrance door, WC door"), "{mended}");
    assert!(mended.starts_with("Barrier 1, before 7 rooms: IfcStair"), "{mended}");
}

#[test]
fn each_room_is_a_finding_and_those_behind_one_barrier_fold() {
    let folder = folder_with_gentle_ramp();
    let check = |file: &str, more: &[&str]| {
        folder.run(
            &[&["check", file, "--routes", "--select", "access/no-step-free-route"], more].concat(),
        )
    };
    let text = check("clinic.ifc", &[]);
    assert_eq!((text.code, text.stdout.matches("error[").count()), (1, 2), "{text:?}");
    assert!(text.stdout.contains("It cuts off G1 Reception and 7 other rooms"), "{text:?}");
    let keys = |file: &str| {
        let findings = check(file, &["--format", "json"]).json()["diagnostics"].take();
        Vec::from_iter(findings.as_array().unwrap().iter().map(|finding| finding["key"].clone()))
    };
    let (before, after) = (keys("clinic.ifc"), keys("gentle.ifc"));
    assert_eq!((before.len(), after.len()), (15, 7));
    assert!(after.iter().all(|key| before.contains(key)));
    assert!(
        folder
            .run(&["check", "clinic.ifc", "--select", "access"])
            .stderr
            .contains("needs --routes")
    );
}

#[test]
fn the_start_and_the_limits_can_be_given_and_a_mistake_in_them_is_refused() {
    let folder = Folder::with_demo();
    let limit = |rest: &str| format!("version = 1\n[[limit]]\nclause = \"Own 1\"\n{rest}\n");
    folder.write("own.toml", limit("rule = \"door-width\"\nmin = \"1 m\""));
    let own =
        folder.run(&["route", "clinic.ifc", "--from", "G1 Reception", "--code", "own.toml"]).stdout;
    assert!(own.contains("The doorway is 960 mm clear, less than 1000 mm (Own 1)"), "{own}");
    assert!(own.contains("own has no limit for route-width, threshold or ramp-slope"), "{own}");

    folder.write("own.toml", limit("rule = \"threshold\"\nmin = \"1 m\""));
    let wrong = folder.run(&["route", "clinic.ifc", "--code", "own.toml"]);
    assert!(wrong.code == 2 && wrong.stderr.contains("own.toml:5"), "{wrong:?}");
    for command in ["route", "check", "plot"] {
        assert_eq!(folder.run(&[command, "clinic.ifc", "--from", "No such room"]).code, 2);
    }
    folder.write("ifcwalk.toml", "from = \"G1 Reception\"\nlifts = [\"Lift 9\"]\n");
    let set = folder.run(&["route", "clinic.ifc"]).stdout;
    assert!(
        set.contains("From G1 Reception.")
            && set.contains("A lift that ifcwalk.toml names is left out"),
        "{set}"
    );
}

#[test]
fn plans_and_the_report_show_the_floor_the_way_and_the_barriers() {
    let folder = folder_with_gentle_ramp();
    let plan = folder.run(&["plot", "gentle.ifc", "G6 WC", "--routes", "--format", "json"]).json();
    let has = |role: &str| plan["figures"].as_array().unwrap().iter().any(|it| it["role"] == role);
    assert!(has("reached") && has("way"));
    assert_eq!(plan["barriers"][0]["text"], "stair");
    let svg = folder.run(&["plot", "clinic.ifc", "--routes", "--format", "svg"]).stdout;
    assert!(svg.contains("slope 1:10") && svg.contains("reached shade"));
    let page = folder.run(&["check", "gentle.ifc", "--routes", "--format", "html"]).stdout;
    assert!(page.contains("8 of 15 rooms can be reached"));
    assert_eq!(page.matches("data:image/svg+xml").count(), 2);
}

#[test]
fn a_model_with_no_rooms_still_gets_its_floor() {
    let folder = folder_with_gentle_ramp();
    folder.write("bare.ifc", folder.read("gentle.ifc").replace("=IFCSPACE(", "=IFCSPATIALZONE("));
    let bare = folder.run(&["route", "bare.ifc"]);
    assert_eq!(bare.code, 0);
    assert!(
        bare.stdout.contains("Ground floor: about 1")
            && bare.stdout.contains("First floor: about 0 m²"),
        "{bare:?}"
    );
}

#[test]
fn a_model_with_no_rooms_and_no_start_is_unknown_and_no_pass() {
    let folder = Folder::with_demo();
    folder.run(&["demo", "--services", "--output", "services.ifc"]);
    let told = folder.run(&["route", "services.ifc"]).stdout;
    assert!(told.contains("no outer door to start from; give --from"), "{told}");
    assert!(told.contains("it is unknown what floor") && !told.contains("0 m²"), "{told}");
    let checked = folder.run(&["check", "services.ifc", "--routes", "--select", "access"]).stdout;
    assert!(checked.contains("The model has no rooms"), "{checked}");
}
