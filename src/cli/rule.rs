//! `ifcwalk rule`: lists rules, or explains one.

use super::Outcome;
use super::options::{Output, TextOrJson};
use crate::check::{self, Rule, RuleSelection};
use crate::error::{Error, Result};
use crate::report::rules;
use crate::text::closest;

/// List the rules, or explain one: what it checks, why, and how to fix it
#[derive(clap::Args)]
pub struct RuleCommand {
    /// A rule, a family such as flight, the rules of a class such as where/IfcRamp, or a word
    rule: Option<String>,
    /// [default: by the ending of --output, or else text]
    #[arg(long, value_enum)]
    format: Option<TextOrJson>,
    #[command(flatten)]
    output: Output,
}

impl RuleCommand {
    pub fn run(self) -> Result<Outcome> {
        let format = self.output.format(self.format)?;
        let found = self.rule.as_deref().map_or_else(|| Ok(check::rules()), matching)?;
        self.output.write(|out| match (format, found.as_slice()) {
            (TextOrJson::Json, _) => rules::json(out, &found),
            _ if self.rule.is_none() => rules::overview(out),
            (_, [rule]) => rules::explanation(out, rule),
            _ => rules::list(out, &found),
        })?;
        Ok(Outcome::Done)
    }
}

/// The rule of this name, or else those that it selects, or else those with it in their names.
fn matching(name: &str) -> Result<Vec<Rule>> {
    let name = unbracketed(name).unwrap_or(name);
    if let Some(rule) = check::rule(name) {
        return Ok(vec![rule]);
    }
    let mut rules = check::rules();
    match RuleSelection::new(&[name.into()], &[]) {
        Ok(selection) => rules.retain(|rule| selection.includes(rule.name)),
        Err(refusal) => {
            let word = name.to_lowercase();
            let near = near_miss(name, &rules);
            rules.retain(|rule| rule.name.to_lowercase().contains(&word));
            if rules.is_empty() {
                return Err(near.unwrap_or(refusal));
            }
        }
    }
    Ok(rules)
}

/// The rule in `error[bsi/OJT001]:`, as copied from a line of `check`.
fn unbracketed(copied: &str) -> Option<&str> {
    let (severity, rest) = copied.split_once('[')?;
    rest.trim_end_matches(':').strip_suffix(']').filter(|_| !severity.contains('/'))
}

/// A misspelt rule that was given without its family.
fn near_miss(name: &str, rules: &[Rule]) -> Option<Error> {
    let short = |rule: &Rule| rule.name.split_once('/').map_or(rule.name, |(_, rest)| rest);
    let best = closest(name, rules.iter().map(short))?;
    let rule = rules.iter().find(|rule| short(rule) == best)?;
    Some(Error::new(format!("there is no rule `{name}`; did you mean {}?", rule.name)))
}
