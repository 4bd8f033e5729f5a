//! Which figures each report has.

use floodfreq_core::private::Named;
use floodfreq_core::{Confidence, Result};
use floodfreq_estimators::Replicates;
use floodfreq_plot::{self as plot, Figure};
use floodfreq_regional::RegionalMethod;
use floodfreq_validation::Index;

use super::{Canvas, Drawn, Place};
use crate::report::{
    CompareReport, Estimate, ExtractReport, FitDetails, FitReport, Floods, HydrographReport,
    Hydrographs, InspectReport, Inspection, KeptChains, MarkovDetails, MarkovReport, ObservedYear,
    RegionReport, RegionalDetails, StudyReport, TailDetails, TailReport,
};
use crate::show::words;

impl Drawn<Estimate<FitDetails>> for FitReport {
    fn law_and_method(&self) -> String {
        format!(
            "{} by {}",
            words::law(self.summary.distribution),
            words::method(self.summary.method)
        )
    }

    fn draw_site(&self, estimate: &Estimate<FitDetails>, canvas: &mut Canvas<'_>) {
        let FitDetails { trend, bulletin17c, .. } = &estimate.details;
        if let Some(trend) = trend {
            if let Some((kept, floods)) = estimate.kept.as_ref().zip(estimate.floods()) {
                canvas.trend(
                    kept,
                    floods,
                    &trend.at.iter().map(|(name, _)| name).collect::<Vec<_>>(),
                );
            }
            // Floods from other years do not belong beside the curve of one.
            canvas.return_levels(&format!("Return levels at {}", trend.place()), estimate, &[]);
        } else {
            let placed = bulletin17c
                .as_ref()
                .map(|own| own.observations.iter().filter_map(ObservedYear::placed).collect());
            canvas.estimate_beside(estimate, placed);
        }
        canvas.chronicle(estimate.floods());
        canvas.peaks(estimate.floods());
        canvas.chains(estimate);
    }
}

impl Drawn<Floods> for ExtractReport {
    fn draw_site(&self, floods: &Floods, canvas: &mut Canvas<'_>) {
        canvas.chronicle(Some(floods));
        canvas.peaks(Some(floods));
    }
}

impl Drawn<Inspection> for InspectReport {
    fn draw_site(&self, inspection: &Inspection, canvas: &mut Canvas<'_>) {
        canvas.chronicle(inspection.shown.as_ref());
        if let Some(scan) = inspection.scan.as_ref().filter(|_| canvas.has_checks()) {
            canvas.scan(
                scan,
                scan.suggested_threshold.map(|threshold| ("Suggested threshold", threshold)),
            );
        }
    }
}

impl Drawn<Estimate<TailDetails>> for TailReport {
    fn law_and_method(&self) -> String {
        format!("{} tail by the {} slope", self.summary.tail.name(), self.summary.method)
    }

    fn draw_site(&self, estimate: &Estimate<TailDetails>, canvas: &mut Canvas<'_>) {
        const PLOT: &str = "The largest floods should lie on the line. A bend means that k is too large, or the kind of tail wrong.";
        const SLOPES: &str = "A good k lies where the slopes are level and agree.";

        canvas.estimate(estimate);
        if let Some(quantiles) = &estimate.details.plot {
            canvas.add_fitted(
                Place::Result,
                "The tail",
                plot::quantile_plot(quantiles, estimate.details.k, canvas.unit),
                PLOT,
            );
            canvas.add_fitted(
                Place::Result,
                "Slopes",
                plot::tail_slopes(quantiles, canvas.unit),
                SLOPES,
            );
        }
        canvas.chronicle(estimate.floods());
        canvas.peaks(estimate.floods());
    }
}

impl Drawn<Estimate<MarkovDetails>> for MarkovReport {
    fn draw_site(&self, estimate: &Estimate<MarkovDetails>, canvas: &mut Canvas<'_>) {
        const CHI: &str =
            "The models need χ to stay above 0 towards the right, and χ-bar to approach 1.";
        const PICKANDS: &str = "The lower the curve, the more successive flows depend. Models that agree here give like floods.";

        let details = &estimate.details;
        canvas.law_and_method =
            format!("generalised Pareto in a Markov chain ({})", details.model.name());
        canvas.estimate(estimate);
        details.simulated.iter().for_each(|floods| canvas.simulated(floods));
        canvas.chronicle(estimate.floods());
        if let Some((chains, kept)) =
            details.kept.as_ref().zip(estimate.kept.as_ref()).filter(|_| canvas.has_checks())
        {
            if let Some(figure) =
                canvas.notes.optional("figure", tail_dependence(chains, kept.levels.confidence))
            {
                canvas.add(Place::Check, "Dependence of successive flows", figure, CHI);
            }
            let models: Vec<_> =
                chains.models.iter().map(|(model, fitted)| (model.name(), fitted)).collect();
            canvas.add(
                Place::Check,
                "Fitted models of dependence",
                plot::pickands(&models),
                PICKANDS,
            );
        }
    }
}

fn tail_dependence(chains: &KeptChains, confidence: Confidence) -> Result<Figure> {
    const REPLICATES: usize = 199;

    let probabilities: Vec<f64> = (0..20).map(|i| 0.8 + 0.01 * f64::from(i)).collect();
    let replicates = Replicates::new(REPLICATES)?.with_seed(chains.seed);
    Ok(plot::tail_dependence(&chains.series.tail_dependence(
        &probabilities,
        chains.lag,
        confidence,
        &replicates,
    )?))
}

impl Drawn<Hydrographs> for HydrographReport {
    fn draw_site(&self, site: &Hydrographs, canvas: &mut Canvas<'_>) {
        canvas.design(&site.design);
        site.annual.iter().for_each(|annual| canvas.annual(plot::hydrographs(annual)));
        site.model.iter().for_each(|model| canvas.qdf(model));
        canvas.chronicle(site.maxima.as_ref());
    }
}

impl Drawn<Estimate<RegionalDetails>> for RegionReport {
    fn law_and_method(&self) -> String {
        format!(
            "{} by {}",
            words::family(self.summary.distribution),
            words::regional_method(self.summary.method)
        )
    }

    fn draw_site(&self, estimate: &Estimate<RegionalDetails>, canvas: &mut Canvas<'_>) {
        canvas.estimate(estimate);
        if let Some(group) =
            estimate.details.pooling_group.as_ref().and_then(|group| group.kept.as_ref())
        {
            canvas.sites("its pooling group", group, Some(self.summary.distribution));
        }
        canvas.chronicle(estimate.floods());
    }

    fn draw_whole(&self, canvas: &mut Canvas<'_>) {
        let summary = &self.summary;
        let has_groups = self
            .sites
            .iter()
            .flat_map(|site| &site.outcome)
            .any(|own| own.details.pooling_group.is_some());
        if has_groups && !self.is_of_the_whole() {
            return;
        }
        let shares_a_curve = !has_groups && summary.method != RegionalMethod::Network;
        let growth = shares_a_curve.then_some(summary.distribution);
        if summary.regions.is_empty() {
            canvas.sites("the region", &summary.region, growth);
        }
        for cluster in &summary.regions {
            canvas.sites(&format!("region {}", cluster.region), &cluster.sites, growth);
        }
    }

    fn is_of_the_whole(&self) -> bool {
        self.settings.get("target").is_none()
    }
}

impl Drawn<()> for CompareReport {
    fn draw_whole(&self, canvas: &mut Canvas<'_>) {
        const STAR: &str = "Each score runs from 0 at the centre to a perfect 1, so the widest outline is the best.";
        const RELIABLE: &str =
            "A reliable method follows the diagonal. One whose levels are too low runs under it.";
        const STABLE: &str =
            "The further left, the less a level changes from one part of a record to another.";

        let scores = &self.summary.methods;
        let mut add =
            |shows: &str, figure, caption| canvas.add(Place::Result, shows, figure, caption);
        add("Scores of the methods", plot::star(scores), STAR);
        add("Reliability for all floods", plot::reliability(scores, Index::Pval), RELIABLE);
        add("Reliability for the largest flood", plot::reliability(scores, Index::Ff), RELIABLE);
        add("The same on Gumbel axes", plot::gumbel_reliability(scores, Index::Ff), RELIABLE);
        if let Some(&period) = self.summary.periods.last() {
            let level = format!("the {}-year level", period.years());
            add(
                &format!("Reliability of {level}"),
                plot::reliability(scores, Index::Exceedances(period)),
                RELIABLE,
            );
            add(
                &format!("Stability of {level}"),
                plot::stability(scores, Index::Span(period)),
                STABLE,
            );
        }
    }
}

impl Drawn<()> for StudyReport {
    /// A shard has none.
    fn draw_whole(&self, canvas: &mut Canvas<'_>) {
        for results in self.summary.results.iter().filter(|_| self.summary.saved.is_none()) {
            let settings = results.settings().iter().map(|(name, value)| format!("{name} {value}"));
            let shows = format!(
                "Errors for {}: {}",
                results.name(),
                settings.collect::<Vec<_>>().join(", ")
            );
            canvas.add(
                Place::Result,
                &shows,
                plot::study_errors(results),
                "The lowest line is the best method.",
            );
        }
    }
}
