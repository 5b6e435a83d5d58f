//! Every code and scheme over small fields: the codeword must be that of the dense definition, and
//! decoding must return the message exactly when enough is left.

#![no_main]

use arbitrary::Arbitrary;
use erasure::displacement::{CauchyInverse, CauchyProduct, Evaluation, VandermondeInverse};
use erasure::gf_core::{BinaryField8, Field, PrimeField32};
use erasure::polyarith::PolyRing;
use erasure::scheme::{
    CauchyCode, CellCode, NodeChoice, Scheme, SchemeError, VandermondeCode, VandermondeScheme,
};
use fastrand::Rng;
use libfuzzer_sys::fuzz_target;

#[derive(Arbitrary, Debug)]
struct Case {
    field: u8,
    code: Code,
    nodes: u8,
    data: u8,
    parity: u8,
    width: u8,
    losses: u8,
    seed: u64,
}

#[derive(Arbitrary, Debug)]
enum Code {
    Named(u8),
    Custom { product: u8, inverse: u8, evaluation: u8 },
    Vandermonde(u8),
    Cells,
}

fn pick<T: Copy>(options: &[T], index: u8) -> T {
    options[usize::from(index) % options.len()]
}

fuzz_target!(|case: Case| {
    let size = case.field / 2;
    if case.field.is_multiple_of(2) {
        let p = pick(&[2, 3, 13, 17, 83, 97, 257, 65537], size);
        run(&PolyRing::new(PrimeField32::new(p).unwrap()), &case);
    } else {
        run(&PolyRing::new(BinaryField8::with_degree(pick(&[2, 4, 6, 8], size)).unwrap()), &case);
    }
});

/// A field may lack what a choice of nodes or a scheme assumes; such a case ends with `None`.
fn run<F: Field>(ring: &PolyRing<F>, case: &Case) -> Option<()> {
    use NodeChoice::{Blocks, Consecutive, Geometric, Hankel, RootsOfUnity};
    let field = ring.field();
    let blocks = Blocks { size: 1 << (case.nodes / 5 % 5) };
    let choice = pick(&[RootsOfUnity, blocks, Geometric, Hankel, Consecutive], case.nodes);
    let dimension = usize::from(case.data % 48) + 1;
    let length = dimension + usize::from(case.parity % 48) + 1;
    let width = pick(&[1, 2, 8, 16], case.width);
    let mut rng = Rng::with_seed(case.seed);
    let message = Vec::from_iter((0..dimension * width).map(|_| field.random(|| rng.u64(..))));
    let mut lost = Vec::from_iter(0..length);
    rng.shuffle(&mut lost);
    lost.truncate(usize::from(case.losses) % (length - dimension + 2));
    let trial = Trial { field, message, width, length, lost };

    let scheme = match case.code {
        Code::Named(index) => {
            use Scheme::{Auto, Classical, Generic, I, II, III};
            pick(&[Auto, Generic, Classical, I, II, III], index)
        }
        Code::Custom { product, inverse, evaluation } => custom(product, inverse, evaluation),
        Code::Vandermonde(index) => {
            use VandermondeScheme::{Auto, Circulant, Generic, Hankel};
            let code = VandermondeCode::with_nodes(ring, choice, length, dimension).ok()?;
            let code = code.with_scheme(pick(&[Auto, Generic, Hankel, Circulant], index)).ok()?;
            let word = code.encode_rows(&trial.message, width).unwrap();
            trial.check_word(&word, |j, i| field.pow(code.nodes()[j], i as u64));
            trial.check_decoder(word, |word, lost| code.decode_rows(word, width, lost));
            return Some(());
        }
        Code::Cells => {
            let code = CellCode::new(field.clone(), length, dimension, width).ok()?;
            let cells = code.encode(&trial.message).unwrap();
            let (slot, size) = (rng.usize(..cells.len()), cells.len().next_power_of_two());
            let exponent = slot.reverse_bits() >> (usize::BITS - size.ilog2());
            let point = field.pow(field.root_of_unity(size as u64).unwrap(), exponent as u64);
            assert_eq!(cells[slot], ring.evaluate(&trial.message, point));
            trial.check_decoder(cells, |cells, lost| code.decode(cells, lost));
            return Some(());
        }
    };
    let code = CauchyCode::with_nodes(ring, choice, dimension, length - dimension).ok()?;
    let code = code.with_scheme(scheme).ok()?;
    let word = code.encode_rows(&trial.message, width).unwrap();
    trial.check_word(&word, |j, i| match j.checked_sub(dimension) {
        Some(j) => field.inv(field.sub(code.parity_nodes()[j], code.data_nodes()[i])).unwrap(),
        None => field.integer(u64::from(i == j)),
    });
    trial.check_decoder(word, |word, lost| code.decode_rows(word, width, lost));
    Some(())
}

fn custom(product: u8, inverse: u8, evaluation: u8) -> Scheme {
    use CauchyProduct::*;
    let products =
        [Auto, Direct, Fourier, Hybrid, Hankel, Toeplitz, Circulant, Trummer, PartialFractions];
    let inverses = [
        CauchyInverse::Cauchy(pick(&products, inverse / 4)),
        CauchyInverse::Vandermonde(VandermondeInverse::Auto),
        CauchyInverse::Vandermonde(VandermondeInverse::Hankel),
        CauchyInverse::Vandermonde(VandermondeInverse::Circulant),
    ];
    let evaluations =
        [Evaluation::Auto, Evaluation::Direct, Evaluation::Transform, Evaluation::Tree];
    Scheme::Custom {
        product: pick(&products, product),
        inverse: pick(&inverses, inverse),
        evaluation: pick(&evaluations, evaluation),
    }
}

struct Trial<'a, F: Field> {
    field: &'a F,
    message: Vec<F::Elem>,
    width: usize,
    length: usize,
    lost: Vec<usize>,
}

impl<F: Field> Trial<'_, F> {
    fn check_word(&self, word: &[F::Elem], generator: impl Fn(usize, usize) -> F::Elem) {
        let mut expected = vec![self.field.zero(); self.length * self.width];
        for (j, sums) in expected.chunks_mut(self.width).enumerate() {
            for (i, row) in self.message.chunks(self.width).enumerate() {
                self.field.axpy(sums, generator(j, i), row);
            }
        }
        assert_eq!(word, expected);
    }

    fn check_decoder(
        &self,
        mut word: Vec<F::Elem>,
        decode: impl Fn(&[F::Elem], &[usize]) -> Result<Vec<F::Elem>, SchemeError>,
    ) {
        for row in &self.lost {
            self.field.add_scalar(&mut word[row * self.width..][..self.width], self.field.one());
        }
        let (received, needed) = (self.length - self.lost.len(), self.message.len() / self.width);
        let expected = if received < needed {
            Err(SchemeError::TooFewReceived { received, needed })
        } else {
            Ok(self.message.clone())
        };
        assert_eq!(decode(&word, &self.lost), expected);
    }
}
