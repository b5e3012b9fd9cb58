//! Numbers of about 31 digits, for the few cases that 16 cannot decide.

use std::ops::{Add, Div, Mul, Neg, Sub};

use fearless_simd::{Simd, SimdFloat, f32x16, f64x8};

/// What a formula needs, so that one text serves `f64`, [`Wide`] and vectors of floats.
pub trait Real:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
{
    /// The square root.
    fn root(self) -> Self;
}

impl Real for f64 {
    #[inline(always)]
    fn root(self) -> Self {
        self.sqrt()
    }
}

impl<S: Simd> Real for f64x8<S> {
    #[inline(always)]
    fn root(self) -> Self {
        self.sqrt()
    }
}

impl<S: Simd> Real for f32x16<S> {
    #[inline(always)]
    fn root(self) -> Self {
        self.sqrt()
    }
}

/// An unevaluated sum of two doubles (Dekker, 1971). Each operation is good to about 1e-31,
/// relative to its result; a sum or product of two doubles is exact.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Wide {
    /// The nearest double.
    pub high: f64,
    /// What is left over.
    pub low: f64,
}

impl Wide {
    /// `a + b`, exactly.
    #[inline]
    pub fn sum(a: f64, b: f64) -> Self {
        let high = a + b;
        let from_b = high - a;
        Self { high, low: (a - (high - from_b)) + (b - from_b) }
    }

    /// `a · b`, exactly.
    #[inline]
    pub fn product(a: f64, b: f64) -> Self {
        let high = a * b;
        Self { high, low: a.mul_add(b, -high) }
    }

    /// `large + small`, exactly, given that `large` is the larger in size.
    #[inline]
    fn ordered_sum(large: f64, small: f64) -> Self {
        let high = large + small;
        Self { high, low: small - (high - large) }
    }
}

impl Real for Wide {
    #[inline]
    fn root(self) -> Self {
        if self.high <= 0.0 {
            return Self::default();
        }
        let guess = self.high.sqrt();
        Self::ordered_sum(guess, (self - Self::product(guess, guess)).high / (2.0 * guess))
    }
}

impl From<f64> for Wide {
    #[inline]
    fn from(high: f64) -> Self {
        Self { high, low: 0.0 }
    }
}

impl Add for Wide {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        let (highs, lows) = (Self::sum(self.high, other.high), Self::sum(self.low, other.low));
        let partial = Self::ordered_sum(highs.high, highs.low + lows.high);
        Self::ordered_sum(partial.high, partial.low + lows.low)
    }
}

impl Neg for Wide {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self { high: -self.high, low: -self.low }
    }
}

impl Sub for Wide {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Wide {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        let highs = Self::product(self.high, other.high);
        Self::ordered_sum(highs.high, highs.low + (self.high * other.low + self.low * other.high))
    }
}

impl Div for Wide {
    type Output = Self;
    #[inline]
    fn div(self, other: Self) -> Self {
        let guess = self.high / other.high;
        Self::ordered_sum(guess, (self - other * guess.into()).high / other.high)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn roots_and_quotients_hold_thirty_digits() {
        let root = Wide::from(2.0).root();
        assert!((root * root - 2.0.into()).high.abs() < 1e-30);
        let third = Wide::from(1.0) / 3.0.into();
        assert!((third * 3.0.into() - 1.0.into()).high.abs() < 1e-30);
        assert_eq!((Wide::sum(1e20, 1.0) - 1e20.into()).high, 1.0);
    }
}
