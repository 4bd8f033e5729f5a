//! A law that changes with covariates.

use floodfreq_core::Result;

use super::checks::require;
use super::recorder::Recorder;
use crate::FitOptions;

#[derive(Clone, Debug)]
pub(crate) struct Covariates {
    /// Each covariate, once and in order.
    pub(crate) names: Vec<String>,
    /// The places among those of the location's covariates.
    pub(crate) location: Vec<usize>,
    /// Those of the scale's.
    pub(crate) scale: Vec<usize>,
    /// The value of each at which the levels are given, unless it is that of the latest row.
    pub(crate) at: Vec<Option<f64>>,
}

impl Covariates {
    pub(super) fn are_asked(options: &FitOptions) -> bool {
        options.location_covariate.is_given()
            || options.scale_covariate.is_given()
            || options.at.is_given()
    }

    /// Those that the reader must keep.
    pub(crate) fn names(options: &FitOptions) -> Vec<String> {
        let lists = [&options.location_covariate, &options.scale_covariate];
        let mut names: Vec<String> =
            lists.into_iter().flat_map(|list| list.value.iter().flatten()).cloned().collect();
        names.sort();
        names.dedup();
        names
    }

    pub(super) fn new(options: &FitOptions, settings: &mut Recorder) -> Result<Self> {
        let names = Self::names(options);
        settings.set(&options.at, "the latest row");
        let given = settings.get(&options.at).unwrap_or_default();
        require(
            !names.is_empty() && given.iter().all(|(name, _)| names.contains(name)),
            "--at names something that is not a covariate",
        )?;
        require(given.iter().all(|(_, value)| value.is_finite()), "--at needs finite values")?;
        let value_of = |name: &String| {
            let mut values = given.iter().filter(|(own, _)| own == name).map(|&(_, value)| value);
            let first = values.next();
            let twice = "--at gives a covariate twice; run the command once for each value";
            require(values.next().is_none(), twice).map(|()| first)
        };
        let at = names.iter().map(value_of).collect::<Result<_>>()?;
        let mut places = |option| {
            let chosen: Vec<String> = settings.get(option).unwrap_or_default();
            chosen.iter().filter_map(|name| names.binary_search(name).ok()).collect()
        };
        let location = places(&options.location_covariate);
        let scale = places(&options.scale_covariate);
        Ok(Self { names, location, scale, at })
    }
}
