//! What a pooling group says of the L-CV and the L-skewness of one more site.
//!
//! The group's sites differ partly by chance and partly in truth. Simulated groups, whose sites all share one law,
//! show how much is chance. Those sites are independent, so gauges that share their floods make the forecast a little
//! too sure.

use floodfreq_core::Result;
use floodfreq_distributions::Continuous;
use floodfreq_estimators::Replicates;
use floodfreq_numerics::linalg;
use ndarray::{Array1, Array2, ArrayView1, arr2};

use crate::Region;
use crate::region::centre;

/// The least variance between sites, in any direction of L-CV and L-skewness. It is a judgement: a usual group of
/// a dozen records cannot tell a spread of 0.02 from none, and would otherwise often claim none.
const FLOOR: f64 = 0.02 * 0.02;

/// The normal law of a new site's L-CV and L-skewness.
pub(super) struct Forecast {
    pub(super) l_cv: f64,
    pub(super) l_skewness: f64,
    /// Of those two, in that order.
    pub(super) covariance: Array2<f64>,
}

impl Forecast {
    /// `law_of` gives the growth curve that has an L-CV and an L-skewness.
    pub(super) fn new<D: Continuous>(
        group: &Region,
        law_of: impl Fn(f64, f64) -> Result<D>,
        replicates: &Replicates,
    ) -> Result<Self> {
        let weights = group.weights();
        let observed = Summary::of(&group.ratios(), &weights);
        let common_law = law_of(observed.l_cv, observed.l_skewness)?;
        let simulated =
            group.simulate(&common_law, replicates, |ratios| Summary::of(ratios, &weights))?;
        let expected = Summary::mean(&simulated);

        // Σ w², which is one over the effective number of sites.
        let concentration: f64 = weights.iter().map(|weight| weight * weight).sum();
        let between = between_sites(observed.spread, expected.spread, &simulated, concentration)?;
        let of_centre = sampling_covariance(&simulated, &expected);
        Ok(Self {
            // The bootstrap's estimate of the bias is expected − observed, and is taken off the observed.
            l_cv: 2.0 * observed.l_cv - expected.l_cv,
            l_skewness: 2.0 * observed.l_skewness - expected.l_skewness,
            // The new site departs from the true centre, and so does the group's mean, by its own sites'
            // departures and by sampling.
            covariance: between * (1.0 + concentration) + of_centre,
        })
    }
}

/// The centre of a group and its spread, with each site weighted by its number of floods.
#[derive(Clone, Copy)]
struct Summary {
    l_cv: f64,
    l_skewness: f64,
    spread: Spread,
}

/// The variances of the sites' two sample ratios about the centre, and their covariance. They include chance.
#[derive(Clone, Copy)]
struct Spread {
    of_l_cv: f64,
    mixed: f64,
    of_l_skewness: f64,
}

impl Summary {
    /// From each site's t, t₃ and t₄.
    fn of(ratios: &[[f64; 3]], weights: &[f64]) -> Self {
        let [l_cv, l_skewness, _] = centre(ratios, weights);
        let mut spread = Spread { of_l_cv: 0.0, mixed: 0.0, of_l_skewness: 0.0 };
        for ([t, t3, _], weight) in ratios.iter().zip(weights) {
            spread.of_l_cv += weight * (t - l_cv) * (t - l_cv);
            spread.mixed += weight * (t - l_cv) * (t3 - l_skewness);
            spread.of_l_skewness += weight * (t3 - l_skewness) * (t3 - l_skewness);
        }
        Self { l_cv, l_skewness, spread }
    }

    fn mean(groups: &[Self]) -> Self {
        let mean =
            |part: fn(&Self) -> f64| groups.iter().map(part).sum::<f64>() / groups.len() as f64;
        Self {
            l_cv: mean(|group| group.l_cv),
            l_skewness: mean(|group| group.l_skewness),
            spread: Spread {
                of_l_cv: mean(|group| group.spread.of_l_cv),
                mixed: mean(|group| group.spread.mixed),
                of_l_skewness: mean(|group| group.spread.of_l_skewness),
            },
        }
    }
}

impl Spread {
    fn matrix(self) -> Array2<f64> {
        arr2(&[[self.of_l_cv, self.mixed], [self.mixed, self.of_l_skewness]])
    }

    /// The variance along a unit vector.
    fn along(self, direction: ArrayView1<'_, f64>) -> f64 {
        let u = direction[0];
        let v = direction[1];
        self.of_l_cv * u * u + 2.0 * self.mixed * u * v + self.of_l_skewness * v * v
    }
}

/// The covariance of the true ratios between sites: the spread that was observed, less what chance explains.
fn between_sites(
    observed: Spread,
    by_chance: Spread,
    simulated: &[Summary],
    concentration: f64,
) -> Result<Array2<f64>> {
    const ONE_MEAN_ESTIMATED: f64 = 1.0;
    // A spread about the group's own centre is too small by this factor, as one with n for n − 1 is.
    let freedom = 1.0 - concentration;
    let excess = (observed.matrix() - by_chance.matrix()) / freedom;
    let (excesses, directions) = linalg::symmetric_eigen(excess.view())?;

    // In each principal direction, an excess within its own noise is mostly chance. So it is multiplied by
    // excess² / (excess² + its sampling variance): the factor of least mean squared error, with the excess
    // standing in for its true value.
    let shrunk = excesses.iter().zip(directions.columns()).map(|(&excess, direction)| {
        let spreads =
            Array1::from_iter(simulated.iter().map(|group| group.spread.along(direction)));
        let sampling_variance = spreads.var(ONE_MEAN_ESTIMATED) / freedom.powi(2);
        (excess.powi(3) / (excess * excess + sampling_variance)).max(FLOOR)
    });
    // Σ shrunk × d dᵀ, over the directions d.
    Ok((&directions * &Array1::from_iter(shrunk)).dot(&directions.t()))
}

/// The covariance of a group's centre that comes from its records being short.
fn sampling_covariance(simulated: &[Summary], mean: &Summary) -> Array2<f64> {
    let error = |group: &Summary| [group.l_cv - mean.l_cv, group.l_skewness - mean.l_skewness];
    let errors = Array2::from(simulated.iter().map(error).collect::<Vec<_>>());
    errors.t().dot(&errors) / (simulated.len() - 1) as f64
}
