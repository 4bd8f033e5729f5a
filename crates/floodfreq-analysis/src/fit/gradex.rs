//! The GRADEX method.

use floodfreq_core::{FrequencyCurve, Result};
use floodfreq_estimators::{GradexFit, RainGradex, Replicates};

use super::Fitted;
use crate::checks::Basis;
use crate::plan::gradex::Rainfall;
use crate::report::{Curve, FitDetails, Floods};

pub(crate) fn fit(
    floods: &Floods,
    rain: Option<RainGradex>,
    rainfall: &Rainfall,
    replicates: &Replicates,
) -> Result<Fitted<FitDetails>> {
    let peaks = floods.require_peaks()?;
    let pivot = rainfall.pivot;
    let fit = if rainfall.is_joint { GradexFit::jointly } else { GradexFit::new };
    let fit = fit(peaks, rain, pivot)?.with_replicates(replicates.clone());
    let law = fit.distribution();
    let parameters = [
        ("location", peaks.threshold()),
        ("scale", law.scale()),
        ("gradex", law.gradex()),
        ("pivot", law.return_level(pivot)),
    ];
    let details = FitDetails::new(floods, parameters.into_iter().collect(), fit.log_likelihood());
    Ok(Fitted::new(Curve::new(fit), floods.rate(), Basis::Rain, details))
}
