//! The stored form of a fit. A release must read what any earlier one wrote.

use floodfreq_core::{FrequencyCurve, Result, Warning, ensure, error};
use floodfreq_distributions::private::ForFamily;
use floodfreq_distributions::{Continuous, FamilyName};
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::intervals::limits::Limits;
use crate::maxima::Recipe;
use crate::{AnyFit, Fit, IntervalMethod, Replicates, Sample};

/// The same for a [`Fit`] and an [`AnyFit`], so that either opens as the other.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct StoredFit {
    family: FamilyName,
    method: Recipe,
    /// In the order of `Continuous::parameters`.
    parameters: Vec<f64>,
    sample: Vec<f64>,
    interval_method: IntervalMethod,
    replicates: usize,
    seed: u64,
    warnings: Vec<Warning>,
}

impl StoredFit {
    pub(crate) fn of<D: Continuous>(fit: &Fit<D>) -> Self {
        let parameters = fit.distribution.parameters().into_iter().take(D::PARAMETERS);
        Self {
            family: FamilyName::of::<D>(),
            method: fit.recipe,
            parameters: parameters.map(|(_, value)| value).collect(),
            sample: fit.sample.values().to_vec(),
            interval_method: fit.limits.method,
            replicates: fit.limits.replicates.count(),
            seed: fit.limits.replicates.seed(),
            warnings: fit.warnings().to_vec(),
        }
    }

    /// The fit as it was stored: its parameters are checked, and not estimated again.
    fn open<D: Continuous>(self) -> Result<Fit<D>> {
        let family = FamilyName::of::<D>();
        ensure!(
            self.family == family,
            InvalidData,
            "this is a fit of the {}, not of the {family}",
            self.family
        );
        ensure!(self.method.suits(family), InvalidData, "its method cannot fit the {family}");
        let sample = Sample::from_vec(self.sample)?;
        sample.require(D::PARAMETERS, format_args!("a fit of the {family}"))?;
        let distribution = D::from_list(&self.parameters).unwrap_or_else(|| {
            Err(error!(InvalidData, "the {family} has {} parameters", D::PARAMETERS))
        })?;
        Ok(Fit {
            distribution,
            sample,
            recipe: self.method,
            limits: Limits::new(
                self.interval_method,
                Replicates::new(self.replicates)?.with_seed(self.seed),
            ),
            warnings: self.warnings,
        })
    }
}

impl ForFamily for StoredFit {
    type Output = Result<AnyFit>;

    fn call<D: Continuous>(self) -> Result<AnyFit> {
        self.open::<D>().map(AnyFit::from)
    }
}

impl<D: Continuous> Serialize for Fit<D> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        StoredFit::of(self).serialize(serializer)
    }
}

impl<'de, D: Continuous> Deserialize<'de> for Fit<D> {
    fn deserialize<T: Deserializer<'de>>(deserializer: T) -> Result<Self, T::Error> {
        StoredFit::deserialize(deserializer)?.open().map_err(T::Error::custom)
    }
}

impl Serialize for AnyFit {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.stored().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for AnyFit {
    fn deserialize<T: Deserializer<'de>>(deserializer: T) -> Result<Self, T::Error> {
        let stored = StoredFit::deserialize(deserializer)?;
        stored.family.apply(stored).map_err(T::Error::custom)
    }
}
