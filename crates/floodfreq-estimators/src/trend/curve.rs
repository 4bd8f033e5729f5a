use floodfreq_core::{
    Confidence, FrequencyCurve, Interval, Result, ReturnPeriod, Uncertainty, Warning, error,
};
use floodfreq_numerics::private::search::{Derivatives, Summit, maximise_with_derivatives};
use floodfreq_numerics::private::special::ShapeMap;
use floodfreq_numerics::{Expansion, roots};
use ndarray::{Array1, Array2, aview1};

use super::TrendFit;
use super::fit::bounds;
use super::likelihood::{FIRST_SLOPE, LN_SCALE, LOCATION, SHAPE, Sampling};
use crate::ExtremeValueCurve;
use crate::intervals::check_period;
use crate::likelihood::{GEV_SHAPES, critical_value};

/// A [`TrendFit`] at one row of covariates: a [`FrequencyCurve`] with profile-likelihood intervals.
#[derive(Clone, Debug)]
pub struct TrendCurve<'a> {
    pub(super) fit: &'a TrendFit,
    pub(super) curve: ExtremeValueCurve,
    pub(super) row: Vec<f64>,
    pub(super) warnings: Vec<Warning>,
}

impl TrendCurve<'_> {
    /// The curve and its parameters.
    pub fn curve(&self) -> &ExtremeValueCurve {
        &self.curve
    }

    /// That of the peaks, or −∞ for annual maxima.
    fn threshold(&self) -> f64 {
        match self.fit.problem.sampling {
            Sampling::Excesses { threshold, .. } | Sampling::Process { threshold, .. } => threshold,
            Sampling::Maxima => f64::NEG_INFINITY,
        }
    }

    /// The maximum of the likelihood when the standardised level at reduced variate `y` is `level`.
    ///
    /// Here a point's first two coordinates are the location and ln scale at this row. One of them follows from
    /// the level: the scale where it can, since moving it keeps the curve nearer to the data.
    fn constrained(
        &self,
        y: f64,
        level: f64,
        start: &[f64],
        scratch: &mut Array2<f64>,
    ) -> Result<Summit> {
        let problem = &self.fit.problem;
        let n = start.len();
        // The level takes the place of one parameter, which then follows from the others. Near the location a
        // level says little of the scale.
        let dependent = if y > 1.0 || self.curve.rate().is_some() { LN_SCALE } else { LOCATION };
        // From the parameters at this row to those at the centre of the covariates.
        let mut recentre = Array2::eye(n);
        for ((term, x), i) in problem.terms.iter().zip(&self.row).zip(FIRST_SLOPE..) {
            recentre[[term.part, i]] = -x;
        }
        let mut objective = |free: &[f64], Derivatives { gradient, hessian }: Derivatives<'_>| {
            let [location, ln_scale, shape] =
                Expansion::variables([free[LOCATION], free[LN_SCALE], free[SHAPE]]);
            let rise = Expansion::constant(y).stretch(shape);
            let solved = if dependent == LN_SCALE {
                ((level - location) / rise).ln()
            } else {
                level - ln_scale.exp() * rise
            };
            let mut local = Array1::from(free.to_vec());
            let mut slopes = Array2::eye(n);
            local[dependent] = solved.value;
            (0..3).for_each(|i| slopes[[dependent, i]] = solved.gradient[i]);
            let value = problem.evaluate(
                recentre.dot(&local).as_slice()?,
                Some(Derivatives { gradient, hessian }),
                scratch,
            )?;
            // The chain rule: the Hessian is Jᵀ H J, plus the slope in the dependent parameter times its own Hessian.
            let slopes = recentre.dot(&slopes);
            let pull = gradient[dependent];
            let mut bent = slopes
                .t()
                .dot(&ndarray::ArrayView2::from_shape([n, n], hessian).ok()?)
                .dot(&slopes);
            (0..9).for_each(|k| bent[[k / 3, k % 3]] += pull * solved.hessian[k / 3][k % 3]);
            let sloped = slopes.t().dot(&aview1(gradient));
            gradient
                .iter_mut()
                .chain(hessian)
                .zip(sloped.iter().chain(&bent))
                .for_each(|(out, own)| *out = *own);
            Some(value)
        };
        let mut bounds = bounds(problem, start);
        bounds[dependent] = (start[dependent], start[dependent]);
        maximise_with_derivatives(&mut objective, start, &bounds, 1e-10)
    }

    /// One limit, in standardised units, and the shape there.
    fn limit(&self, y: f64, sign: f64, critical: f64) -> Result<(f64, f64)> {
        let mut point = self.fit.summit.point.clone();
        let [location, ln_scale, shape] = self.fit.local(&point, &self.row);
        point[LOCATION] = location;
        point[LN_SCALE] = ln_scale;
        let rise = ln_scale.exp() * ShapeMap::new(shape).apply(y);
        let mut scratch = self.fit.problem.scratch();
        let estimate = location + rise;
        let mut reached = 0.0;
        let stride = (rise.abs() + f64::from(self.curve.rate().is_none()) * ln_scale.exp()) * 0.5
            / (self.fit.problem.floods as f64).sqrt();
        // Each distance is approached from the last that was solved, in steps that halve when one fails. Where
        // none succeeds the likelihood has fallen to nothing.
        let excess = |distance: f64| {
            let mut step = distance - reached;
            for _ in 0..60 {
                let next = if step.abs() >= (distance - reached).abs() {
                    distance
                } else {
                    reached + step
                };
                let Ok(summit) = self.constrained(y, estimate + sign * next, &point, &mut scratch)
                else {
                    step *= 0.5;
                    continue;
                };
                let excess =
                    (2.0 * (self.fit.summit.value - summit.value)).max(0.0).sqrt() - critical;
                point = summit.point;
                reached = next;
                if next == distance || (excess > 0.0 && next < distance) {
                    return excess;
                }
                step *= 1.5;
            }
            f64::NAN
        };
        let distance = roots::increasing(excess, 0.0, stride, (0.0, f64::MAX), 1e-7 * stride);
        let distance = distance.map_err(|_| {
            error!(NoConvergence, "the profile likelihood could not be followed to its limit")
        })?;
        Ok((estimate + sign * distance, point[SHAPE]))
    }
}

impl FrequencyCurve for TrendCurve<'_> {
    floodfreq_core::curve_with_warnings!(|own| own.curve, &own.warnings, above own.threshold());
}

impl Uncertainty for TrendCurve<'_> {
    fn interval(&self, period: ReturnPeriod, confidence: Confidence) -> Result<Interval> {
        check_period(period)?;
        let problem = &self.fit.problem;
        if !self.covers(period) {
            return Ok(Interval::below_threshold(period));
        }
        let y = (self.curve.rate().unwrap_or(1.0) / period.rate()).ln();
        let critical = critical_value(confidence);
        let limits = [self.limit(y, -1.0, critical)?, self.limit(y, 1.0, critical)?];
        let [lower, upper] = limits.map(|(level, _)| problem.origin + problem.unit * level);
        let at_edge =
            limits.into_iter().filter(|&(_, shape)| shape <= GEV_SHAPES.0 || shape >= GEV_SHAPES.1);
        Ok(Interval::new(lower, upper)
            .with_warnings(at_edge.map(|(_, shape)| Warning::IntervalAtShapeLimit { shape })))
    }
}
