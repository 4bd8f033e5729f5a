//! The likelihood of the whole GRADEX law (Ribatet, 2007, equations 2.3 and 2.4).

/// With no gradex given, this many peaks must lie above the pivot. The likelihood is unbounded as the pivot
/// nears the largest.
pub(super) const FEWEST_ABOVE: usize = 5;

/// Keeps the pivot off a peak, where the likelihood jumps.
const MARGIN: f64 = 1e-12;

#[derive(Clone, Copy)]
pub(super) struct Maximum {
    pub(super) log_likelihood: f64,
    pub(super) scale: f64,
    pub(super) gradex: f64,
}

/// For sorted excesses, whose pivot lies at `knee` times the scale.
///
/// The likelihood jumps whenever the pivot passes a peak, so each stretch between two peaks is searched.
pub(super) fn maximise(excesses: &[f64], knee: f64, gradex: Option<f64>) -> Option<Maximum> {
    let total: f64 = excesses.iter().sum();
    let most_below = excesses.len().saturating_sub(if gradex.is_some() { 0 } else { FEWEST_ABOVE });
    let mut best: Option<Maximum> = None;
    let mut sum_below = 0.0;
    for count in 1..=most_below {
        sum_below += excesses[count - 1];
        let sum_above = total - sum_below;
        let below = count as f64;
        let above = (excesses.len() - count) as f64;
        let least = excesses[count - 1] / knee * (1.0 + MARGIN);
        let most = excesses.get(count).map_or(f64::MAX, |next| next / knee * (1.0 - MARGIN));
        if least >= most {
            continue;
        }
        let gradex_at = |scale: f64| gradex.unwrap_or(sum_above / above - scale * knee);
        // The smaller root of the score, which is a quadratic in the scale.
        let stationary = |scale: f64| {
            let discriminant = below * below - 4.0 * sum_below * above * knee / gradex_at(scale);
            2.0 * sum_below / (below + discriminant.sqrt())
        };
        let inside = (0..4).fold(least, |scale, _| stationary(scale).max(least).min(most));
        for scale in [least, inside, most] {
            let gradex = gradex_at(scale);
            let mut log_likelihood = -below * scale.ln() - sum_below / scale;
            if above > 0.0 {
                log_likelihood -=
                    above * (knee + gradex.ln()) + (sum_above - above * scale * knee) / gradex;
            }
            let is_best = best.is_none_or(|best| log_likelihood > best.log_likelihood);
            if log_likelihood.is_finite() && is_best {
                best = Some(Maximum { log_likelihood, scale, gradex });
            }
        }
    }
    best
}
