//! The floods of a fitted chain beside those of its record (Ribatet, 2007, chapter 7, §5).

use floodfreq_core::{Result, Warning, ensure};
use floodfreq_hydrographs::AnnualHydrographs;
use floodfreq_markov::{ChainFit, Model};
use floodfreq_numerics::random::stream;
use floodfreq_series::{Blocks, Record};

use crate::plan::markov::MarkovPlan;
use crate::report::{Notes, ShapePoint, SimulatedFloods};

/// So many steps take about a minute.
const MOST_STEPS: f64 = 2e7;

pub(super) fn compare(
    record: &Record,
    fit: &ChainFit<Model>,
    years: u16,
    plan: &MarkovPlan,
    notes: &mut Notes,
) -> Result<SimulatedFloods> {
    let step = record.step_days().unwrap_or(f64::NAN);
    let steps = f64::from(years) * 365.25 / (step * plan.lag as f64);
    ensure!(
        steps <= MOST_STEPS,
        InvalidArgument,
        "{years} years are too many steps; simulate fewer, or give --step"
    );

    let observed = AnnualHydrographs::suited(record, &Blocks::new(plan.years.kind))?;
    // The window is not the user's to widen.
    notes.warn(observed.warnings().iter().filter(|own| **own != Warning::WindowTooNarrow));
    let offsets = observed.offsets();
    let reach = offsets[offsets.len() - 1].max(2.0 * step * plan.lag as f64);
    // The bootstrap has the first streams.
    let flows = fit.simulate_record(&mut stream(plan.seed, u64::MAX), years, step)?;
    let simulated = AnnualHydrographs::new(&flows, &Blocks::default(), reach)?;

    // At a longer lag the chain has only some of the record's times.
    let point = |(days, &simulated): (f64, &f64)| {
        let place = offsets.iter().position(|own| (own - days).abs() < 0.5 * step)?;
        Some(ShapePoint { days, observed: observed.mean()[place], simulated })
    };
    let hydrographs: Vec<ShapePoint> =
        simulated.offsets().into_iter().zip(simulated.mean()).filter_map(point).collect();
    let squares = hydrographs.iter().map(|own| (own.simulated / own.observed - 1.0).powi(2));
    Ok(SimulatedFloods {
        n: simulated.years().len(),
        d_mean: simulated.duration_of_mean(),
        observed_d_mean: observed.duration_of_mean(),
        d_mean_bias: simulated.duration_of_mean() / observed.duration_of_mean() - 1.0,
        d_med: simulated.median_duration(),
        observed_d_med: observed.median_duration(),
        d_med_bias: simulated.median_duration() / observed.median_duration() - 1.0,
        nmse: squares.sum::<f64>() / hydrographs.len() as f64,
        hydrographs,
    })
}
