//! A ramp or stair unrolled along its walking line.

mod unroll;

use std::collections::BTreeMap;

use foldhash::HashSet;
use glam::{DVec2, Vec3Swizzles, dvec2};

use super::doubts::Doubt;
use super::drawing::{
    DimensionLine, Drawing, DrawingKind, Figure, Label, Polyline, Style, Wording, short,
};
use super::rect::Rect;
use super::{PlotOptions, Role};
use crate::flight::{Form, Headroom, Route, RouteKind, Stretch};
use crate::geometry::{NoShape, Region};
use crate::model::{ElementId, Instance};
use crate::parallel;
use crate::project::Project;
use crate::statistics::least;
use crate::text::{DisplayUnits, count, slope, slope_ratio};
use unroll::{Leg, Unrolled};

// Lengths are in metres.

/// How much is shown before the foot and after the head, and below and above them.
const MARGIN: DVec2 = dvec2(0.5, 0.3);
/// More headroom than this is pointed at, since drawing all of it would dwarf the flight.
const MOST_HEADROOM_DRAWN: f64 = 3.2;
/// The length of the arrow that points at it.
const POINTER: f64 = 0.8;
/// Half the length of the line that stands for what is overhead.
const HALF_SOFFIT: f64 = 0.2;
/// Coarser cells cannot tell a stair's soffit from its steps.
const SOFFIT_GRAIN: f64 = 0.06;
/// In coarser cells the line through the nosings would fill in the steps.
const NOSING_GRAIN: f64 = 0.02;
/// A line of more legs than this gets its surface drawn, but no cut through the bodies.
const MOST_LEGS: usize = 600;

/// The cut along the walking line, with each flight's figures and the least headroom.
pub fn section(
    project: &Project,
    subject: Instance,
    options: &PlotOptions,
) -> Result<Drawing, String> {
    let route = project.flights.route(subject)?;
    let points = route.stretches.iter().flat_map(|stretch| &stretch.line);
    let line = Unrolled::new(&points.map(|point| point.xy()).collect::<Vec<_>>(), MARGIN.x);
    let mut stations = line.stations.iter().copied();
    let pitches: Vec<Polyline> = (route.stretches.iter())
        .map(|stretch| stretch.line.iter().zip(&mut stations).map(|(p, s)| dvec2(s, p.z)).collect())
        .collect();
    let surfaces = route.stretches.iter().zip(&pitches).map(|(one, pitch)| surface(one, pitch));
    let surface = Figure::new(Role::Selection, Style::Line, surfaces.collect());
    let extent = surface.bounds;
    if extent.is_empty() {
        return Err("it has no walking line".into());
    }
    let mut drawing = Drawing {
        title: short(&subject.label()),
        kind: if route.kind == RouteKind::Ramp {
            DrawingKind::FlatSection
        } else {
            DrawingKind::Section
        },
        units: options.units,
        focus: Rect { min: extent.min - MARGIN, max: extent.max + MARGIN },
        has_emphasis: true,
        ..Drawing::default()
    };
    let headroom = match project.flights.least_headroom(&route) {
        Ok(least) => drawing.mark_headroom(least, &line.legs),
        Err(reason) => format!("headroom unknown: {reason}"),
    };
    drawing.caption = Wording::new([format!("along the walking line; {headroom}"), headroom]);
    drawing.dimension(subject, &route, &surface);
    drawing.add([surface, nosing_lines(&route, pitches)]);
    if line.legs.len() <= MOST_LEGS {
        let grain = if route.kind == RouteKind::Stair { SOFFIT_GRAIN } else { f64::INFINITY };
        let (figures, doubts): (Vec<_>, Vec<_>) =
            cuts(project, subject, &line.legs, drawing.focus, grain).into_iter().unzip();
        drawing.add(figures);
        drawing.doubts.extend(doubts.into_iter().flatten());
    }
    let own_file = subject.model().id;
    if drawing.figures.iter().filter_map(|figure| figure.element).any(|one| one.file != own_file) {
        drawing.letter_files(project, own_file);
        drawing.note_files_in_view();
    }
    Ok(drawing)
}

/// What one walks on. `pitch` is the walking line, which on a stair joins the nosings.
fn surface(stretch: &Stretch, pitch: &Polyline) -> Polyline {
    if stretch.steps().is_none() {
        return pitch.clone();
    }
    let below = [stretch.foot].into_iter().chain(pitch.iter().map(|nosing| nosing.y));
    pitch.iter().zip(below).flat_map(|(&nosing, below)| [nosing.with_y(below), nosing]).collect()
}

/// Headroom on a stair is measured from these.
fn nosing_lines(route: &Route, pitches: Vec<Polyline>) -> Figure {
    let stairs = route.stretches.iter().zip(pitches).filter(|(one, _)| one.steps().is_some());
    Figure::new(Role::WalkingLine, Style::Line, stairs.map(|(_, pitch)| pitch).collect())
        .with_grain(NOSING_GRAIN)
}

/// Through the subject and all else that the line passes, within a window. The grain is the subject's.
fn cuts(
    project: &Project,
    subject: Instance,
    legs: &[Leg],
    window: Rect,
    grain: f64,
) -> Vec<(Figure, Option<Doubt>)> {
    let mut crossed: BTreeMap<ElementId, Vec<Leg>> = BTreeMap::new();
    for &leg in legs {
        for element in project.geometry.near(leg.bounds(window)) {
            crossed.entry(element.element_id()).or_default().push(leg);
        }
    }
    let own: HashSet<_> = [subject].into_iter().chain(subject.descendants()).collect();
    parallel::flat_map(&Vec::from_iter(crossed), |&(id, ref legs)| {
        let element = project.at(id);
        let (mut pieces, mut doubt) = (Vec::new(), None);
        match project.geometry.body(element) {
            Ok(body) => {
                for leg in legs {
                    let (piece, reason) = leg.cut(&body, window);
                    if let Some(reason) = reason.filter(|_| !piece.is_empty()) {
                        doubt = Some(Doubt::uncertain(element, reason));
                    }
                    pieces.push(piece);
                }
            }
            Err(NoShape::Failed(reason)) => doubt = Some(Doubt::not_drawn(element, reason)),
            Err(NoShape::NoBody) => return None,
        }
        let rings =
            Region::enclosed_by(pieces.iter().flat_map(Region::rings)).rings().cloned().collect();
        let figure = if own.contains(&element) {
            Figure::new(Role::Selection, Style::Outline, rings).with_grain(grain)
        } else {
            Figure::new(Role::Surroundings, Style::Solid, rings)
        };
        Some((Figure { element: Some(id), ..figure }, doubt))
    })
}

impl Drawing {
    /// Gives it back in words.
    fn mark_headroom(&mut self, Headroom { height, at, .. }: Headroom, legs: &[Leg]) -> String {
        let leg = least(legs, |leg| leg.distance_to(at.xy()));
        let foot = dvec2(leg.map_or(0.0, |leg| leg.station_of(at.xy())), at.z);
        let length = self.units.length(height);
        let is_drawn = height <= MOST_HEADROOM_DRAWN;
        let head = foot + DVec2::Y * if is_drawn { height } else { POINTER };
        let extra = (head.y + MARGIN.y - self.focus.max.y).max(0.0);
        self.focus.max.y += extra;
        let named = format!("least headroom {length}");
        if is_drawn {
            // The caption gives the figure too.
            self.spare_height = extra;
            // The point may lie beside the walking line, where the cut misses what is above it.
            let soffit = [-HALF_SOFFIT, HALF_SOFFIT].map(|reach| head + DVec2::X * reach).into();
            self.add([Figure::new(Role::Annotation, Style::Line, vec![soffit])]);
            let lines = vec![Wording::new([length]), Wording::new(["headroom"])];
            self.dimensions.push(DimensionLine::new([foot, head], DVec2::X, None, lines));
        } else {
            self.add([Figure::new(Role::Annotation, Style::Arrow, vec![vec![foot, head]])]);
            let half = dvec2(self.focus.size().x / 3.0, POINTER);
            let x =
                head.x.max(self.focus.min.x + half.x / 2.0).min(self.focus.max.x - half.x / 2.0);
            let middle = dvec2(x, head.y + MARGIN.y / 2.0);
            let room = Rect { min: middle - half, max: middle + half };
            self.labels.push(Label::new(Wording::new([&named, &length]), room));
        }
        named
    }

    /// The run of each stretch with its figures under it, and the whole rise at the side.
    fn dimension(&mut self, subject: Instance, route: &Route, surface: &Figure) {
        let (units, Rect { min, max }) = (self.units, self.focus);
        for (stretch, path) in route.stretches.iter().zip(&surface.paths) {
            let mut lines = vec![or_terse([units.length(stretch.run())])];
            let element = subject.model().get(stretch.element).unwrap_or(subject);
            let is_named = element.is_any(&["IfcRampFlight", "IfcStairFlight", "IfcSlab"]);
            let kind = if stretch.is_landing() { "landing" } else { "flight" }.into();
            let name = element.given_name().filter(|_| is_named);
            lines.push(Wording::new(name.into_iter().chain([kind])));
            lines.extend(notes(stretch, units));
            let run = DimensionLine::new(
                [path[0], path[path.len() - 1]],
                DVec2::NEG_Y,
                Some(-min.y),
                lines,
            );
            self.dimensions.push(DimensionLine { is_chained: route.stretches.len() > 1, ..run });
        }
        if route.flights().next().is_some() {
            let Rect { min: foot, max: head } = surface.bounds;
            let lines = vec![Wording::new([units.length(route.rise())]), Wording::new(["rise"])];
            self.dimensions.push(DimensionLine::new([foot, head], DVec2::X, Some(max.x), lines));
        }
    }
}

/// The choices, and the last of them again without its unit, for a narrow place.
fn or_terse<const N: usize>(choices: [String; N]) -> Wording {
    let terse = choices.last().map(|last| last.replace(" mm", "").replace(" × ", "×"));
    Wording::new(choices.into_iter().chain(terse))
}

fn notes(stretch: &Stretch, units: DisplayUnits) -> Vec<Wording> {
    let rise = format!("rise {}", units.length(stretch.rise()));
    match &stretch.form {
        Form::Slope(ramp) => {
            vec![Wording::new([slope(ramp.along), slope_ratio(ramp.along)]), or_terse([rise])]
        }
        Form::Steps(steps) => {
            let riser = steps.riser_height().unwrap_or(stretch.rise());
            let (risers, height) = (steps.riser_count, units.length(riser));
            let (going, pitch) =
                (units.length(steps.going()), riser.atan2(steps.going()).to_degrees());
            vec![
                or_terse([
                    format!("{} of {height}", count(risers, "riser")),
                    format!("{risers} × {height}"),
                ]),
                or_terse([format!("going {going}")]),
                or_terse([format!("{rise} at {pitch:.1}°"), rise]),
            ]
        }
        Form::Landing(landing) => {
            let sizes = [(landing.length, "long"), (Some(stretch.width), "wide")].into_iter();
            let known =
                sizes.filter_map(|(size, way)| Some(format!("{} {way}", units.length(size?))));
            known.map(|size| or_terse([size])).collect()
        }
    }
}
