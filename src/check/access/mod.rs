//! Rooms that a wheelchair cannot reach.

mod ways;
mod wording;

use foldhash::HashMap;
use glam::DVec3;

pub use ways::{RouteOptions, StepFreeWays};
pub use wording::short_name;

use super::{Context, Family, Finding, FixIn, Harm, Report, Rule, Severity, Tally};
use crate::access::{BarrierIdentity, RoomAccess, RoomReach};
use crate::text::{Fact, count, message};

/// In metres: a barrier is marked this far above the floor, where a plan shows what stands there.
const MARK_HEIGHT: f64 = 1.1;

pub const FAMILY: Family = Family {
    name: "access",
    about: "Whether a wheelchair can reach each room. Runs with --routes.",
    rules: || vec![NO_ROUTE, NOT_CHECKED, ASSUMED],
    sees_other_files: true,
    run,
};

const NO_ROUTE: Rule = Rule {
    name: "access/no-step-free-route",
    title: "Room cannot be reached by wheelchair",
    severity: Severity::Error,
    fix_in: FixIn::Model,
    harm: Harm::Building,
    checks: "A way leads to each room on which no step, slope, gap, door or low beam breaks the code's limits.",
    why: "One barrier shuts a wheelchair user out of all the rooms behind it.",
    advice: "Remove the barrier, or add a ramp or a lift beside it. The route command lists all the barriers of each room.",
};

const NOT_CHECKED: Rule = Rule {
    name: "access/not-checked",
    title: "Unknown if a wheelchair can reach the room",
    severity: Severity::Note,
    fix_in: FixIn::Model,
    harm: Harm::Data,
    checks: "The model has all that is needed to find the way to each room.",
    why: "A room whose way is unknown neither passes nor fails, and must be checked in another way.",
    advice: "Model what is missing, or give it the right class. If it is in another file, add that with --with.",
};

const ASSUMED: Rule = Rule {
    name: "access/assumed",
    title: "Step-free routes rest on an assumption",
    severity: Severity::Note,
    fix_in: FixIn::Model,
    harm: Harm::Data,
    checks: "The start, the limits, the floors and the lifts of the routes are given, and not assumed.",
    why: "If the assumption is wrong, so may be the answer for any room.",
    advice: "Check that it holds. Or model what is missing, and name the code, the start and the lifts in ifcwalk.toml.",
};

fn run(context: &Context) -> Report {
    let Context { project, model, options, progress, .. } = *context;
    if !options.routes.is_on {
        return Report::default();
    }
    let is_first = model.id == project.first().id;
    let ways = match options.routes.find(project, options.code.as_deref(), progress) {
        Ok(ways) => ways,
        Err(_) if !is_first => return Report::default(),
        Err(error) => {
            let message = message!("No route was looked for: {}", Fact::detail(error));
            return vec![NOT_CHECKED.on_model(message)].into();
        }
    };
    let mut behind: HashMap<BarrierIdentity, usize> = HashMap::default();
    for barrier in ways.access.rooms.iter().filter_map(|room| room.barriers.last()) {
        *behind.entry(barrier.identity()).or_default() += 1;
    }
    let findings =
        ways.access.rooms.iter().filter_map(|room| finding(context, &ways, room, &behind));
    let findings = findings.filter(|finding| finding.subject.is_some_and(|it| it.file == model.id));
    let mut report = Report::from(Vec::from_iter(findings));
    if is_first {
        if ways.access.rooms.is_empty() {
            report.findings.push(NOT_CHECKED.on_model("The model has no rooms to find a way to"));
        }
        report
            .findings
            .extend(ways.assumptions(project).into_iter().map(|it| ASSUMED.on_model(it)));
        let [reachable, cut_off, unknown] = ways.access.counts();
        let counts = vec![("reachable", reachable), ("cut_off", cut_off), ("unknown", unknown)];
        report.tallies.push(Tally { subject: "access/rooms".into(), counts });
    }
    report
}

/// It is on the barrier that is nearest to the room. So a room's finding is fixed when the room
/// is opened up, and not when a barrier further out is removed while this one remains.
fn finding(
    context: &Context,
    ways: &StepFreeWays,
    room: &RoomAccess,
    behind: &HashMap<BarrierIdentity, usize>,
) -> Option<Finding> {
    let (project, space) = (context.project, context.project.at(room.room));
    let Some((last, earlier)) = room.barriers.split_last() else {
        let rule = if room.reach == RoomReach::CutOff { NO_ROUTE } else { NOT_CHECKED };
        return Some(rule.on(space, ways.reason(project, room)?));
    };
    let barrier = project.at(last.hindrance.element);
    let mut message =
        message!("{}. It cuts off {}", ways.fault(last.hindrance), Fact::detail(space.label()));
    if let others @ 1.. = behind[&last.identity()] - 1 {
        message = message!("{} and {}", message, Fact::Detail(count(others, "other room")));
    }
    if let Some(first) = earlier.first() {
        let first = Fact::Detail(short_name(project.at(first.hindrance.element)));
        message = message!("{}; before it, {} bars the way too", message, first);
    }
    let cause =
        format!("{} {}", last.hindrance.kind.name(), barrier.guid().unwrap_or(barrier.label()));
    let finding = NO_ROUTE.on(barrier, message).with_other(space).caused_by(cause);
    Some(finding.at_point(last.at + DVec3::Z * MARK_HEIGHT))
}
