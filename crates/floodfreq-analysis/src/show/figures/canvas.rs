//! The figures of one site, as they are gathered.

use floodfreq_plot::{Axis, Figure};

use super::Detail;
use crate::report::Notes;

/// The figures of one site, or of all the sites together.
#[derive(Debug)]
pub struct Canvas<'a> {
    pub(super) title: String,
    pub(super) law_and_method: String,
    pub(super) unit: Option<&'a str>,
    pub(super) is_logarithmic: bool,
    pub(super) is_in_percent: bool,
    pub(super) detail: Detail,
    pub(crate) panels: Vec<Panel>,
    pub(crate) notes: Notes,
}

#[derive(Debug)]
pub(crate) struct Panel {
    pub(crate) figure: Figure,
    pub(crate) place: Place,
    /// What to look for.
    pub(crate) caption: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Place {
    Result,
    /// The floods through time.
    Record,
    Check,
}

impl Canvas<'_> {
    /// `shows` says in a few words what the figure is.
    pub(super) fn add(&mut self, place: Place, shows: &str, figure: Figure, caption: &'static str) {
        let figure = match self.title.as_str() {
            "" => figure.with_title(shows),
            title => figure.with_title(title).with_subtitle(shows),
        };
        self.panels.push(Panel { figure, place, caption });
    }

    /// The same for a figure of the fit, which also names its law and method.
    pub(super) fn add_fitted(
        &mut self,
        place: Place,
        shows: &str,
        figure: Figure,
        caption: &'static str,
    ) {
        self.add(place, &format!("{shows}: {}", self.law_and_method), figure, caption);
    }

    pub(super) fn has_checks(&self) -> bool {
        self.detail == Detail::Diagnostics
    }

    /// Empty axes of discharge against `x`.
    pub(super) fn flows_against(&self, x: Axis) -> Figure {
        Figure::new(x, Axis::flow("Discharge", self.unit))
    }

    /// A figure of discharges, on the scale that was asked for.
    pub(super) fn scaled(&self, figure: Figure) -> Figure {
        if self.is_logarithmic { figure.with_logarithmic_y() } else { figure }
    }
}
