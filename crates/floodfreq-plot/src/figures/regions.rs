use floodfreq_core::FrequencyCurve;
use floodfreq_distributions::{
    Continuous, GeneralisedLogistic, GeneralisedNormal, Gev, Gpd, LMoments, Pearson3,
};
use floodfreq_estimators::PlottingPosition;
use floodfreq_regional::{Region, Site};

use super::frequency::periods_between;
use super::steps;
use crate::drawing::{Mark, Point};
use crate::{Axis, Figure};

fn ratios(l_moments: LMoments) -> Option<Point> {
    l_moments.t3().zip(l_moments.t4())
}

fn locus<D: Continuous>(low: f64, high: f64) -> Vec<Point> {
    steps(low, high, 60)
        .filter_map(|t3| {
            ratios(D::from_l_moments(&LMoments::new(1.0, 0.3, &[t3]).ok()?).ok()?.l_moments()?)
        })
        .collect()
}

/// The L-moment ratio diagram: each site and the region's average among the three-parameter families.
pub fn l_moment_ratios(region: &Region) -> Figure {
    let sites: Vec<Point> =
        region.sites().iter().filter_map(|site| ratios(site.l_moments())).collect();
    let (low, high) = sites
        .iter()
        .fold((0.0, 0.4), |(low, high), site| (f64::min(low, site.0), f64::max(high, site.0)));
    let families = [
        ("GEV", locus::<Gev> as fn(f64, f64) -> Vec<Point>),
        ("Generalised logistic", locus::<GeneralisedLogistic>),
        ("Generalised normal", locus::<GeneralisedNormal>),
        ("Pearson III", locus::<Pearson3>),
        ("Generalised Pareto", locus::<Gpd>),
    ];
    let figure = Figure::new(Axis::linear("L-skewness"), Axis::linear("L-kurtosis")).with(
        Mark::Observed,
        "Sites",
        sites,
    );
    let figure = families.into_iter().fold(figure, |figure, (name, locus)| {
        figure.with_line(name, locus(low - 0.02, high + 0.02))
    });
    figure.with_points("Regional average", region.average().ok().and_then(ratios))
}

/// Growth curves, which are in multiples of the mean flood, over each site's floods divided by their mean.
///
/// For peaks, give the law of one peak: the axis then counts events, and not years.
pub fn growth_curves(region: &Region, curves: &[(&str, &dyn FrequencyCurve)]) -> Figure {
    let own = |site: &Site| {
        let values = site.values().unwrap_or_default();
        let mean = site.l_moments().l1();
        let points = PlottingPosition::CUNNANE
            .probabilities(values.len())
            .zip(values)
            .map(|(p, value)| ((1.0 - p).recip(), value / mean));
        points.chain([(f64::NAN, f64::NAN)]).collect::<Vec<_>>()
    };
    let of_peaks = region.sites().iter().any(|site| site.rate().is_some());
    let axis =
        if of_peaks { Axis::logarithmic("Return period (events)") } else { Axis::return_period() };
    let sites = region.sites().iter().filter(|site| site.values().is_some()).flat_map(own);
    let figure = Figure::new(axis, Axis::linear("Flood over the site's mean flood")).with(
        Mark::Faint,
        "Sites",
        sites,
    );
    curves.iter().fold(figure, |figure, (label, curve)| {
        figure.with_line(
            label,
            periods_between(1.02, 1000.0)
                .into_iter()
                .map(|period| (period.years(), curve.return_level(period))),
        )
    })
}
