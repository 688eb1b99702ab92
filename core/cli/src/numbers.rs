//! Integers of any size, in flags and in JSON.

use std::fmt;
use std::str::FromStr;

use highwater_program::{Plain, read_quantity};
use num_bigint::BigInt;
use serde_json::value::RawValue;

/// A list such as `1,-3,2`. It may be empty.
#[derive(Clone, Debug, Default)]
pub(crate) struct Numbers(pub(crate) Vec<BigInt>);

impl FromStr for Numbers {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let number = |part: &str| match part.trim() {
            "true" => Ok(1.into()),
            "false" => Ok(0.into()),
            part => read_quantity(part),
        };
        let plain = Plain::new(text);
        let text = plain.text();
        let parts = text.split(',').filter(|_| !text.trim().is_empty());
        parts.map(number).collect::<Result<_, _>>().map(Self)
    }
}

impl fmt::Display for Numbers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.iter().map(BigInt::to_string).collect::<Vec<_>>().join(", "))
    }
}

/// The number as JSON, with all its digits.
pub(crate) fn bare(number: &impl fmt::Display) -> Option<Box<RawValue>> {
    RawValue::from_string(number.to_string()).ok()
}
