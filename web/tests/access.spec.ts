import type { Page } from "@playwright/test";
import axe from "axe-core";
import { expect, test } from "./student.ts";

/** What axe finds against WCAG 2.1 AA and its own best practice, and whether the page is wider than the screen. */
async function faults(page: Page): Promise<string[]> {
  await page.evaluate(axe.source);
  return page.evaluate(async () => {
    const { violations } = await (window as unknown as { axe: typeof axe }).axe.run();
    const found = violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html.slice(0, 120)}`));
    const isTooWide = [...document.querySelectorAll("html, main, .top, .dialog-body")].some(
      (box) => box.scrollWidth > box.clientWidth,
    );
    return isTooWide ? [...found, "the page scrolls sideways"] : found;
  });
}

for (const [width, height, colorScheme] of [
  [390, 844, "dark"],
  [1366, 768, "light"],
  [1920, 1080, "dark"],
] as const) {
  test(`every view has labels and contrast, and fits, at ${width} pixels in ${colorScheme}`, async ({
    student,
    page,
  }) => {
    await page.setViewportSize({ width, height });
    await page.emulateMedia({ colorScheme });
    const found: string[] = [];
    const look = async (where: string) => found.push(...(await faults(page)).map((fault) => `${where}: ${fault}`));

    await student.run();
    await look("write");
    for (const dialog of [/^Examples/, "Settings", "Share", "Help", "File options", "Add a file"]) {
      await student.press(dialog);
      await look(String(dialog));
      await student.keys("Escape");
    }
    await student.step();
    for (const stage of ["1", "2", "3"]) {
      await student.keys(stage, "End", "b", "b", "b", "b", "ArrowUp");
      await look(`stage ${stage}`);
    }
    await student.press("Check my answer");
    await page.getByLabel("address, row 1").fill("1");
    await student.keys("Tab");
    await expect(student.status("Score")).toContainText("1 wrong");
    await look("fill in");
    await student.press("Decode");
    await page.getByLabel("Instruction").fill("032600");
    await page.getByText("On SIC/XE").waitFor();
    await look("decode");
    await student.press("Practise");
    await page.getByRole("combobox", { name: "Topic" }).selectOption("pass2");
    await page.getByText(/^Features/).click();
    await page.getByLabel("word, row 1", { exact: true }).fill("1");
    await student.keys("Tab");
    await student.button("Step through it").waitFor();
    await look("practise");
    await student.choose("macro_mistake");
    await student.press("Tables");
    await page.getByRole("table", { name: "LISTING" }).waitFor();
    await look("tables");
    await student.open({
      "a.toml": "version = 1 | settings.strict = true",
      "mot.txt": "ADD 2 | SUB 1 | DIV 30 | 7 7 7",
    });
    await page.getByText("Edit a.toml").click();
    await look("course");
    await student.keys("Escape");
    await look("example under a course");
    await student.press("Write and run");
    await student.write("STORE N | END");
    await student.button("Copy these lines").waitFor();
    await look("lines for a course");
    await student.press("Settings");
    await look("settings under a course");
    expect(found).toEqual([]);
  });
}

test("the keyboard alone chooses, edits, runs and steps", async ({ student, page }) => {
  const tabTo = async (name: string | RegExp, key = "Tab"): Promise<void> => {
    const target = name === "editor" ? student.editor : student.button(name);
    for (let presses = 0; presses < 40 && !(await target.evaluate((it) => it === document.activeElement)); presses++) {
      await student.keys(key);
    }
    await expect(target).toBeFocused();
  };
  await tabTo(/^Examples/);
  await student.keys("Enter");
  await tabTo("New program");
  await student.keys("Enter");
  await tabTo("editor");
  await page.keyboard.type("PRINT\tX\nPRINT\tX\nSTOP\nX DC 8\nEND");
  await student.keys("Escape");
  await tabTo("Run");
  await student.keys("Enter");
  await expect(student.output).toHaveText("8 8");
  await tabTo("Step through", "Shift+Tab");
  await student.keys("Enter");
  await expect(page.getByRole("grid", { name: "Source" })).toBeFocused();
  await student.keys("ArrowDown", " ", "3", "c");
  await expect(student.rows("Input and output")).toHaveText(["8"]);
  await student.keys("e");
  await expect(student.editor).toBeFocused();
});

test("the theme can be chosen, and is remembered", async ({ student, page }) => {
  await student.press("Dark theme");
  await page.reload();
  await expect(page.locator("html")).toHaveCSS("color-scheme", "dark");
});
