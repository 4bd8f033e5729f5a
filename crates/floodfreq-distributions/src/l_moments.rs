use floodfreq_core::{Result, ensure, error};
use floodfreq_numerics::private::quadrature;
use floodfreq_numerics::private::special::Tails;

/// The first two L-moments and up to three L-moment ratios (Hosking, 1990), of a distribution or
/// of a sample.
///
/// A distribution always gives all five. A sample gives no more than it has values.
///
/// ```
/// use floodfreq_distributions::{Continuous, GeneralisedLogistic, LMoments};
///
/// // A published mean, L-CV and L-skewness are enough to fit a law.
/// let published = LMoments::new(250.0, 0.2 * 250.0, &[0.15])?;
/// let law = GeneralisedLogistic::from_l_moments(&published)?;
/// assert_eq!(law.shape(), 0.15);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LMoments {
    l1: f64,
    l2: f64,
    ratios: [Option<f64>; 3],
}

impl LMoments {
    /// From the mean `l1`, the L-scale `l2`, and as many of the ratios t₃, t₄, t₅ as are known.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` if a value is not finite, `l2` is not positive, or there are more than
    /// three ratios.
    #[inline]
    pub fn new(l1: f64, l2: f64, ratios: &[f64]) -> Result<Self> {
        ensure!(
            l1.is_finite() && l2.is_finite() && l2 > 0.0 && ratios.iter().all(|t| t.is_finite()),
            InvalidArgument,
            "L-moments must be finite with a positive L-scale, not l1 = {l1}, l2 = {l2} and ratios {ratios:?}"
        );
        ensure!(
            ratios.len() <= 3,
            InvalidArgument,
            "at most the ratios t3, t4 and t5 are used, not {}",
            ratios.len()
        );
        Ok(Self { l1, l2, ratios: std::array::from_fn(|i| ratios.get(i).copied()) })
    }

    /// λ₁, the mean.
    pub fn l1(&self) -> f64 {
        self.l1
    }

    /// λ₂, the L-scale: half the mean distance between two values.
    pub fn l2(&self) -> f64 {
        self.l2
    }

    /// τ = λ₂ / λ₁, the L-CV.
    pub fn l_cv(&self) -> f64 {
        self.l2 / self.l1
    }

    /// τ₃ = λ₃ / λ₂, the L-skewness.
    pub fn t3(&self) -> Option<f64> {
        self.ratios[0]
    }

    /// τ₄ = λ₄ / λ₂, the L-kurtosis.
    pub fn t4(&self) -> Option<f64> {
        self.ratios[1]
    }

    /// τ₅ = λ₅ / λ₂.
    pub fn t5(&self) -> Option<f64> {
        self.ratios[2]
    }

    /// From λ₁ to λ₅.
    pub(crate) fn from_lambdas([l1, l2, l3, l4, l5]: [f64; 5]) -> Self {
        Self { l1, l2, ratios: [l3, l4, l5].map(|l| Some(l / l2)) }
    }

    /// The L-moments of location + scale × X. A negative scale mirrors the distribution.
    pub(crate) fn rescaled(self, location: f64, scale: f64) -> Self {
        let [t3, t4, t5] = self.ratios;
        let odd = |t: Option<f64>| t.map(|t| t * scale.signum());
        Self {
            l1: location + scale * self.l1,
            l2: scale.abs() * self.l2,
            ratios: [odd(t3), t4, odd(t5)],
        }
    }

    /// The location and scale that give these L-moments to a law whose own are `l1` and `l2`.
    pub(crate) fn location_and_scale(&self, [l1, l2]: [f64; 2]) -> (f64, f64) {
        let scale = self.l2 / l2;
        (self.l1 - scale * l1, scale)
    }

    /// The first `N` ratios, for fitting the named family.
    pub(crate) fn ratios_for<const N: usize>(&self, family: &str) -> Result<[f64; N]> {
        let mut ratios = [0.0; N];
        for (ratio, known) in ratios.iter_mut().zip(self.ratios) {
            *ratio = known.ok_or_else(|| {
                error!(
                    InvalidArgument,
                    "fitting the {family} distribution needs L-moment ratios up to t{}",
                    N + 2
                )
            })?;
        }
        // The margin refuses a ratio that is ±1 but for rounding.
        ensure!(
            ratios[0].abs() < 1.0 - 1e-10,
            NoSolution,
            "no {family} distribution has the L-skewness {:.4}, which must lie strictly between -1 and 1; \
             a sample reaches that bound when all its values but one are equal",
            ratios[0]
        );
        if let Some(&t4) = ratios.get(1) {
            let bound = 0.25 * (5.0 * ratios[0] * ratios[0] - 1.0);
            ensure!(
                t4 > bound,
                NoSolution,
                "no {family} distribution has the L-kurtosis {t4:.4}: it is not above the lower bound of all \
                 distributions, (5 t3^2 - 1) / 4 = {bound:.4}; use a family with fewer parameters"
            );
        }
        Ok(ratios)
    }
}

/// λ₁ to λ₅ by integrating a quantile function against the shifted Legendre polynomials.
pub(crate) fn integrate_lambdas(quantile: impl Fn(Tails) -> f64) -> [f64; 5] {
    quadrature::unit_interval(|lower, upper| {
        let x = quantile(Tails { lower, upper });
        let u = lower - upper;
        let square = u * u;
        [
            1.0,
            u,
            1.5 * square - 0.5,
            u * (2.5 * square - 1.5),
            square * (4.375 * square - 3.75) + 0.375,
        ]
        .map(|p| p * x)
    })
}
