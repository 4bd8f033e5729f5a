//! What each report's page says.

use std::collections::{BTreeSet, HashSet};

use floodfreq_core::private::Named;

use super::method::{GUILLOU, LANG, LUCAS, MURPHY, RENARD, RIBATET};
use super::{Findings, Method, Told};
use crate::DesignForm;
use crate::report::{
    CompareReport, Estimate, ExtractReport, FitDetails, FitReport, Floods, HydrographReport,
    Hydrographs, InspectReport, Inspection, MarkovDetails, MarkovReport, RegionReport,
    RegionalDetails, Report, StudyReport, TailDetails, TailReport,
};

impl<S, T> Report<S, T> {
    fn all_results(&self) -> impl Iterator<Item = &T> {
        self.sites.iter().flat_map(|site| &site.outcome)
    }
}

impl<S, D> Report<S, Estimate<D>> {
    fn has_intervals(&self) -> bool {
        self.all_results().flat_map(|own| &own.return_levels).any(|row| row.lower.is_some())
    }
}

impl Told<Estimate<FitDetails>> for FitReport {
    fn command(&self) -> String {
        "fit".to_owned()
    }

    fn method(&self) -> Method {
        let sites: Vec<&FitDetails> = self.all_results().map(|own| &own.details).collect();
        Method::of_fit(&self.summary, &sites, &self.settings, self.has_intervals())
    }

    fn findings<'a>(&self, estimate: &'a Estimate<FitDetails>) -> Findings<'a> {
        let condition =
            estimate.details.trend.as_ref().map(|trend| format!("at {}", trend.place()));
        Findings { condition, ..Findings::of(estimate) }
    }
}

impl Told<Floods> for ExtractReport {
    fn command(&self) -> String {
        "extract".to_owned()
    }

    fn subject(&self) -> &'static str {
        "The floods of a record"
    }

    fn method(&self) -> Method {
        match self.all_results().any(|floods| floods.peaks().is_some()) {
            true => Method::default().then(
                "These are the independent peaks over a threshold that a fit would use.",
                LANG,
            ),
            false => Method::default()
                .then("These are the largest floods of each year that a fit would use.", None),
        }
    }

    fn findings<'a>(&self, floods: &'a Floods) -> Findings<'a> {
        Findings { floods: Some(floods), ..Findings::default() }
    }
}

impl Told<Inspection> for InspectReport {
    fn command(&self) -> String {
        "inspect".to_owned()
    }

    fn subject(&self) -> &'static str {
        "Inspection of a record"
    }

    fn method(&self) -> Method {
        Method::default()
            .then("The floods are tested for a trend (Mann and Kendall), for one step (Pettitt), and for several.", LUCAS)
            .then("A p-value under 0.01 is a reason to doubt that one law can stand for all the years.", None)
            .then_if(
                self.all_results().any(|own| own.scan.is_some()),
                "The suggested threshold is the one whose peaks lie nearest to their fitted law, over bootstrap samples.",
                MURPHY,
            )
    }
}

impl Told<Estimate<TailDetails>> for TailReport {
    fn command(&self) -> String {
        "tail".to_owned()
    }

    fn method(&self) -> Method {
        Method::default()
            .then(format!("The k largest floods lie near a line on the {} quantile plot, which is carried on to rarer ones.", self.summary.tail.name()), GUILLOU)
            .then_if(self.settings.get("flooding_level").is_some(), "The floods above the flooding level, which the banks have flattened, do not set its slope.", None)
            .then_if(self.has_intervals(), "The intervals come from a bootstrap, and do not count the bias of a plot that bends.", None)
    }

    fn findings<'a>(&self, estimate: &'a Estimate<TailDetails>) -> Findings<'a> {
        let is_undistorted = self.settings.get("undistorted").is_some_and(|flag| flag == "true");
        Findings {
            condition: is_undistorted.then(|| "between higher banks".to_owned()),
            ..Findings::of(estimate)
        }
    }
}

impl Told<Estimate<MarkovDetails>> for MarkovReport {
    fn command(&self) -> String {
        "markov".to_owned()
    }

    fn method(&self) -> Method {
        Method::default()
            .then("Every flow above the threshold is fitted, by a generalised Pareto law and a model of how each depends on the one before.", RIBATET)
            .then("That dependence gives the number of floods among those flows, and so the return levels.", None)
            .then("The annual maxima that are drawn and listed only check the result.", None)
    }

    fn findings<'a>(&self, estimate: &'a Estimate<MarkovDetails>) -> Findings<'a> {
        Findings::of(estimate)
    }
}

impl Told<Hydrographs> for HydrographReport {
    fn command(&self) -> String {
        "hydrograph".to_owned()
    }

    fn subject(&self) -> &'static str {
        "Design hydrographs"
    }

    fn method(&self) -> Method {
        const FITTED: &str = "Each year's largest flood is divided by its peak, and their typical shape is described";

        let floods = self.all_results().flat_map(|own| &own.design);
        let is_given = self.settings.origin.given.contains(&"peak");
        let peak = match is_given {
            true => "the one that was given",
            false => {
                "that of a GEV law, fitted to the annual maxima by L-moments; its interval does not count the doubt about the shape"
            }
        };
        let forms: BTreeSet<&str> = floods.map(|flood| flood.form.name()).collect();
        let shape = match Vec::from_iter(forms)[..] {
            _ if self.settings.get("form").as_deref() == Some(DesignForm::Synthetic.name()) => {
                "The flow-duration-frequency model gives the shape of the design flood, which exceeds each flow for as long as the model says".to_owned()
            }
            [form] => format!("{FITTED} by the {form} formula"),
            _ => format!("{FITTED} by a formula"),
        };
        Method::default().then(shape + ".", RIBATET).then(
            format!("That shape is set on a base flow and raised to a peak, which is {peak}."),
            None,
        )
    }

    fn findings<'a>(&self, site: &'a Hydrographs) -> Findings<'a> {
        let rarity = site.model.as_ref().map_or(&[][..], |model| &model.rarity);
        Findings {
            design: &site.design,
            rarity,
            floods: site.maxima.as_ref(),
            ..Findings::default()
        }
    }
}

impl Told<Estimate<RegionalDetails>> for RegionReport {
    fn command(&self) -> String {
        "region".to_owned()
    }

    fn subject(&self) -> &'static str {
        "Regional flood frequency analysis"
    }

    fn method(&self) -> Method {
        Method::of_region(&self.summary, &self.settings)
    }

    fn findings<'a>(&self, estimate: &'a Estimate<RegionalDetails>) -> Findings<'a> {
        Findings::of(estimate)
    }

    fn places(&self) -> Vec<(&str, [f64; 2], bool)> {
        let group = self.only().ok().and_then(|own| own.details.pooling_group.as_ref());
        let helpers: HashSet<&str> =
            group.iter().flat_map(|group| &group.sites).map(|own| own.site.as_str()).collect();
        self.summary
            .places
            .iter()
            .map(|(name, place)| (name.as_str(), *place, helpers.contains(name.as_str())))
            .collect()
    }
}

impl Told<()> for CompareReport {
    fn command(&self) -> String {
        "compare".to_owned()
    }

    fn subject(&self) -> &'static str {
        "Comparison of methods on real records"
    }

    fn method(&self) -> Method {
        Method::default()
            .then(
                "Each method is fitted to some years of each site, and judged on the others.",
                RENARD,
            )
            .then(
                "A score runs from 0 to a perfect 1, and the lower a quantile loss the better.",
                None,
            )
            .then(
                format!(
                    "Of the {} sites, any that is too short for the split is not scored.",
                    self.summary.sites.len()
                ),
                None,
            )
    }
}

impl Told<()> for StudyReport {
    fn command(&self) -> String {
        format!("study {}", self.summary.results.first().map_or("", |results| results.name()))
    }

    fn subject(&self) -> &'static str {
        "Comparison of methods on simulated records"
    }

    fn method(&self) -> Method {
        Method::default()
            .then("Each method is fitted to many samples from a known law, and its levels are set against the true ones.", RIBATET)
            .then("Errors are shares of the true level, and ± gives their Monte Carlo error.", None)
    }
}
