//! Whole numbers as people type them in a range, a budget or an argument.

use num_bigint::BigInt;
use num_traits::Zero;

use crate::limits::DIGITS;

/// The suffixes of the JVM's `-Xss`, each with its power of 2.
const SUFFIXES: [(char, usize); 3] = [('k', 10), ('m', 20), ('g', 30)];

/// Reads `-12`, `1_000`, `2.5e6` or `64k`, or else says in a sentence why it cannot. The suffixes
/// `k`, `m` and `g` stand for 2¹⁰, 2²⁰ and 2³⁰.
pub fn read_quantity(text: &str) -> Result<BigInt, String> {
    let text = text.trim();
    let malformed = || format!("`{text}` is not an integer. Write one as `1000`, `1e6` or `64k`.");
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|it| it.is_ascii_digit());

    let lower = text.to_ascii_lowercase().replace('_', "");
    let unsigned = lower.strip_prefix(['-', '+']).unwrap_or(&lower);
    let suffixed = SUFFIXES.iter().find_map(|&(it, bits)| Some((unsigned.strip_suffix(it)?, bits)));
    let (decimal, bits) = suffixed.unwrap_or((unsigned, 0));
    let (mantissa, exponent) = decimal.split_once('e').unwrap_or((decimal, "0"));
    let exponent = exponent.strip_prefix('+').unwrap_or(exponent);
    // `1.000` is a thousand to some readers, so a point needs an exponent or a suffix.
    let pointed = mantissa.split_once('.').filter(|_| mantissa != unsigned);
    let (whole, fraction) = pointed.unwrap_or((mantissa, "0"));
    if ![whole, fraction, exponent].into_iter().all(is_digits) {
        return Err(malformed());
    }
    let exponent = exponent.parse::<usize>().unwrap_or(usize::MAX);
    if exponent.saturating_add(whole.len()) > DIGITS || fraction.len() > DIGITS {
        return Err(format!("A number may have {DIGITS} digits."));
    }
    let ten_to = |power: usize| BigInt::from(10).pow(power as u32);
    let digits: BigInt = format!("{whole}{fraction}").parse().map_err(|_| malformed())?;
    let (scaled, divisor) = ((digits * ten_to(exponent)) << bits, ten_to(fraction.len()));
    if !(&scaled % &divisor).is_zero() {
        return Err(malformed());
    }
    Ok(if lower.starts_with('-') { -scaled } else { scaled } / divisor)
}

#[cfg(test)]
mod tests {
    use super::read_quantity;

    #[test]
    fn a_number_is_read_whole_or_not_at_all() {
        let good = [("-12", -12), ("+7", 7), ("1_000", 1000), ("1e6", 1_000_000), ("2.5E+3", 2500)];
        let suffixed = [("64k", 65_536), ("1.5M", 3 << 19), ("-2g", i32::MIN)];
        for (text, number) in good.into_iter().chain(suffixed) {
            assert_eq!(read_quantity(text), Ok(number.into()), "{text}");
        }
        for text in ["", "k", "1e", "e3", "1.5", "1.000", "1.25e1", "1e-3", "64kb", "--1", "1 0"] {
            assert!(read_quantity(text).unwrap_err().contains("not an integer"), "{text}");
        }
        assert!(read_quantity("1e99999999999999999999").unwrap_err().contains("digits"));
    }
}
