//! The order in which a product visits the columns of its rows.

use core::ops::Range;

/// Symbols of each row that a product finishes before it moves on, if it reads them more than
/// once. It is also how far ahead a product prefetches for the second-level cache.
pub(super) const WINDOW: usize = 2048;

/// The window of a matrix with this many `inputs`: as wide as lets them all fit the first-level
/// cache, and at least [`WINDOW`]. In a wide window the CPU's prefetcher follows each output longer.
#[inline(always)]
pub(super) fn window_for(inputs: usize) -> usize {
    (32 << 10 >> inputs.next_power_of_two().ilog2()).max(WINDOW)
}

/// Rows this long start their vectors on a boundary of the first output. Allocators tend to give
/// large buffers the same offset, so that aligns every row.
const ALIGNED_SYMBOLS: usize = 16 << 10;

const CACHE_LINE: usize = 64;

/// The same columns of every row.
pub(super) struct Window {
    pub(super) columns: Range<usize>,
    /// Whether the outputs are streamed. A streamed window only reads its first tile, and stops up
    /// to a vector short of its end. Its neighbours write those parts.
    pub(super) streams: bool,
}

/// Covers rows with windows of at least one vector. Windows overlap where that saves a partial
/// vector, which is harmless because a product never reads its own outputs.
pub(super) struct Windows {
    /// Symbols in a row.
    count: usize,
    /// Symbols in a vector. A *tile* is two vectors.
    vector: usize,
    /// The most symbols in a window.
    width: usize,
    /// Whether a window must be whole vectors.
    whole_vectors: bool,
    stage: Stage,
}

#[derive(Clone, Copy)]
enum Stage {
    /// One tile, which reaches the first aligned vector, at this column.
    Unaligned(usize),
    /// Plain windows from this column on.
    Plain(usize),
    /// The two ends, which streaming from this column on leaves out. They come first: nothing else
    /// may touch streamed bytes before the fence.
    Head(usize),
    Tail(usize),
    /// Streamed windows from this column on.
    Streamed(usize),
}

impl Windows {
    /// Plain windows over `count` symbols, which must be at least one `vector`.
    #[inline(always)]
    pub(super) fn new(count: usize, vector: usize, width: usize) -> Self {
        Self { count, vector, width, whole_vectors: false, stage: Stage::Plain(0) }
    }

    /// For a kernel that adds to its outputs, and so must not visit a column twice in a window.
    #[inline(always)]
    pub(super) fn of_whole_vectors(self) -> Self {
        Self { whole_vectors: true, ..self }
    }

    /// Aligns the vectors of long rows with those of `row`, and their tiles with its cache lines. Rows
    /// may evict each other, so a line that two tiles share may have to be fetched twice.
    #[inline(always)]
    pub(super) fn aligned_with<U>(self, row: *const U) -> Self {
        let alignment = CACHE_LINE.min(2 * self.vector);
        let skew = row.align_offset(alignment);
        if self.count >= ALIGNED_SYMBOLS && (1..alignment).contains(&skew) {
            return Self { stage: Stage::Unaligned(skew), ..self };
        }
        self
    }

    /// Streams all but the ends of rows that are longer than a window.
    #[inline(always)]
    pub(super) fn streamed(self) -> Self {
        let skew = if let Stage::Unaligned(skew) = self.stage { skew } else { 0 };
        if self.count > WINDOW { Self { stage: Stage::Head(skew), ..self } } else { self }
    }
}

impl Iterator for Windows {
    type Item = Window;

    #[inline]
    fn next(&mut self) -> Option<Window> {
        let Self { count, vector, width, .. } = *self;
        let tile = 2 * vector;
        let streams = matches!(self.stage, Stage::Streamed(_));
        let columns;
        (columns, self.stage) = match self.stage {
            Stage::Unaligned(skew) => (0..tile, Stage::Plain(skew)),
            Stage::Plain(start) if start == count => return None,
            Stage::Plain(start) => {
                let start = start.min(count - vector);
                let mut len = width.min(count - start);
                if self.whole_vectors {
                    len &= !(vector - 1);
                }
                (start..start + len, Stage::Plain(start + len))
            }
            Stage::Head(skew) => (0..skew + tile, Stage::Tail(skew)),
            Stage::Tail(skew) => (count - 2 * tile..count, Stage::Streamed(skew)),
            Stage::Streamed(start) => {
                let end = start + (width.min(count - start) & !(tile - 1));
                if end == start + tile {
                    return None;
                }
                (start..end, Stage::Streamed(end - tile))
            }
        };
        Some(Window { columns, streams })
    }
}
