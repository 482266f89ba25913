import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import type { Plugin } from "vite";

const NAME = "virtual:engine";

/** Offers the WebAssembly module as a string: compressed, and then in base 64. */
export function engineModule(): Plugin {
  return {
    name: "engine-module",
    resolveId: (id) => (id === NAME ? `\0${NAME}` : null),
    load(id) {
      if (id !== `\0${NAME}`) return null;
      const module = readFileSync(new URL("../generated/engine_bg.wasm", import.meta.url));
      return `export default "${gzipSync(module, { level: 9 }).toString("base64")}";`;
    },
  };
}
