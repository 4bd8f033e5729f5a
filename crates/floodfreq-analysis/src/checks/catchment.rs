//! Is an ungauged catchment anything like the gauged ones?
//!
//! Its index flood is the exponential of a regression on its descriptors. A percentage where the others have a
//! fraction multiplies that by millions, and no flood of its own can correct it.

use floodfreq_core::{Result, Warning, ensure};
use floodfreq_regional::Region;

use crate::plan::descriptors::{Descriptors, LOGARITHM};

/// A descriptor is refused when it lies outside the range of the gauged sites by this many times that range.
const MOST_RANGES_AWAY: f64 = 5.0;

/// Logarithms span a wide range, so they are also refused when the value itself is this many times beyond it.
const MOST_TIMES_AWAY: f64 = 100.0;

pub(crate) fn admit(site: &str, descriptors: &Descriptors, gauged: &Region) -> Result<()> {
    for (column, (name, value)) in descriptors.names.iter().zip(descriptors.of(site)).enumerate() {
        let others =
            || gauged.sites().iter().filter_map(|own| own.descriptors().get(column).copied());
        let least = others().fold(f64::INFINITY, f64::min);
        let greatest = others().fold(f64::NEG_INFINITY, f64::max);
        let away = (least - value).max(value - greatest);
        let is_many_ranges_away = least < greatest && away > MOST_RANGES_AWAY * (greatest - least);
        let is_many_times_away = name.starts_with(LOGARITHM) && away > MOST_TIMES_AWAY.ln();
        let is_absurd = away.is_finite() && (is_many_ranges_away || is_many_times_away);
        ensure!(
            !is_absurd,
            InvalidData,
            "its {name} is {value:.3}, and the gauged sites have {least:.3} to {greatest:.3}; check its unit"
        );
    }
    Ok(())
}

/// The library knows a descriptor only by its place, so this puts its name before a warning about one.
pub(crate) fn named(warning: Warning, descriptors: &Descriptors) -> Warning {
    match warning {
        Warning::DescriptorOutOfRange { descriptor, .. }
            if descriptor < descriptors.names.len() =>
        {
            Warning::Elsewhere {
                place: descriptors.names[descriptor].clone(),
                warning: Box::new(warning),
            }
        }
        other => other,
    }
}
