//! Products with a vector, and the dense form.

use alloc::vec;
use alloc::vec::Vec;
use core::iter;

use gf_core::Field;
use polyarith::{PolyError, PolyRing, SubproductTree};

use super::Generator;
use crate::schur::{Line, Strip};
use crate::shift::Shift;
use crate::side::{Side, unit_vector};
use crate::structured::check_operand;
use crate::{Matrix, Operator, Orientation, StructureError, Structured};

impl<F: Field> Structured<F> for Generator<F> {
    fn field(&self) -> &F {
        self.ring.field()
    }

    fn rows(&self) -> usize {
        self.rows.len()
    }

    fn columns(&self) -> usize {
        self.columns.len()
    }

    /// Each of the `width` vectors costs O(α) polynomial products, multipoint evaluations or sums
    /// of fractions. With Jordan blocks it costs O(αmn).
    fn multiply(
        &self,
        orientation: Orientation,
        input: &[F::Elem],
        width: usize,
    ) -> Result<Vec<F::Elem>, StructureError> {
        check_operand(self, orientation, input, width)?;
        if orientation == Orientation::Transposed {
            return self.transpose().mul_rows(input, width);
        }
        let vectors =
            (0..width).map(|k| input[k..].iter().step_by(width).copied().collect::<Vec<_>>());
        let products =
            vectors.map(|vector| self.product(&vector)).collect::<Result<Vec<_>, _>>()?;
        Ok((0..self.rows()).flat_map(|i| products.iter().map(move |product| product[i])).collect())
    }

    /// Costs O(αmn).
    fn to_dense(&self) -> Matrix<F::Elem> {
        if self.yields_columns() {
            self.dense_transpose().transpose()
        } else {
            self.transpose().dense_transpose()
        }
    }
}

/// Rational functions with one denominator. Coefficients start at the constant.
struct Fractions<E> {
    numerators: Vec<Vec<E>>,
    denominator: Vec<E>,
}

impl<F: Field> Generator<F> {
    /// V·u is Σₖ rₖ(F)·gₖ, for the rational functions rₖ(x) = bₖ·(x − A)⁻¹·u.
    fn product(&self, vector: &[F::Elem]) -> Result<Vec<F::Elem>, PolyError> {
        let field = self.field();
        let mut product = vec![field.zero(); self.rows()];
        match (&self.rows.operator, &self.columns.operator) {
            (Operator::Jordan(_), _) => {
                self.visit_columns(|j, column| field.axpy(&mut product, vector[j], column));
            }
            (_, Operator::Jordan(_)) => {
                self.transpose().visit_columns(|i, row| product[i] = field.dot(row, vector));
            }
            _ => {
                product = substitute(
                    &self.ring,
                    &self.rows,
                    &resolvents(&self.ring, &self.columns, vector)?,
                )?
            }
        }
        Ok(product)
    }

    /// The column from which a shift on the right generates all others, if there is such a shift:
    /// the last for an upper shift, the first for a lower one.
    pub(crate) fn edge_column(&self) -> Option<Vec<F::Elem>> {
        let index = match self.columns.operator {
            Operator::LowerShift { size, .. } => size - 1,
            Operator::UpperShift { .. } => 0,
            _ => return None,
        };
        let unit = unit_vector(self.field(), self.columns(), index);
        Some(self.product(&unit).expect("the generator was checked"))
    }

    /// Whether [`visit_columns`](Self::visit_columns) applies. If not, it does to the transpose.
    fn yields_columns(&self) -> bool {
        let (left, right) = (&self.rows.operator, &self.columns.operator);
        right.is_shift() || (right.is_diagonal() && !left.is_shift())
    }

    fn dense_transpose(&self) -> Matrix<F::Elem> {
        let mut transpose =
            Matrix::from_fn(self.columns(), self.rows(), |_, _| self.field().zero());
        self.visit_columns(|j, column| transpose.row_mut(j).copy_from_slice(column));
        transpose
    }

    /// Calls `visit` with every column and its index.
    fn visit_columns(&self, mut visit: impl FnMut(usize, &[F::Elem])) {
        let (field, count) = (self.field(), self.columns());
        if let Some(mut column) = self.edge_column() {
            // Column j of the displacement equation gives the neighbour of column j.
            let descending = matches!(self.columns.operator, Operator::LowerShift { .. });
            for j in (0..count).map(|j| if descending { count - 1 - j } else { j }) {
                visit(j, &column);
                self.rows.operator.apply(field, &mut column);
                for (g, b) in iter::zip(&self.rows.factor, &self.columns.factor) {
                    field.axpy(&mut column, field.neg(b[j]), g);
                }
            }
        } else {
            let rows = Strip::whole(field, &self.rows);
            for (label, node) in self.columns.operator.nodes().into_iter().enumerate() {
                let line = Line { label, node, vector: self.columns.line(label) };
                visit(label, &rows.entries(field, &line));
            }
        }
    }
}

/// The functions bₖ·(x − A)⁻¹·`vector`, for a diagonal or shift operator A.
fn resolvents<F: Field>(
    ring: &PolyRing<F>,
    columns: &Side<F::Elem>,
    vector: &[F::Elem],
) -> Result<Fractions<F::Elem>, PolyError> {
    let field = ring.field();
    if let Some(shift) = Shift::of(&columns.operator) {
        let mut reversed = shift.oriented(vector.to_vec());
        reversed.reverse();
        let numerator =
            |b: &Vec<_>| shift.reduce(field, &ring.mul(&reversed, &shift.oriented(b.clone())));
        let numerators = columns.factor.iter().map(numerator).collect();
        return Ok(Fractions { numerators, denominator: shift.modulus(field) });
    }
    let tree = SubproductTree::new(ring, &columns.operator.nodes())?;
    let numerator = |b: &Vec<_>| {
        let mut weights = b.clone();
        field.mul_slice(&mut weights, vector);
        Ok(tree.sum_fractions(&weights)?.into_vec())
    };
    let numerators = columns.factor.iter().map(numerator).collect::<Result<_, PolyError>>()?;
    Ok(Fractions { numerators, denominator: tree.node_polynomial().to_vec() })
}

/// Σₖ rₖ(F)·gₖ, for a diagonal or shift operator F.
fn substitute<F: Field>(
    ring: &PolyRing<F>,
    rows: &Side<F::Elem>,
    fractions: &Fractions<F::Elem>,
) -> Result<Vec<F::Elem>, PolyError> {
    let field = ring.field();
    let terms = iter::zip(&fractions.numerators, &rows.factor);
    let mut sum = vec![field.zero(); rows.len()];
    if let Some(shift) = Shift::of(&rows.operator) {
        for (numerator, g) in terms {
            let product = ring.mul(&shift.reduce(field, numerator), &shift.oriented(g.clone()));
            field.add_slice(&mut sum, &shift.reduce(field, &product));
        }
        let denominator = shift.reduce(field, &fractions.denominator);
        let inverse = ring.extended_gcd(&shift.modulus(field), &denominator).b_cofactor;
        return Ok(shift.oriented(shift.reduce(field, &ring.mul(&sum, &inverse))));
    }
    let tree = SubproductTree::new(ring, &rows.operator.nodes())?;
    terms.for_each(|(numerator, g)| field.mul_add_slice(&mut sum, &tree.evaluate(numerator), g));
    let mut denominators = tree.evaluate(&fractions.denominator);
    field.invert_slice(&mut denominators)?;
    field.mul_slice(&mut sum, &denominators);
    Ok(sum)
}
