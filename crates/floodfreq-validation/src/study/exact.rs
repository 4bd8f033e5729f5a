use serde::{Deserialize, Serialize};

/// A sum of finite numbers with no rounding, so that the order of its terms cannot matter.
///
/// It is a fixed-point number that spans all of `f64`, in digits of 32 bits (Kulisch and Miranker,
/// 1986). Digits may stay uncarried for 2³⁰ terms. It is stored as the pairs (position, digit) that are
/// not zero.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Vec<(usize, i64)>", into = "Vec<(usize, i64)>")]
pub(super) struct ExactSum([i64; DIGITS]);

const DIGITS: usize = 68;
/// The largest uncarried digit.
const LARGEST: i64 = 1 << 62;

impl Default for ExactSum {
    fn default() -> Self {
        Self([0; DIGITS])
    }
}

impl ExactSum {
    #[inline]
    pub(super) fn add(&mut self, value: f64) {
        let bits = value.abs().to_bits();
        let sign = if value < 0.0 { -1 } else { 1 };
        let exponent = (bits >> 52) as usize;
        let mantissa = bits & ((1 << 52) - 1) | u64::from(exponent > 0) << 52;
        let position = exponent.max(1) - 1;
        let shifted = u128::from(mantissa) << (position % 32);
        for (i, digit) in self.0[position / 32..][..3].iter_mut().enumerate() {
            *digit += sign * i64::from((shifted >> (32 * i)) as u32);
        }
    }

    pub(super) fn merge(&mut self, other: &Self) {
        self.0
            .iter_mut()
            .zip(other.0)
            .for_each(|(digit, more)| *digit = digit.saturating_add(more));
    }

    pub(super) fn value(&self) -> f64 {
        // Carry into digits of either sign, so that a small negative sum stays small.
        let mut carry = 0;
        let terms = self.0.iter().zip(0..).map(|(&digit, i)| {
            let total = i128::from(digit) + carry;
            carry = (total + (1 << 31)) >> 32;
            let half = 2f64.powi(16 * i - 537);
            (total - (carry << 32)) as f64 * half * half
        });
        terms.sum()
    }
}

impl From<ExactSum> for Vec<(usize, i64)> {
    fn from(sum: ExactSum) -> Self {
        sum.0.into_iter().enumerate().filter(|&(_, digit)| digit != 0).collect()
    }
}

impl TryFrom<Vec<(usize, i64)>> for ExactSum {
    type Error = &'static str;

    fn try_from(digits: Vec<(usize, i64)>) -> Result<Self, Self::Error> {
        let mut sum = Self::default();
        for (position, digit) in digits {
            *sum.0
                .get_mut(position)
                .filter(|_| (-LARGEST..=LARGEST).contains(&digit))
                .ok_or("a sum is out of range")? = digit;
        }
        Ok(sum)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nothing_is_lost_between_huge_terms() {
        for small in [0.1, -3.0, 5e-324, -1e-200] {
            let mut sum = ExactSum::default();
            [f64::MAX, small, 1e100, -f64::MAX, -1e100].into_iter().for_each(|term| sum.add(term));
            assert_eq!(sum.value(), small);
        }
    }
}
