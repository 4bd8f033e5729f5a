//! The rules that take the options of `fit` to one kind of analysis.

use floodfreq_bayes::{Bayes, Family, Independent};
use floodfreq_core::{PeriodKind, Result};
use floodfreq_estimators::{
    AnyEstimator, FamilyName, GpdMethod, IntervalMethod, LowOutliers, MethodName, Replicates,
};
use floodfreq_samplers::Sampler;

use super::bulletin::BulletinOptions;
use super::checks::{EFFECTIVE_DRAWS, REPLICATES, as_refusal, refusal, require};
use super::contents::Contents;
use super::families::Families;
use super::fit::{Analysis, Choice, FitPlan, Inference, Intervals, Several};
use super::gradex::Rainfall;
use super::history::History;
use super::levels::Levels;
use super::low_floods::LowFloods;
use super::recorder::Recorder;
use super::sampling::{NEEDS_PEAKS, Sampling};
use super::trend::Covariates;
use super::years::Years;
use crate::control::Counter;
use crate::options::defaults;
use crate::{FitOptions, IntervalName, Law, Occurrence};

const FAMILIES_OF_PEAKS: &str = "over a threshold the distribution is gpd or exponential";

/// The options while they are checked, with the method, on which the rest depend.
pub(super) struct Planner<'a> {
    pub(super) options: &'a FitOptions,
    pub(super) settings: &'a mut Recorder,
    pub(super) method: MethodName,
    pub(super) contents: Contents<'a>,
    years: &'a Years,
    pub(super) is_one_of_several: bool,
    pub(super) replicates: Replicates,
    sampler: Sampler,
}

impl FitPlan {
    pub(crate) fn new(
        options: &FitOptions,
        contents: Contents<'_>,
        counter: &Counter,
        settings: &mut Recorder,
    ) -> Result<Self> {
        let (years, sampling) =
            Sampling::new(&options.period, &options.coverage, &options.peaks, contents, settings)?;
        let history = History::new(&options.history, &years, contents, settings)?;
        let with_intervals = options.interval.value != Some(IntervalName::None);
        let method = settings.or(&options.method, usual_method(options, &sampling, contents));
        let usual_family = if method == MethodName::Bulletin17c {
            FamilyName::LogPearson3
        } else {
            sampling.usual_family()
        };
        let families = Families::new(options, &sampling, usual_family, settings)?;
        let mut marked = contents.sites().flat_map(|site| site.special_peaks());
        let has_marked_peaks = marked.any(|peak| !peak.rejected && years.keeps(peak.year));
        let mut planner = Planner::new(options, method, contents, &years, counter, settings)?;
        let mut plan = |law: Law, is_one_of_several| {
            planner.check_combinations(law, &sampling)?;
            planner.is_one_of_several = is_one_of_several;
            planner.analysis(law, sampling.clone(), history.clone(), has_marked_peaks)
        };
        let choice = match families {
            Families::One(law) => Choice::One(law, Box::new(plan(law, false)?)),
            Families::Several { families, averages } => {
                let each = |family: FamilyName| Ok((family, plan(family.into(), true)?));
                let families = families.into_iter().map(each).collect::<Result<_>>()?;
                Choice::Several(Several {
                    families,
                    averages,
                    replicates: planner.replicates.clone(),
                })
            }
        };
        planner.drop_what_is_not_drawn(&choice, with_intervals);
        let method = planner.method;

        let is_one_family =
            !matches!(choice.first(), Analysis::Trend { .. } | Analysis::Gradex { .. });
        let are_steady_maxima = is_one_family && !sampling.is_of_peaks();
        let low_floods = LowFloods::new(options, method, are_steady_maxima, settings)?;
        let levels = match method {
            MethodName::Bulletin17c => {
                Levels::of_bulletin(&options.levels, with_intervals, contents, settings)?
            }
            _ => Levels::new(&options.levels, with_intervals, settings)?,
        };
        if matches!(choice.first(), Analysis::Posterior { .. }) {
            // Its parameters have intervals even if its levels do not.
            settings.set(&options.levels.level, &levels.confidence.probability());
        }
        Ok(Self { method, years, low_floods, choice, levels })
    }
}

/// The method that suits the input and the other options.
fn usual_method(options: &FitOptions, sampling: &Sampling, contents: Contents<'_>) -> MethodName {
    let needs_a_likelihood = options.interval.value == Some(IntervalName::Modified)
        || options.low_outliers.value.is_some_and(|rule| rule != LowOutliers::None);
    if contents.is_specified() || BulletinOptions::are_asked(options) {
        MethodName::Bulletin17c
    } else if History::is_asked(&options.history) {
        MethodName::Bayes
    } else if sampling.is_of_peaks() || Covariates::are_asked(options) || needs_a_likelihood {
        MethodName::MaximumLikelihood
    } else {
        MethodName::LMoments
    }
}

impl<'a> Planner<'a> {
    fn new(
        options: &'a FitOptions,
        method: MethodName,
        contents: Contents<'a>,
        years: &'a Years,
        counter: &Counter,
        settings: &'a mut Recorder,
    ) -> Result<Self> {
        options.effective_draws.within(EFFECTIVE_DRAWS)?;
        options.replicates.within(REPLICATES)?;
        let seed = settings.or(&options.seed, defaults::SEED);
        let count = settings.or(&options.replicates, defaults::REPLICATES);
        let draws = settings.or(&options.effective_draws, defaults::EFFECTIVE_DRAWS);
        let replicates = as_refusal(Replicates::new(count))?.with_seed(seed);
        let sampler = Sampler::new().with_seed(seed).with_effective_draws(draws);
        Ok(Self {
            options,
            is_one_of_several: false,
            method,
            contents,
            years,
            replicates: replicates.with_progress(counter.heartbeat(contents.count())),
            sampler: sampler.with_progress(counter.heartbeat(contents.count())),
            settings,
        })
    }

    pub(super) fn is_likelihood(&self) -> bool {
        matches!(self.method, MethodName::MaximumLikelihood | MethodName::Penalised)
    }

    pub(super) fn is_bayes(&self) -> bool {
        self.method == MethodName::Bayes
    }

    /// `has_marked_peaks` says whether the file has historic or bounded annual maxima.
    fn analysis(
        &mut self,
        law: Law,
        sampling: Sampling,
        history: History,
        has_marked_peaks: bool,
    ) -> Result<Analysis> {
        if self.method == MethodName::Bulletin17c {
            return self.bulletin(law, sampling, history);
        }
        let Law::Family(family) = law else { return self.gradex(law, sampling) };
        if Covariates::are_asked(self.options) {
            return self.trend(family, sampling);
        }
        if self.is_bayes() {
            return self.posterior(family, sampling, history);
        }
        let is_stated = matches!(history, History::Stated(_));
        require(
            !is_stated || self.is_likelihood(),
            "historical floods need --method bayes, mle, mple or b17c",
        )?;
        Ok(match sampling {
            Sampling::Maxima(maxima) if is_stated || (has_marked_peaks && self.is_likelihood()) => {
                let is_penalised_gumbel =
                    family == FamilyName::Gumbel && self.method == MethodName::Penalised;
                if is_stated && is_penalised_gumbel && !self.is_one_of_several {
                    self.method = MethodName::MaximumLikelihood;
                    self.settings.set(&self.options.method, &self.method);
                    let reason = "the gumbel has no shape to penalise, so it is fitted by mle";
                    self.settings.partly(&self.options.method, reason.to_owned());
                }
                let estimator = self.for_maxima(family)?;
                let intervals = self.only_profile()?;
                Analysis::MaximaAndHistory { maxima, history, estimator, intervals }
            }
            Sampling::Maxima(maxima) => {
                let estimator = self.for_maxima(family)?;
                let intervals = self.intervals(estimator.interval_method());
                Analysis::Maxima { maxima, estimator, intervals }
            }
            Sampling::Peaks(rule) if is_stated => {
                let intervals = self.only_profile()?;
                Analysis::PeaksAndHistory {
                    rule,
                    history,
                    method: self.for_peaks(family)?,
                    intervals,
                }
            }
            Sampling::Peaks(rule) => {
                let method = self.for_peaks(family)?;
                let intervals = self.intervals(method.interval_method());
                let known_rate = self.settings.flag(&self.options.known_rate);
                Analysis::Peaks {
                    rule,
                    method,
                    known_rate,
                    occurrence: self.occurrence(),
                    intervals,
                }
            }
        })
    }

    fn occurrence(&mut self) -> Occurrence {
        let FitOptions { occurrence, levels, period, .. } = self.options;
        if self.contents.sites().any(|site| site.dates().is_some()) {
            // The dispersion test counts the peaks of each year.
            self.settings.set(&period.year_start, &self.years.kind.first_month());
        }
        let asked = self.settings.or(occurrence, defaults::OCCURRENCE);
        let is_annual = levels.period_kind.value != Some(PeriodKind::Recurrence);
        let why_not = "the mean time between floods is the same for every process";
        self.settings.only_if(is_annual, occurrence, why_not);
        if is_annual { asked } else { Occurrence::Poisson }
    }

    /// Among several families, one that has no shape to penalise is fitted by plain likelihood.
    fn method_for(&self, family: FamilyName) -> MethodName {
        let has_no_penalty = self.method == MethodName::Penalised && family.parameters() < 3;
        if has_no_penalty && self.is_one_of_several {
            MethodName::MaximumLikelihood
        } else {
            self.method
        }
    }

    fn for_maxima(&mut self, family: FamilyName) -> Result<AnyEstimator> {
        let method = self.method_for(family);
        if !method.suits_maxima() {
            return Err(refusal(format!("--method {method} needs {NEEDS_PEAKS}")));
        }
        let mut estimator = AnyEstimator::new(family, method)
            .map_err(|error| refusal(format!("--method {error}")))?;
        if let Some(prior) = self.options.shape_prior.value {
            estimator = as_refusal(estimator.with_shape_prior(prior))?;
        }
        self.record_prior(estimator.shape_prior());
        Ok(estimator)
    }

    fn for_peaks(&mut self, family: FamilyName) -> Result<GpdMethod> {
        let method = match (family, self.options.shape_prior.value) {
            (FamilyName::Gpd, Some(prior)) => GpdMethod::Penalised(prior),
            (FamilyName::Gpd, None) => self.method.for_peaks()?,
            (FamilyName::Exponential, _) => {
                require(
                    self.method_for(family) == MethodName::MaximumLikelihood,
                    "over a threshold the exponential is fitted by --method mle or bayes",
                )?;
                GpdMethod::Exponential
            }
            _ => return Err(refusal(FAMILIES_OF_PEAKS)),
        };
        self.record_prior(method.shape_prior());
        Ok(method)
    }

    fn posterior(
        &mut self,
        family: FamilyName,
        sampling: Sampling,
        history: History,
    ) -> Result<Analysis> {
        let is_of_peaks = matches!(family, FamilyName::Gpd | FamilyName::Exponential);
        require(is_of_peaks || !sampling.is_of_peaks(), FAMILIES_OF_PEAKS)?;
        require(
            !is_of_peaks || sampling.is_of_peaks(),
            &format!("the posterior of the {family} needs {NEEDS_PEAKS}"),
        )?;
        let mut bayes = Bayes::new(as_refusal(Family::try_from(family))?);
        if family.parameters() > 2 {
            bayes = bayes.with_prior(Independent::on_shape(self.bayesian_prior(family)));
        }
        self.record_intervals("credible");
        let realisations = self.settings.get(&self.options.history.realisations);
        let bayes = bayes.with_sampler(self.sampler.clone());
        Ok(Analysis::Posterior { sampling, history, realisations, bayes })
    }

    fn bulletin(&mut self, law: Law, sampling: Sampling, history: History) -> Result<Analysis> {
        let options = BulletinOptions::new(self.options, self.contents, self.settings)?;
        let (Sampling::Maxima(maxima), false) = (sampling, Covariates::are_asked(self.options))
        else {
            return Err(refusal("--method b17c is for annual maxima with no trend"));
        };
        require(law == FamilyName::LogPearson3.into(), "--method b17c fits the lp3 alone")?;
        self.record_intervals("Cohn's");
        Ok(Analysis::Bulletin17c { maxima, history, options })
    }

    fn trend(&mut self, family: FamilyName, sampling: Sampling) -> Result<Analysis> {
        let covariates = Covariates::new(self.options, self.settings)?;
        require(
            family == sampling.usual_family(),
            "a trend is fitted with the gev, or the gpd over a threshold",
        )?;
        let inference = if self.is_bayes() {
            self.record_intervals("credible");
            Inference::Bayes(self.bayesian_prior(family), self.sampler.clone())
        } else {
            require(
                self.method == MethodName::MaximumLikelihood
                    && !self.options.shape_prior.is_given(),
                "a trend is fitted by --method mle, or by bayes with any --shape-prior",
            )?;
            self.only(IntervalMethod::Profile, "with a trend the interval is the profile")?;
            Inference::Likelihood
        };
        Ok(Analysis::Trend { sampling, covariates, inference })
    }

    fn gradex(&mut self, law: Law, sampling: Sampling) -> Result<Analysis> {
        let method = if sampling.is_of_peaks() {
            MethodName::MaximumLikelihood
        } else {
            MethodName::LMoments
        };
        require(
            self.method == method && !self.options.known_rate.is_given(),
            &format!(
                "{law} fits annual maxima by --method lmom, and peaks by mle with an uncertain rate"
            ),
        )?;
        let only = "the interval of GRADEX is parametric or none";
        let Intervals { replicates, .. } = self.only(IntervalMethod::ParametricBootstrap, only)?;
        let rainfall = Rainfall::new(self.options, law, &sampling, self.years, self.settings)?;
        Ok(Analysis::Gradex { sampling, rainfall, replicates })
    }
}
