//! What a network needs to know of the place where floods are wanted.

use floodfreq_core::{Result, ensure};

use crate::Site;

/// Where a catchment lies. Its centroid serves better than its outlet.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Position {
    /// In space, so that the distance of two is that of a straight line.
    pub(super) coordinates: [f64; 3],
    pub(super) is_geographic: bool,
}

impl Position {
    /// On a map, in any one unit.
    ///
    /// # Errors
    ///
    /// `InvalidData` unless both are finite.
    pub fn planar(easting: f64, northing: f64) -> Result<Self> {
        const FURTHEST: f64 = 1e100;
        ensure!(
            easting.abs() < FURTHEST && northing.abs() < FURTHEST,
            InvalidData,
            "{easting} and {northing} are not an easting and a northing"
        );
        Ok(Self { coordinates: [easting, northing, 0.0], is_geographic: false })
    }

    /// In degrees. Distances are then in kilometres.
    ///
    /// # Errors
    ///
    /// `InvalidData` unless the longitude is from −180 to 360, and the latitude from −90 to 90.
    pub fn geographic(longitude: f64, latitude: f64) -> Result<Self> {
        const EARTH_RADIUS: f64 = 6371.0;
        ensure!(
            (-180.0..=360.0).contains(&longitude) && (-90.0..=90.0).contains(&latitude),
            InvalidData,
            "{longitude} and {latitude} are not a longitude and a latitude in degrees"
        );
        let east = longitude.to_radians();
        let north = latitude.to_radians();
        let direction = [north.cos() * east.cos(), north.cos() * east.sin(), north.sin()];
        Ok(Self { coordinates: direction.map(|x| EARTH_RADIUS * x), is_geographic: true })
    }

    /// The straight line to another of its kind. On the globe that is a chord, which at 1,000 km is 1 km
    /// shorter than the arc.
    pub fn distance(&self, other: &Self) -> f64 {
        crate::grouping::squared_distance(&self.coordinates, &other.coordinates).sqrt()
    }
}

/// A catchment to ask a [`Network`](crate::Network) about: a new one, or one of its sites by `From<&Site>`.
#[derive(Clone, Debug, PartialEq)]
pub struct Catchment {
    /// If it may be one of the network's sites.
    name: Option<String>,
    descriptors: Vec<f64>,
    position: Option<Position>,
    years: Vec<i32>,
}

impl Catchment {
    /// With the same descriptors as the network's sites, and NaN for one that is not known.
    pub fn new(descriptors: &[f64]) -> Self {
        Self { name: None, descriptors: descriptors.to_vec(), position: None, years: Vec::new() }
    }

    /// Says where it lies.
    #[must_use]
    pub fn with_position(self, position: Position) -> Self {
        Self { position: Some(position), ..self }
    }

    /// Gives the years of the floods that will update its prior, so that the network can tell how rich in
    /// floods they were.
    #[must_use]
    pub fn with_years(self, years: &[i32]) -> Self {
        Self { years: years.to_vec(), ..self }
    }

    pub(super) fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    pub(super) fn descriptors(&self) -> &[f64] {
        &self.descriptors
    }

    pub(super) fn position(&self) -> Option<Position> {
        self.position
    }

    pub(super) fn years(&self) -> &[i32] {
        &self.years
    }
}

impl From<&Site> for Catchment {
    fn from(site: &Site) -> Self {
        Self {
            name: Some(site.name().to_owned()),
            descriptors: site.descriptors().to_vec(),
            position: site.position(),
            years: site.dated_maxima().iter().map(|&(year, _)| year).collect(),
        }
    }
}
