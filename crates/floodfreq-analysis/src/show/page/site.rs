//! One site's part of a page.

use floodfreq_core::{Error, Warning};
use floodfreq_numerics::private::order::Order;
use maud::{Markup, PreEscaped, html};
use serde_json::Value;

use super::answer::{self, Findings, Headline};
use super::{details, record};
use crate::report::Settings;
use crate::show::figures::{Canvas, Panel, Place};
use crate::show::words;

pub(super) struct Contents<'a> {
    pub(super) name: &'a str,
    pub(super) title: String,
    pub(super) full_name: String,
    pub(super) unit: Option<&'a str>,
    pub(super) findings: Result<Findings<'a>, &'a Error>,
    /// Its results, as the JSON has them.
    pub(super) details: Option<Value>,
    pub(super) warnings: Vec<Warning>,
    pub(super) left_out_years: &'a [i32],
    pub(super) canvas: Canvas<'a>,
    pub(super) settings: &'a Settings,
}

/// Its pieces, which a page of one site and a page of many put in different places.
pub(super) struct Part {
    pub(super) name: String,
    pub(super) title: String,
    pub(super) full_name: String,
    pub(super) has_failed: bool,
    pub(super) count: Option<u64>,
    pub(super) headline: Option<Headline>,
    pub(super) answer: Markup,
    pub(super) warnings: Vec<Warning>,
    pub(super) record: Markup,
    pub(super) figures: Markup,
    pub(super) details: Markup,
    pub(super) floods: Markup,
}

impl Part {
    pub(super) fn new(site: Contents<'_>) -> Self {
        let Contents {
            name, title, full_name, findings, mut warnings, mut canvas, settings, ..
        } = site;
        let unit = site.unit.map(|unit| unit.replace("3/", "³/")).unwrap_or_default();
        warnings.extend(canvas.notes.take_warnings().iter().cloned());
        canvas.panels.order_by_key(|panel| panel.place);
        let (chart, others): (Vec<Panel>, Vec<Panel>) =
            canvas.panels.into_iter().partition(|panel| panel.place == Place::Record);

        let count = site.details.as_ref().and_then(|own| own["n"].as_u64());
        let mut details = site.details.map(details::of).unwrap_or_default();
        let found = findings.as_ref().ok();
        let headline = found.and_then(|found| Headline::of(found, &unit, settings));
        let answer = match findings.as_ref() {
            Err(error) => html! { p.failed { "There is no result: " (error) "." } },
            Ok(found) if found.is_empty() => std::mem::take(&mut details),
            Ok(found) => answer::markup(found, headline.as_ref(), &unit, settings),
        };
        let floods = found.and_then(|found| found.floods);
        let record = html! {
            (record::summary(floods, count, &unit))
            (figures(&chart))
            @if findings.is_ok() { (record::left_out(floods, site.left_out_years, &warnings, settings)) }
        };
        Self {
            name: name.to_owned(),
            title,
            full_name,
            has_failed: findings.is_err(),
            count,
            answer,
            record,
            figures: figures(&others),
            details,
            floods: html! {
                @if let Some(floods) = floods { (record::table(floods, &unit)) }
                @for flood in found.map_or(&[][..], |found| found.design) { (answer::flows_of(flood, &unit)) }
            },
            headline,
            warnings,
        }
    }
}

pub(super) fn figures(panels: &[Panel]) -> Markup {
    html! {
        @if !panels.is_empty() {
            div.figures {
                @for panel in panels {
                    // A figure escapes its own text.
                    figure.check[panel.place == Place::Check] { (PreEscaped(panel.figure.to_svg())) figcaption { (panel.caption) } }
                }
            }
        }
    }
}

pub(super) fn warnings<'a>(warnings: impl Iterator<Item = &'a Warning>) -> Markup {
    let mut warnings = warnings.peekable();
    html! {
        @if warnings.peek().is_none() {
            p { "None." }
        } @else {
            ul.warnings {
                @for warning in warnings {
                    li data-kind=(warning.kind()) {
                        (sentence(warning))
                        @if let Some(advice) = warning.advice() { " " (advice) }
                    }
                }
            }
        }
    }
}

/// One that starts with a name keeps its case.
pub(super) fn sentence(warning: &Warning) -> String {
    let text = format!("{warning}.");
    if matches!(warning, Warning::Elsewhere { .. }) { text } else { words::capitalised(&text) }
}
