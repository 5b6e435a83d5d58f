//! How a product treats the caches.

/// Where a product expects its rows to be. It changes the speed, and never the result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Traffic {
    /// In a cache, or so few that the CPU prefetches them by itself.
    Cached,
    /// In a distant cache or in memory, so the product prefetches them.
    Prefetched,
    /// In memory. The product prefetches the inputs. A plain matrix also writes the outputs past
    /// the caches, which saves reading them first.
    Streamed,
}

/// The level of cache that a prefetch fills.
#[derive(Clone, Copy)]
pub(crate) enum Cache {
    /// For the next few tiles only: rows with the same offset in their pages evict each other here.
    First,
    Second,
}

/// More inputs than this may push each other out of the first-level cache before they are read.
pub(super) const FIRST_LEVEL_ROWS: usize = 24;

/// What one panel of a matrix product asks for while it runs. Distances are in symbols.
///
/// A panel always asks for its own inputs a short way ahead, which costs little even if they are
/// cached. Further requests keep the memory busier, but slow down rows that are in a cache.
#[derive(Clone, Copy)]
pub(super) struct Prefetches<'a, U> {
    /// How far ahead the panel's own rows go to the first-level cache.
    pub(super) near: usize,
    /// Whether those rows include the outputs.
    pub(super) has_outputs: bool,
    /// Inputs whose next window goes to the second-level cache.
    pub(super) upcoming: &'a [*const U],
    /// The width of that window.
    pub(super) far: usize,
}

impl<'a, U> Prefetches<'a, U> {
    /// For all `panels` of a product together.
    #[inline(always)]
    pub(super) fn new(inputs: &'a [*const U], outputs: usize, panels: usize, far: usize) -> Self {
        // The memory serves only so many requests at once, and all the rows share them.
        let near = if inputs.len() <= 8 { 1024 } else { 512 };
        // Later panels find their inputs cached, and would leave the memory idle.
        let upcoming = if panels > 1 || inputs.len() > FIRST_LEVEL_ROWS { inputs } else { &[] };
        Self { near, has_outputs: outputs > inputs.len(), upcoming, far }
    }

    /// Takes one panel's share, given how many come `later` in the same window.
    #[inline(always)]
    pub(super) fn take_share(&mut self, later: usize) -> Self {
        let upcoming;
        (upcoming, self.upcoming) = self.upcoming.split_at(self.upcoming.len() / (later + 1));
        Self { upcoming, ..*self }
    }
}
