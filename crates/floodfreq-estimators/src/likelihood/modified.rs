//! Profile intervals with a higher-order correction.
//!
//! The signed root r of the profile deviance is standard normal only to first order. Its modified form
//! r* = r + ln(q / r) / r is so to the third (Barndorff-Nielsen, 1986), and the tangent exponential model
//! gives q from the likelihood and its slope in the data (Fraser, Reid and Wu, 1999).

use std::array::from_fn;

use floodfreq_core::{Confidence, Interval, Result, ReturnPeriod, Warning, error};
use floodfreq_numerics::private::small;
use floodfreq_numerics::{Expansion, roots};

use super::continuation::Station;
use super::level::Level;
use super::sums::reduced_variate_at;
use super::{Likelihood, Parameters, Point, Sampling, critical_value, densities};

/// A row for each canonical parameter φ, and a column for each of (a, b, ξ).
type Matrix = [[f64; 3]; 3];

/// The correction is 0 / 0 at the estimate, and changes slowly, so it is taken no nearer than this r.
const NEAREST: f64 = 0.1;

/// The share of r that is kept, on stepping back from a station where the correction does not exist.
const RETREAT: f64 = 0.7;

/// The correction is of order 1 / √n. One beyond this means that the expansion has broken down.
const LARGEST_CORRECTION: f64 = 2.0;

impl Likelihood<'_> {
    /// The interval of a return level within which r* is below its critical value. Where that does not
    /// apply it is the plain profile interval, with a warning that says why.
    pub(crate) fn modified_interval(
        &self,
        law: &Parameters,
        period: ReturnPeriod,
        confidence: Confidence,
    ) -> Result<Interval> {
        let level = Level::new(self, law, period)?;
        let critical = critical_value(confidence);
        let limits = TangentModel::new(self, &level)
            .and_then(|model| Ok([model.limit(-critical)?, model.limit(critical)?]));
        match limits {
            Ok(limits) => Ok(level.interval(limits)),
            Err(error) => {
                let warning = Warning::UnmodifiedProfile { reason: error.to_string() };
                Ok(self.profile_interval(law, period, confidence)?.with_warnings([warning]))
            }
        }
    }
}

/// The exponential family that touches the model at the data.
struct TangentModel<'a> {
    likelihood: &'a Likelihood<'a>,
    level: &'a Level<'a>,
    /// V: for each value, how it moves with the location, the scale and the shape at the maximum, when its
    /// probability is held. Any three mixtures of those give the same q.
    directions: Vec<[f64; 3]>,
    /// φ at the maximum.
    canonical_at_top: [f64; 3],
    /// |j|^½ / |∂φ/∂θ| at the maximum, where j is the observed information.
    factor: f64,
}

impl<'a> TangentModel<'a> {
    fn new(likelihood: &'a Likelihood<'a>, level: &'a Level<'a>) -> Result<Self> {
        if !likelihood.terms.is_empty() {
            return Err(error!(Unsupported, "it needs floods that are all known exactly"));
        }
        if likelihood.prior.is_some() {
            return Err(error!(Unsupported, "it needs a likelihood with no shape prior"));
        }
        let top = level.top().point;
        let direction = |&value: &f64| {
            let x = likelihood.standardise(value);
            let [shape] = Expansion::variables([top.shape]);
            let y = reduced_variate_at(x, top).value;
            let z = likelihood.variate().at_same_probability(y, shape).stretch(shape);
            [1.0, x, z.gradient[0]]
        };
        let directions = likelihood.values.iter().map(direction).collect();
        let mut model =
            Self { likelihood, level, directions, canonical_at_top: [0.0; 3], factor: 0.0 };
        let (canonical, jacobian) = model.canonical(top);
        let hessian = likelihood.expand(&top).ok_or_else(broken_down)?.hessian;
        model.canonical_at_top = canonical;
        model.factor = model.volume(hessian).sqrt() / model.volume(jacobian);
        Ok(model)
    }

    /// The station at which r* is `target`, where r is positive above the estimate.
    fn limit(&self, target: f64) -> Result<Station> {
        const FIRST_STEP: f64 = 0.2;
        const TOLERANCE: f64 = 1e-8;
        let mut failure = None;
        let gap = |root: f64| match self.correction(root.abs().max(NEAREST).copysign(root)) {
            Ok(correction) => root + correction - target,
            Err(error) => {
                failure = Some(error);
                f64::NAN
            }
        };
        let bounds = (target - LARGEST_CORRECTION, target + LARGEST_CORRECTION);
        let root = roots::increasing(gap, target, FIRST_STEP, bounds, TOLERANCE);
        self.level.station(root.map_err(|_| failure.unwrap_or_else(broken_down))?)
    }

    /// ln(q / r) / r, at the station whose signed root is r.
    fn correction(&self, root: f64) -> Result<f64> {
        let station = self.level.station(root)?;
        // q needs a maximum that is not held on a bound. The correction changes slowly, so one from
        // nearer to the estimate stands in.
        if self.likelihood.is_shape_limit(station.point.shape) {
            return if root.abs() > 2.0 * NEAREST {
                self.correction(RETREAT * root)
            } else {
                Err(broken_down())
            };
        }
        let correction = (self.q(&station)? / root.abs()).ln() / root;
        if correction.is_finite() { Ok(correction) } else { Err(broken_down()) }
    }

    /// |q| = |φ̂ − φ, ∂φ/∂λ| / |∂φ̂/∂θ| × |ĵ|^½ / |j_λλ|^½, where λ are the two other parameters and a hat
    /// marks the maximum.
    fn q(&self, station: &Station) -> Result<f64> {
        let by_nuisance = self.level.around(station).into_array();
        let (canonical, jacobian) = self.canonical(station.point);
        let slope = |row: usize, nuisance: usize| -> f64 {
            (0..3).map(|i| jacobian[row][i] * by_nuisance[i].gradient[nuisance]).sum()
        };
        // The level takes the place of b, between the two others.
        let departure = from_fn(|row| {
            [slope(row, 0), self.canonical_at_top[row] - canonical[row], slope(row, 1)]
        });
        let here = self.likelihood.expand(&station.point).ok_or_else(broken_down)?;
        let [[first, mixed], [_, second]] = here.substitute(&by_nuisance).hessian;
        let nuisance = [[first, 0.0, mixed], [0.0, 1.0, 0.0], [mixed, 0.0, second]];
        Ok(self.volume(departure) * self.factor / self.volume(nuisance).sqrt())
    }

    /// φ = Σ Vᵢ ∂ℓ/∂xᵢ, and its derivatives in (a, b, ξ).
    fn canonical(&self, point: Point) -> ([f64; 3], Matrix) {
        let Point { b, shape, .. } = point;
        let mut canonical = [0.0; 3];
        let mut jacobian = [[0.0; 3]; 3];
        for (&value, direction) in self.likelihood.values.iter().zip(&self.directions) {
            let x = self.likelihood.standardise(value);
            let f = densities::ln_density(self.likelihood.sampling, point.z(x), shape);
            // ∂ℓ/∂x is b ∂f/∂z, and these are its slopes.
            let slopes = [-b * f.z_z, f.z + b * x * f.z_z, b * f.z_shape];
            for row in 0..3 {
                canonical[row] += direction[row] * b * f.z;
                jacobian[row] = from_fn(|i| jacobian[row][i] + direction[row] * slopes[i]);
            }
        }
        if matches!(self.likelihood.sampling, Sampling::Peaks { .. }) {
            // The number of peaks is Poisson, and its canonical parameter is the logarithm of their
            // rate (Davison, Fraser and Reid, 2006). That is −y at the threshold.
            let y = reduced_variate_at(0.0, point);
            canonical[0] = y.value;
            jacobian[0] = y.gradient;
        }
        (canonical, jacobian)
    }

    /// The size of the determinant, over the rows and columns of the parameters that are estimated.
    fn volume(&self, matrix: Matrix) -> f64 {
        let free = self.likelihood.free();
        let entry = |row: usize, column: usize| {
            let is_free = free.contains(&row) && free.contains(&column);
            if is_free { matrix[row][column] } else { f64::from(row == column) }
        };
        small::determinant(from_fn(|row| from_fn(|column| entry(row, column)))).abs()
    }
}

fn broken_down() -> floodfreq_core::Error {
    error!(NoSolution, "its expansion breaks down for these floods")
}
