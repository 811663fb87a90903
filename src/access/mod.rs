//! Finds the step-free way to each room, or what bars it, from the shapes of all open files.
//!
//! 1. `floor` drops a grid of points through the `fabric`, and keeps each place where one can stand.
//! 2. `rims` looks between neighbours for walls and steps; `slopes` and `gaps` mark more hindrances.
//! 3. `doors` and `lifts` join points that are no neighbours.
//! 4. `search` spreads from the `start`. It may pass a barrier, but only where nothing else leads on.

mod answer;
mod doors;
mod doorway;
mod fabric;
mod floor;
mod gaps;
mod grid;
mod hindrance;
mod last_resorts;
mod leaves;
mod lift_names;
mod lifts;
mod limits;
mod network;
mod reached;
mod rims;
mod room_floors;
mod rooms;
mod search;
mod slopes;
mod start;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
mod verdict;
mod way;

use foldhash::HashSet;

pub use answer::{
    Access, BELOW_STOREY, BarrierIdentity, RoomAccess, RoomReach, Unsettled, WayBarrier, WayStart,
};
pub use hindrance::{Hindrance, HindranceKind};
pub use limits::{LENGTH_SLACK, SLOPE_SLACK, WayLimits};

use crate::geometry::Geometry;
use crate::model::{ElementId, Instance};
use crate::parallel;
use crate::progress::Progress;
use doors::Door;
use fabric::Fabric;
use lifts::Lift;
use rooms::Spaces;
use search::BestWays;
use start::StartFinder;
use verdict::{MissingShapes, RoomJudge};

pub struct WayRequest<'a> {
    pub limits: &'a WayLimits,
    /// With none, the ways start outside.
    pub from: Option<ElementId>,
    /// What the user has named as lifts.
    pub lifts: &'a [ElementId],
}

/// The error says why no way could be looked for.
pub fn find(
    geometry: &Geometry,
    request: &WayRequest,
    progress: &Progress,
) -> Result<Access, String> {
    let (limits, to_grid) = (request.limits, grid::to_grid(geometry));
    let (mut lifts, shapeless_lifts) = lifts::named_lifts(geometry, to_grid, request.lifts);
    let of_lifts: HashSet<ElementId> =
        lifts.iter().flat_map(|lift| lift.elements.clone()).collect();
    let is_lift = |element: Instance| of_lifts.contains(&element.element_id());
    let is_left_out =
        |one: Instance| is_lift(one) || one.whole().is_some_and(is_lift) || doors::is_door(one);
    let mut fabric = Fabric::new(geometry, to_grid, &is_left_out, progress);
    let doorways = doors::doorways(geometry, to_grid, &mut fabric);
    let (spaces, floor) = Spaces::with_floor(geometry, to_grid, &mut fabric, &of_lifts, progress)?;

    let mut network = rims::network(&fabric, &floor, limits, progress);
    slopes::mark_slopes(&mut network, limits);
    slopes::mark_low_points(&mut network, limits);
    gaps::mark_gaps(&mut network, limits);
    let (network, in_rooms) = (&network, &spaces.points());

    let doors = &parallel::map(&doorways, |&doorway| Door::new(doorway, network, limits));
    lifts::find_stops(&mut lifts, doors, network, in_rooms, limits);
    let finder = StartFinder { geometry, to_grid, network, doors, in_rooms };
    let (start, mut connections) = match request.from {
        Some(from) => (WayStart::At(from), finder.at(geometry.at(from))),
        None => finder.outside(),
    };
    if let (Some(from), []) = (request.from, &connections[..]) {
        return Err(format!("there is no floor to start from at {}", geometry.at(from).label()));
    }
    let has_start = !connections.is_empty();
    let finishes = doors::missing_finishes(doors, network, limits);
    connections.append(&mut doors::connections(doors, &finishes, network, limits));
    connections.extend(lifts.iter().flat_map(|lift| lift.rides(network)));
    let mut ways = BestWays::new(network, limits.width / 2.0);
    ways.spread(connections, progress);
    last_resorts::try_last_resorts(&mut ways, doors, &lifts, progress);

    let from_grid = to_grid.inverse();
    let judge = RoomJudge {
        ways: &ways,
        lifts: &lifts,
        has_start,
        has_doors: !doorways.is_empty(),
        missing: MissingShapes::new(&fabric.unreadable, &shapeless_lifts),
        from_grid,
    };
    let unreadable = fabric.unreadable.iter().chain(&shapeless_lifts);
    let doubtful = fabric.parts.iter().filter(|part| part.is_in_doubt);
    Ok(Access {
        start,
        rooms: parallel::map(&spaces.0, |space| judge.answer(space)),
        lifts: lifts.iter().map(Lift::found).collect(),
        unreadable: unreadable.map(|one| one.element_id()).collect(),
        doubtful: doubtful.map(|part| part.element.element_id()).collect(),
        missing_finish: finishes.values().copied().reduce(f64::max),
        floorless: spaces.floorless(),
        rows: reached::reached_rows(&ways),
        from_grid,
    })
}
