use floodfreq_core::{Result, ensure};
use floodfreq_numerics::vector::Real;

use super::{Dependence, DependenceFamily};

/// The model whose V is a weighted mean of two others'.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mixture<A, B> {
    weight: f64,
    first: A,
    second: B,
}

impl<A: Dependence, B: Dependence> Mixture<A, B> {
    /// Gives `first` this weight, and `second` the rest.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless it is from 0 to 1.
    pub fn new(weight: f64, first: A, second: B) -> Result<Self> {
        ensure!(
            (0.0..=1.0).contains(&weight),
            InvalidArgument,
            "the weight of a mixture is from 0 to 1, not {weight}"
        );
        Ok(Self { weight, first, second })
    }
}

impl<A: Dependence, B: Dependence> Dependence for Mixture<A, B> {
    #[inline(always)]
    fn stable_tail<V: Real>(&self, a: V, b: V) -> [V; 4] {
        let mut parts = self.first.stable_tail(a, b);
        for (part, other) in parts.iter_mut().zip(self.second.stable_tail(a, b)) {
            *part = *part * self.weight + other * (1.0 - self.weight);
        }
        parts
    }

    /// The weight, then those of the first model and of the second.
    fn parameters(&self) -> Vec<(&'static str, f64)> {
        [vec![("weight", self.weight)], self.first.parameters(), self.second.parameters()].concat()
    }
}

/// The family of [`Mixture`]s of a member of each of two families.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MixtureOf<F, G>(pub F, pub G);

impl<F: DependenceFamily, G: DependenceFamily> DependenceFamily for MixtureOf<F, G> {
    type Member = Mixture<F::Member, G::Member>;

    fn bounds(&self) -> Vec<(f64, f64)> {
        [vec![(0.0, 1.0)], self.0.bounds(), self.1.bounds()].concat()
    }

    fn starts(&self, chi: f64) -> Vec<Vec<f64>> {
        let both = |first, second| self.0.starts(first).into_iter().zip(self.1.starts(second));
        let strong = 0.5 * (1.0 + chi);
        let weak = 0.5 * chi;
        let weighted = [(0.8, both(strong, weak)), (0.2, both(weak, strong))];
        weighted
            .into_iter()
            .flat_map(|(weight, pairs)| {
                pairs.map(move |(first, second)| [vec![weight], first, second].concat())
            })
            .collect()
    }

    fn member(&self, coordinates: &[f64]) -> Result<Self::Member> {
        let split = 1 + self.0.bounds().len();
        ensure!(
            coordinates.len() >= split,
            InvalidArgument,
            "a mixture needs a weight and the coordinates of both models"
        );
        Mixture::new(
            coordinates[0],
            self.0.member(&coordinates[1..split])?,
            self.1.member(&coordinates[split..])?,
        )
    }
}
