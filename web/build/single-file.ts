import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import type { Plugin } from "vite";

export const LICENCES = "licences.md";
const FONTS = ["inter", "jetbrains-mono"];

/** Only the page's own script may run, and nothing may be fetched. CodeMirror writes styles, so those are allowed. */
function securityPolicy(script: string): string {
  const hash = createHash("sha256").update(script).digest("base64");
  return [
    "default-src 'none'",
    `script-src 'sha256-${hash}' 'wasm-unsafe-eval'`,
    "worker-src blob:",
    "style-src 'unsafe-inline'",
    "img-src data:",
    "font-src data:",
    "base-uri 'none'",
    "form-action 'none'",
  ].join("; ");
}

/** Vite lists the licences of the scripts that it bundles, but not those of the fonts. */
function fontLicences(): string {
  const licence = (font: string) => new URL(`../node_modules/@fontsource-variable/${font}/LICENSE`, import.meta.url);
  return FONTS.map((font) => `\n## ${font}\n\n${readFileSync(licence(font), "utf8")}`).join("");
}

function engineLicences(): string {
  return `\n## The engine\n\n${readFileSync(new URL("../generated/licences.txt", import.meta.url), "utf8")}`;
}

/** Replaces all that Vite has built by one page that holds it. */
export function singleFile(fileName: string): Plugin {
  return {
    name: "single-file",
    enforce: "post",
    generateBundle: {
      order: "post",
      handler(_options, bundle) {
        const take = (ending: string): string => {
          const file = Object.values(bundle).find((file) => file.fileName.endsWith(ending));
          if (!file) return this.error(`the build has no ${ending} file`);
          delete bundle[file.fileName];
          return file.type === "chunk" ? file.code : Buffer.from(file.source).toString();
        };
        // HTML would end the script at these letters, even within one of its strings.
        const script = take(".js").replace(/<(\/script|!--)/gi, "\\x3c$1");
        const licences = (take(LICENCES) + fontLicences() + engineLicences()).replaceAll(/-{2,}/g, "-");
        const policy = `<meta http-equiv="Content-Security-Policy" content="${securityPolicy(script)}" />`;
        const source = take(".html")
          .replace(/\s*<script[^>]*><\/script>/, "")
          .replace(/<link rel="stylesheet"[^>]*>/, () => `<style>${take(".css")}</style>`)
          .replace("<title>", () => `${policy}\n    <title>`)
          .replace("</body>", () => `<script type="module">${script}</script>\n<!--\n${licences}\n-->\n</body>`);
        const rest = Object.keys(bundle);
        if (rest.length > 0) this.error(`these are not part of the page: ${rest.join(", ")}`);
        this.emitFile({ type: "asset", fileName, source });
      },
    },
  };
}
