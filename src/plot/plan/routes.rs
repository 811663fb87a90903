//! Step-free routes on a plan: the floor that can be reached, the way to a room, and the barriers.

use foldhash::HashSet;
use glam::DVec3;

use super::tracer::Tracer;
use crate::access::{Access, BELOW_STOREY, Hindrance, HindranceKind, WayBarrier};
use crate::model::Instance;
use crate::plot::Role;
use crate::plot::drawing::{BarrierMark, Drawing, Style};
use crate::text::{DisplayUnits, slope_ratio};

/// In metres above a plan's floor.
const HIGHEST_ON_FLOOR: f64 = 1.15;
/// In metres: how far the first view reaches beyond a way.
const AROUND_WAY: f64 = 1.0;
/// In metres: one slab may make steps in many places, and has one mark in each square of this size.
const STEPS_APART: f64 = 3.0;

impl Drawing {
    pub(super) fn add_routes(&mut self, tracer: &Tracer, access: &Access, subject: Instance) {
        let heights = self.level.map_or(f64::MIN..f64::MAX, |level| {
            level.floor - BELOW_STOREY..level.floor + HIGHEST_ON_FLOOR
        });
        let mut figures = vec![tracer.region(
            Role::Reached,
            Style::Shade,
            &access.reached_floor(heights.clone()),
        )];
        if let Some(room) = access.room(subject.element_id()) {
            let is_here = |place: &DVec3| heights.contains(&place.z);
            let parts = Vec::from_iter(room.line.split(|place| !is_here(place)).map(<[_]>::to_vec));
            let role = if room.barriers.is_empty() { Role::Way } else { Role::Barrier };
            let way = tracer.curves(role, Style::Arrow, &parts);
            if !way.paths.is_empty() && self.spots.is_empty() {
                self.focus = self.focus.union(way.bounds.grown(AROUND_WAY));
            }
            figures.push(way);
        }
        self.add(figures);

        let (mut marks, mut marked) = (Vec::new(), HashSet::default());
        for barrier @ &WayBarrier { hindrance, at } in
            access.rooms.iter().flat_map(|room| &room.barriers)
        {
            let place = tracer.on_page(at.truncate());
            let square = if hindrance.kind == HindranceKind::Step {
                (place / STEPS_APART).as_ivec2()
            } else {
                Default::default()
            };
            if heights.contains(&at.z) && marked.insert((barrier.identity(), square)) {
                marks.push(BarrierMark {
                    element: hindrance.element,
                    at: place,
                    words: words(hindrance, self.units),
                });
            }
        }
        self.barriers = Some(marks);
    }
}

fn words(Hindrance { kind, measured, .. }: Hindrance, units: DisplayUnits) -> String {
    let length = units.length(measured);
    match kind {
        HindranceKind::Stair => "stair".into(),
        HindranceKind::Slope(_) => format!("slope {}", slope_ratio(measured)),
        HindranceKind::Step => format!("step {length}"),
        HindranceKind::Headroom | HindranceKind::DoorHeight => format!("{length} high"),
        _ => format!("{length} wide"),
    }
}
