use floodfreq_numerics::private::special::exp_m1_quotient;

/// The mean, variance, skewness and kurtosis of a distribution. Each is `None` where its integral
/// diverges or it is otherwise undefined.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Moments([Option<f64>; 4]);

impl Moments {
    /// The mean.
    pub fn mean(&self) -> Option<f64> {
        self.0[0]
    }

    /// The variance.
    pub fn variance(&self) -> Option<f64> {
        self.0[1]
    }

    /// The third central moment over the cube of the standard deviation.
    pub fn skewness(&self) -> Option<f64> {
        self.0[2]
    }

    /// The fourth central moment over the squared variance, less the normal distribution's 3.
    pub fn excess_kurtosis(&self) -> Option<f64> {
        self.0[3]
    }

    /// Keeps those of the four values whose order `exists`.
    pub(crate) fn new(values: [f64; 4], exists: impl Fn(f64) -> bool) -> Self {
        Self(std::array::from_fn(|i| exists(i as f64 + 1.0).then_some(values[i])))
    }

    /// From the first four cumulants.
    pub(crate) fn from_cumulants([k1, k2, k3, k4]: [f64; 4], exists: impl Fn(f64) -> bool) -> Self {
        Self::new([k1, k2, k3 / k2 / k2.sqrt(), k4 / k2 / k2], |order| {
            exists(order) && (order < 3.0 || k2 > 0.0)
        })
    }

    /// The moments of (exp(ξY) − 1) / ξ.
    ///
    /// `differences` holds the forward differences of Y's cumulant generating function at 0, in
    /// steps of ξ and divided by ξ to their order. At ξ = 0 they are Y's cumulants, and the result
    /// is arranged so that nothing cancels on the way there.
    pub(crate) fn of_shaped(
        shape: f64,
        differences: [f64; 4],
        exists: impl Fn(f64) -> bool,
    ) -> Self {
        let power = |i: usize| shape.powi(i as i32 + 1);
        let [mean, a2, b3, c4] =
            std::array::from_fn(|i| differences[i] * exp_m1_quotient(power(i) * differences[i]));
        // exp(ξY) over its mean has the raw moments s, s³(1 + b) and s⁶(1 + b)⁴(1 + c), s = 1 + a.
        let a = power(1) * a2;
        let b = power(2) * b3;
        let (skewness, kurtosis) = if a < 1.0 {
            let cube = (1.0 + a).powi(3);
            let cross = 4.0 * cube * shape * b3 * a2 * (3.0 + a * (3.0 + a));
            let top = (shape * b3).powi(2) * (6.0 + b * (4.0 + b)) + (1.0 + b).powi(4) * c4;
            (
                (shape * a2 * a2 * (3.0 + a) + cube * b3) / (a2 * a2.sqrt()),
                a * (16.0 + a * (15.0 + a * (6.0 + a))) + (cross + cube * cube * top) / (a2 * a2),
            )
        } else {
            let [_, second, third, fourth] = std::array::from_fn(|i| power(i) * differences[i]);
            let m3 = (3.0 * second + third).exp();
            let m4 = (6.0 * second + 4.0 * third + fourth).exp();
            (
                shape.signum() * (m3 - 3.0 * a - 1.0) / (a * a.sqrt()),
                (m4 - 4.0 * m3 + 6.0 * a + 3.0) / (a * a) - 3.0,
            )
        };
        Self::new([mean, (2.0 * shape * differences[0]).exp() * a2, skewness, kurtosis], exists)
    }

    /// The moments of location + scale × X, for a positive scale.
    pub(crate) fn rescaled(self, location: f64, scale: f64) -> Self {
        let [mean, variance, skewness, kurtosis] = self.0;
        Self([
            mean.map(|m| location + scale * m),
            variance.map(|v| scale * scale * v),
            skewness,
            kurtosis,
        ])
    }
}
