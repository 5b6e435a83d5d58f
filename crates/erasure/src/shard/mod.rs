//! The shard codec: systematic Reed–Solomon codes on byte buffers.
//!
//! Every [`Layout`] is a scaled Cauchy matrix ([`code`]). A loss pattern becomes a recipe
//! ([`planner`]), which the [`engine`] runs as one matrix product or as additive FFTs
//! ([`transform`]).

mod cantor;
mod code;
mod codec;
mod cost;
mod engine;
mod error;
mod evaluation;
mod layout;
mod packing;
#[cfg(feature = "rayon")]
mod parallel;
mod parity;
mod plan;
mod planner;
mod ratios;
mod recipe;
mod stacked;
mod transform;
mod workspace;

pub use codec::ShardCodec;
pub use cost::Algorithm;
pub use error::ShardError;
pub use evaluation::EvaluationCode;
pub use layout::Layout;
pub use plan::Plan;
pub use workspace::Workspace;
