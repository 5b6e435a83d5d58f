//! Reed-Solomon erasure codes: a fast shard codec and Pan's schemes over any field.

#![no_std]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod shard;
pub mod scheme;

pub use displacement;
pub use gf_core;
pub use polyarith;
pub use shard::{Algorithm, EvaluationCode, Layout, Plan, ShardCodec, ShardError, Workspace};
