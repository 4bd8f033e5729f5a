use floodfreq_core::{Estimator, Result, ensure};
use floodfreq_distributions::{Continuous, Gpd, LMoments};
use floodfreq_series::Peaks;
use ndarray::{ArrayView1, AsArray};

use super::{Excesses, PeaksFit, divergence, medians, moments, optimal_robust, profile};
use crate::evidence::Subject;
use crate::likelihood::Likelihood;
use crate::{Evidence, EvidenceFit, IntervalMethod, Sample, ShapePrior};

/// A way to fit the generalised Pareto distribution to peaks over a threshold.
///
/// The location is the threshold, except with [`LMoments`](Self::LMoments).
///
/// ```
/// use floodfreq_core::{FrequencyCurve, ReturnPeriod};
/// use floodfreq_estimators::GpdMethod;
/// use floodfreq_series::Peaks;
///
/// let flows = [112.0, 131.0, 104.0, 178.0, 109.0, 146.0, 121.0, 263.0, 117.0, 102.0, 154.0, 126.0];
/// let peaks = Peaks::new(&flows, 100.0, 6.0)?;
/// let fit = GpdMethod::MaximumLikelihood.fit(&peaks)?;
/// assert_eq!(fit.rate(), 2.0);
/// assert!(fit.return_level(ReturnPeriod::annual(20.0)?) > 200.0);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum GpdMethod {
    /// MLE: a local maximum of the likelihood with a shape between −0.99 and 2.
    MaximumLikelihood,
    /// MPLE: the same with a prior or penalty, usually [`ShapePrior::coles_dixon`].
    Penalised(ShapePrior),
    /// The exponential distribution, by maximum likelihood: shape 0, and the mean excess as scale.
    Exponential,
    /// MOM: the mean and the variance, with divisor n − 1. The shape is always below ½.
    Moments,
    /// PWU: unbiased probability-weighted moments (Hosking and Wallis, 1987). The shape is always
    /// below 1.
    UnbiasedPwm,
    /// PWB: the same with the plotting position (j − 0.35) / n.
    BiasedPwm,
    /// The moments E[X (1 − F)ˢ] for s = 1 and 1.5, which exist for shapes up to 2 (Diebolt and
    /// others, 2007).
    GeneralisedPwm,
    /// Three L-moments, which estimate the location as well.
    LMoments,
    /// LME: the likelihood moment estimator of Zhang (2007), which always exists and excludes no
    /// peak.
    LikelihoodMoment {
        /// Below ½ and not 0. The estimator is efficient when r is minus the shape, and −0.5 is
        /// usual.
        r: f64,
    },
    /// MDPD: the minimum density power divergence of Juárez and Schucany (2004).
    DensityPowerDivergence {
        /// Above 0 and up to 1. More is more robust and less efficient, and 0.1 is usual.
        alpha: f64,
    },
    /// ME: gives each component of the score its theoretical median (Peng and Welsh, 2001). Very
    /// robust, and inefficient.
    Medians,
    /// OBRE: the most efficient estimator whose standardised influence is bounded (Dupuis, 1998).
    OptimalRobust {
        /// From 2 to 100. Less is more robust and less efficient, and 4 is usual.
        bound: f64,
    },
}

impl GpdMethod {
    /// Fits the peaks, and takes them to come as a Poisson process.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` for a constant of the method that is out of range; `TooFewValues` for fewer
    /// than three peaks; `InvalidData` if they are all equal; `NoSolution` or `NoConvergence` if the
    /// estimate does not exist or is not found.
    pub fn fit(&self, peaks: &Peaks) -> Result<PeaksFit> {
        let sample = self.sample(peaks.values());
        let fit = sample.and_then(|sample| {
            PeaksFit::new(*self, sample, peaks.threshold(), peaks.rate(), peaks.warnings())
        });
        fit.map_err(|error| error.with_warnings(peaks.warnings()))
    }

    /// Fits peaks together with bounded and historical floods.
    ///
    /// # Errors
    ///
    /// `Unsupported` unless the method is by likelihood, the evidence is on peaks, and its thresholds
    /// and periods are known; otherwise as for [`fit`](Self::fit).
    pub fn fit_evidence(&self, evidence: &Evidence) -> Result<EvidenceFit> {
        ensure!(
            self.is_likelihood() && evidence.threshold_and_years().is_some(),
            Unsupported,
            "this needs evidence on peaks over a threshold, and a method by likelihood"
        );
        let subject = Subject::Peaks { has_shape: *self != Self::Exponential };
        EvidenceFit::new(evidence, subject, self.shape_prior())
    }

    /// For the analysis crate: how its fits find intervals by default.
    #[doc(hidden)]
    pub fn interval_method(&self) -> IntervalMethod {
        if self.is_likelihood() {
            IntervalMethod::Profile
        } else {
            IntervalMethod::MatchedBootstrap
        }
    }

    /// For the analysis crate: the prior that is added to the likelihood.
    #[doc(hidden)]
    pub fn shape_prior(&self) -> Option<ShapePrior> {
        if let Self::Penalised(prior) = *self { Some(prior) } else { None }
    }

    /// The distribution alone, from excesses over a threshold of 0. It carries no warnings.
    ///
    /// # Errors
    ///
    /// As for [`fit`](Self::fit), and `InvalidData` for an excess that is not positive.
    pub fn estimate<'a>(&self, excesses: impl AsArray<'a, f64>) -> Result<Gpd> {
        self.estimate_from(excesses.into())
    }

    fn estimate_from(&self, excesses: ArrayView1<'_, f64>) -> Result<Gpd> {
        let unsorted = excesses.as_slice().map(|peaks| Excesses { peaks, threshold: 0.0 });
        if let Some([scale, shape]) = unsorted.and_then(|own| self.by_profile(own)) {
            return Gpd::new(0.0, scale, shape);
        }
        let sample = self.sample(excesses)?;
        ensure!(
            sample.values()[0] > 0.0,
            InvalidData,
            "an excess must be positive, not {}",
            sample.values()[0]
        );
        self.solve(Excesses { peaks: sample.values(), threshold: 0.0 }, &sample.l_moments())
    }

    fn by_profile(&self, excesses: Excesses<'_>) -> Option<[f64; 2]> {
        (*self == Self::MaximumLikelihood).then(|| profile::estimate(excesses)).flatten()
    }

    fn sample<'a>(&self, values: impl AsArray<'a, f64>) -> Result<Sample> {
        let sample = Sample::new(values)?;
        sample.require(
            if *self == Self::Exponential { 2 } else { 3 },
            "fitting peaks over a threshold",
        )?;
        Ok(sample)
    }

    /// `l_moments` are those of the peaks.
    pub(super) fn solve(&self, excesses: Excesses<'_>, l_moments: &LMoments) -> Result<Gpd> {
        let mean = l_moments.l1() - excesses.threshold;
        let [scale, shape] = match *self {
            Self::MaximumLikelihood | Self::Penalised(_) => match self.by_profile(excesses) {
                Some(parameters) => parameters,
                None => {
                    let law = self.likelihood(excesses, l_moments, 1.0).maximise(l_moments)?;
                    [law.scale, law.shape]
                }
            },
            Self::LMoments => return Gpd::from_l_moments(l_moments),
            Self::Exponential => [mean, 0.0],
            Self::Moments => moments::ordinary(excesses),
            Self::UnbiasedPwm => moments::weighted(mean, l_moments.l2()),
            // The two estimates of α₁ give L-scales that differ by this much.
            Self::BiasedPwm => moments::weighted(
                mean,
                l_moments.l2() + (0.3 * mean - l_moments.l2()) / excesses.count(),
            ),
            Self::GeneralisedPwm => moments::generalised(excesses),
            Self::LikelihoodMoment { r } => moments::likelihood_moment(excesses, r)?,
            Self::DensityPowerDivergence { alpha } => divergence::estimate(excesses, alpha)?,
            Self::Medians => medians::estimate(excesses)?,
            Self::OptimalRobust { bound } => optimal_robust::estimate(excesses, bound)?,
        };
        Gpd::new(excesses.threshold, scale, shape)
    }

    pub(super) fn is_likelihood(&self) -> bool {
        matches!(self, Self::MaximumLikelihood | Self::Penalised(_) | Self::Exponential)
    }

    pub(super) fn likelihood<'a>(
        &self,
        excesses: Excesses<'a>,
        l_moments: &LMoments,
        rate: f64,
    ) -> Likelihood<'a> {
        Likelihood::of_peaks(
            excesses.peaks,
            l_moments.l1(),
            excesses.threshold,
            rate,
            *self != Self::Exponential,
            self.shape_prior(),
        )
    }
}

impl Estimator<Peaks> for GpdMethod {
    type Curve = PeaksFit;

    fn fit(&self, peaks: &Peaks) -> Result<PeaksFit> {
        self.fit(peaks)
    }
}
