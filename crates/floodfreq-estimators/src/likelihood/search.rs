//! Finding the maximum: Newton's method from an L-moment start, and a scan of the shapes if that fails.

use floodfreq_core::{Error, Result, error};
use floodfreq_distributions::LMoments;
use floodfreq_numerics::Expansion;
use floodfreq_numerics::optimise::{Maximum, Newton};
use floodfreq_numerics::private::search::Climb;

use super::{Likelihood, Parameters, Point, Sampling, Variate};

/// The bounds of a parameter that has none.
const FREE: (f64, f64) = (f64::NEG_INFINITY, f64::INFINITY);

impl Likelihood<'_> {
    /// The parameters at a local maximum, for values with these L-moments.
    pub(crate) fn maximise(&self, l_moments: &LMoments) -> Result<Parameters> {
        let start = self.start(self.first_shape(l_moments));
        self.conclude(self.climb_from(start, self.shapes()))
    }

    /// The first climb of [`maximise`](Self::maximise), to be made a step at a time. A prior with a corner has
    /// none.
    pub(super) fn first_climb(&self, l_moments: &LMoments) -> Option<Climb<3>> {
        let newton = Newton::new().with_bounds([self.first_bounds(), FREE, self.shapes()]);
        let start = || self.start(self.first_shape(l_moments));
        (!self.has_corner()).then(|| newton.climb(start().into_array()))
    }

    fn has_corner(&self) -> bool {
        self.prior.is_some_and(|prior| prior.has_corner())
    }

    /// The parameters at the end of the first climb, or else those of a wider search.
    pub(super) fn conclude(&self, first: Result<Maximum<3>>) -> Result<Parameters> {
        let point = match first {
            Ok(maximum) if !self.at_shape_limit(&maximum) => maximum.point().into(),
            Err(error) if !self.has_shape => return Err(error),
            first => self.scan().ok_or_else(|| self.no_maximum(first.ok()))?,
        };
        Ok(self.law(point))
    }

    /// The ξ that suits the L-moments and any prior, well inside its range.
    fn first_shape(&self, l_moments: &LMoments) -> f64 {
        const FURTHEST: f64 = 0.7;
        let shape = match (self.sampling, l_moments.t3()) {
            _ if !self.has_shape => 0.0,
            // The generalised Pareto's L-moment estimate, where the unit is the mean excess.
            (Sampling::Peaks { .. }, _) => 2.0 - self.unit / l_moments.l2(),
            (Sampling::Maxima(variate), Some(t3)) => variate.shape_near(t3),
            (Sampling::Maxima(_), None) => 0.0,
        };
        let shape = shape.clamp(-FURTHEST, FURTHEST);
        let factor = self.variate().shape_factor();
        self.prior.map_or(shape, |prior| prior.plausible(shape * factor) / factor)
    }

    /// The range over which ξ may move.
    pub(super) fn shapes(&self) -> (f64, f64) {
        if self.has_shape { self.variate().shapes() } else { (0.0, 0.0) }
    }

    /// The range of a, or of the threshold's reduced variate, which is 0 when a is.
    pub(super) fn first_bounds(&self) -> (f64, f64) {
        if self.is_a_free() { FREE } else { (0.0, 0.0) }
    }

    pub(super) fn is_shape_limit(&self, shape: f64) -> bool {
        let (lowest, highest) = self.shapes();
        self.has_shape && (shape <= lowest || shape >= highest)
    }

    fn at_shape_limit(&self, maximum: &Maximum<3>) -> bool {
        self.is_shape_limit(shape_at(maximum))
    }

    /// Maximises a function whose last variable is the shape.
    pub(super) fn climb<const N: usize>(
        &self,
        f: impl Fn(&[f64; N]) -> Option<Expansion<N>>,
        start: [f64; N],
        bounds: [(f64, f64); N],
    ) -> Result<Maximum<N>> {
        let within = |shapes, start| {
            let mut bounds = bounds;
            bounds[N - 1] = shapes;
            Newton::new().with_bounds(bounds).maximise(&f, start)
        };
        let (lowest, highest) = bounds[N - 1];
        if !(self.has_corner() && lowest < highest) {
            return within((lowest, highest), start);
        }
        // Newton's method needs a smooth function, so take each side of the corner in turn.
        const JUST_ABOVE_ZERO: f64 = 1e-100;
        let light = (lowest, 0.0);
        let heavy = (JUST_ABOVE_ZERO, highest);
        let (own_side, other_side) =
            if start[N - 1] > 0.0 { (heavy, light) } else { (light, heavy) };
        let maximum = within(own_side, start)?;
        let at_corner = shape_at(&maximum).abs() <= JUST_ABOVE_ZERO;
        if at_corner { within(other_side, maximum.point()) } else { Ok(maximum) }
    }

    pub(super) fn climb_from(&self, start: Point, shapes: (f64, f64)) -> Result<Maximum<3>> {
        let log_likelihood = |&point: &[f64; 3]| self.expand(&point.into());
        self.climb(log_likelihood, start.into_array(), [self.first_bounds(), FREE, shapes])
    }

    /// The maximum at one fixed shape, starting from the a and b of `near`.
    pub(super) fn at_shape(&self, shape: f64, near: Point) -> Result<Maximum<3>> {
        self.climb_from(self.widened(Point { shape, ..near }), (shape, shape))
    }

    /// A point with this shape that roughly has the sample's mean and L-scale.
    fn start(&self, shape: f64) -> Point {
        self.widened(match self.sampling {
            Sampling::Peaks { .. } => {
                // The mean excess, which is 1, is the scale over 1 − ξ.
                const LEAST_SCALE: f64 = 0.3;
                Point { a: 0.0, b: (1.0 - shape).max(LEAST_SCALE).recip(), shape }
            }
            Sampling::Maxima(variate) => {
                let standard = variate.standard_near(shape);
                Point { a: -standard.mean, b: standard.l_scale, shape }
            }
        })
    }

    /// `point`, with its scale raised if that is needed to keep every value well inside the support.
    fn widened(&self, point: Point) -> Point {
        const LEAST_MARGIN: f64 = 0.1;
        // A value further than this below the location, in scales, could make exp(−y) overflow.
        const DEEPEST: f64 = 5.0;
        let margin = self.margin(&point);
        let for_support =
            if margin < LEAST_MARGIN { (1.0 - LEAST_MARGIN) / (1.0 - margin) } else { 1.0 };
        let for_depth = DEEPEST / (-point.z(self.lowest)).max(DEEPEST);
        // It multiplies every z.
        let factor = for_support.min(for_depth);
        Point { a: point.a * factor, b: point.b * factor, ..point }
    }

    /// The best local maximum along a grid of shapes, for when the first climb found none.
    fn scan(&self) -> Option<Point> {
        const STEPS: usize = 120;
        let mut best: Option<Maximum<3>> = None;
        let mut previous: Option<Maximum<3>> = None;
        let (lowest, highest) = self.shapes();
        for step in 0..=STEPS {
            let shape = lowest + (highest - lowest) * step as f64 / STEPS as f64;
            let near = previous.map_or_else(|| self.start(0.0), |maximum| maximum.point().into());
            let here = self.at_shape(shape, near).ok();
            let rises = |maximum: &Maximum<3>| maximum.expansion().gradient[Point::SHAPE] > 0.0;
            // A peak lies between a shape at which the profile rises and the next, at which it does not.
            if let (Some(left), Some(right)) = (previous, here)
                && rises(&left)
                && !rises(&right)
                && let Ok(peak) = self.climb_from(left.point().into(), (shape_at(&left), shape))
                && !self.at_shape_limit(&peak)
                && best.is_none_or(|best| peak.value() > best.value())
            {
                best = Some(peak);
            }
            previous = here;
        }
        best.map(|maximum| maximum.point().into())
    }

    /// `reached` is where the first climb ended.
    fn no_maximum(&self, reached: Option<Maximum<3>>) -> Error {
        let variate = self.variate();
        let is_light = reached.is_some_and(|maximum| shape_at(&maximum) < 0.0);
        let cause = match variate {
            _ if is_light => "it keeps rising as the upper bound nears the largest value",
            Variate::LogGamma => "it keeps rising as the lower bound nears the lowest floods",
            _ => "it keeps rising as the tail grows heavier, as it does for short or tied samples",
        };
        let (name, remedy) = match variate {
            Variate::LogGamma => ("skewness", "fit by L-moments, or by mple or bayes"),
            _ => ("shape", "fit by L-moments or add a shape prior"),
        };
        let (lowest, highest) = variate.shapes();
        let [lowest, highest] = [lowest, highest].map(|shape| shape * variate.shape_factor());
        error!(
            NoSolution,
            "the likelihood has no maximum with a {name} between {lowest} and {highest}: {cause}; {remedy}"
        )
    }
}

/// The shape is the last variable of every search.
fn shape_at<const N: usize>(maximum: &Maximum<N>) -> f64 {
    maximum.point()[N - 1]
}
