//! From records to meshes and curves. Everything is turned into metres and radians as it is read.

mod alignments;
mod booleans;
mod curves;
mod early_alignments;
mod faces;
mod frames;
mod items;
mod lines;
mod placements;
mod profiles;
mod rough;
mod surfaces;
mod sweeps;
mod units;

use std::sync::{Arc, OnceLock};

use foldhash::HashMap;
use glam::{DAffine3, DVec3};
use parking_lot::RwLock;

use super::Bounds;
use super::cache::Cache;
use super::limits::{Budget, DEEPEST, FARTHEST, MOST_CUTTING, MOST_POINTS, Spent};
use super::track::Track;
use crate::model::{Handle, Instance, Value};
use crate::step::Parameter;
pub use units::ProjectUnits;

/// The error is a reason, in words for the user.
pub type Read<T> = Result<T, String>;

/// What many elements have in common, and so is worked out once.
pub struct Memory {
    /// Where the project puts the file.
    origin: DAffine3,
    /// The placements that others are relative to.
    placements: RwLock<HashMap<Handle, Read<DAffine3>>>,
    /// The mapped representations, the larger items, and whatever could not be meshed.
    meshes: Cache<Handle, Read<Arc<items::Meshed>>>,
    rough_bounds: Cache<Handle, Option<Bounds>>,
    tracks: Cache<Handle, Arc<Track>>,
    point_lists: RwLock<HashMap<Handle, frames::ListUsage>>,
    units: OnceLock<ProjectUnits>,
}

impl Memory {
    pub fn new(bytes: usize, origin: DAffine3) -> Memory {
        Memory {
            origin,
            placements: RwLock::default(),
            meshes: Cache::new(bytes),
            rough_bounds: Cache::new(bytes / 4),
            tracks: Cache::new(bytes),
            point_lists: RwLock::default(),
            units: OnceLock::new(),
        }
    }

    pub fn forget(&self) {
        self.meshes.clear();
        self.rough_bounds.clear();
        self.tracks.clear();
        *self.placements.write() = HashMap::default();
        *self.point_lists.write() = HashMap::default();
    }
}

/// The reading of one element.
pub struct Mesher<'g> {
    memory: &'g Memory,
    metres: f64,
    radians: f64,
    points: Budget,
    cutting: Budget,
    /// The instances being read, outermost first.
    path: Vec<Handle>,
    /// The edges that one face has used, until their second face does.
    edges: HashMap<Handle, Vec<DVec3>>,
    /// The first reason why a part of the shape is missing or too large.
    doubt: Option<String>,
}

impl<'g> Mesher<'g> {
    pub fn new(element: Instance, memory: &'g Memory) -> Self {
        let units = memory.units.get_or_init(|| ProjectUnits::new(element.model()));
        let (metres, radians) = units.of(element);
        Mesher {
            memory,
            metres,
            radians,
            points: Budget::new(MOST_POINTS),
            cutting: Budget::new(MOST_CUTTING),
            path: Vec::with_capacity(DEEPEST),
            edges: HashMap::default(),
            doubt: None,
        }
    }

    /// Reads something that may refer to others of its kind, and so to itself.
    fn nested<T>(
        &mut self,
        instance: Instance,
        read: impl FnOnce(&mut Self) -> Read<T>,
    ) -> Read<T> {
        /// About as long as it takes to read this many points.
        const COST: usize = 8;
        self.spend(COST)?;
        if self.path.contains(&instance.handle()) {
            return Err(cycle(instance));
        }
        if self.path.len() == DEEPEST {
            return Err(format!("{instance} is nested deeper than the limit of {DEEPEST} levels"));
        }
        self.path.push(instance.handle());
        let result = read(self);
        self.path.pop();
        result
    }

    fn spend(&mut self, points: usize) -> Read<()> {
        self.points.spend(points).map_err(too_large)
    }

    /// Goes on without a part that cannot be read, unless the budget is spent.
    fn or_doubt<T>(&mut self, part: Read<T>) -> Read<Option<T>> {
        match part {
            Err(reason) if self.points.left() > 0 => {
                self.doubt.get_or_insert(reason);
                Ok(None)
            }
            part => part.map(Some),
        }
    }

    fn length(&self, instance: Instance, attribute: &str) -> Read<f64> {
        let length = instance.get(attribute).number().map(|length| length * self.metres);
        length.filter(|length| length.abs() < FARTHEST).ok_or_else(|| unusable(instance, attribute))
    }

    fn length_or_zero(&self, instance: Instance, attribute: &str) -> f64 {
        self.length(instance, attribute).unwrap_or(0.0)
    }

    /// Some files write degrees though they declare radians, or no unit at all.
    fn angle_unit(&self, largest: f64) -> f64 {
        /// In radians: an arc that starts late in its first turn ends before this.
        const LARGEST_ANGLE: f64 = 2.1 * std::f64::consts::TAU;
        let is_too_large = largest.abs() * self.radians > LARGEST_ANGLE;
        if is_too_large { 1_f64.to_radians() } else { self.radians }
    }
}

/// The name of the instance's own class, to match on.
fn class_of(instance: Instance) -> &'static str {
    instance.class().map_or("", |class| class.name)
}

fn required<'m>(instance: Instance<'m>, attribute: &str) -> Read<Instance<'m>> {
    instance.get(attribute).instance().ok_or_else(|| unusable(instance, attribute))
}

/// For an attribute that classes or releases name differently.
fn either<'m>(instance: Instance<'m>, [first, second]: [&str; 2]) -> Read<Instance<'m>> {
    match instance.get(first).instance() {
        Some(found) => Ok(found),
        None => required(instance, second),
    }
}

/// What a list refers to. Unlike [`Value::instances`] it does not skip a missing record.
fn members(list: Value<'_>) -> impl Iterator<Item = Read<Instance<'_>>> {
    std::iter::once(list).chain(list.items()).filter_map(|member| {
        let Parameter::Reference(id) = member.untyped() else { return None };
        let missing = || format!("#{id} is part of the shape, but is not in the file");
        Some(member.instance().ok_or_else(missing))
    })
}

fn is_false(instance: Instance, attribute: &str) -> bool {
    instance.get(attribute).is("F")
}

fn unusable(instance: Instance, attribute: &str) -> String {
    format!("{instance} has no usable {attribute}")
}

fn unsupported(instance: Instance, role: &str) -> String {
    format!("{instance} is not {role} that ifcwalk can draw")
}

fn too_large(_: Spent) -> String {
    format!(
        "the shape is beyond the limit of {} million points and triangles",
        MOST_POINTS / 1_000_000
    )
}

fn cycle(instance: Instance) -> String {
    format!("{instance} is defined by way of itself, in a cycle")
}

fn within_reach(point: DVec3, source: Instance) -> Read<()> {
    if point.abs().cmplt(DVec3::splat(FARTHEST)).all() {
        return Ok(());
    }
    Err(format!("{source} lies beyond the limit of {FARTHEST:e} m from the origin"))
}
