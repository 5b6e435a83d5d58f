//! A matrix held as a product of simpler ones.

use alloc::borrow::Cow;
use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt::Debug;

use gf_core::Field;
use polyarith::scale_rows;

use super::{Matrix, Orientation, StructureError, Structured, check_operand, rows};

/// Rows on their way through the factors: borrowed from the caller at first, then owned.
pub(super) type Operand<'a, F> = Cow<'a, [<F as Field>::Elem]>;

/// The rows that a factor returns.
pub(super) type Output<F> = Result<Vec<<F as Field>::Elem>, StructureError>;

/// One factor of a product. Its operand has been checked already.
pub(super) trait Factor<F: Field>: Debug + Send + Sync + 'static {
    fn apply(
        &self,
        field: &F,
        orientation: Orientation,
        input: Operand<F>,
        width: usize,
    ) -> Output<F>;
}

/// A matrix held as a product of simpler ones, with all that does not depend on the operand
/// computed already. Keep it to multiply many vectors.
///
/// [`Cauchy::factor`](super::Cauchy::factor), [`Cauchy::inverse`](super::Cauchy::inverse) and
/// their counterparts on [`Vandermonde`](super::Vandermonde) return one.
#[derive(Clone, Debug)]
pub struct Factored<F: Field> {
    field: F,
    rows: usize,
    columns: usize,
    /// From left to right, as a formula prints them.
    steps: Vec<Step<F>>,
}

#[derive(Clone, Debug)]
enum Step<F: Field> {
    Diagonal(Vec<F::Elem>),
    Other(Orientation, Arc<dyn Factor<F>>),
}

impl<F: Field> Factored<F> {
    /// One factor of the given shape.
    pub(super) fn new(field: &F, rows: usize, columns: usize, factor: impl Factor<F>) -> Self {
        let steps = vec![Step::Other(Orientation::Plain, Arc::new(factor))];
        Self { field: field.clone(), rows, columns, steps }
    }

    pub(super) fn diagonal(field: &F, entries: Vec<F::Elem>) -> Self {
        let size = entries.len();
        Self {
            field: field.clone(),
            rows: size,
            columns: size,
            steps: vec![Step::Diagonal(entries)],
        }
    }

    /// The inverse of a diagonal matrix.
    pub(super) fn inverse_diagonal(
        field: &F,
        mut entries: Vec<F::Elem>,
    ) -> Result<Self, StructureError> {
        field.invert_slice(&mut entries)?;
        Ok(Self::diagonal(field, entries))
    }

    /// The reversion matrix R of order `size`, repeated `count` times along the diagonal.
    pub(super) fn reversals(field: &F, count: usize, size: usize) -> Self {
        Self::new(field, count * size, count * size, Reversals { size })
    }

    /// Ones on the main diagonal: drops the last rows of the operand, or appends zero rows.
    pub(super) fn resize(field: &F, rows: usize, columns: usize) -> Self {
        let mut resize = Self::new(field, rows, columns, Resize { rows, columns });
        if rows == columns {
            resize.steps.clear();
        }
        resize
    }

    /// The rows `indices`, all different, of the identity matrix of order `size`.
    pub(super) fn selection(field: &F, indices: &[usize], size: usize) -> Self {
        if indices.iter().copied().eq(0..indices.len()) {
            return Self::resize(field, indices.len(), size);
        }
        Self::new(field, indices.len(), size, Selection { indices: indices.to_vec(), size })
    }

    /// The sum of one or more matrices of one shape.
    pub(super) fn sum(mut terms: Vec<Self>) -> Self {
        let first = terms.swap_remove(0);
        if terms.is_empty() {
            return first;
        }
        Self::new(&first.field.clone(), first.rows, first.columns, Sum { first, rest: terms })
    }

    /// The product `self · right`.
    pub(super) fn times(mut self, right: Self) -> Self {
        assert_eq!(self.columns, right.rows);
        self.columns = right.columns;
        for step in right.steps {
            match (self.steps.last_mut(), step) {
                (Some(Step::Diagonal(left)), Step::Diagonal(right)) => {
                    self.field.mul_slice(left, &right);
                }
                (_, step) => self.steps.push(step),
            }
        }
        self
    }

    pub(super) fn transposed(mut self) -> Self {
        (self.rows, self.columns) = (self.columns, self.rows);
        self.steps.reverse();
        for step in &mut self.steps {
            if let Step::Other(orientation, _) = step {
                *orientation = orientation.flipped();
            }
        }
        self
    }

    /// The Kronecker product with the identity of order `size`: each entry becomes a scalar block.
    pub(super) fn blown_up(self, size: usize) -> Self {
        let (field, rows, columns) = (self.field.clone(), self.rows * size, self.columns * size);
        Self::new(&field, rows, columns, BlownUp { matrix: self, size })
    }

    /// The submatrix on `rows` and `columns`. Its product pads the operand with zeros, multiplies
    /// by the whole matrix, and keeps the wanted rows. This is Pan's embedding lemma.
    pub(super) fn submatrix(self, rows: &[usize], columns: &[usize]) -> Self {
        let spread = Self::selection(&self.field, columns, self.columns).transposed();
        Self::selection(&self.field, rows, self.rows).times(self).times(spread)
    }

    /// The product with an operand that has been checked.
    pub(super) fn run(
        &self,
        orientation: Orientation,
        input: Operand<F>,
        width: usize,
    ) -> Output<F> {
        let through = |operand: Operand<F>, step: &Step<F>| match step {
            Step::Diagonal(entries) => {
                let mut operand = operand.into_owned();
                scale_rows(&self.field, &mut operand, width, entries);
                Ok(Cow::Owned(operand))
            }
            Step::Other(own, factor) => {
                let own = if orientation == Orientation::Plain { *own } else { own.flipped() };
                factor.apply(&self.field, own, operand, width).map(Cow::Owned)
            }
        };
        let output = match orientation {
            Orientation::Plain => self.steps.iter().rev().try_fold(input, through),
            Orientation::Transposed => self.steps.iter().try_fold(input, through),
        };
        output.map(Cow::into_owned)
    }
}

impl<F: Field> Structured<F> for Factored<F> {
    fn field(&self) -> &F {
        &self.field
    }

    fn rows(&self) -> usize {
        self.rows
    }

    fn columns(&self) -> usize {
        self.columns
    }

    fn multiply(
        &self,
        orientation: Orientation,
        input: &[F::Elem],
        width: usize,
    ) -> Result<Vec<F::Elem>, StructureError> {
        check_operand(self, orientation, input, width)?;
        self.run(orientation, input.into(), width)
    }

    fn to_dense(&self) -> Matrix<F::Elem> {
        let (zero, one, size) = (self.field.zero(), self.field.one(), self.columns);
        let identity = Matrix::from_fn(size, size, |i, j| if i == j { one } else { zero });
        self.mul_rows(identity.entries(), size)
            .and_then(|entries| Matrix::new(self.rows, size, entries))
            .expect("the identity is a valid operand")
    }
}

#[derive(Debug)]
struct Reversals {
    size: usize,
}

impl<F: Field> Factor<F> for Reversals {
    fn apply(&self, _: &F, _: Orientation, input: Operand<F>, width: usize) -> Output<F> {
        let mut output = input.into_owned();
        output.chunks_exact_mut(self.size * width).for_each(|block| rows::reverse(block, width));
        Ok(output)
    }
}

#[derive(Debug)]
struct Resize {
    rows: usize,
    columns: usize,
}

impl<F: Field> Factor<F> for Resize {
    fn apply(
        &self,
        field: &F,
        orientation: Orientation,
        input: Operand<F>,
        width: usize,
    ) -> Output<F> {
        let mut output = input.into_owned();
        output.resize(orientation.output_rows(self.rows, self.columns) * width, field.zero());
        Ok(output)
    }
}

#[derive(Debug)]
struct Selection {
    indices: Vec<usize>,
    size: usize,
}

impl<F: Field> Factor<F> for Selection {
    fn apply(
        &self,
        field: &F,
        orientation: Orientation,
        input: Operand<F>,
        width: usize,
    ) -> Output<F> {
        let height = orientation.output_rows(self.indices.len(), self.size);
        let mut output = vec![field.zero(); height * width];
        let indices = self.indices.iter().copied();
        match orientation {
            Orientation::Plain => rows::copy(&mut output, &input, width, indices.enumerate()),
            Orientation::Transposed => rows::copy(&mut output, &input, width, indices.zip(0..)),
        }
        Ok(output)
    }
}

#[derive(Debug)]
struct Sum<F: Field> {
    first: Factored<F>,
    rest: Vec<Factored<F>>,
}

impl<F: Field> Factor<F> for Sum<F> {
    fn apply(
        &self,
        field: &F,
        orientation: Orientation,
        input: Operand<F>,
        width: usize,
    ) -> Output<F> {
        let mut output = self.first.run(orientation, Cow::Borrowed(&input), width)?;
        for term in &self.rest {
            field.add_slice(&mut output, &term.run(orientation, Cow::Borrowed(&input), width)?);
        }
        Ok(output)
    }
}

#[derive(Debug)]
struct BlownUp<F: Field> {
    matrix: Factored<F>,
    size: usize,
}

impl<F: Field> Factor<F> for BlownUp<F> {
    fn apply(&self, _: &F, orientation: Orientation, input: Operand<F>, width: usize) -> Output<F> {
        self.matrix.run(orientation, input, width * self.size)
    }
}
