//! The slope of the tail on a quantile plot.

use floodfreq_core::private::Named;
use floodfreq_core::{Result, Warning};
use floodfreq_estimators::{Flood, QuantilePlot, Slope, TailFit, TailLine};

use super::Fitted;
use super::levels::unless_cancelled;
use crate::TailMethod;
use crate::checks::Basis;
use crate::plan::tail::TailPlan;
use crate::report::{Curve, Floods, Notes, SlopeInterval, TailDetails};

pub(crate) fn fit(
    floods: &Floods,
    plan: &TailPlan,
    notes: &mut Notes,
) -> Result<Fitted<TailDetails>> {
    let (values, is_censored) = censor(floods, floods.censored_above);
    let censored = Some(is_censored.iter().filter(|&&own| own).count()).filter(|&count| count > 0);
    let plot = match censored {
        Some(_) => QuantilePlot::censored(plan.kind, &values, &is_censored),
        None => QuantilePlot::new(plan.kind, &values),
    }?;
    notes.warn(censored.map(|count| Warning::CensoredFloods { count }));
    if plan.censored_above.is_some() && censored.is_none() {
        let reason = "no flood reaches it".to_owned();
        notes.warn([Warning::OptionIgnored { option: "censored-above".to_owned(), reason }]);
    }
    let k = match plan.k {
        Some(k) => Ok(k),
        None if plan.line == TailLine::Corrected => plot.calibration_k(),
        // The rule for k calibrates the plot's curvature, which censoring hides.
        None if censored.is_some() => Ok(values.len() / 2),
        None => plot.best_k(),
    };
    let k = k.map_err(|error| error.with_context("without --k"))?;

    let hill = plot.slope(Slope::Hill, k)?;
    let fit = |line| Ok(plot.fit(line, k)?.with_replicates(plan.replicates.clone()));
    let chosen: Result<TailFit> = fit(plan.line);
    let chosen = floods.rate().into_iter().try_fold(chosen?, TailFit::with_rate)?;
    let is_truncated = matches!(plan.line, TailLine::Undistorted(_) | TailLine::TwoSlopes(_));
    let mut slopes = Vec::new();
    if plan.levels.with_intervals && is_truncated {
        slopes.extend(interval("truncated", &chosen, plan, notes)?);
    } else if plan.levels.with_intervals {
        for method in TailMethod::ALL {
            if let Ok(own) = fit(method.line()) {
                slopes.extend(interval(method.name(), &own, plan, notes)?);
            }
        }
    }
    let details = TailDetails {
        n: values.len(),
        events_per_year: floods.rate(),
        k,
        hill,
        zipf: plot.slope(Slope::Zipf, k).ok(),
        kernel: plot.slope(Slope::Biweight, k).ok(),
        corrected: plot.slow_variation(k).ok().map(|fit| fit.slope()),
        truncated: is_truncated.then(|| chosen.slope()),
        censored,
        slopes,
        plot: notes.keep(|| plot.clone()),
    };
    // Floods that were cut short or flattened are expected to lie below the curve.
    let is_checked = censored.is_some() || matches!(plan.line, TailLine::Undistorted(_));
    Ok(Fitted {
        is_checked,
        ..Fitted::new(Curve::new(chosen), floods.rate(), Basis::Tail, details)
    })
}

/// The floods with those that the file gives as lower bounds, and whether each is one.
fn censor(floods: &Floods, above: Option<f64>) -> (Vec<f64>, Vec<bool>) {
    let top = above.unwrap_or(f64::INFINITY);
    let bounded = floods.evidence.iter().flat_map(|evidence| evidence.bounded());
    let bounds = bounded.filter_map(|flood| match flood {
        Flood::Above(bound) => Some((bound.min(top), true)),
        _ => None,
    });
    floods.values().iter().map(|&flood| (flood.min(top), flood >= top)).chain(bounds).unzip()
}

fn interval(
    slope: &'static str,
    fit: &TailFit,
    plan: &TailPlan,
    notes: &mut Notes,
) -> Result<Option<SlopeInterval>> {
    let part = format!("interval of the {slope} slope");
    let found = unless_cancelled(&part, fit.slope_interval(plan.levels.confidence), notes)?;
    let estimate = fit.slope();
    Ok(found.map(|own| SlopeInterval { slope, estimate, lower: own.lower(), upper: own.upper() }))
}
