use floodfreq_core::{Result, Warning};
use floodfreq_distributions::Continuous;
use floodfreq_numerics::vector::{self, Real, Terms};

use super::Fit;
use crate::Replicates;
use crate::intervals::count_failures;

/// The outcome of [`Fit::anderson_darling`].
#[derive(Clone, Debug, PartialEq)]
pub struct AndersonDarling {
    statistic: f64,
    p_value: f64,
    warning: Option<Warning>,
}

impl AndersonDarling {
    /// The test of a law that `refit` fitted to a sorted sample.
    pub(crate) fn of<D: Continuous>(
        law: &D,
        sorted: &[f64],
        refit: impl Fn(&[f64]) -> Option<D> + Sync,
        replicates: &Replicates,
    ) -> Result<Self> {
        let scratch = || vec![0.0; 2 * sorted.len()];
        let simulated = replicates.run_with(scratch, |scratch, _, rng| {
            let (values, copy) = scratch.split_at_mut(sorted.len());
            law.fill_sorted(rng, values);
            copy.copy_from_slice(values);
            let refitted = refit(values)?;
            Some(statistic(&refitted, scratch))
        })?;
        Self::among(statistic(law, &mut sorted.repeat(2)), &simulated)
    }

    /// From the record's A², and that of each replicate that could be fitted.
    pub(crate) fn among(observed: f64, simulated: &[Option<f64>]) -> Result<Self> {
        let succeeded = simulated.iter().flatten().count();
        let warning = count_failures(succeeded, simulated.len())?;
        let as_large = simulated.iter().flatten().filter(|&&value| value >= observed).count();
        let p_value = (as_large + 1) as f64 / (succeeded + 1) as f64;
        Ok(Self { statistic: observed, p_value, warning })
    }

    /// A², which is infinite if a fitted bound excludes a value.
    pub fn statistic(&self) -> f64 {
        self.statistic
    }

    /// The chance of an A² this large if the family is right. A small one rejects the family.
    pub fn p_value(&self) -> f64 {
        self.p_value
    }

    /// Whether any replicates failed.
    pub fn warnings(&self) -> &[Warning] {
        self.warning.as_slice()
    }
}

impl<D: Continuous> Fit<D> {
    /// Tests whether the family suits the sample (Anderson and Darling, 1954).
    ///
    /// A² = −n − Σ ((2j − 1) ln F(xⱼ) + (2n + 1 − 2j) ln(1 − F(xⱼ))) / n. Printed tables do not hold
    /// when parameters are estimated, so the p-value comes from samples drawn from the fit and
    /// refitted by the same method.
    ///
    /// # Errors
    ///
    /// `NoSolution` if most replicates fail; `Cancelled` by the progress callback.
    pub fn anderson_darling(&self) -> Result<AndersonDarling> {
        if D::LOGARITHMIC {
            return self.on_logarithms()?.anderson_darling();
        }
        let refit = |sorted: &[f64]| self.recipe.refit::<D>(sorted);
        AndersonDarling::of(
            &self.distribution,
            self.sample.values(),
            refit,
            &self.limits.replicates,
        )
    }
}

/// A² for a sorted sample that stands twice in `doubled`, which is overwritten.
fn statistic(law: &impl Continuous, doubled: &mut [f64]) -> f64 {
    let (lower, upper) = doubled.split_at_mut(doubled.len() / 2);
    law.cdf_each(lower);
    law.sf_each(upper);
    upper.reverse();
    let n = lower.len() as f64;
    -n - (vector::sum(&OddWeights, lower)[0] + vector::sum(&OddWeights, upper)[0]) / n
}

struct OddWeights;

impl Terms<1> for OddWeights {
    #[inline(always)]
    fn at<V: Real>(&self, p: V, index: V) -> [V; 1] {
        [(index * 2.0 + 1.0) * p.ln()]
    }
}
