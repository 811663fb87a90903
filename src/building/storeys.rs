//! Which storeys belong together, in one building or across files. This reads no shapes.

use std::collections::BTreeMap;

use foldhash::HashMap;

use crate::geometry::Geometry;
use crate::model::{Instance, Model};

/// In metres. An engineer's level may lie this far under the architect's, which is on the finish.
const SAME_HEIGHT: f64 = 0.2;
/// No real project has more storeys of one name. The limit keeps a hostile file quick.
const MOST_NAMESAKES: usize = 256;

/// The storey that an element stands in.
pub fn storey_of(element: Instance<'_>) -> Option<Instance<'_>> {
    /// No real element lies deeper in its storey, and a damaged tree may be very deep.
    const DEEPEST: usize = 16;
    element.ancestors().take(DEEPEST).find(|above| above.is_a("IfcBuildingStorey"))
}

/// The storeys of one file, gathered by the building or other whole that they are part of.
pub fn storeys_by_building(model: &Model) -> Vec<Vec<Instance<'_>>> {
    let mut buildings: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for storey in model.all("IfcBuildingStorey") {
        buildings.entry(storey.whole().map(Instance::handle)).or_default().push(storey);
    }
    buildings.into_values().collect()
}

/// The storeys of all the files, gathered where they are the same: by GlobalId, or else by name
/// and height. A group has at most one storey of each file, in the order of the files. The groups
/// are in the order of their first storeys: file by file, each in the order of its records.
pub fn joined_storeys(geometry: &Geometry) -> Vec<Vec<Instance<'_>>> {
    let mut groups: Vec<Vec<Instance>> = Vec::new();
    let mut by_guid = HashMap::default();
    let mut by_name: HashMap<String, Vec<(usize, Heights)>> = HashMap::default();
    for model in geometry.models() {
        let is_open = |group: &[Instance]| group.last().is_none_or(|s| s.model().id != model.id);
        // Every GlobalId has its turn before a name can take its place.
        let mut found = Vec::new();
        for storey in model.all("IfcBuildingStorey") {
            let known = storey.guid().and_then(|guid| by_guid.get(&guid).copied());
            let known = known.filter(|&group: &usize| is_open(&groups[group]));
            if let Some(group) = known {
                groups[group].push(storey);
            }
            found.push((storey, known));
        }
        for (storey, known) in found {
            let heights = Heights::of(geometry, storey);
            let name = storey.given_name().unwrap_or_default().trim().to_lowercase();
            let namesakes = by_name.entry(name).or_default();
            let group = known.unwrap_or_else(|| {
                let fits = |(group, other): &&(usize, Heights)| {
                    is_open(&groups[*group]) && heights.agree_with(*other)
                };
                let group = namesakes.iter().find(fits).map_or(groups.len(), |known| known.0);
                groups.resize_with(groups.len().max(group + 1), Vec::new);
                groups[group].push(storey);
                group
            });
            if namesakes.len() < MOST_NAMESAKES {
                namesakes.push((group, heights));
            }
            if let Some(guid) = storey.guid() {
                by_guid.entry(guid).or_insert(group);
            }
        }
    }
    groups
}

/// The storey itself, and then the same storey of each other file that has it.
pub fn same_storeys<'m>(geometry: &'m Geometry, storey: Instance<'m>) -> Vec<Instance<'m>> {
    let mut same = vec![storey];
    if geometry.files.len() > 1 && storey.is_a("IfcBuildingStorey") {
        let group = joined_storeys(geometry).into_iter().find(|group| group.contains(&storey));
        same.extend(group.into_iter().flatten().filter(|&other| other != storey));
    }
    same
}

/// In the project's coordinates: where the storey is placed, or else where its Elevation puts it.
pub fn storey_height(geometry: &Geometry, storey: Instance) -> Option<f64> {
    let placed = geometry.placement(storey).map(|placement| placement.translation.z);
    placed.or_else(|| Heights::of(geometry, storey).stated)
}

/// A storey says twice how high it is, and some exporters get only one of them right.
#[derive(Clone, Copy)]
struct Heights {
    placed: Option<f64>,
    /// Its Elevation, which counts from its building.
    stated: Option<f64>,
}

impl Heights {
    fn of(geometry: &Geometry, storey: Instance) -> Heights {
        let placed = |element| geometry.placement(element).map(|placement| placement.translation.z);
        let origin = geometry.file(storey.model().id).map(|file| file.transform.translation.z);
        let base = storey.whole().and_then(placed).or(origin).unwrap_or(0.0);
        let stated = storey.get("Elevation").si().map(|elevation| base + elevation);
        Heights { placed: placed(storey), stated }
    }

    /// A storey that gives no height at all can be known only by its name.
    fn agree_with(self, other: Heights) -> bool {
        let (own, others) = ([self.placed, self.stated], [other.placed, other.stated]);
        let is_near = |a: &f64| others.iter().flatten().any(|b| (a - b).abs() <= SAME_HEIGHT);
        own == [None; 2] || others == [None; 2] || own.iter().flatten().any(is_near)
    }
}
