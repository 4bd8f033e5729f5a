//! `floodfreq hydrograph`.

use floodfreq::hydrographs::{AnnualHydrographs, Form, Qdf, QdfFlow};
use floodfreq::prelude::*;
use floodfreq::{Result, plot};
use serde_json::{Value, json};

use crate::failure::{Failure, positive, usage};
use crate::floods::{StepOptions, YearOptions};
use crate::input::Input;
use crate::notes::{Detail, Notes};
use crate::report::{Report, merged, parameters};
use crate::sites;

#[derive(clap::Args)]
pub struct Options {
    /// The days on each side of a peak that belong to its flood
    #[arg(long, value_name = "DAYS", default_value_t = 15.0, value_parser = positive)]
    window: f64,

    /// The durations of the QdF model [default: from one step to five times the median duration]
    #[arg(long, value_name = "DAYS,...", value_delimiter = ',', value_parser = positive)]
    durations: Vec<f64>,

    /// The return periods of the design floods, in years
    #[arg(long, value_name = "T,...", value_delimiter = ',', default_value = "10,100")]
    return_periods: Vec<f64>,

    #[command(flatten)]
    step: StepOptions,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    years: YearOptions,
}

impl Options {
    pub fn run(&self, detail: Detail) -> Result<Report, Failure> {
        let periods: Vec<ReturnPeriod> =
            usage(self.return_periods.iter().map(|&years| ReturnPeriod::annual(years)).collect())?;
        let blocks = self.years.blocks()?;
        let entries = self.input.read()?.each(detail, |site, notes| {
            let record = self.step.record(site, notes)?;
            let floods = AnnualHydrographs::new(&record, &blocks, self.window)?;
            notes.warn(floods.warnings());
            let mut rows: Vec<Value> = floods
                .offsets()
                .into_iter()
                .zip(floods.mean())
                .map(|(days, mean)| json!({ "days": days, "mean_over_peak": mean }))
                .collect();
            notes.draw(Detail::Main, |_| Ok([plot::hydrographs(&floods)]));
            let qdf = self.qdf(&record, &blocks, &floods, &periods, &mut rows, notes);
            Ok(merged([
                describe(&floods),
                notes.optional("QdF model", qdf).unwrap_or_default(),
                json!({ "hydrographs": rows }),
            ]))
        });
        Ok(sites::report(json!({}), entries, &["sites", "hydrographs"]))
    }

    /// The model, and a column of `rows` for each period's synthetic hydrograph.
    fn qdf(
        &self,
        record: &Record,
        blocks: &Blocks,
        floods: &AnnualHydrographs,
        periods: &[ReturnPeriod],
        rows: &mut [Value],
        notes: &mut Notes,
    ) -> Result<Value> {
        let step = record.step_days().unwrap_or(1.0);
        let usual = [0.0, 0.5, 1.0, 2.0, 3.0, 5.0]
            .map(|times| (times * floods.median_duration() / step).round().max(1.0) * step)
            .map(|days| days.min(183.0));
        let mut durations =
            if self.durations.is_empty() { usual.to_vec() } else { self.durations.clone() };
        durations.dedup();
        let fit = Qdf::new(&durations).with_blocks(blocks.clone()).fit(record)?;
        notes.warn(fit.warnings());
        notes.draw(Detail::Main, |notes| {
            Ok([plot::qdf(
                &fit,
                periods,
                durations.iter().copied().fold(0.0, f64::max),
                notes.unit(),
            )])
        });
        let rise = 0.5 * fit.characteristic_duration().min(floods.median_duration());
        let mut flows = Vec::new();
        for &period in periods {
            let hydrograph = fit.synthetic_hydrograph(period, rise)?;
            rows.iter_mut().zip(floods.offsets()).for_each(|(row, days)| {
                row[format!("synthetic_{}", period.years())] = hydrograph.flow(days + rise).into()
            });
            flows.extend([0.0].iter().chain(&durations).map(|&days| {
                json!({ "return_period": period.years(), "days": days, "mean_flow": fit.flow(QdfFlow::Mean, days, period), "flow_exceeded": fit.flow(QdfFlow::Exceeded, days, period) })
            }));
        }
        Ok(
            json!({ "characteristic_duration": fit.characteristic_duration(), "rise": rise, "parameters": parameters(fit.peaks()), "qdf": flows }),
        )
    }
}

fn describe(floods: &AnnualHydrographs) -> Value {
    let (volumes, durations) = (floods.volumes(), floods.durations());
    let flood = |i: usize| json!({ "year": floods.years()[i], "peak": floods.peaks()[i], "duration": durations[i], "volume": volumes[i] });
    let form = |form: Form| {
        let fit = floods.fit(form).ok()?;
        Some(
            json!({ "form": form.to_string(), "rise": fit.rise(), "base": fit.base(), "volume": fit.volume(), "exponents": fit.parameters() }),
        )
    };
    json!({
        "n": volumes.len(),
        "d_mean": floods.duration_of_mean(),
        "d_med": floods.median_duration(),
        "floods": (0..volumes.len()).map(flood).collect::<Vec<_>>(),
        "forms": Form::ALL.into_iter().filter_map(form).collect::<Vec<_>>(),
    })
}
