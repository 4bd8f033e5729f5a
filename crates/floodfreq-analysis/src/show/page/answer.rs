//! The answer, to the digits that it deserves.

use maud::{Markup, Render, html};

use super::details;
use crate::options::defaults;
use crate::report::{DesignFlood, Estimate, Floods, FlowRarity, ReturnLevel, Settings};
use crate::show::{blocks, words};

/// The answer is the level whose period is nearest to this.
const USUAL_YEARS: f64 = 100.0;

/// What a site's part opens and ends with.
#[derive(Debug, Default)]
pub struct Findings<'a> {
    pub(super) levels: &'a [ReturnLevel],
    pub(super) rarity: &'a [FlowRarity],
    pub(super) design: &'a [DesignFlood],
    pub(super) floods: Option<&'a Floods>,
    /// What the levels hold for, if not for every year.
    pub(super) condition: Option<String>,
}

impl<'a> Findings<'a> {
    pub(super) fn of<D>(estimate: &'a Estimate<D>) -> Self {
        Self {
            levels: &estimate.return_levels,
            rarity: &estimate.rarity,
            floods: estimate.floods(),
            ..Self::default()
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.levels.is_empty() && self.design.is_empty()
    }
}

/// A number that shows itself rounded, and keeps its whole value in the markup.
#[derive(Clone, Copy)]
pub(super) struct Rounded {
    value: f64,
    /// The power of ten of its last digit.
    last: i32,
}

impl Rounded {
    /// Its last digit is about a tenth of its interval's width, and it has two to four. With no interval it has three.
    fn new(value: f64, width: Option<f64>) -> Self {
        let power = |number: f64| number.abs().log10().floor().clamp(-300.0, 300.0) as i32;
        let first = if value == 0.0 { 1 } else { power(value) };
        let last = width.map_or(first - 2, |width| (power(width) - 1).clamp(first - 3, first - 1));
        Self { value, last }
    }

    fn text(self) -> String {
        match self.value.abs() {
            f64::INFINITY => return "no limit".to_owned(),
            size if size != 0.0 && !(1e-6..1e13).contains(&size) => {
                return format!("{:.1e}", self.value);
            }
            _ => {}
        }
        let step = 10f64.powi(self.last);
        let decimals = (-self.last).max(0) as usize;
        let digits = format!("{:.decimals$}", (self.value.abs() / step).round() * step);
        let (whole, fraction) = digits.split_at(digits.find('.').unwrap_or(digits.len()));
        let mut text = String::from(if self.value < 0.0 { "−" } else { "" });
        for (i, digit) in whole.chars().enumerate() {
            text.extend((i > 0 && (whole.len() - i) % 3 == 0).then_some(','));
            text.push(digit);
        }
        text + fraction
    }
}

impl Render for Rounded {
    fn render(&self) -> Markup {
        html! { data value=(self.value) { (self.text()) } }
    }
}

/// An estimate with any interval.
#[derive(Clone, Copy)]
pub(super) struct Figures {
    pub(super) estimate: Rounded,
    pub(super) limits: Option<(Rounded, Rounded)>,
}

impl Figures {
    fn new(estimate: f64, lower: Option<f64>, upper: Option<f64>) -> Self {
        let limits = lower.zip(upper);
        let rounded = |value| Rounded::new(value, limits.map(|(lower, upper)| upper - lower));
        Self {
            estimate: rounded(estimate),
            limits: limits.map(|(lower, upper)| (rounded(lower), rounded(upper))),
        }
    }

    pub(super) fn interval(&self) -> Markup {
        html! { @if let Some((lower, upper)) = self.limits { (lower) " to " (upper) } @else { "–" } }
    }
}

/// The one level that a site is known by.
pub(super) struct Headline {
    pub(super) years: f64,
    pub(super) figures: Figures,
    pub(super) unit: String,
    /// The probability of its interval, in percent.
    pub(super) confidence: String,
}

impl Headline {
    pub(super) fn of(findings: &Findings<'_>, unit: &str, settings: &Settings) -> Option<Self> {
        let of_level = |row: &ReturnLevel| {
            Some((row.return_period, Figures::new(row.estimate?, row.lower, row.upper)))
        };
        let of_design = |own: &DesignFlood| Some((own.return_period?, peak_of(own)));
        let all = findings
            .levels
            .iter()
            .filter_map(of_level)
            .chain(findings.design.iter().filter_map(of_design));
        let distance = |years: f64| (years / USUAL_YEARS).ln().abs();
        let (years, figures) = all.min_by(|a, b| distance(a.0).total_cmp(&distance(b.0)))?;
        Some(Self { years, figures, unit: unit.to_owned(), confidence: confidence(settings) })
    }
}

fn confidence(settings: &Settings) -> String {
    words::percent(
        settings.get("level").and_then(|level| level.parse().ok()).unwrap_or(defaults::LEVEL),
    )
}

fn peak_of(flood: &DesignFlood) -> Figures {
    match flood.peak_lower {
        Some(_) => Figures::new(flood.peak, flood.peak_lower, flood.peak_upper),
        // The user's own peak keeps four digits.
        None => Figures { estimate: Rounded::new(flood.peak, Some(0.0)), limits: None },
    }
}

pub(super) fn markup(
    findings: &Findings<'_>,
    headline: Option<&Headline>,
    unit: &str,
    settings: &Settings,
) -> Markup {
    let is_recurrence = settings.get("period_kind").is_some_and(|kind| kind == "recurrence");
    let interval = format!("{} interval", confidence(settings));
    html! {
        @if let Some(Headline { years, figures, .. }) = headline {
            div.headline {
                p { (years) "-year flood" @if let Some(condition) = &findings.condition { ", " (condition) } }
                p.level { (figures.estimate) " " (unit) }
                p {
                    @if figures.limits.is_some() { (interval) ": " (figures.interval()) @if !unit.is_empty() { " " (unit) } "." } @else { "No interval was found for it." }
                    @if is_recurrence {
                        " It is exceeded once in " (years) " years, on average."
                    } @else {
                        " It has a " (chance(*years)) "% chance of being exceeded in any one year"
                    }
                    @if let Some(season) = settings.get("season") { @if is_recurrence { " That is" } " in months " (season.replace("..", " to ")) "." }
                    @else if !is_recurrence { "." }
                }
            }
        }
        @if !findings.levels.is_empty() { (levels(findings.levels, &interval, unit, is_recurrence)) }
        @if !findings.design.is_empty() { (design(findings.design, &interval, unit)) }
        @if !findings.rarity.is_empty() { (rarity(findings.rarity, &interval, unit)) }
    }
}

/// In percent, to three digits.
fn chance(years: f64) -> f64 {
    format!("{:.2e}", 100.0 / years).parse().unwrap_or_default()
}

pub(super) fn with_unit(name: &str, unit: &str) -> String {
    if unit.is_empty() { name.to_owned() } else { format!("{name} ({unit})") }
}

fn levels(rows: &[ReturnLevel], interval: &str, unit: &str, is_recurrence: bool) -> Markup {
    let has_limits = rows.iter().any(|row| row.lower.is_some());
    let has_predictive = rows.iter().any(|row| row.posterior.is_some());
    let has_declustered = rows.iter().any(|row| row.declustered.is_some());
    html! {
        div.wide { table.levels {
            thead { tr {
                th { @if is_recurrence { "Recurrence (years)" } @else { "Return period (years)" } }
                @if !is_recurrence { th { "Chance a year (%)" } }
                th { (with_unit("Estimate", unit)) }
                @if has_limits { th { (interval) } }
                @if has_predictive { th { "Predictive" } }
                @if has_declustered { th { "By independent peaks" } }
            } }
            @for row in rows {
                @let width = row.lower.zip(row.upper).map(|(lower, upper)| upper - lower);
                @let beside = |value: Option<f64>| html! { td { @if let Some(value) = value { (Rounded::new(value, width)) } } };
                tr {
                    td { (blocks::rounded(row.return_period)) }
                    @if !is_recurrence { td { (chance(row.return_period)) } }
                    @if let Some(estimate) = row.estimate {
                        @let figures = Figures::new(estimate, row.lower, row.upper);
                        td { (figures.estimate) }
                        @if has_limits { td { (figures.interval()) } }
                        @if has_predictive { (beside(row.posterior.map(|own| own.predictive))) }
                        @if has_declustered { (beside(row.declustered)) }
                    } @else {
                        td { "below the threshold" }
                    }
                }
            }
        } }
        @if has_predictive {
            p.note { "The estimate is the posterior median. The predictive level has the stated chance once the doubt about the fit is counted, and suits a standard that is a risk." }
        }
    }
}

fn design(floods: &[DesignFlood], interval: &str, unit: &str) -> Markup {
    let in_cubic_metres = floods.iter().all(|flood| flood.cubic_metres.is_some());
    let rounded = |value| Rounded::new(value, None);
    html! {
        div.wide { table {
            thead { tr {
                th { "Return period (years)" } th { (with_unit("Peak", unit)) } th { (interval) } th { "Base flow" } th { "Length (hours)" }
                th { @if in_cubic_metres { "Volume (m³)" } @else { "Volume (flow × days)" } }
            } }
            @for flood in floods {
                tr {
                    td { (flood.return_period.map_or("–".to_owned(), blocks::rounded)) }
                    td { (peak_of(flood).estimate) }
                    td { (peak_of(flood).interval()) }
                    td { (rounded(flood.base_flow)) }
                    td { (blocks::rounded(flood.flows.last().map_or(0.0, |row| row.hours))) }
                    td { (rounded(flood.cubic_metres.unwrap_or(flood.volume))) }
                }
            }
        } }
    }
}

fn rarity(rows: &[FlowRarity], interval: &str, unit: &str) -> Markup {
    let years = |value: f64| Rounded::new(value, Some(f64::INFINITY));
    html! {
        div.wide { table {
            thead { tr { th { (with_unit("Flow", unit)) } th { "Its return period (years)" } th { (interval) } } }
            @for row in rows {
                tr {
                    td { (row.flow) }
                    td { @match row.return_period {
                        None => "below the threshold",
                        Some(f64::INFINITY) => "never, by this fit",
                        Some(period) => (years(period)),
                    } }
                    td { @if let Some((lower, upper)) = row.lower.zip(row.upper) { (years(lower)) " to " (years(upper)) } }
                }
            }
        } }
    }
}

pub(super) fn flows_of(flood: &DesignFlood, unit: &str) -> Markup {
    let of_peak = Rounded::new(flood.peak, Some(0.0));
    let rows = flood
        .flows
        .iter()
        .map(|row| vec![blocks::rounded(row.hours), Rounded { value: row.flow, ..of_peak }.text()]);
    html! {
        h3 { "The design flood of " @if let Some(years) = flood.return_period { (years) " years" } @else { (flood.peak) " " (unit) } }
        (details::in_columns(&["Hours", &with_unit("Flow", unit)], rows.collect()))
    }
}
