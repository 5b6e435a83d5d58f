//! How symbols lie in a shard's bytes, and the conversion to and from the kernels' rows.

use gf_core::byte_rows::{BLOCK, BasisChange, ByteRows, Regrouping, SymbolField};

use super::points::{TOWER_BASIS, TOWER_COORDINATES};

const PLANE: usize = BLOCK / 2;

static TO_TOWER: BasisChange = BasisChange::new(&TOWER_BASIS);
static FROM_TOWER: BasisChange = BasisChange::new(&TOWER_COORDINATES);

/// The order of a shard's bytes. The kernels want two-byte symbols as [`SymbolField::Tower`] has them.
#[derive(Clone, Copy, Debug)]
pub(in crate::shard) enum Packing {
    /// Each byte is a symbol.
    Bytes,
    /// Each byte is the position of a symbol, which the kernels take as it is.
    Leopard8,
    /// Tower symbols. Each 128 bytes, and the shorter tail, are low bytes and then high bytes.
    Tower,
    /// Positions of two bytes each, which must be converted.
    Positions(&'static Conversion),
}

impl Packing {
    #[inline]
    pub(in crate::shard) fn field(self) -> SymbolField {
        match self {
            Self::Bytes => SymbolField::Gf256,
            Self::Leopard8 => SymbolField::Leopard8,
            Self::Tower | Self::Positions(_) => SymbolField::Tower,
        }
    }

    /// The bytes in a symbol.
    #[inline]
    pub(in crate::shard) fn symbol_size(self) -> usize {
        self.field().bytes()
    }

    /// Whether the kernels can take whole blocks as they are.
    #[inline]
    pub(in crate::shard) fn is_native(self) -> bool {
        !matches!(self, Self::Positions(_))
    }

    /// Converts `bytes` into `row`, whose length is theirs rounded up to whole blocks.
    pub(in crate::shard) fn unpack(self, kernels: ByteRows, row: &mut [u8], bytes: &[u8]) {
        if let Self::Positions(conversion) = self {
            return (conversion.unpack)(kernels, row, bytes);
        }
        let (head, tail) = bytes.split_at(self.verbatim_len(bytes.len()));
        let (copy, rest) = row.split_at_mut(head.len());
        copy.copy_from_slice(head);
        rest.fill(0);
        split_runs::<BLOCK>(rest, tail);
    }

    /// The inverse of [`unpack`](Self::unpack). It may spoil `row`.
    pub(in crate::shard) fn pack(self, kernels: ByteRows, bytes: &mut [u8], row: &mut [u8]) {
        if let Self::Positions(conversion) = self {
            return (conversion.pack)(kernels, bytes, row);
        }
        let (head, tail) = bytes.split_at_mut(self.verbatim_len(bytes.len()));
        let (copy, rest) = row.split_at(head.len());
        head.copy_from_slice(copy);
        join_runs::<BLOCK>(tail, rest);
    }

    /// How many of the first `len` bytes of a native shard stay where they are.
    fn verbatim_len(self, len: usize) -> usize {
        if matches!(self, Self::Tower) { len - len % BLOCK } else { len }
    }
}

/// [`Packing::unpack`] and [`Packing::pack`] for one layout. Only programs that can choose the
/// layout link them.
#[derive(Debug)]
pub(in crate::shard) struct Conversion {
    unpack: fn(ByteRows, &mut [u8], &[u8]),
    pack: fn(ByteRows, &mut [u8], &mut [u8]),
}

/// Each 64 bytes, and the shorter tail, are low bytes and then high bytes.
pub(super) static LEOPARD: Conversion = Conversion {
    unpack: |kernels, row, bytes| {
        let (head, tail) = bytes.split_at(bytes.len() - bytes.len() % BLOCK);
        let (widened, last) = row.split_at_mut(head.len());
        kernels.change_basis(Regrouping::Widen(widened, head), &TO_TOWER);
        if !tail.is_empty() {
            last.fill(0);
            split_runs::<64>(last, tail);
            kernels.change_basis(Regrouping::Within(last), &TO_TOWER);
        }
    },
    pack: |kernels, bytes, row| {
        let (head, tail) = bytes.split_at_mut(bytes.len() - bytes.len() % BLOCK);
        let (wide, last) = row.split_at_mut(head.len());
        kernels.change_basis(Regrouping::Narrow(head, wide), &FROM_TOWER);
        if !tail.is_empty() {
            kernels.change_basis(Regrouping::Within(last), &FROM_TOWER);
            join_runs::<64>(tail, last);
        }
    },
};

/// Symbols are little-endian pairs. Whole blocks have a call of their own, where the lengths are
/// constants.
pub(super) static JAM: Conversion = Conversion {
    unpack: |kernels, row, bytes| {
        let (blocks, (whole, tail)) = (row.as_chunks_mut().0, bytes.as_chunks::<BLOCK>());
        blocks.iter_mut().zip(whole).for_each(|(block, bytes)| split_pairs(block, bytes));
        if let Some(block) = blocks.get_mut(whole.len()) {
            block.fill(0);
            split_pairs(block, tail);
        }
        kernels.change_basis(Regrouping::Within(row), &TO_TOWER);
    },
    pack: |kernels, bytes, row| {
        kernels.change_basis(Regrouping::Within(row), &FROM_TOWER);
        let (blocks, (whole, tail)) = (row.as_chunks().0, bytes.as_chunks_mut::<BLOCK>());
        whole.iter_mut().zip(blocks).for_each(|(bytes, block)| join_pairs(bytes, block));
        if let Some(block) = blocks.get(whole.len()) {
            join_pairs(tail, block);
        }
    },
};

/// Sends the first byte of each pair to the low plane, and the second to the high one.
#[inline(always)]
fn split_pairs(block: &mut [u8; BLOCK], bytes: &[u8]) {
    let (low, high) = block.split_at_mut(PLANE);
    for ((low, high), &pair) in low.iter_mut().zip(high).zip(bytes.as_chunks().0) {
        [*low, *high] = pair;
    }
}

/// The inverse of [`split_pairs`].
#[inline(always)]
fn join_pairs(bytes: &mut [u8], block: &[u8; BLOCK]) {
    let (low, high) = block.split_at(PLANE);
    for ((&low, &high), pair) in low.iter().zip(high).zip(bytes.as_chunks_mut().0) {
        *pair = [low, high];
    }
}

/// Sends the first half of each run of `bytes` to the low plane, and the second to the high one.
#[inline(always)]
fn split_runs<const RUN: usize>(block: &mut [u8], bytes: &[u8]) {
    for (run, at) in bytes.chunks(RUN).zip((0..PLANE).step_by(RUN / 2)) {
        let (low, high) = run.split_at(run.len() / 2);
        block[at..][..low.len()].copy_from_slice(low);
        block[PLANE + at..][..high.len()].copy_from_slice(high);
    }
}

/// The inverse of [`split_runs`].
#[inline(always)]
fn join_runs<const RUN: usize>(bytes: &mut [u8], block: &[u8]) {
    for (run, at) in bytes.chunks_mut(RUN).zip((0..PLANE).step_by(RUN / 2)) {
        let (low, high) = run.split_at_mut(run.len() / 2);
        low.copy_from_slice(&block[at..][..low.len()]);
        high.copy_from_slice(&block[PLANE + at..][..high.len()]);
    }
}
