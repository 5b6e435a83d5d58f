//! Reed–Solomon erasure codes: a fast codec for byte shards, and Pan's schemes over any field.
//!
//! # Shards
//! A [`ShardCodec`] adds parity shards to data shards, in the caller's buffers. Any shards may then
//! be lost, up to as many as there are parity shards.
//!
//! ```
//! use erasure::ShardCodec;
//!
//! let mut shards: Vec<Vec<u8>> = (0..14).map(|i| vec![i; 1024]).collect();
//! let codec = ShardCodec::new(10, 4)?;
//! let (data, parity) = shards.split_at_mut(10);
//! codec.encode(data, parity)?;
//!
//! shards[3].fill(0);
//! shards[12].fill(0);
//! codec.reconstruct(&mut shards, &[3, 12])?;
//! assert_eq!(shards[3], [3; 1024]);
//! assert!(codec.verify(&shards)?);
//! # Ok::<(), erasure::ShardError>(())
//! ```
//!
//! The inverse for a pattern of losses has a closed form, so a pattern never seen before needs no
//! elimination, and there is no cache. The codec repairs shards that are known to be lost. Use
//! checksums, or the `listdec` crate, to find corrupt ones.
//!
//! A [`Layout`] reads and writes the shards of other libraries. A [`Plan`] rebuilds only the wanted
//! shards, in any number of stripes, and with a [`Workspace`] it does not allocate.
//!
//! ```
//! use erasure::{Layout, ShardCodec, Workspace};
//!
//! let codec = ShardCodec::with_layout(Layout::Backblaze, 2, 2)?;
//! let mut stripe = [*b"left", *b"over", [0; 4], [0; 4]];
//! let (data, parity) = stripe.split_at_mut(2);
//! codec.encode(data, parity)?;
//!
//! // Shards 0 and 1 are lost, and only shard 1 is wanted.
//! stripe[..2].fill([0; 4]);
//! let plan = codec.plan(&[0, 1], &[1])?;
//! plan.reconstruct(&mut Workspace::new(), &mut stripe)?;
//! assert_eq!(&stripe[1], b"over");
//! # Ok::<(), erasure::ShardError>(())
//! ```
//!
//! # Symbols of any field
//! The codes of [`scheme`] work on the elements of any field of [`gf_core`], and let you name the
//! algorithm. With the `ff` feature that includes the scalar fields of elliptic curves:
//!
//! ```
//! use bls12_381::Scalar;
//! use erasure::{gf_core::FfField, scheme::CellCode};
//!
//! // Ethereum's blobs: any 64 of 128 cells, of 64 scalars each.
//! let code = CellCode::new(FfField::<Scalar>::new(), 128, 64, 64)?;
//! let blob: Vec<Scalar> = (0..4096).map(Scalar::from).collect();
//! let mut cells = code.extend(&blob)?;
//! cells[..4096].fill(Scalar::zero());
//! code.reconstruct(&mut cells, &Vec::from_iter(0..64))?;
//! assert_eq!(cells[..4096], blob);
//! # Ok::<(), erasure::scheme::SchemeError>(())
//! ```
//!
//! # Features
//! | Feature | Gives |
//! |---|---|
//! | `std` (default) | detection of the CPU at run time; without it the crate needs only `alloc` |
//! | `rayon` | `Workspace::parallel`, which spreads a stripe over threads |
//! | `ff` | `gf_core::FfField`, for any `ff::PrimeField` |

#![no_std]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

pub mod scheme;
mod shard;

pub use displacement;
pub use gf_core;
pub use polyarith;
pub use shard::{Algorithm, EvaluationCode, Layout, Plan, ShardCodec, ShardError, Workspace};
