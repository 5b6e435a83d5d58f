//! Fourier transforms on cosets of a group of roots of unity.

use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;

use gf_core::{Direction, Field};
use polyarith::{Ntt, scale_rows};

use super::factored::{Factor, Operand, Output};
use super::{Factored, Orientation, StructureError, rows};

/// Splitting a transform into parts of fewer elements than this costs more than it saves.
const MIN_PART: usize = 64;

/// The cosets a·⟨ω⟩ for several shifts a, where ω has order N. Node b·N + i is a_b·ωⁱ.
#[derive(Debug)]
pub(super) struct Cosets<F: Field> {
    ntt: Ntt<F>,
    size: usize,
    /// 1, a, …, aᴺ for each shift a.
    shift_powers: Vec<Vec<F::Elem>>,
}

impl<F: Field> Cosets<F> {
    pub(super) fn new(field: &F, size: usize, shifts: &[F::Elem]) -> Result<Self, StructureError> {
        let ntt = Ntt::new(field.clone(), size)?;
        let shift_powers = shifts.iter().map(|&shift| field.powers(shift, size + 1)).collect();
        Ok(Self { ntt, size, shift_powers })
    }

    /// Where a transform leaves the value at ωⁱ: at i with its bits reversed.
    fn slot(&self, i: usize) -> usize {
        polyarith::reverse_low_bits(i, self.size.ilog2())
    }
}

/// Some nodes of [`Cosets`], grouped by coset.
#[derive(Clone, Debug)]
pub(super) struct Blocks<F: Field> {
    cosets: Arc<Cosets<F>>,
    blocks: Arc<[Block]>,
    count: usize,
}

#[derive(Debug)]
struct Block {
    coset: usize,
    members: Vec<Member>,
}

/// The node a·ω^`exponent`, which stands at `position` in its list.
#[derive(Clone, Copy, Debug)]
struct Member {
    position: usize,
    exponent: usize,
}

impl<F: Field> Blocks<F> {
    pub(super) fn new(cosets: &Arc<Cosets<F>>, indices: &[usize]) -> Self {
        let bits = cosets.size.ilog2();
        let mut members = vec![Vec::new(); cosets.shift_powers.len()];
        for (position, &index) in indices.iter().enumerate() {
            members[index >> bits].push(Member { position, exponent: index & (cosets.size - 1) });
        }
        let blocks = members.into_iter().enumerate().filter(|(_, members)| !members.is_empty());
        let blocks = blocks.map(|(coset, members)| Block { coset, members }).collect();
        Self { cosets: cosets.clone(), blocks, count: indices.len() }
    }

    /// The size N of a coset.
    pub(super) fn size(&self) -> usize {
        self.cosets.size
    }

    /// The number of cosets that hold a node.
    pub(super) fn len(&self) -> usize {
        self.blocks.len()
    }

    /// The value of xᴺ on each coset that holds a node.
    pub(super) fn levels(&self) -> Vec<F::Elem> {
        self.blocks.iter().map(|block| self.cosets.shift_powers[block.coset][self.size()]).collect()
    }

    /// Sorts the nodes by whether their coset holds enough of them to repay a transform.
    pub(super) fn split(&self, transform_cost: u64, cost_per_node: u64) -> Split {
        let mut split = Split::default();
        for block in self.blocks.iter() {
            let direct_cost = block.members.len() as u64 * cost_per_node;
            let side = if direct_cost > transform_cost {
                &mut split.transformed
            } else {
                &mut split.direct
            };
            side.extend(block.members.iter().map(|member| member.position));
            split.cost += direct_cost.min(transform_cost);
        }
        split
    }

    /// The matrix that takes one polynomial of `len` ≤ N coefficients for each coset, and gives
    /// each node the value of its coset's polynomial.
    pub(super) fn transforms(&self, field: &F, len: usize) -> Factored<F> {
        Factored::new(field, self.count, self.len() * len, Transforms { nodes: self.clone(), len })
    }
}

/// The positions of the nodes that a hybrid product treats in each way.
#[derive(Debug, Default)]
pub(super) struct Split {
    pub(super) transformed: Vec<usize>,
    pub(super) direct: Vec<usize>,
    pub(super) cost: u64,
}

#[derive(Debug)]
struct Transforms<F: Field> {
    nodes: Blocks<F>,
    len: usize,
}

impl<F: Field> Transforms<F> {
    /// p(x) becomes p(a·x).
    fn twist(&self, field: &F, block: &Block, coefficients: &mut [F::Elem], width: usize) {
        let powers = &self.nodes.cosets.shift_powers[block.coset];
        if powers[1] != field.one() {
            scale_rows(field, coefficients, width, &powers[..self.len]);
        }
    }

    /// A short polynomial skips the first layers of the transform, which would only copy it. What
    /// remains falls into independent parts, and those without a node are skipped too.
    fn evaluate(&self, field: &F, mut input: Vec<F::Elem>, width: usize) -> Output<F> {
        let cosets = &*self.nodes.cosets;
        let part = self.len.max(MIN_PART / width).next_power_of_two().min(cosets.size);
        let mut output = vec![field.zero(); self.nodes.count * width];
        let mut values = vec![field.zero(); cosets.size * width];
        let mut wanted = vec![false; cosets.size / part];
        for (block, polynomial) in self.nodes.blocks.iter().zip(input.chunks_mut(self.len * width))
        {
            self.twist(field, block, polynomial, width);
            let moves =
                block.members.iter().map(|node| (node.position, cosets.slot(node.exponent)));
            wanted.fill(false);
            moves.clone().for_each(|(_, slot)| wanted[slot >> part.ilog2()] = true);
            for (index, values) in values.chunks_exact_mut(part * width).enumerate() {
                if wanted[index] {
                    let (head, tail) = values.split_at_mut(polynomial.len());
                    head.copy_from_slice(polynomial);
                    tail.fill(field.zero());
                    cosets.ntt.run_unchecked(Direction::Forward, values, width, index);
                }
            }
            rows::copy(&mut output, &values, width, moves);
        }
        Ok(output)
    }

    /// The matrix of a DFT is symmetric, so the forward transform is its own transpose.
    fn power_sums(&self, field: &F, input: &[F::Elem], width: usize) -> Output<F> {
        let cosets = &*self.nodes.cosets;
        let mut output = vec![field.zero(); self.nodes.len() * self.len * width];
        let mut values = Vec::new();
        for (block, sums) in self.nodes.blocks.iter().zip(output.chunks_mut(self.len * width)) {
            values.clear();
            values.resize(cosets.size * width, field.zero());
            let moves = block.members.iter().map(|node| (node.exponent, node.position));
            rows::copy(&mut values, input, width, moves);
            cosets.ntt.run_unchecked(Direction::Forward, &mut values, width, 0);
            rows::copy(sums, &values, width, (0..self.len).map(|i| (i, cosets.slot(i))));
            self.twist(field, block, sums, width);
        }
        Ok(output)
    }
}

impl<F: Field> Factor<F> for Transforms<F> {
    fn apply(
        &self,
        field: &F,
        orientation: Orientation,
        input: Operand<F>,
        width: usize,
    ) -> Output<F> {
        match orientation {
            Orientation::Plain => self.evaluate(field, input.into_owned(), width),
            Orientation::Transposed => self.power_sums(field, &input, width),
        }
    }
}
