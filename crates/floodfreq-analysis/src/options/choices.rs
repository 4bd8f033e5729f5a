//! The choices that only an analysis has.

use floodfreq_core::{Name, Named, named, stored_by_name, text_by_name};
use floodfreq_estimators::{FamilyName, IntervalMethod};

/// What `fit` fits. A [`FamilyName`] converts into one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Law {
    /// A family of distributions, which has its own name.
    Family(FamilyName),
    /// Exponential peaks that grow as the rain does beyond a pivot. Its name is `gradex`.
    Gradex,
}

impl From<FamilyName> for Law {
    fn from(family: FamilyName) -> Self {
        Self::Family(family)
    }
}

impl Named for Law {
    const NOUN: &'static str = "distribution";

    fn names() -> impl Iterator<Item = Name<Self>> {
        let families = FamilyName::names().map(|Name { value, name, aliases, about }| Name {
            value: Self::Family(value),
            name,
            aliases,
            about,
        });
        families.chain([Name {
            value: Self::Gradex,
            name: "gradex",
            aliases: &[],
            about: "Exponential peaks that grow as the rain does beyond --pivot (over a threshold)",
        }])
    }
}

text_by_name!(Law);

named! {
    /// How intervals are found, if at all. See [`IntervalMethod`].
    pub enum IntervalName: "interval" {
        /// No intervals
        None = "none",
        /// Profile likelihood
        Profile = "profile",
        /// Estimate give or take standard errors
        Delta = "delta",
        /// Matched bootstrap
        Matched = "matched",
        /// Studentised parametric bootstrap
        Studentised = "studentised",
        /// Percentiles of a parametric bootstrap, too low for a short record
        Parametric = "parametric",
        /// Percentiles of a resampling bootstrap, too low for a short record
        Resampling = "resampling",
        /// Profile likelihood with a higher-order correction, for a short record
        Modified = "modified",
    }
}

impl IntervalName {
    pub(crate) fn method(self) -> Option<IntervalMethod> {
        match self {
            Self::None => None,
            Self::Profile => Some(IntervalMethod::Profile),
            Self::Modified => Some(IntervalMethod::ModifiedProfile),
            Self::Delta => Some(IntervalMethod::Delta),
            Self::Matched => Some(IntervalMethod::MatchedBootstrap),
            Self::Studentised => Some(IntervalMethod::StudentisedBootstrap),
            Self::Parametric => Some(IntervalMethod::ParametricBootstrap),
            Self::Resampling => Some(IntervalMethod::ResamplingBootstrap),
        }
    }

    pub(crate) fn of(method: IntervalMethod) -> Self {
        Self::ALL.iter().copied().find(|name| name.method() == Some(method)).unwrap_or(Self::None)
    }

    pub(crate) fn is_bootstrap(self) -> bool {
        !matches!(self, Self::None | Self::Profile | Self::Modified | Self::Delta)
    }
}

named! {
    /// The slope that gives the return levels of `tail`.
    pub enum TailMethod: "method" {
        /// The mean height of the k largest above the next
        Hill = "hill",
        /// Least squares through the k largest
        Zipf = "zipf",
        /// A smooth, biweight form of Hill's
        Kernel = "kernel",
        /// Hill's, corrected for the plot's curvature
        Corrected = "corrected",
    }
}

named! {
    /// A method that `compare` scores.
    pub enum CompareMethod: "method" {
        /// The GEV by L-moments
        LMoments = "lmom",
        /// The GEV by maximum likelihood
        MaximumLikelihood = "mle",
        /// The GEV by likelihood with the prior of Martins and Stedinger
        Penalised = "mple",
        /// The GEV by moments
        Moments = "mom",
        /// The Gumbel by L-moments
        Gumbel = "gumbel",
        /// The predictive distribution of the matched bootstrap of lmom
        Bootstrap = "bootstrap",
        /// The predictive distribution of the at-site GEV posterior
        Bayes = "bayes",
        /// The GEV growth curve of the site and its pooling group, times the site's mean
        IndexFlood = "index-flood",
        /// The predictive distribution of the pooled posterior
        Pooled = "pooled",
        /// Bulletin 17C, with its test for low outliers and the station's own skew
        Bulletin17c = "b17c",
        /// The predictive distribution of the network's posterior
        Network = "network",
    }
}

stored_by_name!(Law, IntervalName, TailMethod, CompareMethod);
