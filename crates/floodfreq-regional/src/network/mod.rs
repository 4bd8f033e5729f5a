//! A model of a whole network of gauges, which knows where a catchment lies and that neighbours share their
//! flood-rich years.
//!
//! The steps are: each site's three statistics (`statistics`), the correlation of their sampling errors
//! (`dependence`), a Gaussian process for each (`covariance`, fitted in `likelihood`), what those say of one
//! catchment (`kriging`), and the prior and posterior that follow (`prior`, `importance`).

mod blocks;
mod catchment;
mod covariance;
mod dependence;
mod doubts;
mod importance;
mod kriging;
mod likelihood;
mod points;
mod prior;
mod statistics;

use std::collections::HashMap;
use std::fmt;

use floodfreq_core::{Result, Warning, ensure};
use floodfreq_distributions::FamilyName;
use floodfreq_numerics::private::parallel;

pub use self::catchment::{Catchment, Position};
use self::covariance::Covariance;
use self::dependence::Dependence;
use self::kriging::{Area, Belief, Relation};
use self::points::{Frame, Point};
pub use self::prior::NetworkPrior;
use self::statistics::{Observed, Statistic};
use crate::{IndexPrediction, IndexStatistic, Region, Site};

/// Gaussian processes for the mean, the L-CV and the L-skewness of annual maxima, over descriptors and
/// distance. It is fitted once, and then gives any catchment a prior.
///
/// Give its sites their [years](Site::from_dated_maxima), [descriptors](Site::with_descriptors) and
/// [positions](Site::with_position). It makes do without any of those.
///
/// ```
/// use floodfreq_core::{FrequencyCurve, ReturnPeriod};
/// use floodfreq_distributions::{Continuous, FamilyName, Gev};
/// use floodfreq_estimators::{Evidence, Replicates};
/// use floodfreq_numerics::random::stream;
/// use floodfreq_regional::{Catchment, Network, Position, Region, Site};
///
/// let years: Vec<i32> = (1981..=2020).collect();
/// let mut sites = Vec::new();
/// for i in 1..=20 {
///     let area = 10.0 * i as f64;
///     let maxima = Gev::new(area, 0.3 * area, 0.1)?.draw(&mut stream(1, i), years.len());
///     let site = Site::from_dated_maxima(format!("site {i}"), &years, &maxima)?;
///     let position = Position::planar((i % 5) as f64, (i / 5) as f64)?;
///     sites.push(site.with_descriptors(&[area.ln()]).with_position(position));
/// }
/// let network = Network::fit(&Region::new(sites)?)?;
///
/// let ungauged = Catchment::new(&[75f64.ln()]).with_position(Position::planar(2.5, 1.5)?);
/// let prior = network.prior(&ungauged, FamilyName::Gev)?;
/// let curves = prior.posterior(&Evidence::from_maxima(&[])?, &Replicates::new(4000)?)?;
/// let flood = curves.predictive().return_level(ReturnPeriod::annual(100.0)?);
/// assert!((170.0..260.0).contains(&flood));
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone)]
pub struct Network {
    /// The place of each site among the points.
    places: HashMap<String, usize>,
    frame: Frame,
    points: Vec<Point>,
    dependence: Dependence,
    /// One for each [`Statistic`].
    processes: Vec<Process>,
    areas: Vec<Area>,
    warnings: Vec<Warning>,
}

/// One statistic, as it was observed and as it varies between catchments.
#[derive(Clone)]
struct Process {
    observed: Observed,
    covariance: Covariance,
}

impl Network {
    const FEWEST_SITES: usize = 5;

    /// Fits the region's sites that have every descriptor.
    ///
    /// Up to 1,000 sites, every site informs every catchment. Beyond that the 1,000 around it do, so time and
    /// memory grow in proportion to the sites.
    ///
    /// # Errors
    ///
    /// `Unsupported` for peaks, or for over 27 descriptors; `TooFewValues` for fewer than five sites;
    /// `InvalidArgument` if some positions are planar and others geographic.
    pub fn fit(region: &Region) -> Result<Self> {
        ensure!(
            region.rate().is_none(),
            Unsupported,
            "a network is of annual maxima, not of peaks"
        );
        let sites: Vec<&Site> = region.sites().iter().filter(|site| site.is_described()).collect();
        ensure!(
            sites.len() >= Self::FEWEST_SITES,
            TooFewValues,
            "a network needs {} sites that have every descriptor, and there are {}",
            Self::FEWEST_SITES,
            sites.len()
        );
        let frame = Frame::new(&sites)?;
        let points = sites.iter().map(|&site| frame.point(&site.into()));
        let points: Vec<Point> = points.collect::<Result<_>>()?;
        let blocks = blocks::split(&points);
        let dependence = Dependence::fit(&sites, &points, &blocks);

        let related = |members: &Vec<usize>| dependence.relate(&points, members.clone());
        let related: Vec<_> = parallel::map(&blocks, related);
        let process = |&statistic: &Statistic| {
            let observed = Observed::new(statistic, &sites);
            let covariance = likelihood::maximise(&observed, &frame, &points, &related)?;
            Ok(Process { observed, covariance })
        };
        let processes: Vec<Process> = parallel::try_map(&Statistic::ALL, process)?;

        let area = |reach: blocks::Reach| {
            Area::new(reach.centre, dependence.relate(&points, reach.members), &points, &processes)
        };
        let areas = parallel::try_map(blocks::reaches(&points, &blocks), area)?;
        Ok(Self {
            places: sites.iter().map(|site| site.name().to_owned()).zip(0..).collect(),
            warnings: [
                region.warnings(),
                doubts::of_sites(&sites),
                doubts::of_means(&sites, &areas),
            ]
            .concat(),
            areas,
            frame,
            points,
            dependence,
            processes,
        })
    }

    /// What the other sites say of a catchment, whose floods follow this family. If it is one of the
    /// network's own sites, its floods are left out.
    ///
    /// # Errors
    ///
    /// `Unsupported` unless the family is the GEV or the generalised logistic; those of
    /// [`index`](Self::index).
    pub fn prior(&self, catchment: &Catchment, family: FamilyName) -> Result<NetworkPrior> {
        let beliefs = self.beliefs(catchment)?;
        NetworkPrior::new(
            family,
            beliefs,
            self.freedom(),
            doubts::of_catchment(catchment, &self.frame),
        )
    }

    /// A catchment's mean flood by kriging, with its variance, for an
    /// [index flood](crate::GrowthCurve::ungauged) or a [pooled prior](crate::Neighbourhood::with_index).
    ///
    /// # Errors
    ///
    /// `InvalidArgument` if it has another number of descriptors or another kind of position than the sites,
    /// or lies absurdly far from them.
    pub fn index(&self, catchment: &Catchment) -> Result<IndexPrediction> {
        let [ln_mean, ..] = self.beliefs(catchment)?;
        Ok(IndexPrediction {
            warnings: doubts::of_catchment(catchment, &self.frame),
            statistic: IndexStatistic::Mean,
            ln_index: ln_mean.mean,
            of_mean: ln_mean.variance,
            variance: ln_mean.variance,
            freedom: self.freedom(),
        })
    }

    /// The fitted correlation between the annual maxima of two sites this far apart.
    pub fn correlation(&self, distance: f64) -> f64 {
        self.dependence.at(distance)
    }

    /// Names the sites that lack a descriptor or a position, that lie at one spot, or whose mean flood is
    /// suspect.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Of the Student laws of a prior. Their tails stand for the doubt about the fitted variances, and for
    /// catchments that are unlike any other.
    fn freedom(&self) -> f64 {
        (self.points.len() as f64 - self.frame.descriptors() as f64 - 1.0).clamp(3.0, 30.0)
    }

    /// A missing descriptor may be that of any site, so those of some are tried in turn.
    fn beliefs(&self, catchment: &Catchment) -> Result<[Belief; 3]> {
        const DONORS: usize = 20;
        /// Beyond this logarithm, or its standard deviation, floods overflow.
        const ABSURD: f64 = 100.0;
        let point = self.frame.point(catchment)?;
        let own_place = catchment.name().and_then(|name| self.places.get(name)).copied();
        let beliefs = if point.is_described() {
            self.krige(&point, own_place)
        } else {
            let donors = self.points.iter().step_by(self.points.len().div_ceil(DONORS));
            let tried: Vec<[Belief; 3]> =
                donors.map(|donor| self.krige(&point.filled_from(donor), own_place)).collect();
            std::array::from_fn(|k| Belief::of_any(tried.iter().map(|beliefs| beliefs[k])))
        };
        ensure!(
            beliefs.iter().all(|own| own.mean.abs() < ABSURD && own.variance.sqrt() < ABSURD),
            InvalidArgument,
            "the descriptors {:?} are far outside those of the network",
            catchment.descriptors()
        );
        Ok(beliefs)
    }

    fn krige(&self, target: &Point, own_place: Option<usize>) -> [Belief; 3] {
        let nearer = |a: &&Area, b: &&Area| a.gap(target).total_cmp(&b.gap(target));
        let area = self.areas.iter().min_by(nearer).unwrap_or(&self.areas[0]);
        let relation = |&place: &usize| Relation {
            place,
            pair: self.dependence.pair(target, &self.points[place]),
        };
        let relations: Vec<Relation> = area.members().iter().map(relation).collect();
        area.beliefs(target, own_place, &relations, &self.points, &self.processes)
    }
}

impl fmt::Debug for Network {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let covariances: Vec<_> = self.processes.iter().map(|own| &own.covariance).collect();
        f.debug_struct("Network")
            .field("sites", &self.points.len())
            .field("dependence", &self.dependence)
            .field("covariances", &covariances)
            .finish_non_exhaustive()
    }
}
