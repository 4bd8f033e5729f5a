//! The diagrams of Renard and others (2013), and the errors of a Monte Carlo study.

use std::f64::consts::TAU;

use floodfreq_core::ReturnPeriod;
use floodfreq_validation::{Index, Results, Scores};

use crate::drawing::{Mark, Point};
use crate::{Axis, Figure};

fn name(index: Index) -> String {
    let at = |name: &str, period: ReturnPeriod| format!("{name} {}", period.years());
    match index {
        Index::Ff => "FF".to_owned(),
        Index::Exceedances(period) => at("N", period),
        Index::Span(period) => at("SPAN", period),
        Index::Cover(period) => at("COVER", period),
        _ => "pval".to_owned(),
    }
}

fn lines(figure: Figure, methods: &[Scores], points: impl Fn(&Scores) -> Vec<Point>) -> Figure {
    methods.iter().fold(figure, |figure, scores| figure.with_line(scores.name(), points(scores)))
}

/// The pp diagram of pval, FF or N. A reliable method follows the diagonal, and one whose levels are too low
/// runs under it.
pub fn reliability(methods: &[Scores], index: Index) -> Figure {
    let figure = Figure::new(
        Axis::linear(name(index)).with_range(0.0, 1.0),
        Axis::linear("Empirical frequency").with_range(0.0, 1.0),
    );
    lines(figure, methods, |scores| scores.diagram(index)).with_diagonal("Reliable", &[(0.0, 1.0)])
}

/// The same as a qq diagram on Gumbel axes, which opens up the floods that were thought all but impossible.
pub fn gumbel_reliability(methods: &[Scores], index: Index) -> Figure {
    let x = Axis::linear(format!("{}, as a Gumbel variate", name(index))).with_range(-3.0, 12.0);
    let figure = Figure::new(x, Axis::linear("Empirical frequency, as a Gumbel variate"));
    lines(figure, methods, |scores| scores.gumbel_diagram(index))
        .with_diagonal("Reliable", &[(-2.0, 7.0)])
}

/// The distribution of SPAN or COVER over the sites. A stable method has a small SPAN and a large COVER.
pub fn stability(methods: &[Scores], index: Index) -> Figure {
    lines(
        Figure::new(Axis::linear(name(index)), Axis::linear("Share of sites").with_range(0.0, 1.0)),
        methods,
        |scores| scores.diagram(index),
    )
}

/// Every score that all the methods have, on a spoke from 0 to a perfect 1.
pub fn star(methods: &[Scores]) -> Figure {
    let indices =
        methods.first().map(Scores::star).unwrap_or_default().into_iter().map(|(index, _)| index);
    let indices: Vec<Index> = indices
        .filter(|&index| methods.iter().all(|scores| scores.score(index).is_some()))
        .collect();
    let at = |spoke: usize, radius: f64| {
        let (sin, cos) = (TAU * spoke as f64 / indices.len() as f64).sin_cos();
        (radius * sin, radius * cos)
    };
    let outline = |radius: &dyn Fn(Index) -> f64| {
        indices
            .iter()
            .enumerate()
            .cycle()
            .take(indices.len() + 1)
            .map(|(spoke, &index)| at(spoke, radius(index)))
            .collect::<Vec<_>>()
    };
    // The ranges are in the proportion of the frame.
    let mut figure =
        Figure::new(Axis::hidden().with_range(-1.9, 1.9), Axis::hidden().with_range(-1.2, 1.2));
    for radius in [0.25, 0.5, 0.75, 1.0] {
        figure = figure.with(Mark::Faint, "", outline(&|_| radius)).with(
            Mark::Text,
            &radius.to_string(),
            [(0.12, radius - 0.05)],
        );
    }
    for (spoke, &index) in indices.iter().enumerate() {
        let (x, y) = at(spoke, 1.1);
        figure = figure.with(Mark::Faint, "", [(0.0, 0.0), at(spoke, 1.0)]).with(
            Mark::Text,
            &name(index),
            [(1.17 * x, y)],
        );
    }
    lines(figure, methods, |scores| outline(&|index| scores.score(index).unwrap_or(f64::NAN)))
}

/// Each method's normalised root mean squared error against the return period.
pub fn study_errors(results: &Results) -> Figure {
    let figure = Figure::new(
        Axis::logarithmic("Return period (years)"),
        Axis::logarithmic("Root mean squared error over the true level"),
    );
    results.methods().iter().fold(figure, |figure, method| {
        let points = method.levels.iter().map(|level| (level.period.years(), level.nrmse.value));
        figure.with_line(&method.name, points.clone()).with_points(&method.name, points)
    })
}
