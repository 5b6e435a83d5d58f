//! Structured matrices over finite fields: fast products, inverses, PLU and kernels.

#![no_std]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

pub use gf_core;
pub use polyarith;
