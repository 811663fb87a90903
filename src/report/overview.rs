//! What a project is, at a glance. `info`, the first screen and the HTML report all show this.

use serde_json::{Value, json};

use super::provenance::Provenance;
use super::sheet::{RowKind, SheetRow};
use crate::building::{joined_storeys, storey_height};
use crate::check::{self, Finding, Severity};
use crate::geometry::{Bounds, Geometry};
use crate::model::{ElementId, Instance};
use crate::project::Project;
use crate::sort::Sort;
use crate::text::{DisplayUnits, METRES_PER_FOOT, count, grouped, metres, rounded_to};

/// Few enough to read at a glance. `check` and Diagnostics have the rest.
const MOST_FAULTS: usize = 3;

/// Each class with its noun, and its field in JSON.
const COUNTED: [(&str, &str, &str); 11] = [
    ("IfcSpace", "room", "rooms"),
    ("IfcWall", "wall", "walls"),
    ("IfcDoor", "door", "doors"),
    ("IfcWindow", "window", "windows"),
    ("IfcStair", "stair", "stairs"),
    ("IfcRamp", "ramp", "ramps"),
    ("IfcSlab", "slab", "slabs"),
    ("IfcColumn", "column", "columns"),
    ("IfcBeam", "beam", "beams"),
    ("IfcFurnishingElement", "furnishing", "furnishings"),
    ("IfcDistributionElement", "service element", "services"),
];

pub struct Overview<'p> {
    project: &'p Project,
    pub files: Vec<Provenance>,
    /// From the lowest up, each with its height in the project's coordinates.
    pub storeys: Vec<(Instance<'p>, Option<f64>)>,
    /// None until it is measured, or if nothing has a shape.
    pub bounds: Option<Bounds>,
    /// The findings of each fault, the worst first. None until the rules have run.
    faults: Option<Vec<Vec<&'p Finding>>>,
    /// The element that each of the worst faults leads to.
    targets: Vec<Option<ElementId>>,
}

impl<'p> Overview<'p> {
    /// Reads no shapes and runs no rules.
    pub fn new(project: &'p Project) -> Overview<'p> {
        let storeys = joined_storeys(&project.geometry).into_iter().map(|same| same[0]);
        Overview {
            project,
            files: project.models().map(Provenance::of).collect(),
            storeys: by_height(&project.geometry, storeys),
            bounds: None,
            faults: None,
            targets: Vec::new(),
        }
    }

    /// Takes the findings that call for action.
    pub fn set_findings(
        &mut self,
        findings: impl IntoIterator<Item = &'p Finding>,
        element_of: impl Fn(&Finding) -> Option<ElementId>,
    ) {
        let ranked = check::fold(findings).concat();
        let faults = ranked.chunk_by(|a, b| check::is_same_fault(a, b));
        self.targets = faults.clone().take(MOST_FAULTS).map(|fault| element_of(fault[0])).collect();
        self.faults = Some(faults.map(<[_]>::to_vec).collect());
    }

    fn file_facts(&self) -> [(&'static str, String); 3] {
        let first = &self.files[0];
        let elements = count(self.project.elements().count(), "element");
        [
            ("Exporter", first.exporter.clone().unwrap_or_else(|| "not stated".into())),
            ("Exported", first.when_and_who()),
            (
                "Schema",
                dotted([Some(first.schema.to_owned()), first.units.length.clone(), Some(elements)]),
            ),
        ]
    }

    /// Names and values. What the files do not say is empty.
    pub fn building_facts(&self, units: DisplayUnits) -> [(&'static str, String); 4] {
        let first = &self.files[0];
        let storeys =
            Some(count(self.storeys.len(), "storey")).filter(|_| !self.storeys.is_empty());
        let size = self.bounds.map(|bounds| size(bounds, units));
        let map = first.map_origin.map(|[east, north, _]| format!("E {east:.0} m, N {north:.0} m"));
        [
            ("Size", dotted([size, storeys])),
            ("It has", contents(|class| self.project.all(class).count())),
            ("Map", dotted([first.crs.clone(), map])),
            ("Site", first.place().unwrap_or_default()),
        ]
    }

    pub fn title(&self) -> String {
        let name = self.project.all("IfcProject").next().and_then(Instance::given_name);
        name.unwrap_or_else(|| self.project.first().short_name()).into_owned()
    }

    pub fn rows(&self, units: DisplayUnits) -> Vec<SheetRow> {
        let facts = self.file_facts().into_iter().chain(self.building_facts(units));
        let facts = facts.filter(|(_, value)| !value.is_empty());
        let mut rows = Vec::from_iter(facts.map(|(name, value)| SheetRow::fact(name, value)));
        rows.extend(self.fault_rows());
        rows.extend(storey_rows(&self.storeys, units));
        for file in &self.files {
            rows.extend(file_rows(file, self.files.len() > 1));
        }
        rows
    }

    fn fault_rows(&self) -> Vec<SheetRow> {
        let Some(faults) = &self.faults else { return Vec::new() };
        if faults.is_empty() {
            return vec![SheetRow::new(0, "To fix", "nothing was found")];
        }
        let all = faults.iter().map(Vec::len).sum();
        let mut rows =
            vec![SheetRow::heading("Most wrong").remark(format!("of {} to fix", grouped(all)))];
        for (fault, &target) in faults.iter().zip(&self.targets) {
            let Finding { severity, title, .. } = fault[0];
            let kind =
                if *severity == Severity::Error { RowKind::Disagrees } else { RowKind::Value };
            rows.push(SheetRow {
                kind,
                target,
                ..SheetRow::new(1, count(fault.len(), severity.name()), title)
            });
        }
        rows
    }

    /// The first file's facts stand at the top, and each file's under `files`.
    pub fn json(&self) -> Value {
        let mut all = json!(self.files[0]);
        all["project"] = json!(self.project.all("IfcProject").next().and_then(Instance::name));
        all["size"] = json!(self.bounds.map(|bounds| bounds.size().to_array().map(metres)));
        all["counts"]["elements"] = self.project.elements().count().into();
        for (class, _, field) in COUNTED {
            all["counts"][field] = self.project.all(class).count().into();
        }
        let storey = |(storey, height): &(Instance, Option<f64>)| {
            let (name, file) = (storey.name(), &storey.model().name);
            json!({"id": storey.id(), "name": name, "elevation": height.map(metres), "file": file})
        };
        all["storeys"] = self.storeys.iter().map(storey).collect();
        let fault = |fault: &Vec<&Finding>| {
            let Finding { title, rule, severity, .. } = fault[0];
            json!({"title": title, "rule": rule, "severity": severity.name(), "count": fault.len()})
        };
        all["most_wrong"] = match &self.faults {
            Some(faults) => faults.iter().take(MOST_FAULTS).map(fault).collect(),
            None => Value::Null,
        };
        all["files"] = json!(self.files);
        all
    }
}

pub(super) fn by_height<'p>(
    geometry: &Geometry,
    storeys: impl Iterator<Item = Instance<'p>>,
) -> Vec<(Instance<'p>, Option<f64>)> {
    let mut storeys = Vec::from_iter(storeys.map(|one| (one, storey_height(geometry, one))));
    storeys.order_by(|a, b| a.1.unwrap_or(0.0).total_cmp(&b.1.unwrap_or(0.0)));
    storeys
}

/// `86 rooms, 210 walls, 3 stairs`, given how many there are of each class.
pub(super) fn contents(amount: impl Fn(&'static str) -> usize) -> String {
    let amounts = COUNTED.map(|(class, noun, _)| (amount(class), noun));
    let present = amounts.into_iter().filter(|&(amount, _)| amount > 0);
    Vec::from_iter(present.map(|(amount, noun)| count(amount, noun))).join(", ")
}

/// The highest first, as a section has them.
fn storey_rows(storeys: &[(Instance, Option<f64>)], units: DisplayUnits) -> Vec<SheetRow> {
    let mut rows = Vec::from_iter(storeys.first().map(|_| SheetRow::heading("Storeys")));
    for &(storey, height) in storeys.iter().rev() {
        let height = height.map_or("no height".into(), |height| level(height, units));
        let row = SheetRow::new(1, height, storey.label()).leading_to(storey);
        rows.push(SheetRow { kind: RowKind::Reference, ..row });
    }
    rows
}

/// `+3.200 m`
pub(super) fn level(height: f64, units: DisplayUnits) -> String {
    match units {
        DisplayUnits::Metric => format!("{:+.3} m", rounded_to(height, 3)),
        DisplayUnits::Imperial => units.length(height),
    }
}

fn file_rows(file: &Provenance, is_one_of_several: bool) -> Vec<SheetRow> {
    let units = &file.units;
    let units = [&units.length, &units.area, &units.volume, &units.angle].map(Option::clone);
    let own = [
        ("Exporter", file.exporter.clone()),
        ("Exported", Some(file.when_and_who())),
        ("Schema", Some(file.schema.to_owned())),
        ("Map", file.crs.clone()),
    ];
    let header = [
        ("Path", Some(file.file.clone())),
        ("Units", Some(dotted(units))),
        ("View", file.description.clone()),
        ("Saved as", file.original_name.clone()),
        ("Library", file.preprocessor.clone()),
        ("Approved", file.authorisation.clone()),
    ];
    let mut rows = vec![SheetRow::heading("File").remark(count(file.bytes, "byte"))];
    for (name, value) in header.into_iter().chain(own.into_iter().filter(|_| is_one_of_several)) {
        if let Some(value) = value.filter(|value| !value.is_empty()) {
            rows.push(SheetRow::new(1, name, value));
        }
    }
    rows
}

/// `36 × 35 × 14 m`
fn size(bounds: Bounds, units: DisplayUnits) -> String {
    let (symbol, unit) = match units {
        DisplayUnits::Metric => ("m", 1.0),
        DisplayUnits::Imperial => ("ft", METRES_PER_FOOT),
    };
    let sides = (bounds.size() / unit).to_array();
    let sides = sides.map(|side| rounded_to(side, i32::from(side < 10.0)).to_string());
    format!("{} {symbol}", sides.join(" × "))
}

fn dotted(parts: impl IntoIterator<Item = Option<String>>) -> String {
    Vec::from_iter(parts.into_iter().flatten()).join(" · ")
}
