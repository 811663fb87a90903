//! Whether flat faces are flat.

use glam::DVec3;

use super::allowance::WorkAllowance;
use super::members::{loop_of, members};
use super::{ACCEPT_GEOMETRY, Inputs, Pass};
use crate::check::long_records::is_long;
use crate::check::{Finding, FixIn, Harm, Rule, Severity};
use crate::memo::Memo;
use crate::model::{Handle, Instance};
use crate::schema::Release;
use crate::text::{Fact, message};

pub const PASSES: &[Pass] = &[Pass { rules: &[BRP003], releases: &Release::ALL, run: flat }];

const BRP003: Rule = Rule {
    name: "bsi/BRP003",
    title: "Face is not quite flat",
    severity: Severity::Error,
    fix_in: FixIn::Exporter,
    harm: Harm::Form,
    checks: "The corners of an IfcFace, and of its holes, lie in one plane to within the precision \
             of its context.",
    why: "A warped face has no single surface. Solid modellers refuse it, or split it each in \
          their own way.",
    advice: ACCEPT_GEOMETRY,
};

const WARPED: Rule = Rule {
    title: "Face is warped",
    fix_in: FixIn::Model,
    harm: Harm::Data,
    advice: "Move the corners of the face into one plane, or divide it into triangles.",
    ..BRP003
};

/// In metres. No exporter rounds this coarsely, so a face that is further off was modelled so.
const VISIBLE_WARP: f64 = 0.005;

/// The error of our own arithmetic, as a share of the size of a face.
const ROUNDING: f64 = 1e-14;

/// As a share of its size. A face so slim that our error is larger has no plane to speak of.
const MOST_NOISE: f64 = 1e-3;

fn flat(inputs: &Inputs) -> Vec<Finding> {
    let of_long_loops = Memo::default();
    inputs.each_within_allowance(
        &[BRP003],
        inputs.handles_of_exactly("IfcFace"),
        &|face, allowance| {
            let warp = warp_of_face(inputs, face, allowance, &of_long_loops);
            Vec::from_iter(warp.and_then(|warp| judge(inputs, face, warp)))
        },
    )
}

fn judge(inputs: &Inputs, face: Instance, warp: f64) -> Option<Finding> {
    let precision = inputs.precision.too_far(face, warp)?;
    let metres = warp * inputs.model.units().metres();
    if metres >= VISIBLE_WARP {
        let message = message!("A corner lies {} off the plane of its face", Fact::Length(metres));
        return Some(WARPED.on(face, message).caused_by("warped"));
    }
    let message = message!(
        "A corner lies {} off the plane of its face, and the precision is {}",
        inputs.length(warp),
        inputs.length(precision)
    );
    Some(BRP003.on(face, message).caused_by("rounded"))
}

fn warp_of_face(
    inputs: &Inputs,
    face: Instance,
    allowance: &WorkAllowance,
    of_long_loops: &Memo<Handle, Option<f64>>,
) -> Option<f64> {
    let corners = |outline: Instance| inputs.points.all(outline, "Polygon");
    let (mut outer, mut holes) = (None, Vec::new());
    for bound in members(inputs.skim, face, "Bounds")?.iter().map(|&own| inputs.model.at(own)) {
        let outline = loop_of(inputs.skim, bound)?;
        if bound.class()?.name != "IfcFaceOuterBound" {
            holes.extend(corners(allowance.read(outline)?)?);
        } else if outer.replace(outline).is_some() {
            return None;
        }
    }
    let outer = outer?;
    if holes.is_empty() && inputs.skim.used_by(outer.handle()).len() <= 3 {
        return None;
    }
    if holes.is_empty() && is_long(outer) {
        return of_long_loops.get(outer.handle(), || warp(corners(outer)?, holes));
    }
    warp(corners(allowance.read(outer)?)?, holes)
}

/// How far the worst corner is from the plane that best fits the outer bound.
fn warp(mut outer: Vec<DVec3>, mut holes: Vec<DVec3>) -> Option<f64> {
    if outer.len() <= 3 && holes.is_empty() {
        return None;
    }
    // Measured from a corner, so that map coordinates cost no digits.
    let origin = *outer.first()?;
    outer.iter_mut().chain(&mut holes).for_each(|corner| *corner -= origin);
    let size = outer.iter().fold(0.0, |size, corner| corner.abs().max_element().max(size));
    let normal: DVec3 = outer.windows(2).map(|edge| edge[0].cross(edge[1])).sum();
    let noise = ROUNDING * size * size / normal.length();
    if noise.is_nan() || noise >= MOST_NOISE {
        return None;
    }
    let (normal, centre) = (normal.normalize(), outer.iter().sum::<DVec3>() / outer.len() as f64);
    let offsets = outer.iter().chain(&holes).map(|&corner| normal.dot(corner - centre).abs());
    offsets.reduce(f64::max).filter(|&warp| warp > noise * size)
}
