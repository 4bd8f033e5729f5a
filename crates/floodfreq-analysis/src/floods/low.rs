//! Dry years and low floods, set apart from the others.

use floodfreq_core::{Result, ensure};
use floodfreq_estimators::{Flood, GrubbsBeck};

use crate::plan::low_floods::LowFloods;
use crate::report::{Floods, Low, Notes};

/// The fewest floods that must remain.
const FEWEST: usize = 3;

pub(crate) fn set_apart(floods: Floods, rule: LowFloods, notes: &mut Notes) -> Result<Floods> {
    // Sea levels and the like can be negative, and a zero among them is no dry year.
    let is_a_river = floods.values().iter().all(|&value| value >= 0.0);
    let dry = floods.values().iter().filter(|&&value| is_a_river && value == 0.0).count();
    let least_positive =
        floods.values().iter().copied().filter(|&value| value > 0.0).reduce(f64::min);
    let threshold = match (rule, least_positive) {
        (LowFloods::CensoredBelow(threshold), _) => threshold,
        (LowFloods::Tested, _) => match GrubbsBeck::of_evidence(&floods.evidence()?)?.threshold() {
            Some(threshold) => threshold,
            None => return Ok(Floods { low: Low::NoneFound, ..floods }),
        },
        (LowFloods::ZerosCensored | LowFloods::ZerosApart, Some(least)) if dry > 0 => least,
        _ => return Ok(floods),
    };
    let evidence = floods.evidence()?;
    notes.warn(evidence.warnings());
    let kept = floods.values().iter().filter(|&&value| value >= threshold).count();
    ensure!(
        kept >= FEWEST,
        TooFewValues,
        "only {kept} of the {} floods {}, and a fit needs {FEWEST}; {}",
        floods.values().len(),
        if kept + dry == floods.values().len() {
            "are above zero".to_owned()
        } else {
            format!("reach {threshold}")
        },
        match rule {
            LowFloods::CensoredBelow(_) => "give a lower --low-outliers",
            _ => "--low-outliers none takes the zeros as ordinary values",
        }
    );
    if rule == LowFloods::ZerosApart {
        return Ok(Floods { low: Low::Dry(dry), ..floods });
    }
    let evidence = evidence.censored_below(threshold)?;
    let count = evidence.bounded().iter().filter(|&&own| own == Flood::Below(threshold)).count();
    let low = Low::Censored { count, threshold };
    Ok(Floods { evidence: Some(evidence), low, ..floods })
}
