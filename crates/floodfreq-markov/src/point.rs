/// A point of the search for a chain's maximum, which moves these as one slice and in this order.
#[derive(Clone, Copy)]
pub(crate) struct Point<'a> {
    /// The logarithm of the scale over that at which the search started.
    pub(crate) ln_scale_ratio: f64,
    pub(crate) shape: f64,
    /// The coordinates of the family of dependence.
    pub(crate) dependence: &'a [f64],
}

impl<'a> Point<'a> {
    /// How many coordinates come before those of the dependence.
    pub(crate) const MARGINS: usize = 2;

    pub(crate) fn of(coordinates: &'a [f64]) -> Self {
        Self {
            ln_scale_ratio: coordinates[0],
            shape: coordinates[1],
            dependence: &coordinates[Self::MARGINS..],
        }
    }

    pub(crate) fn to_vec(self) -> Vec<f64> {
        [&[self.ln_scale_ratio, self.shape], self.dependence].concat()
    }
}
