//! A register in plain Rust, for processors other than x86-64. Every operation is the same on all lanes
//! and free of branches, so the compiler can map it onto what the target always has, such as NEON.

use std::ops::BitAnd;

use super::Real;
use super::register::{Bits, Register};

const WIDTH: usize = 4;

#[derive(Clone, Copy, Default)]
pub(super) struct Portable([f64; WIDTH]);

/// True lanes have every bit set.
#[derive(Clone, Copy)]
pub(super) struct Mask([u64; WIDTH]);

/// The array of `$value` for each lane `$i`, written out so that nothing is left to unroll.
macro_rules! each {
    ($i:ident => $value:expr) => {
        each!($i => $value; 0 1 2 3)
    };
    ($i:ident => $value:expr; $($lane:literal)+) => {
        [$({
            let $i = $lane;
            $value
        }),+]
    };
}

macro_rules! binary {
    ($($method:ident($a:ident, $b:ident) = $value:expr;)+) => {$(
        #[inline(always)]
        fn $method(self, other: Self) -> Self {
            Self(each!(i => {
                let $a = self.0[i];
                let $b = other.0[i];
                $value
            }))
        }
    )+};
}

impl BitAnd for Mask {
    type Output = Self;

    binary! { bitand(a, b) = a & b; }
}

impl Register for Portable {
    const WIDTH: usize = WIDTH;
    type Mask = Mask;

    #[inline(always)]
    fn splat(self, value: f64) -> Self {
        Self([value; WIDTH])
    }

    #[inline(always)]
    fn load(self, values: &[f64]) -> Self {
        let values = &values[..WIDTH];
        Self(each!(i => values[i]))
    }

    #[inline(always)]
    fn store(self, places: &mut [f64]) {
        places[..WIDTH].copy_from_slice(&self.0);
    }

    #[inline(always)]
    fn total(self) -> f64 {
        (self.0[0] + self.0[2]) + (self.0[1] + self.0[3])
    }

    binary! {
        add(a, b) = a + b;
        sub(a, b) = a - b;
        mul(a, b) = a * b;
        div(a, b) = a / b;
        min(a, b) = if a < b { a } else { b };
        max(a, b) = if a > b { a } else { b };
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        Self(each!(i => Real::mul_add(self.0[i], factor.0[i], term.0[i])))
    }

    #[inline(always)]
    fn neg(self) -> Self {
        Self(each!(i => -self.0[i]))
    }

    #[inline(always)]
    fn abs(self) -> Self {
        Self(each!(i => self.0[i].abs()))
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        Self(each!(i => self.0[i].sqrt()))
    }

    #[inline(always)]
    fn lt(self, other: Self) -> Mask {
        Mask(each!(i => u64::from(self.0[i] < other.0[i]).wrapping_neg()))
    }

    #[inline(always)]
    fn eq(self, other: Self) -> Mask {
        Mask(each!(i => u64::from(self.0[i] == other.0[i]).wrapping_neg()))
    }

    #[inline(always)]
    fn select(mask: Mask, yes: Self, no: Self) -> Self {
        Self(
            each!(i => f64::from_bits(yes.0[i].to_bits() & mask.0[i] | no.0[i].to_bits() & !mask.0[i])),
        )
    }

    #[inline(always)]
    fn all(Mask(mask): Mask) -> bool {
        (mask[0] & mask[2]) & (mask[1] & mask[3]) != 0
    }

    #[inline(always)]
    fn count(self, mask: Mask) -> Self {
        Self(each!(i => f64::from_bits(self.0[i].to_bits().wrapping_sub(mask.0[i]))))
    }

    #[inline(always)]
    fn split(self) -> (Self, Self) {
        self.split_by_bits()
    }

    #[inline(always)]
    fn power_of_two(self) -> Self {
        self.power_of_two_by_bits()
    }
}

impl Bits for Portable {
    #[inline(always)]
    fn add_bits(self, bits: u64) -> Self {
        Self(each!(i => f64::from_bits(self.0[i].to_bits().wrapping_add(bits))))
    }

    #[inline(always)]
    fn and_bits(self, bits: u64) -> Self {
        Self(each!(i => f64::from_bits(self.0[i].to_bits() & bits)))
    }

    #[inline(always)]
    fn shift_left_52(self) -> Self {
        Self(each!(i => f64::from_bits(self.0[i].to_bits() << 52)))
    }

    #[inline(always)]
    fn shift_right_52(self) -> Self {
        Self(each!(i => f64::from_bits(self.0[i].to_bits() >> 52)))
    }
}

#[cfg(test)]
mod tests {
    use super::super::kernels::{Kernel, Map, RankSort, Sum};
    use super::super::{Function, Terms};
    use super::*;

    struct Formula;

    impl Function for Formula {
        fn at<V: Real>(&self, x: V) -> V {
            x.abs().ln() / (-x).exp() + x.at_least(-0.5).ln_1p() * x.at_most(9.0).exp_m1()
        }
    }

    impl Terms<1> for Formula {
        fn at<V: Real>(&self, x: V, index: V) -> [V; 1] {
            [x * index]
        }
    }

    /// On x86-64 nothing else runs this register.
    #[test]
    fn it_agrees_with_plain_numbers() {
        let values = [3.0, -0.25, 1e-310, 20.0, -7.0, 3.0, 0.5];
        let mut mapped = values;
        Map(&Formula, &mut mapped).run(Portable::default());
        let expected = values.map(|x| Function::at(&Formula, x));
        approx::assert_relative_eq!(mapped[..], expected[..], max_relative = 1e-14);

        assert_eq!(Sum(&Formula, &values).run(Portable::default()), [49.75]);

        let mut sorted = values;
        RankSort(&mut sorted).run(Portable::default());
        assert_eq!(sorted, [-7.0, -0.25, 1e-310, 0.5, 3.0, 3.0, 20.0]);
    }
}
