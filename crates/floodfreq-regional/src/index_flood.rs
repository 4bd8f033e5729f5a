use std::marker::PhantomData;

use floodfreq_core::{
    Confidence, FrequencyCurve, Interval, Result, ReturnPeriod, Uncertainty, Warning, ensure,
};
use floodfreq_distributions::Continuous;
use floodfreq_estimators::private::Remembered;
use floodfreq_estimators::{Ensemble, Replicates, Sample};
use floodfreq_numerics::private::order::{self, percentile};
use floodfreq_numerics::private::special::normal_cdf;
use floodfreq_numerics::random::Stream;
use floodfreq_renewal::Process;
use rand::RngExt;
use rand_distr::StandardNormal;

use crate::region::average;
use crate::{IndexPrediction, IndexStatistic, Region, Site};

/// The index-flood method (Dalrymple, 1960; Hosking and Wallis, 1997): every site's floods are its
/// index times one growth curve, of the family `D`, that has the region's average L-moments.
///
/// Intervals come from simulated regions, and take the region to be homogeneous: check that with
/// [`Region::test`].
///
/// ```
/// use floodfreq_core::{FrequencyCurve, ReturnPeriod};
/// use floodfreq_distributions::{Continuous, Gev};
/// use floodfreq_numerics::random::stream;
/// use floodfreq_regional::{IndexFlood, Region, Site};
///
/// // Twelve sites of 10 to 120 km², with 40 years each.
/// let site = |number: u64| {
///     let area = 10.0 * number as f64;
///     let maxima = Gev::new(area, 0.3 * area, 0.1)?.draw(&mut stream(1, number), 40);
///     Ok(Site::from_maxima(number.to_string(), &maxima)?.with_descriptors(&[area.ln()]))
/// };
/// let region = Region::new((1..=12).map(site).collect::<floodfreq_core::Result<Vec<_>>>()?)?;
///
/// let growth = IndexFlood::<Gev>::new().fit(&region)?;
/// // A site's flood is its own mean times the region's growth curve.
/// let site = growth.at_site("3")?;
/// let flood = site.return_level(ReturnPeriod::annual(100.0)?);
/// assert!((flood / site.index() - growth.quantile(0.99)).abs() < 1e-9);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct IndexFlood<D> {
    statistic: IndexStatistic,
    correlation: f64,
    replicates: Replicates,
    family: PhantomData<D>,
}

impl<D: Continuous> Default for IndexFlood<D> {
    fn default() -> Self {
        Self::new()
    }
}

impl<D: Continuous> IndexFlood<D> {
    /// With the mean as the index, and independent sites.
    pub fn new() -> Self {
        Self {
            statistic: IndexStatistic::Mean,
            correlation: 0.0,
            replicates: Replicates::default(),
            family: PhantomData,
        }
    }

    /// Takes this statistic as the index.
    #[must_use]
    pub fn with_index(self, statistic: IndexStatistic) -> Self {
        Self { statistic, ..self }
    }

    /// Simulates records that end in the same year, whose normal scores have this correlation between
    /// any two sites. It widens the intervals.
    #[must_use]
    pub fn with_correlation(self, correlation: f64) -> Self {
        Self { correlation, ..self }
    }

    /// Sets the number and the seed of the simulated regions.
    #[must_use]
    pub fn with_replicates(self, replicates: Replicates) -> Self {
        Self { replicates, ..self }
    }

    /// The region's growth curve.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless the correlation is from 0 to below 1; `NoSolution` if no member of the
    /// family has the region's L-moments.
    pub fn fit(&self, region: &Region) -> Result<GrowthCurve<D>> {
        ensure!(
            (0.0..1.0).contains(&self.correlation),
            InvalidArgument,
            "the correlation between sites is from 0 to below 1, not {}",
            self.correlation
        );
        let law = D::from_l_moments(&region.average()?)?;
        let curve = Scaled { law, factor: self.statistic.of_law(&law)?.recip(), process: None };
        Ok(GrowthCurve {
            options: self.clone(),
            region: region.clone(),
            curve,
            simulated: Default::default(),
        })
    }
}

/// A law times a factor: that of annual maxima, or of peaks that come as a process.
#[derive(Clone, Copy, Debug)]
struct Scaled<D> {
    law: D,
    factor: f64,
    process: Option<Process>,
}

impl<D: Continuous> FrequencyCurve for Scaled<D> {
    fn return_level(&self, period: ReturnPeriod) -> f64 {
        self.factor
            * self.law.isf(
                self.process.map_or(period.exceedance(), |process| process.peak_exceedance(period)),
            )
    }

    fn return_period(&self, level: f64) -> ReturnPeriod {
        let exceedance = self.law.sf(level / self.factor);
        self.process.map_or(ReturnPeriod::from_exceedance(exceedance), |process| {
            process.period_of(exceedance).to_annual()
        })
    }

    fn covers(&self, period: ReturnPeriod) -> bool {
        self.process.is_none_or(|process| process.covers(period))
    }
}

/// One simulated region: its growth curve, and each site's index over the true one.
type Simulated<D> = Option<(Scaled<D>, Vec<f64>)>;

/// The distribution of a flood over its site's index.
#[derive(Clone, Debug)]
pub struct GrowthCurve<D> {
    options: IndexFlood<D>,
    region: Region,
    curve: Scaled<D>,
    /// Simulated on first use, and shared by every site.
    simulated: std::sync::Arc<Remembered<Vec<Simulated<D>>>>,
}

impl<D: Continuous> GrowthCurve<D> {
    /// The distribution of a flood over its site's mean, whatever the index is.
    pub fn mean_scaled_distribution(&self) -> &D {
        &self.curve.law
    }

    /// The multiple of the index that one flood stays below with probability `p`.
    pub fn quantile(&self, p: f64) -> f64 {
        self.curve.factor * self.curve.law.quantile(p)
    }

    /// The curve of the region's site of this name.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` if there is no such site; those of [`IndexStatistic::of`].
    pub fn at_site(&self, name: &str) -> Result<IndexFloodFit<D>> {
        let site = self.region.position(name)?;
        let own = &self.region.sites()[site];
        self.scaled(self.options.statistic.of(own)?, own.rate(), Source::Site(site))
    }

    /// The curve of a catchment with no record.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` if the prediction is of another statistic.
    pub fn ungauged(&self, prediction: &IndexPrediction) -> Result<IndexFloodFit<D>> {
        ensure!(
            prediction.statistic == self.options.statistic,
            InvalidArgument,
            "the regression and the growth curve have different index floods"
        );
        self.scaled(prediction.index(), self.region.rate(), Source::Regression(prediction.clone()))
    }

    fn scaled(&self, index: f64, rate: Option<f64>, source: Source) -> Result<IndexFloodFit<D>> {
        let curve = Scaled {
            factor: index * self.curve.factor,
            process: rate.map(Process::poisson).transpose()?,
            ..self.curve
        };
        let (values, mut warnings) = match &source {
            Source::Site(site) => {
                let site = &self.region.sites()[*site];
                (
                    site.values(),
                    site.evidence().map_or(Vec::new(), |floods| floods.warnings().to_vec()),
                )
            }
            Source::Regression(prediction) => (None, prediction.warnings().to_vec()),
        };
        let (lower, upper) = curve.law.support().into_inner();
        let ends = values
            .into_iter()
            .flat_map(|values| [(lower, values[0], -1.0), (upper, values[values.len() - 1], 1.0)]);
        let excluded =
            ends.filter(|&(bound, value, side)| side * (value - curve.factor * bound) > 0.0);
        warnings.extend(excluded.map(|(bound, observation, _)| {
            Warning::BoundExcludesObservation { bound: curve.factor * bound, observation }
        }));
        Ok(IndexFloodFit { growth: self.clone(), curve, index, source, warnings })
    }

    fn simulated(&self) -> Result<&[Simulated<D>]> {
        let scratch = || [vec![0.0; self.region.longest()], vec![0.0; self.region.longest()]];
        let replicates = &self.options.replicates;
        let run =
            || replicates.run_with(scratch, |scratch, _, rng| self.simulate(scratch, rng).ok());
        Ok(self.simulated.get(run)?)
    }

    fn simulate(
        &self,
        [common, values]: &mut [Vec<f64>; 2],
        rng: &mut Stream,
    ) -> Result<(Scaled<D>, Vec<f64>)> {
        let IndexFlood { statistic, correlation, .. } = self.options;
        common.fill_with(|| correlation.sqrt() * rng.sample::<f64, _>(StandardNormal));
        let one = |site: &Site| {
            let values = &mut values[..site.count()];
            if correlation == 0.0 {
                self.curve.law.fill_sorted(rng, values);
            } else {
                let mut score = |shared: f64| {
                    shared + (1.0 - correlation).sqrt() * rng.sample::<f64, _>(StandardNormal)
                };
                values
                    .iter_mut()
                    .zip(&*common)
                    .for_each(|(value, &shared)| *value = normal_cdf(score(shared)));
                self.curve.law.isf_each(values);
                order::sort(values);
            }
            let l = Sample::l_moments_of_sorted(values)?;
            Ok((
                (site.count(), l),
                self.curve.factor
                    * statistic.probability()?.map_or(l.l1(), |p| percentile(values, p)),
            ))
        };
        let (l_moments, indices): (Vec<_>, _) =
            self.region.sites().iter().map(one).collect::<Result<_>>()?;
        let law = D::from_l_moments(&average(l_moments.into_iter())?)?;
        Ok((Scaled { law, factor: statistic.of_law(&law)?.recip(), process: None }, indices))
    }
}

#[derive(Clone, Debug)]
enum Source {
    Site(usize),
    Regression(IndexPrediction),
}

/// A growth curve scaled to one site: a [`FrequencyCurve`] with the error bounds of Hosking and Wallis
/// (1997, §6.4). For peaks they take the rate as known.
#[derive(Clone, Debug)]
pub struct IndexFloodFit<D> {
    growth: GrowthCurve<D>,
    curve: Scaled<D>,
    index: f64,
    source: Source,
    warnings: Vec<Warning>,
}

impl<D: Continuous> IndexFloodFit<D> {
    /// The site's index flood.
    pub fn index(&self) -> f64 {
        self.index
    }

    /// Its number of peaks a year, unless the floods are annual maxima.
    pub fn rate(&self) -> Option<f64> {
        self.curve.process.map(|process| process.rate())
    }
}

impl<D: Continuous> FrequencyCurve for IndexFloodFit<D> {
    floodfreq_core::curve_with_warnings!(|own| own.curve, &own.warnings);
}

impl<D: Continuous> Uncertainty for IndexFloodFit<D> {
    fn interval(&self, period: ReturnPeriod, confidence: Confidence) -> Result<Interval> {
        if !self.covers(period) {
            return Ok(Interval::below_threshold(period));
        }
        let mut rng =
            floodfreq_numerics::random::stream(self.growth.options.replicates.seed(), u64::MAX);
        let replicates = self.growth.simulated()?.iter().map(|simulated| {
            let (curve, indices) = simulated.as_ref()?;
            let error = match &self.source {
                Source::Site(site) => indices[*site],
                Source::Regression(prediction) => prediction.draw_error(&mut rng)?,
            };
            Some(Scaled {
                factor: self.index * error * curve.factor,
                law: curve.law,
                process: self.curve.process,
            })
        });
        // The truth is to the estimate as the estimate is to its replicates.
        let estimate = self.return_level(period);
        let spread = Ensemble::new(replicates)?.interval(period, confidence)?;
        ensure!(
            estimate > 0.0 && spread.lower() > 0.0,
            NoSolution,
            "the {}-year level is too near zero for relative error bounds",
            period.years()
        );
        let [lower, upper] =
            [spread.upper(), spread.lower()].map(|replicate| estimate * (estimate / replicate));
        Ok(Interval::new(lower, upper).with_warnings(spread.warnings().iter().cloned()))
    }
}
