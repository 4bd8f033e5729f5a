use std::f64::consts::LN_2;

use floodfreq_core::Result;
use floodfreq_numerics::private::lanes::{Row, map_rows};
use floodfreq_numerics::private::special::{gamma_slope, ln_gamma_difference};
use floodfreq_numerics::roots;
use floodfreq_numerics::vector::Real;

use super::kappa::ReducedKappa;
use super::shaped::{Reduced, Shaped, stretch};
use super::{Continuous, gev_series as series};
use crate::LMoments;

/// The generalised extreme-value distribution: the limiting law of maxima.
///
/// F(x) = exp(−(1 + ξz)^(−1/ξ)), with z = (x − location) / scale and shape ξ (Jenkinson, 1955).
/// It is bounded below when ξ > 0 and above when ξ < 0, and has moments of order below 1/ξ.
///
/// ```
/// use floodfreq_core::{FrequencyCurve, ReturnPeriod};
/// use floodfreq_distributions::{Continuous, Gev};
///
/// // A positive shape is a heavy tail. Hosking's k has the other sign.
/// let heavy = Gev::new(100.0, 30.0, 0.2)?;
/// assert_eq!(heavy, Gev::from_hosking(100.0, 30.0, -0.2)?);
/// assert_eq!(heavy.return_level(ReturnPeriod::annual(100.0)?).round(), 326.0);
/// // With a negative one, no flood exceeds location − scale / shape.
/// assert_eq!(Gev::new(100.0, 30.0, -0.2)?.sf(250.1), 0.0);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq)]
pub struct Gev(Shaped<ReducedGumbel>);

three_parameters!(Gev, ReducedGumbel);

impl Continuous for Gev {
    const NAME: &'static str = "GEV";

    shaped_methods!(3);

    fn from_l_moments(l_moments: &LMoments) -> Result<Self> {
        let [t3] = l_moments.ratios_for(Self::NAME)?;
        let shape = shape_for_l_skewness(t3)?;
        let (location, scale) = l_moments.location_and_scale(Self::mean_and_l_scale(shape));
        Self::new(location, scale, shape)
    }
}

/// The Gumbel distribution, F(x) = exp(−exp(−(x − location) / scale)): the [`Gev`] with shape 0.
///
/// ```
/// use floodfreq_core::{FrequencyCurve, ReturnPeriod};
/// use floodfreq_distributions::Gumbel;
///
/// // The 100-year flood lies 4.6 scales above the location.
/// let flood = Gumbel::new(100.0, 30.0)?.return_level(ReturnPeriod::annual(100.0)?);
/// assert_eq!(flood.round(), 238.0);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq)]
pub struct Gumbel(Shaped<ReducedGumbel>);

two_parameters!(Gumbel, Gev, ReducedGumbel);

impl Continuous for Gumbel {
    const NAME: &'static str = "Gumbel";

    shaped_methods!(2);

    fn from_l_moments(l_moments: &LMoments) -> Result<Self> {
        const EULER: f64 = 0.5772156649015329;
        let (location, scale) = l_moments.location_and_scale([EULER, LN_2]);
        Self::new(location, scale)
    }
}

impl Gev {
    /// For the other crates: λ₁ and λ₂ at location 0 and scale 1, which are (Γ(1 − ξ) − 1) / ξ and
    /// Γ(1 − ξ) (2^ξ − 1) / ξ (Hosking, 1990).
    #[doc(hidden)]
    #[inline]
    pub fn mean_and_l_scale(shape: f64) -> [f64; 2] {
        if shape.abs() <= series::MOST_SHAPE {
            return series::mean_and_l_scale(shape);
        }
        let slope = -gamma_slope(1.0, -shape);
        [stretch(shape, slope), (shape * slope).exp() * stretch(shape, LN_2)]
    }

    /// For the other crates: the location, the scale and the shape that have the λ₁, λ₂ and λ₃ of each lane. The
    /// shape is NaN where the L-skewness is not one of the usual.
    #[doc(hidden)]
    pub fn from_lambdas_of_each(lambdas: &[Row; 3]) -> [Row; 3] {
        let mut parameters = [Row::default(); 3];
        let outputs = parameters.each_mut().map(|row| &mut row[..]);
        map_rows(&series::FromLambdas, lambdas.each_ref().map(|row| &row[..]), outputs);
        parameters
    }
}

#[inline]
fn shape_for_l_skewness(t3: f64) -> Result<f64> {
    let away = t3 - series::MIDDLE_L_SKEWNESS;
    if away.abs() <= series::MOST_AWAY {
        Ok(away.polynomial(&series::SHAPE))
    } else {
        search_for_shape(t3)
    }
}

/// Solves (1 + τ₃) / 2 = 2^ξ (1.5^ξ − 1) / (2^ξ − 1), whose logarithm is nearly linear in ξ.
fn search_for_shape(t3: f64) -> Result<f64> {
    const LN_1_5: f64 = 0.4054651081081644;
    const AT_ZERO: f64 = LN_1_5 / LN_2;
    const SLOPE: f64 = 0.5 * (LN_1_5 + LN_2);
    const CURVATURE: f64 = (LN_1_5 * LN_1_5 - LN_2 * LN_2) / 24.0;
    let target = (0.5 * (1.0 + t3) / AT_ZERO).ln();
    let equation = |shape: f64| {
        if shape.abs() < 1e-4 {
            // The next term, of order ξ⁴ / 10⁴, is below rounding here.
            return (shape * (SLOPE + CURVATURE * shape) - target, SLOPE + 2.0 * CURVATURE * shape);
        }
        let above = (shape * LN_1_5).exp_m1();
        let below = (shape * LN_2).exp_m1();
        (
            shape * LN_2 + (above / (below * AT_ZERO)).ln() - target,
            LN_1_5 + LN_1_5 / above - LN_2 / below,
        )
    };
    let linear = target / SLOPE;
    roots::newton(equation, linear / (1.0 + CURVATURE / SLOPE * linear), (-60.0, 1.0), 1e-7)
}

#[derive(Clone, Copy, PartialEq)]
struct ReducedGumbel;

impl Reduced for ReducedGumbel {
    #[inline(always)]
    fn ln_pdf<V: Real>(&self, y: V) -> V {
        -y - (-y).exp()
    }

    #[inline(always)]
    fn cdf<V: Real>(&self, y: V) -> V {
        (-(-y).exp()).exp()
    }

    #[inline(always)]
    fn sf<V: Real>(&self, y: V) -> V {
        -(-(-y).exp()).exp_m1()
    }

    #[inline(always)]
    fn at_ln_cdf<V: Real>(&self, ln_cdf: V) -> V {
        -(-ln_cdf).ln()
    }

    fn has_moment(&self, t: f64) -> bool {
        t < 1.0
    }

    /// The cumulant generating function is ln Γ(1 − t).
    fn cumulant_differences(&self, shape: f64) -> [f64; 4] {
        let difference = |order| ln_gamma_difference(order, 1.0, -shape);
        [-gamma_slope(1.0, -shape), difference(2), -difference(3), difference(4)]
    }

    fn lambdas(&self, shape: f64) -> [f64; 5] {
        ReducedKappa::new(0.0).lambdas(shape)
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;

    #[test]
    fn the_series_agree_with_the_general_formulas() {
        for step in -100..=100 {
            let t3 = series::MIDDLE_L_SKEWNESS + 0.005 * f64::from(step);
            let shape = shape_for_l_skewness(t3).unwrap();
            assert_relative_eq!(shape, search_for_shape(t3).unwrap(), epsilon = 1e-13);

            let shape = series::MOST_SHAPE * 0.01 * f64::from(step);
            let lambdas = ReducedGumbel.lambdas(shape);
            assert_relative_eq!(
                Gev::mean_and_l_scale(shape)[..],
                lambdas[..2],
                epsilon = 1e-14,
                max_relative = 1e-14
            );
        }
    }
}
