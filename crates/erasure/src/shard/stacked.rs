//! Encoding from one small block to another, in a single kernel call.
//!
//! On short shards the bookkeeping of [`transform`](super::transform) and its trips through
//! scratch rows cost about as much as its butterflies. These shapes need neither.

use alloc::sync::Arc;

use gf_core::byte_rows::Stack;
use gf_core::{Field, Gf256};

use super::cantor::POINT;
use super::code::{Code, Side};

use super::memory::Buffer;
use super::{Algorithm, Layout};

/// The columns for which the kernel looks up its rows at once.
const WIDTH: usize = 4096;

/// An inverse transform on the data's block, and a forward one on the parity's.
#[derive(Clone)]
pub(super) struct StackedEncoder(Arc<Stack>);

impl StackedEncoder {
    /// The encoder of `code`, if its parity is the values on one coset of a subspace of the
    /// polynomial that takes the data's values on another, and the kernel takes that size.
    pub(super) fn new(code: &Code, algorithm: Algorithm) -> Option<Self> {
        let (rows, data_first, point): (_, _, fn(usize) -> u8) = match code.layout {
            Layout::Backblaze => (code.data, true, |byte| byte as u8),
            _ => (code.block, code.hub == Side::Data, |position| POINT.of(position as u16) as u8),
        };
        let fits = matches!(rows, 16 | 32 | 64) && code.data.max(code.parity) <= rows;
        // The polynomial that vanishes on the first `count` points.
        let vanishing =
            |count, x| (0..count).fold(1, |product, root| Gf256.mul(product, point(x ^ root)));
        let twiddles = |start: usize| {
            move |node: usize| {
                let half = rows >> (node.ilog2() + 1);
                let first = start + 2 * half * node - rows;
                Gf256
                    .div(vanishing(half, first), vanishing(half, half))
                    .expect("the points are distinct")
            }
        };
        let [data, parity] = if data_first { [0, rows] } else { [rows, 0] };
        (fits && algorithm.stacks(code, rows))
            .then(|| Self(Arc::new(Stack::new(rows, &twiddles(data), &twiddles(parity)))))
    }

    /// Encodes the first `len` bytes, which are whole blocks in the kernels' own form.
    pub(super) fn run(
        &self,
        code: &Code,
        scratch: &mut Buffer,
        parity: &mut [&mut [u8]],
        data: &[&[u8]],
        len: usize,
    ) {
        code.kernels.stacked_butterflies(
            parity,
            &self.0,
            data,
            len,
            scratch.take(2 * WIDTH.min(len)),
        );
    }
}
