//! Can a chain's joint margins be believed?
//!
//! In an extremal chain the dependence is the same at every level, while a river's weakens as it rises. A joint
//! fit makes up for that with a heavier tail, often several times too high. Two-stage margins cannot.

use floodfreq_core::{FrequencyCurve, Result, Warning};
use floodfreq_markov::{ChainFit, Model};

use super::yardstick;

/// The most that the two 100-year floods may differ. Two-stage margins are about 15% low.
const MOST_RATIO: f64 = 1.25;

pub(crate) fn agree(joint: &ChainFit<Model>, two_stage: &ChainFit<Model>) -> Result<bool> {
    if are_dragged(joint) {
        return Ok(false);
    }
    let flood = |fit: &ChainFit<Model>| Ok(fit.curve(0)?.return_level(yardstick::century()));
    Ok(yardstick::ratio(flood(joint)?, flood(two_stage)?) <= MOST_RATIO)
}

/// Whether the fit itself finds its margins far from those of the exceedances alone.
pub(crate) fn are_dragged(fit: &ChainFit<Model>) -> bool {
    fit.warnings().iter().any(|warning| matches!(warning, Warning::MarginsDisagree { .. }))
}
