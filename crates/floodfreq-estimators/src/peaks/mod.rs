//! Fits to peaks over a threshold.

mod aids;
mod bootstrap;
mod divergence;
mod fit;
mod medians;
mod method;
mod moments;
mod occurrence;
mod optimal_robust;
mod profile;
mod scan;

pub use self::aids::ThresholdAids;
pub use self::fit::PeaksFit;
pub use self::method::GpdMethod;
pub use self::occurrence::WithOccurrence;
pub use self::scan::ThresholdScan;

/// Sorted peaks, seen as their excesses over a threshold.
#[derive(Clone, Copy)]
struct Excesses<'a> {
    peaks: &'a [f64],
    threshold: f64,
}

impl Excesses<'_> {
    fn iter(&self) -> impl ExactSizeIterator<Item = f64> + DoubleEndedIterator + '_ {
        self.peaks.iter().map(|peak| peak - self.threshold)
    }

    fn count(&self) -> f64 {
        self.peaks.len() as f64
    }

    /// The excess this share of the way from the smallest to the largest, by rank.
    fn quantile(&self, share: f64) -> f64 {
        let place = share * (self.count() - 1.0);
        let [below, above] =
            [place.floor(), place.ceil()].map(|i| self.peaks[i as usize] - self.threshold);
        below + place.fract() * (above - below)
    }

    /// A start that outliers do not move: the scale and shape that match the median and the upper
    /// quartile (Pickands, 1975), with the shape kept moderate.
    fn robust_start(&self) -> [f64; 2] {
        let median = self.quantile(0.5);
        let quartile = self.quantile(0.75);
        let shape = (quartile / median - 1.0).log2().clamp(-0.4, 1.0);
        [self.scale_at_median(shape), shape]
    }

    /// The scale at which a GPD of this shape has the sample's median.
    fn scale_at_median(&self, shape: f64) -> f64 {
        self.quantile(0.5)
            / floodfreq_numerics::private::special::ShapeMap::new(shape)
                .apply(std::f64::consts::LN_2)
    }
}
