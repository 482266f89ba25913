//! The layout of the block that each case has to itself.

/// The parts of a block, by their distances from its start.
pub(crate) const TAKEN: u32 = 32;
pub(crate) const REGISTERS_BEFORE: u32 = 64;
pub(crate) const REGISTERS_AFTER: u32 = 128;
pub(crate) const DATA: u32 = 192;
pub(crate) const BLOCK_BYTES: u32 = 512;

/// What lies at a distance from the start of a block.
pub(crate) fn place_at(offset: u32) -> String {
    match offset {
        ..REGISTERS_BEFORE => format!("the code at {offset}"),
        REGISTERS_AFTER..DATA => format!("R{}", (offset - REGISTERS_AFTER) / 4),
        _ => format!("the storage at {offset}"),
    }
}
