//! The censored likelihood of a first-order chain (Ledford and Tawn, 1996). The equations are those of Ribatet
//! (2007), chapter 7.
//!
//! Equation 1 is the product of the densities of the pairs, over that of the margins of all flows but the ends. It
//! is regrouped here as the product of all the margins, as if the flows were independent, times a factor for each
//! pair: its joint density over its two margins. A gap starts the chain anew. Pairs are `lag` steps apart, so above a
//! lag of 1 this is the likelihood of that many interleaved chains, taken to be independent.
//!
//! A flow above the threshold u has the margin F = 1 − λ S, where S is the generalised Pareto's survival
//! (equation 2) and λ is the share of the flows above u, which is taken as observed and not fitted. A flow at or
//! below u is censored, and stands at u. With a = −ln F for the earlier flow and b for the later,
//! which are one over the paper's Fréchet variates, a pair has the joint distribution exp(−ℓ(a, b)) (equation 3).
//! [`Dependence::stable_tail`] gives ℓ. The factor is exp(a + b − ℓ) times a derivative (equation 4, divided by
//! equation 5 for each flow):
//!
//! | Above u | Derivative |
//! |---|---|
//! | Neither | 1 |
//! | The earlier | ∂ℓ/∂a |
//! | The later | ∂ℓ/∂b |
//! | Both | ∂ℓ/∂a ∂ℓ/∂b − ∂²ℓ/∂a∂b |
//!
//! The pairs with neither above share one factor, so the cost depends only on the number of exceedances.

use floodfreq_core::Result;
use floodfreq_distributions::{Continuous, Gpd};
use floodfreq_numerics::private::lanes::{RowFunction, map_rows};
use floodfreq_numerics::vector::{self, Function, Real};

use crate::pairs::{Exceedances, Pair};
use crate::{Dependence, Series};

// Which flows of a pair are above the threshold. They are numbers so that a vector can hold them.
const EARLIER_ABOVE: f64 = 1.0;
const LATER_ABOVE: f64 = -1.0;
const BOTH_ABOVE: f64 = 0.0;

pub(crate) struct Likelihood {
    pub(crate) exceedances: Exceedances,
    /// λ.
    share: f64,
    /// The log-likelihood of which flows exceed the threshold, were they independent.
    of_counts: f64,
    /// −ln F at the threshold.
    at_threshold: f64,
    /// For each pair, which of its flows are above.
    above: Vec<f64>,
    margins: Margins,
    /// Room for the logarithm of each pair's factor.
    ln_factors: Vec<f64>,
}

/// What depends on the generalised Pareto alone. It is kept while a search moves only the dependence.
struct Margins {
    law: Option<Gpd>,
    /// Of all the flows, were they independent: the sum of the logarithms of equation 5.
    log_likelihood: f64,
    /// −ln F of each exceedance.
    of_exceedances: Vec<f64>,
    /// −ln F of each pair's earlier flow.
    a: Vec<f64>,
    /// And of its later one.
    b: Vec<f64>,
}

impl Likelihood {
    pub(crate) fn new(series: &Series, threshold: f64, lag: usize) -> Result<Self> {
        let exceedances = Exceedances::new(series, threshold, lag)?;
        let share = exceedances.share();
        let count = exceedances.excesses.len();
        let above = |pair: &Pair| match pair {
            Pair { earlier: None, .. } => LATER_ABOVE,
            Pair { later: None, .. } => EARLIER_ABOVE,
            _ => BOTH_ABOVE,
        };
        let one_for_each_pair = || vec![0.0; exceedances.pairs.len()];
        Ok(Self {
            share,
            of_counts: count as f64 * share.ln()
                + exceedances.quiet_flows as f64 * (-share).ln_1p(),
            at_threshold: -(-share).ln_1p(),
            above: exceedances.pairs.iter().map(above).collect(),
            margins: Margins {
                law: None,
                log_likelihood: f64::NAN,
                of_exceedances: vec![0.0; count],
                a: one_for_each_pair(),
                b: one_for_each_pair(),
            },
            ln_factors: one_for_each_pair(),
            exceedances,
        })
    }

    /// The log-likelihood (equation 6), when the excesses have this scale and shape.
    pub(crate) fn value(&mut self, scale: f64, shape: f64, dependence: &impl Dependence) -> f64 {
        let Ok(law) = Gpd::new(0.0, scale, shape) else { return f64::NEG_INFINITY };
        if self.margins.law != Some(law) {
            self.set_margins(law);
        }
        let Margins { log_likelihood: of_margins, a, b, .. } = &self.margins;
        if !of_margins.is_finite() {
            return f64::NEG_INFINITY;
        }

        map_rows(&LnFactor(dependence), [a, b, &self.above], [&mut self.ln_factors]);
        let of_pairs = ndarray::aview1(&self.ln_factors).sum();

        let [ell, ..] = dependence.stable_tail(self.at_threshold, self.at_threshold);
        let of_quiet_pairs = self.exceedances.quiet_pairs as f64 * (2.0 * self.at_threshold - ell);

        of_margins + of_pairs + of_quiet_pairs
    }

    fn set_margins(&mut self, law: Gpd) {
        let Exceedances { excesses, pairs, .. } = &self.exceedances;
        let Margins { of_exceedances, a, b, .. } = &mut self.margins;

        // In place, from each excess to S, and from S to −ln F.
        of_exceedances.copy_from_slice(excesses);
        law.sf_each(of_exceedances);
        vector::map(&MinusLnF { share: self.share }, of_exceedances);

        let of_flow = |place: Option<usize>| place.map_or(self.at_threshold, |i| of_exceedances[i]);
        for ((pair, a), b) in pairs.iter().zip(a).zip(b) {
            *a = of_flow(pair.earlier);
            *b = of_flow(pair.later);
        }
        self.margins.log_likelihood = self.of_counts + law.log_likelihood(excesses);
        self.margins.law = Some(law);
    }
}

/// −ln(1 − λ S), as a function of S.
struct MinusLnF {
    share: f64,
}

impl Function for MinusLnF {
    #[inline(always)]
    fn at<V: Real>(&self, survival: V) -> V {
        -(-self.share * survival).ln_1p()
    }
}

/// The logarithm of the factor of a pair in which a flow is above the threshold.
struct LnFactor<'a, D>(&'a D);

impl<D: Dependence> RowFunction<3, 1> for LnFactor<'_, D> {
    #[inline(always)]
    fn at<V: Real>(&self, [a, b, above]: [V; 3]) -> [V; 1] {
        let [ell, by_a, by_b, minus_by_a_and_b] = self.0.stable_tail(a, b);
        let if_both = by_a * by_b + minus_by_a_and_b;
        let if_one = V::select(above.equals(EARLIER_ABOVE), by_a, by_b);
        let derivative = V::select(above.equals(BOTH_ABOVE), if_both, if_one);
        [a + b - ell + derivative.ln()]
    }
}
