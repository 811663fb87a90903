//! `check` and its reports, and `rule`.

use std::collections::BTreeMap;
use std::io::Read;

use serde_json::json;

use crate::support::{Folder, Run};

const WALLS_HAVE_TAGS: &str = r#"<ids xmlns="http://standards.buildingsmart.org/IDS">
<info><title>Tags</title></info>
<specifications><specification name="Walls have tags" ifcVersion="IFC4">
<applicability><entity><name><simpleValue>IFCWALL</simpleValue></name></entity></applicability>
<requirements><attribute><name><simpleValue>Tag</simpleValue></name></attribute></requirements>
</specification></specifications></ids>"#;

/// Three walls, of which the first two have no tag. The first stands at 100, 200, 0.
const WALLS: &str = r"ISO-10303-21;
HEADER;
FILE_DESCRIPTION((''),'2;1');
FILE_NAME('','2026-01-01T00:00:00',(''),(''),'','','');
FILE_SCHEMA(('IFC4'));
ENDSEC;
DATA;
#1=IFCWALL('0000000000000000000001',$,'=North <&> \X\1B\X2\FFFF\X0\',$,$,#4,$,$,$);
#2=IFCWALL('0000000000000000000002',$,'South',$,$,#4,$,$,$);
#3=IFCWALL('0000000000000000000003',$,'East',$,$,$,$,'W3',$);
#4=IFCLOCALPLACEMENT($,#5);
#5=IFCAXIS2PLACEMENT3D(#6,$,$);
#6=IFCCARTESIANPOINT((100.,200.,0.));
ENDSEC;
END-ISO-10303-21;
";

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("a.ifc", WALLS);
    folder.write("good.ifc", WALLS.replace("#4,$,$,$", "#4,$,'W',$"));
    folder.write("tags.ids", WALLS_HAVE_TAGS);
    folder
}

fn check_tags(folder: &Folder, arguments: &[&str]) -> Run {
    folder.run(&[&["check", "--select", "ids", "--ids", "tags.ids"], arguments].concat())
}

/// The text of each document in an archive, without the pictures.
fn unzipped(folder: &Folder, name: &str) -> BTreeMap<String, String> {
    let file = std::fs::File::open(folder.root().join(name)).unwrap();
    let mut archive = zip::ZipArchive::new(file).unwrap();
    let mut files = BTreeMap::new();
    for index in 0..archive.len() {
        let (mut entry, mut text) = (archive.by_index(index).unwrap(), String::new());
        if entry.read_to_string(&mut text).is_ok_and(|length| length > 0) {
            files.insert(entry.enclosed_name().unwrap().display().to_string(), text);
        }
    }
    files
}

#[test]
fn text_folds_a_cause_and_closes_with_counts() {
    let folder = folder();
    let run = check_tags(&folder, &["a.ifc"]);
    assert_eq!(run.code, 1);
    assert_eq!(
        run.stdout,
        "a.ifc:8: error[ids/Walls have tags]: IfcWall #1 \"=North <&> \u{fffd}\u{ffff}\": \
         Must have the attribute Tag, but its Tag is not set (and 1 more like it)\n\n\
         ids/Walls have tags: 1 passed, 2 failed\n\
         a.ifc: 2 errors, from 1 cause (--unfold lists each)\n"
    );
    assert!(check_tags(&folder, &["a.ifc", "--unfold"]).stdout.contains("\na.ifc:9: error["));
}

#[test]
fn a_clean_model_says_what_was_looked_at() {
    let run = check_tags(&folder(), &["good.ifc"]);
    let summary = "ids/Walls have tags: 3 passed, 0 failed\ngood.ifc: no findings\n";
    assert_eq!((run.code, run.stdout.as_str()), (0, summary));
}

#[test]
fn a_finding_on_a_point_names_its_element() {
    let folder = folder();
    folder.write("a.ifc", WALLS.replace("(100.,200.,0.)", "('x',200.,0.)"));
    let run = |format| folder.run(&["check", "a.ifc", "--select", "schema", "--format", format]);
    assert!(run("text").stdout.contains("IfcCartesianPoint #6 of IfcWall #1"));
    let finding = &run("json").json()["diagnostics"][0];
    assert_eq!((&finding["id"], &finding["element"]["id"]), (&json!(6), &json!(1)));
}

#[test]
fn an_unreadable_file_does_not_stop_the_others() {
    let run = check_tags(&folder(), &["lost.ifc", "a.ifc", "good.ifc", "--format", "json"]);
    assert!(run.code == 2 && run.stderr.starts_with("ifcwalk: lost.ifc: "), "{run:?}");
    let report = run.json();
    assert_eq!(report["diagnostics"].as_array().unwrap().len(), 2);
    assert_eq!(report["summary"]["errors"], 2);
    assert_eq!(report["summary"]["unreadable"][0]["file"], "lost.ifc");
    assert_eq!(
        report["summary"]["files"][1]["tallies"],
        json!([{"subject": "ids/Walls have tags", "passed": 3, "failed": 0}])
    );
}

#[test]
fn a_warning_fails_only_a_strict_check() {
    let folder = folder();
    folder.write("a.ifc", WALLS.replace("South", r"South\West"));
    let check = ["check", "a.ifc", "--select", "syntax/backslash", "--strict"];
    assert_eq!((folder.run(&check[..4]).code, folder.run(&check).code), (0, 1));
}

#[test]
fn csv_lists_every_finding_and_is_chosen_by_its_ending() {
    let folder = folder();
    assert_eq!(check_tags(&folder, &["a.ifc", "--output", "found.csv"]).code, 1);
    let csv = folder.read("found.csv");
    let rows: Vec<_> = csv.lines().collect();
    assert_eq!(rows.len(), 3);
    assert!(
        rows[1].starts_with("a.ifc,8,error,ids/Walls have tags,") && rows[1].contains(",'=North")
    );
}

#[test]
fn a_report_overwrites_no_model_and_no_report_in_vain() {
    let folder = folder();
    assert_eq!(check_tags(&folder, &["a.ifc", "--output", "./a.ifc"]).code, 2);
    assert_eq!(folder.read("a.ifc"), WALLS);
    folder.write("old.txt", "old");
    assert_eq!(check_tags(&folder, &["lost.ifc", "--output", "old.txt"]).code, 2);
    assert_eq!(folder.read("old.txt"), "old");
}

#[test]
fn a_selection_that_runs_nothing_is_no_pass() {
    let folder = folder();
    let run = folder.run(&["check", "a.ifc", "--select", "ids"]);
    assert_eq!((run.code, run.stderr.as_str()), (2, "ifcwalk: --select ids needs --ids\n"));
    let run =
        folder.run(&["check", "a.ifc", "--ids", "tags.ids", "--select", "ids/Wals have tags"]);
    assert!(run.code == 2 && run.stderr.contains("did you mean ids/Walls have tags?"), "{run:?}");
    let run = folder.run(&["check", "a.ifc", "--select", "schema/", "--ignore", "schema"]);
    assert_eq!((run.code, &*run.stderr), (2, "ifcwalk: --select schema/ is also ignored\n"));
    folder.write("ifcwalk.toml", "select = ['code']");
    let run = folder.run(&["check", "a.ifc"]);
    assert_eq!(
        (run.code, &*run.stderr),
        (2, "ifcwalk: ifcwalk.toml:1: select code needs --code\n")
    );
}

#[test]
fn an_ids_file_may_be_utf16() {
    let folder = folder();
    let text = format!("\u{feff}<?xml version=\"1.0\" encoding=\"UTF-16\"?>\r\n{WALLS_HAVE_TAGS}");
    folder.write("tags.ids", text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    assert_eq!(check_tags(&folder, &["a.ifc"]).code, 1);
}

#[test]
fn a_bcf_topic_selects_its_elements_and_looks_at_them() {
    let folder = folder();
    assert_eq!(check_tags(&folder, &["a.ifc", "--output", "a.bcf"]).code, 1);
    let files = unzipped(&folder, "a.bcf");
    let documents = files.values().map(|text| roxmltree::Document::parse(text).unwrap());
    let documents: Vec<_> = documents.collect();
    assert_eq!(documents.len(), 3);
    let all = |tag| {
        documents.iter().flat_map(|it| it.descendants()).filter(move |it| it.has_tag_name(tag))
    };
    let topic = all("Topic").next().unwrap().attribute("Guid").unwrap();
    let snapshot = format!("{topic}/{}", all("Snapshot").next().unwrap().text().unwrap());
    let archive = zip::ZipArchive::new(std::fs::File::open(folder.root().join("a.bcf")).unwrap());
    let mut start = [0; 4];
    archive.unwrap().by_name(&snapshot).unwrap().read_exact(&mut start).unwrap();
    assert_eq!(&start, b"\x89PNG");
    let selected: Vec<_> = all("Component").filter_map(|it| it.attribute("IfcGuid")).collect();
    assert_eq!(selected, ["0000000000000000000001", "0000000000000000000002"]);
    assert!(all("Description").any(|it| it.text().unwrap().contains("=North <&>")));
    let vector = |tag| {
        let parts =
            all(tag).flat_map(|it| it.children()).map(|it| it.text().unwrap().parse().unwrap());
        glam::DVec3::from_slice(&parts.collect::<Vec<f64>>())
    };
    let to_walls = glam::DVec3::new(100.0, 200.0, 0.0) - vector("CameraViewPoint");
    assert!(to_walls.normalize().distance(vector("CameraDirection")) < 1e-3);
}

#[test]
fn a_bcf_topic_keeps_its_guid_in_the_next_export() {
    let folder = folder();
    let topic = || {
        check_tags(&folder, &["a.ifc", "--output", "a.bcf"]);
        let files = unzipped(&folder, "a.bcf");
        let view = files.values().find_map(|text| text.split("Viewpoints Guid=").nth(1));
        (view.unwrap()[..38].to_owned(), files.into_keys().collect::<Vec<_>>())
    };
    let (view, before) = topic();
    assert_eq!(topic().0, view);
    folder.write("a.ifc", WALLS.replace('#', "#7").replacen("#74,$,$,$", "#74,$,'W',$", 1));
    let (other_view, after) = topic();
    assert_eq!((before.len(), after), (3, before));
    assert_ne!(other_view, view, "one wall has left the selection");
}

#[test]
fn a_bcf_camera_finds_an_element_that_has_only_curves() {
    let folder = folder();
    let line = "#7=IFCCARTESIANPOINT((500.,0.,0.));#8=IFCCARTESIANPOINT((502.,0.,0.));\
        #9=IFCPOLYLINE((#7,#8));#10=IFCSHAPEREPRESENTATION($,'Axis','Curve3D',(#9));\
        #11=IFCPRODUCTDEFINITIONSHAPE($,$,(#10));#4=";
    let model = WALLS.replace("#4,$,$,$", "$,#11,$,$").replace("#4=", line);
    folder.write("a.ifc", model);
    check_tags(&folder, &["a.ifc", "--output", "a.bcf"]);
    let text = String::from_iter(unzipped(&folder, "a.bcf").into_values());
    let x = text.split("<CameraViewPoint><X>").nth(1).unwrap().split('<').next().unwrap();
    assert!((x.parse::<f64>().unwrap() - 501.0).abs() < 3.0, "{x}");
}

#[test]
fn sarif_has_each_finding_with_its_rule_its_place_and_its_key() {
    let folder = folder();
    folder.write("my models/a.ifc", WALLS.replace("South", "{0} [x](1)"));
    let report = |format| check_tags(&folder, &["my models/a.ifc", "--format", format]).json();
    let (sarif, json) = (report("sarif"), report("json"));
    let (run, result) = (&sarif["runs"][0], &sarif["runs"][0]["results"][1]);
    assert_eq!(run["tool"]["driver"]["rules"][0]["id"], result["ruleId"]);
    assert_eq!(result["partialFingerprints"]["ifcwalkKey/v1"], json["diagnostics"][1]["key"]);
    let place =
        json!({"artifactLocation": {"uri": "my%20models/a.ifc"}, "region": {"startLine": 9}});
    assert_eq!(result["locations"][0]["physicalLocation"], place);
    assert!(result["message"]["text"].as_str().unwrap().contains(r"{{0}} \[x\](1)"), "{result}");
}

#[test]
fn an_ending_that_promises_another_format_is_refused() {
    let folder = folder();
    let run = check_tags(&folder, &["a.ifc", "--output", "report.xlsx"]);
    assert!(run.code == 2 && run.stderr.contains("text, json, csv, bcf"), "{run:?}");
    assert_eq!(check_tags(&folder, &["a.ifc", "--output", "report.log"]).code, 1);
}

#[test]
fn a_baseline_lets_only_new_findings_fail_and_counts_those_that_have_gone() {
    let folder = folder();
    let check = |more: &[&str]| {
        check_tags(&folder, &[&["a.ifc", "--baseline", "known.txt"], more].concat())
    };
    assert!(check(&[]).stderr.contains("known.txt: there is no such baseline"));
    assert_eq!(check(&["--accept", "--reason", "Tags come later"]).code, 0);
    let accepted = folder.read("known.txt");
    assert!(accepted.contains("| a.ifc | ids/Walls have tags | IfcWall South | Tags come later\n"));

    let next = WALLS.replace('#', "#7").replacen("#74,$,$,$", "#74,$,'W',$", 1);
    folder.write("a.ifc", &next);
    let run = check(&[]);
    assert!(
        run.code == 0
            && run.stdout.ends_with("1 accepted finding not shown; 1 entry no longer occurs\n"),
        "{run:?}"
    );
    folder.write("a.ifc", next.replace("'W3'", "$"));
    let run = check(&["--format", "json"]);
    assert_eq!((run.code, &run.json()["diagnostics"][0]["element"]["name"]), (1, &json!("East")));
    assert_eq!(check(&["--accept"]).code, 0);
    assert!(accepted.lines().all(|line| folder.read("known.txt").contains(line)));
}

#[test]
fn a_baseline_does_not_count_what_was_not_looked_for() {
    let folder = folder();
    check_tags(&folder, &["a.ifc", "--accept"]);
    let report = folder.run(&["check", "a.ifc", "--format", "json"]).json();
    assert!(folder.read("ifcwalk-baseline.txt").contains("South"));
    assert_eq!(report["summary"]["gone"], 0);
    assert_eq!(check_tags(&folder, &["good.ifc", "--format", "json"]).json()["summary"]["gone"], 0);
}

#[test]
fn rule_explains_lists_and_suggests() {
    let folder = Folder::new();
    let explained = folder.run(&["rule", "error[bsi/ojt001]:"]).stdout;
    assert!(explained.starts_with("bsi/OJT001 (error)") && explained.contains("What it checks"));
    assert_eq!(folder.run(&["rule", "OJT001"]).stdout, explained);
    let family = folder.run(&["rule", "syntax", "--format", "json"]).json_lines();
    assert!(family.len() > 1 && family.iter().all(|rule| rule["mend"].is_string()));
    assert!(folder.run(&["rule"]).stdout.contains("\n  syntax/truncated "));
    for misspelt in ["syntax/truncted", "truncted"] {
        let run = folder.run(&["rule", misspelt]);
        assert!(run.code == 2 && run.stderr.contains("did you mean syntax/truncated?"), "{run:?}");
    }
}
