//! Fields of characteristic 2, up to 16 bits.

mod additive;
#[doc(hidden)]
pub mod byte_rows;
mod fields;
mod kernels;
mod modulus;
mod tables;

#[doc(hidden)]
pub use additive::AdditivePass;
pub use fields::{BinaryField8, BinaryField16, Gf256, Gf65536};
