//! A simulated radio link: antipodal bits with white Gaussian noise, and three receivers.

use std::error::Error;
use std::f64::consts::TAU;

use fastrand::Rng;
use listdec::gf_core::{BinaryField8, Field};
use listdec::soft::{Probabilities, SoftDecoder, koetter_vardy};
use listdec::{Decoder, ReedSolomon};

/// One message, and the signal that arrived for each bit of its codeword.
pub(crate) struct Frame {
    message: Vec<u8>,
    samples: Vec<f64>,
    noise_variance: f64,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Receiver {
    /// Decides each bit, then corrects up to half the distance.
    Unique,
    /// Decides each bit, then takes the nearest codeword within this radius.
    List { radius: usize },
    /// Keeps the doubt about each bit, and spends about this multiplicity on a sure symbol.
    Soft { multiplicity: usize },
}

/// Sends a random message at `eb_n0` decibels of energy per message bit over noise density.
pub(crate) fn transmit(
    code: &ReedSolomon<BinaryField8>,
    eb_n0: f64,
    rng: &mut Rng,
) -> Result<Frame, Box<dyn Error>> {
    let field = code.field();
    let rate = code.k() as f64 / code.n() as f64;
    let noise_variance = 0.5 / (rate * 10f64.powf(eb_n0 / 10.0));
    let message: Vec<u8> = (0..code.k()).map(|_| field.random(|| rng.u64(..))).collect();

    let bits = |symbol: u8| (0..field.degree()).rev().map(move |i| symbol >> i & 1);
    let send = |bit: u8| {
        let gaussian = (-2.0 * (1.0 - rng.f64()).ln()).sqrt() * (TAU * rng.f64()).cos();
        1.0 - 2.0 * f64::from(bit) + gaussian * noise_variance.sqrt()
    };
    let samples = code.encode(&message)?.into_iter().flat_map(bits).map(send).collect();
    Ok(Frame { message, samples, noise_variance })
}

/// Says whether a receiver's first choice for a frame is the message that was sent.
pub(crate) type Judge<'a> = Box<dyn Fn(&Frame) -> Result<bool, Box<dyn Error>> + 'a>;

impl Receiver {
    pub(crate) fn judge(
        self,
        code: &ReedSolomon<BinaryField8>,
    ) -> Result<Judge<'_>, Box<dyn Error>> {
        match self {
            Self::Unique => hard_judge(code, (code.n() - code.k()) / 2),
            Self::List { radius } => hard_judge(code, radius),
            Self::Soft { multiplicity } => Ok(soft_judge(code, multiplicity)),
        }
    }

    pub(crate) fn name(self) -> String {
        match self {
            Self::Unique => "unique".to_owned(),
            Self::List { radius } => format!("list, radius {radius}"),
            Self::Soft { multiplicity } => format!("soft, multiplicity {multiplicity}"),
        }
    }
}

fn hard_judge(
    code: &ReedSolomon<BinaryField8>,
    radius: usize,
) -> Result<Judge<'_>, Box<dyn Error>> {
    let decoder = Decoder::new(code, radius)?;
    Ok(Box::new(move |frame| {
        let decide =
            |bits: &[f64]| bits.iter().fold(0, |symbol, &y| 2 * symbol + u8::from(y < 0.0));
        let word: Vec<u8> =
            frame.samples.chunks(code.field().degree() as usize).map(decide).collect();
        Ok(decoder.decode(&word)?.first().is_some_and(|best| best.message == frame.message))
    }))
}

fn soft_judge(code: &ReedSolomon<BinaryField8>, multiplicity: usize) -> Judge<'_> {
    let decoder = SoftDecoder::new(code);
    let constraints = code.n() * multiplicity * (multiplicity + 1) / 2;
    Box::new(move |frame| {
        let chance_of_one = |y: &f64| 1.0 / (1.0 + (2.0 * y / frame.noise_variance).exp());
        let ones: Vec<f64> = frame.samples.iter().map(chance_of_one).collect();
        let probabilities = Probabilities::from_bits(code.field(), &ones)?;
        let list = decoder.decode(&koetter_vardy(&probabilities, constraints)?)?;
        Ok(list.candidates.first().is_some_and(|best| best.message == frame.message))
    })
}
