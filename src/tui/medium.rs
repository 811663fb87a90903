//! What the terminal and the theme allow a drawing.

use anstyle_lossy::palette::VGA;
use ratatui::style::Color;

use super::pixels::Graphics;
use super::theme::Theme;
use crate::config::Colours;
use crate::image::Rgb;
use crate::plot::{Glyphs, Palette, Role};
use crate::render::{Backdrop, Strokes};

#[derive(Clone, Copy, PartialEq)]
pub struct Medium {
    pub strokes: Strokes,
    /// None if the terminal has no pixels, or if something lies over the drawing.
    pub graphics: Option<Graphics>,
    /// The theme's background. Where it has none, a picture brings its own.
    pub backdrop: Backdrop,
    /// For plans and sections in pixels.
    pub palette: Palette,
    has_true_colour: bool,
}

impl Medium {
    pub fn new(
        theme: &Theme,
        colours: Colours,
        glyphs: Glyphs,
        graphics: Option<Graphics>,
    ) -> Self {
        // Sixteen colours cannot shade a face.
        let can_shade = matches!(colours, Colours::True | Colours::Indexed) && theme.has_colours();
        let strokes = match glyphs {
            Glyphs::Ascii => Strokes::Ascii,
            Glyphs::Braille if can_shade => Strokes::Blocks,
            Glyphs::Braille => Strokes::Braille,
        };
        let backdrop = match theme.base.bg {
            Some(Color::Rgb(red, green, blue)) => Backdrop([red, green, blue]),
            Some(Color::Indexed(index)) => {
                let anstyle::RgbColor(red, green, blue) =
                    anstyle_lossy::xterm_to_rgb(index.into(), VGA);
                Backdrop([red, green, blue])
            }
            Some(Color::White | Color::Gray) => Backdrop::PAPER,
            _ => Backdrop::NIGHT,
        };
        let palette = palette(theme, backdrop);
        Medium { strokes, graphics, backdrop, palette, has_true_colour: colours == Colours::True }
    }

    /// A frame has thousands of these, so the nearest of 256 is worked out and not searched for.
    pub fn colour(&self, [red, green, blue]: Rgb) -> Color {
        const LEVELS: [u8; 6] = [0, 95, 135, 175, 215, 255];
        if self.has_true_colour {
            return Color::Rgb(red, green, blue);
        }
        let level = |part: u8| if part < 48 { 0 } else { (part.max(75) - 35) / 40 };
        let levels = [red, green, blue].map(level);
        let mean = (u32::from(red) + u32::from(green) + u32::from(blue)) / 3;
        let grey = (mean.saturating_sub(3) / 10).min(23) as u8;
        let error = |[r, g, b]: Rgb| {
            let off = |own: u8, other: u8| u32::from(own.abs_diff(other)).pow(2);
            off(red, r) + off(green, g) + off(blue, b)
        };
        if error([8 + 10 * grey; 3]) < error(levels.map(|level| LEVELS[usize::from(level)])) {
            return Color::Indexed(232 + grey);
        }
        Color::Indexed(16 + 36 * levels[0] + 6 * levels[1] + levels[2])
    }
}

/// Only the terminal knows its first 16 colours, so those of paper stand in for them.
fn palette(theme: &Theme, backdrop: Backdrop) -> Palette {
    let mut palette = Palette::on(backdrop.0);
    for (role, colour) in [
        (Role::Cut, &mut palette.ink),
        (Role::Overlay, &mut palette.overlay),
        (Role::Previous, &mut palette.previous),
        (Role::Match, &mut palette.matched),
        (Role::Declared, &mut palette.declared),
        (Role::Selection, &mut palette.selection),
        (Role::WalkingLine, &mut palette.walking_line),
        (Role::Way, &mut palette.way),
        (Role::Barrier, &mut palette.barrier),
    ] {
        let anstyle::RgbColor(red, green, blue) = match theme.role(role).fg {
            Some(Color::Rgb(red, green, blue)) => (red, green, blue).into(),
            Some(Color::Indexed(index @ 16..)) => anstyle_lossy::xterm_to_rgb(index.into(), VGA),
            _ => continue,
        };
        // With no background of its own, a theme's colours may be meant for a light terminal.
        if theme.base.bg.is_some() {
            *colour = [red, green, blue];
        }
    }
    palette
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_of_the_256_colours_is_its_own_nearest() {
        let medium = Medium::new(&Theme::default(), Colours::Indexed, Glyphs::Braille, None);
        for index in 16..=255_u8 {
            let anstyle::RgbColor(red, green, blue) =
                anstyle_lossy::xterm_to_rgb(index.into(), VGA);
            assert_eq!(medium.colour([red, green, blue]), Color::Indexed(index));
        }
    }
}
