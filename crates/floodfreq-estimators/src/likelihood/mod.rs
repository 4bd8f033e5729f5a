//! The GEV likelihood, its maximum and its profiles.
//!
//! Peaks over a threshold share it (Smith, 1989). Poisson peaks of a generalised Pareto law make a
//! GEV maximum, and over the mean time between peaks that GEV has the Pareto's own parameters.
//!
//! Every search runs on standardised values x, in the parameters (a, b, ξ) of z = b x − a. The
//! log-likelihood is concave in a and b for most shapes, which it is not in location and scale.

pub(crate) mod kernel;
mod prior;
mod profile;
mod search;
mod terms;

pub(crate) use self::search::SHAPES;
use floodfreq_core::{Confidence, Interval, Result, ReturnPeriod, Warning};
use floodfreq_distributions::{Continuous, Gev, LMoments};
use floodfreq_numerics::special::normal_quantile;
use floodfreq_numerics::{Expansion, linalg};
use ndarray::{Array1, Array2};

pub use self::prior::ShapePrior;
pub(crate) use self::terms::Term;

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
}

#[derive(Clone, Copy, PartialEq)]
enum Sampling {
    Maxima,
    /// The origin is the threshold, and the unit of time is one over `rate`. So a = 0 at the
    /// maximum, and it stays there unless the rate is `uncertain`.
    Peaks {
        rate: f64,
        uncertain: bool,
    },
}

impl<'a> Likelihood<'a> {
    /// For sorted annual maxima that have these L-moments.
    pub(crate) fn new(
        values: &'a [f64],
        l_moments: &LMoments,
        has_shape: bool,
        prior: Option<ShapePrior>,
    ) -> Self {
        let (origin, unit) = (l_moments.l1(), l_moments.l2());
        Self {
            values,
            origin,
            unit,
            has_shape,
            prior,
            sampling: Sampling::Maxima,
            terms: &[],
            range: (0.0, 0.0),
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

    /// The log-likelihood of `law`, in the unit of the values.
    pub(crate) fn value_without_prior(&self, law: &Gev) -> f64 {
        let standard = Self { prior: None, ..*self }
            .expand(&self.point(law))
            .map_or(f64::NEG_INFINITY, |f| f.value);
        standard - self.values.len() as f64 * self.unit.ln()
    }

    /// Counts the rate of peaks among the parameters.
    pub(crate) fn with_uncertain_rate(mut self) -> Self {
        if let Sampling::Peaks { uncertain, .. } = &mut self.sampling {
            *uncertain = true;
        }
        self
    }

    /// The inverse of the observed information at `law`, in those of location, scale and shape
    /// that are free.
    pub(crate) fn covariance(&self, law: &Gev) -> Result<Array2<f64>> {
        let units = &[self.unit, self.unit, 1.0][self.free()];
        let mut covariance = self.standard_covariance(law)?;
        covariance.indexed_iter_mut().for_each(|((i, j), entry)| *entry *= units[i] * units[j]);
        Ok(covariance)
    }

    /// The return level of `law`, give or take a normal quantile times its standard error.
    pub(crate) fn delta_interval(
        &self,
        law: &Gev,
        period: ReturnPeriod,
        confidence: Confidence,
    ) -> Result<Interval> {
        let y = self.reduced_variate(period)?;
        let [location, scale, shape] = self.standard_parameters(law);
        let level = location + scale * Expansion::constant(y).stretch(shape);
        let gradient = Array1::from(level.gradient[self.free()].to_vec());
        let reach = critical_value(confidence)
            * self.standard_covariance(law)?.dot(&gradient).dot(&gradient).sqrt();
        let [lower, upper] =
            [-reach, reach].map(|reach| self.origin + self.unit * (level.value + reach));
        Ok(Interval::new(lower, upper))
    }

    fn standard_covariance(&self, law: &Gev) -> Result<Array2<f64>> {
        let [location, scale, shape] = self.standard_parameters(law);
        let point = [location / scale, scale.recip(), shape];
        let hessian = self
            .expand(&point.map(|x| x.value))
            .map_or([[0.0; 3]; 3], |f| f.substitute(&point).hessian);
        let first = self.free().start;
        let information =
            Array2::from_shape_fn([self.free().len(); 2], |(i, j)| -hessian[first + i][first + j]);
        linalg::positive_inverse(information.view())
            .map_err(|error| error.with_context("the fit has no standard errors"))
    }

    fn standard_parameters(&self, law: &Gev) -> [Expansion<3>; 3] {
        Expansion::variables([
            self.standardise(law.location()),
            law.scale() / self.unit,
            law.shape(),
        ])
    }

    /// The indices of the parameters that are estimated.
    fn free(&self) -> std::ops::Range<usize> {
        usize::from(matches!(self.sampling, Sampling::Peaks { uncertain: false, .. }))
            ..2 + usize::from(self.has_shape)
    }

    /// The Gumbel variate y = −ln(−ln F) of a period.
    fn reduced_variate(&self, period: ReturnPeriod) -> Result<f64> {
        crate::intervals::check_period(period)?;
        Ok(match self.sampling {
            Sampling::Maxima => -period.rate().ln(),
            Sampling::Peaks { rate, .. } => (rate / period.rate()).ln(),
        })
    }

    fn standardise(&self, value: f64) -> f64 {
        (value - self.origin) * self.unit.recip()
    }

    fn point(&self, law: &Gev) -> Point {
        let b = self.unit / law.scale();
        [b * self.standardise(law.location()), b, law.shape()]
    }

    fn law(&self, [a, b, shape]: Point) -> Result<Gev> {
        Gev::new(self.origin + self.unit * a / b, self.unit / b, shape)
    }

    /// The least 1 + ξz over the values. They are all in the support if it is positive.
    fn margin(&self, &[a, b, shape]: &Point) -> f64 {
        1.0 + shape * (b * if shape > 0.0 { self.range.0 } else { self.range.1 } - a)
    }

    /// The log-likelihood of the standardised values, if it is finite.
    fn expand(&self, point: &Point) -> Option<Expansion<3>> {
        if !(point[1] > 0.0 && self.margin(point) > 0.0) {
            return None;
        }
        let [_, b, shape] = Expansion::variables(*point);
        let n = self.values.len() as f64;
        let mut total = b.ln() * n
            + match self.sampling {
                Sampling::Maxima => {
                    kernel::sum::<true>(self.values, self.origin, self.unit.recip(), *point)
                }
                Sampling::Peaks { uncertain, .. } => {
                    let sum =
                        kernel::sum::<false>(self.values, self.origin, self.unit.recip(), *point);
                    if uncertain && self.terms.is_empty() {
                        sum - self.frequency(self.origin, point)? * n
                    } else {
                        sum
                    }
                }
            };
        for term in self.terms {
            total = total + self.expand_term(term, point);
        }
        if let Some(prior) = &self.prior {
            total = total + shape.through(prior.derivatives(shape.value)?);
        }
        Some(total)
    }
}

/// What to say of a shape that maximises a likelihood.
pub(crate) fn shape_warning(shape: f64) -> Option<Warning> {
    match shape {
        1.0.. => Some(Warning::InfiniteMean { shape }),
        ..-0.5 => Some(Warning::IrregularLikelihood { shape }),
        _ => None,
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
                let likelihood = Likelihood::new(sample.values(), &sample.l_moments(), true, prior);
                assert_derivatives(|point| likelihood.expand(&point).unwrap(), [-0.5, 0.7, shape]);
                let within = |lower, upper| Term::Within { lower, upper, count: 2.0 };
                let terms = [
                    within(8.0, 11.0),
                    within(10.0, f64::INFINITY),
                    within(f64::NEG_INFINITY, 4.0),
                    Term::Quiet { level: 9.0, time: 30.0 },
                ];
                assert_derivatives(
                    |point| likelihood.with_terms(&terms).expand(&point).unwrap(),
                    [-0.5, 0.7, shape],
                );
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
            let slope = (moved(1e-6) - moved(-1e-6)) / 2e-6;
            approx::assert_relative_eq!(
                slope.value,
                here.gradient[i],
                epsilon = 1e-6,
                max_relative = 1e-6
            );
            approx::assert_relative_eq!(
                slope.gradient[..],
                here.hessian[i][..],
                epsilon = 1e-5,
                max_relative = 1e-6
            );
        }
    }
}
