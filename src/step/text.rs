//! Strings: the escapes of ISO 10303-21, and the raw text that exporters write in their place.

use std::borrow::Cow;

use encoding_rs::{Encoding, WINDOWS_1252};

use super::near;

/// A string as the file has it, without its outer quotes.
#[derive(Clone, Copy, Debug)]
pub struct Text<'a>(pub &'a [u8]);

impl<'a> Text<'a> {
    #[inline]
    pub fn decode(self) -> Cow<'a, str> {
        let raw = self.undecoded();
        if near::find([b'\\', b'\''], self.0, 0) == self.0.len() {
            return raw;
        }
        unescape(&raw.replace("''", "'")).into()
    }

    /// Whether some backslash starts no escape, which ISO 10303-21 does not allow.
    pub fn has_bare_backslash(self) -> bool {
        let raw = self.undecoded();
        let (mut rest, mut page, mut decoded) = (&*raw, b'A', String::new());
        while let Some((_, escaped)) = rest.split_once('\\') {
            let Some(after) = escape(escaped, &mut page, &mut decoded) else { return true };
            rest = after;
        }
        false
    }

    /// With its escapes left as they are. What is not valid UTF-8 is nearly always Windows-1252.
    pub fn undecoded(self) -> Cow<'a, str> {
        str::from_utf8(self.0)
            .map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(self.0).0, Cow::Borrowed)
    }
}

/// The text as a STEP string, with its quotes.
pub fn string_literal(text: &str) -> String {
    let mut string = String::with_capacity(text.len() + 2);
    string.push('\'');
    for character in text.chars() {
        match character {
            '\'' | '\\' => string.extend([character; 2]),
            ' '..='~' => string.push(character),
            '\0'..='\u{ff}' => string += &format!("\\X\\{:02X}", u32::from(character)),
            '\0'..='\u{ffff}' => string += &format!("\\X2\\{:04X}\\X0\\", u32::from(character)),
            _ => string += &format!("\\X4\\{:08X}\\X0\\", u32::from(character)),
        }
    }
    string + "'"
}

fn unescape(mut rest: &str) -> String {
    let mut text = String::with_capacity(rest.len());
    let mut page = b'A';
    while let Some((plain, escaped)) = rest.split_once('\\') {
        text.push_str(plain);
        // A backslash that starts no escape, as in a Windows path, stands for itself.
        rest = escape(escaped, &mut page, &mut text).unwrap_or_else(|| {
            text.push('\\');
            escaped
        });
    }
    text + rest
}

/// Decodes the escape that follows a backslash, and gives what is left.
fn escape<'a>(rest: &'a str, page: &mut u8, text: &mut String) -> Option<&'a str> {
    let length = match rest.as_bytes() {
        [b'\\', ..] => {
            text.push('\\');
            1
        }
        [b'S', b'\\', low @ b' '..=b'~', ..] => {
            text.push(upper_half(*page, low + 0x80)?);
            3
        }
        [b'P', letter @ b'A'..=b'I', b'\\', ..] => {
            *page = *letter;
            3
        }
        [b'X', b'\\', digits @ ..] => {
            text.push(char::from_u32(hex(digits.get(..2)?)?)?);
            4
        }
        [b'X', width @ (b'2' | b'4'), b'\\', run @ ..] => {
            let digits = run.iter().take_while(|byte| byte.is_ascii_hexdigit()).count();
            let (digits, after) = run.split_at(digits);
            if !after.starts_with(b"\\X0\\") {
                return None;
            }
            text.push_str(&if *width == b'4' { code_points(digits)? } else { utf16(digits)? });
            3 + digits.len() + 4
        }
        _ => return None,
    };
    Some(&rest[length..])
}

fn code_points(digits: &[u8]) -> Option<String> {
    if !digits.len().is_multiple_of(8) {
        return None;
    }
    let character = |point| char::from_u32(point).unwrap_or(char::REPLACEMENT_CHARACTER);
    Some(digits.chunks(8).filter_map(hex).map(character).collect())
}

/// Some exporters write out a C string as it lies in memory: with a byte-order mark before it, and
/// one or two bytes of zero after it. Neither is part of the text.
fn utf16(mut digits: &[u8]) -> Option<String> {
    const MARK: u16 = 0xFEFF;
    let mut units = Vec::with_capacity(digits.len() / 4);
    let (mut is_marked, mut is_swapped) = (false, false);
    // A mark with nothing after it marks nothing, and is a character.
    let is_alone = digits.len() == 4;
    while !digits.is_empty() && digits != b"00" {
        if is_marked && digits.get(..6).is_some_and(|next| next.eq_ignore_ascii_case(b"00FEFF")) {
            digits = &digits[2..];
        }
        let unit = hex(digits.split_off(..4)?)? as u16;
        if !is_alone && (unit == MARK || unit == MARK.swap_bytes()) {
            (is_marked, is_swapped) = (true, unit != MARK);
        } else if unit != 0 || !is_marked {
            units.push(if is_swapped { unit.swap_bytes() } else { unit });
        }
    }
    Some(String::from_utf16_lossy(&units))
}

/// A character of ISO 8859-1 to 8859-9, which the pages A to I name.
fn upper_half(page: u8, byte: u8) -> Option<char> {
    if page == b'A' {
        return Some(char::from(byte));
    }
    let encoding = Encoding::for_label(format!("iso-8859-{}", page - b'A' + 1).as_bytes())?;
    encoding.decode_without_bom_handling(&[byte]).0.chars().next()
}

fn hex(digits: &[u8]) -> Option<u32> {
    digits.iter().try_fold(0, |value, &digit| Some(value * 16 + char::from(digit).to_digit(16)?))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_escape_is_decoded() {
        for (raw, shown) in [
            (&br"it''s a \\ sign"[..], r"it's a \ sign"),
            (br"Stra\S\_e \S\''2", "Straße §2"),
            (br"\PE\\S\4\S\^\S\\", "Дом"),
            (br"T\X\FCr", "Tür"),
            (br"\X2\659C8def\X0\", "斜路"),
            (br"2\X2\FEFF659C00\X0\\X2\FEFF659C00FEFF8DEF00\X0\", "2斜斜路"),
            (br"\X2\FEFF659C8DEF0000\X0\\X2\FFFE9C65\X0\\X2\659C00\X0\", "斜路斜斜"),
            (br"\X2\D83DDEAA\X0\\X4\0000267F\X0\", "🚪♿"),
            ("Kellertür".as_bytes(), "Kellertür"),
            (b"Kellert\xFCr \x80", "Kellertür €"),
            (br"D:\Xrefs\Site\X2\a.dwg\", r"D:\Xrefs\Site\X2\a.dwg\"),
        ] {
            assert_eq!(Text(raw).decode(), shown);
        }
    }
}
