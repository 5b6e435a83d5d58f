//! Products with a Cauchy matrix by additive FFTs: Pan's scheme I, on cosets of an additive subspace.
//!
//! Let s vanish on block 0, and let P interpolate values v on block b. By Lagrange's formula,
//! P(x) = Σ v_y · s(x + y)/(x + y). Between block 0 and block b the numerator is the constant φ(b),
//! so a product is an inverse transform on one block and a forward transform on the other. Within
//! block 0, P′(x) = Σ v_y/(x + y) wherever v_x = 0.
//!
//! The transform is that of Lin, Chung and Han, "Novel Polynomial Basis and Its Application to
//! Reed-Solomon Erasure Codes" (2014). It runs depth first, three layers to a pass, skips subtrees
//! with no input or no output, and has its outermost passes read and write the shards themselves.

use alloc::vec::Vec;
use core::ops::Range;

use gf_core::byte_rows::{BLOCK, ByteRows, Group};

use super::cantor::POINT;
use super::code::{Code, Side};

/// The most rows in one pass of butterflies.
const RADIX: usize = 8;

/// A row that enters or leaves a product.
#[derive(Clone, Copy)]
pub(super) struct Tap {
    pub(super) position: u16,
    pub(super) scale: u16,
    /// For an input, its number among the shards and then the scratch rows. For an output, its
    /// place before sorting.
    pub(super) row: u32,
}

/// A product between hub and spokes, with a scale on each input and each output.
#[derive(Clone, Default)]
pub(super) struct Product {
    from_hub: bool,
    inputs: Vec<Tap>,
    outputs: Vec<Tap>,
}

/// The same columns of all shards.
#[derive(Clone)]
pub(super) struct Window<'a> {
    pub(super) code: &'a Code,
    pub(super) shards: &'a [&'a [u8]],
    pub(super) columns: Range<usize>,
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

/// The rows that a product writes, in the order of their positions.
pub(super) enum Outputs<'a, 'b> {
    /// The window of each of these shards.
    Shards(&'a mut [&'b mut [u8]]),
    /// One row after another, in the kernels' form.
    Scratch(&'a mut [u8]),
}

impl<'a> Outputs<'a, '_> {
    #[inline]
    fn next(&mut self, window: &Window<'_>) -> &'a mut [u8] {
        let row = match self {
            Self::Shards(shards) => {
                shards.split_off_first_mut().map(|shard| &mut shard[window.columns.clone()])
            }
            Self::Scratch(rows) => rows.split_off_mut(..window.width()),
        };
        row.expect("every output has a row")
    }
}

impl Product {
    pub(super) fn set(
        &mut self,
        code: &Code,
        from: Side,
        inputs: impl Iterator<Item = Tap>,
        outputs: impl Iterator<Item = Tap>,
    ) {
        self.from_hub = from == code.hub;
        self.outputs.clear();
        self.outputs.extend(outputs);
        self.inputs.clear();
        if !self.outputs.is_empty() {
            self.inputs.extend(inputs);
        }
        self.inputs.sort_unstable_by_key(|tap| tap.position);
        self.outputs.sort_unstable_by_key(|tap| tap.position);
    }

    pub(super) fn outputs(&self) -> &[Tap] {
        &self.outputs
    }

    /// The bytes of scratch that [`run`](Self::run) needs for rows of `width`.
    pub(super) fn scratch_len(&self, code: &Code, width: usize) -> usize {
        let spokes = if self.from_hub { &self.outputs } else { &self.inputs };
        let block_of = |tap: Option<&Tap>| tap.map(|tap| code.block_of(tap.position));
        let alone = block_of(spokes.first()) == block_of(spokes.last());
        (2 + code.block) * width + if alone { 0 } else { code.block * width }
    }

    /// Multiplies the shards of `window`, followed by the scratch rows `earlier`.
    pub(super) fn run(
        &self,
        window: &Window<'_>,
        scratch: &mut [u8],
        mut outputs: Outputs<'_, '_>,
        earlier: &[u8],
    ) {
        if self.inputs.is_empty() {
            return self.outputs.iter().for_each(|_| outputs.next(window).fill(0));
        }
        let (code, size, width) = (window.code, window.code.block, window.width());
        let (zero, scratch) = scratch.split_at_mut(width);
        let (converted, scratch) = scratch.split_at_mut(width);
        let (hub_area, spare) = scratch.split_at_mut(size * width);
        zero.fill(0);
        let mut fft =
            Transform { kernels: code.kernels, width, window, earlier, zero, converted, outputs };

        let (hub, mut spokes) = if self.from_hub {
            (&self.inputs, &self.outputs[..])
        } else {
            (&self.outputs, &self.inputs[..])
        };
        let hub = Coset { start: 0, taps: hub };
        let mut next_spoke = || {
            let start = usize::from(code.block_of(spokes.first()?.position)) * size;
            Some((Coset::split_off(&mut spokes, start, size), spokes.is_empty()))
        };
        let Some((first, alone)) = next_spoke() else { return };
        if alone && first.start != 0 {
            let (from, to) = if self.from_hub { (hub, first) } else { (first, hub) };
            fft.run(hub_area, size, Some(from), Some(to));
        } else if self.from_hub {
            fft.run(hub_area, size, Some(hub), None);
            for (spoke, last) in [(first, alone)].into_iter().chain(core::iter::from_fn(next_spoke))
            {
                let area = if last {
                    &mut *hub_area
                } else {
                    spare[..size * width].copy_from_slice(hub_area);
                    &mut spare[..size * width]
                };
                fft.differentiate_in_block_zero(area, spoke);
                fft.run(area, size, None, Some(spoke));
            }
        } else {
            fft.run(hub_area, size, Some(first), None);
            fft.differentiate_in_block_zero(hub_area, first);
            while let Some((spoke, _)) = next_spoke() {
                let area = &mut spare[..size * width];
                fft.run(area, size, Some(spoke), None);
                code.kernels.add(hub_area, area);
            }
            fft.run(hub_area, size, None, Some(hub));
        }
    }
}

/// An aligned run of positions, and the taps within it.
#[derive(Clone, Copy)]
struct Coset<'a> {
    start: usize,
    taps: &'a [Tap],
}

impl<'a> Coset<'a> {
    /// Takes the leading `taps` that lie among the `size` positions from `start` on.
    #[inline]
    fn split_off(taps: &mut &'a [Tap], start: usize, size: usize) -> Self {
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

struct Transform<'a, 'b, 'c> {
    kernels: ByteRows,
    width: usize,
    window: &'a Window<'a>,
    earlier: &'a [u8],
    zero: &'a [u8],
    /// Room for one row between a conversion and a scaling.
    converted: &'a mut [u8],
    outputs: Outputs<'b, 'c>,
}

impl Transform<'_, '_, '_> {
    /// Interpolates the inputs on `from` into the `size` rows of `area`, then evaluates those on
    /// `to` into the outputs. Either half may be left out.
    fn run(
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
            self.interpolate_parts(area, size / ways, from);
        }
        self.butterflies(Group::in_place(area), size, ways, from, to);
        if let Some(to) = to {
            self.evaluate_parts(area, size / ways, to);
        }
    }

    fn interpolate_parts(
        &mut self,
        area: &mut [u8],
        part: usize,
        Coset { start, mut taps }: Coset<'_>,
    ) {
        for (i, area) in area.chunks_exact_mut(part * self.width).enumerate() {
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
        Coset { start, mut taps }: Coset<'_>,
    ) {
        for (i, area) in area.chunks_exact_mut(part * self.width).enumerate() {
            let child = Coset::split_off(&mut taps, start + i * part, part);
            if !child.taps.is_empty() {
                self.run(area, part, None, Some(child));
            }
        }
    }

    /// One pass, which reads and writes where they are the rows that need no scaling or conversion.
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
            let ready = match window.shards.get(input) {
                Some(shard) => native.then(|| &shard[window.columns.clone()]),
                None => Some(&self.earlier[(input - window.shards.len()) * width..][..width]),
            };
            sources[slot(tap)] = None;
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
            let group = Group { rows: area, sources: &sources, targets: &mut targets };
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
    fn differentiate_in_block_zero(&self, area: &mut [u8], spoke: Coset<'_>) {
        if spoke.start == 0 {
            for row in 1..area.len() / self.width {
                let (low, high) = area.split_at_mut(row * self.width);
                let len = self.width << row.trailing_zeros();
                self.kernels.add(&mut low[row * self.width - len..], &high[..len]);
            }
        }
    }
}
