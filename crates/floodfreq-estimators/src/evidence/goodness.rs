//! The test of Anderson and Darling for a record whose low floods are censored.

use floodfreq_core::{FrequencyCurve, Result};
use floodfreq_numerics::random::open_uniform;

use super::Evidence;
use crate::{AndersonDarling, AnyEstimator, Replicates, ReturnPeriod};

impl AnyEstimator {
    /// For the analysis crate: tests whether the family suits the annual maxima from `level` up, when the
    /// others are known only to lie below it. The p-value comes from records that are drawn from the fit,
    /// censored and fitted again.
    ///
    /// # Errors
    ///
    /// Those of [`fit_evidence`](Self::fit_evidence) and of [`Fit::anderson_darling`](crate::Fit::anderson_darling).
    #[doc(hidden)]
    pub fn censored_anderson_darling(
        &self,
        maxima: &[f64],
        level: f64,
        replicates: &Replicates,
    ) -> Result<AndersonDarling> {
        let test = |maxima: &[f64]| {
            let evidence = Evidence::from_maxima(maxima)?.censored_below(level)?;
            let curve = *self.fit_evidence(&evidence)?.curve();
            Ok::<_, floodfreq_core::Error>((curve, statistic(&curve, &evidence, level)))
        };
        let (curve, observed) = test(maxima)?;
        let simulated = replicates.run(|_, rng| {
            let draw = |_| curve.return_level(ReturnPeriod::from_exceedance(open_uniform(rng)));
            let maxima: Vec<f64> = (0..maxima.len()).map(draw).collect();
            test(&maxima).ok().map(|(_, statistic)| statistic)
        })?;
        AndersonDarling::among(observed, &simulated)
    }
}

/// A² = n ∫ (Fₙ − F)² / (F (1 − F)) dF, from the level up (Pettitt and Stephens, 1976).
fn statistic(curve: &impl FrequencyCurve, evidence: &Evidence, level: f64) -> f64 {
    let exact = evidence.exact();
    let censored = evidence.bounded().len();
    let n = (exact.len() + censored) as f64;
    let exceedance = |flood: f64| curve.return_period(flood).exceedance();
    let mut integral = 0.0;
    let mut before = exceedance(level);
    for (rank, after) in exact.iter().map(|&flood| exceedance(flood)).chain([0.0]).enumerate() {
        // Fₙ is constant between two floods.
        let below = (censored + rank) as f64 / n;
        if below > 0.0 {
            integral += below.powi(2) * ((1.0 - after) / (1.0 - before)).ln();
        }
        if below < 1.0 {
            integral += (1.0 - below).powi(2) * (before / after).ln();
        }
        integral -= before - after;
        before = after;
    }
    n * integral
}
