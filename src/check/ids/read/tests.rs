//! IDS files as people write them: what is read with a note, and what is refused.

use crate::check::Severity;
use crate::check::ids::Document;
use crate::check::ids::testing::{class, ids, property, report, restriction};
use crate::testing::project;

/// Two walls in a storey. Only the first has a name, a code, and `Set.P` true.
const WALLS: &str = "#1=IFCWALL(@,$,'A',..);#2=IFCWALL(@,..);#3=IFCBUILDINGSTOREY(@,..);
    #4=IFCPROPERTYSINGLEVALUE('P',$,IFCBOOLEAN(.T.),$);#5=IFCPROPERTYSET(@,$,'Set',$,(#4));
    #6=IFCRELDEFINESBYPROPERTIES(@,$,$,$,(#1),#5);
    #7=IFCRELCONTAINEDINSPATIALSTRUCTURE(@,$,$,$,(#1),#3);
    #8=IFCCLASSIFICATIONREFERENCE($,'21',..);#9=IFCRELASSOCIATESCLASSIFICATION(@,$,$,$,(#1),#8);";

const NAMED: &str = "<attribute><name>{Name}</name></attribute>";

fn for_walls(requirements: &str) -> String {
    ids("", &class("IFCWALL"), requirements)
}

fn name_is(value: &str) -> String {
    for_walls(&format!("<attribute><name>{{Name}}</name><value>{value}</value></attribute>"))
}

/// The walls that fail, and the messages of this severity on the IDS itself.
fn judged(ids: &str, severity: Severity) -> (Vec<u64>, Vec<String>) {
    let project = project("IFC4", WALLS);
    let findings = report(ids, &project).findings;
    let failed = findings.iter().filter_map(|finding| Some(project.at(finding.subject?).id()));
    let on_file: Vec<_> = findings.iter().filter(|finding| finding.subject.is_none()).collect();
    assert!(on_file.iter().all(|finding| finding.severity == severity), "{ids}: {on_file:?}");
    (failed.collect(), on_file.iter().map(|finding| finding.message.to_string()).collect())
}

#[test]
fn what_is_plain_is_read_with_a_note() {
    let named = for_walls(NAMED);
    let only_a = restriction(&[("enumeration", "A")]);
    let boolean = |value: &str| for_walls(&property("dataType='IFCBOOLEAN'", value));
    let storey =
        "<partOf relation='IfcRelContainedInSpatialStructure' entity='IFCBUILDINGSTOREY'/>";
    let info = "<author>Me</author><date>31.3.2026</date><colour/>";
    for (ids, note) in [
        (name_is(&only_a.replace("xs:string", "xs:IFCLABEL")), "The base 'xs:IFCLABEL' is no"),
        (name_is(&only_a.replace("base='xs:string'", "")), "has no base"),
        (name_is(&restriction(&[("pattern", "^A"), ("maxLength", "")])), "^ and $ are read"),
        (name_is("{B}{A}"), "Several values"),
        (name_is("{\n  A\n}"), "Line breaks"),
        (name_is("A"), "no <simpleValue>"),
        (name_is("{}"), "An empty <value>"),
        (boolean("{True}"), "'True' should be written true"),
        (boolean(&restriction(&[("pattern", "TRUE|FALSE")])), "A pattern for a boolean"),
        (for_walls(&property("", "{TRUE}")), "'TRUE' should be written true"),
        (for_walls(&property("datatype='IfcBoolean'", "")), "is read as IFCBOOLEAN"),
        (for_walls(&property("cardinality='Required' colour='red'", "")), "is read as required"),
        (for_walls("<classification><value>{21}</value></classification>"), "any system"),
        (for_walls(storey), "from a draft"),
        (named.replace(">Name<", ">name<"), "'name' is read as Name"),
        (named.replace("IFCWALL", "IfcWall"), "should be written IFCWALL"),
        (named.replace("xmlns='http://standards.buildingsmart.org/IDS'", ""), "namespace"),
        (named.replace("<title>Test</title>", info), "<date> should"),
        (named.replace("Test", "Walls & doors &lt; 2&nbsp;m"), "should be written &amp;"),
        (named.replace("</requirements>", "</requirements><author>Me</author>"), "is ignored"),
        (named.replace("IFC4X3", "IFC 4"), "The ifcVersion 'IFC'"),
        (named.replace("</specifications>", "<specification/></specifications>"), "is empty"),
        (
            ids(
                "",
                &format!(
                    "<entity><name>{}</name></entity>",
                    restriction(&[("pattern", "IfcWal+")])
                ),
                NAMED,
            ),
            "A pattern of classes",
        ),
    ] {
        let (failed, notes) = judged(&ids, Severity::Note);
        assert!(failed == [2] && notes.iter().any(|it| it.contains(note)), "{ids}: {notes:?}");
    }
}

#[test]
fn a_sound_file_gets_no_note_even_after_blank_lines_or_without_the_xs_prefix() {
    let ids = name_is(&restriction(&[("enumeration", "A")]));
    let ids = ids.replace("xmlns:xs='http://www.w3.org/2001/XMLSchema'", "");
    let ids = format!("\n\n<?xml version='1.0'?>{ids}");
    assert_eq!(judged(&ids, Severity::Note), (vec![2], vec![]));
}

#[test]
fn a_habit_gets_one_note_with_its_first_line() {
    let ids = for_walls(&property("dataType='IFCBOOLEAN'", "{True}").repeat(3));
    let note = "a.ids:4: The boolean 'True' should be written true (and in 2 more places)";
    assert_eq!(judged(&ids, Severity::Note).1, [note]);
}

#[test]
fn a_draft_is_read_as_it_was_meant() {
    let draft = |occurs: &str| {
        let old = property(&format!("measure='IfcBoolean' {occurs}"), "{TRUE}");
        judged(&for_walls(&old.replace("baseName", "name")), Severity::Note).0
    };
    assert_eq!(draft("minOccurs='1' maxOccurs='unbounded'"), [2]);
    assert_eq!(draft("minOccurs='0' maxOccurs='0'"), [1]);
    assert!(draft("use='optional'").is_empty());
    let no_doors = ids("", &class("IFCDOOR"), "").replace("name='S'", "name='S' minOccurs='0'");
    assert_eq!(judged(&no_doors, Severity::Note).1.len(), 1);
}

#[test]
fn capitals_that_ids_forbids_fail_the_specification_once_and_no_sound_element() {
    for (requirement, failed) in
        [(property("dataType='IFCBOOLEAN'", "{TRUE}"), vec![2]), (class("IfcWall"), vec![])]
    {
        let (walls, errors) = judged(&for_walls(&requirement), Severity::Error);
        assert_eq!((walls, errors.len()), (failed, 1));
    }
}

#[test]
fn an_applicability_that_can_select_nothing_gets_a_note() {
    let (_, notes) = judged(&ids("minOccurs='0'", &class("IFCELEMENT"), NAMED), Severity::Note);
    assert!(notes[0].contains("Nothing can be an IFCELEMENT"), "{notes:?}");
}

#[test]
fn what_is_unclear_is_refused_with_its_line() {
    let named = |value: &str| format!("<attribute><name>{value}</name></attribute>");
    for (requirement, reason) in [
        (class("IFCWAL"), "'IFCWAL' is no class of IFC; did you mean IFCWALL?"),
        (named("{Nmae}"), "did you mean Name?"),
        (named("{}"), "<name> of <attribute> is empty"),
        (named(&restriction(&[("pattern", "[a")])), "is no valid pattern: a [ is not closed"),
        (named(&restriction(&[("assertion", "a")])), "<assertion> has no place"),
        (property("dataType='IFCLABLE'", ""), "did you mean IFCLABEL?"),
        (property("dataType='IFCBOOLEAN'", "{Ja}"), "which is true or false"),
        (property("cardinalty='optional'", ""), "did you mean cardinality?"),
        (property("cardinality='maybe'", ""), "not required, optional or prohibited"),
        (property("minOccurs='1' maxOccurs='0'", ""), "both required and prohibited"),
        (property("location='type'", ""), "from a draft"),
        (property("", &restriction(&[("maxInclusive", "0,9")])), "'0,9' is no limit"),
        (property("", &restriction(&[("minInclusive", "2026-3-1")])), "'2026-3-1' is no limit"),
        ("<attribute/>".into(), "<attribute> is missing <name>"),
        ("<materials/>".into(), "did you mean material?"),
        ("<material>".into(), "not well-formed XML"),
        ("<a>".repeat(100_000), "nested"),
    ] {
        let refusal = Document::parse("a.ids", &for_walls(&requirement));
        let refusal = refusal.err().expect(reason).to_string();
        assert!(refusal.starts_with("a.ids:4: ") && refusal.contains(reason), "{refusal}");
    }
    let deep = for_walls(&"<a>".repeat(100_000)).replace("Test", "A & B");
    assert!(Document::parse("a.ids", &deep).is_err());
    let empty = Document::parse("a.ids", "<ids><specifications/></ids>").err().unwrap();
    assert!(empty.to_string().contains("no specification"));
}
