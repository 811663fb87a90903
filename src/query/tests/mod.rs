//! Filters, tables and completion, on one small building.

mod paths;
mod units;

use proptest::prelude::*;

use super::table::TableRow;
use super::vocabulary::Completion;
use super::*;
use crate::check::{Finding, FixIn, Rule, Severity};
use crate::progress::Progress;
use crate::project::Project;
use crate::testing::{project, seeded};
use crate::text::{DisplayUnits, Fact, message};

const BUILDING: &str = "
    #1=IFCPROJECT(@,$,'Clinic',$,$,$,$,$,#3);
    #2=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.); #3=IFCUNITASSIGNMENT((#2));
    #4=IFCBUILDING(@,$,'Main',..); #5=IFCBUILDINGSTOREY(@,$,'Level 1',..);
    #6=IFCRELAGGREGATES(@,$,$,$,#1,(#4)); #7=IFCRELAGGREGATES(@,$,$,$,#4,(#5));
    #10=IFCWALL('0123456789012345678901',$,'North',..);
    #11=IFCWALLSTANDARDCASE(@,$,'South',$,'Screen',$,$,'12',.USERDEFINED.);
    #12=IFCDOOR(@,$,'Door, \"A\"',$,$,$,$,$,2100.,900.,..);
    #13=IFCOPENINGELEMENT(@,..); #14=IFCSLAB(@,$,'Loose',..);
    #15=IFCRELCONTAINEDINSPATIALSTRUCTURE(@,$,$,$,(#10,#11,#12),#5);
    #16=IFCRELVOIDSELEMENT(@,$,$,$,#10,#13); #17=IFCRELFILLSELEMENT(@,$,$,$,#13,#12);
    #20=IFCPROPERTYSINGLEVALUE('IsExternal',$,IFCBOOLEAN(.T.),$);
    #21=IFCPROPERTYENUMERATEDVALUE('Status',$,(IFCLABEL('NEW'),IFCLABEL('TEMPORARY')),$);
    #22=IFCPROPERTYSET(@,$,'Pset_WallCommon',$,(#20,#21));
    #23=IFCWALLTYPE(@,$,'Brick 200',$,$,(#22),$,$,$,.SOLIDWALL.);
    #24=IFCRELDEFINESBYTYPE(@,$,$,$,(#10),#23);
    #25=IFCQUANTITYLENGTH('Length',$,$,4000.0000000001,$);
    #26=IFCELEMENTQUANTITY(@,$,'Base quantities',$,$,(#25));
    #27=IFCRELDEFINESBYPROPERTIES(@,$,$,$,(#10),#26);
    #28=IFCQUANTITYLENGTH('Length',$,$,500.,$);
    #29=IFCELEMENTQUANTITY(@,$,'Base quantities',$,$,(#28));
    #30=IFCRELDEFINESBYPROPERTIES(@,$,$,$,(#11),#29);
    #31=IFCMATERIAL('Clay',$,'brick'); #32=IFCRELASSOCIATESMATERIAL(@,$,$,$,(#23),#31);
    #33=IFCCLASSIFICATIONREFERENCE($,'EF_25','Walls',..);
    #34=IFCCLASSIFICATIONREFERENCE($,'EF_25_10','Outer walls',#33,..);
    #35=IFCRELASSOCIATESCLASSIFICATION(@,$,$,$,(#11),#34);
    #36=IFCGROUP(@,$,'Phase 2',..); #37=IFCRELASSIGNSTOGROUP(@,$,$,$,(#12,#14),$,#36);";

fn building() -> (Project, Vec<Finding>) {
    let project = project("IFC4", BUILDING);
    let rule = Rule {
        name: "bsi/X",
        title: "Too short",
        fix_in: FixIn::Export,
        severity: Severity::Warning,
        ..crate::check::rules()[0]
    };
    let findings = vec![rule.on(
        project.first().by_id(28).unwrap(),
        message!("It is short by {}", Fact::Length(0.1778)),
    )];
    (project, findings)
}

fn selected(filter: &str) -> Vec<u64> {
    let (project, findings) = building();
    let filter = Filter::parse(filter).unwrap();
    let found = filter.select(&project, &findings, &Progress::default());
    let mut ids: Vec<_> = found.iter().map(|&one| project.at(one).id()).collect();
    ids.sort_unstable();
    ids
}

fn assert_selects(cases: &[(&str, &[u64])]) {
    for (filter, ids) in cases {
        assert_eq!(selected(filter), *ids, "{filter}");
    }
}

#[test]
fn classes_add_and_comparisons_narrow() {
    assert_selects(&[
        ("IfcWall, ifcdoor", &[10, 11, 12]),
        ("IfcWall, ! IfcWallStandardCase", &[10]),
        ("!IfcElement, !IfcProject", &[4, 5]),
        ("IfcWall, !0123456789012345678901, #14", &[11, 14]),
        ("IfcWall, Name=North + IfcDoor /* , Name=None */ +", &[10, 12]),
        ("Name=North+IfcSlab", &[10, 14]),
        ("IfcWallType, IfcMaterial, IfcBuiltElement", &[23, 31]),
    ]);
}

#[test]
fn attributes_compare_as_text_or_as_numbers() {
    assert_selects(&[
        ("name=Level 1", &[5]),
        (r#"Name="Door, \"A\"""#, &[12]),
        ("Name*=th", &[10, 11]),
        ("IfcWall, Name!*=ou", &[10]),
        ("Name=/[NS]o/ + Name=/oose/", &[10, 11]),
        ("IfcElement, Name=NULL", &[13]),
        ("OverallWidth>=0.9m, OverallHeight<2100.5", &[12]),
        ("Tag>9", &[11]),
        ("PredefinedType=SOLIDWALL + PredefinedType=Screen", &[10, 11]),
        ("HasOpenings!=NULL", &[10]),
    ]);
}

#[test]
fn properties_are_found_in_the_type_in_lists_and_by_pattern() {
    assert_selects(&[
        ("Pset_WallCommon.IsExternal=TRUE", &[10]),
        ("IfcWall, Pset_WallCommon.IsExternal!=TRUE", &[11]),
        ("/Pset_.*Common/./Stat/=TEMPORARY", &[10]),
        ("IfcWall, *.Status=NULL", &[11]),
        (r#""Base quantities".Length=4000"#, &[10]),
        ("Base quantities.Length>4m", &[]),
        ("*.Length<=50cm", &[11]),
    ]);
}

#[test]
fn relations_and_findings_are_reached() {
    assert_selects(&[
        (r#"type="Brick 200""#, &[10]),
        ("IfcWall, type!=Brick 200", &[11]),
        ("material=brick, material*=lay", &[10]),
        ("classification=EF_25", &[11]),
        ("location=Main", &[5, 10, 11, 12, 13]),
        ("IfcElement, location=NULL", &[14]),
        ("parent=North", &[12, 13]),
        ("group=Phase 2", &[12, 14]),
        (r#"query:"type.Name"=/Br/, query:storey.Name*=1, material.count=1"#, &[10]),
        ("finding=warning, finding=bsi, finding=bsi/X, finding.message*=short", &[11]),
        ("finding.title=Too short, finding.fix_in=export", &[11]),
    ]);
}

#[test]
fn a_mistake_is_named_at_its_place() {
    for (filter, at, message) in [
        ("IfcWall, IfcDor", 9, "there is no class IfcDor; did you mean IfcDoor?"),
        ("Wall", 0, "did you mean IfcWall?"),
        ("IfcWall Name=a", 8, "expected a comma"),
        ("IfcWall,", 8, "expected a class"),
        ("Nmae=a", 0, "did you mean Name?"),
        ("FireRating=EI30", 0, "write *.FireRating"),
        ("Name", 4, "expected =, !="),
        ("Name=", 5, "expected a value"),
        ("Name=a Tag=b", 10, "expected a comma before"),
        ("Name=Wall*", 9, "* is no wildcard"),
        ("Name=\"a", 5, "no closing \""),
        ("Name=A/*, Tag=1", 6, "this comment has no closing */"),
        ("Name=/(/", 5, "unclosed group"),
        ("measured.slop>1", 9, "did you mean slope?"),
        ("measured.slope>steep", 15, "> needs a number"),
        ("OverallWidth>5kg", 13, "OverallWidth is a length, but 5kg is a mass"),
        ("measured.slope<2m", 15, "but 2m is a length"),
        ("plan_area>=2m", 11, "plan_area is an area"),
        ("material.count=2m", 15, "is a count"),
    ] {
        let mistake = Filter::parse(filter).unwrap_err();
        assert!(mistake.at == at && mistake.message.contains(message), "{filter}: {mistake:?}");
    }
}

fn walls(columns: &str) -> Table {
    let (project, findings) = building();
    let walls = [10, 11].map(|id| project.first().by_id(id).unwrap().element_id());
    let (columns, units) = (Column::parse_list(columns).unwrap(), DisplayUnits::Metric);
    Table::new(&project, &findings, &walls, &columns, units, &Progress::default())
}

fn lines(table: &Table) -> Vec<String> {
    let line = |row: &TableRow| Vec::from_iter(row.cells.iter().map(|cell| &*cell.text)).join("|");
    std::iter::once(table.headings.join("|")).chain(table.rows.iter().map(line)).collect()
}

#[test]
fn a_table_shows_any_key_and_opens_a_whole_set() {
    assert_eq!(
        lines(&walls("id, Where=location, classification, Pset_WallCommon.*, finding")),
        [
            "id|Where|classification|Pset_WallCommon.IsExternal|Pset_WallCommon.Status|finding",
            "#10|Level 1||true|NEW, TEMPORARY|",
            "#11|Level 1|EF_25_10 Outer walls|||bsi/X",
        ]
    );
}

#[test]
fn a_message_in_a_table_is_worded_in_the_display_units() {
    let (project, findings) = building();
    let wall = [project.first().by_id(11).unwrap().element_id()];
    let (columns, units) = (Column::parse_list("finding.message").unwrap(), DisplayUnits::Imperial);
    let table = Table::new(&project, &findings, &wall, &columns, units, &Progress::default());
    assert_eq!(table.rows[0].cells[0].text, "It is short by 7\"");
}

fn notes(filter: &str) -> Vec<String> {
    let notes = Filter::parse(filter).unwrap().notes(&building().0);
    notes.into_iter().map(|note| note.message).collect()
}

#[test]
fn what_nothing_has_gets_a_note_with_the_nearest_name() {
    for (filter, end) in [
        ("Pset_WalCommon.Status!=NEW", "set Pset_WalCommon; did you mean Pset_WallCommon?"),
        ("Pset_WallCommon.Statsu=NULL", "did you mean Pset_WallCommon.Status?"),
        ("Pset_WallCommon.Length>1", "did you mean Base quantities.Length?"),
        ("*.External=TRUE", "did you mean *.IsExternal?"),
        ("/Qto/.Depth>1", "nothing has a property set /Qto/"),
        ("query:tpye.Name=A", "did you mean type?"),
        ("query:system.Name=A", "nothing has system"),
        ("type.Tag=A", "nothing has type.Tag"),
        ("file=tset.ifc", "the project has test.ifc"),
        ("IfcBuiltElement", "no class IfcBuiltElement in IFC4"),
        ("*.Length>5kg", "*.Length is a length, but 5kg is a mass"),
    ] {
        let notes = notes(filter);
        assert!(notes.len() == 1 && notes[0].ends_with(end), "{filter}: {notes:?}");
    }
    let sound = "IfcDoor, Pset_WallCommon.Status=NULL, *.Length>1m, query:type.Name=A, file=test";
    assert_eq!(notes(sound), [""; 0]);
}

#[test]
fn a_table_sorts_by_value_and_sums_only_amounts() {
    let mut table = walls("*.Length, Tag, id");
    table.sort(0, false);
    assert_eq!(lines(&table)[1..], ["500 mm|12|#11", "4000 mm||#10"]);
    table.sort(1, true);
    assert_eq!(table.rows[0].cells[1].text, "12");
    let totals: Vec<_> = table.totals().into_iter().map(|total| Some(total?.text)).collect();
    assert_eq!(totals, [Some("4500 mm".into()), None, None]);
}

#[test]
fn the_words_of_the_model_complete_a_filter() {
    let vocabulary = Vocabulary::new(&building().0);
    for (typed, completed) in [
        ("IfcDoor + !ifcwallS", "IfcDoor + !IfcWallStandardCase"),
        ("IfcWall, base", "IfcWall, \"Base quantities\"."),
        ("\"Base quantities\".", "\"Base quantities\".Length"),
        ("type.Pset_WallCommon.ext", "type.Pset_WallCommon.IsExternal"),
        ("Pset_WallCommon.Status != t", "Pset_WallCommon.Status != TEMPORARY"),
        ("measured.sl", "measured.slope"),
        ("query:sys", "query:system"),
        ("file=te", "file=\"test.ifc\""),
        ("finding.fix_in=mo", "finding.fix_in=model"),
        ("location=\"Le", "location=\"Level 1\""),
    ] {
        let Completion { start, candidates } = vocabulary.complete(typed);
        assert_eq!(format!("{}{}", &typed[..start], candidates[0]), completed);
    }
}

#[test]
fn no_text_panics_the_parser() {
    let piece = r#"IfcWall|Name|type|mat|item|0|occurrences|HasOpenings|5°|measured|finding|count|query:|NULL|1:0|/\*|\*/|[,+.!=<>*/"\\# ]|\PC"#;
    let (project, findings) = building();
    let vocabulary = Vocabulary::new(&project);
    proptest!(seeded(400), |(text in &*format!("({piece}){{0,9}}"))| {
        match Filter::parse(&text) {
            Ok(filter) => {
                filter.select(&project, &findings, &Progress::default());
                filter.notes(&project);
            }
            Err(mistake) => prop_assert!(text.is_char_boundary(mistake.at)),
        }
        prop_assert!(Column::parse_list(&text).err().is_none_or(|m| text.is_char_boundary(m.at)));
        prop_assert!(text.is_char_boundary(vocabulary.complete(&text).start));
    });
}

/// The table of what a filter selects.
fn table(project: &Project, filter: &str, columns: &str) -> Table {
    let progress = Progress::default();
    let rows = Filter::parse(filter).unwrap().select(project, &[], &progress);
    let columns = Column::parse_list(columns).unwrap();
    Table::new(project, &[], &rows, &columns, DisplayUnits::Metric, &progress)
}

/// The names of what a filter selects, in alphabetical order.
fn names(project: &Project, filter: &str) -> String {
    let mut names = lines(&table(project, filter, "Name")).split_off(1);
    names.sort();
    names.join(" ")
}
