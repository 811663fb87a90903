//! Which storey one enters a building on. This reads no shapes, so the first screen can wait for it.

use std::ops::Range;

use super::category::{Categories, Category};
use super::places::{main_file, positions_in};
use crate::geometry::Geometry;
use crate::model::Instance;
use crate::statistics::least;

/// A storey with no more than this share of the fullest one's walls is a foundation or a datum.
const LEAST_FILLED: f64 = 0.25;

/// That of the first building in the main file.
pub fn entrance_storey(geometry: &Geometry) -> Option<Instance<'_>> {
    let project = main_file(geometry).all("IfcProject").next()?;
    entrance_storeys(geometry, &Categories::new(geometry), project).first().copied()
}

/// For each building in a place, the well-filled storey that is nearest to elevation 0.
pub fn entrance_storeys<'m>(
    geometry: &Geometry,
    categories: &Categories,
    place: Instance<'m>,
) -> Vec<Instance<'m>> {
    let storeys = storeys_in(place);
    let buildings = storeys.chunk_by(|a, b| a.ancestors().next() == b.ancestors().next());
    buildings.filter_map(|storeys| entrance_among(geometry, categories, storeys)).collect()
}

/// In the order of the tree. A storey inside another is a part of that one.
fn storeys_in(place: Instance<'_>) -> Vec<Instance<'_>> {
    let (model, tree) = (place.model(), place.model().tree());
    let (Range { start: mut next, end }, mut storeys) = (positions_in(place), Vec::new());
    while next < end {
        let element = model.at(tree.nodes[next].element);
        if element.is_a("IfcBuildingStorey") {
            storeys.push(element);
            next = tree.nodes[next].end;
        } else {
            next += 1;
        }
    }
    storeys
}

fn entrance_among<'m>(
    geometry: &Geometry,
    categories: &Categories,
    storeys: &[Instance<'m>],
) -> Option<Instance<'m>> {
    let mut counts: Vec<usize> =
        storeys.iter().map(|&storey| categories.count(Category::Wall, storey)).collect();
    // A model of services or of a frame has no walls to go by.
    if counts.iter().all(|&walls| walls == 0) {
        counts = storeys.iter().map(|storey| storey.descendants().count()).collect();
    }
    let fewest = LEAST_FILLED * *counts.iter().max()? as f64;
    let filled = storeys.iter().zip(counts).filter(|&(_, count)| count as f64 > fewest);
    let off_ground = |storey: Instance| {
        let placed = || Some(geometry.placement(storey)?.translation.z);
        storey.get("Elevation").si().or_else(placed).unwrap_or(0.0).abs()
    };
    // Of two that are as near, the upper is the entrance and the lower a basement.
    least(filled.map(|(&storey, _)| storey), |&storey| off_ground(storey))
}
