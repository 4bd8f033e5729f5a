use floodfreq_core::{Confidence, Interval, Result};
use floodfreq_distributions::{Binomial, Discrete};
use floodfreq_series::{Peaks, Time};

use crate::dates;

/// The running count of events, with the band in which a steady Poisson process would keep it
/// (Lang and others, 1999).
///
/// Given the total, the count at a time is binomial with the share of the observed time that has
/// passed. The band holds at each time taken alone, so a brief excursion means little.
#[derive(Clone, Debug, PartialEq)]
pub struct CumulatedEvents {
    times: Vec<Time>,
    bands: Vec<Interval>,
    outside: usize,
}

impl CumulatedEvents {
    /// The band at the time of each peak.
    ///
    /// # Errors
    ///
    /// `Unsupported` if the peaks have no dates.
    pub fn new(peaks: &Peaks, confidence: Confidence) -> Result<Self> {
        let (times, coverage) = dates(peaks)?;
        let band = |&time: &Time| {
            let law =
                Binomial::new(times.len() as u64, coverage.days_before(time) / coverage.days())?;
            let limit = |count: Option<u64>| count.map_or(f64::NAN, |count| count as f64);
            Ok(Interval::new(
                limit(law.quantile(confidence.tail())),
                limit(law.isf(confidence.tail())),
            ))
        };
        let bands = times.iter().map(band).collect::<Result<Vec<_>>>()?;
        // At an event the count steps up, and either side of the step may be in the band.
        let outside = (0..)
            .zip(&bands)
            .filter(|&(i, band)| !band.contains(f64::from(i)) && !band.contains(f64::from(i + 1)))
            .count();
        Ok(Self { times: times.to_vec(), bands, outside })
    }

    /// The times of the events. The count is i + 1 just after the one at index i.
    pub fn times(&self) -> &[Time] {
        &self.times
    }

    /// The band at each of those times.
    pub fn bands(&self) -> &[Interval] {
        &self.bands
    }

    /// At how many events the count is outside the band.
    pub fn outside(&self) -> usize {
        self.outside
    }
}
