use floodfreq_core::{Result, ensure};
use ndarray::AsArray;

use super::checked;
use super::deviance::Series;

/// How the number of segments is chosen. With K of them there are p = 2K parameters: the means,
/// the changes and the common variance.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Criterion {
    /// The least deviance plus 2p (Akaike, 1974). It often finds changes that are not there.
    Aic,
    /// The least deviance plus p ln n (Schwarz, 1978).
    #[default]
    Bic,
    /// The least deviance plus 2p ln ln n (Hannan and Quinn, 1979).
    Hqc,
    /// The posterior mean of the deviance plus half its variance, computed without sampling.
    Dic,
}

/// Cuts a series into segments of constant mean, in the model of Darienzo and others (2021).
///
/// Each value is normal about its segment's mean. Its variance is that of its own measurement plus
/// one that is common to all and estimated.
///
/// ```
/// use floodfreq_series::Segmenter;
///
/// let values = [5.1, 4.8, 5.3, 4.9, 5.0, 5.2, 8.9, 9.2, 9.0, 8.7, 9.1];
/// assert_eq!(Segmenter::new().segment(&values)?.changes(), [6]);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Segmenter {
    criterion: Criterion,
    most_segments: usize,
    shortest: usize,
    uncertainties: Option<Vec<f64>>,
}

impl Default for Segmenter {
    fn default() -> Self {
        Self::new()
    }
}

impl Segmenter {
    /// The time grows with the square of the length.
    const LONGEST: usize = 2000;
    const MOST_SEGMENTS: usize = 20;

    /// Up to 5 segments of at least 5 exact values, chosen by BIC.
    pub fn new() -> Self {
        Self { criterion: Criterion::Bic, most_segments: 5, shortest: 5, uncertainties: None }
    }

    /// Chooses the number of segments by this criterion.
    #[must_use]
    pub fn with_criterion(self, criterion: Criterion) -> Self {
        Self { criterion, ..self }
    }

    /// Tries up to this many segments, from 1 to 20.
    #[must_use]
    pub fn with_most_segments(self, most_segments: usize) -> Self {
        Self { most_segments, ..self }
    }

    /// Allows no segment with fewer values than this, which is at least 2.
    #[must_use]
    pub fn with_shortest_segment(self, shortest: usize) -> Self {
        Self { shortest, ..self }
    }

    /// Gives the standard deviation of each value's measurement.
    #[must_use]
    pub fn with_uncertainties<'a>(self, deviations: impl AsArray<'a, f64>) -> Self {
        Self { uncertainties: Some(deviations.into().to_vec()), ..self }
    }

    /// Segments values that are in order of time.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` for an option out of range, more than 2,000 values, or uncertainties that
    /// are negative or of another length; `TooFewValues` if there are too few for one segment;
    /// `InvalidData` if one is not finite or all are equal.
    pub fn segment<'a>(&self, values: impl AsArray<'a, f64>) -> Result<Segmentation> {
        let values = checked(values)?;
        let n = values.len();
        let deviations = self.uncertainties.clone().unwrap_or_else(|| vec![0.0; n]);
        self.check(n, &deviations)?;
        let origin = values.iter().map(|x| x / n as f64).sum::<f64>();
        let unit = values.iter().map(|x| (x - origin).abs() / n as f64).sum::<f64>();
        let series = Series {
            values: values.iter().map(|x| (x - origin) / unit).collect(),
            variances: deviations.iter().map(|u| (u / unit).powi(2)).collect(),
            shortest: self.shortest,
        };
        ensure!(
            unit.is_normal() && series.variances.iter().all(|&v| v < 1e20),
            InvalidData,
            "the values or their uncertainties are too large or small to compute with"
        );
        let cuts: Vec<_> = (1..=self.most_segments.min(n / self.shortest))
            .map(|count| series.best_cut(count))
            .collect();
        let ln_n = (n as f64).ln();
        let constant = n as f64 * (std::f64::consts::TAU.ln() + 2.0 * unit.ln());
        let score = |cut: &super::deviance::Cut| {
            let parameters = 2.0 * (cut.edges.len() - 1) as f64;
            constant
                + match self.criterion {
                    Criterion::Aic => cut.deviance + 2.0 * parameters,
                    Criterion::Bic => cut.deviance + ln_n * parameters,
                    Criterion::Hqc => cut.deviance + 2.0 * ln_n.ln() * parameters,
                    Criterion::Dic => series.information_criterion(cut),
                }
        };
        let scores: Vec<f64> = cuts.iter().map(score).collect();
        let best =
            &cuts[(0..cuts.len()).min_by(|&a, &b| scores[a].total_cmp(&scores[b])).unwrap_or(0)];
        let sums = series.sums(best.common_variance);
        Ok(Segmentation {
            changes: best.edges[1..best.edges.len() - 1].to_vec(),
            means: best
                .edges
                .windows(2)
                .map(|edge| origin + unit * sums.segment(edge[0], edge[1]).mean)
                .collect(),
            scores,
        })
    }

    fn check(&self, n: usize, deviations: &[f64]) -> Result<()> {
        ensure!(
            (1..=Self::MOST_SEGMENTS).contains(&self.most_segments) && self.shortest >= 2,
            InvalidArgument,
            "there may be 1 to {} segments of at least 2 values, not {} of {}",
            Self::MOST_SEGMENTS,
            self.most_segments,
            self.shortest
        );
        ensure!(
            n <= Self::LONGEST,
            InvalidArgument,
            "at most {} values can be segmented, not {n}",
            Self::LONGEST
        );
        ensure!(
            n >= self.shortest,
            TooFewValues,
            "a segment needs {} values, and there are {n}",
            self.shortest
        );
        ensure!(
            deviations.len() == n && deviations.iter().all(|&u| u >= 0.0),
            InvalidArgument,
            "each of the {n} values needs an uncertainty that is not negative"
        );
        Ok(())
    }
}

/// The segments that a [`Segmenter`] chose.
#[derive(Clone, Debug, PartialEq)]
pub struct Segmentation {
    changes: Vec<usize>,
    means: Vec<f64>,
    scores: Vec<f64>,
}

impl Segmentation {
    /// The index at which each segment but the first starts.
    pub fn changes(&self) -> &[usize] {
        &self.changes
    }

    /// The mean of each segment.
    pub fn means(&self) -> &[f64] {
        &self.means
    }

    /// The criterion for one segment, for two, and so on. The lowest was chosen.
    pub fn scores(&self) -> &[f64] {
        &self.scores
    }
}
