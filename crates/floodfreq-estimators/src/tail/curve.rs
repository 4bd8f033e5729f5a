use floodfreq_core::{FrequencyCurve, Result, ReturnPeriod, Warning, ensure};
use floodfreq_numerics::private::special::ShapeMap;
use floodfreq_numerics::roots;
use floodfreq_renewal::Process;

use super::{QuantilePlot, Slope, SlowVariation, TailKind};
use crate::sample::sign_warnings;

/// A quantile plot, carried on from the flood of rank k + 1: a [`FrequencyCurve`] in years. Below that flood it
/// follows the sample.
///
/// The floods are taken to be annual maxima, unless [`with_rate`](Self::with_rate) says otherwise.
#[derive(Clone, Debug, PartialEq)]
pub struct TailCurve {
    /// x and the flood, in increasing order, up to the anchor.
    body: Vec<(f64, f64)>,
    extension: Extension,
    pub(super) process: Option<Process>,
    warnings: Vec<Warning>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Extension {
    /// A line of the first slope until it has risen by `knee`, and of the second after that.
    Lines {
        logarithmic: bool,
        slopes: [f64; 2],
        knee: f64,
    },
    Corrected {
        logarithmic: bool,
        fit: SlowVariation,
    },
    Pareto {
        scale: f64,
        shape: f64,
    },
}

impl QuantilePlot {
    /// The line of this slope (Weissman, 1978). From the generalised plot it is the Pareto tail of that shape.
    ///
    /// # Errors
    ///
    /// As for [`slope`](Self::slope), and `NoSolution` if the largest floods are tied.
    pub fn curve(&self, estimator: Slope, k: usize) -> Result<TailCurve> {
        let slope = self.slope(estimator, k)?;
        if self.kind != TailKind::Generalised {
            return self.lines(k, [slope; 2], f64::INFINITY);
        }
        let observed =
            self.observed[..k].iter().filter(|&&observed| observed).count() as f64 / k as f64;
        Ok(self.anchored(
            k,
            Extension::Pareto {
                scale: self.y[k - 1].exp() * (1.0 - slope.min(0.0)) / observed,
                shape: slope,
            },
        ))
    }

    /// The curve with the slope and the quantiles corrected for the plot's curvature.
    ///
    /// # Errors
    ///
    /// As for [`slow_variation`](Self::slow_variation).
    pub fn corrected_curve(&self, k: usize) -> Result<TailCurve> {
        Ok(self.curve_with(self.slow_variation(k)?, k))
    }

    pub(super) fn curve_with(&self, fit: SlowVariation, k: usize) -> TailCurve {
        self.anchored(k, Extension::Corrected { logarithmic: self.kind == TailKind::Pareto, fit })
    }

    /// The curve that the floods would have had without overbank flooding above `flooding_level`: the line of
    /// the [truncated slope](Self::truncated_slope).
    ///
    /// # Errors
    ///
    /// `Unsupported` for the generalised plot; `InvalidArgument` unless some of the `k` are not above the level.
    pub fn undistorted_curve(&self, flooding_level: f64, k: usize) -> Result<TailCurve> {
        self.lines(k, [self.truncated_slope(self.flooded(flooding_level)?, k)?; 2], f64::INFINITY)
    }

    /// The curve of the river as it is: the truncated slope up to `flooding_level`, and above it the mean
    /// height of the floods that exceed it.
    ///
    /// # Errors
    ///
    /// As for [`undistorted_curve`](Self::undistorted_curve), and `TooFewValues` unless two exceed the level.
    pub fn two_slope_curve(&self, flooding_level: f64, k: usize) -> Result<TailCurve> {
        let flooded = self.flooded(flooding_level)?;
        ensure!(
            flooded >= 2,
            TooFewValues,
            "a second slope needs 2 floods above {flooding_level}, and there are {flooded}"
        );
        let below = self.truncated_slope(flooded, k)?;
        let height =
            if self.kind == TailKind::Pareto { flooding_level.ln() } else { flooding_level };
        self.lines(
            k,
            [below, self.y[..flooded].iter().map(|y| y - height).sum::<f64>() / flooded as f64],
            height - self.y[k],
        )
    }

    pub(super) fn flooded(&self, level: f64) -> Result<usize> {
        ensure!(
            self.kind != TailKind::Generalised,
            Unsupported,
            "a flooding level needs the Pareto or the exponential plot"
        );
        ensure!(!level.is_nan(), InvalidArgument, "the flooding level is NaN");
        Ok(self.values.partition_point(|&value| value > level))
    }

    fn lines(&self, k: usize, slopes: [f64; 2], knee: f64) -> Result<TailCurve> {
        ensure!(
            slopes.iter().all(|&slope| slope > 0.0),
            NoSolution,
            "the {k} largest floods are tied, so the plot has no slope; raise k"
        );
        Ok(self.anchored(
            k,
            Extension::Lines { logarithmic: self.kind == TailKind::Pareto, slopes, knee },
        ))
    }

    fn anchored(&self, k: usize, extension: Extension) -> TailCurve {
        let shape = match extension {
            Extension::Lines { logarithmic: true, slopes, .. } => slopes[1],
            Extension::Corrected { logarithmic: true, fit } => fit.slope(),
            Extension::Pareto { shape, .. } => shape,
            _ => 0.0,
        };
        let mut warnings = sign_warnings(&self.values.iter().rev().copied().collect::<Vec<_>>());
        warnings.extend((shape >= 1.0).then_some(Warning::InfiniteMean { shape }));
        TailCurve {
            body: (k..self.values.len()).rev().map(|j| (self.x[j], self.values[j])).collect(),
            extension,
            process: None,
            warnings,
        }
    }
}

impl TailCurve {
    /// Takes the floods to be peaks that come at this many a year.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless it is positive and finite.
    pub fn with_rate(self, per_year: f64) -> Result<Self> {
        Ok(Self { process: Some(Process::poisson(per_year)?), ..self })
    }

    /// Keeps a few hundred of the floods below the anchor, evenly spread by rank.
    pub(super) fn thin_body(&mut self) {
        const KEPT: usize = 256;

        let stride = self.body.len().div_ceil(KEPT);
        self.body = self.body.iter().rev().step_by(stride).rev().copied().collect();
    }

    /// The flood at x = −ln(exceedance probability).
    pub(super) fn level(&self, x: f64) -> f64 {
        let (start, anchor) = self.body[self.body.len() - 1];
        if x < start {
            let i = self.body.partition_point(|point| point.0 <= x);
            let left = self.body[i.saturating_sub(1)];
            let right = self.body[i];
            return if i == 0 {
                right.1
            } else {
                left.1 + (right.1 - left.1) * (x - left.0) / (right.0 - left.0)
            };
        }
        let (logarithmic, rise) = match self.extension {
            Extension::Lines { logarithmic, slopes: [first, second], knee } => {
                let rise = first * (x - start);
                (
                    logarithmic,
                    if rise > knee { knee + (rise - knee) * second / first } else { rise },
                )
            }
            Extension::Corrected { logarithmic, fit } => (
                logarithmic,
                fit.slope() * (x - start) + fit.departure((-x).exp())
                    - fit.departure((-start).exp()),
            ),
            Extension::Pareto { scale, shape } => {
                (false, scale * ShapeMap::new(shape).apply(x - start))
            }
        };
        if logarithmic { anchor * rise.exp() } else { anchor + rise }
    }
}

impl FrequencyCurve for TailCurve {
    fn return_level(&self, period: ReturnPeriod) -> f64 {
        self.level(
            -self
                .process
                .map_or(period.exceedance(), |process| process.peak_exceedance(period))
                .ln(),
        )
    }

    fn return_period(&self, level: f64) -> ReturnPeriod {
        let beyond = if level.is_nan() { level } else { f64::from(level <= self.level(0.0)) };
        let p = roots::increasing(|x| self.level(x) - level, 1.0, 1.0, (0.0, 700.0), 1e-13)
            .map_or(beyond, |x| (-x).exp());
        self.process
            .map_or(ReturnPeriod::from_exceedance(p), |process| process.period_of(p).to_annual())
    }

    fn covers(&self, period: ReturnPeriod) -> bool {
        self.process.is_none_or(|process| process.covers(period))
    }

    fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}
