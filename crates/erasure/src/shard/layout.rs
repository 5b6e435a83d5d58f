//! The names of the stored formats.

use core::fmt;
use core::str::FromStr;

use super::ShardError;

/// Which parity bytes a codec writes. Shards must be read with the layout that wrote them.
///
/// Each layout is a stored format and never changes. `docs/layouts.md` defines them.
///
/// ```
/// use erasure::Layout;
///
/// assert_eq!("isa-l".parse(), Ok(Layout::IsaL));
/// assert_eq!(Layout::default().to_string(), "cantor");
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Layout {
    /// This crate's own, and its fastest. Up to 256 shards in all may have any length, and up to
    /// 65,536 any even length.
    #[default]
    Cantor,
    /// Backblaze's JavaReedSolomon, `reed-solomon-erasure`, and klauspost/reedsolomon's default.
    /// Up to 256 shards.
    Backblaze,
    /// Intel ISA-L with `gf_gen_cauchy1_matrix`. Up to 256 shards.
    IsaL,
    /// zfec. Up to 256 shards.
    Zfec,
    /// The 16-bit Leopard code as `reed-solomon-simd` writes it. Shards have even lengths.
    Leopard,
    /// The erasure code of the JAM protocol. Shards have even lengths.
    Jam,
}

impl Layout {
    /// Every layout, the default first.
    pub const ALL: &[Self] =
        &[Self::Cantor, Self::Backblaze, Self::IsaL, Self::Zfec, Self::Leopard, Self::Jam];

    fn name(self) -> &'static str {
        match self {
            Self::Cantor => "cantor",
            Self::Backblaze => "backblaze",
            Self::IsaL => "isa-l",
            Self::Zfec => "zfec",
            Self::Leopard => "leopard",
            Self::Jam => "jam",
        }
    }

    /// Whether the layout has a code of this shape.
    pub(super) fn supports(self, data: usize, parity: usize) -> bool {
        let (fewer, more) = (data.min(parity), data.max(parity));
        fewer > 0
            && more < 1 << 16
            && match self {
                Self::Cantor => data + parity <= 1 << 16,
                Self::Backblaze | Self::IsaL | Self::Zfec => data + parity <= 1 << 8,
                Self::Leopard => fewer.next_power_of_two() + more <= 1 << 16,
                Self::Jam => data.next_power_of_two() + parity <= 1 << 16,
            }
    }

    /// The upper bound of [`supports`](Self::supports), in words.
    pub(super) fn limit(self) -> &'static str {
        match self {
            Self::Cantor => "at most 65536 in all",
            Self::Backblaze | Self::IsaL | Self::Zfec => "at most 256 in all",
            Self::Leopard => {
                "at most 65536 in all with the smaller count rounded up to a power of two"
            }
            Self::Jam => "at most 65536 in all with the data count rounded up to a power of two",
        }
    }
}

impl fmt::Display for Layout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Layout {
    type Err = ShardError;

    fn from_str(name: &str) -> Result<Self, ShardError> {
        let known = Self::ALL.iter().find(|layout| layout.name().eq_ignore_ascii_case(name));
        known.copied().ok_or_else(|| ShardError::UnknownLayout(name.into()))
    }
}
