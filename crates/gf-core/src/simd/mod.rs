//! Run-time choice of vector instructions, and the crate's only `unsafe` code.
//!
//! A kernel is written once, generic over a small vector trait ([`bytes`] or [`words`]), and marked
//! `#[inline(always)]`. Each back end is a zero-sized token that only [`Backend::new`] creates, so
//! holding one proves that the CPU has its instructions. [`dispatch!`] inlines the kernel into a
//! function compiled for them.

#![allow(unsafe_code)]

pub(crate) mod bytes;
mod tier;
pub(crate) mod words;

pub use tier::Tier;

use crate::FieldError;

/// Defines a token and the entry into code compiled for its instructions.
macro_rules! token {
    ($name:ident, $arch:literal, $detect:ident, [$($feature:tt),+]) => {
        #[cfg(target_arch = $arch)]
        #[derive(Clone, Copy, Debug)]
        pub(crate) struct $name(());

        #[cfg(target_arch = $arch)]
        impl $name {
            fn detect() -> Option<Self> {
                #[cfg(feature = "std")]
                let present = $(std::arch::$detect!($feature))&&+;
                #[cfg(not(feature = "std"))]
                let present = cfg!(all($(target_feature = $feature),+));
                present.then_some(Self(()))
            }

            #[inline(always)]
            pub(crate) fn enter<R>(self, kernel: impl FnOnce() -> R) -> R {
                $(#[target_feature(enable = $feature)])+
                #[inline]
                fn compiled<R>(kernel: impl FnOnce() -> R) -> R {
                    kernel()
                }
                // SAFETY: the token exists only if `detect` found these features.
                unsafe { compiled(kernel) }
            }
        }
    };
}

token!(
    Avx512Gfni,
    "x86_64",
    is_x86_feature_detected,
    ["avx512f", "avx512bw", "avx512dq", "avx512vl", "avx512vbmi", "gfni", "bmi2"]
);
token!(Avx2Gfni, "x86_64", is_x86_feature_detected, ["avx2", "gfni"]);
token!(Avx2, "x86_64", is_x86_feature_detected, ["avx2"]);
token!(Neon, "aarch64", is_aarch64_feature_detected, ["neon"]);

#[cfg(target_arch = "x86_64")]
impl From<Avx2Gfni> for Avx2 {
    #[inline(always)]
    fn from(_: Avx2Gfni) -> Self {
        Self(())
    }
}

/// Implements methods whose bodies are intrinsics that touch no memory.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
macro_rules! register_ops {
    ($(fn $name:ident($($arg:tt: $type:ty),*) -> $result:ty $body:block)*) => {
        $(#[inline(always)]
        fn $name(self, $($arg: $type),*) -> $result {
            // SAFETY: `self` is the token for these instructions, and they have no other condition.
            unsafe { $body }
        })*
    };
}
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
use register_ops;

/// The back end that needs no special instructions.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Portable;

/// A [`Tier`] that this CPU is known to have.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Backend {
    Portable,
    #[cfg(target_arch = "aarch64")]
    Neon(Neon),
    #[cfg(target_arch = "x86_64")]
    Avx2(Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx2Gfni(Avx2Gfni),
    #[cfg(target_arch = "x86_64")]
    Avx512Gfni(Avx512Gfni),
}

impl Backend {
    pub(crate) fn new(tier: Tier) -> Result<Self, FieldError> {
        let backend = match tier {
            Tier::Portable => Some(Self::Portable),
            #[cfg(target_arch = "aarch64")]
            Tier::Neon => Neon::detect().map(Self::Neon),
            #[cfg(target_arch = "x86_64")]
            Tier::Avx2 => Avx2::detect().map(Self::Avx2),
            #[cfg(target_arch = "x86_64")]
            Tier::Avx2Gfni => Avx2Gfni::detect().map(Self::Avx2Gfni),
            #[cfg(target_arch = "x86_64")]
            Tier::Avx512Gfni => Avx512Gfni::detect().map(Self::Avx512Gfni),
            _ => None,
        };
        backend.ok_or(FieldError::TierUnavailable(tier))
    }

    /// Plain AVX2 in place of AVX2 with GFNI.
    #[inline]
    pub(crate) fn without_gfni(self) -> Self {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx2Gfni(token) => Self::Avx2(token.into()),
            other => other,
        }
    }

    /// AVX2 with GFNI in place of AVX-512, which implies it.
    #[inline]
    pub(crate) fn at_most_256_bits(self) -> Self {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx512Gfni(_) => Self::Avx2Gfni(Avx2Gfni(())),
            other => other,
        }
    }

    /// The back end of [`Tier::active`].
    #[inline]
    pub(crate) fn active() -> Self {
        // `Tier::active` returns only tiers that `new` accepted.
        match Tier::active() {
            #[cfg(target_arch = "aarch64")]
            Tier::Neon => Self::Neon(Neon(())),
            #[cfg(target_arch = "x86_64")]
            Tier::Avx2 => Self::Avx2(Avx2(())),
            #[cfg(target_arch = "x86_64")]
            Tier::Avx2Gfni => Self::Avx2Gfni(Avx2Gfni(())),
            #[cfg(target_arch = "x86_64")]
            Tier::Avx512Gfni => Self::Avx512Gfni(Avx512Gfni(())),
            _ => Self::Portable,
        }
    }
}

/// Evaluates `$kernel` with `$simd` bound to the token of `$backend`, compiled for that back end.
macro_rules! dispatch {
    ($backend:expr, |$simd:ident| $kernel:expr) => {
        match $backend {
            $crate::simd::Backend::Portable => {
                let $simd = $crate::simd::Portable;
                $kernel
            }
            #[cfg(target_arch = "aarch64")]
            $crate::simd::Backend::Neon($simd) => $simd.enter(
                #[inline(always)]
                move || $kernel,
            ),
            #[cfg(target_arch = "x86_64")]
            $crate::simd::Backend::Avx2($simd) => $simd.enter(
                #[inline(always)]
                move || $kernel,
            ),
            #[cfg(target_arch = "x86_64")]
            $crate::simd::Backend::Avx2Gfni($simd) => $simd.enter(
                #[inline(always)]
                move || $kernel,
            ),
            #[cfg(target_arch = "x86_64")]
            $crate::simd::Backend::Avx512Gfni($simd) => $simd.enter(
                #[inline(always)]
                move || $kernel,
            ),
        }
    };
}
pub(crate) use dispatch;
