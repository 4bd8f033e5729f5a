use std::collections::VecDeque;

use floodfreq_core::{FrequencyCurve, Result, ReturnPeriod, Warning, ensure};
use floodfreq_distributions::Gev;
use floodfreq_estimators::MethodOfLMoments;
use floodfreq_numerics::private::order;
use floodfreq_numerics::private::search::maximise_by_differences;
use floodfreq_numerics::roots;
use floodfreq_series::{Blocks, Record};

/// Which flow over a duration d is meant.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum QdfFlow {
    /// V(d, T) = (Q(T) − P) / (1 + d/Δ) + P: the highest mean flow.
    #[default]
    Mean,
    /// Q(d, T) = (Q(T) − P) / (1 + d/Δ)² + P: the highest flow that is exceeded throughout.
    Exceeded,
}

impl QdfFlow {
    fn reduction(self, ratio: f64) -> f64 {
        (1.0 + ratio).powi(if self == Self::Mean { -1 } else { -2 })
    }
}

/// The estimator of the converging flow-duration-frequency model (Javelle and others, 2002).
///
/// The characteristic duration Δ is the one at which the ranked annual maxima of all durations, scaled
/// up to peaks, differ least. A GEV is fitted by L-moments to the mean of those peaks.
///
/// ```
/// use floodfreq_core::ReturnPeriod;
/// use floodfreq_hydrographs::{Qdf, QdfFlow};
/// use floodfreq_series::{Record, Time};
///
/// // Ten years of daily flows, with one flood in each.
/// let peaks = [212.0, 148.0, 305.0, 176.0, 251.0, 133.0, 420.0, 198.0, 167.0, 239.0];
/// let flow = |day: usize| peaks[day / 365] * (-((day % 365) as f64 - 150.0).abs() / 3.0).exp();
/// let record = Record::regular(Time::from_date(2001, 1, 1)?, 1.0, (0..3650).map(flow).collect())?;
///
/// let fit = Qdf::new(&[1.0, 3.0, 5.0, 9.0]).fit(&record)?;
/// // The longer the duration, the lower the mean flow that comes once in ten years.
/// let decade = ReturnPeriod::annual(10.0)?;
/// assert!(fit.flow(QdfFlow::Mean, 7.0, decade) < fit.flow(QdfFlow::Mean, 2.0, decade));
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Qdf {
    durations: Vec<f64>,
    flow: QdfFlow,
    convergence: f64,
    blocks: Blocks,
}

impl Qdf {
    /// Fits the mean flows over these durations, in days, by calendar year and with P = 0. A range from
    /// half the floods' typical duration to five times it suits.
    pub fn new(durations: &[f64]) -> Self {
        Self {
            durations: durations.to_vec(),
            flow: QdfFlow::Mean,
            convergence: 0.0,
            blocks: Blocks::default(),
        }
    }

    /// Fits this kind of flow.
    #[must_use]
    pub fn with_flow(self, flow: QdfFlow) -> Self {
        Self { flow, ..self }
    }

    /// Sets P, the flow at which the curves of all durations meet.
    #[must_use]
    pub fn with_convergence(self, convergence: f64) -> Self {
        Self { convergence, ..self }
    }

    /// Takes maxima over these blocks.
    #[must_use]
    pub fn with_blocks(self, blocks: Blocks) -> Self {
        Self { blocks, ..self }
    }

    /// Fits a regular record. Durations are rounded to whole steps.
    ///
    /// # Errors
    ///
    /// `Unsupported` for an irregular record; `InvalidArgument` unless there are two different durations of
    /// up to 183 days; `TooFewValues` unless three years have maxima above P for all of them; `NoSolution` if
    /// the flows do not fall with the duration.
    pub fn fit(&self, record: &Record) -> Result<QdfFit> {
        let grid = record.on_grid()?;
        let step = record.step_days().unwrap_or(f64::NAN);
        // A mean of k values covers k steps, and the time for which they are all exceeded one fewer.
        let extra = usize::from(self.flow == QdfFlow::Exceeded);
        let mut widths: Vec<usize> = self
            .durations
            .iter()
            .map(|days| ((days / step).round() as usize).saturating_add(extra).max(1))
            .collect();
        widths.sort_unstable();
        widths.dedup();
        ensure!(
            widths.len() > 1
                && self.durations.iter().all(|days| (0.0..=183.0).contains(days))
                && self.convergence.is_finite(),
            InvalidArgument,
            "the QdF model needs a finite P and two durations of up to 183 days that differ by a step, not {:?}",
            self.durations
        );
        let maxima = |&width: &usize| {
            let flows = Record::regular(record.times()[0], step, moving(&grid, width, self.flow))?;
            self.blocks.maxima(&flows.in_season(record.coverage().season()))
        };
        let maxima = widths.iter().map(maxima).collect::<Result<Vec<_>>>()?;
        let at = |own: &floodfreq_series::Maxima, year| {
            own.years()
                .binary_search(year)
                .ok()
                .map(|i| own.values()[i] - self.convergence)
                .filter(|&flow| flow > 0.0)
        };
        let years: Vec<&i32> = maxima[0]
            .years()
            .iter()
            .filter(|year| maxima.iter().all(|own| at(own, year).is_some()))
            .collect();
        ensure!(
            years.len() >= 3,
            TooFewValues,
            "the QdF model needs 3 complete years with floods above P, and there are {}",
            years.len()
        );
        let mut ranked: Vec<Vec<f64>> = maxima
            .iter()
            .map(|own| years.iter().filter_map(|year| at(own, year)).collect())
            .collect();
        ranked.iter_mut().for_each(|flows| order::sort(flows));

        let days: Vec<f64> = widths.iter().map(|width| (width - extra) as f64 * step).collect();
        let peaks = |delta: f64, rank: usize| {
            ranked
                .iter()
                .zip(&days)
                .map(move |(flows, d)| flows[rank] / self.flow.reduction(d / delta))
        };
        let mean_peak = |delta, rank| peaks(delta, rank).sum::<f64>() / days.len() as f64;
        let scatter = |delta| {
            (0..years.len())
                .map(|rank| (rank, mean_peak(delta, rank)))
                .flat_map(|(rank, mean)| {
                    peaks(delta, rank).map(move |peak| (peak / mean - 1.0).powi(2))
                })
                .sum::<f64>()
        };
        let longest = days[days.len() - 1];
        let found = maximise_by_differences(
            &mut |point| -1e3 * scatter(longest * point[0].exp()),
            &[-1.0],
            &[(-9.0, 7.0)],
        )?
        .point[0];
        ensure!(
            found > -8.9 && found < 6.9,
            NoSolution,
            "the flows do not fall with duration as the QdF model has them; try other durations"
        );
        let duration = longest * found.exp();
        let fit = MethodOfLMoments::<Gev>::new().fit(
            &(0..years.len())
                .map(|rank| mean_peak(duration, rank) + self.convergence)
                .collect::<Vec<_>>(),
        )?;
        let warnings = [record.warnings(), maxima[0].warnings(), fit.warnings()].concat();
        Ok(QdfFit { peaks: *fit.distribution(), duration, convergence: self.convergence, warnings })
    }
}

/// The mean or the least of the `width` values centred on each, and NaN where one is missing.
fn moving(grid: &[f64], width: usize, flow: QdfFlow) -> Vec<f64> {
    let (mut out, mut rising) = (vec![f64::NAN; grid.len()], VecDeque::new());
    let mut sum = 0.0;
    let mut run = 0;
    for (i, &value) in grid.iter().enumerate() {
        if value.is_nan() {
            sum = 0.0;
            run = 0;
            continue;
        }
        sum = sum + value - if run >= width { grid[i - width] } else { 0.0 };
        run += 1;
        while rising.back().is_some_and(|&j: &usize| grid[j] >= value) {
            rising.pop_back();
        }
        rising.push_back(i);
        while rising[0] + width <= i {
            rising.pop_front();
        }
        if run >= width {
            out[i - width / 2] =
                if flow == QdfFlow::Mean { sum / width as f64 } else { grid[rising[0]] };
        }
    }
    out
}

/// A fitted QdF model. As a [`FrequencyCurve`] it gives the instantaneous peak.
#[derive(Clone, Debug, PartialEq)]
pub struct QdfFit {
    peaks: Gev,
    duration: f64,
    convergence: f64,
    warnings: Vec<Warning>,
}

impl QdfFit {
    /// The law of the annual peak.
    pub fn peaks(&self) -> &Gev {
        &self.peaks
    }

    /// Δ, in days.
    pub fn characteristic_duration(&self) -> f64 {
        self.duration
    }

    /// The flow of this kind over a duration, with this return period. It is NaN for a negative duration.
    pub fn flow(&self, flow: QdfFlow, days: f64, period: ReturnPeriod) -> f64 {
        let reduction = if days < 0.0 { f64::NAN } else { flow.reduction(days / self.duration) };
        self.convergence + (self.return_level(period) - self.convergence) * reduction
    }

    /// The mono-frequency synthetic hydrograph (Sauquet and others, 2003): it rises in a straight line, and
    /// falls so that it stays above Q(d, T) for exactly d, whatever d.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless the peak is above P, and the rise is positive and at most Δ/2, beyond which
    /// the fall would have to turn back in time.
    pub fn synthetic_hydrograph(
        &self,
        period: ReturnPeriod,
        rise_days: f64,
    ) -> Result<SyntheticHydrograph> {
        let peak = self.return_level(period);
        let longest = 0.5 * self.duration;
        ensure!(
            rise_days > 0.0 && rise_days <= longest,
            InvalidArgument,
            "the rise must be positive and at most {longest:.3} days, not {rise_days}"
        );
        ensure!(
            peak > self.convergence && peak.is_finite(),
            InvalidArgument,
            "the {}-year peak is {peak}, which is not above P",
            period.years()
        );
        Ok(SyntheticHydrograph {
            peak,
            base: self.convergence,
            rise: rise_days,
            duration: self.duration,
        })
    }
}

impl FrequencyCurve for QdfFit {
    floodfreq_core::curve_with_warnings!(|own| own.peaks, &own.warnings);
}

/// A design flood whose flows all have one return period. It starts at time 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SyntheticHydrograph {
    pub(crate) peak: f64,
    pub(crate) base: f64,
    pub(crate) rise: f64,
    duration: f64,
}

impl SyntheticHydrograph {
    /// The flow at a time since its start.
    pub fn flow(&self, days: f64) -> f64 {
        let share = |d: f64| QdfFlow::Exceeded.reduction(d / self.duration);
        // On the fall, the flow is the one that was passed d earlier on the rise.
        let on_fall = || {
            roots::bracketed(|d| self.rise * share(d) + d - days, 0.0, days.min(f64::MAX), 0.0)
                .map_or(0.0, share)
        };
        self.base
            + (self.peak - self.base)
                * if days > self.rise { on_fall() } else { (days / self.rise).clamp(0.0, 1.0) }
    }

    /// Its whole volume above P.
    pub fn volume(&self) -> f64 {
        (self.peak - self.base) * self.duration
    }
}
