//! Why a stripe cannot be repaired.

use erasure::ShardError;
use gf_core::FieldError;

use crate::{CodeError, DecodeError};

/// Why a stripe cannot be repaired. The shards are as they were.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum StripeError {
    /// The shards disagree, and no set of at most `limit` of them accounts for it.
    #[error("the stripe is inconsistent, and more than {limit} of its shards are corrupted")]
    TooManyCorrupted {
        /// The most that could have been located.
        limit: usize,
    },
    /// The codec refused the shards or the lost indices.
    #[error(transparent)]
    Shard(#[from] ShardError),
    /// The decoder refused the stripe's code.
    #[error(transparent)]
    Decode(#[from] DecodeError),
}

impl From<CodeError> for StripeError {
    fn from(error: CodeError) -> Self {
        Self::Decode(error.into())
    }
}

impl From<FieldError> for StripeError {
    fn from(error: FieldError) -> Self {
        Self::Decode(error.into())
    }
}
