//! Triangle meshes, and how polygons become triangles.

use std::cmp::Ordering;

use earcut::Earcut;
use glam::{DAffine3, DVec2, DVec3};

use super::Bounds;

/// Triangles that face outward.
#[derive(Clone, Default)]
pub struct Mesh {
    pub points: Vec<DVec3>,
    pub triangles: Vec<[u32; 3]>,
}

impl Mesh {
    /// The corners of each triangle, anticlockwise from outside.
    pub fn corners(&self) -> impl ExactSizeIterator<Item = [DVec3; 3]> + Clone {
        self.triangles.iter().map(|triangle| triangle.map(|point| self.points[point as usize]))
    }

    pub fn bounds(&self) -> Option<Bounds> {
        Bounds::around(self.points.iter().copied())
    }

    /// Negative if the mesh is inside out.
    pub fn volume(&self) -> f64 {
        let apex = self.points.first().copied().unwrap_or_default();
        self.corners().map(|[a, b, c]| (a - apex).dot((b - a).cross(c - a))).sum::<f64>() / 6.0
    }

    /// How many points and triangles it has.
    pub(super) fn size(&self) -> usize {
        self.points.len() + self.triangles.len()
    }

    pub(super) fn bytes(&self) -> usize {
        size_of::<Mesh>()
            + self.points.capacity() * size_of::<DVec3>()
            + self.triangles.capacity() * size_of::<[u32; 3]>()
    }

    pub(super) fn transformed(mut self, by: DAffine3) -> Mesh {
        for point in &mut self.points {
            *point = by.transform_point3(*point);
        }
        if by.matrix3.determinant() < 0.0 {
            self.flip();
        }
        self
    }

    pub(super) fn flip(&mut self) {
        for triangle in &mut self.triangles {
            triangle.swap(1, 2);
        }
    }

    pub(super) fn append(&mut self, other: Mesh) {
        let first = self.points.len() as u32;
        self.points.extend(other.points);
        self.triangles.extend(other.triangles.iter().map(|corners| corners.map(|n| n + first)));
    }

    /// Adds points, and returns their numbers.
    pub(super) fn add_points(&mut self, points: impl IntoIterator<Item = DVec3>) -> Vec<u32> {
        let first = self.points.len() as u32;
        self.points.extend(points);
        (first..self.points.len() as u32).collect()
    }

    /// Adds a flat face. Its largest ring says which way it faces, and rings within that are holes.
    pub(super) fn add_face(&mut self, rings: &[Vec<u32>]) {
        /// A hole may stand out of its face by this share of the face's size, as on a warped one.
        const SLACK: f64 = 0.01;
        if let [ring] = rings
            && self.is_plain(ring)
        {
            return self.triangles.extend(ring[1..].windows(2).map(|w| [ring[0], w[0], w[1]]));
        }
        let normals: Vec<_> = rings.iter().map(|ring| vector_area(self.along(ring))).collect();
        let Some(outer) = largest(normals.iter().map(|normal| normal.length())) else { return };
        let Some(normal) = normals[outer].try_normalize() else { return };
        let Some(extent) = Bounds::around(self.along(&rings[outer])) else { return };
        let extent = extent.grow(SLACK * extent.size().length());
        let others = rings.iter().enumerate().filter(|&(n, ring)| n != outer && ring.len() > 2);
        let (mut face, apart): (Vec<_>, Vec<_>) = (others.map(|(_, ring)| &ring[..]))
            .partition(|ring| self.along(ring).all(|point| extent.contains(point)));
        face.insert(0, &rings[outer]);
        self.add_polygon(&face, normal);
        for ring in apart {
            self.add_polygon(&[ring], normal);
        }
    }

    /// Whether the ring is a triangle or a convex quadrilateral, as most faces are.
    fn is_plain(&self, ring: &[u32]) -> bool {
        let &[a, b, c, d] = ring else { return ring.len() == 3 };
        let [a, b, c, d] = [a, b, c, d].map(|point| self.points[point as usize]);
        (b - a).cross(c - a).dot((c - a).cross(d - a)) > 0.0
    }

    fn add_polygon(&mut self, rings: &[&[u32]], normal: DVec3) {
        let (x, y) = normal.any_orthonormal_pair();
        let origin = self.points[rings[0][0] as usize];
        let flat = |point: DVec3| DVec2::new(x.dot(point - origin), y.dot(point - origin));
        let shape: Vec<_> = rings.iter().map(|ring| self.along(ring).map(flat).collect()).collect();
        let numbers = rings.concat();
        let triangles = triangulate(&shape).into_iter();
        self.triangles.extend(triangles.map(|corners| corners.map(|n| numbers[n as usize])));
    }

    pub(super) fn along(&self, ring: &[u32]) -> impl Iterator<Item = DVec3> {
        ring.iter().map(|&point| self.points[point as usize])
    }

    /// Forgets the points that no triangle uses.
    pub(super) fn compact(&mut self) {
        let mut numbers = vec![None; self.points.len()];
        let mut used = Vec::with_capacity(self.points.len());
        for corner in self.triangles.as_flattened_mut() {
            *corner = *numbers[*corner as usize].get_or_insert_with(|| {
                used.push(self.points[*corner as usize]);
                used.len() as u32 - 1
            });
        }
        self.points = used;
    }
}

/// The position of the largest value. Of equals, the first.
pub(super) fn largest(values: impl Iterator<Item = f64>) -> Option<usize> {
    let first_wins =
        |a: &(usize, f64), b: &(usize, f64)| a.1.total_cmp(&b.1).then(Ordering::Greater);
    values.enumerate().max_by(first_wins).map(|(position, _)| position)
}

/// A ring's normal, as long as its area is large.
pub(super) fn vector_area(mut ring: impl Iterator<Item = DVec3>) -> DVec3 {
    let first = ring.next().unwrap_or_default();
    let spokes = ring.map(|point| point - first);
    let start = (DVec3::ZERO, DVec3::ZERO);
    spokes.fold(start, |(sum, last), spoke| (sum + last.cross(spoke), spoke)).0 / 2.0
}

/// Anticlockwise triangles that fill an outer ring less its holes, whose points are numbered on
/// from ring to ring.
pub(super) fn triangulate(shape: &[Vec<DVec2>]) -> Vec<[u32; 3]> {
    let points: Vec<_> = shape.iter().flatten().map(DVec2::to_array).collect();
    let starts =
        shape.iter().scan(0, |next, ring| Some(std::mem::replace(next, *next + ring.len())));
    let holes: Vec<_> = starts.skip(1).map(|start| start as u32).collect();
    let mut corners = Vec::new();
    Earcut::new().earcut_slice(&points, &holes, &mut corners);
    let mut triangles = corners.as_chunks().0.to_vec();
    let turn = |triangle: &[u32; 3]| {
        let [a, b, c] = triangle.map(|point| DVec2::from(points[point as usize]));
        (b - a).perp_dot(c - a)
    };
    if triangles.iter().map(turn).sum::<f64>() < 0.0 {
        for triangle in &mut triangles {
            triangle.swap(1, 2);
        }
    }
    triangles
}
