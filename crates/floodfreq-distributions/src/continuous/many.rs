//! Many laws of one family at once, one in each vector lane. They must share their reduced variate.

use floodfreq_core::ReturnPeriod;
use floodfreq_numerics::private::lanes::{RowFunction, map_rows};
use floodfreq_numerics::vector::{self, Real};

use super::Continuous;
use super::shaped::Reduced;

pub(super) fn levels<D: Continuous>(laws: &[D], period: ReturnPeriod) -> Vec<f64> {
    let y = D::from_parameters(0.0, 1.0, 0.0).map_or(f64::NAN, |law| law.return_level(period));
    if !y.is_finite() {
        return laws.iter().map(|law| law.return_level(period)).collect();
    }
    let mut levels: Vec<f64> = laws.iter().map(|law| law.shape() * y).collect();
    vector::exp_m1(&mut levels);
    for (level, law) in levels.iter_mut().zip(laws) {
        let z = if level.abs() < 1e-20 { y } else { *level / law.shape() };
        *level = law.location() + law.scale() * z;
    }
    levels
}

pub(super) fn log_likelihoods(
    reduced: impl Reduced,
    parameters: &[[f64; 3]],
    values: &[f64],
) -> Vec<f64> {
    let [locations, scales, shapes]: [Vec<f64>; 3] =
        std::array::from_fn(|i| parameters.iter().map(|own| own[i]).collect());
    let mut sums = vec![0.0; parameters.len()];
    map_rows(&LogLikelihood { reduced, values }, [&locations, &scales, &shapes], [&mut sums]);
    sums
}

struct LogLikelihood<'a, Y> {
    reduced: Y,
    values: &'a [f64],
}

impl<Y: Reduced> RowFunction<3, 1> for LogLikelihood<'_, Y> {
    /// The sum of ln g(y) − ξy − ln(scale), where g is the density of y = ln(1 + ξz) / ξ.
    #[inline(always)]
    fn at<V: Real>(&self, [location, scale, shape]: [V; 3]) -> [V; 1] {
        /// Stands for a shape of 0, so that one formula serves.
        const LEAST_SHAPE: f64 = 1e-100;
        let shape = shape.replace(shape.abs().below(LEAST_SHAPE), LEAST_SHAPE);
        let slope = shape / scale;
        let inverse = shape.recip();
        let mut sum = scale.ln() * -(self.values.len() as f64);
        // The processor overlaps the steps of two short loops better than those of one long one.
        let mut ln_bases = [sum; 16];
        for values in self.values.chunks(ln_bases.len()) {
            for (&x, ln_base) in values.iter().zip(&mut ln_bases) {
                *ln_base = ((location.constant(x) - location) * slope).ln_1p();
            }
            for &ln_base in &ln_bases[..values.len()] {
                sum = sum + (self.reduced.ln_pdf(ln_base * inverse) - ln_base);
            }
        }
        // A value outside the support has made the sum NaN or infinite.
        [V::select(sum.below(f64::INFINITY), sum, sum.constant(f64::NEG_INFINITY))]
    }
}
