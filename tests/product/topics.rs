//! `--bcf`: the topics that others send.

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;

use crate::support::{Folder, Run};

fn topics(parts: &[(&str, &str)]) -> Run {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let folder = Folder::with_demo();
    let door = folder.run(&["show", "clinic.ifc", "Entrance door", "--format", "json"]).json();
    for (name, content) in parts {
        archive.start_file(*name, SimpleFileOptions::default()).unwrap();
        let content = content.replace("DOOR", door["guid"].as_str().unwrap());
        archive.write_all(content.as_bytes()).unwrap();
    }
    folder.write("issues.bcf", archive.finish().unwrap().into_inner());
    folder.run(&["clinic.ifc", "--bcf", "issues.bcf"])
}

const COMMENT: &str = "<Comment><Date>2026-03-12T09:00:00Z</Date><Author>ana</Author><Comment>Widen it</Comment></Comment>";
const VIEW: &str = "<VisualizationInfo><Components><Selection><Component IfcGuid='DOOR'/>\
    <Component IfcGuid='gone'/></Selection></Components></VisualizationInfo>";

#[test]
fn both_versions_give_comments_and_elements() {
    let start = "<Markup><Topic TopicStatus='Open'><Title>Too narrow</Title>";
    let file = "<Viewpoint>v.bcfv</Viewpoint>";
    for markup in [
        format!("{start}</Topic>{COMMENT}<Viewpoints>{file}</Viewpoints></Markup>"),
        format!(
            "{start}<Comments>{COMMENT}</Comments>\
             <Viewpoints><ViewPoint>{file}</ViewPoint></Viewpoints></Topic></Markup>"
        ),
    ] {
        let listed = topics(&[("a/markup.bcf", &markup), ("a/v.bcfv", VIEW)]).stdout;
        for line in
            ["1. Too narrow  Open", "2026-03-12 ana  Widen it", "Entrance door", "files:  gone"]
        {
            assert!(listed.contains(line), "{line}: {listed}");
        }
    }
}

#[test]
fn a_damaged_topic_is_named_and_the_rest_is_read() {
    let (deep, sound) =
        ("<a>".repeat(100_000), "<Markup><Topic><Title>Sound</Title></Topic></Markup>");
    let run =
        topics(&[("a/markup.bcf", "<Markup>"), ("b/markup.bcf", &deep), ("c/markup.bcf", sound)]);
    for words in ["not well-formed", "nested deeper", "3. Sound"] {
        assert!(run.stdout.contains(words), "{words}: {run:?}");
    }
}

#[test]
fn a_viewpoint_that_the_markup_does_not_list_is_read_or_named() {
    let markup = ("a/markup.bcf", "<Markup><Topic><Title>Old</Title></Topic></Markup>");
    assert!(topics(&[markup, ("a/viewpoint.bcfv", VIEW)]).stdout.contains("Entrance door"));
    let damaged = topics(&[markup, ("a/viewpoint.bcfv", "<Visual")]).stdout;
    assert!(damaged.contains("viewpoint.bcfv: not well-formed"), "{damaged}");
}

#[test]
fn another_kind_of_archive_is_refused() {
    let run = topics(&[("notes.txt", "")]);
    assert!(run.code == 2 && run.stderr.contains("no BCF file"), "{run:?}");
}
