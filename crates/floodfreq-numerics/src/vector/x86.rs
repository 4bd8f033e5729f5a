//! AVX-512, AVX2 and SSE2 registers. Each carries `pulp`'s proof that the instructions exist.

use std::arch::x86_64::{
    __m128d, __m256d, __m512d, _CMP_EQ_OQ, _CMP_LT_OQ, _MM_MANT_NORM_P75_1P5, _MM_MANT_SIGN_ZERO,
};
use std::ops::BitAnd;

use pulp::cast;
use pulp::x86::{V1, V3, V4};

use super::register::{Bits, Register};

/// The methods that differ between the registers only in the names of their instructions.
macro_rules! shared_methods {
    ($width:literal, $set:ident, $bitwise:ident: $splat:ident $xor:ident $and_not:ident $sqrt:ident;
     $($method:ident $instruction:ident),+) => {
        const WIDTH: usize = $width;

        #[inline(always)]
        fn splat(self, value: f64) -> Self {
            Self(self.0, self.0.$set.$splat(value))
        }

        #[inline(always)]
        fn load(self, values: &[f64]) -> Self {
            let Some(&array) = values.first_chunk::<$width>() else { too_short() };
            Self(self.0, cast(array))
        }

        #[inline(always)]
        fn store(self, places: &mut [f64]) {
            let Some(array) = places.first_chunk_mut::<$width>() else { too_short() };
            *array = cast(self.1);
        }

        #[inline(always)]
        fn total(self) -> f64 {
            cast::<_, [f64; $width]>(self.1).into_iter().sum()
        }

        #[inline(always)]
        fn neg(self) -> Self {
            Self(self.0, self.0.$bitwise.$xor(self.splat(-0.0).1, self.1))
        }

        #[inline(always)]
        fn abs(self) -> Self {
            Self(self.0, self.0.$bitwise.$and_not(self.splat(-0.0).1, self.1))
        }

        #[inline(always)]
        fn sqrt(self) -> Self {
            Self(self.0, self.0.$set.$sqrt(self.1))
        }

        $(
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(self.0, self.0.$set.$instruction(self.1, other.1))
            }
        )+
    };
}

#[cold]
fn too_short() -> ! {
    unreachable!("a slice is shorter than a register")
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

    shared_methods!(8, avx512f, avx512dq: _mm512_set1_pd _mm512_xor_pd _mm512_andnot_pd _mm512_sqrt_pd;
        add _mm512_add_pd, sub _mm512_sub_pd, mul _mm512_mul_pd, div _mm512_div_pd,
        min _mm512_min_pd, max _mm512_max_pd);

    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        Self(self.0, self.0.avx512f._mm512_fmadd_pd(self.1, factor.1, term.1))
    }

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
    fn all(mask: u8) -> bool {
        mask == u8::MAX
    }

    #[inline(always)]
    fn power_of_two(self) -> Self {
        Self(self.0, self.0.avx512f._mm512_scalef_pd(self.splat(1.0).1, self.1))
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

/// A register whose masks are registers too, with every bit of a true lane set.
macro_rules! masked_by_bits {
    ($register:ident($proof:ty, $raw:ty; $width:literal), $set:ident: $and:ident,
     $integers:ident: $add:ident $left:ident $right:ident) => {
        #[derive(Clone, Copy)]
        pub(super) struct $register($proof, $raw);

        impl $register {
            #[inline(always)]
            pub(super) fn new(proof: $proof) -> Self {
                Self(proof, cast([0.0; $width]))
            }
        }

        impl BitAnd for $register {
            type Output = Self;

            #[inline(always)]
            fn bitand(self, other: Self) -> Self {
                Self(self.0, self.0.$set.$and(self.1, other.1))
            }
        }

        impl Bits for $register {
            #[inline(always)]
            fn add_bits(self, bits: u64) -> Self {
                Self(self.0, cast(self.0.$integers.$add(cast(self.1), cast([bits; $width]))))
            }

            #[inline(always)]
            fn and_bits(self, bits: u64) -> Self {
                self & self.splat(f64::from_bits(bits))
            }

            #[inline(always)]
            fn shift_left_52(self) -> Self {
                Self(self.0, cast(self.0.$integers.$left::<52>(cast(self.1))))
            }

            #[inline(always)]
            fn shift_right_52(self) -> Self {
                Self(self.0, cast(self.0.$integers.$right::<52>(cast(self.1))))
            }
        }
    };
}

masked_by_bits!(Avx2(V3, __m256d; 4), avx: _mm256_and_pd,
    avx2: _mm256_add_epi64 _mm256_slli_epi64 _mm256_srli_epi64);
masked_by_bits!(Sse2(V1, __m128d; 2), sse2: _mm_and_pd,
    sse2: _mm_add_epi64 _mm_slli_epi64 _mm_srli_epi64);

impl Register for Avx2 {
    type Mask = Self;

    shared_methods!(4, avx, avx: _mm256_set1_pd _mm256_xor_pd _mm256_andnot_pd _mm256_sqrt_pd;
        add _mm256_add_pd, sub _mm256_sub_pd, mul _mm256_mul_pd, div _mm256_div_pd,
        min _mm256_min_pd, max _mm256_max_pd);

    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        Self(self.0, self.0.fma._mm256_fmadd_pd(self.1, factor.1, term.1))
    }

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
    fn all(mask: Self) -> bool {
        mask.0.avx._mm256_movemask_pd(mask.1) == 0b1111
    }

    #[inline(always)]
    fn count(self, mask: Self) -> Self {
        Self(self.0, cast(self.0.avx2._mm256_sub_epi64(cast(self.1), cast(mask.1))))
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

impl Register for Sse2 {
    type Mask = Self;

    shared_methods!(2, sse2, sse2: _mm_set1_pd _mm_xor_pd _mm_andnot_pd _mm_sqrt_pd;
        add _mm_add_pd, sub _mm_sub_pd, mul _mm_mul_pd, div _mm_div_pd,
        min _mm_min_pd, max _mm_max_pd, lt _mm_cmplt_pd, eq _mm_cmpeq_pd);

    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        self.mul(factor).add(term)
    }

    #[inline(always)]
    fn select(mask: Self, yes: Self, no: Self) -> Self {
        let set = mask.0.sse2;
        Self(mask.0, set._mm_or_pd((mask & yes).1, set._mm_andnot_pd(mask.1, no.1)))
    }

    #[inline(always)]
    fn all(mask: Self) -> bool {
        mask.0.sse2._mm_movemask_pd(mask.1) == 0b11
    }

    #[inline(always)]
    fn count(self, mask: Self) -> Self {
        Self(self.0, cast(self.0.sse2._mm_sub_epi64(cast(self.1), cast(mask.1))))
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
