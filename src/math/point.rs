//! An exact point of the complex plane.

use std::fmt;
use std::ops::{Add, Sub};

use num_complex::Complex64;

use super::decimal::Decimal;
use super::wide::WideComplex;

/// A complex number that keeps every decimal digit it was given.
///
/// Parse one from any spelling that the command line takes, such as `"-0.75+0.1i"` or `"(-3/4, 0.1)"`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Point {
    pub(crate) re: Decimal,
    pub(crate) im: Decimal,
}

impl Point {
    /// The nearest hardware floats.
    pub(crate) fn to_f64(&self) -> Complex64 {
        Complex64::new(self.re.to_f64(), self.im.to_f64())
    }

    pub(crate) fn to_wide(&self) -> WideComplex {
        WideComplex::from_parts(self.re.to_wide(), self.im.to_wide())
    }

    pub(crate) fn map(&self, change: impl Fn(&Decimal) -> Decimal) -> Self {
        Self { re: change(&self.re), im: change(&self.im) }
    }

    pub(crate) fn places(&self) -> i64 {
        self.re.places().max(self.im.places())
    }

    pub(crate) fn squared(&self) -> Self {
        Self { re: &(&self.re * &self.re) - &(&self.im * &self.im), im: (&self.re * &self.im).doubled(1) }
    }

    pub(crate) fn norm_squared(&self) -> Decimal {
        &(&self.re * &self.re) + &(&self.im * &self.im)
    }
}

/// The form `-0.75+0.1i`, with every digit; it parses back to the same point.
impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}{}{}i", self.re, if self.im.is_negative() { "" } else { "+" }, self.im)
    }
}

impl Add for &Point {
    type Output = Point;
    fn add(self, other: Self) -> Point {
        Point { re: &self.re + &other.re, im: &self.im + &other.im }
    }
}

impl Sub for &Point {
    type Output = Point;
    fn sub(self, other: Self) -> Point {
        Point { re: &self.re - &other.re, im: &self.im - &other.im }
    }
}
