//! What tells the families apart: the law of the reduced variate y = ln(1 + ξz) / ξ.

use std::f64::consts::LN_2;

use floodfreq_core::{ReturnPeriod, Warning};
use floodfreq_numerics::Expansion;
use floodfreq_numerics::private::special::{Tails, normal_quantile};

use super::gamma;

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

/// The mean and the L-scale of z, roughly.
pub(super) struct Standard {
    pub(super) mean: f64,
    pub(super) l_scale: f64,
}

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

    /// Roughly the ξ that has this L-skewness, to start a search from.
    pub(super) fn shape_near(self, l_skewness: f64) -> f64 {
        const GUMBEL_L_SKEWNESS: f64 = 0.1699;
        match self {
            Self::Gumbel => {
                let excess = l_skewness - GUMBEL_L_SKEWNESS;
                excess * (1.556 - 0.44 * excess)
            }
            // That is its own ξ, but on rivers the maximum lies a little further out.
            Self::Logistic => 1.2 * l_skewness,
            Self::Normal => 2.07 * l_skewness,
            Self::LogGamma => 3.04 * l_skewness,
        }
    }

    /// The first terms of the series in ξ, to start a search from.
    pub(super) fn standard_near(self, shape: f64) -> Standard {
        const EULER: f64 = 0.577;
        const LOGISTIC_HALF_VARIANCE: f64 = 1.645;
        const NORMAL_L_SCALE: f64 = 0.564;
        let square = shape * shape;
        match self {
            Self::Gumbel => Standard {
                mean: EULER + shape * (1.0 + shape * 1.2),
                l_scale: LN_2 + shape * (0.64 + shape * 1.1),
            },
            Self::Logistic => Standard {
                mean: LOGISTIC_HALF_VARIANCE * shape * (1.0 + 1.3 * square),
                l_scale: 1.0 + LOGISTIC_HALF_VARIANCE * square * (1.0 + 1.3 * square),
            },
            Self::Normal => Standard {
                mean: 0.5 * shape * (1.0 + 0.25 * square),
                l_scale: NORMAL_L_SCALE * (1.0 + 0.45 * square),
            },
            Self::LogGamma => {
                Standard { mean: 0.0, l_scale: NORMAL_L_SCALE * (1.0 - 0.125 * square) }
            }
        }
    }

    /// t = −ln F(y), the mean number of floods above y in a year.
    pub(super) fn frequency(self, y: Expansion<3>, shape: f64) -> Expansion<3> {
        match self {
            Self::Gumbel => (-y).exp(),
            Self::Logistic => (-y).exp().ln_1p(),
            Self::Normal => y.through(gamma::frequency_in_y(y.value, 0.0)),
            Self::LogGamma => {
                let [_, _, shape] = Expansion::variables([0.0, 0.0, shape]);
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
