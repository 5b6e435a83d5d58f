//! The first stage: which parity a layout has at one shape.

mod cauchy;
mod packing;
mod points;

use alloc::boxed::Box;

use gf_core::byte_rows::{ByteRows, SymbolField};
use gf_core::{Field, Gf256};

pub(super) use self::cauchy::{Cauchy, Node, Numbering, Side};
pub(super) use self::packing::Packing;
pub(super) use self::points::{Lanes, Log, Logs, standard_element};
use super::{Layout, ShardError};

/// A layout at one shape, on one tier of kernels.
#[derive(Clone)]
pub(super) struct Code {
    pub(super) layout: Layout,
    pub(super) data: usize,
    pub(super) parity: usize,
    pub(super) packing: Packing,
    pub(super) kernels: ByteRows,
    pub(super) generator: Generator,
}

/// The matrix that makes the parity from the data.
#[derive(Clone)]
pub(super) enum Generator {
    /// A Reed–Solomon code. Its structure gives fast products, and inverses in closed form.
    Cauchy(Cauchy),
    /// Any matrix over GF(2⁸), with one row for each parity shard.
    Listed(Box<[u8]>),
}

#[inline]
fn check_shape(layout: Layout, data: usize, parity: usize) -> Result<(), ShardError> {
    layout.supports(data, parity).then_some(()).ok_or(ShardError::UnsupportedShape {
        layout,
        data,
        parity,
    })
}

// The constructors are inlined, so that the kernels are compiled only for programs that call them.
impl Code {
    #[inline]
    pub(super) fn new(layout: Layout, data: usize, parity: usize) -> Result<Self, ShardError> {
        if layout == Layout::Custom {
            return Err(ShardError::UnsupportedShape { layout, data, parity });
        }
        check_shape(layout, data, parity)?;
        let power = |entry: usize| Gf256.pow(2, (entry / data * (entry % data)) as u64);
        let listed = (layout == Layout::IsaLRs).then(|| (0..data * parity).map(power).collect());
        Ok(Self::assemble(layout, data, parity, listed, ByteRows::new))
    }

    /// [`new`](Self::new) in the default layout, which needs fewer kernels than `backblaze`.
    #[inline]
    pub(super) fn cantor(data: usize, parity: usize) -> Result<Self, ShardError> {
        let layout = Layout::Cantor;
        check_shape(layout, data, parity)?;
        Ok(Self::assemble(layout, data, parity, None, ByteRows::lean))
    }

    /// The code whose parity shards have these `rows` of coefficients.
    #[inline]
    pub(super) fn with_matrix(data: usize, rows: &[&[u8]]) -> Result<Self, ShardError> {
        let (layout, parity) = (Layout::Custom, rows.len());
        check_shape(layout, data, parity)?;
        if let Some(row) = rows.iter().position(|row| row.len() != data) {
            return Err(ShardError::WrongMatrixRow { row, expected: data, found: rows[row].len() });
        }
        Ok(Self::assemble(layout, data, parity, Some(rows.concat().into()), ByteRows::new))
    }

    /// The code of a supported shape, whose matrix is a Cauchy one unless it is `listed`.
    #[inline]
    fn assemble(
        layout: Layout,
        data: usize,
        parity: usize,
        listed: Option<Box<[u8]>>,
        kernels: impl FnOnce(SymbolField) -> ByteRows,
    ) -> Self {
        let packing = match layout {
            Layout::Cantor if data + parity > 256 => Packing::Tower,
            Layout::Leopard => Packing::Positions(&packing::LEOPARD),
            Layout::Leopard8 => Packing::Leopard8,
            Layout::Jam => Packing::Positions(&packing::JAM),
            _ => Packing::Bytes,
        };
        let generator = match listed {
            Some(matrix) => Generator::Listed(matrix),
            None => Generator::Cauchy(Cauchy::new(layout, Logs::of(packing.field()), data, parity)),
        };
        Self { layout, data, parity, packing, kernels: kernels(packing.field()), generator }
    }

    #[inline]
    pub(super) fn total(&self) -> usize {
        self.data + self.parity
    }

    /// The coefficient of shard `data` in shard `parity`.
    pub(super) fn coefficient(&self, parity: usize, data: usize) -> u16 {
        match &self.generator {
            Generator::Cauchy(cauchy) => cauchy.coefficient(parity, data),
            Generator::Listed(matrix) => matrix[(parity - self.data) * self.data + data].into(),
        }
    }
}
