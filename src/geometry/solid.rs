//! A mesh that many elements share, and the place where one of them has it.

use std::hash::{BuildHasher, Hash};
use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use foldhash::quality::FixedState;
use glam::{DAffine3, DVec3};

use super::{Bounds, Mesh};
use crate::model::Handle;

/// Stands for some content. It is long enough that two contents never have the same.
pub type Fingerprint = [u64; 2];

pub(super) fn fingerprint(content: impl Hash) -> Fingerprint {
    [1, 2].map(|seed| FixedState::with_seed(seed).hash_one(&content))
}

/// A mesh in coordinates of its own, with what is worked out once for all its uses.
pub struct SharedMesh {
    mesh: Mesh,
    pub extent: Bounds,
    is_closed: OnceLock<bool>,
    volume: OnceLock<f64>,
    fingerprint: OnceLock<Fingerprint>,
}

impl SharedMesh {
    /// The same for all meshes with the same points and triangles, in any file.
    pub fn fingerprint(&self) -> Fingerprint {
        *self.fingerprint.get_or_init(|| {
            let points = self.points.iter().flat_map(|point| point.to_array().map(f64::to_bits));
            fingerprint((points.collect::<Vec<_>>(), self.triangles.as_flattened()))
        })
    }

    pub fn is_closed(&self) -> bool {
        *self.is_closed.get_or_init(|| self.mesh.is_closed())
    }
}

impl Deref for SharedMesh {
    type Target = Mesh;

    fn deref(&self) -> &Mesh {
        &self.mesh
    }
}

/// One item of a shape, or a sheet if it is not closed. A clone shares the mesh.
#[derive(Clone)]
pub struct Solid {
    pub shared: Arc<SharedMesh>,
    /// From the mesh's coordinates to the project's. It may stretch and mirror.
    pub transform: DAffine3,
    /// The innermost and the outermost item that it comes from. Either may have its colour.
    pub items: Option<[Handle; 2]>,
}

impl Solid {
    /// None if the mesh has no triangles.
    pub fn new(mesh: Mesh) -> Option<Solid> {
        if mesh.triangles.is_empty() {
            return None;
        }
        let (extent, (is_closed, volume, fingerprint)) = (mesh.bounds()?, Default::default());
        let shared = Arc::new(SharedMesh { mesh, extent, is_closed, volume, fingerprint });
        Some(Solid { shared, transform: DAffine3::IDENTITY, items: None })
    }

    /// For what is cut from a solid: it is closed if that was, whatever hairline cracks it has.
    pub(super) fn cut_from(mesh: Mesh, was_closed: bool) -> Option<Solid> {
        let solid = Solid::new(mesh)?;
        if was_closed {
            solid.shared.is_closed.get_or_init(|| true);
        }
        Some(solid)
    }

    pub fn moved(&self, by: DAffine3) -> Solid {
        Solid { shared: self.shared.clone(), transform: by * self.transform, items: self.items }
    }

    pub fn points(&self) -> impl ExactSizeIterator<Item = DVec3> + Clone {
        self.shared.points.iter().map(|&point| self.transform.transform_point3(point))
    }

    /// The corners of each triangle, anticlockwise from outside.
    pub fn corners(&self) -> impl ExactSizeIterator<Item = [DVec3; 3]> + Clone {
        let is_mirrored = self.is_mirrored();
        self.shared.corners().map(move |corners| {
            let [a, b, c] = corners.map(|corner| self.transform.transform_point3(corner));
            if is_mirrored { [a, c, b] } else { [a, b, c] }
        })
    }

    /// A copy in the project's coordinates.
    pub fn mesh(&self) -> Mesh {
        self.shared.mesh.clone().transformed(self.transform)
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::around(self.points()).unwrap_or_else(|| self.rough_bounds())
    }

    /// Found without looking at the points, and too large if the solid is turned.
    pub fn rough_bounds(&self) -> Bounds {
        self.shared.extent.transformed(self.transform)
    }

    pub fn bounds_of(solids: &[Solid]) -> Option<Bounds> {
        solids.iter().map(Solid::bounds).reduce(Bounds::union)
    }

    pub fn is_mirrored(&self) -> bool {
        self.transform.matrix3.determinant() < 0.0
    }

    /// Whether it has an inside.
    pub fn is_closed(&self) -> bool {
        self.shared.is_closed()
    }

    /// None unless it is closed.
    pub fn volume(&self) -> Option<f64> {
        if !self.is_closed() {
            return None;
        }
        let own = self.shared.volume.get_or_init(|| self.shared.mesh.volume());
        Some((own * self.transform.matrix3.determinant()).abs())
    }

    /// The same for two solids only if they are the same triangles in the same place.
    pub(super) fn content(&self) -> (Fingerprint, [u64; 12]) {
        (self.shared.fingerprint(), self.transform.to_cols_array().map(f64::to_bits))
    }

    /// Its share of the memory that the mesh takes.
    pub(super) fn bytes(&self) -> usize {
        size_of::<Solid>()
            + (size_of::<SharedMesh>() + self.shared.bytes()) / Arc::strong_count(&self.shared)
    }
}
