//! Reed–Solomon codes, their decoders and the stages of those, against exhaustive search.

mod codes;
mod interpolation;
mod lists;
mod long_codes;
mod parameters;
mod refusals;
mod roots;
mod support;
