//! What an upright plane passes through, and the storeys beside it.

use glam::{DAffine3, DVec2, DVec3, Vec3Swizzles};

use crate::building::{self, Category};
use crate::geometry::{Body, Geometry, Region};
use crate::model::Instance;
use crate::plot::Role;
use crate::plot::drawing::{Figure, Polyline, StoreyMark, Style, short};
use crate::plot::rect::Rect;
use crate::sort::Sort;
use crate::text::DisplayUnits;

/// The cut through a body where `view` has z = 0, within a window, and any doubt of it.
pub fn slice(
    body: &Body,
    category: Category,
    role: Role,
    view: DAffine3,
    window: Rect,
) -> (Figure, Option<String>) {
    let lines = || Figure::new(role, Style::Silhouette, crossings(body, view, window));
    if category == Category::Terrain {
        return (lines(), None);
    }
    let (mut cut, doubt) = body.cut_moved(view);
    if cut.is_empty() {
        // Loose faces enclose nothing that could be filled.
        return (lines(), None);
    }
    if !window.holds(Rect::around(cut.rings().flatten().copied())) {
        cut = cut.intersection(&Region(vec![vec![window.corners().into()]]));
    }
    let style = match category {
        Category::Room | Category::Zone | Category::Unseen if role == Role::Selection => {
            Style::Outline
        }
        Category::Room | Category::Zone => Style::Room,
        Category::Door | Category::Window | Category::Fitting if role == Role::Cut => Style::Seen,
        _ => Style::Solid,
    };
    let figure = Figure::new(role, style, cut.rings().cloned().collect());
    (Figure { height: f64::INFINITY, is_item: category == Category::Fitting, ..figure }, doubt)
}

fn crossings(body: &Body, view: DAffine3, window: Rect) -> Vec<Polyline> {
    let mut lines = Vec::new();
    for solid in body.net() {
        for [a, b, c] in solid.moved(view).corners() {
            let sides = [(a, b), (b, c), (c, a)].into_iter();
            let crossing = sides.filter(|(from, to)| (from.z > 0.0) != (to.z > 0.0));
            let at = |(from, to): (DVec3, DVec3)| from.lerp(to, from.z / (from.z - to.z)).xy();
            if let Ok(ends) = <[DVec2; 2]>::try_from(Vec::from_iter(crossing.map(at))) {
                lines.extend(window.part_of(ends).map(Vec::from));
            }
        }
    }
    lines
}

/// The storeys of the subject's building between two heights, from the lowest up.
pub fn storey_marks(
    geometry: &Geometry,
    subject: Instance,
    [bottom, top]: [f64; 2],
    units: DisplayUnits,
) -> Vec<StoreyMark> {
    let building_of = |one: Instance| {
        let mut around = [one].into_iter().chain(one.ancestors());
        around.find(|above| above.is_a("IfcBuilding")).map(Instance::element_id)
    };
    let mut groups = building::joined_storeys(geometry);
    if let Some(own) = building_of(subject) {
        groups.retain(|same| same.iter().any(|&storey| building_of(storey) == Some(own)));
    }
    let main_file = building::main_file(geometry).id;
    let is_main = |storey: &&Instance| storey.model().id == main_file;
    if groups.iter().any(|same| same.iter().any(|storey| is_main(&storey))) {
        groups.retain(|same| same.iter().any(|storey| is_main(&storey)));
    }
    let mut marks = Vec::from_iter(groups.iter().filter_map(|same| {
        let storey = *same.iter().find(is_main).or(same.first())?;
        let height =
            building::storey_height(geometry, storey).filter(|at| (bottom..top).contains(at))?;
        let base = storey.whole().and_then(|whole| geometry.placement(whole));
        let elevation = signed(height - base.map_or(0.0, |base| base.translation.z), units);
        Some(StoreyMark { name: short(&storey.label()), height, elevation })
    }));
    marks.order_by(|a, b| a.height.total_cmp(&b.height));
    marks.dedup_by(|a, b| a.name == b.name && a.elevation == b.elevation);
    marks
}

/// `+3.060`, as heights are written on drawings.
fn signed(metres: f64, units: DisplayUnits) -> String {
    let millimetres = (metres * 1000.0).round();
    let sign = if millimetres < 0.0 { '-' } else { '+' };
    match units {
        DisplayUnits::Metric => format!("{sign}{:.3}", millimetres.abs() / 1000.0),
        DisplayUnits::Imperial => format!("{sign}{}", units.length(metres.abs())),
    }
}
