//! Structured matrices over finite fields: fast products, inverses, PLU and kernels.

#![no_std]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod structured;

pub use gf_core;
pub use polyarith;

pub use structured::{
    Cauchy, CauchyInverse, CauchyProduct, Circulant, Evaluation, Factored, Hankel, Matrix, Nodes,
    Orientation, StructureError, Structured, Toeplitz, Vandermonde, VandermondeInverse,
};
