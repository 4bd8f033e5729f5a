//! The rules for fitting several families at once.

use floodfreq_core::Result;
use floodfreq_estimators::{AnyEstimator, FamilyName, MethodName};

use super::checks::{refusal, require};
use super::recorder::Recorder;
use super::sampling::Sampling;
use super::trend::Covariates;
use crate::options::defaults;
use crate::{FitOptions, Law};

/// What `--distribution` and `--average` ask for.
pub(super) enum Families {
    One(Law),
    Several { families: Vec<FamilyName>, averages: bool },
}

impl Families {
    pub(super) fn new(
        options: &FitOptions,
        sampling: &Sampling,
        usual_family: FamilyName,
        settings: &mut Recorder,
    ) -> Result<Self> {
        options.distribution.not_empty()?;
        let averages = options.average.is_given();
        let usual = match (averages, sampling) {
            (false, _) => &[usual_family][..],
            (true, Sampling::Maxima(_)) => defaults::AVERAGED,
            (true, Sampling::Peaks(_)) => &[FamilyName::Gpd, FamilyName::Exponential],
        };
        let usual = || usual.iter().copied().map(Law::from).collect();
        let laws: Vec<Law> = options.distribution.value.clone().unwrap_or_else(usual);
        let names: Vec<String> = laws.iter().map(Law::to_string).collect();
        settings.set(&options.distribution, &names.join(","));
        settings.get(&options.average);
        options
            .average
            .needs(laws.len() > 1, "several families, such as --distribution gev,glo,gno")?;
        if let [law] = laws[..] {
            return Ok(Self::One(law));
        }

        require(!Covariates::are_asked(options), "a trend is fitted with one family")?;
        require(
            !options.shape_prior.is_given(),
            "--shape-prior is for one family, since a shape means something else in each",
        )?;
        let mut families = Vec::new();
        for law in laws {
            let Law::Family(family) = law else {
                return Err(refusal(format!("{law} cannot be set beside other families")));
            };
            require(
                !families.contains(&family),
                &format!("--distribution names the {family} twice"),
            )?;
            let has_aic = sampling.is_of_peaks()
                || AnyEstimator::new(family, MethodName::MaximumLikelihood).is_ok();
            require(
                has_aic || !averages,
                &format!(
                    "--average weighs families by their likelihood, and the {family} has none"
                ),
            )?;
            families.push(family);
        }
        Ok(Self::Several { families, averages })
    }
}
