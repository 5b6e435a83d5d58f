//! Intel's ISA-L, with its Cauchy matrix.

use std::ffi::c_int;

use erasure::Layout;
use erasure_isa_l_sys::{ec_encode_data, ec_init_tables, gf_gen_cauchy1_matrix, gf_invert_matrix};

use super::coders::{Coder, Delivery, Shape, Stripe};
use super::loss::Loss;

/// Bytes of tables for each coefficient.
const TABLE: usize = 32;

pub struct IsaL {
    shape: Shape,
    /// The whole generator, identity first.
    matrix: Vec<u8>,
    encoding: Vec<u8>,
    decoding: Vec<u8>,
}

impl IsaL {
    pub fn new(shape: Shape) -> Self {
        let k = shape.data;
        let (mut matrix, mut encoding) =
            (vec![0; shape.total() * k], vec![0; TABLE * k * shape.parity]);
        // SAFETY: the matrix has `total` rows of k bytes.
        unsafe { gf_gen_cauchy1_matrix(matrix.as_mut_ptr(), shape.total() as c_int, k as c_int) };
        expand(&mut encoding, &mut matrix[k * k..], k);
        Self { shape, matrix, decoding: encoding.clone(), encoding }
    }
}

impl Coder for IsaL {
    fn name(&self) -> String {
        "ISA-L".into()
    }

    fn layout(&self) -> Layout {
        Layout::IsaL
    }

    fn encode(&mut self, stripe: &mut Stripe, _: Delivery) {
        multiply(
            &mut self.encoding,
            stripe,
            self.shape.data..self.shape.total(),
            0..self.shape.data,
        );
    }

    fn decode(&mut self, stripe: &mut Stripe, loss: &Loss, _: Delivery) {
        let k = self.shape.data;
        let sources = &loss.survivors[..k];
        let (mut square, mut inverse) = (select_rows(&self.matrix, sources, k), vec![0; k * k]);
        // SAFETY: both matrices are k by k.
        let status =
            unsafe { gf_invert_matrix(square.as_mut_ptr(), inverse.as_mut_ptr(), k as c_int) };
        assert_eq!(status, 0, "a Cauchy matrix is regular");
        expand(&mut self.decoding, &mut select_rows(&inverse, &loss.lost_data, k), k);
        multiply(
            &mut self.decoding,
            stripe,
            loss.lost_data.iter().copied(),
            sources.iter().copied(),
        );
    }
}

fn select_rows(matrix: &[u8], rows: &[usize], k: usize) -> Vec<u8> {
    rows.iter().map(|row| &matrix[row * k..][..k]).collect::<Vec<_>>().concat()
}

fn expand(tables: &mut [u8], rows: &mut [u8], k: usize) {
    assert!(tables.len() >= TABLE * rows.len());
    // SAFETY: there is a table's room for each coefficient.
    unsafe {
        ec_init_tables(
            k as c_int,
            (rows.len() / k) as c_int,
            rows.as_mut_ptr(),
            tables.as_mut_ptr(),
        )
    };
}

fn multiply(
    tables: &mut [u8],
    stripe: &mut Stripe,
    outputs: impl Iterator<Item = usize>,
    inputs: impl Iterator<Item = usize>,
) {
    let len = stripe[0].len();
    let mut pointer = |index: usize| stripe[index][..len].as_mut_ptr();
    let mut outputs: Vec<_> = outputs.map(&mut pointer).collect();
    let mut inputs: Vec<_> = inputs.map(&mut pointer).collect();
    assert!(tables.len() >= TABLE * inputs.len() * outputs.len());
    let (k, rows) = (inputs.len() as c_int, outputs.len() as c_int);
    // SAFETY: every shard has `len` bytes, and there is a table for each pair of them.
    unsafe {
        ec_encode_data(
            len as c_int,
            k,
            rows,
            tables.as_mut_ptr(),
            inputs.as_mut_ptr(),
            outputs.as_mut_ptr(),
        )
    };
}
