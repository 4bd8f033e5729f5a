//! The matched bootstrap of an L-moment fit, with one replicate in each vector lane.
//!
//! A replicate is a sorted sample of reduced variates y. At the shape ξ its values are (exp(ξy) − 1) / ξ, and
//! Halley's method finds the ξ at which they have the observed L-skewness.

use floodfreq_core::Result;
use floodfreq_distributions::{Continuous, FamilyName};
use floodfreq_numerics::private::lanes::{LANES, Program, Row, Rows, Wide, in_lanes};
use floodfreq_numerics::random::Replicates;
use floodfreq_numerics::vector::Real;

use super::Ensemble;
use super::matching::{Summary, matched_to};
use crate::sample::{Columns, statistics};

/// A step this short ends the search. It is still taken, which leaves an error of about its cube.
const SHORT_STEP: f64 = 0.02;
const LONGEST_STEP: f64 = 0.5;
/// A replicate that needs more is left to the search that cannot fail.
const MOST_STEPS: usize = 6;
/// The formulas divide by ξ, so they are never evaluated nearer to 0 than this.
const LEAST_SHAPE: f64 = 1e-3;

pub(crate) struct ByLMoments {
    observed: Summary,
    /// Where each search begins.
    near: f64,
    /// Of each rank in λ₁, λ₂ and λ₃.
    weights: Vec<[f64; 3]>,
}

impl ByLMoments {
    /// Whether the family's values have that form.
    pub(crate) fn suits<D: Continuous>() -> bool {
        use FamilyName::{GeneralisedLogistic, GeneralisedNormal, Gev, Gpd};
        matches!(FamilyName::of::<D>(), Gev | Gpd | GeneralisedLogistic | GeneralisedNormal)
    }

    /// `observed` is l₁, l₂ and t₃ of `length` values, and `near` is the fitted shape.
    pub(crate) fn new(observed: Summary, length: usize, near: f64) -> Self {
        let n = length as f64;
        let of_rank = |rank: usize| {
            let u = 2.0 * rank as f64 - (n - 1.0);
            let quadratic = (3.0 * u * u - (n * n - 1.0)) / (2.0 * (n - 1.0) * (n - 2.0));
            [1.0 / n, u / (n - 1.0) / n, quadratic / n]
        };
        Self { observed, near, weights: (0..length).map(of_rank).collect() }
    }

    pub(crate) fn ensemble<D: Continuous>(&self, replicates: &Replicates) -> Result<Ensemble<D>> {
        let reduced = D::from_parameters(0.0, 1.0, 0.0)?;
        let [l1, l2, _] = self.observed;
        let scratch = || (Columns::default(), Rows::new(self.weights.len()));
        Ensemble::new(replicates.run_in_lanes(scratch, |(columns, powers), streams| {
            columns.draw(&reduced, self.weights.len(), streams);
            let found = self.search(&columns.rows, powers);
            std::array::from_fn(|lane| {
                if found.last_step[lane].abs() < SHORT_STEP {
                    let scale = l2 / found.l_scale[lane];
                    D::from_parameters(l1 - scale * found.mean[lane], scale, found.shape[lane]).ok()
                } else {
                    self.search_alone(&columns.sample(lane))
                }
            })
        })?)
    }

    fn search(&self, rows: &[Row], powers: &mut [Row]) -> Found {
        in_lanes(Search { bootstrap: self, rows, powers })
    }

    fn search_alone<D: Continuous>(&self, reduced: &[f64]) -> Option<D> {
        let summarise = |values: &[f64]| Some(statistics::l_summary(values));
        matched_to(reduced, self.observed, summarise, self.near, &mut reduced.to_vec())
    }
}

/// For each replicate, the shape, and its values' λ₁ and λ₂ there.
#[derive(Default)]
struct Found {
    shape: Row,
    mean: Row,
    l_scale: Row,
    last_step: Row,
}

/// A function of ξ, with its first two derivatives.
#[derive(Clone, Copy)]
struct Local<V> {
    value: V,
    slope: V,
    curvature: V,
}

impl<V: Real> Local<V> {
    #[inline(always)]
    fn over(self, divisor: Self) -> Self {
        let inverse = divisor.value.recip();
        let value = self.value * inverse;
        let slope = (self.slope - value * divisor.slope) * inverse;
        let bend = self.curvature - slope * divisor.slope * 2.0 - value * divisor.curvature;
        Self { value, slope, curvature: bend * inverse }
    }

    #[inline(always)]
    fn after(self, step: V) -> V {
        self.value + step * (self.slope + step * self.curvature * 0.5)
    }
}

struct Search<'a> {
    bootstrap: &'a ByLMoments,
    rows: &'a [Row],
    /// Room for each exp(ξy).
    powers: &'a mut [Row],
}

impl Search<'_> {
    /// λ₁, λ₂ and λ₃ of the values, in the lanes from `lane` on.
    #[inline(always)]
    fn lambdas<V: Wide>(&mut self, lane: usize, shape: V) -> [Local<V>; 3] {
        let zero = shape.constant(0.0);
        let mut sums = [Local { value: zero, slope: zero, curvature: zero }; 3];
        for (row, power) in self.rows.iter().zip(&mut *self.powers) {
            (shape * zero.load(&row[lane..])).exp().store(&mut power[lane..]);
        }
        for ((row, power), weights) in
            self.rows.iter().zip(&*self.powers).zip(&self.bootstrap.weights)
        {
            let y = zero.load(&row[lane..]);
            let value = zero.load(&power[lane..]);
            let slope = value * y;
            let curvature = value * y * y;
            for (sum, &weight) in sums.iter_mut().zip(weights) {
                let weight = zero.constant(weight);
                sum.value = weight.mul_add(value, sum.value);
                sum.slope = weight.mul_add(slope, sum.slope);
                sum.curvature = weight.mul_add(curvature, sum.curvature);
            }
        }
        // The weights of λ₁ add up to 1, and the others to 0.
        sums[0].value = sums[0].value - 1.0;
        let shape = Local { value: shape, slope: zero.constant(1.0), curvature: zero };
        [sums[0].over(shape), sums[1].over(shape), sums[2].over(shape)]
    }
}

impl Program for Search<'_> {
    type Output = Found;

    #[inline(always)]
    fn run<V: Wide>(mut self, zero: V) -> Found {
        let mut found = Found::default();
        for lane in (0..LANES).step_by(V::WIDTH) {
            let mut shape = zero.constant(self.bootstrap.near);
            for _ in 0..MOST_STEPS {
                shape = shape.replace(shape.abs().below(LEAST_SHAPE), LEAST_SHAPE);
                let [mean, l_scale, third] = self.lambdas(lane, shape);
                let skewness = third.over(l_scale);
                let newton = -(skewness.value - self.bootstrap.observed[2]) / skewness.slope;
                let halley =
                    (newton * skewness.curvature / skewness.slope * 0.5 + 1.0).at_least(0.5);
                let step =
                    (newton / halley.at_most(2.0)).at_least(-LONGEST_STEP).at_most(LONGEST_STEP);

                (shape + step).store(&mut found.shape[lane..]);
                mean.after(step).store(&mut found.mean[lane..]);
                l_scale.after(step).store(&mut found.l_scale[lane..]);
                step.store(&mut found.last_step[lane..]);
                let has_ended = step.abs().below(SHORT_STEP);
                if V::all(has_ended) {
                    break;
                }
                // A lane that has ended stays put, and gives the same answer again.
                shape = V::select(has_ended, shape, shape + step);
            }
        }
        found
    }
}

#[cfg(test)]
mod tests {
    use floodfreq_distributions::{GeneralisedLogistic, GeneralisedNormal, Gev, Gpd};
    use floodfreq_numerics::random::stream;

    use super::*;

    /// Each replicate's own sample, under the law that was found, has the observed L-moments.
    fn assert_matched<D: Continuous>(length: usize, shape: f64) {
        let record = D::from_parameters(10.0, 3.0, shape).unwrap().draw(&mut stream(1, 0), length);
        let l_moments = crate::Sample::new(&record).unwrap().l_moments();
        let observed = [l_moments.l1(), l_moments.l2(), l_moments.t3().unwrap()];
        let near = D::from_l_moments(&l_moments).unwrap().shape();
        let replicates = Replicates::new(99).unwrap();
        let ensemble = ByLMoments::new(observed, length, near).ensemble::<D>(&replicates).unwrap();
        assert_eq!(ensemble.curves().len(), 99);
        for (i, law) in ensemble.curves().iter().enumerate() {
            let mut values = vec![0.0; length];
            law.fill_sorted(&mut stream(0, i as u64), &mut values);
            let matched = statistics::l_summary(&values);
            approx::assert_relative_eq!(
                matched[..],
                observed[..],
                epsilon = 1e-4,
                max_relative = 1e-4
            );
        }
    }

    #[test]
    fn every_replicate_is_matched() {
        for (length, shape) in [(8, 0.0), (30, -0.3), (50, 0.0), (70, 0.5), (2000, 0.0)] {
            assert_matched::<Gev>(length, shape);
            assert_matched::<Gpd>(length, shape);
            assert_matched::<GeneralisedLogistic>(length, shape);
            assert_matched::<GeneralisedNormal>(length, shape);
        }
    }
}
