//! Coordinates in the file's own unit, each read once however many faces share it.

use std::borrow::Cow;
use std::sync::OnceLock;

use foldhash::{HashMap, HashSet};
use glam::DVec3;
use rayon::prelude::*;

use super::members::members;
use crate::model::{Handle, Instance, Model, Skim, Value};
use crate::text::{Fact, number};

/// The classes that index into a point list, and the attribute that names the list.
const LIST_USERS: [(&str, &str); 2] =
    [("IfcTessellatedFaceSet", "Coordinates"), ("IfcIndexedPolyCurve", "Points")];

pub struct Points<'a> {
    skim: &'a Skim,
    /// By record: a position in `points`, which is out of range for what is no point.
    positions: Vec<u32>,
    /// Not a number where the record is damaged.
    points: Vec<DVec3>,
    /// The lists that have more than one user.
    shared_lists: HashMap<Handle, OnceLock<Option<Vec<DVec3>>>>,
}

impl<'a> Points<'a> {
    pub fn new(model: &Model, skim: &'a Skim) -> Self {
        let handles = model.handles_of("IfcCartesianPoint");
        let read = |&handle: &Handle| coordinates(model.at(handle).at(0)).unwrap_or(DVec3::NAN);
        let mut positions = vec![u32::MAX; model.file.kinds().len()];
        for (position, handle) in (0..).zip(handles) {
            positions[handle.record() as usize] = position;
        }
        let mut seen = HashSet::default();
        let shared_lists = (LIST_USERS.iter())
            .flat_map(|(class, name)| model.all(class).filter_map(|it| it.get(name).instance()))
            .filter(|list| !seen.insert(list.handle()))
            .map(|list| (list.handle(), OnceLock::new()))
            .collect();
        Points { skim, positions, points: handles.par_iter().map(read).collect(), shared_lists }
    }

    /// The IfcCartesianPoint that a value refers to. A point in the plane has a z of 0.
    pub fn one(&self, point: Value) -> Option<DVec3> {
        self.at(point.instance()?.handle())
    }

    fn at(&self, point: Handle) -> Option<DVec3> {
        let position = self.positions[point.record() as usize];
        self.points.get(position as usize).copied().filter(|point| !point.x.is_nan())
    }

    /// A list of IfcCartesianPoint; None if any is damaged.
    pub fn all(&self, outline: Instance, attribute: &str) -> Option<Vec<DVec3>> {
        let listed = members(self.skim, outline, attribute)?;
        let mut points = Vec::with_capacity(listed.len());
        for &point in listed.iter() {
            points.push(self.at(point)?);
        }
        Some(points)
    }

    /// The points of an IfcCartesianPointList.
    pub fn list(&self, list: Instance) -> Option<Cow<'_, [DVec3]>> {
        let read = || list.get("CoordList").items().map(coordinates).collect::<Option<Vec<_>>>();
        match self.shared_lists.get(&list.handle()) {
            Some(shared) => shared.get_or_init(read).as_deref().map(Cow::Borrowed),
            None => read().map(Cow::Owned),
        }
    }
}

/// Two or three numbers.
pub fn coordinates(list: Value) -> Option<DVec3> {
    let mut numbers = list.items().map(Value::number);
    Some(DVec3::new(numbers.next()??, numbers.next()??, numbers.next().unwrap_or(Some(0.0))?))
}

/// The point at an index that counts from 1.
pub fn pick(points: &[DVec3], index: Value) -> Option<DVec3> {
    points.get(usize::try_from(index.integer()?).ok()?.checked_sub(1)?).copied()
}

/// The points at a list of indexes; None if any is out of range.
pub fn picked(points: &[DVec3], indexes: Value) -> Option<Vec<DVec3>> {
    indexes.items().map(|index| pick(points, index)).collect()
}

/// `(1.5, 2)` or `(1.5, 2, 3)`
pub fn shown(point: DVec3) -> Fact {
    // To nine decimals, which drops the noise of arithmetic around zero.
    let point = (point * 1e9).round() / 1e9;
    let given = if point.z == 0.0 { 2 } else { 3 };
    let numbers: Vec<_> = point.to_array().into_iter().take(given).map(number).collect();
    Fact::Detail(format!("({})", numbers.join(", ")))
}
