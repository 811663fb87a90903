//! The axes of structural grids, with their names.

use foldhash::HashSet;
use glam::Vec3Swizzles;

use super::tracer::Tracer;
use crate::building;
use crate::model::Instance;
use crate::plot::Role;
use crate::plot::doubts::Doubt;
use crate::plot::drawing::{Drawing, Figure, GridLabel, Style, short};
use crate::plot::rect::TOP_RIGHT;
use crate::text::fit;

/// No real plan has more, and more would hide it.
const MOST_AXES: usize = 400;
/// In columns: what fits in the circle at the end of an axis.
const LONGEST_NAME: usize = 6;

impl Drawing {
    /// The grids of the plan's storey. Where it has none, those of all storeys serve.
    pub(super) fn add_grids(&mut self, tracer: &Tracer, subject: Instance) {
        let geometry = &tracer.project.geometry;
        let mut grids: Vec<_> = tracer.project.all("IfcGrid").collect();
        let is_at_level = |grid: &Instance| {
            let storey = building::storey_of(*grid);
            let height = storey.and_then(|storey| building::storey_height(geometry, storey));
            let Some((level, height)) = self.level.zip(height) else { return false };
            let [bottom, top] = level.range();
            (bottom..top).contains(&height)
        };
        if grids.iter().any(is_at_level) {
            grids.retain(is_at_level);
        }
        let (mut seen, mut figures) = (HashSet::default(), Vec::new());
        'grids: for grid in grids {
            let lists = ["UAxes", "VAxes", "WAxes"].into_iter();
            let axes: Vec<_> = lists.flat_map(|list| grid.get(list).instances()).collect();
            let curves = geometry.sketch(grid);
            // If an axis cannot be read, it is not known which name goes with which line.
            let are_paired = curves.len() == axes.len();
            for (n, curve) in curves.iter().enumerate() {
                let mut line = tracer.path(curve.iter().map(|point| point.xy()));
                let [first, .., last] = line[..] else { continue };
                let middle = first.midpoint(last);
                let place =
                    [middle, (last - first).abs()].map(|metres| metres.round().as_i64vec2());
                let tag =
                    axes.get(n).filter(|_| are_paired).and_then(|one| one.get("AxisTag").text());
                let name = fit(&short(&tag.unwrap_or_default()), LONGEST_NAME).into_owned();
                if !seen.insert((name.clone(), place)) {
                    continue;
                }
                if seen.len() > MOST_AXES {
                    let reason = format!("a plan shows only the first {MOST_AXES} grid lines");
                    self.doubts.push(Doubt::uncertain(grid, reason));
                    break 'grids;
                }
                // Names go above and to the right, since the dimensions are below and to the left.
                if (last - first).dot(TOP_RIGHT) > 0.0 {
                    line.reverse();
                }
                if grid != subject {
                    let figure = Figure::new(Role::Surroundings, Style::Grid, vec![line.clone()]);
                    figures.push(Figure { height: f64::MAX, ..figure });
                }
                if !name.is_empty() {
                    self.grid_labels.push(GridLabel { name, line });
                }
            }
        }
        self.add(figures);
    }
}
