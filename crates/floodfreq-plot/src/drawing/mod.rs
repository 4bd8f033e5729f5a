//! Axes, lines and points, and their SVG. Knows nothing of what they show.

mod axis;
mod marks;
mod page;
mod panel;
mod parts;

use std::path::Path;

use floodfreq_core::Result;

pub use self::axis::Axis;
use self::axis::Scale;
pub use self::page::Page;
pub use self::parts::Parts;

pub(crate) type Point = (f64, f64);

/// One pair of axes and what is drawn on them.
///
/// Things with the same label share a colour and an entry of the legend, and an empty label has no entry.
/// A point that is not finite is left out, and breaks a line.
///
/// ```
/// use floodfreq_plot::{Axis, Figure};
///
/// let gaugings = [(0.4, 3.0), (1.1, 21.0), (2.3, 96.0)];
/// let figure = Figure::new(Axis::linear("Stage (m)"), Axis::logarithmic("Discharge"))
///     .with_title("Mill Weir")
///     .with_points("Gaugings", gaugings);
/// assert!(figure.to_svg().contains("Mill Weir"));
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Figure {
    title: String,
    subtitle: String,
    axes: [Axis; 2],
    layers: Vec<Layer>,
}

#[derive(Clone, Debug, PartialEq)]
struct Layer {
    label: String,
    mark: Mark,
    points: Vec<Point>,
}

/// How some points are drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mark {
    /// A line.
    Line,
    /// A thin line with no dashes, for one that is too ragged to show them.
    Trace,
    /// Coloured points.
    Points,
    /// A closed outline, filled.
    Band,
    /// A grey line to judge the others by. It can run to infinity.
    Guide,
    /// A light grey line, one of many.
    Faint,
    /// Black points.
    Observed,
    /// Grey crosses, for values of which a fit knows only that they were low.
    Censored,
    /// Arrows upwards from lower bounds.
    AtLeast,
    /// Arrows downwards from upper bounds.
    AtMost,
    /// A bar between each pair of points.
    Range,
    /// The label itself, at one point.
    Text,
}

impl Figure {
    /// Empty axes.
    pub fn new(x: Axis, y: Axis) -> Self {
        Self { title: String::new(), subtitle: String::new(), axes: [x, y], layers: Vec::new() }
    }

    /// Sets the title, which is empty at first.
    #[must_use]
    pub fn with_title(self, title: impl Into<String>) -> Self {
        Self { title: title.into(), ..self }
    }

    /// Sets a line under the title, to say what is shown.
    #[must_use]
    pub fn with_subtitle(self, subtitle: impl Into<String>) -> Self {
        Self { subtitle: subtitle.into(), ..self }
    }

    /// Makes the upright axis logarithmic. Its label says so if that hides a point.
    #[must_use]
    pub fn with_logarithmic_y(mut self) -> Self {
        let are_points =
            |layer: &&Layer| matches!(layer.mark, Mark::Points | Mark::Observed | Mark::Censored);
        let mut points = self.layers.iter().filter(are_points).flat_map(|layer| &layer.points);
        if points.any(|point| point.1 <= 0.0) {
            self.axes[1].label += ", above zero only";
        }
        self.axes[1].scale = Scale::Logarithmic;
        self
    }

    /// Adds a line.
    #[must_use]
    pub fn with_line(self, label: &str, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        self.with(Mark::Line, label, points)
    }

    /// Adds points.
    #[must_use]
    pub fn with_points(self, label: &str, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        self.with(Mark::Points, label, points)
    }

    /// Adds a band, from each x with its lower and upper y.
    #[must_use]
    pub fn with_band(self, label: &str, limits: impl IntoIterator<Item = (f64, f64, f64)>) -> Self {
        let limits: Vec<_> = limits
            .into_iter()
            .filter(|limit| limit.0.is_finite() && !limit.1.is_nan() && !limit.2.is_nan())
            .collect();
        let lower = limits.iter().map(|&(x, lower, _)| (x, lower));
        self.with(
            Mark::Band,
            label,
            lower.chain(limits.iter().rev().map(|&(x, _, upper)| (x, upper))),
        )
    }

    /// A whole SVG document.
    pub fn to_svg(&self) -> String {
        Page::new([self.clone()]).to_svg()
    }

    /// Writes that document, whole or not at all.
    ///
    /// # Errors
    ///
    /// `Io` if it cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        Page::new([self.clone()]).save(path)
    }

    #[doc(hidden)]
    #[must_use]
    pub fn with(
        mut self,
        mark: Mark,
        label: &str,
        points: impl IntoIterator<Item = Point>,
    ) -> Self {
        self.layers.push(Layer {
            label: label.to_owned(),
            mark,
            points: points.into_iter().collect(),
        });
        self
    }
}

/// Text as XML can hold it, cut to at most `longest` characters.
fn escaped(text: &str, longest: usize) -> String {
    let cut = text.chars().count() > longest;
    let kept = text.chars().take(longest - usize::from(cut)).chain(cut.then_some('…'));
    let escape = |c| match c {
        '&' => "&amp;".to_owned(),
        '<' => "&lt;".to_owned(),
        '>' => "&gt;".to_owned(),
        '"' => "&quot;".to_owned(),
        '\0'..' ' | '\u{fffe}' | '\u{ffff}' => " ".to_owned(),
        _ => c.to_string(),
    };
    kept.map(escape).collect()
}
