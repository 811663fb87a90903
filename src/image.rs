//! Pictures as pixels, and as PNG files.

use std::io::Write;

use flate2::write::ZlibEncoder;
use flate2::{Compression, Crc};

/// Red, green and blue.
pub type Rgb = [u8; 3];

pub const BLACK: Rgb = [0; 3];
pub const WHITE: Rgb = [255; 3];

/// The column and row of each bit of a braille character.
pub const BRAILLE_BITS: [[usize; 2]; 8] =
    [[0, 0], [0, 1], [0, 2], [1, 0], [1, 1], [1, 2], [0, 3], [1, 3]];

#[derive(Clone, PartialEq)]
pub struct Image {
    pub width: usize,
    pub height: usize,
    /// Row by row, from the top.
    pub pixels: Vec<Rgb>,
}

impl Image {
    /// It has at least one pixel.
    pub fn new(width: usize, height: usize, background: Rgb) -> Image {
        let (width, height) = (width.max(1), height.max(1));
        Image { width, height, pixels: vec![background; width * height] }
    }

    pub fn rows(&self) -> impl Iterator<Item = &[Rgb]> {
        self.pixels.chunks(self.width)
    }

    pub fn png(&self) -> Vec<u8> {
        /// 8 bits for each of red, green and blue; deflated; filtered by row; not interlaced.
        const FORM: [u8; 5] = [8, 2, 0, 0, 0];
        let size = [self.width, self.height].map(|pixels| (pixels as u32).to_be_bytes());
        let mut file = b"\x89PNG\r\n\x1a\n".to_vec();
        add_chunk(&mut file, b"IHDR", &[size.as_flattened(), &FORM].concat());
        add_chunk(&mut file, b"IDAT", &zlib(&self.png_rows()));
        add_chunk(&mut file, b"IEND", &[]);
        file
    }

    /// The rows go unfiltered: in a drawing's flat colours, deflate finds more without a filter.
    fn png_rows(&self) -> Vec<u8> {
        let mut rows = Vec::with_capacity(self.height * (3 * self.width + 1));
        for row in self.rows() {
            rows.push(0);
            rows.extend_from_slice(row.as_flattened());
        }
        rows
    }
}

/// The colour that lies this share of the way from one to the other.
pub fn mix(from: Rgb, to: Rgb, share: f32) -> Rgb {
    let part = |from: u8, to: u8| (from as f32 + (to as f32 - from as f32) * share + 0.5) as u8;
    [part(from[0], to[0]), part(from[1], to[1]), part(from[2], to[2])]
}

pub fn is_dark(colour: Rgb) -> bool {
    colour.iter().map(|&part| usize::from(part)).sum::<usize>() < 3 * 128
}

/// With padding, and on one line.
pub fn base64(bytes: &[u8]) -> String {
    const DIGITS: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    let mut text = String::with_capacity(bytes.len().div_ceil(3) * 4);
    for group in bytes.chunks(3) {
        let mut word = [0; 4];
        word[1..=group.len()].copy_from_slice(group);
        let bits = u32::from_be_bytes(word) as usize;
        for place in 0..4 {
            let digit = DIGITS[bits >> (18 - 6 * place) & 63];
            text.push(if place <= group.len() { digit as char } else { '=' });
        }
    }
    text
}

fn zlib(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::new(4));
    encoder.write_all(bytes).and_then(|()| encoder.finish()).expect("memory takes all that comes")
}

fn add_chunk(file: &mut Vec<u8>, name: &[u8; 4], content: &[u8]) {
    let mut sum = Crc::new();
    sum.update(name);
    sum.update(content);
    file.extend((content.len() as u32).to_be_bytes());
    file.extend(name);
    file.extend(content);
    file.extend(sum.sum().to_be_bytes());
}

#[cfg(test)]
mod tests {
    use std::io::Read;

    use super::*;

    #[test]
    fn a_png_holds_the_size_and_the_rows() {
        let mut image = Image::new(2, 2, [1, 2, 3]);
        image.pixels[3] = [7, 8, 9];
        let file = image.png();
        assert_eq!(file[12..24], *b"IHDR\0\0\0\x02\0\0\0\x02");
        assert!(file.ends_with(b"IEND\xae\x42\x60\x82"));
        let mut rows = Vec::new();
        flate2::read::ZlibDecoder::new(&file[41..]).read_to_end(&mut rows).unwrap();
        assert_eq!(rows, [0, 1, 2, 3, 1, 2, 3, 0, 1, 2, 3, 7, 8, 9]);
    }

    #[test]
    fn base64_is_padded() {
        assert_eq!(
            ["", "f", "fo", "foob"].map(str::as_bytes).map(base64),
            ["", "Zg==", "Zm8=", "Zm9vYg=="]
        );
    }
}
