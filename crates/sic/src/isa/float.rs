//! The 48-bit float: a sign, an exponent e of 11 bits and a fraction f of 36, worth f × 2^(e − 1024).
//!
//! An `f64` holds each of them exactly, so arithmetic is done on those and rounded afterwards.

const FRACTION_BITS: i32 = 36;
const BIAS: i32 = 1024;
const SIGN: u64 = 1 << 47;

/// `value` × 2^`exponent`, in two steps because the power alone may be too large or too small for an `f64`.
fn scaled(value: f64, exponent: i32) -> f64 {
    value * 2_f64.powi(exponent / 2) * 2_f64.powi(exponent - exponent / 2)
}

pub(crate) fn value(bits: u64) -> f64 {
    let (exponent, fraction) = ((bits & !SIGN) >> FRACTION_BITS, bits & ((1 << FRACTION_BITS) - 1));
    let size = scaled(fraction as f64, exponent as i32 - BIAS - FRACTION_BITS);
    if bits & SIGN == 0 || size == 0.0 { size } else { -size }
}

/// The nearest float. It is 0 for a value that is too small, and there is none for one that is too large.
pub(crate) fn bits(value: f64) -> Option<u64> {
    if value == 0.0 || !value.is_finite() {
        return value.is_finite().then_some(0);
    }
    let fraction_for = |exponent: i32| scaled(value.abs(), FRACTION_BITS - exponent).round() as u64;
    // A logarithm may be off by one, and rounding may carry, so the search starts just below the exponent.
    let exponent = (value.abs().log2() as i32 - 2..).find(|exponent| fraction_for(*exponent) >> FRACTION_BITS == 0)?;
    let sign = if value < 0.0 { SIGN } else { 0 };
    match exponent + BIAS {
        ..0 => Some(0),
        stored @ 0..2048 => Some(sign | (stored as u64) << FRACTION_BITS | fraction_for(exponent)),
        _ => None,
    }
}

/// In decimal, with the ten digits that 36 bits can be trusted for.
pub(crate) fn text(bits: u64) -> String {
    let rounded: f64 = format!("{:.9e}", value(bits)).parse().unwrap_or_default();
    format!("{rounded:?}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_top_bit_of_the_fraction_is_set() {
        for (number, expected) in
            [(1.0, 0x4018_0000_0000), (-0.375, 0xBFFC_0000_0000), (0.0, 0), (5.0, 0x403A_0000_0000)]
        {
            assert_eq!((bits(number), value(expected)), (Some(expected), number));
        }
    }

    #[test]
    fn both_ends_of_the_range_survive() {
        for extreme in [0x7FFF_FFFF_FFFF, 0x0008_0000_0001] {
            assert_eq!(bits(value(extreme)), Some(extreme));
        }
        assert_eq!([bits(value(0x7FFF_FFFF_FFFF) * 1.5), bits(value(0x0008_0000_0000) / 2.0)], [None, Some(0)]);
    }

    #[test]
    fn rounding_may_carry_into_the_exponent() {
        assert_eq!(bits(1.0 - 1e-13), bits(1.0));
        assert_eq!(text(bits(0.1).unwrap()), "0.1");
    }
}
