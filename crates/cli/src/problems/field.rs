//! The names of fields.

use std::str::FromStr;

use super::json::excerpt;
use super::number::{NumberError, parse_integer};

/// A field as a problem names it. Whether it exists is for `gf-core` to say.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FieldName {
    pub characteristic: u64,
    pub degree: u32,
    pub modulus: Option<u128>,
}

impl FieldName {
    /// The number of elements.
    pub fn order(&self) -> u64 {
        self.characteristic.saturating_pow(self.degree)
    }
}

impl FromStr for FieldName {
    type Err = String;

    /// Reads `31`, `256`, `2^8` or `2**8`, bare or within `GF(…)`, with an optional `/modulus`.
    fn from_str(name: &str) -> Result<Self, String> {
        let too_large = || format!("{} is too large: the order must be below 2^64", excerpt(name));
        let explain = |error| match error {
            NumberError::TooLarge => too_large(),
            _ => format!(
                "{} does not name a field; write it as in 31, 2^8, 2^8/0x11d or GF(2^8)",
                excerpt(name)
            ),
        };
        let mut text = name.to_ascii_lowercase().replace("**", "^");
        text.retain(|c| !c.is_whitespace());
        if let Some((inside, after)) =
            text.strip_prefix("gf(").and_then(|rest| rest.split_once(')'))
            && (after.is_empty() || after.starts_with('/'))
        {
            text = format!("{inside}{after}");
        }
        let (order, modulus) = match text.split_once('/') {
            Some((order, modulus)) => (order, Some(parse_integer(modulus).map_err(explain)?)),
            None => (text.as_str(), None),
        };
        let order: u64 = match order.split_once('^') {
            Some((base, exponent)) => {
                let base: u64 = parse_integer(base).map_err(explain)?;
                base.checked_pow(parse_integer(exponent).map_err(explain)?).ok_or_else(too_large)?
            }
            None => parse_integer(order).map_err(explain)?,
        };
        if order < 2 {
            return Err("a field has at least two elements".into());
        }
        let (characteristic, degree) = as_power(order);
        Ok(Self { characteristic, degree, modulus })
    }
}

/// Writes `order` as a power with the least base.
fn as_power(order: u64) -> (u64, u32) {
    let exact_root = |degree: u32| {
        // The root is below 2³², so a double holds it to far better than a half.
        let root = (order as f64).powf(f64::from(degree).recip()).round() as u64;
        (root.checked_pow(degree) == Some(order)).then_some((root, degree))
    };
    (2..=order.ilog2()).rev().find_map(exact_root).unwrap_or((order, 1))
}
