//! The rules that IDS findings belong to, and what a person can do about each kind of failure.

use crate::check::{Finding, FixIn, Harm, Rule, Severity};

pub const NOT_STANDARD: Rule = Rule {
    name: "ids/not-standard",
    title: "The IDS file does not follow IDS 1.0",
    severity: Severity::Note,
    fix_in: FAULTY_IDS.fix_in,
    harm: Harm::Form,
    checks: "An IDS file is written as IDS 1.0 says, and asks for things that a model can have. \
        Where it does not but its meaning is plain, it is read, and the note says how.",
    why: "Many published files come from older drafts or loose editors. Another checker may \
        refuse such a file, or read it in another way.",
    advice: FAULTY_IDS.advice,
};

pub const SPECIFICATION: Rule = Rule {
    name: "ids/*",
    title: "IDS requirement not met",
    severity: Severity::Error,
    fix_in: FixIn::Model,
    harm: Harm::Data,
    checks: "Every instance that a specification of an IDS file applies to meets its \
        requirements. A required specification must apply to something, and a prohibited one to \
        nothing. The rule takes the specification's name.",
    why: "An Information Delivery Specification is how a client or a project says which classes, \
        attributes, properties, classifications, materials and wholes the model must have.",
    advice: "The finding says what was required and what was found. Set that in the authoring tool, \
        or map it in the export settings. Names and values are compared letter for letter, a \
        class does not stand for its subclasses, and numbers in an IDS are in SI units.",
};

/// Where one kind of failure is fixed, and how.
#[derive(Clone, Copy)]
pub struct Remedy {
    pub fix_in: FixIn,
    pub advice: &'static str,
}

impl Remedy {
    pub const fn in_model(advice: &'static str) -> Remedy {
        Remedy { fix_in: FixIn::Model, advice }
    }

    pub const fn in_export(advice: &'static str) -> Remedy {
        Remedy { fix_in: FixIn::Export, advice }
    }

    pub fn added_to(self, finding: Finding) -> Finding {
        finding.fixed_in(self.fix_in, self.advice)
    }
}

/// An IDS is no part of the model, and is nearest to the settings of an exchange.
pub const FAULTY_IDS: Remedy = Remedy::in_export(
    "The model needs no change. Fix the IDS file at this line, or send this message to its author.",
);

pub const NOTHING_APPLIES: Remedy = Remedy::in_model(
    "Add such an element to the model. If there is one, check that it is exported, and with this \
    exact class: in an IDS, a class does not stand for its subclasses.",
);

pub const PROHIBITED_ELEMENT: Remedy = Remedy::in_model(
    "Remove the element, or model it as another kind of element. If only its class is wrong, \
    change the class that it is exported as.",
);
