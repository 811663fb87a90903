//! Points that stand twice in a curve, and arcs that are straight.

use glam::DVec3;

use super::members::members;
use super::points::{picked, shown};
use super::{ACCEPT_GEOMETRY, Inputs, Pass, SINCE_IFC4};
use crate::check::long_records::is_long;
use crate::check::{Finding, FixIn, Harm, Rule, Severity};
use crate::memo::Memo;
use crate::model::Instance;
use crate::schema::Release;
use crate::text::{Fact, message};

pub const PASSES: &[Pass] = &[
    Pass { rules: &[GEM111], releases: &Release::ALL, run: loops_and_polylines },
    Pass { rules: &[GEM112, GEM113], releases: SINCE_IFC4, run: indexed_curves },
];

const GEM111: Rule = Rule {
    name: "bsi/GEM111",
    title: "Repeated point in an outline",
    severity: Severity::Error,
    fix_in: FixIn::Exporter,
    harm: Harm::Form,
    checks: "No two points of an IfcPolyLoop or an IfcPolyline are nearer than the precision of \
             its context. A closed polyline ends on the very instance that it starts with.",
    why: "An edge of no length has no direction, and a line that touches itself has no clear \
          inside. Both make solid modellers fail.",
    advice: ACCEPT_GEOMETRY,
};

fn loops_and_polylines(inputs: &Inputs) -> Vec<Finding> {
    let mut findings = inputs.each("IfcPolyLoop", |outline| {
        let points = inputs.points.all(outline, "Polygon")?;
        let pair = inputs.precision.too_near(outline, |precision| twins(&points, precision))?;
        Some(repeated(inputs, &GEM111, outline, pair))
    });
    findings.extend(inputs.each("IfcPolyline", |line| {
        let points = inputs.points.all(line, "Points")?;
        inputs.precision.too_near(line, |it| polyline_fault(inputs, line, &points, it))
    }));
    findings
}

fn polyline_fault(
    inputs: &Inputs,
    line: Instance,
    points: &[DVec3],
    precision: f64,
) -> Option<Finding> {
    let [first, .., last] = *points else { return None };
    let is_closed = first.distance(last) < precision;
    if let Some(pair) = twins(&points[..points.len() - usize::from(is_closed)], precision) {
        return Some(repeated(inputs, &GEM111, line, pair));
    }
    if !is_closed {
        return None;
    }
    let listed = members(inputs.skim, line, "Points")?;
    let (start, end) = (inputs.model.at(*listed.first()?), inputs.model.at(*listed.last()?));
    if start == end {
        return None;
    }
    if points.len() == 2 {
        return Some(repeated(inputs, &GEM111, line, [first, last]));
    }
    let message = message!(
        "An outline closes with a copy of its first point {}: it ends on #{}, not on #{}",
        shown(first),
        Fact::detail(end.id()),
        Fact::detail(start.id())
    );
    Some(GEM111.on(line, message).caused_by("closed by a copy"))
}

/// Two points that are nearer than the precision.
fn twins(points: &[DVec3], precision: f64) -> Option<[DVec3; 2]> {
    /// Up to here, comparing every pair is faster than sorting.
    const FEW: usize = 16;
    /// A direction of unit length that the points of a building do not lie square to.
    const SKEW: DVec3 = DVec3::new(0.739_085_133, 0.567_143_29, 0.363_457_087);
    /// Keeps a heap of points that all lie square to it from taking quadratic time.
    const MOST_ABREAST: usize = 256;
    let near = |a: DVec3, b: DVec3| {
        if a.distance_squared(b) < precision * precision { Some([a, b]) } else { None }
    };
    if points.len() <= FEW {
        let mut all = points.iter().enumerate();
        return all.find_map(|(n, &a)| points[n + 1..].iter().find_map(|&b| near(a, b)));
    }
    let mut along: Vec<_> = points.iter().map(|&point| (point.dot(SKEW), point)).collect();
    along.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    along.iter().enumerate().find_map(|(n, &(from, a))| {
        let mut close =
            along[n + 1..].iter().take(MOST_ABREAST).take_while(|b| b.0 - from <= precision);
        close.find_map(|&(_, b)| near(a, b))
    })
}

fn repeated(inputs: &Inputs, rule: &Rule, curve: Instance, [a, b]: [DVec3; 2]) -> Finding {
    let message = match a.distance(b) {
        0.0 => message!("An outline has the point {} twice", shown(a)),
        gap => {
            message!("An outline has two points only {} apart, at {}", inputs.length(gap), shown(a))
        }
    };
    rule.on(curve, message).caused_by("repeated point")
}

const GEM112: Rule = Rule {
    name: "bsi/GEM112",
    title: "Repeated point in a curve",
    severity: Severity::Error,
    fix_in: FixIn::Exporter,
    harm: Harm::Form,
    checks: "No point of an IfcIndexedPolyCurve is nearer to the next than the precision of its \
             context.",
    why: "A segment of no length has no direction, which makes sweeps and offsets fail.",
    advice: ACCEPT_GEOMETRY,
};

const GEM113: Rule = Rule {
    name: "bsi/GEM113",
    title: "Arc is a straight line",
    severity: Severity::Error,
    fix_in: FixIn::Exporter,
    harm: Harm::Form,
    checks: "The three points of an arc in an IfcIndexedPolyCurve do not lie on a line, to within \
             the precision of its context.",
    why: "No circle passes through three points on a line.",
    advice: "Draw the segment as a straight line, or accept the finding in the baseline if the \
             shape looks right in other programs.",
};

/// A piece of an IfcIndexedPolyCurve.
pub struct IndexedSegment {
    pub points: Vec<DVec3>,
    pub is_arc: bool,
}

/// Empty for a curve that simply runs through its whole list of points.
pub fn segments(inputs: &Inputs, curve: Instance) -> Option<Vec<IndexedSegment>> {
    let mut segments = curve.get("Segments").items().peekable();
    if segments.peek().is_none() {
        return Some(Vec::new());
    }
    let points = inputs.points.list(curve.get("Points").instance()?)?;
    let read = segments.map(|segment| {
        let is_arc = segment.type_name() == Some("IfcArcIndex");
        Some(IndexedSegment { points: picked(&points, segment)?, is_arc })
    });
    read.collect()
}

fn indexed_curves(inputs: &Inputs) -> Vec<Finding> {
    let of_long_lists = Memo::default();
    let shortest_in_list = |list: Instance| {
        let search = || shortest_step(inputs.points.list(list)?.windows(2));
        if is_long(list) { of_long_lists.get(list.handle(), search) } else { search() }
    };
    inputs.each("IfcIndexedPolyCurve", |curve| {
        let mut findings = Vec::new();
        let Some(segments) = segments(inputs, curve) else { return findings };
        let shortest = if segments.is_empty() {
            curve.get("Points").instance().and_then(shortest_in_list)
        } else {
            shortest_step(segments.iter().flat_map(|segment| segment.points.windows(2)))
        };
        let doubled = inputs.precision.too_near(curve, |precision| twins(&shortest?, precision));
        findings.extend(doubled.map(|pair| repeated(inputs, &GEM112, curve, pair)));
        let straight = inputs.precision.too_near(curve, |precision| {
            segments.iter().find_map(|segment| match segment.points[..] {
                [a, b, c] if segment.is_arc && bulge(a, b, c) < precision => Some([a, b, c]),
                _ => None,
            })
        });
        if let Some([a, b, c]) = straight {
            let message = message!(
                "An arc is a straight line: from {} through {} to {}",
                shown(a),
                shown(b),
                shown(c)
            );
            findings.push(GEM113.on(curve, message).caused_by("straight"));
        }
        findings
    })
}

fn shortest_step<'p>(steps: impl Iterator<Item = &'p [DVec3]>) -> Option<[DVec3; 2]> {
    let length = |[a, b]: &[DVec3; 2]| a.distance_squared(*b);
    steps.map(|step| [step[0], step[1]]).min_by(|a, b| length(a).total_cmp(&length(b)))
}

/// How far the middle point is from the line through the others.
fn bulge(start: DVec3, middle: DVec3, end: DVec3) -> f64 {
    (middle - start).cross((end - start).normalize_or_zero()).length()
}
