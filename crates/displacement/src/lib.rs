//! Structured matrices over finite fields: fast products, inverses, PLU and kernels.
//!
//! An n × n Toeplitz, Hankel, Vandermonde or Cauchy matrix has only about 2n parameters. This crate
//! works on those, and never writes out the n² entries. It multiplies in nearly linear time, and
//! solves in quadratic time and linear memory, exactly, over any field of [`gf_core`].
//!
//! # Solve a Toeplitz system
//! ```
//! use displacement::gf_core::PrimeField32;
//! use displacement::polyarith::PolyRing;
//! use displacement::{Generator, Structured, Toeplitz};
//!
//! let ring = PolyRing::new(PrimeField32::new(101)?);
//! let matrix = Toeplitz::new(&ring, &[0, 1, 2], &[0, 3, 4])?; // first column, first row
//! let x = Generator::from(&matrix).solve(&[18, 10, 4])?;
//! assert_eq!(x, [1, 2, 3]);
//! assert_eq!(matrix.mul_vector(&x)?, [18, 10, 4]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Matrices that are only nearly structured
//! A [`Generator`] holds any matrix V for which F·V − V·A has a small rank α, where F and A are shifts
//! or diagonal matrices. That covers sums, products and blocks of the classical matrices, and the
//! solvers take O(αn²) operations on all of them.
//!
//! ```
//! use displacement::gf_core::PrimeField32;
//! use displacement::polyarith::PolyRing;
//! use displacement::{Displacement, Generator, Matrix};
//!
//! // The Loewner matrix (f(xᵢ) − f(yⱼ)) / (xᵢ − yⱼ) has the degree of f as its rank.
//! let (x, y) = ([1, 2, 3, 4, 5], [6, 7, 8, 9, 10]);
//! let f = |t: u32| t * t * t + 1;
//! let g = Matrix::from_fn(5, 2, |i, k| [f(x[i]), 65536][k]);
//! let b = Matrix::from_fn(2, 5, |k, j| [1, f(y[j])][k]);
//! let ring = PolyRing::new(PrimeField32::new(65537)?);
//! let loewner = Generator::new(&ring, Displacement::cauchy_like(&x, &y), &g, &b)?;
//! assert_eq!(loewner.rank()?, 3);
//! assert_eq!(loewner.plu()?.kernel_basis().count(), 2);
//! # Ok::<(), displacement::MatrixError>(())
//! ```
//!
//! # What is where
//! | To | Use |
//! |---|---|
//! | multiply by a vector, or by many | [`Structured`] on [`Toeplitz`], [`Hankel`], [`Circulant`], [`Vandermonde`], [`Cauchy`], [`Generator`] |
//! | invert in nearly linear time | [`Cauchy::inverse`], [`Vandermonde::inverse`] |
//! | solve; find the rank, the determinant or a kernel vector | [`Generator`] |
//! | solve for many right-hand sides; find the whole kernel | [`Plu`] |
//! | find rational interpolants and Hermite–Padé approximants | [`BlockKrylov`] |
//!
//! # Features
//! `std` (default) detects the CPU's vector instructions at run time, `rayon` runs large eliminations
//! on threads, and `ff` admits the fields of the `ff` crate.

#![no_std]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod error;
mod generator;
mod krylov;
mod operator;
mod plu;
mod schur;
mod shift;
mod side;
mod solver;
mod structured;

pub use gf_core;
pub use polyarith;

pub use error::MatrixError;
pub use generator::Generator;
pub use krylov::{BlockKrylov, KrylovBlock};
pub use operator::{Displacement, JordanBlock, Operator};
pub use plu::Plu;
pub use structured::{
    Cauchy, CauchyInverse, CauchyProduct, Circulant, Evaluation, Factored, Hankel, Matrix, Nodes,
    Orientation, StructureError, Structured, Toeplitz, Vandermonde, VandermondeInverse,
};
