//! `floodfreq tail`.

use floodfreq::estimators::{QuantilePlot, Slope, TailCurve, TailKind};
use floodfreq::{Result, plot};
use serde_json::{Value, json};

use crate::failure::{Failure, finite};
use crate::fit::choices::name_of;
use crate::floods::{PeakOptions, YearOptions, annual_maxima};
use crate::input::Input;
use crate::levels::LevelOptions;
use crate::notes::Detail;
use crate::report::{Report, merged};
use crate::sites;

#[derive(Clone, Copy, clap::ValueEnum)]
enum Tail {
    /// Heavy: the slope is the shape
    Pareto,
    /// Exponential: the slope is the scale
    Exponential,
    /// Of any kind, by the UH plot: the slope is the shape
    Generalised,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Method {
    /// The mean height of the k largest above the next
    Hill,
    /// Least squares through the k largest
    Zipf,
    /// A smooth, biweight form of Hill's
    Kernel,
    /// Hill's, corrected for the plot's curvature
    Corrected,
}

#[derive(clap::Args)]
pub struct Options {
    /// The number of largest floods that give the slope [default: the least mean squared error]
    #[arg(long, value_name = "K")]
    k: Option<usize>,

    /// The kind of tail, and so of quantile plot
    #[arg(long, value_enum, default_value = "pareto")]
    tail: Tail,

    /// The slope behind the return levels
    #[arg(long, value_enum, default_value = "hill")]
    method: Method,

    /// Overbank flow flattens the floods above this one, so fit one slope below it and one above
    #[arg(long, value_name = "Q", value_parser = finite, conflicts_with = "method", requires = "k")]
    flooding_level: Option<f64>,

    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    levels: LevelOptions,
    #[command(flatten)]
    years: YearOptions,
    #[command(flatten)]
    peaks: PeakOptions,
}

impl Options {
    pub fn run(&self, detail: Detail) -> Result<Report, Failure> {
        let sites = self.input.read();
        let (rule, blocks, levels) =
            (self.peaks.rule(&sites)?, self.years.blocks()?, self.levels.checked()?);
        let entries = sites?.each(detail, |site, notes| {
            let (floods, rate) = match &rule {
                Some(rule) => {
                    let peaks = rule.peaks(site, notes)?;
                    notes.warn(peaks.warnings());
                    levels.check_rate(peaks.rate(), notes);
                    (peaks.values().to_vec(), Some(peaks.rate()))
                }
                None => (annual_maxima(site, &blocks, notes)?.values, None),
            };
            let (plot, k) = self.plot_and_k(&floods)?;
            let slopes = self.slopes(&plot, &floods, k)?;
            let curve = rate.into_iter().try_fold(self.curve(&plot, k)?, TailCurve::with_rate)?;
            notes.draw(Detail::Main, |notes| {
                Ok([
                    plot::quantile_plot(&plot, k, notes.unit()),
                    plot::tail_slopes(&plot, notes.unit()),
                ])
            });
            let table = levels.table(&curve, notes);
            Ok(merged([
                json!({ "n": floods.len(), "events_per_year": rate, "k": k }),
                slopes,
                json!({ "return_levels": table }),
            ]))
        });
        let facts = json!({ "tail": name_of(self.tail), "method": name_of(self.method), "period_kind": levels.kind() });
        Ok(sites::report(facts, entries, &["sites", "return_levels"]))
    }

    fn plot_and_k(&self, floods: &[f64]) -> Result<(QuantilePlot, usize)> {
        let kind = match self.tail {
            Tail::Pareto => TailKind::Pareto,
            Tail::Exponential => TailKind::Exponential,
            Tail::Generalised => TailKind::Generalised,
        };
        let plot = QuantilePlot::new(kind, floods)?;
        let k = self
            .k
            .map_or_else(|| plot.best_k().map_err(|error| error.with_context("without --k")), Ok)?;
        Ok((plot, k))
    }

    fn slopes(&self, plot: &QuantilePlot, floods: &[f64], k: usize) -> Result<Value> {
        let flooded =
            self.flooding_level.map(|level| floods.iter().filter(|&&flood| flood > level).count());
        Ok(json!({
            "hill": plot.slope(Slope::Hill, k)?,
            "zipf": plot.slope(Slope::Zipf, k).ok(),
            "kernel": plot.slope(Slope::Biweight, k).ok(),
            "corrected": plot.slow_variation(k).ok().map(|fit| fit.slope()),
            "truncated": flooded.map(|flooded| plot.truncated_slope(flooded, k)).transpose()?,
        }))
    }

    fn curve(&self, plot: &QuantilePlot, k: usize) -> Result<TailCurve> {
        match (self.flooding_level, self.method) {
            (Some(level), _) => plot.two_slope_curve(level, k),
            (None, Method::Hill) => plot.curve(Slope::Hill, k),
            (None, Method::Zipf) => plot.curve(Slope::Zipf, k),
            (None, Method::Kernel) => plot.curve(Slope::Biweight, k),
            (None, Method::Corrected) => plot.corrected_curve(k),
        }
    }
}
