//! The curvature of a quantile plot, and the bias that it causes.

use floodfreq_core::{ErrorKind, Result, ensure, error};
use floodfreq_numerics::Expansion;
use floodfreq_numerics::optimise::Newton;

use super::{QuantilePlot, TailKind};

/// The departure of a quantile plot from its final line, in the class of Hall (1982).
///
/// At exceedance probability p the plot is −slope × ln p + ξ(p) and a constant, where
/// ξ(p) = (slope / −ρ) ln(1 − β p^−ρ), which tends to M₂ p^−ρ. It is fitted by the likelihood of the plot's
/// spacings (Feuerverger and Hall, 1999), with ρ between −2.5 and −0.5.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SlowVariation {
    slope: f64,
    rho: f64,
    beta: f64,
    /// The log-likelihood less that of a straight line.
    gain: f64,
}

impl SlowVariation {
    /// The final slope, corrected for bias.
    pub fn slope(&self) -> f64 {
        self.slope
    }

    /// ρ. The nearer to 0, the more slowly the plot straightens.
    pub fn rho(&self) -> f64 {
        self.rho
    }

    /// M₂.
    pub fn m2(&self) -> f64 {
        self.slope * self.beta / self.rho
    }

    /// ξ(p).
    pub(super) fn departure(&self, p: f64) -> f64 {
        -self.slope / self.rho * (-self.beta * p.powf(-self.rho)).ln_1p()
    }
}

impl QuantilePlot {
    const FEWEST: usize = 10;

    /// Calibrates the curvature on the `k` largest floods. It lowers the bias of the slope, and raises its
    /// variance several times over.
    ///
    /// # Errors
    ///
    /// `Unsupported` for the generalised plot or with censoring; `InvalidArgument` if `k` is below 10 or out
    /// of range; `NoSolution` if the floods are tied or too curved.
    pub fn slow_variation(&self, k: usize) -> Result<SlowVariation> {
        ensure!(
            self.kind != TailKind::Generalised && !self.observed.contains(&false),
            Unsupported,
            "curvature is calibrated on a Pareto or exponential plot with no censoring"
        );
        self.check_k(k, Self::FEWEST)?;
        let mean = self.spacings().take(k).sum::<f64>() / k as f64;
        let top = (k + 1) as f64;
        let spacings: Vec<f64> = self.spacings().take(k).map(|spacing| spacing / mean).collect();
        let fit = |rho: f64| {
            // A spacing's rate is linear in u, from `first` at the far tail to `last` at the anchor.
            let shares: Vec<f64> = (1..=k).map(|j| (j as f64 / top).powf(-rho)).collect();
            let likelihood = |point: &[f64; 2]| {
                let [first, last] = Expansion::variables(*point);
                let terms = shares
                    .iter()
                    .zip(&spacings)
                    .map(|(&u, &spacing)| (first * (1.0 - u) + last * u, spacing));
                terms.map(|(rate, spacing)| rate.ln() - rate * spacing).reduce(|a, b| a + b)
            };
            let maximum =
                Newton::new().with_bounds([(0.02, 50.0); 2]).maximise(likelihood, [1.0; 2]).ok()?;
            let [first, last] = maximum.point();
            let anchor = top / (self.values.len() + 1) as f64;
            let found = SlowVariation {
                slope: mean / first,
                rho,
                beta: (1.0 - last / first) * anchor.powf(rho),
                gain: maximum.value() + k as f64,
            };
            (!maximum.on_bound()[0]).then_some(found)
        };
        let best = (2..=10)
            .filter_map(|quarters| fit(-0.25 * f64::from(quarters)))
            .max_by(|a, b| a.gain.total_cmp(&b.gain));
        best.ok_or_else(|| {
            error!(NoSolution, "the {k} largest floods are too tied or too curved to calibrate")
        })
    }

    /// The k on which to calibrate the [curvature](Self::slow_variation): the top 95% of the floods, or as
    /// many fewer as it takes.
    ///
    /// # Errors
    ///
    /// As for [`slow_variation`](Self::slow_variation), and `TooFewValues` for fewer than 11 floods.
    pub fn calibration_k(&self) -> Result<usize> {
        Ok(self.calibration()?.0)
    }

    fn calibration(&self) -> Result<(usize, SlowVariation)> {
        let n = self.values.len();
        let mut k = 19 * n / 20;
        ensure!(
            k >= Self::FEWEST,
            TooFewValues,
            "choosing k needs at least 11 values, and there are {n}; give k"
        );
        loop {
            match self.slow_variation(k) {
                Err(error) if error.kind() == ErrorKind::NoSolution && k > Self::FEWEST => {
                    k = (19 * k / 20).max(Self::FEWEST);
                }
                found => return found.map(|fit| (k, fit)),
            }
        }
    }

    /// The k at which Hill's estimator has the least mean squared error: slope² / k, plus the square of
    /// the bias that the [curvature](Self::slow_variation) of the top 95% implies. The curvature is
    /// shrunk for its own noise, and counts as none unless it is clear. At most 80% of the floods are
    /// used, which bounds the harm of curvature that a short record hides.
    ///
    /// The generalised plot has no such calibration, and takes half the floods.
    ///
    /// # Errors
    ///
    /// As for [`slow_variation`](Self::slow_variation), and `TooFewValues` for fewer than 11 floods.
    pub fn best_k(&self) -> Result<usize> {
        /// Twice this gain in log-likelihood is a χ² that chance seldom gives.
        const CLEAR_GAIN: f64 = 4.0;

        let n = self.values.len();
        if self.kind == TailKind::Generalised {
            return Ok(n / 2);
        }
        let most = 4 * n / 5;
        let fit = match self.calibration() {
            Ok((_, fit)) if fit.gain > CLEAR_GAIN => fit,
            Err(error) if error.kind() != ErrorKind::NoSolution => return Err(error),
            _ => return Ok(most),
        };
        let beta = fit.beta * (1.0 - 2.0 / fit.gain).sqrt();
        let mut summed_bias = 0.0;
        let errors = (1..=most).map(|k| {
            summed_bias += (1.0 - beta * (k as f64 / (n + 1) as f64).powf(-fit.rho)).recip() - 1.0;
            ((k as f64).recip() + (summed_bias / k as f64).powi(2), k)
        });
        Ok(errors.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(most, |(_, k)| k.max(2)))
    }
}
