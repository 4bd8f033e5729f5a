//! Regional flood frequency analysis: a site with ten floods borrows strength from its neighbours.
//!
//! - A [`Region`] holds [`Site`]s, and tests whether they are alike (Hosking and Wallis, 1997).
//! - [`Similarity`], [`PrincipalComponents`] and [`CanonicalNeighbourhoods`] form regions.
//! - [`IndexFlood`] scales one growth curve to each site.
//! - A [`Neighbourhood`] turns the other sites into a prior for one, which its own floods then update.
//! - A [`Network`] does so from all the sites, their descriptors and where they lie. It is the best of these at
//!   a catchment with a short record or none.
//! - A [`Configuration`] simulates regions, to compare these methods.
//!
//! ```
//! use floodfreq_core::{FrequencyCurve, ReturnPeriod};
//! use floodfreq_distributions::{Continuous, Gev};
//! use floodfreq_numerics::random::stream;
//! use floodfreq_regional::{Neighbourhood, Region, Site};
//!
//! let record = |i: u64, n| Gev::new(10.0 * i as f64, 3.0 * i as f64, 0.1).map(|law| law.draw(&mut stream(1, i), n));
//! let sites = (1..=12).map(|i| Site::from_maxima(format!("site {i}"), &record(i, 40)?));
//! let region = Region::new(sites.collect::<Result<Vec<_>, _>>()?)?;
//!
//! let prior = Neighbourhood::of_new_site(&region, &[])?.pooled()?;
//! let posterior = prior.bayes().fit(&record(20, 10)?)?;
//! let flood = posterior.return_level(ReturnPeriod::annual(100.0)?);
//! assert!((400.0..750.0).contains(&flood));
//! # Ok::<(), floodfreq_core::Error>(())
//! ```

mod configuration;
mod grouping;
mod homogeneity;
mod index;
mod index_flood;
mod network;
mod priors;
mod region;
mod seasonality;
mod site;

pub use configuration::{Configuration, RegionalMethod, SimulatedRegion};
pub use grouping::{CanonicalNeighbourhoods, PrincipalComponents, Similarity, suits_logarithm};
pub use homogeneity::{HomogeneityTest, RegionTests, Verdict};
pub use index::{IndexPrediction, IndexRegression, IndexStatistic};
pub use index_flood::{GrowthCurve, IndexFlood, IndexFloodFit};
pub use network::{Catchment, Network, NetworkPrior, Position};
pub use priors::{IndexVariance, Neighbourhood, RegionalPrior};
pub use region::Region;
pub use seasonality::Seasonality;
pub use site::Site;
