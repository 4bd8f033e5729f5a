use floodfreq_core::{Result, ensure};

use super::QuantilePlot;

/// An estimator of the slope from the k largest floods.
///
/// The kernel estimators (Csörgő and others, 1985) are means of j (yⱼ − yⱼ₊₁) with the weights K(j/k). With
/// censoring they are divided by the weight of the floods that were observed (Einmahl and others, 2008).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Slope {
    /// K = 1 (Hill, 1975): the mean height of the k above the next.
    Hill,
    /// K(u) = 1 − u².
    Epanechnikov,
    /// K(u) = (1 − u²)², which gives a smooth path.
    Biweight,
    /// Least squares through the k points (Kratz and Resnick, 1996; Schultze and Steinebach, 1996).
    Zipf,
}

impl QuantilePlot {
    /// The slope from the `k` largest floods.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` if `k` is out of range; `TooFewValues` if too many of them are censored.
    pub fn slope(&self, estimator: Slope, k: usize) -> Result<f64> {
        self.check_k(k, if estimator == Slope::Hill { 1 } else { 2 })?;
        let slope = self.slopes(estimator).nth(k - 1).unwrap_or(f64::NAN);
        ensure!(
            slope.is_finite(),
            TooFewValues,
            "too many of the {k} largest floods are censored; raise k"
        );
        Ok(slope)
    }

    /// The slope for every k from 1, in one pass. It is not finite where there is none.
    pub fn path(&self, estimator: Slope) -> Vec<f64> {
        self.slopes(estimator).collect()
    }

    /// The slope between the flood of rank `k` + 1 and that of rank `distorted` + 1, for a record whose
    /// largest floods were flattened. It is Σ (yⱼ − yₖ₊₁) / Σ (xⱼ − xₖ₊₁) over the ranks between.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless `k` is in range and above `distorted`; `TooFewValues` if those are censored.
    pub fn truncated_slope(&self, distorted: usize, k: usize) -> Result<f64> {
        self.check_k(k, distorted.saturating_add(1))?;
        let rise = |axis: &[f64]| {
            (distorted..k).filter(|&j| self.observed[j]).map(|j| axis[j] - axis[k]).sum::<f64>()
        };
        ensure!(
            rise(&self.x) > 0.0,
            TooFewValues,
            "the floods of ranks {} to {k} are all censored",
            distorted + 1
        );
        Ok(rise(&self.y) / rise(&self.x))
    }

    fn slopes(&self, estimator: Slope) -> Box<dyn Iterator<Item = f64> + '_> {
        let kernel = match estimator {
            Slope::Hill => [1.0, 0.0, 0.0],
            Slope::Epanechnikov => [1.0, -1.0, 0.0],
            Slope::Biweight => [1.0, -2.0, 1.0],
            Slope::Zipf => return Box::new(self.least_squares()),
        };
        // Running sums of the spacings and of the observations, times 1, j² and j⁴.
        let mut sums = [[0.0; 3]; 2];
        Box::new(self.spacings().enumerate().map(move |(i, spacing)| {
            let square = ((i + 1) as f64).powi(2);
            let [above, below] =
                [(0, spacing), (1, f64::from(self.observed[i]))].map(|(row, term)| {
                    sums[row] = [
                        sums[row][0] + term,
                        sums[row][1] + term * square,
                        sums[row][2] + term * square * square,
                    ];
                    kernel[0] * sums[row][0]
                        + (kernel[1] * sums[row][1] + kernel[2] * sums[row][2] / square) / square
                });
            if below > 1e-12 { above / below } else { f64::NAN }
        }))
    }

    fn least_squares(&self) -> impl Iterator<Item = f64> + '_ {
        let [mut count, mut mean_x, mut mean_y, mut squares, mut products] = [0.0; 5];
        (0..self.largest_k()).map(move |j| {
            if self.observed[j] {
                let step = self.x[j] - mean_x;
                count += 1.0;
                mean_x += step / count;
                mean_y += (self.y[j] - mean_y) / count;
                squares += step * (self.x[j] - mean_x);
                products += step * (self.y[j] - mean_y);
            }
            products / squares
        })
    }
}
