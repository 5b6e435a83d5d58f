//! Reed-Solomon erasure codes: a fast shard codec and Pan's schemes over any field.

#![no_std]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

pub mod scheme;

pub use displacement;
pub use gf_core;
pub use polyarith;
