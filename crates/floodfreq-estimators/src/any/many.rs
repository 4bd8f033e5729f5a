//! Fits to many samples in one call.

use floodfreq_core::{ErrorKind, Result, ReturnPeriod, ensure};
use floodfreq_distributions::private::ForFamily;
use floodfreq_distributions::{Continuous, FamilyName};
use floodfreq_numerics::private::lanes::{LANES, SortingNetwork};
use floodfreq_numerics::private::parallel;
use ndarray::{Array, ArrayView, ArrayView1, AsArray, Axis, Dimension, Ix1, RemoveAxis};

use super::AnyEstimator;
use crate::likelihood::{Model, Parameters};
use crate::maxima::Recipe;
use crate::sample::Columns;
use crate::{Fit, Sample};

/// The samples that a thread takes at a time.
const CHUNK: usize = 32 * LANES;

floodfreq_core::named! {
    /// What became of one of [`ManyFits`]. A fit of that sample alone gives the warnings or the error.
    pub enum FitStatus: "status" {
        /// It was fitted
        Fitted = "fitted",
        /// It was fitted, with a warning, such as of a zero flow or of a bound that excludes a flood
        Warned = "warned",
        /// It has too few values
        TooFewValues = "too_few_values",
        /// Its values are infinite, all equal, or not positive under a logarithm
        InvalidData = "invalid_data",
        /// The estimate does not exist, or was not found
        NoSolution = "no_solution",
    }
}

impl FitStatus {
    /// For the analysis crate: that of a fit that gave this kind of error.
    #[doc(hidden)]
    pub fn of_failure(kind: ErrorKind) -> Self {
        match kind {
            ErrorKind::TooFewValues => Self::TooFewValues,
            ErrorKind::InvalidData => Self::InvalidData,
            _ => Self::NoSolution,
        }
    }
}

/// The fits of [`AnyEstimator::fit_many`]. Its arrays have a value for each sample, which is NaN if the fit
/// failed.
#[derive(Clone, Debug)]
pub struct ManyFits<D: Dimension> {
    family: FamilyName,
    /// Those of one sample after another.
    parameters: Vec<f64>,
    statuses: Array<FitStatus, D>,
}

impl AnyEstimator {
    /// Fits each sample of annual maxima that lies along `axis`. NaN is a missing value.
    ///
    /// The answers are those of [`fit`](Self::fit), to rounding. Several samples share each vector
    /// instruction, and the work runs on the current `rayon` pool. A sample that fails never stops the rest.
    ///
    /// ```
    /// use floodfreq_estimators::{AnyEstimator, FamilyName, FitStatus, MethodName, ReturnPeriod};
    /// use ndarray::{Axis, arr2};
    ///
    /// // A row for each year, and a column for each site.
    /// let gap = f64::NAN;
    /// let maxima = arr2(&[[90.0, 31.0, gap], [120.0, gap, 7.0], [150.0, 45.0, gap]]);
    /// let estimator = AnyEstimator::new(FamilyName::Gumbel, MethodName::LMoments)?;
    /// let fits = estimator.fit_many(&maxima, Axis(0))?;
    /// let floods = fits.return_level(ReturnPeriod::annual(100.0)?);
    /// assert_eq!(floods[0].round(), 236.0);
    /// assert_eq!(fits.statuses()[2], FitStatus::TooFewValues);
    /// assert!(floods[2].is_nan());
    /// # Ok::<(), floodfreq_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `InvalidArgument` if the array has no such axis.
    pub fn fit_many<'a, D: RemoveAxis>(
        &self,
        maxima: impl AsArray<'a, f64, D>,
        axis: Axis,
    ) -> Result<ManyFits<D::Smaller>> {
        let maxima = maxima.into();
        ensure!(
            axis.index() < maxima.ndim(),
            InvalidArgument,
            "an array of {} dimensions has no axis {}",
            maxima.ndim(),
            axis.index()
        );
        let samples: Vec<ArrayView1<'_, f64>> = maxima.lanes(axis).into_iter().collect();
        let (parameters, statuses) = self.fit_each(&samples);
        let statuses = shaped(maxima.raw_dim().remove_axis(axis), statuses);
        Ok(ManyFits { family: self.family, parameters, statuses })
    }

    fn fit_each(&self, samples: &[ArrayView1<'_, f64>]) -> (Vec<f64>, Vec<FitStatus>) {
        let Routines { names, fit, .. } = self.family.apply(RoutinesOf);
        let length = samples.first().map_or(0, ArrayView1::len);
        let network = (length <= SortingNetwork::LONGEST).then(|| SortingNetwork::new(length));
        let mut parameters = vec![f64::NAN; samples.len() * names.len()];
        let mut statuses = vec![FitStatus::Fitted; samples.len()];
        let places = parameters.chunks_mut(CHUNK * names.len()).zip(statuses.chunks_mut(CHUNK));
        parallel::map(samples.chunks(CHUNK).zip(places), |(samples, (parameters, statuses))| {
            fit(Chunk {
                recipe: self.recipe,
                network: network.as_ref(),
                samples,
                parameters,
                statuses,
            })
        });
        (parameters, statuses)
    }
}

impl ManyFits<Ix1> {
    /// For the analysis crate: from the parameters of one sample after another.
    #[doc(hidden)]
    pub fn from_parameters(family: FamilyName, parameters: Vec<f64>) -> Self {
        let count = parameters.len() / family.apply(RoutinesOf).names.len();
        Self { family, parameters, statuses: Array::from_elem(count, FitStatus::Fitted) }
    }
}

impl<D: Dimension> ManyFits<D> {
    /// The family.
    pub fn family(&self) -> FamilyName {
        self.family
    }

    /// What became of each sample.
    pub fn statuses(&self) -> ArrayView<'_, FitStatus, D> {
        self.statuses.view()
    }

    /// The names and values of the parameters, as in [`AnyFit::parameters`](super::AnyFit::parameters).
    pub fn parameters(&self) -> Vec<(&'static str, Array<f64, D>)> {
        let names = self.family.apply(RoutinesOf).names;
        let values = |i| self.parameters.chunks(names.len()).map(|own| own[i]).collect();
        (0..names.len()).map(|i| (names[i], shaped(self.statuses.raw_dim(), values(i)))).collect()
    }

    /// The level of this period.
    pub fn return_level(&self, period: ReturnPeriod) -> Array<f64, D> {
        shaped(self.statuses.raw_dim(), return_levels(self.family, &self.parameters, period))
    }
}

fn return_levels(family: FamilyName, parameters: &[f64], period: ReturnPeriod) -> Vec<f64> {
    let Routines { names, levels, .. } = family.apply(RoutinesOf);
    parallel::map(parameters.chunks(8 * CHUNK * names.len()), |own| levels(own, period)).concat()
}

fn shaped<T, D: Dimension>(shape: D, values: Vec<T>) -> Array<T, D> {
    Array::from_shape_vec(shape, values).expect("there is one value for each sample")
}

/// What depends on the family.
struct Routines {
    names: Vec<&'static str>,
    fit: fn(Chunk<'_>),
    levels: fn(&[f64], ReturnPeriod) -> Vec<f64>,
}

struct RoutinesOf;

impl ForFamily for RoutinesOf {
    type Output = Routines;

    fn call<D: Continuous>(self) -> Routines {
        let named = D::from_parameters(0.0, 1.0, 0.0).map(|law| law.parameters());
        let names = named.into_iter().flatten().map(|(name, _)| name).collect();
        Routines { names, fit: fit_chunk::<D>, levels: levels::<D> }
    }
}

/// Some samples, and the places for their results.
struct Chunk<'a> {
    recipe: Recipe,
    /// `None` if they are too long for one.
    network: Option<&'a SortingNetwork>,
    samples: &'a [ArrayView1<'a, f64>],
    parameters: &'a mut [f64],
    statuses: &'a mut [FitStatus],
}

fn fit_chunk<D: Continuous>(chunk: Chunk<'_>) {
    let Chunk { recipe, network, samples, parameters, statuses } = chunk;
    let mut places = parameters.chunks_mut(D::PARAMETERS.max(3)).zip(statuses);
    let mut columns = Columns::default();
    for samples in samples.chunks(LANES) {
        let mut laws = [None; LANES];
        if let Some(network) = network.filter(|_| !D::LOGARITHMIC) {
            columns.gather(samples, network);
            laws = recipe.refit_each::<D>(&columns);
        }
        for ((lane, sample), (parameters, status)) in samples.iter().enumerate().zip(&mut places) {
            let in_lane = laws[lane].and_then(|law| Some((law, columns.ends(lane)?)));
            let outcome = match in_lane {
                Some((law, ends)) => Ok((law, has_warnings(recipe, &law, ends))),
                None => fit_alone(recipe, sample),
            };
            *status = match outcome {
                Ok((_, false)) => FitStatus::Fitted,
                Ok((_, true)) => FitStatus::Warned,
                Err(kind) => FitStatus::of_failure(kind),
            };
            match outcome {
                Ok((law, _)) if D::PARAMETERS <= 3 => {
                    parameters.copy_from_slice(&[law.location(), law.scale(), law.shape()]);
                }
                Ok((law, _)) => {
                    parameters
                        .iter_mut()
                        .zip(law.parameters())
                        .for_each(|(place, (_, own))| *place = own);
                }
                Err(_) => {}
            }
        }
    }
}

/// The law, and whether it has warnings.
fn fit_alone<D: Continuous>(
    recipe: Recipe,
    sample: &ArrayView1<'_, f64>,
) -> std::result::Result<(D, bool), ErrorKind> {
    let values = sample.iter().copied().filter(|value| !value.is_nan()).collect();
    let fit = Sample::from_vec(values).and_then(|sample| Fit::<D>::new(recipe, sample));
    fit.map(|fit| (fit.distribution, !fit.warnings.is_empty())).map_err(|error| error.kind())
}

/// Whether the [`Fit`] of a sample with these ends would.
#[inline]
fn has_warnings<D: Continuous>(recipe: Recipe, law: &D, [lowest, highest]: [f64; 2]) -> bool {
    let is_odd = match recipe {
        Recipe::Likelihood(prior) => Model::new(FamilyName::of::<D>(), prior)
            .is_ok_and(|model| model.shape_warning(&Parameters::of(law)).is_some()),
        _ => {
            let support = law.support();
            lowest < *support.start() || highest > *support.end()
        }
    };
    is_odd || lowest <= 0.0
}

fn levels<D: Continuous>(parameters: &[f64], period: ReturnPeriod) -> Vec<f64> {
    let each = parameters.chunks(D::PARAMETERS.max(3));
    let law = |own: &[f64]| {
        Some(own)
            .filter(|own| !own[0].is_nan())
            .and_then(|own| D::from_list(&own[..D::PARAMETERS])?.ok())
    };
    let laws: Vec<Option<D>> = each.map(law).collect();
    let fitted: Vec<D> = laws.iter().flatten().copied().collect();
    let mut levels = D::return_level_of_each(&fitted, period).into_iter();
    laws.iter().map(|law| law.and_then(|_| levels.next()).unwrap_or(f64::NAN)).collect()
}
