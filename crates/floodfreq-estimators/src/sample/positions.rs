use floodfreq_core::{Result, ensure};

/// An estimate of F at the j-th smallest of n values: (j + γ) / (n + δ).
///
/// ```
/// use floodfreq_estimators::PlottingPosition;
///
/// let positions: Vec<f64> = PlottingPosition::WEIBULL.probabilities(3).collect();
/// assert_eq!(positions, [0.25, 0.5, 0.75]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PlottingPosition {
    gamma: f64,
    delta: f64,
}

impl PlottingPosition {
    /// j / (n + 1), the mean of F at that rank (Weibull, 1939).
    pub const WEIBULL: Self = Self::symmetric(0.0);
    /// (j − 0.3175) / (n + 0.365), nearly the median of F (Filliben, 1975).
    pub const MEDIAN: Self = Self::symmetric(0.3175);
    /// (j − 0.375) / (n + 0.25), for normal quantiles (Blom, 1958).
    pub const BLOM: Self = Self::symmetric(0.375);
    /// (j − 0.4) / (n + 0.2), nearly unbiased for the quantiles of many families (Cunnane, 1978).
    pub const CUNNANE: Self = Self::symmetric(0.4);
    /// (j − 0.44) / (n + 0.12), for Gumbel quantiles (Gringorten, 1963).
    pub const GRINGORTEN: Self = Self::symmetric(0.44);
    /// (j − 0.5) / n (Hazen, 1914).
    pub const HAZEN: Self = Self::symmetric(0.5);
    /// (j − 0.35) / n, the usual choice for weighted moments (Landwehr and others, 1979).
    pub const LANDWEHR: Self = Self { gamma: -0.35, delta: 0.0 };

    /// (j + `gamma`) / (n + `delta`).
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless −1 < `gamma` < `delta`, which keeps positions between 0 and 1.
    pub fn new(gamma: f64, delta: f64) -> Result<Self> {
        ensure!(
            -1.0 < gamma && gamma < delta && delta.is_finite(),
            InvalidArgument,
            "a plotting position needs -1 < gamma < delta, not gamma = {gamma} and delta = {delta}"
        );
        Ok(Self { gamma, delta })
    }

    /// The positions of n values in increasing order.
    pub fn probabilities(
        self,
        n: usize,
    ) -> impl DoubleEndedIterator<Item = f64> + ExactSizeIterator {
        (0..n).map(move |i| (i as f64 + 1.0 + self.gamma) / (n as f64 + self.delta))
    }

    /// The position that gives 1 − F for ranks counted from the largest.
    pub(crate) fn mirrored(self) -> Self {
        Self { gamma: self.delta - self.gamma - 1.0, ..self }
    }

    const fn symmetric(a: f64) -> Self {
        Self { gamma: -a, delta: 1.0 - 2.0 * a }
    }
}

#[cfg(feature = "serde")]
floodfreq_core::stored_as!(PlottingPosition, |own| {
    gamma: f64 = own.gamma,
    delta: f64 = own.delta,
} => Self::new(gamma, delta));
