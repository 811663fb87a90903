//! What can be wrong with a value.

use std::borrow::Cow;

use crate::check::{FixIn, Harm, Rule, Severity};
use crate::model::Instance;
use crate::schema::Class;
use crate::text::Message;

pub const RULES: [Rule; 8] =
    [TYPE, DECIMAL_POINT, ENUMERATION, SELECT, LIST_SIZE, REPEATED_MEMBER, WIDTH, DANGLING];

pub const TYPE: Rule = Rule {
    name: "schema/attribute-type",
    title: "Value of the wrong type",
    severity: Severity::Error,
    fix_in: FixIn::Exporter,
    harm: Harm::Data,
    checks: "Each value is of its attribute's type, and each reference leads to an instance of the \
             class that the attribute asks for.",
    why: "Other programs drop the value or the whole element, or stop reading.",
    advice: "Try a newer exporter, and tell its maker. If the value is one of your own properties, \
             give it another data type in the export's mapping.",
};

pub const DECIMAL_POINT: Rule = Rule {
    name: "schema/decimal-point",
    title: "Number without a decimal point",
    severity: Severity::Warning,
    fix_in: FixIn::Exporter,
    harm: Harm::Form,
    checks: "A real number is written with a decimal point: 3. and not 3.",
    why: "Without the point it is an integer. ifcwalk and most programs read it all the same, but \
          strict ones refuse it.",
    advice: "Most programs cope with this. Tell the maker of the exporter, or accept the finding \
             in the baseline.",
};

pub const ENUMERATION: Rule = Rule {
    name: "schema/enumeration",
    title: "Choice that IFC does not list",
    severity: Severity::Error,
    fix_in: FixIn::Export,
    harm: Harm::Data,
    checks: "Each enumeration item is one that the file's release of IFC lists.",
    why: "Other programs read an unknown item as not set, or refuse the record. Items come and go \
          between releases.",
    advice: "Choose a listed item in the export's mapping. For a kind that is not listed, use \
             USERDEFINED and name the kind in ObjectType or ElementType.",
};

/// Only the kinds of elements and their types can be mapped.
const UNMAPPED_ENUMERATION: Rule = Rule {
    fix_in: FixIn::Exporter,
    advice: "Export to another version of IFC, or with a newer exporter. Tell its maker.",
    ..ENUMERATION
};

pub const SELECT: Rule = Rule {
    name: "schema/select",
    title: "Value of an unknown data type",
    severity: Severity::Error,
    fix_in: FixIn::Exporter,
    harm: Harm::Data,
    checks: "Where an attribute allows several types, the value is of one of them and says which, \
             as IFCLABEL('Oak') does.",
    why: "Without a type that the attribute allows, no program can tell what the value means.",
    advice: "If the value is one of your own properties, give it a data type that IFC knows in the \
             export's mapping. Otherwise try a newer exporter, and tell its maker.",
};

pub const LIST_SIZE: Rule = Rule {
    name: "schema/list-size",
    title: "List is empty or has the wrong size",
    severity: Severity::Error,
    fix_in: FixIn::Exporter,
    harm: Harm::Form,
    checks: "Each list and set has as many members as the schema allows.",
    why: "An empty relationship or a polygon of two points means nothing, and some programs fail \
          on it.",
    advice: "If an empty set, group or address in the model is the cause, fill it in or delete it. \
             Otherwise try a newer exporter, or accept the finding in the baseline.",
};

pub const REPEATED_MEMBER: Rule = Rule {
    name: "schema/repeated-member",
    title: "Same member twice in a list",
    severity: Severity::Error,
    fix_in: FixIn::Exporter,
    harm: Harm::Form,
    checks: "No member stands twice in a set, or in a list that the schema declares unique.",
    why: "A repeated element is counted twice, and a repeated point gives a face an edge of no \
          length.",
    advice: "Most programs cope with this. If a shape looks wrong in one, export with another \
             geometry setting or a newer exporter. Otherwise accept the finding in the baseline.",
};

pub const WIDTH: Rule = Rule {
    name: "schema/string-width",
    title: "Text is too long",
    severity: Severity::Error,
    fix_in: FixIn::Model,
    harm: Harm::Form,
    checks: "From IFC4 on, an IfcLabel or IfcIdentifier has at most 255 characters. In IFC2X3, a \
             pixel of a texture has at most 32 bits.",
    why: "Programs that keep the model in a database cut the text short or refuse it.",
    advice: "Shorten the text, or export it as IfcText, which has no limit.",
};

pub const DANGLING: Rule = Rule {
    name: "schema/dangling-reference",
    title: "Reference to a missing record",
    severity: Severity::Error,
    fix_in: FixIn::Export,
    harm: Harm::Unusable,
    checks: "Each reference leads to an instance in the file.",
    why: "Whatever the missing instance held is lost: a shape, a placement or a property.",
    advice: "Export again. To take something out of a file, use an IFC tool, which also takes out \
             the references to it.",
};

/// What is wrong with a value, as the words that follow its attribute's name.
pub struct Complaint {
    pub rule: &'static Rule,
    pub words: Message,
}

pub type ValueResult = Result<(), Box<Complaint>>;

#[cold]
pub fn complain(rule: &'static Rule, words: Message) -> ValueResult {
    Err(Box::new(Complaint { rule, words }))
}

impl Complaint {
    /// What the findings that fold together share.
    pub fn cause(&self, class: &Class, attribute: &'static str) -> Cow<'static, str> {
        match self.rule.name {
            name if name == DECIMAL_POINT.name => name.into(),
            name if name == DANGLING.name => attribute.into(),
            // An exporter that gets an inherited attribute wrong does so in every subclass.
            name if name == ENUMERATION.name || name == LIST_SIZE.name => {
                format!("{attribute} {}", self.words.gist()).into()
            }
            _ => format!("{}.{attribute} {}", class.name, self.words.gist()).into(),
        }
    }

    pub fn rule_for(&self, subject: Instance) -> &'static Rule {
        if self.rule.name == ENUMERATION.name && !subject.is_a("IfcObjectDefinition") {
            return &UNMAPPED_ENUMERATION;
        }
        self.rule
    }
}
