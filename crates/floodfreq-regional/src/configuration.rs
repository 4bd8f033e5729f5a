use floodfreq_core::{Result, ReturnPeriod, Uncertainty, ensure, error};
use floodfreq_distributions::{Continuous, Gpd, LMoments};
use floodfreq_estimators::{Ensemble, Replicates};
use floodfreq_numerics::random::{Stream, open_uniform};
use floodfreq_samplers::Sampler;
use floodfreq_series::Peaks;
use floodfreq_validation::Study;
use rand::RngExt;
use rand_distr::{StandardNormal, UnitBall};

use crate::{IndexFlood, IndexStatistic, IndexVariance, Neighbourhood, Region, Site};

/// A regional estimator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RegionalMethod {
    /// [`IndexFlood`], with the median as index in a study.
    IndexFlood,
    /// [`Neighbourhood::bay`].
    Bay,
    /// [`Neighbourhood::rev`].
    Rev,
    /// [`Neighbourhood::pooled`].
    Pooled,
    /// [`Network`](crate::Network), for annual maxima.
    Network,
}

floodfreq_core::names_of!(RegionalMethod: "regional method" {
    IndexFlood = "index-flood": "One growth curve, scaled by each site's own index flood",
    Bay = "bay": "The Bayesian estimator of Ribatet and others, for peaks",
    Rev = "rev": "The same with a point mass on the regional shape",
    Pooled = "pooled": "A posterior of the index flood and the growth curve, from the other sites and the site's own floods",
    Network = "network": "A posterior from a model of all the sites, their descriptors and where they lie, for annual maxima",
});

/// One of the six kinds of region of Ribatet and others (2007), with generalised Pareto peaks.
///
/// A site's mean, L-CV and L-skewness lie uniformly within 0.04 of the region's. Its size is
/// 0.12 area^1.01 for a lognormal area, and the area that is reported is off by up to 50%.
///
/// ```
/// use floodfreq_distributions::Continuous;
/// use floodfreq_numerics::random::stream;
/// use floodfreq_regional::Configuration;
///
/// // One region of the first configuration, whose target has ten peaks and a law that is known.
/// let (simulated, truth) = Configuration::new(1, 10)?.generate(&mut stream(1, 0))?;
/// assert_eq!(simulated.target().values().len(), 10);
/// assert!(simulated.target().values().iter().all(|&peak| truth.cdf(peak) > 0.0));
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Configuration {
    number: usize,
    target_size: usize,
    as_published: bool,
}

/// A region that a [`Configuration`] drew.
#[derive(Clone, Debug)]
pub struct SimulatedRegion {
    region: Region,
    peaks: Peaks,
}

impl SimulatedRegion {
    /// The sites, with the logarithm of their area as descriptor. The first is the target.
    pub fn region(&self) -> &Region {
        &self.region
    }

    /// The target's peaks. They come at one a year, over a threshold that tells nothing.
    pub fn target(&self) -> &Peaks {
        &self.peaks
    }
}

impl Configuration {
    /// The probabilities of the quantiles of a peak that a study scores.
    pub const PROBABILITIES: [f64; 3] = [0.75, 0.95, 0.995];

    /// Configuration `number`, with this many peaks at the target.
    ///
    /// 1 has nine other sites of 50 peaks, 2 has nine of 30 and ten of 18, and 3 has fourteen of 50, all
    /// with a shape of 0.26. 4 to 6 are the same with a shape of 0.08.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless `number` is from 1 to 6 and `target_size` from 4 to 10,000.
    pub fn new(number: usize, target_size: usize) -> Result<Self> {
        ensure!(
            (1..=6).contains(&number) && (4..=10_000).contains(&target_size),
            InvalidArgument,
            "the configuration is from 1 to 6 and the target has 4 to 10,000 peaks, not {number} and {target_size}"
        );
        Ok(Self { number, target_size, as_published: false })
    }

    /// The setting that reproduces the published tables: the target's own area is exact, a region
    /// whose H1 is 1 or more is drawn again, and BAY and REV use [`IndexVariance::FittedMean`].
    #[must_use]
    pub fn as_published(self) -> Self {
        Self { as_published: true, ..self }
    }

    /// A region, and the true law of its target's peaks.
    ///
    /// # Errors
    ///
    /// Those of [`Site::from_peaks`], which a drawn sample all but never meets.
    pub fn generate(&self, rng: &mut Stream) -> Result<(SimulatedRegion, Gpd)> {
        // Most regions pass, so this ends within a few turns.
        loop {
            let (simulated, truth) = self.draw(rng)?;
            if !self.as_published
                || simulated
                    .region
                    .test(&Replicates::new(100)?.with_seed(rng.random()))?
                    .heterogeneity()?[0]
                    < 1.0
            {
                return Ok((simulated, truth));
            }
        }
    }

    fn draw(&self, rng: &mut Stream) -> Result<(SimulatedRegion, Gpd)> {
        let centre =
            if self.number <= 3 { Gpd::new(0.64, 0.48, 0.26) } else { Gpd::new(0.66, 0.48, 0.08) }?;
        let centre = centre
            .l_moments()
            .map(|l| [l.l1(), l.l_cv(), l.t3().unwrap_or(f64::NAN)])
            .unwrap_or_default();
        let mut draw = |number: usize, count: usize| {
            let offset: [f64; 3] = rng.sample(UnitBall);
            let [mean, l_cv, t3] = std::array::from_fn(|k| centre[k] + 0.04 * offset[k]);
            let ln_area = 4.8 + rng.sample::<f64, _>(StandardNormal);
            let mean = mean * 0.12 * (1.01 * ln_area).exp();
            let law = Gpd::from_l_moments(&LMoments::new(mean, mean * l_cv, &[t3])?)?;
            let error =
                (0.5 + open_uniform(rng)).ln() * f64::from(number > 0 || !self.as_published);
            let peaks = Peaks::new(&law.draw(rng, count), 0.0, count as f64)?;
            Ok((
                Site::from_peaks(number.to_string(), &peaks)?.with_descriptors(&[ln_area + error]),
                peaks,
                law,
            ))
        };
        let (target, peaks, truth) = draw(0, self.target_size)?;
        let sizes =
            [[(9, 50), (0, 0)], [(9, 30), (10, 18)], [(14, 50), (0, 0)]][(self.number - 1) % 3];
        let sizes = sizes.into_iter().flat_map(|(sites, count)| std::iter::repeat_n(count, sites));
        let others = sizes.enumerate().map(|(i, count)| Ok(draw(i + 1, count)?.0));
        Ok((
            SimulatedRegion {
                region: Region::new(
                    [Ok(target)].into_iter().chain(others).collect::<Result<Vec<_>>>()?,
                )?,
                peaks,
            },
            truth,
        ))
    }

    /// The study of these methods, to which others can be added. The quantile of probability p is
    /// scored as the annual return period 1 / (1 − p) of the law of a peak.
    pub fn study(
        self,
        methods: &[RegionalMethod],
        sampler: &Sampler,
    ) -> Study<'static, SimulatedRegion> {
        let study = Study::new("regional", move |rng| self.generate(rng))
            .with_setting("configuration", self.number as f64)
            .with_setting("target_size", self.target_size as f64)
            .with_setting("as_published", self.as_published.into())
            .with_periods(&Self::PROBABILITIES.map(|p| ReturnPeriod::from_exceedance(1.0 - p)));
        methods.iter().fold(study, |study, &method| {
            let sampler = sampler.clone();
            study.with_seeded(method.to_string(), move |simulated, seed| {
                self.estimate(method, simulated, sampler.clone().with_seed(seed))
            })
        })
    }

    fn estimate(
        &self,
        method: RegionalMethod,
        simulated: &SimulatedRegion,
        sampler: Sampler,
    ) -> Result<Box<dyn Uncertainty>> {
        let region = &simulated.region;
        let target = &simulated.region.sites()[0];
        let variance =
            if self.as_published { IndexVariance::FittedMean } else { IndexVariance::Prediction };
        let neighbourhood = Neighbourhood::of_site(region, target.name())?
            .with_index_variance(variance)
            .with_seed(sampler.seed());
        let prior = match method {
            RegionalMethod::Bay => neighbourhood.bay(),
            RegionalMethod::Rev => neighbourhood.rev(),
            RegionalMethod::Pooled => neighbourhood.pooled(),
            RegionalMethod::Network => Err(error!(
                Unsupported,
                "a network is of annual maxima, and these regions have peaks"
            )),
            RegionalMethod::IndexFlood => {
                // As annual maxima, the peaks give the curve of one peak.
                let plain = |site: &Site| {
                    Site::from_maxima(
                        site.name(),
                        site.values().ok_or_else(|| error!(InvalidData, "a site has no peaks"))?,
                    )
                };
                let region =
                    Region::new(region.sites().iter().map(plain).collect::<Result<Vec<_>>>()?)?;
                let options = IndexFlood::<Gpd>::new()
                    .with_index(IndexStatistic::Median)
                    .with_replicates(Replicates::new(199)?.with_seed(sampler.seed()));
                return Ok(Box::new(options.fit(&region)?.at_site(target.name())?));
            }
        }?;
        let posterior = prior.bayes().with_sampler(sampler).fit_evidence(&target.evidence()?)?;
        let laws = posterior
            .curves()
            .iter()
            .map(|curve| Gpd::new(curve.location(), curve.scale(), curve.shape()).ok());
        Ok(Box::new(
            Ensemble::new(laws)?
                .with_warnings(floodfreq_core::FrequencyCurve::warnings(&posterior)),
        ))
    }
}
