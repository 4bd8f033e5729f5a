//! AVX-512 and AVX2 registers. Each carries `pulp`'s proof that the instructions exist.

use std::arch::x86_64::{
    __m256d, __m256i, __m512d, _CMP_EQ_OQ, _CMP_LT_OQ, _MM_MANT_NORM_P75_1P5, _MM_MANT_SIGN_ZERO,
};
use std::ops::BitAnd;

use pulp::x86::{V3, V4};
use pulp::{Simd, cast};

use super::register::{Bits, Register};

/// The methods that differ between the two registers only in the names of their instructions.
macro_rules! shared_methods {
    ($width:literal, $set:ident; $($method:ident $instruction:ident),+) => {
        const WIDTH: usize = $width;

        #[inline(always)]
        fn splat(self, value: f64) -> Self {
            Self(self.0, cast(self.0.splat_f64s(value)))
        }

        #[inline(always)]
        fn load(self, values: &[f64]) -> Self {
            let mut array = [0.0; $width];
            array.copy_from_slice(&values[..$width]);
            Self(self.0, cast(array))
        }

        #[inline(always)]
        fn load_partial(self, values: &[f64]) -> Self {
            Self(self.0, cast(self.0.partial_load_f64s(values)))
        }

        #[inline(always)]
        fn store(self, places: &mut [f64]) {
            places[..$width].copy_from_slice(&cast::<_, [f64; $width]>(self.1));
        }

        #[inline(always)]
        fn store_partial(self, places: &mut [f64]) {
            self.0.partial_store_f64s(places, cast(self.1));
        }

        #[inline(always)]
        fn total(self) -> f64 {
            self.0.reduce_sum_f64s(cast(self.1))
        }

        #[inline(always)]
        fn mul_add(self, factor: Self, term: Self) -> Self {
            Self(self.0, cast(self.0.mul_add_f64s(cast(self.1), cast(factor.1), cast(term.1))))
        }

        #[inline(always)]
        fn neg(self) -> Self {
            Self(self.0, cast(self.0.neg_f64s(cast(self.1))))
        }

        #[inline(always)]
        fn abs(self) -> Self {
            Self(self.0, cast(self.0.abs_f64s(cast(self.1))))
        }

        $(
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(self.0, self.0.$set.$instruction(self.1, other.1))
            }
        )+
    };
}

#[derive(Clone, Copy)]
pub(super) struct Avx512(V4, __m512d);

impl Avx512 {
    #[inline(always)]
    pub(super) fn new(proof: V4) -> Self {
        Self(proof, cast([0.0; 8]))
    }
}

impl Register for Avx512 {
    type Mask = u8;

    shared_methods!(8, avx512f; add _mm512_add_pd, sub _mm512_sub_pd, mul _mm512_mul_pd, div _mm512_div_pd,
        min _mm512_min_pd, max _mm512_max_pd, scale _mm512_scalef_pd);

    #[inline(always)]
    fn lt(self, other: Self) -> u8 {
        self.0.avx512f._mm512_cmp_pd_mask::<_CMP_LT_OQ>(self.1, other.1)
    }

    #[inline(always)]
    fn eq(self, other: Self) -> u8 {
        self.0.avx512f._mm512_cmp_pd_mask::<_CMP_EQ_OQ>(self.1, other.1)
    }

    #[inline(always)]
    fn select(mask: u8, yes: Self, no: Self) -> Self {
        Self(yes.0, yes.0.avx512f._mm512_mask_blend_pd(mask, no.1, yes.1))
    }

    #[inline(always)]
    fn count(self, mask: u8) -> Self {
        let counts = cast(self.1);
        Self(
            self.0,
            cast(self.0.avx512f._mm512_mask_add_epi64(counts, mask, counts, cast([1u64; 8]))),
        )
    }

    #[inline(always)]
    fn split(self) -> (Self, Self) {
        let set = self.0.avx512f;
        let mantissa = set._mm512_getmant_pd::<_MM_MANT_NORM_P75_1P5, _MM_MANT_SIGN_ZERO>(self.1);
        let exponent =
            set._mm512_sub_pd(set._mm512_getexp_pd(self.1), set._mm512_getexp_pd(mantissa));
        (Self(self.0, mantissa), Self(self.0, exponent))
    }
}

#[derive(Clone, Copy)]
pub(super) struct Avx2(V3, __m256d);

impl Avx2 {
    #[inline(always)]
    pub(super) fn new(proof: V3) -> Self {
        Self(proof, cast([0.0; 4]))
    }

    #[inline(always)]
    fn bits(self) -> __m256i {
        cast(self.1)
    }
}

/// An AVX2 mask is a register whose true lanes have every bit set.
impl BitAnd for Avx2 {
    type Output = Self;

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        Self(self.0, self.0.avx._mm256_and_pd(self.1, other.1))
    }
}

impl Register for Avx2 {
    type Mask = Self;

    shared_methods!(4, avx; add _mm256_add_pd, sub _mm256_sub_pd, mul _mm256_mul_pd, div _mm256_div_pd,
        min _mm256_min_pd, max _mm256_max_pd);

    #[inline(always)]
    fn lt(self, other: Self) -> Self {
        Self(self.0, self.0.avx._mm256_cmp_pd::<_CMP_LT_OQ>(self.1, other.1))
    }

    #[inline(always)]
    fn eq(self, other: Self) -> Self {
        Self(self.0, self.0.avx._mm256_cmp_pd::<_CMP_EQ_OQ>(self.1, other.1))
    }

    #[inline(always)]
    fn select(mask: Self, yes: Self, no: Self) -> Self {
        Self(mask.0, mask.0.avx._mm256_blendv_pd(no.1, yes.1, mask.1))
    }

    #[inline(always)]
    fn count(self, mask: Self) -> Self {
        Self(self.0, cast(self.0.avx2._mm256_sub_epi64(self.bits(), mask.bits())))
    }

    #[inline(always)]
    fn split(self) -> (Self, Self) {
        self.split_by_bits()
    }

    #[inline(always)]
    fn scale(self, k: Self) -> Self {
        self.scale_by_bits(k)
    }
}

impl Bits for Avx2 {
    #[inline(always)]
    fn add_bits(self, bits: u64) -> Self {
        Self(self.0, cast(self.0.avx2._mm256_add_epi64(self.bits(), cast([bits; 4]))))
    }

    #[inline(always)]
    fn and_bits(self, bits: u64) -> Self {
        self & Self(self.0, cast([bits; 4]))
    }

    #[inline(always)]
    fn shift_left_52(self) -> Self {
        Self(self.0, cast(self.0.avx2._mm256_slli_epi64::<52>(self.bits())))
    }

    #[inline(always)]
    fn shift_right_52(self) -> Self {
        Self(self.0, cast(self.0.avx2._mm256_srli_epi64::<52>(self.bits())))
    }
}
