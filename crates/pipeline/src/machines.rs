//! The list of machines. Adding one takes a crate and an entry here.

use toolchain_dhamdhere::Dhamdhere;
use toolchain_machine::Machine;

use crate::Sources;

/// The first is the default.
pub static MACHINES: &[&dyn Machine] = &[&Dhamdhere];

/// The machine whose object file this is, if it is one.
pub(crate) fn loader_of(sources: &Sources) -> Option<&'static dyn Machine> {
    MACHINES.iter().copied().find(|machine| machine.is_object_file(&sources.files, sources.program))
}

pub(crate) fn default_machine() -> &'static dyn Machine {
    MACHINES[0]
}
