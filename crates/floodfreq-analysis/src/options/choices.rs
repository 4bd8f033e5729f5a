//! The choices that only an analysis has.

use floodfreq_core::private::{Name, Named};
use floodfreq_core::{named, stored_by_name, text_by_name};
use floodfreq_estimators::{FamilyName, IntervalMethod};
use floodfreq_hydrographs::Form;

/// What `fit` fits. A [`FamilyName`] converts into one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Law {
    /// A family of distributions, which has its own name.
    Family(FamilyName),
    /// Gumbel maxima or exponential peaks, which grow as the rain does beyond a pivot. Its name is `gradex`.
    Gradex,
    /// The same with no kink at the pivot. Its name is `agregee`.
    Agregee,
}

impl From<FamilyName> for Law {
    fn from(family: FamilyName) -> Self {
        Self::Family(family)
    }
}

impl Named for Law {
    const NOUN: &'static str = "distribution";

    fn names() -> impl Iterator<Item = Name<Self>> {
        let families = FamilyName::names().map(|name| name.map(Self::Family));
        families.chain([
            Name {
                value: Self::Gradex,
                name: "gradex",
                aliases: &[],
                about: "Gumbel maxima or exponential peaks, which grow as the rain does beyond --pivot",
            },
            Name {
                value: Self::Agregee,
                name: "agregee",
                aliases: &[],
                about: "The same, with a slope that passes from the floods' to the rain's by degrees",
            },
        ])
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

named! {
    /// How the number of peaks varies from year to year (Lang and others, 1997).
    pub enum Occurrence: "occurrence" {
        /// As for independent floods: its variance is its mean
        Poisson = "poisson",
        /// Less than that
        Binomial = "binomial",
        /// More than that, in wet and dry years
        NegativeBinomial = "negative-binomial",
        /// Poisson, unless the dispersion test rejects it at 5%
        Auto = "auto",
    }
}

named! {
    /// What makes sites alike, when they are cut into regions.
    pub enum RegionsBy: "basis of regions" {
        /// Their standardised catchment descriptors
        Descriptors = "descriptors",
        /// When in the year their floods come
        Seasonality = "seasonality",
    }
}

named! {
    /// How sites are cut into regions.
    pub enum Clustering: "clustering" {
        /// Ward's method
        Ward = "ward",
        /// The best of 20 runs of k-means
        KMeans = "k-means",
    }
}

/// The shape of a design hydrograph. A [`Form`] converts into one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DesignForm {
    /// A formula that is fitted to the mean flood, and has its own name.
    Fitted(Form),
    /// That of the QdF model, whose flows all have one return period. Its name is `synthetic`.
    Synthetic,
}

impl From<Form> for DesignForm {
    fn from(form: Form) -> Self {
        Self::Fitted(form)
    }
}

impl Named for DesignForm {
    const NOUN: &'static str = Form::NOUN;

    fn names() -> impl Iterator<Item = Name<Self>> {
        Form::names().map(|name| name.map(Self::Fitted)).chain([Name {
            value: Self::Synthetic,
            name: "synthetic",
            aliases: &[],
            about: "That of the QdF model, whose flows all have one return period",
        }])
    }
}

text_by_name!(DesignForm);

stored_by_name!(Law, IntervalName, TailMethod, CompareMethod, Occurrence, DesignForm);
