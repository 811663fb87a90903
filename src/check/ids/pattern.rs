//! XML Schema's regular expressions, in the syntax of the `regex` crate.

use std::iter::Peekable;
use std::str::Chars;

use regex::{Regex, RegexBuilder};

use super::alphabet::Alphabet;

/// Room for a pattern that has no [`Alphabet`].
const MOST_COMPILED_BYTES: usize = 64 << 20;

/// The lower-case letter stands for the set, and its capital for all other characters.
const SETS: [(char, &str); 5] = [
    ('d', r"\p{Nd}"),
    ('s', r" \t\n\r"),
    ('w', r"\p{L}\p{M}\p{N}\p{S}"),
    ('i', r"\p{L}\p{Nl}_:"),
    ('c', r"\p{L}\p{Nl}\p{Nd}\p{M}_:.\-\xB7"),
];

/// `regex` knows Unicode's categories, but not its blocks.
#[rustfmt::skip]
const BLOCKS: [(&str, u32, u32); 26] = [
    ("BasicLatin", 0, 0x7F), ("Latin-1Supplement", 0x80, 0xFF), ("LatinExtended-A", 0x100, 0x17F),
    ("LatinExtended-B", 0x180, 0x24F), ("CombiningDiacriticalMarks", 0x300, 0x36F),
    ("Greek", 0x370, 0x3FF), ("GreekandCoptic", 0x370, 0x3FF), ("Cyrillic", 0x400, 0x4FF),
    ("Armenian", 0x530, 0x58F), ("Hebrew", 0x590, 0x5FF), ("Arabic", 0x600, 0x6FF),
    ("Devanagari", 0x900, 0x97F), ("Thai", 0xE00, 0xE7F), ("Georgian", 0x10A0, 0x10FF),
    ("LatinExtendedAdditional", 0x1E00, 0x1EFF), ("GreekExtended", 0x1F00, 0x1FFF),
    ("GeneralPunctuation", 0x2000, 0x206F), ("SuperscriptsandSubscripts", 0x2070, 0x209F),
    ("CurrencySymbols", 0x20A0, 0x20CF), ("MathematicalOperators", 0x2200, 0x22FF),
    ("CJKSymbolsandPunctuation", 0x3000, 0x303F), ("Hiragana", 0x3040, 0x309F),
    ("Katakana", 0x30A0, 0x30FF), ("CJKUnifiedIdeographs", 0x4E00, 0x9FFF),
    ("HangulSyllables", 0xAC00, 0xD7AF), ("HalfwidthandFullwidthForms", 0xFF00, 0xFFEF),
];

/// Matches whole texts only.
pub struct XsdPattern {
    /// As the IDS has it.
    pub text: String,
    /// What it has from other kinds of regular expression, and how that is read.
    pub foreign_habit: Option<&'static str>,
    regex: Regex,
    alphabet: Option<Alphabet>,
}

/// A piece of a translated pattern.
enum PatternToken {
    /// Matches one character.
    Set(String),
    Syntax(String),
    /// To XML Schema `^` and `$` are plain characters, but at the ends they are mostly meant as
    /// anchors. So they match both themselves and nothing.
    Anchor(char),
}

impl XsdPattern {
    /// The error is the reason why the pattern is faulty.
    pub fn new(text: &str) -> Result<XsdPattern, String> {
        let caseless = text.strip_prefix("(?i)");
        let tokens = translate(&mut caseless.unwrap_or(text).chars().peekable())?;
        let (flags, alphabet, foreign_habit) = if caseless.is_some() {
            ("(?i)", None, Some("(?i) is not XML Schema; it is read as any letter case"))
        } else if tokens.iter().any(|token| matches!(token, PatternToken::Anchor(_))) {
            let habit = "^ and $ are read as its start and end, which XML Schema does not do";
            ("", alphabet_of(&tokens), Some(habit))
        } else {
            ("", alphabet_of(&tokens), None)
        };
        let letters = alphabet.as_ref().map(Alphabet::letters);
        let written = tokens.into_iter().map(|token| match (token, &letters) {
            (PatternToken::Set(set), Some(letters)) => format!("[{set}&&{letters}]"),
            (PatternToken::Set(text) | PatternToken::Syntax(text), _) => text,
            (PatternToken::Anchor(sign), _) => format!("(?:{}?)", literal(sign)),
        });
        let regex = compile(&format!("{flags}^(?:{})$", String::from_iter(written)))?;
        Ok(XsdPattern { text: text.to_owned(), foreign_habit, regex, alphabet })
    }

    pub fn matches(&self, text: &str) -> bool {
        match &self.alphabet {
            Some(alphabet) => self.regex.is_match(&alphabet.spell(text)),
            None => self.regex.is_match(text),
        }
    }
}

fn alphabet_of(tokens: &[PatternToken]) -> Option<Alphabet> {
    let mut sets = Vec::new();
    for token in tokens {
        if let PatternToken::Set(set) = token {
            sets.push(set.as_str());
        }
    }
    sets.sort_unstable();
    sets.dedup();
    Alphabet::new(&sets)
}

fn compile(expression: &str) -> Result<Regex, String> {
    let built = RegexBuilder::new(expression).size_limit(MOST_COMPILED_BYTES).build();
    built.map_err(|error| match error {
        regex::Error::Syntax(drawn) => drawn.rsplit("error: ").next().unwrap_or_default().into(),
        _ => "it repeats too much; use xs:maxLength to limit a length".into(),
    })
}

fn translate(chars: &mut Peekable<Chars>) -> Result<Vec<PatternToken>, String> {
    let mut tokens = Vec::new();
    let mut depth = 0_usize;
    let mut starts_branch = true;
    while let Some(c) = chars.next() {
        tokens.push(match c {
            '(' if chars.next_if_eq(&'?').is_some() && chars.next() != Some(':') => {
                return Err("XML Schema has no flags or look-arounds such as (?s) and (?=".into());
            }
            '(' => {
                depth += 1;
                PatternToken::Syntax("(?:".into())
            }
            ')' => {
                depth = depth.checked_sub(1).ok_or("a ) closes no group")?;
                PatternToken::Syntax(")".into())
            }
            '[' => PatternToken::Set(class(chars)?),
            '\\' => PatternToken::Set(escape(chars)?),
            '.' => PatternToken::Set(r"[^\n\r]".into()),
            '^' if starts_branch => PatternToken::Anchor(c),
            '$' if matches!(chars.peek(), None | Some('|' | ')')) => PatternToken::Anchor(c),
            '^' | '$' => PatternToken::Syntax(literal(c)),
            _ if c.is_ascii() => PatternToken::Syntax(c.into()),
            _ => PatternToken::Set(literal(c)),
        });
        starts_branch = matches!(c, '(' | '|');
    }
    Ok(tokens)
}

/// What follows a `[`, with its subtractions: `a-z-[aeiou]]`.
fn class(chars: &mut Peekable<Chars>) -> Result<String, String> {
    const UNCLOSED: &str = "a [ is not closed";
    let open = |chars: &mut Peekable<Chars>| chars.next_if_eq(&'^').map_or("[[", |_| "[[^");
    let mut out = String::from(open(chars));
    let mut subtractions = 0;
    let mut may_start_range = false;
    let mut in_range = false;
    loop {
        let member = match chars.next().ok_or(UNCLOSED)? {
            ']' => break,
            '-' if chars.next_if_eq(&'[').is_some() => {
                subtractions += 1;
                format!("]--{}", open(chars))
            }
            '-' if may_start_range && !matches!(chars.peek(), Some(']' | '-')) => "-".into(),
            '\\' => escape(chars)?,
            c => literal(c),
        };
        may_start_range = member.starts_with('\\') && !in_range;
        in_range = member == "-";
        out += &member;
    }
    for _ in 0..subtractions {
        chars.next_if_eq(&']').ok_or(UNCLOSED)?;
    }
    Ok(out + &"]".repeat(2 + subtractions))
}

/// What follows a `\`: one character as a [`literal`], or a set in brackets.
fn escape(chars: &mut Peekable<Chars>) -> Result<String, String> {
    let letter = chars.next().ok_or("it ends in a backslash")?;
    let set = match letter {
        'n' => return Ok(literal('\n')),
        'r' => return Ok(literal('\r')),
        't' => return Ok(literal('\t')),
        'p' | 'P' => category(chars)?,
        _ if !letter.is_alphanumeric() => return Ok(literal(letter)),
        _ => (SETS.iter().find(|(known, _)| *known == letter.to_ascii_lowercase()))
            .ok_or_else(|| format!("XML Schema has no escape \\{letter}"))?
            .1
            .into(),
    };
    Ok(format!("[{}{set}]", if letter.is_uppercase() { "^" } else { "" }))
}

/// What follows a `\p`: `{Lu}` or `{IsGreek}`.
fn category(chars: &mut Peekable<Chars>) -> Result<String, String> {
    const UNBRACED: &str = r"\p needs a name in braces, such as \p{Lu}";
    chars.next_if_eq(&'{').ok_or(UNBRACED)?;
    let name: String = std::iter::from_fn(|| chars.next_if(|&c| c != '}')).collect();
    chars.next().ok_or(UNBRACED)?;
    let Some(block) = name.strip_prefix("Is") else { return Ok(format!(r"\p{{{name}}}")) };
    let (_, first, last) = (BLOCKS.iter().find(|(known, ..)| *known == block))
        .ok_or_else(|| format!("the block {name} is not known; give its characters as a range"))?;
    Ok(format!(r"\x{{{first:X}}}-\x{{{last:X}}}"))
}

/// Means just this character, inside brackets or out.
fn literal(c: char) -> String {
    format!(r"\x{{{:X}}}", u32::from(c))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn patterns_mean_what_they_mean_in_xml_schema() {
        for (pattern, matched, unmatched) in [
            ("DT[0-9]|W", "DT1", "DT12"),
            ("a.b", "a\u{2028}b", "a\rb"),
            ("US$ 1|m^2", "m^2", "US 1"),
            ("^A.*|.*B$", "xB", "BA"),
            ("(?i)tür", "TÜR", "TUR"),
            (r"\w{1,3}é", "ж階èé", "ж階éè"),
            (r"[^ä-ö]\P{L}", "ü\u{10FFFF}", "é€"),
            (r"^DT\d+$", "DT07", "DT"),
            (r"\w+", "Größe+1", "a_b"),
            (r"\S\s", "\u{a0} ", "a\u{a0}"),
            (r"\i\c*", "_a-1", "1a"),
            ("[a-z-[aeiou-[e]]]+", "bed", "bad"),
            ("[^a-c-[x]]", "y", "x"),
            ("[a&&b~]+", "a&~", "c"),
            (r"[-a][a-][\w-.][a-c-e]", "----", "---d"),
            (r"[\--\.]\/", "./", "//"),
            (r"\p{Lu}\P{IsBasicLatin}", "Aж", "Ab"),
            ("(ab){2,3}", "abab", "ab"),
        ] {
            let read = XsdPattern::new(pattern).unwrap();
            assert!(read.matches(matched) && !read.matches(unmatched), "{pattern}");
        }
    }

    #[test]
    fn a_long_run_of_any_letters_compiles_small() {
        let pattern = XsdPattern::new(r"\w{1,255}").unwrap();
        assert!(RegexBuilder::new(pattern.regex.as_str()).size_limit(200_000).build().is_ok());
        assert!(pattern.matches(&"ø".repeat(255)) && !pattern.matches(&"ø".repeat(256)));
    }

    #[test]
    fn a_faulty_pattern_gets_a_reason_of_one_line() {
        for pattern in ["a)(b", "(a", "[a", "[a-[b]", "[]", r"\b", "*a", "(?=a)", "[z-a]", r"\p{X}"]
        {
            assert!(!XsdPattern::new(pattern).err().expect(pattern).contains('\n'), "{pattern}");
        }
    }
}
