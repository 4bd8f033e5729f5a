//! The parameters in which a likelihood is searched.

use floodfreq_numerics::Expansion;

/// The parameters of z = b x − a, where x is a standardised flow.
///
/// Gradients and Hessians list them in this order. With `T` an [`Expansion`], they are functions of some others.
#[derive(Clone, Copy)]
pub(super) struct Point<T = f64> {
    /// The location over the scale.
    pub(super) a: T,
    /// One over the scale.
    pub(super) b: T,
    /// ξ.
    pub(super) shape: T,
}

impl Point {
    /// The place of the shape in a gradient.
    pub(super) const SHAPE: usize = 2;

    #[inline(always)]
    pub(super) fn z(&self, x: f64) -> f64 {
        self.b * x - self.a
    }

    /// The inverse of [`z`](Self::z).
    pub(super) fn x(&self, z: f64) -> f64 {
        (z + self.a) / self.b
    }

    /// Each parameter as a variable to differentiate by.
    #[inline]
    pub(super) fn variables(self) -> Point<Expansion<3>> {
        Expansion::variables(self.into_array()).into()
    }
}

impl<const N: usize> Point<Expansion<N>> {
    #[inline]
    pub(super) fn value(&self) -> Point {
        Point { a: self.a.value, b: self.b.value, shape: self.shape.value }
    }
}

impl<T> Point<T> {
    #[inline(always)]
    pub(super) fn into_array(self) -> [T; 3] {
        [self.a, self.b, self.shape]
    }
}

impl<T> From<[T; 3]> for Point<T> {
    #[inline(always)]
    fn from([a, b, shape]: [T; 3]) -> Self {
        Self { a, b, shape }
    }
}
