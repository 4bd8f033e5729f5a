//! The figures that several kinds of report share.

use floodfreq_bayes::{Parameter, Posterior, TrendPosterior};
use floodfreq_core::{Confidence, Result, ReturnPeriod};
use floodfreq_estimators::{Evidence, FamilyName, ThresholdAids};
use floodfreq_plot::{self as plot, Figure, ReturnLevels};
use floodfreq_renewal::CumulatedEvents;
use floodfreq_samplers::Summary;

use super::Detail;
use crate::report::{Estimate, FitDetails, Floods, Kept, Notes};

/// The thresholds at which the aids to choosing one are drawn.
const THRESHOLDS: usize = 30;

/// The figures of one site.
pub(super) struct Canvas<'a> {
    pub(super) unit: Option<&'a str>,
    pub(super) detail: Detail,
    pub(super) main: Vec<Figure>,
    pub(super) checks: Vec<Figure>,
    pub(super) notes: Notes,
}

impl Canvas<'_> {
    /// Adds diagnostics, if they are wanted.
    pub(super) fn check<F: IntoIterator<Item = Figure>>(
        &mut self,
        draw: impl FnOnce() -> Result<F>,
    ) {
        if self.detail == Detail::Diagnostics {
            self.checks.extend(self.notes.optional("figure", draw()).into_iter().flatten());
        }
    }

    /// The curve, and beside it the floods if they all belong to it.
    pub(super) fn estimate<D>(&mut self, estimate: &Estimate<D>, with_floods: bool) {
        let Some(kept) = &estimate.kept else { return };
        let floods = estimate.floods().filter(|_| with_floods);
        let evidence = floods.and_then(|floods| floods.evidence().ok());
        self.main.push(return_levels(kept, evidence.as_ref(), self.unit));
        let unit = self.unit;
        if let Some(evidence) = &evidence {
            self.check(|| {
                Ok([plot::pp(&kept.curve, evidence), plot::qq(&kept.curve, evidence, unit)])
            });
        }
    }

    /// The aids to choosing a threshold, if the floods are peaks.
    pub(super) fn peaks(&mut self, floods: Option<&Floods>) {
        let Some((floods, peaks)) = floods.and_then(|own| Some((own, own.peaks()?))) else {
            return;
        };
        let (unit, confidence) = (self.unit, Confidence::default());
        self.check(|| {
            let record =
                floods.record.as_ref().map(|record| plot::record(record, Some(peaks), unit));
            let events =
                CumulatedEvents::new(peaks, confidence).map(|own| plot::cumulated_events(&own));
            let aids = ThresholdAids::scan(peaks, THRESHOLDS, confidence).unwrap_or_default();
            Ok(record.into_iter().chain(events).chain(plot::threshold_aids(&aids, unit)))
        });
    }

    /// The trace and the density of a quantity, if it varies.
    fn draws(
        &mut self,
        label: &str,
        confidence: Confidence,
        summary: impl FnOnce() -> Result<Summary>,
    ) {
        self.check(|| {
            let summary = summary()?;
            let both =
                || [plot::trace(label, &summary), plot::density(label, &summary, confidence)];
            Ok((summary.sd() > 0.0).then(both).into_iter().flatten())
        });
    }

    pub(super) fn chains(&mut self, estimate: &Estimate<FitDetails>) {
        let Some(Kept { curve, levels, .. }) = &estimate.kept else { return };
        if let Some(posterior) = curve.fit::<Posterior>() {
            for parameter in [Parameter::Location, Parameter::Scale, Parameter::Shape] {
                let is_a_flow = parameter != Parameter::Shape
                    && posterior.curves()[0].family() != FamilyName::LogPearson3;
                let label = match self.unit.filter(|_| is_a_flow) {
                    Some(unit) => format!("{parameter:?} ({unit})"),
                    None => format!("{parameter:?}"),
                };
                self.draws(&label, levels.confidence, || posterior.parameter(parameter));
            }
        }
        if let Some((posterior, trend)) =
            curve.fit::<TrendPosterior>().zip(estimate.details.trend.as_ref())
        {
            for (i, coefficient) in trend.coefficients.iter().enumerate() {
                let label = match &coefficient.covariate {
                    Some(covariate) => format!("Slope of {} in {covariate}", coefficient.parameter),
                    None => coefficient.parameter.to_owned(),
                };
                self.draws(&label, levels.confidence, || posterior.coefficient(i));
            }
        }
    }

    /// The continuous record with any peaks, or else the list.
    pub(super) fn record(&mut self, floods: &Floods) {
        self.main.push(match &floods.record {
            Some(record) => plot::record(record, floods.peaks(), self.unit),
            None => plot::floods(floods.values(), floods.times.as_deref(), self.unit),
        });
    }
}

fn return_levels(kept: &Kept, floods: Option<&Evidence>, unit: Option<&str>) -> Figure {
    let Kept { curve, rate, levels, .. } = kept;
    // In floods a year: from three, or from just above the threshold, to one in a century at least.
    let commonest = rate.map_or(3.0, |rate| (0.9 * rate).min(3.0));
    let rarest = levels.periods.iter().map(|period| period.rate()).fold(0.01, f64::min);
    let axes = ReturnLevels::new(unit)
        .with_range(ReturnPeriod::from_rate(commonest), ReturnPeriod::from_rate(rarest));
    let banded = levels
        .with_intervals
        .then(|| axes.clone().with_intervals("Estimate", curve, levels.confidence).ok());
    let drawn = banded.flatten().unwrap_or_else(|| axes.with_curve("Estimate", curve));
    floods.into_iter().fold(drawn, ReturnLevels::with_floods).into_figure()
}
