//! What to say of a network's sites, and of a catchment that it is asked about.

use std::collections::BTreeMap;

use floodfreq_core::Warning;
use floodfreq_numerics::private::order::{Order, percentile};

use super::kriging::Area;
use super::points::Frame;
use super::{Catchment, Position};
use crate::Site;

/// A catchment is far when it lies outside the sites' box by this share of its diagonal.
const FAR: f64 = 0.25;
/// And when a descriptor lies outside the sites' range by this share of it.
const BEYOND: f64 = 0.1;
/// A site's mean is suspect when it is off by this factor, and by this many times the median error. A wrong
/// unit is off by 35 or 1,000.
const SUSPECT_FACTOR: f64 = 8.0;
const SUSPECT_ERRORS: f64 = 7.0;

/// The sites whose mean flood the others are far from predicting.
pub(super) fn of_means(sites: &[&Site], areas: &[Area]) -> Vec<Warning> {
    let errors: BTreeMap<usize, f64> = areas.iter().flat_map(Area::errors_of_ln_mean).collect();
    let sizes: Vec<f64> = errors.values().map(|error| error.abs()).collect();
    let limit = (SUSPECT_ERRORS * percentile(&sizes, 0.5)).max(SUSPECT_FACTOR.ln());
    let warning = |(place, error): (usize, f64)| Warning::UnlikeItsCatchment {
        site: sites[place].name().to_owned(),
        ratio: error.exp(),
    };
    errors.into_iter().filter(|(_, error)| error.abs() > limit).map(warning).collect()
}

pub(super) fn of_sites(sites: &[&Site]) -> Vec<Warning> {
    let name = |site: &Site| site.name().to_owned();
    let mut placed: Vec<(Position, &Site)> =
        sites.iter().filter_map(|&site| Some((site.position()?, site))).collect();
    if placed.is_empty() {
        return Vec::new();
    }
    let unplaced: Vec<String> =
        sites.iter().filter(|site| site.position().is_none()).map(|site| name(site)).collect();
    placed.order_by_key(|(position, _)| position.coordinates.map(f64::to_bits));
    let spots = placed.chunk_by(|a, b| a.0 == b.0).filter(|spot| spot.len() > 1);
    let together: Vec<String> = spots.flatten().map(|(_, site)| name(site)).collect();
    let doubts = [
        (!unplaced.is_empty()).then_some(Warning::MissingPositions { sites: unplaced }),
        (!together.is_empty()).then_some(Warning::SitesAtOneSpot { sites: together }),
    ];
    doubts.into_iter().flatten().collect()
}

pub(super) fn of_catchment(catchment: &Catchment, frame: &Frame) -> Vec<Warning> {
    let descriptors = catchment.descriptors();
    let mut doubts = crate::index::out_of_range(descriptors, &frame.ranges, BEYOND);
    let count = descriptors.iter().filter(|x| !x.is_finite()).count();
    doubts.extend((count > 0).then_some(Warning::UnknownDescriptors { count }));
    if let Some(extent) = frame.extent {
        let distance = catchment.position().map(|position| extent.distance(position));
        doubts.extend(match distance {
            None => Some(Warning::NoNeighbours { distance: None }),
            Some(own) if own > FAR * extent.diagonal() => Some(Warning::NoNeighbours { distance }),
            Some(_) => None,
        });
    }
    doubts
}
