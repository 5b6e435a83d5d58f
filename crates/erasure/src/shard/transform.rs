//! The additive FFT between shards and scratch rows.
//!
//! This is the transform of Lin, Chung and Han, "Novel Polynomial Basis and Its Application to
//! Reed-Solomon Erasure Codes" (2014). It runs depth first, three layers to a pass, skips subtrees
//! with no input or no output, and has its outermost passes read and write the shards themselves.

use gf_core::byte_rows::{ByteRows, Group, StackRows};

use super::cantor::POINT;
use super::stacked;
use super::window::{Earlier, Outputs, Window};

/// The most rows in one pass of butterflies.
const RADIX: usize = 8;

/// Bytes between the rows of a stacked pass. With none, all would compete for the same cache sets.
const GAP: usize = 128;
/// The most that those gaps add to the area of a transform.
pub(super) const ALL_GAPS: usize = 64 * GAP;

/// A row that enters or leaves a product.
#[derive(Clone, Copy)]
pub(super) struct Tap {
    pub(super) position: u16,
    pub(super) scale: u16,
    /// For an input, its number among the shards and then the scratch rows. For an output, its
    /// place before sorting.
    pub(super) row: u32,
}

/// An aligned run of positions, and the taps within it.
#[derive(Clone, Copy)]
pub(super) struct Coset<'a> {
    pub(super) start: usize,
    pub(super) taps: &'a [Tap],
}

impl<'a> Coset<'a> {
    /// Takes the leading `taps` that lie among the `size` positions from `start` on.
    #[inline]
    pub(super) fn split_off(taps: &mut &'a [Tap], start: usize, size: usize) -> Self {
        let inside = |tap: &Tap| usize::from(tap.position) < start + size;
        let most = &taps[..size.min(taps.len())];
        let count =
            if most.last().is_none_or(inside) { most.len() } else { most.partition_point(inside) };
        let (first, rest) = taps.split_at(count);
        *taps = rest;
        Self { start, taps: first }
    }

    /// The twiddles of the top layers of this coset of `size` positions, in heap order.
    #[inline]
    fn twiddles(self, size: usize) -> [u16; RADIX - 1] {
        let block = self.start >> size.trailing_zeros();
        // Block b of any layer has the twiddle φ(2b), and its halves are blocks 2b and 2b + 1.
        let [a, b, c] = [2, 4, 8].map(|multiple| POINT.of((multiple * block) as u16));
        let [two, four] = [POINT.of(2), POINT.of(4)];
        [a, b, b ^ two, c, c ^ two, c ^ four, c ^ four ^ two]
    }
}

/// The transforms of one product on one window.
pub(super) struct Transform<'a, 'b, 'c> {
    pub(super) kernels: ByteRows,
    pub(super) width: usize,
    pub(super) window: &'a Window<'a>,
    pub(super) earlier: Earlier<'a>,
    /// Stands in for the positions that have no input.
    pub(super) zero: &'a [u8],
    /// Room for one row between a conversion and a scaling.
    pub(super) converted: &'a mut [u8],
    pub(super) outputs: Outputs<'b, 'c>,
}

impl Transform<'_, '_, '_> {
    /// Interpolates the inputs on `from` into the `size` rows of `area`, then evaluates those on
    /// `to` into the outputs. Either half may be left out.
    pub(super) fn run(
        &mut self,
        area: &mut [u8],
        size: usize,
        from: Option<Coset<'_>>,
        to: Option<Coset<'_>>,
    ) {
        if size <= RADIX {
            return self.leaf(area, size, from, to);
        }
        // The odd layers go to the top, where the two halves share a pass.
        let ways = 2 << ((size.ilog2() - 1) % RADIX.ilog2());
        if let Some(from) = from {
            self.interpolate_parts(area, size / ways, 0, from);
        }
        self.butterflies(Group::in_place(area), size, ways, from, to);
        if let Some(to) = to {
            self.evaluate_parts(area, size / ways, 0, to);
        }
    }

    /// [`run`](Self::run) in both directions, given room for [`ALL_GAPS`] after the rows.
    pub(super) fn run_between(
        &mut self,
        area: &mut [u8],
        size: usize,
        from: Coset<'_>,
        to: Coset<'_>,
    ) {
        let top = if from.start + to.start == size {
            stacked::top(size, from.start / size)
        } else {
            None
        };
        let Some((ways, stack)) = top else {
            return self.run(&mut area[..size * self.width], size, Some(from), Some(to));
        };
        let len = size / ways * self.width;
        let area = &mut area[..ways * (len + GAP)];
        self.interpolate_parts(area, size / ways, GAP, from);
        self.kernels.stacked_butterflies(StackRows::Spaced(area), stack, len);
        self.evaluate_parts(area, size / ways, GAP, to);
    }

    fn interpolate_parts(
        &mut self,
        area: &mut [u8],
        part: usize,
        gap: usize,
        Coset { start, mut taps }: Coset<'_>,
    ) {
        let len = part * self.width;
        for (i, area) in area.chunks_exact_mut(len + gap).map(|area| &mut area[..len]).enumerate() {
            match Coset::split_off(&mut taps, start + i * part, part) {
                Coset { taps: [], .. } => area.fill(0),
                child => self.run(area, part, Some(child), None),
            }
        }
    }

    fn evaluate_parts(
        &mut self,
        area: &mut [u8],
        part: usize,
        gap: usize,
        Coset { start, mut taps }: Coset<'_>,
    ) {
        let len = part * self.width;
        for (i, area) in area.chunks_exact_mut(len + gap).map(|area| &mut area[..len]).enumerate() {
            let child = Coset::split_off(&mut taps, start + i * part, part);
            if !child.taps.is_empty() {
                self.run(area, part, None, Some(child));
            }
        }
    }

    /// One pass. Rows that need no scaling or conversion are read and written where they are.
    fn leaf(
        &mut self,
        area: &mut [u8],
        size: usize,
        from: Option<Coset<'_>>,
        to: Option<Coset<'_>>,
    ) {
        let (kernels, width, window) = (self.kernels, self.width, self.window);
        let (packing, native) = (window.code.packing, window.is_native());
        let slot = |tap: &Tap| usize::from(tap.position) & (size - 1);
        let mut sources = [from.map(|_| self.zero); RADIX];
        for tap in from.map_or(&[][..], |coset| coset.taps) {
            let (input, held) = (tap.row as usize, &mut area[slot(tap) * width..][..width]);
            sources[slot(tap)] = None;
            let ready = if let Some(shard) = window.shards.get(input) {
                native.then(|| &shard[window.columns.clone()])
            } else {
                let number = input - window.shards.len();
                let row = &self.earlier.rows[number * width..][..width];
                if let Some(&addend) = self.earlier.addends.get(number) {
                    kernels.scale_sum(
                        held,
                        tap.scale,
                        row,
                        window.read(addend.into(), self.converted),
                    );
                    continue;
                }
                Some(row)
            };
            match (ready, tap.scale) {
                (Some(row), 1) if size > 1 => sources[slot(tap)] = Some(row),
                (Some(row), scale) => kernels.scale_into(held, scale, row),
                (None, 1) => _ = window.read(input, held),
                (None, scale) => {
                    kernels.scale_into(held, scale, window.read(input, self.converted))
                }
            }
        }

        let native = native || matches!(self.outputs, Outputs::Scratch(_));
        let (mut targets, mut pending) = ([const { None }; RADIX], [const { None }; RADIX]);
        let outputs = to.map_or(&[][..], |coset| coset.taps);
        for tap in outputs {
            let fused = native && tap.scale == 1 && size > 1;
            (if fused { &mut targets } else { &mut pending })[slot(tap)] =
                Some(self.outputs.next(window));
        }
        if size > 1 {
            let mut upcoming = [core::ptr::null(); RADIX];
            let count = if window.uncached { self.find_upcoming(&mut upcoming, from) } else { 0 };
            let group = Group {
                rows: area,
                sources: &sources,
                targets: &mut targets,
                upcoming: &upcoming[..count],
            };
            self.butterflies(group, size, size, from, to);
        }
        for tap in outputs {
            let Some(row) = &mut pending[slot(tap)] else { continue };
            let held = &mut area[slot(tap) * width..][..width];
            match tap.scale {
                scale if native => kernels.scale_into(row, scale, held),
                1 => packing.pack(kernels, row, held),
                scale => {
                    kernels.scale_into(self.converted, scale, held);
                    packing.pack(kernels, row, self.converted);
                }
            }
        }
    }

    /// Guesses which shards the leaf after this one reads or writes, and counts them.
    fn find_upcoming(&self, upcoming: &mut [*const u8], from: Option<Coset<'_>>) -> usize {
        let mut list = |shards: &mut dyn Iterator<Item = &[u8]>| {
            let rows = upcoming.iter_mut().zip(shards);
            rows.map(|(row, shard)| *row = shard[self.window.columns.start..].as_ptr()).count()
        };
        match (from.and_then(|coset| coset.taps.last()), &self.outputs) {
            (Some(last), _) => {
                let (shards, next) = (self.window.shards, last.row as usize + 1);
                match self.earlier.addends.get(next.wrapping_sub(shards.len())..) {
                    Some(addends) => {
                        list(&mut addends.iter().map(|&input| shards[usize::from(input)]))
                    }
                    None => list(&mut shards.iter().copied().skip(next)),
                }
            }
            (None, Outputs::Shards(shards)) => list(&mut shards.iter().map(|shard| &**shard)),
            (None, Outputs::Scratch(_)) => 0,
        }
    }

    #[inline]
    fn butterflies(
        &self,
        group: Group<'_, '_>,
        size: usize,
        ways: usize,
        from: Option<Coset<'_>>,
        to: Option<Coset<'_>>,
    ) {
        let (inverse, forward) =
            (from.map(|coset| coset.twiddles(size)), to.map(|coset| coset.twiddles(size)));
        let inverse = inverse.as_ref().map_or(&[][..], |twiddles| &twiddles[..ways - 1]);
        let forward = forward.as_ref().map_or(&[][..], |twiddles| &twiddles[..ways - 1]);
        self.kernels.butterflies(group, inverse, forward);
    }

    /// If `spoke` shares the hub's block, adds to the polynomial in `area` its derivative. The
    /// polynomial itself does no harm: it is zero at every output.
    pub(super) fn differentiate_in_block_zero(&self, area: &mut [u8], spoke: Coset<'_>) {
        if spoke.start == 0 {
            for row in 1..area.len() / self.width {
                let (low, high) = area.split_at_mut(row * self.width);
                let len = self.width << row.trailing_zeros();
                self.kernels.add(&mut low[row * self.width - len..], &high[..len]);
            }
        }
    }
}
