//! Likelihoods, their maxima and their profiles.
//!
//! In every family, z = (x − location) / scale has a reduced variate y = ln(1 + ξz) / ξ. The families
//! differ only in the law of y, their [`Variate`], so the search and the profiles are written once.
//!
//! Peaks over a threshold share the GEV's likelihood (Smith, 1989). Poisson peaks of a generalised Pareto
//! law make a GEV maximum, and over the mean time between peaks that GEV has the Pareto's own parameters.
//!
//! Every search runs on standardised values x, in the parameters (a, b, ξ) of z = b x − a. The
//! log-likelihood is concave in a and b for most shapes, which it is not in location and scale.

mod covariance;
mod gamma;
pub(crate) mod kernel;
mod lanes;
mod model;
mod modified;
mod prior;
mod profile;
mod search;
mod terms;
mod variate;

use std::f64::consts::LN_10;

use floodfreq_core::{Confidence, Interval, Result, ReturnPeriod, error};
use floodfreq_distributions::LMoments;
use floodfreq_numerics::Expansion;
use floodfreq_numerics::private::special::normal_quantile;

pub(crate) use self::lanes::maximise_in_lanes;
pub(crate) use self::model::{Model, Parameters};
pub use self::prior::ShapePrior;
pub(crate) use self::terms::Term;
pub(crate) use self::variate::{GEV_SHAPES, Variate};
use crate::IntervalMethod;

/// The parameters (a, b, ξ).
type Point = [f64; 3];

/// A log-likelihood, with the log of any prior added.
#[derive(Clone, Copy)]
pub(crate) struct Likelihood<'a> {
    /// In increasing order.
    values: &'a [f64],
    origin: f64,
    unit: f64,
    has_shape: bool,
    prior: Option<ShapePrior>,
    sampling: Sampling,
    /// For peaks, any terms must include the quiet time of the gauged record.
    terms: &'a [Term],
    /// The lowest and highest standardised levels that the support must reach.
    range: (f64, f64),
    /// Whether the values and the levels of the terms are base-10 logarithms of the flows.
    is_logarithmic: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Sampling {
    Maxima(Variate),
    /// The origin is the threshold, and the unit of time is one over `rate`. So a = 0 at the
    /// maximum, and it stays there unless the rate is `uncertain`.
    Peaks {
        rate: f64,
        uncertain: bool,
    },
}

impl<'a> Likelihood<'a> {
    /// For sorted annual maxima that have these L-moments.
    pub(crate) fn new(values: &'a [f64], l_moments: &LMoments, model: Model) -> Self {
        let Model { variate, has_shape, prior, is_logarithmic } = model;
        let (origin, unit) = (l_moments.l1(), l_moments.l2());
        Self {
            values,
            origin,
            unit,
            has_shape,
            prior,
            sampling: Sampling::Maxima(variate),
            terms: &[],
            range: (0.0, 0.0),
            is_logarithmic,
        }
        .with_terms(&[])
    }

    /// For sorted peaks that have this mean, and that come at a known `rate` a year.
    pub(crate) fn of_peaks(
        values: &'a [f64],
        mean: f64,
        threshold: f64,
        rate: f64,
        has_shape: bool,
        prior: Option<ShapePrior>,
    ) -> Self {
        let sampling = Sampling::Peaks { rate, uncertain: false };
        Self {
            values,
            origin: threshold,
            unit: mean - threshold,
            has_shape,
            prior,
            sampling,
            terms: &[],
            range: (0.0, 0.0),
            is_logarithmic: false,
        }
        .with_terms(&[])
    }

    /// Sets the terms that are not exact values.
    pub(crate) fn with_terms(self, terms: &'a [Term]) -> Self {
        let ends =
            self.values.first().into_iter().chain(self.values.last()).map(|&value| (value, value));
        let limits = ends.chain(terms.iter().map(Term::limits));
        let (lowest, highest) = limits
            .fold((self.origin, self.origin), |(lowest, highest), (lower, upper)| {
                (lowest.min(upper), highest.max(lower))
            });
        Self { terms, range: (self.standardise(lowest), self.standardise(highest)), ..self }
    }

    /// The log-likelihood of `law`, in the unit of the flows.
    pub(crate) fn value_without_prior(&self, law: &Parameters) -> f64 {
        let standard = Self { prior: None, ..*self }
            .expand(&self.point(law))
            .map_or(f64::NEG_INFINITY, |f| f.value);
        let count = self.values.len() as f64;
        let mut ln_jacobian = count * self.unit.ln();
        if self.is_logarithmic {
            ln_jacobian += LN_10 * self.values.iter().sum::<f64>() + count * LN_10.ln();
        }
        standard - ln_jacobian
    }

    /// Counts the rate of peaks among the parameters.
    pub(crate) fn with_uncertain_rate(mut self) -> Self {
        if let Sampling::Peaks { uncertain, .. } = &mut self.sampling {
            *uncertain = true;
        }
        self
    }

    /// The interval of a return level. `law` is the maximum.
    pub(crate) fn interval(
        &self,
        method: IntervalMethod,
        law: &Parameters,
        period: ReturnPeriod,
        confidence: Confidence,
    ) -> Result<Interval> {
        match method {
            IntervalMethod::Profile => self.profile_interval(law, period, confidence),
            IntervalMethod::ModifiedProfile => self.modified_interval(law, period, confidence),
            IntervalMethod::Delta => self.delta_interval(law, period, confidence),
            _ => Err(error!(Unsupported, "bounded and historical floods have no bootstrap")),
        }
    }

    /// The indices of the parameters that are estimated.
    pub(crate) fn free(&self) -> std::ops::Range<usize> {
        usize::from(matches!(self.sampling, Sampling::Peaks { uncertain: false, .. }))
            ..2 + usize::from(self.has_shape)
    }

    fn variate(&self) -> Variate {
        match self.sampling {
            Sampling::Maxima(variate) => variate,
            Sampling::Peaks { .. } => Variate::Gumbel,
        }
    }

    /// The y of a period.
    fn reduced_variate(&self, period: ReturnPeriod, shape: f64) -> f64 {
        match self.sampling {
            Sampling::Maxima(variate) => variate.of_period(period, shape),
            Sampling::Peaks { rate, .. } => (rate / period.rate()).ln(),
        }
    }

    fn standardise(&self, value: f64) -> f64 {
        (value - self.origin) * self.unit.recip()
    }

    /// The flow at a standardised level.
    fn flow(&self, x: f64) -> f64 {
        let value = self.origin + self.unit * x;
        if self.is_logarithmic { 10f64.powf(value) } else { value }
    }

    fn point(&self, law: &Parameters) -> Point {
        let b = self.unit / law.scale;
        [b * self.standardise(law.location), b, law.shape / self.variate().shape_factor()]
    }

    fn law(&self, [a, b, shape]: Point) -> Parameters {
        Parameters {
            location: self.origin + self.unit * a / b,
            scale: self.unit / b,
            shape: shape * self.variate().shape_factor(),
        }
    }

    /// The least 1 + ξz over the values. They are all in the support if it is positive.
    fn margin(&self, &[a, b, shape]: &Point) -> f64 {
        1.0 + shape * (b * if shape > 0.0 { self.range.0 } else { self.range.1 } - a)
    }

    /// The log-likelihood of the standardised values, if it is finite.
    fn expand(&self, point: &Point) -> Option<Expansion<3>> {
        if !self.is_possible(point) {
            return None;
        }
        let densities =
            kernel::sum(self.sampling, self.values, self.origin, self.unit.recip(), *point);
        self.complete(densities, point)
    }

    fn is_possible(&self, point: &Point) -> bool {
        point[1] > 0.0 && self.margin(point) > 0.0
    }

    /// The log-likelihood, from the sum of the log densities of z.
    #[inline]
    fn complete(&self, densities: Expansion<3>, point: &Point) -> Option<Expansion<3>> {
        let [_, b, shape] = Expansion::variables(*point);
        let n = self.values.len() as f64;
        let mut total = b.ln() * n + densities;
        if matches!(self.sampling, Sampling::Peaks { uncertain: true, .. }) && self.terms.is_empty()
        {
            total = total - self.frequency(self.origin, point)? * n;
        }
        for term in self.terms {
            total = total + self.expand_term(term, point);
        }
        if let Some(prior) = &self.prior {
            let own_shape = shape * self.variate().shape_factor();
            total = total + own_shape.through(prior.derivatives(own_shape.value)?);
        }
        Some(total)
    }
}

/// The normal quantile that leaves half of 1 − confidence above it.
pub(crate) fn critical_value(confidence: Confidence) -> f64 {
    -normal_quantile(confidence.tail())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Sample;

    #[test]
    fn derivatives_match_numerical_ones() {
        let sample =
            Sample::new(&[3.1, 4.0, 4.4, 5.2, 5.3, 6.0, 6.9, 7.7, 9.5, 12.0, 4.9]).unwrap();
        let priors = [
            None,
            Some(ShapePrior::martins_stedinger()),
            ShapePrior::normal(0.1, 0.2).ok(),
            ShapePrior::coles_dixon(1.5, 2.0).ok(),
        ];
        for shape in [-0.25f64, -0.02, -1e-9, 0.0, 1e-12, 0.011, 0.4] {
            for prior in priors
                .into_iter()
                .filter(|p| shape.abs() > 1e-3 || !p.is_some_and(|p| p.has_corner()))
            {
                let within = |lower, upper| Term::Within { lower, upper, count: 2.0 };
                let terms = [
                    within(8.0, 11.0),
                    within(10.0, f64::INFINITY),
                    within(f64::NEG_INFINITY, 4.0),
                    Term::Quiet { level: 9.0, time: 30.0 },
                ];
                for variate in
                    [Variate::Gumbel, Variate::Logistic, Variate::Normal, Variate::LogGamma]
                {
                    let model = Model { variate, has_shape: true, prior, is_logarithmic: false };
                    let point = [-0.5, 0.7, shape / variate.shape_factor()];
                    let likelihood = Likelihood::new(sample.values(), &sample.l_moments(), model);
                    assert_derivatives(|point| likelihood.expand(&point).unwrap(), point);
                    let with_terms = likelihood.with_terms(&terms);
                    assert_derivatives(|point| with_terms.expand(&point).unwrap(), point);
                }
                let likelihood = Likelihood::of_peaks(sample.values(), 6.3, 3.0, 2.0, true, prior)
                    .with_uncertain_rate();
                assert_derivatives(|point| likelihood.expand(&point).unwrap(), [0.2, 0.9, shape]);
            }
        }
    }

    fn assert_derivatives(f: impl Fn(Point) -> Expansion<3>, point: Point) {
        let here = f(point);
        for i in 0..3 {
            let moved = |step: f64| f(std::array::from_fn(|j| point[j] + step * f64::from(i == j)));
            let slope = (moved(1e-5) - moved(-1e-5)) / 2e-5;
            approx::assert_relative_eq!(
                slope.value,
                here.gradient[i],
                epsilon = 1e-6,
                max_relative = 1e-6
            );
            approx::assert_relative_eq!(
                slope.gradient[..],
                here.hessian[i][..],
                epsilon = 1e-4,
                max_relative = 1e-5
            );
        }
    }
}
