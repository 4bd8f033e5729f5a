//! The exceedances of a series, and the pairs of successive flows that they belong to.

use floodfreq_core::{Result, ensure};

use crate::Series;

/// Which of two successive flows exceed the threshold, each by its place among the exceedances.
#[derive(Clone, Copy)]
pub(crate) struct Pair {
    pub(crate) earlier: Option<usize>,
    pub(crate) later: Option<usize>,
}

/// All that a chain's likelihood needs of a series. A pair that has a gap on either side is left out.
pub(crate) struct Exceedances {
    /// Each flow above the threshold, less the threshold, in the order of time.
    pub(crate) excesses: Vec<f64>,
    /// The number of flows that are at or below it.
    pub(crate) quiet_flows: usize,
    /// The pairs in which one flow or both are above it.
    pub(crate) pairs: Vec<Pair>,
    /// The number of pairs in which neither is.
    pub(crate) quiet_pairs: usize,
}

impl Exceedances {
    const FEWEST: usize = 10;

    /// The flows of a pair are `lag` steps apart.
    pub(crate) fn new(series: &Series, threshold: f64, lag: usize) -> Result<Self> {
        let flows = series.values();
        ensure!(
            threshold.is_finite() && (1..flows.len()).contains(&lag),
            InvalidArgument,
            "the threshold must be finite and the lag from 1 to below the length, not {threshold} and {lag}"
        );
        let times: Vec<usize> = (0..flows.len()).filter(|&time| flows[time] > threshold).collect();
        let count = times.len();
        let quiet_flows = series.present().count() - count;
        ensure!(
            count >= Self::FEWEST,
            TooFewValues,
            "{count} flows exceed {threshold}, and a chain needs {}; lower the threshold",
            Self::FEWEST
        );
        ensure!(
            quiet_flows > 0,
            InvalidData,
            "every flow exceeds {threshold}; raise the threshold"
        );

        let mut pairs = Vec::new();
        for (place, &time) in times.iter().enumerate() {
            // If the flow before is above too, it has already made this pair. A gap is NaN, and so is not below.
            let follows_a_quiet_flow = time >= lag && flows[time - lag] <= threshold;
            if follows_a_quiet_flow {
                pairs.push(Pair { earlier: None, later: Some(place) });
            }
            let is_followed = flows.get(time + lag).is_some_and(|later| !later.is_nan());
            if is_followed {
                let later = times.binary_search(&(time + lag)).ok();
                pairs.push(Pair { earlier: Some(place), later });
            }
        }
        let exceedances = Self {
            excesses: times.iter().map(|&time| flows[time] - threshold).collect(),
            quiet_flows,
            quiet_pairs: series.pairs(lag).count() - pairs.len(),
            pairs,
        };
        ensure!(
            exceedances.chi() > 0.0,
            InvalidData,
            "no exceedance of {threshold} is followed by another at lag {lag}; lower the threshold, or fit the peaks as independent"
        );
        Ok(exceedances)
    }

    /// λ, the share of the flows that exceed the threshold.
    pub(crate) fn share(&self) -> f64 {
        let count = self.excesses.len();
        count as f64 / (count + self.quiet_flows) as f64
    }

    /// The share of the exceedances that are followed by another.
    pub(crate) fn chi(&self) -> f64 {
        let both = self.pairs.iter().filter(|pair| pair.earlier.is_some() && pair.later.is_some());
        both.count() as f64 / self.excesses.len() as f64
    }
}
