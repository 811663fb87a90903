use super::testing::{findings, rows};
use crate::check::{FixIn, Harm};
use crate::schema::facts::{UNIQUE_KEYS, UNIQUE_LISTS};

const POINTS: &str = "#91=IFCCARTESIANPOINT((0.,0.,0.));#92=IFCCARTESIANPOINT((1.,0.,0.));\
                      #93=IFCAXIS2PLACEMENT3D(#91,$,$);";

fn found(schema: &str, records: &str) -> Vec<String> {
    findings("schema", schema, &format!("{records}{POINTS}"))
}

/// Records, and on the line below them the one finding that they give.
const FAULTS: &str = "
#1=IFCWAL(@);#2=IFCSLAB(@,..);#3=IFCRELAGGREGATES(@,$,$,$,#1,(#2));
  #1 schema/unknown-class: IFC4 has no class IFCWAL; did you mean IfcWall?
#1=IFCROAD(@);
  #1 schema/unknown-class: IfcRoad is a class of IFC4X3, but this file is read as IFC4
#1=IFCPRODUCT(@,..);
  #1 schema/abstract-class: IfcProduct is abstract, so only its subclasses may be used
#1=IFCMATERIAL(3);
  #1 schema/attribute-count: The record has 1 value, but in IFC4 an IfcMaterial has 3 attributes
#1=IFCMATERIAL(..);
  #1 schema/required-attribute: Name is not set, but every IfcMaterial needs one
#1=IFCSIUNIT($,.LENGTHUNIT.,$,.METRE.);
  #1 schema/derived-attribute: Dimensions is not set, but an IfcSIUnit derives it and must have *
#1=IFCMATERIAL('Oak',*,$);
  #1 schema/derived-attribute: Description is *, but an IfcMaterial does not derive it
#1=IFCMATERIAL(IFCLABEL('Oak'),..);
  #1 schema/attribute-type: Name is IfcLabel('Oak'), where a string belongs
#1=IFCPOLYLINE((#91,#93));
  #1 schema/attribute-type: Points holds IfcAxis2Placement3D #93, where an IfcCartesianPoint belongs
#1=IFCDIRECTION((1,'0'));
  #1 schema/attribute-type: DirectionRatios holds '0', where a number belongs
#1=IFCDIRECTION((1,0));
  #1 schema/decimal-point: DirectionRatios holds 1 with no decimal point
#1=IFCRAMPFLIGHT(@,$,$,$,$,$,$,$,.SPIRL.);
  #1 schema/enumeration: PredefinedType is SPIRL, which is not STRAIGHT, SPIRAL, USERDEFINED or NOTDEFINED; did you mean SPIRAL?
#1=IFCPROPERTYSINGLEVALUE('A',$,'Oak',$);
  #1 schema/select: The value of 'A' is 'Oak', where an IfcValue belongs
#1=IFCPROPERTYSINGLEVALUE('A',$,IFCBOOLEAN(.U.),$);
  #1 schema/attribute-type: The value of 'A' is U, where .T. or .F. belongs
#1=IFCPOLYLINE((#91));
  #1 schema/list-size: Points has 1 member, but must have at least 2
#1=IFCCARTESIANPOINTLIST2D(((0.,0.,0.)));
  #1 schema/list-size: CoordList holds a list of 3 members, but must have exactly 2
#1=IFCPOLYLOOP((#91,#92,#91));
  #1 schema/repeated-member: Polygon holds IfcCartesianPoint #91 more than once
#1=IFCPROPERTYENUMERATION('A',(IFCLABEL('a'),IFCTEXT('a'),IFCLABEL('a')),$);
  #1 schema/repeated-member: EnumerationValues holds IfcLabel('a') more than once
#1=IFCPOLYLINE((#7,#8));
  #1 schema/dangling-reference: Points refers to #7, which is not in the file
#1=IFCOPENINGELEMENT(@,..);
  #1 schema/inverse-count: The opening is in no element: VoidsElements has no IfcRelVoidsElement, but must have exactly 1
#1=IFCOPENINGELEMENT(@,..);#2=IFCWALL(@,..);#3=IFCRELVOIDSELEMENT(@,$,$,#2,#1);
  #3 schema/attribute-count: The record has 5 values, but in IFC4 an IfcRelVoidsElement has 6 attributes
#1=IFCWALL('4000000000000000000000',..);
  #1 schema/global-id: The GlobalId '4000000000000000000000' does not start with 0, 1, 2 or 3
#1=IFCWALL(@,..);#2=IFCBEAM('0000000000000000000001',..);
  #2 schema/repeated-global-id: IfcWall #1 on line 8 has the same GlobalId, 0000000000000000000001
#1=IFCPROPERTYENUMERATION('A',(IFCREAL(1.)),$);#2=IFCPROPERTYENUMERATION('A',(IFCREAL(2.)),$);
  #2 schema/unique: IfcPropertyEnumeration #1 has Name 'A' too, but each IfcPropertyEnumeration must have its own
#1=IFCLOCALPLACEMENT(#2,#93);#2=IFCLOCALPLACEMENT(#1,#93);#3=IFCLOCALPLACEMENT(#1,#93);
  #2 schema/cycle: It refers to IfcLocalPlacement #1, which leads back to it
#1=IFCBOOLEANRESULT(.UNION.,#1,#1);
  #1 schema/cycle: It refers to itself
#1=IFCRAMP(@,..);#2=IFCSLAB(@,..);#3=IFCRELAGGREGATES(@,$,$,$,#1,(#2));#4=IFCRELAGGREGATES(@,$,$,$,#2,(#1));
  #1 schema/cycle: It is a part of itself, by way of IfcSlab #2
";

#[test]
fn each_fault_gives_one_finding() {
    let lines: Vec<&str> = FAULTS.trim().lines().map(str::trim).collect();
    let told = lines.chunks(2).map(|case| (found("IFC4", case[0]), case[1]));
    let wrong: Vec<_> = told.filter(|(found, expected)| found != &[*expected]).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_missing_value_is_the_exporters_unless_it_is_a_name() {
    let records = "#1=IFCMATERIAL(..);#2=IFCFURNITURETYPE(@,..);#3=IFCFURNITURETYPE(@,..);";
    let expected = [(FixIn::Model, Harm::Data, 1), (FixIn::Exporter, Harm::Data, 2)];
    assert_eq!(rows("schema/required-attribute", "IFC4", records), expected);
}

#[test]
fn a_repeated_global_id_is_the_models_only_between_elements() {
    let twice = |class: &str, guid: u8| {
        format!("#{guid}1={class}('{guid:022}',..);#{guid}2={class}('{guid:022}',..);")
    };
    let records = twice("IFCWALL", 1) + &twice("IFCRELNESTS", 2) + &twice("IFCRELAGGREGATES", 3);
    let expected = [(FixIn::Model, Harm::Elements, 1), (FixIn::Exporter, Harm::Data, 2)];
    assert_eq!(rows("schema/repeated-global-id", "IFC4", &records), expected);
}

#[test]
fn what_a_draft_may_allow_is_put_down_to_the_choice_of_the_draft() {
    let road = |schema| rows("schema", schema, "#1=IFCROAD(@);");
    assert_eq!(road("IFC4X3_ADD2"), [(FixIn::Exporter, Harm::Elements, 1)]);
    assert_eq!(road("IFC4X3_RC2"), [(FixIn::Export, Harm::Form, 1)]);
}

#[test]
fn a_label_has_a_width_in_characters_from_ifc4_on() {
    let material = |length| format!("#1=IFCMATERIAL('{}',..);", r"\X\FC".repeat(length));
    assert_eq!(found("IFC4", &material(255)), [""; 0]);
    assert_eq!(found("IFC2X3", &material(256)), [""; 0]);
    assert_eq!(
        found("IFC4", &material(256)),
        ["#1 schema/string-width: Name is a text of 256 characters; an IfcLabel has at most 255"]
    );
}

#[test]
fn a_long_chain_is_followed_without_recursion() {
    const LENGTH: usize = 30_000;
    let link = |n| format!("#{}=IFCLOCALPLACEMENT(#{},#93);", 100 + n, 100 + (n + 1) % LENGTH);
    assert_eq!(found("IFC4", &(0..LENGTH).map(link).collect::<String>()).len(), 1);
}

#[test]
fn the_facts_name_attributes_of_their_releases() {
    let lists = UNIQUE_LISTS.iter().map(|&(releases, class, name, _)| (releases, class, name));
    let keys = (UNIQUE_KEYS.iter())
        .flat_map(|&(releases, class, names)| names.iter().map(move |&n| (releases, class, n)));
    for (releases, class, name) in lists.chain(keys) {
        for release in releases {
            let position = release.schema().class(class).and_then(|class| class.position(name));
            assert!(position.is_some(), "{release} {class}.{name}");
        }
    }
}
