//! The censored likelihood of a first-order chain (Ledford and Tawn, 1996).
//!
//! It is that of the margins, as if the flows were independent, times a factor for each pair. With
//! a = −ln F for each flow, or for the threshold if the flow is below it, the factor is exp(a + b − ℓ)
//! times the derivative of the copula in the flows that are above. The pairs with neither above share
//! one factor, so the cost depends only on the number of exceedances.

use floodfreq_core::{Result, ensure};
use floodfreq_distributions::{Continuous, Gpd};
use floodfreq_numerics::private::lanes::{RowFunction, map_rows};
use floodfreq_numerics::vector::{self, Function, Real};

use crate::{Dependence, Series};

pub(crate) struct Likelihood {
    pub(crate) excesses: Vec<f64>,
    /// The share of the flows that exceed the threshold.
    pub(crate) share: f64,
    /// The share of exceedances that are followed by another.
    pub(crate) chi: f64,
    constant: f64,
    quiet_pairs: f64,
    /// For each other pair, the indices of its excesses. One past the last stands for the threshold.
    pairs: Vec<[usize; 2]>,
    /// For each pair, 1 if only the first is above, −1 if only the second, and 0 if both.
    kinds: Vec<f64>,
    /// The margins for which `marginal` and `columns` hold.
    cached: [f64; 2],
    marginal: f64,
    hazards: Vec<f64>,
    columns: [Vec<f64>; 2],
    terms: Vec<f64>,
}

impl Likelihood {
    const FEWEST: usize = 10;

    pub(crate) fn new(series: &Series, threshold: f64, lag: usize) -> Result<Self> {
        let values = series.values();
        ensure!(
            threshold.is_finite() && (1..values.len()).contains(&lag),
            InvalidArgument,
            "the threshold must be finite and the lag from 1 to below the length, not {threshold} and {lag}"
        );
        let times: Vec<usize> = (0..values.len()).filter(|&i| values[i] > threshold).collect();
        let (count, present) = (times.len(), series.present().count());
        ensure!(
            count >= Self::FEWEST,
            TooFewValues,
            "{count} flows exceed {threshold}, and a chain needs {}; lower the threshold",
            Self::FEWEST
        );
        ensure!(
            count < present,
            InvalidData,
            "every flow exceeds {threshold}; raise the threshold"
        );
        let mut pairs = Vec::new();
        for (i, &time) in times.iter().enumerate() {
            if time >= lag && values[time - lag] <= threshold {
                pairs.push([count, i]);
            }
            if values.get(time + lag).is_some_and(|later| !later.is_nan()) {
                pairs.push([i, times.binary_search(&(time + lag)).unwrap_or(count)]);
            }
        }
        let kinds: Vec<f64> = pairs
            .iter()
            .map(|&[first, second]| f64::from(second == count) - f64::from(first == count))
            .collect();
        let both = kinds.iter().filter(|&&kind| kind == 0.0).count();
        ensure!(
            both > 0,
            InvalidData,
            "no exceedance of {threshold} is followed by another at lag {lag}; lower the threshold, or fit the peaks as independent"
        );
        let share = count as f64 / present as f64;
        Ok(Self {
            excesses: times.iter().map(|&time| values[time] - threshold).collect(),
            share,
            chi: both as f64 / count as f64,
            constant: count as f64 * share.ln() + (present - count) as f64 * (-share).ln_1p(),
            quiet_pairs: (series.pairs(lag).count() - pairs.len()) as f64,
            cached: [f64::NAN; 2],
            marginal: f64::NAN,
            hazards: vec![-(-share).ln_1p(); count + 1],
            columns: [kinds.clone(), kinds.clone()],
            terms: kinds.clone(),
            pairs,
            kinds,
        })
    }

    pub(crate) fn value(&mut self, [scale, shape]: [f64; 2], model: &impl Dependence) -> f64 {
        let count = self.excesses.len();
        if self.cached != [scale, shape] {
            let Ok(law) = Gpd::new(0.0, scale, shape) else { return f64::NEG_INFINITY };
            (self.cached, self.marginal) =
                ([scale, shape], self.constant + law.log_likelihood(&self.excesses));
            let hazards = &mut self.hazards[..count];
            hazards.copy_from_slice(&self.excesses);
            law.sf_each(hazards);
            vector::map(&Hazard(self.share), hazards);
            for (side, column) in self.columns.iter_mut().enumerate() {
                column
                    .iter_mut()
                    .zip(&self.pairs)
                    .for_each(|(a, pair)| *a = self.hazards[pair[side]]);
            }
        }
        if !self.marginal.is_finite() {
            return f64::NEG_INFINITY;
        }
        map_rows(
            &Factor(model),
            [&self.columns[0], &self.columns[1], &self.kinds],
            [&mut self.terms],
        );
        let below = self.hazards[count];
        self.marginal
            + ndarray::aview1(&self.terms).sum()
            + self.quiet_pairs * (2.0 * below - model.stable_tail(below, below)[0])
    }
}

/// −ln F from the survival of an excess.
struct Hazard(f64);

impl Function for Hazard {
    #[inline(always)]
    fn at<V: Real>(&self, survival: V) -> V {
        -(survival * -self.0).ln_1p()
    }
}

struct Factor<'a, M>(&'a M);

impl<M: Dependence> RowFunction<3, 1> for Factor<'_, M> {
    #[inline(always)]
    fn at<V: Real>(&self, [a, b, kind]: [V; 3]) -> [V; 1] {
        let [value, by_a, by_b, mixed] = self.0.stable_tail(a, b);
        let derivative = V::select(
            kind.equals(0.0),
            by_a * by_b + mixed,
            V::select(kind.above(0.0), by_a, by_b),
        );
        [a + b - value + derivative.ln()]
    }
}
