//! Standard errors from the observed information, and the delta method.

use floodfreq_core::{Confidence, Interval, Result, ReturnPeriod};
use floodfreq_numerics::{Expansion, linalg};
use ndarray::{Array1, Array2};

use super::{Likelihood, Parameters, Point, critical_value};

impl Likelihood<'_> {
    /// The inverse of the observed information at `law`, in those of location, scale and shape
    /// that are free.
    pub(crate) fn covariance(&self, law: &Parameters) -> Result<Array2<f64>> {
        let units = &[self.unit, self.unit, self.variate().shape_factor()][self.free()];
        let mut covariance = self.standard_covariance(law)?;
        covariance.indexed_iter_mut().for_each(|((i, j), entry)| *entry *= units[i] * units[j]);
        Ok(covariance)
    }

    /// The return level of `law`, give or take a normal quantile times its standard error.
    pub(crate) fn delta_interval(
        &self,
        law: &Parameters,
        period: ReturnPeriod,
        confidence: Confidence,
    ) -> Result<Interval> {
        crate::intervals::check_period(period)?;
        let [location, scale, shape] = self.standard_parameters(law);
        let y = self.reduced_variate(period, shape.value);
        let level = location + scale * self.variate().at_same_probability(y, shape).stretch(shape);
        let gradient = Array1::from(level.gradient[self.free()].to_vec());
        let variance = self.standard_covariance(law)?.dot(&gradient).dot(&gradient);
        let reach = critical_value(confidence) * variance.sqrt();
        Ok(Interval::new(self.flow(level.value - reach), self.flow(level.value + reach)))
    }

    fn standard_covariance(&self, law: &Parameters) -> Result<Array2<f64>> {
        let [location, scale, shape] = self.standard_parameters(law);
        let point = Point { a: location / scale, b: scale.recip(), shape };
        let hessian = self
            .expand(&point.value())
            .map_or([[0.0; 3]; 3], |f| f.substitute(&point.into_array()).hessian);
        let first = self.free().start;
        let information =
            Array2::from_shape_fn([self.free().len(); 2], |(i, j)| -hessian[first + i][first + j]);
        linalg::positive_inverse(information.view())
            .map_err(|error| error.with_context("the fit has no standard errors"))
    }

    /// The location, the scale and ξ of the standardised values.
    fn standard_parameters(&self, law: &Parameters) -> [Expansion<3>; 3] {
        Expansion::variables([
            self.standardise(law.location),
            law.scale / self.unit,
            law.shape / self.variate().shape_factor(),
        ])
    }
}
