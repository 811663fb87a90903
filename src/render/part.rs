//! The pieces that elements are drawn from. Equal meshes are held once, wherever they come from.

use std::collections::BTreeMap;
use std::sync::Arc;

use foldhash::HashMap;
use glam::{DAffine3, DVec3, Mat3A, Vec3A};
use parking_lot::Mutex;

use super::compact::CompactMesh;
use super::paint::{self, Paint};
use crate::geometry::{Body, Bounds, Fingerprint, Mesh, Solid};
use crate::model::{ElementId, Instance};

/// One mesh in one place and one colour.
#[derive(Clone)]
pub struct Part {
    pub mesh: Arc<CompactMesh>,
    /// With `middle`, leads from the mesh's coordinates to the project's.
    pub axes: Mat3A,
    pub middle: DVec3,
    /// Of a sphere round it.
    pub radius: f32,
    pub paint: Paint,
    /// The position of its element among those of the world.
    pub element: u32,
}

impl Part {
    fn new(piece: &ColouredMesh, transform: DAffine3, paint: Paint) -> Part {
        let axes = Mat3A::from(transform.matrix3.as_mat3());
        Part {
            mesh: piece.mesh.clone(),
            axes,
            middle: transform.transform_point3(piece.middle),
            radius: (axes.abs() * Vec3A::from(piece.mesh.half)).length(),
            paint,
            element: 0,
        }
    }

    /// None if there are no lines.
    pub fn of_lines(element: Instance, polylines: &[Vec<DVec3>]) -> Option<Part> {
        let piece = ColouredMesh::new(CompactMesh::of_lines(polylines), None);
        if piece.mesh.lines.is_empty() {
            return None;
        }
        Some(Part::new(&piece, DAffine3::IDENTITY, Paint::of_element(element)))
    }

    pub fn bounds(&self) -> Bounds {
        let half = (self.axes.abs() * Vec3A::from(self.mesh.half)).as_dvec3();
        Bounds { min: self.middle - half, max: self.middle + half }
    }
}

/// A mesh, or as much of it as has one colour in its colour map.
struct ColouredMesh {
    mesh: Arc<CompactMesh>,
    middle: DVec3,
    paint: Option<Paint>,
}

impl ColouredMesh {
    fn new((mesh, middle): (CompactMesh, DVec3), paint: Option<Paint>) -> ColouredMesh {
        ColouredMesh { mesh: Arc::new(mesh), middle, paint }
    }
}

/// A mesh's content, and its colour map.
type MeshIdentity = (Fingerprint, Option<ElementId>);

#[derive(Default)]
pub struct PartMaker(Mutex<HashMap<MeshIdentity, Arc<[ColouredMesh]>>>);

impl PartMaker {
    pub fn parts(&self, element: Instance, body: &Body) -> Vec<Part> {
        let (mut parts, mut usual) = (Vec::with_capacity(body.net().len()), None);
        for solid in body.net() {
            let styled = Paint::of_solid(element, solid);
            for piece in self.pieces(solid, paint::colour_map(element, solid)).iter() {
                let of_element = || *usual.get_or_insert_with(|| Paint::of_element(element));
                let paint = piece.paint.or(styled).unwrap_or_else(of_element);
                parts.push(Part::new(piece, solid.transform, paint));
            }
        }
        parts
    }

    fn pieces(&self, solid: &Solid, map: Option<Instance>) -> Arc<[ColouredMesh]> {
        let source = (solid.shared.fingerprint(), map.map(Instance::element_id));
        if let Some(pieces) = self.0.lock().get(&source) {
            return pieces.clone();
        }
        let pieces = split(&solid.shared, &map.map(paint::of_triangles).unwrap_or_default());
        self.0.lock().entry(source).or_insert(pieces.into()).clone()
    }
}

/// Once openings have changed the triangles, the whole mesh gets its commonest colour.
fn split(mesh: &Mesh, paints: &[Paint]) -> Vec<ColouredMesh> {
    let mut groups: BTreeMap<Paint, Vec<usize>> = BTreeMap::new();
    for (triangle, &paint) in paints.iter().enumerate() {
        groups.entry(paint).or_default().push(triangle);
    }
    if groups.len() < 2 || paints.len() != mesh.triangles.len() {
        let commonest = groups.iter().max_by_key(|(_, own)| own.len()).map(|(&paint, _)| paint);
        return vec![ColouredMesh::new(
            CompactMesh::new(&mesh.points, mesh.triangles.clone()),
            commonest,
        )];
    }
    let piece = |(paint, own): (Paint, Vec<usize>)| {
        let corners = own.iter().flat_map(|&triangle| mesh.triangles[triangle]);
        let points = Vec::from_iter(corners.map(|corner| mesh.points[corner as usize]));
        let triangles = (0..own.len() as u32).map(|n| [3 * n, 3 * n + 1, 3 * n + 2]).collect();
        ColouredMesh::new(CompactMesh::new(&points, triangles), Some(paint))
    };
    groups.into_iter().map(piece).collect()
}
