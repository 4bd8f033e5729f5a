//! What tells the families apart: the law of the reduced variate y = ln(1 + ξz) / ξ.

use floodfreq_core::{ReturnPeriod, Warning};
use floodfreq_numerics::Expansion;
use floodfreq_numerics::private::special::{Tails, normal_quantile};

use super::{Point, gamma};

/// The law of y.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Variate {
    /// Of the GEV and the Gumbel.
    Gumbel,
    /// Of the generalised logistic.
    Logistic,
    /// Of the generalised normal.
    Normal,
    /// Of the Pearson III, whose skewness is 2ξ. This law alone depends on ξ.
    LogGamma,
}

/// The ξ of the GEV that are searched. Below −1 the likelihood is unbounded as the upper end point nears
/// the largest value, and at large ξ it is unbounded as the lower one nears the smallest.
pub(crate) const GEV_SHAPES: (f64, f64) = (-0.99, 2.0);

impl Variate {
    /// The family's own shape, over ξ.
    pub(super) fn shape_factor(self) -> f64 {
        match self {
            Self::Gumbel | Self::Logistic | Self::Normal => 1.0,
            Self::LogGamma => 2.0,
        }
    }

    /// The ξ that are searched.
    pub(super) fn shapes(self) -> (f64, f64) {
        match self {
            Self::Gumbel => GEV_SHAPES,
            // Beyond ±1 the density is infinite at its end point.
            Self::Logistic | Self::LogGamma => (-0.99, 0.99),
            // The likelihood is unbounded as the shape grows without limit (Hill, 1963). At 3 the
            // L-skewness is 0.95.
            Self::Normal => (-3.0, 3.0),
        }
    }

    /// t = −ln F(y), the mean number of floods above y in a year.
    pub(super) fn frequency(self, y: Expansion<3>, shape: f64) -> Expansion<3> {
        match self {
            // F = exp(−exp(−y)).
            Self::Gumbel => (-y).exp(),
            // F = 1 / (1 + exp(−y)).
            Self::Logistic => (-y).exp().ln_1p(),
            Self::Normal => y.through(gamma::frequency_in_y(y.value, 0.0)),
            Self::LogGamma => {
                let shape = Point { a: 0.0, b: 0.0, shape }.variables().shape;
                let ln_frequency = gamma::ln_frequency(y.value, shape.value);
                if ln_frequency.is_finite() {
                    ln_frequency.substitute(&[y, shape]).exp()
                } else {
                    // F has rounded to 0 or to 1.
                    Expansion::constant(if y.value > 0.0 { 0.0 } else { f64::INFINITY })
                }
            }
        }
    }

    /// The y of a return period.
    pub(super) fn of_period(self, period: ReturnPeriod, shape: f64) -> f64 {
        let tails = || Tails { lower: (-period.rate()).exp(), upper: period.exceedance() };
        match self {
            Self::Gumbel => -period.rate().ln(),
            Self::Logistic => -period.rate().exp_m1().ln(),
            Self::Normal => {
                let Tails { lower, upper } = tails();
                normal_quantile(lower.min(upper)).copysign(lower - upper)
            }
            Self::LogGamma => gamma::quantile(tails(), shape),
        }
    }

    /// `y` as a function of the shape, when its probability is held.
    pub(super) fn at_same_probability<const N: usize>(
        self,
        y: f64,
        shape: Expansion<N>,
    ) -> Expansion<N> {
        match self {
            Self::Gumbel | Self::Logistic | Self::Normal => Expansion::constant(y),
            Self::LogGamma => shape.through(gamma::at_same_probability(y, shape.value)),
        }
    }

    /// What to say of the family's own shape, if it maximises a likelihood.
    ///
    /// The usual theory needs a density that leaves its end point more slowly than a straight line
    /// (Smith, 1985).
    pub(crate) fn shape_warning(self, shape: f64) -> Option<Warning> {
        let is_irregular = match self {
            Self::Gumbel if shape >= 1.0 => return Some(Warning::InfiniteMean { shape }),
            Self::Gumbel => shape < -0.5,
            Self::Logistic => shape.abs() > 0.5,
            Self::Normal => false,
            Self::LogGamma => shape.abs() > std::f64::consts::SQRT_2,
        };
        is_irregular.then_some(Warning::IrregularLikelihood { shape })
    }
}
