//! Where the rows of a transform come from, and where they go.

use core::ops::Range;

use gf_core::byte_rows::BLOCK;

use super::code::Code;

/// The same columns of all shards.
pub(super) struct Window<'a> {
    pub(super) code: &'a Code,
    pub(super) shards: &'a [&'a [u8]],
    pub(super) columns: Range<usize>,
    /// Whether the shards are worth prefetching.
    pub(super) uncached: bool,
}

impl<'a> Window<'a> {
    /// The bytes of a row in the kernels' form.
    #[inline]
    pub(super) fn width(&self) -> usize {
        self.columns.len().next_multiple_of(BLOCK)
    }

    /// Whether the shards' bytes are already in that form.
    #[inline]
    pub(super) fn is_native(&self) -> bool {
        self.code.packing.is_native() && self.columns.len().is_multiple_of(BLOCK)
    }

    /// Shard number `input` in that form, converted into `spare` if need be.
    #[inline]
    pub(super) fn read<'b>(&self, input: usize, spare: &'b mut [u8]) -> &'b [u8]
    where
        'a: 'b,
    {
        let bytes = &self.shards[input][self.columns.clone()];
        if self.is_native() {
            return bytes;
        }
        self.code.packing.unpack(self.code.kernels, spare, bytes);
        spare
    }
}

/// The scratch rows that an earlier product wrote. As inputs they are numbered after the shards.
#[derive(Clone, Copy, Default)]
pub(super) struct Earlier<'a> {
    pub(super) rows: &'a [u8],
    /// The shard to add to each row as it is read, if any.
    pub(super) addends: &'a [u16],
}

/// The rows that a product writes, in the order of their positions.
pub(super) enum Outputs<'a, 'b> {
    /// The window of each of these shards.
    Shards(&'a mut [&'b mut [u8]]),
    /// One row after another, in the kernels' form.
    Scratch(&'a mut [u8]),
}

impl<'a> Outputs<'a, '_> {
    #[inline]
    pub(super) fn next(&mut self, window: &Window<'_>) -> &'a mut [u8] {
        let row = match self {
            Self::Shards(shards) => {
                shards.split_off_first_mut().map(|shard| &mut shard[window.columns.clone()])
            }
            Self::Scratch(rows) => rows.split_off_mut(..window.width()),
        };
        row.expect("every output has a row")
    }
}
