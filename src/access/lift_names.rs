//! Knows a lift by its name, in the languages that models are mostly made in.

use crate::flight::predefined_type;
use crate::model::Instance;

/// Whole words, or the start or end of a compound.
const LIFT: &str = "lift lifts elevator elevators elev elevador ascenseur ascensor ascensore aufzug \
    aufzüge fahrstuhl hiss heis hissi winda windy výtah vytah dizalo asansör лифт лифта ліфт ліфта";
/// What follows the word in a compound: `Aufzugsschacht`.
const SHAFT: &str = "shaft schacht sschacht schakt chakt sjakt skakt koker kuilu car kabine \
    skabine kooi well";
/// What comes before it in a compound: `Personenaufzug`.
const KIND: &str = "personen lasten betten kranken feuerwehr behinderten plattform platform plateau \
    goederen passenger goods";
/// In scripts that do not part their words.
const LIFT_UNPARTED: &str = "エレベータ 昇降機 昇降路 电梯 電梯 엘리베이터 승강기";
/// Any part of a name. It is then beside a lift, or serves one.
const BESIDE_LIFT: &str = "lobby hall vorraum vorplatz flur corridor landing palier vest sbarco \
    mach masch motor equip control button panel signage холл тамбур ホール 機械 厅 廳 机房 홀";
/// The ends of words, and then whole words.
const DOOR: &str = "door doors tür türe tuer deur dörr дверь двери";
const DOOR_ALONE: &str = "porte puerta porta";
/// These only end like a door.
const NO_DOOR: &str = "indoor outdoor profondeur";

/// These may be a lift or its door. A wall that is named after one is neither.
const CLASSES: [&str; 7] = [
    "IfcSpace",
    "IfcSpatialZone",
    "IfcBuildingElementProxy",
    "IfcTransportElement",
    "IfcFlowTerminal",
    "IfcFurnishingElement",
    "IfcElementAssembly",
];

pub fn is_lift(element: Instance) -> bool {
    if !element.is_any(&CLASSES) {
        return false;
    }
    let name = full_name(element);
    let is_by_class = element.is_a("IfcTransportElement") && !is_other_transport(element, &name);
    (is_by_class || names_lift(&name)) && !names_door(&name)
}

/// Some exporters give a lift's doors the class of the lift, and not that of a door.
pub fn is_lift_door(element: Instance) -> bool {
    if !element.is_any(&CLASSES) || element.is_spatial() {
        return false;
    }
    let name = full_name(element);
    names_door(&name) && (names_lift(&name) || element.is_a("IfcTransportElement"))
}

fn is_other_transport(element: Instance, name: &str) -> bool {
    let kind = predefined_type(element).or_else(|| element.get("OperationType").item());
    let is_other = |kind: &str| !matches!(kind, "ELEVATOR" | "USERDEFINED" | "NOTDEFINED");
    kind.is_some_and(|kind| is_other(&kind))
        || has_any(name, "escal rolltreppe fahrtreppe crane kran")
}

/// In lower case.
fn full_name(element: Instance) -> String {
    let names = ["Name", "LongName", "ObjectType"].map(|attribute| element.get(attribute).text());
    Vec::from_iter(names.into_iter().flatten()).join(" ").to_lowercase()
}

fn names_lift(name: &str) -> bool {
    let is_lift_word = |word: &str| {
        LIFT.split(' ').any(|lift| {
            let Some((before, after)) = word.split_once(lift) else { return false };
            (before.is_empty() || KIND.split(' ').any(|kind| kind == before))
                && (after.is_empty() || SHAFT.split(' ').any(|shaft| shaft == after))
        })
    };
    (words(name).any(is_lift_word) || has_any(name, LIFT_UNPARTED)) && !has_any(name, BESIDE_LIFT)
}

fn names_door(name: &str) -> bool {
    words(name).filter(|word| !has_any(word, NO_DOOR)).any(|word| {
        DOOR.split(' ').any(|door| word.ends_with(door))
            || DOOR_ALONE.split(' ').any(|door| word == door)
    })
}

fn words(name: &str) -> impl Iterator<Item = &str> {
    name.split(|letter: char| !letter.is_alphabetic())
}

fn has_any(name: &str, words: &str) -> bool {
    words.split(' ').any(|word| name.contains(word))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lift_is_told_from_its_lobby_and_from_words_that_only_hold_its_name() {
        for name in ["lift 2", "aufzugsschacht", "personenaufzug", "шахта_лифта", "エレベーター1"]
        {
            assert!(names_lift(name), "{name}");
        }
        for name in ["lift lobby", "forklift", "elevation mark", "elev. machine room", "电梯厅"]
        {
            assert!(!names_lift(name), "{name}");
        }
        assert!(names_door("aufzugstür") && !names_door("transportelement"));
        assert!(names_lift("krankenaufzug") && !names_door("outdoor lift"));
    }
}
