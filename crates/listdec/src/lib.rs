//! List decoding of Reed-Solomon and algebraic-geometric codes.

#![no_std]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;
