//! Integers as people write them.

/// From 2⁵³ on, a number that has been a double may have lost its last digits.
const EXACT_IN_A_DOUBLE: u128 = 1 << f64::MANTISSA_DIGITS;

/// What is wrong with a number. The text follows the number in a sentence.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum NumberError {
    #[error("is not a non-negative integer, in decimal or in hexadecimal after 0x")]
    Malformed,
    #[error("is too large")]
    TooLarge,
    #[error("may have been rounded; write it without a decimal point")]
    Rounded,
}

/// Reads `31`, `0x1f`, or `31.0` as programs write it that have only floating-point numbers.
pub(super) fn parse_integer<T: TryFrom<u128>>(text: &str) -> Result<T, NumberError> {
    let text = text.trim();
    let value = if let Some(digits) = text.strip_prefix("0x").or(text.strip_prefix("0X")) {
        parse_digits(digits, 16)?
    } else if let Some(digits) = text.strip_suffix(".0") {
        let value = parse_digits(digits, 10)?;
        (value < EXACT_IN_A_DOUBLE).then_some(value).ok_or(NumberError::Rounded)?
    } else {
        parse_digits(text, 10)?
    };
    value.try_into().map_err(|_| NumberError::TooLarge)
}

fn parse_digits(digits: &str, radix: u32) -> Result<u128, NumberError> {
    if digits.is_empty() || !digits.chars().all(|digit| digit.is_digit(radix)) {
        return Err(NumberError::Malformed);
    }
    u128::from_str_radix(digits, radix).map_err(|_| NumberError::TooLarge)
}
