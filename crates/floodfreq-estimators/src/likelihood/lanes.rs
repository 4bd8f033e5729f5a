//! The likelihoods of several samples, maximised in step.
//!
//! Each sample takes the very steps that it would take alone. Only the sums over its values are shared.

use floodfreq_core::Result;
use floodfreq_distributions::LMoments;
use floodfreq_numerics::Expansion;
use floodfreq_numerics::private::lanes::{LANES, Program, Row, Rows, Wide, in_lanes};

use super::kernel::Kernel;
use super::sums::{SUMS, assemble, summands};
use super::{Likelihood, Model, Parameters, Point, Variate};
use crate::sample::Columns;

/// Stands in a lane that has nothing to evaluate.
const IDLE: Point = Point { a: 0.0, b: 1.0, shape: 0.0 };
/// When fewer searches than this are left, each is quicker alone.
const FEWEST_IN_STEP: usize = 5;

/// The maximum for each of the sorted columns that has L-moments.
pub(crate) fn maximise_in_lanes(
    columns: &Columns,
    l_moments: &[Option<LMoments>; LANES],
    model: Model,
) -> [Option<Result<Parameters>>; LANES] {
    let samples = columns.samples();
    let mut maxima = [const { None }; LANES];
    let mut searches = [None; LANES];
    let mut standardised = Rows::new(columns.rows.len());
    for (lane, values) in samples.iter().enumerate() {
        let Some(l_moments) = &l_moments[lane] else { continue };
        let likelihood = Likelihood::new(values, l_moments, model);
        match likelihood.first_climb(l_moments).filter(|_| model.variate == Variate::Gumbel) {
            Some(climb) => searches[lane] = Some((likelihood, climb)),
            None => maxima[lane] = Some(likelihood.maximise(l_moments)),
        }
        for (row, &value) in standardised.iter_mut().zip(values) {
            row[lane] = likelihood.standardise(value);
        }
    }

    let mut scratch = Rows::new(2 * standardised.len());
    while searches.iter().any(Option::is_some) {
        let trials: [Option<Point>; LANES] = searches.each_ref().map(|search| {
            let (likelihood, climb) = search.as_ref()?;
            Some(climb.trial().into()).filter(|trial| likelihood.is_possible(trial))
        });
        let are_many = trials.iter().flatten().count() >= FEWEST_IN_STEP;
        let densities =
            are_many.then(|| sum_densities(&standardised, columns.counts, &trials, &mut scratch));
        for (lane, search) in searches.iter_mut().enumerate() {
            let Some((likelihood, climb)) = search else { continue };
            let there = trials[lane].and_then(|trial| match &densities {
                Some(densities) => likelihood.complete(densities[lane], &trial),
                None => likelihood.expand(&trial),
            });
            if let Some(end) = climb.take(there) {
                maxima[lane] = Some(likelihood.conclude(end));
                *search = None;
            }
        }
    }
    maxima
}

fn sum_densities(
    rows: &[Row],
    counts: [usize; LANES],
    points: &[Option<Point>; LANES],
    scratch: &mut [Row],
) -> [Expansion<3>; LANES] {
    let points = points.map(|point| point.unwrap_or(IDLE));
    let a = points.map(|point| point.a);
    let b = points.map(|point| point.b);
    let shape = points.map(|point| point.shape);
    let sums = in_lanes(GevDensities { rows, counts, a, b, shape, scratch });
    std::array::from_fn(|lane| assemble(sums.each_ref().map(|row| row[lane])))
}

/// Sums the log density of z = b x − a down each column.
struct GevDensities<'a> {
    rows: &'a [Row],
    counts: [usize; LANES],
    a: Row,
    b: Row,
    shape: Row,
    /// Twice as long as the rows.
    scratch: &'a mut [Row],
}

impl Program for GevDensities<'_> {
    type Output = [Row; SUMS];

    #[inline(always)]
    fn run<V: Wide>(self, zero: V) -> [Row; SUMS] {
        let shortest = self.counts.into_iter().min().unwrap_or(0);
        let longest = self.counts.into_iter().max().unwrap_or(0);
        let counts = self.counts.map(|count| count as f64);
        let (ys, ts) = self.scratch.split_at_mut(self.rows.len());
        let mut totals = [[0.0; LANES]; SUMS];
        for lane in (0..LANES).step_by(V::WIDTH) {
            let a = zero.load(&self.a[lane..]);
            let b = zero.load(&self.b[lane..]);
            let kernel = Kernel::new(zero.load(&self.shape[lane..]));
            // The processor overlaps the rows of three short loops better than those of one long one.
            for (row, y) in self.rows[..longest].iter().zip(&mut *ys) {
                kernel.y(zero.load(&row[lane..]) * b - a).store(&mut y[lane..]);
            }
            for (y, t) in ys[..longest].iter().zip(&mut *ts) {
                (-zero.load(&y[lane..])).exp().store(&mut t[lane..]);
            }
            let mut sums = [zero; SUMS];
            for (i, row) in self.rows[..longest].iter().enumerate() {
                let x = zero.load(&row[lane..]);
                let y = zero.load(&ys[i][lane..]);
                let t = zero.load(&ts[i][lane..]);
                let mut terms = summands(kernel.ln_density_given(x * b - a, y, t), x);
                // A short sample adds nothing once it has run out.
                if i >= shortest {
                    let present = zero.load(&counts[lane..]).above(i as f64);
                    for term in &mut terms {
                        *term = V::select(present, *term, zero);
                    }
                }
                for k in 0..sums.len() {
                    sums[k] = sums[k] + terms[k];
                }
            }
            for k in 0..sums.len() {
                sums[k].store(&mut totals[k][lane..]);
            }
        }
        totals
    }
}
