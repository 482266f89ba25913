//! The benchmark. It makes each workload, checks what is printed, and reports Markdown tables.

#![allow(clippy::print_stdout, clippy::disallowed_methods)]

mod calls;
mod class;
mod editing;
mod first_build;
mod lab;
mod linking;
mod marking;
mod measure;
mod modules;
mod peers;
mod scaling;

use anyhow::{Context, Result};

use crate::measure::Bench;

fn main() -> Result<()> {
    let mut arguments = std::env::args().skip(1);
    let binary = arguments.next().context("run this as `cargo xtask bench`")?;
    let bench = Bench::new(binary.into(), &arguments.next().unwrap_or_default())?;
    peers::run(&bench)?;
    scaling::run(&bench)?;
    linking::run(&bench)?;
    modules::run(&bench)?;
    marking::run(&bench)?;
    class::run(&bench)?;
    lab::run(&bench)?;
    editing::run(&bench)?;
    first_build::run(&bench)
}
