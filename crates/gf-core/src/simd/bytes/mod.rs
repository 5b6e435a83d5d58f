//! Vectors of bytes.
