//! Cutting all the sites into fixed regions.

use floodfreq_core::{Result, ensure};
use floodfreq_estimators::Replicates;
use floodfreq_numerics::private::order::Order;
use floodfreq_numerics::random::{Stream, open_uniform};
use ndarray::{Array2, Axis};

use super::{Similarity, squared_distance};

impl Similarity {
    /// The cluster of each site, by Ward's (1963) method. Clusters are numbered in order of their first
    /// site.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless `clusters` is from 1 to the number of sites.
    pub fn ward(&self, clusters: usize) -> Result<Vec<usize>> {
        let n = self.check_clusters(clusters)?;
        let (mut centres, mut sizes) = (self.points.clone(), vec![1.0; n]);
        let mut chain = Vec::new();
        let mut merges = Vec::new();
        // Follow nearest neighbours until two are each other's (Murtagh, 1983).
        while merges.len() < n - 1 {
            if chain.is_empty() {
                chain.extend(sizes.iter().position(|&size| size > 0.0));
            }
            let last = chain[chain.len() - 1];
            let previous = chain.iter().rev().nth(1).copied();
            let cost = |i: usize| {
                squared_distance(centres.row(last), centres.row(i)) * (sizes[last] * sizes[i])
                    / (sizes[last] + sizes[i])
            };
            let candidates =
                previous.into_iter().chain((0..n).filter(|&i| i != last && sizes[i] > 0.0));
            let Some((cost, nearest)) =
                candidates.map(|i| (cost(i), i)).min_by(|a, b| a.0.total_cmp(&b.0))
            else {
                break;
            };
            if Some(nearest) == previous {
                let merged = (&centres.row(last) * sizes[last]
                    + &centres.row(nearest) * sizes[nearest])
                    / (sizes[last] + sizes[nearest]);
                centres.row_mut(nearest).assign(&merged);
                sizes[nearest] += sizes[last];
                sizes[last] = 0.0;
                merges.push((cost, last, nearest));
                chain.truncate(chain.len() - 2);
            } else {
                chain.push(nearest);
            }
        }
        merges.order_by(|a, b| a.0.total_cmp(&b.0));
        let mut labels: Vec<usize> = (0..n).collect();
        for &(_, a, b) in merges.iter().take(n - clusters) {
            let from = labels[a];
            let to = labels[b];
            labels.iter_mut().filter(|label| **label == from).for_each(|label| *label = to);
        }
        Ok(renumbered(&labels))
    }

    /// The cluster of each site, by the best of 20 runs of k-means from the starts of Arthur and
    /// Vassilvitskii (2007). There are fewer clusters if there are fewer distinct points.
    ///
    /// # Errors
    ///
    /// As for [`ward`](Self::ward).
    pub fn k_means(&self, clusters: usize, seed: u64) -> Result<Vec<usize>> {
        self.check_clusters(clusters)?;
        let runs = Replicates::new(20)?
            .with_seed(seed)
            .run(|_, rng| self.lloyd(self.spread_centres(clusters, rng)))?;
        Ok(runs
            .iter()
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|best| renumbered(&best.1))
            .unwrap_or_default())
    }

    fn check_clusters(&self, clusters: usize) -> Result<usize> {
        let n = self.points.nrows();
        ensure!(
            (1..=n).contains(&clusters),
            InvalidArgument,
            "{n} sites cannot make {clusters} clusters"
        );
        Ok(n)
    }

    /// Each next centre is a site, drawn in proportion to its squared distance from those before.
    fn spread_centres(&self, clusters: usize, rng: &mut Stream) -> Array2<f64> {
        let (mut chosen, mut weights) = (Vec::new(), vec![1.0; self.points.nrows()]);
        while chosen.len() < clusters {
            let mut left = open_uniform(rng) * weights.iter().sum::<f64>();
            let site = weights.iter().position(|weight| {
                left -= weight;
                left <= 0.0
            });
            let centre = self.points.row(site.unwrap_or(0));
            for (weight, row) in weights.iter_mut().zip(self.points.rows()) {
                *weight = squared_distance(row, centre).min(if chosen.is_empty() {
                    f64::INFINITY
                } else {
                    *weight
                });
            }
            chosen.push(site.unwrap_or(0));
        }
        self.points.select(Axis(0), &chosen)
    }

    /// The sum of squares and the labels at which the centres settle.
    fn lloyd(&self, mut centres: Array2<f64>) -> (f64, Vec<usize>) {
        let mut best = (f64::INFINITY, Vec::new());
        loop {
            let nearest = |row| {
                centres
                    .rows()
                    .into_iter()
                    .map(|centre| squared_distance(row, centre))
                    .zip(0..)
                    .min_by(|a, b| a.0.total_cmp(&b.0))
            };
            let (squares, labels): (Vec<f64>, Vec<usize>) =
                self.points.rows().into_iter().filter_map(nearest).unzip();
            let total = squares.iter().sum();
            if total >= best.0 {
                return best;
            }
            for (cluster, mut centre) in centres.rows_mut().into_iter().enumerate() {
                let members: Vec<usize> =
                    (0..labels.len()).filter(|&site| labels[site] == cluster).collect();
                self.points
                    .select(Axis(0), &members)
                    .mean_axis(Axis(0))
                    .inspect(|mean| centre.assign(mean));
            }
            best = (total, labels);
        }
    }
}

fn renumbered(labels: &[usize]) -> Vec<usize> {
    let mut numbers = std::collections::HashMap::new();
    let number = |&label: &usize| {
        let next = numbers.len();
        *numbers.entry(label).or_insert(next)
    };
    labels.iter().map(number).collect()
}
