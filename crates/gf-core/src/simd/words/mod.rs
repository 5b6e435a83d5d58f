//! Vectors of 32-bit words.
