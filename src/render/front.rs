//! Finds the side of a building that has most to show.

use std::f64::consts::FRAC_PI_2;

use super::camera::Camera;
use super::shot::{Quality, Shot};
use super::stage::Stage;
use super::world::World;
use crate::progress::Progress;
use crate::project::Project;

/// In pixels: enough to see windows and steps.
const GLANCE: usize = 160;
/// The south stays in front, as on a plan, unless another side shows so many times its edges.
const MUCH_MORE: f64 = 1.25;

impl World {
    /// Meshes every element.
    pub fn of(project: &Project, progress: &Progress) -> World {
        World::after(None, project, progress)
    }

    /// Meshes only the files that the earlier world does not have as they are now.
    pub fn after(earlier: Option<&World>, project: &Project, progress: &Progress) -> World {
        let mut world = World::meshed(project, earlier, progress);
        let stage = Stage::new(&world, |_| {});
        let edges = |yaw: f64| {
            let camera = stage.overview(Camera::facing(yaw), 1.0);
            let shot = Shot { quality: Quality::Full, ..Shot::on_paper(camera, (GLANCE, GLANCE)) };
            shot.of(&stage).samples.iter().filter(|sample| sample.is_edge).count() as f64
        };
        let (mut yaw, mut most) = (world.yaw, MUCH_MORE * edges(world.yaw));
        for other in [1.0, 3.0, 2.0].map(|turns| world.yaw + turns * FRAC_PI_2) {
            let own = edges(other);
            if own > most {
                (yaw, most) = (other, own);
            }
        }
        world.yaw = yaw;
        world
    }
}
