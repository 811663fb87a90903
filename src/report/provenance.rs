//! Where a file comes from, and where on earth it stands: what its header and its site say.

use serde::Serialize;

use crate::model::{Instance, Model, Value};
use crate::step::Parameter;
use crate::text::{fit, metres, rounded_to};

/// Terminal columns. No honest entry of a header is longer.
const LONGEST_ENTRY: usize = 400;

/// The names of its fields are those of the JSON.
#[derive(Serialize)]
pub struct Provenance {
    pub file: String,
    pub bytes: usize,
    pub schema: &'static str,
    pub exporter: Option<String>,
    /// The library that wrote the file for the exporter.
    pub preprocessor: Option<String>,
    /// As the header has it.
    pub exported: Option<String>,
    pub author: Option<String>,
    pub organisation: Option<String>,
    pub authorisation: Option<String>,
    /// The name that the header gives to the file.
    pub original_name: Option<String>,
    pub description: Option<String>,
    pub units: FileUnits,
    pub crs: Option<String>,
    /// Eastings, northings and height of the model's origin, in metres.
    pub map_origin: Option<[f64; 3]>,
    /// In degrees.
    pub latitude: Option<f64>,
    pub longitude: Option<f64>,
}

#[derive(Serialize)]
pub struct FileUnits {
    pub length: Option<String>,
    pub area: Option<String>,
    pub volume: Option<String>,
    pub angle: Option<String>,
}

impl Provenance {
    pub fn of(model: &Model) -> Provenance {
        let entry =
            |keyword, position| words(model.header.entry(keyword)?.parameters.nth(position)?);
        let [original_name, exported, author, organisation, preprocessor, system, authorisation] =
            [0, 1, 2, 3, 4, 5, 6].map(|position| entry("FILE_NAME", position));
        let unit = |measure| Some(model.units().for_measure(measure)?.symbol.to_string());
        let position = |site: Instance| {
            Some((degrees(site.get("RefLatitude"))?, degrees(site.get("RefLongitude"))?))
        };
        let (latitude, longitude) = model.all("IfcSite").find_map(position).unzip();
        let conversion = model.map_conversion().filter(|conversion| !conversion.is_at_zero());
        Provenance {
            file: model.name.clone(),
            bytes: model.file.bytes().len(),
            schema: model.schema.name,
            exporter: application(model).or(system).or(preprocessor.clone()),
            preprocessor,
            exported,
            author,
            organisation,
            authorisation,
            original_name,
            description: entry("FILE_DESCRIPTION", 0),
            units: FileUnits {
                length: unit("IfcLengthMeasure"),
                area: unit("IfcAreaMeasure"),
                volume: unit("IfcVolumeMeasure"),
                angle: unit("IfcPlaneAngleMeasure"),
            },
            crs: model.reference_system().map(|name| fit(&name, LONGEST_ENTRY).into_owned()),
            map_origin: conversion.map(|conversion| conversion.origin().to_array().map(metres)),
            latitude,
            longitude,
        }
    }

    /// `2026-03-12 14:02 by Ana Ruiz, Studio North`
    pub fn when_and_who(&self) -> String {
        let when = self.exported.as_deref().map(|stamp| match stamp.split_once('T') {
            Some((day, time)) if day.len() == 10 => {
                format!("{day} {}", time.get(..5).unwrap_or(time))
            }
            _ => stamp.to_owned(),
        });
        let mut who =
            Vec::from_iter([&self.author, &self.organisation].into_iter().flatten().cloned());
        who.dedup();
        let who = Some(format!("by {}", who.join(", "))).filter(|_| !who.is_empty());
        Vec::from_iter(when.into_iter().chain(who)).join(" ")
    }

    /// `52°22′12″ N, 4°53′42″ E`
    pub fn place(&self) -> Option<String> {
        let written = |degrees: f64, [positive, negative]: [char; 2]| {
            let seconds = (degrees.abs() * 3600.0).round() as u64;
            let side = if degrees < 0.0 { negative } else { positive };
            format!("{}°{:02}′{:02}″ {side}", seconds / 3600, seconds / 60 % 60, seconds % 60)
        };
        let (north, east) = (self.latitude?, self.longitude?);
        Some(format!("{}, {}", written(north, ['N', 'S']), written(east, ['E', 'W'])))
    }
}

/// The program of the project's OwnerHistory. Headers often give only a build number.
fn application(model: &Model) -> Option<String> {
    let program = model.all("IfcProject").next()?.get("OwnerHistory").get("OwningApplication");
    let name = program.get("ApplicationFullName").text().filter(|name| !name.trim().is_empty())?;
    let version = program.get("Version").text().filter(|version| !name.contains(&**version));
    let both = format!("{name} {}", version.unwrap_or_default());
    Some(fit(both.trim(), LONGEST_ENTRY).into_owned())
}

/// A text, or the texts of a list. None if it is blank.
fn words(parameter: Parameter) -> Option<String> {
    let text = |parameter: Parameter| match parameter {
        Parameter::Text(text) => Some(text.decode().trim().to_owned()).filter(|it| !it.is_empty()),
        _ => None,
    };
    let all = match parameter {
        Parameter::List(items) => Vec::from_iter(items.filter_map(text)).join(", "),
        single => text(single)?,
    };
    Some(fit(&all, LONGEST_ENTRY).into_owned()).filter(|all| !all.is_empty())
}

/// From degrees, minutes, seconds and millionths. Some exporters give the sign to one part only.
fn degrees(angle: Value) -> Option<f64> {
    angle.numbers().next()?;
    let parts = angle.numbers().zip([1.0, 60.0, 3600.0, 3.6e9]);
    let size: f64 = parts.map(|(part, per_degree)| part.abs() / per_degree).sum();
    let sign = if angle.numbers().any(|part| part < 0.0) { -1.0 } else { 1.0 };
    Some(rounded_to(sign * size, 7)).filter(|_| size <= 360.0)
}
