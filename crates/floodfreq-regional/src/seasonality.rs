use std::f64::consts::TAU;

use floodfreq_core::{Result, ensure};
use floodfreq_series::Time;

/// When in the year floods come, as the mean of their dates on a circle (Burn, 1997).
///
/// ```
/// use floodfreq_regional::Seasonality;
/// use floodfreq_series::Time;
///
/// let dates = [Time::from_date(2001, 12, 22)?, Time::from_date(2003, 1, 21)?];
/// assert!((365.0 * Seasonality::new(&dates)?.mean_date() - 5.0).abs() < 1e-9);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Seasonality {
    point: [f64; 2],
    count: f64,
}

impl Seasonality {
    /// From the dates of floods.
    ///
    /// # Errors
    ///
    /// `TooFewValues` if there are none.
    pub fn new(dates: &[Time]) -> Result<Self> {
        ensure!(!dates.is_empty(), TooFewValues, "seasonality needs the date of a flood");
        let count = dates.len() as f64;
        let mean = |wave: fn(f64) -> f64| {
            dates.iter().map(|date| wave(TAU * date.decimal_year().rem_euclid(1.0))).sum::<f64>()
                / count
        };
        Ok(Self { point: [mean(f64::cos), mean(f64::sin)], count })
    }

    /// The mean cosine and sine. Use them with [`Similarity::unscaled`](crate::Similarity::unscaled).
    pub fn point(&self) -> [f64; 2] {
        self.point
    }

    /// The mean date, as a fraction of the calendar year.
    pub fn mean_date(&self) -> f64 {
        (self.point[1].atan2(self.point[0]) / TAU).rem_euclid(1.0)
    }

    /// From 0 if the floods are spread over the year, to 1 if they all come on one day.
    pub fn concentration(&self) -> f64 {
        self.point[0].hypot(self.point[1])
    }

    /// The p-value of Rayleigh's test that there is no season, in the approximation of Zar (1999).
    pub fn p_value(&self) -> f64 {
        let n = self.count;
        let length = self.count * self.concentration();
        ((1.0 + 4.0 * n + 4.0 * (n * n - length * length)).sqrt() - 1.0 - 2.0 * n).exp()
    }
}
