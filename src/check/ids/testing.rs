//! Tiny IDS files, and what they find on tiny models.

use std::sync::Arc;

use super::Document;
use crate::check::testing::findings_with;
use crate::check::{self, Options, Report};
use crate::project::Project;
use crate::testing::project;

/// A file with one specification, whose applicability is on line 3 and requirements on line 4.
/// `{x}` stands for a simple value.
pub fn ids(occurs: &str, applicability: &str, requirements: &str) -> String {
    let simple = |xml: &str| xml.replace('{', "<simpleValue>").replace('}', "</simpleValue>");
    format!(
        "<ids xmlns='http://standards.buildingsmart.org/IDS' xmlns:xs='http://www.w3.org/2001/XMLSchema'>
        <info><title>Test</title></info><specifications><specification name='S' ifcVersion='IFC4X3'>
        <applicability {occurs}>{}</applicability>
        <requirements>{}</requirements></specification></specifications></ids>",
        simple(applicability),
        simple(requirements)
    )
}

pub fn class(name: &str) -> String {
    format!("<entity><name>{{{name}}}</name></entity>")
}

pub fn restriction(facets: &[(&str, &str)]) -> String {
    let facets = facets.iter().map(|(facet, value)| format!("<xs:{facet} value='{value}'/>"));
    format!("<xs:restriction base='xs:string'>{}</xs:restriction>", facets.collect::<String>())
}

/// Of the property `P` in the set `Set`.
pub fn property(attributes: &str, value: &str) -> String {
    let value = if value.is_empty() { String::new() } else { format!("<value>{value}</value>") };
    let names = "<propertySet>{Set}</propertySet><baseName>{P}</baseName>";
    format!("<property {attributes}>{names}{value}</property>")
}

fn options(ids: &str) -> Options {
    Options { ids: vec![Arc::new(Document::parse("a.ids", ids).unwrap())], ..Options::default() }
}

pub fn findings(ids: &str, schema: &str, records: &str) -> Vec<String> {
    let found = findings_with("ids", &project(schema, records), options(ids));
    found.iter().map(|finding| finding.replace("ids/S: ", "")).collect()
}

/// What the requirements find on the walls of an IFC4 model in millimetres and degrees Celsius.
pub fn on_walls(requirements: &str, records: &str) -> Vec<String> {
    let units = "#90=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);
        #91=IFCSIUNIT(*,.THERMODYNAMICTEMPERATUREUNIT.,$,.DEGREE_CELSIUS.);
        #92=IFCUNITASSIGNMENT((#90,#91));";
    findings(&ids("", &class("IFCWALL"), requirements), "IFC4", &format!("{units}{records}"))
}

/// What the requirement finds on a wall whose set `Set` holds this property.
pub fn on_property(requirement: &str, record: &str) -> Vec<String> {
    let wall = "#1=IFCWALL(@,..);#2=IFCPROPERTYSET(@,$,'Set',$,(#4));
        #3=IFCRELDEFINESBYPROPERTIES(@,$,$,$,(#1),#2);";
    on_walls(requirement, &format!("{wall}#4={record};"))
}

pub fn single(value: &str) -> String {
    format!("IFCPROPERTYSINGLEVALUE('P',$,{value},$)")
}

pub fn report(ids: &str, project: &Project) -> Report {
    check::testing::report("ids", project, options(ids))
}
