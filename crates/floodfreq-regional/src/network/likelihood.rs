//! Fitting a covariance by marginal likelihood (Rasmussen and Williams, 2006, §5.4.1), under weak priors.

use floodfreq_core::{Result, error};
use floodfreq_numerics::private::search::{Derivatives, maximise_with_derivatives};
use floodfreq_numerics::private::{inverse_cholesky, parallel};
use ndarray::{Array1, Array2, Axis};

use super::covariance::{ALIKE, Covariance, LENGTHS, LINEAR, NEAR, NUGGET, RANGE};
use super::dependence::Related;
use super::points::{Frame, Point};
use super::statistics::{Observed, Statistic};

/// The search stops when it could gain less than this in log-likelihood.
const TOLERANCE: f64 = 0.05;
/// It stays within this many standard deviations of each prior.
const FURTHEST: f64 = 4.0;

/// The normal prior of an unknown, which is a logarithm.
#[derive(Clone, Copy)]
struct Hunch {
    mean: f64,
    sd: f64,
}

/// They only matter for a few dozen sites. The statistics have no unit, so neither have these.
fn hunches(statistic: Statistic, frame: &Frame) -> Vec<Hunch> {
    /// In standard deviations of a descriptor.
    const LENGTH: f64 = 3.0;
    const RANGE_OVER_EXTENT: f64 = 0.1;
    // The standard deviation of a slope, and that of each of the other three terms.
    let (slope, term) = match statistic {
        Statistic::LnMean => (0.5, 0.2),
        Statistic::LnLCv => (0.1, 0.1),
        Statistic::LSkewness => (0.02, 0.03),
    };
    // Each is known to within a factor of about e.
    let of_variance = |sd: f64| Hunch { mean: 2.0 * sd.ln(), sd: 2.0 };
    let of_length = |length: f64| Hunch { mean: length.ln(), sd: 1.0 };
    let extent = frame.extent.map(|own| own.diagonal()).filter(|&own| own > 0.0).unwrap_or(1.0);

    let mut hunches = vec![of_length(LENGTH); LENGTHS + frame.descriptors()];
    hunches[LINEAR] = of_variance(slope);
    hunches[ALIKE] = of_variance(term);
    hunches[NEAR] = of_variance(term);
    hunches[NUGGET] = of_variance(term);
    hunches[RANGE] = of_length(RANGE_OVER_EXTENT * extent);
    hunches
}

pub(super) fn maximise(
    observed: &Observed,
    frame: &Frame,
    points: &[Point],
    blocks: &[Related],
) -> Result<Covariance> {
    let hunches = hunches(observed.statistic, frame);
    let mut best: Option<(f64, Covariance)> = None;
    let mut ln_posterior = |unknowns: &[f64], derivatives: Derivatives<'_>| {
        let covariance = Covariance::new(unknowns);
        let of_block = |block| Score::of_block(&covariance, observed, points, block);
        let scores: Vec<Score> =
            parallel::map(blocks, of_block).into_iter().collect::<Option<_>>()?;
        let total = scores.into_iter().fold(Score::of_prior(&hunches, unknowns), Score::plus);
        derivatives.gradient.iter_mut().zip(total.gradient).for_each(|(out, own)| *out = own);
        derivatives.hessian.iter_mut().zip(total.information).for_each(|(out, own)| *out = -own);
        if best.as_ref().is_none_or(|(value, _)| total.value > *value) {
            best = Some((total.value, covariance));
        }
        Some(total.value)
    };
    let start: Vec<f64> = hunches.iter().map(|own| own.mean).collect();
    let bounds: Vec<(f64, f64)> = hunches
        .iter()
        .map(|own| (own.mean - FURTHEST * own.sd, own.mean + FURTHEST * own.sd))
        .collect();
    // The information only stands in for the curvature, so a search can stall at the top. Its best point serves.
    let _ = maximise_with_derivatives(&mut ln_posterior, &start, &bounds, TOLERANCE);
    best.map(|(_, covariance)| covariance)
        .ok_or_else(|| error!(NoSolution, "the sites' statistics fit no covariance"))
}

/// A log density of the unknowns, with its gradient and roughly its curvature.
struct Score {
    value: f64,
    gradient: Array1<f64>,
    information: Array2<f64>,
}

impl Score {
    fn of_prior(hunches: &[Hunch], unknowns: &[f64]) -> Self {
        let precisions: Array1<f64> = hunches.iter().map(|own| own.sd.powi(-2)).collect();
        let away: Array1<f64> = hunches.iter().zip(unknowns).map(|(own, x)| x - own.mean).collect();
        let gradient = -(&away * &precisions);
        Self {
            value: 0.5 * gradient.dot(&away),
            gradient,
            information: Array2::from_diag(&precisions),
        }
    }

    /// Equations 5.8 and 5.9, with α = K⁻¹y. The information is the average of the observed and the expected
    /// (Gilmour, Thompson and Cullis, 1995), which is ½ (∂K α)ᵀ K⁻¹ (∂K α) and needs no further inverse.
    fn of_block(
        covariance: &Covariance,
        observed: &Observed,
        points: &[Point],
        block: &Related,
    ) -> Option<Self> {
        let members = &block.members;
        let whitening = inverse_cholesky(covariance.matrix(observed, points, block)).ok()?;
        let whitened = whitening.dot(&observed.residuals.select(Axis(0), members));
        let value = whitening.diag().ln().sum() - 0.5 * whitened.dot(&whitened);
        let alpha = whitening.t().dot(&whitened);
        let precision = whitening.t().dot(&whitening);

        let count = LENGTHS + points[0].descriptors.len();
        let (mut slopes, mut gradient) = (vec![0.0; count], vec![0.0; count]);
        // ∂K α, with a row for each site and a column for each unknown.
        let mut moved = vec![0.0; members.len() * count];
        for (i, &own) in members.iter().enumerate() {
            for (j, pair) in block.row(i).iter().enumerate() {
                covariance.slopes(
                    &points[own],
                    &points[members[j]],
                    pair.distance,
                    i == j,
                    &mut slopes,
                );
                // An entry below the diagonal stands for two.
                let share = if i == j { 0.5 } else { 1.0 };
                add(&mut gradient, &slopes, share * (alpha[i] * alpha[j] - precision[[i, j]]));
                add(&mut moved[i * count..], &slopes, share * alpha[j]);
                add(&mut moved[j * count..], &slopes, share * alpha[i]);
            }
        }
        let moved = whitening.dot(&Array2::from_shape_vec([members.len(), count], moved).ok()?);
        Some(Self { value, gradient: gradient.into(), information: moved.t().dot(&moved) * 0.5 })
    }

    fn plus(self, other: Self) -> Self {
        Self {
            value: self.value + other.value,
            gradient: self.gradient + other.gradient,
            information: self.information + other.information,
        }
    }
}

#[inline]
fn add(sums: &mut [f64], terms: &[f64], factor: f64) {
    sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += factor * term);
}
