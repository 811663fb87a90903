//! Pictures to hand on, which choose their own camera.

use super::camera::Camera;
use super::cells::Strokes;
use super::shot::{Quality, Shot};
use super::stage::{Emphasis, Stage};
use super::world::World;
use crate::building;
use crate::image::Image;
use crate::model::Instance;
use crate::progress::Progress;
use crate::project::Project;
use crate::text::{ascii, fit, printable};

/// The 3D view of one element or place, yet to be given a size.
pub struct Still {
    stage: Stage,
    name: String,
}

/// A type or a group stands for its members. The error says why there is nothing to draw.
pub fn plot(project: &Project, subject: Instance, progress: &Progress) -> Result<Still, String> {
    let world = World::of(project, progress);
    let mut elements = building::members(subject);
    if elements.is_empty() {
        elements.extend(subject.owner());
    }
    let needs_shape = !elements.iter().copied().any(building::is_place);
    let elements = elements.into_iter().map(Instance::element_id).collect();
    let emphasis = Emphasis { elements, ..Emphasis::default() };
    let stage = Stage::new(&world, |stage| stage.emphasise(&project.geometry, &emphasis));
    if needs_shape && stage.focus_bounds().is_none() {
        return Err("it has no shape that could be drawn".into());
    }
    if world.is_empty() {
        return Err("no element has a shape that could be drawn".into());
    }
    Ok(Still { stage, name: printable(&subject.label()).into_owned() })
}

fn aimed(stage: &Stage, (width, height): (usize, usize)) -> Camera {
    stage.close_up(stage.first_camera(), width.max(1) as f64 / height.max(1) as f64)
}

impl Still {
    pub fn image(&self, width: usize, height: usize) -> Image {
        Shot::on_paper(aimed(&self.stage, (width, height)), (width, height)).of(&self.stage).image
    }

    /// The last row is the caption.
    pub fn text(&self, columns: u16, rows: u16, strokes: Strokes) -> String {
        let (columns, (across, down)) = (usize::from(columns.max(1)), strokes.pixels());
        let size = (columns * across, usize::from(rows.saturating_sub(1)) * down);
        let shot =
            Shot { quality: Quality::Full, ..Shot::on_paper(aimed(&self.stage, size), size) };
        let mut text = String::new();
        for row in shot.of(&self.stage).cells(strokes).chunks(columns) {
            text += String::from_iter(row.iter().map(|cell| cell.character)).trim_end();
            text.push('\n');
        }
        let caption = self.caption();
        let caption =
            if strokes == Strokes::Ascii { ascii(&caption) } else { caption.as_str().into() };
        format!("{}{}\n", text.trim_start_matches('\n'), fit(&caption, columns))
    }

    /// Empty if nothing is missing from the picture.
    pub fn omissions(&self) -> Vec<String> {
        self.stage.world.omissions()
    }

    /// What is missing comes first, since a narrow picture cuts the end off.
    pub fn caption(&self) -> String {
        [self.omissions(), vec![self.name.clone()]].concat().join(" · ")
    }
}
