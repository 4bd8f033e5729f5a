//! Is the largest flood a fill value, or far above the rest?
//!
//! One wrong value can multiply the 100-year flood. It may as well be the flood that the design is for, so
//! it is named and never removed.

use floodfreq_core::Warning;
use floodfreq_numerics::private::order;

use super::yardstick;
use crate::report::Floods;

/// A value that looks like a code is taken for one if it is this many times the next.
const FILL_RATIO: f64 = 1.5;
/// The codes that are not all nines: eights, the largest 16-bit numbers, and those of NetCDF and CMIP.
const OTHER_CODES: [f64; 7] = [888.0, 8888.0, 88888.0, 32767.0, 65535.0, 9.96921e36, 1e20];

/// A jump between successive floods is wild if it passes the ratio and is less likely than the chance.
const WILD: [Jump; 2] = [Jump { ratio: 4.0, chance: 0.02 }, Jump { ratio: 2.5, chance: 0.001 }];
/// Several wild values would hide each other, so this many jumps from the top are tried.
const JUMPS_TRIED: usize = 3;
/// The fewest floods below a jump from which to judge it.
const FEWEST_BELOW: usize = 4;

struct Jump {
    ratio: f64,
    chance: f64,
}

pub(super) fn check(floods: &Floods) -> Option<Warning> {
    let mut descending: Vec<f64> =
        floods.values().iter().copied().filter(|&flood| flood > 0.0).collect();
    order::sort(&mut descending);
    descending.reverse();
    let value = *descending.first()?;
    let when = || floods.when(floods.values().iter().position(|&flood| flood == value)?);
    let effect = |next| yardstick::effect_of_those_above(next, floods);

    // How many floods lie above each of the highest jumps.
    let jumps = (1..descending.len()).filter(|&above| descending[above] < descending[above - 1]);
    let next = descending[jumps.clone().next()?];
    if looks_like_a_code(value) && value >= FILL_RATIO * next {
        return Some(Warning::FillValue { value, when: when(), effect: effect(next) });
    }
    let above = jumps.take(JUMPS_TRIED).filter(|&above| is_wild(&descending, above)).last()?;
    let next = descending[above];
    Some(Warning::Outlier { value, when: when(), next, effect: effect(next) })
}

fn looks_like_a_code(value: f64) -> bool {
    let is_near = |code: f64| (value / code - 1.0).abs() < 1e-6;
    let text = value.to_string();
    let is_all_nines = value >= 99.0 && text.bytes().all(|byte| byte == b'9' || byte == b'.');
    is_all_nines || OTHER_CODES.into_iter().any(is_near)
}

/// Under a Pareto tail the spacings j ln(xⱼ / xⱼ₊₁) are independent exponentials. So one of them passes s
/// times the sum of k others with chance (1 + s)⁻ᵏ.
fn is_wild(descending: &[f64], above: usize) -> bool {
    let below = descending.len() - above;
    let ratio = descending[above - 1] / descending[above];
    if below < FEWEST_BELOW.max(above) || WILD.iter().all(|wild| ratio < wild.ratio) {
        return false;
    }
    let spacing = |j: usize| j as f64 * (descending[j - 1] / descending[j]).ln();
    let others = (below / 2).max(FEWEST_BELOW - 1);
    let sum: f64 = (above + 1..=above + others).map(spacing).sum();
    let chance = (1.0 + spacing(above) / sum).powf(-(others as f64));
    WILD.iter().any(|wild| ratio >= wild.ratio && chance < wild.chance)
}
