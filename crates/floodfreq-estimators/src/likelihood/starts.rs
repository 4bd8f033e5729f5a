//! Rough L-moment estimates, from which a search starts.
//!
//! They need only be near and cheap, and no result depends on them. Each is the start of a series about ξ = 0 of the
//! relations in the appendix of Hosking and Wallis (1997), whose last coefficient may be raised to stand for the rest.

use std::f64::consts::LN_2;

use super::Variate;

/// The mean and the L-scale of z, roughly.
pub(super) struct Standard {
    pub(super) mean: f64,
    pub(super) l_scale: f64,
}

impl Variate {
    /// Roughly the ξ that has this L-skewness.
    pub(super) fn shape_near(self, l_skewness: f64) -> f64 {
        const GUMBEL_L_SKEWNESS: f64 = 0.1699;
        // Each is the slope of ξ in the L-skewness, near ξ = 0.
        const GEV_SLOPE: f64 = 1.556;
        const NORMAL_SLOPE: f64 = 2.07;
        const PEARSON_SLOPE: f64 = 3.04;
        // The L-moments give 1, but on rivers the maximum lies a little further out.
        const LOGISTIC_SLOPE: f64 = 1.2;
        // How fast the GEV's slope falls.
        const GEV_BEND: f64 = 0.44;

        match self {
            Self::Gumbel => {
                let excess = l_skewness - GUMBEL_L_SKEWNESS;
                excess * (GEV_SLOPE - GEV_BEND * excess)
            }
            Self::Logistic => LOGISTIC_SLOPE * l_skewness,
            Self::Normal => NORMAL_SLOPE * l_skewness,
            Self::LogGamma => PEARSON_SLOPE * l_skewness,
        }
    }

    /// The mean and the L-scale of z at this ξ. Each comment gives what its lines approximate.
    pub(super) fn standard_near(self, shape: f64) -> Standard {
        const EULER: f64 = 0.577;
        // π² / 6.
        const LOGISTIC_HALF_VARIANCE: f64 = 1.645;
        // 1 / √π.
        const NORMAL_L_SCALE: f64 = 0.564;

        let square = shape * shape;
        match self {
            // (Γ(1 − ξ) − 1) / ξ, and (2^ξ − 1) Γ(1 − ξ) / ξ.
            Self::Gumbel => Standard {
                mean: EULER + shape * (1.0 + shape * 1.2),
                l_scale: LN_2 + shape * (0.64 + shape * 1.1),
            },
            // π / sin πξ − 1 / ξ, and πξ / sin πξ.
            Self::Logistic => Standard {
                mean: LOGISTIC_HALF_VARIANCE * shape * (1.0 + 1.3 * square),
                l_scale: 1.0 + LOGISTIC_HALF_VARIANCE * square * (1.0 + 1.3 * square),
            },
            // (exp(ξ²/2) − 1) / ξ, and exp(ξ²/2) erf(ξ/2) / ξ.
            Self::Normal => Standard {
                mean: 0.5 * shape * (1.0 + 0.25 * square),
                l_scale: NORMAL_L_SCALE * (1.0 + 0.45 * square),
            },
            // 0, and |ξ| Γ(α + ½) / (√π Γ(α)) with α = 1 / ξ².
            Self::LogGamma => {
                Standard { mean: 0.0, l_scale: NORMAL_L_SCALE * (1.0 - 0.125 * square) }
            }
        }
    }
}
