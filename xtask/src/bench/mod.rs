//! The benchmark. It makes each workload, checks what is printed, and reports Markdown tables.

mod class;
mod measure;
mod peers;
mod scaling;

use anyhow::Result;

use self::measure::Bench;
use crate::cargo::release_binary;

pub(crate) fn run(filter: &str) -> Result<()> {
    let bench = Bench::new(release_binary()?, filter)?;
    peers::run(&bench)?;
    scaling::run(&bench)?;
    class::run(&bench)
}
