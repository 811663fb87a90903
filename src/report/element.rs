//! One instance in full, as `show` prints it.

use std::io::{self, Write};

use serde_json::{Map, Value, json};
use unicode_width::UnicodeWidthStr;

use super::digest::Digest;
use super::sheet::{self, SheetRow};
use crate::flight::Dimension;
use crate::geometry::NoShape;
use crate::model::Instance;
use crate::project::Project;
use crate::text::{DisplayUnits, metres, pad, printable};

pub fn json(project: &Project, element: Instance) -> Value {
    let attributes: Map<String, Value> = (element.attributes())
        .filter(|(_, value)| value.is_set())
        .filter_map(|(attribute, value)| Some((attribute?.name.to_owned(), value.to_json())))
        .collect();
    let sets = element.property_sets();
    let properties = sets.iter().flat_map(|set| {
        set.properties.iter().map(|property| {
            json!({
                "set": set.name,
                "name": property.name,
                "value": property.to_json(),
                "unit": property.unit().as_ref().map(|unit| &unit.symbol),
                "from": set.origin,
            })
        })
    });
    let classifications = element.classifications().into_iter().map(|classification| {
        json!({
            "system": classification.system.and_then(Instance::name),
            "code": classification.code(),
            "name": classification.reference.name(),
        })
    });
    let mut row = json!({
        "id": element.id(),
        "guid": element.guid(),
        "class": element.class_name(),
        "name": element.name(),
        "line": element.line(),
        "parent": element.parent().map(Instance::id),
        "type": element.type_object().map(Instance::id),
    });
    if project.has_several_files() {
        row["file"] = element.model().name.as_str().into();
    }
    row["attributes"] = attributes.into();
    row["properties"] = properties.collect();
    row["materials"] = element.material_names().into();
    row["classifications"] = classifications.collect();
    row
}

pub fn json_with_geometry(project: &Project, element: Instance) -> Value {
    let mut row = json(project, element);
    let body = project.geometry.body(element);
    let corner = |point: glam::DVec3| point.to_array().map(metres);
    let shape = body.as_ref().ok();
    row["bounds"] =
        shape.map(|b| json!({"min": corner(b.bounds.min), "max": corner(b.bounds.max)})).into();
    let (outline, doubt) = shape.map(|body| body.outline_with_doubt()).unzip();
    row["plan_area"] = outline.map(|outline| metres(outline.area())).into();
    row["volume"] =
        shape.and_then(|body| body.volume().ok()).map(|si| Dimension::Volume.json(si)).into();
    if let Some(doubt) = doubt.flatten() {
        row["shape_doubt"] = doubt.into();
    }
    if let Err(NoShape::Failed(reason)) = body {
        row["shape_error"] = reason.into();
    }
    row["measured"] = Value::Null;
    for measurement in project.flights.measurements(element).unwrap_or_default() {
        row["measured"][measurement.field] = match measurement.value {
            Ok(value) => measurement.dimension.json(value),
            Err(reason) => {
                row["unmeasured"][measurement.field] = reason.into();
                Value::Null
            }
        };
    }
    row
}

pub fn text(
    out: &mut dyn Write,
    project: &Project,
    element: Instance,
    units: DisplayUnits,
    with_geometry: bool,
) -> io::Result<()> {
    const NAME_COLUMNS: usize = 34;
    let mut digest = Digest::of(project, element, units);
    if with_geometry {
        digest.add_rooms(project, element, units);
    }
    let mut rows = digest.around_attributes(element);
    rows.extend(sheet::properties(element));
    if with_geometry {
        rows.extend(sheet::shape(project, element, units));
        rows.extend(sheet::measurements(project, element, units));
    }
    sheet(out, &sheet::title(project, element), rows, NAME_COLUMNS)
}

/// Names in a column of this width, with their values beside them.
pub fn sheet(
    out: &mut dyn Write,
    title: &str,
    rows: Vec<SheetRow>,
    columns: usize,
) -> io::Result<()> {
    writeln!(out, "{}", printable(title))?;
    for SheetRow { depth, name, value, remark, .. } in rows {
        let name = format!("{}{name}", "  ".repeat(depth + 1));
        let name = printable(&name);
        let name = pad(&name, columns.max(name.width()));
        let line = format!("{name}  {}  {}", printable(&value), printable(&remark));
        writeln!(out, "{}", line.trim_end())?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::project;

    #[test]
    fn a_level_is_in_the_display_units_without_geometry_too() {
        let project = project("IFC4", "#1=IFCBUILDINGSTOREY(@,$,'Up',$,$,$,$,$,$,3.048);");
        let (storey, mut out) = (project.first().by_id(1).unwrap(), Vec::new());
        text(&mut out, &project, storey, DisplayUnits::Imperial, false).unwrap();
        assert!(String::from_utf8(out).unwrap().contains(" 10' 0\"\n"));
    }

    #[test]
    fn values_line_up_beside_names_in_any_script() {
        let rows = ["Width", "Ширина"].map(|name| SheetRow::new(0, name, "1"));
        let mut out = Vec::new();
        sheet(&mut out, "Door", rows.into(), 10).unwrap();
        assert_eq!(String::from_utf8(out).unwrap(), "Door\n  Width     1\n  Ширина    1\n");
    }
}
