//! The slope of the tail on a quantile plot.

use floodfreq_core::Result;
use floodfreq_estimators::{QuantilePlot, Slope, TailCurve, TailKind};

use super::Fitted;
use crate::TailMethod;
use crate::checks::Basis;
use crate::plan::records::TailLine;
use crate::report::{Curve, Floods, Notes, TailDetails};

pub(crate) fn fit(
    floods: &Floods,
    kind: TailKind,
    line: TailLine,
    notes: &Notes,
) -> Result<Fitted<TailDetails>> {
    let plot = QuantilePlot::new(kind, floods.values())?;
    let (k, flooded) = match line {
        TailLine::One { k: Some(k), .. } => (k, None),
        TailLine::One { k: None, method } => {
            let k =
                if method == TailMethod::Corrected { plot.calibration_k() } else { plot.best_k() };
            (k.map_err(|error| error.with_context("without --k"))?, None)
        }
        TailLine::Two { flooding_level, k } => {
            (k, Some(floods.values().iter().filter(|&&flood| flood > flooding_level).count()))
        }
    };
    let details = TailDetails {
        n: floods.values().len(),
        events_per_year: floods.rate(),
        k,
        hill: plot.slope(Slope::Hill, k)?,
        zipf: plot.slope(Slope::Zipf, k).ok(),
        kernel: plot.slope(Slope::Biweight, k).ok(),
        corrected: plot.slow_variation(k).ok().map(|fit| fit.slope()),
        truncated: flooded.map(|flooded| plot.truncated_slope(flooded, k)).transpose()?,
        plot: notes.keep(|| plot.clone()),
    };
    let curve = match line {
        TailLine::Two { flooding_level, .. } => plot.two_slope_curve(flooding_level, k),
        TailLine::One { method: TailMethod::Hill, .. } => plot.curve(Slope::Hill, k),
        TailLine::One { method: TailMethod::Zipf, .. } => plot.curve(Slope::Zipf, k),
        TailLine::One { method: TailMethod::Kernel, .. } => plot.curve(Slope::Biweight, k),
        TailLine::One { method: TailMethod::Corrected, .. } => plot.corrected_curve(k),
    }?;
    let curve = floods.rate().into_iter().try_fold(curve, TailCurve::with_rate)?;
    Ok(Fitted::new(Curve::without_intervals(curve), floods.rate(), Basis::Tail, details))
}
