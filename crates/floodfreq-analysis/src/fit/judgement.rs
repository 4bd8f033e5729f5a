//! How well a family suits a site's floods, whatever the method that fitted it.

use floodfreq_core::Result;
use floodfreq_distributions::private::ForFamily;
use floodfreq_distributions::{Continuous, FamilyName, LMoments};
use floodfreq_estimators::{AndersonDarling, AnyEstimator, GpdMethod, MethodName, Replicates};

use crate::report::{FitDetails, Floods};

/// Akaike's criterion: the fit's own, or else that of the family's maximum likelihood. If there is no
/// maximum it is taken at the fitted parameters. A family that has no likelihood has none.
pub(super) fn aic(family: FamilyName, details: &FitDetails, floods: &Floods) -> Option<f64> {
    if details.aic.is_some() {
        return details.aic;
    }
    let (at_maximum, count) = match floods.peaks() {
        Some(peaks) if !floods.has_history() => {
            let fit = likelihood_of_peaks(family).fit(peaks);
            (fit.ok().and_then(|fit| fit.aic()), family.parameters() - 1)
        }
        Some(_) => {
            let fit = likelihood_of_peaks(family).fit_evidence(&floods.evidence().ok()?);
            (fit.ok().map(|fit| fit.aic()), family.parameters())
        }
        None => {
            let estimator = AnyEstimator::new(family, MethodName::MaximumLikelihood).ok()?;
            let at_maximum = match &floods.evidence {
                Some(evidence) => estimator.fit_evidence(evidence).ok().map(|fit| fit.aic()),
                None => estimator.fit(&floods.wet()[..]).ok().and_then(|fit| fit.aic()),
            };
            (at_maximum, family.parameters())
        }
    };
    let at_fit = 2.0 * (count as f64 - details.log_likelihood);
    at_maximum.or(at_fit.is_finite().then_some(at_fit))
}

/// The test of Anderson and Darling on the gauged floods. A posterior is too slow to simulate, so the
/// penalised likelihood stands in for it.
pub(super) fn test(
    family: FamilyName,
    method: MethodName,
    floods: &Floods,
    replicates: &Replicates,
) -> Result<AndersonDarling> {
    let method = if method == MethodName::Bayes { MethodName::Penalised } else { method };
    if let Some(peaks) = floods.peaks() {
        let method =
            if family == FamilyName::Gpd { method.for_peaks()? } else { GpdMethod::Exponential };
        return method.fit(peaks)?.with_replicates(replicates.clone()).anderson_darling();
    }
    // A family with no shape has nothing to penalise.
    let estimator = AnyEstimator::new(family, method)
        .or_else(|_| AnyEstimator::new(family, MethodName::MaximumLikelihood))?;
    match floods.low.threshold() {
        Some(threshold) => {
            estimator.censored_anderson_darling(floods.values(), threshold, replicates)
        }
        None => {
            estimator.fit(&floods.wet()[..])?.with_replicates(replicates.clone()).anderson_darling()
        }
    }
}

/// Those of the fitted law, if it has a mean.
pub(super) fn l_moments(family: FamilyName, details: &FitDetails) -> Option<LMoments> {
    struct OfLaw(Vec<f64>);

    impl ForFamily for OfLaw {
        type Output = Option<LMoments>;

        fn call<D: Continuous>(self) -> Option<LMoments> {
            D::from_list(self.0.get(..D::PARAMETERS)?)?.ok()?.l_moments()
        }
    }

    family.apply(OfLaw(details.parameters.iter().map(|(_, value)| value).collect()))
}

fn likelihood_of_peaks(family: FamilyName) -> GpdMethod {
    if family == FamilyName::Gpd { GpdMethod::MaximumLikelihood } else { GpdMethod::Exponential }
}
