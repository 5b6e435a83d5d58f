//! Quasi-linear polynomial arithmetic and transforms over any finite field.

#![no_std]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;
