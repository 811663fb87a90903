//! The limits that a step-free route is held to, and where each of them comes from.

use super::limit::{CodeLimit, DOOR_HEIGHT, DOOR_WIDTH, ROUTE_WIDTH, RouteLimit, THRESHOLD};
use super::profile::Profile;
use crate::access::{Hindrance, HindranceKind, WayLimits};
use crate::error::Result;
use crate::flight::RouteKind;

/// It stands in for what another profile does not say.
const USUAL_PROFILE: &str = "ada-2010";

pub struct RouteLimits {
    /// Of the profile that was asked for.
    pub name: Option<String>,
    /// The rules for which that has no limit, so that ADA's is used.
    pub borrowed: Vec<&'static str>,
    width: RouteLimit,
    short_width: Option<RouteLimit>,
    door_width: RouteLimit,
    door_height: Option<RouteLimit>,
    step: RouteLimit,
    headroom: Option<RouteLimit>,
    slope: CodeLimit,
}

impl Profile {
    fn route_limit(&self, rule: &str) -> Option<RouteLimit> {
        let mut limits = self.route_limits.iter();
        let (_, limit) = limits.find(|(name, limit)| *name == rule && limit.for_up_to.is_none())?;
        Some(limit.clone())
    }

    /// The lesser width that will do for a short way. No other limit has a `for_up_to`.
    fn short_width(&self) -> Option<RouteLimit> {
        let (_, limit) = self.route_limits.iter().find(|(_, limit)| limit.for_up_to.is_some())?;
        Some(limit.clone())
    }

    /// The first one of this rule that holds for every ramp.
    fn ramp_limit(&self, rule: &str) -> Option<&CodeLimit> {
        let own = self.limits.iter().filter(|(own, _)| own.short_name() == rule);
        own.map(|(_, limit)| limit).find(|limit| {
            limit.is_for(RouteKind::Ramp)
                && limit.kerb_ramp != Some(true)
                && limit.rise_over.is_none()
        })
    }

    fn headroom(&self) -> Option<RouteLimit> {
        let CodeLimit { min, clause, .. } = self.ramp_limit("headroom")?;
        Some(RouteLimit { amount: (*min)?, clause: clause.clone(), for_up_to: None })
    }

    fn slope(&self) -> Option<CodeLimit> {
        self.ramp_limit("ramp-slope").filter(|limit| limit.steepest(0.0).is_some()).cloned()
    }
}

impl RouteLimits {
    /// A profile that has limits for routes but none for heights wants none.
    pub fn of(asked: Option<&Profile>) -> Result<RouteLimits> {
        let usual = &Profile::load(USUAL_PROFILE)?;
        let main = asked.filter(|profile| !profile.route_limits.is_empty()).unwrap_or(usual);
        let mut borrowed = Vec::new();
        let [width, door_width, step] = [ROUTE_WIDTH, DOOR_WIDTH, THRESHOLD].map(|rule| {
            asked.and_then(|profile| profile.route_limit(rule)).unwrap_or_else(|| {
                borrowed.push(rule);
                usual.route_limit(rule).expect("the built-in profile has it")
            })
        });
        let slope = asked.and_then(Profile::slope).unwrap_or_else(|| {
            borrowed.push("ramp-slope");
            usual.slope().expect("the built-in profile has it")
        });
        let headroom = asked.and_then(Profile::headroom).or_else(|| {
            let headroom = main.headroom()?;
            borrowed.push("headroom");
            Some(headroom)
        });
        let of_width = if borrowed.contains(&ROUTE_WIDTH) { usual } else { main };
        Ok(RouteLimits {
            name: asked.map(|profile| profile.name.clone()),
            short_width: of_width.short_width(),
            door_height: main.route_limit(DOOR_HEIGHT),
            borrowed,
            width,
            door_width,
            step,
            headroom,
            slope,
        })
    }

    pub fn figures(&self) -> WayLimits {
        let slope = self.slope.clone();
        let figure = |limit: &RouteLimit| limit.amount.value;
        WayLimits {
            width: figure(&self.width),
            short_width: self.short_width.as_ref().and_then(|it| Some((figure(it), it.for_up_to?))),
            door_width: figure(&self.door_width),
            door_height: self.door_height.as_ref().map(figure),
            step: figure(&self.step),
            headroom: self.headroom.as_ref().map(figure),
            slope: Box::new(move |run| slope.steepest(run).map_or(f64::MAX, |most| most.value)),
        }
    }

    /// The limit that a hindrance breaks. None for a doubt.
    pub fn broken_by(&self, hindrance: Hindrance) -> Option<RouteLimit> {
        use HindranceKind::*;
        match hindrance.kind {
            Stair | Step => Some(self.step.clone()),
            Slope(run) => Some(RouteLimit {
                amount: self.slope.steepest(run.into())?,
                clause: self.slope.clause.clone(),
                for_up_to: None,
            }),
            Gap => Some(self.width.clone()),
            DoorWidth => Some(self.door_width.clone()),
            DoorHeight => self.door_height.clone(),
            Headroom => self.headroom.clone(),
            UnknownObject | NoGroundOutside | LiftWithoutDoors | NoFloorBeyond => None,
        }
    }
}
