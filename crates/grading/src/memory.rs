//! Checking a case's `memory` after the run.

use toolchain_machine::{Medium, NoSuchPlace, Processor};
use toolchain_source::abridge;

use crate::cases::expected_memory::{Constant, Expected, MemoryCheck, in_hexadecimal};
use crate::output::excerpt;
use crate::report::Failure;

pub(crate) fn check_memory(processor: &dyn Processor, check: &MemoryCheck) -> Result<(), Failure> {
    let MemoryCheck { name, offset, expected } = check;
    let place = match (name.as_str(), offset) {
        (_, 0) if !name.is_empty() => name.clone(),
        ("", _) => offset.to_string(),
        _ => format!("{name}+{offset}"),
    };
    let failure = |reason| match reason {
        NoSuchPlace::UnknownName => Failure::new(format!("the program has no symbol `{name}`")),
        NoSuchPlace::OutsideMemory => Failure::new(format!("`{place}` is outside memory")),
    };
    let texts = match expected {
        Expected::Words(words) => {
            let actual = processor.values(name, *offset, words.len()).map_err(failure)?;
            (actual != *words)
                .then(|| [excerpt(Medium::Numbers, words, &actual), excerpt(Medium::Numbers, &actual, words)])
        }
        Expected::Constants(constants) => {
            let on_this_machine = |Constant { bytes, is_text }: &Constant| match is_text {
                true => processor.bytes_of_text(&String::from_utf8_lossy(bytes)),
                false => bytes.clone(),
            };
            let bytes: Vec<u8> = constants.iter().flat_map(on_this_machine).collect();
            let no_bytes = || Failure::new("the case checks bytes, and this program's machine has only words");
            let actual = processor.bytes(name, *offset, bytes.len()).ok_or_else(no_bytes)?.map_err(failure)?;
            let spelt = match [&bytes, &actual].map(|own| processor.text_of_bytes(own)) {
                [Some(expected), Some(actual)] => [expected, actual].map(|text| format!("C'{text}'")),
                _ => [&bytes, &actual].map(|own| in_hexadecimal('X', own)),
            };
            (actual != bytes).then(|| spelt.map(|text| abridge(&text, 200).into_owned()))
        }
    };
    let Some([expected, actual]) = texts.map(|texts| texts.map(|text| format!("{place} = {text}"))) else {
        return Ok(());
    };
    Err(Failure::new("the memory is wrong").comparing(expected, actual))
}
