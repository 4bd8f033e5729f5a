//! The generalised Pareto's maximum likelihood, as a search in one variable (Grimshaw, 1993).
//!
//! For a given θ = ξ / σ the likelihood is greatest at ξ = mean ln(1 + θx). There the log-likelihood is
//! −n (ln σ + ξ + 1). The order of the peaks does not matter, so they need no sort.

use floodfreq_numerics::Expansion;
use floodfreq_numerics::optimise::Newton;
use floodfreq_numerics::private::lanes::{LANES, Program, Row, Wide, in_lanes};
use floodfreq_numerics::vector::{self, Real, Terms};

use super::Excesses;
use crate::Sample;
use crate::likelihood::GEV_SHAPES;

/// σ = ξ / θ is 0 / 0 at θ = 0, and its derivatives lose their digits nearer to that than this. The unit of θ is
/// one over the mean excess.
const LEAST_RATIO: f64 = 1e-3;
/// Beyond a shape of −0.5 the likelihood is irregular, and a second maximum may be near.
const SHAPES: std::ops::Range<f64> = -0.5..GEV_SHAPES.1;
/// The product of this many factors 1 + θx neither overflows nor underflows.
const FACTORS: usize = 16;

/// The scale and the shape. It is `None` wherever the case is not plain, and then the general search decides.
pub(super) fn estimate(excesses: Excesses<'_>) -> Option<[f64; 2]> {
    let Excesses { peaks, threshold } = excesses;
    let n = excesses.count();
    let [not_positive, sum, squares] = vector::sum(&Powers { threshold }, peaks);
    let mean = sum / n;
    let variation = squares / (sum * mean) - 1.0;
    if !(not_positive == 0.0 && n >= 3.0 && variation > 0.01 && Sample::can_span([mean, sum])) {
        return None;
    }
    // In the unit of their mean. The zeros that fill the last row add nothing to any sum.
    let mut rows = vec![[0.0; LANES]; peaks.len().div_ceil(LANES)];
    let inverse = mean.recip();
    rows.as_flattened_mut().iter_mut().zip(excesses.iter()).for_each(|(x, own)| *x = own * inverse);

    let by_moments = (variation - 1.0) / (variation + 1.0);
    let mut climb = Newton::new().climb([by_moments]);
    loop {
        let [ratio] = Expansion::variables(climb.trial());
        if ratio.value.abs() < LEAST_RATIO {
            return None;
        }
        let shape = in_lanes(LnGrowth { rows: &rows, ratio: ratio.value }) * n.recip();
        let scale = shape / ratio;
        let Some(end) = climb.take(Some((scale.ln() + shape) * -n)) else { continue };
        let step = end.ok()?.point()[0] - ratio.value;
        let [scale, shape] =
            [scale, shape].map(|f| f.value + step * (f.gradient[0] + 0.5 * step * f.hessian[0][0]));
        return SHAPES.contains(&shape).then_some([mean * scale, shape]);
    }
}

/// Whether an excess is not positive, itself, and its square.
struct Powers {
    threshold: f64,
}

impl Terms<3> for Powers {
    #[inline(always)]
    fn at<V: Real>(&self, peak: V, _index: V) -> [V; 3] {
        let x = peak - self.threshold;
        [x.constant(1.0).replace(x.above(0.0), 0.0), x, x * x]
    }
}

/// Σ ln(1 + θx) as a function of θ. It is not finite if a value lies outside the support.
struct LnGrowth<'a> {
    rows: &'a [Row],
    ratio: f64,
}

impl Program for LnGrowth<'_> {
    type Output = Expansion<1>;

    #[inline(always)]
    fn run<V: Wide>(self, zero: V) -> Expansion<1> {
        let one = zero.constant(1.0);
        let ratio = zero.constant(self.ratio);
        let [mut value, mut slope, mut bend] = [zero; 3];
        for some in self.rows.as_flattened().chunks(FACTORS * V::WIDTH) {
            // One logarithm serves many factors.
            let mut product = one;
            for x in some.chunks_exact(V::WIDTH) {
                let x = zero.load(x);
                let factor = x.mul_add(ratio, one).at_least(0.0);
                let own_slope = x / factor;
                product = product * factor;
                slope = slope + own_slope;
                bend = own_slope.mul_add(own_slope, bend);
            }
            value = value + product.ln();
        }
        Expansion { value: value.total(), gradient: [slope.total()], hessian: [[-bend.total()]] }
    }
}
