//! The method in a few plain sentences, with its publications.

use floodfreq_estimators::{FamilyName, MethodName, SkewWeighting};
use floodfreq_regional::RegionalMethod;
use maud::{Markup, html};

use crate::report::{FitDetails, FitSummary, RegionSummary, Settings};
use crate::show::words;
use crate::{IntervalName, Law, Occurrence};

const BULLETIN_17C: &str = "England and others (2019). Guidelines for determining flood flow frequency, Bulletin 17C. USGS Techniques and Methods 4-B5.";
const FRASER: &str = "Fraser, Reid and Wu (1999). Biometrika 86.";
pub(super) const GUILLOU: &str =
    "Guillou and Willems (2006). Revue de statistique appliquée 54(2).";
const HOSKING: &str = "Hosking (1990). Journal of the Royal Statistical Society B 52.";
const HOSKING_WALLIS: &str =
    "Hosking and Wallis (1997). Regional Frequency Analysis. Cambridge University Press.";
pub(super) const LANG: &str =
    "Lang, Rasmussen, Oberlin and Bobée (1997). Revue des sciences de l'eau 10(3).";
const COLES: &str =
    "Coles (2001). An Introduction to Statistical Modeling of Extreme Values. Springer.";
const COLES_DIXON: &str = "Coles and Dixon (1999). Extremes 2.";
const COLES_POWELL: &str = "Coles and Powell (1996). International Statistical Review 64.";
const MARGOUM: &str =
    "Margoum, Oberlin, Lang and Weingartner (1994). Hydrologie continentale 9(1).";
const MARTINS: &str = "Martins and Stedinger (2000). Water Resources Research 36.";
pub(super) const MURPHY: &str = "Murphy, Tawn and Varty (2025). Technometrics 67(2).";
pub(super) const LUCAS: &str = "Lucas (2023). Analyse probabiliste des crues du Rhône à Beaucaire du XVIe siècle à aujourd'hui. Thesis.";
pub(super) const RENARD: &str = "Renard (2010). Méthodologie de comparaison d'approches probabilistes d'estimation des valeurs extrêmes. ExtraFlo report II.1.";
pub(super) const RIBATET: &str = "Ribatet (2007). Consolidation de l'information hydrologique disponible localement et régionalement. Thesis, INP Grenoble and INRS.";
const STEDINGER: &str = "Stedinger and Cohn (1986). Water Resources Research 22.";
const BUCKLAND: &str = "Buckland, Burnham and Augustin (1997). Biometrics 53.";

/// Sentences, and where they come from.
#[derive(Debug, Default)]
pub struct Method {
    sentences: Vec<String>,
    sources: Vec<&'static str>,
}

impl Method {
    pub(super) fn then(
        mut self,
        sentence: impl Into<String>,
        source: impl Into<Option<&'static str>>,
    ) -> Self {
        self.sentences.push(sentence.into());
        self.sources.extend(source.into().filter(|source| !self.sources.contains(source)));
        self
    }

    pub(super) fn then_if(
        self,
        applies: bool,
        sentence: &str,
        source: impl Into<Option<&'static str>>,
    ) -> Self {
        if applies { self.then(sentence, source) } else { self }
    }

    pub(super) fn markup(&self) -> Markup {
        html! {
            p { (self.sentences.join(" ")) }
            @if !self.sources.is_empty() { ul.sources { @for source in &self.sources { li { (source) } } } }
        }
    }

    /// `has_intervals` is whether any site has them.
    pub(super) fn of_fit(
        summary: &FitSummary,
        sites: &[&FitDetails],
        settings: &Settings,
        has_intervals: bool,
    ) -> Self {
        let any = |test: fn(&FitDetails) -> bool| sites.iter().copied().any(test);
        let weights = |test: fn(Option<SkewWeighting>) -> bool| {
            sites
                .iter()
                .filter_map(|site| site.bulletin17c.as_ref())
                .any(|own| test(own.skew.weighting))
        };
        let is_given = |option| settings.origin.given.contains(&option);
        let of_peaks = any(|site| site.threshold.is_some())
            || is_given("threshold")
            || is_given("events_per_year");
        let has_rating = is_given("realisations");
        let is_annual = settings.get("period_kind").is_none_or(|kind| kind != "recurrence");
        let is_bulletin = summary.method == MethodName::Bulletin17c;
        let method = Self::of_law(summary, of_peaks)
            .then_if(is_given("gradex"), "The rain's gradex is the one that was given, and is taken as exact.", None)
            .then_if(
                any(|site| site.rain.as_ref().is_some_and(|rain| rain.years.is_some())),
                "The rain's gradex is that of its largest total of each year, in all the years of its own record.",
                None,
            )
            .then_if(of_peaks && is_annual, "The number of peaks a year turns that law into one of the year's largest flood.", LANG)
            .then_if(of_peaks && !is_annual, "The number of peaks a year gives the mean time between those above a level.", LANG)
            .then_if(
                any(|site| site.occurrence.is_some_and(|own| own.process != Occurrence::Poisson)),
                "That number varies from year to year as the record's does, and not as a Poisson count.",
                LANG,
            )
            .then_if(any(|site| site.trend.is_some()), "Its location, or the logarithm of its scale, is linear in the covariates.", COLES)
            .then_if(
                !is_bulletin && any(|site| !site.history.is_empty()),
                "Each historical year counts too: as its flood, or as a year that stayed below the perception threshold.",
                STEDINGER,
            )
            .then_if(has_rating, "The fit is repeated for each realisation of the rating, and the results are pooled.", LUCAS)
            .then_if(summary.distribution == Some(Law::Family(FamilyName::LogPearson3)), "Its location, scale and shape are the mean, the standard deviation and the skew of the base-10 logarithms.", None)
            .then_if(weights(|own| own.is_none()), "The skew is the station's own.", None)
            .then_if(weights(|own| own == Some(SkewWeighting::Regional)), "The skew is the regional one alone.", None)
            .then_if(
                weights(|own| own.is_some_and(|own| own != SkewWeighting::Regional)),
                "The station's skew is weighted with the regional one at each step of the fit, so with censored or historical years the result is not the weighted mean of the two as they are listed.",
                None,
            );
        if !has_intervals {
            return method;
        }
        let (how, source) = match (summary.method, sites.iter().find_map(|site| site.interval)) {
            _ if summary.distribution.is_none() => {
                ("the families' own, averaged in the same way", None)
            }
            (MethodName::Bayes, _) => ("those of the posterior", None),
            (MethodName::Bulletin17c, _) => ("the Bulletin's own", None),
            (_, Some(IntervalName::Profile)) => ("from the profile likelihood", Some(COLES)),
            (_, Some(IntervalName::Modified)) => {
                ("from the profile likelihood, corrected for a short record", Some(FRASER))
            }
            (_, Some(IntervalName::Delta)) => ("from standard errors", Some(COLES)),
            (_, Some(IntervalName::Matched)) => {
                ("from a bootstrap that asks which laws could have given this record", None)
            }
            _ if any(|site| site.trend.is_some()) => ("from the likelihood", None),
            _ => ("from a bootstrap", None),
        };
        let uncounted =
            if summary.distribution.is_none() { "" } else { ", and take the law to be right" };
        method.then(format!("The intervals are {how}{uncounted}."), source)
    }

    fn of_law(summary: &FitSummary, of_peaks: bool) -> Self {
        let floods =
            if of_peaks { "the independent peaks over the threshold" } else { "the annual maxima" };
        let by = words::method(summary.method);
        let (how, source) = match summary.method {
            MethodName::LMoments => {
                ("which match its mean, spread and skew to the record's", HOSKING)
            }
            MethodName::MaximumLikelihood => {
                ("which picks the law under which the record is the most probable", COLES)
            }
            MethodName::Penalised => (
                "which keeps the tail from a shape that rivers do not have",
                if of_peaks { COLES_DIXON } else { MARTINS },
            ),
            MethodName::Bayes => (
                "which weighs every law by how well it explains the record, under a prior on its shape",
                COLES_POWELL,
            ),
            MethodName::Bulletin17c => (
                "which use exact floods, ranges and perception thresholds alike, with any low outliers censored",
                BULLETIN_17C,
            ),
            MethodName::DensityPowerDivergence
            | MethodName::Medians
            | MethodName::OptimalRobust => ("so that a gross error counts for little", RIBATET),
            MethodName::Moments
            | MethodName::UnbiasedPwm
            | MethodName::BiasedPwm
            | MethodName::GeneralisedPwm
            | MethodName::LikelihoodMoment => {
                ("so that those of the law match the record's", RIBATET)
            }
            _ => ("as its reference describes", "The reference of floodfreq."),
        };
        let from_rain = |ending: &str| {
            format!(
                "Up to the pivot the curve follows {floods}. Beyond it the catchment is taken to be saturated, so that {ending}."
            )
        };
        match summary.distribution {
            Some(Law::Gradex) => {
                Self::default().then(from_rain("floods grow as the rain does"), RIBATET)
            }
            Some(Law::Agregee) => Self::default()
                .then(from_rain("the floods' growth passes by degrees to the rain's"), MARGOUM),
            Some(law) => Self::default().then(
                format!("The {} law is fitted to {floods} by {by}, {how}.", words::law(Some(law))),
                source,
            ),
            None => Self::default()
                .then(format!("Several families are fitted to {floods} by {by}, {how}."), source)
                .then("Their levels are averaged with Akaike's weights.", BUCKLAND),
        }
    }

    pub(super) fn of_region(summary: &RegionSummary, settings: &Settings) -> Self {
        const UPDATED: &str = "A site's own floods, if it has any, update that prior, and the intervals are those of the posterior.";

        let family = words::family(summary.distribution);
        let method = Self::default().then_if(
            !summary.regions.is_empty(),
            "The sites are cut into regions, each of which is treated apart.",
            HOSKING_WALLIS,
        );
        let method = match summary.method {
            RegionalMethod::IndexFlood => method
                .then(format!("Similar sites are taken to share one {family} growth curve, which is fitted to their average L-moments."), HOSKING_WALLIS)
                .then("A site's levels are that curve times its index flood: its own, or if it is ungauged one that its catchment predicts.", None)
                .then("The intervals come from simulating the region, and take it to be homogeneous.", None),
            RegionalMethod::Network => method
                .then("Each gauge's mean flood, L-CV and L-skewness are modelled as Gaussian processes in its catchment's descriptors and its place.", "Rasmussen and Williams (2006). Gaussian Processes for Machine Learning. MIT Press.")
                .then(format!("They give any other catchment a prior for its {family} law; this estimator is floodfreq's own, and its manual scores it."), None)
                .then(UPDATED, None),
            RegionalMethod::Pooled => method
                .then(format!("A pooling group gives a prior for the site's {family} growth curve, and its catchment one for its mean flood."), HOSKING_WALLIS)
                .then("This estimator is floodfreq's own, and its manual scores it.", None)
                .then(UPDATED, RIBATET),
            _ => method
                .then(format!("The fits of similar sites, rescaled by the site's predicted index flood, give a prior for its {family} law."), RIBATET)
                .then_if(summary.method == RegionalMethod::Rev, "The prior also gives a chance to the shape being exactly the region's.", None)
                .then(UPDATED, None),
        };
        let edits = [("pool_drop", "Kept out of"), ("pool_add", "Added to")]
            .into_iter()
            .filter_map(|(option, done)| {
                let sites = settings.get(option)?.replace(',', ", ");
                Some(format!("{done} the pooling group by the analyst: {sites}."))
            });
        edits.fold(method, |method, edit| method.then(edit, None))
    }
}
