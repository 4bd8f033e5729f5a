//! The years in logarithms, with the low outliers censored, and those that are alike counted together.

use floodfreq_core::{Result, ensure};
use floodfreq_numerics::private::order::Order;

use crate::{Flood, Observation};

/// The logarithm that stands for a flow of zero, in a record whose least positive flow is `least`.
///
/// PeakFQ's is −6, and −∞ would move a skew by up to 0.003. Flows in so large a unit that they come near to
/// that need a lower one.
fn zero_flow(least: f64) -> f64 {
    const OF_PEAKFQ: f64 = -6.0;
    const BELOW_THE_LEAST: f64 = 3.0;
    OF_PEAKFQ.min(least.log10() - BELOW_THE_LEAST)
}

/// Some years that share a range of logarithms.
#[derive(Clone, Copy, Debug)]
pub(super) struct Span {
    pub(super) lower: f64,
    pub(super) upper: f64,
    pub(super) years: f64,
}

#[derive(Clone, Debug)]
pub(super) struct Record {
    pub(super) exact: Vec<f64>,
    pub(super) intervals: Vec<Span>,
    pub(super) perceptions: Vec<Span>,
    /// n.
    pub(super) years: f64,
}

impl Record {
    /// Every year that lies wholly below `threshold` becomes one that is known only to lie there, and no
    /// lower flow counts as perceptible.
    pub(super) fn new(observations: &[Observation], threshold: Option<f64>) -> Result<Self> {
        let threshold = threshold.unwrap_or(0.0);
        let logarithm = |flow: f64| flow.max(0.0).log10();
        let uppers = observations.iter().map(|own| own.flood().bounds().1.max(threshold));
        let zero_flow = zero_flow(uppers.fold(f64::INFINITY, f64::min));

        let mut exact = Vec::new();
        let mut intervals = Vec::new();
        let mut perceptions = Vec::new();
        for observation in observations {
            let years = observation.years();
            let flood = observation.flood();
            match if flood.bounds().1 < threshold { Flood::Below(threshold) } else { flood } {
                Flood::Exact(value) => exact.push(logarithm(value)),
                flood => {
                    let (lower, upper) = flood.bounds();
                    intervals.push(Span {
                        lower: logarithm(lower).max(zero_flow),
                        upper: logarithm(upper),
                        years,
                    });
                }
            }
            let (lowest, highest) = observation.perception().into_inner();
            let [lower, upper] = [lowest, highest].map(|flow| logarithm(flow.max(threshold)));
            perceptions.push(Span { lower, upper, years });
        }
        ensure!(
            exact.len() >= 3,
            TooFewValues,
            "Bulletin 17C needs 3 exact floods that are neither zeros nor low outliers, and there are {}",
            exact.len()
        );
        ensure!(
            exact.iter().any(|&value| value != exact[0]),
            InvalidData,
            "the exact floods that are neither zeros nor low outliers are all equal"
        );
        let years = perceptions.iter().map(|span| span.years).sum();
        Ok(Self { exact, intervals: merged(intervals), perceptions: merged(perceptions), years })
    }
}

fn merged(mut spans: Vec<Span>) -> Vec<Span> {
    spans.order_by(|a, b| a.lower.total_cmp(&b.lower).then(a.upper.total_cmp(&b.upper)));
    let alike = spans.chunk_by(|a, b| (a.lower, a.upper) == (b.lower, b.upper));
    alike.map(|same| Span { years: same.iter().map(|span| span.years).sum(), ..same[0] }).collect()
}
