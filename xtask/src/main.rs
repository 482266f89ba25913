//! Development tasks, run as `cargo xtask TASK`.

#![allow(clippy::print_stdout)]

mod bench;
mod cargo;
mod screenshot;

use clap::Parser;

use crate::cargo::cargo;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Run the cases of every program in programs/
    TestPrograms,
    /// Time the release binary beside m4, GNU as and Lua
    Bench {
        /// Run only the workloads whose name holds this
        #[arg(default_value = "")]
        filter: String,
    },
    /// Draw docs/tui.svg from the real screen
    Screenshot,
}

fn main() -> anyhow::Result<()> {
    std::env::set_current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/.."))?;
    match Task::parse() {
        Task::TestPrograms => cargo("run --quiet --package toolchain -- test programs"),
        Task::Bench { filter } => bench::run(&filter),
        Task::Screenshot => screenshot::draw(),
    }
}
