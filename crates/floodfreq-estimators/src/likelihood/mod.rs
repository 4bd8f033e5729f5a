//! Likelihoods, their maxima and their profiles.
//!
//! | Symbol | Meaning |
//! |---|---|
//! | x | A standardised flow, (flow − origin) / unit, so that no search depends on the unit of discharge |
//! | z | (x − location) / scale, which is written b x − a |
//! | ξ | The shape, positive for a heavy tail |
//! | y | The reduced variate, ln(1 + ξz) / ξ |
//! | t | −ln F, the mean number of floods above a level in one unit of time |
//!
//! The log-likelihood of n exact values is n ln b + Σ ln f(z), to which are added a [`Term`] for each flood or
//! period that is known only by bounds, and the logarithm of any prior. [`Likelihood::complete`] has that sum.
//! It is concave in a and b for most shapes, which it is not in location and scale.
//!
//! The families differ only in the law of y, their [`Variate`], so the search and the profiles are written once.
//!
//! Peaks over a threshold share the GEV's likelihood (Smith, 1989). Poisson peaks of a generalised Pareto
//! law make a GEV maximum, and over the mean time between peaks that GEV has the Pareto's own parameters.

mod continuation;
mod covariance;
mod densities;
mod gamma;
pub(crate) mod kernel;
mod lanes;
mod level;
mod model;
mod modified;
mod point;
mod prior;
mod profile;
mod search;
mod starts;
mod sums;
mod terms;
mod variate;

use std::f64::consts::LN_10;

use floodfreq_core::{Confidence, Interval, Result, ReturnPeriod, error};
use floodfreq_distributions::LMoments;
use floodfreq_numerics::Expansion;
use floodfreq_numerics::private::special::normal_quantile;

pub(crate) use self::lanes::maximise_in_lanes;
pub(crate) use self::model::Model;
pub use self::model::Parameters;
use self::point::Point;
pub use self::prior::ShapePrior;
pub(crate) use self::terms::Term;
pub(crate) use self::variate::{GEV_SHAPES, Variate};
use crate::IntervalMethod;

/// A log-likelihood, with the log of any prior added.
#[derive(Clone, Copy)]
pub(crate) struct Likelihood<'a> {
    /// The floods that are known exactly, in increasing order.
    values: &'a [f64],
    /// The flow at which x is 0.
    origin: f64,
    /// The rise in flow that adds 1 to x.
    unit: f64,
    /// Without one, ξ is held at 0.
    has_shape: bool,
    prior: Option<ShapePrior>,
    sampling: Sampling,
    /// For peaks, any terms must include the quiet time of the gauged record.
    terms: &'a [Term],
    /// The support must reach down to this x.
    lowest: f64,
    /// And up to this one.
    highest: f64,
    /// Whether the values and the levels of the terms are base-10 logarithms of the flows.
    is_logarithmic: bool,
}

/// How the floods were taken from the record.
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
        Self {
            values,
            origin: l_moments.l1(),
            unit: l_moments.l2(),
            has_shape,
            prior,
            sampling: Sampling::Maxima(variate),
            terms: &[],
            lowest: 0.0,
            highest: 0.0,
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
            lowest: 0.0,
            highest: 0.0,
            is_logarithmic: false,
        }
        .with_terms(&[])
    }

    /// Sets the terms that are not exact values.
    pub(crate) fn with_terms(self, terms: &'a [Term]) -> Self {
        let mut lowest = self.values.first().map_or(self.origin, |&least| least.min(self.origin));
        let mut highest = self.values.last().map_or(self.origin, |&most| most.max(self.origin));
        for term in terms {
            // A flood within bounds is possible so long as the support overlaps them.
            let (lower, upper) = term.bounds();
            lowest = lowest.min(upper);
            highest = highest.max(lower);
        }
        Self { terms, lowest: self.standardise(lowest), highest: self.standardise(highest), ..self }
    }

    /// The log-likelihood of `law`, in the unit of the flows.
    pub(crate) fn value_without_prior(&self, law: &Parameters) -> f64 {
        let plain = Self { prior: None, ..*self };
        let of_x = plain.expand(&self.point(law)).map_or(f64::NEG_INFINITY, |f| f.value);
        // The density of a flow is that of x, over d flow / dx.
        let count = self.values.len() as f64;
        let mut ln_jacobian = count * self.unit.ln();
        if self.is_logarithmic {
            ln_jacobian += LN_10 * self.values.iter().sum::<f64>() + count * LN_10.ln();
        }
        of_x - ln_jacobian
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

    /// The places, among (a, b, ξ), of the parameters that are estimated.
    pub(crate) fn free(&self) -> std::ops::Range<usize> {
        let first = if self.is_a_free() { 0 } else { 1 };
        let end = if self.has_shape { 3 } else { 2 };
        first..end
    }

    /// Peaks at a known rate hold a at 0.
    fn is_a_free(&self) -> bool {
        !matches!(self.sampling, Sampling::Peaks { uncertain: false, .. })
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

    /// The (a, b, ξ) of a law.
    fn point(&self, law: &Parameters) -> Point {
        let b = self.unit / law.scale;
        Point {
            a: b * self.standardise(law.location),
            b,
            shape: law.shape / self.variate().shape_factor(),
        }
    }

    /// The inverse of [`point`](Self::point).
    fn law(&self, Point { a, b, shape }: Point) -> Parameters {
        Parameters {
            location: self.origin + self.unit * a / b,
            scale: self.unit / b,
            shape: shape * self.variate().shape_factor(),
        }
    }

    /// The least 1 + ξz over the floods. They are all in the support if it is positive.
    fn margin(&self, point: &Point) -> f64 {
        // A positive shape puts the end point below the floods, and a negative one above.
        let nearest_the_end = if point.shape > 0.0 { self.lowest } else { self.highest };
        1.0 + point.shape * point.z(nearest_the_end)
    }

    fn is_possible(&self, point: &Point) -> bool {
        point.b > 0.0 && self.margin(point) > 0.0
    }

    /// The log-likelihood of the standardised floods with its derivatives, if it is finite.
    fn expand(&self, point: &Point) -> Option<Expansion<3>> {
        if !self.is_possible(point) {
            return None;
        }
        self.complete(self.sum_of_densities(*point), point)
    }

    /// The same, from the sum of the log densities of z.
    #[inline]
    fn complete(&self, densities: Expansion<3>, point: &Point) -> Option<Expansion<3>> {
        let Point { b, shape, .. } = point.variables();
        let n = self.values.len() as f64;
        // The density of x is b times that of z.
        let mut total = b.ln() * n + densities;

        // The Poisson factor exp(−λ × years) of the peaks, whose record lasts n units of time. Where there are
        // terms, one of them is this.
        let has_free_rate = matches!(self.sampling, Sampling::Peaks { uncertain: true, .. });
        if has_free_rate && self.terms.is_empty() {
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

/// Akaike's criterion, for a model with this many parameters.
pub(crate) fn akaike(parameters: usize, log_likelihood: f64) -> f64 {
    2.0 * (parameters as f64 - log_likelihood)
}

/// The normal quantile that leaves half of 1 − confidence above it.
pub(crate) fn critical_value(confidence: Confidence) -> f64 {
    -normal_quantile(confidence.tail())
}

#[cfg(test)]
mod tests;
