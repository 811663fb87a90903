//! The smallest pieces of a filter: signs, names, quoted text and regular expressions.

use regex::Regex;

use crate::query::syntax::Mistake;

pub type Parsed<T> = Result<T, Mistake>;

/// Always stands after any spaces and `/* comments */`.
#[derive(Clone)]
pub struct TextCursor<'t> {
    text: &'t str,
    rest: &'t str,
}

impl<'t> TextCursor<'t> {
    pub fn new(text: &'t str) -> Self {
        let mut cursor = TextCursor { text, rest: text };
        cursor.advance(0);
        cursor
    }

    pub fn at(&self) -> usize {
        self.text.len() - self.rest.len()
    }

    pub fn since(&self, start: usize) -> &'t str {
        self.text[start..self.at()].trim_end()
    }

    pub fn is_done(&self) -> bool {
        self.rest.is_empty()
    }

    pub fn sees(&self, sign: &str) -> bool {
        self.rest.starts_with(sign)
    }

    pub fn take(&mut self, sign: &str) -> bool {
        self.sees(sign) && !self.advance(sign.len()).is_empty()
    }

    pub fn fail<T>(&self, message: impl Into<String>) -> Parsed<T> {
        // The cursor has passed every comment that ends.
        let message =
            if self.sees("/*") { "this comment has no closing */".into() } else { message.into() };
        Err(Mistake { at: self.at(), message })
    }

    pub fn run(&mut self, belongs: impl Fn(char) -> bool) -> &'t str {
        self.advance(self.rest.find(|c| !belongs(c)).unwrap_or(self.rest.len()))
    }

    /// One part of a path. It may have spaces in it.
    pub fn name(&mut self) -> Parsed<String> {
        if self.sees("\"") {
            return self.quoted();
        }
        match self.bare(|c| ",.=<>*!\"".contains(c)) {
            "" => self.fail("expected a name here"),
            name => Ok(name.to_owned()),
        }
    }

    /// A value without quotes. It may have spaces and full stops in it.
    pub fn bare_value(&mut self) -> Parsed<&'t str> {
        match self.bare(|c| ",=<>*".contains(c)) {
            _ if self.sees("*") && !self.sees("*=") => {
                self.fail("* is no wildcard: use *= for \"contains\", or a /regular expression/")
            }
            "" => self.fail("expected a value here; NULL stands for none, and \"\" for empty text"),
            _ if ["=", "<", ">", "*="].iter().any(|sign| self.sees(sign)) => {
                self.fail("expected a comma before this comparison, or quotes around the value")
            }
            value => Ok(value),
        }
    }

    /// Up to a character that `ends` it, a comment, or a + that starts another group.
    fn bare(&mut self, ends: impl Fn(char) -> bool) -> &'t str {
        let stops = |&(at, c): &(usize, char)| {
            let (before, after) = (&self.rest[..at], &self.rest[at + c.len_utf8()..]);
            let joins =
                || before.ends_with(char::is_whitespace) || after.trim_start().starts_with("Ifc");
            ends(c) || (c == '/' && after.starts_with('*')) || (c == '+' && joins())
        };
        let end = self.rest.char_indices().find(stops).map_or(self.rest.len(), |(at, _)| at);
        self.advance(end).trim_end()
    }

    pub fn quoted(&mut self) -> Parsed<String> {
        Ok(self.enclosed('"', "quote")?.replace("\\\"", "\""))
    }

    pub fn regex(&mut self) -> Parsed<Regex> {
        let start = self.clone();
        Regex::new(self.enclosed('/', "regular expression")?).or_else(|error| {
            let error = error.to_string();
            let cause = error.lines().last().unwrap_or_default().trim_start_matches("error: ");
            start.fail(format!("this regular expression cannot be read: {cause}"))
        })
    }

    /// What stands between the mark at the cursor and the next one that has no backslash.
    fn enclosed(&mut self, mark: char, what: &str) -> Parsed<&'t str> {
        let mut characters = self.rest.char_indices().skip(1);
        while let Some((at, c)) = characters.next() {
            if c == mark {
                return Ok(&self.advance(at + 1)[1..at]);
            } else if c == '\\' {
                characters.next();
            }
        }
        self.fail(format!("this {what} has no closing {mark}"))
    }

    fn advance(&mut self, bytes: usize) -> &'t str {
        let (passed, rest) = self.rest.split_at(bytes);
        self.rest = rest.trim_start();
        while let Some((_, after)) = self.rest.strip_prefix("/*").and_then(|it| it.split_once("*/"))
        {
            self.rest = after.trim_start();
        }
        passed
    }
}
