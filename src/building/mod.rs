//! A model as a building: its storeys and rooms, what each element is to it, and what that is joined to.

mod bulk;
mod category;
mod connections;
mod direction;
mod entrance;
mod faces;
mod level;
mod places;
mod quantities;
mod rooms;
mod shapeless;
mod size;
mod storeys;
#[cfg(test)]
mod tests;

pub use bulk::{bulk, gap};
pub use category::{Categories, Category};
pub use connections::{
    connected, connected_run, groups, has_members, hosts, is_system, members, ports, systems, zones,
};
pub use direction::main_direction;
pub use entrance::{entrance_storey, entrance_storeys};
pub use faces::{across, span};
pub use level::{Level, sample};
pub use places::{is_place, main_file, uncontained};
pub use quantities::{Quantity, bodies, shaping_parts};
pub use rooms::Rooms;
pub use shapeless::is_shown_by_others;
pub use size::outer_bounds;
pub use storeys::{joined_storeys, same_storeys, storey_height, storey_of, storeys_by_building};
