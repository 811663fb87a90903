//! What is known of an instance, as rows of names and values. `show` and the panes share them.

use unicode_width::UnicodeWidthStr;

use crate::building::Quantity;
use crate::flight::Comparison;
use crate::geometry::NoShape;
use crate::model::{ElementId, Instance, Origin, Value};
use crate::project::Project;
use crate::step::Parameter;
use crate::text::{DisplayUnits, count, fit, pad};

/// A list of references longer than this is summed up.
const MOST_LISTED: usize = 500;

/// No screen is wider, and a value may be megabytes long.
const LONGEST_VALUE: usize = 4000;

/// In columns. In less room, wrapping would split the numbers themselves.
const NARROWEST_WRAPPED: usize = 12;

#[derive(Clone, Debug, Default)]
pub struct SheetRow {
    pub depth: usize,
    pub name: String,
    pub value: String,
    /// Said after the value, more quietly.
    pub remark: String,
    /// Where Enter leads.
    pub target: Option<ElementId>,
    pub kind: RowKind,
    /// Whether its value goes on in further rows, where a pane would cut it.
    pub wraps: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum RowKind {
    #[default]
    Value,
    Heading,
    Reference,
    Agrees,
    Disagrees,
}

impl SheetRow {
    pub(super) fn new(depth: usize, name: impl ToString, value: impl ToString) -> SheetRow {
        let value = fit(&value.to_string(), LONGEST_VALUE).into_owned();
        SheetRow { depth, name: name.to_string(), value, ..SheetRow::default() }
    }

    /// A line of a summary, all of whose numbers must be seen.
    pub(super) fn fact(name: &str, value: String) -> SheetRow {
        SheetRow { wraps: true, ..SheetRow::new(0, name, value) }
    }

    pub(super) fn heading(name: impl ToString) -> SheetRow {
        SheetRow { kind: RowKind::Heading, ..SheetRow::new(0, name, "") }
    }

    pub(super) fn reference(depth: usize, name: &str, target: Instance) -> SheetRow {
        let row = match target.given_name() {
            Some(given) => SheetRow::new(depth, name, given).remark(target),
            None => SheetRow::new(depth, name, target).remark(gist(target)),
        };
        SheetRow { kind: RowKind::Reference, ..row.leading_to(target) }
    }

    pub(super) fn remark(self, remark: impl ToString) -> SheetRow {
        SheetRow { remark: remark.to_string(), ..self }
    }

    pub(super) fn leading_to(self, target: Instance) -> SheetRow {
        SheetRow { target: Some(target.element_id()), ..self }
    }

    /// As rows whose values take at most this many columns. Only the first has the name.
    pub fn wrapped(&self, columns: usize) -> Vec<SheetRow> {
        if !self.wraps || self.value.width() <= columns || columns < NARROWEST_WRAPPED {
            return vec![self.clone()];
        }
        let words = Vec::from_iter(self.value.split(' '));
        // A row ends between two entries if it can, so that a number stays with its noun.
        let entries = words.split_inclusive(|word| word.ends_with([',', ';', '·']));
        let mut rows: Vec<SheetRow> = Vec::new();
        for entry in entries.map(|words| words.join(" ")) {
            for piece in textwrap::wrap(&entry, columns) {
                match rows.last_mut() {
                    Some(row) if row.value.width() + piece.width() < columns => {
                        row.value.extend([" ", &piece]);
                    }
                    Some(_) => rows.push(SheetRow::new(self.depth, "", piece)),
                    None => rows.push(SheetRow::new(self.depth, &self.name, piece)),
                }
            }
        }
        rows
    }

    fn noting(self, origin: Origin) -> SheetRow {
        if origin == Origin::Type { self.remark("from the type") } else { self }
    }
}

pub fn title(project: &Project, instance: Instance) -> String {
    let (file, line) = (instance.model().short_name(), instance.line());
    if project.has_several_files() {
        format!("{instance} · {file}, line {line}")
    } else {
        format!("{instance} · line {line}")
    }
}

/// What a nameless instance holds, where one value says it.
fn gist(instance: Instance) -> String {
    let telling = ["Coordinates", "DirectionRatios", "RepresentationIdentifier", "LayerSetName"];
    telling.iter().map(|attribute| instance.get(attribute).to_string()).collect()
}

/// Every attribute by its schema name.
pub(super) fn attributes(instance: Instance) -> Vec<SheetRow> {
    let mut rows = Vec::new();
    for (position, (attribute, value)) in instance.attributes().take(MOST_LISTED).enumerate() {
        let name = attribute.map_or_else(|| format!("value {}", position + 1), |a| a.name.into());
        let targets: Vec<_> = references_in(value).collect();
        match value.raw {
            _ if !targets.is_empty() => list(&mut rows, 0, &name, &targets),
            Parameter::Reference(_) => {
                rows.push(SheetRow::new(0, name, value).remark("is not in the file"));
            }
            _ if !value.is_set() => rows.push(SheetRow::new(0, name, "").remark(match value.raw {
                Parameter::Derived => "derived",
                _ => "-",
            })),
            _ => rows.push(SheetRow::new(0, name, value.with_unit())),
        }
    }
    rows
}

fn references_in(value: Value<'_>) -> impl Iterator<Item = Instance<'_>> {
    let nested = value.items().filter(|item| item.is_list()).flat_map(Value::instances);
    value.instances().chain(nested)
}

/// Each relationship is shown as what is at its other end.
pub(super) fn inverses(instance: Instance) -> Vec<SheetRow> {
    let mut rows = vec![SheetRow::heading("Relations")];
    for inverse in instance.class().map_or(&[][..], |class| &class.inverses) {
        let own_end = instance.model().schema.links[inverse.link].attribute;
        let ends = instance.through(inverse).flat_map(|link| far_ends(link, own_end));
        list(&mut rows, 1, inverse.name, &ends.collect::<Vec<_>>());
    }
    if rows.len() > 1 { rows } else { Vec::new() }
}

fn far_ends(link: Instance<'_>, own_end: usize) -> Vec<Instance<'_>> {
    let attributes = link.class().map_or(&[][..], |class| &class.attributes).iter().enumerate();
    let ends: Vec<_> = attributes
        .filter(|&(position, attribute)| position != own_end && attribute.name.starts_with("Relat"))
        .flat_map(|(position, _)| link.at(position).instances())
        .collect();
    if link.is_a("IfcRelationship") && !ends.is_empty() { ends } else { vec![link] }
}

/// Every record that refers to the instance. The first call reads the whole file.
pub fn users(instance: Instance) -> Vec<SheetRow> {
    let mut rows = vec![SheetRow::heading("Referred to by")];
    list(&mut rows, 1, "", &instance.users().collect::<Vec<_>>());
    if rows.len() > 1 { rows } else { Vec::new() }
}

pub(super) fn list(rows: &mut Vec<SheetRow>, depth: usize, name: &str, targets: &[Instance]) {
    let names = std::iter::once(name).chain(std::iter::repeat(""));
    let listed = targets.iter().zip(names).take(MOST_LISTED);
    rows.extend(listed.map(|(&target, name)| SheetRow::reference(depth, name, target)));
    if let Some(more @ 1..) = targets.len().checked_sub(MOST_LISTED) {
        rows.push(SheetRow::new(depth, "", "").remark(format!("and {}", count(more, "other"))));
    }
}

/// Property sets, quantities, materials and classifications.
pub fn properties(instance: Instance) -> Vec<SheetRow> {
    let mut rows = Vec::new();
    for set in instance.property_sets() {
        rows.push(SheetRow::heading(&set.name).leading_to(set.instance).noting(set.origin));
        let properties = set.properties.iter();
        rows.extend(properties.map(|p| SheetRow::new(1, &p.name, p).leading_to(p.instance)));
    }
    rows.extend(materials(instance));
    let classifications = instance.classifications();
    if !classifications.is_empty() {
        rows.push(SheetRow::heading("Classifications"));
    }
    for found in classifications {
        let system = found.system.and_then(Instance::name).unwrap_or_default();
        let words: Vec<_> = [found.code(), found.reference.name()].into_iter().flatten().collect();
        rows.push(
            SheetRow::new(1, system, words.join(" "))
                .leading_to(found.reference)
                .noting(found.origin),
        );
    }
    rows
}

fn materials(instance: Instance) -> Vec<SheetRow> {
    let (definitions, origin) = instance.material_definitions();
    let Some(&definition) = definitions.first() else { return Vec::new() };
    let mut rows = vec![SheetRow::heading("Materials").leading_to(definition).noting(origin)];
    for used in instance.materials() {
        let name = used.material.map_or("no material".into(), Instance::label);
        let thickness = used.thickness().map(Value::with_unit);
        let role = used.member.and_then(Instance::name).filter(|role| *role != name);
        let row =
            SheetRow::new(1, name, thickness.unwrap_or_default()).remark(role.unwrap_or_default());
        rows.push(SheetRow {
            target: used.material.or(used.member).map(Instance::element_id),
            ..row
        });
    }
    rows
}

/// The size and place of the element's own Body.
pub fn shape(project: &Project, element: Instance, units: DisplayUnits) -> Vec<SheetRow> {
    let body = match project.geometry.body(element) {
        Ok(body) => body,
        Err(NoShape::NoBody) => return Vec::new(),
        Err(NoShape::Failed(reason)) => {
            return vec![
                SheetRow::heading("Shape"),
                SheetRow::new(1, "unknown", "").remark(reason),
            ];
        }
    };
    let lengths =
        |point: glam::DVec3, between| point.to_array().map(|v| units.length(v)).join(between);
    let (outline, doubt) = body.outline_with_doubt();
    let mut rows = vec![
        SheetRow::heading("Shape"),
        SheetRow::new(1, "Extent", lengths(body.bounds.size(), " × ")).remark("x, y, z"),
        SheetRow::new(1, "Lowest corner", lengths(body.bounds.min, ", ")),
        SheetRow::new(1, "Plan area", units.area(outline.area())),
    ];
    rows.extend(doubt.iter().map(|doubt| SheetRow::new(1, "In doubt", doubt)));
    rows
}

/// A quantity beside the base quantity that the element declares for it.
fn compared_quantity(
    project: &Project,
    element: Instance,
    quantity: Quantity,
    units: DisplayUnits,
) -> Comparison {
    /// Flat faces make a round shape this share smaller.
    const TOLERANCE: f64 = 0.02;
    let (measured, declared) =
        (quantity.measure(&project.geometry, element), quantity.declared(element));
    let text = |si| quantity.dimension().text(si, units);
    let agrees = match (&measured, declared) {
        (Ok(own), Some((_, stated))) if (own - stated).abs() <= TOLERANCE * own => Some(true),
        // Areas and lengths follow national rules, so only a net volume must be what the shape gives.
        (Ok(_), Some(("NetVolume", _))) => Some(false),
        _ => None,
    };
    Comparison {
        name: quantity.label(element).into(),
        declared: declared.map(|(_, si)| text(si)),
        measured: measured.map(text),
        agrees,
        remark: declared.map(|(name, _)| name),
    }
}

/// What an element measures, beside what it declares.
pub fn measurements(project: &Project, element: Instance, units: DisplayUnits) -> Vec<SheetRow> {
    let mut comparisons = project.flights.comparisons(element, units);
    let title = if comparisons.is_empty() { "Quantities" } else { "Dimensions" };
    // A ramp or stair has lengths and areas of its own, and may have a volume already.
    let has_volume = comparisons.iter().any(|row| row.name.to_lowercase().contains("volume"));
    let quantities = match comparisons[..] {
        [] => &Quantity::ALL[..],
        _ if has_volume => &[],
        _ => &[Quantity::Volume],
    };
    let own = quantities.iter().filter(|quantity| quantity.applies_to(element));
    comparisons.extend(own.map(|&quantity| compared_quantity(project, element, quantity, units)));
    if comparisons.is_empty() {
        return Vec::new();
    }
    // What is measured comes first, where no long declared value can push it out of sight.
    let measured = comparisons.iter().filter_map(|row| row.measured.as_deref().ok());
    let column = measured.map(str::width).fold("measured".len(), usize::max);
    let beside = |measured: &str, declared: &str| {
        format!("{}  {declared}", pad(measured, column)).trim_end().to_owned()
    };
    let declares = comparisons.iter().any(|row| row.declared.is_some());
    let value = beside("measured", if declares { "declared" } else { "" });
    let heading = SheetRow { value, ..SheetRow::heading(title) };
    let compared = |Comparison { name, declared, measured, agrees, remark }: &Comparison| {
        let (kind, mark) = match agrees {
            Some(true) => (RowKind::Agrees, '✓'),
            Some(false) => (RowKind::Disagrees, '✗'),
            None => (RowKind::Value, ' '),
        };
        let value =
            beside(measured.as_deref().unwrap_or("unknown"), declared.as_deref().unwrap_or(""));
        let reason = measured.as_ref().err().map(String::as_str).or(*remark).unwrap_or_default();
        SheetRow { kind, ..SheetRow::new(1, format!("{mark} {name}"), value).remark(reason) }
    };
    [heading].into_iter().chain(comparisons.iter().map(compared)).collect()
}
