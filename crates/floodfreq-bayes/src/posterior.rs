use std::fmt;

use floodfreq_core::{
    Confidence, FrequencyCurve, Interval, Result, ReturnPeriod, Uncertainty, Warning, ensure, error,
};
use floodfreq_estimators::{Ensemble, ExtremeValueCurve, Predictive};
use floodfreq_numerics::private::parallel;
use floodfreq_numerics::private::search::simplex;
use floodfreq_numerics::random::stream;
use floodfreq_samplers::{Chains, Summary};
use ndarray::Array3;
use rand_distr::{Distribution, Gamma};

use crate::density::Density;
use crate::start::Shape;

/// One of the unknowns of a posterior.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Parameter {
    /// The location.
    Location,
    /// The scale.
    Scale,
    /// The shape.
    Shape,
    /// The number of peaks a year.
    Rate,
    /// The perception threshold of the period with this index.
    Threshold(usize),
    /// The length of the period with this index.
    Years(usize),
}

/// Draws from a posterior: a [`FrequencyCurve`] of medians, with equal-tailed credible intervals.
///
/// ```
/// use floodfreq_bayes::{Bayes, Family};
/// use floodfreq_core::{FrequencyCurve, ReturnPeriod};
///
/// let maxima = [212.0, 148.0, 305.0, 176.0, 251.0, 133.0, 420.0, 198.0, 167.0, 239.0, 284.0, 155.0];
/// let posterior = Bayes::new(Family::Gumbel).fit(&maxima)?;
/// let century = ReturnPeriod::annual(100.0)?;
/// let flood = posterior.level(century)?;
/// println!("{:.0}, give or take {:.0}", flood.median(), flood.sd());
/// // A dyke at the median is overtopped more than once a century, once the doubt is counted.
/// assert!(posterior.predictive().return_period(flood.median()).years() < 100.0);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone)]
pub struct Posterior {
    density: Density,
    chains: Chains,
    curves: Ensemble<ExtremeValueCurve>,
    warnings: Vec<Warning>,
}

impl Posterior {
    /// `versions` are the densities of the chains, if they differ.
    pub(crate) fn new(
        density: Density,
        versions: &[Density],
        chains: Chains,
        seed: u64,
    ) -> Result<Self> {
        let (count, length, _) = chains.draws().dim();
        let of_chain = |chain: usize| {
            let density = versions.get(chain).unwrap_or(&density);
            // The rates are drawn from the last streams, and the chains from the first.
            let mut rng = stream(seed, u64::MAX - chain as u64);
            let points = chains.points().skip(chain * length).take(length);
            points
                .map(|point| {
                    density
                        .curve(point, |events| Some(Gamma::new(events, 1.0).ok()?.sample(&mut rng)))
                })
                .collect::<Vec<_>>()
        };
        let each = parallel::map(0..count, of_chain);
        let curves = Ensemble::new(each.into_iter().flatten())?;
        ensure!(
            curves.warnings().is_empty(),
            NoSolution,
            "some draws have no valid curve; the posterior may be improper"
        );
        let warnings = [density.evidence.warnings(), chains.warnings()].concat();
        Ok(Self { density, chains, curves, warnings })
    }

    /// The posterior of one return level.
    ///
    /// # Errors
    ///
    /// `InvalidData` if the period is NaN.
    pub fn level(&self, period: ReturnPeriod) -> Result<Summary> {
        self.chains.summary_of(ExtremeValueCurve::return_level_of_each(self.curves(), period))
    }

    /// The posterior of one parameter.
    ///
    /// # Errors
    ///
    /// `InvalidData` if this posterior has no such parameter.
    pub fn parameter(&self, parameter: Parameter) -> Result<Summary> {
        let period = |point, index: usize| self.density.periods(point).nth(index);
        let values =
            self.curves().iter().zip(self.chains.points()).map(|(curve, point)| match parameter {
                Parameter::Location => Some(curve.location()),
                Parameter::Scale => Some(curve.scale()),
                Parameter::Shape => Some(curve.shape()),
                Parameter::Rate => curve.rate(),
                Parameter::Threshold(index) => {
                    period(point, index).map(|own| own.perception.threshold)
                }
                Parameter::Years(index) => period(point, index).map(|own| own.perception.years),
            });
        let values: Option<Vec<f64>> = values.collect();
        self.chains.summary_of(
            values.ok_or_else(|| error!(InvalidData, "this posterior has no {parameter:?}"))?,
        )
    }

    /// Whether a draw lies on the prior's point mass. Its mean is the posterior probability of that
    /// shape, and is 1 for a family with no shape.
    ///
    /// # Errors
    ///
    /// As for [`Chains::summary`].
    pub fn point_mass(&self) -> Result<Summary> {
        self.chains.summary(|point| f64::from(self.density.free_shape(point).is_none()))
    }

    /// The curve at the joint maximum of the posterior density, found by optimisation from the best
    /// draw. The density is that of the parameters themselves, with any rate integrated out and any
    /// point mass ignored unless it has all the probability.
    ///
    /// # Errors
    ///
    /// `NoConvergence` if the density has no maximum.
    pub fn mode(&self) -> Result<ExtremeValueCurve> {
        const DRAWS_TRIED: usize = 500;
        const FIRST_STEP: f64 = 0.05;
        let value = |point: &[f64]| self.density.ln_posterior(point);
        let width = self.chains.draws().dim().2;
        let fallback = self.density.start(Shape::free_if(width > self.density.shape_index))?;
        let draws = self
            .chains
            .points()
            .step_by(1 + self.curves().len() / DRAWS_TRIED)
            .filter(|point| !point[width - 1].is_nan());
        let best = draws.map(|point| (point, value(point))).fold(
            (&fallback[..], value(&fallback)),
            |best, next| if next.1 > best.1 { next } else { best },
        );
        let (point, _) = simplex(value, best.0, FIRST_STEP)?;
        let curve = self.density.curve(&point, Some);
        curve
            .filter(|curve| curve.shape().abs() < self.density.family.spiked_beyond())
            .ok_or_else(|| error!(NoConvergence, "the posterior density has no maximum"))
    }

    /// The predictive distribution, as a curve of its own.
    pub fn predictive(&self) -> Predictive<ExtremeValueCurve> {
        self.ensemble().predictive()
    }

    /// The curves of the draws, with the warnings.
    pub fn ensemble(&self) -> Ensemble<ExtremeValueCurve> {
        self.curves.clone().with_warnings(&self.warnings)
    }

    /// The curve of each draw, chain after chain.
    pub fn curves(&self) -> &[ExtremeValueCurve] {
        self.curves.curves()
    }

    /// The location, scale and shape of each draw, indexed by chain, iteration and parameter.
    pub fn draws(&self) -> Array3<f64> {
        let (count, length, _) = self.chains.draws().dim();
        Array3::from_shape_fn([count, length, 3], |(chain, i, parameter)| {
            self.curves()[chain * length + i].parameters()[parameter]
        })
    }

    /// For each chain, the share of proposals that were accepted.
    pub fn acceptance_rates(&self) -> &[f64] {
        self.chains.acceptance_rates()
    }
}

impl FrequencyCurve for Posterior {
    floodfreq_core::curve_with_warnings!(|own| own.curves, &own.warnings);
}

impl Uncertainty for Posterior {
    fn interval(&self, period: ReturnPeriod, confidence: Confidence) -> Result<Interval> {
        self.curves.interval(period, confidence)
    }
}

impl fmt::Debug for Posterior {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Posterior")
            .field("draws", &self.curves().len())
            .field("warnings", &self.warnings)
            .finish_non_exhaustive()
    }
}
