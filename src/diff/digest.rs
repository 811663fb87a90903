//! A hash of a record and all that it refers to, blind to instance numbers, record order, owner
//! history and the GlobalIds of property sets.
//!
//! Equal digests mean equal content. Unequal ones prove nothing, as noise can tip a rounding.

use std::hash::{BuildHasher, Hash};
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use foldhash::HashSet;
use foldhash::quality::FixedState;

use crate::model::{Instance, Model};
use crate::schema::{Aggregate, Attribute, Class, Type};
use crate::step::Parameter;

/// A step in metres that hides no change.
pub const FINE: f64 = 1e-6;
/// A step in metres that noise seldom tips, by which to know a thing again.
pub const ROUGH: f64 = 1e-3;

const UNKNOWN: u64 = 0;
/// What reaches a cycle has no digest, whichever way the walk entered the cycle.
const CYCLIC: u64 = 1;
const DEEPEST_LIST: usize = 8;
/// Rounding tips here, not at a half, where the dimensions of buildings often lie.
const TIPPING_POINT: f64 = 0.381_966;

pub struct Digests<'m> {
    model: &'m Model,
    known: Vec<AtomicU64>,
    treatments: Vec<Treatment>,
    /// The step to which the numbers of a shape are rounded.
    step: f64,
    /// The file's unit of length.
    metres: f64,
}

#[derive(Clone, Copy, PartialEq)]
enum Treatment {
    Ignored,
    /// An element or a type, which stands for itself where it is referred to.
    Object,
    /// Its first attribute is a GlobalId that exporters make up anew.
    Rooted,
    Points,
    Shape,
    Data,
}

const TREATMENTS: [(&str, Treatment); 8] = [
    ("IfcOwnerHistory", Treatment::Ignored),
    ("IfcObjectDefinition", Treatment::Object),
    ("IfcRoot", Treatment::Rooted),
    ("IfcCartesianPoint", Treatment::Points),
    ("IfcCartesianPointList", Treatment::Points),
    ("IfcRepresentationItem", Treatment::Shape),
    ("IfcProfileDef", Treatment::Shape),
    ("IfcRepresentationContext", Treatment::Shape),
];

pub fn hash(value: impl Hash) -> u64 {
    FixedState::default().hash_one(value)
}

/// Whether the order of its members means nothing.
pub fn is_unordered(attribute: &Attribute) -> bool {
    matches!(attribute.kind, Type::Aggregate(Aggregate::Set | Aggregate::Bag, ..))
}

impl<'m> Digests<'m> {
    /// Points are rounded to `step` metres.
    pub fn new(model: &'m Model, step: f64) -> Self {
        let treatment = |class: &Class| {
            TREATMENTS
                .iter()
                .find(|(name, _)| model.schema.is_a(class, name))
                .map_or(Treatment::Data, |&(_, treatment)| treatment)
        };
        let treatments = model.schema.classes.iter().map(treatment).collect();
        // A list of zeros takes no memory until it is written to, and most of this one never is.
        let known =
            vec![UNKNOWN; model.file.kinds().len()].into_iter().map(AtomicU64::new).collect();
        Digests { model, known, treatments, step, metres: model.units().metres() }
    }

    pub fn of(&self, root: Instance<'m>) -> Option<u64> {
        if self.known(root) == UNKNOWN {
            self.walk(root);
        }
        Some(self.known(root)).filter(|&digest| digest != CYCLIC)
    }

    /// Of several records, in any order.
    pub fn of_all(&self, roots: impl IntoIterator<Item = Instance<'m>>) -> Option<u64> {
        roots.into_iter().try_fold(0_u64, |sum, root| Some(sum.wrapping_add(self.of(root)?)))
    }

    /// Threads may work out the same record twice, but they come to the same digest.
    fn walk(&self, root: Instance<'m>) {
        let mut stack = vec![(root, false)];
        let mut open = HashSet::default();
        while let Some((instance, is_expanded)) = stack.pop() {
            if is_expanded {
                self.store(instance);
            } else if self.known(instance) == UNKNOWN && !open.contains(&instance.handle()) {
                let height = stack.len();
                if !matches!(
                    self.treatment(instance),
                    Treatment::Ignored | Treatment::Object | Treatment::Points
                ) {
                    let missing = instance.references().filter(|&used| self.known(used) == UNKNOWN);
                    stack.extend(missing.map(|used| (used, false)));
                }
                if stack.len() == height {
                    self.store(instance);
                } else {
                    open.insert(instance.handle());
                    stack.insert(height, (instance, true));
                }
            }
        }
    }

    fn known(&self, instance: Instance) -> u64 {
        self.known[instance.handle().record() as usize].load(Relaxed)
    }

    fn treatment(&self, instance: Instance) -> Treatment {
        instance.class().map_or(Treatment::Data, |class| self.treatments[usize::from(class.id)])
    }

    fn store(&self, instance: Instance) {
        let digest = self.record(instance).map_or(CYCLIC, |digest| digest.max(CYCLIC + 1));
        self.known[instance.handle().record() as usize].store(digest, Relaxed);
    }

    fn record(&self, instance: Instance) -> Option<u64> {
        let treatment = self.treatment(instance);
        match treatment {
            Treatment::Ignored => return Some(hash(())),
            Treatment::Object => return Some(hash((instance.class_name(), instance.name()))),
            _ => {}
        }
        let mut values = instance.attributes().skip(usize::from(treatment == Treatment::Rooted));
        values.try_fold(hash(instance.class_name()), |digest, (attribute, value)| {
            let own = match value.raw {
                Parameter::List(mut members) if attribute.is_some_and(is_unordered) => members
                    .try_fold(0_u64, |sum, one| {
                        Some(sum.wrapping_add(self.value(one, treatment, 1)?))
                    }),
                raw => self.value(raw, treatment, 0),
            };
            Some(hash((digest, own?)))
        })
    }

    fn value(&self, value: Parameter, treatment: Treatment, depth: usize) -> Option<u64> {
        let inner = |digest: u64, one| Some(hash((digest, self.value(one, treatment, depth + 1)?)));
        Some(match value {
            Parameter::Unset | Parameter::Derived => hash(()),
            Parameter::Integer(integer) if treatment == Treatment::Data => hash(integer),
            Parameter::Integer(integer) => hash(self.rounded(integer as f64, treatment)),
            Parameter::Real(real) => hash(self.rounded(real, treatment)),
            Parameter::Text(text) => hash(text.decode()),
            Parameter::Enumeration(word) | Parameter::Binary(word) | Parameter::Damaged(word) => {
                hash(('.', word.0))
            }
            Parameter::Reference(id) => match self.model.by_id(id).map(|used| self.known(used)) {
                Some(UNKNOWN | CYCLIC) => return None,
                digest => digest.unwrap_or_default(),
            },
            Parameter::List(_) | Parameter::Typed(..) if depth > DEEPEST_LIST => return None,
            Parameter::List(mut members) => members.try_fold(hash('('), inner)?,
            Parameter::Typed(keyword, mut inside) => inside.try_fold(hash(keyword.0), inner)?,
        })
    }

    fn rounded(&self, value: f64, treatment: Treatment) -> u64 {
        /// Of the 52 bits of a fraction, which leaves about nine digits.
        const DROPPED_BITS: u32 = 22;
        /// Above this, nine digits of a map coordinate in metres would hide a change.
        const LARGE: f64 = 1e4;
        let to_step = |value: f64| ((value / self.step + TIPPING_POINT).floor() + 0.0).to_bits();
        match treatment {
            Treatment::Points => to_step(value * self.metres),
            Treatment::Shape => to_step(value),
            _ if value.abs() > LARGE => value.to_bits(),
            _ => (value.to_bits() + (1 << (DROPPED_BITS - 1))) >> DROPPED_BITS,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::model;

    fn digests(records: &str, ids: &[u64]) -> Vec<Option<u64>> {
        let model = model("IFC4", records);
        let digests = Digests::new(&model, FINE);
        ids.iter().map(|&id| digests.of(model.by_id(id).unwrap())).collect()
    }

    #[test]
    fn only_content_counts() {
        let records = "
            #1=IFCCARTESIANPOINT((0.,1.5)); #2=IFCCARTESIANPOINT((2.,0.));
            #3=IFCCARTESIANPOINT((-1.E-12,1.50000000001));
            #4=IFCPOLYLINE((#1,#2)); #5=IFCPOLYLINE((#3,#2)); #6=IFCPOLYLINE((#2,#1));
            #7=IFCGEOMETRICSET((#4,#6)); #8=IFCGEOMETRICSET((#6,#5));";
        let found = digests(records, &[7, 8, 4, 6]);
        assert!(found[0].is_some() && found[0] == found[1]);
        assert_ne!(found[2], found[3]);
    }

    #[test]
    fn a_cycle_has_no_digest_and_a_long_chain_has_one() {
        let cycle = "#1=IFCLOCALPLACEMENT(#2,$); #2=IFCLOCALPLACEMENT(#1,$);";
        assert_eq!(digests(cycle, &[1, 2]), [None, None]);
        let link = |id: u64| format!("#{id}=IFCLOCALPLACEMENT(#{},$);", id + 1);
        assert!(digests(&(1..30_000).map(link).collect::<String>(), &[1])[0].is_some());
    }
}
