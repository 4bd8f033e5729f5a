//! Parts of a network that are small enough for a dense matrix.

use floodfreq_numerics::private::order::Order;

use super::points::Point;
use crate::grouping::squared_distance;

/// The most sites in a block. The marginal likelihood takes the blocks as independent.
const BLOCK: usize = 500;
/// The most sites that inform one catchment.
const REACH: usize = 1000;

/// The sites that inform the catchments near a centre.
pub(super) struct Reach {
    pub(super) centre: Vec<f64>,
    pub(super) members: Vec<usize>,
}

/// The places of the sites of each block.
pub(super) fn split(points: &[Point]) -> Vec<Vec<usize>> {
    halve(points, (0..points.len()).collect())
}

/// Across the axis along which they are most spread, until the parts are small enough.
fn halve(points: &[Point], mut members: Vec<usize>) -> Vec<Vec<usize>> {
    if members.len() <= BLOCK {
        return vec![members];
    }
    let centre = centre(points, &members);
    let spread = |axis: usize| -> f64 {
        members.iter().map(|&i| (points[i].location[axis] - centre[axis]).powi(2)).sum()
    };
    if let Some(axis) = (0..centre.len()).max_by(|&a, &b| spread(a).total_cmp(&spread(b))) {
        members.order_by(|&a, &b| points[a].location[axis].total_cmp(&points[b].location[axis]));
    }
    let upper = members.split_off(members.len() / 2);
    [halve(points, members), halve(points, upper)].concat()
}

/// One for a small network, and otherwise one around each block.
pub(super) fn reaches(points: &[Point], blocks: &[Vec<usize>]) -> Vec<Reach> {
    let around = |block: &Vec<usize>| {
        let centre = centre(points, block);
        let gap = |place: usize| squared_distance(&points[place].location, &centre);
        let mut members: Vec<usize> = (0..points.len()).collect();
        members.order_by(|&a, &b| gap(a).total_cmp(&gap(b)));
        members.truncate(REACH);
        Reach { centre, members }
    };
    let count = if points.len() <= REACH { 1 } else { blocks.len() };
    blocks[..count].iter().map(around).collect()
}

fn centre(points: &[Point], members: &[usize]) -> Vec<f64> {
    let mean = |axis: usize| {
        members.iter().map(|&i| points[i].location[axis]).sum::<f64>() / members.len() as f64
    };
    (0..points[0].location.len()).map(mean).collect()
}
