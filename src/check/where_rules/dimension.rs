//! The derived attribute Dim: whether a piece of geometry is 2D or 3D.

use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::Arc;
use std::sync::atomic::AtomicU8;
use std::sync::atomic::Ordering::Relaxed;

use crate::model::{Glance, Instance, Model, Skim, Value};
use crate::schema::Release;
use crate::step::Parameter;

#[derive(Clone, Copy)]
enum DimSource {
    Unknown,
    Fixed(u8),
    /// The length of the first attribute.
    Length,
    /// That of this attribute, or of its first member.
    Like(&'static str),
    /// That of the position, unless the curve has a third coordinate.
    Polynomial,
}

use DimSource::{Fixed, Length, Like, Polynomial};

/// A later row overrides an earlier one.
const SOURCES: [(&str, DimSource); 19] = [
    ("IfcCartesianPoint IfcDirection", Length),
    ("IfcCartesianPointList2D IfcOffsetCurve2D", Fixed(2)),
    ("IfcPlacement", Like("Location")),
    ("IfcCartesianTransformationOperator", Like("LocalOrigin")),
    ("IfcVector", Like("Orientation")),
    ("IfcLine", Like("Pnt")),
    ("IfcConic IfcSpiral", Like("Position")),
    ("IfcPolyline IfcIndexedPolyCurve", Like("Points")),
    ("IfcTrimmedCurve IfcPointOnCurve IfcPointByDistanceExpression", Like("BasisCurve")),
    ("IfcPointOnSurface", Like("BasisSurface")),
    ("IfcCompositeCurve", Like("Segments")),
    ("IfcCompositeCurveSegment IfcCurveSegment", Like("ParentCurve")),
    ("IfcBSplineCurve", Like("ControlPointsList")),
    ("IfcPolynomialCurve", Polynomial),
    ("IfcGeometricSet", Like("Elements")),
    ("IfcBooleanResult", Like("FirstOperand")),
    ("IfcGradientCurve IfcSegmentedReferenceCurve IfcOffsetCurveByDistances", Fixed(3)),
    ("IfcOffsetCurve3D IfcPcurve IfcCartesianPointList3D IfcSurface", Fixed(3)),
    ("IfcSolidModel IfcHalfSpaceSolid IfcCsgPrimitive3D IfcTessellatedFaceSet", Fixed(3)),
];

const SURFACES_IN_IFC2X3: [(&str, DimSource); 3] = [
    ("IfcSurface", DimSource::Unknown),
    ("IfcElementarySurface IfcSweptSurface", Like("Position")),
    ("IfcCurveBoundedPlane IfcRectangularTrimmedSurface", Like("BasisSurface")),
];

#[derive(Clone, Copy, PartialEq)]
pub enum Dim {
    Known(u8),
    Unknown,
    /// The way to the answer leads through damage.
    Damaged,
}

/// What is kept for a record, besides the dimension plus one.
const NOT_YET: u8 = 0;
const UNKNOWN: u8 = u8::MAX;
const DAMAGED: u8 = u8::MAX - 1;

/// A longer list of coordinates is as wrong as one of this length.
const MOST_DIMENSIONS: usize = 100;

impl Dim {
    fn code(self) -> u8 {
        match self {
            Dim::Known(dim) => dim + 1,
            Dim::Unknown => UNKNOWN,
            Dim::Damaged => DAMAGED,
        }
    }

    fn from_code(code: u8) -> Option<Dim> {
        match code {
            NOT_YET => None,
            UNKNOWN => Some(Dim::Unknown),
            DAMAGED => Some(Dim::Damaged),
            _ => Some(Dim::Known(code - 1)),
        }
    }
}

/// Whether the attribute at this position of an instance is damaged.
type DamageTest<'t> = &'t dyn Fn(Instance, usize) -> bool;

pub struct Dimensions {
    skim: Arc<Skim>,
    /// By class.
    sources: Vec<DimSource>,
    /// By record: read on trust, and with care.
    known: Vec<[AtomicU8; 2]>,
}

impl Dimensions {
    pub fn new(model: &Model) -> Dimensions {
        let schema = model.schema;
        let mut sources = vec![DimSource::Unknown; schema.classes.len()];
        let surfaces = SURFACES_IN_IFC2X3.iter().filter(|_| schema.release == Release::Ifc2x3);
        for (classes, source) in SOURCES.iter().chain(surfaces) {
            for class in classes.split(' ').filter_map(|name| schema.class(name)) {
                sources[usize::from(class.with_subclasses.start)
                    ..usize::from(class.with_subclasses.end)]
                    .fill(*source);
            }
        }
        let known = model.file.kinds().iter().map(|_| Default::default()).collect();
        Dimensions { skim: model.skim(), sources, known }
    }

    #[inline]
    pub fn on_trust(&self, instance: Instance) -> Dim {
        let [known, _] = &self.known[instance.handle().record() as usize];
        Dim::from_code(known.load(Relaxed)).unwrap_or_else(|| self.follow(instance, None))
    }

    pub fn with_care(&self, instance: Instance, is_damaged: DamageTest) -> Dim {
        self.follow(instance, Some(is_damaged))
    }

    /// Walks the chain to the instance that decides, and keeps the answer for all on the way.
    fn follow(&self, start: Instance, care: Option<DamageTest>) -> Dim {
        let slot = |instance: Instance| {
            &self.known[instance.handle().record() as usize][usize::from(care.is_some())]
        };
        let (mut here, mut passed) = (start, Vec::new());
        let dim = loop {
            if let Some(known) = Dim::from_code(slot(here).load(Relaxed)) {
                break known;
            }
            // A chain that runs in a circle soon meets the instance at half its length.
            if passed.get(passed.len() / 2) == Some(&here) {
                break Dim::Unknown;
            }
            match self.step(here, care) {
                Continue(next) => passed.push(std::mem::replace(&mut here, next)),
                Break(dim) => {
                    slot(here).store(dim.code(), Relaxed);
                    break dim;
                }
            }
        };
        for instance in passed {
            slot(instance).store(dim.code(), Relaxed);
        }
        dim
    }

    /// The answer, or the instance to ask next.
    fn step<'m>(
        &self,
        here: Instance<'m>,
        care: Option<DamageTest>,
    ) -> ControlFlow<Dim, Instance<'m>> {
        let Some(class) = here.class() else { return Break(Dim::Unknown) };
        let read = |position: Option<usize>| -> ControlFlow<Dim, Value<'m>> {
            match position {
                None => Break(Dim::Unknown),
                Some(at) if care.is_some_and(|is_damaged| is_damaged(here, at)) => {
                    Break(Dim::Damaged)
                }
                Some(at) => Continue(here.at(at)),
            }
        };
        let next = match self.sources[usize::from(class.id)] {
            DimSource::Unknown => return Break(Dim::Unknown),
            Fixed(dim) => return Break(Dim::Known(dim)),
            Length if let Glance::Untyped { last_list } = self.skim.glance(here.handle()) => {
                return Break(Dim::Known(last_list.min(MOST_DIMENSIONS as u8)));
            }
            Length => {
                let list = read(Some(0))?;
                let size = list.count().min(MOST_DIMENSIONS) as u8;
                return Break(if list.is_list() { Dim::Known(size) } else { Dim::Unknown });
            }
            Like(attribute) => {
                let value = read(class.position(attribute))?;
                value.items().next().unwrap_or(value)
            }
            Polynomial if read(class.position("CoefficientsZ"))?.is_set() => {
                return Break(Dim::Known(3));
            }
            Polynomial => read(class.position("Position"))?,
        };
        match next.instance().filter(|next| next.class().is_some()) {
            Some(next) => Continue(next),
            None if matches!(next.raw, Parameter::Reference(_)) => Break(Dim::Damaged),
            None => Break(Dim::Unknown),
        }
    }
}
