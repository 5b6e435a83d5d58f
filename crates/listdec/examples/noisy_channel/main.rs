//! Sends CCSDS frames over a noisy channel, and counts how many each kind of decoder loses.
//!
//! Run it with `cargo run --release -p listdec --example noisy_channel`.

mod link;

use std::error::Error;

use fastrand::Rng;
use link::{Receiver, transmit};
use listdec::ReedSolomon;

const FRAMES: usize = 300;
const EB_N0: f64 = 5.4;

fn main() -> Result<(), Box<dyn Error>> {
    let code = ReedSolomon::ccsds();
    let mut rng = Rng::with_seed(1);
    let frames = (0..FRAMES).map(|_| transmit(&code, EB_N0, &mut rng));
    let frames = frames.collect::<Result<Vec<_>, _>>()?;

    println!("{FRAMES} CCSDS frames at Eb/N0 = {EB_N0} dB");
    let soft = |multiplicity| Receiver::Soft { multiplicity };
    for receiver in [Receiver::Unique, Receiver::List { radius: 17 }, soft(4), soft(8)] {
        let is_received = receiver.judge(&code)?;
        let mut lost = 0;
        for frame in &frames {
            lost += usize::from(!is_received(frame)?);
        }
        println!("{:<22}{lost:>4} lost", receiver.name());
    }
    Ok(())
}
