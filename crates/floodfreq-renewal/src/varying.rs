use std::f64::consts::TAU;
use std::ops::Range;

use floodfreq_core::{Result, ensure, error};
use floodfreq_numerics::private::quadrature::gauss_legendre;
use floodfreq_numerics::private::special::exp_m1_quotient;
use floodfreq_numerics::random::open_uniform;
use floodfreq_numerics::{linalg, roots};
use floodfreq_series::Peaks;
use ndarray::{Array1, Array2};
use rand::Rng;

use crate::{Process, check_draws, dates};

/// A Poisson process whose intensity follows the seasons, a trend, or both. Times are decimal years.
///
/// μ(t) = rate × exp(trend × (t − origin) + Σ aⱼ cos 2πjt + bⱼ sin 2πjt).
///
/// On the [`operational_time`](Self::operational_time) scale it is a steady Poisson process of rate
/// 1 (Borgman, 1963).
///
/// ```
/// use floodfreq_renewal::VaryingPoisson;
///
/// // Two floods a year in 2000, and 1% more each year.
/// let process = VaryingPoisson::new(2.0)?.with_trend(0.01, 2000.0)?;
/// assert!((process.intensity(2000.0) - 2.0).abs() < 1e-12);
/// assert!(process.averaged(2050.0..2080.0)?.rate() > 3.0);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct VaryingPoisson {
    rate: f64,
    origin: f64,
    trend: f64,
    harmonics: Vec<[f64; 2]>,
}

impl VaryingPoisson {
    const MOST_HARMONICS: usize = 6;
    /// Integrals over time are taken in pieces of at most a month.
    const PIECES_A_YEAR: f64 = 12.0;

    /// A steady process, to which seasons and a trend can be added.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless `rate` is positive and finite.
    pub fn new(rate: f64) -> Result<Self> {
        Ok(Self {
            rate: Process::poisson(rate)?.rate(),
            origin: 0.0,
            trend: 0.0,
            harmonics: Vec::new(),
        })
    }

    /// Multiplies the intensity by exp(`per_year` × (t − `origin`)).
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless `origin` is finite and `per_year` within ±10.
    pub fn with_trend(self, per_year: f64, origin: f64) -> Result<Self> {
        ensure!(
            per_year.abs() <= 10.0 && origin.is_finite(),
            InvalidArgument,
            "a trend of {per_year} a year from {origin} is out of range"
        );
        Ok(Self { trend: per_year, origin, ..self })
    }

    /// Sets [aⱼ, bⱼ] for each harmonic, starting with the yearly one.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` for more than six, or a coefficient beyond ±50.
    pub fn with_harmonics(self, harmonics: &[[f64; 2]]) -> Result<Self> {
        ensure!(
            harmonics.len() <= Self::MOST_HARMONICS
                && harmonics.as_flattened().iter().all(|c| c.abs() <= 50.0),
            InvalidArgument,
            "there may be up to six harmonics with coefficients within ±50, not {harmonics:?}"
        );
        Ok(Self { harmonics: harmonics.to_vec(), ..self })
    }

    /// Fits this many harmonics, and a trend if asked, to dated peaks by maximum likelihood. Gaps
    /// are left out of the observed time.
    ///
    /// # Errors
    ///
    /// `Unsupported` if the peaks have no dates; `InvalidArgument` for more than six harmonics;
    /// `NoSolution` if the events are too few or too bunched to fix them.
    pub fn fit(peaks: &Peaks, harmonics: usize, trend: bool) -> Result<Self> {
        ensure!(
            harmonics <= Self::MOST_HARMONICS,
            InvalidArgument,
            "there may be up to six harmonics, not {harmonics}"
        );
        let (times, coverage) = dates(peaks)?;
        let start = coverage.period().start.decimal_year();
        let end = coverage.period().end.decimal_year();
        let origin = 0.5 * (start + end);
        let reach = 0.5 * (end - start);
        let terms = |t: f64| -> Array1<f64> {
            let seasons = (0..harmonics).flat_map(|j| waves(j, t));
            [1.0].into_iter().chain(seasons).chain(trend.then_some((t - origin) / reach)).collect()
        };
        let observed =
            times.iter().fold(0.0 * terms(origin), |sum, time| sum + terms(time.decimal_year()));
        // The midpoint rule is very accurate for a periodic integrand, and the trend is slow.
        let nodes: Vec<(f64, f64)> = coverage
            .spans()
            .iter()
            .flat_map(|span| pieces(span.start.decimal_year()..span.end.decimal_year(), 120.0))
            .map(|piece| (0.5 * (piece.start + piece.end), piece.end - piece.start))
            .collect();
        let mut design = Array2::zeros([nodes.len(), observed.len()]);
        design
            .rows_mut()
            .into_iter()
            .zip(&nodes)
            .for_each(|(mut row, &(t, _))| row.assign(&terms(t)));
        let exposure: Array1<f64> =
            nodes.iter().map(|&(_, length)| length * peaks.rate()).collect();
        let fitted = poisson_regression(&design, &exposure, &observed).and_then(|beta| {
            let pairs: Vec<[f64; 2]> =
                (0..harmonics).map(|j| [beta[1 + 2 * j], beta[2 + 2 * j]]).collect();
            let slope = if trend { beta[beta.len() - 1] / reach } else { 0.0 };
            Self::new(peaks.rate() * beta[0].exp())
                .and_then(|steady| steady.with_harmonics(&pairs)?.with_trend(slope, origin))
                .ok()
        });
        fitted.ok_or_else(|| {
            error!(
                NoSolution,
                "{} events do not fix so many terms of the intensity; use fewer harmonics",
                times.len()
            )
        })
    }

    /// The trend in the logarithm of the intensity, a year.
    pub fn trend(&self) -> f64 {
        self.trend
    }

    /// [aⱼ, bⱼ] for each harmonic.
    pub fn harmonics(&self) -> &[[f64; 2]] {
        &self.harmonics
    }

    /// μ(t), in events a year.
    pub fn intensity(&self, t: f64) -> f64 {
        let seasons = self.harmonics.iter().enumerate().map(|(j, [a, b])| {
            let [cos, sin] = waves(j, t);
            a * cos + b * sin
        });
        self.rate * (self.trend * (t - self.origin) + seasons.sum::<f64>()).exp()
    }

    /// The mean number of events from `start` to `t`.
    pub fn operational_time(&self, start: f64, t: f64) -> f64 {
        // Each whole year has exp(trend) times the events of the one before.
        let whole = (t - start).floor();
        let part = (t - start).rem_euclid(1.0);
        let years = whole * exp_m1_quotient(self.trend * whole) / exp_m1_quotient(self.trend);
        let within = |length| self.integrate(start..start + length, |_| 1.0);
        within(1.0) * years + (self.trend * whole).exp() * within(part)
    }

    /// The time by which the mean number of events since `start` reaches `operational_time`.
    ///
    /// # Errors
    ///
    /// `NoSolution` if it is negative, or is not reached within a million years.
    pub fn calendar_time(&self, start: f64, operational_time: f64) -> Result<f64> {
        let gap = |t| self.operational_time(start, t) - operational_time;
        roots::increasing(gap, start, 1.0, (start, start + 1e6), 1e-12)
    }

    /// The steady process that has the same counts over this span. Use it for their law, and with
    /// [`AnnualMaximum`](crate::AnnualMaximum) for the maximum of a given year.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` if the span is empty or not finite.
    pub fn averaged(&self, span: Range<f64>) -> Result<Process> {
        Process::poisson(self.operational_time(span.start, span.end) / (span.end - span.start))
    }

    /// The probability that the next event after `start` comes within `years`.
    pub fn wait_cdf(&self, start: f64, years: f64) -> f64 {
        if years < 0.0 { 0.0 } else { -(-self.operational_time(start, start + years)).exp_m1() }
    }

    /// The probability that no peak in the year from `start` exceeds a level, when a peak at time t
    /// does so with probability `exceedance(t)`: equation 34 of Lang and others (1997).
    pub fn annual_maximum_cdf(&self, start: f64, exceedance: impl Fn(f64) -> f64) -> f64 {
        (-self.integrate(start..start + 1.0, exceedance)).exp()
    }

    /// The times of the events in a span, in order, by thinning (Lewis and Shedler, 1979).
    ///
    /// # Errors
    ///
    /// `InvalidArgument` if the span runs backwards or the run would take over 1e8 draws.
    pub fn simulate<R: Rng + ?Sized>(&self, rng: &mut R, span: Range<f64>) -> Result<Vec<f64>> {
        let seasons: f64 = self.harmonics.iter().map(|[a, b]| a.hypot(*b)).sum();
        let trend =
            (self.trend * (span.start - self.origin)).max(self.trend * (span.end - self.origin));
        let highest = self.rate * (seasons + trend).exp();
        check_draws(highest * (span.end - span.start))?;
        let mut times = Process::poisson(highest)?.simulate(rng, span.end - span.start)?;
        times.retain_mut(|t| {
            *t += span.start;
            open_uniform(rng) * highest < self.intensity(*t)
        });
        Ok(times)
    }

    /// The integral of the intensity times `weight`, over at most a year.
    fn integrate(&self, span: Range<f64>, weight: impl Fn(f64) -> f64) -> f64 {
        let over = |piece: Range<f64>| {
            gauss_legendre(|t| self.intensity(t) * weight(t), piece.start, piece.end)
        };
        pieces(span, Self::PIECES_A_YEAR).map(over).sum()
    }
}

/// The cosine and sine of harmonic number `j` + 1.
fn waves(j: usize, t: f64) -> [f64; 2] {
    let (sin, cos) = (TAU * (j + 1) as f64 * t.fract()).sin_cos();
    [cos, sin]
}

/// A span cut into equal pieces, at least `per_year` of them a year.
fn pieces(span: Range<f64>, per_year: f64) -> impl Iterator<Item = Range<f64>> {
    let count = ((span.end - span.start) * per_year).ceil().max(1.0);
    let at = move |i: usize| span.start + (span.end - span.start) * i as f64 / count;
    (0..count as usize).map(move |i| at(i)..at(i + 1))
}

/// The β that maximises observed · β − Σ exposure × exp(design β), which is concave.
fn poisson_regression(
    design: &Array2<f64>,
    exposure: &Array1<f64>,
    observed: &Array1<f64>,
) -> Option<Array1<f64>> {
    let mut beta = Array1::zeros(observed.len());
    for _ in 0..100 {
        let means = exposure * design.dot(&beta).exp();
        let weighted = &design.t() * &means;
        let step = linalg::positive_inverse(weighted.dot(design).view())
            .ok()?
            .dot(&(observed - design.t().dot(&means)));
        let size = step.abs().sum();
        beta += &(step / size.max(1.0));
        if size < 1e-9 {
            return Some(beta);
        }
    }
    None
}
