//! Builds `target/web/toolchain.html`: the engine as WebAssembly, its bindings, and then the page around them.

mod wasm;

use std::fs;

use anyhow::{Result, ensure};
use wasm_bindgen_cli_support::Bindgen;

use crate::licences;
use crate::process::{project_root, run_npm_script};

/// The page must stay small enough to be sent by mail.
const MAX_PAGE_BYTES: u64 = 4_000_000;

pub(crate) fn build() -> Result<()> {
    let bytes = build_with("web")?;
    ensure!(bytes <= MAX_PAGE_BYTES, "the page has {bytes} bytes, which is past the limit of {MAX_PAGE_BYTES}");
    Ok(())
}

/// Such a page is only for tests, so it may have any size.
pub(crate) fn build_quickly() -> Result<()> {
    build_with("web-quick").map(drop)
}

/// Gives the size of the page in bytes.
fn build_with(profile: &str) -> Result<u64> {
    let root = project_root();
    let web = root.join("web");
    Bindgen::new()
        .input_path(wasm::build(profile)?)
        .out_name("engine")
        .web(true)?
        .typescript(true)
        .omit_default_module_path(true)
        .remove_name_section(true)
        .generate(web.join("generated"))?;
    fs::write(web.join("generated/licences.txt"), licences::of_libraries(wasm::PACKAGE, wasm::TARGET)?)?;
    run_npm_script(&web, "build")?;

    let bytes = fs::metadata(root.join("target/web/toolchain.html"))?.len();
    println!("Built target/web/toolchain.html, {:.2} MB", bytes as f64 / 1e6);
    Ok(bytes)
}
