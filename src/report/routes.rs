//! The step-free way to each room: as text, as JSON, and as rows of a room's sheet.

use std::io::{self, Write};

use foldhash::HashMap;
use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use super::overview::by_height;
use super::sheet::{RowKind, SheetRow};
use crate::access::{BELOW_STOREY, BarrierIdentity, RoomAccess, WayBarrier};
use crate::building::{main_file, storey_of};
use crate::check::{StepFreeWays, short_name};
use crate::model::{ElementId, Instance};
use crate::project::Project;
use crate::sort::Sort;
use crate::text::{DisplayUnits, METRES_PER_FOOT, count, fit, listed, metres, pad, printable};

/// In columns.
const LONGEST_NAME: usize = 40;

/// A barrier as one room meets it, and how many rooms lie behind it.
pub struct SharedBarrier {
    pub barrier: WayBarrier,
    pub rooms: usize,
}

/// Each barrier once, those with the most rooms behind them first.
pub fn barriers(ways: &StepFreeWays) -> Vec<SharedBarrier> {
    let (mut all, mut positions) = (Vec::new(), HashMap::default());
    for &barrier in ways.access.rooms.iter().flat_map(|room| &room.barriers) {
        let position = *positions.entry(barrier.identity()).or_insert_with(|| {
            all.push(SharedBarrier { barrier, rooms: 0 });
            all.len() - 1
        });
        all[position].rooms += 1;
    }
    all.order_by_key(|shared| std::cmp::Reverse(shared.rooms));
    all
}

/// `8 of 16 rooms can be reached; 7 cannot; 1 unknown`
pub fn summary(ways: &StepFreeWays, units: DisplayUnits) -> String {
    let [reachable, cut_off, unknown] = ways.access.counts();
    if ways.access.rooms.is_empty() {
        if ways.access.start.is_missing() {
            return "The model has no rooms, and it is unknown what floor can be reached".into();
        }
        let area = units.area(ways.access.reached_area(f64::MIN..f64::MAX).round());
        return format!("The model has no rooms, and about {area} of its floor can be reached");
    }
    let mut text =
        format!("{reachable} of {} can be reached", count(ways.access.rooms.len(), "room"));
    if cut_off > 0 {
        text += &format!("; {cut_off} cannot");
    }
    if unknown > 0 {
        text += &format!("; {unknown} unknown");
    }
    text
}

/// `yes`, `no` or `unknown`
pub fn verdict(room: &RoomAccess) -> &'static str {
    match room.is_reachable() {
        Some(true) => "yes",
        Some(false) => "no",
        None => "unknown",
    }
}

/// The way, or the numbers that its barriers have in a list of them, or the reason.
pub fn details(
    project: &Project,
    ways: &StepFreeWays,
    room: &RoomAccess,
    numbers: &HashMap<BarrierIdentity, usize>,
    units: DisplayUnits,
) -> String {
    if let Some(reason) = ways.reason(project, room) {
        return reason.text(units).into_owned();
    }
    if !room.barriers.is_empty() {
        let own = room.barriers.iter().map(|barrier| numbers[&barrier.identity()]);
        let noun = if own.len() == 1 { "barrier" } else { "barriers" };
        return format!("{noun} {}", listed(own, "and"));
    }
    let via = Vec::from_iter(room.via.iter().map(|&one| short_name(project.at(one))));
    let by = if via.is_empty() { "" } else { ", by " };
    format!("{}{by}{}", distance(room.length, units), via.join(", "))
}

pub fn numbers(barriers: &[SharedBarrier]) -> HashMap<BarrierIdentity, usize> {
    barriers.iter().map(|shared| shared.barrier.identity()).zip(1..).collect()
}

/// The rooms that follow one another on one storey.
pub fn by_storey<'w>(
    project: &Project,
    ways: &'w StepFreeWays,
) -> impl Iterator<Item = &'w [RoomAccess]> {
    let storey = |room: &RoomAccess| storey_of(project.at(room.room));
    ways.access.rooms.chunk_by(move |a, b| storey(a) == storey(b))
}

pub fn text(
    out: &mut dyn Write,
    project: &Project,
    ways: &StepFreeWays,
    units: DisplayUnits,
) -> io::Result<()> {
    let mut line = |text: String| writeln!(out, "{}", printable(text.trim_end()));
    let barriers = barriers(ways);
    for (shared, number) in barriers.iter().zip(1..) {
        let (hindrance, rooms) = (shared.barrier.hindrance, count(shared.rooms, "room"));
        let element = project.at(hindrance.element);
        let named =
            element.given_name().map(|_| format!(" \"{}\"", name(element))).unwrap_or_default();
        line(format!("Barrier {number}, before {rooms}: {element}{named}"))?;
        line(format!("  {}", ways.fault(hindrance).text(units)))?;
    }
    let (numbers, rooms) = (numbers(&barriers), &ways.access.rooms);
    let widest = rooms.iter().map(|room| name(project.at(room.room)).width()).max().unwrap_or(0);
    for (position, rooms) in by_storey(project, ways).enumerate() {
        if position > 0 || !barriers.is_empty() {
            line(String::new())?;
        }
        line(storey_of(project.at(rooms[0].room)).map_or("On no storey".into(), name))?;
        for room in rooms {
            let (own, details) =
                (name(project.at(room.room)), details(project, ways, room, &numbers, units));
            line(format!("  {:<7}  {}  {details}", verdict(room), pad(&own, widest)))?;
        }
    }
    if rooms.is_empty() && !ways.access.start.is_missing() {
        for (storey, area) in floor_by_storey(project, ways) {
            line(format!("{}: about {} can be reached", name(storey), units.area(area.round())))?;
        }
    }
    line(String::new())?;
    line(format!("{}.", ways.origin(project)))?;
    for assumption in ways.assumptions(project) {
        line(format!("{}.", assumption.text(units)))?;
    }
    line(format!("{}.", summary(ways, units)))
}

/// In m², from the lowest storey up.
fn floor_by_storey<'p>(project: &'p Project, ways: &StepFreeWays) -> Vec<(Instance<'p>, f64)> {
    let storeys =
        by_height(&project.geometry, main_file(&project.geometry).all("IfcBuildingStorey"));
    let storeys =
        Vec::from_iter(storeys.into_iter().filter_map(|(storey, height)| Some((storey, height?))));
    // Each takes the floor from halfway to the storey below it.
    let boundary = |upper: usize| match (upper.checked_sub(1), storeys.get(upper)) {
        (None, _) => f64::MIN,
        (_, None) => f64::MAX,
        (Some(lower), Some((_, height))) => {
            storeys[lower].1.midpoint(*height).max(height - BELOW_STOREY)
        }
    };
    let areas = (0..storeys.len()).map(|n| ways.access.reached_area(boundary(n)..boundary(n + 1)));
    storeys.iter().map(|(storey, _)| *storey).zip(areas).collect()
}

pub fn json(
    project: &Project,
    ways: &StepFreeWays,
    room: &RoomAccess,
    units: DisplayUnits,
) -> Value {
    let identity = |element: ElementId| {
        let element = project.at(element);
        let mut fields =
            json!({"id": element.id(), "guid": element.guid(), "name": element.name()});
        if project.has_several_files() {
            fields["file"] = element.model().name.as_str().into();
        }
        fields
    };
    let barriers = room.barriers.iter().map(|&WayBarrier { hindrance, at }| {
        let (mut fields, limit) = (identity(hindrance.element), ways.limits.broken_by(hindrance));
        fields["class"] = json!(project.at(hindrance.element).class_name());
        fields["kind"] = hindrance.kind.name().into();
        fields["reason"] = json!(ways.fault(hindrance).text(units));
        fields["measured"] = json!(Some(metres(hindrance.measured)).filter(|&value| value > 0.0));
        fields["limit"] = json!(limit.as_ref().map(|limit| metres(limit.amount.value)));
        fields["clause"] = json!(limit.map(|limit| limit.clause));
        fields["at"] = json!(at.to_array().map(metres));
        fields
    });
    let way = Some(room).filter(|room| room.is_reachable() == Some(true));
    let via = way.iter().flat_map(|way| &way.via).map(|&one| project.at(one));
    let (space, mut fields) = (project.at(room.room), identity(room.room));
    fields["long_name"] = json!(space.get("LongName").text());
    fields["storey"] = json!(storey_of(space).and_then(Instance::name));
    fields["reachable"] = room.is_reachable().into();
    fields["length"] = way.map(|way| metres(way.length)).into();
    fields["via"] = via.clone().map(Instance::id).collect();
    fields["via_guids"] = via.map(|one| json!(one.guid())).collect();
    fields["path"] =
        way.iter().flat_map(|way| &way.line).map(|at| json!(at.to_array().map(metres))).collect();
    fields["barriers"] = barriers.collect();
    fields["reason"] =
        json!(ways.reason(project, room).map(|reason| reason.text(units).into_owned()));
    fields
}

/// Empty unless the element is a room.
pub fn sheet_rows(
    project: &Project,
    ways: &StepFreeWays,
    element: Instance,
    units: DisplayUnits,
) -> Vec<SheetRow> {
    let Some(room) = ways.access.room(element.element_id()) else { return Vec::new() };
    let row = SheetRow::new(0, "Step-free way", verdict(room));
    if let Some(reason) = ways.reason(project, room) {
        return vec![row.remark(reason.text(units))];
    }
    if room.barriers.is_empty() {
        let row =
            row.remark(format!("{} from {}", distance(room.length, units), ways.start(project)));
        let via = room.via.iter().map(|&one| SheetRow::reference(1, "by", project.at(one)));
        return [SheetRow { kind: RowKind::Agrees, ..row }].into_iter().chain(via).collect();
    }
    let barriers = room.barriers.iter().map(|WayBarrier { hindrance, .. }| {
        SheetRow::reference(1, "barrier", project.at(hindrance.element))
            .remark(ways.fault(*hindrance).text(units))
    });
    [SheetRow { kind: RowKind::Disagrees, ..row }].into_iter().chain(barriers).collect()
}

/// No finer than the way itself is known.
fn distance(metres: f64, units: DisplayUnits) -> String {
    match units {
        DisplayUnits::Metric => format!("{metres:.1} m"),
        DisplayUnits::Imperial => format!("{:.0} ft", metres / METRES_PER_FOOT),
    }
}

fn name(element: Instance) -> String {
    fit(&printable(&element.label()), LONGEST_NAME).into_owned()
}
