import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { defineConfig } from "@playwright/test";
import { FIREFOX_DOWNLOADS } from "./tests/student.ts";

/** The first of these programs that is on the PATH. Without one, Playwright looks in its own places. */
function onPath(...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const candidates = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  return candidates.find((path) => existsSync(path));
}

export default defineConfig({
  outputDir: "../target/web-tests",
  reporter: "list",
  forbidOnly: true,
  workers: 1,
  timeout: 120_000,
  expect: { timeout: 15_000 },
  use: {
    viewport: { width: 1366, height: 768 },
    actionTimeout: 15_000,
    launchOptions: {
      executablePath: process.env.CHROMIUM ?? onPath("chromium", "chromium-browser", "google-chrome"),
      args: ["--disable-quic"],
    },
  },
  projects: [
    { name: "tests", testDir: "tests" },
    {
      name: "firefox",
      testDir: "tests",
      testMatch: /\/(drafts|layout|practising|running|stepping|tables|writing)\.spec/,
      // Those tests print or double-click, and Playwright can do neither in Firefox.
      grepInvert: /@chromium/,
      // This channel drives an ordinary Firefox, through WebDriver BiDi. Playwright is held at 1.64, because
      // later versions start with a command that Firefox 153 lacks.
      use: {
        browserName: "firefox",
        channel: "moz-firefox",
        launchOptions: { executablePath: onPath("firefox-esr", "firefox"), downloadsPath: FIREFOX_DOWNLOADS },
      },
    },
    { name: "webkit", testDir: "webkit" },
    { name: "bench", testDir: "tasks", testMatch: "bench.ts", timeout: 600_000 },
    { name: "picture", testDir: "tasks", testMatch: "picture.ts" },
  ],
});
