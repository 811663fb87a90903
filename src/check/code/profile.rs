//! Reads a profile: a TOML file of limits, each with its clause.

use std::ops::Range;
use std::path::Path;

use serde::Deserialize;
use toml::Spanned;

use super::amount::Amount;
use super::limit::{CodeLimit, LandingPosition, Method, ROUTE_RULES, ROUTE_WIDTH, RouteLimit};
use super::rules::{CHECKS, CodeRule};
use crate::error::{Error, Result};
use crate::flight::{Dimension, RouteKind};
use crate::source;
use crate::text::suggestion;

/// The names of the built-in profiles.
pub const BUILT_IN: [&str; 4] = ["ada-2010", "england-m-k", "din-18040", "as-1428"];

const TEXTS: [&str; 4] = [
    include_str!("profiles/ada-2010.toml"),
    include_str!("profiles/england-m-k.toml"),
    include_str!("profiles/din-18040.toml"),
    include_str!("profiles/as-1428.toml"),
];

pub struct Profile {
    pub name: String,
    pub(super) limits: Vec<(&'static CodeRule, CodeLimit)>,
    /// Those that only step-free routes are held to, each with the name of its rule.
    pub(super) route_limits: Vec<(&'static str, RouteLimit)>,
}

#[derive(Deserialize)]
struct ProfileVersion {
    version: Spanned<i64>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ProfileFile {
    #[serde(rename = "version")]
    _version: i64,
    name: Option<String>,
    limit: Vec<WrittenLimit>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenLimit {
    rule: Spanned<String>,
    clause: String,
    confirmed: Option<bool>,
    min: Option<Spanned<Amount>>,
    max: Option<Spanned<Amount>>,
    max_by_run: Option<Spanned<Vec<(Amount, Amount)>>>,
    interpolate: Option<Spanned<bool>>,
    measure: Option<Spanned<Method>>,
    of: Option<Spanned<RampsOrStairs>>,
    at: Option<Spanned<LandingPosition>>,
    steeper_than: Option<Spanned<Amount>>,
    rise_over: Option<Spanned<Amount>>,
    kerb_ramp: Option<Spanned<bool>>,
    for_up_to: Option<Spanned<Amount>>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum RampsOrStairs {
    Ramps,
    Stairs,
    Both,
}

/// Where it is, and what it is.
type ProfileMistake = (Range<usize>, String);

impl Profile {
    /// A built-in profile by its name, or the user's own by its path.
    pub fn load(name_or_path: &str) -> Result<Profile> {
        let path = Path::new(name_or_path);
        if let Some(n) = BUILT_IN.iter().position(|name| name.eq_ignore_ascii_case(name_or_path)) {
            return Profile::parse(BUILT_IN[n], TEXTS[n]);
        }
        if !path.exists() && !name_or_path.contains(['.', '/', '\\']) {
            let (known, hint) = (BUILT_IN.join(", "), suggestion(name_or_path, BUILT_IN));
            let message = format!(
                "there is no code profile `{name_or_path}`: name {known} or a TOML file{hint}"
            );
            return Err(Error::new(message));
        }
        Profile::parse(name_or_path, &source::read_text(path)?)
    }

    pub(super) fn parse(path: &str, text: &str) -> Result<Profile> {
        let report =
            |(span, cause): ProfileMistake| source::error_in(path, text, span.start, &cause);
        // A later version may have keys that this one would refuse with a less helpful message.
        let ProfileVersion { version } = source::parse_toml(path, text)?;
        if *version.get_ref() != 1 {
            let cause =
                format!("this ifcwalk reads profiles of version 1, not {}", version.get_ref());
            return Err(report((version.span(), cause)));
        }
        let file: ProfileFile = source::parse_toml(path, text)?;
        let stem =
            || Path::new(path).file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let (mut limits, mut route_limits) = (Vec::new(), Vec::new());
        for entry in file.limit {
            match ROUTE_RULES.into_iter().find(|(name, _)| name == entry.rule.get_ref()) {
                Some((name, key)) => {
                    route_limits.push((name, entry.route_limit(key).map_err(report)?));
                }
                None => limits.push(entry.limit().map_err(report)?),
            }
        }
        // An empty `max_by_run` limits nothing, so nothing must count as checked by it.
        limits.retain(|(rule, limit)| rule.short_name() != "ramp-slope" || limit.has_a_figure());
        Ok(Profile { name: file.name.unwrap_or_else(stem), limits, route_limits })
    }
}

impl WrittenLimit {
    fn cited_clause(&self) -> String {
        match self.confirmed {
            Some(false) => format!("{}, clause not confirmed", self.clause),
            _ => self.clause.clone(),
        }
    }

    /// `key` is the one that holds its figure.
    fn route_limit(self, key: &str) -> std::result::Result<RouteLimit, ProfileMistake> {
        let (name, place) = (self.rule.get_ref(), self.rule.span());
        let (figure, other) =
            if key == "min" { (&self.min, &self.max) } else { (&self.max, &self.min) };
        let others = [
            span(other),
            span(&self.max_by_run),
            span(&self.interpolate),
            span(&self.measure),
            span(&self.of),
            span(&self.at),
            span(&self.steeper_than),
            span(&self.rise_over),
            span(&self.kerb_ramp),
            span(&self.for_up_to).filter(|_| name != ROUTE_WIDTH),
        ];
        if let Some(place) = others.into_iter().flatten().next() {
            return Err((place, format!("{name} does not take this; its figure is `{key}`")));
        }
        let Some(figure) = figure else { return Err((place, format!("{name} needs a `{key}`"))) };
        for amount in [figure].into_iter().chain(&self.for_up_to) {
            if amount.get_ref().dimension() != Dimension::Length {
                let wanted = Amount::example(Dimension::Length);
                return Err((amount.span(), format!("{} is not {wanted}", amount.get_ref())));
            }
        }
        Ok(RouteLimit {
            amount: *figure.get_ref(),
            clause: self.cited_clause(),
            for_up_to: self.for_up_to.map(|length| length.get_ref().value),
        })
    }

    fn limit(self) -> std::result::Result<(&'static CodeRule, CodeLimit), ProfileMistake> {
        let (name, span) = (self.rule.get_ref().trim_start_matches("code/"), self.rule.span());
        let Some(check) = CHECKS.iter().find(|check| check.short_name() == name) else {
            let names = CHECKS.iter().map(CodeRule::short_name);
            let hint = suggestion(name, names.chain(ROUTE_RULES.map(|(name, _)| name)));
            return Err((
                span,
                format!("there is no rule `{name}` (see `ifcwalk rule code`){hint}"),
            ));
        };
        if let Some(mistake) = self.misplaced_key(check).or_else(|| self.wrong_figure(check)) {
            return Err(mistake);
        }
        let limit = CodeLimit {
            clause: self.cited_clause(),
            min: inner(self.min),
            max: inner(self.max),
            max_by_run: inner(self.max_by_run).unwrap_or_default(),
            interpolate: inner(self.interpolate).unwrap_or(false),
            measure: inner(self.measure),
            of: inner(self.of).map_or(check.of, |kinds| match kinds {
                RampsOrStairs::Ramps => Some(RouteKind::Ramp),
                RampsOrStairs::Stairs => Some(RouteKind::Stair),
                RampsOrStairs::Both => None,
            }),
            at: inner(self.at),
            steeper_than: inner(self.steeper_than),
            rise_over: inner(self.rise_over),
            kerb_ramp: inner(self.kerb_ramp),
        };
        Ok((check, limit))
    }

    /// A key that the rule would ignore, which the user would take for a limit that holds.
    fn misplaced_key(&self, check: &CodeRule) -> Option<ProfileMistake> {
        let name = check.short_name();
        let (of_landings, measure) =
            (name.starts_with("landing"), self.measure.as_ref().map(|m| *m.get_ref()));
        let has_figure = check.dimension.is_some() && measure != Some(Method::AgainstFlight);
        let keys = [
            ("`min` here", span(&self.min), has_figure),
            ("`max` here", span(&self.max), has_figure),
            ("`max_by_run`", span(&self.max_by_run), name == "ramp-slope"),
            (
                "`interpolate` without `max_by_run`",
                span(&self.interpolate),
                self.max_by_run.is_some(),
            ),
            ("such `measure`", span(&self.measure), measure == check.measure),
            (
                "`of`",
                span(&self.of),
                of_landings || matches!(name, "handrails" | "handrail-height" | "headroom"),
            ),
            ("`at`", span(&self.at), of_landings),
            ("`rise_over`", span(&self.rise_over), !of_landings),
            ("`kerb_ramp`", span(&self.kerb_ramp), check.of != Some(RouteKind::Stair)),
            ("`for_up_to`", span(&self.for_up_to), false),
        ];
        for (key, span, is_taken) in keys {
            if let (Some(span), false) = (span, is_taken) {
                return Some((span, format!("{name} takes no {key}")));
            }
        }
        if has_figure && self.min.is_none() && self.max.is_none() && self.max_by_run.is_none() {
            return Some((self.rule.span(), format!("{name} needs a `min` or a `max`")));
        }
        None
    }

    fn wrong_figure(&self, check: &CodeRule) -> Option<ProfileMistake> {
        let own = check.dimension.unwrap_or(Dimension::Count);
        let singles = [
            (&self.min, own),
            (&self.max, own),
            (&self.steeper_than, Dimension::Slope),
            (&self.rise_over, Dimension::Length),
        ];
        let singles = singles.into_iter().flat_map(|(key, dimension)| {
            key.iter().map(move |amount| (amount.span(), *amount.get_ref(), dimension))
        });
        let rows = self.max_by_run.iter().flat_map(|table| {
            let row = |&(run, slope): &_| {
                [(table.span(), run, Dimension::Length), (table.span(), slope, own)]
            };
            table.get_ref().iter().flat_map(row)
        });
        if let Some((span, amount, wanted)) =
            singles.chain(rows).find(|(_, a, d)| a.dimension() != *d)
        {
            return Some((span, format!("{amount} is not {}", Amount::example(wanted))));
        }
        match (&self.min, &self.max, &self.max_by_run) {
            (Some(min), Some(max), _) if min.get_ref().value > max.get_ref().value => {
                Some((min.span(), "`min` is more than `max`".into()))
            }
            (.., Some(table)) if !table.get_ref().is_sorted_by(|a, b| a.0.value < b.0.value) => {
                Some((
                    table.span(),
                    "the runs of `max_by_run` must go from the shortest to the longest".into(),
                ))
            }
            _ => None,
        }
    }
}

fn inner<T>(key: Option<Spanned<T>>) -> Option<T> {
    key.map(Spanned::into_inner)
}

fn span<T>(key: &Option<Spanned<T>>) -> Option<Range<usize>> {
    key.as_ref().map(Spanned::span)
}
