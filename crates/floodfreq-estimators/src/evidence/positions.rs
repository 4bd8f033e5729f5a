use floodfreq_core::ReturnPeriod;
use floodfreq_numerics::private::order::Order;

use super::{Evidence, Flood};
use crate::PlottingPosition;

/// Floods that were all seen above one threshold.
struct Part {
    threshold: f64,
    years: f64,
    floods: Vec<Flood>,
    unmeasured: usize,
}

impl Evidence {
    /// The empirical return period of each flood of known size, largest first (Hirsch and Stedinger,
    /// 1987).
    ///
    /// Each threshold's frequency comes from the years in which a flood that large would have been
    /// seen, and `position` spreads the floods between one threshold and the next. A bounded flood is
    /// ranked by its middle or its bound, and an uncertain period has its middle length.
    pub fn empirical_periods(&self, position: PlottingPosition) -> Vec<(Flood, ReturnPeriod)> {
        let gauged: Vec<Flood> = self.gauged().collect();
        let years = self.peaks.map_or(gauged.len() as f64, |(_, years)| years);
        let mut parts =
            vec![Part { threshold: f64::NEG_INFINITY, years, floods: gauged, unmeasured: 0 }];
        parts.extend(self.periods.iter().map(|period| Part {
            threshold: period.threshold(),
            years: period.middle_years(),
            floods: period.floods().to_vec(),
            unmeasured: period.count() - period.floods().len(),
        }));
        let mut thresholds: Vec<f64> = parts.iter().map(|part| part.threshold).collect();
        thresholds.order_by(|a, b| b.total_cmp(a));
        thresholds.dedup();

        let mut ranked = Vec::new();
        let mut ceiling = f64::INFINITY;
        let mut frequency = 0.0;
        for threshold in thresholds {
            let mut band = Vec::new();
            let mut count = 0;
            let mut years = 0.0;
            for part in parts.iter().filter(|part| part.threshold <= threshold) {
                let size = |flood: &Flood| flood.typical().max(part.threshold);
                band.extend(
                    part.floods.iter().filter(|flood| (threshold..ceiling).contains(&size(flood))),
                );
                count += if part.threshold == threshold { part.unmeasured } else { 0 };
                // A year whose maximum was larger still has no room for one in this band.
                let taken = part
                    .floods
                    .iter()
                    .filter(|flood| self.peaks.is_none() && size(flood) >= ceiling)
                    .count();
                years += part.years - taken as f64;
            }
            band.order_by(|a: &Flood, b| b.typical().total_cmp(&a.typical()));
            let room = if self.peaks.is_none() { 1.0 - frequency } else { 1.0 };
            let width = if years > 0.0 { room * (count + band.len()) as f64 / years } else { 0.0 };
            for (&flood, p) in band.iter().zip(position.probabilities(band.len()).rev()) {
                let own = frequency + width * (1.0 - p);
                ranked.push((
                    flood,
                    if self.peaks.is_none() {
                        ReturnPeriod::from_exceedance(own)
                    } else {
                        ReturnPeriod::from_rate(own)
                    },
                ));
            }
            ceiling = threshold;
            frequency += width;
        }
        ranked
    }
}
