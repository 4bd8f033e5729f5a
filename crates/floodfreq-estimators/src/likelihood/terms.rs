//! The parts of a likelihood that are not exact values.
//!
//! Each depends on t = −ln F, the mean number of floods above a level in one unit of time.

use floodfreq_numerics::Expansion;

use super::{Likelihood, Point, Sampling, kernel};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Term {
    /// This many floods lay between two levels, either of which may be infinite.
    Within { lower: f64, upper: f64, count: f64 },
    /// For this long, no flood exceeded the level but those of the other terms.
    Quiet { level: f64, time: f64 },
}

impl Term {
    /// The level that must lie below the upper end point, and the one that must lie above the lower.
    pub(super) fn limits(&self) -> (f64, f64) {
        match *self {
            Self::Within { lower, upper, .. } => (lower, upper),
            Self::Quiet { level, .. } => (f64::NEG_INFINITY, level),
        }
    }
}

impl Likelihood<'_> {
    pub(super) fn expand_term(&self, term: &Term, point: &Point) -> Expansion<3> {
        match *term {
            Term::Quiet { level, time } => {
                self.frequency(level, point).map_or(Expansion::constant(f64::NAN), |t| t * -time)
            }
            Term::Within { lower, upper, count } => {
                let each = match (
                    self.frequency(lower, point),
                    self.frequency(upper, point),
                    self.sampling,
                ) {
                    (Some(low), Some(high), Sampling::Maxima(_)) => {
                        (-(high - low).exp_m1()).ln() - high
                    }
                    (None, Some(high), Sampling::Maxima(_)) => -high,
                    (Some(low), Some(high), _) => (low - high).ln(),
                    _ => Expansion::constant(f64::NAN),
                };
                each * count
            }
        }
    }

    /// t at a level, unless it is infinite.
    pub(super) fn frequency(&self, level: f64, point: &Point) -> Option<Expansion<3>> {
        let (x, [a, b, shape]) = (self.standardise(level), *point);
        let z = b * x - a;
        if z.is_finite() && shape * z > -1.0 {
            Some(self.variate().frequency(kernel::reduced(x, *point), shape))
                .filter(|t| t.value < 1e100)
        } else {
            (z > 0.0).then(|| Expansion::constant(0.0))
        }
    }
}
