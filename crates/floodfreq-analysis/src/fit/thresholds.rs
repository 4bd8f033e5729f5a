//! Thresholds from low to high.

use floodfreq_core::{ErrorKind, FrequencyCurve, Result, Warning};
use floodfreq_estimators::{GpdMethod, Replicates, ThresholdAids, ThresholdScan};
use floodfreq_series::{Peaks, Record, WaterYear};

use crate::checks::yardstick::century;
use crate::floods::declustered;
use crate::plan::sampling::{Declustering, Threshold};
use crate::report::{ScannedThreshold, Thresholds};

/// The peaks at this rate, or at the highest that the record has, in steps of a fifth.
pub(crate) fn lowest_peaks(record: &Record, rule: Declustering, per_year: f64) -> Result<Peaks> {
    const LEAST_RATE: f64 = 0.5;

    match declustered(record, rule, Threshold::Rate(per_year)) {
        Err(error) if error.kind() == ErrorKind::TooFewValues && per_year > LEAST_RATE => {
            lowest_peaks(record, rule, 0.8 * per_year)
        }
        found => found,
    }
}

/// Upwards from the `lowest` peaks. Those of a record are declustered anew at each threshold, as `fit` would.
pub(crate) fn scan(
    lowest: &Peaks,
    record: Option<(&Record, Declustering)>,
    year: WaterYear,
    replicates: &Replicates,
) -> Result<Thresholds> {
    let above = |threshold: f64| match record {
        Some((record, rule)) => declustered(record, rule, Threshold::Flow(threshold)),
        None => lowest.above(threshold),
    };
    let scan = ThresholdScan::new(lowest, above, year, replicates)?;
    let row = |(aids, &discrepancy): (&ThresholdAids, &Option<f64>)| {
        let peaks = above(aids.threshold())?;
        let fit = GpdMethod::MaximumLikelihood.fit(&peaks).ok();
        Ok(ScannedThreshold {
            threshold: aids.threshold(),
            n: aids.count(),
            events_per_year: peaks.rate(),
            mean_excess: aids.mean_excess().0,
            shape: aids.shape().map(|(shape, _)| *shape),
            flood_100: fit
                .filter(|fit| fit.covers(century()))
                .map(|fit| fit.return_level(century())),
            dispersion_index: aids.dispersion().map(|(index, _)| *index),
            discrepancy,
        })
    };
    Ok(Thresholds {
        suggested_threshold: scan.suggested().map(ThresholdAids::threshold),
        thresholds: scan.aids().iter().zip(scan.discrepancies()).map(row).collect::<Result<_>>()?,
        scan,
    })
}

/// The suggestion is only the best of those that were scanned, and its fit may still be absurd.
pub(crate) fn doubt(scan: &Thresholds) -> Option<Warning> {
    let &(shape, _) = scan.scan.suggested()?.shape().filter(|(shape, _)| *shape >= 1.0)?;
    Some(Warning::Elsewhere {
        place: "at the suggested threshold".to_owned(),
        warning: Box::new(Warning::InfiniteMean { shape }),
    })
}
