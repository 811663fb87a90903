//! Whether shells and face sets are closed and in one piece.

use foldhash::HashMap;
use glam::DVec3;

use super::allowance::WorkAllowance;
use super::members::{loop_of, members};
use super::points::{pick, picked, shown};
use super::{ACCEPT_GEOMETRY, Inputs, Pass};
use crate::check::{Finding, FixIn, Harm, Rule, Severity};
use crate::model::{Instance, Value};
use crate::schema::Release;
use crate::text::{Fact, count, message};
use crate::union_find::UnionFind;

pub const PASSES: &[Pass] =
    &[Pass { rules: &[GEM001, BRP002], releases: &Release::ALL, run: shells_and_face_sets }];

const GEM001: Rule = Rule {
    name: "bsi/GEM001",
    title: "Solid is not closed",
    severity: Severity::Error,
    fix_in: FixIn::Export,
    harm: Harm::Data,
    checks: "In the shell of a faceted B-rep, and in a face set that says it is closed, each edge \
             belongs to exactly two faces, which run along it in opposite directions.",
    why: "A solid with a gap or a reversed face has no inside, so its volume, its sections and its \
          clashes come out wrong.",
    advice: "Export with another geometry setting, such as extrusions or triangles. If the fault \
             stays, the object itself has gaps or reversed faces: repair it, or take another from \
             the library.",
};

/// The solid has an inside all the same.
const UNTIDY_EDGES: Rule = Rule {
    title: "Solid has doubled or empty edges",
    fix_in: FixIn::Exporter,
    harm: Harm::Form,
    advice: ACCEPT_GEOMETRY,
    ..GEM001
};

const BRP002: Rule = Rule {
    name: "bsi/BRP002",
    title: "Solid is in several pieces",
    severity: Severity::Error,
    fix_in: FixIn::Exporter,
    harm: Harm::Form,
    checks: "The faces of an open or closed shell hang together in one piece.",
    why: "Solid modellers take a shell for one surface, and may drop all of its pieces but one.",
    advice: ACCEPT_GEOMETRY,
};

fn shells_and_face_sets(inputs: &Inputs) -> Vec<Finding> {
    // In IFC2X3 the second is no subclass of the first.
    let solids = ["IfcFacetedBrep", "IfcFacetedBrepWithVoids"];
    let solids = solids.map(|class| inputs.named_by(class, &["Outer", "Voids"]));
    let shells = inputs.model.handles_of("IfcConnectedFaceSet");
    let mut findings =
        inputs.each_within_allowance(&[GEM001, BRP002], shells, &|shell, allowance| {
            let mut findings = Vec::new();
            let Some(graph) = EdgeGraph::of_shell(inputs, shell, allowance) else {
                return findings;
            };
            let pieces = graph.pieces();
            if pieces > 1 {
                let message =
                    message!("A solid or surface falls into {} pieces that do not touch", pieces);
                findings.push(BRP002.on(shell, message).caused_by("pieces"));
            }
            if solids.iter().any(|shells| shells.binary_search(&shell.handle()).is_ok()) {
                findings.extend(graph.edge_fault(shell));
            }
            findings
        });
    if inputs.context.wants(&GEM001) {
        let sets = inputs.model.handles_of("IfcTessellatedFaceSet");
        findings.extend(inputs.each_within_allowance(&[GEM001], sets, &|set, allowance| {
            if !set.get("Closed").is("T") {
                return Vec::new();
            }
            Vec::from_iter(
                EdgeGraph::of_face_set(inputs, set, allowance)
                    .and_then(|graph| graph.edge_fault(set)),
            )
        }));
    }
    findings
}

/// Corners with the same coordinates are one, whichever records they come from.
#[derive(Default)]
struct EdgeGraph {
    corners: Vec<DVec3>,
    numbers: HashMap<[u64; 3], u32>,
    edges: Vec<[u32; 2]>,
    /// From the edge of a face to each of its holes.
    bridges: Vec<[u32; 2]>,
}

impl EdgeGraph {
    /// None if any part of the shell is damaged.
    fn of_shell(inputs: &Inputs, shell: Instance, allowance: &WorkAllowance) -> Option<EdgeGraph> {
        let (Inputs { model, skim, .. }, mut graph) = (inputs, EdgeGraph::default());
        let faces = members(skim, shell, "CfsFaces")?;
        graph.numbers.reserve(2 * faces.len());
        graph.edges.reserve(4 * faces.len());
        for face in model.instances_at(&faces) {
            let first = graph.edges.len();
            for bound in model.instances_at(&members(skim, allowance.read(face)?, "Bounds")?) {
                let start = graph.edges.len();
                graph.add_bound(inputs, bound, allowance)?;
                if start > first
                    && let Some(hole) = graph.edges.get(start)
                {
                    graph.bridges.push([graph.edges[first][0], hole[0]]);
                }
            }
        }
        Some(graph)
    }

    fn add_bound(
        &mut self,
        inputs: &Inputs,
        bound: Instance,
        allowance: &WorkAllowance,
    ) -> Option<()> {
        let (outline, start) = (allowance.read(loop_of(inputs.skim, bound)?)?, self.edges.len());
        self.add_loop(inputs.points.all(outline, "Polygon")?.into_iter().map(Some))?;
        for oriented in outline.get("EdgeList").items() {
            let edge = oriented.get("EdgeElement");
            let mut end =
                |name| Some(self.number(inputs.points.one(edge.get(name).get("VertexGeometry"))?));
            let (a, b) = (end("EdgeStart")?, end("EdgeEnd")?);
            self.edges.push(if oriented.get("Orientation").is("F") { [b, a] } else { [a, b] });
        }
        if bound.get("Orientation").is("F") {
            self.edges[start..].iter_mut().for_each(|edge| edge.reverse());
        }
        Some(())
    }

    fn of_face_set(inputs: &Inputs, set: Instance, allowance: &WorkAllowance) -> Option<EdgeGraph> {
        let mut points = inputs.points.list(set.get("Coordinates").instance()?)?;
        if set.get("PnIndex").is_set() {
            points = picked(&points, set.get("PnIndex"))?.into();
        }
        let mut graph = EdgeGraph::default();
        let mut add = |indexes: Value| graph.add_loop(indexes.items().map(|it| pick(&points, it)));
        set.get("CoordIndex").items().try_for_each(&mut add)?;
        for face in set.get("Faces").items() {
            let face = allowance.read(face.instance()?)?;
            add(face.get("CoordIndex"))?;
            face.get("InnerCoordIndices").items().try_for_each(&mut add)?;
        }
        Some(graph)
    }

    fn add_loop(&mut self, mut corners: impl Iterator<Item = Option<DVec3>>) -> Option<()> {
        let Some(first) = corners.next() else { return Some(()) };
        let first = self.number(first?);
        let mut last = first;
        for corner in corners {
            let next = self.number(corner?);
            self.edges.push([last, next]);
            last = next;
        }
        self.edges.push([last, first]);
        Some(())
    }

    fn number(&mut self, corner: DVec3) -> u32 {
        // Adding zero turns -0 into 0.
        let key = corner.to_array().map(|coordinate| (coordinate + 0.0).to_bits());
        *self.numbers.entry(key).or_insert_with(|| {
            self.corners.push(corner);
            self.corners.len() as u32 - 1
        })
    }

    /// How many groups of corners the edges join.
    fn pieces(&self) -> usize {
        let mut joined = UnionFind::new(self.corners.len());
        for &[a, b] in self.edges.iter().chain(&self.bridges) {
            joined.join(a as usize, b as usize);
        }
        (0..self.corners.len()).filter(|&corner| joined.root(corner) == corner).count()
    }

    /// Describes the first edge that is not used once in each direction, and counts the others.
    fn edge_fault(mut self, subject: Instance) -> Option<Finding> {
        let undirected = |&[a, b]: &[u32; 2]| u64::from(a.min(b)) << 32 | u64::from(a.max(b));
        self.edges.sort_unstable_by_key(undirected);
        let by_edge = self.edges.chunk_by(|a, b| undirected(a) == undirected(b));
        let mut faulty = by_edge.filter(|uses| !matches!(uses, [there, back] if there != back));
        let uses = faulty.next()?;
        let (rule, fault) = match uses {
            [[a, b], ..] if a == b => (UNTIDY_EDGES, message!("A solid has an edge of no length")),
            [_] => (GEM001, message!("A solid is open")),
            [_, _] => (GEM001, message!("A solid has a reversed face")),
            _ => (UNTIDY_EDGES, message!("A solid has {} faces on one edge", uses.len())),
        };
        let [from, to] = uses[0].map(|corner| shown(self.corners[corner as usize]));
        let others = match faulty.count() {
            0 => String::new(),
            more => format!(" (and {} at fault)", count(more, "more edge")),
        };
        let cause = fault.gist().into_owned();
        let message =
            message!("{}: see the edge from {} to {}{}", fault, from, to, Fact::Detail(others));
        Some(rule.on(subject, message).caused_by(cause))
    }
}
