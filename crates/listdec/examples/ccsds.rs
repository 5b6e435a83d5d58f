//! Corrects 17 errors in a CCSDS frame, one more than any classical decoder.

use listdec::{DecodeError, Decoder, ReedSolomon};

fn main() -> Result<(), DecodeError> {
    let code = ReedSolomon::ccsds();
    let data: Vec<u8> = (0..223).collect();
    let mut frame = code.encode(&data)?;
    frame.iter_mut().step_by(15).for_each(|byte| *byte ^= 0x5A);

    let list = Decoder::new(&code, 17)?.decode(&frame)?;
    assert_eq!(list[0].message, data);
    println!("corrected the bytes at {:?}", list[0].error_positions);
    Ok(())
}
