// These are generated from the Rust types in `web/engine`.
export type * from "../../generated/engine.js";
