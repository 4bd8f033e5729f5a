//! The slope of the tail on a quantile plot, and what follows from it (Guillou and Willems, 2006).

mod bias;
mod curve;
mod fit;
mod kaplan_meier;
mod slopes;

use floodfreq_core::{Result, ensure};
use ndarray::AsArray;

pub use self::bias::SlowVariation;
pub use self::curve::TailCurve;
pub use self::fit::{TailFit, TailLine};
pub use self::kaplan_meier::KaplanMeier;
pub use self::slopes::Slope;
use crate::Sample;

/// The kind of tail that a quantile plot suits, and so what it plots against −ln(exceedance probability).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TailKind {
    /// The logarithm of the flood. For a heavy tail, the slope tends to the shape.
    Pareto,
    /// The flood. For an exponential tail, the slope tends to the scale.
    Exponential,
    /// The logarithm of UHⱼ, the (j + 1)-th largest flood times Hill's estimate from the j above it. For any
    /// tail, the slope tends to the shape (Beirlant and others, 1996).
    Generalised,
}

floodfreq_core::names_of!(TailKind: "kind of tail" {
    Pareto = "pareto": "Heavy: the slope is the shape",
    Exponential = "exponential": "Exponential: the slope is the scale",
    Generalised = "generalised": "Of any kind, by the UH plot: the slope is the shape",
});

/// A sample of independent floods on a quantile plot, largest first.
///
/// ```
/// use floodfreq_estimators::{TailKind, QuantilePlot, Slope};
///
/// let floods: Vec<f64> = (1..=500).map(|j| (501.0 / f64::from(j)).powf(0.3)).collect();
/// let plot = QuantilePlot::new(TailKind::Pareto, &floods)?;
/// assert!((plot.slope(Slope::Zipf, 100)? - 0.3).abs() < 1e-12);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct QuantilePlot {
    kind: TailKind,
    /// In decreasing order, as the rest are.
    values: Vec<f64>,
    x: Vec<f64>,
    y: Vec<f64>,
    observed: Vec<bool>,
}

impl QuantilePlot {
    /// The j-th largest of n floods stands at ln((n + 1) / j).
    ///
    /// # Errors
    ///
    /// Those of [`Sample::new`]; `TooFewValues` for fewer than four; `InvalidData` if a logarithm is needed of
    /// a value that is not positive.
    pub fn new<'a>(kind: TailKind, floods: impl AsArray<'a, f64>) -> Result<Self> {
        let values: Vec<f64> = Sample::new(floods)?.values().iter().rev().copied().collect();
        let observed = vec![true; values.len()];
        Self::from_sorted(kind, values, observed)
    }

    /// As [`new`](Self::new), where a flood that is `censored` is only known to have exceeded its value. The
    /// positions are then those of Kaplan and Meier.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new) and [`KaplanMeier::new`].
    pub fn censored<'a>(
        kind: TailKind,
        floods: impl AsArray<'a, f64>,
        censored: &[bool],
    ) -> Result<Self> {
        let (values, observed) = kaplan_meier::descending(floods, censored)?;
        Self::from_sorted(kind, values, observed)
    }

    fn from_sorted(kind: TailKind, values: Vec<f64>, observed: Vec<bool>) -> Result<Self> {
        let n = values.len();
        let unusable = values.iter().filter(|&&value| value <= 0.0).count();
        ensure!(n >= 4, TooFewValues, "a quantile plot needs at least 4 values, and there are {n}");
        ensure!(
            unusable == 0 || kind == TailKind::Exponential,
            InvalidData,
            "this plot takes logarithms, and {unusable} of the values are not positive; leave them out or use the exponential plot"
        );
        let mut x: Vec<f64> =
            observed.iter().zip(1u32..).map(|(&seen, j)| f64::from(seen) / f64::from(j)).collect();
        floodfreq_numerics::vector::ln_1p(&mut x);
        x.iter_mut().rfold(0.0, |below, step| {
            *step += below;
            *step
        });
        let mut y = values.clone();
        if kind != TailKind::Exponential {
            floodfreq_numerics::vector::ln(&mut y);
        }
        if kind == TailKind::Generalised {
            ensure!(
                y[0] > y[1],
                InvalidData,
                "the largest values are tied, so the generalised plot has no logarithm there"
            );
            let spacings = y.windows(2).zip(1..).scan(0.0, |sum, (pair, j)| {
                *sum += f64::from(j) * (pair[0] - pair[1]);
                Some(pair[1] + (*sum / f64::from(j)).ln())
            });
            y = spacings.collect();
        }
        Ok(Self { kind, values, x, y, observed })
    }

    /// What is plotted.
    pub fn kind(&self) -> TailKind {
        self.kind
    }

    /// The points of the floods that are not censored, largest first.
    pub fn points(&self) -> Vec<(f64, f64)> {
        (0..self.y.len()).filter(|&j| self.observed[j]).map(|j| (self.x[j], self.y[j])).collect()
    }

    /// For the figures: the point of the flood that has this many above it, even if it is censored.
    #[doc(hidden)]
    pub fn point(&self, above: usize) -> Option<(f64, f64)> {
        Some((*self.x.get(above)?, *self.y.get(above)?))
    }

    /// The largest number of floods k that a slope can use.
    pub fn largest_k(&self) -> usize {
        self.y.len() - 1
    }

    fn check_k(&self, k: usize, least: usize) -> Result<()> {
        ensure!(
            (least..=self.largest_k()).contains(&k),
            InvalidArgument,
            "k must be from {least} to {} for this sample, not {k}",
            self.largest_k()
        );
        Ok(())
    }

    /// Zⱼ = j (yⱼ − yⱼ₊₁), which are independent exponentials where the plot is straight.
    fn spacings(&self) -> impl Iterator<Item = f64> + '_ {
        self.y.windows(2).enumerate().map(|(i, pair)| (i + 1) as f64 * (pair[0] - pair[1]))
    }
}
