//! The parts of a likelihood that are not exact values.
//!
//! Each depends on t = −ln F, the mean number of floods above a level in one unit of time.

use floodfreq_numerics::Expansion;

use super::sums::reduced_variate_at;
use super::{Likelihood, Point, Sampling};

/// A t beyond this is taken for infinite, since its derivatives would overflow.
const GREATEST_FREQUENCY: f64 = 1e100;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Term {
    /// This many floods lay between two levels, either of which may be infinite.
    Within { lower: f64, upper: f64, count: f64 },
    /// For this long, no flood exceeded the level but those of the other terms.
    Quiet { level: f64, time: f64 },
}

impl Term {
    /// The levels between which its floods lay.
    pub(super) fn bounds(&self) -> (f64, f64) {
        match *self {
            Self::Within { lower, upper, .. } => (lower, upper),
            Self::Quiet { level, .. } => (f64::NEG_INFINITY, level),
        }
    }
}

impl Likelihood<'_> {
    /// The logarithm of a term's factor in the likelihood. It is NaN if the term is impossible.
    pub(super) fn expand_term(&self, term: &Term, point: &Point) -> Expansion<3> {
        let ln_factor = match *term {
            // For maxima this is F^years (Lucas, 2023, equation 2), and for peaks it is exp(−λ years S)
            // (Ribatet, 2007, equation 2.1, with the S that the print lacks).
            Term::Quiet { level, time } => self.frequency(level, point).map(|t| t * -time),
            Term::Within { lower, upper, count } => {
                self.ln_chance_within(lower, upper, point).map(|each| each * count)
            }
        };
        ln_factor.unwrap_or(Expansion::constant(f64::NAN))
    }

    /// For one flood between two levels.
    fn ln_chance_within(&self, lower: f64, upper: f64, point: &Point) -> Option<Expansion<3>> {
        let t_upper = self.frequency(upper, point)?;
        match (self.sampling, self.frequency(lower, point)) {
            // F(upper) − F(lower), with F = exp(−t): Lucas (2023), equation 10.
            (Sampling::Maxima(_), Some(t_lower)) => {
                Some((-(t_upper - t_lower).exp_m1()).ln() - t_upper)
            }
            // F(lower) is 0.
            (Sampling::Maxima(_), None) => Some(-t_upper),
            // The rate of peaks between the two.
            (Sampling::Peaks { .. }, t_lower) => Some((t_lower? - t_upper).ln()),
        }
    }

    /// t at a level, unless it is infinite.
    pub(super) fn frequency(&self, level: f64, point: &Point) -> Option<Expansion<3>> {
        let x = self.standardise(level);
        let z = point.z(x);
        let is_in_support = z.is_finite() && point.shape * z > -1.0;
        if !is_in_support {
            // No flood exceeds a level above the upper end point.
            return (z > 0.0).then(|| Expansion::constant(0.0));
        }
        let t = self.variate().frequency(reduced_variate_at(x, *point), point.shape);
        (t.value < GREATEST_FREQUENCY).then_some(t)
    }
}
