//! The likelihood of evidence, for given thresholds and lengths of its periods.

use floodfreq_distributions::Continuous;
use floodfreq_estimators::{Evidence, Flood};
use floodfreq_numerics::special::ln_gamma;

/// The likelihood of peaks at λ a year is λ^`events` × exp(−λ `exposure`) times the rest.
pub(crate) struct Parts {
    pub(crate) rest: f64,
    pub(crate) events: f64,
    pub(crate) exposure: f64,
}

/// `periods` gives each period's threshold and length. The gauged values are left out unless `gauged`.
#[inline]
pub(crate) fn parts(
    law: &impl Continuous,
    evidence: &Evidence,
    periods: impl Iterator<Item = (f64, f64)>,
    gauged: bool,
) -> Parts {
    let peaks = evidence.threshold_and_years();
    let mut parts = Parts {
        rest: if gauged { law.log_likelihood(evidence.exact()) } else { 0.0 },
        events: (evidence.exact().len() + evidence.bounded().len()) as f64,
        exposure: peaks.map_or(0.0, |(_, years)| years),
    };
    parts.rest += evidence
        .bounded()
        .iter()
        .map(|&flood| ln_flood(law, flood, f64::NEG_INFINITY))
        .sum::<f64>();
    for (period, (threshold, years)) in evidence.periods().iter().zip(periods) {
        let (count, above) = (period.count() as f64, law.sf(threshold));
        parts.rest +=
            period.floods().iter().map(|&flood| ln_flood(law, flood, threshold)).sum::<f64>();
        parts.rest += times(count - period.floods().len() as f64, above.ln());
        let known = period.years().start() == period.years().end();
        if peaks.is_some() {
            parts.rest += if known { 0.0 } else { count * years.ln() };
            parts.events += count;
            parts.exposure += years * above;
        } else {
            parts.rest += times(years - count, (-above).ln_1p());
            parts.rest +=
                if known { 0.0 } else { ln_gamma(years + 1.0) - ln_gamma(years - count + 1.0) };
        }
    }
    parts
}

/// The log density or probability of a flood that is known to have reached `floor`.
fn ln_flood(law: &impl Continuous, flood: Flood, floor: f64) -> f64 {
    let (lower, upper) = flood.bounds();
    match flood {
        _ if !flood.reaches(floor) => f64::NEG_INFINITY,
        Flood::Exact(value) => law.ln_pdf(value),
        _ => {
            // Subtract in the tail that keeps its digits.
            let (lower, above) = (lower.max(floor), law.sf(lower.max(floor)));
            (if above < 0.5 { above - law.sf(upper) } else { law.cdf(upper) - law.cdf(lower) }).ln()
        }
    }
}

/// A count times a logarithm, which is 0 for no occurrence of something impossible.
fn times(count: f64, logarithm: f64) -> f64 {
    if count == 0.0 { 0.0 } else { count * logarithm }
}
