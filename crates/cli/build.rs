//! Windows gives a program 1 MiB of stack, and the parsers' limits on nesting were chosen for the 8 of other systems.

const STACK_BYTES: usize = 8 << 20;

fn main() {
    let setting = |name| std::env::var(name).unwrap_or_default();
    match (setting("CARGO_CFG_TARGET_OS").as_str(), setting("CARGO_CFG_TARGET_ENV").as_str()) {
        ("windows", "msvc") => println!("cargo::rustc-link-arg-bins=/STACK:{STACK_BYTES}"),
        ("windows", _) => println!("cargo::rustc-link-arg-bins=-Wl,--stack,{STACK_BYTES}"),
        _ => {}
    }
    println!("cargo::rerun-if-changed=build.rs");
}
