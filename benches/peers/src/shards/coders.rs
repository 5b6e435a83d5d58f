//! Every library behind one interface, with all its state built beforehand and reused.

use std::hint::black_box;

use erasure::{Layout, ShardCodec, Workspace};
use gf_core::Tier;

use super::loss::Loss;

pub type Stripe = Vec<Vec<u8>>;

#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub data: usize,
    pub parity: usize,
}

impl Shape {
    pub const fn new(data: usize, parity: usize) -> Self {
        Self { data, parity }
    }

    pub fn total(self) -> usize {
        self.data + self.parity
    }
}

/// Where results must end up. A library that has its own buffers is timed without copying them out.
#[derive(Clone, Copy, PartialEq)]
pub enum Delivery {
    IntoStripe,
    Anywhere,
}

pub trait Coder {
    fn name(&self) -> String;
    fn layout(&self) -> Layout;
    fn encode(&mut self, stripe: &mut Stripe, delivery: Delivery);
    /// Rebuilds the lost data.
    fn decode(&mut self, stripe: &mut Stripe, loss: &Loss, delivery: Delivery);
}

pub fn random_stripe(rng: &mut fastrand::Rng, shape: Shape, len: usize) -> Stripe {
    let mut stripe = vec![vec![0; len]; shape.total()];
    stripe.iter_mut().for_each(|shard| rng.fill(shard));
    stripe
}

/// Checks that `coder` and our codec of its layout write the same parity, and that each reads it.
pub fn check(coder: &mut dyn Coder, shape: Shape, stripe: &Stripe, loss: &Loss) {
    let context = format!("{} at {shape:?}, {} bytes", coder.name(), stripe[0].len());
    let mut reference = ours(coder.layout(), shape, Tier::active());
    let (mut expected, mut actual) = (stripe.clone(), stripe.clone());
    reference.encode(&mut expected, Delivery::IntoStripe);
    coder.encode(&mut actual, Delivery::IntoStripe);
    assert!(actual == expected, "{context}: the parity differs");
    for reader in [coder, reference.as_mut()] {
        loss.lost.iter().for_each(|&index| actual[index].fill(0));
        reader.decode(&mut actual, loss, Delivery::IntoStripe);
        assert!(actual[..shape.data] == stripe[..shape.data], "{context}: the data is wrong");
    }
}

pub fn ours(layout: Layout, shape: Shape, tier: Tier) -> Box<dyn Coder> {
    let codec = ShardCodec::with_layout(layout, shape.data, shape.parity).unwrap();
    Box::new(Ours(codec.with_tier(tier).unwrap(), Workspace::new()))
}

/// The libraries that can take this shape. Those built on one matrix stop at 256 shards: beyond,
/// they invert it in cubic time.
pub fn peers(shape: Shape, len: usize) -> Vec<Box<dyn Coder>> {
    let mut peers = Vec::new();
    if len.is_multiple_of(2) {
        peers.extend([simd(shape, len), Box::new(Commonware::new(shape, len))]);
    }
    if shape.total() <= 256 {
        peers.push(Box::new(Tape(
            tape_reed_solomon::ReedSolomon::new(shape.data, shape.parity).unwrap(),
        )));
        peers.push(Box::new(Erasure(
            reed_solomon_erasure::galois_8::ReedSolomon::new(shape.data, shape.parity).unwrap(),
        )));
        #[cfg(feature = "isa-l")]
        peers.push(Box::new(super::isa_l::IsaL::new(shape)));
    }
    peers
}

pub fn simd(shape: Shape, len: usize) -> Box<dyn Coder> {
    Box::new(Simd::new(shape, len))
}

struct Ours(ShardCodec, Workspace);

impl Coder for Ours {
    fn name(&self) -> String {
        self.layout().to_string()
    }

    fn layout(&self) -> Layout {
        self.0.layout()
    }

    fn encode(&mut self, stripe: &mut Stripe, _: Delivery) {
        let (data, parity) = stripe.split_at_mut(self.0.data_shards());
        self.0.encode_with(&mut self.1, data, parity).unwrap();
    }

    fn decode(&mut self, stripe: &mut Stripe, loss: &Loss, _: Delivery) {
        self.0.reconstruct_with(&mut self.1, stripe, &loss.lost, &loss.lost_data).unwrap();
    }
}

/// `reed-solomon-erasure`, and a library with its interface.
macro_rules! matrix_coder {
    ($type:ident($codec:ty), $name:literal) => {
        struct $type($codec);

        impl Coder for $type {
            fn name(&self) -> String {
                $name.into()
            }

            fn layout(&self) -> Layout {
                Layout::Backblaze
            }

            fn encode(&mut self, stripe: &mut Stripe, _: Delivery) {
                self.0.encode(stripe).unwrap();
            }

            fn decode(&mut self, stripe: &mut Stripe, loss: &Loss, _: Delivery) {
                let flagged =
                    stripe.iter_mut().map(Vec::as_mut_slice).zip(loss.present.iter().copied());
                self.0.reconstruct_data(&mut flagged.collect::<Vec<_>>()).unwrap();
            }
        }
    };
}

matrix_coder!(Tape(tape_reed_solomon::ReedSolomon), "tape");
matrix_coder!(Erasure(reed_solomon_erasure::galois_8::ReedSolomon), "reed-solomon-erasure");

/// `reed-solomon-simd`, and a library derived from it.
macro_rules! leopard_coder {
    ($type:ident($encoder:ty, $decoder:ty), $name:literal, |$decoding:ident| $decode:expr, $restored:ident) => {
        struct $type($encoder, $decoder, Shape);

        impl $type {
            fn new(shape: Shape, len: usize) -> Self {
                let Shape { data, parity } = shape;
                Self(
                    <$encoder>::new(data, parity, len).unwrap(),
                    <$decoder>::new(data, parity, len).unwrap(),
                    shape,
                )
            }
        }

        impl Coder for $type {
            fn name(&self) -> String {
                $name.into()
            }

            fn layout(&self) -> Layout {
                Layout::Leopard
            }

            fn encode(&mut self, stripe: &mut Stripe, delivery: Delivery) {
                let (data, parity) = stripe.split_at_mut(self.2.data);
                data.iter().for_each(|shard| self.0.add_original_shard(shard).unwrap());
                let result = black_box(self.0.encode().unwrap());
                if delivery == Delivery::IntoStripe {
                    parity
                        .iter_mut()
                        .zip(result.recovery_iter())
                        .for_each(|(to, from)| to.copy_from_slice(from));
                }
            }

            fn decode(&mut self, stripe: &mut Stripe, loss: &Loss, delivery: Delivery) {
                let $decoding = &mut self.1;
                for &index in &loss.survivors[..self.2.data] {
                    match index.checked_sub(self.2.data) {
                        None => $decoding.add_original_shard(index, &stripe[index]).unwrap(),
                        Some(rank) => $decoding.add_recovery_shard(rank, &stripe[index]).unwrap(),
                    }
                }
                let result = black_box($decode);
                if delivery == Delivery::IntoStripe {
                    result
                        .$restored()
                        .for_each(|(index, shard)| stripe[index].copy_from_slice(shard));
                }
            }
        }
    };
}

leopard_coder!(
    Simd(reed_solomon_simd::ReedSolomonEncoder, reed_solomon_simd::ReedSolomonDecoder),
    "reed-solomon-simd",
    |decoder| decoder.decode().unwrap(),
    restored_original_iter
);
leopard_coder!(
    Commonware(
        commonware_cryptography::reed_solomon::Encoder,
        commonware_cryptography::reed_solomon::Decoder
    ),
    "commonware",
    |decoder| decoder.decode().unwrap().expect("some data is lost"),
    original_iter
);
