//! Boxes within boxes, to find among many the few that are near something.

use glam::DVec3;

use super::Bounds;

/// Each box that it was given is a leaf, known by its position among them.
pub struct BoxTree {
    /// Each branch comes before its two halves.
    branches: Vec<Branch>,
}

struct Branch {
    bounds: Bounds,
    leaves: u32,
    /// For a leaf.
    item: u32,
}

/// A branch of the tree, or a leaf.
#[derive(Clone, Copy)]
pub struct Subtree<'t>(&'t [Branch]);

impl BoxTree {
    pub fn new(boxes: &[Bounds]) -> BoxTree {
        let mut tree = BoxTree { branches: Vec::with_capacity(2 * boxes.len()) };
        let mut centres: Vec<_> = boxes.iter().map(|bounds| bounds.centre()).zip(0..).collect();
        if !boxes.is_empty() {
            tree.grow(boxes, &mut centres);
        }
        tree
    }

    fn grow(&mut self, boxes: &[Bounds], centres: &mut [(DVec3, u32)]) -> Bounds {
        let (own, item) = (self.branches.len(), centres[0].1);
        let bounds = boxes[item as usize];
        self.branches.push(Branch { bounds, leaves: centres.len() as u32, item });
        if centres.len() > 1 {
            let spread = Bounds::around(centres.iter().map(|&(centre, _)| centre));
            let (axis, half) = (spread.unwrap_or(bounds).size().max_position(), centres.len() / 2);
            centres.select_nth_unstable_by(half, |a, b| a.0[axis].total_cmp(&b.0[axis]));
            let (first, second) = centres.split_at_mut(half);
            self.branches[own].bounds = self.grow(boxes, first).union(self.grow(boxes, second));
        }
        self.branches[own].bounds
    }

    /// None if there are no boxes.
    pub fn root(&self) -> Option<Subtree<'_>> {
        if self.branches.is_empty() { None } else { Some(Subtree(&self.branches)) }
    }

    /// Visits branches and leaves, but nothing within a branch for which `enter` is false.
    pub fn walk(&self, mut enter: impl FnMut(Subtree) -> bool) {
        let mut next = 0;
        while next < self.branches.len() {
            let subtree = Subtree(&self.branches[next..]);
            next += if enter(subtree) { 1 } else { 2 * subtree.leaves() - 1 };
        }
    }

    /// The positions of the boxes that reach into these bounds, in no order.
    pub fn touching(&self, bounds: Bounds) -> Vec<usize> {
        let mut found = Vec::new();
        self.walk(|subtree| {
            let touches = subtree.bounds().intersects(bounds);
            if touches {
                found.extend(subtree.item());
            }
            touches
        });
        found
    }
}

impl<'t> Subtree<'t> {
    pub fn bounds(self) -> Bounds {
        self.0[0].bounds
    }

    pub fn leaves(self) -> usize {
        self.0[0].leaves as usize
    }

    /// None unless it is a leaf.
    pub fn item(self) -> Option<usize> {
        if self.leaves() == 1 { Some(self.0[0].item as usize) } else { None }
    }

    /// Not for a leaf.
    pub fn halves(self) -> [Subtree<'t>; 2] {
        let first = Subtree(&self.0[1..]);
        [first, Subtree(&self.0[2 * first.leaves()..])]
    }
}
