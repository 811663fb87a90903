//! The volume, area and genus of a mesh.

use foldhash::HashMap;
use glam::DVec3;

use crate::geometry::Mesh;
use crate::plane::around;
use crate::union_find::UnionFind;

/// A mesh is closed if its holes add up to less than this share of its area.
const MOST_LEAK: f64 = 1e-4;
/// In metres. What is thinner on average is a sheet.
const THINNEST: f64 = 1e-5;
/// In metres. Corners that are closer are one.
const SAME_POINT: f64 = 1e-5;

fn vector_areas(mesh: &Mesh) -> impl Iterator<Item = DVec3> {
    mesh.corners().map(|[a, b, c]| (b - a).cross(c - a) / 2.0)
}

pub fn area(mesh: &Mesh) -> f64 {
    vector_areas(mesh).map(DVec3::length).sum()
}

/// None if the mesh is open, or its faces point both ways.
pub fn volume(mesh: &Mesh) -> Option<f64> {
    let (leak, area) = (vector_areas(mesh).sum::<DVec3>().length(), area(mesh));
    let volume = mesh.volume();
    if leak < MOST_LEAK * area && volume > THINNEST * area { Some(volume) } else { None }
}

/// How many holes go through it. None unless every edge joins exactly two faces.
pub fn genus(mesh: &Mesh) -> Option<usize> {
    let mut points = HashMap::default();
    let mut edges = HashMap::<_, u32>::default();
    let mut faces = 0;
    for corners in mesh.corners() {
        let welded = corners.map(|corner| {
            let next = points.len();
            *points.entry((corner / SAME_POINT).round().as_i64vec3()).or_insert(next)
        });
        if around(&welded).all(|(a, b)| a != b) {
            faces += 1;
            for (a, b) in around(&welded) {
                *edges.entry((a.min(b), a.max(b))).or_default() += 1;
            }
        }
    }
    if edges.values().any(|&uses| uses != 2) {
        return None;
    }
    let mut shells = UnionFind::new(points.len());
    for &(a, b) in edges.keys() {
        shells.join(a, b);
    }
    let twice = (2 * shells.groups().len() + edges.len()).checked_sub(points.len() + faces)?;
    Some(twice / 2)
}
