// Bundles the extension into one script, and gathers the licences of what is in it.

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";

const { metafile } = buildSync({
  entryPoints: ["src/extension.ts"],
  outfile: "out/extension.js",
  bundle: true,
  minify: true,
  platform: "node",
  target: "node18",
  external: ["vscode"],
  metafile: true,
});

const packages = new Set(Object.keys(metafile.inputs).flatMap((path) => path.match(/^.*node_modules\/[^/]+/) ?? []));
const licences = ["../..", ...packages].flatMap((folder) => {
  const owner = folder.includes("node_modules") ? folder.replace(/^.*\//, "") : "toolchain";
  const files = readdirSync(folder).filter((name) => /^licen/i.test(name));
  return files.map((name) => `${owner}: ${name}\n\n${readFileSync(join(folder, name), "utf8")}`);
});
writeFileSync("LICENSE.txt", licences.join(`\n${"=".repeat(80)}\n`));
