use floodfreq_core::{Result, ReturnPeriod, ensure};
use floodfreq_distributions::{Binomial, Discrete, NegativeBinomial, Poisson};
use floodfreq_numerics::private::special::{exp_m1_quotient, ln_1p_quotient};
use floodfreq_numerics::random::open_uniform;
use rand::Rng;

use crate::check_draws;

/// The law of a steady process's counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ProcessKind {
    /// Events are independent of each other.
    Poisson,
    /// Events are more regular than that.
    Binomial,
    /// Events come in wet and dry spells.
    NegativeBinomial,
}

/// A steady process of events, with a mean μ a year and a dispersion index I, which is the variance
/// of a count over its mean.
///
/// A year has no event with probability I^(−μ / (I − 1)), whose limit at I = 1 is Poisson's exp(−μ).
///
/// ```
/// use floodfreq_renewal::Process;
///
/// // Three peaks a year, of which a tenth overtop the bank.
/// let overtopping = Process::poisson(3.0)?.thinned(0.1)?;
/// let none_in_ten_years = overtopping.count_probability(0, 10.0)?;
/// assert!((none_in_ten_years - (-3f64).exp()).abs() < 1e-12);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Process {
    rate: f64,
    dispersion: f64,
}

impl Process {
    /// The Poisson process with `rate` events a year.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless `rate` is positive and finite.
    #[inline]
    pub fn poisson(rate: f64) -> Result<Self> {
        ensure!(
            rate.is_normal() && rate > 0.0,
            InvalidArgument,
            "a rate of events must be positive and finite, not {rate}"
        );
        Ok(Self { rate, dispersion: 1.0 })
    }

    /// A year of `trials` equal slots, each of which has an event with probability `p`.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless there is a trial and 1e-9 ≤ `p` < 1.
    pub fn binomial(trials: u32, p: f64) -> Result<Self> {
        ensure!(
            (1e-9..1.0).contains(&p),
            InvalidArgument,
            "the chance of an event in a slot is from 1e-9 to below 1, not {p}"
        );
        Ok(Self { dispersion: 1.0 - p, ..Self::poisson(f64::from(trials) * p)? })
    }

    /// The negative binomial process with `rate` events a year and this dispersion index.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless `rate` is positive and 1 < `dispersion` ≤ 1,000.
    pub fn negative_binomial(rate: f64, dispersion: f64) -> Result<Self> {
        ensure!(
            dispersion > 1.0 && dispersion <= 1e3,
            InvalidArgument,
            "a negative binomial process has a dispersion index above 1 and up to 1,000, not {dispersion}"
        );
        Ok(Self { dispersion, ..Self::poisson(rate)? })
    }

    /// The process with this mean and about this dispersion index: the method of moments. Below 1
    /// the index moves to the nearest that has a whole number of slots a year.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless `rate` is positive and `dispersion` is from 0 to 1,000.
    pub fn from_moments(rate: f64, dispersion: f64) -> Result<Self> {
        let poisson = Self::poisson(rate)?;
        if (dispersion - 1.0).abs() < 1e-6 {
            Ok(poisson)
        } else if (0.0..1.0).contains(&dispersion) {
            let trials = (rate / (1.0 - dispersion)).round().max(rate.floor() + 1.0) as u32;
            Self::binomial(trials, rate / f64::from(trials))
        } else {
            Self::negative_binomial(rate, dispersion)
        }
    }

    /// Which of the three laws this is.
    pub fn kind(&self) -> ProcessKind {
        match self.dispersion {
            1.0 => ProcessKind::Poisson,
            ..1.0 => ProcessKind::Binomial,
            _ => ProcessKind::NegativeBinomial,
        }
    }

    /// The mean number of events a year.
    pub fn rate(&self) -> f64 {
        self.rate
    }

    /// The variance of a count over its mean.
    pub fn dispersion(&self) -> f64 {
        self.dispersion
    }

    /// The process of the events that are kept, each with this probability: the floods that also
    /// exceed a higher level.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless 0 < `share` ≤ 1.
    pub fn thinned(&self, share: f64) -> Result<Self> {
        ensure!(
            share > 0.0 && share <= 1.0,
            InvalidArgument,
            "the share of events kept is above 0 and up to 1, not {share}"
        );
        Ok(Self {
            dispersion: 1.0 + (self.dispersion - 1.0) * share,
            ..Self::poisson(self.rate * share)?
        })
    }

    /// The probability of exactly `count` events in `years`, which for a binomial process are
    /// rounded to whole slots.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless `years` is positive and the mean count at most 1e12.
    pub fn count_probability(&self, count: u64, years: f64) -> Result<f64> {
        Ok(self.count_law(count, years)?.0)
    }

    /// The probability of at most `count` events in `years`.
    ///
    /// # Errors
    ///
    /// As for [`count_probability`](Self::count_probability).
    pub fn count_cdf(&self, count: u64, years: f64) -> Result<f64> {
        Ok(self.count_law(count, years)?.1)
    }

    /// The mean wait for the next event, (I − 1) / (μ ln I).
    pub fn mean_wait(&self) -> f64 {
        self.period_of(1.0).rate().recip()
    }

    /// The probability that the next event comes within `years`. The wait is exponential; for a
    /// binomial process that is exact at whole slots.
    pub fn wait_cdf(&self, years: f64) -> f64 {
        if years < 0.0 { 0.0 } else { -(-years / self.mean_wait()).exp_m1() }
    }

    /// The probability 1 − G with which one peak exceeds the level of this return period: Table 2
    /// of Lang and others (1997). It is 1 for a period that is shorter than the threshold's own.
    #[inline]
    pub fn peak_exceedance(&self, period: ReturnPeriod) -> f64 {
        let share = period.rate() / self.rate;
        (share * exp_m1_quotient((self.dispersion - 1.0) * share)).min(1.0)
    }

    /// Whether the level of this period is rarer than the threshold of the peaks.
    pub fn covers(&self, period: ReturnPeriod) -> bool {
        self.peak_exceedance(period) < 1.0 - 1e-9
    }

    /// The return period of the level that one peak exceeds with this probability.
    pub fn period_of(&self, peak_exceedance: f64) -> ReturnPeriod {
        let rate =
            self.rate * peak_exceedance * ln_1p_quotient((self.dispersion - 1.0) * peak_exceedance);
        ReturnPeriod::from_rate(rate)
    }

    /// The times of the events in `years`, in order. Those of a negative binomial process come in
    /// batches that share a time, which makes its laws hold over any span.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` if `years` is negative or the run would take over 1e8 draws.
    pub fn simulate<R: Rng + ?Sized>(&self, rng: &mut R, years: f64) -> Result<Vec<f64>> {
        check_draws(self.rate * years)?;
        let mut times = Vec::new();
        let mut clock = 0.0;
        let wait = self.mean_wait();
        loop {
            clock -= wait * open_uniform(rng).ln();
            let mut time = clock;
            if self.kind() == ProcessKind::Binomial {
                let slot = (clock * self.size()).floor();
                time = (slot + open_uniform(rng)) / self.size();
                clock = (slot + 1.0) / self.size();
            }
            if time >= years {
                return Ok(times);
            }
            // A logarithmic variate is geometric with a random ratio (Kemp, 1981).
            let more = match self.kind() {
                ProcessKind::NegativeBinomial => {
                    open_uniform(rng).ln() / (-self.dispersion.powf(-open_uniform(rng))).ln_1p()
                }
                _ => 0.0,
            };
            times.extend(std::iter::repeat_n(time, 1 + more as usize));
        }
    }

    /// Lang's γ: the slots, or the negative binomial size, of one year.
    fn size(&self) -> f64 {
        self.rate / (self.dispersion - 1.0).abs()
    }

    fn count_law(&self, count: u64, years: f64) -> Result<(f64, f64)> {
        fn both(law: impl Discrete, count: u64) -> (f64, f64) {
            (law.pmf(count), law.cdf(count))
        }
        ensure!(years > 0.0, InvalidArgument, "a count needs a positive span, not {years} years");
        Ok(match self.kind() {
            // Thinning can leave a process that differs from Poisson's by rounding error.
            _ if (self.dispersion - 1.0).abs() < 1e-9 => {
                both(Poisson::new(self.rate * years)?, count)
            }
            ProcessKind::Binomial => both(
                Binomial::new((self.size() * years).round() as u64, 1.0 - self.dispersion)?,
                count,
            ),
            _ => both(NegativeBinomial::from_mean(self.size() * years, self.rate * years)?, count),
        })
    }
}
