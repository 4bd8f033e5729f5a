//! The posterior density, in coordinates that are unbounded and of order 1.
//!
//! A point holds the location if it is free, ln scale, each uncertain threshold and length, and last
//! the shape if it is free.

use std::sync::Arc;

use floodfreq_core::{Result, ensure, error};
use floodfreq_distributions::{Gev, Gpd};
use floodfreq_estimators::{Evidence, LikelihoodParts, Sample};
use floodfreq_samplers::Target;

use crate::{Family, Prior};

#[derive(Clone)]
pub(crate) struct Density {
    pub(crate) evidence: Evidence,
    prior: Arc<dyn Prior>,
    family: Family,
    /// The shape, for a point that has none.
    fixed_shape: f64,
    origin: f64,
    unit: f64,
    /// How many coordinates come before the shape.
    pub(crate) dimension: usize,
}

impl Density {
    /// The density, and a point at which it is positive.
    pub(crate) fn new(
        family: Family,
        evidence: Evidence,
        prior: Arc<dyn Prior>,
    ) -> Result<(Self, Vec<f64>)> {
        let peaks = evidence.threshold_and_years();
        ensure!(
            peaks.is_some() != matches!(family, Family::Gev | Family::Gumbel),
            InvalidArgument,
            "the GEV and the Gumbel are for annual maxima, and the other families for peaks over a threshold"
        );
        let from_data = Self::from_data(family, &evidence);
        let [origin, unit, _] = match prior.typical() {
            Some(typical) => from_data.unwrap_or(typical),
            None => from_data?,
        };
        let uncertain = evidence.periods().iter().map(|p| {
            usize::from(p.threshold_sd() > 0.0) + usize::from(p.years().start() < p.years().end())
        });
        let dimension = 1 + usize::from(family.has_location()) + uncertain.sum::<usize>();
        let fixed_shape =
            prior.point_mass().filter(|_| family.has_shape()).map_or(0.0, |mass| mass.shape());
        let density = Self { evidence, prior, family, fixed_shape, origin, unit, dimension };
        let start = density.start(family.has_shape())?;
        Ok((density, start))
    }

    /// The same density with other gauged values, in the same coordinates.
    pub(crate) fn with_evidence(&self, evidence: Evidence) -> Self {
        Self { evidence, prior: self.prior.clone(), ..*self }
    }

    /// The Gumbel or exponential parameters that suit the gauged values.
    fn from_data(family: Family, evidence: &Evidence) -> Result<[f64; 3]> {
        let n = evidence.exact().len();
        ensure!(
            n >= 4,
            TooFewValues,
            "a Bayesian fit needs at least 4 exact values or a prior that is proper in every parameter, and there are {n}"
        );
        let l = Sample::new(evidence.exact())?.l_moments();
        Ok(match (family, evidence.threshold_and_years()) {
            (Family::Gpd | Family::Exponential, Some((threshold, _))) => {
                [threshold, l.l1() - threshold, 0.0]
            }
            (Family::GpdWithLocation, _) => {
                [evidence.exact()[0] - 2.0 * l.l2() / n as f64, 2.0 * l.l2(), 0.0]
            }
            _ => [l.l1() - 0.83 * l.l2(), 1.44 * l.l2(), 0.0],
        })
    }

    /// The first of some likely points that is possible.
    pub(crate) fn start(&self, free_shape: bool) -> Result<Vec<f64>> {
        let own = [self.origin, self.unit, 0.0];
        let typical = self.prior.typical().unwrap_or(own);
        let shapes = [0.0, typical[2], 0.1, -0.1, 0.25, -0.25, 0.45, -0.45, 0.7, -0.7, 1.2];
        for widening in [1.0, 3.0, 10.0, 100.0] {
            for [location, scale, _] in [
                own,
                typical,
                [own[0], typical[1], 0.0],
                [typical[0], own[1], 0.0],
                [0.99 * self.ceiling(), typical[1], 0.0],
            ] {
                for shape in shapes {
                    let mut point = vec![0.0; self.dimension];
                    point[0] = if self.family == Family::GpdWithLocation {
                        ((self.ceiling() - location) / self.unit).ln()
                    } else {
                        (location - self.origin) / self.unit
                    };
                    point[self.scale_index()] = (widening * scale / self.unit).ln();
                    point.extend(free_shape.then_some(shape));
                    if self.ln_density(&point).is_finite() {
                        return Ok(point);
                    }
                }
            }
        }
        Err(error!(NoSolution, "the prior and the evidence seem to allow no parameters in common"))
    }

    /// The value below which a free location of peaks must lie.
    fn ceiling(&self) -> f64 {
        self.evidence.exact().first().copied().unwrap_or(self.origin)
    }

    pub(crate) fn scale_index(&self) -> usize {
        usize::from(self.family.has_location())
    }

    /// The location, the scale and the shape. A shape that is NaN is padding.
    #[inline]
    pub(crate) fn parameters(&self, point: &[f64]) -> [f64; 3] {
        let location = match (self.family, self.evidence.threshold_and_years()) {
            (Family::GpdWithLocation, _) => self.ceiling() - self.unit * point[0].exp(),
            (_, Some((threshold, _))) => threshold,
            (_, None) => self.origin + self.unit * point[0],
        };
        let shape = point.get(self.dimension).copied().filter(|shape| !shape.is_nan());
        [location, self.unit * point[self.scale_index()].exp(), shape.unwrap_or(self.fixed_shape)]
    }

    /// For each period: its threshold, its length, the log prior of the threshold, and the log
    /// Jacobian of the length.
    #[inline]
    pub(crate) fn periods<'a>(&'a self, point: &'a [f64]) -> impl Iterator<Item = [f64; 4]> + 'a {
        let mut free = point[self.scale_index() + 1..].iter().copied();
        self.evidence.periods().iter().map(move |period| {
            let z = if period.threshold_sd() > 0.0 { free.next().unwrap_or(0.0) } else { 0.0 };
            let (shortest, longest) = period.years().into_inner();
            let (share, ln_jacobian) = match (shortest < longest).then(|| free.next()).flatten() {
                Some(logit) => {
                    let share = (1.0 + (-logit).exp()).recip();
                    (share, 2.0 * share.ln() - logit)
                }
                None => (0.0, 0.0),
            };
            [
                period.threshold() + period.threshold_sd() * z,
                shortest + (longest - shortest) * share,
                -0.5 * z * z,
                ln_jacobian,
            ]
        })
    }

    /// The likelihood's parts, without the gauged values unless `gauged`.
    #[inline]
    pub(crate) fn likelihood(
        &self,
        [location, scale, shape]: [f64; 3],
        periods: impl Iterator<Item = [f64; 4]>,
        gauged: bool,
    ) -> Option<LikelihoodParts> {
        let periods = periods.map(|[threshold, years, ..]| (threshold, years));
        Some(match self.family {
            Family::Gev | Family::Gumbel => {
                let law = Gev::new(location, scale, shape).ok()?;
                self.evidence.likelihood_parts(&law, periods, gauged)
            }
            Family::Gpd | Family::Exponential | Family::GpdWithLocation => {
                let law = Gpd::new(location, scale, shape).ok()?;
                self.evidence.likelihood_parts(&law, periods, gauged)
            }
        })
    }

    /// The log posterior of the parameters themselves, and the log Jacobian of the coordinates.
    ///
    /// A rate of peaks has the prior 1/λ, and is integrated out.
    #[inline]
    pub(crate) fn evaluate(&self, point: &[f64]) -> (f64, f64) {
        let parameters = self.parameters(point);
        let mut ln_prior = self.prior.ln_density(parameters);
        let mut ln_jacobian = point[self.scale_index()]
            + if self.family == Family::GpdWithLocation { point[0] } else { 0.0 };
        let periods = self.periods(point).inspect(|period| {
            (ln_prior, ln_jacobian) = (ln_prior + period[2], ln_jacobian + period[3])
        });
        let Some(parts) = self.likelihood(parameters, periods, true) else {
            return (f64::NEG_INFINITY, 0.0);
        };
        let of_rate = if parts.exposure > 0.0 && !self.evidence.periods().is_empty() {
            -parts.events * parts.exposure.ln()
        } else {
            0.0
        };
        (ln_prior + parts.floods + parts.placings + of_rate, ln_jacobian)
    }
}

impl Target for Density {
    #[inline]
    fn ln_density(&self, point: &[f64]) -> f64 {
        let (value, ln_jacobian) = self.evaluate(point);
        value + ln_jacobian
    }
}
