//! The standard normal distribution.

use std::f64::consts::FRAC_1_SQRT_2;

use crate::vector::Real;

/// ln √(2π).
pub const LN_SQRT_2PI: f64 = 0.9189385332046728;

/// The error function.
pub fn erf(x: f64) -> f64 {
    ::special::Error::error(x)
}

/// Φ(z). The upper tail is Φ(−z).
pub fn normal_cdf(z: f64) -> f64 {
    0.5 * ::special::Error::compl_error(-z * FRAC_1_SQRT_2)
}

/// Φ⁻¹(p), by the rational approximations of Wichura (1988). The point with upper tail p is −Φ⁻¹(p).
#[allow(clippy::excessive_precision, reason = "the coefficients as they were published")]
pub fn normal_quantile(p: f64) -> f64 {
    #[rustfmt::skip]
    const CENTRE: [[f64; 8]; 2] = [
        [3.387132872796366608, 133.14166789178437745, 1971.5909503065514427, 13731.693765509461125,
         45921.953931549871457, 67265.770927008700853, 33430.575583588128105, 2509.0809287301226727],
        [1.0, 42.313330701600911252, 687.1870074920579083, 5394.1960214247511077,
         21213.794301586595867, 39307.89580009271061, 28729.085735721942674, 5226.495278852854561],
    ];
    #[rustfmt::skip]
    const NEAR: [[f64; 8]; 2] = [
        [1.42343711074968357734, 4.6303378461565452959, 5.7694972214606914055, 3.64784832476320460504,
         1.27045825245236838258, 0.24178072517745061177, 0.0227238449892691845833, 7.7454501427834140764e-4],
        [1.0, 2.05319162663775882187, 1.6763848301838038494, 0.68976733498510000455,
         0.14810397642748007459, 0.0151986665636164571966, 5.475938084995344946e-4, 1.05075007164441684324e-9],
    ];
    #[rustfmt::skip]
    const FAR: [[f64; 8]; 2] = [
        [6.6579046435011037772, 5.4637849111641143699, 1.7848265399172913358, 0.29656057182850489123,
         0.026532189526576123093, 0.0012426609473880784386, 2.71155556874348757815e-5, 2.01033439929228813265e-7],
        [1.0, 0.59983220655588793769, 0.13692988092273580531, 0.0148753612908506148525,
         7.868691311456132591e-4, 1.8463183175100546818e-5, 1.4215117583164458887e-7, 2.04426310338993978564e-15],
    ];
    let ratio = |x: f64, [above, below]: &[[f64; 8]; 2]| x.polynomial(above) / x.polynomial(below);
    let centred = p - 0.5;
    if centred.abs() <= 0.425 {
        return centred * ratio(0.180625 - centred * centred, &CENTRE);
    }
    let r = (-p.min(1.0 - p).ln()).sqrt();
    let size = if r == f64::INFINITY {
        r
    } else if r <= 5.0 {
        ratio(r - 1.6, &NEAR)
    } else {
        ratio(r - 5.0, &FAR)
    };
    size.copysign(centred)
}
