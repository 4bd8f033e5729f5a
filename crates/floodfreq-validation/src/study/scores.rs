//! From a study's sums to its scores.

use std::collections::BTreeMap;
use std::fmt;

use floodfreq_core::ErrorKind;
use floodfreq_core::ReturnPeriod;

use super::Results;
use super::tally::{GROUPS, LevelTally, Moments, pairs_before};

/// A score and its Monte Carlo standard error. Either is NaN if there were too few replicates.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Measured {
    /// The score.
    pub value: f64,
    /// Its standard error.
    pub error: f64,
}

impl fmt::Display for Measured {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.3} ± {:.3}", self.value, self.error)
    }
}

/// How one estimator did.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct MethodScores {
    /// Its name.
    pub name: String,
    /// Its scores at each period, over the replicates that it fitted.
    pub levels: Vec<LevelScores>,
    /// From 1 if it has the least |NBIAS| and NRMSE at every period, to 0 if the most (Shu and Burn,
    /// 2004). The error is a jackknife's.
    pub rank_score: Measured,
    /// The replicates that it did not fit, by kind of error.
    pub failures: Vec<(ErrorKind, usize)>,
    /// The replicates that it fitted but gave no intervals for, by kind of error.
    pub interval_failures: Vec<(ErrorKind, usize)>,
    /// The replicates whose fit carried a warning.
    pub warned: usize,
    /// The mean time for a replicate, with its intervals.
    pub seconds_per_fit: f64,
}

/// How one estimator did at one period, in terms of e = (estimate − truth) / truth.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct LevelScores {
    /// The period.
    pub period: ReturnPeriod,
    /// The mean of e.
    pub nbias: Measured,
    /// The standard deviation of e.
    pub sd: Measured,
    /// The mean of e².
    pub nmse: Measured,
    /// The root of that.
    pub nrmse: Measured,
    /// The share of intervals that held the truth.
    pub coverage: Option<Measured>,
    /// The share that lay above the truth.
    pub too_high: Option<Measured>,
    /// The share that lay below the truth.
    pub too_low: Option<Measured>,
    /// The mean width of the finite ones, over the truth.
    pub width: Option<Measured>,
}

/// One estimator's score less another's, on the replicates that both fitted. Pairing makes the errors
/// far smaller than those of the scores themselves.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Difference {
    /// The period.
    pub period: ReturnPeriod,
    /// In NBIAS.
    pub nbias: Measured,
    /// In NMSE.
    pub nmse: Measured,
}

impl Results {
    /// The scores of each estimator, in the order in which they were added.
    pub fn methods(&self) -> Vec<MethodScores> {
        let (ranks, without): (_, Vec<_>) = (
            self.rank_scores(None),
            (0..GROUPS).map(|group| self.rank_scores(Some(group))).collect(),
        );
        let counts = |counts: &BTreeMap<ErrorKind, u32>| {
            counts.iter().map(|(&kind, &count)| (kind, count as usize)).collect()
        };
        let scores = |(i, name): (usize, &String)| {
            let tally = &self.tally.methods[i];
            let mean = without.iter().map(|ranks| ranks[i]).sum::<f64>() / GROUPS as f64;
            let spread = without.iter().map(|ranks| (ranks[i] - mean).powi(2)).sum::<f64>();
            MethodScores {
                name: name.clone(),
                levels: tally
                    .levels
                    .iter()
                    .zip(self.periods())
                    .map(|(level, period)| level_scores(level, period))
                    .collect(),
                rank_score: Measured {
                    value: ranks[i],
                    error: (spread * (1.0 - 1.0 / GROUPS as f64)).sqrt(),
                },
                failures: counts(&tally.failures),
                interval_failures: counts(&tally.interval_failures),
                warned: tally.warned as usize,
                seconds_per_fit: 1e-9 * self.tally.nanoseconds[i] as f64 / self.range.len() as f64,
            }
        };
        self.identity.methods.iter().enumerate().map(scores).collect()
    }

    /// The scores of `first` less those of `second` at each period, if they name two estimators.
    pub fn difference(&self, first: &str, second: &str) -> Option<Vec<Difference>> {
        let index = |name| self.identity.methods.iter().position(|own| own == name);
        let (i, j) = index(first).zip(index(second)).filter(|(i, j)| i != j)?;
        let signed = |moments| Measured {
            value: mean(moments).value * if i > j { 1.0 } else { -1.0 },
            ..mean(moments)
        };
        let pairs =
            &self.tally.pairs[(pairs_before(i.max(j)) + i.min(j)) * self.identity.periods.len()..];
        Some(
            self.periods()
                .zip(pairs)
                .map(|(period, [plain, squared])| Difference {
                    period,
                    nbias: signed(plain),
                    nmse: signed(squared),
                })
                .collect(),
        )
    }

    fn periods(&self) -> impl Iterator<Item = ReturnPeriod> + '_ {
        let period = |&(years, recurrence): &(f64, bool)| {
            if recurrence { ReturnPeriod::recurrence(years) } else { ReturnPeriod::annual(years) }
        };
        self.identity
            .periods
            .iter()
            .map(move |stored| period(stored).unwrap_or(ReturnPeriod::from_exceedance(1.0)))
    }

    /// Each method's rank score, leaving out one group of replicates if asked.
    fn rank_scores(&self, left_out: Option<usize>) -> Vec<f64> {
        let indices = |level: &LevelTally| {
            let Moments(count, sum, squares) = total(level, left_out);
            [sum.value().abs(), squares.value()]
                .map(|sum| if count > 0 { sum / f64::from(count) } else { f64::INFINITY })
        };
        let all: Vec<Vec<f64>> = self
            .tally
            .methods
            .iter()
            .map(|method| method.levels.iter().flat_map(indices).collect())
            .collect();
        let beaten = |own: &[f64], other: &[f64]| {
            own.iter()
                .zip(other)
                .map(|(a, b)| f64::from(a < b) + 0.5 * f64::from(a == b))
                .sum::<f64>()
                / own.len() as f64
        };
        all.iter()
            .map(|own| {
                (all.iter().map(|other| beaten(own, other)).sum::<f64>() - 0.5)
                    / (all.len() - 1) as f64
            })
            .collect()
    }
}

fn total(level: &LevelTally, left_out: Option<usize>) -> Moments {
    let mut total = Moments::default();
    (0..GROUPS)
        .filter(|&group| Some(group) != left_out)
        .for_each(|group| total.merge(&level.errors[group]));
    total
}

fn mean(Moments(count, sum, squares): &Moments) -> Measured {
    let n = f64::from(*count);
    let value = sum.value() / n;
    Measured { value, error: ((squares.value() / n - value * value).abs() / (n - 1.0)).sqrt() }
}

fn level_scores(level: &LevelTally, period: ReturnPeriod) -> LevelScores {
    let errors = total(level, None);
    let n = f64::from(errors.0);
    let nbias = mean(&errors);
    let nmse = mean(&Moments(errors.0, errors.2.clone(), level.fourth_powers.clone()));
    let root = |square: Measured| Measured {
        value: square.value.sqrt(),
        error: if square.error == 0.0 { 0.0 } else { 0.5 * square.error / square.value.sqrt() },
    };
    let m = nbias.value;
    let variance = nbias.error * nbias.error * n;
    let fourth = (level.fourth_powers.value() - 4.0 * m * level.cubes.value()) / n
        + 6.0 * m * m * nmse.value
        - 3.0 * m.powi(4);
    let intervals: f64 = level.intervals.iter().map(|&count| f64::from(count)).sum();
    let [too_high, coverage, too_low] = level.intervals.map(|count| {
        let value = f64::from(count) / intervals;
        (intervals > 0.0)
            .then(|| Measured { value, error: (value * (1.0 - value) / intervals).sqrt() })
    });
    let sd = root(Measured {
        value: variance,
        error: ((fourth - variance * variance).max(0.0) / n).sqrt(),
    });
    LevelScores {
        period,
        nbias,
        sd,
        nmse,
        nrmse: root(nmse),
        coverage,
        too_high,
        too_low,
        width: coverage.map(|_| mean(&level.widths)),
    }
}
