import { defineConfig } from "vite";
import { engineModule } from "./build/engine-module.ts";
import { LICENCES, singleFile } from "./build/single-file.ts";

export default defineConfig({
  plugins: [engineModule(), singleFile("toolchain.html")],
  logLevel: "warn",
  build: {
    outDir: "../target/web",
    emptyOutDir: true,
    // These are the last versions that run on Windows 7, which some labs still have.
    target: ["chrome109", "firefox115", "safari16.4"],
    assetsInlineLimit: Number.POSITIVE_INFINITY,
    chunkSizeWarningLimit: Number.POSITIVE_INFINITY,
    modulePreload: false,
    license: { fileName: LICENCES },
  },
});
