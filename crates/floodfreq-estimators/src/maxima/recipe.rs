//! From a sorted sample to a distribution, for the record and for each replicate alike.

use floodfreq_core::{Result, ensure, error};
use floodfreq_distributions::{Continuous, FamilyName, Gev, LMoments, Pearson3};
use floodfreq_numerics::private::lanes::LANES;
use floodfreq_numerics::roots;

use crate::evidence::Subject;
use crate::likelihood::{Likelihood, Model, Parameters, maximise_in_lanes};
use crate::sample::{Columns, statistics};
use crate::{Evidence, EvidenceFit, IntervalMethod, PlottingPosition, ShapePrior};

#[derive(Clone, Copy, Debug)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
pub(crate) enum Recipe {
    LMoments(Option<PlottingPosition>),
    Moments,
    /// For the families that have a [`Model`].
    Likelihood(Option<ShapePrior>),
}

impl Recipe {
    /// Whether it can fit this family.
    pub(crate) fn suits(&self, family: FamilyName) -> bool {
        match self {
            Self::LMoments(None) => true,
            Self::LMoments(Some(_)) => family != FamilyName::LogPearson3,
            Self::Moments => family.parameters() <= 3,
            Self::Likelihood(prior) => Model::new(family, *prior).is_ok(),
        }
    }

    pub(crate) fn shape_prior(&self) -> Option<ShapePrior> {
        if let Self::Likelihood(prior) = *self { prior } else { None }
    }

    /// The default for a fit of this family.
    #[inline]
    pub(crate) fn interval_method(&self, family: FamilyName) -> IntervalMethod {
        match self {
            Self::Likelihood(_) => IntervalMethod::Profile,
            _ if family.parameters() > 3 => IntervalMethod::StudentisedBootstrap,
            _ => IntervalMethod::MatchedBootstrap,
        }
    }

    pub(crate) fn fit_evidence(
        &self,
        family: FamilyName,
        evidence: &Evidence,
    ) -> Result<EvidenceFit> {
        let Self::Likelihood(prior) = *self else {
            return Err(error!(Unsupported, "bounded and historical floods need a likelihood"));
        };
        EvidenceFit::new(evidence, Subject::Maxima(family), prior)
    }

    /// `l_moments` are the unbiased ones of `sorted`, which for a logarithmic family holds logarithms.
    #[inline]
    pub(super) fn estimate<D: Continuous>(
        &self,
        sorted: &[f64],
        l_moments: &LMoments,
    ) -> Result<D> {
        match *self {
            Self::LMoments(None) => D::from_l_moments(l_moments),
            Self::LMoments(Some(position)) => {
                D::from_l_moments(&statistics::l_moments_by_position(sorted, position)?)
            }
            Self::Moments => from_moments(statistics::moments(sorted)),
            Self::Likelihood(prior) => {
                let model = Model::new(FamilyName::of::<D>(), prior)?;
                let Parameters { location, scale, shape } =
                    Likelihood::new(sorted, l_moments, model).maximise(l_moments)?;
                D::from_parameters(location, scale, shape)
            }
        }
    }

    /// [`refit`](Self::refit) for each column.
    pub(crate) fn refit_each<D: Continuous>(&self, columns: &Columns) -> [Option<D>; LANES] {
        if matches!(self, Self::LMoments(None)) && FamilyName::of::<D>() == FamilyName::Gev {
            let [location, scale, shape] = Gev::from_lambdas_of_each(&columns.lambdas());
            return std::array::from_fn(|lane| {
                let is_plain = columns.counts[lane] >= D::PARAMETERS && columns.is_a_sample(lane);
                let law = || D::from_parameters(location[lane], scale[lane], shape[lane]).ok();
                let beyond_the_series = || self.refit(&columns.sample(lane));
                is_plain.then(|| if shape[lane].is_nan() { beyond_the_series() } else { law() })?
            });
        }
        let mut l_moments = columns.l_moments();
        for (own, count) in l_moments.iter_mut().zip(columns.counts) {
            own.take_if(|_| count < D::PARAMETERS);
        }
        match *self {
            Self::LMoments(None) => {
                l_moments.each_ref().map(|own| D::from_l_moments(own.as_ref()?).ok())
            }
            Self::Likelihood(prior) => {
                let Ok(model) = Model::new(FamilyName::of::<D>(), prior) else {
                    return [None; LANES];
                };
                maximise_in_lanes(columns, &l_moments, model).map(|maximum| {
                    let Parameters { location, scale, shape } = maximum?.ok()?;
                    D::from_parameters(location, scale, shape).ok()
                })
            }
            Self::LMoments(Some(_)) | Self::Moments => std::array::from_fn(|lane| {
                self.estimate(&columns.sample(lane), l_moments[lane].as_ref()?).ok()
            }),
        }
    }

    /// The estimate from a simulated sample.
    pub(super) fn refit<D: Continuous>(&self, sorted: &[f64]) -> Option<D> {
        self.estimate(sorted, &statistics::l_moments(sorted).ok()?).ok()
    }
}

/// The member of a logarithmic family whose logarithm has this law.
pub(super) fn from_logarithms<D: Continuous>(law: &Pearson3) -> Result<D> {
    ensure!(D::LOGARITHMIC, Unsupported, "the {} distribution is not of logarithms", D::NAME);
    D::from_parameters(law.location(), law.scale(), law.shape())
}

fn from_moments<D: Continuous>([mean, deviation, skewness]: [f64; 3]) -> Result<D> {
    ensure!(
        D::PARAMETERS <= 3,
        Unsupported,
        "the method of moments fits at most three parameters; fit the {} distribution by L-moments",
        D::NAME
    );
    let mut shape = 0.0;
    if D::PARAMETERS == 3 {
        // The skewness runs off to ±∞ where it ceases to exist.
        let gap = |shape: f64| {
            let own =
                D::from_parameters(0.0, 1.0, shape).ok().and_then(|law| law.moments().skewness());
            own.unwrap_or(f64::INFINITY.copysign(shape)).atan() - skewness.atan()
        };
        shape = roots::increasing(gap, 0.0, 0.1, (-1000.0, 1000.0), 1e-14)?;
    }
    let standard = D::from_parameters(0.0, 1.0, shape)?.moments();
    let scale = deviation / standard.variance().unwrap_or(f64::NAN).sqrt();
    D::from_parameters(mean - scale * standard.mean().unwrap_or(f64::NAN), scale, shape)
}
