//! The entity facet: an exact class, and a predefined type.

use std::borrow::Cow;
use std::fmt;

use foldhash::HashSet;

use super::constraint::Constraint;
use super::facet::{Facet, FacetResult, Observer};
use super::rules::Remedy;
use crate::model::{Instance, Model};
use crate::schema::{Class, ClassId, Release};
use crate::text::{quoted, shortlisted};

pub struct EntityFacet {
    pub class: Constraint,
    pub predefined_type: Option<Constraint>,
}

impl Facet for EntityFacet {
    fn may_hold(&self, model: &Model, class: &Class) -> bool {
        self.names(class.name)
            || self.stand_ins(model).any(|(occurrence, _)| occurrence == class.id)
    }

    fn observer<'a>(&'a self, model: &'a Model) -> Observer<'a> {
        let matches = self.matcher(model);
        Box::new(move |instance| {
            vec![
                FacetResult::of(matches(instance))
                    .with(move || format!("it is {}", self.kind_of(instance))),
            ]
        })
    }

    fn remedy(&self, _: FacetResult) -> Remedy {
        Remedy::in_export(
            "Set the IFC class and the predefined type that the element or its type is exported \
            as. In an IDS, a class does not stand for its subclasses.",
        )
    }

    fn remedy_if_prohibited(&self) -> Remedy {
        Remedy::in_export("Export the element as another IFC class or predefined type.")
    }
}

impl EntityFacet {
    pub fn matcher(&self, model: &Model) -> impl Fn(Instance) -> bool + Sync + use<'_> {
        let named: Vec<bool> = model.schema.classes.iter().map(|c| self.names(c.name)).collect();
        let stand_ins: HashSet<_> = self.stand_ins(model).collect();
        move |instance| {
            let Some(class) = instance.class() else { return false };
            let stands_in = || {
                let kind = instance.type_object().and_then(Instance::class);
                kind.is_some_and(|kind| stand_ins.contains(&(class.id, kind.id)))
            };
            (named[usize::from(class.id)] || !stand_ins.is_empty() && stands_in())
                && self.predefined_type.as_ref().is_none_or(|wanted| {
                    kinds(instance).iter().any(|name| wanted.admits_text(name))
                })
        }
    }

    /// `an IfcSlab of the predefined type "ROOF"`
    pub fn kind_of(&self, instance: Instance) -> String {
        let class = instance.class_name();
        match self.predefined_type.as_ref().map(|_| kinds(instance).pop()) {
            None => format!("an {class}"),
            Some(None) => format!("an {class} with no predefined type"),
            Some(Some(name)) => format!("an {class} of the predefined type {}", quoted(&name)),
        }
    }

    /// `an IFCWALL or IFCSLAB`
    pub fn noun(&self) -> String {
        let class = match self.class.choices.in_order.as_slice() {
            [] => format!("an instance of a class {}", self.class),
            names => format!("an {}", shortlisted(names, "or")),
        };
        match &self.predefined_type {
            Some(wanted) => format!("{class} with a predefined type {wanted}"),
            None => class,
        }
    }

    fn names(&self, class: &str) -> bool {
        self.class.admits_text(&class.to_ascii_uppercase())
    }

    /// IFC2X3 has no IfcAirTerminal, so IDS gives that name to an IfcFlowTerminal whose type is an
    /// IfcAirTerminalType. These are the classes of such occurrences and types that it names.
    fn stand_ins(&self, model: &Model) -> impl Iterator<Item = (ClassId, ClassId)> {
        let schema = model.schema;
        let root = schema.class("IfcElementType").filter(|_| schema.release == Release::Ifc2x3);
        root.into_iter().flat_map(|root| root.with_subclasses.clone()).filter_map(move |id| {
            let kind = &schema.classes[usize::from(id)];
            let name = kind.name.strip_suffix("Type").filter(|name| self.names(name))?;
            if schema.find_class(name).is_some() {
                return None;
            }
            Release::Ifc4.schema().find_class(name)?;
            let occurrence = match name {
                "IfcVibrationIsolator" => "IfcEquipmentElement",
                _ => schema.lineage(kind).nth(1)?.name.strip_suffix("Type")?,
            };
            Some((schema.find_class(occurrence)?.id, id))
        })
    }
}

/// Its type's if that defines one, or else its own. USERDEFINED comes with the user's name.
fn kinds(instance: Instance<'_>) -> Vec<Cow<'_, str>> {
    let inherited = instance.type_object().map(own_kinds).unwrap_or_default();
    if inherited.last().is_some_and(|name| name != "NOTDEFINED" && name != "USERDEFINED") {
        return inherited;
    }
    let own = own_kinds(instance);
    let is_userdefined = |names: &[Cow<str>]| names.first().is_some_and(|it| it == "USERDEFINED");
    if own.is_empty() || is_userdefined(&inherited) && !is_userdefined(&own) {
        inherited
    } else {
        own
    }
}

fn own_kinds(instance: Instance<'_>) -> Vec<Cow<'_, str>> {
    let item = instance.get("PredefinedType");
    // A class with no list of predefined types can only have the user's.
    let has_list = instance.class().is_some_and(|c| c.position("PredefinedType").is_some());
    let counts = item.is("USERDEFINED") || !has_list;
    let users = instance.user_defined_kind().filter(|name| counts && !name.is_empty());
    item.item().into_iter().chain(users).collect()
}

impl fmt::Display for EntityFacet {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "be {}", self.noun())
    }
}
