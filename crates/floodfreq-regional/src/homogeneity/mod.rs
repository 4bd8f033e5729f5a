//! Whether a region's sites share one growth curve, and which.

mod anderson_darling;

use std::fmt;

use floodfreq_core::{Result, Warning, ensure, error};
use floodfreq_distributions::{Continuous, GeneralisedLogistic, Kappa, LMoments};
use floodfreq_estimators::Replicates;
use ndarray::{Array2, Axis};

pub use self::anderson_darling::HomogeneityTest;
use crate::Region;
use crate::region::centre;

/// What H1 says of a region (Hosking and Wallis, 1997).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// H1 is below 1.
    AcceptablyHomogeneous,
    /// H1 is from 1 to 2.
    PossiblyHeterogeneous,
    /// H1 is 2 or more.
    DefinitelyHeterogeneous,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::AcceptablyHomogeneous => "acceptably homogeneous",
            Self::PossiblyHeterogeneous => "possibly heterogeneous",
            Self::DefinitelyHeterogeneous => "definitely heterogeneous",
        })
    }
}

/// The outcome of [`Region::test`].
#[derive(Clone, Debug, PartialEq)]
pub struct RegionTests {
    average: LMoments,
    kappa: Kappa,
    sites: usize,
    observed: [f64; 3],
    /// The simulated means and standard deviations of V₁, V₂, V₃ and the regional t₄.
    means: Vec<f64>,
    deviations: Vec<f64>,
    warning: Option<Warning>,
}

impl Region {
    /// Compares the region with homogeneous ones that have its record lengths, simulated from the
    /// Kappa distribution of its average L-moments (Hosking and Wallis, 1993). 500 is a usual number.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` for fewer than 10 replicates; `NoSolution` if the average L-skewness is ±1;
    /// `Cancelled` by the progress callback.
    pub fn test(&self, replicates: &Replicates) -> Result<RegionTests> {
        let average = self.average()?;
        let weights = self.weights();
        let (kappa, warning) = match Kappa::from_l_moments(&average) {
            Ok(kappa) => (kappa, None),
            Err(_) => {
                let law = GeneralisedLogistic::from_l_moments(&average)?;
                (
                    Kappa::new(law.location(), law.scale(), law.shape(), -1.0)?,
                    Some(Warning::SimulatedLogistic),
                )
            }
        };
        let simulated =
            Array2::from(self.simulate(&kappa, replicates, |ratios| statistics(ratios, &weights))?);
        let [v1, v2, v3, _] = statistics(&self.ratios(), &weights);
        Ok(RegionTests {
            average,
            kappa,
            sites: weights.len(),
            observed: [v1, v2, v3],
            means: (simulated.sum_axis(Axis(0)) / simulated.nrows() as f64).to_vec(),
            deviations: simulated.std_axis(Axis(0), 1.0).to_vec(),
            warning,
        })
    }
}

/// V₁, V₂, V₃ and the regional t₄.
fn statistics(ratios: &[[f64; 3]], weights: &[f64]) -> [f64; 4] {
    let centre = centre(ratios, weights);
    let mut sums = [0.0; 3];
    for (own, weight) in ratios.iter().zip(weights) {
        let [t, t3, t4] = std::array::from_fn(|k| (own[k] - centre[k]).powi(2));
        sums = [
            sums[0] + weight * t,
            sums[1] + weight * (t + t3).sqrt(),
            sums[2] + weight * (t3 + t4).sqrt(),
        ];
    }
    [sums[0].sqrt(), sums[1], sums[2], centre[2]]
}

impl RegionTests {
    /// The spread between sites: V₁ in t, V₂ in t and t₃, V₃ in t₃ and t₄.
    pub fn dispersions(&self) -> [f64; 3] {
        self.observed
    }

    /// H1, H2 and H3: by how many standard deviations each spread exceeds that of a homogeneous region.
    ///
    /// # Errors
    ///
    /// `TooFewValues` for a region of one site.
    pub fn heterogeneity(&self) -> Result<[f64; 3]> {
        ensure!(self.sites > 1, TooFewValues, "heterogeneity needs at least 2 sites");
        Ok(std::array::from_fn(|k| (self.observed[k] - self.means[k]) / self.deviations[k]))
    }

    /// H1 in words.
    ///
    /// # Errors
    ///
    /// As for [`heterogeneity`](Self::heterogeneity).
    pub fn verdict(&self) -> Result<Verdict> {
        Ok(match self.heterogeneity()?[0] {
            ..1.0 => Verdict::AcceptablyHomogeneous,
            ..2.0 => Verdict::PossiblyHeterogeneous,
            _ => Verdict::DefinitelyHeterogeneous,
        })
    }

    /// The goodness of fit Z of a three-parameter family: its L-kurtosis less the region's, corrected
    /// for bias, in standard deviations. The fit is acceptable while |Z| ≤ 1.64.
    ///
    /// # Errors
    ///
    /// `Unsupported` unless the family has three parameters; `NoSolution` if it cannot be fitted.
    pub fn z<D: Continuous>(&self) -> Result<f64> {
        ensure!(D::PARAMETERS == 3, Unsupported, "Z is for a family of three parameters");
        let own = D::from_l_moments(&self.average)?.l_moments().and_then(|l| l.t4());
        let regional = self.average.t4();
        let (own, regional) = own
            .zip(regional)
            .ok_or_else(|| error!(NoSolution, "the fitted {} has no L-kurtosis", D::NAME))?;
        Ok((own - regional + (self.means[3] - regional)) / self.deviations[3])
    }

    /// The distribution that was simulated. The generalised logistic is the one with h = −1.
    pub fn kappa(&self) -> &Kappa {
        &self.kappa
    }

    /// Whether the generalised logistic had to stand in.
    pub fn warnings(&self) -> &[Warning] {
        self.warning.as_slice()
    }
}
