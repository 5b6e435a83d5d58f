//! Finite fields chosen at run time, with vector slice kernels.

#![no_std]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;
