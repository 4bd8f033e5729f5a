//! A report as one page of HTML, which needs no network and no script.

mod answer;
mod command;
mod details;
mod index;
mod method;
mod record;
mod reports;
mod sheet;
mod site;

use std::path::Path;

use floodfreq_core::private::write_whole;
use floodfreq_core::{Result, Warning};
use floodfreq_numerics::private::parallel;
use maud::{DOCTYPE, Markup, PreEscaped, html};
use serde::Serialize;

pub use self::answer::Findings;
pub use self::method::Method;
use self::site::Part;
use super::figures::{Detail, Drawing, Drawn};
use super::words;
use crate::report::{Report, Settings, SiteReport};

/// A report that has a page. `T` is the results of one of its sites.
pub trait Told<T>: Drawn<T> + Sync {
    /// The words that start its command.
    fn command(&self) -> String;

    /// What it is, as a heading.
    fn subject(&self) -> &'static str {
        "Flood frequency analysis"
    }

    /// How its results were found.
    fn method(&self) -> Method;

    /// What a site's part opens and ends with.
    fn findings<'a>(&self, _results: &'a T) -> Findings<'a> {
        Findings::default()
    }

    /// Where its sites lie, east and north, and whether each helped a lone target.
    fn places(&self) -> Vec<(&str, [f64; 2], bool)> {
        Vec::new()
    }
}

impl<S: Serialize, T: Serialize + Sync> Report<S, T>
where
    Self: Told<T>,
{
    /// A page to hand in: the answer, the warnings, the record, the method, the figures, and how to repeat the run. It
    /// stands alone, and prints on A4.
    ///
    /// ```
    /// use floodfreq_analysis::FitOptions;
    ///
    /// let maxima = [212.0, 148.0, 305.0, 176.0, 251.0, 133.0, 420.0, 198.0, 167.0, 239.0, 284.0, 155.0];
    /// assert!(FitOptions::new().run(&maxima)?.to_html().contains("100-year flood"));
    /// # Ok::<(), floodfreq_core::Error>(())
    /// ```
    pub fn to_html(&self) -> String {
        let parts =
            parallel::map(self.sites.iter().enumerate(), |(place, site)| self.part(place, site));
        let canvas = self.canvas_of_whole(Detail::Diagnostics);
        let mut warnings = [&self.warnings[..], &self.inner_warnings].concat();
        warnings.extend(canvas.notes.warnings.iter().cloned());
        let unread = self.unread_sites.iter().flatten();
        warnings.extend(unread.map(|(site, error)| Warning::SiteLeftOut {
            site: site.clone(),
            reason: error.to_string(),
        }));
        let whole = Whole {
            title: self.style.title.as_deref(),
            subject: self.subject(),
            law_and_method: self.law_and_method(),
            version: self.version,
            settings: &self.settings,
            command: command::line(&self.command(), &self.settings, &self.style),
            method: self.method().markup(),
            warnings,
            figures: site::figures(&canvas.panels),
            details: details::of(serde_json::to_value(&self.summary).unwrap_or_default()),
            places: self.places(),
        };
        whole.document(&parts).into_string()
    }

    /// Writes that page, whole or not at all.
    ///
    /// # Errors
    ///
    /// `Io` if it cannot be written.
    pub fn save_html(&self, path: impl AsRef<Path>) -> Result<()> {
        write_whole(path.as_ref(), self.to_html().as_bytes())
    }

    fn part(&self, place: usize, site: &SiteReport<T>) -> Part {
        let detail = if place < Drawing::MOST_SITES { Detail::Diagnostics } else { Detail::Main };
        let is_its_own = |warning: &&_| !self.warnings.contains(warning);
        Part::new(site::Contents {
            name: &site.site,
            title: self.title_of(site),
            full_name: site.full_name(),
            unit: self.unit_of(site),
            findings: site.outcome.as_ref().map(|results| self.findings(results)),
            details: site
                .outcome
                .as_ref()
                .ok()
                .and_then(|results| serde_json::to_value(results).ok()),
            warnings: site.warnings.iter().filter(is_its_own).cloned().collect(),
            left_out_years: &site.left_out_years,
            canvas: self.canvas_of(site, detail),
            settings: &self.settings,
        })
    }
}

/// What a page says once, however many sites it has.
struct Whole<'a> {
    title: Option<&'a str>,
    subject: &'static str,
    law_and_method: String,
    version: &'static str,
    settings: &'a Settings,
    command: String,
    method: Markup,
    warnings: Vec<Warning>,
    figures: Markup,
    details: Markup,
    places: Vec<(&'a str, [f64; 2], bool)>,
}

impl Whole<'_> {
    fn document(&self, parts: &[Part]) -> Markup {
        let title = match parts {
            [only] => only.title.clone(),
            [] => self.title.unwrap_or(self.subject).to_owned(),
            _ => self.title.map_or(format!("{} sites", parts.len()), str::to_owned),
        };
        html! {
            (DOCTYPE)
            html lang="en" {
                head {
                    meta charset="utf-8";
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'";
                    title { (title) }
                    style { (PreEscaped(sheet::CSS)) }
                }
                body {
                    header {
                        @if title != self.subject { p.kind { (self.subject) } }
                        h1 { (title) }
                        p.kind {
                            @if let [only] = parts { @if only.full_name != title { (only.full_name) ". " } }
                            (words::capitalised(&self.law_and_method))
                        }
                    }
                    @match parts {
                        [] => (self.without_sites()),
                        [only] => (self.of_one(only)),
                        _ => (self.of_many(parts)),
                    }
                }
            }
        }
    }

    fn of_one(&self, site: &Part) -> Markup {
        html! {
            section #answer { h2 { "The answer" } (site.answer) }
            section #warnings { h2 { "Warnings" } (site::warnings(site.warnings.iter().chain(&self.warnings))) }
            section #record { h2 { "The record" } (record::sources(self.settings)) (site.record) (index::map(&self.places, std::slice::from_ref(site))) }
            section #method { h2 { "The method" } (self.method) }
            (section("figures", "Figures", html! { (site.figures) (self.figures) }))
            (section("details", "Details", html! { (site.details) (self.details) }))
            (self.repeating())
            (section("floods", "The floods", site.floods.clone()))
        }
    }

    fn of_many(&self, parts: &[Part]) -> Markup {
        html! {
            section #index { h2 { "The answers" } (index::map(&self.places, parts)) (index::table(parts)) }
            section #warnings {
                h2 { "Warnings" }
                p { "These concern the whole run. Each site's own are in its part." }
                (site::warnings(self.warnings.iter()))
            }
            section #record { h2 { "The records" } (record::sources(self.settings)) }
            section #method {
                h2 { "The method" }
                (self.method)
                @if parts.len() > Drawing::MOST_SITES {
                    p { "The first " (Drawing::MOST_SITES) " sites have all their figures. Run any other alone for those that check its fit." }
                }
            }
            (section("figures", "Figures", self.figures.clone()))
            (section("details", "Details", self.details.clone()))
            (self.repeating())
            @for (place, site) in parts.iter().enumerate() {
                article id=(index::anchor(place)) {
                    h2 { (site.full_name) " " a.back href="#index" { "index" } }
                    (site.answer)
                    h3 { "Warnings" }
                    (site::warnings(site.warnings.iter()))
                    (site.figures) (site.record) (site.details) (site.floods)
                }
            }
        }
    }

    fn without_sites(&self) -> Markup {
        html! {
            section #answer { h2 { "The answer" } (self.details) }
            section #warnings { h2 { "Warnings" } (site::warnings(self.warnings.iter())) }
            @if !self.settings.origin.sources.is_empty() { section #record { h2 { "The records" } (record::sources(self.settings)) } }
            section #method { h2 { "The method" } (self.method) }
            (section("figures", "Figures", self.figures.clone()))
            (self.repeating())
        }
    }

    fn repeating(&self) -> Markup {
        html! {
            section #repeat {
                h2 { "To repeat this run" }
                p {
                    "With floodfreq " (self.version) ", and the files as they were"
                    @if self.settings.has_data_in_memory() { ". What was given in memory must first be written to a file, with one column of flows" }
                    ":"
                }
                // A line that broke after an option's dashes could not be copied from print.
                pre { @for word in self.command.split_inclusive(' ') {
                    @if word.starts_with("--") { span { (word) } wbr; } @else { (word) }
                } }
                p.settings { "Settings, with the defaults: " (self.settings) }
            }
        }
    }
}

/// Nothing, if it has no contents.
fn section(id: &str, heading: &str, contents: Markup) -> Markup {
    html! { @if !contents.0.is_empty() { section id=(id) { h2 { (heading) } (contents) } } }
}
