use floodfreq_core::{Result, ensure};
use floodfreq_estimators::Replicates;
use floodfreq_numerics::private::order::percentile;
use rand::RngExt;

use crate::Region;

/// The outcome of [`Region::anderson_darling`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct HomogeneityTest {
    statistic: f64,
    p_value: f64,
}

impl HomogeneityTest {
    /// The k-sample statistic of Scholz and Stephens (1987), in its form for tied values.
    pub fn statistic(&self) -> f64 {
        self.statistic
    }

    /// The chance of one so large in a homogeneous region.
    pub fn p_value(&self) -> f64 {
        self.p_value
    }
}

impl Region {
    /// The bootstrap Anderson-Darling test of whether the floods, each over its site's median, have one
    /// distribution (Viglione and others, 2007). It has more power than H1 in a skewed region.
    ///
    /// # Errors
    ///
    /// `TooFewValues` for one site; `Unsupported` for a site with L-moments alone; `InvalidData` if a
    /// median is not positive; `Cancelled` by the progress callback.
    pub fn anderson_darling(&self, replicates: &Replicates) -> Result<HomogeneityTest> {
        ensure!(
            self.sites().len() > 1,
            TooFewValues,
            "a test of homogeneity needs at least 2 sites"
        );
        let counts: Vec<usize> = self.sites().iter().map(|site| site.count()).collect();
        let mut pooled = Vec::new();
        for site in self.sites() {
            pooled.extend_from_slice(site.require_values("the Anderson-Darling test")?);
            let start = pooled.len() - site.count();
            ensure!(
                rescale(&mut pooled[start..]),
                InvalidData,
                "the median of {} is not positive",
                site.name()
            );
        }
        let observed = statistic(&pooled, &counts, &mut Vec::new());
        let simulated = replicates.run_with(
            || (pooled.clone(), Vec::new()),
            |(values, scratch), _, rng| {
                values.fill_with(|| pooled[rng.random_range(0..pooled.len())]);
                counts.iter().fold(0, |start, count| {
                    rescale(&mut values[start..start + count]);
                    start + count
                });
                statistic(values, &counts, scratch)
            },
        )?;
        let as_large = simulated.iter().filter(|&&value| value >= observed).count();
        Ok(HomogeneityTest {
            statistic: observed,
            p_value: (as_large + 1) as f64 / (simulated.len() + 1) as f64,
        })
    }
}

/// Divides by the median if it is positive, and tells whether it was.
fn rescale(values: &mut [f64]) -> bool {
    let median = percentile(values, 0.5);
    values.iter_mut().for_each(|value| *value /= if median > 0.0 { median } else { 1.0 });
    median > 0.0
}

/// For samples of these sizes, laid end to end.
///
/// With mid-counts M of a sample and B of all at each value, the sum over samples of (N M − n B)² / n is
/// N (N Σ M²/n − B²), so one pass serves any number of samples.
fn statistic(values: &[f64], counts: &[usize], labelled: &mut Vec<(f64, usize)>) -> f64 {
    let sites =
        counts.iter().enumerate().flat_map(|(site, &count)| std::iter::repeat_n(site, count));
    labelled.clear();
    labelled.extend(values.iter().copied().zip(sites));
    labelled.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let (total, mut seen) = (values.len() as f64, vec![0.0; counts.len()]);
    let mut squares = 0.0;
    let mut before = 0.0;
    let mut sum = 0.0;
    for tied in labelled.chunk_by(|a, b| a.0 == b.0) {
        let mut count_half = || {
            for &(_, site) in tied {
                squares += (seen[site] + 0.25) / counts[site] as f64;
                seen[site] += 0.5;
            }
            squares
        };
        let length = tied.len() as f64;
        let middle_squares = count_half();
        count_half();
        let middle = before + 0.5 * length;
        sum += length * (total * middle_squares - middle * middle)
            / (middle * (total - middle) - 0.25 * total * length);
        before += length;
    }
    sum * (total - 1.0) / total
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_statistic_has_its_published_value() {
        // The paper-smoothness example of Scholz and Stephens (1987).
        let values = [
            38.7, 41.5, 43.8, 44.5, 45.5, 46.0, 47.7, 58.0, 39.2, 39.3, 39.7, 41.4, 41.8, 42.9,
            43.3, 45.8, 34.0, 35.0, 39.0, 40.0, 43.0, 43.0, 44.0, 45.0, 34.0, 34.8, 34.8, 35.4,
            37.2, 37.8, 41.2, 42.8,
        ];
        assert!((super::statistic(&values, &[8; 4], &mut Vec::new()) - 8.3926).abs() < 1e-4);
    }
}
