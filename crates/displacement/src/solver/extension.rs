//! Step 1 of Algorithms 6.1 and 7.5: moving to a field with enough elements.

use alloc::vec::Vec;

use gf_core::{BinaryField16, Embedding, Field, FieldKind, PrimePowerField};
use polyarith::PolyRing;

use super::node_powers::{by_tree, directly};
use super::system::{Goal, Outcome, System};
use crate::MatrixError;

/// [`System::run_in_large_field`] for one extension field, compiled once for all base fields.
type Runner<F, E> = fn(&PolyRing<F>, System<E>, Goal<E>) -> Result<Outcome<E>, MatrixError>;

impl<E: Copy + Eq> System<E> {
    /// Runs the elimination in the smallest extension that has enough elements, which is usually
    /// the field itself.
    pub(crate) fn run<F: Field<Elem = E>>(
        self,
        ring: &PolyRing<F>,
        goal: Goal<E>,
    ) -> Result<Outcome<E>, MatrixError> {
        if const { matches!(F::KIND, FieldKind::LargePrime) } {
            return self.run_in_large_field(ring, by_tree, goal);
        }
        let field = ring.field();
        let needed = self.elements_needed(field);
        let Some((characteristic, order)) =
            field.characteristic_u64().zip(field.order_u64()).filter(|&(_, order)| order < needed)
        else {
            return self.run_in_large_field(ring, by_tree, goal);
        };
        let degree = field.degree() * ((needed - 1).ilog(order) + 1);
        if characteristic == 2 && degree <= u16::BITS {
            let embedding = Embedding::new(field.clone(), BinaryField16::with_degree(degree)?)?;
            self.run_embedded(&embedding, &goal, run_binary)
        } else {
            let extension = PrimePowerField::with_degree(characteristic, degree)?;
            self.run_embedded(&Embedding::new(field.clone(), extension)?, &goal, run_prime_power)
        }
    }

    /// The projection is linear over the base field, in which the matrix has its entries, so it
    /// takes solutions to solutions and kernel vectors to kernel vectors.
    fn run_embedded<F: Field<Elem = E>, X: Field>(
        &self,
        embedding: &Embedding<F, X>,
        goal: &Goal<E>,
        runner: Runner<X, X::Elem>,
    ) -> Result<Outcome<E>, MatrixError> {
        let extension = embedding.extension();
        let embed = |a| embedding.embed(a);
        let embed_all = |vector: &Vec<E>| vector.iter().copied().map(embed).collect();
        let system = System {
            rows: self.rows.map(embed),
            columns: self.columns.map(embed),
            edge_column: self.edge_column.as_ref().map(embed_all),
            edge_row: self.edge_row.as_ref().map(embed_all),
        };
        let embedded_goal = match goal {
            Goal::KernelVector => Goal::KernelVector,
            Goal::Solution(right_side) => Goal::Solution(embed_all(right_side)),
            Goal::Pivots => Goal::Pivots,
        };
        let mut outcome = runner(&PolyRing::new(extension.clone()), system, embedded_goal)?;
        if let (Goal::KernelVector, Some(vector)) = (goal, &mut outcome.vector) {
            // With an entry equal to one, the projection cannot vanish.
            let scale = vector.iter().rev().find_map(|&a| extension.inv(a));
            extension.scale(vector, scale.expect("a kernel vector is nonzero"));
        }
        Ok(Outcome {
            vector: outcome.vector.map(|v| v.into_iter().map(|a| embedding.project(a)).collect()),
            rank: outcome.rank,
            determinant: embedding.project(outcome.determinant),
        })
    }
}

// These two are `#[inline]`, so that only a program that solves something compiles them.

#[inline]
fn run_binary(
    ring: &PolyRing<BinaryField16>,
    system: System<u16>,
    goal: Goal<u16>,
) -> Result<Outcome<u16>, MatrixError> {
    system.run_in_large_field(ring, directly, goal)
}

#[inline]
fn run_prime_power(
    ring: &PolyRing<PrimePowerField>,
    system: System<u64>,
    goal: Goal<u64>,
) -> Result<Outcome<u64>, MatrixError> {
    system.run_in_large_field(ring, directly, goal)
}
