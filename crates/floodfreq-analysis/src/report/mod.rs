//! What an analysis finds.
//!
//! A [`Report`] is a plain value whose fields have the names of the command's JSON, which is what it
//! serialises to. It shows itself as a table, as CSV and, with the feature `plot`, as figures and as a page.

mod bulletin;
mod candidates;
mod compare;
mod curve;
mod estimate;
mod fit;
mod floods;
mod hydrograph;
mod inspect;
mod kept;
mod layout;
mod low;
mod markov;
mod notes;
mod peaks;
mod rain;
mod region;
mod settings;
mod study;
mod tail;
mod values;

use floodfreq_core::private::Named;
use floodfreq_core::{Error, Result, Warning, error};
use serde::{Serialize, Serializer};
use serde_json::json;

pub use self::bulletin::{BulletinDetails, ObservedYear, Skews};
pub use self::candidates::{Candidate, LMomentRatios};
pub use self::compare::Compared;
pub use self::curve::Curve;
pub use self::estimate::{Estimate, FlowRarity, PosteriorLevel, ReturnLevel};
pub use self::fit::{Coefficient, FitDetails, FitSummary, PosteriorParameter, TrendDetails};
pub(crate) use self::floods::CovariateRows;
pub use self::floods::Floods;
pub use self::hydrograph::{
    DesignFlood, DesignFlow, FittedForm, FloodShape, HydrographPoint, Hydrographs, QdfFlows,
    QdfModel,
};
pub use self::inspect::{Homogeneity, Inspection, RecordKind};
pub(crate) use self::kept::{Kept, Sketch};
pub(crate) use self::layout::Layout;
pub use self::low::Censored;
pub(crate) use self::low::Low;
pub(crate) use self::markov::KeptChains;
pub use self::markov::{
    Alternative, ChainDetails, MarkovDetails, MarkovSummary, ModelScore, ShapePoint,
    SimulatedFloods,
};
pub(crate) use self::notes::Notes;
pub use self::notes::Warnings;
pub use self::peaks::{OccurrenceDetails, ScannedThreshold, Thresholds};
pub use self::rain::RainDetails;
pub use self::region::{
    Cluster, FloodSeason, Growth, Likeness, PooledSite, PoolingGroup, RegionSummary,
    RegionalDetails,
};
pub use self::settings::Settings;
pub use self::study::Studies;
pub use self::tail::{SlopeInterval, TailDetails, TailSummary};
pub use self::values::Values;
#[cfg(feature = "plot")]
pub use crate::show::figures::{Detail, Drawing};
#[cfg(feature = "plot")]
pub use crate::show::style::{FlowAxis, FrequencyAxis, Style};

/// The report of `fit`.
pub type FitReport = Report<FitSummary, Estimate<FitDetails>>;
/// The report of `extract`.
pub type ExtractReport = Report<(), Floods>;
/// The report of `inspect`.
pub type InspectReport = Report<(), Inspection>;
/// The report of `tail`.
pub type TailReport = Report<TailSummary, Estimate<TailDetails>>;
/// The report of `markov`.
pub type MarkovReport = Report<MarkovSummary, Estimate<MarkovDetails>>;
/// The report of `hydrograph`.
pub type HydrographReport = Report<(), Hydrographs>;
/// The report of `region`.
pub type RegionReport = Report<RegionSummary, Estimate<RegionalDetails>>;
/// The report of `compare`.
pub type CompareReport = Report<Compared, ()>;
/// The report of `study`.
pub type StudyReport = Report<Studies, ()>;

/// What an analysis found: a summary `S` of the whole, and results `T` for each site.
///
/// `Display` gives its table and then every warning.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Report<S, T> {
    /// What holds for all the sites.
    #[serde(flatten)]
    pub summary: S,
    /// The warnings that concern the whole run. Those about options stand with each site too.
    #[serde(flatten)]
    pub warnings: Warnings,
    /// Those of a report that has no part for each site.
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "sites_and_errors")]
    pub(crate) unread_sites: Option<Vec<(String, Error)>>,
    /// The release of floodfreq that made it.
    pub version: &'static str,
    /// The options that it ran with.
    pub settings: Settings,
    /// Each site, in the order of the input.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub sites: Vec<SiteReport<T>>,
    #[serde(skip)]
    pub(crate) layout: Layout,
    /// Those that stand within the summary.
    #[serde(skip)]
    pub(crate) inner_warnings: Vec<Warning>,
    #[cfg(feature = "plot")]
    #[serde(skip)]
    pub(crate) style: Style,
}

/// One site's part of a [`Report`].
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SiteReport<T> {
    /// Its name, or else that of its file.
    pub site: String,
    /// Its river and place, if the file gives them.
    pub title: Option<String>,
    /// The unit of its flows, if the file gives it.
    pub unit: Option<String>,
    /// The years of its record that the options left out.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub left_out_years: Vec<i32>,
    /// Its results, or why there are none.
    #[serde(flatten, serialize_with = "results_or_error", bound(serialize = "T: Serialize"))]
    pub outcome: Result<T>,
    /// What to know before relying on them.
    #[serde(flatten)]
    pub warnings: Warnings,
}

impl<S, T> Report<S, T> {
    pub(crate) fn new(
        summary: S,
        mut sites: Vec<SiteReport<T>>,
        (settings, of_options): (Settings, Vec<Warning>),
        layout: Layout,
    ) -> Self {
        sites.iter_mut().for_each(|site| site.warnings.add(&of_options));
        Self {
            summary,
            warnings: Warnings(of_options),
            version: env!("CARGO_PKG_VERSION"),
            settings,
            sites,
            layout,
            inner_warnings: Vec::new(),
            unread_sites: None,
            #[cfg(feature = "plot")]
            style: Style::new(),
        }
    }

    /// Puts these warnings about the whole before those about its options.
    pub(crate) fn after(self, mut warnings: Warnings) -> Self {
        warnings.add(self.warnings.iter());
        Self { warnings, ..self }
    }

    /// All but the sites.
    pub(crate) fn head(&self) -> Report<&S, ()> {
        let settings = (self.settings.clone(), self.warnings.to_vec());
        Report {
            unread_sites: self.unread_sites.clone(),
            ..Report::new(&self.summary, Vec::new(), settings, self.layout)
        }
    }

    /// For the other crates: the same with only the site at this place.
    #[doc(hidden)]
    pub fn of_one_site(&self, place: usize) -> Self
    where
        S: Clone,
        T: Clone,
    {
        let sites = self.sites.get(place).cloned().into_iter().collect();
        Self {
            sites,
            warnings: self.warnings.clone(),
            #[cfg(feature = "plot")]
            style: self.style.clone(),
            ..Self::new(
                self.summary.clone(),
                Vec::new(),
                (self.settings.clone(), Vec::new()),
                self.layout,
            )
        }
    }

    /// The results of the only site.
    ///
    /// # Errors
    ///
    /// The site's own error, with its warnings; `InvalidArgument` unless there is exactly one site.
    pub fn only(&self) -> Result<&T> {
        match &self.sites[..] {
            [site] => site.results(),
            sites => Err(error!(InvalidArgument, "the report has {} sites, not one", sites.len())),
        }
    }

    /// The results of the site of this name.
    ///
    /// # Errors
    ///
    /// The site's own error, with its warnings; `InvalidArgument` if there is no such site.
    pub fn site(&self, name: &str) -> Result<&T> {
        let site = self.sites.iter().find(|site| site.site == name);
        site.ok_or_else(|| error!(InvalidArgument, "the report has no site {name:?}"))?.results()
    }

    /// Every warning of the report, once. That of a site is [`Elsewhere`](Warning::Elsewhere), with the
    /// site's name.
    pub fn all_warnings(&self) -> Vec<Warning> {
        let mut all = [&self.warnings[..], &self.inner_warnings].concat();
        for site in &self.sites {
            let own = site.warnings.iter().filter(|warning| !self.warnings.contains(warning));
            all.extend(Warnings(own.cloned().collect()).at(&site.site));
        }
        all
    }

    /// Each site that failed, and why.
    pub fn failures(&self) -> impl Iterator<Item = (&str, &Error)> {
        let of_sites = self
            .sites
            .iter()
            .filter_map(|own| Some((own.site.as_str(), own.outcome.as_ref().err()?)));
        of_sites
            .chain(self.unread_sites.iter().flatten().map(|(site, error)| (site.as_str(), error)))
    }
}

impl<T> SiteReport<T> {
    pub(crate) fn new(
        site: String,
        title: Option<String>,
        outcome: Result<T>,
        mut notes: Notes,
    ) -> Self {
        if let Err(error) = &outcome {
            notes.warn(error.warnings());
        }
        let warnings = notes.take_warnings();
        let Notes { unit, left_out_years, .. } = notes;
        Self { site, title, unit, left_out_years, outcome, warnings }
    }

    fn results(&self) -> Result<&T> {
        self.outcome.as_ref().map_err(|error| error.clone().with_warnings(self.warnings.iter()))
    }
}

fn results_or_error<T: Serialize, S: Serializer>(
    outcome: &Result<T>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    match outcome {
        Ok(results) => results.serialize(serializer),
        Err(error) => {
            json!({ "error": error.to_string(), "error_kind": error.kind() }).serialize(serializer)
        }
    }
}

fn sites_and_errors<S: Serializer>(
    sites: &Option<Vec<(String, Error)>>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let one = |(site, error): &(String, Error)| json!({ "site": site, "error": error.to_string(), "error_kind": error.kind() });
    serializer.collect_seq(sites.iter().flatten().map(one))
}

fn by_name<S: Serializer>(choice: &impl Named, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(choice.name())
}
