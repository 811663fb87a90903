//! Every finding, as JSON or CSV.

use std::borrow::Cow;
use std::io::{self, Write};

use serde::Serialize;

use super::{Results, Summary, Writer};
use crate::check::{Finding, FindingKey, FixIn, Severity};
use crate::model::Instance;
use crate::report::csv::Csv;
use crate::report::json;
use crate::text::metres;

#[rustfmt::skip]
const HEADINGS: [&str; 20] = [
    "file", "line", "severity", "rule", "message", "id", "guid", "class",
    "element_id", "element_guid", "element_class", "element_name",
    "storey", "title", "advice", "fix_in", "key", "other_file", "other_guid", "other_name",
];

#[derive(Serialize)]
struct Listed<'a> {
    file: &'a str,
    rule: &'a str,
    severity: Severity,
    message: Cow<'a, str>,
    id: Option<u64>,
    guid: Option<Cow<'a, str>>,
    class: Option<Cow<'a, str>>,
    line: Option<usize>,
    element: Option<Named<'a>>,
    title: &'a str,
    fix_in: FixIn,
    key: FindingKey,
    #[serde(skip_serializing_if = "Option::is_none")]
    other: Option<Named<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    at: Option<[f64; 3]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    depth: Option<f64>,
    #[serde(skip)]
    storey: Option<Instance<'a>>,
    #[serde(skip)]
    advice: &'a str,
}

#[derive(Serialize)]
struct Named<'a> {
    id: u64,
    guid: Option<Cow<'a, str>>,
    class: Cow<'a, str>,
    name: Option<Cow<'a, str>>,
    file: &'a str,
}

impl<'a> Named<'a> {
    fn new(element: Instance<'a>) -> Named<'a> {
        let (id, guid, class) = (element.id(), element.guid(), element.class_name());
        Named { id, guid, class, name: element.name(), file: &element.model().name }
    }
}

impl<'a> Listed<'a> {
    fn new(results: &Results<'a>, finding: &'a Finding) -> Listed<'a> {
        let project = results.project;
        let subject = finding.subject.and_then(|subject| project.get(subject));
        let element = finding.element(project);
        Listed {
            file: &results.model(finding).name,
            rule: &finding.rule,
            severity: finding.severity,
            message: finding.message.text(results.units),
            id: subject.map(Instance::id),
            guid: subject.and_then(Instance::guid),
            class: subject.map(Instance::class_name),
            line: results.line(finding),
            element: element.map(Named::new),
            title: finding.title,
            fix_in: finding.fix_in,
            key: finding.key(project, element),
            other: results.other(finding).map(Named::new),
            at: finding.spot.as_ref().map(|spot| spot.point.to_array().map(metres)),
            depth: finding.depth().map(metres),
            storey: element.and_then(Instance::storey),
            advice: finding.advice,
        }
    }

    /// In the order of [`HEADINGS`].
    fn cells(self) -> [Cow<'a, str>; HEADINGS.len()] {
        let (element, other) = (self.element.as_ref(), self.other.as_ref());
        [
            Some(self.file.into()),
            self.line.map(|line| line.to_string().into()),
            Some(self.severity.name().into()),
            Some(self.rule.into()),
            Some(self.message),
            self.id.map(|id| id.to_string().into()),
            self.guid,
            self.class,
            element.map(|element| element.id.to_string().into()),
            element.and_then(|element| element.guid.clone()),
            element.map(|element| element.class.clone()),
            element.and_then(|element| element.name.clone()),
            self.storey.map(Instance::label),
            Some(self.title.into()),
            Some(self.advice.into()),
            Some(self.fix_in.name().into()),
            Some(self.key.to_string().into()),
            other.map(|other| other.file.into()),
            other.and_then(|other| other.guid.clone()),
            other.and_then(|other| other.name.clone()),
        ]
        .map(Option::unwrap_or_default)
    }
}

/// One object, with a finding on each line.
pub struct Json<'w>(json::Lines<'w>);

impl<'w> Json<'w> {
    pub fn new(out: &'w mut dyn Write) -> io::Result<Json<'w>> {
        json::Lines::new(out, r#"{"diagnostics":"#).map(Json)
    }
}

impl Writer for Json<'_> {
    fn add(&mut self, results: &Results) -> io::Result<()> {
        let encode = |finding| json::bytes(&Listed::new(results, finding));
        results.stream(&encode, |bytes| self.0.push(&bytes?))
    }

    fn finish(self: Box<Self>, summary: &Summary) -> io::Result<()> {
        self.0.finish(r#","summary":"#, &summary.to_json(), "}")
    }
}

pub struct Spreadsheet<'w>(Csv<&'w mut dyn Write>);

impl<'w> Spreadsheet<'w> {
    pub fn new(out: &'w mut dyn Write) -> io::Result<Spreadsheet<'w>> {
        Csv::new(out, &HEADINGS).map(Spreadsheet)
    }
}

impl Writer for Spreadsheet<'_> {
    fn add(&mut self, results: &Results) -> io::Result<()> {
        results.stream(&|finding| Listed::new(results, finding).cells(), |cells| self.0.row(&cells))
    }

    fn finish(self: Box<Self>, _: &Summary) -> io::Result<()> {
        self.0.finish()
    }
}
