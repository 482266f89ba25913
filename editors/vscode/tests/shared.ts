import { join } from "node:path";

export const EXTENSION = join(__dirname, "..");
export const ROOT = join(EXTENSION, "../..");
/** What `cargo build` makes. */
export const PROGRAM = join(ROOT, "target/debug/toolchain");
