use floodfreq_core::{Result, Warning};
use ndarray::{Array2, Array3, ArrayView2, ArrayView3};

use crate::Summary;
use crate::chain::Chain;

/// The draws of a run, without burn-in.
#[derive(Clone, Debug)]
pub struct Chains {
    draws: Array3<f64>,
    models: Array2<usize>,
    acceptance: Vec<f64>,
    jump_acceptance: Vec<f64>,
    pooled: bool,
    warning: Option<Warning>,
}

impl Chains {
    pub(crate) fn gather(
        chains: Vec<Chain<'_>>,
        width: usize,
        pooled: bool,
        warning: Option<Warning>,
    ) -> Self {
        let count = chains.len();
        let length = chains[0].models.len();
        let acceptance = chains.iter().map(Chain::acceptance_rate).collect();
        let jump_acceptance = chains.iter().map(|chain| chain.jumps.rate()).collect();
        let mut draws = Vec::with_capacity(count * length * width);
        let mut models = Vec::with_capacity(count * length);
        for chain in chains {
            draws.extend(chain.draws);
            models.extend(chain.models);
        }
        Self {
            draws: Array3::from_shape_vec([count, length, width], draws).unwrap_or_default(),
            models: Array2::from_shape_vec([count, length], models).unwrap_or_default(),
            acceptance,
            jump_acceptance,
            pooled,
            warning,
        }
    }

    /// The draws, indexed by chain, iteration and coordinate. A smaller model's are padded with NaN.
    pub fn draws(&self) -> ArrayView3<'_, f64> {
        self.draws.view()
    }

    /// Every draw, chain after chain.
    pub fn points(&self) -> std::slice::ChunksExact<'_, f64> {
        self.draws.as_slice().unwrap_or_default().chunks_exact(self.draws.dim().2.max(1))
    }

    /// The model of each draw, indexed by chain and iteration.
    pub fn models(&self) -> ArrayView2<'_, usize> {
        self.models.view()
    }

    /// For each chain, the share of proposals within a model that were accepted.
    pub fn acceptance_rates(&self) -> &[f64] {
        &self.acceptance
    }

    /// For each chain, the share of jumps that were accepted.
    pub fn jump_acceptance_rates(&self) -> &[f64] {
        &self.jump_acceptance
    }

    /// Describes a function of the draws.
    ///
    /// # Errors
    ///
    /// `InvalidData` if it gives NaN.
    pub fn summary(&self, quantity: impl FnMut(&[f64]) -> f64) -> Result<Summary> {
        self.summary_of(self.points().map(quantity))
    }

    /// Describes one value for each draw, in the order of [`points`](Self::points).
    ///
    /// # Errors
    ///
    /// `InvalidArgument` if there are not so many; `InvalidData` if one is NaN.
    pub fn summary_of(&self, values: impl IntoIterator<Item = f64>) -> Result<Summary> {
        let values: Vec<f64> = values.into_iter().take(self.models.len() + 1).collect();
        floodfreq_core::ensure!(
            values.len() == self.models.len(),
            InvalidArgument,
            "there must be one value for each draw"
        );
        Summary::build(values, self.models.nrows(), self.pooled)
    }

    /// Describes whether a draw is in this model. Its mean is the model's probability.
    ///
    /// # Errors
    ///
    /// As for [`summary_of`](Self::summary_of).
    pub fn model_probability(&self, model: usize) -> Result<Summary> {
        self.summary_of(self.models.iter().map(|&visited| f64::from(visited == model)))
    }

    /// Whether the chains mixed badly.
    pub fn warnings(&self) -> &[Warning] {
        self.warning.as_slice()
    }
}
