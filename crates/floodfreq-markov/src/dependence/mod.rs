//! Bivariate extreme-value models.

mod bivariate;
pub(crate) mod extremal_index;
mod mixture;
pub(crate) mod simulate;

use floodfreq_core::Result;
use floodfreq_numerics::random::open_uniform;
use floodfreq_numerics::vector::Real;
use rand::Rng;

pub use self::bivariate::{Bivariate, Model};
pub use self::mixture::{Mixture, MixtureOf};

/// How two extremes depend on each other: P(X ≤ x, Y ≤ y) = exp(−V(x, y)) on unit Fréchet margins. In a
/// chain X is the earlier.
///
/// A model of your own needs only ℓ and its derivatives.
///
/// ```
/// use floodfreq_markov::{Bivariate, Dependence};
/// use floodfreq_numerics::vector::Real;
///
/// /// With this weight the pair is logistic with α = ½, and otherwise it is independent.
/// #[derive(Clone)]
/// struct Blend { weight: f64 }
///
/// impl Dependence for Blend {
///     #[inline(always)]
///     fn stable_tail<V: Real>(&self, a: V, b: V) -> [V; 4] {
///         let w = self.weight;
///         let root = (a * a + b * b).sqrt();
///         let by_a = 1.0 - w + w * a / root;
///         let by_b = 1.0 - w + w * b / root;
///         [(1.0 - w) * (a + b) + w * root, by_a, by_b, w * a * b / root.powi(3)]
///     }
///
///     fn parameters(&self) -> Vec<(&'static str, f64)> {
///         vec![("weight", self.weight)]
///     }
/// }
///
/// assert!((Blend { weight: 1.0 }.chi() - Bivariate::logistic(0.5)?.chi()).abs() < 1e-12);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
pub trait Dependence: Clone + Send + Sync {
    /// ℓ(a, b) = V(1/a, 1/b), then ∂ℓ/∂a, ∂ℓ/∂b and −∂²ℓ/∂a∂b, for positive a and b.
    ///
    /// The first derivatives lie between 0 and 1, so this form neither overflows nor cancels where V's
    /// does. Mark it `#[inline(always)]`, so that it runs on the vector path.
    fn stable_tail<V: Real>(&self, a: V, b: V) -> [V; 4];

    /// The names and values of the parameters.
    fn parameters(&self) -> Vec<(&'static str, f64)>;

    /// V, ∂V/∂x, ∂V/∂y and ∂²V/∂x∂y, for positive and finite x and y.
    fn exponent(&self, x: f64, y: f64) -> [f64; 4] {
        let [value, by_a, by_b, mixed] = self.stable_tail(x.recip(), y.recip());
        [value, -by_a / x / x, -by_b / y / y, -mixed / (x * y) / (x * y)]
    }

    /// Pickands's function A(w) = V(x, y) / (1/x + 1/y), for w = x / (x + y) from 0 to 1.
    fn pickands(&self, w: f64) -> f64 {
        if w == 0.0 || w == 1.0 { 1.0 } else { self.stable_tail(1.0 - w, w)[0] }
    }

    /// χ = 2 − V(1, 1): the chance that one is extreme when the other is, in the limit.
    fn chi(&self) -> f64 {
        2.0 - self.stable_tail(1.0, 1.0)[0]
    }

    /// P(Y ≤ y | X = x).
    fn conditional_cdf(&self, y: f64, x: f64) -> f64 {
        let [value, by_a, ..] = self.stable_tail(x.recip(), y.recip());
        by_a * (x.recip() - value).exp()
    }

    /// Independent pairs, on uniform margins.
    fn simulate_pairs<R: Rng + ?Sized>(&self, rng: &mut R, count: usize) -> Vec<[f64; 2]> {
        let both = simulate::chains(self, count, 2, || open_uniform(rng));
        (0..count).map(|i| [both[i], both[count + i]].map(|a| (-a).exp())).collect()
    }

    /// A stationary first-order chain, on uniform margins.
    fn simulate_chain<R: Rng + ?Sized>(&self, rng: &mut R, length: usize) -> Vec<f64> {
        simulate::chains(self, 1, length, || open_uniform(rng))
            .into_iter()
            .map(|a| (-a).exp())
            .collect()
    }
}

/// A set of [`Dependence`] models that can be fitted. The search moves coordinates of order 1 within a box.
pub trait DependenceFamily: Clone + Send + Sync {
    /// Its members.
    type Member: Dependence;

    /// The lowest and highest value of each coordinate.
    fn bounds(&self) -> Vec<(f64, f64)>;

    /// Where to start searching, given the share of exceedances that are followed by another. The best
    /// of the maxima is kept.
    fn starts(&self, chi: f64) -> Vec<Vec<f64>>;

    /// The member at these coordinates.
    ///
    /// # Errors
    ///
    /// If there is none.
    fn member(&self, coordinates: &[f64]) -> Result<Self::Member>;
}
