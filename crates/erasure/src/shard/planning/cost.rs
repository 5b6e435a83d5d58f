//! Which method is cheapest. `cargo bench --bench shards` measures both sides of these choices.
//!
//! A cost counts vector instructions for one vector of every row, in halves. The counts are those of
//! GFNI, but the ratios are about the same with table shuffles. So a plan is the same on every CPU,
//! except where it can use a kernel that only some have.

use super::schedule::Method;
use crate::shard::code::{Cauchy, Code};

/// How a codec computes. All choices give the same bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// For each plan, whichever of the others is estimated to be faster, or a mixture of them.
    /// A stripe that is far from the CPU may take the matrix even where FFTs need fewer products.
    #[default]
    Auto,
    /// One matrix product: k products for each symbol of a wanted shard. The matrix has k entries
    /// for each wanted shard, of ten bytes each up to 256 shards and mostly of two beyond.
    Direct,
    /// Additive FFTs: O(n log min(k, m)) operations for each symbol of a stripe. Small shapes run
    /// FFTs of at most 16 shards, with a small matrix between them. The `zfec` layout needs FFTs of
    /// length 256, and so do `backblaze` and `isa-l` for some shapes and losses.
    ///
    /// A codec that has only a matrix refuses this with
    /// [`NotReedSolomon`](crate::ShardError::NotReedSolomon).
    Transform,
}

impl Algorithm {
    /// Whether FFTs are worth pricing between this many `inputs` and `outputs`.
    ///
    /// With five products for each shard or fewer, fetching the shards takes about as long as a plain
    /// matrix does. FFTs then gain little on short shards, and lose on long ones, since they visit
    /// them in an order that suits the caches less.
    #[inline]
    pub(super) fn may_transform(self, inputs: usize, outputs: usize) -> bool {
        match self {
            Self::Auto => inputs.min(outputs) > 5,
            Self::Direct => false,
            Self::Transform => true,
        }
    }
}

/// A product, and half of the instruction that adds two of them to a sum.
const PRODUCT: usize = 3;
/// A product and two sums, of which some merge with those of the next layer.
const BUTTERFLY: usize = 5;
/// Storing a row and loading it again.
const ROUND_TRIP: usize = 3;
/// Choosing the next coset and its twiddles.
const COSET: usize = 24;
/// Scaling a row in a pass of its own. An FFT does that just before or after a leaf, while the row
/// is still in the first-level cache. The other methods do not.
const NEAR_SCALING: usize = 12;
const FAR_SCALING: usize = 28;
/// What every step costs beyond its arithmetic, on rows of a kibibyte.
const STEP: usize = 30;
/// Finding a row of one of a decoder's steps, and listing it for the kernel.
pub(super) const ROW: usize = 8;
/// Rows that the lowest pass of an FFT joins.
const LEAF_ROWS: usize = 8;

/// The sizes of coset that the kernels have.
const COSET_SIZES: [usize; 3] = [2, 8, 16];

/// Some shards of one side.
#[derive(Clone, Copy)]
pub(super) struct Spread {
    count: usize,
    /// Where the first and the last lie within their side.
    first: usize,
    last: usize,
}

impl Spread {
    /// For ascending `shards`, of the side that starts at shard `side`.
    #[inline]
    pub(super) fn of(shards: &[usize], side: usize) -> Self {
        let rank = |shard: Option<&usize>| shard.map_or(0, |shard| shard - side);
        Self { count: shards.len(), first: rank(shards.first()), last: rank(shards.last()) }
    }

    /// The first `count` shards of a side.
    #[inline]
    pub(super) fn leading(count: usize) -> Self {
        Self { count, first: 0, last: count.saturating_sub(1) }
    }

    /// The most cosets of `size`, a power of two, that the shards can touch.
    #[inline]
    fn cosets(self, size: usize) -> usize {
        let level = size.trailing_zeros();
        self.count.min((self.last >> level) - (self.first >> level) + 1)
    }
}

/// A method for one product, and its cost.
#[derive(Clone, Copy)]
pub(super) struct Choice {
    pub(super) method: Method,
    pub(super) cost: usize,
}

impl Choice {
    pub(super) fn matrix(inputs: usize, outputs: usize) -> Self {
        let loads = inputs * outputs.div_ceil(6);
        let cost = (inputs * PRODUCT).saturating_mul(outputs).saturating_add(loads + STEP);
        Self { method: Method::Matrix, cost }
    }

    /// Between two sides that are cut into cosets of `size` rows.
    fn cosets(size: usize, from: Spread, to: Spread) -> Self {
        let (inputs, outputs) = (from.cosets(size), to.cosets(size));
        let cost = if size == 2 {
            // Each panel of outputs loads and transforms the inputs anew. Tiles are half as wide as
            // those of a matrix, which costs something for every row.
            let ends = (inputs * outputs.div_ceil(5) + outputs) * (BUTTERFLY + 2);
            ends + (inputs + outputs) + 2 * inputs * outputs * PRODUCT
        } else {
            let mixing =
                (inputs - 1) * outputs * (PRODUCT + 1) + (inputs + outputs - 2) * ROUND_TRIP;
            let ffts = inputs * small_fft(size, size) + small_ffts(size, to);
            ffts + (inputs + outputs) * COSET + size * mixing
        };
        Self { method: Method::Cosets(size), cost: cost + STEP }
    }

    /// The same for the `backblaze` layout, where one coset may hold both data and parity.
    #[inline]
    pub(super) fn extension(size: usize, code: &Code) -> Self {
        let (data, total) = (code.data, code.total());
        let (whole, given) = (data / size, data % size);
        let to = Spread::leading(total - whole * size);
        let corrections = to.cosets(size) * given * (PRODUCT + 1);
        if size == 8 && code.kernels.unrolls(data) {
            // Nothing is held or chosen, and the coset of the point 0 needs few products.
            let mixing = whole.saturating_sub(1) * to.cosets(size) * size * (PRODUCT + 1);
            let ffts = whole * small_fft(size, size) * 3 / 4 + small_ffts(size, to);
            return Self { method: Method::Cosets(size), cost: ffts + mixing + corrections + STEP };
        }
        let completing = if given > 0 { size * BUTTERFLY } else { 0 };
        Self::cosets(size, Spread::leading(data.max(size) - given), to)
            .plus(corrections + completing)
    }

    /// The cheapest way to multiply by FFTs, small or large.
    /// Of the rows, `scaled` have a scale of their own.
    pub(super) fn transform(code: &Cauchy, from: Spread, to: Spread, scaled: usize) -> Self {
        let sizes = COSET_SIZES.into_iter().filter(|&size| size <= code.largest_coset);
        let small = sizes.map(|size| Self::cosets(size, from, to));
        let large = Self { method: Method::Fft, cost: fft(code, from) + fft(code, to) + STEP };
        small
            .map(|small| small.plus(scaled * FAR_SCALING))
            .fold(large.plus(scaled * NEAR_SCALING), Self::or)
    }

    fn plus(self, cost: usize) -> Self {
        Self { cost: self.cost + cost, ..self }
    }

    /// The cheaper of the two.
    pub(super) fn or(self, other: Self) -> Self {
        if other.cost < self.cost { other } else { self }
    }
}

/// An FFT on a coset of `size` rows, of which only the first `used`, a power of two, are wanted.
fn small_fft(size: usize, used: usize) -> usize {
    used / 2 * used.ilog2() as usize * BUTTERFLY + (size - used) * (PRODUCT + 1)
}

/// Those that make some shards, in cosets of `size` rows.
fn small_ffts(size: usize, shards: Spread) -> usize {
    let last = small_fft(size, (shards.last % size + 1).next_power_of_two());
    (shards.cosets(size) - 1) * small_fft(size, size) + last
}

/// The FFTs on the blocks that hold some shards.
fn fft(code: &Cauchy, shards: Spread) -> usize {
    // Pruning leaves about log₂t layers of an FFT that has t rows in use, where a shard keeps its
    // whole leaf in use. Each layer also has its share of a round trip, and each block costs some
    // bookkeeping.
    let pruned = |rows: usize| {
        let layers = rows.next_power_of_two().ilog2() as usize;
        code.block * (layers * (BUTTERFLY + 1) / 2 + ROUND_TRIP + 1) + 2 * STEP
    };
    if code.is_scattered() {
        // Points that are scattered leave nothing to prune, and need a derivative and scales.
        return pruned(code.block) * 3 / 2;
    }
    let blocks = shards.cosets(code.block).max(1);
    let in_use = (shards.last + 1 - shards.first).min(shards.count * LEAF_ROWS);
    blocks * pruned(in_use.div_ceil(blocks).min(code.block))
}
