//! GRADEX and AGREGEE.

use floodfreq_core::{FrequencyCurve, Result};
use floodfreq_estimators::{GradexFit, Replicates};

use super::Fitted;
use crate::checks::Basis;
use crate::floods::runoff;
use crate::plan::gradex::{GradexForm, Rainfall};
use crate::report::{Curve, FitDetails, Floods, Notes};

pub(crate) fn fit(
    floods: &Floods,
    rainfall: &Rainfall,
    replicates: &Replicates,
    notes: &mut Notes,
) -> Result<Fitted<FitDetails>> {
    let (gradex, rain) = runoff::gradex(&rainfall.gradex, floods, notes)?;
    let Rainfall { pivot, form, .. } = *rainfall;
    let mut fit = match (floods.peaks(), gradex) {
        (None, Some(gradex)) => GradexFit::from_maxima(floods.values(), gradex, pivot),
        _ if form == GradexForm::Joint => {
            GradexFit::jointly(floods.require_peaks()?, gradex, pivot)
        }
        _ => GradexFit::new(floods.require_peaks()?, gradex, pivot),
    }?;
    if form == GradexForm::Agregee {
        fit = fit.agregee()?;
    }
    let law = fit.distribution();
    let parameters = [
        ("location", law.location()),
        ("scale", law.scale()),
        ("gradex", law.gradex()),
        ("pivot", law.return_level(pivot)),
    ];
    let details = FitDetails {
        rain,
        ..FitDetails::new(floods, parameters.into_iter().collect(), fit.log_likelihood())
    };
    let curve = Curve::new(fit.with_replicates(replicates.clone()));
    Ok(Fitted::new(curve, floods.rate(), Basis::Rain, details))
}
