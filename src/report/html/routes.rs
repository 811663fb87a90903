//! The step-free routes of a project: the barriers, a plan of each storey, and each room's answer.

use maud::{Markup, html};

use super::page::{self, LONGEST_VALUE, plain};
use crate::building::{entrance_storey, storey_of};
use crate::check::StepFreeWays;
use crate::image::base64;
use crate::model::Instance;
use crate::plot::{self, PlotOptions};
use crate::progress::Progress;
use crate::project::Project;
use crate::report::routes::{barriers, by_storey, details, numbers, summary, verdict};
use crate::text::{DisplayUnits, grouped};

/// Of all the plans together, so that the file stays small enough to mail.
const MOST_BYTES: usize = 2_000_000;
/// Of the rooms, and of the barriers.
const MOST_ROWS: usize = 2000;
const REMEDY: &str = "ifcwalk route lists them all.";

pub fn routes(project: &Project, ways: &StepFreeWays, units: DisplayUnits) -> Markup {
    let barriers = barriers(ways);
    let numbers = numbers(&barriers);
    let options =
        PlotOptions { units, access: Some(ways.access.clone()), ..PlotOptions::default() };
    let (mut bytes, mut plans_left_out, mut rows) = (0, 0, 0);
    let mut plan = |storey: Option<Instance>| {
        if bytes > MOST_BYTES {
            plans_left_out += 1;
            return None;
        }
        let picture = plan_of(project, storey?, &options)?;
        bytes += picture.0.len();
        Some(picture)
    };
    let mut storeys = Vec::new();
    if ways.access.rooms.is_empty() {
        storeys.extend(plan(entrance_storey(&project.geometry)));
    }
    for rooms in by_storey(project, ways) {
        if rows >= MOST_ROWS {
            break;
        }
        let (storey, rooms) =
            (storey_of(project.at(rooms[0].room)), &rooms[..rooms.len().min(MOST_ROWS - rows)]);
        rows += rooms.len();
        storeys.push(html! {
            h3 { (storey.map_or("On no storey".into(), |storey| page::name(&storey.label()))) }
            @if let Some(picture) = plan(storey) { (picture) }
            table {
                thead { tr { th { "Reached" } th { "Room" } th { "Way, or what bars it" } } }
                @for room in rooms {
                    @let class = match room.is_reachable() { Some(true) => "pass", Some(false) => "error", None => "note" };
                    tr {
                        td { span.badge.(class) { (verdict(room)) } }
                        td { bdi { (page::name(&project.at(room.room).label())) } }
                        td { (plain(&details(project, ways, room, &numbers, units), LONGEST_VALUE)) }
                    }
                }
            }
        });
    }
    html! {
        h2 { "Step-free routes" }
        p.lead { (plain(&ways.origin(project), LONGEST_VALUE)) ". " (summary(ways, units)) "." }
        @if !barriers.is_empty() {
            table {
                thead { tr { th { "Barrier" } th { "Element" } th { "What is wrong" } th.number { "Rooms behind it" } } }
                @for (shared, number) in barriers.iter().zip(1..).take(MOST_ROWS) {
                    tr {
                        td { (number) }
                        td { (page::element(project.at(shared.barrier.hindrance.element))) }
                        td { (plain(&ways.fault(shared.barrier.hindrance).text(units), LONGEST_VALUE)) }
                        td.number { (grouped(shared.rooms)) }
                    }
                }
            }
            (page::left_out(barriers.len().saturating_sub(MOST_ROWS), "barrier", REMEDY))
        }
        @for storey in storeys { (storey) }
        (page::left_out(plans_left_out, "plan", "ifcwalk plot --routes draws any storey."))
        (page::left_out(ways.access.rooms.len() - rows, "room", REMEDY))
    }
}

/// As an image, in which a browser runs nothing.
fn plan_of(project: &Project, storey: Instance, options: &PlotOptions) -> Option<Markup> {
    let drawing = plot::plan(project, storey, options, &Progress::default(), &mut |_| ()).ok()?;
    let mut svg = Vec::new();
    drawing.write_svg(&mut svg, &storey.model().short_name()).ok()?;
    let description = "The plan, with the floor that can be reached and the barriers";
    Some(
        html! { figure { img alt=(description) src={ "data:image/svg+xml;base64," (base64(&svg)) }; } },
    )
}
