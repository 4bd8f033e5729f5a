//! The posterior density, in coordinates that are unbounded and of order 1.
//!
//! A point holds the coordinates of its [`Frame`], each uncertain threshold and length, and last the shape
//! if it is free.

use std::ops::RangeInclusive;
use std::sync::Arc;

use floodfreq_core::{Result, ensure, error};
use floodfreq_distributions::{
    Continuous, GeneralisedLogistic, GeneralisedNormal, Gev, Gpd, LogPearson3, Pearson3,
};
use floodfreq_estimators::private::LikelihoodParts;
use floodfreq_estimators::{Evidence, ExtremeValueCurve, Sample};
use floodfreq_samplers::Target;

use crate::frame::{Frame, Placed, Units};
use crate::{Family, Prior};

/// Evaluates an expression in which `$law` is the type of the family's law.
macro_rules! with_law {
    ($family:expr, |$law:ident| $value:expr) => {
        with_law!($family, $law, $value;
            Family::Gev | Family::Gumbel => Gev,
            Family::Gpd | Family::Exponential | Family::GpdWithLocation => Gpd,
            Family::GeneralisedLogistic => GeneralisedLogistic,
            Family::GeneralisedNormal => GeneralisedNormal,
            Family::Pearson3 => Pearson3,
            Family::LogPearson3 => LogPearson3)
    };
    ($family:expr, $law:ident, $value:expr; $($pattern:pat => $type:ty),+) => {
        match $family {
            $($pattern => {
                type $law = $type;
                $value
            })+
        }
    };
}

#[derive(Clone)]
pub(crate) struct Density {
    pub(crate) evidence: Evidence,
    prior: Arc<dyn Prior>,
    pub(crate) family: Family,
    /// The shape, for a point that has none.
    fixed_shape: f64,
    shapes: RangeInclusive<f64>,
    units: Units,
    frame: Frame,
    /// How many coordinates come before the shape.
    pub(crate) dimension: usize,
}

/// A historical period at one point.
#[derive(Clone, Copy)]
pub(crate) struct Period {
    pub(crate) threshold: f64,
    pub(crate) years: f64,
    /// Of the threshold.
    ln_prior: f64,
    /// Of the length.
    ln_jacobian: f64,
}

impl Density {
    /// The density, and a point at which it is positive.
    pub(crate) fn new(
        family: Family,
        evidence: Evidence,
        prior: Arc<dyn Prior>,
    ) -> Result<(Self, Vec<f64>)> {
        family.admit(&evidence)?;
        let units = match (Self::from_data(family, &evidence), prior.typical()) {
            (Err(_), Some([origin, unit, _])) => Units { origin, unit },
            (from_data, _) => from_data?,
        };
        let frame = Frame::new(family, &evidence, units);
        let uncertain = evidence.periods().iter().map(|p| {
            usize::from(p.threshold_sd() > 0.0) + usize::from(p.years().start() < p.years().end())
        });
        let dimension = frame.width() + uncertain.sum::<usize>();
        let fixed_shape =
            prior.point_mass().filter(|_| family.has_shape()).map_or(0.0, |mass| mass.shape());
        let shapes = proper_shapes(family, &evidence);
        let density =
            Self { evidence, prior, family, fixed_shape, shapes, units, frame, dimension };
        let start = density.start(family.has_shape())?;
        Ok((density, start))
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

    /// Roughly the location and the scale that suit the gauged values, at a shape of 0.
    fn from_data(family: Family, evidence: &Evidence) -> Result<Units> {
        // A law's scale over its L-scale, and how many L-scales its location lies below its mean.
        const GUMBEL_SCALE: f64 = 1.44;
        const GUMBEL_OFFSET: f64 = 0.83;
        const NORMAL_SCALE: f64 = 1.77;
        const EXPONENTIAL_SCALE: f64 = 2.0;

        let n = evidence.exact().len();
        ensure!(
            n >= 4,
            TooFewValues,
            "a Bayesian fit needs at least 4 exact values or a prior that is proper in every parameter, and there are {n}"
        );
        let values: Vec<f64> = evidence.exact().iter().map(|&flow| family.variable(flow)).collect();
        let l_moments = Sample::new(&values)?.l_moments();
        let (mean, l_scale) = (l_moments.l1(), l_moments.l2());
        let (origin, unit) = match family {
            Family::Gev | Family::Gumbel => {
                (mean - GUMBEL_OFFSET * l_scale, GUMBEL_SCALE * l_scale)
            }
            Family::GeneralisedLogistic => (mean, l_scale),
            Family::GeneralisedNormal | Family::Pearson3 | Family::LogPearson3 => {
                (mean, NORMAL_SCALE * l_scale)
            }
            Family::Gpd | Family::Exponential => {
                let (threshold, _) = evidence.threshold_and_years().unwrap_or_default();
                (threshold, mean - threshold)
            }
            Family::GpdWithLocation => {
                let scale = EXPONENTIAL_SCALE * l_scale;
                (values[0] - scale / n as f64, scale)
            }
        };
        Ok(Units { origin, unit })
    }

    /// The first of some likely points that is possible.
    pub(crate) fn start(&self, free_shape: bool) -> Result<Vec<f64>> {
        let Units { origin, unit } = self.units;
        let [typical_location, typical_scale, typical_shape] =
            self.prior.typical().unwrap_or([origin, unit, 0.0]);
        let lowest = self.evidence.exact().first().map_or(origin, |&x| self.family.variable(x));
        let shapes = [0.0, typical_shape, 0.1, -0.1, 0.25, -0.25, 0.45, -0.45, 0.7, -0.7, 1.2];
        for widening in [1.0, 3.0, 10.0, 100.0] {
            for (location, scale) in [
                (origin, unit),
                (typical_location, typical_scale),
                (origin, typical_scale),
                (typical_location, unit),
                (0.99 * lowest, typical_scale),
            ] {
                for shape in shapes {
                    let shape = if free_shape { shape } else { self.fixed_shape };
                    let mut point = self.frame.coordinates(location, widening * scale, shape);
                    point.resize(self.dimension, 0.0);
                    point.extend(free_shape.then_some(shape));
                    if self.ln_density(&point).is_finite() {
                        return Ok(point);
                    }
                }
            }
        }
        Err(error!(NoSolution, "the prior and the evidence seem to allow no parameters in common"))
    }

    pub(crate) fn scale_index(&self) -> usize {
        self.frame.width() - 1
    }

    /// A shape that is NaN is padding.
    #[inline]
    fn shape(&self, point: &[f64]) -> f64 {
        point
            .get(self.dimension)
            .copied()
            .filter(|shape| !shape.is_nan())
            .unwrap_or(self.fixed_shape)
    }

    /// The location, the scale and the shape.
    #[inline]
    pub(crate) fn parameters(&self, point: &[f64]) -> [f64; 3] {
        let shape = self.shape(point);
        let Placed { location, scale, .. } = self.frame.place(point, shape);
        [location, scale, shape]
    }

    /// The curve at a point. Given the rest, a rate is a gamma variate of shape `events` over the exposure.
    pub(crate) fn curve(
        &self,
        point: &[f64],
        gamma: impl FnOnce(f64) -> Option<f64>,
    ) -> Option<ExtremeValueCurve> {
        let parameters = self.parameters(point);
        if !self.family.is_of_peaks() {
            return ExtremeValueCurve::of_maxima(self.family.name(), parameters).ok();
        }
        let parts = self.likelihood(parameters, self.periods(point), false)?;
        ExtremeValueCurve::new(parameters, Some(gamma(parts.events)? / parts.exposure)).ok()
    }

    #[inline]
    pub(crate) fn periods<'a>(&'a self, point: &'a [f64]) -> impl Iterator<Item = Period> + 'a {
        let mut free = point[self.frame.width()..].iter().copied();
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
            Period {
                threshold: period.threshold() + period.threshold_sd() * z,
                years: shortest + (longest - shortest) * share,
                ln_prior: -0.5 * z * z,
                ln_jacobian,
            }
        })
    }

    /// The likelihood's parts, without the gauged values unless `gauged`.
    #[inline]
    fn likelihood(
        &self,
        parameters: [f64; 3],
        periods: impl Iterator<Item = Period>,
        gauged: bool,
    ) -> Option<LikelihoodParts> {
        let [location, scale, shape] = parameters;
        let periods = periods.map(|period| (period.threshold, period.years));
        with_law!(self.family, |Law| {
            let law = Law::from_parameters(location, scale, shape).ok()?;
            Some(self.evidence.likelihood_parts(&law, periods, gauged))
        })
    }

    /// The posterior at a point, unless it is 0. The exact gauged values are left out unless `gauged`.
    ///
    /// A rate of peaks has the prior 1/λ, and is integrated out.
    #[inline]
    fn evaluate(&self, point: &[f64], gauged: bool) -> Option<Evaluated> {
        let shape = Some(self.shape(point)).filter(|shape| self.shapes.contains(shape))?;
        let Placed { location, scale, mut ln_jacobian } = self.frame.place(point, shape);
        let parameters = [location, scale, shape];
        let mut ln_prior = self.prior.ln_density(parameters);
        let has_periods = !self.evidence.periods().is_empty();
        if !(gauged || has_periods) && self.evidence.bounded().is_empty() {
            return Some(Evaluated { parameters, ln_posterior: ln_prior, ln_jacobian });
        }
        let periods = self.periods(point).inspect(|period| {
            ln_prior += period.ln_prior;
            ln_jacobian += period.ln_jacobian;
        });
        // An infinite density is a flood that rounding has put on the end point.
        let parts = self.likelihood(parameters, periods, gauged);
        let parts = parts.filter(|parts| parts.floods < f64::INFINITY)?;
        let has_rate = has_periods && parts.exposure > 0.0;
        let of_rate = if has_rate { -parts.events * parts.exposure.ln() } else { 0.0 };
        let ln_posterior = ln_prior + parts.floods + parts.placings + of_rate;
        Some(Evaluated { parameters, ln_posterior, ln_jacobian })
    }

    /// The log posterior of the parameters themselves, and not of their coordinates.
    pub(crate) fn ln_posterior(&self, point: &[f64]) -> f64 {
        self.evaluate(point, true).map_or(f64::NEG_INFINITY, |own| own.ln_posterior)
    }

    /// Whether it has at most three coordinates, and tails that a Student distribution covers.
    ///
    /// Under a flat prior the location's tails are those of a Student with about n degrees of freedom.
    pub(crate) fn is_near_normal(&self) -> bool {
        const ENOUGH_FLOODS: usize = 10;
        let is_tamed =
            self.evidence.exact().len() >= ENOUGH_FLOODS || self.prior.typical().is_some();
        is_tamed && self.dimension == self.frame.width()
    }
}

struct Evaluated {
    parameters: [f64; 3],
    ln_posterior: f64,
    /// Of the coordinates.
    ln_jacobian: f64,
}

/// The shapes at which the posterior is proper. Tied floods at an infinite end of a density make it
/// improper, unless a bounded flood lies beyond them and keeps the end away.
fn proper_shapes(family: Family, evidence: &Evidence) -> RangeInclusive<f64> {
    let bounds = || evidence.bounded().iter().map(|flood| flood.bounds());
    let is_tied_below = matches!(evidence.exact(), [lowest, next, ..]
        if lowest == next && bounds().all(|(_, upper)| upper > *lowest));
    let is_tied_above = matches!(evidence.exact(), [.., next, highest]
        if highest == next && bounds().all(|(lower, _)| lower < *highest));
    let reach = |is_tied| if is_tied { family.spiked_beyond() } else { f64::INFINITY };
    -reach(is_tied_above)..=reach(is_tied_below)
}

impl Target for &Density {
    #[inline]
    fn ln_density(&self, point: &[f64]) -> f64 {
        self.evaluate(point, true)
            .map_or(f64::NEG_INFINITY, |own| own.ln_posterior + own.ln_jacobian)
    }

    /// The gauged values are the costly part, and their likelihoods are found together.
    fn ln_densities(&self, points: &[f64], dimension: usize) -> Vec<f64> {
        let mut ln_densities = vec![f64::NEG_INFINITY; points.len() / dimension];
        let mut possible = Vec::with_capacity(ln_densities.len());
        for (point, ln_density) in points.chunks_exact(dimension).zip(&mut ln_densities) {
            if let Some(own) =
                self.evaluate(point, false).filter(|own| own.ln_posterior.is_finite())
            {
                *ln_density = own.ln_posterior + own.ln_jacobian;
                possible.push((ln_density, own.parameters));
            }
        }
        let parameters: Vec<[f64; 3]> = possible.iter().map(|&(_, own)| own).collect();
        let gauged = with_law!(self.family, |Law| Law::log_likelihood_of_each(
            &parameters,
            self.evidence.exact()
        ));
        for ((ln_density, _), gauged) in possible.into_iter().zip(gauged) {
            *ln_density += gauged;
        }
        ln_densities
    }
}
