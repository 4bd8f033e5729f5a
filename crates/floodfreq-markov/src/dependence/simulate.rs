//! Chains by inversion of the conditional cdf. Many are advanced together, on the vector path.

use floodfreq_numerics::private::lanes::{RowFunction, map_rows};
use floodfreq_numerics::vector::{self, Real};

use super::Dependence;

/// −ln F along `count` chains of `length`: all their first values, then all their second, and so on.
pub(crate) fn chains(
    model: &impl Dependence,
    count: usize,
    length: usize,
    mut uniform: impl FnMut() -> f64,
) -> Vec<f64> {
    let mut all: Vec<f64> = (0..count * length.min(1)).map(|_| -uniform().ln()).collect();
    let [mut target, mut here, mut low, mut high, mut next, mut next_low, mut next_high] =
        std::array::from_fn(|_| vec![0.0; count]);
    for _ in 1..length {
        let previous = &all[all.len() - count..];
        target.fill_with(&mut uniform);
        vector::ln(&mut target);
        here.copy_from_slice(previous);
        vector::ln(&mut here);
        low.fill(-50.0);
        high.fill(6.0);
        for round in 0..120 {
            // Newton's method can cycle, which later rounds break by bisecting in turn.
            let step = Step { model, bisect: round > 12 && round % 2 == 0 };
            map_rows(
                &step,
                [previous, &target, &here, &low, &high],
                [&mut next, &mut next_low, &mut next_high],
            );
            let settled =
                !step.bisect && here.iter().zip(&next).all(|(old, new)| (old - new).abs() < 1e-7);
            (here, low, high, next, next_low, next_high) =
                (next, next_low, next_high, here, low, high);
            if settled {
                break;
            }
        }
        vector::exp(&mut here);
        all.extend(&here);
    }
    all
}

/// One safeguarded Newton step in ln b towards ln P(B ≥ b | a) = target, on a log-log scale.
struct Step<'a, M> {
    model: &'a M,
    bisect: bool,
}

impl<M: Dependence> RowFunction<5, 3> for Step<'_, M> {
    #[inline(always)]
    fn at<V: Real>(&self, [a, target, ln_b, low, high]: [V; 5]) -> [V; 3] {
        let b = ln_b.exp();
        let [value, by_a, by_b, mixed] = self.model.stable_tail(a, b);
        let hazard = (value - a - by_a.ln()).at_least(1e-300);
        let gap = (hazard / -target).ln();
        let low = V::select(gap.below(0.0), ln_b, low);
        let high = V::select(gap.above(0.0), ln_b, high);
        let newton = ln_b - gap * hazard / (b * (by_b + mixed / by_a));
        let middle = (low + high) * 0.5;
        let usable =
            (newton - low).above(-1e-12) & (newton - high).below(1e-12) & gap.abs().below(30.0);
        [if self.bisect { middle } else { V::select(usable, newton, middle) }, low, high]
    }
}
