//! How the annual maxima of two sites go together.

use std::f64::consts::PI;

use floodfreq_numerics::private::parallel;

use super::points::Point;
use crate::Site;

/// The fewest shared years from which a correlation is taken.
const FEWEST_YEARS: usize = 8;
/// Even two gauges at one spot have errors of their own.
const HIGHEST: f64 = 0.95;

/// ρ(d) = far + (near − far) exp(−d / range).
#[derive(Clone, Copy, Debug)]
pub(super) struct Dependence {
    near: f64,
    far: f64,
    range: f64,
}

/// How two catchments stand to each other.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub(super) distance: f64,
    /// ρ.
    pub(super) correlation: f64,
    /// The years that they share, over √(nᵢnⱼ).
    pub(super) overlap: f64,
}

impl Pair {
    /// A site and itself.
    pub(super) const SAME: Self = Self { distance: 0.0, correlation: 1.0, overlap: 1.0 };
}

/// Some sites, with every pair of them.
pub(super) struct Related {
    /// Their places in the network.
    pub(super) members: Vec<usize>,
    /// The lower triangle, row after row, with its diagonal.
    pairs: Vec<Pair>,
}

impl Related {
    /// Of the member in this row with each up to itself.
    pub(super) fn row(&self, row: usize) -> &[Pair] {
        &self.pairs[row * (row + 1) / 2..][..=row]
    }
}

/// The correlation of one pair of sites, or the mean of several.
#[derive(Clone, Copy)]
struct Seen {
    distance: f64,
    correlation: f64,
    /// The shared years.
    weight: f64,
}

impl Dependence {
    /// By least squares on the rank correlations of the pairs within each block. With no positions ρ is their
    /// mean, and with no years it is 0.
    pub(super) fn fit(sites: &[&Site], points: &[Point], blocks: &[Vec<usize>]) -> Self {
        const BINS: usize = 1000;
        const RANGES: i32 = 40;
        let ranks: Vec<Vec<(i32, f64)>> = sites.iter().map(|site| ranks(site)).collect();
        let seen = |a: usize, b: usize| {
            let (correlation, weight) = rank_correlation(&ranks[a], &ranks[b])?;
            Some(Seen { distance: points[a].distance(&points[b]), correlation, weight })
        };
        let of_block = |block: &Vec<usize>| -> Vec<Seen> {
            let pairs = (0..block.len()).flat_map(|i| (0..i).map(move |j| (i, j)));
            pairs.filter_map(|(i, j)| seen(block[i], block[j])).collect()
        };
        let mut all: Vec<Seen> = parallel::map(blocks, of_block).into_iter().flatten().collect();
        if all.is_empty() {
            return Self { near: 0.0, far: 0.0, range: 1.0 };
        }
        let level = mean(&all).correlation.clamp(0.0, HIGHEST);
        let constant = Self { near: level, far: level, range: 1.0 };

        all.retain(|own| own.distance.is_finite());
        all.sort_by(|a, b| a.distance.total_cmp(&b.distance));
        let Some(furthest) = all.last().map(|own| own.distance).filter(|&own| own > 0.0) else {
            return constant;
        };
        let bins: Vec<Seen> = all.chunks(all.len().div_ceil(BINS)).map(mean).collect();
        let ranges = (0..RANGES).map(|step| furthest * 0.85f64.powi(step));
        let candidates = ranges.map(|range| Self::with_range(range, &bins)).chain([constant]);
        candidates.min_by(|a, b| a.misfit(&bins).total_cmp(&b.misfit(&bins))).unwrap_or(constant)
    }

    /// ρ is linear in exp(−d / range), and is kept from 0 to `HIGHEST`.
    fn with_range(range: f64, bins: &[Seen]) -> Self {
        let total: f64 = bins.iter().map(|bin| bin.weight).sum();
        let average = |term: &dyn Fn(f64, f64) -> f64| {
            let weighted =
                |bin: &Seen| bin.weight * term((-bin.distance / range).exp(), bin.correlation);
            bins.iter().map(weighted).sum::<f64>() / total
        };
        let mean_x = average(&|x, _| x);
        let mean_y = average(&|_, y| y);
        let slope = average(&|x, y| (x - mean_x) * y) / average(&|x, _| (x - mean_x).powi(2));
        let far = (mean_y - slope.max(0.0) * mean_x).clamp(0.0, HIGHEST);
        let rise = average(&|x, y| x * (y - far)) / average(&|x, _| x * x);
        Self { near: (far + rise.max(0.0)).min(HIGHEST), far, range }
    }

    fn misfit(&self, bins: &[Seen]) -> f64 {
        bins.iter().map(|bin| bin.weight * (bin.correlation - self.at(bin.distance)).powi(2)).sum()
    }

    pub(super) fn at(&self, distance: f64) -> f64 {
        self.far + (self.near - self.far) * (-distance.abs() / self.range).exp()
    }

    pub(super) fn pair(&self, a: &Point, b: &Point) -> Pair {
        let distance = a.distance(b);
        Pair { distance, correlation: self.at(distance), overlap: a.overlap(b) }
    }

    pub(super) fn relate(&self, points: &[Point], members: Vec<usize>) -> Related {
        let mut pairs = Vec::with_capacity(members.len() * (members.len() + 1) / 2);
        for (row, &own) in members.iter().enumerate() {
            pairs.extend(
                members[..row].iter().map(|&other| self.pair(&points[own], &points[other])),
            );
            pairs.push(Pair::SAME);
        }
        Related { members, pairs }
    }
}

fn mean(pairs: &[Seen]) -> Seen {
    let weight: f64 = pairs.iter().map(|own| own.weight).sum();
    let average =
        |of: fn(&Seen) -> f64| pairs.iter().map(|own| own.weight * of(own)).sum::<f64>() / weight;
    Seen {
        distance: average(|own| own.distance),
        correlation: average(|own| own.correlation),
        weight,
    }
}

/// Each year with the rank of its flood in the whole record. Ties share their mean rank.
fn ranks(site: &Site) -> Vec<(i32, f64)> {
    let sorted = site.values().unwrap_or_default();
    let rank = |flood: f64| {
        0.5 * (sorted.partition_point(|&x| x < flood) + sorted.partition_point(|&x| x <= flood))
            as f64
    };
    site.dated_maxima().iter().map(|&(year, flood)| (year, rank(flood))).collect()
}

/// That of the ranks in the shared years, as the correlation of normal scores, and the number of those years.
fn rank_correlation(a: &[(i32, f64)], b: &[(i32, f64)]) -> Option<(f64, f64)> {
    let mut count = 0;
    let mut sum_x = 0.0;
    let mut sum_y = 0.0;
    let mut sum_xx = 0.0;
    let mut sum_yy = 0.0;
    let mut sum_xy = 0.0;
    let mut others = b.iter().peekable();
    for &(year, x) in a {
        while others.next_if(|other| other.0 < year).is_some() {}
        if let Some(&(_, y)) = others.next_if(|other| other.0 == year) {
            count += 1;
            sum_x += x;
            sum_y += y;
            sum_xx += x * x;
            sum_yy += y * y;
            sum_xy += x * y;
        }
    }
    let n = count as f64;
    let spread = ((n * sum_xx - sum_x * sum_x) * (n * sum_yy - sum_y * sum_y)).sqrt();
    let of_ranks = (n * sum_xy - sum_x * sum_y) / spread;
    (count >= FEWEST_YEARS && spread > 0.0).then(|| (2.0 * (PI * of_ranks / 6.0).sin(), n))
}
