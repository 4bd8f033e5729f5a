//! The loops over slices, written once for every register.

use super::columns::RowFunction;
use super::lanes::Lanes;
use super::register::Register;
use super::rows::{LANES, Program, Row};
use super::{Function, Real, Terms};

/// Work that can run on any register.
pub(super) trait Kernel {
    type Output;

    /// `zero` is a register of zeros, from which the others are made.
    fn run<R: Register>(self, zero: R) -> Self::Output;
}

/// The values that fill whole registers of this width, and the rest as a row.
///
/// The row is padded with a real value, since zero could be an edge of the formula. With it, one loop serves
/// all the values, and the formula is compiled once.
#[inline]
fn split_off_rest(values: &[f64], width: usize) -> (usize, Row) {
    let whole = values.len() - values.len() % width;
    let last = values.last().copied().unwrap_or_default();
    (whole, std::array::from_fn(|lane| values.get(whole + lane).copied().unwrap_or(last)))
}

pub(super) struct InLanes<P>(pub(super) P);

impl<P: Program> Kernel for InLanes<P> {
    type Output = P::Output;

    #[inline(always)]
    fn run<R: Register>(self, zero: R) -> P::Output {
        self.0.run(Lanes(zero))
    }
}

pub(super) struct Map<'a, F>(pub(super) &'a F, pub(super) &'a mut [f64]);

impl<F: Function> Kernel for Map<'_, F> {
    type Output = ();

    #[inline(always)]
    fn run<R: Register>(self, zero: R) {
        let Self(function, values) = self;
        let (whole, mut rest) = split_off_rest(values, R::WIDTH);
        for start in (0..values.len()).step_by(R::WIDTH) {
            let chunk = if start < whole { &mut values[start..] } else { &mut rest[..] };
            function.at(Lanes(zero.load(chunk))).0.store(chunk);
        }
        values[whole..].iter_mut().zip(rest).for_each(|(value, result)| *value = result);
    }
}

pub(super) struct MapRows<'a, F, const K: usize, const N: usize>(
    pub(super) &'a F,
    pub(super) [&'a [f64]; K],
    pub(super) [&'a mut [f64]; N],
);

impl<F: RowFunction<K, N>, const K: usize, const N: usize> Kernel for MapRows<'_, F, K, N> {
    type Output = ();

    #[inline(always)]
    fn run<R: Register>(self, zero: R) {
        let Self(function, inputs, outputs) = self;
        let rows = inputs
            .iter()
            .map(|column| column.len())
            .chain(outputs.iter().map(|column| column.len()))
            .min()
            .unwrap_or(0);
        let whole = rows - rows % R::WIDTH;
        let rests = inputs.map(|column| split_off_rest(&column[..rows], R::WIDTH).1);
        let mut last_results = [[0.0; LANES]; N];
        for start in (0..rows).step_by(R::WIDTH) {
            let mut row = [Lanes(zero); K];
            for k in 0..K {
                row[k].0 = zero.load(if start < whole { &inputs[k][start..] } else { &rests[k] });
            }
            let results = function.at(row);
            for n in 0..N {
                let places =
                    if start < whole { &mut outputs[n][start..] } else { &mut last_results[n] };
                results[n].0.store(places);
            }
        }
        for (column, results) in outputs.into_iter().zip(last_results) {
            column[whole..rows].copy_from_slice(&results[..rows - whole]);
        }
    }
}

pub(super) struct Sum<'a, T, const N: usize>(pub(super) &'a T, pub(super) &'a [f64]);

impl<T: Terms<N>, const N: usize> Kernel for Sum<'_, T, N> {
    type Output = [f64; N];

    #[inline(always)]
    fn run<R: Register>(self, zero: R) -> [f64; N] {
        let Self(terms, values) = self;
        let mut sums = [Lanes(zero); N];
        let mut index = Lanes(zero.load(&[0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]));
        let (whole, rest) = split_off_rest(values, R::WIDTH);
        for start in (0..values.len()).step_by(R::WIDTH) {
            let chunk = if start < whole { &values[start..] } else { &rest };
            let mut added = terms.at(Lanes(zero.load(chunk)), index);
            if start == whole {
                let present = index.below(values.len() as f64);
                for term in &mut added {
                    *term = Lanes::select(present, *term, Lanes(zero));
                }
            }
            for i in 0..N {
                sums[i] = sums[i] + added[i];
            }
            index = index + R::WIDTH as f64;
        }
        let mut totals = [0.0; N];
        for i in 0..N {
            totals[i] = sums[i].0.total();
        }
        totals
    }
}

/// Sorts a short slice that holds no NaN by counting, for each value, those below it.
///
/// The n² comparisons have no branch to mispredict, which beats a comparison sort at the length of
/// a flood record.
pub(super) struct RankSort<'a>(pub(super) &'a mut [f64]);

impl RankSort<'_> {
    /// The longest slice that can be sorted this way.
    pub(super) const CAPACITY: usize = 128;
    /// How many registers are ranked in one pass over the values.
    const GROUP: usize = 2;
}

impl Kernel for RankSort<'_> {
    type Output = ();

    #[inline(always)]
    fn run<R: Register>(self, zero: R) {
        const GROUP: usize = RankSort::GROUP;
        const { assert!(RankSort::CAPACITY.is_multiple_of(GROUP * LANES)) };
        let values = self.0;
        let n = values.len();
        let mut copy = [0.0; Self::CAPACITY];
        let mut ranks = [0.0; Self::CAPACITY];
        copy[..n].copy_from_slice(values);
        for start in (0..n).step_by(GROUP * R::WIDTH) {
            let mut group = [zero; GROUP];
            let mut counts = [zero; GROUP];
            for (i, register) in group.iter_mut().enumerate() {
                *register = zero.load(&copy[start + i * R::WIDTH..]);
            }
            for &value in &*values {
                let value = zero.splat(value);
                for i in 0..GROUP {
                    counts[i] = counts[i].count(value.lt(group[i]));
                }
            }
            for (i, count) in counts.iter().enumerate() {
                count.store(&mut ranks[start + i * R::WIDTH..]);
            }
        }
        let mut rank_sum = 0;
        values.fill(f64::NAN);
        for (value, rank) in copy[..n].iter().zip(&ranks) {
            let rank = rank.to_bits() as usize;
            values[rank] = *value;
            rank_sum += rank;
        }
        // Tied values share a rank, and leave the places after it empty.
        if 2 * rank_sum + n != n * n {
            for i in 1..n {
                values[i] = if values[i].is_nan() { values[i - 1] } else { values[i] };
            }
        }
    }
}
