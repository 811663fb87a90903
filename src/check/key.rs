//! The name by which a finding is known in every export of its model.
//!
//! Users keep keys in baselines. What goes into one, a rule's causes and the words of its messages
//! included, is part of that format.

use std::fmt;
use std::str::FromStr;

use serde::{Serialize, Serializer};
use uuid::Uuid;

use super::Finding;
use crate::model::Instance;
use crate::project::Project;

const NAMESPACE: Uuid = Uuid::from_u128(0x2f8e_a1c7_54d3_4b69_8a10_7c3e_d592_b4f1);
const DIGITS: usize = 16;

/// The findings of one rule and cause on one element share a key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FindingKey(u64);

impl Finding {
    /// `element` is what [`Finding::element`] gives, which takes a search.
    pub fn key(&self, project: &Project, element: Option<Instance>) -> FindingKey {
        let subject = self.subject.and_then(|subject| project.get(subject));
        let own = subject.map(|subject| identity(subject, element)).unwrap_or_default();
        let parts = match self.other.and_then(|other| project.get(other)) {
            // Which of the two is the subject may depend on the order of the files.
            Some(other) => {
                let mut pair = [own, identity(other, None)];
                pair.sort();
                pair
            }
            None => [own, self.gist().into_owned()],
        };
        let words = [&*self.rule, &parts[0], &parts[1]].join("\n");
        let (high, low) = Uuid::new_v5(&NAMESPACE, words.as_bytes()).as_u64_pair();
        FindingKey(high ^ low)
    }
}

/// Only an element's GlobalId lasts. Exporters give sets and relationships new ones each time.
fn identity(subject: Instance, element: Option<Instance>) -> String {
    let named = || [subject.class_name(), subject.name().unwrap_or_default()].join(" ");
    if subject.is_in_tree() {
        return subject.guid().map_or_else(named, Into::into);
    }
    match element {
        // Any of its users may go.
        Some(_) if subject.is_any(&["IfcTypeObject", "IfcMaterial", "IfcGroup"]) => named(),
        Some(element) => [named(), identity(element, None)].join(" of "),
        None => named(),
    }
}

impl fmt::Display for FindingKey {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:0DIGITS$x}", self.0)
    }
}

impl FromStr for FindingKey {
    type Err = ();

    fn from_str(text: &str) -> Result<FindingKey, ()> {
        if text.len() != DIGITS {
            return Err(());
        }
        u64::from_str_radix(text, 16).map(FindingKey).map_err(drop)
    }
}

impl Serialize for FindingKey {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
