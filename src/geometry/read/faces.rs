//! Shapes that list their faces: tessellations, B-reps and surface models.

use foldhash::HashMap;
use glam::DVec3;

use super::curves::position;
use super::{Mesher, Read, class_of, is_false, members, required};
use crate::geometry::{Mesh, curve};
use crate::model::{Handle, Instance, Value};

/// A mesh in the making, whose faces share the points that they have in common.
#[derive(Default)]
struct Shell {
    mesh: Mesh,
    numbers: HashMap<Handle, u32>,
    /// Those of the face in hand. The first one's memory serves all faces.
    rings: Vec<Vec<u32>>,
}

impl Mesher<'_> {
    pub(super) fn tessellation(&mut self, item: Instance) -> Read<Mesh> {
        let list = self.point_list(item, "Coordinates")?;
        let count = list.len();
        let renumbered: Vec<_> = item.get("PnIndex").items().map(position).collect();
        let number = |index: Value| {
            let place = position(index)?;
            let place = if renumbered.is_empty() { place } else { (*renumbered.get(place)?)? };
            if place < count { Some(place as u32) } else { None }
        };
        let mut is_sound = true;
        let mut triangles = Vec::new();
        // In a terrain, a negative flag marks a triangle as a hole or a void.
        let mut flags = item.get("Flags").numbers();
        for triangle in item.get("CoordIndex").items() {
            let mut corners = triangle.items().map(number);
            let is_shown = flags.next().is_none_or(|flag| flag >= 0.0);
            match [(); 3].map(|()| corners.next().flatten()) {
                [Some(a), Some(b), Some(c)] if is_shown => triangles.push([a, b, c]),
                [Some(_), Some(_), Some(_)] => {}
                _ => is_sound = false,
            }
        }
        self.spend(triangles.len())?;
        let mut faces = Vec::new();
        for face in members(item.get("Faces")) {
            let Some(face) = self.or_doubt(face)? else { continue };
            let lists = [face.at(0)].into_iter().chain(face.get("InnerCoordIndices").items());
            let rings: Option<Vec<Vec<_>>> =
                lists.map(|list| list.items().map(number).collect()).collect();
            match rings {
                Some(rings) => {
                    self.spend_on_face(&rings)?;
                    faces.push(rings);
                }
                None => is_sound = false,
            }
        }
        let corners = triangles.as_flattened_mut().iter_mut();
        let points =
            used_points(&list, corners.chain(faces.iter_mut().flatten().flatten()).collect());
        let mut mesh = Mesh { points, triangles };
        for rings in &faces {
            mesh.add_face(rings);
        }
        if !is_sound {
            self.doubt.get_or_insert(format!(
                "{item} has faces with points that are not among its {count}"
            ));
        }
        mesh.compact();
        mesh.face_outward();
        Ok(mesh)
    }

    /// A B-rep, a surface model, a shell or a single face.
    pub(super) fn faces(&mut self, item: Instance) -> Read<Mesh> {
        let mut mesh = self.shell(item)?;
        for void in members(item.get("Voids")) {
            let Some(void) = self.or_doubt(void)? else { continue };
            let mut void = self.shell(void)?;
            void.flip();
            mesh.append(void);
        }
        Ok(mesh)
    }

    fn shell(&mut self, item: Instance) -> Read<Mesh> {
        let mut shell = Shell::default();
        for face in faces_of(item) {
            let added = face.and_then(|face| self.face(face, &mut shell));
            self.or_doubt(added)?;
        }
        shell.mesh.compact();
        shell.mesh.face_outward();
        Ok(shell.mesh)
    }

    fn face(&mut self, face: Instance, shell: &mut Shell) -> Read<()> {
        let mut spare = shell.rings.drain(..).next();
        for bound in members(face.at(0)) {
            let ring = self.bound(bound?, shell, spare.take().unwrap_or_default())?;
            shell.rings.push(ring);
        }
        if class_of(face) != "IfcFace"
            && let Some(surface) = face.get("FaceSurface").instance().filter(|own| !is_flat(*own))
        {
            let along = |ring: &Vec<u32>| shell.mesh.along(ring).collect();
            let curved = self.curved_face(face, surface, shell.rings.iter().map(along).collect());
            if let Some(mesh) = self.or_doubt(curved)?.filter(|mesh| !mesh.triangles.is_empty()) {
                shell.mesh.append(mesh);
                return Ok(());
            }
        }
        self.spend_on_face(&shell.rings)?;
        shell.mesh.add_face(&shell.rings);
        Ok(())
    }

    fn bound(&mut self, bound: Instance, shell: &mut Shell, mut ring: Vec<u32>) -> Read<Vec<u32>> {
        let edge = required(bound, "Bound")?;
        match class_of(edge) {
            "IfcPolyLoop" => {
                ring.clear();
                for point in members(edge.at(0)) {
                    ring.push(self.corner(point?, shell)?);
                }
            }
            "IfcVertexLoop" => ring = shell.mesh.add_points([self.point_at(edge, "LoopVertex")?]),
            _ => ring = shell.mesh.add_points(curve::ring(self.polyline(edge)?)),
        }
        self.spend(ring.len())?;
        if is_false(bound, "Orientation") {
            ring.reverse();
        }
        Ok(ring)
    }

    fn corner(&mut self, point: Instance, shell: &mut Shell) -> Read<u32> {
        if let Some(&number) = shell.numbers.get(&point.handle()) {
            return Ok(number);
        }
        let number = shell.mesh.points.len() as u32;
        shell.mesh.points.push(self.point(point)?);
        shell.numbers.insert(point.handle(), number);
        Ok(number)
    }

    /// Triangulation looks at every point for each hole, and at worst at every pair of points.
    pub(super) fn spend_on_face<T>(&mut self, rings: &[Vec<T>]) -> Read<()> {
        let points: usize = rings.iter().map(Vec::len).sum();
        self.spend(1 + points / 2 + points * rings.len() / 64 + points * points / 4096)
    }
}

/// The points that these corners use, which are renumbered to suit. The list may be far longer.
fn used_points(list: &[DVec3], corners: Vec<&mut u32>) -> Vec<DVec3> {
    if list.len() <= corners.len() {
        return list.to_vec();
    }
    let (mut points, mut numbers) = (Vec::new(), HashMap::default());
    for corner in corners {
        *corner = *numbers.entry(*corner).or_insert_with(|| {
            points.push(list[*corner as usize]);
            points.len() as u32 - 1
        });
    }
    points
}

fn is_flat(surface: Instance) -> bool {
    class_of(surface.get("BasisSurface").instance().unwrap_or(surface)) == "IfcPlane"
}

/// The faces of a B-rep's outer shell, of a surface model or of a shell; or the face itself.
pub fn faces_of(item: Instance<'_>) -> Vec<Read<Instance<'_>>> {
    if item.is_a("IfcFace") {
        return vec![Ok(item)];
    }
    let shells = ["Outer", "SbsmBoundary", "FbsmFaces"].map(|list| members(item.get(list)));
    let mut faces = Vec::new();
    for shell in shells.into_iter().flatten().chain([Ok(item)]) {
        match shell {
            Ok(shell) => faces.extend(members(shell.get("CfsFaces"))),
            missing => faces.push(missing),
        }
    }
    faces
}
