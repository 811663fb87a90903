//! Text as outlines, in the font that is built in: DejaVu Sans Condensed.

use std::sync::LazyLock;

use tiny_skia::{Path, PathBuilder};
use ttf_parser::{Face, GlyphId, OutlineBuilder};

static FONT: LazyLock<Face<'static>> =
    LazyLock::new(|| Face::parse(dejavu::sans_condensed::regular(), 0).expect("the built-in font"));

/// For a letter that the font lacks. A spelling in Latin letters would mislead: Chinese and
/// Japanese share their characters, but do not say them alike.
const EMPTY_BOX: GlyphId = GlyphId(0);

/// The letters at this size, from the origin along x with y down, and their width.
/// None if they are all blank.
pub fn outline(text: &str, size: f32) -> Option<(Path, f32)> {
    let scale = size / f32::from(FONT.units_per_em());
    let mut line = LineOfText { path: PathBuilder::new(), scale, left: 0.0 };
    for character in text.chars() {
        line.add(glyph(character).unwrap_or(EMPTY_BOX));
    }
    Some((line.path.finish()?, line.left))
}

pub fn has_all(text: &str) -> bool {
    text.chars().all(|character| glyph(character).is_some())
}

/// Japanese and Chinese names often have wide forms of the ASCII digits and letters.
fn glyph(character: char) -> Option<GlyphId> {
    let narrow = match character {
        '\u{3000}' => ' ',
        '！'..='～' => char::from_u32(u32::from(character) - u32::from('！') + u32::from('!'))?,
        _ => character,
    };
    FONT.glyph_index(narrow)
}

struct LineOfText {
    path: PathBuilder,
    scale: f32,
    /// Where the next letter starts.
    left: f32,
}

impl LineOfText {
    fn add(&mut self, glyph: GlyphId) {
        FONT.outline_glyph(glyph, self);
        self.left += f32::from(FONT.glyph_hor_advance(glyph).unwrap_or(0)) * self.scale;
    }

    fn place(&self, x: f32, y: f32) -> (f32, f32) {
        (self.left + x * self.scale, -y * self.scale)
    }
}

impl OutlineBuilder for LineOfText {
    fn move_to(&mut self, x: f32, y: f32) {
        let (x, y) = self.place(x, y);
        self.path.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        let (x, y) = self.place(x, y);
        self.path.line_to(x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        let ((x1, y1), (x, y)) = (self.place(x1, y1), self.place(x, y));
        self.path.quad_to(x1, y1, x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        let ((x1, y1), (x2, y2), (x, y)) =
            (self.place(x1, y1), self.place(x2, y2), self.place(x, y));
        self.path.cubic_to(x1, y1, x2, y2, x, y);
    }

    fn close(&mut self) {
        self.path.close();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn letters_that_the_font_lacks_are_all_one_box() {
        assert!(outline("階", 10.0).is_some() && outline("階", 10.0) == outline("室", 10.0));
        assert_eq!(outline("２Ｆ", 10.0), outline("2F", 10.0));
        assert!(has_all("Küche Кухня ２") && !has_all("2階"));
    }
}
