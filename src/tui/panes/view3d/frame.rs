//! One finished frame of the 3D view, as cells or as a picture.

use std::sync::Arc;

use ratatui::layout::{Position, Size};
use ratatui::style::Style;

use crate::model::ElementId;
use crate::progress::Progress;
use crate::render::{Camera, Ink, Prominence, Quality, Rendering, Shot, Stage, ViewCell};
use crate::tui::frames::Finish;
use crate::tui::medium::Medium;
use crate::tui::pixels::Picture;
use crate::tui::widgets::Canvas;

/// The most pixels of a coarse frame, which has to be quick to make and to send.
const COARSE_PIXELS: usize = 200_000;
/// The side of a rough frame's squares, in pixels. Sixel is shortest for six.
const ROUGH_GRAIN: usize = 6;
/// A larger picture is on a screen so fine that it needs no smoothing.
const SMOOTHED_PIXELS: usize = 2_000_000;

/// All that a frame depends on, but its stage.
#[derive(Clone, Copy, PartialEq)]
pub struct FrameRequest {
    pub camera: Camera,
    pub cut: Option<f64>,
    pub size: Size,
    pub medium: Medium,
}

pub struct ViewFrame {
    pub request: FrameRequest,
    pub stage: Arc<Stage>,
    pub picture: Option<Arc<Picture>>,
    rendering: Rendering,
    /// Row by row. Empty if there is a picture.
    cells: Vec<ViewCell>,
}

/// The pixels that so many cells stand for.
pub fn pixels(size: Size, medium: &Medium) -> [usize; 2] {
    let [across, down] = medium.graphics.map_or(medium.strokes.pixels().into(), |it| it.cell);
    [across * usize::from(size.width), down * usize::from(size.height)]
}

impl FrameRequest {
    /// None once it is cancelled.
    pub fn draw(
        self,
        stage: &Arc<Stage>,
        finish: Finish,
        progress: &Progress,
    ) -> Option<ViewFrame> {
        let FrameRequest { camera, cut, size, medium } = self;
        let [width, height] = pixels(size, &medium);
        let is_shaded = medium.graphics.is_some() || medium.strokes.is_shaded();
        let (quality, shrink) = match finish {
            Finish::Coarse if medium.graphics.is_some() => {
                (Quality::Quick, (width * height / COARSE_PIXELS).isqrt().max(1) + 1)
            }
            Finish::Rough if medium.graphics.is_some() => (Quality::Quick, ROUGH_GRAIN),
            Finish::Rough | Finish::Coarse => (Quality::Quick, 1),
            Finish::Sharp if is_shaded && width * height <= SMOOTHED_PIXELS => (Quality::Smooth, 1),
            Finish::Sharp => (Quality::Full, 1),
        };
        let (width, height, backdrop) = (width / shrink, height / shrink, medium.backdrop);
        let rendering = Shot { camera, width, height, quality, backdrop, cut }
            .unless_cancelled(stage, progress)?;
        let picture =
            medium.graphics.map(|graphics| Arc::new(graphics.picture(&rendering.image, size)));
        let mut cells =
            if picture.is_some() { Vec::new() } else { rendering.cells(medium.strokes) };
        if finish == Finish::Rough {
            cells = cells.into_iter().map(ViewCell::plain).collect();
        }
        Some(ViewFrame { request: self, stage: stage.clone(), picture, rendering, cells })
    }
}

impl ViewFrame {
    pub fn element_at(&self, at: Position) -> Option<ElementId> {
        let (image, Size { width, height }) = (&self.rendering.image, self.request.size);
        let span = |cell: u16, cells: u16, pixels: usize| {
            let start = |cell: u16| usize::from(cell) * pixels / usize::from(cells.max(1));
            start(cell)..start(cell + 1)
        };
        let (columns, rows) = (span(at.x, width, image.width), span(at.y, height, image.height));
        self.rendering.element_in(&self.stage, columns, rows)
    }

    /// A frame of another size shows as much as fits, until the next one comes.
    pub fn draw(&self, canvas: &mut Canvas) {
        let (medium, theme) = (&self.request.medium, canvas.theme);
        let rows = self.cells.chunks(self.request.size.width.max(1).into());
        for (area, cells) in canvas.area.rows().zip(rows) {
            for (place, cell) in area.positions().zip(cells) {
                let style = match cell.ink {
                    Ink::Colours(_, back) if cell.character == ' ' => {
                        Style::new().bg(medium.colour(back))
                    }
                    Ink::Colours(front, back) => {
                        Style::new().fg(medium.colour(front)).bg(medium.colour(back))
                    }
                    Ink::Line(Prominence::Hidden | Prominence::Plain) => Style::new(),
                    Ink::Line(Prominence::Ghost) => theme.plan_surroundings,
                    Ink::Line(Prominence::Other) => theme.plan_match,
                    Ink::Line(Prominence::Added) => theme.added,
                    Ink::Line(Prominence::Changed) => theme.changed,
                    Ink::Line(Prominence::Removed) => theme.removed,
                    Ink::Line(Prominence::Selected) => theme.plan_selection,
                };
                canvas.buffer[place].set_char(cell.character).set_style(style);
            }
        }
    }
}
