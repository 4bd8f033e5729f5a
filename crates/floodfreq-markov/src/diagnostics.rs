//! Whether a series suits a first-order chain with asymptotic dependence.

use floodfreq_core::{Confidence, Interval, Result, ensure};
use floodfreq_estimators::Replicates;
use floodfreq_numerics::private::order::percentile;

use crate::Series;

/// The dependence of successive flows above one quantile (Coles and others, 1999).
///
/// The chains of this crate suppose that χ stays above 0, and χ̄ tends to 1, as ω tends to 1.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TailDependence {
    /// The probability ω of not exceeding the quantile.
    pub probability: f64,
    /// χ(ω), the chance of exceeding it given that the earlier flow did, with its band.
    pub chi: (f64, Interval),
    /// χ̄(ω) = 2 ln P(one exceeds) / ln P(both exceed) − 1, with its band.
    pub chi_bar: (f64, Interval),
}

impl Series {
    /// χ and χ̄ at each probability, with percentile bands from a bootstrap of blocks of a year.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` for a lag of 0; `TooFewValues` if no pair starts above a quantile, or every
    /// pair does; `Cancelled` by the progress callback.
    pub fn tail_dependence(
        &self,
        probabilities: &[f64],
        lag: usize,
        confidence: Confidence,
        replicates: &Replicates,
    ) -> Result<Vec<TailDependence>> {
        ensure!(lag > 0, InvalidArgument, "the lag must be at least 1");
        let flows: Vec<f64> = self.present().collect();
        let limits: Vec<f64> = probabilities.iter().map(|&p| percentile(&flows, p)).collect();
        let measure = |series: &Self| {
            limits.iter().map(|&limit| series.chi_and_chi_bar(limit, lag)).collect::<Vec<_>>()
        };
        let simulated = replicates.run(|_, rng| measure(&self.resampled(rng)))?;
        let describe = |(i, (observed, &probability)): (usize, ([f64; 2], &f64))| {
            ensure!(
                observed.iter().all(|x| x.is_finite()),
                TooFewValues,
                "the flows do not vary about their quantile of {probability}"
            );
            let [chi, chi_bar] = [0, 1].map(|k| {
                let values: Vec<f64> =
                    simulated.iter().map(|row| row[i][k]).filter(|x| x.is_finite()).collect();
                (
                    observed[k],
                    Interval::new(
                        percentile(&values, confidence.tail()),
                        percentile(&values, 1.0 - confidence.tail()),
                    ),
                )
            });
            Ok(TailDependence { probability, chi, chi_bar })
        };
        measure(self).into_iter().zip(probabilities).enumerate().map(describe).collect()
    }

    /// The autocorrelations at lags 1 to `lags`. Pairs with a gap add nothing.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless `lags` is below the length and at most 10,000; `InvalidData` if the series
    /// is constant.
    pub fn autocorrelations(&self, lags: usize) -> Result<Vec<f64>> {
        ensure!(
            lags < self.values().len().min(10_001),
            InvalidArgument,
            "{lags} lags are too many"
        );
        let mean = self.present().sum::<f64>() / self.present().count() as f64;
        let covariance = |lag| self.pairs(lag).map(|(a, b)| (a - mean) * (b - mean)).sum::<f64>();
        ensure!(
            self.present().zip(self.present().skip(1)).any(|(a, b)| a != b),
            InvalidData,
            "the series is constant"
        );
        let variance = covariance(0);
        Ok((1..=lags).map(|lag| covariance(lag) / variance).collect())
    }

    /// The partial autocorrelations at lags 1 to `lags`, by the recursion of Durbin and Levinson. Those
    /// beyond the first are small for a first-order chain.
    ///
    /// # Errors
    ///
    /// As for [`autocorrelations`](Self::autocorrelations).
    pub fn partial_autocorrelations(&self, lags: usize) -> Result<Vec<f64>> {
        let correlations = self.autocorrelations(lags)?;
        let mut weights = Vec::<f64>::new();
        let mut variance = 1.0;
        let next = |k: usize| {
            let partial = (correlations[k]
                - weights
                    .iter()
                    .zip(correlations[..k].iter().rev())
                    .map(|(w, r)| w * r)
                    .sum::<f64>())
                / variance;
            weights = weights
                .iter()
                .zip(weights.iter().rev())
                .map(|(w, mirrored)| w - partial * mirrored)
                .chain([partial])
                .collect();
            variance *= 1.0 - partial * partial;
            partial
        };
        Ok((0..lags).map(next).collect())
    }

    fn chi_and_chi_bar(&self, limit: f64, lag: usize) -> [f64; 2] {
        let count = |[all, first, both]: [f64; 3], (a, b): (f64, f64)| {
            [all + 1.0, first + f64::from(a > limit), both + f64::from(a > limit && b > limit)]
        };
        let [all, first, both] = self.pairs(lag).fold([0.0; 3], count);
        [both / first, 2.0 * (first / all).ln() / (both / all).ln() - 1.0]
    }
}
