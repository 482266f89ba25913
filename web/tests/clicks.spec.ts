// A double click counts as one click, whatever has come under the pointer by then.

import type { Locator } from "@playwright/test";
import { expect, test } from "./student.ts";

/** The second click waits until the first has had its effect, as that of a hand does. */
async function doubleClick(button: Locator, effect: () => Promise<void>): Promise<void> {
  const { mouse } = button.page();
  await button.click();
  await effect();
  await mouse.down({ clickCount: 2 });
  await mouse.up({ clickCount: 2 });
}

test("on a bin it deletes one draft", async ({ student, page }) => {
  await student.open({ "a.asm": "STOP", "b.asm": "STOP", "c.asm": "STOP", "d.asm": "STOP" });
  await expect(student.notices).toContainText("4 programs");
  await student.press(/^Examples/);
  const drafts = page.getByRole("list", { name: "Drafts" }).getByRole("listitem");
  for (const left of [3, 2]) {
    await doubleClick(student.button(/^Delete/).nth(1), () => expect(drafts).toHaveCount(left));
    await expect(drafts).toHaveCount(left);
  }
  await doubleClick(student.button("Undo"), () => expect(drafts).toHaveCount(3));
  await expect(drafts).toHaveCount(3);
});

test("on Run, Stop, Continue and Pause it does not undo itself", async ({ student }) => {
  await student.write("A ADD AREG, ='0' | BC ANY, A | END");
  await student.set(/Steps of a run/, "0");
  const toggle = async (from: string, to: string): Promise<void> => {
    await doubleClick(student.button(from), () => expect(student.button(to)).toBeVisible());
    await expect(student.button(to)).toBeVisible();
  };
  await toggle("Run", "Stop");
  await toggle("Stop", "Run");
  await expect(student.status("Outcome")).toHaveText("You stopped the run.");
  await student.step();
  await student.keys("3");
  await toggle("Continue", "Pause");
  await toggle("Pause", "Continue");
  await expect(student.status("What happened")).toContainText("Paused.");
});

test("it leaves a dialog open, and does not reach through one that it closes", async ({ student, page }) => {
  for (const name of [/^Examples/, "Settings", "Share", "Help", "File options"]) {
    await doubleClick(student.button(name), () => expect(page.getByRole("dialog")).toBeVisible());
    await expect(page.getByRole("dialog")).toBeVisible();
    await student.keys("Escape");
  }
  await student.press(/^Examples/);
  await doubleClick(student.button("New program"), () => expect(student.editor).toBeFocused());
  await expect(student.editor).toBeFocused();
});

test("it sets a breakpoint, but on Next it takes two steps", async ({ student, page }) => {
  await student.write("STOP | STOP | STOP | END");
  await student.step();
  await student.button("Breakpoint on line 3").dblclick();
  await student.button("Next").dblclick();
  await expect(page.getByRole("slider")).toHaveValue("2");
  await expect(student.button("Breakpoint on line 3")).toHaveAttribute("aria-pressed", "true");
});
