//! A historical period whose threshold or length is uncertain: Lucas (2023), equations 4 to 9.
//!
//! The threshold has a normal prior, and its coordinate is its distance from the stated one in standard deviations.
//! The length has a uniform prior, and its coordinate is the logit of how far it lies along its range.

use floodfreq_estimators::PerceptionPeriod;
use floodfreq_estimators::private::Perception;

/// A historical period at one point of the posterior.
#[derive(Clone, Copy)]
pub(crate) struct Period {
    pub(crate) perception: Perception,
    /// Of the threshold.
    pub(crate) ln_prior: f64,
    /// Of the length in its coordinate.
    pub(crate) ln_jacobian: f64,
}

impl Period {
    /// How many coordinates a period has.
    pub(crate) fn width(period: &PerceptionPeriod) -> usize {
        usize::from(has_uncertain_threshold(period)) + usize::from(has_uncertain_length(period))
    }

    /// The period at the next of these coordinates, of which it takes its own.
    #[inline]
    pub(crate) fn at(
        period: &PerceptionPeriod,
        coordinates: &mut impl Iterator<Item = f64>,
    ) -> Self {
        let (shortest, longest) = period.years().into_inner();
        let mut own = Self {
            perception: Perception { threshold: period.threshold(), years: shortest },
            ln_prior: 0.0,
            ln_jacobian: 0.0,
        };
        if has_uncertain_threshold(period)
            && let Some(z) = coordinates.next()
        {
            own.perception.threshold += period.threshold_sd() * z;
            own.ln_prior = -0.5 * z * z;
        }
        if has_uncertain_length(period)
            && let Some(logit) = coordinates.next()
        {
            let share = (1.0 + (-logit).exp()).recip();
            own.perception.years += (longest - shortest) * share;
            // The slope of the share is share × (1 − share), and 1 − share is share × exp(−logit).
            own.ln_jacobian = 2.0 * share.ln() - logit;
        }
        own
    }
}

fn has_uncertain_threshold(period: &PerceptionPeriod) -> bool {
    period.threshold_sd() > 0.0
}

fn has_uncertain_length(period: &PerceptionPeriod) -> bool {
    period.years().start() < period.years().end()
}
