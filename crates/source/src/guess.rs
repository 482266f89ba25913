//! Files that are not valid UTF-8 and have no mark, whose encoding can only be guessed.

use encoding_rs::WINDOWS_1252;

use crate::{DecodeError, Encoding, decode, printable};

/// The text of a file that is UTF-8 but for a few stray bytes, each of which becomes what `stray` gives for it.
/// There is none if the file is more likely in Windows-1252, whose letters seldom form a UTF-8 character by chance.
pub fn damaged_utf8(bytes: &[u8], stray: impl Fn(u8) -> char) -> Option<String> {
    let (mut text, mut whole, mut strays) = (String::with_capacity(bytes.len()), 0, 0);
    for chunk in bytes.utf8_chunks() {
        // Some editors put the mark of UTF-8 in front of any text, so it proves nothing.
        whole += chunk.valid().chars().filter(|character| !character.is_ascii() && *character != '\u{feff}').count();
        strays += usize::from(!chunk.invalid().is_empty());
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().copied().map(&stray));
    }
    (whole >= strays).then_some(text)
}

fn windows_character(byte: u8) -> char {
    WINDOWS_1252.decode_without_bom_handling(&[byte]).0.chars().next().unwrap_or(char::REPLACEMENT_CHARACTER)
}

/// The likeliest text of a file, its encoding, and a sentence for the user if that had to be guessed.
pub fn decode_guessing(name: &str, bytes: Vec<u8>) -> Result<(String, Encoding, Option<String>), DecodeError> {
    Ok(match decode(bytes)? {
        (as_windows, Encoding::Windows1252) => {
            let (text, encoding, note) = reconsidered(name, as_windows);
            (text, encoding, Some(printable(&note).into_owned()))
        }
        (text, encoding) => (text, encoding, None),
    })
}

/// Takes a file that was decoded as Windows-1252, which may be damaged UTF-8 instead.
fn reconsidered(name: &str, as_windows: String) -> (String, Encoding, String) {
    let bytes = WINDOWS_1252.encode(&as_windows).0.into_owned();
    let mended = damaged_utf8(&bytes, windows_character);
    let valid = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    let line = 1 + valid.replace("\r\n", "\n").matches(['\n', '\r']).count();
    let first = bytes.get(valid.len()).copied().map(windows_character).unwrap_or_default();
    let guess = match mended {
        Some(_) => format!("has a byte in line {line} that is not UTF-8; it is read as `{first}`"),
        None => format!("is not UTF-8, so it is read as Windows-1252, with `{first}` in line {line}"),
    };
    let encoding = if mended.is_some() { Encoding::Utf8 } else { Encoding::Windows1252 };
    (mended.unwrap_or(as_windows), encoding, format!("`{name}` {guess}. If that is wrong, save the file as UTF-8"))
}

#[cfg(test)]
mod tests {
    use crate::File;

    #[test]
    fn a_stray_byte_spoils_nothing_else() {
        let file = File::new("p", ["योग DC 1\r\n; caf".as_bytes(), b"\xe9"].concat()).unwrap();
        assert_eq!(file.text(), "योग DC 1\n; café");
        assert!(file.encoding_note().unwrap().contains("a byte in line 2 that is not UTF-8; it is read as `é`"));
    }

    #[test]
    fn a_guess_is_told() {
        let file = File::new("p", &b"\r\xc9T\xc9 DC \x917\x92 ; \xc9\x92"[..]).unwrap();
        assert_eq!(file.text(), "\nÉTÉ DC '7' ; É'");
        assert!(file.encoding_note().unwrap().contains("Windows-1252, with `É` in line 2"));
        assert_eq!(File::new("p", "ÉTÉ").unwrap().encoding_note(), None);
    }
}
