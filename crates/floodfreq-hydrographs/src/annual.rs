use floodfreq_core::{Result, Warning, ensure, error};
use floodfreq_numerics::private::order::percentile;
use floodfreq_series::{Blocks, Record};

use crate::nearest::Nearest;
use crate::{Form, Hydrograph};

/// The largest flood of each year, in a window about its peak and divided by that peak (Sauquet and
/// others, 2008).
///
/// ```
/// use floodfreq_hydrographs::AnnualHydrographs;
/// use floodfreq_series::{Blocks, Record, Time};
///
/// // Ten years of daily flows, with one flood in each.
/// let peaks = [212.0, 148.0, 305.0, 176.0, 251.0, 133.0, 420.0, 198.0, 167.0, 239.0];
/// let flow = |day: usize| peaks[day / 365] * (-((day % 365) as f64 - 150.0).abs() / 3.0).exp();
/// let record = Record::regular(Time::from_date(2001, 1, 1)?, 1.0, (0..3650).map(flow).collect())?;
///
/// let floods = AnnualHydrographs::new(&record, &Blocks::default(), 15.0)?;
/// // Each is above half its peak for 2 × 3 ln 2 days.
/// assert!((floods.median_duration() - 4.2).abs() < 0.1);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct AnnualHydrographs {
    step: f64,
    years: Vec<i32>,
    peaks: Vec<f64>,
    shapes: Vec<Vec<f64>>,
    mean: Vec<f64>,
    warnings: Vec<Warning>,
}

impl AnnualHydrographs {
    /// Takes `reach_days` on each side of every peak. A flood with a gap in that window is left out.
    ///
    /// # Errors
    ///
    /// `Unsupported` for an irregular record; `InvalidArgument` unless the reach is from two steps to half
    /// a year; `TooFewValues` if no year has a positive peak with a whole window.
    pub fn new(record: &Record, blocks: &Blocks, reach_days: f64) -> Result<Self> {
        let grid = record.on_grid()?;
        let step = record.step_days().unwrap_or(f64::NAN);
        ensure!(
            (2.0 * step..=183.0).contains(&reach_days),
            InvalidArgument,
            "the window reaches from two steps to 183 days, not {reach_days}"
        );
        let maxima = blocks.maxima(record)?;
        let reach = (reach_days / step).round() as usize;
        let places: Vec<usize> = (0..grid.len()).filter(|&i| !grid[i].is_nan()).collect();
        let mut floods = Self {
            step,
            years: Vec::new(),
            peaks: Vec::new(),
            shapes: Vec::new(),
            mean: Vec::new(),
            warnings: maxima.warnings().to_vec(),
        };
        let mut broken = Vec::new();
        for ((&year, &peak), time) in maxima.years().iter().zip(maxima.values()).zip(maxima.times())
        {
            let place = places[record.times().partition_point(|own| own < time)];
            let window = place.checked_sub(reach).and_then(|start| grid.get(start..=place + reach));
            match window.filter(|window| peak > 0.0 && !window.iter().any(|flow| flow.is_nan())) {
                Some(window) => {
                    floods.years.push(year);
                    floods.peaks.push(peak);
                    floods.shapes.push(window.iter().map(|flow| flow / peak).collect());
                }
                None => broken.push(year),
            }
        }
        ensure!(
            !floods.years.is_empty(),
            TooFewValues,
            "no annual flood has {reach_days} days of record on each side"
        );
        floods.mean = (0..=2 * reach)
            .map(|i| {
                floods.shapes.iter().map(|shape| shape[i]).sum::<f64>() / floods.shapes.len() as f64
            })
            .collect();
        floods
            .warnings
            .extend((!broken.is_empty()).then_some(Warning::BrokenHydrographs { years: broken }));
        let cut_short = |shape: &Vec<f64>| {
            [&shape[..=reach], &shape[reach..]]
                .iter()
                .any(|side| side.iter().all(|&flow| flow >= 0.5))
        };
        let too_narrow = floods.shapes.iter().chain([&floods.mean]).any(cut_short);
        floods.warnings.extend(too_narrow.then_some(Warning::WindowTooNarrow));
        Ok(floods)
    }

    /// With a window that suits the river: four times the floods' median duration on each side, within three
    /// steps and three months.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    pub fn suited(record: &Record, blocks: &Blocks) -> Result<Self> {
        const DURATIONS: f64 = 4.0;
        const FIRST_REACH_DAYS: f64 = 15.0;
        const LONGEST_REACH_DAYS: f64 = 91.0;

        let shortest = 3.0 * record.step_days().unwrap_or(0.0);
        let within =
            |days: f64| Self::new(record, blocks, days.min(LONGEST_REACH_DAYS).max(shortest));
        let mut floods = within(FIRST_REACH_DAYS).or_else(|_| within(0.0))?;
        // A window that cut the floods short understates their duration, so it is widened twice.
        for _ in 0..2 {
            floods = within(DURATIONS * floods.median_duration()).unwrap_or(floods);
        }
        Ok(floods)
    }

    /// The days from the peak of each point of a window.
    pub fn offsets(&self) -> Vec<f64> {
        (0..self.mean.len())
            .map(|i| self.step * (i as f64 - (self.mean.len() / 2) as f64))
            .collect()
    }

    /// The year of each flood.
    pub fn years(&self) -> &[i32] {
        &self.years
    }

    /// The peak of each flood.
    pub fn peaks(&self) -> &[f64] {
        &self.peaks
    }

    /// The flows of each flood, over its peak.
    pub fn shapes(&self) -> &[Vec<f64>] {
        &self.shapes
    }

    /// The mean of those shapes.
    pub fn mean(&self) -> &[f64] {
        &self.mean
    }

    /// The volume of each flood within its window, by the trapezium rule.
    pub fn volumes(&self) -> Vec<f64> {
        let area = |shape: &[f64]| {
            shape.windows(2).map(|pair| 0.5 * self.step * (pair[0] + pair[1])).sum::<f64>()
        };
        self.shapes.iter().zip(&self.peaks).map(|(shape, peak)| peak * area(shape)).collect()
    }

    /// For each flood, the unbroken time about its peak for which it is above half of it.
    pub fn durations(&self) -> Vec<f64> {
        self.shapes.iter().map(|shape| self.duration(shape)).collect()
    }

    /// d_mean: that time for the mean shape.
    pub fn duration_of_mean(&self) -> f64 {
        self.duration(&self.mean)
    }

    /// d_med: the median of the [`durations`](Self::durations).
    pub fn median_duration(&self) -> f64 {
        percentile(&self.durations(), 0.5)
    }

    /// The flow from which a flood rises: the median of the lowest that each has before its peak.
    pub fn base_flow(&self) -> f64 {
        let lowest = |(shape, peak): (&Vec<f64>, &f64)| {
            peak * shape[..shape.len() / 2].iter().copied().fold(1.0, f64::min)
        };
        percentile(&self.shapes.iter().zip(&self.peaks).map(lowest).collect::<Vec<_>>(), 0.5)
    }

    /// The mean ratio of a flood's peak to its highest mean flow over `days`, in whole steps. This is the ratio of
    /// the GRADEX method.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless `days` is positive and fits in the window.
    pub fn peak_ratio(&self, days: f64) -> Result<f64> {
        let width = (days / self.step).round().max(1.0) as usize;
        ensure!(
            days > 0.0 && width <= self.mean.len(),
            InvalidArgument,
            "a peak ratio needs a duration within the floods' window, not {days} days"
        );
        let ratio = |shape: &Vec<f64>| {
            let highest = shape.windows(width).map(|run| run.iter().sum()).fold(0.0, f64::max);
            width as f64 / highest
        };
        Ok(self.shapes.iter().map(ratio).sum::<f64>() / self.shapes.len() as f64)
    }

    /// The form, among these, that is nearest to the mean shape when it stands on the
    /// [base flow](Self::base_flow). Its peak is the median flood's.
    ///
    /// # Errors
    ///
    /// As for [`Hydrograph::fit`], if none can be fitted.
    pub fn typical(&self, forms: &[Form]) -> Result<Hydrograph> {
        let peak = percentile(&self.peaks, 0.5);
        let offsets = self.offsets();
        let base = self.base_flow().max(0.0);
        let flows: Vec<f64> = self.mean.iter().map(|share| peak * share.clamp(0.0, 1.0)).collect();
        let fits = forms.iter().map(|&form| Nearest::find(form, &offsets, &flows, Some(base)));
        let squares = |fit: &Result<Nearest>| fit.as_ref().map_or(f64::INFINITY, |own| own.squares);
        let best = fits.min_by(|a, b| squares(a).total_cmp(&squares(b)));
        Ok(best.ok_or_else(|| error!(InvalidArgument, "a form must be given"))??.hydrograph)
    }

    /// The hydrograph of this form that is nearest to the mean shape.
    ///
    /// # Errors
    ///
    /// As for [`Hydrograph::fit`].
    pub fn fit(&self, form: Form) -> Result<Hydrograph> {
        Hydrograph::fit(form, &self.offsets(), &self.mean)
    }

    /// The record's warnings, and any about floods left out or a window that is too narrow.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    fn duration(&self, shape: &[f64]) -> f64 {
        let middle = shape.len() / 2;
        let side = |flow: &dyn Fn(usize) -> f64| match (1..=middle).find(|&i| flow(i) < 0.5) {
            Some(i) => i as f64 - (0.5 - flow(i)) / (flow(i - 1) - flow(i)),
            None => middle as f64,
        };
        self.step * (side(&|i| shape[middle - i]) + side(&|i| shape[middle + i]))
    }
}
