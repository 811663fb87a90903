//! What is seen from the side: the faces and lines of the elements that nothing hides.

use std::sync::Arc;

use glam::{DAffine3, DVec2, DVec3};

use super::depth::{DepthMap, FLUSH, FlatTriangle};
use super::edges::{VisibleLines, Weight, features};
use super::patches::patches;
use crate::geometry::{Body, Bounds, Geometry, NoShape};
use crate::model::Instance;
use crate::parallel;
use crate::plane::clipped;
use crate::plot::Role;
use crate::plot::doubts::Doubt;
use crate::plot::drawing::{Figure, Polyline, Style};
use crate::plot::rect::Rect;
use crate::progress::Progress;
use crate::sort::Sort;

/// How many elements are meshed at a time. Those behind them need not be, if they are hidden.
const BATCH: usize = 256;
/// The limits on the work for one drawing. The nearest elements come first.
const MOST_ELEMENTS: usize = 40_000;
const MOST_TRIANGLES: usize = 3_000_000;
const MOST_PIXEL_TESTS: usize = 500_000_000;

pub struct ElementInView<'m> {
    pub element: Instance<'m>,
    /// In the view's coordinates. It may be too large.
    pub bounds: Bounds,
    pub role: Role,
    pub is_glazed: bool,
    /// In metres: how much nearer it is taken to be, so that its neighbours do not hide it.
    pub advance: f64,
}

#[derive(Default)]
pub struct LineOfSight {
    pub figures: Vec<Figure>,
    pub doubts: Vec<Doubt>,
    /// How many elements that may be visible were beyond the limits.
    pub left_out: usize,
}

/// `view` leads from the project's coordinates to x and y on the page, and z away from the viewer.
/// What is nearer than z = 0 is cut away.
pub fn look(
    geometry: &Geometry,
    mut candidates: Vec<ElementInView>,
    view: DAffine3,
    window: Rect,
    progress: &Progress,
) -> LineOfSight {
    candidates.order_by(|a, b| a.near_bounds().min.z.total_cmp(&b.near_bounds().min.z));
    let (mut map, mut sight) = (DepthMap::new(window), LineOfSight::default());
    let (mut drawn, mut triangles): (Vec<(&ElementInView, Arc<Body>)>, usize) = Default::default();
    progress.start(candidates.len().div_ceil(BATCH));
    for batch in candidates.chunks(BATCH).take_while(|_| !progress.is_cancelled()) {
        let open =
            parallel::flat_map(batch, |one| Some(one).filter(|one| !map.hides(one.near_bounds())));
        progress.advance();
        if drawn.len() > MOST_ELEMENTS || triangles > MOST_TRIANGLES || map.work > MOST_PIXEL_TESTS
        {
            sight.left_out += open.len();
            continue;
        }
        let bodies =
            parallel::map(&open, |one| geometry.body(one.element).inspect(|body| _ = body.net()));
        for (candidate, body) in open.into_iter().zip(bodies) {
            match body {
                Ok(_) if triangles > MOST_TRIANGLES || map.work > MOST_PIXEL_TESTS => {
                    sight.left_out += 1
                }
                Ok(body) => {
                    triangles += candidate.add_to(&mut map, &body, drawn.len() as u32, view);
                    drawn.push((candidate, body));
                }
                Err(NoShape::Failed(reason)) => {
                    sight.doubts.push(Doubt::not_drawn(candidate.element, reason))
                }
                Err(NoShape::NoBody) => {}
            }
        }
    }
    if progress.is_cancelled() {
        return sight;
    }
    let patches = patches(&map);
    let seen = parallel::flat_map(&Vec::from_iter(0..drawn.len() as u32), |&owner| {
        let ((candidate, body), areas) = (&drawn[owner as usize], patches.get(&owner));
        if progress.is_cancelled() || areas.is_none() && map.hides(candidate.near_bounds()) {
            return None;
        }
        let (solids, doubt) = body.net_with_doubt();
        let mut lines = VisibleLines::default();
        for solid in solids {
            for edge in features(&solid.moved(candidate.advanced(view))) {
                lines.add(&map, owner, edge, -candidate.advance);
            }
        }
        let figures =
            candidate.figures(areas.cloned().unwrap_or_default(), &lines.lines, map.pixel);
        let doubt = doubt.filter(|_| !figures.is_empty());
        Some((figures, doubt.map(|reason| Doubt::uncertain(candidate.element, reason.into()))))
    });
    for (figures, doubt) in seen {
        sight.figures.extend(figures);
        sight.doubts.extend(doubt);
    }
    sight
}

impl ElementInView<'_> {
    fn near_bounds(&self) -> Bounds {
        let nearer = DVec3::Z * self.advance;
        Bounds { min: self.bounds.min - nearer, max: self.bounds.max - nearer }
    }

    fn advanced(&self, view: DAffine3) -> DAffine3 {
        DAffine3::from_translation(DVec3::NEG_Z * self.advance) * view
    }

    /// Gives the number of its triangles.
    fn add_to(&self, map: &mut DepthMap, body: &Body, owner: u32, view: DAffine3) -> usize {
        let (front, mut count) = (-self.advance, 0);
        for solid in body.net() {
            let points =
                Vec::from_iter(solid.moved(self.advanced(view)).points().map(|at| map.place(at)));
            let mut add = |corners| {
                if let Some(triangle) = FlatTriangle::new(corners, owner) {
                    map.add(triangle);
                }
            };
            for &[a, b, c] in &solid.shared.triangles {
                let [a, b, c] = [points[a as usize], points[b as usize], points[c as usize]];
                if a.z.min(b.z).min(c.z) >= front {
                    add([a, b, c]);
                } else if let [first, rest @ ..] = &clipped(&[a, b, c], |at| at.z - front)[..] {
                    rest.array_windows().for_each(|&[b, c]| add([*first, b, c]));
                }
            }
            count += solid.shared.triangles.len();
        }
        count
    }

    fn figures(
        &self,
        [upright, sloping]: [Vec<Polyline>; 2],
        lines: &[(Weight, [DVec2; 2])],
        pixel: f64,
    ) -> Vec<Figure> {
        let tints = if self.is_glazed { [Style::Glass; 2] } else { [Style::Face, Style::Slope] };
        let of_weight = |weight| {
            lines.iter().filter(|line| line.0 == weight).map(|line| line.1.into()).collect()
        };
        let mut figures = vec![
            Figure::new(self.role, tints[0], upright),
            Figure::new(self.role, tints[1], sloping),
            Figure::new(self.role, Style::Line, of_weight(Weight::Plain)),
            Figure::new(self.role, Style::Silhouette, of_weight(Weight::Silhouette)),
        ];
        // How far apart its lines are, on the whole.
        let length: f64 = lines.iter().map(|(_, [a, b])| a.distance(*b)).sum();
        let area = figures[0].area() + figures[1].area();
        let is_tinted = area > 0.0;
        figures.retain(|figure| !figure.paths.is_empty());
        for figure in &mut figures {
            figure.element = Some(self.element.element_id());
            figure.height = if figure.style.is_tint() { 0.0 } else { 1.0 };
            // What is too thin to have a pixel has only its lines, however coarse the cells are.
            figure.grain = if is_tinted {
                (area / length.max(FLUSH)).max(pixel)
            } else {
                figure.bounds.size().max_element()
            };
        }
        figures
    }
}
