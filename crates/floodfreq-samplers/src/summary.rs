use std::sync::OnceLock;

use floodfreq_core::{Confidence, Interval, Result, ensure};
use floodfreq_numerics::private::order::{self, percentile};
use ndarray::ArrayView2;

use crate::diagnostics::Diagnostics;

/// The posterior of one quantity, and how well the draws describe it.
///
/// The diagnostics are those of Vehtari and others (2021). For pooled chains, which are meant to
/// differ, each chain is judged by its own halves.
#[derive(Clone, Debug)]
pub struct Summary {
    values: Vec<f64>,
    chains: usize,
    pooled: bool,
    diagnostics: OnceLock<Diagnostics>,
}

impl Summary {
    /// From draws indexed by chain and iteration.
    ///
    /// # Errors
    ///
    /// `TooFewValues` unless there is a chain of eight draws; `InvalidData` if one is NaN.
    pub fn new(draws: ArrayView2<'_, f64>) -> Result<Self> {
        ensure!(
            draws.nrows() > 0 && draws.ncols() >= 8,
            TooFewValues,
            "diagnostics need a chain of at least 8 draws"
        );
        Self::build(draws.iter().copied().collect(), draws.nrows(), false)
    }

    pub(crate) fn build(values: Vec<f64>, chains: usize, pooled: bool) -> Result<Self> {
        ensure!(
            !values.iter().any(|x| x.is_nan()),
            InvalidData,
            "the quantity is undefined for some draws"
        );
        Ok(Self { values, chains, pooled, diagnostics: OnceLock::new() })
    }

    /// The number of chains.
    pub fn chains(&self) -> usize {
        self.chains
    }

    /// The values, chain after chain.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The mean.
    pub fn mean(&self) -> f64 {
        self.values.iter().sum::<f64>() / self.values.len() as f64
    }

    /// The standard deviation.
    pub fn sd(&self) -> f64 {
        let mean = self.mean();
        (self.values.iter().map(|x| (x - mean).powi(2)).sum::<f64>()
            / (self.values.len() - 1) as f64)
            .sqrt()
    }

    /// The median.
    pub fn median(&self) -> f64 {
        self.quantile(0.5)
    }

    /// The value below which this share of the draws lie.
    pub fn quantile(&self, p: f64) -> f64 {
        percentile(&self.values, p)
    }

    /// The interval that leaves the same probability on each side.
    pub fn equal_tailed(&self, confidence: Confidence) -> Interval {
        Interval::new(self.quantile(confidence.tail()), self.quantile(1.0 - confidence.tail()))
    }

    /// The shortest interval that holds this probability.
    pub fn highest_density(&self, confidence: Confidence) -> Interval {
        let mut sorted = self.values.clone();
        order::sort(&mut sorted);
        let inside = (confidence.probability() * sorted.len() as f64).ceil() as usize;
        let ends = sorted.iter().zip(&sorted[inside.clamp(1, sorted.len()) - 1..]);
        let (lower, upper) = ends
            .min_by(|a, b| (a.1 - a.0).total_cmp(&(b.1 - b.0)))
            .unwrap_or((&f64::NAN, &f64::NAN));
        Interval::new(*lower, *upper)
    }

    /// The rank-normalised split R-hat, which is below 1.01 when the chains agree. It is infinite if
    /// the quantity never varies.
    pub fn r_hat(&self) -> f64 {
        self.diagnostics().r_hat
    }

    /// The number of independent draws that would place the centre as well.
    pub fn bulk_effective_draws(&self) -> f64 {
        self.diagnostics().bulk
    }

    /// The same for the worse of the 5% and 95% quantiles.
    pub fn tail_effective_draws(&self) -> f64 {
        self.diagnostics().tail
    }

    /// The Monte Carlo standard error of the mean.
    pub fn standard_error(&self) -> f64 {
        let sd = self.sd();
        if sd == 0.0 { 0.0 } else { sd / self.effective_draws(&self.values).sqrt() }
    }

    /// The Monte Carlo standard error of a [`quantile`](Self::quantile).
    pub fn quantile_standard_error(&self, p: f64) -> f64 {
        let quantile = self.quantile(p);
        let below: Vec<f64> = self.values.iter().map(|&x| f64::from(x <= quantile)).collect();
        let spread = (p * (1.0 - p) / self.effective_draws(&below).max(1.0)).sqrt();
        0.5 * (self.quantile(p + spread) - self.quantile(p - spread))
    }

    fn effective_draws(&self, values: &[f64]) -> f64 {
        crate::diagnostics::effective_draws(values, self.chains, self.pooled)
    }

    fn diagnostics(&self) -> &Diagnostics {
        self.diagnostics.get_or_init(|| Diagnostics::new(&self.values, self.chains, self.pooled))
    }
}
