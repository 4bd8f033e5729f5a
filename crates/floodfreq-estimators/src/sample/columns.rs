//! Several samples side by side, one in each vector lane.

use floodfreq_distributions::{Continuous, LMoments};
use floodfreq_numerics::private::lanes::{
    LANES, Program, Row, Rows, SortingNetwork, Wide, in_lanes,
};
use floodfreq_numerics::random::Stream;
use ndarray::ArrayView1;

use super::{Sample, statistics};

/// For the other crates: samples in increasing order. What lies below a column's count means nothing.
#[derive(Debug, Default)]
pub struct Columns {
    pub(crate) rows: Rows,
    pub(crate) counts: [usize; LANES],
}

impl Columns {
    /// Draws `length` values for each column, from its own generator.
    pub fn draw(&mut self, law: &impl Continuous, length: usize, streams: &mut [Stream; LANES]) {
        self.rows.set_count(length);
        self.counts = [length; LANES];
        law.fill_sorted_rows(streams, &mut self.rows);
    }

    /// Takes the values that are not NaN from samples of the network's length. There must be at least one
    /// sample, and the last fills any lanes that are left.
    pub(crate) fn gather(&mut self, samples: &[ArrayView1<'_, f64>], network: &SortingNetwork) {
        self.rows.set_count(samples[0].len());
        for lane in 0..LANES {
            let sample = &samples[lane.min(samples.len() - 1)];
            match sample.as_slice() {
                Some(values) => {
                    self.rows.iter_mut().zip(values).for_each(|(row, &x)| row[lane] = x)
                }
                None => self.rows.iter_mut().enumerate().for_each(|(i, row)| row[lane] = sample[i]),
            }
        }
        self.counts = in_lanes(MissingLast(&mut self.rows)).map(|count| count as usize);
        network.sort(&mut self.rows);
    }

    pub(crate) fn sample(&self, lane: usize) -> Vec<f64> {
        self.rows[..self.counts[lane]].iter().map(|row| row[lane]).collect()
    }

    pub(crate) fn samples(&self) -> [Vec<f64>; LANES] {
        std::array::from_fn(|lane| self.sample(lane))
    }

    /// The lowest and the highest value of a column that has any.
    #[inline]
    pub(crate) fn ends(&self, lane: usize) -> Option<[f64; 2]> {
        let last = self.counts[lane].checked_sub(1)?;
        Some([self.rows[0][lane], self.rows[last][lane]])
    }

    /// λ₁ to λ_N of each column. Those of an order above its count mean nothing.
    pub(crate) fn lambdas<const N: usize>(&self) -> [Row; N] {
        in_lanes(Lambdas::<N>(self))
    }

    /// Whether a column would make a [`Sample`].
    #[inline]
    pub(crate) fn is_a_sample(&self, lane: usize) -> bool {
        self.ends(lane).is_some_and(Sample::can_span)
    }

    /// The unbiased L-moments of each column that would make a [`Sample`].
    pub fn l_moments(&self) -> [Option<LMoments>; LANES] {
        let lambdas = self.lambdas::<5>();
        std::array::from_fn(|lane| {
            self.is_a_sample(lane).then_some(())?;
            statistics::from_lambdas(lambdas.each_ref().map(|row| row[lane]), self.counts[lane])
                .ok()
        })
    }
}

/// Makes each NaN infinite, so that it is sorted to the end, and counts the other values.
struct MissingLast<'a>(&'a mut [Row]);

impl Program for MissingLast<'_> {
    type Output = Row;

    #[inline(always)]
    fn run<V: Wide>(self, zero: V) -> Row {
        let mut counts = [0.0; LANES];
        for lane in (0..LANES).step_by(V::WIDTH) {
            let mut count = zero;
            for row in self.0.iter_mut() {
                let value = zero.load(&row[lane..]);
                let is_present = value.abs().above(-1.0);
                count = count + zero.replace(is_present, 1.0);
                if !V::all(is_present) {
                    V::select(is_present, value, zero.constant(f64::INFINITY))
                        .store(&mut row[lane..]);
                }
            }
            count.store(&mut counts[lane..]);
        }
        counts
    }
}

/// Up to five L-moments: the means of the values, weighted by the discrete Legendre polynomials of their ranks.
struct Lambdas<'a, const N: usize>(&'a Columns);

impl<const N: usize> Program for Lambdas<'_, N> {
    type Output = [Row; N];

    #[inline(always)]
    fn run<V: Wide>(self, zero: V) -> [Row; N] {
        let rows = &*self.0.rows;
        let counts = self.0.counts;
        let medians: Row =
            std::array::from_fn(|lane| rows.get(counts[lane] / 2).map_or(0.0, |row| row[lane]));
        let counts = counts.map(|count| count as f64);
        let mut lambdas = [[0.0; LANES]; N];
        for lane in (0..LANES).step_by(V::WIDTH) {
            let n = zero.load(&counts[lane..]);
            let median = zero.load(&medians[lane..]);
            // The sums of x uᵏ, where u is twice the rank's distance from the middle.
            let mut sums = [zero; 5];
            let mut u = -n + 1.0;
            for (i, row) in rows.iter().enumerate() {
                let mut term = V::select(n.above(i as f64), zero.load(&row[lane..]) - median, zero);
                for sum in &mut sums[..N] {
                    *sum = *sum + term;
                    term = term * u;
                }
                u = u + 2.0;
            }

            // Each polynomial over its value at the highest rank, where u = n − 1.
            let square = n * n;
            let weighted = [
                sums[0] + median * n,
                sums[1],
                sums[2] * 1.5 - sums[0] * (square - 1.0) * 0.5,
                sums[3] * 2.5 - sums[1] * (square * 1.5 - 3.5),
                sums[4] * 4.375 - sums[2] * (square * 3.75 - 16.25)
                    + sums[0] * (square - 1.0) * (square - 9.0) * 0.375,
            ];
            let mut divisor = n;
            for r in 0..lambdas.len() {
                (weighted[r] / divisor).store(&mut lambdas[r][lane..]);
                divisor = divisor * (n - (r + 1) as f64);
            }
        }
        lambdas
    }
}
