//! Both transforms between two blocks in one pass: all of a small product, or the top of a large one.

use alloc::boxed::Box;

use gf_core::byte_rows::{Stack, StackRows};
use gf_core::{Field, Gf256};
use once_cell::race::OnceBox;

use super::cantor::POINT;
use super::code::{Code, Side};
use super::memory::Buffer;
use super::{Algorithm, Layout};

/// The sizes that the kernel takes.
const SIZES: [usize; 3] = [16, 32, 64];
/// The columns for which the kernel looks up separate rows at once.
const WIDTH: usize = 4096;

/// The numbering of the points of GF(2⁸).
#[derive(Clone, Copy)]
enum Basis {
    Cantor,
    Monomial,
}

/// The stack of `rows` rows from block 0 to block 1, or the other way.
///
/// In a Cantor basis it is also the top of every longer transform between those blocks.
fn stack(basis: Basis, rows: usize, from_block: usize) -> &'static Stack {
    static STACKS: [[[OnceBox<Stack>; 2]; 3]; 2] =
        [const { [const { [const { OnceBox::new() }; 2] }; 3] }; 2];
    let point = |position: usize| match basis {
        Basis::Cantor => POINT.of(position as u16) as u8,
        Basis::Monomial => position as u8,
    };
    // The polynomial that vanishes on the first `count` points.
    let vanishing =
        |count, x| (0..count).fold(1, |product, root| Gf256.mul(product, point(x ^ root)));
    let twiddles = |block: usize| {
        move |node: usize| {
            let half = rows >> (node.ilog2() + 1);
            let first = block * rows + 2 * half * node - rows;
            Gf256
                .div(vanishing(half, first), vanishing(half, half))
                .expect("the points are distinct")
        }
    };
    let slot = &STACKS[basis as usize][(rows / SIZES[0]).ilog2() as usize][from_block];
    slot.get_or_init(|| {
        Box::new(Stack::new(rows, &twiddles(from_block), &twiddles(1 - from_block)))
    })
}

/// The top of a product between blocks 0 and 1 that leaves whole passes of three layers below it:
/// its number of rows, and its stack.
pub(super) fn top(size: usize, from_block: usize) -> Option<(usize, &'static Stack)> {
    let rows = SIZES[(size.ilog2() as usize + 2) % 3];
    (rows < size).then(|| (rows, stack(Basis::Cantor, rows, from_block)))
}

/// Encodes a small shape with one kernel call. On short shards the bookkeeping of
/// [`transform`](super::transform) would cost about as much as the butterflies.
#[derive(Clone, Copy)]
pub(super) struct StackedEncoder(&'static Stack);

impl StackedEncoder {
    /// The encoder of `code`, if its parity is the values on one block of the polynomial that takes
    /// the data's values on another, and the kernel takes that size.
    pub(super) fn new(code: &Code, algorithm: Algorithm) -> Option<Self> {
        let (basis, rows, data_block) = match code.layout {
            Layout::Backblaze => (Basis::Monomial, code.data, 0),
            _ => (Basis::Cantor, code.block, usize::from(code.hub != Side::Data)),
        };
        let fits = SIZES.contains(&rows) && code.data.max(code.parity) <= rows;
        (fits && algorithm.stacks(code, rows)).then(|| Self(stack(basis, rows, data_block)))
    }

    /// Encodes the first `len` bytes, which are whole blocks in the kernels' own form.
    pub(super) fn run(
        self,
        code: &Code,
        scratch: &mut Buffer,
        parity: &mut [&mut [u8]],
        data: &[&[u8]],
        len: usize,
    ) {
        let rows = StackRows::Apart {
            outputs: parity,
            inputs: data,
            spare: scratch.take(2 * WIDTH.min(len)),
        };
        code.kernels.stacked_butterflies(rows, self.0, len);
    }
}
