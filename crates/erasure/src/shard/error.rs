//! What the shard codec refuses.

use alloc::string::String;

use gf_core::FieldError;

use super::Layout;

/// Why a shard operation was refused. No buffer has been changed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ShardError {
    /// The layout has no code of this shape.
    #[error("the {layout} layout cannot have {data} data and {parity} parity shards: it needs at least one of each, and {}", layout.limit())]
    UnsupportedShape {
        /// The layout asked for.
        layout: Layout,
        /// The number of data shards asked for.
        data: usize,
        /// The number of parity shards asked for.
        parity: usize,
    },
    /// The name is not that of a [`Layout`].
    #[error("unknown layout {0:?}: choose cantor, backblaze, isa-l, zfec, leopard or jam")]
    UnknownLayout(String),
    /// A list of shards is too long or too short.
    #[error("expected {expected} shards, but got {found}")]
    WrongShardCount {
        /// How many the call needs.
        expected: usize,
        /// How many it was given.
        found: usize,
    },
    /// Two shards differ in length.
    #[error("shard {index} has {found} bytes, but the first shard that is present has {expected}")]
    UnequalLengths {
        /// The first shard that differs.
        index: usize,
        /// The length of the first shard that is present.
        expected: usize,
        /// The length of shard `index`.
        found: usize,
    },
    /// The shards end inside a symbol.
    #[error("shards of {len} bytes do not hold whole symbols of {symbol_size} bytes")]
    PartialSymbol {
        /// The length of the shards.
        len: usize,
        /// The bytes in a symbol.
        symbol_size: usize,
    },
    /// A buffer of symbols does not match its bytes.
    #[error("the bytes hold {expected} symbols, but the buffer has room for {found}")]
    WrongSymbolCount {
        /// How many symbols the bytes hold.
        expected: usize,
        /// The length of the buffer.
        found: usize,
    },
    /// An index names no shard, or no data shard where one is needed.
    #[error("shard index {index} is out of range: it must be below {count}")]
    IndexOutOfRange {
        /// The index given.
        index: usize,
        /// The number of shards that it may name.
        count: usize,
    },
    /// A list names a shard twice.
    #[error("shard index {index} is listed twice")]
    RepeatedIndex {
        /// The index given twice.
        index: usize,
    },
    /// A shard is wanted, but is not among the lost ones.
    #[error("shard {index} is wanted, but is not lost")]
    NotLost {
        /// The wanted shard.
        index: usize,
    },
    /// More shards are lost than there are parity shards.
    #[error("only {present} shards are present, and {needed} are needed")]
    TooFewShards {
        /// How many are not lost.
        present: usize,
        /// The number of data shards.
        needed: usize,
    },
    /// The CPU lacks the tier that was asked for.
    #[error(transparent)]
    Field(#[from] FieldError),
}
