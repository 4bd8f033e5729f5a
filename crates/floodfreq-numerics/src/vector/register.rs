//! The few operations that an instruction set must supply.

use std::ops::BitAnd;

/// The most values that any register holds.
pub(super) const MAX_WIDTH: usize = 8;

/// A register of `f64`s. Holding one proves that the processor has its instructions, which is why
/// even the constructors take `self`.
pub(super) trait Register: Copy {
    const WIDTH: usize;
    type Mask: Copy + BitAnd<Output = Self::Mask>;

    fn splat(self, value: f64) -> Self;
    /// The first `WIDTH` values.
    fn load(self, values: &[f64]) -> Self;
    /// Fewer than `WIDTH` values, followed by zeros.
    fn load_partial(self, values: &[f64]) -> Self;
    /// Writes the first `WIDTH` places.
    fn store(self, places: &mut [f64]);
    /// Fills fewer than `WIDTH` places.
    fn store_partial(self, places: &mut [f64]);
    fn total(self) -> f64;

    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn mul(self, other: Self) -> Self;
    fn div(self, other: Self) -> Self;
    fn mul_add(self, factor: Self, term: Self) -> Self;
    fn neg(self) -> Self;
    fn abs(self) -> Self;
    /// `if self < other { self } else { other }`, so a NaN in `other` survives.
    fn min(self, other: Self) -> Self;
    /// `if self > other { self } else { other }`.
    fn max(self, other: Self) -> Self;

    fn lt(self, other: Self) -> Self::Mask;
    fn eq(self, other: Self) -> Self::Mask;
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self;
    /// Adds 1 to the integer held in the bits of each lane where the mask holds.
    fn count(self, mask: Self::Mask) -> Self;

    /// (m, e) with x = m 2ᵉ and m in [0.75, 1.5), for positive finite x.
    fn split(self) -> (Self, Self);
    /// x 2ᵏ, for x near 1 and a whole k of magnitude below 2000.
    fn scale(self, k: Self) -> Self;
}

/// Adding this to a value below 2⁵¹ rounds it to a whole number, held in the low bits of the sum.
pub(super) const ROUNDER: f64 = 1.5 * TWO_52;
const TWO_52: f64 = (1u64 << 52) as f64;

/// Integer operations on the bits, for registers with no instruction for `split` and `scale`.
pub(super) trait Bits: Register {
    fn add_bits(self, bits: u64) -> Self;
    fn and_bits(self, bits: u64) -> Self;
    fn shift_left_52(self) -> Self;
    fn shift_right_52(self) -> Self;

    #[inline(always)]
    fn split_by_bits(self) -> (Self, Self) {
        const LOW: u64 = 0.75f64.to_bits();
        let subnormal = self.lt(self.splat(f64::MIN_POSITIVE));
        let normal = Self::select(subnormal, self.mul(self.splat(TWO_52)), self);
        // The offset makes the exponent field step up at 1.5 instead of at 2.
        let offset = normal.add_bits(1f64.to_bits() - LOW);
        let mantissa = offset.and_bits((1 << 52) - 1).add_bits(LOW);
        let bias =
            Self::select(subnormal, self.splat(TWO_52 + 1075.0), self.splat(TWO_52 + 1023.0));
        (mantissa, offset.shift_right_52().add_bits(TWO_52.to_bits()).sub(bias))
    }

    #[inline(always)]
    fn scale_by_bits(self, k: Self) -> Self {
        // Two factors, so that each is a normal number even when the result is not.
        let biased = self.splat(ROUNDER + 1023.0);
        let first = k.mul_add(self.splat(0.5), biased);
        let second = k.sub(first.sub(biased)).add(biased);
        self.mul(first.shift_left_52()).mul(second.shift_left_52())
    }
}
