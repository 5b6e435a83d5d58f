#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod additive;
#[doc(hidden)]
pub mod aligned;
mod bisection;
mod bivariate;
mod chirp;
mod convolution;
mod cutoffs;
mod display;
mod division;
#[doc(hidden)]
pub mod elimination;
mod error;
mod evaluation;
mod factor;
mod gcd;
mod matrix;
mod modular;
mod ntt;
mod operators;
mod poly;
mod product;
mod ring;
mod roots;
mod rows;
mod series;
mod taylor;
mod tree;

pub use gf_core;

pub use additive::AdditiveFft;
#[doc(hidden)]
pub use additive::walk;
#[doc(hidden)]
pub use bisection::last_true;
pub use bivariate::Bivariate;
pub use chirp::Chirp;
pub use convolution::Convolution;
pub use cutoffs::Cutoffs;
pub use division::Division;
pub use error::PolyError;
pub use factor::{DegreeClass, FactoredPoly, PolyFactor};
pub use gcd::{Bezout, HalfGcd};
pub use matrix::{Approximant, Pivot, PolyMatrix};
#[doc(hidden)]
pub use ntt::reverse_low_bits;
pub use ntt::{Ntt, bit_reverse_rows};
pub use operators::RingPoly;
pub use poly::Poly;
pub use ring::PolyRing;
#[doc(hidden)]
pub use rows::scale_rows;
pub use tree::SubproductTree;
