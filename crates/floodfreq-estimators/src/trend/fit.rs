use floodfreq_core::{FrequencyCurve, Result, Warning, ensure, error};
use floodfreq_distributions::{Continuous, Gev, Gumbel, Pearson3};
use floodfreq_numerics::linalg;
use floodfreq_numerics::private::search::{Summit, maximise_with_derivatives};
use ndarray::{Array1, Array2, ArrayView2, AsArray, aview1, s};

use super::TrendCurve;
use super::likelihood::{FIRST_SLOPE, LN_SCALE, LOCATION, Problem, SHAPE, Sampling};
use crate::likelihood::{GEV_SHAPES, Variate, akaike};
use crate::sample::sign_warnings;
use crate::{ExtremeValueCurve, ShapePrior};

/// A fitted [`Trend`](super::Trend).
///
/// Its coefficients are the location, ln scale and the shape where every covariate is 0, then the slopes of the
/// location, then those of ln scale.
#[derive(Clone, Debug)]
pub struct TrendFit {
    pub(super) problem: Problem,
    pub(super) summit: Summit,
    steady: Option<f64>,
    pub(super) warnings: Vec<Warning>,
}

impl TrendFit {
    pub(super) fn new(
        problem: Problem,
        steady: Result<Gev>,
        of_floods: &[Warning],
    ) -> Result<Self> {
        let point = |law: &Gev| {
            let centre = [
                (law.location() - problem.origin) / problem.unit,
                (law.scale() / problem.unit).ln(),
                law.shape(),
            ];
            centre.into_iter().chain(problem.terms.iter().map(|_| 0.0)).collect::<Vec<_>>()
        };
        // A strong trend can leave the steady likelihood with no maximum.
        let mut plain = point(&Gumbel::from_l_moments(&problem.sample.l_moments())?.into());
        if let Sampling::Excesses { threshold, .. } = problem.sampling {
            plain[LOCATION] = (threshold - problem.origin) / problem.unit;
        }
        let steady = steady.ok().map(|law| point(&law));
        let mut scratch = problem.scratch();
        let mut climb = |start: &Vec<f64>| {
            let summit = maximise_with_derivatives(
                &mut |point, out| problem.evaluate(point, Some(out), &mut scratch),
                start,
                &bounds(&problem, start),
                1e-10,
            )
            .ok()?;
            (GEV_SHAPES.0 < summit.point[SHAPE] && summit.point[SHAPE] < GEV_SHAPES.1)
                .then_some(summit)
        };
        let summit = steady.iter().chain([&plain]).find_map(&mut climb).ok_or_else(|| {
            error!(NoSolution, "the likelihood with this trend has no maximum with a shape between -1 and 2; use fewer covariates")
        })?;
        let steady = steady.and_then(|point| problem.evaluate(&point, None, &mut scratch));
        let warnings = of_floods
            .iter()
            .cloned()
            .chain(sign_warnings(problem.sample.values()))
            .chain(Variate::Gumbel.shape_warning(summit.point[SHAPE]))
            .collect();
        Ok(Self { problem, summit, steady, warnings })
    }

    /// The coefficients, in the units of the floods and the covariates.
    pub fn coefficients(&self) -> Array1<f64> {
        self.coefficients_after(&[])
    }

    /// Their covariance, from the observed information. A threshold has no variance.
    ///
    /// # Errors
    ///
    /// `NoSolution` if the information is singular.
    pub fn covariance(&self) -> Result<Array2<f64>> {
        let slopes = self.to_own_units().slice_move(s![.., self.first_free()..]);
        Ok(slopes.dot(&self.standard_covariance()?).dot(&slopes.t()))
    }

    /// The log-likelihood.
    pub fn log_likelihood(&self) -> f64 {
        self.summit.value - self.problem.floods as f64 * self.problem.unit.ln()
    }

    /// Akaike's criterion. Lower is better.
    pub fn aic(&self) -> f64 {
        akaike(self.dimension(), self.log_likelihood())
    }

    /// The p-value of the likelihood-ratio test against the steady fit. A small one supports the trend.
    ///
    /// # Errors
    ///
    /// `NoSolution` if the steady likelihood has no maximum; `InvalidArgument` if there is no slope to test.
    pub fn p_value(&self) -> Result<f64> {
        let steady = self.steady.ok_or_else(|| {
            error!(NoSolution, "the steady likelihood has no maximum to test against")
        })?;
        let freedom = self.problem.terms.len() as f64;
        ensure!(freedom > 0.0, InvalidArgument, "there is no covariate to test");
        let chi_squared = Pearson3::new(freedom, (2.0 * freedom).sqrt(), (8.0 / freedom).sqrt())?;
        let deviance = 2.0 * (self.summit.value - steady);
        Ok(chi_squared.sf(deviance))
    }

    /// The frequency curve at one row of covariates, with profile-likelihood intervals. It warns if the row
    /// lies far outside those of the record.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless the row is finite and as long as those that were fitted.
    pub fn at<'a>(&self, covariates: impl AsArray<'a, f64>) -> Result<TrendCurve<'_>> {
        let covariates = covariates.into();
        let row = self.standard_row(covariates)?;
        let far =
            self.problem.terms.iter().filter_map(|term| term.out_of_range(covariates[term.column]));
        let mut warnings = self.warnings.clone();
        Warning::add_to(&mut warnings, far);
        Ok(TrendCurve { fit: self, curve: self.curve_of(&self.summit.point, &row)?, row, warnings })
    }

    /// The chance that `level` is exceeded at least once in a design life, whose years have these rows of
    /// covariates.
    ///
    /// # Errors
    ///
    /// As for [`at`](Self::at).
    pub fn risk(&self, level: f64, years: ArrayView2<'_, f64>) -> Result<f64> {
        ensure!(!level.is_nan(), InvalidArgument, "the level is NaN");
        let rates =
            years.rows().into_iter().map(|row| Ok(self.at(row)?.return_period(level).rate()));
        Ok(-(-rates.sum::<Result<f64>>()?).exp_m1())
    }

    /// What to know before relying on the fit.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The number of coefficients that are estimated.
    pub fn dimension(&self) -> usize {
        self.summit.point.len() - self.first_free()
    }

    /// For the bayes crate: the log posterior, up to a constant, after a change of the estimated
    /// coefficients in standardised units.
    #[doc(hidden)]
    pub fn ln_posterior_after(&self, change: &[f64], prior: &ShapePrior) -> f64 {
        let point = self.moved(change);
        let likelihood = self.problem.evaluate(&point, None, &mut self.problem.scratch());
        likelihood.unwrap_or(f64::NEG_INFINITY) + prior.ln_density(point[SHAPE])
    }

    /// For the bayes crate: the coefficients after such a change.
    #[doc(hidden)]
    pub fn coefficients_after(&self, change: &[f64]) -> Array1<f64> {
        let mut coefficients = self.to_own_units().dot(&aview1(&self.moved(change)));
        coefficients[LOCATION] += self.problem.origin;
        coefficients[LN_SCALE] += self.problem.unit.ln();
        coefficients
    }

    /// For the bayes crate: the curve at one row of covariates after each such change.
    #[doc(hidden)]
    pub fn curves_after<'a, 'b>(
        &self,
        changes: impl Iterator<Item = &'b [f64]>,
        covariates: impl AsArray<'a, f64>,
    ) -> Result<Vec<ExtremeValueCurve>> {
        let row = self.standard_row(covariates)?;
        changes.map(|change| self.curve_of(&self.moved(change), &row)).collect()
    }

    fn moved(&self, change: &[f64]) -> Vec<f64> {
        let mut point = self.summit.point.clone();
        point[self.first_free()..].iter_mut().zip(change).for_each(|(own, change)| *own += change);
        point
    }

    fn first_free(&self) -> usize {
        usize::from(matches!(self.problem.sampling, Sampling::Excesses { .. }))
    }

    fn standard_covariance(&self) -> Result<Array2<f64>> {
        linalg::positive_inverse(
            (-&self.summit.hessian.slice(s![self.first_free().., self.first_free()..])).view(),
        )
    }

    /// The matrix that takes a point to the coefficients, but for the origin and the unit of the floods.
    fn to_own_units(&self) -> Array2<f64> {
        let units = [self.problem.unit, 1.0];
        let mut matrix = Array2::eye(self.summit.point.len());
        matrix[[LOCATION, LOCATION]] = units[LOCATION];
        for (term, i) in self.problem.terms.iter().zip(FIRST_SLOPE..) {
            matrix[[i, i]] = units[term.part] / term.deviation;
            matrix[[term.part, i]] = -term.mean * matrix[[i, i]];
        }
        matrix
    }

    /// The standardised covariate of each term.
    fn standard_row<'a>(&self, covariates: impl AsArray<'a, f64>) -> Result<Vec<f64>> {
        let row = covariates.into();
        let width = self.problem.width;
        ensure!(
            row.len() == width && row.iter().all(|x| x.is_finite()),
            InvalidArgument,
            "a row needs {width} finite covariates, not {row}"
        );
        Ok(self
            .problem
            .terms
            .iter()
            .map(|term| (row[term.column] - term.mean) / term.deviation)
            .collect())
    }

    /// The standardised location, ln scale and shape at a standardised row.
    pub(super) fn local(&self, point: &[f64], row: &[f64]) -> [f64; 3] {
        let mut local = [point[LOCATION], point[LN_SCALE], point[SHAPE]];
        for ((term, x), slope) in self.problem.terms.iter().zip(row).zip(&point[FIRST_SLOPE..]) {
            local[term.part] += slope * x;
        }
        local
    }

    fn curve_of(&self, point: &[f64], row: &[f64]) -> Result<ExtremeValueCurve> {
        let [location, ln_scale, shape] = self.local(point, row);
        let Problem { origin, unit, .. } = &self.problem;
        match self.problem.sampling {
            Sampling::Excesses { threshold, rate } => {
                ExtremeValueCurve::new([threshold, unit * ln_scale.exp(), shape], Some(rate))
            }
            _ => ExtremeValueCurve::new(
                [origin + unit * location, unit * ln_scale.exp(), shape],
                None,
            ),
        }
    }
}

/// The ranges of a search. The location of excesses stays at that of `point`.
pub(super) fn bounds(problem: &Problem, point: &[f64]) -> Vec<(f64, f64)> {
    let mut bounds = vec![(f64::NEG_INFINITY, f64::INFINITY); point.len()];
    bounds[SHAPE] = GEV_SHAPES;
    if let Sampling::Excesses { .. } = problem.sampling {
        bounds[LOCATION] = (point[LOCATION], point[LOCATION]);
    }
    bounds
}
