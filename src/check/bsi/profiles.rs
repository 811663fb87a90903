//! Profiles that cross themselves, or are mirrored.

use glam::DVec2;

use super::outline::{direction, outline};
use super::points::shown;
use super::{ACCEPT_GEOMETRY, Inputs, Pass, SINCE_IFC4};
use crate::check::{Finding, FixIn, Harm, Rule, Severity};
use crate::model::{Instance, Value};
use crate::schema::Release;
use crate::text::message;

pub const PASSES: &[Pass] = &[
    Pass { rules: &[SWE001], releases: &Release::ALL, run: crossed_boundaries },
    Pass { rules: &[SWE002], releases: SINCE_IFC4, run: mirrored_profiles },
];

const SWE001: Rule = Rule {
    name: "bsi/SWE001",
    title: "Outline crosses itself",
    severity: Severity::Error,
    fix_in: FixIn::Model,
    harm: Harm::Elements,
    checks: "The outer and inner boundaries of an arbitrary closed profile do not cross, touch or \
             run back over themselves, to within the precision of their context.",
    why: "Such a profile has no clear inside, so the solid that is swept from it fails or has the \
          wrong volume.",
    advice: "Redraw the sketch at the place that the finding gives. Draw a hole as a boundary of \
             its own, and two areas that touch as two profiles.",
};

/// Exporters join a hole to its outline by a slit, and most programs can fill that.
const TOUCHING: Rule = Rule {
    title: "Outline touches itself",
    fix_in: FixIn::Exporter,
    harm: Harm::Form,
    advice: ACCEPT_GEOMETRY,
    ..SWE001
};

const TOO_INTRICATE: Rule = Rule {
    title: "Not checked: the outline is too intricate",
    severity: Severity::Note,
    harm: Harm::Form,
    advice: "Look at the outline in the authoring tool, or draw it with fewer edges.",
    ..SWE001
};

/// How many others an edge is compared with, on average. It keeps a comb of 100,000 teeth from
/// taking quadratic time. Tests make do with less.
const COMPARISONS_PER_EDGE: usize = if cfg!(test) { 50 } else { 2000 };

type OutlineEdge = [DVec2; 2];

enum OutlineFault {
    Crosses(DVec2),
    Touches(DVec2),
    RunsBack(DVec2),
    TooIntricate,
}

fn crossed_boundaries(inputs: &Inputs) -> Vec<Finding> {
    let curves = inputs.named_by("IfcArbitraryClosedProfileDef", &["OuterCurve", "InnerCurves"]);
    inputs.each_within_allowance(&[SWE001], &curves, &|curve, allowance| {
        let points = outline(inputs, curve, allowance);
        Vec::from_iter(points.and_then(|points| judge(inputs, curve, &points)))
    })
}

fn judge(inputs: &Inputs, curve: Instance, points: &[DVec2]) -> Option<Finding> {
    /// In metres. Shorter edges are doubled points, which have rules of their own.
    const SHORTEST: f64 = 1e-5;
    let shortest = SHORTEST / inputs.model.units().metres();
    let fault = inputs.precision.too_near(curve, |precision| {
        let mut points = points.to_vec();
        points.dedup_by(|next, kept| next.distance(*kept) < precision.max(shortest));
        let edges: Vec<OutlineEdge> = points.windows(2).map(|ends| [ends[0], ends[1]]).collect();
        self_contact(&edges, precision)
    })?;
    let (rule, verb, place) = match fault {
        OutlineFault::Crosses(place) => (SWE001, "crosses", place),
        OutlineFault::Touches(place) => (TOUCHING, "touches", place),
        OutlineFault::RunsBack(place) => (TOUCHING, "runs back over", place),
        OutlineFault::TooIntricate => {
            let words = "It was not checked, as too many of its edges lie side by side";
            return Some(TOO_INTRICATE.on(curve, words));
        }
    };
    let message = message!("An outline {} itself at {}", verb, shown(place.extend(0.0)));
    Some(rule.on(curve, message).caused_by(verb))
}

/// Sweeps from left to right, so that only edges whose boxes meet are compared.
fn self_contact(edges: &[OutlineEdge], precision: f64) -> Option<OutlineFault> {
    let boxed = |(n, &[a, b]): (usize, &OutlineEdge)| (a.min(b), a.max(b) + precision, n);
    let mut boxes: Vec<_> = edges.iter().enumerate().map(boxed).collect();
    boxes.sort_unstable_by(|a, b| a.0.x.total_cmp(&b.0.x).then(a.2.cmp(&b.2)));
    let mut comparisons = 0;
    for (position, &(low, high, m)) in boxes.iter().enumerate() {
        if comparisons > COMPARISONS_PER_EDGE * edges.len() {
            return Some(OutlineFault::TooIntricate);
        }
        let abreast = boxes[position + 1..].iter().take_while(|(start, ..)| start.x <= high.x);
        for &(other_low, other_high, n) in abreast {
            comparisons += 1;
            if other_low.y > high.y || low.y > other_high.y {
                continue;
            }
            let (first, second) = (edges[m.min(n)], edges[m.max(n)]);
            let fault = match m.abs_diff(n) {
                1 => overlap(first, second, precision),
                apart if apart == edges.len() - 1 => overlap(second, first, precision),
                _ => contact(first, second, precision),
            };
            if fault.is_some() {
                return fault;
            }
        }
    }
    None
}

/// An edge always meets the next, but must not turn back along it.
fn overlap(edge: OutlineEdge, next: OutlineEdge, precision: f64) -> Option<OutlineFault> {
    let turns_back = (edge[1] - edge[0]).dot(next[1] - next[0]) < 0.0;
    if turns_back && distance(next[1], edge).min(distance(edge[0], next)) < precision {
        return Some(OutlineFault::RunsBack(edge[1]));
    }
    None
}

fn contact(a: OutlineEdge, b: OutlineEdge, precision: f64) -> Option<OutlineFault> {
    let ends = [(a[0], b), (a[1], b), (b[0], a), (b[1], a)];
    if let Some((end, _)) = ends.into_iter().find(|&(end, other)| distance(end, other) < precision)
    {
        return Some(OutlineFault::Touches(end));
    }
    let sides = ends.map(|(end, [from, to])| (to - from).normalize().perp_dot(end - from));
    // Two edges on one line have their ends on either side of it by rounding alone.
    let straddles = |p: f64, q: f64| p * q < 0.0 && (p - q).abs() > precision;
    if straddles(sides[0], sides[1]) && straddles(sides[2], sides[3]) {
        return Some(OutlineFault::Crosses(a[0].lerp(a[1], sides[0] / (sides[0] - sides[1]))));
    }
    None
}

/// Measured from the edge's start, so that map coordinates cost no digits.
fn distance(point: DVec2, [from, to]: OutlineEdge) -> f64 {
    let along = (point - from).dot(to - from) / from.distance_squared(to);
    (point - from).distance((to - from) * along.clamp(0.0, 1.0))
}

const SWE002: Rule = Rule {
    name: "bsi/SWE002",
    title: "Profile is mirrored in the wrong way",
    severity: Severity::Error,
    fix_in: FixIn::Exporter,
    harm: Harm::Form,
    checks: "The operator of an IfcDerivedProfileDef does not mirror, and a tapered sweep uses no \
             mirrored profile at all. For IFC4 and IFC4X3.",
    why: "Mirroring reverses the direction of the boundary, which turns the solid inside out in \
          tools that do not expect it.",
    advice: "If the element looks wrong in another program, draw the mirrored outline as a profile \
             of its own. If not, accept the finding in the baseline.",
};

fn mirrored_profiles(inputs: &Inputs) -> Vec<Finding> {
    let mut findings = inputs.each_exactly("IfcDerivedProfileDef", |profile| {
        let operator = profile.get("Operator");
        if !mirrors(operator) {
            return None;
        }
        let message = message!("A profile is mirrored by its operator, {}", operator.instance()?);
        Some(SWE002.on(profile, message).caused_by("operator"))
    });
    for class in ["IfcExtrudedAreaSolidTapered", "IfcRevolvedAreaSolidTapered"] {
        findings.extend(inputs.each(class, |solid| {
            let mut profiles = ["SweptArea", "EndSweptArea"]
                .into_iter()
                .filter_map(|name| solid.get(name).instance());
            let mirrored = profiles.find(|profile| profile.is_a("IfcMirroredProfileDef"))?;
            let message = message!("A tapered solid uses the mirrored profile {}", mirrored);
            Some(SWE002.on(solid, message).caused_by("tapered"))
        }));
    }
    findings
}

/// Whether its determinant is not positive. An axis that is left out follows the other.
fn mirrors(operator: Value) -> bool {
    let axes = direction(operator.get("Axis1")).zip(direction(operator.get("Axis2")));
    let scale = operator.get("Scale").number().unwrap_or(1.0);
    let area = scale * operator.get("Scale2").number().unwrap_or(scale);
    area * axes.map_or(1.0, |(x, y)| x.perp_dot(y)) <= 0.0
}
