//! Several families side by side, and their average.

use floodfreq_core::{ErrorKind, FrequencyCurve, Result, Warning};
use floodfreq_estimators::{Average, FamilyName, Sample};

use super::{Fitted, judgement};
use crate::control::Keeping;
use crate::plan::fit::{Analysis, FitPlan, Several};
use crate::report::{
    Candidate, Curve, Estimate, FitDetails, Floods, LMomentRatios, Notes, Values, Warnings,
};

/// One family's results, and its line of the comparison.
struct Tried {
    estimate: Result<Estimate<FitDetails>>,
    candidate: Candidate,
}

impl Tried {
    /// Its AIC and its curve, or why it has no weight.
    fn member(&self, largest_flood: f64) -> std::result::Result<(f64, Curve), &'static str> {
        let curve = self.estimate.as_ref().ok().and_then(|own| own.curve().ok());
        let curve = curve.ok_or("it has no fit")?;
        // The AIC is the family's, and says nothing of a curve by moments that is bounded too low.
        if curve.return_period(largest_flood).years().is_infinite() {
            return Err("its fit rules out the largest flood");
        }
        let aic = self.candidate.aic;
        Ok((
            aic.ok_or("its likelihood has no maximum, and its fit excludes a flood")?,
            curve.clone(),
        ))
    }
}

/// `fit` fits one family.
pub(crate) fn estimate(
    plan: &FitPlan,
    several: &Several,
    floods: Floods,
    notes: &mut Notes,
    fit: impl Fn(&Analysis, &Floods, &mut Notes) -> Result<Fitted<FitDetails>>,
) -> Result<Estimate<FitDetails>> {
    let try_family = |(family, analysis): &(FamilyName, Analysis)| {
        let mut own = Notes::new(Keeping::All);
        let estimate = fit(analysis, &floods, &mut own)
            .and_then(|fitted| fitted.estimate(Some(floods.clone()), &plan.levels, &mut own));
        let mut candidate = Candidate::new(*family, &estimate);
        match &estimate {
            Ok(Estimate { details, .. }) => {
                let test = judgement::test(*family, plan.method, &floods, &several.replicates);
                let test = super::levels::unless_cancelled("p-value", test, &mut own)?;
                let l_moments = judgement::l_moments(*family, details);
                candidate.aic = judgement::aic(*family, details, &floods);
                candidate.p_value = test.map(|test| test.p_value());
                candidate.t3 = l_moments.and_then(|own| own.t3());
                candidate.t4 = l_moments.and_then(|own| own.t4());
            }
            Err(error) if error.kind() == ErrorKind::Cancelled => return Err(error.clone()),
            Err(error) => own.warn(error.warnings()),
        }
        candidate.warnings = own.take_warnings();
        Ok(Tried { estimate, candidate })
    };
    let mut all = several.families.iter().map(try_family).collect::<Result<Vec<Tried>>>()?;
    let largest_flood = floods.values().iter().copied().fold(f64::MIN, f64::max);
    pass_on_warnings(&all, several.averages, largest_flood, notes);
    let average = weigh(&mut all, largest_flood);

    let mut estimate = match (several.averages, average, &all[0].estimate) {
        (true, Ok(average), _) => averaged(plan, average, &all, &floods, notes)?,
        (true, Err(error), first) => return Err(first.clone().err().unwrap_or(error)),
        (false, _, first) => first.clone().map_err(|error| {
            let family = all[0].candidate.distribution;
            error.with_context(format_args!("the {family}, which is named first, has no fit"))
        })?,
    };
    estimate.details.l_moment_ratios = ratios(&floods);
    if let Some(kept) = &mut estimate.kept {
        let curve = |tried: &Tried| {
            Some((
                tried.candidate.distribution,
                tried.estimate.as_ref().ok()?.curve().ok()?.clone(),
            ))
        };
        kept.others = all.iter().skip(usize::from(!several.averages)).filter_map(curve).collect();
    }
    estimate.details.candidates = all.into_iter().map(|tried| tried.candidate).collect();
    Ok(estimate.keeping(notes.keeping))
}

/// Gives a weight to each family that can have one.
fn weigh(all: &mut [Tried], largest_flood: f64) -> Result<Average<Curve>> {
    let member = |tried: &Tried| tried.member(largest_flood).ok();
    let average = Average::by_aic(all.iter().filter_map(member))?;
    let members = all.iter_mut().filter(|tried| member(tried).is_some());
    for (tried, &weight) in members.zip(average.weights()) {
        tried.candidate.weight = Some(weight);
    }
    Ok(average)
}

fn averaged(
    plan: &FitPlan,
    average: Average<Curve>,
    all: &[Tried],
    floods: &Floods,
    notes: &mut Notes,
) -> Result<Estimate<FitDetails>> {
    let occurrence = all.iter().find_map(|tried| tried.estimate.as_ref().ok()?.details.occurrence);
    let details = FitDetails { occurrence, ..FitDetails::new(floods, Values::default(), f64::NAN) };
    let fitted =
        Fitted { is_checked: true, ..Fitted::steady(Curve::new(average), floods, details) };
    let mut own = Notes::new(Keeping::All);
    let estimate = fitted.estimate(Some(floods.clone()), &plan.levels, &mut own)?;
    // Those of its members are passed on already, with their names.
    let is_new = |warning: &&Warning| {
        all.iter()
            .flat_map(|tried| &tried.candidate.warnings)
            .all(|known| known.kind() != warning.kind())
    };
    notes.warn(own.take_warnings().iter().filter(is_new));
    Ok(estimate)
}

/// A warning that every family has is the site's. Any other has the name of its family.
fn pass_on_warnings(all: &[Tried], averages: bool, largest_flood: f64, notes: &mut Notes) {
    let fitted = || all.iter().filter(|tried| tried.estimate.is_ok());
    let is_shared =
        |warning: &Warning| fitted().all(|tried| tried.candidate.warnings.contains(warning));
    for tried @ Tried { estimate, candidate } in all {
        let family = candidate.distribution.to_string();
        let (shared, own) = candidate.warnings.iter().cloned().partition::<Vec<_>, _>(is_shared);
        notes.warn(shared);
        notes.flag(Warnings(own).at(&family));
        let (part, reason) = match (estimate, tried.member(largest_flood)) {
            (Err(error), _) => (format!("fit of the {family}"), error.to_string()),
            (_, Err(reason)) if averages => (format!("weight for the {family}"), reason.to_owned()),
            _ => continue,
        };
        notes.flag([Warning::Unavailable { part, reason }]);
    }
}

fn ratios(floods: &Floods) -> Option<LMomentRatios> {
    let l_moments = Sample::new(&floods.wet()[..]).ok()?.l_moments();
    Some(LMomentRatios { t: l_moments.l_cv(), t3: l_moments.t3(), t4: l_moments.t4() })
}
