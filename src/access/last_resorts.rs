//! Connections that are tried only for the floor to which nothing else leads, to explain why.

use foldhash::{HashMap, HashSet};

use super::doors::Door;
use super::hindrance::{Hindrance, HindranceKind};
use super::lifts::Lift;
use super::network::{Network, PointState, stair_in};
use super::search::{BestWays, Connection};
use crate::model::ElementId;
use crate::progress::Progress;
use crate::sort::Sort;
use crate::statistics::{greatest, least};

/// In metres: two doors that are nearer in height may be joined by a floor that is not modelled.
const SAME_LEVEL: f64 = 1.0;
/// Each round leads at least one storey further, and no building has more.
const MOST_ROUNDS: usize = 200;

pub fn try_last_resorts(ways: &mut BestWays, doors: &[Door], lifts: &[Lift], progress: &Progress) {
    let stairs = stairs(ways.network);
    let of_lifts: HashSet<usize> =
        lifts.iter().flat_map(|lift| &lift.stops).map(|stop| stop.to).collect();
    let mut to_nowhere = Vec::new();
    for door in doors.iter().filter(|door| door.doorway.has_door) {
        if let [Some(inside), None] | [None, Some(inside)] = door.floors
            && !of_lifts.contains(&inside)
        {
            to_nowhere.push((inside, door));
        }
    }
    for _ in 0..MOST_ROUNDS {
        let leads_on = |stair: &&Connection| {
            stair.from.is_some_and(|it| ways.has_way(it)) && !ways.has_way(stair.to)
        };
        let mut more = Vec::from_iter(stairs.iter().filter(leads_on).cloned());
        if more.is_empty() {
            more = over_missing_floor(ways, &to_nowhere);
        }
        if more.is_empty() || progress.is_cancelled() {
            break;
        }
        ways.spread(more, progress);
    }
}

/// From end to end of each stair, both ways. A wall may run through it, or it may have no headroom,
/// but it is still what bars the way to the floor above.
fn stairs(network: &Network) -> Vec<Connection> {
    let mut ends: HashMap<ElementId, (Hindrance, Vec<usize>)> = HashMap::default();
    for rim in &network.rims {
        if let Some((point, _)) = rim.beyond
            && stair_in(network.part_under(point as usize), 0.0).is_none()
            && network.states[point as usize] != PointState::Closed
            && let Some(stair) = stair_in(network.part_under(rim.point as usize), 0.0)
        {
            ends.entry(stair.element).or_insert((stair, Vec::new())).1.push(point as usize);
        }
    }
    let mut connections = Vec::new();
    for (stair, points) in ends.into_values() {
        let height = |&point: &usize| network.floor.points[point].height();
        let ends = least(points.iter().copied(), height).zip(greatest(points, height));
        for (from, to) in ends.into_iter().flat_map(|(foot, head)| [(foot, head), (head, foot)]) {
            let line = vec![network.floor.points[from].place()];
            let hindrances = vec![(stair, line[0])];
            connections.push(Connection {
                from: Some(from),
                to,
                line,
                via: Vec::new(),
                hindrances,
            });
        }
    }
    connections.order_by_key(|connection| (connection.from, connection.to));
    connections
}

/// Out by one door that has no floor beyond it, and in by another. Each comes with its inner point.
fn over_missing_floor(ways: &BestWays, doors: &[(usize, &Door)]) -> Vec<Connection> {
    let (exits, entries): (Vec<_>, Vec<_>) =
        doors.iter().partition(|(inside, _)| ways.has_way(*inside));
    let connections = entries.into_iter().filter_map(|&(to, door): &(usize, &Door)| {
        let (middle, element) = (door.doorway.middle, door.doorway.element.element_id());
        let level =
            exits.iter().filter(|(_, exit)| (exit.doorway.middle.z - middle.z).abs() < SAME_LEVEL);
        let from = ways.easiest(&Vec::from_iter(level.map(|(inside, _)| *inside)))?;
        let mut connection = door.passed(Some(from), to, ways.network);
        let doubt = Hindrance { kind: HindranceKind::NoFloorBeyond, element, measured: 0.0 };
        connection.hindrances.push((doubt, middle));
        Some(connection)
    });
    connections.collect()
}
