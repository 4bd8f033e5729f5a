//! Choosing the instruction set at run time.

use std::sync::LazyLock;

#[cfg(target_arch = "x86_64")]
use pulp::x86::{V1, V3, V4};

use super::kernels::{Kernel, Map, RankSort, Sum};
#[cfg(target_arch = "x86_64")]
use super::pair::Pair;
#[cfg(target_arch = "x86_64")]
use super::x86::{Avx2, Avx512, Sse2};
use super::{Function, Terms};

/// An instruction set that this processor has.
///
/// Paths agree to rounding error, not bit for bit.
#[derive(Clone, Copy, Debug)]
pub struct Path(Instructions);

#[derive(Clone, Copy, Debug)]
enum Instructions {
    #[cfg(target_arch = "x86_64")]
    Avx512(V4),
    #[cfg(target_arch = "x86_64")]
    Avx2(V3),
    Portable,
}

impl Path {
    /// The paths that can run here, fastest first. The portable one is always last.
    pub fn available() -> impl Iterator<Item = Self> {
        [
            #[cfg(target_arch = "x86_64")]
            V4::try_new().map(Instructions::Avx512),
            #[cfg(target_arch = "x86_64")]
            V3::try_new().map(Instructions::Avx2),
            Some(Instructions::Portable),
        ]
        .into_iter()
        .flatten()
        .map(Self)
    }

    /// The path that floodfreq uses: the fastest, unless the environment variable
    /// `FLOODFREQ_VECTOR_PATH` held the [`name`](Self::name) of another available one at the first
    /// call.
    #[inline]
    pub fn current() -> Self {
        static CURRENT: LazyLock<Path> = LazyLock::new(|| {
            let wanted = std::env::var("FLOODFREQ_VECTOR_PATH").unwrap_or_default();
            let named = Path::available().find(|path| path.name() == wanted);
            named.or_else(|| Path::available().next()).unwrap_or(Path(Instructions::Portable))
        });
        *CURRENT
    }

    /// `avx512`, `avx2` or `portable`.
    pub fn name(self) -> &'static str {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx512(_) => "avx512",
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx2(_) => "avx2",
            Instructions::Portable => "portable",
        }
    }

    /// [`map`](super::map) on this path.
    #[inline]
    pub fn map(self, function: &impl Function, values: &mut [f64]) {
        self.run(Map(function, values));
    }

    /// [`sum`](super::sum) on this path.
    #[inline]
    pub fn sum<const N: usize>(self, terms: &impl Terms<N>, values: &[f64]) -> [f64; N] {
        self.run(Sum(terms, values))
    }

    /// [`order::sort`](crate::private::order::sort) on this path.
    pub fn sort(self, values: &mut [f64]) {
        // Counting ranks only pays with wide registers.
        let short = if matches!(self.0, Instructions::Portable) { 0 } else { RankSort::CAPACITY };
        if values.len() <= short && !values.iter().fold(false, |nan, x| nan | x.is_nan()) {
            self.run(RankSort(values));
        } else {
            values.sort_unstable_by(f64::total_cmp);
        }
    }

    #[inline]
    pub(super) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx512(proof) => proof.vectorize(
                #[inline(always)]
                move || kernel.run(Avx512::new(proof)),
            ),
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx2(proof) => proof.vectorize(
                #[inline(always)]
                move || kernel.run(Pair::of(Avx2::new(proof))),
            ),
            Instructions::Portable => run_portable(kernel),
        }
    }
}

/// Kept out of line, so that callers do not carry a copy that they seldom run.
#[inline(never)]
fn run_portable<K: Kernel>(kernel: K) -> K::Output {
    #[cfg(target_arch = "x86_64")]
    let zero = Pair::of(Sse2::new(V1::try_new().expect("every x86-64 processor has SSE2")));
    #[cfg(not(target_arch = "x86_64"))]
    let zero = super::portable::Portable::default();
    kernel.run(zero)
}
