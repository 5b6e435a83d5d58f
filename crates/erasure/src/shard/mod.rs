//! The shard codec: systematic Reed–Solomon codes on byte buffers.
//!
//! Every [`Layout`] is a scaled Cauchy matrix ([`code`]). A loss pattern becomes a recipe
//! ([`planner`]), which the [`engine`] runs as one matrix product or as Cauchy products
//! ([`product`]) by additive FFTs ([`transform`]).

mod cantor;
mod code;
mod codec;
mod cost;
mod engine;
mod error;
mod evaluation;
mod layout;
mod memory;
mod packing;
#[cfg(feature = "rayon")]
mod parallel;
mod parity;
mod plan;
mod planner;
mod product;
mod ratios;
mod recipe;
mod runner;
mod stacked;
mod transform;
mod window;
mod workspace;

pub use codec::ShardCodec;
pub use cost::Algorithm;
pub use error::ShardError;
pub use evaluation::EvaluationCode;
pub use layout::Layout;
pub use plan::Plan;
pub use workspace::Workspace;
