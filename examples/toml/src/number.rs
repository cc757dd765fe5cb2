//! The values of numbers whose form the lexer has checked.

use crate::Error;
use std::borrow::Cow;

pub(crate) fn integer(text: &str, radix: u32) -> Result<i64, Error> {
    let sign = if text.starts_with('-') { -1 } else { 1 };
    let mut value: i64 = 0;
    // The sign and the underscores are not digits.
    for digit in text.bytes().filter_map(|byte| char::from(byte).to_digit(radix)) {
        let shifted = value.checked_mul(i64::from(radix));
        let added = shifted.and_then(|shifted| shifted.checked_add(sign * i64::from(digit)));
        value = added.ok_or(Error::Range("integer"))?;
    }
    Ok(value)
}

pub(crate) fn float(text: &str) -> Result<f64, Error> {
    let plain = if text.contains('_') { Cow::Owned(text.replace('_', "")) } else { Cow::Borrowed(text) };
    let value = plain.parse::<f64>().ok();
    value.filter(|value| !value.is_infinite() || text.ends_with("inf")).ok_or(Error::Range("float"))
}
