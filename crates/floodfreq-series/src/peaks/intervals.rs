//! What the times between exceedances say of their clusters (Ferro and Segers, 2003).

use floodfreq_core::{Result, ensure};

/// For the other crates: the steps from each exceedance of a threshold to the next.
#[derive(Clone, Debug)]
pub struct Waits(Vec<usize>);

impl Waits {
    /// # Errors
    ///
    /// `TooFewValues` unless the threshold is exceeded twice.
    pub fn new(flows: impl Iterator<Item = f64>, threshold: f64) -> Result<Self> {
        let exceedances = flows.enumerate().filter(|&(_, flow)| flow > threshold);
        let steps: Vec<usize> = exceedances.map(|(step, _)| step).collect();
        ensure!(
            steps.len() > 1,
            TooFewValues,
            "an extremal index needs two exceedances; lower the threshold"
        );
        Ok(Self(steps.windows(2).map(|pair| pair[1] - pair[0]).collect()))
    }

    /// The intervals estimator θ: equation 4, or its uncorrected form if no wait is over two steps.
    pub fn extremal_index(&self) -> f64 {
        let shift = f64::from(self.0.iter().any(|&wait| wait > 2));
        let waits = || self.0.iter().map(|&wait| wait as f64);
        let first_moment: f64 = waits().map(|wait| wait - shift).sum();
        let second_moment: f64 = waits().map(|wait| (wait - shift) * (wait - 2.0 * shift)).sum();
        (2.0 * first_moment * first_moment / (self.0.len() as f64 * second_moment)).min(1.0)
    }

    /// The longest wait within a cluster. N exceedances make C = ⌊θN⌋ + 1 clusters, so the C − 1 longest waits
    /// lie between them, or fewer if the last of those is tied (§4).
    pub(super) fn run_length(&self) -> usize {
        let exceedances = self.0.len() + 1;
        let between_clusters = (self.extremal_index() * exceedances as f64) as usize;
        let mut longest_first = self.0.clone();
        longest_first.sort_unstable_by(|a, b| b.cmp(a));
        longest_first.get(between_clusters).copied().unwrap_or(0)
    }
}
