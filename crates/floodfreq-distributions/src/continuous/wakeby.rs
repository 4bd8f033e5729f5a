use floodfreq_core::{Result, ensure};
use floodfreq_numerics::private::special::ShapeMap;
use floodfreq_numerics::roots;
use floodfreq_numerics::vector::{self, Function, Real};
use rand::Rng;

use super::sorted::{fill_sorted_ln_cdf, map_sorted};
use super::{Continuous, Gpd, gpd, probability};
use crate::{LMoments, Moments};

/// The five-parameter Wakeby distribution of Houghton (1978), defined by its quantile function
///
/// x = location + α (1 − (1 − F)^β) / β + γ ((1 − F)^(−δ) − 1) / δ.
///
/// The parameters are those of Hosking and Wallis (1997). The second term governs the upper tail,
/// so [`scale`](Continuous::scale) is γ and [`shape`](Continuous::shape) is δ.
///
/// ```
/// use floodfreq_distributions::{Continuous, Gpd, Wakeby};
///
/// // Without its first term it is a generalised Pareto.
/// let wakeby = Wakeby::new(100.0, 0.0, 0.0, 30.0, 0.1)?;
/// assert!((wakeby.quantile(0.99) - Gpd::new(100.0, 30.0, 0.1)?.quantile(0.99)).abs() < 1e-9);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq)]
pub struct Wakeby {
    location: f64,
    alpha: f64,
    body: ShapeMap,
    gamma: f64,
    tail: ShapeMap,
}

impl Wakeby {
    /// The distribution with these parameters.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless all are finite and the quantile function increases: γ ≥ 0,
    /// α + γ ≥ 0, and β + δ > 0 when both terms are present.
    pub fn new(location: f64, alpha: f64, beta: f64, gamma: f64, delta: f64) -> Result<Self> {
        let parameters = [location, alpha, beta, gamma, delta];
        ensure!(
            parameters.iter().all(|x| x.is_finite()),
            InvalidArgument,
            "the parameters of a Wakeby distribution must be finite, not {parameters:?}"
        );
        let broken = broken_bound(alpha, beta, gamma, delta);
        ensure!(
            broken.is_none(),
            InvalidArgument,
            "the Wakeby parameters {parameters:?} break the bound {}",
            broken.unwrap_or_default()
        );
        // The exponent of an absent term is set to zero, so that it cannot overflow.
        let map = |weight: f64, shape: f64| ShapeMap::new(if weight == 0.0 { 0.0 } else { shape });
        Ok(Self { location, alpha, body: map(alpha, -beta), gamma, tail: map(gamma, delta) })
    }

    /// α, the scale of the first term.
    pub fn alpha(&self) -> f64 {
        self.alpha
    }

    /// β, the exponent of the first term. It is 0 if α is.
    pub fn beta(&self) -> f64 {
        0.0 - self.body.shape()
    }

    /// γ, the scale of the second term.
    pub fn gamma(&self) -> f64 {
        self.gamma
    }

    /// δ, the exponent of the second term. It is 0 if γ is.
    pub fn delta(&self) -> f64 {
        self.tail.shape()
    }

    /// How far above the location the quantile lies, at y = −ln(1 − F).
    #[inline(always)]
    fn rise<V: Real>(&self, y: V) -> V {
        if self.gamma == 0.0 {
            return self.body.apply(y) * self.alpha;
        }
        let tail = self.tail.apply(y) * self.gamma;
        if self.alpha == 0.0 {
            return tail;
        }
        // The tail term dominates, even where a negative α makes the other one −∞.
        V::select(tail.equals(f64::INFINITY), tail, self.body.apply(y) * self.alpha + tail)
    }

    /// The logarithm of the slope of `rise`.
    fn ln_slope(&self, y: f64) -> f64 {
        let body = self.body.shape();
        let tail = self.tail.shape();
        match (self.alpha == 0.0, self.gamma == 0.0) {
            (_, true) => self.alpha.ln() + body * y,
            (true, _) => self.gamma.ln() + tail * y,
            _ => (self.gamma + self.alpha * ((body - tail) * y).exp()).ln() + tail * y,
        }
    }

    /// −ln(1 − F) at x.
    fn reduce(&self, x: f64) -> f64 {
        let rise = x - self.location;
        if rise <= 0.0 {
            return 0.0;
        } else if x >= self.isf(0.0) {
            return f64::INFINITY;
        }
        // In logarithms the equation is close to linear at both ends.
        let equation = |ln_y: f64| {
            let y = ln_y.exp();
            let found = self.rise(y);
            ((found / rise).ln(), y * self.ln_slope(y).exp() / found)
        };
        let start = (rise / (self.alpha.abs() + self.gamma)).ln().min(1.0);
        // Only a NaN, or a level within rounding of an end, has no root.
        let end = if x.is_nan() {
            x
        } else if start < -700.0 {
            0.0
        } else {
            f64::INFINITY
        };
        roots::newton(equation, start, (-708.0, 709.0), 1e-14).map_or(end, f64::exp)
    }

    fn has_moment(&self, order: f64) -> bool {
        order * self.body.shape() < 1.0 && order * self.tail.shape() < 1.0
    }
}

sampled_by_inversion!(Wakeby: location, alpha, beta, gamma, delta);

fn broken_bound(alpha: f64, beta: f64, gamma: f64, delta: f64) -> Option<&'static str> {
    [
        (gamma >= 0.0, "gamma >= 0"),
        (alpha + gamma >= 0.0, "alpha + gamma >= 0"),
        (alpha != 0.0 || gamma != 0.0, "alpha or gamma != 0"),
        (beta + delta > 0.0 || alpha == 0.0 || gamma == 0.0, "beta + delta > 0"),
    ]
    .into_iter()
    .find_map(|(holds, bound)| (!holds).then_some(bound))
}

macro_rules! quantile_functions {
    ($($name:ident($p:ident) = $y:expr;)+) => {$(
        struct $name<'a>(&'a Wakeby);

        impl Function for $name<'_> {
            #[inline(always)]
            fn at<V: Real>(&self, $p: V) -> V {
                self.0.rise($y) + self.0.location
            }
        }
    )+};
}

quantile_functions! {
    Quantile(p) = -(-probability(p)).ln_1p();
    Isf(p) = -probability(p).ln();
    AtLnCdf(ln_cdf) = -(-ln_cdf.exp_m1()).ln();
}

impl Continuous for Wakeby {
    const NAME: &'static str = "Wakeby";
    const PARAMETERS: usize = 5;

    #[inline]
    fn from_list(parameters: &[f64]) -> Option<Result<Self>> {
        let &[location, gamma, delta, alpha, beta] = parameters else { return None };
        Some(Self::new(location, alpha, beta, gamma, delta))
    }

    fn from_parameters(location: f64, scale: f64, shape: f64) -> Result<Self> {
        Self::new(location, 0.0, 0.0, scale, shape)
    }

    fn parameters(&self) -> Vec<(&'static str, f64)> {
        super::three_named(self)
            .into_iter()
            .chain([("alpha", self.alpha()), ("beta", self.beta())])
            .collect()
    }

    fn location(&self) -> f64 {
        self.location
    }

    fn scale(&self) -> f64 {
        self.gamma
    }

    fn shape(&self) -> f64 {
        self.delta()
    }

    fn ln_pdf(&self, x: f64) -> f64 {
        let y = self.reduce(x);
        if x < self.location || y == f64::INFINITY {
            f64::NEG_INFINITY
        } else {
            -y - self.ln_slope(y)
        }
    }

    fn cdf(&self, x: f64) -> f64 {
        -(-self.reduce(x)).exp_m1()
    }

    fn sf(&self, x: f64) -> f64 {
        (-self.reduce(x)).exp()
    }

    fn quantile(&self, p: f64) -> f64 {
        Quantile(self).at(p)
    }

    fn isf(&self, p: f64) -> f64 {
        Isf(self).at(p)
    }

    fn quantile_each(&self, values: &mut [f64]) {
        vector::map(&Quantile(self), values);
    }

    fn isf_each(&self, values: &mut [f64]) {
        vector::map(&Isf(self), values);
    }

    fn fill_sorted<R: Rng + ?Sized>(&self, rng: &mut R, values: &mut [f64]) {
        fill_sorted_ln_cdf(rng, values);
        map_sorted(&AtLnCdf(self), values);
    }

    fn moments(&self) -> Moments {
        // mixed[i][j] is the mean of the first term to the i and the second to the j. Since y is
        // exponential, such a product has the same mean as its derivative, which gives a recurrence.
        let mut mixed = [[1.0; 5]; 5];
        let mut raw = [0.0; 5];
        for (i, j) in (0..5).flat_map(|i| (0..5 - i).map(move |j| (i, j))).skip(1) {
            let a = i as f64;
            let c = j as f64;
            let lower =
                a * self.alpha * mixed[i.max(1) - 1][j] + c * self.gamma * mixed[i][j.max(1) - 1];
            mixed[i][j] = lower / (1.0 - a * self.body.shape() - c * self.tail.shape());
            let binomial: f64 = (1..=j).map(|k| (i + k) as f64 / k as f64).product();
            raw[i + j] += binomial * mixed[i][j];
        }
        let [_, m1, m2, m3, m4] = raw;
        let k2 = m2 - m1 * m1;
        let k3 = m3 - m1 * (3.0 * k2 + m1 * m1);
        let k4 = m4 - 3.0 * k2 * k2 - m1 * (4.0 * k3 + m1 * (6.0 * k2 + m1 * m1));
        Moments::from_cumulants([self.location + m1, k2, k3, k4], |order| self.has_moment(order))
    }

    fn l_moments(&self) -> Option<LMoments> {
        let body = gpd::lambdas(self.body.shape());
        let tail = gpd::lambdas(self.tail.shape());
        let lambdas = std::array::from_fn(|r| self.alpha * body[r] + self.gamma * tail[r]);
        self.has_moment(1.0).then(|| LMoments::from_lambdas(lambdas).rescaled(self.location, 1.0))
    }

    /// The closed form of Hosking and Wallis (1997, appendix A.11).
    fn from_l_moments(l_moments: &LMoments) -> Result<Self> {
        let [t3, t4, t5] = l_moments.ratios_for(Self::NAME)?;
        // The ratios of a generalised Pareto distribution leave the second term undetermined.
        let pareto = Gpd::from_l_moments(l_moments)?;
        let [_, l2, _, l4, l5] = gpd::lambdas(pareto.shape());
        if (l4 / l2 - t4).abs().max((l5 / l2 - t5).abs()) < 1e-12 {
            return Self::new(pareto.location(), 0.0, 0.0, pareto.scale(), pareto.shape());
        }
        let n =
            [3.0 - 25.0 * t3 + 32.0 * t4, -3.0 + 5.0 * t3 + 8.0 * t4, 3.0 + 5.0 * t3 + 2.0 * t4];
        let c = [
            7.0 - 85.0 * t3 + 203.0 * t4 - 125.0 * t5,
            -7.0 + 25.0 * t3 + 7.0 * t4 - 25.0 * t5,
            7.0 + 5.0 * t3 - 7.0 * t4 - 5.0 * t5,
        ];
        // β and −δ are the roots of a quadratic, taken in the form that does not cancel.
        let minor = |i: usize, j: usize| n[i] * c[j] - n[j] * c[i];
        let square = minor(1, 2);
        let linear = minor(0, 2);
        let constant = minor(0, 1);
        let q =
            -0.5 * (linear + (linear * linear - 4.0 * square * constant).sqrt().copysign(linear));
        let beta = (q / square).max(constant / q);
        let delta = -(q / square).min(constant / q);
        let unit = l_moments.l2() / (4.0 * (beta + delta));
        let alpha =
            unit * (1.0 + beta) * (2.0 + beta) * (3.0 + beta) * (1.0 + delta - (3.0 - delta) * t3);
        let gamma =
            unit * (1.0 - delta) * (2.0 - delta) * (3.0 - delta) * ((3.0 + beta) * t3 - 1.0 + beta);
        let broken = match delta {
            _ if !(alpha + gamma).is_finite() => Some("that beta and delta be real and distinct"),
            1.0.. => Some("delta < 1"),
            _ => broken_bound(alpha, beta, gamma, delta),
        };
        ensure!(
            broken.is_none(),
            NoSolution,
            "no Wakeby distribution has the L-moment ratios {t3:.4}, {t4:.4} and {t5:.4}: they break the bound \
             {}; use the Kappa or the generalised Pareto",
            broken.unwrap_or_default()
        );
        Self::new(
            l_moments.l1() - alpha / (1.0 + beta) - gamma / (1.0 - delta),
            alpha,
            beta,
            gamma,
            delta,
        )
    }
}
