//! A report as figures.

mod canvas;
mod curves;
mod hydrographs;
mod posteriors;
mod records;
mod regions;
mod reports;

use floodfreq_core::Warning;
use floodfreq_numerics::private::order::Order;
use floodfreq_plot::Figure;

pub use self::canvas::Canvas;
pub(super) use self::canvas::{Panel, Place};
use super::style::{FlowAxis, FrequencyAxis};
use crate::report::{Notes, Report, SiteReport};

/// How much is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Detail {
    /// The results.
    Main,
    /// Those, the floods through time, and the figures that check a fit.
    Diagnostics,
}

/// A report's figures. Put them on a [`Page`](floodfreq_plot::Page) to save them.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Drawing {
    /// Each site's main figures, and then its diagnostics.
    pub figures: Vec<Figure>,
    /// What could not be drawn, or was left out.
    pub warnings: Vec<Warning>,
}

impl Drawing {
    /// The most sites that are drawn, and that have their diagnostics on a page.
    pub const MOST_SITES: usize = 12;

    /// Says whether the canvas had any figure that needed diagnostics.
    fn add(&mut self, mut canvas: Canvas<'_>) -> bool {
        canvas.panels.order_by_key(|panel| panel.place);
        // The floods through time are the result, where there is no other.
        let main = canvas.panels.first().map(|panel| panel.place);
        let has_more = canvas.panels.iter().any(|panel| Some(panel.place) != main);
        let is_shown =
            |panel: &Panel| canvas.detail == Detail::Diagnostics || Some(panel.place) == main;
        self.figures.extend(canvas.panels.into_iter().filter(is_shown).map(|panel| panel.figure));
        self.warnings.extend(canvas.notes.warnings.at(&canvas.title));
        has_more
    }
}

/// A report that has figures. `T` is the results of one of its sites.
pub trait Drawn<T> {
    /// The law and the method, in a few words.
    fn law_and_method(&self) -> String {
        String::new()
    }

    /// Adds the figures of a site.
    fn draw_site(&self, _results: &T, _canvas: &mut Canvas<'_>) {}

    /// Adds those of all the sites together.
    fn draw_whole(&self, _canvas: &mut Canvas<'_>) {}

    /// Whether the curves of its sites would only crowd its figures.
    fn is_of_the_whole(&self) -> bool {
        false
    }
}

impl<S, T> Report<S, T>
where
    Self: Drawn<T>,
{
    /// The figures of the first [`Drawing::MOST_SITES`] sites, and then any of the whole. Each has the site as its title,
    /// and under that what it shows.
    pub fn figures(&self, detail: Detail) -> Drawing {
        let shown = if self.is_of_the_whole() { 0 } else { Drawing::MOST_SITES };
        let sites = self.sites.iter().take(shown).map(|site| self.canvas_of(site, detail));
        let mut drawing = Drawing::default();
        let mut has_diagnostics = false;
        for canvas in sites.chain([self.canvas_of_whole(detail)]) {
            has_diagnostics |= drawing.add(canvas);
        }
        if detail == Detail::Diagnostics && !has_diagnostics {
            let reason = "this report has no further figures".to_owned();
            drawing
                .warnings
                .push(Warning::OptionIgnored { option: "diagnostics".to_owned(), reason });
        }
        if self.sites.len() > shown {
            let reason = match shown {
                0 => "--plot draws only those that --target names, and --report has them all"
                    .to_owned(),
                _ => format!("--plot draws the first {shown}, and --report has them all"),
            };
            let part =
                format!("curves of {} of the {} sites", self.sites.len() - shown, self.sites.len());
            drawing.warnings.push(Warning::Unavailable { part, reason });
        }
        drawing
    }

    /// For the other crates: every figure of the site at this place, even if the report's are of the whole.
    #[doc(hidden)]
    pub fn figures_of_site(&self, place: usize) -> Vec<Figure> {
        let mut drawing = Drawing::default();
        self.sites.get(place).map(|site| drawing.add(self.canvas_of(site, Detail::Diagnostics)));
        drawing.figures
    }

    pub(super) fn canvas_of<'a>(&'a self, site: &'a SiteReport<T>, detail: Detail) -> Canvas<'a> {
        let mut canvas = self.canvas(self.title_of(site), self.unit_of(site), detail);
        site.outcome.iter().for_each(|results| self.draw_site(results, &mut canvas));
        canvas
    }

    pub(super) fn canvas_of_whole(&self, detail: Detail) -> Canvas<'_> {
        let title = self.style.title.clone().unwrap_or_default();
        let mut canvas = self.canvas(title, None, detail);
        self.draw_whole(&mut canvas);
        canvas
    }

    fn canvas<'a>(&self, title: String, unit: Option<&'a str>, detail: Detail) -> Canvas<'a> {
        let is_bulletin = self.settings.get("method").is_some_and(|method| method == "b17c");
        Canvas {
            title,
            law_and_method: self.law_and_method(),
            unit,
            is_logarithmic: self.style.flow_axis.map_or(is_bulletin, |axis| axis == FlowAxis::Log),
            is_in_percent: self
                .style
                .frequency_axis
                .map_or(is_bulletin, |axis| axis == FrequencyAxis::Percent),
            detail,
            panels: Vec::new(),
            notes: Notes::default(),
        }
    }
}
