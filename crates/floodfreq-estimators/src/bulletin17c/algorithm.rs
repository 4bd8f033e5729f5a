//! The expected moments algorithm (Cohn, Lane and Baier, 1997).
//!
//! Each year that is known only within an interval adds its expected moments under the current law to those of
//! the exact floods. That gives the next law, until it no longer changes.

use std::array::from_fn;

use floodfreq_core::{Result, error};

use super::Moments;
use super::record::{Record, Span};
use super::truncated::{Standard, moved};

/// PeakFQ lets no skew fall below this. There is no ceiling.
const LEAST_SKEW: f64 = -1.41;
const TOLERANCE: f64 = 1e-10;
const MOST_ROUNDS: usize = 3000;

/// How the regional skew enters each step: γ = (1 − share) g + share G.
#[derive(Clone, Copy, Default)]
pub(super) struct Pull {
    pub(super) share: f64,
    pub(super) skew: f64,
}

pub(super) struct Algorithm<'a> {
    record: &'a Record,
    /// The mean of the exact values.
    centre: f64,
    /// The sums of their powers about it, from 0 to 3.
    exact: [f64; 4],
}

impl<'a> Algorithm<'a> {
    pub(super) fn new(record: &'a Record) -> Self {
        let centre = record.exact.iter().sum::<f64>() / record.exact.len() as f64;
        let exact = from_fn(|j| record.exact.iter().map(|x| (x - centre).powi(j as i32)).sum());
        Self { record, centre, exact }
    }

    /// The mean and the deviation of the exact values, with no skew.
    pub(super) fn start(&self) -> Moments {
        let [count, _, squares, _] = self.exact;
        Moments { mean: self.centre, sd: (squares / count).sqrt(), skew: 0.0 }
    }

    /// The moments that a step leaves as they are.
    ///
    /// Plain steps can take hundreds to get there, or cycle. So each round takes two and extrapolates
    /// (Varadhan and Roland, 2008), which also damps a cycle, and keeps that if it came nearer.
    pub(super) fn settle(&self, start: Moments, pull: Pull) -> Result<Moments> {
        let unit = start.sd;
        let moments =
            |[mean, ln_sd, skew]: [f64; 3]| Moments { mean: mean * unit, sd: ln_sd.exp(), skew };
        let point = |own: Moments| [own.mean / unit, own.sd.ln(), own.skew];
        let step = |from: [f64; 3]| point(self.step(moments(from), pull));
        let less = |a: [f64; 3], b: [f64; 3]| from_fn::<f64, 3, _>(|i| a[i] - b[i]);
        let length = |a: [f64; 3]| a.iter().map(|x| x * x).sum::<f64>().sqrt();

        let mut here = step(point(start));
        let mut next = step(here);
        let mut longest = 4.0;
        for _ in 0..MOST_ROUNDS {
            let change = less(next, here);
            if length(change) < TOLERANCE {
                return Ok(moments(next));
            } else if !length(change).is_finite() {
                break;
            }
            let after = step(next);
            let bend = less(less(after, next), change);
            let stride = (length(change) / length(bend)).min(longest);
            let leap = step(from_fn(|i| here[i] + stride * (2.0 * change[i] + stride * bend[i])));
            let beyond = step(leap);
            if length(less(beyond, leap)) < length(change) {
                here = leap;
                next = beyond;
                longest = longest.max(2.0 * stride);
            } else {
                here = after;
                next = step(after);
                longest = (0.5 * stride).max(1.0);
            }
        }
        Err(error!(
            NoConvergence,
            "the expected moments do not settle, as happens when few floods are exact; give a regional \
             skew, or censor fewer years"
        ))
    }

    fn step(&self, from: Moments, pull: Pull) -> Moments {
        let standard = Standard::new(from.skew);
        // The sums of the expected powers of the interval years, about the centre.
        let mut expected = [0.0; 4];
        for span in &self.record.intervals {
            let powers =
                moved(expected_powers(&standard, from, span), from.mean - self.centre, from.sd);
            expected = from_fn(|j| expected[j] + span.years * powers[j]);
        }
        let n = self.record.years;
        let [e, exact_sum, ..] = self.exact;
        let [_, expected_sum, ..] = expected;
        // From the centre to the new mean, about which the other moments are taken.
        let shift = (exact_sum + expected_sum) / n;
        let [.., exact_squares, exact_cubes] = moved(self.exact, -shift, 1.0);
        let [.., expected_squares, expected_cubes] = moved(expected, -shift, 1.0);
        // The corrections for bias apply to the e exact floods, and count only those.
        let variance = (exact_squares * e / (e - 1.0) + expected_squares) / n;
        let third = (exact_cubes * e * e / ((e - 1.0) * (e - 2.0)) + expected_cubes) / n;
        let sd = variance.sqrt();
        let skew = (1.0 - pull.share) * third / sd.powi(3) + pull.share * pull.skew;
        Moments {
            mean: self.centre + shift,
            sd,
            skew: if skew < LEAST_SKEW { LEAST_SKEW } else { skew },
        }
    }
}

/// E[Zʲ] for j up to 3, given that the flood lies in the span.
fn expected_powers(standard: &Standard, law: Moments, span: &Span) -> [f64; 4] {
    /// In standard deviations. The recursion would cancel in a narrower span.
    const NARROWEST: f64 = 1e-4;
    /// Below this the integrals have lost their digits.
    const LEAST_PROBABILITY: f64 = 1e-290;
    let [lower, upper] = [span.lower, span.upper].map(|x| (x - law.mean) / law.sd);
    let at = |z: f64| [1.0, z, z * z, z * z * z];
    if upper - lower < NARROWEST {
        return at(0.5 * (lower + upper));
    }
    let integrals @ [probability, ..]: [f64; 4] = standard.within(lower, upper);
    if probability > LEAST_PROBABILITY {
        integrals.map(|integral| integral / probability)
    } else {
        // A span outside the support collapses to its nearer end.
        at(if upper < 0.0 { upper } else { lower })
    }
}
