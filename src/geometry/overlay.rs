//! Unions and differences of regions, within a budget.

use glam::DVec2;

use super::Region;
use super::boolean::CONTACT;
use super::limits::{Budget, Spent};
use super::region::Ring;
use crate::plane::{around, extent, rectangle};

/// What a side and a crossing cost, in comparisons of two sides.
const SIDE_COST: usize = 20;
const CROSSING_COST: usize = 400;
/// Sides that cross at a glancing angle are split many times over.
const GLANCE_COST: usize = 10_000;
/// The sine of such an angle.
const GLANCING: f64 = 1e-4;

/// Pieces that cost more than this together are united half by half, which hides most crossings.
const CHEAP: usize = 5_000_000;

/// The work on one outline or cut.
pub struct Flattener {
    budget: Budget,
    /// Whether the budget ran out, so that a region came out too large.
    pub is_rough: bool,
}

impl Flattener {
    pub fn new(steps: usize) -> Flattener {
        Flattener { budget: Budget::new(steps), is_rough: false }
    }

    /// What the rings of the pieces wind round, or else the rectangle around them.
    pub fn unite<T>(&mut self, pieces: &[T], rings_of: fn(&[T]) -> Vec<Ring>) -> Region {
        self.by_halves(pieces, rings_of).unwrap_or_else(|Spent| {
            self.is_rough = true;
            let (min, max) = extent(rings_of(pieces).into_iter().flatten());
            if min.x < max.x {
                Region(vec![vec![rectangle(min, max).into()]])
            } else {
                Region::default()
            }
        })
    }

    /// A solid less its openings, or else the solid. An opening as deep as its wall leaves no skin.
    pub fn less(&mut self, solid: Region, openings: &Region) -> Region {
        if openings.is_empty() {
            return solid;
        }
        // A rectangle that stands in for the openings would take too much away.
        self.is_rough |= self.afford(&solid, openings).is_err();
        if self.is_rough { solid } else { solid.difference(&openings.grow(CONTACT)) }
    }

    fn by_halves<T>(
        &mut self,
        pieces: &[T],
        rings_of: fn(&[T]) -> Vec<Ring>,
    ) -> Result<Region, Spent> {
        self.budget.spend(pieces.len())?;
        let rings = rings_of(pieces);
        let meetings = self.meetings(rings.iter())?;
        if meetings <= CHEAP || pieces.len() == 1 {
            self.budget.spend(meetings)?;
            return Ok(Region::enclosed_by(&rings));
        }
        drop(rings);
        let (first, second) = pieces.split_at(pieces.len() / 2);
        let (first, second) = (self.by_halves(first, rings_of)?, self.by_halves(second, rings_of)?);
        self.afford(&first, &second)?;
        Ok(first.union(&second))
    }

    fn afford(&mut self, one: &Region, other: &Region) -> Result<(), Spent> {
        let meetings = self.meetings(one.rings().chain(other.rings()))?;
        self.budget.spend(meetings)
    }

    /// About what it costs to compare the sides that come near one another, judged by a sample.
    /// The sides themselves and the sample are paid for here.
    fn meetings<'r>(&mut self, rings: impl Iterator<Item = &'r Ring>) -> Result<usize, Spent> {
        /// One pair in so many is looked at, and no more than the second number in all.
        const SPARSENESS: usize = 1000;
        const MOST_SAMPLES: usize = 1_000_000;
        let all: Vec<_> = rings.flat_map(|ring| around(ring)).collect();
        let pairs = all.len().saturating_mul(all.len()) / 2;
        let samples = (pairs / SPARSENESS).min(MOST_SAMPLES);
        self.budget.spend(all.len() * SIDE_COST + samples)?;
        // Irrational steps spread the sample evenly over the pairs, whatever pattern the sides have.
        let side =
            |n: usize, step: f64| all[((n as f64 * step).fract() * all.len() as f64) as usize];
        let costs =
            (1..=samples).map(|n| cost(side(n, 0.754_877_666_247), side(n, 0.569_840_290_998)));
        Ok(costs.sum::<usize>().saturating_mul(pairs / samples.max(1)))
    }
}

fn cost((a, b): (DVec2, DVec2), (c, d): (DVec2, DVec2)) -> usize {
    let parts = |a: DVec2, b: DVec2, c: DVec2, d: DVec2| {
        (b - a).perp_dot(c - a) * (b - a).perp_dot(d - a) < 0.0
    };
    if a.min(b).cmpgt(c.max(d)).any() || c.min(d).cmpgt(a.max(b)).any() {
        0
    } else if parts(a, b, c, d) && parts(c, d, a, b) {
        let sine = (b - a).normalize().perp_dot((d - c).normalize());
        if sine.abs() < GLANCING { GLANCE_COST } else { CROSSING_COST }
    } else {
        1
    }
}
