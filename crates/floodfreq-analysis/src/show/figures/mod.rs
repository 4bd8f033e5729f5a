//! A report as figures.

mod canvas;
mod reports;

use floodfreq_core::Warning;
use floodfreq_plot::Figure;

use self::canvas::Canvas;
use crate::report::{Notes, Report};

/// How much is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Detail {
    /// The results.
    Main,
    /// Those, and the figures that check a fit.
    Diagnostics,
}

/// A report's figures. Put them on a [`Page`](floodfreq_plot::Page) to save them.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Drawing {
    /// Each site's main figures, and then its diagnostics.
    pub figures: Vec<Figure>,
    /// What could not be drawn.
    pub warnings: Vec<Warning>,
}

impl Drawing {
    /// The most sites that are drawn.
    pub const MOST_SITES: usize = 12;

    fn add(
        &mut self,
        title: &str,
        draw: impl FnOnce(&mut Canvas<'_>),
        unit: Option<&str>,
        detail: Detail,
    ) {
        let mut canvas =
            Canvas { unit, detail, main: Vec::new(), checks: Vec::new(), notes: Notes::default() };
        draw(&mut canvas);
        let figures = canvas.main.into_iter().chain(canvas.checks);
        self.figures.extend(figures.map(|figure| figure.with_title(title)));
        self.warnings.extend(canvas.notes.warnings.at(title));
    }

    /// For a report that has no figures to check a fit by.
    fn without_diagnostics(mut self, detail: Detail) -> Self {
        self.warnings.extend((detail == Detail::Diagnostics).then(|| Warning::OptionIgnored {
            option: "diagnostics".to_owned(),
            reason: "this report has no further figures".to_owned(),
        }));
        self
    }
}

impl<S, T> Report<S, T> {
    fn draw_sites(&self, detail: Detail, draw: impl Fn(&T, &mut Canvas<'_>)) -> Drawing {
        let mut drawing = Drawing::default();
        for site in self.sites.iter().take(Drawing::MOST_SITES) {
            let name = &site.site;
            let title =
                site.title.as_ref().map_or(name.clone(), |title| format!("{title} ({name})"));
            if let Ok(results) = &site.outcome {
                drawing.add(&title, |canvas| draw(results, canvas), site.unit.as_deref(), detail);
            }
        }
        drawing.warnings.extend((self.sites.len() > Drawing::MOST_SITES).then(|| {
            Warning::Unavailable {
                part: "figures of the later sites".to_owned(),
                reason: format!("the figure shows the first {} sites", Drawing::MOST_SITES),
            }
        }));
        drawing
    }
}
