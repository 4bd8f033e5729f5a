//! `fit` on annual maxima.

use floodfreq::Result;
use floodfreq::prelude::*;
use serde_json::{Value, json};

use super::Plan;
use super::choices::{Family, IntervalName, Method, for_family, name_of};
use crate::failure::Failure;
use crate::notes::Notes;
use crate::report::merged;

pub(super) type Fitter = fn(&Plan, &[f64], &mut Notes) -> Result<Value>;

pub(super) fn fitter(plan: &Plan) -> Result<Fitter, Failure> {
    let (method, family) = (name_of(plan.method), name_of(plan.family));
    Ok(match (plan.method, plan.family) {
        (Method::Mle | Method::Mple, Family::Gev) => gev_by_likelihood,
        (Method::Mle, Family::Gumbel) => |plan, maxima, notes| {
            describe(plan, MaximumLikelihood::<Gumbel>::new().fit(maxima)?, notes)
        },
        (Method::Mle | Method::Mple, _)
        | (Method::Mom, Family::Kappa | Family::Wakeby)
        | (Method::Pwb, Family::Lp3) => {
            return Err(Failure::Usage(format!(
                "--method {method} cannot fit the {family} to annual maxima; use --method lmom"
            )));
        }
        (Method::Lmom | Method::Pwu | Method::Pwb | Method::Mom, family) => {
            for_family!(family, by_moments)
        }
        _ => {
            return Err(Failure::Usage(format!(
                "--method {method} needs --threshold or --events-per-year"
            )));
        }
    })
}

fn gev_by_likelihood(plan: &Plan, maxima: &[f64], notes: &mut Notes) -> Result<Value> {
    describe(plan, gev_likelihood(plan).fit(maxima)?, notes)
}

pub(super) fn gev_likelihood(plan: &Plan) -> MaximumLikelihood<Gev> {
    let prior =
        plan.shape_prior.or((plan.method == Method::Mple).then(ShapePrior::martins_stedinger));
    prior.into_iter().fold(MaximumLikelihood::new(), MaximumLikelihood::with_shape_prior)
}

fn by_moments<D: Continuous>(plan: &Plan, maxima: &[f64], notes: &mut Notes) -> Result<Value> {
    describe(plan, plan.method.by_moments::<D>(maxima)?, notes)
}

fn describe<D: Continuous>(plan: &Plan, fit: Fit<D>, notes: &mut Notes) -> Result<Value> {
    let interval = plan.interval.and_then(IntervalName::method).unwrap_or(fit.interval_method());
    let fit = fit.with_interval_method(interval).with_replicates(plan.replicates.clone());
    let common =
        plan.describe(&fit, fit.distribution(), fit.log_likelihood(), fit.aic(), interval, notes)?;
    Ok(merged([json!({ "n": fit.sample().values().len() }), common]))
}
