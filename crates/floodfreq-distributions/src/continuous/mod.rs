//! The laws of flood sizes.

#[macro_use]
mod shaped;

mod generalised_logistic;
mod generalised_normal;
mod gev;
mod gev_series;
mod gpd;
mod kappa;
mod log_pearson3;
mod many;
mod pearson3;
mod sorted;
mod wakeby;

use std::fmt::Debug;
use std::ops::RangeInclusive;

use floodfreq_core::{FrequencyCurve, Result, ReturnPeriod, ensure};
use floodfreq_numerics::private::fill_open_uniform;
use floodfreq_numerics::private::lanes::{LANES, Row};
use floodfreq_numerics::random::Stream;
use floodfreq_numerics::vector::{self, Real};
use ndarray::AsArray;
use rand::Rng;
use rand::distr::Distribution;

pub use self::generalised_logistic::GeneralisedLogistic;
pub use self::generalised_normal::GeneralisedNormal;
pub use self::gev::{Gev, Gumbel};
pub use self::gpd::{Exponential, Gpd};
pub use self::kappa::Kappa;
pub use self::log_pearson3::LogPearson3;
pub use self::pearson3::Pearson3;
pub use self::wakeby::Wakeby;
use crate::sealed::{InFamily, Sealed};
use crate::{LMoments, Moments};

/// A continuous distribution.
///
/// Parameters are checked once, by the constructor. No query fails or panics: NaN, or a probability
/// outside [0, 1], gives NaN. The methods that end in `_each` transform a slice in place, with
/// vector instructions wherever the formula allows.
///
/// As a [`FrequencyCurve`], a distribution is taken to be that of annual maxima.
///
/// Code that is written against it serves every family.
///
/// ```
/// use floodfreq_distributions::{Continuous, GeneralisedLogistic, Gev, LMoments};
///
/// fn century<D: Continuous>(record: &LMoments) -> floodfreq_core::Result<f64> {
///     Ok(D::from_l_moments(record)?.quantile(0.99))
/// }
///
/// // The same mean, spread and skew, and yet different floods.
/// let record = LMoments::new(100.0, 20.0, &[0.2])?;
/// assert!(century::<GeneralisedLogistic>(&record)? > century::<Gev>(&record)?);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
pub trait Continuous:
    Sealed
    + InFamily
    + Distribution<f64>
    + FrequencyCurve
    + Copy
    + Debug
    + PartialEq
    + Send
    + Sync
    + 'static
{
    /// The family's name, as it would stand in a sentence.
    const NAME: &'static str;

    /// The number of parameters.
    const PARAMETERS: usize;

    /// Whether the location, scale and shape are those of the base-10 logarithm of the flow.
    const LOGARITHMIC: bool = false;

    /// The member of the family with these parameters, and 0 for any further ones.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` if a parameter is out of range, or if the family has no shape and `shape`
    /// is not 0.
    fn from_parameters(location: f64, scale: f64, shape: f64) -> Result<Self>;

    /// For the other crates: the member with these parameters, in the order of `parameters`, unless
    /// their number is wrong.
    #[doc(hidden)]
    fn from_list(parameters: &[f64]) -> Option<Result<Self>> {
        match (Self::PARAMETERS, parameters) {
            (2, &[location, scale]) => Some(Self::from_parameters(location, scale, 0.0)),
            (3, &[location, scale, shape]) => Some(Self::from_parameters(location, scale, shape)),
            _ => None,
        }
    }

    /// The location parameter.
    fn location(&self) -> f64;

    /// The scale parameter.
    fn scale(&self) -> f64;

    /// The shape parameter: positive for a heavy upper tail, and 0 in a family that has none.
    fn shape(&self) -> f64;

    /// The logarithm of the density, which stays finite where the density underflows. It is −∞
    /// outside the support, and at an end point that the shape sets.
    fn ln_pdf(&self, x: f64) -> f64;

    /// P(X ≤ x).
    fn cdf(&self, x: f64) -> f64;

    /// P(X > x), the survival function, accurate where it is tiny.
    fn sf(&self, x: f64) -> f64;

    /// The x with P(X ≤ x) = p.
    fn quantile(&self, p: f64) -> f64;

    /// The x with P(X > x) = p, the inverse survival function, accurate for tiny p.
    fn isf(&self, p: f64) -> f64;

    /// The mean, variance, skewness and kurtosis.
    fn moments(&self) -> Moments;

    /// The L-moments, which exist whenever the mean does.
    fn l_moments(&self) -> Option<LMoments>;

    /// The member of the family that has these L-moments, using as many as it has parameters.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` if too few ratios are given; `NoSolution`, naming the bound that is
    /// broken, if no member has them.
    fn from_l_moments(l_moments: &LMoments) -> Result<Self>;

    /// The names and values of the location, the scale, the shape and any further parameters.
    fn parameters(&self) -> Vec<(&'static str, f64)> {
        three_named(self).into()
    }

    /// The density.
    fn pdf(&self, x: f64) -> f64 {
        self.ln_pdf(x).exp()
    }

    /// The lowest and highest values, either of which may be infinite.
    fn support(&self) -> RangeInclusive<f64> {
        self.quantile(0.0)..=self.isf(0.0)
    }

    /// The sum of [`ln_pdf`](Self::ln_pdf) over a sample.
    fn log_likelihood<'a>(&self, values: impl AsArray<'a, f64>) -> f64 {
        values.into().iter().map(|&x| self.ln_pdf(x)).sum()
    }

    /// For the other crates: the log-likelihood of one sample under each location, scale and shape. It is −∞
    /// for parameters that are out of range.
    #[doc(hidden)]
    fn log_likelihood_of_each(parameters: &[[f64; 3]], values: &[f64]) -> Vec<f64> {
        let one = |&[location, scale, shape]: &[f64; 3]| {
            let law = Self::from_parameters(location, scale, shape);
            law.map_or(f64::NEG_INFINITY, |law| law.log_likelihood(values))
        };
        parameters.iter().map(one).collect()
    }

    /// Replaces each value by its [`pdf`](Self::pdf).
    fn pdf_each(&self, values: &mut [f64]) {
        self.ln_pdf_each(values);
        vector::exp(values);
    }

    /// Replaces each value by its [`ln_pdf`](Self::ln_pdf).
    fn ln_pdf_each(&self, values: &mut [f64]) {
        values.iter_mut().for_each(|x| *x = self.ln_pdf(*x));
    }

    /// Replaces each value by its [`cdf`](Self::cdf).
    fn cdf_each(&self, values: &mut [f64]) {
        values.iter_mut().for_each(|x| *x = self.cdf(*x));
    }

    /// Replaces each value by its [`sf`](Self::sf).
    fn sf_each(&self, values: &mut [f64]) {
        values.iter_mut().for_each(|x| *x = self.sf(*x));
    }

    /// Replaces each probability by its [`quantile`](Self::quantile).
    fn quantile_each(&self, values: &mut [f64]) {
        values.iter_mut().for_each(|p| *p = self.quantile(*p));
    }

    /// Replaces each probability by its [`isf`](Self::isf).
    fn isf_each(&self, values: &mut [f64]) {
        values.iter_mut().for_each(|p| *p = self.isf(*p));
    }

    /// Replaces each reduced variate by the level that has the same probability. A reduced variate
    /// is a value of the member with location 0, scale 1 and shape 0 (and for a Kappa, the same h).
    fn expand_each(&self, values: &mut [f64]) {
        match Self::from_parameters(0.0, 1.0, 0.0) {
            Ok(reduced) => reduced.sf_each(values),
            Err(_) => values.fill(f64::NAN),
        }
        self.isf_each(values);
    }

    /// Fills `values` with independent draws.
    fn fill<R: Rng + ?Sized>(&self, rng: &mut R, values: &mut [f64]) {
        fill_open_uniform(rng, values);
        self.isf_each(values);
    }

    /// Fills `values` with a sample in increasing order.
    fn fill_sorted<R: Rng + ?Sized>(&self, rng: &mut R, values: &mut [f64]) {
        self.fill(rng, values);
        floodfreq_numerics::private::order::sort(values);
    }

    /// For the other crates: [`fill_sorted`](Self::fill_sorted) for each column, from its own generator.
    /// Rounding may leave two neighbours out of order.
    #[doc(hidden)]
    fn fill_sorted_rows(&self, streams: &mut [Stream; LANES], rows: &mut [Row]) {
        let mut column = vec![0.0; rows.len()];
        for (lane, stream) in streams.iter_mut().enumerate() {
            self.fill_sorted(stream, &mut column);
            rows.iter_mut().zip(&column).for_each(|(row, &value)| row[lane] = value);
        }
    }

    /// A sample of `n` independent draws.
    fn draw<R: Rng + ?Sized>(&self, rng: &mut R, n: usize) -> Vec<f64> {
        let mut values = vec![0.0; n];
        self.fill(rng, &mut values);
        values
    }
}

/// A law may name a way to find the levels of many of its kind together.
macro_rules! laws_of_annual_maxima {
    ($($law:ident $(: $levels:ident)?),+) => {$(
        impl Sealed for $law {}

        impl FrequencyCurve for $law {
            fn return_level(&self, period: ReturnPeriod) -> f64 {
                self.isf(period.exceedance())
            }

            fn return_period(&self, level: f64) -> ReturnPeriod {
                ReturnPeriod::from_exceedance(self.sf(level))
            }

            $(fn return_level_of_each(laws: &[Self], period: ReturnPeriod) -> Vec<f64> {
                many::$levels(laws, period)
            })?
        }
    )+};
}

laws_of_annual_maxima!(
    Exponential: levels,
    GeneralisedLogistic: levels,
    GeneralisedNormal: levels,
    Gev: levels,
    Gpd: levels,
    Gumbel: levels,
    Kappa,
    LogPearson3,
    Pearson3,
    Wakeby
);

fn three_named(law: &impl Continuous) -> [(&'static str, f64); 3] {
    [("location", law.location()), ("scale", law.scale()), ("shape", law.shape())]
}

#[inline]
fn check_no_shape(family: &str, shape: f64) -> Result<()> {
    ensure!(
        shape == 0.0,
        InvalidArgument,
        "the {family} distribution has no shape, so give 0, not {shape}"
    );
    Ok(())
}

#[inline]
fn check_parameters(family: &str, location: f64, scale: f64, shape: f64) -> Result<()> {
    ensure!(
        location.is_finite(),
        InvalidArgument,
        "the location of a {family} distribution must be finite, not {location}"
    );
    ensure!(
        scale.is_normal() && scale > 0.0,
        InvalidArgument,
        "the scale of a {family} distribution must be positive and finite, not {scale}"
    );
    ensure!(
        shape.is_finite(),
        InvalidArgument,
        "the shape of a {family} distribution must be finite, not {shape}"
    );
    Ok(())
}

/// p, or NaN if it is not a probability.
#[inline(always)]
fn probability<V: Real>(p: V) -> V {
    p.replace(p.below(0.0), f64::NAN).replace(p.above(1.0), f64::NAN)
}
