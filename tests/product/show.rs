//! `tree`, `show`, and what every command has in common.

use std::io::Read;
use std::process::Stdio;

use serde_json::json;

use crate::support::Folder;

#[test]
fn the_tree_nests_a_ramp_s_parts_and_is_what_a_pipe_gets() {
    let folder = Folder::with_demo();
    let tree = folder.run(&["tree", "clinic.ifc"]).stdout;
    let names: Vec<_> = tree.lines().filter_map(|line| line.split("  Ifc").next()).collect();
    assert_eq!(names[..4], ["Clinic", "  Site", "    Main building", "      Ground floor"]);
    let ramp = names.iter().position(|name| name.trim() == "Entrance ramp").unwrap();
    assert_eq!(
        names[ramp + 1..][..3],
        ["Run 1", "Run 2", "Turn"].map(|name| format!("{:10}{name}", ""))
    );
    assert_eq!(folder.run(&["clinic.ifc"]).stdout, tree);
    assert!(folder.run(&["--demo"]).stdout.contains(&tree));
    assert_eq!(
        folder.run(&["tree", "clinic.ifc", "--format", "json"]).json_lines().len(),
        names.len()
    );
}

#[test]
fn show_takes_a_number_or_a_global_id() {
    let folder = Folder::with_demo();
    let all =
        folder.run(&["show", "clinic.ifc", "--all", "--geometry", "--format", "json"]).json_lines();
    let run = all.iter().find(|row| row["name"] == "Run 1").unwrap();
    let width = json!({"set": "Pset_RampFlightCommon", "name": "ClearWidth", "value": 1350.0, "unit": "mm", "from": "occurrence"});
    assert!(run["properties"].as_array().unwrap().contains(&width), "{run}");
    assert_eq!((&run["materials"], &run["plan_area"]), (&json!(["Concrete"]), &json!(7.5)));
    assert_eq!(run["attributes"]["PredefinedType"], "STRAIGHT");

    let by_number = folder.run(&["show", "clinic.ifc", &format!("#{}", run["id"])]).stdout;
    assert!(by_number.contains("1350 mm") && by_number.contains("Entrance ramp"), "{by_number}");
    assert_eq!(
        folder.run(&["show", "clinic.ifc", run["guid"].as_str().unwrap()]).stdout,
        by_number
    );
    let missing = folder.run(&["show", "clinic.ifc", "#999999"]);
    assert_eq!(
        (missing.code, &*missing.stderr),
        (2, "ifcwalk: clinic.ifc: there is no instance #999999\n")
    );
}

#[test]
fn show_takes_a_name_that_fits_one_element() {
    let folder = Folder::with_demo();
    let shown = folder.run(&["show", "clinic.ifc", "run 1", "--format", "json"]).json();
    assert_eq!(shown["name"], "Run 1");
    folder.write("twins.ifc", folder.read("clinic.ifc").replace("'Run 2'", "'Run 1'"));
    let run = folder.run(&["show", "twins.ifc", "Run 1"]);
    assert!(run.code == 2 && run.stderr.contains("2 elements are named 'Run 1'"), "{run:?}");
}

#[test]
fn a_map_position_is_shown_and_filtered_in_the_unit_of_the_map() {
    let filter = "IfcMapConversion, Eastings>399000m";
    let run = Folder::with_demo().run(&[
        "find",
        "clinic.ifc",
        "--filter",
        filter,
        "--columns",
        "Eastings",
    ]);
    assert!(run.stdout.contains("400000 m") && !run.stdout.contains("mm"), "{run:?}");
}

#[test]
fn a_closed_pipe_is_silent() {
    let folder = Folder::with_demo();
    let mut command = folder.command(&["show", "clinic.ifc", "--all"]);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
    let ended = child.wait_with_output().unwrap();
    assert_eq!((ended.status.code(), ended.stderr), (Some(0), Vec::new()));
}

#[test]
fn a_closed_pipe_turns_nothing_into_a_pass() {
    let folder = Folder::with_demo();
    folder.run(&["demo", "--services", "--output", "clean.ifc"]);
    for command in ["check clean.ifc clinic.ifc", "route clinic.ifc", "diff clean.ifc clinic.ifc"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let ended = folder.command(&Vec::from_iter(command.split(' '))).stdout(writer).output();
        assert_eq!(ended.unwrap().status.code(), Some(1), "{command}");
    }
}

#[test]
fn a_shape_that_is_read_in_part_says_so() {
    let folder = Folder::new();
    let records = "#1=IFCWALL('w',$,$,$,$,$,#2,$,$);#2=IFCPRODUCTDEFINITIONSHAPE($,$,(#3));
        #3=IFCSHAPEREPRESENTATION($,'Body','CSG',(#4,#5));#4=IFCSPHERE(#6,1.);#5=IFCSPHERE(#6,$);
        #6=IFCAXIS2PLACEMENT3D(#7,$,$);#7=IFCCARTESIANPOINT((0.,0.,0.));";
    folder.write("a.ifc", format!("FILE_SCHEMA(('IFC4'));{records}"));
    let show = |format| folder.run(&["show", "a.ifc", "#1", "--geometry", "--format", format]);
    let doubt = "IfcSphere #5 has no usable Radius";
    assert_eq!(show("json").json()["shape_doubt"], doubt);
    assert!(show("text").stdout.contains(doubt));
}

#[test]
fn no_output_is_written_over_a_model() {
    let folder = Folder::with_demo();
    let model = folder.read("clinic.ifc");
    folder.write("copy", &model);
    for command in ["tree", "find", "plot", "check"] {
        for target in ["clinic.ifc", "copy"] {
            assert_eq!(folder.run(&[command, "clinic.ifc", "--output", target]).code, 2);
            assert_eq!(folder.read(target), model);
        }
        assert!(folder.run(&[command, "clinic.ifc", "--output", "report"]).code < 2);
    }
}

#[test]
fn a_project_file_sets_how_its_models_are_judged() {
    let folder = Folder::with_demo();
    folder.write("site/clinic.ifc", folder.read("clinic.ifc"));
    folder.write(
        "site/ifcwalk.toml",
        "version = 1\ncode = 'ada-2010'\nignore = ['flight']\nramps = []",
    );
    let report = |arguments: &[&str]| folder.run(&[&["check"], arguments].concat()).stdout;
    let judged = report(&["site/clinic.ifc"]);
    assert!(judged.contains("code/ramp-slope") && !judged.contains("flight/"), "{judged}");
    for plain in [report(&["clinic.ifc"]), report(&["site/clinic.ifc", "--no-config"])] {
        assert!(!plain.contains("code/") && plain.contains("flight/"), "{plain}");
    }
    folder.write("site/ifcwalk.toml", "\ncode = 'ada-1990'");
    assert!(folder.run(&["check", "site/clinic.ifc"]).stderr.contains("site/ifcwalk.toml:2: "));
}

#[test]
fn completions_and_the_manual_page_know_the_commands() {
    let folder = Folder::new();
    assert!(folder.run(&["completions", "bash"]).stdout.contains("--section"));
    assert!(folder.run(&["man"]).stdout.contains("ifcwalk\\-diff"));
    assert_eq!(folder.run(&["man", "--into", "man1"]).code, 0);
    assert!(folder.read("man1/ifcwalk-check.1").contains("strict"));
}
