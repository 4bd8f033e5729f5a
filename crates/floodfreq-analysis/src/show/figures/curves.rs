//! The curve of return levels, and the plots that check it.

use floodfreq_bayes::TrendPosterior;
use floodfreq_core::{FrequencyCurve, PeriodKind, ReturnPeriod, Uncertainty};
use floodfreq_estimators::{Flood, TrendFit};
use floodfreq_numerics::private::order::Order;
use floodfreq_plot::private::{Mark, Placed, Role};
use floodfreq_plot::{self as plot, Axis, Figure};

use super::{Canvas, Place};
use crate::plan::levels::Levels;
use crate::report::{Estimate, Floods, Kept, ReturnLevel, Sketch};
use crate::show::words;

const STEPS: u32 = 48;

const LEVELS: &str = "The floods should follow the curve, and mostly lie in its band. The largest stray the most, since their \
    periods are known the least. Beyond them the curve is an extrapolation.";
const LEVELS_ALONE: &str =
    "No floods can be set beside this curve, so its band is the only guide to how sure it is.";
const PROBABILITIES: &str = "A good fit keeps to the diagonal. This shows the common floods best; a bow or an S means that \
    the law has the wrong shape.";
const QUANTILES: &str = "A good fit keeps to the diagonal. This shows the large floods best; several above the line at the \
    top mean that the tail is too light.";
const TREND: &str = "About half of the years should have a flood above the 2-year line, and a tenth above the 10-year line, all \
    along. Ask whether a few floods at one end make the slope.";

impl Canvas<'_> {
    /// The curve beside its floods, and the probability plots.
    pub(super) fn estimate<D>(&mut self, estimate: &Estimate<D>) {
        self.estimate_beside(estimate, None);
    }

    /// `placed` are the floods, if the method has plotting positions of its own.
    pub(super) fn estimate_beside<D>(
        &mut self,
        estimate: &Estimate<D>,
        placed: Option<Vec<Placed>>,
    ) {
        let floods = estimate.floods().and_then(|floods| Some((floods, floods.evidence().ok()?)));
        let ranked = || floods.as_ref().map(|(floods, evidence)| floods.ranked(evidence));
        let placed = placed.or_else(ranked).unwrap_or_default();
        self.return_levels("Return levels", estimate, &placed);
        if let (Some(Kept { curve, .. }), Some((_, evidence))) = (estimate.kept.as_deref(), &floods)
            && self.has_checks()
            && !placed.is_empty()
        {
            self.add_fitted(
                Place::Check,
                "Quantile plot",
                plot::qq(curve, evidence, self.unit),
                QUANTILES,
            );
            self.add_fitted(
                Place::Check,
                "Probability plot",
                plot::pp(curve, evidence),
                PROBABILITIES,
            );
        }
    }

    pub(super) fn return_levels<D>(
        &mut self,
        shows: &str,
        estimate: &Estimate<D>,
        floods: &[Placed],
    ) {
        let axes = self.flows_against(if self.is_in_percent {
            Axis::exceedance_percent()
        } else {
            Axis::return_period()
        });
        let mut figure = match (&estimate.kept, &estimate.sketch) {
            (Some(kept), _) => with_curves(axes, kept),
            (None, Some(sketch)) => with_sketch(axes, sketch, &estimate.return_levels),
            (None, None) => return,
        };
        figure = figure.with_floods(floods);
        figure = super::records::with_low_threshold(figure, estimate.floods());
        let caption = if floods.is_empty() { LEVELS_ALONE } else { LEVELS };
        self.add_fitted(Place::Result, shows, self.scaled(figure), caption);
    }

    /// The floods, and the levels as they move: against a lone covariate, or else through time.
    pub(super) fn trend(&mut self, kept: &Kept, floods: &Floods, names: &[&str]) {
        /// A posterior's levels are slow to find, so a line has at most so many points.
        const MOST_POINTS: usize = 60;

        let Some(rows) = floods.covariates.as_deref() else { return };
        let of_floods = rows.of_floods.rows().into_iter().map(|row| row.to_vec());
        let (label, places, mut wanted): (_, Vec<f64>, Vec<(f64, Vec<f64>)>) = match names {
            [name] => {
                let places = rows.of_floods.column(0).to_vec();
                let wanted = places.iter().chain(&rows.at).map(|&x| (x, vec![x])).collect();
                (words::capitalised(name), places, wanted)
            }
            _ => {
                let (label, places) = super::records::times_of(floods);
                (label.to_owned(), places.clone(), places.into_iter().zip(of_floods).collect())
            }
        };
        wanted.order_by(|a, b| a.0.total_cmp(&b.0));
        let last = wanted.len() - 1;
        let stride = wanted.len() / MOST_POINTS + 1;
        let periods =
            [2.0, 10.0, 100.0].map(|years: f64| ReturnPeriod::from_exceedance(years.recip()));
        let levels_at = |row: &[f64]| {
            let of = |curve: &dyn FrequencyCurve| periods.map(|period| curve.return_level(period));
            match kept.curve.fit::<TrendPosterior>() {
                Some(posterior) => Some(of(&posterior.at(row).ok()?)),
                None => Some(of(kept.curve.fit::<TrendFit>()?.at(row).ok()?.curve())),
            }
        };
        let thinned = (0..last).step_by(stride).chain([last]).map(|i| &wanted[i]);
        let levels: Vec<(f64, [f64; 3])> =
            thinned.filter_map(|(x, row)| Some((*x, levels_at(row)?))).collect();

        let gauged = |(&x, &value)| Placed { x, flood: Flood::Exact(value), role: Role::Gauged };
        let placed: Vec<Placed> = places.iter().zip(floods.values()).map(gauged).collect();
        let mut figure = self.flows_against(Axis::linear(label)).with_floods(&placed);
        for (i, name) in
            ["2-year level", "10-year level", "100-year level"].into_iter().enumerate().rev()
        {
            figure = figure.with_line(name, levels.iter().map(|(x, levels)| (*x, levels[i])));
        }
        self.add_fitted(Place::Result, "Moving levels", self.scaled(figure), TREND);
    }
}

fn label(levels: &Levels) -> String {
    match levels.with_intervals {
        true => format!(
            "Estimate, with its {} interval",
            words::percent(levels.confidence.probability())
        ),
        false => "Estimate".to_owned(),
    }
}

fn with_curves(axes: Figure, kept: &Kept) -> Figure {
    let Kept { curve, others, levels, .. } = kept;
    let periods = kept.periods(STEPS);
    let line = |curve: &dyn FrequencyCurve| {
        periods
            .iter()
            .map(|&period| (period.years(), curve.return_level(period)))
            .collect::<Vec<_>>()
    };
    let intervals =
        levels.with_intervals.then(|| curve.intervals(&periods, levels.confidence).ok()).flatten();
    let label = label(&Levels { with_intervals: intervals.is_some(), ..levels.clone() });
    let band = periods
        .iter()
        .zip(intervals.iter().flatten())
        .map(|(period, own)| (period.years(), own.lower(), own.upper()));
    let figure = axes.with_band(&label, band).with_line(&label, line(curve));
    others.iter().fold(figure, |figure, (family, curve)| {
        figure.with_line(&words::capitalised(words::family(*family)), line(curve))
    })
}

/// Its band joins the intervals of the table, or is a bar if that has one.
fn with_sketch(axes: Figure, sketch: &Sketch, rows: &[ReturnLevel]) -> Figure {
    let annual = |years: f64| match sketch.levels.kind {
        PeriodKind::Recurrence => ReturnPeriod::from_rate(years.recip()).to_annual().years(),
        _ => years,
    };
    let mut limits: Vec<_> = rows
        .iter()
        .filter_map(|row| Some((annual(row.return_period), row.lower?, row.upper?)))
        .collect();
    limits.order_by(|a, b| a.0.total_cmp(&b.0));
    let label = label(&sketch.levels);
    let figure = match limits[..] {
        [(x, lower, upper)] => axes.with(Mark::Range, &label, [(x, lower), (x, upper)]),
        _ => axes.with_band(&label, limits),
    };
    figure.with_line(&label, sketch.line.iter().copied())
}
