//! What bars a way, what is unknown and what is assumed, in words.

use super::StepFreeWays;
use crate::access::{Hindrance, HindranceKind, RoomAccess, RoomReach, Unsettled, WayStart};
use crate::model::{ElementId, Instance};
use crate::project::Project;
use crate::text::{Fact, Message, count, first_listed, listed, message};

const MOST_NAMED: usize = 3;
/// In characters.
const LONGEST_NAME: usize = 30;

const NO_START: &str = "There is no ground and no outer door to start from; give --from";

impl StepFreeWays {
    /// With its measurement, its limit and its clause.
    pub fn fault(&self, hindrance: Hindrance) -> Message {
        use HindranceKind::*;
        let Some(limit) = self.limits.broken_by(hindrance) else {
            return "It may bar the way".into();
        };
        let (measured, allowed) = match hindrance.kind {
            Slope(_) => {
                (limit.amount.fact(hindrance.measured), limit.amount.fact(limit.amount.value))
            }
            _ => (Fact::Length(hindrance.measured), Fact::Length(limit.amount.value)),
        };
        let fault = match hindrance.kind {
            Stair if hindrance.measured == 0.0 => message!("It has steps of more than {}", allowed),
            Stair => message!("Its steps are {} high, more than {}", measured, allowed),
            Step => message!("The step is {} high, more than {}", measured, allowed),
            Slope(_) => message!("The slope is {}, steeper than {}", measured, allowed),
            DoorWidth => message!("The doorway is {} clear, less than {}", measured, allowed),
            DoorHeight => message!("The doorway is {} high, less than {}", measured, allowed),
            Headroom => message!("The headroom under it is {}, less than {}", measured, allowed),
            _ => message!("The way is {} wide there, less than {}", measured, allowed),
        };
        message!("{} ({})", fault, limit.clause)
    }

    /// For a room that is not reached, and has no barrier to show for it.
    pub fn reason(&self, project: &Project, room: &RoomAccess) -> Option<Message> {
        let named = |element: ElementId| Fact::from(project.at(element));
        let unsettled = match room.reach {
            RoomReach::CutOff if room.barriers.is_empty() => {
                return Some(
                    "No door, opening, ramp, stair or lift leads to it from the start".into(),
                );
            }
            RoomReach::Unknown(unsettled) => unsettled,
            _ => return None,
        };
        Some(match unsettled {
            Unsettled::NoShape => {
                "It has no shape that can be read, or is too large for a room".into()
            }
            Unsettled::NoStart => NO_START.into(),
            Unsettled::NoDoors => "No way leads to it, but the model has no doors at all".into(),
            Unsettled::NoFloor => {
                "No way leads to it, but it has no floor, so it may be a shaft or a void".into()
            }
            Unsettled::NoRoomToStand => "It is too small or too low to stand in".into(),
            Unsettled::Unreadable(element) => {
                message!("No way was found, but the shape of {} cannot be read", named(element))
            }
            Unsettled::Doubt(Hindrance { kind, element, .. }) => match kind {
                HindranceKind::UnknownObject => {
                    message!("The way is free only if {} is loose furniture", named(element))
                }
                HindranceKind::LiftWithoutDoors => {
                    message!(
                        "The way needs the lift {}, which has no door in the model",
                        named(element)
                    )
                }
                HindranceKind::NoGroundOutside => {
                    message!(
                        "The way is free from {}, but no ground is modelled outside that",
                        named(element)
                    )
                }
                _ => message!(
                    "The only way is by {}, and no floor is modelled beyond that",
                    named(element)
                ),
            },
        })
    }

    /// `From the entrance door`, or that there is no start.
    pub fn origin(&self, project: &Project) -> String {
        if self.access.start.is_missing() {
            return NO_START.into();
        }
        format!("From {}", self.start(project))
    }

    pub fn start(&self, project: &Project) -> String {
        match &self.access.start {
            WayStart::At(element) => project.at(*element).label().into_owned(),
            WayStart::Outside { ground, doors } => {
                let is_ramp = |&piece: &ElementId| project.flights.is_measured(project.at(piece));
                let ground = match names(project, ground) {
                    _ if ground.is_empty() => None,
                    names if ground.iter().all(is_ramp) => Some(format!("the foot of {names}")),
                    names => Some(format!("the ground outside ({names})")),
                };
                let doors = Some(count(*doors, "outer door")).filter(|_| *doors > 0);
                listed(ground.into_iter().chain(doors), "and")
            }
        }
    }

    /// All that the answers rest on, but that neither the model nor the user has said.
    pub fn assumptions(&self, project: &Project) -> Vec<Message> {
        let (access, mut all) = (&self.access, Vec::new());
        match (&self.limits.name, &self.limits.borrowed[..]) {
            (None, _) => all.push("No code is given, so the limits are those of ADA 2010".into()),
            (Some(_), []) => {}
            (Some(name), rules) => {
                all.push(message!(
                    "{} has no limit for {}, so that of ADA 2010 is used",
                    &**name,
                    listed(rules, "or")
                ));
            }
        }
        if let WayStart::Outside { doors: doors @ 1.., .. } = access.start {
            let doors = Fact::Detail(count(doors, "outer door"));
            all.push(message!(
                "No ground is modelled before {} of the entrance storey, so ways start there",
                doors
            ));
        }
        if let Some(thickness) = access.missing_finish {
            all.push(message!("Where most doors stand up to {} above the floor, its finish is taken to be missing", Fact::Length(thickness)));
        }
        for lift in access.lifts.iter().filter(|lift| lift.element.is_none()) {
            let doors = Fact::Detail(names(project, &lift.doors));
            all.push(message!("An empty shaft is taken for a lift, with the doors {}", doors));
        }
        if !access.floorless.is_empty() {
            let rooms = Fact::Detail(names(project, &access.floorless));
            all.push(message!(
                "No floor is modelled in {}, so the room's own bottom is taken",
                rooms
            ));
        }
        if !access.unreadable.is_empty() {
            let elements = Fact::Detail(names(project, &access.unreadable));
            all.push(message!("What has no shape that can be read is left out: {}", elements));
        }
        if !access.doubtful.is_empty() {
            let elements = Fact::Detail(names(project, &access.doubtful));
            all.push(message!("What could be read only in part is taken as it is: {}", elements));
        }
        let missing = self.missing_lifts.iter().map(Fact::detail);
        all.extend(
            missing.map(|why| message!("A lift that ifcwalk.toml names is left out: {}", why)),
        );
        all
    }
}

fn names(project: &Project, elements: &[ElementId]) -> String {
    first_listed(MOST_NAMED, elements.iter().map(|&one| short_name(project.at(one))), "and")
}

/// Its name if that is short, or else its class and number. Some exporters name a door by its
/// family, its size and its own number.
pub fn short_name(element: Instance) -> String {
    let name = element.given_name().filter(|name| name.chars().count() <= LONGEST_NAME);
    name.map_or_else(|| element.to_string(), Into::into)
}
