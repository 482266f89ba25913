//! What the machines whose memory is made of bytes have in common. It knows no mnemonic of any of them.

mod bytes;
mod declarations;
mod memory;
mod places;
mod relocation;
mod spans;
mod statements;
mod stepping;
mod trail;
mod typed;
mod uses;
mod variables;
#[deprecated = "use the crates `toolchain-sheets` and `toolchain-marking`"]
#[path = "released.rs"]
pub mod written;

pub use bytes::{abridged_hex, bytes_of, from_hex, hex, hexadecimal, number_in, without_hexadecimal_mark};
pub use declarations::declarations_by_label;
pub use memory::{memory_pane, memory_spec, memory_table};
pub use places::{LoadedProgram, Places};
pub use relocation::{RELOCATION, literal_value, relocation_value};
pub use spans::Spans;
pub use statements::{Statements, in_order_of_files, misplaced_end};
pub use stepping::{RowIndex, listed};
pub use trail::{Trail, with_last_steps};
pub use typed::{TypedMemory, typed_bytes};
pub use uses::LinesOfUse;
pub use variables::{DataKind, Variable, VariableRows, overlap};
