//! The commands on shard files.

mod decode;
mod discover;
mod encode;
mod format;
mod identify;
mod listing;
mod names;
mod pipeline;
mod raw;
mod reader;
mod repair;
mod report;
mod stripe;
mod verify;

pub use decode::decode;
pub use discover::Sources;
pub(crate) use encode::{Encoded, encode};
pub(crate) use format::Encoding;
pub(crate) use raw::{decode_raw, encode_raw};
pub(crate) use repair::repair;
pub(crate) use report::{Health, Report};
pub(crate) use verify::verify;
