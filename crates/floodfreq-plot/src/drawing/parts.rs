//! A figure as plain data, for a program that draws it in its own way.

use super::axis::Scale;
use super::{Figure, Mark, Point};

/// What a figure shows.
#[derive(Clone, Debug)]
pub struct Parts<'a> {
    /// Its title and its subtitle.
    pub titles: [&'a str; 2],
    /// The label and the scale of each axis.
    pub axes: [(&'a str, &'static str); 2],
    /// Each series, with its label.
    pub layers: Vec<(Mark, &'a str, &'a [Point])>,
}

impl<'a> From<&'a Figure> for Parts<'a> {
    fn from(figure: &'a Figure) -> Self {
        let name = |scale| match scale {
            Scale::Linear => "linear",
            Scale::Logarithmic => "log",
            Scale::Gumbel => "gumbel",
            Scale::Normal => "normal",
            Scale::Hidden => "hidden",
        };
        Self {
            titles: [&figure.title, &figure.subtitle],
            axes: figure.axes.each_ref().map(|axis| (axis.label.as_str(), name(axis.scale))),
            layers: figure.layers.iter().map(|own| (own.mark, &*own.label, &*own.points)).collect(),
        }
    }
}
