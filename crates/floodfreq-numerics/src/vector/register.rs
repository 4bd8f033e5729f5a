//! The few operations that an instruction set must supply.

use std::ops::BitAnd;

/// A register of `f64`s. Holding one proves that the processor has its instructions, which is why
/// even the constructors take `self`.
pub(super) trait Register: Copy {
    const WIDTH: usize;
    type Mask: Copy + BitAnd<Output = Self::Mask>;

    fn splat(self, value: f64) -> Self;
    /// The first `WIDTH` values.
    fn load(self, values: &[f64]) -> Self;
    /// Writes the first `WIDTH` places.
    fn store(self, places: &mut [f64]);
    fn total(self) -> f64;

    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn mul(self, other: Self) -> Self;
    fn div(self, other: Self) -> Self;
    fn mul_add(self, factor: Self, term: Self) -> Self;
    fn neg(self) -> Self;
    fn abs(self) -> Self;
    fn sqrt(self) -> Self;
    /// `if self < other { self } else { other }`, so a NaN in `other` survives.
    fn min(self, other: Self) -> Self;
    /// `if self > other { self } else { other }`.
    fn max(self, other: Self) -> Self;

    fn lt(self, other: Self) -> Self::Mask;
    fn eq(self, other: Self) -> Self::Mask;
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self;
    fn all(mask: Self::Mask) -> bool;
    /// Adds 1 to the integer held in the bits of each lane where the mask holds.
    fn count(self, mask: Self::Mask) -> Self;

    /// (m, e) with x = m 2ᵉ and m in [0.75, 1.5), for positive normal x.
    fn split(self) -> (Self, Self);
    /// 2ˣ, for a whole x of magnitude below 1023.
    fn power_of_two(self) -> Self;
}

/// Adding this to a value below 2⁵¹ rounds it to a whole number, held in the low bits of the sum.
pub(super) const ROUNDER: f64 = 1.5 * TWO_52;
const TWO_52: f64 = (1u64 << 52) as f64;
const EXPONENT_BIAS: f64 = 1023.0;

/// Integer operations on the bits, for registers with no instruction for `split` and `power_of_two`.
pub(super) trait Bits: Register {
    fn add_bits(self, bits: u64) -> Self;
    fn and_bits(self, bits: u64) -> Self;
    fn shift_left_52(self) -> Self;
    fn shift_right_52(self) -> Self;

    #[inline(always)]
    fn split_by_bits(self) -> (Self, Self) {
        const LOW: u64 = 0.75f64.to_bits();
        // The offset makes the exponent field step up at 1.5 instead of at 2.
        let offset = self.add_bits(1f64.to_bits() - LOW);
        let mantissa = offset.and_bits((1 << 52) - 1).add_bits(LOW);
        let exponent = offset.shift_right_52().add_bits(TWO_52.to_bits());
        (mantissa, exponent.sub(self.splat(TWO_52 + EXPONENT_BIAS)))
    }

    #[inline(always)]
    fn power_of_two_by_bits(self) -> Self {
        self.add(self.splat(ROUNDER + EXPONENT_BIAS)).shift_left_52()
    }
}
