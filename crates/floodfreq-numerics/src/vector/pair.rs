//! Two registers as one.
//!
//! A logarithm or an exponential is a long chain of steps that each wait for the last. Two chains side by
//! side keep the processor busy.

use std::ops::BitAnd;

use super::register::Register;

#[derive(Clone, Copy)]
pub(super) struct Pair<R>(R, R);

impl<R: Copy> Pair<R> {
    #[inline(always)]
    pub(super) fn of(half: R) -> Self {
        Self(half, half)
    }
}

impl<M: BitAnd<Output = M>> BitAnd for Pair<M> {
    type Output = Self;

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0, self.1 & other.1)
    }
}

/// Methods that are those of each half.
macro_rules! by_halves {
    ($($method:ident($($argument:ident: $type:ty),*) -> $output:ty;)+) => {$(
        #[inline(always)]
        fn $method(self, $($argument: $type),*) -> $output {
            Pair(self.0.$method($($argument.0),*), self.1.$method($($argument.1),*))
        }
    )+};
}

impl<R: Register> Register for Pair<R> {
    const WIDTH: usize = 2 * R::WIDTH;
    type Mask = Pair<R::Mask>;

    by_halves! {
        add(other: Self) -> Self;
        sub(other: Self) -> Self;
        mul(other: Self) -> Self;
        div(other: Self) -> Self;
        mul_add(factor: Self, term: Self) -> Self;
        neg() -> Self;
        abs() -> Self;
        sqrt() -> Self;
        min(other: Self) -> Self;
        max(other: Self) -> Self;
        lt(other: Self) -> Self::Mask;
        eq(other: Self) -> Self::Mask;
        count(mask: Self::Mask) -> Self;
        power_of_two() -> Self;
    }

    #[inline(always)]
    fn splat(self, value: f64) -> Self {
        Self::of(self.0.splat(value))
    }

    #[inline(always)]
    fn load(self, values: &[f64]) -> Self {
        Self(self.0.load(values), self.0.load(&values[R::WIDTH..]))
    }

    #[inline(always)]
    fn store(self, places: &mut [f64]) {
        self.0.store(places);
        self.1.store(&mut places[R::WIDTH..]);
    }

    #[inline(always)]
    fn total(self) -> f64 {
        self.0.add(self.1).total()
    }

    #[inline(always)]
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self {
        Self(R::select(mask.0, yes.0, no.0), R::select(mask.1, yes.1, no.1))
    }

    #[inline(always)]
    fn all(mask: Self::Mask) -> bool {
        R::all(mask.0 & mask.1)
    }

    #[inline(always)]
    fn split(self) -> (Self, Self) {
        let first = self.0.split();
        let second = self.1.split();
        (Self(first.0, second.0), Self(first.1, second.1))
    }
}
