//! The GRADEX method.

use floodfreq_core::{FrequencyCurve, Result, ReturnPeriod};
use floodfreq_estimators::{GradexFit, RainGradex, Replicates};

use super::Fitted;
use crate::report::{Curve, FitDetails, Floods};

pub(crate) fn fit(
    floods: &Floods,
    rain: Option<RainGradex>,
    pivot: ReturnPeriod,
    replicates: &Replicates,
) -> Result<Fitted<FitDetails>> {
    let peaks = floods.require_peaks()?;
    let fit = GradexFit::new(peaks, rain, pivot)?.with_replicates(replicates.clone());
    let law = fit.distribution();
    let parameters = [
        ("location", peaks.threshold()),
        ("scale", law.scale()),
        ("gradex", law.gradex()),
        ("pivot", law.return_level(pivot)),
    ];
    let details = FitDetails::new(floods, parameters.into_iter().collect(), fit.log_likelihood());
    Ok(Fitted { curve: Curve::new(fit), rate: floods.rate(), details })
}
