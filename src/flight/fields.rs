//! The measurements that there are, and the value of each for an element.

use super::parts::MeasuredAs;
use super::route::{Route, RouteKind, Stretch};
use super::{Flights, Unknown, solid};
use crate::model::Instance;
use crate::statistics::median;
use crate::text::{self, DisplayUnits, Fact, message};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Dimension {
    Count,
    Length,
    /// Rise over run.
    Slope,
    Area,
    Volume,
}

impl Dimension {
    /// How many decimals of a value in SI units mean something.
    pub fn decimals(self) -> i32 {
        match self {
            Dimension::Slope => 6,
            Dimension::Volume => 7,
            _ => 4,
        }
    }

    pub fn json(self, value: f64) -> serde_json::Value {
        match self {
            Dimension::Count => (value as u64).into(),
            _ => text::rounded_to(value, self.decimals()).into(),
        }
    }

    pub fn fact(self, value: f64) -> Fact {
        match self {
            Dimension::Count => value.into(),
            Dimension::Length => Fact::Length(value),
            Dimension::Slope => Fact::Slope(value),
            Dimension::Area => Fact::Area(value),
            Dimension::Volume => Fact::Volume(value),
        }
    }

    pub fn text(self, value: f64, units: DisplayUnits) -> String {
        message!("{}", self.fact(value)).text(units).into_owned()
    }
}

macro_rules! fields {
    ($($field:ident $name:literal $dimension:ident,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum Field { $($field),* }

        impl Field {
            /// As JSON has it.
            pub fn name(self) -> &'static str {
                match self { $(Field::$field => $name),* }
            }

            pub fn dimension(self) -> Dimension {
                match self { $(Field::$field => Dimension::$dimension),* }
            }
        }
    };
}

fields! {
    Flights "flights" Count,
    Landings "landings" Count,
    Treads "treads" Count,
    Risers "risers" Count,
    Run "run" Length,
    Rise "rise" Length,
    Slope "slope" Slope,
    CrossSlope "cross_slope" Slope,
    RiserHeight "riser_height" Length,
    Going "going" Length,
    Length "length" Length,
    Width "width" Length,
    ClearWidth "clear_width" Length,
    Headroom "headroom" Length,
    InnerGoing "inner_going" Length,
    GoingAtOffset "going_at_offset" Length,
    WalkingLineOffset "walking_line_offset" Length,
    Nosing "nosing" Length,
    Waist "waist" Length,
    Area "area" Area,
    SurfaceArea "surface_area" Area,
    Volume "volume" Volume,
    Genus "genus" Count,
}

impl Field {
    /// `Clear width`
    pub fn label(self) -> String {
        let words = self.name().replace('_', " ");
        words[..1].to_uppercase() + &words[1..]
    }

    /// Those of `measured`. The others are measured only to judge a declared value.
    pub fn shown_for(role: MeasuredAs) -> &'static [Field] {
        use Field::*;
        match role {
            MeasuredAs::Flight(RouteKind::Ramp) => {
                &[Run, Rise, Slope, CrossSlope, Width, ClearWidth, Headroom]
            }
            MeasuredAs::Flight(RouteKind::Stair) => {
                &[Treads, Risers, RiserHeight, Going, Width, Rise, ClearWidth, Headroom]
            }
            MeasuredAs::Landing => &[Length, Width, Slope],
            MeasuredAs::Whole(RouteKind::Ramp) => {
                &[Flights, Landings, Run, Rise, Slope, CrossSlope, Width, ClearWidth, Headroom]
            }
            MeasuredAs::Whole(RouteKind::Stair) => &[
                Flights,
                Landings,
                Treads,
                Risers,
                Rise,
                RiserHeight,
                Going,
                Width,
                ClearWidth,
                Headroom,
            ],
        }
    }
}

/// One field of `measured`.
pub struct Measurement {
    pub field: &'static str,
    pub dimension: Dimension,
    /// Metres, or rise over run; else why it is unknown.
    pub value: Result<f64, Unknown>,
}

impl Flights {
    /// None for anything but a ramp, a stair, a flight or a landing.
    pub fn measurements(&self, element: Instance) -> Option<Vec<Measurement>> {
        let measurement = |&field: &Field| Measurement {
            field: field.name(),
            dimension: field.dimension(),
            value: self.value(element, field),
        };
        Some(Field::shown_for(self.role(element)?).iter().map(measurement).collect())
    }

    /// Over all its flights: the total, the steepest, the least or the median, as suits the field.
    pub fn value(&self, element: Instance, field: Field) -> Result<f64, Unknown> {
        if let Field::SurfaceArea | Field::Volume | Field::Genus = field {
            return self.of_the_body(element, field);
        }
        let route = self.route(element)?;
        match field {
            _ if self.role(element) == Some(MeasuredAs::Landing) => {
                of_landing(&route.stretches[0], field)
            }
            Field::Flights => Ok(route.flights().count() as f64),
            Field::Landings => Ok(route.landings().count() as f64),
            Field::Headroom => Ok(self.least_headroom(&route)?.height),
            Field::Slope if route.flights().next().is_none() => {
                let landings = route.landings().filter_map(Stretch::landing);
                Ok(landings.map(|landing| landing.slope).fold(0.0, f64::max))
            }
            _ if route.flights().next().is_none() => {
                Err("its surface is level, like a landing's".into())
            }
            Field::ClearWidth => self.clear_width(&route),
            _ => of_flights(&route, field),
        }
    }

    /// A flight with nothing beside it is as clear as it is wide.
    fn clear_width(&self, route: &Route) -> Result<f64, Unknown> {
        let (mut least, mut is_bounded) = (f64::MAX, false);
        for flight in route.flights() {
            let clear = self.width_beside(flight)?;
            is_bounded |= clear.is_some();
            least = least.min(clear.unwrap_or(flight.width));
        }
        if is_bounded { Ok(least) } else { Err("no handrail or wall is modelled beside it".into()) }
    }

    fn of_the_body(&self, element: Instance, field: Field) -> Result<f64, Unknown> {
        let body = self.sure_body(element)?;
        let each = body.solids.iter().map(|own| match field {
            Field::Volume => solid::volume(&own.mesh()),
            Field::Genus => solid::genus(&own.mesh()).map(|holes| holes as f64),
            _ => Some(solid::area(&own.mesh())),
        });
        each.sum::<Option<f64>>().ok_or_else(|| "its Body is not a closed solid".into())
    }
}

fn of_landing(stretch: &Stretch, field: Field) -> Result<f64, Unknown> {
    let landing = stretch.landing().ok_or("it is not level")?;
    match field {
        Field::Length => landing.length.ok_or_else(|| "no flight meets it".into()),
        Field::Width => Ok(stretch.width),
        Field::Slope => Ok(landing.slope),
        _ => Err("a landing has none".into()),
    }
}

fn of_flights(route: &Route, field: Field) -> Result<f64, Unknown> {
    let (flights, steps) = (route.flights(), route.steps());
    let slopes = flights.clone().filter_map(Stretch::slope);
    let goings = steps.clone().flat_map(|steps| &steps.goings);
    let width = flights.clone().map(|flight| flight.width).reduce(f64::min);
    let value = match field {
        Field::Treads => Some(steps.map(|steps| steps.treads.len() as f64).sum()),
        Field::Risers => Some(steps.map(|steps| steps.riser_count as f64).sum()),
        Field::Run | Field::Length => Some(flights.map(Stretch::run).sum()),
        Field::Rise if steps.clone().any(|steps| steps.risers.is_empty()) => None,
        Field::Rise => Some(route.rise()),
        Field::Slope => slopes.map(|slope| slope.along).reduce(f64::max),
        Field::CrossSlope => slopes.map(|slope| slope.across).reduce(f64::max),
        Field::RiserHeight => median(steps.flat_map(|steps| steps.risers.iter().copied())),
        Field::Going | Field::GoingAtOffset => median(goings.map(|going| going.length)),
        Field::InnerGoing => {
            let to_landings =
                steps.flat_map(|steps| &steps.going_to_landing).filter(|going| going.winds());
            goings.chain(to_landings).map(|going| going.inner).reduce(f64::min)
        }
        Field::Width => width,
        Field::WalkingLineOffset => width.map(|width| width / 2.0),
        Field::Nosing => median(steps.filter_map(|steps| steps.overhangs.first().copied())),
        Field::Waist => median(steps.filter_map(|steps| steps.waist)),
        Field::Area => Some(flights.map(|flight| flight.outline.area()).sum()),
        _ => None,
    };
    value.ok_or_else(|| match field {
        Field::RiserHeight | Field::Rise => {
            "it has only one tread, and no floor is under it".into()
        }
        Field::Nosing => "no tread overhangs another".into(),
        Field::Waist => "it has no sloping soffit".into(),
        _ => format!("a {} has none", route.kind.noun()),
    })
}
