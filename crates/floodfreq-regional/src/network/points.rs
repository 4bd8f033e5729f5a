//! Catchments in the network's own terms: standardised descriptors, and years as bits.

use floodfreq_core::{Result, ensure};
use ndarray::{Array2, Axis};

use super::{Catchment, Position, covariance};
use crate::Site;

/// A catchment.
#[derive(Clone)]
pub(super) struct Point {
    /// In standard deviations from the network's mean, or NaN.
    pub(super) descriptors: Vec<f64>,
    position: Option<Position>,
    /// What blocks are formed by: its position, or its descriptors if no site has one.
    pub(super) location: Vec<f64>,
    /// A bit for each year of the frame in which it has a flood.
    years: Vec<u64>,
    /// The number of all its years.
    pub(super) count: f64,
}

impl Point {
    pub(super) fn is_described(&self) -> bool {
        self.descriptors.iter().all(|x| x.is_finite())
    }

    /// With the donor's descriptors in place of those that it lacks.
    pub(super) fn filled_from(&self, donor: &Self) -> Self {
        let filled = |own: &[f64], others: &[f64]| -> Vec<f64> {
            let known = |(&own, &other): (&f64, &f64)| if own.is_finite() { own } else { other };
            own.iter().zip(others).map(known).collect()
        };
        Self {
            descriptors: filled(&self.descriptors, &donor.descriptors),
            location: filled(&self.location, &donor.location),
            ..self.clone()
        }
    }

    /// Infinite if either has no position.
    pub(super) fn distance(&self, other: &Self) -> f64 {
        self.position.zip(other.position).map_or(f64::INFINITY, |(a, b)| a.distance(&b))
    }

    /// The years that they share, over √(nᵢnⱼ).
    pub(super) fn overlap(&self, other: &Self) -> f64 {
        let shared: u32 =
            self.years.iter().zip(&other.years).map(|(a, b)| (a & b).count_ones()).sum();
        if shared == 0 { 0.0 } else { f64::from(shared) / (self.count * other.count).sqrt() }
    }
}

/// What turns a catchment into a point.
#[derive(Clone)]
pub(super) struct Frame {
    means: Vec<f64>,
    /// 0 for a constant descriptor, which then counts for nothing.
    inverse_sds: Vec<f64>,
    /// The least and the greatest of each descriptor.
    pub(super) ranges: Vec<[f64; 2]>,
    pub(super) extent: Option<Extent>,
    /// Each year in which any site has a flood, in order.
    years: Vec<i32>,
}

impl Frame {
    pub(super) fn new(sites: &[&Site]) -> Result<Self> {
        let count = sites[0].descriptors().len();
        ensure!(
            count <= covariance::MOST_DESCRIPTORS,
            Unsupported,
            "a network takes at most {} descriptors, not {count}",
            covariance::MOST_DESCRIPTORS
        );
        let table = Array2::from_shape_fn([sites.len(), count], |(i, j)| sites[i].descriptors()[j]);
        let ranges = crate::index::ranges(table.view());
        let inverse =
            |(sd, [low, high]): (f64, &[f64; 2])| if low < high { sd.recip() } else { 0.0 };
        let mut years: Vec<i32> =
            sites.iter().flat_map(|site| site.dated_maxima()).map(|&(year, _)| year).collect();
        years.sort_unstable();
        years.dedup();
        Ok(Self {
            means: (table.sum_axis(Axis(0)) / sites.len() as f64).to_vec(),
            inverse_sds: table
                .std_axis(Axis(0), 0.0)
                .into_iter()
                .zip(&ranges)
                .map(inverse)
                .collect(),
            ranges,
            extent: Extent::of(sites.iter().filter_map(|site| site.position())),
            years,
        })
    }

    pub(super) fn descriptors(&self) -> usize {
        self.means.len()
    }

    pub(super) fn point(&self, catchment: &Catchment) -> Result<Point> {
        let given = catchment.descriptors();
        let position = catchment.position();
        ensure!(
            given.len() == self.descriptors(),
            InvalidArgument,
            "the network's sites have {} descriptors, and the catchment has {}",
            self.descriptors(),
            given.len()
        );
        ensure!(
            position.zip(self.extent).is_none_or(|(a, b)| a.is_geographic == b.is_geographic),
            InvalidArgument,
            "the positions of a network are all planar or all geographic"
        );
        let descriptors: Vec<f64> =
            (0..given.len()).map(|k| (given[k] - self.means[k]) * self.inverse_sds[k]).collect();
        let location = match self.extent {
            Some(extent) => position.map_or(extent.centre(), |own| own.coordinates).to_vec(),
            None => descriptors.clone(),
        };
        let mut years = vec![0; self.years.len().div_ceil(64)];
        for bit in catchment.years().iter().filter_map(|year| self.years.binary_search(year).ok()) {
            years[bit / 64] |= 1 << (bit % 64);
        }
        Ok(Point { descriptors, position, location, years, count: catchment.years().len() as f64 })
    }
}

/// The box that holds the sites.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    low: [f64; 3],
    high: [f64; 3],
    is_geographic: bool,
}

impl Extent {
    fn of(mut positions: impl Iterator<Item = Position>) -> Option<Self> {
        let Position { coordinates, is_geographic } = positions.next()?;
        let mut extent = Self { low: coordinates, high: coordinates, is_geographic };
        for position in positions {
            for (axis, x) in position.coordinates.into_iter().enumerate() {
                extent.low[axis] = extent.low[axis].min(x);
                extent.high[axis] = extent.high[axis].max(x);
            }
        }
        Some(extent)
    }

    fn centre(&self) -> [f64; 3] {
        std::array::from_fn(|axis| 0.5 * (self.low[axis] + self.high[axis]))
    }

    pub(super) fn diagonal(&self) -> f64 {
        crate::grouping::squared_distance(&self.low, &self.high).sqrt()
    }

    /// 0 for a position inside.
    pub(super) fn distance(&self, position: Position) -> f64 {
        let own = position.coordinates;
        let nearest: [f64; 3] =
            std::array::from_fn(|axis| own[axis].clamp(self.low[axis], self.high[axis]));
        crate::grouping::squared_distance(&own, &nearest).sqrt()
    }
}
