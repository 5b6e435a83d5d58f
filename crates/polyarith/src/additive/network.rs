//! The two networks of the transform: the change of basis and the butterflies.
//!
//! Both need long slices to run on vectors, and the lowest layers pair rows that are neighbours.
//! When rows are narrow those layers therefore run on transposed tiles, in which row r holds row r
//! of many small blocks. The low layers of the change of basis treat all such blocks alike, so they
//! commute with the high layers of butterflies, and one transposition serves both networks.

use alloc::vec::Vec;
use core::ops::Range;

use gf_core::{AdditivePass, Direction, Field};

use super::subspace::Layer;

/// The shortest slice that makes good use of the vector kernels.
const SHORTEST_SLICE: usize = 64;
/// Elements in a tile, which should stay in the first-level cache.
const TILE: usize = 1 << 13;

/// The points on which the butterflies work: a block of the transform's, plus a shift.
#[derive(Clone, Copy)]
pub(super) struct Coset<E> {
    pub(super) block: usize,
    pub(super) shift: Option<E>,
}

impl<E> Coset<E> {
    pub(super) fn block(block: usize) -> Self {
        Self { block, shift: None }
    }
}

/// Which networks to run.
#[derive(Clone, Copy)]
pub(super) enum Stages<E> {
    Basis,
    Butterflies(Coset<E>),
    Both(Coset<E>),
}

impl<E> Stages<E> {
    pub(super) fn coset(self) -> Option<Coset<E>> {
        match self {
            Self::Basis => None,
            Self::Butterflies(coset) | Self::Both(coset) => Some(coset),
        }
    }
}

/// One run over a power-of-two number of rows.
pub(super) struct Network<'a, F: Field> {
    pub(super) field: &'a F,
    /// As many as the rows need.
    pub(super) layers: &'a [Layer<F::Elem>],
    pub(super) direction: Direction,
    pub(super) width: usize,
    pub(super) stages: Stages<F::Elem>,
}

impl<F: Field> Network<'_, F> {
    pub(super) fn run(&self, values: &mut [F::Elem]) {
        let top = self.layers.len();
        let narrow = SHORTEST_SLICE.div_ceil(self.width).next_power_of_two().ilog2() as usize;
        let low = narrow.min(top.saturating_sub(1) / 2);
        let shift = self.stages.coset().and_then(|coset| coset.shift);
        let offsets: Vec<_> = shift
            .iter()
            .flat_map(|&x| self.layers.iter().map(move |layer| layer.normalized(self.field, x)))
            .collect();
        self.in_order(
            values,
            |values| {
                self.in_order(
                    values,
                    |values| self.change_basis(values, low..top),
                    |values| {
                        if let Some(coset) = self.stages.coset() {
                            self.butterflies(values, low..top, coset.block, &offsets);
                        }
                    },
                );
            },
            |values| self.low_layers(values, low, &offsets),
        );
    }

    /// Runs two steps, which are given in the order of the forward transform.
    fn in_order(
        &self,
        values: &mut [F::Elem],
        first: impl Fn(&mut [F::Elem]),
        second: impl Fn(&mut [F::Elem]),
    ) {
        if self.direction == Direction::Forward {
            first(values);
        }
        second(values);
        if self.direction == Direction::Inverse {
            first(values);
        }
    }

    /// Converts one block at these `levels`, by dividing by each level's polynomial ŝ.
    fn change_basis(&self, values: &mut [F::Elem], levels: Range<usize>) {
        // At level 0 the divisor is x.
        if matches!(self.stages, Stages::Butterflies(_)) || levels.end <= levels.start.max(1) {
            return;
        }
        let level = levels.end - 1;
        self.in_order(
            values,
            |values| self.divide(values, level),
            |values| {
                let halves = values.chunks_exact_mut(values.len() / 2);
                halves.for_each(|half| self.change_basis(half, levels.start..level));
            },
        );
    }

    /// Replaces a polynomial by its remainder and its quotient modulo ŝ, or the reverse.
    fn divide(&self, values: &mut [F::Elem], level: usize) {
        let (field, layer) = (self.field, &self.layers[level]);
        let (half, row) = (values.len() / 2, values.len() >> (level + 1));
        // The divisor's second term has half its degree, so half the quotient is known at once.
        let subtract = |values: &mut [F::Elem], start: usize| {
            let (rest, quotient) = values[..start + half / 2].split_at_mut(start);
            for (j, &c) in layer.vanishing.iter().enumerate().filter(|(_, c)| !field.is_zero(**c)) {
                let target = &mut rest[start - half + (row << j)..][..half / 2];
                if c == field.one() {
                    field.add_slice(target, quotient)
                } else {
                    field.axpy(target, c, quotient)
                }
            }
        };
        let norm =
            if self.direction == Direction::Forward { layer.norm } else { layer.inverse_norm };
        self.in_order(
            values,
            |values| {
                self.in_order(
                    values,
                    |values| subtract(values, half + half / 2),
                    |values| subtract(values, half),
                )
            },
            |values| {
                if norm != field.one() {
                    field.scale(&mut values[half..], norm);
                }
            },
        );
    }

    fn twiddle(&self, level: usize, block: usize, offsets: &[F::Elem]) -> F::Elem {
        let twiddle = self.layers[level].twiddles[block];
        offsets.get(level).map_or(twiddle, |&offset| self.field.add(twiddle, offset))
    }

    /// The butterflies of one block at these `levels`: depth first, and three layers to a pass.
    fn butterflies(
        &self,
        values: &mut [F::Elem],
        levels: Range<usize>,
        block: usize,
        offsets: &[F::Elem],
    ) {
        if levels.is_empty() {
            return;
        }
        let depth = (levels.len() - 1) % 3 + 1;
        let mut twiddles = [self.field.zero(); 7];
        let twiddles = &mut twiddles[..(1 << depth) - 1];
        for (node, twiddle) in (1usize..).zip(&mut *twiddles) {
            let down = node.ilog2() as usize;
            *twiddle =
                self.twiddle(levels.end - 1 - down, (block << down) + node - (1 << down), offsets);
        }
        self.in_order(
            values,
            |values| {
                self.field.additive_butterflies(
                    values,
                    AdditivePass { direction: self.direction, twiddles },
                )
            },
            |values| {
                for (i, part) in values.chunks_exact_mut(values.len() >> depth).enumerate() {
                    self.butterflies(
                        part,
                        levels.start..levels.end - depth,
                        (block << depth) + i,
                        offsets,
                    );
                }
            },
        );
    }

    /// Both networks at the levels below `low`, on transposed tiles.
    fn low_layers(&self, values: &mut [F::Elem], low: usize, offsets: &[F::Elem]) {
        if low == 0 {
            return;
        }
        let block_len = self.width << low;
        let blocks = (values.len() / block_len).min((TILE / block_len).next_power_of_two());
        let lanes = if self.stages.coset().is_some() {
            self.lane_twiddles(low, blocks)
        } else {
            Vec::new()
        };
        let first = self.stages.coset().map(|coset| coset.block * (values.len() / block_len));
        let mut tile = values[..blocks * block_len].to_vec();
        for (i, part) in values.chunks_exact_mut(tile.len()).enumerate() {
            transpose(&mut tile, part, 1 << low, self.width);
            self.in_order(
                &mut tile,
                |tile| self.change_basis(tile, 0..low),
                |tile| {
                    if let Some(first) = first {
                        self.lane_butterflies(tile, low, first + i * blocks, &lanes, offsets);
                    }
                },
            );
            transpose(part, &tile, blocks, self.width);
        }
    }

    /// Twiddles are additive in the block's number, so in a tile each is a constant plus a part
    /// that depends only on the lane. For a level whose half-blocks have h elements, that part
    /// lies at h..2h.
    fn lane_twiddles(&self, low: usize, blocks: usize) -> Vec<F::Elem> {
        let row = blocks * self.width;
        let mut lanes = Vec::with_capacity(row << low);
        lanes.resize(row, self.field.zero());
        for (level, layer) in self.layers[..low].iter().enumerate() {
            for &twiddle in layer.twiddles.iter().step_by(1 << (low - level - 1)).take(blocks) {
                lanes.extend(core::iter::repeat_n(twiddle, self.width));
            }
            (0..level).for_each(|_| lanes.extend_from_within(row << level..));
        }
        lanes
    }

    /// The butterflies below level `end` on a transposed tile whose first lane is block `block`.
    fn lane_butterflies(
        &self,
        tile: &mut [F::Elem],
        end: usize,
        block: usize,
        lanes: &[F::Elem],
        offsets: &[F::Elem],
    ) {
        let Some(level) = end.checked_sub(1) else { return };
        let (field, half) = (self.field, tile.len() / 2);
        let butterfly = |tile: &mut [F::Elem]| {
            let (low, high) = tile.split_at_mut(half);
            if self.direction == Direction::Inverse {
                field.add_slice(high, low);
            }
            field.mul_add_slice(low, &lanes[half..2 * half], high);
            field.axpy(low, self.twiddle(level, block, offsets), high);
            if self.direction == Direction::Forward {
                field.add_slice(high, low);
            }
        };
        self.in_order(tile, butterfly, |tile| {
            for (i, part) in tile.chunks_exact_mut(half).enumerate() {
                self.lane_butterflies(part, level, 2 * block + i, lanes, offsets);
            }
        });
    }
}

/// Transposes a matrix of `columns` columns whose entries are `width` elements each.
fn transpose<E: Copy>(to: &mut [E], from: &[E], columns: usize, width: usize) {
    let rows = from.len() / (columns * width);
    if width == 1 && rows >= 4 {
        // Four rows at a time, so that every store fills a word.
        for (i, four) in from.chunks_exact(4 * columns).enumerate() {
            let [a, b, c, d] = [0, 1, 2, 3].map(|row| &four[row * columns..][..columns]);
            for (j, column) in (0..columns).zip(to.chunks_exact_mut(rows)) {
                column[4 * i..][..4].copy_from_slice(&[a[j], b[j], c[j], d[j]]);
            }
        }
    } else {
        for (j, column) in to.chunks_exact_mut(rows * width).enumerate() {
            for (entry, row) in
                column.chunks_exact_mut(width).zip(from.chunks_exact(columns * width))
            {
                entry.copy_from_slice(&row[j * width..][..width]);
            }
        }
    }
}
