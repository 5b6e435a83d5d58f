//! Each layout as the nodes and scalings of a Cauchy matrix.
//!
//! Shard p has a node xₚ and a factor fₚ, and parity j = Σᵢ fⱼ·fᵢ/(xⱼ + xᵢ) · data i.
//!
//! Positions are cut into blocks of a power of two, which are cosets of an additive subspace. The
//! nodes of one side, the *hub*, all lie in block 0; those of the other side are the *spokes*. The
//! transforms multiply by wₛ/(xₕ + xₛ), where the *weight* wₛ is φ(b) for a spoke in block b > 0, and
//! 1 for any node in block 0. What is left of a factor, fₚ/wₚ, is the shard's *scaling*.

use alloc::sync::Arc;
use alloc::vec::Vec;

use gf_core::byte_rows::{ByteRows, SymbolSize};
use gf_core::{Field, Gf256};

use super::cantor::{Log, Logs, POSITION};
use super::packing::Packing;
use super::{Layout, ShardError};

/// Data or parity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    Data,
    Parity,
}

/// A shard's column or row of the Cauchy matrix.
#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    pub(super) position: u16,
    pub(super) scaling: Log,
    /// σₚ: the factor of a data shard, or the inverse of that of a parity shard.
    pub(super) sigma: Log,
}

/// A layout at one shape.
#[derive(Clone)]
pub(super) struct Code {
    pub(super) layout: Layout,
    pub(super) data: usize,
    pub(super) parity: usize,
    pub(super) hub: Side,
    /// Positions in a block.
    pub(super) block: usize,
    /// The nodes, if symbols are bytes. Longer codes compute each when it is needed.
    listed: Option<Arc<[Node]>>,
    pub(super) packing: Packing,
    pub(super) kernels: ByteRows,
    pub(super) logs: &'static Logs,
}

impl Code {
    pub(super) fn new(layout: Layout, data: usize, parity: usize) -> Result<Self, ShardError> {
        if !layout.supports(data, parity) {
            return Err(ShardError::UnsupportedShape { layout, data, parity });
        }
        let packing = match layout {
            Layout::Cantor if data + parity > 256 => Packing::Tower,
            Layout::Leopard => Packing::Leopard,
            Layout::Jam => Packing::Jam,
            _ => Packing::Bytes,
        };
        let logs = Logs::get(packing.symbol_size());
        let (data_block, parity_block) = (data.next_power_of_two(), parity.next_power_of_two());
        let parity_is_hub = match layout {
            Layout::Jam => false,
            Layout::Leopard if data_block == parity_block => data <= parity,
            _ => parity <= data,
        };
        let (hub, block) =
            if parity_is_hub { (Side::Parity, parity_block) } else { (Side::Data, data_block) };
        let mut code = Self {
            layout,
            data,
            parity,
            hub,
            block,
            listed: None,
            packing,
            kernels: ByteRows::new(packing.symbol_size()),
            logs,
        };
        let total = data + parity;
        let bytes = (0..=u8::MAX).take(total);
        code.listed = match layout {
            Layout::Cantor if packing == Packing::Bytes => {
                Some((0..total).map(|shard| code.node(shard)).collect())
            }
            Layout::IsaL => Some(bytes.map(node_at).collect()),
            Layout::Backblaze => Some(evaluation_nodes(logs, data, bytes)),
            Layout::Zfec => Some(evaluation_nodes(
                logs,
                data,
                [0].into_iter().chain(Gf256.powers(2, total - 1)),
            )),
            _ => None,
        };
        if code.crowded() {
            code.block = 256;
        }
        Ok(code)
    }

    /// A power of two above every position.
    pub(super) fn span(&self) -> usize {
        let spokes = if self.hub == Side::Data { self.parity } else { self.data };
        (self.block + spokes).next_power_of_two().min(self.logs.of_points().len())
    }

    pub(super) fn total(&self) -> usize {
        self.data + self.parity
    }

    pub(super) fn symbol_size(&self) -> SymbolSize {
        self.packing.symbol_size()
    }

    #[inline]
    pub(super) fn side(&self, shard: usize) -> Side {
        if shard < self.data { Side::Data } else { Side::Parity }
    }

    #[inline(always)]
    pub(super) fn node(&self, shard: usize) -> Node {
        if let Some(nodes) = &self.listed {
            return nodes[shard];
        }
        let (rank, others) = match self.side(shard) {
            Side::Data => (shard, self.parity),
            Side::Parity => (shard - self.data, self.data),
        };
        let position = if self.side(shard) == self.hub {
            rank
        } else {
            // Spokes that overrun the field take the positions that the hub leaves free.
            let overrun = (self.block + rank).checked_sub(self.logs.of_points().len());
            overrun.map_or(self.block + rank, |overrun| others + overrun)
        };
        let weight = self.logs.of_point(self.block_of(position as u16));
        let sigma = if shard < self.data { weight } else { self.logs.inv(weight) };
        Node { position: position as u16, scaling: 0, sigma }
    }

    /// Whether hub and spokes all share block 0.
    pub(super) fn crowded(&self) -> bool {
        matches!(self.layout, Layout::Backblaze | Layout::IsaL | Layout::Zfec)
    }

    /// The number of the block that holds `position`.
    #[inline]
    pub(super) fn block_of(&self, position: u16) -> u16 {
        position >> self.block.trailing_zeros()
    }

    #[inline]
    pub(super) fn weight(&self, node: Node) -> Log {
        self.logs.of_point(self.block_of(node.position))
    }

    #[inline]
    pub(super) fn factor(&self, node: Node) -> Log {
        self.logs.mul(node.scaling, self.weight(node))
    }

    /// The coefficient of shard `data` in shard `parity`.
    pub(super) fn coefficient(&self, parity: usize, data: usize) -> u16 {
        let (x, y) = (self.node(parity), self.node(data));
        self.logs.cauchy_entry(self.factor(x), self.factor(y), x.position, y.position)
    }
}

fn node_at(point: u8) -> Node {
    Node { position: POSITION.of(point.into()), scaling: 0, sigma: 0 }
}

/// The systematic code whose shards are the values of a polynomial at `points`.
///
/// By Lagrange's formula the factors are 1/Z′(xᵢ) and Z(xⱼ), where Z vanishes on the data points.
fn evaluation_nodes(logs: &Logs, data: usize, points: impl Iterator<Item = u8>) -> Arc<[Node]> {
    let nodes: Vec<Node> = points.map(node_at).collect();
    let scaled = nodes.iter().enumerate().map(|(shard, &Node { position, .. })| {
        let differences =
            nodes[..data].iter().map(|root| u32::from(logs.of_point(position ^ root.position)));
        let product = logs.reduce(differences.sum());
        Node {
            position,
            scaling: if shard < data { logs.inv(product) } else { product },
            sigma: logs.inv(product),
        }
    });
    scaled.collect()
}
