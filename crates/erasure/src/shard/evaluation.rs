//! A layout as a generalized Reed–Solomon code.

use alloc::vec::Vec;

use gf_core::byte_rows::{BLOCK, ByteRows, SymbolSize};

use super::ShardError;
use super::cantor::{GF65536_POINT, POINT, POSITION};
use super::code::Code;
use super::packing::Packing;
use super::ratios::Ratio;
use super::recipe::whole_symbols;

/// The code of a [`ShardCodec`](super::ShardCodec), as an error decoder needs it.
///
/// In each column of a stripe, the symbol of shard i is `multipliers[i]` · f(`points[i]`) for some
/// polynomial f whose degree is below the number of data shards. All values are elements of
/// GF(2)\[x\] modulo [`modulus`](Self::modulus).
#[derive(Clone, Debug)]
pub struct EvaluationCode {
    packing: Packing,
    kernels: ByteRows,
    points: Vec<u16>,
    multipliers: Vec<u16>,
}

impl EvaluationCode {
    /// Lagrange's formula turns the Cauchy form into multipliers 1/(σₚ·Z(xₚ)), where Z is the node
    /// polynomial of the data, or its derivative at a data node.
    pub(super) fn new(code: &Code) -> Self {
        let (logs, size) = (code.logs, code.symbol_size());
        let mut ratio = Ratio::default();
        ratio.set(code, &(0..code.data).collect::<Vec<_>>(), &[], code.total());
        let nodes = (0..code.total()).map(|shard| code.node(shard));
        let values = nodes.map(|node| {
            (POINT.of(node.position), logs.exp(logs.inv(ratio.multiplier(logs, node))))
        });
        let (points, multipliers) =
            values.map(|(x, v)| (from_kernel_field(size, x), from_kernel_field(size, v))).unzip();
        Self { packing: code.packing, kernels: code.kernels, points, multipliers }
    }

    /// The field's modulus: 0x11D for symbols of one byte, and 0x1002D for symbols of two.
    pub fn modulus(&self) -> u32 {
        match self.packing.symbol_size() {
            SymbolSize::One => 0x11D,
            SymbolSize::Two => 0x1002D,
        }
    }

    /// The distinct points, by shard.
    pub fn points(&self) -> &[u16] {
        &self.points
    }

    /// The nonzero multipliers, by shard.
    pub fn multipliers(&self) -> &[u16] {
        &self.multipliers
    }

    /// Reads a shard, or a [window](super::ShardCodec::WINDOW) of one, as field elements.
    ///
    /// # Errors
    /// [`ShardError::PartialSymbol`] or [`ShardError::WrongSymbolCount`] unless `bytes` holds
    /// exactly as many symbols as `symbols` has room for.
    pub fn read_symbols(&self, symbols: &mut [u16], bytes: &[u8]) -> Result<(), ShardError> {
        let size = self.packing.symbol_size();
        let expected = whole_symbols(size, bytes.len())?;
        if expected != symbols.len() {
            return Err(ShardError::WrongSymbolCount { expected, found: symbols.len() });
        }
        if size == SymbolSize::One {
            symbols.iter_mut().zip(bytes).for_each(|(symbol, &byte)| *symbol = byte.into());
            return Ok(());
        }
        let mut block = [0; BLOCK];
        for (symbols, bytes) in symbols.chunks_mut(BLOCK / 2).zip(bytes.chunks(BLOCK)) {
            self.packing.unpack(self.kernels, &mut block, bytes);
            for (i, symbol) in symbols.iter_mut().enumerate() {
                *symbol =
                    from_kernel_field(size, u16::from_le_bytes([block[i], block[BLOCK / 2 + i]]));
            }
        }
        Ok(())
    }
}

fn from_kernel_field(size: SymbolSize, element: u16) -> u16 {
    match size {
        SymbolSize::One => element,
        SymbolSize::Two => GF65536_POINT.of(POSITION.of(element)),
    }
}
