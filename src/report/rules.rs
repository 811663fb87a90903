//! The rules' explanations, for `ifcwalk rule` and for docs/rules.md.

use std::io::{self, Write};

use serde_json::json;

use crate::check::{FAMILIES, Rule};
use crate::text::count;

/// A family with more rules than this is summed up where all families are listed.
const MOST_LISTED: usize = 200;

/// How wide explanations are wrapped.
const COLUMNS: usize = 80;

/// Every family with its rules.
pub fn overview(out: &mut dyn Write) -> io::Result<()> {
    for family in &FAMILIES {
        writeln!(out, "{}/  {}", family.name, family.about)?;
        match (family.rules)() {
            rules if rules.len() > MOST_LISTED => {
                writeln!(out, "  {}", too_many(family.name, &rules))?
            }
            rules => write_rows(out, "  ", &rules)?,
        }
        writeln!(out)?;
    }
    writeln!(out, "`ifcwalk rule RULE` explains one.")
}

/// A line for each rule.
pub fn list(out: &mut dyn Write, rules: &[Rule]) -> io::Result<()> {
    write_rows(out, "", rules)
}

pub fn explanation(out: &mut dyn Write, rule: &Rule) -> io::Result<()> {
    writeln!(out, "{} ({}): {}", rule.name, rule.severity, rule.title)?;
    let wrapping = textwrap::Options::new(COLUMNS).initial_indent("  ").subsequent_indent("  ");
    for (heading, text) in parts(rule) {
        writeln!(out, "\n{heading}\n{}", textwrap::fill(text, &wrapping))?;
    }
    Ok(())
}

/// An object a line.
pub fn json(out: &mut dyn Write, rules: &[Rule]) -> io::Result<()> {
    for rule in rules {
        let row = json!({
            "rule": rule.name,
            "severity": rule.severity,
            "checks": rule.checks,
            "why": rule.why,
            "mend": rule.advice,
            "title": rule.title,
            "fix_in": rule.fix_in,
        });
        super::json::write_line(out, &row)?;
    }
    Ok(())
}

fn parts(rule: &Rule) -> [(&'static str, &'static str); 3] {
    [
        ("What it checks", rule.checks),
        ("Why", rule.why),
        (rule.fix_in.advice_heading(), rule.advice),
    ]
}

fn too_many(family: &str, rules: &[Rule]) -> String {
    format!("`ifcwalk rule {family}` lists its {}.", count(rules.len(), "rule"))
}

fn write_rows(out: &mut dyn Write, indent: &str, rules: &[Rule]) -> io::Result<()> {
    const WIDEST_NAME: usize = 48;
    let width = rules.iter().map(|rule| rule.name.len()).max().unwrap_or(0).min(WIDEST_NAME);
    rules.iter().try_for_each(|Rule { name, severity, title, .. }| {
        writeln!(out, "{indent}{name:<width$}  {severity:<7}  {title}")
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    const INTRODUCTION: &str = "# Rules\n\n\
        <!-- Made from the texts beside the rules' code: UPDATE_DOCS=1 cargo test -->\n\n\
        `ifcwalk rule RULE` prints the same explanations. [Checking](checking.md) says how to\n\
        choose rules and read their findings.\n\n\
        | Family | Rules | Checks |\n|---|---|---|\n";

    fn page() -> String {
        let mut page = String::from(INTRODUCTION);
        let mut sections = String::new();
        for family in &FAMILIES {
            let (name, rules) = (family.name, (family.rules)());
            page += &format!("| [{name}/](#{name}) | {} | {} |\n", rules.len(), family.about);
            sections += &format!("\n## {name}\n");
            if rules.len() > MOST_LISTED {
                sections += &format!("\n{} {}\n", family.about, too_many(name, &rules));
                continue;
            }
            for rule in rules {
                sections +=
                    &format!("\n### `{}` ({})\n\n{}.\n\n", rule.name, rule.severity, rule.title);
                for (heading, text) in parts(&rule) {
                    sections += &format!("- **{heading}:** {}\n", text.replace('<', "\\<"));
                }
            }
        }
        page + &sections
    }

    #[test]
    fn the_manual_has_the_current_explanations() {
        crate::testing::assert_page_is("rules.md", &page());
    }
}
