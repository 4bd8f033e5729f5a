use std::collections::HashSet;

use floodfreq_core::{Result, Warning, ensure, error};
use floodfreq_distributions::{Continuous, LMoments};
use floodfreq_estimators::Replicates;
use floodfreq_estimators::private::Columns;
use floodfreq_numerics::linalg;
use floodfreq_numerics::private::lanes::LANES;
use ndarray::{Array2, Axis};

use crate::Site;
use crate::site::ratios;

/// One or more sites, all with annual maxima or all with peaks, and with the same descriptors.
///
/// ```
/// use floodfreq_distributions::{Continuous, Gev};
/// use floodfreq_estimators::Replicates;
/// use floodfreq_numerics::random::stream;
/// use floodfreq_regional::{Region, Site};
///
/// // Twelve sites of 10 to 120 km², with 40 years each.
/// let site = |number: u64| {
///     let area = 10.0 * number as f64;
///     let maxima = Gev::new(area, 0.3 * area, 0.1)?.draw(&mut stream(1, number), 40);
///     Ok(Site::from_maxima(number.to_string(), &maxima)?.with_descriptors(&[area.ln()]))
/// };
/// let region = Region::new((1..=12).map(site).collect::<floodfreq_core::Result<Vec<_>>>()?)?;
///
/// // The sites share one growth curve, and the test of Hosking and Wallis finds no reason to doubt it.
/// let [h1, ..] = region.test(&Replicates::new(500)?)?.heterogeneity()?;
/// assert!(h1 < 2.0);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Region(Vec<Site>);

impl Region {
    /// Gathers sites.
    ///
    /// # Errors
    ///
    /// `TooFewValues` if there are none; `InvalidData` if two share a name, or if they differ in their
    /// kind of flood or their number of descriptors.
    pub fn new(sites: impl IntoIterator<Item = Site>) -> Result<Self> {
        let sites: Vec<Site> = sites.into_iter().collect();
        ensure!(!sites.is_empty(), TooFewValues, "the region has no sites");
        let kind = |site: &Site| (site.rate().is_some(), site.descriptors().len());
        if let Some(odd) = sites.iter().find(|site| kind(site) != kind(&sites[0])) {
            return Err(error!(
                InvalidData,
                "{} and {} differ in their kind of flood or their number of descriptors",
                sites[0].name(),
                odd.name()
            ));
        }
        let mut names = HashSet::new();
        if let Some(twin) = sites.iter().find(|site| !names.insert(site.name())) {
            return Err(error!(InvalidData, "two sites are named {:?}", twin.name()));
        }
        Ok(Self(sites))
    }

    /// The sites.
    pub fn sites(&self) -> &[Site] {
        &self.0
    }

    /// The site of this name.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` if there is none.
    pub fn site(&self, name: &str) -> Result<&Site> {
        Ok(&self.0[self.position(name)?])
    }

    pub(crate) fn position(&self, name: &str) -> Result<usize> {
        let position = self.0.iter().position(|site| site.name() == name);
        position.ok_or_else(|| error!(InvalidArgument, "the region has no site named {name:?}"))
    }

    /// The sites' L-moment ratios, averaged with their record lengths as weights. The mean is 1.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` if an average overflows.
    pub fn average(&self) -> Result<LMoments> {
        average(self.0.iter().map(|site| (site.count(), site.l_moments())))
    }

    /// Each site's distance D from the others in t, t₃ and t₄. The mean of D is 1, and a site above
    /// [`critical_discordancy`](Self::critical_discordancy) deserves a look.
    ///
    /// # Errors
    ///
    /// `TooFewValues` for fewer than five sites; `NoSolution` if their ratios lie in one plane.
    pub fn discordancy(&self) -> Result<Vec<f64>> {
        let n = self.0.len();
        ensure!(n >= 5, TooFewValues, "discordancy needs at least 5 sites, and the region has {n}");
        let points = Array2::from(self.ratios());
        let centred = &points - points.sum_axis(Axis(0)) / n as f64;
        let scatter = centred.t().dot(&centred);
        // Sites that differ by rounding error alone are the same.
        let inverse = linalg::positive_inverse(scatter.view())
            .ok()
            .filter(|inverse| inverse.diag().iter().all(|&x| x < 1e20));
        let inverse = inverse.ok_or_else(|| error!(NoSolution, "discordancy does not exist, since the sites' L-moment ratios are identical or lie in one plane"))?;
        Ok(((centred.dot(&inverse) * centred).sum_axis(Axis(1)) * (n as f64 / 3.0)).to_vec())
    }

    /// The D above which a site is discordant: Table 3.1 of Hosking and Wallis (1997).
    pub fn critical_discordancy(&self) -> f64 {
        const FROM_FIVE_SITES: [f64; 10] =
            [1.333, 1.648, 1.917, 2.140, 2.329, 2.491, 2.632, 2.757, 2.869, 2.971];
        FROM_FIVE_SITES.get(self.0.len().saturating_sub(5)).copied().unwrap_or(3.0)
    }

    /// Names any sites that lack a descriptor.
    pub fn warnings(&self) -> Vec<Warning> {
        let sites: Vec<String> = self
            .0
            .iter()
            .filter(|site| !site.is_described())
            .map(|site| site.name().to_owned())
            .collect();
        (!sites.is_empty()).then_some(Warning::MissingDescriptors { sites }).into_iter().collect()
    }

    /// The record-weighted rate of peaks.
    pub(crate) fn rate(&self) -> Option<f64> {
        self.0.iter().zip(self.weights()).map(|(site, weight)| Some(weight * site.rate()?)).sum()
    }

    pub(crate) fn ratios(&self) -> Vec<[f64; 3]> {
        self.0.iter().map(|site| ratios(&site.l_moments())).collect()
    }

    /// Each site's share of the floods.
    pub(crate) fn weights(&self) -> Vec<f64> {
        let total: usize = self.0.iter().map(Site::count).sum();
        self.0.iter().map(|site| site.count() as f64 / total as f64).collect()
    }

    pub(crate) fn longest(&self) -> usize {
        self.0.iter().map(Site::count).max().unwrap_or(0)
    }

    /// `describe` of the sites' ratios, in each of many regions with these record lengths and one law.
    pub(crate) fn simulate<T: Send>(
        &self,
        law: &impl Continuous,
        replicates: &Replicates,
        describe: impl Fn(&[[f64; 3]]) -> T + Sync,
    ) -> Result<Vec<T>> {
        ensure!(
            replicates.count() >= 10,
            InvalidArgument,
            "at least 10 regions must be simulated, not {}",
            replicates.count()
        );
        let scratch = || (Columns::default(), [(); LANES].map(|()| self.ratios()));
        let described = replicates.run_in_lanes(scratch, |(columns, regions), streams| {
            let mut is_sound = [true; LANES];
            for (place, site) in self.0.iter().enumerate() {
                columns.draw(law, site.count(), streams);
                for (lane, l_moments) in columns.l_moments().iter().enumerate() {
                    match l_moments {
                        Some(l_moments) => regions[lane][place] = ratios(l_moments),
                        None => is_sound[lane] = false,
                    }
                }
            }
            std::array::from_fn(|lane| is_sound[lane].then(|| describe(&regions[lane])))
        })?;
        let described: Option<Vec<T>> = described.into_iter().collect();
        described.ok_or_else(|| {
            error!(InvalidData, "a simulated site's floods do not vary, or are too large")
        })
    }
}

/// The weighted mean of each ratio.
pub(crate) fn centre(ratios: &[[f64; 3]], weights: &[f64]) -> [f64; 3] {
    std::array::from_fn(|k| ratios.iter().zip(weights).map(|(own, weight)| weight * own[k]).sum())
}

pub(crate) fn average(sites: impl Iterator<Item = (usize, LMoments)>) -> Result<LMoments> {
    let mut sums = [0.0; 4];
    let mut weights = [0.0; 4];
    for (count, l) in sites {
        for (k, ratio) in [Some(l.l_cv()), l.t3(), l.t4(), l.t5()].into_iter().enumerate() {
            if let Some(ratio) = ratio {
                sums[k] += count as f64 * ratio;
                weights[k] += count as f64;
            }
        }
    }
    let [t, t3, t4, t5] = std::array::from_fn(|k| sums[k] / weights[k]);
    LMoments::new(1.0, t, &[t3, t4, t5][..if weights[3] > 0.0 { 3 } else { 2 }])
}
