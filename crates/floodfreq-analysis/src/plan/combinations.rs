//! Which options of `fit` go together, whatever the kind of analysis.

use floodfreq_core::Result;
use floodfreq_estimators::MethodName;

use super::bulletin::BulletinOptions;
use super::checks::require;
use super::gradex::Rainfall;
use super::history::History;
use super::planner::Planner;
use super::sampling::{NEEDS_PEAKS, Sampling};
use super::trend::Covariates;
use crate::{IntervalName, Law, Occurrence};

impl Planner<'_> {
    pub(super) fn check_combinations(&self, law: Law, sampling: &Sampling) -> Result<()> {
        let options = self.options;
        let contents = self.contents;
        let is_bulletin = self.method == MethodName::Bulletin17c;
        require(
            is_bulletin || !contents.is_specified(),
            "a PeakFQ specification runs by --method b17c",
        )?;
        require(
            is_bulletin || !BulletinOptions::are_asked(options),
            "--regional-skew and --skew-weighting need --method b17c",
        )?;
        options.keep_regulated.needs(is_bulletin, "--method b17c; the other methods keep them")?;
        let has_shape = matches!(law, Law::Family(family) if family.parameters() == 3);
        options.shape_prior.needs(
            has_shape && (self.is_likelihood() || self.is_bayes()),
            "--method mle, mple or bayes, and a family that has a shape",
        )?;
        self.check_interval(law, sampling)?;

        let is_gradex = !matches!(law, Law::Family(_));
        let has_trend = Covariates::are_asked(options);
        let has_history = History::is_asked(&options.history);
        require(
            is_gradex || !Rainfall::is_asked(options),
            "the options of GRADEX need --distribution gradex or agregee",
        )?;
        require(
            [is_gradex, has_trend, has_history].into_iter().filter(|&is_asked| is_asked).count()
                < 2,
            "GRADEX, covariates and historical floods cannot be combined",
        )?;
        options.occurrence.needs(sampling.is_of_peaks(), NEEDS_PEAKS)?;
        require(
            options.occurrence.value.is_none_or(|own| own == Occurrence::Poisson)
                || !(self.is_bayes() || is_gradex || has_trend || has_history),
            "--occurrence can only be poisson with --method bayes, GRADEX, covariates or historical floods",
        )?;
        options.known_rate.needs(sampling.is_of_peaks(), NEEDS_PEAKS)?;
        require(
            !options.known_rate.is_given() || !(self.is_bayes() || has_trend || has_history),
            "--known-rate is not for --method bayes, covariates or historical floods",
        )?;
        options
            .history
            .realisations
            .needs(!sampling.is_of_peaks(), "annual maxima, and not peaks")?;
        options.history.realisations.needs(self.is_bayes(), "--method bayes")?;
        require(
            !has_history || contents.count() <= 1,
            "historical floods and realisations are for one site, and the file has several",
        )
    }

    fn check_interval(&self, law: Law, sampling: &Sampling) -> Result<()> {
        let has_many_parameters = matches!(law, Law::Family(family) if family.parameters() > 3);
        match self.options.interval.value {
            Some(name) if self.method == MethodName::Bulletin17c => require(
                name == IntervalName::None,
                "--method b17c has Cohn's limits, so --interval can only be none",
            ),
            Some(name) if self.is_bayes() => require(
                name == IntervalName::None,
                "--method bayes gives credible intervals, so --interval can only be none",
            ),
            Some(name @ (IntervalName::Profile | IntervalName::Modified)) => require(
                self.is_likelihood(),
                &format!("--interval {name} needs --method mle or mple"),
            ),
            Some(IntervalName::Delta) => require(
                self.is_likelihood() || sampling.is_of_peaks(),
                "--interval delta needs --method mle or mple, or a threshold",
            ),
            Some(IntervalName::Matched) => require(
                !self.is_likelihood() && !has_many_parameters,
                "--interval matched is for fits of up to three parameters that are not by likelihood",
            ),
            _ => Ok(()),
        }
    }
}
