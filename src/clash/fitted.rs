//! A mesh turned to fit a tight box, with a tree of its triangles. All its instances share it.

use std::sync::{Arc, OnceLock};

use glam::{DAffine3, DMat3, DVec3};

use super::triangle::{self, Triangle};
use crate::geometry::{Bounds, BoxTree, Cache, Fingerprint, Solid, Subtree};
use crate::sort::Sort;
use crate::statistics::greatest;

/// In bytes, for the meshes of one search.
const MEMORY: usize = 128 << 20;
const BYTES_PER_TRIANGLE: usize = 220;

/// Twice the area, in m², below which a triangle has no direction.
const LEAST_AREA: f64 = 1e-12;

/// Lines along the axes, tilted so that they meet no edge of a building exactly.
const LINES: [DVec3; 3] = [
    DVec3::new(1.0, 0.000_731_9, 0.000_412_7),
    DVec3::new(0.000_587_3, 1.0, 0.000_863_1),
    DVec3::new(0.000_379_1, 0.000_647_9, 1.0),
];

/// A mesh's content, and how it is stretched.
type MeshKey = (Fingerprint, Option<[u64; 9]>);

/// The meshes that have been fitted, by their content.
pub struct FittedMeshes(Cache<MeshKey, Arc<FittedMesh>>);

/// All its points are in its own coordinates, which are metres.
pub struct FittedMesh {
    solid: Solid,
    /// From its own coordinates to those of the shared mesh.
    to_shared: DAffine3,
    pub extent: Bounds,
    /// Most meshes never need it, since their boxes only touch.
    tree: OnceLock<(Vec<Triangle>, BoxTree)>,
}

impl Default for FittedMeshes {
    fn default() -> Self {
        FittedMeshes(Cache::new(MEMORY))
    }
}

impl FittedMeshes {
    /// With the motion from its coordinates to the project's, which keeps lengths.
    pub fn of(&self, solid: &Solid) -> (Arc<FittedMesh>, DAffine3) {
        /// Directions in files have about so many sound digits.
        const ROUNDING: f64 = 1e-6;
        let axes = solid.transform.matrix3;
        let is_rigid = (axes.transpose() * axes).abs_diff_eq(DMat3::IDENTITY, ROUNDING);
        let (stretch, motion) = if is_rigid {
            (None, solid.transform)
        } else {
            (Some(axes), DAffine3::from_translation(solid.transform.translation))
        };
        let key =
            (solid.shared.fingerprint(), stretch.map(|own| own.to_cols_array().map(f64::to_bits)));
        let mesh = self.0.get(key).unwrap_or_else(|| {
            let transform = DAffine3::from_mat3(stretch.unwrap_or_default());
            let mesh = Arc::new(FittedMesh::new(Solid { transform, ..solid.clone() }));
            self.0.insert(key, mesh.clone(), BYTES_PER_TRIANGLE * solid.shared.triangles.len());
            mesh
        });
        let to_project = motion * mesh.to_shared;
        (mesh, to_project)
    }
}

impl FittedMesh {
    fn new(solid: Solid) -> FittedMesh {
        /// A turned box is taken only if it has less than this share of the surface.
        const WORTH_TURNING: f64 = 0.98;
        let surface = |size: DVec3| size.x * size.y + size.y * size.z + size.z * size.x;
        let upright = solid.bounds();
        let mut to_shared = DAffine3::from_translation(upright.centre());
        if let Some(axes) = axes_of_largest_face(&solid) {
            let turned = DAffine3::from_mat3_translation(axes, upright.centre());
            let size = solid.moved(turned.inverse()).bounds().size();
            if surface(size) < WORTH_TURNING * surface(upright.size()) {
                to_shared = turned;
            }
        }
        let solid = solid.moved(to_shared.inverse());
        FittedMesh { extent: solid.bounds(), solid, to_shared, tree: OnceLock::new() }
    }

    pub fn triangle_count(&self) -> usize {
        self.solid.shared.triangles.len()
    }

    pub fn tree(&self) -> (&[Triangle], &BoxTree) {
        let (triangles, tree) = self.tree.get_or_init(|| {
            let has_area = |&own: &Triangle| triangle::normal(own).length() > LEAST_AREA;
            let triangles: Vec<_> = self.solid.corners().filter(has_area).collect();
            let boxes: Vec<_> = triangles.iter().copied().map(Bounds::of_triangle).collect();
            (triangles, BoxTree::new(&boxes))
        });
        (triangles, tree)
    }

    /// Where a line meets it, in steps of `direction`, and whether the line leaves it there.
    pub fn hits(&self, origin: DVec3, direction: DVec3, mut meet: impl FnMut(f64, bool)) {
        let (triangles, tree) = self.tree();
        let per_metre = direction.recip().clamp(DVec3::splat(-1e30), DVec3::splat(1e30));
        tree.walk(|subtree| {
            let Bounds { min, max } = subtree.bounds().grow(1e-9);
            let (low, high) = ((min - origin) * per_metre, (max - origin) * per_metre);
            let passes = low.min(high).max_element() <= low.max(high).min_element();
            if passes
                && let Some(item) = subtree.item()
                && let Some((distance, leaves)) = triangle::hit(triangles[item], origin, direction)
            {
                meet(distance, leaves);
            }
            passes
        });
    }

    /// An open mesh holds a point that it walls in on five sides of six: a box that lacks a face
    /// does, but a sheet, a tray or a tube does not.
    pub fn contains(&self, point: DVec3) -> bool {
        if !self.extent.contains(point) {
            return false;
        }
        let open_ends = |line: DVec3| {
            let mut windings = [0, 0];
            self.hits(point, line, |distance, leaves| {
                windings[usize::from(distance > 0.0)] += if leaves { 1 } else { -1 };
            });
            windings.iter().filter(|&&winding| winding == 0).count()
        };
        if self.solid.is_closed() {
            // If the two ends of a line disagree, it went through a crack.
            return LINES.into_iter().map(open_ends).find(|&open| open != 1) == Some(0);
        }
        let mut open = 0;
        for line in LINES {
            open += open_ends(line);
            if open > 1 {
                return false;
            }
        }
        true
    }

    /// To its surface, or `limit` if that is less.
    pub fn distance(&self, point: DVec3, limit: f64) -> f64 {
        let (triangles, tree) = self.tree();
        let Some(root) = tree.root() else { return limit };
        let square = square_distance(triangles, root, point, limit * limit);
        if square < limit * limit { square.sqrt() } else { limit }
    }
}

fn square_distance(triangles: &[Triangle], subtree: Subtree, point: DVec3, mut limit: f64) -> f64 {
    if let Some(item) = subtree.item() {
        return limit.min(point.distance_squared(triangle::nearest_point(triangles[item], point)));
    }
    let gap = |Bounds { min, max }: Bounds| point.distance_squared(point.max(min).min(max));
    let [first, second] = subtree.halves();
    let (mut near, mut far) = ((gap(first.bounds()), first), (gap(second.bounds()), second));
    if far.0 < near.0 {
        (near, far) = (far, near);
    }
    for (gap, half) in [near, far] {
        if gap < limit {
            limit = square_distance(triangles, half, point, limit);
        }
    }
    limit
}

/// Of the three sides of half a rectangle, the one of middle length runs along the rectangle.
fn axes_of_largest_face(solid: &Solid) -> Option<DMat3> {
    let areas = solid.corners().map(|own| (triangle::normal(own).length_squared(), own));
    let (_, largest) = greatest(areas, |&(area, _)| area)?;
    let mut sides = triangle::sides(largest).map(|(from, to)| to - from);
    sides.order_by(|a, b| a.length_squared().total_cmp(&b.length_squared()));
    let (x, z) = (sides[1].try_normalize()?, triangle::normal(largest).try_normalize()?);
    let y = z.cross(x).try_normalize()?;
    Some(DMat3::from_cols(x, y, x.cross(y)))
}
