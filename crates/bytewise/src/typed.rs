//! An instruction and some bytes of memory, as a question on decoding gives them.

use std::collections::BTreeMap;

use toolchain_machine::decoding::{Given, typed_number};

use crate::{from_hex, number_in, without_hexadecimal_mark};

/// Hexadecimal bytes, which blanks may set apart, or else the bits of two bytes or more.
pub fn typed_bytes(typed: &str) -> Result<Vec<u8>, String> {
    const FEWEST_BITS: usize = 16;
    let bits: Vec<u8> = typed.bytes().filter(|it| !it.is_ascii_whitespace()).collect();
    let (eights, rest) = bits.as_chunks::<8>();
    if bits.len() >= FEWEST_BITS && rest.is_empty() && bits.iter().all(|bit| b"01".contains(bit)) {
        return Ok(eights.iter().map(|bits| bits.iter().fold(0, |byte, bit| byte << 1 | bit & 1)).collect());
    }
    let group = |group: &str| {
        let quoted = group.strip_prefix(['X', 'x']).map(|rest| rest.trim_matches('\''));
        from_hex(quoted.or(without_hexadecimal_mark(group)).unwrap_or(group))
    };
    let groups: Option<Vec<Vec<u8>>> = typed.split_whitespace().map(group).collect();
    let bytes = groups.map(|groups| groups.concat()).filter(|bytes| !bytes.is_empty());
    bytes.ok_or(format!("`{typed}` is not bytes, with two hexadecimal digits for each"))
}

pub struct TypedMemory(BTreeMap<i64, u8>);

impl TypedMemory {
    /// `is_decimal` tells how the addresses are written. The contents are always bytes.
    pub fn read(given: &Given, is_decimal: bool) -> Result<TypedMemory, String> {
        let mut memory = BTreeMap::new();
        for (address, contents) in &given.memory {
            for (at, byte) in (typed_number(address, is_decimal)?..).zip(typed_bytes(contents)?) {
                if memory.insert(at, byte).is_some_and(|earlier| earlier != byte) {
                    return Err(format!("`{address}={contents}` gives other contents to a byte that is already given"));
                }
            }
        }
        Ok(TypedMemory(memory))
    }

    /// The bytes from `address` on, if all are given.
    pub fn bytes(&self, address: i64, count: u32) -> Option<Vec<u8>> {
        (address..address + i64::from(count)).map(|at| self.0.get(&at).copied()).collect()
    }

    /// Up to six bytes as one number without a sign.
    pub fn number(&self, address: i64, count: u32) -> Option<i64> {
        self.bytes(address, count).map(|bytes| number_in(&bytes) as i64)
    }
}
