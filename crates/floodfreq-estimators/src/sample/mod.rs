//! A checked, sorted sample and its summary statistics.

mod columns;
mod positions;
pub(crate) mod statistics;

use floodfreq_core::{Result, Warning, ensure, error};
use floodfreq_distributions::{Continuous, LMoments};
use floodfreq_numerics::private::order;
use ndarray::AsArray;

pub use self::columns::Columns;
pub use self::positions::PlottingPosition;

/// At least two finite values that are not all equal, in increasing order.
///
/// ```
/// use floodfreq_estimators::Sample;
///
/// let sample = Sample::new(&[4.0, 1.0, 9.0, 2.0])?;
/// assert_eq!(sample.values(), [1.0, 2.0, 4.0, 9.0]);
/// assert_eq!(sample.l_moments().l1(), 4.0);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Sample {
    sorted: Vec<f64>,
    l_moments: LMoments,
}

impl Sample {
    /// Values within this size, and at least its inverse apart, can be squared safely.
    const LARGEST: f64 = 1e150;

    /// Checks and sorts a copy of the values.
    ///
    /// # Errors
    ///
    /// `TooFewValues` for fewer than two; `InvalidData` if one is NaN, infinite or beyond ±1e150,
    /// or if they do not vary.
    pub fn new<'a>(values: impl AsArray<'a, f64>) -> Result<Self> {
        Self::from_vec(values.into().to_vec())
    }

    pub(crate) fn from_vec(mut values: Vec<f64>) -> Result<Self> {
        check_finite(&values)?;
        ensure!(!values.is_empty(), TooFewValues, "the sample is empty");
        ensure!(values.len() > 1, TooFewValues, "the sample has only one value");
        order::sort(&mut values);
        let lowest = values[0];
        let highest = values[values.len() - 1];
        ensure!(
            lowest < highest,
            InvalidData,
            "the sample is constant: all its {} values are {lowest}",
            values.len()
        );
        ensure!(
            highest - lowest >= Self::LARGEST.recip(),
            InvalidData,
            "the values span only {:e}, too little to compute with; use a smaller unit",
            highest - lowest
        );
        Ok(Self { l_moments: statistics::l_moments(&values)?, sorted: values })
    }

    /// Whether a sample can have this lowest and this highest value.
    #[inline]
    pub(crate) fn can_span([lowest, highest]: [f64; 2]) -> bool {
        -Self::LARGEST <= lowest
            && highest <= Self::LARGEST
            && highest - lowest >= Self::LARGEST.recip()
    }

    /// The values, in increasing order.
    pub fn values(&self) -> &[f64] {
        &self.sorted
    }

    /// The unbiased l₁ and l₂, and the ratios t₃ to t₅ as far as the sample's size allows.
    pub fn l_moments(&self) -> LMoments {
        self.l_moments
    }

    /// [`l_moments`](Self::l_moments) of values that are already sorted, with no copy: for the inner
    /// loop of a simulation.
    ///
    /// # Errors
    ///
    /// `InvalidData` unless there are two, they are in increasing order, and they vary;
    /// `InvalidArgument` if one is not finite.
    #[inline]
    #[doc(hidden)]
    pub fn l_moments_of_sorted(sorted: &[f64]) -> Result<LMoments> {
        let in_order =
            sorted.iter().zip(sorted.iter().skip(1)).fold(true, |all, (a, b)| all & (a <= b));
        ensure!(
            in_order && sorted.len() > 1,
            InvalidData,
            "L-moments need two or more values in increasing order"
        );
        statistics::l_moments(sorted)
    }

    /// The L-moments l₁ to l_`count`, not their ratios (Hosking, 1990).
    ///
    /// With no `position` they are unbiased. With one they are the means of P*ᵣ₋₁(pⱼ) xⱼ, for the
    /// shifted Legendre polynomials P*, and their ratios depend on the origin of the values.
    ///
    /// # Errors
    ///
    /// `TooFewValues` if `count` exceeds the sample's size; `NoSolution` if a result overflows,
    /// which takes an order in the hundreds.
    pub fn l_moments_up_to(
        &self,
        count: usize,
        position: Option<PlottingPosition>,
    ) -> Result<Vec<f64>> {
        self.require(count, format_args!("finding {count} L-moments"))?;
        let mut l_moments = vec![0.0; count];
        match position {
            Some(position) => {
                statistics::lambdas_by_position(&self.sorted, position, &mut l_moments)
            }
            None => statistics::unbiased_lambdas(&self.sorted, &mut l_moments),
        }
        match l_moments.iter().position(|l| !l.is_finite()) {
            Some(i) => Err(error!(NoSolution, "the L-moment of order {} overflows", i + 1)),
            None => Ok(l_moments),
        }
    }

    /// The first `count` probability-weighted moments βᵣ = E[X F(X)ʳ], from r = 0 (Greenwood and
    /// others, 1979): unbiased, or with F replaced by a plotting `position`.
    ///
    /// # Errors
    ///
    /// `TooFewValues` if `count` exceeds the sample's size.
    pub fn beta_pwms(&self, count: usize, position: Option<PlottingPosition>) -> Result<Vec<f64>> {
        self.require(count, format_args!("finding {count} weighted moments"))?;
        Ok(statistics::pwms(self.sorted.iter(), count, position))
    }

    /// As [`beta_pwms`](Self::beta_pwms), for αᵣ = E[X (1 − F(X))ʳ].
    ///
    /// # Errors
    ///
    /// `TooFewValues` if `count` exceeds the sample's size.
    pub fn alpha_pwms(&self, count: usize, position: Option<PlottingPosition>) -> Result<Vec<f64>> {
        self.require(count, format_args!("finding {count} weighted moments"))?;
        Ok(statistics::pwms(
            self.sorted.iter().rev(),
            count,
            position.map(PlottingPosition::mirrored),
        ))
    }

    /// An error unless there are at least `count` values for this `purpose`.
    #[inline]
    pub(crate) fn require(&self, count: usize, purpose: impl std::fmt::Display) -> Result<()> {
        let n = self.sorted.len();
        ensure!(
            n >= count,
            TooFewValues,
            "{purpose} needs at least {count} values, and the sample has {n}"
        );
        Ok(())
    }

    /// The base-10 logarithms.
    pub(crate) fn logarithms(&self) -> Result<Self> {
        let (negative, zero) = negatives_and_zeros(&self.sorted);
        ensure!(
            negative + zero == 0,
            InvalidData,
            "a fit to logarithms needs positive flows, but of the values {zero} are zero and \
             {negative} negative; choose a family such as the GEV or Pearson III"
        );
        Self::from_vec(self.sorted.iter().map(|x| x.log10()).collect())
    }

    /// Adds a warning for each end of the sample that `law` cannot produce.
    pub(crate) fn check_bounds(&self, law: &impl Continuous, warnings: &mut Vec<Warning>) {
        let (lower, upper) = law.support().into_inner();
        let lowest = self.sorted[0];
        let highest = self.sorted[self.sorted.len() - 1];
        if lowest < lower {
            warnings.push(Warning::BoundExcludesObservation { bound: lower, observation: lowest });
        }
        if highest > upper {
            warnings.push(Warning::BoundExcludesObservation { bound: upper, observation: highest });
        }
    }
}

fn negatives_and_zeros(sorted: &[f64]) -> (usize, usize) {
    let negative = sorted.iter().take_while(|&&x| x < 0.0).count();
    (negative, sorted[negative..].iter().take_while(|&&x| x == 0.0).count())
}

/// What is odd about sorted values as flows.
pub(crate) fn sign_warnings(sorted: &[f64]) -> Vec<Warning> {
    let (negative, zero) = negatives_and_zeros(sorted);
    let zeros = (zero > 0).then_some(Warning::ZeroFlows { count: zero });
    zeros
        .into_iter()
        .chain((negative > 0).then_some(Warning::NegativeValues { count: negative }))
        .collect()
}

/// An error that names the first value that cannot be computed with.
pub(crate) fn check_finite(values: &[f64]) -> Result<()> {
    let usable = |x: &f64| x.abs() <= Sample::LARGEST;
    // The fold has no early exit, so it is vectorised.
    if values.iter().fold(true, |all, x| all & usable(x)) {
        return Ok(());
    }
    let index = values.iter().take_while(|x| usable(x)).count();
    let number = index + 1;
    let value = values[index];
    Err(if value.is_finite() {
        error!(InvalidData, "value {number} of the sample, {value:e}, is too large to compute with")
    } else {
        error!(InvalidData, "value {number} of the sample is {value}; leave missing values out")
    })
}
