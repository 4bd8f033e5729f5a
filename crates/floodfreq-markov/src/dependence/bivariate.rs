use std::f64::consts::LN_2;

use floodfreq_core::{Result, ensure, error};
use floodfreq_numerics::vector::Real;

use super::{Dependence, DependenceFamily};

/// The six parametric families. In an asymmetric one, θ₁ belongs to the earlier value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
pub enum Model {
    /// Logistic (Gumbel, 1960): V = (x^(−1/α) + y^(−1/α))^α, for 0 < α ≤ 1.
    Log,
    /// Negative logistic (Galambos, 1975): V = 1/x + 1/y − (x^α + y^α)^(−1/α), for α > 0.
    Nlog,
    /// Mixed (Tawn, 1988): V = 1/x + 1/y − α / (x + y), for 0 ≤ α ≤ 1.
    Mix,
    /// Asymmetric logistic (Tawn, 1988): (1 − θ₁)/x + (1 − θ₂)/y plus the logistic at x/θ₁ and y/θ₂.
    Alog,
    /// Asymmetric negative logistic (Joe, 1990): V = 1/x + 1/y − ((x/θ₁)^α + (y/θ₂)^α)^(−1/α).
    Anlog,
    /// Asymmetric mixed (Tawn, 1988): A(w) = θw³ + αw² − (α + θ) w + 1, for α ≥ 0, α + 3θ ≥ 0,
    /// α + θ ≤ 1 and α + 2θ ≤ 1.
    Amix,
}

impl Model {
    /// All six.
    pub const ALL: [Self; 6] =
        [Self::Log, Self::Nlog, Self::Mix, Self::Alog, Self::Anlog, Self::Amix];

    fn names(self) -> &'static [&'static str] {
        match self {
            Self::Log | Self::Nlog | Self::Mix => &["alpha"],
            Self::Alog | Self::Anlog => &["alpha", "theta1", "theta2"],
            Self::Amix => &["alpha", "theta"],
        }
    }
}

floodfreq_core::names_of!(Model: "model" {
    Log = "log": "Logistic",
    Nlog = "nlog": "Negative logistic",
    Mix = "mix": "Mixed",
    Alog = "alog": "Asymmetric logistic",
    Anlog = "anlog": "Asymmetric negative logistic",
    Amix = "amix": "Asymmetric mixed",
});

/// A member of one of the six families.
///
/// ```
/// use floodfreq_markov::{Bivariate, Dependence};
///
/// // The chance that tomorrow is extreme when today is: 2 − 2^α.
/// assert!((Bivariate::logistic(0.5)?.chi() - (2.0 - 2f64.sqrt())).abs() < 1e-12);
/// assert!(Bivariate::logistic(1.0)?.chi().abs() < 1e-12);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bivariate {
    model: Model,
    alpha: f64,
    thetas: [f64; 2],
}

impl Bivariate {
    /// From \[α\], \[α, θ₁, θ₂\] or \[α, θ\], as the model needs.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` if their number is wrong or they are out of range.
    pub fn new(model: Model, parameters: &[f64]) -> Result<Self> {
        let refusal = || {
            error!(InvalidArgument, "the {model} model cannot have the parameters {parameters:?}")
        };
        let (alpha, thetas) = match (model, parameters) {
            (Model::Log | Model::Nlog, &[alpha]) => (alpha, [1.0; 2]),
            (Model::Mix, &[alpha]) => (alpha, [0.0; 2]),
            (Model::Alog | Model::Anlog, &[alpha, first, second]) => (alpha, [first, second]),
            (Model::Amix, &[alpha, theta]) => (alpha, [theta, 0.0]),
            _ => return Err(refusal()),
        };
        let shares = thetas.iter().all(|theta| (0.0..=1.0).contains(theta));
        let valid = match model {
            Model::Log | Model::Alog => shares && (1e-12..=1.0).contains(&alpha),
            Model::Nlog | Model::Anlog => shares && (1e-12..=1e12).contains(&alpha),
            _ => [
                alpha,
                alpha + 3.0 * thetas[0],
                1.0 - alpha - thetas[0],
                1.0 - alpha - 2.0 * thetas[0],
            ]
            .iter()
            .all(|&slack| slack >= -1e-14),
        };
        valid.then_some(Self { model, alpha, thetas }).ok_or_else(refusal)
    }

    /// The logistic model, which is independence at α = 1.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless 0 < `alpha` ≤ 1.
    pub fn logistic(alpha: f64) -> Result<Self> {
        Self::new(Model::Log, &[alpha])
    }

    /// Its family.
    pub fn model(&self) -> Model {
        self.model
    }

    /// Both logistic kinds, in terms of the ratio of the smaller of θ₁a and θ₂b to the larger.
    ///
    /// With p = θ₁a and q = θ₂b, ℓ is (1 − θ₁) a + (1 − θ₂) b plus (p^(1/α) + q^(1/α))^α, or for the negative kind
    /// plus p + q − (p^−α + q^−α)^(−1/α): Ribatet (2007), chapter 7, Tables 4 and 5.
    #[inline(always)]
    fn logistic_kind<V: Real>(&self, a: V, b: V, negative: bool) -> [V; 4] {
        let alpha = self.alpha;
        // A θ of 0 would leave no ratio.
        let [first, second] = self.thetas.map(|theta| theta.max(1e-100));
        let p = a * first;
        let q = b * second;
        let p_larger = (p - q).above(0.0);
        let larger = V::select(p_larger, p, q);
        let smaller = V::select(p_larger, q, p);
        let ln_ratio = (smaller / larger).at_least(1e-308).ln();
        let power = if negative { alpha } else { alpha.recip() };
        let ln_sum = (ln_ratio * power).exp().ln_1p();
        let (value, by_larger, by_smaller, mixed);
        if negative {
            let ln_by_smaller = ln_sum * -(1.0 + alpha.recip());
            let ln_by_larger = ln_by_smaller + ln_ratio * (1.0 + alpha);
            value = larger - smaller * (ln_sum / -alpha).exp_m1();
            by_larger = -ln_by_larger.exp_m1();
            by_smaller = -ln_by_smaller.exp_m1();
            mixed = (ln_by_larger - ln_sum).exp() * (1.0 + alpha) / smaller;
        } else {
            value = larger * (ln_sum * alpha).exp();
            by_larger = (ln_sum * (alpha - 1.0)).exp();
            by_smaller = by_larger * (ln_ratio * (power - 1.0)).exp();
            mixed = by_larger * by_smaller * (power - 1.0) / value;
        }
        [
            value + a * (1.0 - first) + b * (1.0 - second),
            V::select(p_larger, by_larger, by_smaller) * first + (1.0 - first),
            V::select(p_larger, by_smaller, by_larger) * second + (1.0 - second),
            mixed * (first * second),
        ]
    }

    /// Both mixed kinds, whose ℓ is a + b − ab ((α + θ) a + (α + 2θ) b) / (a + b)².
    ///
    /// Each first derivative is expanded about the end at which it may vanish.
    #[inline(always)]
    fn mixed_kind<V: Real>(&self, a: V, b: V) -> [V; 4] {
        let alpha = self.alpha;
        let [theta, _] = self.thetas;
        let inverse = (a + b).recip();
        let v = a * inverse;
        let w = b * inverse;
        let by_a = v.polynomial(&[
            (1.0 - alpha - 2.0 * theta).max(0.0),
            2.0 * (alpha + 3.0 * theta).max(0.0),
            -alpha - 6.0 * theta,
            2.0 * theta,
        ]);
        let by_b = w.polynomial(&[
            (1.0 - alpha - theta).max(0.0),
            2.0 * alpha,
            3.0 * theta - alpha,
            -2.0 * theta,
        ]);
        [
            a * by_a + b * by_b,
            by_a,
            by_b,
            v * w * inverse * (v * (2.0 * alpha) + w * (2.0 * (alpha + 3.0 * theta).max(0.0))),
        ]
    }
}

impl Dependence for Bivariate {
    #[inline(always)]
    fn stable_tail<V: Real>(&self, a: V, b: V) -> [V; 4] {
        match self.model {
            Model::Mix | Model::Amix => self.mixed_kind(a, b),
            model => self.logistic_kind(a, b, matches!(model, Model::Nlog | Model::Anlog)),
        }
    }

    fn parameters(&self) -> Vec<(&'static str, f64)> {
        self.model
            .names()
            .iter()
            .copied()
            .zip([self.alpha, self.thetas[0], self.thetas[1]])
            .collect()
    }
}

/// The logistic kinds are searched in ln α, for α from 0.01 to 100. The range of `Amix` is a
/// quadrilateral, which is mapped from the unit square.
impl DependenceFamily for Model {
    type Member = Bivariate;

    fn bounds(&self) -> Vec<(f64, f64)> {
        let mut bounds = vec![(0.0, 1.0); self.names().len()];
        match self {
            Self::Log | Self::Alog => bounds[0] = (0.01f64.ln(), 0.0),
            Self::Nlog | Self::Anlog => bounds[0] = (0.01f64.ln(), 100f64.ln()),
            Self::Mix | Self::Amix => {}
        }
        bounds
    }

    fn starts(&self, chi: f64) -> Vec<Vec<f64>> {
        const NEARLY_SYMMETRIC: f64 = 0.95;
        let chi = chi.clamp(0.1, 0.9);
        // Each symmetric model's coordinate that has this χ, which is 2 − 2^α, 2^(−1/α) and α / 2.
        let log = (2.0 - chi).log2().ln();
        let nlog = (-LN_2 / chi.ln()).ln();
        let mix = (2.0 * chi).min(0.9);
        match self {
            Self::Log => vec![vec![log]],
            Self::Nlog => vec![vec![nlog]],
            Self::Mix => vec![vec![mix]],
            Self::Alog => vec![vec![log, NEARLY_SYMMETRIC, NEARLY_SYMMETRIC]],
            Self::Anlog => vec![vec![nlog, NEARLY_SYMMETRIC, NEARLY_SYMMETRIC]],
            Self::Amix => vec![vec![mix; 2]],
        }
    }

    fn member(&self, coordinates: &[f64]) -> Result<Bivariate> {
        ensure!(
            coordinates.len() == self.names().len(),
            InvalidArgument,
            "the {self} model has {} coordinates",
            self.names().len()
        );
        match (self, coordinates) {
            (Self::Amix, &[s, t]) => Bivariate::new(*self, &[s * (1.5 - 0.5 * t), 0.5 * (t - s)]),
            (Self::Mix, _) => Bivariate::new(*self, coordinates),
            (_, &[ln_alpha, first, second]) => {
                Bivariate::new(*self, &[ln_alpha.exp(), first, second])
            }
            _ => Bivariate::new(*self, &[coordinates[0].exp()]),
        }
    }
}

#[cfg(feature = "serde")]
floodfreq_core::stored_as!(Bivariate, |own| {
    model: Model = own.model(),
    parameters: Vec<f64> = own.parameters().into_iter().map(|(_, value)| value).collect(),
} => Self::new(model, &parameters));
