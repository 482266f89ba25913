//! Between the names of files and the URIs that editors know them by.

use std::path::{Path, PathBuf};

use lsp_types::Uri;
use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};
use serde_json::Value;

const NEVER_IN_A_URI: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'<')
    .add(b'>')
    .add(b'[')
    .add(b']')
    .add(b'\\')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}');
const NOT_IN_A_PATH: &AsciiSet = &NEVER_IN_A_URI.add(b'%').add(b'#').add(b'?');

/// Some editors leave brackets or letters in a URI as they are, and the protocol's types would refuse that.
pub(crate) fn mend_in(params: &mut Value) {
    if let Some(Value::String(uri)) = params.pointer_mut("/textDocument/uri") {
        *uri = utf8_percent_encode(uri, NEVER_IN_A_URI).to_string();
    }
}

pub(crate) fn to_path(uri: &Uri) -> Option<PathBuf> {
    let rest = percent_decode_str(uri.as_str().strip_prefix("file://")?).decode_utf8().ok()?;
    Some(match rest.strip_prefix('/') {
        Some(from_drive) if cfg!(windows) => from_drive.into(),
        Some(_) => rest.as_ref().into(),
        // It starts with the name of another computer.
        None => format!("//{rest}").into(),
    })
}

pub(crate) fn from_path(path: &Path) -> Option<Uri> {
    let path = std::path::absolute(path).ok()?.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    let rest = path.strip_prefix("//").map_or_else(|| format!("/{}", path.trim_start_matches('/')), str::to_string);
    format!("file://{}", utf8_percent_encode(&rest, NOT_IN_A_PATH)).parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_name_of_a_file_comes_back() {
        let path = std::path::absolute("lab [1] #2 100% योग.asm").unwrap();
        assert_eq!(to_path(&from_path(&path).unwrap()), Some(path));
    }
}
