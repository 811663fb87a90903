//! Specifications on tiny models.

use std::sync::Arc;

use super::testing::*;
use crate::check::FixIn;
use crate::project::Project;
use crate::testing::{model, project};

#[test]
fn a_finding_says_what_was_required_and_what_was_found() {
    let width = restriction(&[("minInclusive", "0.9")]);
    let wide = property("dataType='IFCLENGTHMEASURE' instructions='Ask the architect.'", &width);
    let required = "#1 Must have the property Set.P as IFCLENGTHMEASURE at least 0.9, but";
    for (record, found) in [
        (single("IFCLENGTHMEASURE(850.)"), "its Set.P is 850 mm (0.85 in SI units)"),
        (single("IFCLABEL('wide')"), "its Set.P is 'wide' as IFCLABEL"),
        (single("$"), "its Set.P is not set"),
        (single("$").replace("'P'", "'p'"), "its Set has no such property (the nearest is 'p')"),
    ] {
        assert_eq!(on_property(&wide, &record), [format!("{required} {found}. Ask the architect")]);
    }
}

#[test]
fn values_meet_constraints_by_their_kind_in_si_units() {
    let at_least = |limit| restriction(&[("minInclusive", limit)]);
    for (constraint, meets, fails) in [
        ("{1}".into(), "IFCREAL(1.000002)", "IFCREAL(1.0000021)"),
        ("{2.5}".into(), "IFCLENGTHMEASURE(2500)", "IFCLENGTHMEASURE(2.5)"),
        ("{293.15}".into(), "IFCTHERMODYNAMICTEMPERATUREMEASURE(20.)", "IFCREAL(20.)"),
        ("{7.0}".into(), "IFCREAL(7.)", "IFCINTEGER(7)"),
        ("{false}".into(), "IFCBOOLEAN(.F.)", "IFCLOGICAL(.U.)"),
        ("{EI30}".into(), "IFCLABEL('EI30')", "IFCLABEL('ei30')"),
        (at_least("0.9"), "IFCLENGTHMEASURE(899.999999999999)", "IFCLENGTHMEASURE(899.9999)"),
        (at_least("30"), "IFCLABEL('120')", "IFCLABEL('none')"),
        (at_least("30"), "IFCLABEL('30')", "IFCLABEL('Infinity')"),
        (at_least("2026-03-01"), "IFCLABEL('2026-10-01T08:00:00')", "IFCLABEL('2026-or later')"),
        (at_least("2026-03-01"), "IFCLABEL('2027-01')", "IFCTIME('23:00:00')"),
        (at_least("P1Y"), "IFCDURATION('P12M')", "IFCDURATION('P11M20DT5H')"),
        (restriction(&[("maxExclusive", "PT2H")]), "IFCDURATION('PT90M')", "IFCDURATION('P1D')"),
        (restriction(&[("maxExclusive", "0")]), "IFCREAL(-1.E-9)", "IFCREAL(0.)"),
        (restriction(&[("pattern", "[0-9]+")]), "IFCLABEL('7')", "IFCINTEGER(7)"),
        (restriction(&[("length", "2")]), "IFCLABEL('Äö')", "IFCLABEL('A')"),
        (restriction(&[("fractionDigits", "2")]), "IFCLENGTHMEASURE(70.)", "IFCREAL(0.071)"),
        (restriction(&[("totalDigits", "2")]), "IFCINTEGER(-99)", "IFCREAL(10.5)"),
        (restriction(&[("totalDigits", "2")]), "IFCLABEL('12')", "IFCLABEL('123')"),
        (restriction(&[("totalDigits", "2")]), "IFCLABEL('1.5')", "IFCLABEL('no')"),
        (
            at_least("2026-03-01").replace("xs:string", "xs:date"),
            "IFCDATE('2026-03-01')",
            "IFCDATE('2026-02-28')",
        ),
    ] {
        let count = |value| on_property(&property("", &constraint), &single(value)).len();
        assert_eq!((count(meets), count(fails)), (0, 1), "{constraint}");
    }
}

#[test]
fn one_value_of_many_may_match_but_a_range_holds_for_all() {
    let range = restriction(&[("minExclusive", "2"), ("maxInclusive", "5")]);
    for (constraint, record, meets) in [
        ("{6}", "IFCPROPERTYLISTVALUE('P',$,(IFCREAL(3.),IFCREAL(6.)),$)", true),
        (&range, "IFCPROPERTYLISTVALUE('P',$,(IFCREAL(3.),IFCREAL(6.)),$)", false),
        (&range, "IFCPROPERTYBOUNDEDVALUE('P',$,IFCREAL(5.),IFCREAL(3.),$,$)", true),
        (&range, "IFCPROPERTYBOUNDEDVALUE('P',$,IFCREAL(4.),$,$,$)", false),
        ("{4}", "IFCPROPERTYBOUNDEDVALUE('P',$,IFCREAL(5.),IFCREAL(3.),$,$)", true),
        ("{4}", "IFCPROPERTYBOUNDEDVALUE('P',$,IFCREAL(5.),IFCREAL(3.),$,IFCREAL(4.5))", false),
        ("{2}", "IFCPROPERTYTABLEVALUE('P',$,(IFCREAL(2000.)),(IFCREAL(1.)),$,#90,$,$)", true),
    ] {
        assert_eq!(on_property(&property("", constraint), record).is_empty(), meets, "{record}");
    }
}

#[test]
fn cardinality_tells_missing_from_empty_from_different() {
    let records =
        [single("IFCLABEL('a')"), single("IFCLABEL('b')"), single("IFCLABEL('')"), single("$")];
    let missing = single("IFCLABEL('a')").replace("'P'", "'Other'");
    for (cardinality, value, expected) in [
        ("required", "{a}", [0, 1, 1, 1, 1]),
        ("optional", "{a}", [0, 1, 1, 0, 0]),
        ("prohibited", "{a}", [1, 0, 0, 0, 0]),
        ("prohibited", "", [1, 1, 1, 1, 0]),
    ] {
        let requirement = property(&format!("cardinality='{cardinality}'"), value);
        let counts =
            records.iter().chain([&missing]).map(|one| on_property(&requirement, one).len());
        assert_eq!(counts.collect::<Vec<_>>(), expected, "{cardinality} {value}");
    }
}

#[test]
fn a_specification_is_required_optional_or_prohibited() {
    let (door, wall) = ("#1=IFCDOOR(@,..);", "#1=IFCWALL(@,..);");
    let check = |occurs, records| findings(&ids(occurs, &class("IFCDOOR"), ""), "IFC4", records);
    assert_eq!(check("", wall), ["Something in the model must be an IFCDOOR, but nothing does"]);
    assert!(check("minOccurs='0'", wall).is_empty());
    assert_eq!(
        check("minOccurs='0' maxOccurs='0'", door),
        ["#1 Nothing in the model may be an IFCDOOR, but this does"]
    );
}

#[test]
fn a_required_specification_may_apply_in_any_file_of_a_project() {
    let (door, wall) = ("#1=IFCDOOR(@,..);", "#1=IFCWALL(@,..);");
    let count = |files: [&str; 3]| {
        let project = Project::join(files.map(|it| Arc::new(model("IFC4", it))).into(), &[]);
        report(&ids("", &class("IFCDOOR"), ""), &project).findings.len()
    };
    assert_eq!([[wall, door, wall], [door, wall, wall], [wall; 3]].map(count), [0, 0, 1]);
}

#[test]
fn a_title_tells_the_specification_by_both_ends_of_its_name() {
    let title = |name: &str| {
        let ids = ids("", &class("IFCDOOR"), "").replace("'S'", &format!("'{name}'"));
        report(&ids, &project("IFC4", "#1=IFCWALL(@,..);")).findings[0].title
    };
    assert_eq!(title("Fire doors"), "IDS: Fire doors");
    let long = title("Anforderungen an Bauteile des Ausbaus in Phase 3: Türen");
    assert_eq!(long, "IDS: Anforderungen an Bauteile … in Phase 3: Türen");
    assert_eq!(long.chars().count(), 50);
}

#[test]
fn a_value_is_fixed_in_the_model_and_a_mapping_in_the_export() {
    let finding = |id: u32, set: &str, value: &str| {
        let records = format!(
            "#{id}=IFCWALL(@,..);#2=IFCPROPERTYSET(@,$,'{set}',$,(#4));#4={};
            #3=IFCRELDEFINESBYPROPERTIES(@,$,$,$,(#{id}),#2);",
            single(value)
        );
        let ids = ids("", &class("IFCWALL"), &property("dataType='IFCLABEL'", "{a}"));
        report(&ids, &project("IFC4", &records)).findings.remove(0)
    };
    let different = finding(1, "Set", "IFCLABEL('b')");
    assert_eq!(different.fix_in, FixIn::Model);
    assert_eq!(different.gist(), finding(9, "Set", "IFCLABEL('c')").gist());
    for mapping in [finding(1, "Set", "IFCTEXT('a')"), finding(1, "Other", "IFCLABEL('a')")] {
        assert_eq!(mapping.fix_in, FixIn::Export);
        assert_ne!(mapping.gist(), different.gist());
    }
}

#[test]
fn a_failure_names_only_the_wholes_that_were_judged() {
    let records = "#1=IFCOPENINGELEMENT(@,..);#2=IFCWALL(@,..);#3=IFCBUILDINGSTOREY(@,..);
        #4=IFCRELVOIDSELEMENT(@,$,$,$,#2,#1);#5=IFCRELCONTAINEDINSPATIALSTRUCTURE(@,$,$,$,(#2),#3);";
    let storey = class("IFCBUILDINGSTOREY");
    let contained =
        format!("<partOf relation='IFCRELCONTAINEDINSPATIALSTRUCTURE'>{storey}</partOf>");
    let found = findings(&ids("", &class("IFCOPENINGELEMENT"), &contained), "IFC4", records);
    assert!(found[0].ends_with("but it is contained in nothing"), "{found:?}");
}

#[test]
fn the_tally_counts_instances_not_findings() {
    let named = "<attribute><name>{Name}</name></attribute>";
    let ids = ids("", &class("IFCWALL"), &format!("{named}{named}"));
    let records = "#1=IFCWALL(@,$,'A',..);#2=IFCWALL(@,..);#3=IFCWALLSTANDARDCASE(@,..);";
    let report = report(&ids, &project("IFC4", records));
    assert_eq!(report.tallies[0].counts, [("passed", 1), ("failed", 1)]);
}

#[test]
fn a_type_decides_the_predefined_type_unless_it_leaves_it_open() {
    let shear = "<entity><name>{IFCWALL}</name><predefinedType>{SHEAR}</predefinedType></entity>";
    let typed = |kind| {
        let records = format!(
            "#1=IFCWALL(@,$,$,$,$,$,$,$,.SHEAR.);#2=IFCWALLTYPE(@,$,$,$,$,$,$,$,'Dry',.{kind}.);
            #3=IFCRELDEFINESBYTYPE(@,$,$,$,(#1),#2);"
        );
        on_walls(shear, &records)
    };
    assert!(typed("NOTDEFINED").is_empty());
    assert!(typed("USERDEFINED")[0].ends_with("it is an IfcWall of the predefined type 'Dry'"));
}

#[test]
fn ifc2x3_occurrences_go_by_the_class_of_their_type() {
    let records = "#1=IFCFLOWTERMINAL(@,..);#2=IFCFLOWTERMINAL(@,..);#3=IFCFLOWSEGMENT(@,..);
        #4=IFCAIRTERMINALTYPE(@,..);#5=IFCRELDEFINESBYTYPE(@,$,$,$,(#1,#3),#4);";
    assert_eq!(
        findings(&ids("", &class("IFCAIRTERMINAL"), "<material/>"), "IFC2X3", records),
        ["#1 Must have a material, but it has no material"]
    );
}

#[test]
fn ifc2x3_materials_have_properties_and_classifications() {
    let records = format!(
        "#1=IFCMATERIAL('Oak');#2=IFCEXTENDEDMATERIALPROPERTIES(#1,(#3),$,'Set');#3={};
        #4=IFCCLASSIFICATION('','',$,'Woods');#5=IFCCLASSIFICATIONREFERENCE($,'Q',$,#4);
        #6=IFCMATERIALCLASSIFICATIONRELATIONSHIP((#5),#1);#7=IFCMATERIAL('Clay');",
        single("IFCLABEL('a')")
    );
    let both = property("", "{a}") + "<classification><system>{Woods}</system></classification>";
    let found = findings(&ids("", &class("IFCMATERIAL"), &both), "IFC2X3", &records);
    assert!(found.len() == 2 && found.iter().all(|one| one.starts_with("#7")), "{found:?}");
}

#[test]
fn one_classification_must_have_both_the_system_and_the_code() {
    let records = "#1=IFCWALL(@,..);#2=IFCCLASSIFICATION($,$,$,'A',..);#3=IFCCLASSIFICATION($,$,$,'B',..);
        #4=IFCCLASSIFICATIONREFERENCE($,'1',$,#2,..);#5=IFCCLASSIFICATIONREFERENCE($,'1.1',$,#4,..);
        #6=IFCCLASSIFICATIONREFERENCE($,'2',$,#3,..);#7=IFCRELASSOCIATESCLASSIFICATION(@,$,$,$,(#1),#5);
        #8=IFCRELASSOCIATESCLASSIFICATION(@,$,$,$,(#1),#6);";
    let in_a = |code| {
        format!("<classification><value>{code}</value><system>{{A}}</system></classification>")
    };
    assert!(on_walls(&in_a("{1}"), records).is_empty());
    assert!(on_walls(&in_a("{2}"), records)[0].ends_with("has '1.1' in 'A' and '2' in 'B'"));
}

#[test]
fn a_material_is_known_by_any_name_in_its_layer_set() {
    let records = "#1=IFCWALL(@,..);#2=IFCMATERIAL('C30',$,'concrete');
        #3=IFCMATERIALLAYER(#2,200.,$,'Core',..);#4=IFCMATERIALLAYERSET((#3),'Solid',$);
        #5=IFCMATERIALLAYERSETUSAGE(#4,..);#6=IFCRELASSOCIATESMATERIAL(@,$,$,$,(#1),#5);";
    let count =
        |name| on_walls(&format!("<material><value>{{{name}}}</value></material>"), records).len();
    assert_eq!(["C30", "concrete", "Core", "Solid", "steel"].map(count), [0, 0, 0, 0, 1]);
}

#[test]
fn a_relation_is_followed_alone_and_no_relation_follows_all() {
    let records = "#1=IFCDOOR(@,..);#2=IFCOPENINGELEMENT(@,..);#3=IFCWALL(@,..);
        #4=IFCBUILDINGSTOREY(@,..);#5=IFCBUILDING(@,..);#6=IFCMEMBER(@,..);
        #10=IFCRELFILLSELEMENT(@,$,$,$,#2,#1);#11=IFCRELVOIDSELEMENT(@,$,$,$,#3,#2);
        #12=IFCRELCONTAINEDINSPATIALSTRUCTURE(@,$,$,$,(#3),#4);#13=IFCRELAGGREGATES(@,$,$,$,#5,(#4));
        #14=IFCRELAGGREGATES(@,$,$,$,#3,(#6));#15=IFCRELAGGREGATES(@,$,$,$,#6,(#3));";
    const CONTAINED: &str = "relation='IFCRELCONTAINEDINSPATIALSTRUCTURE'";
    for (part, relation, whole, holds) in [
        ("IFCDOOR", "relation='IFCRELVOIDSELEMENT IFCRELFILLSELEMENT'", "IFCWALL", true),
        ("IFCDOOR", "relation='IFCRELAGGREGATES'", "IFCWALL", false),
        ("IFCDOOR", "", "IFCBUILDING", true),
        ("IFCWALL", CONTAINED, "IFCBUILDING", false),
        ("IFCMEMBER", CONTAINED, "IFCBUILDINGSTOREY", true),
    ] {
        let requirement = format!("<partOf {relation}>{}</partOf>", class(whole));
        let found = findings(&ids("", &class(part), &requirement), "IFC4", records);
        assert_eq!(found.is_empty(), holds, "{part} {relation} {whole}");
    }
}

#[test]
fn an_applicability_needs_no_class() {
    let tagged = "<attribute><name>{Tag}</name><value>{x}</value></attribute>";
    let records = "#1=IFCBEAM(@,$,$,$,$,$,$,'x',$);#2=IFCBEAM(@,..);#3=IFCSITE(@,..);";
    assert_eq!(findings(&ids("", tagged, "<material/>"), "IFC4", records).len(), 1);
}
