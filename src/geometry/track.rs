//! A curve along which things are placed by their distance from its start, as on a road.

use glam::{DAffine3, DVec2, DVec3};

use super::curve::SAME;

/// The longest chord on a bend of an alignment, in metres.
const CHORD: f64 = 0.5;

/// In metres. A corner that is nearer to a station is at that station.
const SHORTEST_STEP: f64 = 1e-3;

/// What the corners of a track stand for.
#[derive(Clone, Copy)]
pub enum Bends {
    Sharp,
    /// They are the ends of a curve's chords.
    Smooth,
}

/// Values at ascending distances. It runs straight on beyond both ends.
pub struct Track {
    distances: Vec<f64>,
    points: Vec<DVec3>,
    /// Its direction is taken between points this far ahead and behind, which smooths out chords.
    reach: f64,
}

impl Track {
    /// None unless two of the distances ascend. Those that do not are left out.
    pub fn new(samples: impl Iterator<Item = (f64, DVec3)>, bends: Bends) -> Option<Track> {
        let mut samples: Vec<_> = samples.collect();
        samples.dedup_by(|next, last| {
            next.0.partial_cmp(&(last.0 + SAME)).is_none_or(|order| order.is_le())
        });
        let (distances, points): (Vec<_>, _) = samples.into_iter().unzip();
        if distances.len() < 2 {
            return None;
        }
        let reach = match bends {
            Bends::Sharp => SHORTEST_STEP,
            Bends::Smooth => CHORD,
        };
        Some(Track { distances, points, reach })
    }

    /// Measured along the polyline itself.
    pub fn along(points: &[DVec3], bends: Bends) -> Option<Track> {
        let measured = points.iter().scan((0.0, *points.first()?), |last, &point| {
            *last = (last.0 + last.1.distance(point), point);
            Some(*last)
        });
        Track::new(measured, bends)
    }

    pub fn points(&self) -> &[DVec3] {
        &self.points
    }

    pub fn range(&self) -> (f64, f64) {
        (self.distances[0], self.distances[self.distances.len() - 1])
    }

    /// Both distances, and those of its corners between them.
    pub fn steps(&self, from: f64, to: f64) -> Vec<f64> {
        let first = self.distances.partition_point(|&distance| distance <= from + SHORTEST_STEP);
        let inner = self.distances[first..]
            .iter()
            .copied()
            .take_while(|&distance| distance < to - SHORTEST_STEP);
        [from].into_iter().chain(inner).chain([to]).collect()
    }

    /// The distances at which either track has a corner, within the range of both.
    pub fn steps_with(&self, other: &Track) -> Vec<f64> {
        let (from, to) = (self.range().0.max(other.range().0), self.range().1.min(other.range().1));
        let mut steps = [self.steps(from, to), other.steps(from, to)].concat();
        steps.sort_by(f64::total_cmp);
        steps
    }

    pub fn at(&self, distance: f64) -> DVec3 {
        let next =
            self.distances.partition_point(|&own| own <= distance).clamp(1, self.points.len() - 1);
        let (from, to) = (self.distances[next - 1], self.distances[next]);
        self.points[next - 1]
            + (self.points[next] - self.points[next - 1]) * ((distance - from) / (to - from))
    }

    /// With x ahead, y level and to the left, and z up.
    pub fn frame(&self, distance: f64) -> DAffine3 {
        let x = (self.at(distance + self.reach) - self.at(distance - self.reach))
            .normalize_or(DVec3::X);
        let y = DVec3::Z.cross(x).normalize_or(DVec3::Y);
        DAffine3::from_cols(x, y, x.cross(y), self.at(distance))
    }
}

/// How many chords a bend of this length needs.
pub fn steps_along(length: f64) -> usize {
    /// A short bend still shows its shape, and one of 10 km or more costs no more.
    const STEPS: (usize, usize) = (8, 20_000);
    ((length.abs() / CHORD).ceil() as usize).clamp(STEPS.0, STEPS.1)
}

/// The plane curve of this length that sets out from the origin along x, given its heading after
/// each distance.
pub fn steered(length: f64, steps: usize, heading: impl Fn(f64) -> f64) -> Vec<DVec3> {
    let step = length / steps as f64;
    let ahead = |steps: f64| DVec2::from_angle(heading(steps * step) - heading(0.0));
    let points = (0..steps).map(|n| n as f64).scan(DVec2::ZERO, |point, n| {
        *point += (ahead(n) + 4.0 * ahead(n + 0.5) + ahead(n + 1.0)) * step / 6.0;
        Some(point.extend(0.0))
    });
    [DVec3::ZERO].into_iter().chain(points).collect()
}
