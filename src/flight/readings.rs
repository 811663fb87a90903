//! The ways in which a declared value may fairly be read, and how far it may be off.

use super::fields::{Dimension, Field};
use super::parts::MeasuredAs;
use super::route::{Route, Stretch};
use super::{Flights, solid};
use crate::geometry::Body;
use crate::model::Instance;
use crate::statistics::median;

/// What rounding may change of a length: so many metres, or this share.
const LENGTH_SLACK: f64 = 0.005;
const LENGTH_SHARE: f64 = 0.01;
/// The same for an area or a volume, and for an angle.
const QUANTITY_SHARE: f64 = 0.02;
const ANGLE_SLACK: f64 = 0.1_f64.to_radians();
/// In m² or m³: quantities are written with three decimals.
const QUANTITY_SLACK: f64 = 0.001;
/// Counts are also written as reals.
const COUNT_SLACK: f64 = 0.01;
/// In radians. A tread that turns by more has goings that differ across its width.
const LEAST_TURN: f64 = 0.01;
/// In metres. What a finish in the same Body may add to the waist.
const THICKEST_FINISH: f64 = 0.08;

type Range = (f64, f64);

/// Values other than the measured one that are not wrong, and why not.
pub type FairReading = (Range, &'static str);

impl Dimension {
    /// Whether a value is in a range, but for rounding.
    pub fn forgives(self, value: f64, (low, high): Range) -> bool {
        let nearest = value.max(low).min(high);
        let off = (value - nearest).abs();
        match self {
            Dimension::Count => off < COUNT_SLACK,
            Dimension::Length => off <= LENGTH_SLACK.max(LENGTH_SHARE * nearest),
            Dimension::Slope => (value.atan() - nearest.atan()).abs() <= ANGLE_SLACK,
            Dimension::Area | Dimension::Volume => {
                off <= (QUANTITY_SHARE * nearest).max(QUANTITY_SLACK)
            }
        }
    }
}

impl Flights {
    pub(super) fn readings(
        &self,
        element: Instance,
        field: Field,
        measured: f64,
    ) -> Vec<FairReading> {
        let mut all = Vec::new();
        if let Ok(route) = self.route(element) {
            let is_whole = matches!(self.role(element), Some(MeasuredAs::Whole(_)));
            all.extend(other_readings(&route, field, measured, is_whole));
            all.extend(unsure_of_route(&route, field, measured));
            if field == Field::Width
                && let Ok(volume) = self.value(element, Field::Volume)
            {
                let thickness = volume / route.flights().map(|f| f.outline.area()).sum::<f64>();
                let range = (thickness / pitch_factor(&route.stretches[0]), thickness);
                all.push((range, "accepted: the standard's text defines Width as the thickness"));
            }
        }
        if let Ok(body) = self.geometry.body(element) {
            all.extend(unsure_of_body(&body, field, measured));
        }
        all
    }
}

/// The length on the slope over the length in plan.
fn pitch_factor(flight: &Stretch) -> f64 {
    let pitch = match flight.steps() {
        Some(steps) => steps.riser_height().unwrap_or(0.0) / steps.going(),
        None => flight.rise() / flight.run(),
    };
    if pitch.is_finite() { pitch.hypot(1.0) } else { 1.0 }
}

fn other_readings(route: &Route, field: Field, measured: f64, is_whole: bool) -> Vec<FairReading> {
    let exactly = |value: f64| (value, value);
    let Some(flight) = route.flights().next() else { return Vec::new() };
    let steps = route.steps();
    let (flights, landings) = (route.flights().count() as f64, route.landings().count() as f64);
    let treads: f64 = steps.clone().map(|steps| steps.treads.len() as f64).sum();
    let overhangs = steps.clone().flat_map(|steps| steps.overhangs.iter().copied());
    let going = flight.steps().map_or(0.0, |steps| steps.going());
    let factor = pitch_factor(flight);
    match field {
        Field::Treads => {
            let spare = if is_whole { flights } else { 1.0 };
            vec![
                (
                    (treads - spare, treads),
                    "accepted: leaves out a tread that is level with the floor",
                ),
                (
                    (treads, treads + landings + spare - 1.0),
                    "accepted: counts a landing as a tread",
                ),
            ]
        }
        Field::Risers => {
            let most = (measured + 1.0).min(treads + landings + flights);
            vec![
                ((treads, measured), "accepted: leaves out the riser up to a landing or a floor"),
                ((measured, most), "accepted: counts one more riser, up to the floor above"),
            ]
        }
        Field::Going | Field::GoingAtOffset | Field::InnerGoing => {
            let with_nosing =
                |overhang| (exactly(measured + overhang), "accepted: includes the nosing");
            let mut all: Vec<FairReading> = overhangs.map(with_nosing).collect();
            let straight = steps.flat_map(|steps| &steps.goings).filter(|going| !going.winds());
            if field != Field::InnerGoing
                && let Some(usual) = median(straight.map(|going| going.length))
            {
                all.push((exactly(usual), "accepted: the going of the straight treads"));
            }
            all
        }
        Field::Nosing => {
            overhangs.map(|one| (exactly(one), "accepted: taken higher up the riser")).collect()
        }
        Field::Length => vec![
            ((measured - going, measured), "accepted: leaves out the last tread"),
            (((measured - going) * factor, measured * factor), "accepted: taken on the slope"),
        ],
        Field::Area => vec![(exactly(measured * factor), "accepted: taken on the slope")],
        Field::Slope => vec![(exactly(flight.rise() / flight.run()), "accepted: the mean slope")],
        _ => Vec::new(),
    }
}

/// The designer's walking line need not be the middle, and on winders the going depends on it.
fn unsure_of_route(route: &Route, field: Field, measured: f64) -> Option<FairReading> {
    let goings = route.steps().flat_map(|steps| &steps.goings);
    let winders = goings.clone().filter(|going| going.turn.abs() > LEAST_TURN);
    let spread = winders.clone().map(|going| (going.inner, going.outer));
    let spread = spread.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
    let on_winders =
        spread.map(|spread| (spread, "not judged: on winders it depends on the walking line"));
    match field {
        Field::WalkingLineOffset => Some((
            (0.0, route.flights().next()?.width),
            "not judged: the line need not be the middle",
        )),
        Field::Waist => Some((
            (measured - THICKEST_FINISH, measured),
            "not judged: the Body may include a finish",
        )),
        Field::GoingAtOffset => on_winders,
        Field::Going if 2 * winders.count() >= goings.count() => on_winders,
        _ => None,
    }
}

fn unsure_of_body(body: &Body, field: Field, measured: f64) -> Option<FairReading> {
    const VOIDED: &str = "not judged: measured without its openings";
    const SEVERAL: &str = "not judged: its solids may overlap or touch";
    let (is_voided, is_single) = (!body.openings.is_empty(), body.solids.len() == 1);
    let volumes = body.solids.iter().filter_map(|own| solid::volume(&own.mesh()));
    match field {
        Field::Volume if is_voided => Some(((0.0, measured), VOIDED)),
        Field::Volume => Some(((volumes.fold(0.0, f64::max), measured), SEVERAL)),
        Field::SurfaceArea | Field::Genus | Field::Area if is_voided => {
            Some(((0.0, f64::MAX), VOIDED))
        }
        Field::SurfaceArea if !is_single => Some(((0.0, measured), SEVERAL)),
        Field::Genus if !is_single => Some(((0.0, f64::MAX), SEVERAL)),
        _ => None,
    }
}
