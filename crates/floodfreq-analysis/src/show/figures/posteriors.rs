//! The draws of a posterior.

use floodfreq_bayes::{Parameter, Posterior, TrendPosterior};
use floodfreq_core::{Confidence, Result};
use floodfreq_estimators::FamilyName;
use floodfreq_numerics::private::order::percentile;
use floodfreq_plot::{self as plot, Axis, Figure};
use floodfreq_samplers::Summary;

use super::{Canvas, Place};
use crate::report::{Estimate, FitDetails, Kept};

const TRACE: &str =
    "The chains should overlap like grass, with no drift and none that stands apart.";
const REALISATIONS: &str = "Each realisation of the rating has a fit of its own, so these are meant to differ. Their spread is \
    what the rating adds to the doubt.";
const DENSITY: &str = "What the record and the prior leave possible. It should have one hump.";

impl Canvas<'_> {
    pub(super) fn chains(&mut self, estimate: &Estimate<FitDetails>) {
        let Some(Kept { curve, levels, floods, .. }) =
            estimate.kept.as_deref().filter(|_| self.has_checks())
        else {
            return;
        };
        let is_of_realisations =
            floods.as_ref().is_some_and(|floods| floods.realisations.is_some());
        if let Some(posterior) = curve.fit::<Posterior>() {
            for parameter in [Parameter::Location, Parameter::Scale, Parameter::Shape] {
                let is_a_flow = parameter != Parameter::Shape
                    && posterior.curves()[0].family() != FamilyName::LogPearson3;
                let label = match self.unit.filter(|_| is_a_flow) {
                    Some(unit) => format!("{parameter:?} ({})", unit.replace("3/", "³/")),
                    None => format!("{parameter:?}"),
                };
                self.draws(
                    &label,
                    posterior.parameter(parameter),
                    levels.confidence,
                    is_of_realisations,
                );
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
                self.draws(&label, posterior.coefficient(i), levels.confidence, false);
            }
        }
    }

    /// The trace and the density of a quantity, if it varies.
    fn draws(
        &mut self,
        label: &str,
        summary: Result<Summary>,
        confidence: Confidence,
        is_of_realisations: bool,
    ) {
        let Some(summary) = self.notes.optional("figure", summary).filter(|own| own.sd() > 0.0)
        else {
            return;
        };
        if is_of_realisations {
            self.add_fitted(
                Place::Check,
                "Each realisation",
                medians(label, &summary),
                REALISATIONS,
            );
        } else {
            self.add_fitted(Place::Check, "Trace", plot::trace(label, &summary), TRACE);
        }
        self.add_fitted(
            Place::Check,
            "Posterior",
            plot::density(label, &summary, confidence),
            DENSITY,
        );
    }
}

/// Each realisation is one chain.
fn medians(label: &str, summary: &Summary) -> Figure {
    let chains = summary.values().chunks(summary.values().len() / summary.chains());
    let points = (1u32..).map(f64::from).zip(chains.map(|draws| percentile(draws, 0.5)));
    Figure::new(Axis::linear("Realisation of the rating"), Axis::linear(label))
        .with_points("Its posterior median", points)
}
