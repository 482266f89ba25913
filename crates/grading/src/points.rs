//! The weight of a case.

use std::fmt;

/// It counts hundredths, so that sums of halves and tenths are exact.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Points(u64);

impl Points {
    pub(crate) const ONE: Points = Points(100);

    /// Reads `3` or `2.5`.
    pub(crate) fn read(text: &str) -> Option<Points> {
        let (whole, fraction) = text.trim().split_once('.').unwrap_or((text.trim(), ""));
        let has_digits = !(whole.is_empty() && fraction.is_empty()) && fraction.len() <= 2;
        format!("0{whole}{fraction:0<2}")
            .parse::<u32>()
            .ok()
            .filter(|_| has_digits)
            .map(|hundredths| Points(hundredths.into()))
    }

    pub(crate) fn to_json(self) -> serde_json::Value {
        if self.0.is_multiple_of(100) { (self.0 / 100).into() } else { (self.0 as f64 / 100.0).into() }
    }
}

impl fmt::Display for Points {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.to_json().fmt(formatter)
    }
}

impl std::iter::Sum for Points {
    fn sum<Parts: Iterator<Item = Points>>(parts: Parts) -> Points {
        Points(parts.map(|points| points.0).sum())
    }
}
