//! Products with a Cauchy matrix by additive FFTs: Pan's scheme I, on cosets of an additive subspace.
//!
//! Let s vanish on block 0, and let P interpolate values v on block b. By Lagrange's formula,
//! P(x) = Σ v_y · s(x + y)/(x + y). Between block 0 and block b the numerator is the constant φ(b),
//! so a product is an inverse transform on one block and a forward transform on the other. Within
//! block 0, P′(x) = Σ v_y/(x + y) wherever v_x = 0.

use alloc::vec::Vec;

use super::code::{Code, Side};
use super::transform::{ALL_GAPS, Coset, Tap, Transform};
use super::window::{Earlier, Outputs, Window};

/// A product between hub and spokes, with a scale on each input and each output.
#[derive(Clone, Default)]
pub(super) struct Product {
    from_hub: bool,
    inputs: Vec<Tap>,
    outputs: Vec<Tap>,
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
        (2 + code.block) * width + if alone { ALL_GAPS } else { code.block * width }
    }

    /// Multiplies the shards of `window`, followed by the scratch rows `earlier`.
    pub(super) fn run(
        &self,
        window: &Window<'_>,
        scratch: &mut [u8],
        mut outputs: Outputs<'_, '_>,
        earlier: Earlier<'_>,
    ) {
        if self.inputs.is_empty() {
            return self.outputs.iter().for_each(|_| outputs.next(window).fill(0));
        }
        let (code, size, width) = (window.code, window.code.block, window.width());
        let (zero, scratch) = scratch.split_at_mut(width);
        let (converted, scratch) = scratch.split_at_mut(width);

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
            return fft.run_between(scratch, size, from, to);
        }
        let (hub_area, spare) = scratch.split_at_mut(size * width);
        if self.from_hub {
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
