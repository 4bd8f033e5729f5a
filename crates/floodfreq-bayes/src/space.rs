//! What the sampler is given: one model or two, the jump between them, and the levels whose mixing it watches.

use floodfreq_core::Result;
use floodfreq_estimators::private::Parameters;
use floodfreq_numerics::private::special::ShapeMap;
use floodfreq_samplers::{Sampler, Space, Target};

use crate::density::Density;
use crate::jump::MatchQuantile;
use crate::start::Shape;
use crate::{Family, PointMass};

/// The reduced variates of about the 2-year and the 1,000-year levels, where y is a Gumbel or a logistic variate.
const WATCHED: [f64; 2] = [0.4, 7.0];
/// The same where y is about normal.
const WATCHED_IF_NORMAL: [f64; 2] = [0.0, 3.1];

impl Density {
    pub(crate) fn space(&self, jump: Option<MatchQuantile>) -> Result<Space<'_>> {
        let space = match (self.point_mass(), jump) {
            (Some(mass), Some(jump)) => self.two_models(mass, jump)?,
            // With no jump, a point mass has all the probability.
            (mass, _) => {
                self.one_model(Shape::free_if(self.family.has_shape() && mass.is_none()))?
            }
        };
        let is_normal = self.family.is_pearson() || self.family == Family::GeneralisedNormal;
        let [frequent, rare] = if is_normal { WATCHED_IF_NORMAL } else { WATCHED };
        Ok(space
            .with_watched(move |point: &[f64]| self.rough_level(point, frequent))
            .with_watched(move |point: &[f64]| self.rough_level(point, rare)))
    }

    fn one_model(&self, shape: Shape) -> Result<Space<'_>> {
        let space = Space::new(self, &self.start(shape)?);
        Ok(if self.is_near_normal() { space.near_normal() } else { space })
    }

    /// The prior of Ribatet (2007), equations 6.4 and 6.5: a free shape with probability 1 − p, and the fixed one
    /// with probability p. Given the fixed shape, the prior is the joint density over that of the shape.
    fn two_models(&self, mass: PointMass, jump: MatchQuantile) -> Result<Space<'_>> {
        const FREE: usize = 0;
        const FIXED: usize = 1;
        let weighted = |ln_weight: f64| move |point: &[f64]| self.ln_density(point) + ln_weight;
        let free = weighted((-mass.probability()).ln_1p());
        let fixed = weighted(mass.probability().ln() - mass.ln_shape_density);
        Ok(Space::new(free, &self.start(Shape::Free)?)
            .with_model(fixed, &self.start(Shape::Fixed)?)
            .with_jump(FREE, FIXED, jump))
    }

    /// The jump to the point mass, if there are two models. Its proposal comes from a short run with a free shape.
    pub(crate) fn jump(&self, start: &[f64], seed: u64) -> Result<Option<MatchQuantile>> {
        /// A proposal should be a little wider than its target.
        const WIDENING: f64 = 1.2;
        const LEAST_SD: f64 = 1e-9;

        let Some(mass) = self.point_mass().filter(|mass| mass.probability() < 1.0) else {
            return Ok(None);
        };
        let shape = |point: &[f64]| point[self.shape_index];
        // Its seed is not that of the main run.
        let pilot =
            Sampler::new().with_chains(1).with_draws(500).with_burn_in(1000).with_seed(!seed);
        let shapes = pilot.sample(&Space::new(self, start).with_watched(shape))?.summary(shape)?;
        let floods = self.evidence.exact().len().max(1) as f64;
        Ok(Some(MatchQuantile {
            scale_index: self.frame.scale_index(),
            fixed_shape: mass.shape(),
            // The level that is exceeded once in twice as many floods as the record has.
            y: (2.0 * floods).ln(),
            mean: shapes.mean(),
            sd: WIDENING * shapes.sd() + LEAST_SD,
        }))
    }

    /// The prior's point mass, if it has any probability.
    fn point_mass(&self) -> Option<PointMass> {
        self.prior.point_mass().filter(|mass| self.family.has_shape() && mass.probability() > 0.0)
    }

    /// The level at the reduced variate y, nearly enough to judge the mixing by.
    fn rough_level(&self, point: &[f64], y: f64) -> f64 {
        // A Pearson III's quantiles are near those of the map with a sixth of its skewness.
        let bend = if self.family.is_pearson() { 1.0 / 6.0 } else { 1.0 };
        let Parameters { location, scale, shape } = self.parameters(point);
        location + scale * ShapeMap::new(bend * shape).apply(y)
    }
}
