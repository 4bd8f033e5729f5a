//! The multiple Grubbs-Beck test for potentially influential low floods (Cohn and others, 2013).

use floodfreq_core::Result;
use floodfreq_numerics::private::order;
use floodfreq_numerics::private::special::{
    LN_SQRT_2PI, gamma_slope, noncentral_student_sf, normal_cdf, normal_quantile,
};
use ndarray::AsArray;

use crate::{Evidence, Flood, Observation};

/// Sweeping outwards from the median, the first flood with a p-value below this is an outlier, with all
/// below it.
const OUTWARD: f64 = 0.005;
/// Sweeping inwards from the smallest, each flood is an outlier while its p-value is below this.
const INWARD: f64 = 0.10;
/// The logarithm that stands for a flow of zero. Only the p-values of the zeros themselves depend on it.
const ZERO_FLOW: f64 = -99.0;
/// A shorter record is not tested.
const FEWEST: usize = 10;
/// PeakFQ takes the noncentral t to be normal beyond this many degrees of freedom, and the Bulletin's
/// examples need that: the exact law finds 38 outliers at Orestimba Creek, where they have 30.
const NEARLY_NORMAL: f64 = 20.0;

/// The multiple Grubbs-Beck test (Cohn and others, 2013): which of the smallest annual maxima lie too far
/// below the rest to be of the same lognormal law.
///
/// Zeros always count. Fewer than ten floods are not tested. If half or more are zeros, the others have the
/// single test of Bulletin 17B.
///
/// ```
/// use floodfreq_estimators::GrubbsBeck;
///
/// let maxima = [212.0, 148.0, 305.0, 176.0, 251.0, 9.0, 420.0, 198.0, 167.0, 239.0, 14.0, 155.0];
/// let test = GrubbsBeck::new(&maxima)?;
/// assert_eq!((test.count(), test.threshold()), (2, Some(148.0)));
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct GrubbsBeck {
    count: usize,
    threshold: Option<f64>,
    p_values: Vec<f64>,
}

impl GrubbsBeck {
    /// Tests gauged annual maxima, given in any order.
    ///
    /// # Errors
    ///
    /// `InvalidData` if one is negative or not finite.
    pub fn new<'a>(maxima: impl AsArray<'a, f64>) -> Result<Self> {
        Self::of_evidence(&Evidence::from_maxima(maxima)?)
    }

    /// Tests the gauged floods. One that is known only to lie below all the exact ones takes part
    /// with its bound.
    ///
    /// # Errors
    ///
    /// `InvalidData` if one is negative.
    pub fn of_evidence(evidence: &Evidence) -> Result<Self> {
        let gauged: Vec<Observation> = evidence.gauged().map(Observation::gauged).collect();
        gauged.iter().try_for_each(Observation::check)?;
        Ok(Self::of_observations(&gauged))
    }

    pub(super) fn of_observations(observations: &[Observation]) -> Self {
        let gauged = || observations.iter().filter(|own| own.is_gauged()).map(Observation::flood);
        let exact = |flood| if let Flood::Exact(value) = flood { Some(value) } else { None };
        let mut sorted: Vec<f64> = gauged().filter_map(exact).collect();
        let smallest = sorted.iter().copied().fold(f64::INFINITY, f64::min);
        let bounded = gauged().filter(|flood| exact(*flood).is_none()).map(Flood::bounds);
        sorted.extend(
            bounded
                .filter(|&(lower, upper)| lower <= 0.0 && upper <= smallest)
                .map(|(_, upper)| upper),
        );
        order::sort(&mut sorted);
        Self::of_sorted(&sorted)
    }

    fn of_sorted(sorted: &[f64]) -> Self {
        let zeros = sorted.partition_point(|&value| value == 0.0);
        let logarithms: Vec<f64> = sorted
            .iter()
            .map(|&value| if value > 0.0 { value.log10() } else { ZERO_FLOW })
            .collect();
        let mut p_values = Vec::new();
        let found = if sorted.len() < FEWEST {
            0
        } else if zeros >= sorted.len() / 2 {
            zeros + single_test(&logarithms[zeros..])
        } else {
            p_values = p_values_of(&logarithms);
            let outward = p_values.iter().rposition(|&p| p < OUTWARD).map_or(0, |index| index + 1);
            let inward = p_values.iter().take_while(|&&p| p < INWARD).count();
            outward.max(inward)
        };
        let threshold = sorted.get(found.max(zeros)).copied().filter(|_| found.max(zeros) > 0);
        let count =
            threshold.map_or(0, |threshold| sorted.partition_point(|&value| value < threshold));
        Self { count, threshold, p_values }
    }

    /// How many floods lie below the threshold.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The smallest flood that is no outlier, if any is one.
    pub fn threshold(&self) -> Option<f64> {
        self.threshold
    }

    /// For each flood of the lower half, smallest first, the chance that one of its rank lies so far below the
    /// larger ones. There are none if the multiple test was not made.
    pub fn p_values(&self) -> &[f64] {
        &self.p_values
    }
}

/// The mean and the variance of some values, as they are added (Welford, 1962).
#[derive(Default)]
struct Running {
    count: f64,
    mean: f64,
    squares: f64,
}

impl Running {
    fn add(&mut self, value: f64) {
        let away = value - self.mean;
        self.count += 1.0;
        self.mean += away / self.count;
        self.squares += away * (value - self.mean);
    }

    /// How many standard deviations `value` lies above the mean.
    fn score(&self, value: f64) -> f64 {
        (value - self.mean) / (self.squares / (self.count - 1.0)).sqrt()
    }
}

/// How many sorted logarithms fail the 10% test of Grubbs and Beck (1972), with the critical value of Pilon
/// and others (1985).
fn single_test(logarithms: &[f64]) -> usize {
    let mut all = Running::default();
    logarithms.iter().for_each(|&value| all.add(value));
    let size = all.count.log10();
    let critical = -0.9043 + 3.345 * size.sqrt() - 0.4046 * size;
    logarithms.iter().take_while(|&&value| all.score(value) < -critical).count()
}

/// `logarithms` are sorted.
fn p_values_of(logarithms: &[f64]) -> Vec<f64> {
    let total = logarithms.len();
    let nodes = Nodes::new(total);
    let mut p_values = vec![0.0; total / 2];
    let mut larger = Running::default();
    for (index, &value) in logarithms.iter().enumerate().rev() {
        if let Some(p_value) = p_values.get_mut(index) {
            *p_value = match larger.score(value) {
                omega if omega.is_finite() => nodes.p_value(index + 1, total, omega),
                // The larger floods are all equal.
                omega => f64::from(omega.is_nan()),
            };
        }
        larger.add(value);
    }
    p_values
}

/// Evenly spaced values z of the standardised flood that is tested, for the trapezoidal rule. Each rank's
/// integrand is smooth and falls off quickly, so the rule is very accurate, and all ranks share the nodes.
struct Nodes {
    step: f64,
    nodes: Vec<Node>,
}

struct Node {
    z: f64,
    ln_below: f64,
    ln_above: f64,
    /// h, c₂, c₃ and c₄: the mean and the central moments of a standard normal variate above z.
    mean: f64,
    second: f64,
    third: f64,
    fourth: f64,
}

impl Nodes {
    const LOWEST: f64 = -8.0;
    const HIGHEST: f64 = 2.5;

    fn new(total: usize) -> Self {
        let step = 0.7 / (total as f64).sqrt();
        let count = ((Self::HIGHEST - Self::LOWEST) / step) as usize;
        Self { step, nodes: (0..count).map(|i| Node::at(Self::LOWEST + step * i as f64)).collect() }
    }

    /// P(ω < `omega`) for the flood of this rank, from 1: its chance given z, over the law of z.
    fn p_value(&self, rank: usize, total: usize, omega: f64) -> f64 {
        /// Nodes whose weight is less than this, beside that at the middle, are left out.
        const NEGLIGIBLE: f64 = 1e-8;
        let smaller = (rank - 1) as f64;
        let larger = (total - rank) as f64;
        let ln_density =
            |node: &Node| smaller * node.ln_below + larger * node.ln_above - 0.5 * node.z * node.z;
        let middle = normal_quantile((rank as f64 - 0.375) / (total as f64 + 0.25));
        let middle = (((middle - Self::LOWEST) / self.step) as usize).min(self.nodes.len() - 2);
        let ln_peak = ln_density(&self.nodes[middle]);
        let weighted = |i: usize| {
            let weight = (ln_density(&self.nodes[i]) - ln_peak).exp();
            (weight > NEGLIGIBLE).then_some((i, weight))
        };
        let downwards = (0..middle).rev().map_while(weighted);
        let upwards = (middle..self.nodes.len() - 1).map_while(weighted);
        let mut sum = 0.0;
        let mut weights = 0.0;
        for (i, weight) in downwards.chain(upwards) {
            sum += weight * self.nodes[i].chance(larger, omega, &self.nodes[i + 1]);
            weights += weight;
        }
        sum / weights
    }
}

impl Node {
    fn at(z: f64) -> Self {
        let below = normal_cdf(z);
        let above = normal_cdf(-z);
        let h = (-0.5 * z * z - LN_SQRT_2PI).exp() / above;
        // The moments about zero.
        let m2 = 1.0 + z * h;
        let m3 = (2.0 + z * z) * h;
        let m4 = 3.0 + (3.0 + z * z) * z * h;
        Self {
            z,
            ln_below: below.ln(),
            ln_above: (-below).ln_1p(),
            mean: h,
            second: m2 - h * h,
            third: m3 - h * (3.0 * m2 - 2.0 * h * h),
            fourth: m4 - h * (4.0 * m3 - h * (6.0 * m2 - 3.0 * h * h)),
        }
    }

    /// The degrees of freedom of the χ² that has the mean and the variance of the sample variance of k values.
    fn freedom(&self, k: f64) -> f64 {
        let square = self.second * self.second;
        let variance = (self.fourth - square) / k + 2.0 * square / (k * (k - 1.0));
        2.0 * square / variance
    }

    /// P(ω < `omega`), given that the tested flood is z and that k are larger.
    fn chance(&self, k: f64, omega: f64, next: &Self) -> f64 {
        let freedom = self.freedom(k);
        // Their standard deviation: its mean, and its covariance with their mean.
        let sd = self.second.sqrt() * (0.5 * gamma_slope(0.5 * freedom, 0.5)).exp();
        let covariance = self.third / (2.0 * sd * (k * (k - 1.0)).sqrt());
        // Their mean less λ times that deviation is uncorrelated with it, and has the error s.
        let lambda = covariance / (self.second - sd * sd);
        let s = (self.second / k - lambda * covariance).sqrt();
        let q = -self.second.sqrt() * (omega + lambda) / s;
        let shift = (self.mean - lambda * sd - self.z) / s;

        let nearly = normal_cdf(
            (shift - q * (1.0 - 0.25 / freedom)) / (1.0 + q * q / (2.0 * freedom)).sqrt(),
        );
        // The integrand jumps where the approximation begins, so a node there takes its share of each side.
        let change = (next.freedom(k) - freedom).abs();
        let exact_share = (0.5 + (NEARLY_NORMAL - freedom) / change).clamp(0.0, 1.0);
        let exact =
            if exact_share > 0.0 { noncentral_student_sf(q, freedom, shift) } else { nearly };
        // Neither is defined at a few far nodes, which have next to no weight.
        match nearly + exact_share * (exact - nearly) {
            chance if chance.is_nan() => nearly.min(1.0),
            chance => chance,
        }
    }
}
