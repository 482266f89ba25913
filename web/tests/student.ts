// What a person does on the page. Each test also fails if the page throws, breaks its policy or makes a request.

import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { test as base, expect, type Locator, type Page } from "@playwright/test";

export { expect };

export const ROOT = join(import.meta.dirname, "../..");
export const PAGE_FILE = join(ROOT, "target/web/toolchain.html");
/** Firefox saves its downloads here, and Playwright does not hear of them. */
export const FIREFOX_DOWNLOADS = join(ROOT, "target/web-downloads");
export const PAGE = pathToFileURL(PAGE_FILE).href;

/** What the command line of `cargo build` prints. */
export function commandLine(...words: string[]): { stdout: string; stderr: string } {
  const result = spawnSync(join(ROOT, "target/debug/toolchain"), words, { encoding: "utf8", input: "" });
  if (result.error) throw result.error;
  return result;
}

/** A program is written on one line, with ` | ` between its lines. */
export function lines(source: string): string {
  return source.replaceAll(" | ", "\n");
}

export class Student {
  constructor(readonly page: Page) {}

  get isInFirefox(): boolean {
    return this.page.context().browser()?.browserType().name() === "firefox";
  }

  get editor(): Locator {
    return this.page.getByRole("textbox", { name: /^Source of/ });
  }

  get output(): Locator {
    return this.page.getByRole("region", { name: "Output" });
  }

  get notices(): Locator {
    return this.page.locator(".notices");
  }

  get input(): Locator {
    return this.page.getByRole("textbox", { name: "Input", exact: true });
  }

  status(name: "Outcome" | "What happened" | "Score" | "Marks" | "Verdict"): Locator {
    return this.page.getByRole("status", { name });
  }

  button(name: string | RegExp): Locator {
    return this.page.getByRole("button", { name, exact: true });
  }

  rows(pane: string): Locator {
    return this.page.getByRole("grid", { name: pane, exact: true }).locator("tbody tr");
  }

  async visit(fragment = ""): Promise<void> {
    await this.page.goto(PAGE + fragment);
    await this.editor.waitFor();
  }

  async press(name: string | RegExp): Promise<void> {
    await this.button(name).click();
  }

  async keys(...keys: string[]): Promise<void> {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  async choose(program: string): Promise<void> {
    await this.press(/^Examples/);
    await this.page.getByRole("dialog").getByText(program, { exact: true }).first().click();
  }

  /** Replaces the text of the editor. */
  async write(source: string): Promise<void> {
    await this.editor.focus();
    await this.keys("Control+A");
    // In Firefox, Playwright only imitates the insertion, and leaves an empty line in front of it.
    if (this.isInFirefox)
      await this.page.evaluate((text) => document.execCommand("insertText", false, text), lines(source));
    else await this.page.keyboard.insertText(lines(source));
  }

  async run(): Promise<Locator> {
    await this.press("Run");
    await expect(this.status("Outcome")).not.toHaveText(/^$|Running/, { timeout: 60_000 });
    return this.output;
  }

  async step(): Promise<void> {
    await this.press("Step");
    await expect(this.page.getByRole("grid").first()).toBeFocused();
  }

  async set(label: string | RegExp, value: string | true): Promise<void> {
    await this.press("Settings");
    const control = this.page.getByRole("dialog").getByLabel(label);
    if (value === true) await control.check();
    else if (await control.evaluate((element) => element.tagName === "SELECT")) await control.selectOption(value);
    else await control.fill(value);
    await this.press("Done");
  }

  /** Answers the file dialog that a button opens. */
  async open(files: Record<string, string | Buffer>, button: string | RegExp = "Open"): Promise<void> {
    const [chooser] = await Promise.all([this.page.waitForEvent("filechooser"), this.press(button)]);
    const buffer = (content: string | Buffer): Buffer =>
      typeof content === "string" ? Buffer.from(lines(content)) : content;
    await chooser.setFiles(
      Object.entries(files).map(([name, content]) => ({ name, mimeType: "text/plain", buffer: buffer(content) })),
    );
  }

  async download(button: string | RegExp): Promise<Buffer> {
    if (this.isInFirefox) return this.downloadInFirefox(button);
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.press(button)]);
    return readFileSync(await download.path());
  }

  private async downloadInFirefox(button: string | RegExp): Promise<Buffer> {
    rmSync(FIREFOX_DOWNLOADS, { recursive: true, force: true });
    mkdirSync(FIREFOX_DOWNLOADS);
    await this.press(button);
    // An empty file keeps the name until the whole of the download takes its place.
    const saved = (): Buffer[] =>
      readdirSync(FIREFOX_DOWNLOADS)
        .filter((name) => !name.endsWith(".part"))
        .map((name) => readFileSync(join(FIREFOX_DOWNLOADS, name)));
    await expect(() => expect(saved()[0]?.length).toBeGreaterThan(0)).toPass({ timeout: 15_000 });
    return Buffer.concat(saved());
  }
}

export const test = base.extend<{ student: Student }>({
  student: async ({ page }, use) => {
    const problems: string[] = [];
    page.on("pageerror", (error) => problems.push(error.message));
    page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
    page.context().on("request", (request) => {
      const isOwn = request.isNavigationRequest() || /^(blob|data):/.test(request.url());
      if (!isOwn) problems.push(`a request for ${request.url()}`);
    });
    const student = new Student(page);
    await student.visit();
    await use(student);
    expect(problems).toEqual([]);
  },
});
