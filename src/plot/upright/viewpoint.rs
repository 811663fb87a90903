//! From where an elevation or a cut is seen, and which elements may be in it.

use std::f64::consts::{FRAC_PI_2, TAU};

use foldhash::HashSet;
use glam::{DAffine3, DVec2, DVec3};

use crate::building::{Categories, Category, is_place};
use crate::geometry::{Bounds, Geometry, Solid};
use crate::model::{ElementId, Instance};
use crate::parallel;
use crate::plot::drawing::{Compass, UprightPlane};
use crate::plot::plan::{bulk, contents, members, with_parts};
use crate::plot::rect::Rect;
use crate::project::Project;
use crate::statistics::{greatest, least, ranked};

/// Of up to this many elements the true shapes are measured; of more, the boxes around them.
const MOST_MEASURED: usize = 300;
/// The shares of a building's depth, from its middle, at which a cut is tried. Of equals the first wins.
const TRIED_CUTS: [f64; 9] = [0.0, 0.04, -0.04, 0.09, -0.09, 0.15, -0.15, 0.22, -0.22];
/// In metres: the depth that those shares are of, however close together the elements stand.
const LEAST_SPAN: f64 = 5.0;
/// In metres. What is no deeper than this is cut along its length, and would black out the rest.
const THIN: f64 = 1.0;
/// In metres: a cut keeps this far from the face of such a wall, to show more than the wall.
const CLEAR_OF_WALL: f64 = 0.3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Side {
    North,
    East,
    South,
    West,
}

/// What a drawing is of, each with a box around it in the project's coordinates.
pub struct Subject<'m> {
    pub is_place: bool,
    pub parts: Vec<(Instance<'m>, Bounds)>,
    pub ids: HashSet<ElementId>,
}

impl Side {
    /// The page's x axis in the world. The view is square to the building, as its plan is.
    pub fn right(self, compass: Compass) -> DVec2 {
        let quarters = (compass.north.to_angle() / FRAC_PI_2).round() - self as u8 as f64;
        let outward = compass.to_world(DVec2::from_angle(quarters * FRAC_PI_2).round());
        outward.perp()
    }
}

impl UprightPlane {
    /// From the project's coordinates to x and y on the page, and z away from the viewer.
    pub fn view(self) -> DAffine3 {
        let (right, ahead) = (self.right.extend(0.0), self.right.perp().extend(0.0));
        DAffine3::from_cols(right, DVec3::Z, ahead, self.origin.extend(0.0)).inverse()
    }

    /// The nearest of eight points of the compass to a direction in the world.
    pub fn bearing(self, direction: DVec2) -> &'static str {
        const NAMES: [&str; 8] = [
            "north",
            "north-east",
            "east",
            "south-east",
            "south",
            "south-west",
            "west",
            "north-west",
        ];
        let clockwise =
            self.compass.to_page(direction).angle_to(self.compass.north).rem_euclid(TAU);
        NAMES[(clockwise / TAU * NAMES.len() as f64).round() as usize % NAMES.len()]
    }
}

impl<'m> Subject<'m> {
    pub fn new(
        project: &'m Project,
        categories: &Categories,
        subject: Instance<'m>,
    ) -> Subject<'m> {
        let (geometry, is_place) = (&*project.geometry, is_place(subject));
        let all: Vec<Instance> = if is_place {
            contents(project, subject)
        } else {
            members(subject)
                .into_iter()
                .flat_map(|one| with_parts(geometry, categories, one))
                .collect()
        };
        let ids: HashSet<_> = all.iter().map(|one| one.element_id()).collect();
        let mut parts = Vec::new();
        if is_place {
            parts = built(geometry, categories);
            parts.retain(|(one, _)| ids.contains(&one.element_id()));
        }
        // A place may have only rooms, reinforcement or ground.
        if parts.is_empty() {
            parts = parallel::flat_map(&all, |&one| Some((one, geometry.rough_bounds(one)?)));
        }
        Subject { is_place, parts, ids }
    }

    /// Around most of it, in the coordinates of a view.
    pub fn bounds(&self, geometry: &Geometry, view: DAffine3) -> Option<Bounds> {
        if self.parts.len() > MOST_MEASURED {
            return bulk(self.parts.iter().map(|(_, bounds)| bounds.transformed(view)).collect());
        }
        bulk(parallel::flat_map(&self.parts, |&(part, _)| true_bounds(geometry, part, view)))
    }

    /// The way in which it is longest, in the world. A place keeps to the axes of its plan.
    pub fn length_direction(&self, geometry: &Geometry, compass: Compass) -> Option<DVec2> {
        let right = compass.to_world(DVec2::X);
        if !self.is_place {
            return Some(self.longest_edge(geometry).unwrap_or(right.perp()));
        }
        let size = self
            .bounds(geometry, UprightPlane { origin: DVec2::ZERO, right, compass }.view())?
            .size();
        Some(if size.x > size.z { right } else { right.perp() })
    }

    fn longest_edge(&self, geometry: &Geometry) -> Option<DVec2> {
        let &(largest, _) = greatest(&self.parts, |(_, bounds)| Rect::of(*bounds).size().length())?;
        let outline = geometry.body(largest).ok()?.outline();
        let edges = outline.rings().flat_map(|ring| crate::plane::around(ring)).map(|(a, b)| b - a);
        greatest(edges, |edge| edge.length())?.try_normalize()
    }

    /// A depth near the middle at which a cut meets much, and runs along no wall.
    pub fn telling_depth(&self, geometry: &Geometry, view: DAffine3, whole: Bounds) -> f64 {
        // The middle of the elements, not of the land on which they stand.
        let centres = self.parts.iter().map(|(_, bounds)| view.transform_point3(bounds.centre()).z);
        let [near, middle, far] =
            [0.1, 0.5, 0.9].map(|share| ranked(centres.clone(), share).unwrap_or(0.0));
        let span = (far - near).max(LEAST_SPAN);
        let depths = TRIED_CUTS.map(|share| middle + share * span);
        let crosses = |bounds: &Bounds, depth: f64, margin: f64| {
            (bounds.min.z - margin..bounds.max.z + margin).contains(&depth)
        };
        let mut near = self.parts.clone();
        near.retain(|(_, bounds)| {
            depths.iter().any(|&depth| crosses(&bounds.transformed(view), depth, CLEAR_OF_WALL))
        });
        let stride = near.len().div_ceil(MOST_MEASURED).max(1);
        let sample = Vec::from_iter(near.into_iter().step_by(stride));
        let boxes = parallel::flat_map(&sample, |&(part, _)| true_bounds(geometry, part, view));
        let area = |bounds: &Bounds| Rect::of(*bounds).size().element_product();
        let met = |depth: f64| {
            boxes.iter().filter(|one| one.size().z >= THIN && crosses(one, depth, 0.0)).count()
        };
        let most = depths.map(met).into_iter().max().unwrap_or(0);
        let harm = |&depth: &f64| {
            let along = boxes
                .iter()
                .filter(|one| one.size().z < THIN && crosses(one, depth, CLEAR_OF_WALL));
            let hidden = along.map(area).sum::<f64>() / area(&whole).max(f64::MIN_POSITIVE);
            if 2 * met(depth) < most { f64::INFINITY } else { hidden }
        };
        if most == 0 {
            return middle;
        }
        least(depths.into_iter().rev(), harm).unwrap_or(middle)
    }
}

/// All that one sees of the buildings, in every file.
pub fn built<'m>(geometry: &'m Geometry, categories: &Categories) -> Vec<(Instance<'m>, Bounds)> {
    let boxes = geometry.models().flat_map(|model| geometry.boxes(model));
    boxes.filter(|&(one, _)| categories.of(one) != Category::Unseen).collect()
}

fn true_bounds(geometry: &Geometry, element: Instance, view: DAffine3) -> Option<Bounds> {
    let body = geometry.body(element).ok()?;
    Solid::bounds_of(&Vec::from_iter(body.solids.iter().map(|solid| solid.moved(view))))
}
