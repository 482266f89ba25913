//! What every stage shares: decoded files, places in them, and messages as data.

mod code;
mod control;
mod decode;
mod diagnostic;
mod digit_groups;
mod explanation;
mod file;
mod fix;
mod guess;
mod origin;
mod render;
mod text;

pub use code::Code;
pub use control::{Control, Wording};
pub use decode::{DecodeError, Encoding, MAX_FILE_BYTES, decode, kept_offsets};
pub use diagnostic::{Diagnostic, Diagnostics, Place};
pub use digit_groups::digit_groups;
pub use file::{File, FileId, Files, MAX_LINE_BYTES, Span};
pub use fix::{Advice, Fix};
pub use guess::{damaged_utf8, decode_guessing};
pub use origin::{Call, CallId, Origin, SourceMap, StatementId};
pub use render::Style;
pub use text::{abridge, as_sentence, count_of, printable, squeezed};
