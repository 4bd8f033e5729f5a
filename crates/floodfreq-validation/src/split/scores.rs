use floodfreq_core::{Error, Result, ReturnPeriod};
use floodfreq_estimators::PlottingPosition;
use floodfreq_numerics::private::order;

use super::indices::{LevelIndices, SiteIndices};

/// A measure of reliability or of stability (Garavaglia and others, 2011; Renard and others, 2013).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Index {
    /// pval: the fitted probability of not exceeding each validation flood.
    Pval,
    /// FF: that of the largest of the n validation floods, to the power n.
    Ff,
    /// N_T: the count of validation floods that reach this level, as a randomised binomial probability.
    Exceedances(ReturnPeriod),
    /// SPAN_T: the distance between this level in two calibrations, over its mean. From 0 to 2.
    Span(ReturnPeriod),
    /// COVER_T: how much the level's intervals in two calibrations overlap. From 0 to 1.
    Cover(ReturnPeriod),
}

/// How one estimator did in a [`Comparison`](super::Comparison), over the sites that it fitted.
#[derive(Clone, Debug)]
pub struct Scores {
    name: String,
    periods: Vec<ReturnPeriod>,
    sites: Vec<SiteIndices>,
    failures: Vec<(usize, Error)>,
}

impl Scores {
    pub(super) fn new(
        name: String,
        periods: Vec<ReturnPeriod>,
        outcomes: Vec<(usize, Result<SiteIndices>)>,
    ) -> Self {
        let mut scores = Self { name, periods, sites: Vec::new(), failures: Vec::new() };
        for (site, outcome) in outcomes {
            match outcome {
                Ok(indices) => scores.sites.push(indices),
                Err(error) => scores.failures.push((site, error)),
            }
        }
        scores
    }

    /// The estimator's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The number of sites that were scored.
    pub fn sites(&self) -> usize {
        self.sites.len()
    }

    /// The index of each site at which it failed, and why.
    pub fn failures(&self) -> &[(usize, Error)] {
        &self.failures
    }

    /// From 0 to a perfect 1, or `None` if the index was not measured.
    ///
    /// For reliability it is 1 less twice the area between the [`diagram`](Self::diagram) and the
    /// diagonal. For SPAN it is 1 less half the mean, and for COVER the mean.
    pub fn score(&self, index: Index) -> Option<f64> {
        let points = self.diagram(index);
        let n = points.len() as f64;
        let sum = |term: fn(&(f64, f64)) -> f64| points.iter().map(term).sum::<f64>();
        (n > 0.0).then(|| match index {
            Index::Span(_) => 1.0 - 0.5 * sum(|point| point.0) / n,
            Index::Cover(_) => sum(|point| point.0) / n,
            _ => 1.0 - 2.0 * sum(|point| (point.0 - point.1).abs()) / (n + 1.0),
        })
    }

    /// The sorted values of an index, each with its frequency (i − ½) / n: the pp diagram of
    /// reliability, or the stability diagram.
    ///
    /// Levels that are too low put the points of reliability under the diagonal.
    pub fn diagram(&self, index: Index) -> Vec<(f64, f64)> {
        let mut values: Vec<f64> = match index {
            Index::Pval => self.sites.iter().flat_map(|site| site.pvals.iter().copied()).collect(),
            Index::Ff => self.sites.iter().map(|site| site.ff).collect(),
            Index::Exceedances(period) => self.at(period).map(|level| level.exceedances).collect(),
            Index::Span(period) => self.at(period).filter_map(|level| level.span).collect(),
            Index::Cover(period) => self.at(period).filter_map(|level| level.cover).collect(),
        };
        order::sort(&mut values);
        let frequencies = PlottingPosition::HAZEN.probabilities(values.len());
        values.into_iter().zip(frequencies).collect()
    }

    /// The [`diagram`](Self::diagram) of reliability on Gumbel axes, which opens up its top corner. A
    /// flood that the curve thought impossible is at infinity.
    pub fn gumbel_diagram(&self, index: Index) -> Vec<(f64, f64)> {
        let gumbel = |p: f64| -p.ln().abs().ln();
        self.diagram(index)
            .into_iter()
            .map(|(value, frequency)| (gumbel(value), gumbel(frequency)))
            .collect()
    }

    /// The score of every index that was measured: the star diagram.
    pub fn star(&self) -> Vec<(Index, f64)> {
        let of_periods = [Index::Exceedances, Index::Span, Index::Cover]
            .into_iter()
            .flat_map(|index| self.periods.iter().copied().map(index));
        [Index::Pval, Index::Ff]
            .into_iter()
            .chain(of_periods)
            .filter_map(|index| Some((index, self.score(index)?)))
            .collect()
    }

    /// For each site, FF on its validation years when they were the calibration, and when they were
    /// not. A stable estimator gives much the same both times.
    pub fn ff_in_calibration_and_validation(&self) -> Vec<(f64, f64)> {
        self.sites.iter().filter_map(|site| Some((site.refitted_ff?, site.ff))).collect()
    }

    /// The mean of `e (p − [e < 0])` over validation years and then over sites, where p = 1 − 1/T and e is
    /// the flood less the level, over the site's mean. Lower is better. It is `None` for a
    /// period that was not scored.
    pub fn quantile_loss(&self, period: ReturnPeriod) -> Option<f64> {
        self.at(period)
            .map(|level| level.loss)
            .reduce(|a, b| a + b)
            .map(|sum| sum / self.sites.len() as f64)
    }

    /// The [`quantile_loss`](Self::quantile_loss) of the median of its draws, for an estimator that has them.
    /// The gap between the two is what counting the uncertainty gains.
    pub fn median_loss(&self, period: ReturnPeriod) -> Option<f64> {
        let losses: Vec<f64> = self.at(period).filter_map(|level| level.median_loss).collect();
        (!losses.is_empty()).then(|| losses.iter().sum::<f64>() / losses.len() as f64)
    }

    /// The share of all the validation years in which the level was reached. It should be 1/T.
    pub fn share_exceeded(&self, period: ReturnPeriod) -> Option<f64> {
        let years: usize = self.sites.iter().map(|site| site.pvals.len()).sum();
        self.at(period)
            .map(|level| level.exceeded)
            .reduce(|a, b| a + b)
            .map(|sum| sum / years as f64)
    }

    fn at(&self, period: ReturnPeriod) -> impl Iterator<Item = &LevelIndices> {
        let index =
            self.periods.iter().position(|own| (own.rate() / period.rate() - 1.0).abs() < 1e-12);
        self.sites.iter().filter_map(move |site| site.levels.get(index?))
    }
}
