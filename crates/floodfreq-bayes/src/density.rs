//! The posterior density: prior × likelihood, as in Ribatet (2007), equation 4.1, and Lucas (2023), equation 3.
//!
//! A chain moves in coordinates that are unbounded and of order 1, so its target also has the Jacobian of the
//! parameters in those. A point holds, in order:
//!
//! 1. the one or two coordinates of its [`Frame`], which stand for the location and the scale;
//! 2. those of each historical [`Period`] that is uncertain;
//! 3. the shape, if it is free.
//!
//! [`Evidence::likelihood_parts`] has the likelihood. For annual maxima it is the product of the density of each exact
//! flood, the probability of each bounded one, and for each period of n years with k floods above its threshold S,
//! F(S)ⁿ⁻ᵏ × n! / (n − k)!. That last factor, the ways to place the floods, counts only if n is uncertain.

use std::ops::RangeInclusive;
use std::sync::Arc;

use floodfreq_core::Result;
use floodfreq_distributions::Continuous;
use floodfreq_estimators::private::{ExactValues, LikelihoodParts, Parameters};
use floodfreq_estimators::{Evidence, ExtremeValueCurve};
use floodfreq_samplers::Target;

use crate::frame::{Frame, Placed, Units};
use crate::law::with_law;
use crate::period::Period;
use crate::{Family, Prior};

#[derive(Clone)]
pub(crate) struct Density {
    pub(crate) evidence: Evidence,
    pub(crate) prior: Arc<dyn Prior>,
    pub(crate) family: Family,
    /// The shape when it is no coordinate: that of the prior's point mass, or else 0.
    pub(crate) fixed_shape: f64,
    /// The density is 0 outside these.
    shapes: RangeInclusive<f64>,
    pub(crate) units: Units,
    pub(crate) frame: Frame,
    /// The place of the shape in a point, and so the number of the other coordinates.
    pub(crate) shape_index: usize,
}

/// The posterior at one point, up to a constant.
struct Evaluated {
    parameters: Parameters,
    ln_posterior: f64,
    /// Of the parameters in the coordinates.
    ln_jacobian: f64,
}

impl Density {
    pub(crate) fn new(family: Family, evidence: Evidence, prior: Arc<dyn Prior>) -> Result<Self> {
        family.admit(&evidence)?;
        let units = match (Units::of_gauged(family, &evidence), prior.typical()) {
            // With too few floods, or equal ones, the prior's own location and scale serve.
            (Err(_), Some([origin, unit, _])) => Units { origin, unit },
            (of_gauged, _) => of_gauged?,
        };
        let frame = Frame::new(family, &evidence, units);
        let shape_index =
            frame.width() + evidence.periods().iter().map(Period::width).sum::<usize>();
        let mass = prior.point_mass().filter(|_| family.has_shape());
        let fixed_shape = mass.map_or(0.0, |mass| mass.shape());
        let shapes = proper_shapes(family, &evidence);
        Ok(Self { evidence, prior, family, fixed_shape, shapes, units, frame, shape_index })
    }

    /// The same density with other gauged values.
    pub(crate) fn with_evidence(&self, evidence: Evidence) -> Self {
        Self {
            frame: Frame::new(self.family, &evidence, self.units),
            shapes: proper_shapes(self.family, &evidence),
            evidence,
            prior: self.prior.clone(),
            ..*self
        }
    }

    /// The posterior at a point. Where it is 0 there is none, or its logarithm is −∞.
    #[inline]
    fn evaluate(&self, point: &[f64], exact: ExactValues) -> Option<Evaluated> {
        let shape = self.shape(point);
        if !self.shapes.contains(&shape) {
            return None;
        }
        let Placed { parameters, mut ln_jacobian } = self.frame.place(point, shape);
        let mut ln_prior = self.prior.ln_density(parameters.to_array());

        let has_periods = !self.evidence.periods().is_empty();
        let has_other_floods = has_periods || !self.evidence.bounded().is_empty();
        if exact == ExactValues::LeftOut && !has_other_floods {
            return Some(Evaluated { parameters, ln_posterior: ln_prior, ln_jacobian });
        }
        // The likelihood goes through all the periods, and each adds its prior and its Jacobian on the way.
        let periods = self.periods(point).inspect(|period| {
            ln_prior += period.ln_prior;
            ln_jacobian += period.ln_jacobian;
        });
        let likelihood = self.likelihood(parameters, periods, exact);
        // An infinite density is a flood that rounding has put on the end point. A NaN goes with it.
        let likelihood = likelihood.filter(|parts| parts.floods < f64::INFINITY)?;

        // A rate λ of peaks has the prior 1/λ. Integrating λ^events exp(−λ exposure) against that leaves
        // exposure^−events, which is a constant unless there is a period.
        let exposure_varies = has_periods && likelihood.exposure > 0.0;
        let of_rate =
            if exposure_varies { -likelihood.events * likelihood.exposure.ln() } else { 0.0 };

        let ln_posterior = ln_prior + likelihood.floods + likelihood.placings + of_rate;
        Some(Evaluated { parameters, ln_posterior, ln_jacobian })
    }

    #[inline]
    fn likelihood(
        &self,
        Parameters { location, scale, shape }: Parameters,
        periods: impl Iterator<Item = Period>,
        exact: ExactValues,
    ) -> Option<LikelihoodParts> {
        let periods = periods.map(|period| period.perception);
        with_law!(self.family, |Law| {
            let law = Law::from_parameters(location, scale, shape).ok()?;
            Some(self.evidence.likelihood_parts(&law, periods, exact))
        })
    }

    /// The log posterior of the parameters themselves, and not of their coordinates.
    pub(crate) fn ln_posterior(&self, point: &[f64]) -> f64 {
        self.evaluate(point, ExactValues::Counted).map_or(f64::NEG_INFINITY, |own| own.ln_posterior)
    }

    /// The shape of a point, unless it is fixed. Among draws that jump, a fixed one is padded with NaN.
    #[inline]
    pub(crate) fn free_shape(&self, point: &[f64]) -> Option<f64> {
        point.get(self.shape_index).copied().filter(|shape| !shape.is_nan())
    }

    #[inline]
    fn shape(&self, point: &[f64]) -> f64 {
        self.free_shape(point).unwrap_or(self.fixed_shape)
    }

    #[inline]
    pub(crate) fn parameters(&self, point: &[f64]) -> Parameters {
        self.frame.place(point, self.shape(point)).parameters
    }

    #[inline]
    pub(crate) fn periods<'a>(&'a self, point: &'a [f64]) -> impl Iterator<Item = Period> + 'a {
        let mut coordinates = point[self.frame.width()..].iter().copied();
        self.evidence.periods().iter().map(move |period| Period::at(period, &mut coordinates))
    }

    /// The frequency curve at a point.
    ///
    /// Given the point, a rate of peaks is G / exposure, where G is a gamma variate of scale 1 whose mean is the
    /// number of peaks. `gamma` takes that number, and gives a draw of G or the mean itself.
    pub(crate) fn curve(
        &self,
        point: &[f64],
        gamma: impl FnOnce(f64) -> Option<f64>,
    ) -> Option<ExtremeValueCurve> {
        let parameters = self.parameters(point);
        if !self.family.is_of_peaks() {
            return ExtremeValueCurve::of_maxima(self.family.name(), parameters.to_array()).ok();
        }
        let likelihood = self.likelihood(parameters, self.periods(point), ExactValues::LeftOut)?;
        let rate = gamma(likelihood.events)? / likelihood.exposure;
        ExtremeValueCurve::new(parameters.to_array(), Some(rate)).ok()
    }

    /// Whether to try independent draws from a Student distribution. The sampler returns to its random walk if they
    /// fall short, so this only saves time.
    ///
    /// Under a flat prior the location's tails are those of a Student with about n degrees of freedom, which is too
    /// heavy for a few floods.
    pub(crate) fn is_near_normal(&self) -> bool {
        const ENOUGH_FLOODS: usize = 10;
        let has_proper_prior = self.prior.typical().is_some();
        let is_informed = self.evidence.exact().len() >= ENOUGH_FLOODS || has_proper_prior;
        let periods_are_known = self.shape_index == self.frame.width();
        is_informed && periods_are_known
    }
}

impl Target for &Density {
    #[inline]
    fn ln_density(&self, point: &[f64]) -> f64 {
        self.evaluate(point, ExactValues::Counted)
            .map_or(f64::NEG_INFINITY, |own| own.ln_posterior + own.ln_jacobian)
    }

    /// The same for many points. The exact values are the costly part, so their likelihoods are found together.
    /// The sampler rejects any that is infinite.
    fn ln_densities(&self, points: &[f64], dimension: usize) -> Vec<f64> {
        let mut ln_densities = vec![f64::NEG_INFINITY; points.len() / dimension];
        // The points that the rest of the posterior allows: where each stands, and its parameters.
        let mut places = Vec::with_capacity(ln_densities.len());
        let mut parameters = Vec::with_capacity(ln_densities.len());
        for (place, point) in points.chunks_exact(dimension).enumerate() {
            if let Some(rest) = self.evaluate(point, ExactValues::LeftOut)
                && rest.ln_posterior.is_finite()
            {
                ln_densities[place] = rest.ln_posterior + rest.ln_jacobian;
                places.push(place);
                parameters.push(rest.parameters.to_array());
            }
        }
        let exact = self.evidence.exact();
        let of_exact =
            with_law!(self.family, |Law| Law::log_likelihood_of_each(&parameters, exact));
        for (place, log_likelihood) in places.into_iter().zip(of_exact) {
            ln_densities[place] += log_likelihood;
        }
        ln_densities
    }
}

/// The shapes that are allowed, so that ties do not make the posterior improper.
///
/// A Pearson III or a generalised logistic has an infinite density at its end point beyond a shape that rivers can
/// reach. If the gauged flood nearest to that end is tied, and no bounded one keeps the end away, those shapes are
/// cut off; that is enough, and for two ties more than enough. A GEV or a generalised Pareto has such an end only
/// below a shape of −1, which is left to the prior.
fn proper_shapes(family: Family, evidence: &Evidence) -> RangeInclusive<f64> {
    let bounds = || evidence.bounded().iter().map(|flood| flood.bounds());
    let is_tied_below = matches!(evidence.exact(), [lowest, next, ..]
        if lowest == next && bounds().all(|(_, upper)| upper > *lowest));
    let is_tied_above = matches!(evidence.exact(), [.., next, highest]
        if highest == next && bounds().all(|(lower, _)| lower < *highest));
    let reach = |is_tied| if is_tied { family.spiked_beyond() } else { f64::INFINITY };
    -reach(is_tied_above)..=reach(is_tied_below)
}
