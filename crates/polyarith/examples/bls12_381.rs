//! Multiplies polynomials over the scalar field of BLS12-381.
//!
//! Run with `cargo run -p polyarith --features ff --example bls12_381`.

use bls12_381::Scalar;
use polyarith::{PolyError, PolyRing, gf_core::FfField};

fn main() -> Result<(), PolyError> {
    let ring = PolyRing::new(FfField::<Scalar>::new());
    let a: Vec<Scalar> = (1..=1000).map(Scalar::from).collect();
    let b = ring.node_polynomial(&a);
    let product = ring.mul(&a, &b);

    let x = Scalar::from(123_456_789);
    assert_eq!(ring.evaluate(&product, x), ring.evaluate(&a, x) * ring.evaluate(&b, x));
    assert_eq!(*ring.div_rem(&product, &b)?.quotient, a);
    println!("{} coefficients times {} make {}", a.len(), b.len(), product.len());
    Ok(())
}
