//! The cut-offs of the shard codec. `cargo bench --bench shards` measures both sides of them.

use gf_core::byte_rows::BLOCK;

use super::code::Code;

/// How a codec computes. All choices give the same bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// For each plan, whichever of the others is estimated to be faster.
    #[default]
    Auto,
    /// One matrix product: k products for each symbol of a wanted shard, and a matrix of k entries
    /// of two bytes for each wanted shard.
    Direct,
    /// Cauchy products by additive FFTs: O(n log min(k, m)) operations for each symbol of a stripe.
    /// The `backblaze`, `isa-l` and `zfec` layouts need transforms of length 256, except to encode
    /// 16, 32 or 64 `backblaze` data shards.
    Transform,
}

/// What loading and storing a row of a transform costs, in layers. A layer of a transform costs
/// about as much for each row as one product of the direct method.
const ROW_OVERHEAD: usize = 2;

/// Bytes of a block of rows that a transform aims at, so that it works in the second-level cache.
const TRANSFORM_BYTES: usize = 512 << 10;
/// Narrower rows than this cost more in calls and cache misses on the shards than they save.
const LEAST_WIDTH: usize = 1024;
/// Eight rows of this width, and those that they are read from, fit the first-level cache.
const GREATEST_WIDTH: usize = 2048;
/// Bytes of all shards together beyond which a transform prefetches them.
pub(super) const CACHED_BYTES: usize = 2 << 20;
/// Bytes of converted rows to hold at once, unless that makes them narrower than [`LEAST_WIDTH`].
const STAGED_BYTES: usize = 128 << 10;
/// Bytes of a changed shard to hold while every parity shard is updated.
pub(super) const UPDATE_WIDTH: usize = 8 << 10;
/// Bytes of all shards together that are worth a task of their own.
#[cfg(feature = "rayon")]
pub(super) const TASK_BYTES: usize = 256 << 10;

/// The shards that one plan deals with.
#[derive(Clone, Copy)]
pub(super) struct Demand {
    pub(super) lost_data: usize,
    pub(super) wanted_data: usize,
    pub(super) wanted_parity: usize,
}

impl Algorithm {
    pub(super) fn uses_transforms(self, code: &Code, demand: Demand) -> bool {
        match self {
            Self::Auto => {
                transform_cost(code, demand)
                    < code.data * (demand.wanted_data + demand.wanted_parity)
            }
            Self::Direct => false,
            Self::Transform => true,
        }
    }

    /// Whether to encode with one stacked pass on `rows` rows, whose rows cost nothing extra.
    pub(super) fn stacks(self, code: &Code, rows: usize) -> bool {
        match self {
            Self::Auto => 2 * rows * (rows.ilog2() as usize) < code.data * code.parity,
            Self::Direct => false,
            Self::Transform => true,
        }
    }
}

fn transform_cost(code: &Code, Demand { lost_data, wanted_data, wanted_parity }: Demand) -> usize {
    let block = code.block;
    // Pruning leaves about log₂t layers of a transform that has t inputs or outputs.
    let transform =
        |taps: usize| block * (taps.next_power_of_two().ilog2() as usize + ROW_OVERHEAD);
    // Shards that are lost or wanted may each lie in another block of their side.
    let scattered = |count: usize, side: usize| match count.min(side.div_ceil(block)) {
        _ if code.crowded() => transform(block) * 3 / 2,
        blocks => blocks * transform(count.div_ceil(blocks)),
    };
    let mut cost = 0;
    if lost_data > 0 {
        let solved = if wanted_parity > 0 { lost_data } else { wanted_data.max(1) };
        // The parity shards in use are the first that are present, so they are neighbours.
        let checks = scattered(lost_data, lost_data);
        cost += scattered(code.data, code.data) + 2 * checks + scattered(solved, code.data);
    }
    if wanted_parity > 0 {
        cost += scattered(code.data, code.data) + scattered(wanted_parity, code.parity);
    }
    cost
}

/// Whether three Walsh–Hadamard transforms of length `span` beat summing every factor at every point.
pub(super) fn ratio_by_convolution(factors: usize, points: usize, span: usize) -> bool {
    factors * points > span * (span.ilog2() as usize + 16)
}

/// The bytes of each row that a transform works on at once.
pub(super) fn transform_width(code: &Code) -> usize {
    (TRANSFORM_BYTES / code.block).clamp(LEAST_WIDTH, GREATEST_WIDTH)
}

/// The bytes of each of `rows` rows to convert or to compare at once.
pub(super) fn staged_width(rows: usize) -> usize {
    (STAGED_BYTES / rows).next_multiple_of(BLOCK).max(LEAST_WIDTH)
}

#[cfg(test)]
mod tests {
    use super::ratio_by_convolution;

    #[test]
    fn planning_is_neither_quadratic_for_many_losses_nor_a_transform_for_one() {
        assert!(ratio_by_convolution(32768, 32768, 65536));
        assert!(!ratio_by_convolution(2, 32769, 65536));
    }
}
