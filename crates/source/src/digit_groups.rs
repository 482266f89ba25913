//! A comma parts the values of a constant on every machine, so `1,500` is two of them.

use std::ops::RangeInclusive;

use crate::{Advice, Code, Diagnostic, Fix, Place};

/// The warning for the values of a constant, if they were probably meant as one number.
/// `uses_only_the_first` says that no statement reaches the later values.
pub fn digit_groups(values: &str, place: Place, uses_only_the_first: impl FnOnce() -> bool) -> Option<Diagnostic> {
    let written = values.trim_matches(['\'', '"', '=']);
    let (first, rest) = written.trim_start_matches('-').split_once(',')?;
    let has_digits = |group: &str, counts: RangeInclusive<usize>| {
        counts.contains(&group.len()) && group.bytes().all(|byte| byte.is_ascii_digit())
    };
    // In India a hundred thousand is written `1,00,000`.
    let is_grouped = has_digits(first, 1..=3)
        && !first.starts_with('0')
        && rest.split(',').all(|group| has_digits(group, 2..=3))
        && rest.rsplit(',').next()?.len() == 3;
    // Nobody starts a value of a list with 0, but `100,200` is a usual list.
    let has_leading_zero = rest.split(',').any(|group| group.starts_with('0'));
    (is_grouped && (has_leading_zero || first.len() < 3 && uses_only_the_first())).then(|| {
        let (message, number) = (
            format!("the commas make `{written}` a list of values, of which the first is {first}"),
            written.replace(',', ""),
        );
        let advice = Advice::new(format!("write `{number}`"), [Fix::Write(number)]);
        Diagnostic::new(Code::DigitGroups, place, message)
            .advice(advice.and("; for a list, put a blank after each comma", []))
    })
}
