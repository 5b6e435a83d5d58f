//! The product with a Vandermonde matrix, by each [`Evaluation`].

use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use gf_core::Field;
use polyarith::{Chirp, SubproductTree};

use crate::structured::cosets::{Blocks, Split};
use crate::structured::direct::Generated;
use crate::structured::factored::{Factor, Operand, Output};
use crate::structured::nodes::Family;
use crate::structured::{
    Evaluation, Factored, Matrix, Nodes, Orientation, StructureError, cost, rows,
};

/// Nodes, with the way to evaluate at them decided.
pub(crate) struct Evaluator<F: Field> {
    nodes: Nodes<F>,
    route: Route<F>,
}

enum Route<F: Field> {
    Direct,
    Tree(Arc<SubproductTree<F>>),
    Chirp {
        first: F::Elem,
        ratio: F::Elem,
    },
    Cosets(Blocks<F>),
    /// Transforms on the well-filled cosets, and the other nodes one by one.
    Hybrid(Split),
}

impl<F: Field> Evaluator<F> {
    /// Decides for polynomials of about `columns` coefficients.
    pub(crate) fn new(nodes: &Nodes<F>, columns: usize) -> Result<Self, StructureError> {
        let method = match nodes.evaluation() {
            Evaluation::Auto => cheapest(nodes, columns).0,
            named => named,
        };
        let route = match (method, nodes.family()) {
            (Evaluation::Tree, _) => {
                Route::Tree(Arc::new(SubproductTree::new(nodes.ring(), nodes.points())?))
            }
            (Evaluation::Transform, &Family::Geometric { first, ratio }) => {
                Route::Chirp { first, ratio }
            }
            (Evaluation::Transform, _) => {
                let blocks = nodes.blocks().ok_or(StructureError::NeedsTransform)?;
                match (nodes.evaluation() == Evaluation::Auto).then(|| split(&blocks, columns)) {
                    Some(split) if !split.direct.is_empty() => Route::Hybrid(split),
                    _ => Route::Cosets(blocks),
                }
            }
            _ => Route::Direct,
        };
        Ok(Self { nodes: nodes.clone(), route })
    }

    pub(crate) fn nodes(&self) -> &Nodes<F> {
        &self.nodes
    }

    pub(crate) fn is_direct(&self) -> bool {
        matches!(self.route, Route::Direct)
    }

    /// The subproduct tree, if evaluation uses one.
    pub(crate) fn tree(&self) -> Option<&Arc<SubproductTree<F>>> {
        match &self.route {
            Route::Tree(tree) => Some(tree),
            _ => None,
        }
    }

    /// The values of a polynomial at the nodes.
    pub(crate) fn evaluate(&self, polynomial: &[F::Elem]) -> Output<F> {
        if polynomial.is_empty() {
            return Ok(vec![self.nodes.field().zero(); self.nodes.len()]);
        }
        self.matrix(polynomial.len())?.run(Orientation::Plain, polynomial.into(), 1)
    }

    /// The Vandermonde matrix with `columns` columns.
    pub(crate) fn matrix(&self, columns: usize) -> Result<Factored<F>, StructureError> {
        let (nodes, field) = (&self.nodes, self.nodes.field());
        Ok(match &self.route {
            Route::Direct => direct(field, nodes.points().to_vec(), columns),
            Route::Tree(tree) => {
                Factored::new(field, nodes.len(), columns, ByTree { tree: tree.clone(), columns })
            }
            &Route::Chirp { first, ratio } => {
                let span = nodes.span();
                let chirp = Chirp::new(nodes.ring(), first, ratio, columns, span)?;
                Factored::selection(field, nodes.indices(), span)
                    .times(Factored::new(field, span, columns, chirp))
            }
            Route::Cosets(blocks) => on_cosets(field, blocks, columns),
            Route::Hybrid(split) => {
                let part = |positions: &[usize], method| {
                    let part = nodes.select(positions)?.with_evaluation(method)?;
                    let spread = Factored::selection(field, positions, nodes.len()).transposed();
                    Ok::<_, StructureError>(
                        spread.times(Self::new(&part, columns)?.matrix(columns)?),
                    )
                };
                Factored::sum(vec![
                    part(&split.transformed, Evaluation::Transform)?,
                    part(&split.direct, Evaluation::Direct)?,
                ])
            }
        })
    }
}

/// What the cheapest evaluation of `columns` coefficients at the nodes costs.
pub(crate) fn evaluation_cost<F: Field>(nodes: &Nodes<F>, columns: usize) -> u64 {
    cheapest(nodes, columns).1
}

fn cheapest<F: Field>(nodes: &Nodes<F>, columns: usize) -> (Evaluation, u64) {
    let (field, count) = (nodes.field(), nodes.len());
    let direct = cost::VANDERMONDE_ENTRY * cost::direct(count, columns);
    if cost::direct(count, columns) <= cost::ALWAYS_DIRECT {
        return (Evaluation::Direct, direct);
    }
    let tree = 2 * cost::tree(field, count) + cost::convolution(field, count + columns);
    let transform = match nodes.family() {
        Family::Geometric { .. } => cost::convolution(field, nodes.span() + columns),
        _ => nodes.blocks().map_or(u64::MAX, |blocks| split(&blocks, columns).cost),
    };
    match direct.min(tree).min(transform) {
        least if least == direct => (Evaluation::Direct, least),
        least if least == transform => (Evaluation::Transform, least),
        least => (Evaluation::Tree, least),
    }
}

fn split<F: Field>(blocks: &Blocks<F>, columns: usize) -> Split {
    blocks
        .split(cost::fft(blocks.size()) + columns as u64, cost::VANDERMONDE_ENTRY * columns as u64)
}

/// On a coset of size N the power xᴺ is constant. So a longer polynomial is first reduced, which
/// is an evaluation at that constant with blocks of N coefficients in place of scalars.
fn on_cosets<F: Field>(field: &F, blocks: &Blocks<F>, columns: usize) -> Factored<F> {
    let len = columns.min(blocks.size());
    let transforms = blocks.transforms(field, len);
    if blocks.len() == 1 && len == columns {
        return transforms;
    }
    let pieces = columns.div_ceil(len);
    let reduction = direct(field, blocks.levels(), pieces).blown_up(len);
    transforms.times(reduction).times(Factored::resize(field, pieces * len, columns))
}

fn direct<F: Field>(field: &F, points: Vec<F::Elem>, columns: usize) -> Factored<F> {
    Factored::new(field, points.len(), columns, Powers { points, columns })
}

/// The Vandermonde matrix written out.
pub(super) fn powers<F: Field>(field: &F, points: &[F::Elem], columns: usize) -> Matrix<F::Elem> {
    let mut matrix = Matrix::from_fn(points.len(), columns, |_, _| field.one());
    for (i, &point) in points.iter().enumerate() {
        matrix.row_mut(i).copy_from_slice(&field.powers(point, columns));
    }
    matrix
}

#[derive(Debug)]
struct Powers<E> {
    points: Vec<E>,
    columns: usize,
}

impl<F: Field> Generated<F> for Powers<F::Elem> {
    fn shape(&self) -> (usize, usize) {
        (self.points.len(), self.columns)
    }

    fn panel(&self, field: &F, range: Range<usize>) -> Matrix<F::Elem> {
        powers(field, &self.points[range], self.columns)
    }
}

impl<F: Field> Factor<F> for Powers<F::Elem> {
    fn apply(
        &self,
        field: &F,
        orientation: Orientation,
        input: Operand<F>,
        width: usize,
    ) -> Output<F> {
        if self.columns == 1 && orientation == Orientation::Plain {
            return Ok(input.repeat(self.points.len()));
        }
        if width > 1 || orientation == Orientation::Transposed {
            return self.product(field, orientation, &input, width);
        }
        // Horner's rule at all the points at once.
        let mut values = vec![input[self.columns - 1]; self.points.len()];
        for &coefficient in input.iter().rev().skip(1) {
            field.mul_slice(&mut values, &self.points);
            field.add_scalar(&mut values, coefficient);
        }
        Ok(values)
    }
}

#[derive(Debug)]
struct ByTree<F: Field> {
    tree: Arc<SubproductTree<F>>,
    columns: usize,
}

impl<F: Field> Factor<F> for ByTree<F> {
    fn apply(
        &self,
        field: &F,
        orientation: Orientation,
        input: Operand<F>,
        width: usize,
    ) -> Output<F> {
        let height = orientation.output_rows(self.tree.points().len(), self.columns);
        rows::map_columns(field, &input, width, height, |vector| match orientation {
            Orientation::Plain => Ok(self.tree.evaluate(vector)),
            Orientation::Transposed => Ok(self.tree.evaluate_transposed(vector, self.columns)?),
        })
    }
}

impl<F: Field> Factor<F> for Chirp<F> {
    fn apply(&self, _: &F, orientation: Orientation, input: Operand<F>, width: usize) -> Output<F> {
        Ok(match orientation {
            Orientation::Plain => self.evaluate_rows(&input, width)?,
            Orientation::Transposed => self.evaluate_transposed_rows(&input, width)?,
        })
    }
}
