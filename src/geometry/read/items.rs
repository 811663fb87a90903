//! From an element, through its representation and its items, to meshes.

use std::sync::Arc;

use glam::DAffine3;

use super::{Mesher, Read, class_of, members, required, unsupported, within_reach};
use crate::geometry::{Body, Mesh, Solid, representation, volume};
use crate::model::{Instance, Value};

/// Items that have no surface.
#[rustfmt::skip]
const NOT_SOLID: [&str; 11] = [
    "IfcCurve", "IfcPoint", "IfcEdge", "IfcVertex", "IfcStyledItem", "IfcTextLiteral", "IfcPlacement",
    "IfcAnnotationFillArea", "IfcBoundingBox", "IfcLightSource", "IfcCurveSegment",
];

/// From so many points and triangles on, a mesh is kept in case other elements have it too.
/// A box has 20. A mapped representation is meant to be shared, and an element's own is not.
const KEEP_ITEM_FROM: usize = 32;
const KEEP_MAPPED_FROM: usize = 0;
const KEEP_OWN_FROM: usize = usize::MAX;

/// A representation or an item, in its own coordinates.
#[derive(Clone)]
pub struct Meshed {
    solids: Vec<Solid>,
    doubt: Option<String>,
}

impl Meshed {
    fn size(&self) -> usize {
        self.solids.iter().map(|solid| solid.shared.size()).sum()
    }
}

impl Mesher<'_> {
    /// None if the element has no solids or surfaces.
    pub fn body(&mut self, element: Instance) -> Read<Option<Body>> {
        let Some((solids, placement)) = self.placed(element)? else { return Ok(None) };
        let mut voids: Vec<_> = representation::openings(element).collect();
        let mut shared =
            representation::wholes(element).flat_map(representation::openings).peekable();
        if shared.peek().is_some()
            && let Some(reach) = Solid::bounds_of(&solids)
        {
            // An assembly's openings are many, and most are far from any one part.
            voids.extend(shared.filter(|&opening| self.may_reach(opening, reach)));
        }
        let mut openings = Vec::new();
        for opening in voids {
            let placed = self.placed(opening);
            if let Some(Some((solids, _))) = self.or_doubt(placed)? {
                openings.extend(solids);
            }
        }
        Ok(Body::new(solids, openings, placement, self.doubt.take()))
    }

    /// The solids of the best representations that give any, in the project's coordinates, and
    /// the placement that has put them there.
    fn placed(&mut self, element: Instance) -> Read<Option<(Vec<Solid>, DAffine3)>> {
        let mut first_fault = None;
        for equals in representation::bodies(element) {
            let (mut bodies, mut fault) = (Vec::new(), None);
            for representation in equals {
                match self.representation(representation, KEEP_OWN_FROM) {
                    Ok(meshed) => bodies.push(meshed),
                    Err(reason) => fault = fault.or(Some(reason)),
                }
            }
            if bodies.iter().all(|body| body.solids.is_empty()) {
                first_fault = first_fault.or(fault);
                continue;
            }
            let (mut solids, placement) = (Vec::new(), self.placement_of(element)?);
            solids.reserve_exact(bodies.iter().map(|body| body.solids.len()).sum());
            for (n, body) in bodies.iter().enumerate() {
                if !body.solids.is_empty() && !is_replaced(body, &bodies[n + 1..]) {
                    solids.extend(self.moved(body, placement, element)?);
                }
            }
            self.doubt = self.doubt.take().or(fault);
            return Ok(Some((solids, placement)));
        }
        first_fault.map_or(Ok(None), Err)
    }

    fn moved(&mut self, meshed: &Meshed, by: DAffine3, mover: Instance) -> Read<Vec<Solid>> {
        self.doubt = self.doubt.take().or_else(|| meshed.doubt.clone());
        let solids: Vec<_> = meshed.solids.iter().map(|solid| solid.moved(by)).collect();
        for solid in &solids {
            let reach = solid.rough_bounds();
            within_reach(reach.min, mover)?;
            within_reach(reach.max, mover)?;
        }
        Ok(solids)
    }

    fn representation(&mut self, representation: Instance, keep_from: usize) -> Read<Arc<Meshed>> {
        self.meshed(representation, keep_from, |mesher| {
            mesher.nested(representation, |mesher| mesher.items(representation.get("Items")))
        })
    }

    /// Keeps the result for the next element if it has at least `keep_from` points and
    /// triangles, or if it failed, which may have been slow.
    fn meshed(
        &mut self,
        source: Instance,
        keep_from: usize,
        read: impl FnOnce(&mut Self) -> Read<Vec<Solid>>,
    ) -> Read<Arc<Meshed>> {
        /// A representation and one of its items.
        const NEAR_THE_TOP: usize = 2;
        if let Some(known) = self.memory.meshes.get(source.handle()) {
            return known;
        }
        let outer_doubt = self.doubt.take();
        // Only so near the top, and with budget to spare, is a fault the source's own.
        let is_own_fault =
            self.path.len() <= NEAR_THE_TOP && self.points.left() > super::MOST_POINTS / 2;
        let solids = read(self);
        let meshed = match (solids, std::mem::replace(&mut self.doubt, outer_doubt)) {
            (Ok(solids), Some(reason)) if solids.is_empty() => Err(reason),
            (solids, doubt) => solids.map(|solids| Arc::new(Meshed { solids, doubt })),
        };
        let is_kept = match &meshed {
            Ok(meshed) if meshed.doubt.is_none() => meshed.size() >= keep_from,
            _ => is_own_fault,
        };
        if is_kept {
            let bytes = meshed.iter().flat_map(|meshed| &meshed.solids).map(Solid::bytes).sum();
            self.memory.meshes.insert(source.handle(), meshed.clone(), bytes);
        }
        meshed
    }

    fn items(&mut self, list: Value) -> Read<Vec<Solid>> {
        let mut solids = Vec::new();
        for item in members(list) {
            let Some(item) = self.or_doubt(item)? else { continue };
            let own = self.item(item);
            let mut own = self.or_doubt(own)?.unwrap_or_default();
            for solid in &mut own {
                let innermost = solid.items.map_or(item.handle(), |[innermost, _]| innermost);
                solid.items = Some([innermost, item.handle()]);
            }
            if solids.is_empty() {
                solids = own;
            } else {
                solids.append(&mut own);
            }
        }
        Ok(solids)
    }

    pub(super) fn item(&mut self, item: Instance) -> Read<Vec<Solid>> {
        self.nested(item, |mesher| match class_of(item) {
            "IfcMappedItem" => {
                let (representation, mapping) = mesher.mapping(item)?;
                let meshed = mesher.representation(representation, KEEP_MAPPED_FROM)?;
                mesher.spend(meshed.size())?;
                mesher.moved(&meshed, mapping, item)
            }
            "IfcBooleanResult" | "IfcBooleanClippingResult" => mesher.boolean(item),
            "IfcCsgSolid" => mesher.item(required(item, "TreeRootExpression")?),
            "IfcGeometricSet" | "IfcGeometricCurveSet" => mesher.items(item.get("Elements")),
            "IfcExtrudedAreaSolid" | "IfcFacetedBrep" => mesher.shared_item(item),
            _ if has_faces(item) || item.is_a("IfcTessellatedFaceSet") => mesher.shared_item(item),
            _ => checked(mesher.solid(item)?, item),
        })
    }

    /// Some exporters name one item in the representations of all the elements that are alike.
    fn shared_item(&mut self, item: Instance) -> Read<Vec<Solid>> {
        let meshed =
            self.meshed(item, KEEP_ITEM_FROM, |mesher| checked(mesher.solid(item)?, item))?;
        self.spend(meshed.size() / 16)?;
        let Meshed { solids, doubt } = Arc::unwrap_or_clone(meshed);
        self.doubt = self.doubt.take().or(doubt);
        Ok(solids)
    }

    fn solid(&mut self, item: Instance) -> Read<Mesh> {
        match class_of(item) {
            "IfcExtrudedAreaSolid"
            | "IfcExtrudedAreaSolidTapered"
            | "IfcSurfaceOfLinearExtrusion" => self.extrusion(item),
            "IfcRevolvedAreaSolid" | "IfcRevolvedAreaSolidTapered" | "IfcSurfaceOfRevolution" => {
                self.revolution(item)
            }
            "IfcSurfaceCurveSweptAreaSolid"
            | "IfcFixedReferenceSweptAreaSolid"
            | "IfcDirectrixDerivedReferenceSweptAreaSolid" => self.along_directrix(item),
            "IfcSweptDiskSolid" | "IfcSweptDiskSolidPolygonal" => self.swept_disk(item),
            "IfcFacetedBrep" => self.faces(item),
            _ if item.is_a("IfcTessellatedFaceSet") => self.tessellation(item),
            "IfcSectionedSolidHorizontal" | "IfcSectionedSurface" | "IfcSectionedSpine" => {
                self.sectioned(item)
            }
            _ if has_faces(item) => self.faces(item),
            _ if item.is_a("IfcSurface") => self.sheet(item),
            _ if item.is_a("IfcCsgPrimitive3D") => self.primitive(item),
            _ if item.is_any(&NOT_SOLID) => Ok(Mesh::default()),
            _ => Err(unsupported(item, "a solid or surface")),
        }
    }
}

/// An editor may leave an old Body behind. Parts of one shape lie side by side, but a new
/// version is the same as the old one, or fills most of it.
fn is_replaced(body: &Meshed, later: &[Arc<Meshed>]) -> bool {
    /// An element with more Bodies has them on purpose.
    const MOST_VERSIONS: usize = 8;
    let is_new_version = |new: &Arc<Meshed>| {
        if body.solids.iter().map(Solid::content).eq(new.solids.iter().map(Solid::content)) {
            return true;
        }
        let shared = volume::shared(&body.solids, &new.solids).filter(|&shared| shared > 0.0);
        shared.is_some_and(|shared| {
            volume::united(&body.solids).is_some_and(|all| shared > all / 2.0)
        })
    };
    later.len() < MOST_VERSIONS && later.iter().any(is_new_version)
}

pub fn has_faces(item: Instance) -> bool {
    item.is_any(&[
        "IfcManifoldSolidBrep",
        "IfcFaceBasedSurfaceModel",
        "IfcShellBasedSurfaceModel",
        "IfcConnectedFaceSet",
        "IfcFace",
    ])
}

/// Nothing for an empty mesh, and an error unless all its points are numbers within reach.
fn checked(mesh: Mesh, source: Instance) -> Read<Vec<Solid>> {
    if mesh.triangles.is_empty() {
        return Ok(Vec::new());
    }
    for &point in &mesh.points {
        within_reach(point, source)?;
    }
    Ok(Vec::from_iter(Solid::new(mesh)))
}
