//! Extension fields, and maps between a field and its extensions.

mod embedding;
mod generic;
mod modulus;
mod prime_power;
mod zech;

pub use embedding::Embedding;
pub use generic::Extension;
pub use prime_power::PrimePowerField;
