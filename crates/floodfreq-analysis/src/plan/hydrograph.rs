//! The plan of `hydrograph`.

use floodfreq_core::{Confidence, PeriodKind, Result};

use super::checks::{is_positive, require};
use super::contents::Contents;
use super::levels::{self, Levels};
use super::recorder::Recorder;
use super::sampling::{self, MaximaRule};
use super::years::Years;
use crate::options::defaults;
use crate::{DesignForm, HydrographOptions};

pub(crate) struct HydrographPlan {
    pub(crate) years: Years,
    pub(crate) step_days: Option<f64>,
    /// For the peaks. The shapes are always of complete years.
    pub(crate) maxima: MaximaRule,
    pub(crate) window_days: f64,
    /// With none, they suit the river's floods.
    pub(crate) durations: Option<Vec<f64>>,
    pub(crate) design: Design,
    pub(crate) levels: Levels,
}

pub(crate) struct Design {
    /// Whether the design floods are what the user came for, so that the run fails without them.
    pub(crate) is_asked: bool,
    pub(crate) peaks: DesignPeaks,
    /// With none, it is the nearest formula.
    pub(crate) form: Option<DesignForm>,
    /// With none, it is the record's.
    pub(crate) base_flow: Option<f64>,
    /// Whether their shape is taken in the plan's window, and not in one that suits the river.
    pub(crate) has_window: bool,
}

pub(crate) enum DesignPeaks {
    /// The levels of the default `fit`.
    Fitted,
    /// One for each return period.
    OfPeriods(Vec<f64>),
    Alone(Vec<f64>),
}

impl HydrographPlan {
    pub(crate) fn new(
        options: &HydrographOptions,
        contents: Contents<'_>,
        settings: &mut Recorder,
    ) -> Result<Self> {
        options.window.positive()?;
        options.step.positive()?;
        options.durations.each("positive", is_positive)?;
        let (years, maxima) =
            sampling::annual(&options.period, &options.coverage, contents, settings)?;
        let kind = PeriodKind::Annual;
        let usual_periods = defaults::HYDROGRAPH_PERIODS;
        settings.set(&options.durations, "from the floods");
        settings
            .set(&options.window, "15 days, and for the design floods four times their duration");
        Ok(Self {
            years,
            step_days: settings.get(&options.step),
            maxima,
            window_days: settings.get(&options.window).unwrap_or(defaults::WINDOW),
            durations: settings.get(&options.durations),
            design: Design::new(options, contents, settings)?,
            levels: Levels {
                with_probabilities: false,
                kind,
                periods: levels::periods(&options.return_periods, usual_periods, kind, settings)?,
                flows: levels::flows(&options.flow, settings)?,
                confidence: Confidence::default(),
                with_intervals: false,
            },
        })
    }
}

impl Design {
    fn new(
        options: &HydrographOptions,
        contents: Contents<'_>,
        settings: &mut Recorder,
    ) -> Result<Self> {
        let HydrographOptions { peak, form, base_flow, .. } = options;
        peak.each("positive", is_positive)?;
        base_flow.finite()?;
        require(base_flow.value.is_none_or(|flow| flow >= 0.0), "--base-flow cannot be negative")?;
        require(
            contents.count() <= 1 || !(peak.is_given() || base_flow.is_given()),
            "--peak and --base-flow are for one site, and the file has several",
        )?;
        settings.set(peak, "those of the default fit");
        settings.set(form, "the nearest to the mean flood");
        settings.set(base_flow, "from the floods");
        let peaks = match (settings.get(peak), &options.return_periods.value) {
            (Some(peaks), Some(periods)) => {
                require(
                    peaks.len() == periods.len(),
                    "--peak needs a flow for each of --return-periods",
                )?;
                DesignPeaks::OfPeriods(peaks)
            }
            (Some(peaks), None) => DesignPeaks::Alone(peaks),
            (None, _) => DesignPeaks::Fitted,
        };
        let is_shaped = peak.is_given() || form.is_given() || base_flow.is_given();
        Ok(Self {
            is_asked: settings.or(&options.design, is_shaped),
            peaks,
            form: settings.get(form),
            base_flow: settings.get(base_flow),
            has_window: options.window.is_given(),
        })
    }
}
