//! What people ask first of an element or a place, in plain words. It stands before the attributes.

use super::overview::{by_height, contents, level};
use super::sheet::{SheetRow, attributes, inverses, list};
use crate::building::{self, Quantity, Rooms, same_storeys, storey_height};
use crate::model::Instance;
use crate::parallel;
use crate::project::Project;
use crate::text::{DisplayUnits, count, grouped};

/// A longer list would push the GlobalId out of sight, so it follows the attributes.
const LONGEST_ON_TOP: usize = 2;

#[derive(Default)]
pub struct Digest {
    pub top: Vec<SheetRow>,
    pub long_lists: Vec<SheetRow>,
}

impl Digest {
    /// It reads no shapes, so it is ready at once.
    pub fn of(project: &Project, subject: Instance, units: DisplayUnits) -> Digest {
        let mut digest = Digest::default();
        if is_place(subject) {
            digest.place(project, subject, units);
        } else if building::has_members(subject) {
            digest.add("Members", "element", &building::members(subject));
        } else if subject.is_a("IfcProduct") {
            digest.add("Type", "type", subject.type_object().as_slice());
            digest.add("Host", "host", &Vec::from_iter(building::hosts(subject)));
            digest.add("System", "system", &Vec::from_iter(building::systems(subject)));
            digest.add("Zone", "zone", &Vec::from_iter(building::zones(subject)));
            digest.add("Connected to", "element", &building::connected(subject));
        }
        digest
    }

    /// The part that needs shapes.
    pub fn add_rooms(&mut self, project: &Project, subject: Instance, units: DisplayUnits) {
        if is_place(subject) {
            self.room_area(project, subject, units);
        } else if !building::has_members(subject) && subject.is_a("IfcProduct") {
            self.rooms(project, subject);
        }
    }

    fn add(&mut self, name: &str, noun: &str, targets: &[Instance]) {
        if targets.len() <= LONGEST_ON_TOP {
            return list(&mut self.top, 0, name, targets);
        }
        self.top.push(SheetRow::new(0, name, count(targets.len(), noun)).remark("listed below"));
        self.long_lists.push(SheetRow::heading(name));
        list(&mut self.long_lists, 1, "", targets);
    }

    fn rooms(&mut self, project: &Project, subject: Instance) {
        let rooms = Rooms::new(&project.geometry);
        if subject.is_a("IfcSpace") {
            self.add("Doors", "door", &rooms.doors(subject));
            return self.add("In it", "element", &rooms.contents(subject));
        }
        let sides = rooms.sides(subject);
        if sides == [None; 2] || !subject.is_a("IfcDoor") {
            return self.add("Room", "room", &rooms.of(subject));
        }
        for (name, side) in ["From room", "To room"].into_iter().zip(sides) {
            match side {
                Some(room) => self.add(name, "room", &[room]),
                None => self
                    .top
                    .push(SheetRow::new(0, name, "").remark("none: outside, or not modelled")),
            }
        }
    }

    fn place(&mut self, project: &Project, place: Instance, units: DisplayUnits) {
        let geometry = &project.geometry;
        let inside = inside(project, place);
        let of_class =
            |name: &'static str| inside.iter().copied().filter(move |one| one.is_a(name));
        let mut say = |name: &str, value: String| {
            if !value.is_empty() {
                self.top.push(SheetRow::fact(name, value));
            }
        };
        if place.is_a("IfcBuildingStorey")
            && let Some(own) = storey_height(geometry, place)
        {
            let siblings = place.whole().into_iter().flat_map(Instance::parts);
            let storeys = by_height(geometry, siblings.filter(|one| one.is_a("IfcBuildingStorey")));
            let next = storeys.iter().find_map(|(_, height)| height.filter(|&other| other > own));
            let rise = next.map(|next| format!(", {} below the next", units.length(next - own)));
            say("Level", level(own, units) + &rise.unwrap_or_default());
        }
        let storeys = by_height(geometry, of_class("IfcBuildingStorey"));
        if let [(_, Some(lowest)), .., (_, Some(highest))] = storeys[..] {
            let [lowest, highest] = [lowest, highest].map(|height| level(height, units));
            say("Storeys", format!("{}, from {lowest} to {highest}", storeys.len()));
        }
        say("Elements", grouped(of_class("IfcElement").count()));
        say("It has", contents(|class| of_class(class).count()));
    }

    fn room_area(&mut self, project: &Project, place: Instance, units: DisplayUnits) {
        let mut rooms = inside(project, place);
        rooms.retain(|one| one.is_a("IfcSpace"));
        if rooms.is_empty() {
            return;
        }
        let area = |&room: &Instance| Quantity::Area.measure(&project.geometry, room).ok();
        let areas = parallel::flat_map(&rooms, area);
        let mut value = units.area(areas.iter().sum());
        if let missing @ 1.. = rooms.len() - areas.len() {
            value += &format!("; {} not measured", count(missing, "room"));
        }
        self.top.push(SheetRow::fact("Room area", value));
    }

    /// With the attributes between its two parts, and the inverse relations last.
    pub fn around_attributes(&self, subject: Instance) -> Vec<SheetRow> {
        [&self.top[..], &attributes(subject), &self.long_lists, &inverses(subject)].concat()
    }
}

fn is_place(subject: Instance) -> bool {
    subject.is_spatial() && !subject.is_a("IfcSpace")
}

/// A storey has what all the open files have on it.
fn inside<'m>(project: &'m Project, place: Instance<'m>) -> Vec<Instance<'m>> {
    same_storeys(&project.geometry, place).iter().flat_map(|one| one.descendants()).collect()
}
