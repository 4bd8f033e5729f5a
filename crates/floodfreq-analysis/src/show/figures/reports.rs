//! Which figures each report has.

use floodfreq_core::{Confidence, Result, ReturnPeriod};
use floodfreq_distributions::{Continuous, ForFamily};
use floodfreq_estimators::Replicates;
use floodfreq_plot::{self as plot, Figure};
use floodfreq_regional::{IndexFlood, Region};
use floodfreq_validation::{Index, Results};

use super::{Canvas, Detail, Drawing};
use crate::report::{
    CompareReport, ExtractReport, FitReport, HydrographReport, InspectReport, KeptChains,
    MarkovReport, RegionReport, StudyReport, TailReport,
};

const CHI_REPLICATES: usize = 199;

fn dependence(chains: &KeptChains, confidence: Confidence) -> Result<[Figure; 2]> {
    let probabilities: Vec<f64> = (0..20).map(|i| 0.8 + 0.01 * f64::from(i)).collect();
    let replicates = Replicates::new(CHI_REPLICATES)?.with_seed(chains.seed);
    let chi = chains.series.tail_dependence(&probabilities, chains.lag, confidence, &replicates)?;
    let named =
        chains.models.iter().map(|(model, fitted)| (floodfreq_core::Named::name(*model), fitted));
    Ok([plot::tail_dependence(&chi), plot::pickands(&named.collect::<Vec<_>>())])
}

struct GrowthFigure<'a>(&'a Region, String);

impl ForFamily for GrowthFigure<'_> {
    type Output = Result<Figure>;

    fn call<D: Continuous>(self) -> Result<Figure> {
        let growth = IndexFlood::<D>::new().fit(self.0)?;
        Ok(plot::growth_curves(self.0, &[(&self.1, growth.mean_scaled_distribution())]))
    }
}

impl FitReport {
    /// Each site's curve and floods. The diagnostics are probability plots, threshold aids and traces.
    pub fn figures(&self, detail: Detail) -> Drawing {
        self.draw_sites(detail, |estimate, canvas| {
            canvas.peaks(estimate.floods());
            canvas.chains(estimate);
            // Floods from other years do not belong beside the curve of one.
            canvas.estimate(estimate, estimate.details.trend.is_none());
        })
    }
}

impl ExtractReport {
    /// Each site's floods through time. The diagnostics are the threshold aids.
    pub fn figures(&self, detail: Detail) -> Drawing {
        let drawing = self.draw_sites(detail, |floods, canvas| {
            canvas.main.push(plot::floods(floods.values(), floods.times.as_deref(), canvas.unit));
            canvas.peaks(Some(floods));
        });
        let has_peaks =
            self.sites.iter().flat_map(|site| &site.outcome).any(|own| own.peaks().is_some());
        if has_peaks { drawing } else { drawing.without_diagnostics(detail) }
    }
}

impl InspectReport {
    /// Each site's record.
    pub fn figures(&self, detail: Detail) -> Drawing {
        let draw = |inspection: &crate::report::Inspection, canvas: &mut Canvas<'_>| {
            inspection.shown.iter().for_each(|floods| canvas.record(floods));
        };
        self.draw_sites(detail, draw).without_diagnostics(detail)
    }
}

impl TailReport {
    /// Each site's quantile plot, slopes and curve, with the diagnostics of `fit`.
    pub fn figures(&self, detail: Detail) -> Drawing {
        self.draw_sites(detail, |estimate, canvas| {
            if let Some(quantiles) = &estimate.details.plot {
                canvas.main.push(plot::quantile_plot(quantiles, estimate.details.k, canvas.unit));
                canvas.main.push(plot::tail_slopes(quantiles, canvas.unit));
            }
            canvas.peaks(estimate.floods());
            canvas.estimate(estimate, true);
        })
    }
}

impl MarkovReport {
    /// Each site's curve and annual maxima. The diagnostics add the observed and the fitted dependence.
    pub fn figures(&self, detail: Detail) -> Drawing {
        self.draw_sites(detail, |estimate, canvas| {
            if let Some((chains, kept)) = estimate.details.kept.as_ref().zip(estimate.kept.as_ref())
            {
                canvas.check(|| dependence(chains, kept.levels.confidence));
            }
            canvas.estimate(estimate, true);
        })
    }
}

impl HydrographReport {
    /// Each site's annual floods, and its QdF curves.
    pub fn figures(&self, detail: Detail) -> Drawing {
        let drawing = self.draw_sites(detail, |site, canvas| {
            canvas.main.extend(site.annual.as_ref().map(plot::hydrographs));
            if let Some(model) = &site.model {
                let at_peak = model.qdf.iter().filter(|row| row.days == 0.0);
                let periods: Vec<_> =
                    at_peak.flat_map(|row| ReturnPeriod::annual(row.return_period)).collect();
                let longest = model.qdf.iter().map(|row| row.days).fold(0.0, f64::max);
                canvas.main.push(plot::qdf(&model.fit, &periods, longest, canvas.unit));
            }
        });
        drawing.without_diagnostics(detail)
    }
}

impl RegionReport {
    /// The curves of the targets, and the region's L-moment ratios and growth curve.
    pub fn figures(&self, detail: Detail) -> Drawing {
        // Every site's curve would crowd the page.
        let mut drawing = match self.settings.get("target") {
            Some(_) => self.draw_sites(detail, |estimate, canvas| canvas.estimate(estimate, true)),
            None => Drawing::default().without_diagnostics(detail),
        };
        let (region, family) = (&self.summary.region, self.summary.distribution);
        let draw = |canvas: &mut Canvas<'_>| {
            let growth =
                family.apply(GrowthFigure(region, format!("Regional growth curve ({family})")));
            canvas.main.push(plot::l_moment_ratios(region));
            canvas.main.extend(canvas.notes.optional("figure", growth));
        };
        drawing.add("The region", draw, None, detail);
        drawing
    }
}

impl CompareReport {
    /// The methods' scores as a star, and their diagrams of reliability and stability.
    pub fn figures(&self, detail: Detail) -> Drawing {
        let scores = &self.summary.methods;
        let mut figures = vec![
            plot::star(scores),
            plot::reliability(scores, Index::Pval),
            plot::reliability(scores, Index::Ff),
            plot::gumbel_reliability(scores, Index::Ff),
        ];
        if let Some(&period) = self.summary.periods.last() {
            figures.push(plot::reliability(scores, Index::Exceedances(period)));
            figures.push(plot::stability(scores, Index::Span(period)));
        }
        Drawing { figures, warnings: Vec::new() }.without_diagnostics(detail)
    }
}

impl StudyReport {
    /// The errors of the methods in each study. A shard has none.
    pub fn figures(&self, detail: Detail) -> Drawing {
        let figure = |results: &Results| {
            let settings = results.settings().iter().map(|(name, value)| format!("{name} {value}"));
            let title = format!("{}: {}", results.name(), settings.collect::<Vec<_>>().join(", "));
            plot::study_errors(results).with_title(title)
        };
        let whole = self.summary.results.iter().filter(|_| self.summary.saved.is_none());
        Drawing { figures: whole.map(figure).collect(), warnings: Vec::new() }
            .without_diagnostics(detail)
    }
}
