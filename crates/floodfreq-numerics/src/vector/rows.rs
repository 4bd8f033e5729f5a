//! For the other crates: work on several samples in step, one in each lane.
//!
//! The samples are the columns of a slice of [`Row`]s. No lane affects another, so a sample's result does
//! not depend on its neighbours.

use std::ops::{Deref, DerefMut};

use super::kernels::InLanes;
use super::{Path, Real};

/// The samples that are worked on together, which is the most that any register holds.
pub const LANES: usize = 8;

/// One value of each sample.
pub type Row = [f64; LANES];

/// Rows that each fill one line of the cache. Rows that straddle two are a third slower to sort.
#[derive(Debug, Default)]
pub struct Rows {
    values: Vec<f64>,
    start: usize,
    count: usize,
}

impl Rows {
    /// This many rows of zeros.
    pub fn new(count: usize) -> Self {
        let values = vec![0.0; (count + 1) * LANES];
        let start = values.as_ptr().align_offset(size_of::<Row>()).min(LANES);
        Self { values, start, count }
    }

    /// Makes them this many. What they then hold is arbitrary.
    #[inline]
    pub fn set_count(&mut self, count: usize) {
        if (count + 1) * LANES > self.values.len() {
            *self = Self::new(count);
        }
        self.count = count;
    }
}

impl Deref for Rows {
    type Target = [Row];

    #[inline]
    fn deref(&self) -> &[Row] {
        &self.values[self.start..].as_chunks().0[..self.count]
    }
}

impl DerefMut for Rows {
    #[inline]
    fn deref_mut(&mut self) -> &mut [Row] {
        &mut self.values[self.start..].as_chunks_mut().0[..self.count]
    }
}

/// A register, which holds `WIDTH` of a row's lanes.
pub trait Wide: Real {
    /// It divides [`LANES`].
    const WIDTH: usize;

    /// The first `WIDTH` values, in the same type as `self`.
    fn load(self, row: &[f64]) -> Self;

    /// Writes the first `WIDTH` places.
    fn store(self, row: &mut [f64]);

    /// The smaller and the larger of each pair.
    fn ordered(self, other: Self) -> (Self, Self);

    /// The sum of the lanes.
    fn total(self) -> f64;

    /// Whether the mask holds in every lane.
    fn all(mask: Self::Mask) -> bool;
}

/// Work on rows, written once for every register. The rules of inlining are those of a formula.
pub trait Program {
    /// Its result.
    type Output;

    /// `zero` is a register of zeros, from which the others are made.
    fn run<V: Wide>(self, zero: V) -> Self::Output;
}

/// Runs a program with the processor's widest instructions.
#[inline]
pub fn in_lanes<P: Program>(program: P) -> P::Output {
    Path::current().run(InLanes(program))
}

/// The pairs of rows whose exchange sorts every column of one length: the merge exchange of Batcher (1968).
#[derive(Clone, Debug)]
pub struct SortingNetwork(Vec<[u16; 2]>);

impl SortingNetwork {
    /// The pairs number n log² n / 4, so a longer sample is better sorted alone.
    pub const LONGEST: usize = 512;

    /// For `length` rows, up to [`LONGEST`](Self::LONGEST).
    pub fn new(length: usize) -> Self {
        let mut pairs = Vec::new();
        let merged_lengths = std::iter::successors(Some(1), |run| Some(2 * run));
        for run in merged_lengths.take_while(|&run| run < length) {
            for distance in (0..=run.ilog2()).rev().map(|power| 1 << power) {
                for low in distance % run..length - distance {
                    let high = low + distance;
                    let is_paired = (low - distance % run) / distance % 2 == 0;
                    if is_paired && low / (2 * run) == high / (2 * run) {
                        pairs.push([low as u16, high as u16]);
                    }
                }
            }
        }
        Self(pairs)
    }

    /// Sorts each column into increasing order. None may hold NaN.
    pub fn sort(&self, rows: &mut [Row]) {
        in_lanes(Exchanges { pairs: &self.0, rows });
    }
}

struct Exchanges<'a> {
    pairs: &'a [[u16; 2]],
    rows: &'a mut [Row],
}

impl Program for Exchanges<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Wide>(self, zero: V) {
        let Self { pairs, rows } = self;
        for &[low, high] in pairs {
            let low = usize::from(low);
            let high = usize::from(high);
            for lane in (0..LANES).step_by(V::WIDTH) {
                let (smaller, larger) =
                    zero.load(&rows[low][lane..]).ordered(zero.load(&rows[high][lane..]));
                smaller.store(&mut rows[low][lane..]);
                larger.store(&mut rows[high][lane..]);
            }
        }
    }
}
