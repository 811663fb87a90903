//! What a filter and a list of columns are made of.

use std::fmt;

use regex::Regex;

use super::number::WrittenNumber;
use crate::building::Quantity;

/// Selects what any of its groups selects.
#[derive(Clone, Debug)]
pub struct Filter {
    pub(super) groups: Vec<Vec<Clause>>,
}

#[derive(Clone, Debug)]
pub struct Column {
    pub(super) heading: String,
    pub(super) path: FieldPath,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Mistake {
    /// A byte offset into the text.
    pub at: usize,
    pub message: String,
}

/// The clauses of a group act in turn, each on what those before it have left.
#[derive(Clone, Debug)]
pub enum Clause {
    Add(Selector),
    Remove(Selector),
    Keep(FieldPath, Condition),
}

#[derive(Clone, Debug)]
pub enum Selector {
    /// With its subclasses.
    Class(&'static str),
    GlobalId(String),
    Id(u64),
    /// The element that this names, and all that is connected to it through ports.
    ConnectedRun(String),
}

/// Something to read of an element, or of what its relations lead to.
#[derive(Clone, Debug)]
pub struct FieldPath {
    pub steps: Vec<PathStep>,
    /// With none, the path means what the last step leads to.
    pub field: Option<Field>,
    pub ending: Ending,
    /// Whether `query:` stands before it.
    pub is_query: bool,
    /// What the user wrote between its full stops.
    pub parts: Vec<String>,
}

#[derive(Clone, Debug)]
pub enum PathStep {
    Relation(Relation),
    /// An attribute that refers to instances. `Material.Name` may be a property as well, and
    /// then that counts first.
    Attribute {
        name: &'static str,
        or_property: Option<Field>,
    },
    /// One of a list, counted from 0.
    Nth(usize),
}

/// What is wanted of the values that a path leads to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ending {
    All,
    Count,
    Nth(usize),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Relation {
    Type,
    /// Of a type.
    Occurrences,
    /// Each material, whatever set it is in.
    Material,
    /// The set of layers, profiles or constituents, or the material if there is no set.
    MaterialSet,
    /// Of such a set.
    SetMembers,
    System,
    Zone,
    Classification,
    Group,
    /// Of a system, a zone or a type.
    GroupMembers,
    Host,
    /// Through its ports.
    Connected,
    Room,
    /// Of a door: 0 is the room that it leads from, and 1 the room that it leads to.
    Side(usize),
    /// Of a room.
    Doors,
    Contents,
    Parent,
    Location,
    /// The nearest of this class, going up the tree.
    Enclosing(&'static str),
}

#[derive(Clone, Debug)]
pub enum Field {
    Id,
    Class,
    File,
    /// Its name, with the long name of a space.
    Label,
    PredefinedType,
    PlanArea,
    Quantity(Quantity),
    /// Of the origin of its placement.
    Coordinate(usize),
    /// An inverse attribute too.
    Attribute(&'static str),
    Property(NamePattern, NamePattern),
    Measured(NamePattern),
    Finding(Option<FindingPart>),
}

#[derive(Clone, Copy, Debug)]
pub enum FindingPart {
    Rule,
    Severity,
    Message,
    Title,
    FixIn,
}

#[derive(Clone, Debug)]
pub enum NamePattern {
    Exact(String),
    Regex(Regex),
    Any,
}

#[derive(Clone, Debug)]
pub struct Condition {
    pub is_negated: bool,
    pub operator: Operator,
    pub operand: Operand,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Equal,
    Contains,
    Less,
    AtMost,
    More,
    AtLeast,
}

#[derive(Clone, Debug)]
pub enum Operand {
    Null,
    Regex(Regex),
    /// Text, and what it means if it is compared with a number.
    Text(String, Option<WrittenNumber>),
}

/// As a filter has it.
impl fmt::Display for NamePattern {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            NamePattern::Exact(name) => f.write_str(name),
            NamePattern::Regex(regex) => write!(f, "/{regex}/"),
            NamePattern::Any => f.write_str("*"),
        }
    }
}

impl NamePattern {
    pub fn exact(&self) -> Option<&str> {
        match self {
            NamePattern::Exact(name) => Some(name),
            _ => None,
        }
    }

    pub fn matches(&self, text: &str) -> bool {
        match self {
            NamePattern::Exact(exact) => exact == text,
            NamePattern::Regex(regex) => matches_at_start(regex, text),
            NamePattern::Any => true,
        }
    }
}

/// As in IfcOpenShell, a regular expression is tied to the start of the text, but not to its end.
pub fn matches_at_start(regex: &Regex, text: &str) -> bool {
    regex.find(text).is_some_and(|found| found.start() == 0)
}

impl FieldPath {
    pub fn written(&self) -> String {
        self.parts.join(".")
    }

    pub fn written_up_to(&self, step: usize) -> String {
        self.parts[..=step].join(".")
    }

    /// Whether thousands of elements may come to this step, or to the field after the last, with
    /// the same instances, and be led on to thousands.
    pub fn may_share_from(&self, position: usize) -> bool {
        let may_lead_to_many = |step: &PathStep| {
            use Relation::{Contents, Doors, GroupMembers, Occurrences};
            matches!(
                step,
                PathStep::Attribute { .. }
                    | PathStep::Relation(Occurrences | GroupMembers | Doors | Contents)
            )
        };
        match (position.checked_sub(1), self.steps.get(position)) {
            (None, _) => false,
            (_, Some(step)) => may_lead_to_many(step),
            (Some(last), None) => matches!(self.steps[last], PathStep::Attribute { .. }),
        }
    }

    pub fn may_share(&self) -> bool {
        (0..=self.steps.len()).any(|position| self.may_share_from(position))
    }

    /// Its field, unless it gives only how many values that has.
    pub fn field_of_values(&self) -> Option<&Field> {
        self.field.as_ref().filter(|_| self.ending != Ending::Count)
    }

    /// Whether its values stand for the members of a material set, so that equal ones all count.
    pub fn lists_members(&self) -> bool {
        let is_set = |step: &PathStep| matches!(step, PathStep::Relation(Relation::MaterialSet));
        self.steps.split_last().is_some_and(|(_, before)| before.iter().any(is_set))
    }

    pub fn needs_findings(&self) -> bool {
        matches!(self.field, Some(Field::Finding(_)))
    }
}

impl Column {
    pub fn needs_findings(&self) -> bool {
        self.path.needs_findings()
    }
}

impl Filter {
    pub fn needs_findings(&self) -> bool {
        let needs =
            |clause: &Clause| matches!(clause, Clause::Keep(path, _) if path.needs_findings());
        self.groups.iter().flatten().any(needs)
    }
}
