//! What planning hands over to running.

use alloc::vec::Vec;
use core::ops::Deref;

use gf_core::byte_rows::{CosetProduct, Matrix, Usage};

use super::cost::Algorithm;
use super::loss::{Loss, Role};
use crate::shard::code::{Code, Log, Side};

/// The steps from the shards that are read to those that are wanted.
///
/// The rows that steps read are numbered: first the sources of the loss, and then the scratch rows
/// in the order in which earlier steps wrote them.
#[derive(Clone, Default)]
pub(in crate::shard) struct Schedule {
    pub(super) algorithm: Algorithm,
    pub(in crate::shard) loss: Loss,
    pub(in crate::shard) steps: Steps,
    /// The wanted shards, in the order in which the steps write them.
    pub(in crate::shard) targets: Vec<usize>,
    /// Whether that is the order of the caller's list.
    pub(in crate::shard) in_wanted_order: bool,
    /// Whether the schedule is one kernel call, from the sources as they are to the targets.
    pub(in crate::shard) is_one_call: bool,
    /// Whether a plain matrix may take the place of that call, which runs cosets of single bytes.
    pub(in crate::shard) may_flatten: bool,
    /// By shard, if that call takes single bytes and its rows ascend. Otherwise this is empty.
    pub(in crate::shard) usage: Vec<Usage>,
}

impl Schedule {
    /// Completes the schedule once it has all its steps.
    pub(super) fn finish(&mut self, code: &Code, wanted: &[usize]) {
        self.targets.clear();
        for step in self.steps.iter().filter(|step| step.to == Destination::Targets) {
            self.targets.extend(step.outputs.iter().map(|tap| tap.row as usize));
        }
        self.in_wanted_order = self.targets == wanted;
        self.is_one_call = match &*self.steps {
            [Step { method: Method::Matrix, .. }] => true,
            [Step { method: Method::Cosets(_), inputs, outputs, .. }] => {
                inputs.iter().chain(outputs).all(|tap| tap.scale == 0)
            }
            _ => false,
        };
        self.usage.clear();
        let is_bytewise = code.packing.symbol_size() == 1 && !self.targets.is_empty();
        self.may_flatten = is_bytewise
            && self.is_one_call
            && self.steps[0].method != Method::Matrix
            && self.algorithm == Algorithm::Auto
            && code.kernels.has_512_bits();
        if self.is_one_call && is_bytewise && self.targets.is_sorted() {
            for role in &self.loss.roles {
                self.usage.push(match role {
                    Role::Present => Usage::Spare,
                    Role::Lost => Usage::Ignored,
                    Role::Wanted(_) => Usage::Written,
                });
            }
            self.loss.sources.iter().for_each(|&shard| self.usage[shard] = Usage::Read);
        }
    }

    /// Makes this one call of a matrix on single bytes, which the caller must then set. Such a call
    /// needs no taps.
    #[inline]
    pub(in crate::shard) fn as_one_matrix(&mut self) -> &mut Matrix {
        self.is_one_call = true;
        self.steps.clear();
        &mut self.steps.push(Method::Matrix, Side::Data, Destination::Targets).matrix
    }
}

/// A list of steps that keeps their memory when it is cleared.
#[derive(Clone, Default)]
pub(in crate::shard) struct Steps {
    all: Vec<Step>,
    len: usize,
    /// What the steps are estimated to [cost](super::cost).
    pub(super) cost: usize,
}

impl Steps {
    pub(super) fn clear(&mut self) {
        self.len = 0;
    }

    /// Appends a step that has no rows yet.
    pub(super) fn push(&mut self, method: Method, from: Side, to: Destination) -> &mut Step {
        self.push_after(method, from, to).0
    }

    /// [`push`](Self::push), which also gives the steps before the new one.
    pub(super) fn push_after(
        &mut self,
        method: Method,
        from: Side,
        to: Destination,
    ) -> (&mut Step, &[Step]) {
        if self.len == self.all.len() {
            self.all.push(Step {
                method,
                from,
                to,
                inputs: Vec::new(),
                outputs: Vec::new(),
                matrix: Matrix::default(),
                cosets: CosetProduct::default(),
                top_layers: 0,
            });
        }
        let (earlier, rest) = self.all.split_at_mut(self.len);
        self.len += 1;
        let step = &mut rest[0];
        (step.method, step.from, step.to, step.top_layers) = (method, from, to, 0);
        step.inputs.clear();
        step.outputs.clear();
        (step, earlier)
    }
}

impl Deref for Steps {
    type Target = [Step];

    #[inline]
    fn deref(&self) -> &[Step] {
        &self.all[..self.len]
    }
}

/// One product: some rows times a matrix.
#[derive(Clone)]
pub(in crate::shard) struct Step {
    pub(in crate::shard) method: Method,
    /// The side of the inputs, which tells an FFT whether they are the hub.
    pub(in crate::shard) from: Side,
    pub(in crate::shard) to: Destination,
    pub(in crate::shard) inputs: Vec<Tap>,
    pub(in crate::shard) outputs: Vec<Tap>,
    /// The constants of [`Method::Matrix`].
    pub(in crate::shard) matrix: Matrix,
    /// The constants of [`Method::Cosets`], or of the top of an FFT.
    pub(in crate::shard) cosets: CosetProduct,
    /// How many top layers of both directions of an FFT run as `cosets`, in a single pass.
    pub(in crate::shard) top_layers: u32,
}

/// How a step computes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::shard) enum Method {
    /// Output i is input i.
    Copy,
    /// One product for each entry of the matrix.
    Matrix,
    /// Small FFTs on cosets of this many rows, with a small matrix between them.
    Cosets(usize),
    /// FFTs on whole blocks.
    Fft,
}

/// Where a step writes its outputs, one after another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::shard) enum Destination {
    Scratch,
    Targets,
}

/// A row that enters or leaves a step.
#[derive(Clone, Copy)]
pub(in crate::shard) struct Tap {
    /// The position of the row's point.
    pub(in crate::shard) position: u16,
    /// The logarithm of what the row is multiplied by as it enters or leaves, so 0 for nothing.
    pub(in crate::shard) scale: Log,
    /// For an input, the number of the row. For an output, the shard that it is, or for a share
    /// of the known data, the source to which it will be added.
    pub(in crate::shard) row: u32,
    /// A source to add to an input before it is scaled.
    pub(in crate::shard) addend: Option<u16>,
}

impl Tap {
    #[inline]
    pub(super) fn new(position: u16, scale: Log, row: usize) -> Self {
        Self { position, scale, row: row as u32, addend: None }
    }

    /// The tap of a step whose matrix needs no points.
    #[inline]
    pub(super) fn plain(row: usize) -> Self {
        Self::new(0, 0, row)
    }
}
