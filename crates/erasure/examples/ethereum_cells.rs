//! Extends an Ethereum blob to 128 cells, loses half of them, and gets them all back.

use bls12_381::Scalar;
use erasure::gf_core::FfField;
use erasure::scheme::{CellCode, SchemeError};

fn main() -> Result<(), SchemeError> {
    let code = CellCode::new(FfField::<Scalar>::new(), 128, 64, 64)?;
    let blob: Vec<Scalar> = (0..4096).map(Scalar::from).collect();
    let cells = code.extend(&blob)?;

    let lost = fastrand::choose_multiple(0..128, 64);
    let mut damaged = cells.clone();
    lost.iter().for_each(|cell| damaged[64 * cell..][..64].fill(Scalar::zero()));

    code.reconstruct(&mut damaged, &lost)?;
    assert_eq!(damaged, cells);
    println!("recovered all 128 cells after losing {lost:?}");
    Ok(())
}
