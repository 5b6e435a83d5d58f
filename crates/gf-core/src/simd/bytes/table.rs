//! The addresses of a product's rows, gathered and checked in one pass.
//!
//! A product of short rows takes so little time that every further pass over its list of rows shows.

use core::marker::PhantomData;
use core::mem::MaybeUninit;

/// The most inputs, and the most outputs, of a [`RowTable`].
pub(super) const MOST_SLOTS: usize = 256;

pub(super) type Slots<T> = [MaybeUninit<T>; MOST_SLOTS];

/// The memory of a [`RowTable`]. It costs nothing to make.
#[derive(Debug)]
pub struct RowSpace {
    pub(super) inputs: Slots<*const u8>,
    pub(super) outputs: Slots<*mut u8>,
}

impl Default for RowSpace {
    #[inline(always)]
    fn default() -> Self {
        Self {
            inputs: [const { MaybeUninit::uninit() }; MOST_SLOTS],
            outputs: [const { MaybeUninit::uninit() }; MOST_SLOTS],
        }
    }
}

/// What a product does with a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    /// The row is an input.
    Read,
    /// The row is an output.
    Written,
    /// The row is not needed, but must have the length of the others.
    Spare,
    /// The row may have any length.
    Ignored,
}

/// The inputs and the outputs of a product, which should all have one length.
#[derive(Debug)]
pub struct RowTable<'a> {
    space: &'a mut RowSpace,
    pub(super) inputs: usize,
    pub(super) outputs: usize,
    len: usize,
    /// Zero while every row has had the length `len`.
    unevenness: usize,
    /// Whether the outputs are the inputs, so that no column may be computed twice.
    pub(super) is_in_place: bool,
    rows: PhantomData<&'a mut [u8]>,
}

impl<'a> RowTable<'a> {
    /// An empty table for rows of `len` bytes.
    #[inline(always)]
    pub fn new(space: &'a mut RowSpace, len: usize) -> Self {
        let (is_in_place, rows) = (false, PhantomData);
        Self { space, inputs: 0, outputs: 0, len, unevenness: 0, is_in_place, rows }
    }

    /// A table whose outputs replace its inputs. They are the first `len` bytes of each of `count`
    /// equal parts of `area`.
    #[inline]
    pub fn in_place(space: &'a mut RowSpace, area: &'a mut [u8], count: usize, len: usize) -> Self {
        let mut table = Self { is_in_place: true, ..Self::new(space, len) };
        for part in area.chunks_exact_mut(area.len() / count).take(count) {
            let (address, slot) = (part[..len].as_mut_ptr(), table.inputs % MOST_SLOTS);
            table.space.inputs[slot].write(address);
            table.space.outputs[slot].write(address);
            (table.inputs, table.outputs) = (table.inputs + 1, table.outputs + 1);
        }
        table
    }

    /// Appends an input.
    #[inline(always)]
    pub fn push_input(&mut self, row: &'a [u8]) {
        self.space.inputs[self.inputs % MOST_SLOTS].write(row.as_ptr());
        self.inputs += 1;
        self.compare(row);
    }

    /// Appends an output.
    #[inline(always)]
    pub fn push_output(&mut self, row: &'a mut [u8]) {
        self.compare(row);
        self.space.outputs[self.outputs % MOST_SLOTS].write(row.as_mut_ptr());
        self.outputs += 1;
    }

    /// Takes a row of any usage. It does not branch on that, which a new loss would mispredict: the
    /// address goes to the end of both lists, and at most one of them grows.
    #[inline(always)]
    pub fn push(&mut self, row: &'a mut [u8], usage: Usage) {
        self.unevenness |= (row.len() ^ self.len) * usize::from(usage != Usage::Ignored);
        let address = row.as_mut_ptr();
        if let Some(slot) = self.space.inputs.get_mut(self.inputs) {
            slot.write(address);
        }
        if let Some(slot) = self.space.outputs.get_mut(self.outputs) {
            slot.write(address);
        }
        self.inputs += usize::from(usage == Usage::Read);
        self.outputs += usize::from(usage == Usage::Written);
    }

    #[inline(always)]
    fn compare(&mut self, row: &[u8]) {
        self.unevenness |= row.len() ^ self.len;
    }

    /// Whether the table holds this many rows, all of its length.
    #[inline(always)]
    pub fn holds(&self, inputs: usize, outputs: usize) -> bool {
        // Comparing them as arrays would load two fields at once, which waits for all recent stores.
        let mismatch = (self.inputs ^ inputs) | (self.outputs ^ outputs) | self.unevenness;
        mismatch == 0 && inputs.max(outputs) <= MOST_SLOTS
    }

    /// The memory, whose first `inputs` and `outputs` slots hold rows, and the length of those.
    ///
    /// # Panics
    /// Unless the table [`holds`](Self::holds) that many.
    #[inline(always)]
    pub(super) fn open(self, inputs: usize, outputs: usize) -> (&'a mut RowSpace, usize) {
        assert!(self.holds(inputs, outputs), "the rows do not suit the product");
        (self.space, self.len)
    }
}
