// The packaged extension in code-server, which is VS Code served to a browser. It must be on the PATH.

import { execFileSync, spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test as base, expect, type Page } from "@playwright/test";
import { EXTENSION, PROGRAM } from "./shared.ts";

const FILE = "my sum é.asm";
const SOURCE =
  "        START   100\n        READ    N\n        PRNT    N\n        STOP\nN       DS      1\n        END\n";

const test = base.extend<{ home: string }>({
  home: async ({ page }, use) => {
    const home = mkdtempSync(join(tmpdir(), "toolchain-"));
    for (const folder of ["lab", "data/User"]) mkdirSync(join(home, folder), { recursive: true });
    writeFileSync(join(home, "lab", FILE), SOURCE);
    writeFileSync(join(home, "lab/other.asm"), "_start: mov eax, 1\n");
    const settings = {
      "workbench.startupEditor": "none",
      "terminal.integrated.gpuAcceleration": "off",
      "chat.disableAIFeatures": true,
    };
    writeFileSync(join(home, "data/User/settings.json"), JSON.stringify(settings));

    const env = { ...process.env, HOME: home, EXTENSIONS_GALLERY: "{}" };
    const data = ["--user-data-dir", join(home, "data")];
    execFileSync("code-server", [...data, "--install-extension", join(EXTENSION, "out/toolchain.vsix")], { env });
    const flags =
      "--auth none --bind-addr 127.0.0.1:0 --disable-telemetry --disable-update-check --disable-workspace-trust";
    const server = spawn("code-server", [...data, ...flags.split(" ")], { env, detached: true });
    const address = await new Promise<string>((found) =>
      server.stdout.on("data", (text) =>
        String(text)
          .match(/http:\/\/127.0.0.1:\d+/)
          ?.forEach(found),
      ),
    );
    await page.route(
      (url) => url.origin !== address,
      (route) => route.abort(),
    );
    await page.goto(`${address}/?folder=${join(home, "lab")}`);
    await use(home);
    if (server.pid) process.kill(-server.pid, "SIGKILL");
    rmSync(home, { recursive: true, maxRetries: 5 });
  },
});

async function command(page: Page, title: string): Promise<void> {
  await page.keyboard.press("F1");
  await page.keyboard.type(title);
  await page.locator(".quick-input-list .monaco-list-row", { hasText: title }).first().click();
}

async function locateProgram(page: Page): Promise<void> {
  await page.locator(".notifications-toasts").getByRole("button", { name: "Locate the Program" }).click();
  await expect(page.locator(".quick-input-list .monaco-list-row").first()).toBeVisible();
  await page.locator(".quick-input-box input").fill(PROGRAM);
  await expect(page.locator(".quick-input-list")).toContainText("deps");
  await page.keyboard.press("Enter");
}

test("the program is located in a folder whose settings came from another computer", async ({ page, home }) => {
  const settings = { "toolchain.path": "/home/teacher/toolchain", "files.associations": { "*.asm": "toolchain" } };
  mkdirSync(join(home, "lab/.vscode"));
  writeFileSync(join(home, "lab/.vscode/settings.json"), JSON.stringify(settings));
  await page.reload();
  await page.getByRole("treeitem", { name: FILE }).click();
  await expect(page.locator(".notifications-toasts")).toContainText("is not at /home/teacher/toolchain");
  await locateProgram(page);
  await expect(page.locator(".squiggly-error")).toHaveCount(1);
});

test("a student sets it up, mends a program, and runs it", async ({ page, home }) => {
  const [notices, editor] = [
    page.locator(".notifications-toasts"),
    page.locator(".editor-instance .view-lines").first(),
  ];
  const word = (text: string) => editor.locator("span span", { hasText: new RegExp(`^\\s*${text}\\s*$`) }).first();

  await page.getByRole("treeitem", { name: "other.asm" }).click();
  await expect(page.locator("#status\\.editor\\.mode")).toContainText("Plain Text");
  await page.getByRole("treeitem", { name: FILE }).click();
  await notices.getByRole("button", { name: "Use toolchain" }).click();
  await expect(notices).toContainText("is not on the PATH");
  await locateProgram(page);

  await expect(page.locator(".squiggly-error")).toHaveCount(1);
  await expect(editor).toContainText(/LC.102/);
  await word("PRNT").click();
  await page.keyboard.press("Control+.");
  await expect(page.locator(".action-widget").first()).toContainText("PRINT");
  await page.keyboard.press("Enter");
  await expect(page.locator(".squiggly-error")).toHaveCount(0);

  await word("N").click();
  await page.keyboard.press("F2");
  await page.locator(".rename-input").fill("TOTAL");
  await page.keyboard.press("Enter");
  await expect(editor).toContainText(/PRINT\s+TOTAL/);
  await word("READ").hover();
  await expect(page.locator(".monaco-hover").first()).toContainText("+09 0 103");

  await command(page, "toolchain: Run");
  const terminal = page.locator(".terminal-wrapper.active .xterm-rows");
  await expect(terminal).toContainText("TOTAL");
  await page.keyboard.type("-0042\n");
  await expect(terminal).toContainText("-42");
  expect(readFileSync(join(home, "lab", FILE), "utf8")).toContain("PRINT    TOTAL");

  await command(page, "toolchain: Show Tables");
  await expect(page.locator(".editor-instance .view-lines").last()).toContainText("SYMTAB");
  await page.getByRole("treeitem", { name: FILE }).click();
  await page.screenshot({ path: test.info().outputPath("editor.png") });
  await page.getByRole("button", { name: "Step Through" }).click();
  await expect(page.locator(".editor-instance .xterm-rows")).toContainText(/Assemble/i);
});
