//! The likelihood of evidence under any law.

use floodfreq_distributions::Continuous;
use floodfreq_numerics::private::special::ln_gamma;

use super::{Evidence, Flood};

/// The factors of a likelihood, as logarithms where they are not counts or times.
///
/// Peaks at λ a year have the further factor λ^`events` exp(−λ `exposure`).
#[derive(Clone, Copy, Debug)]
pub struct LikelihoodParts {
    /// Of the floods, and of the years without one.
    pub floods: f64,
    /// Of the ways to place the floods in periods whose length is uncertain.
    pub placings: f64,
    /// The number of peaks, gauged or not.
    pub events: f64,
    /// The years in which a peak would have been seen, each weighted by the chance that it would.
    pub exposure: f64,
}

/// One value of a period's threshold and length, which may both be uncertain.
#[derive(Clone, Copy, Debug)]
pub struct Perception {
    /// No flood above it went unnoticed.
    pub threshold: f64,
    /// The length.
    pub years: f64,
}

/// Whether a likelihood includes the densities of the gauged floods that are known exactly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExactValues {
    /// It does.
    Counted,
    /// The caller adds them, or does not need them.
    LeftOut,
}

impl Evidence {
    /// The log-likelihood under a law of annual maxima, or of one peak.
    ///
    /// It is what [`EvidenceFit`](super::EvidenceFit) maximises, and so lacks the factors that depend
    /// on counts alone. An uncertain period has its stated threshold and its middle length. Peaks come
    /// at the rate that suits the law best, with the mean time between gauged peaks as the unit of time.
    ///
    /// ```
    /// use floodfreq_distributions::{Continuous, Gumbel};
    /// use floodfreq_estimators::{Evidence, Flood};
    ///
    /// let law = Gumbel::new(100.0, 30.0)?;
    /// let evidence = Evidence::from_maxima(&[90.0])?.with_flood(Flood::Above(200.0))?;
    /// let expected = law.ln_pdf(90.0) + law.sf(200.0).ln();
    /// assert!((evidence.log_likelihood(&law) - expected).abs() < 1e-12);
    /// # Ok::<(), floodfreq_core::Error>(())
    /// ```
    pub fn log_likelihood(&self, law: &impl Continuous) -> f64 {
        let periods = self.periods.iter().map(|period| Perception {
            threshold: period.threshold(),
            years: period.middle_years(),
        });
        let parts = self.likelihood_parts(law, periods, ExactValues::Counted);
        let Some((_, gauged_years)) = self.peaks else { return parts.floods };
        let gauged_rate = (self.exact.len() + self.bounded.len()) as f64 / gauged_years;
        let best_rate = parts.events / parts.exposure;
        parts.floods + parts.events * ((best_rate / gauged_rate).ln() - 1.0)
    }

    /// For the bayes crate. `periods` has the threshold and the length that each period is taken to have.
    #[doc(hidden)]
    #[inline]
    pub fn likelihood_parts(
        &self,
        law: &impl Continuous,
        periods: impl Iterator<Item = Perception>,
        exact: ExactValues,
    ) -> LikelihoodParts {
        let of_floods = |floods: &[Flood], floor: f64| {
            // The censored years of a record are all alike.
            let alike = floods.chunk_by(|a, b| a == b);
            alike.map(|same| same.len() as f64 * ln_flood(law, same[0], floor)).sum::<f64>()
        };
        let mut parts = LikelihoodParts {
            floods: match exact {
                ExactValues::Counted => law.log_likelihood(self.exact()),
                ExactValues::LeftOut => 0.0,
            },
            placings: 0.0,
            events: (self.exact.len() + self.bounded.len()) as f64,
            exposure: self.peaks.map_or(0.0, |(_, years)| years),
        };
        parts.floods += of_floods(&self.bounded, f64::NEG_INFINITY);

        for (period, Perception { threshold, years }) in self.periods.iter().zip(periods) {
            let count = period.count() as f64;
            let unmeasured = count - period.floods().len() as f64;
            // π of Lucas (2023), equation 1.
            let above = law.sf(threshold);
            let length_is_uncertain = period.years().start() < period.years().end();

            // A flood counts by its density, by the chance of its bounds (his equation 10), or else by π.
            parts.floods += of_floods(period.floods(), threshold);
            parts.floods += times(unmeasured, above.ln());
            if self.peaks.is_some() {
                // Ribatet (2007), equations 2.1 and 2.2: (λ years)^count exp(−λ years π).
                parts.events += count;
                parts.exposure += years * above;
                if length_is_uncertain {
                    parts.placings += count * years.ln();
                }
            } else {
                // The other years stayed below the threshold: Lucas's equation 2, after Stedinger and Cohn (1986).
                parts.floods += times(years - count, (-above).ln_1p());
                if length_is_uncertain {
                    // Its binomial coefficient, which is no constant when the length varies (equation 6).
                    parts.placings += ln_gamma(years + 1.0) - ln_gamma(years - count + 1.0);
                }
            }
        }
        parts
    }
}

/// The log density or probability of a flood that is known to have reached `floor`.
fn ln_flood(law: &impl Continuous, flood: Flood, floor: f64) -> f64 {
    let (lower, upper) = flood.bounds();
    match flood {
        _ if !flood.reaches(floor) => f64::NEG_INFINITY,
        Flood::Exact(value) => law.ln_pdf(value),
        Flood::Below(_) if floor == f64::NEG_INFINITY => law.cdf(upper).ln(),
        _ => {
            // Subtract in the tail that keeps its digits.
            let lower = lower.max(floor);
            let above = law.sf(lower);
            (if above < 0.5 { above - law.sf(upper) } else { law.cdf(upper) - law.cdf(lower) }).ln()
        }
    }
}

/// A count times a logarithm, which is 0 for no occurrence of something impossible.
#[inline]
fn times(count: f64, logarithm: f64) -> f64 {
    if count == 0.0 { 0.0 } else { count * logarithm }
}
