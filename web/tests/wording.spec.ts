// Messages name the page's own settings and buttons, and never a flag or a key.

import { expect, test } from "./student.ts";

const ENDLESS = [
  "L BC ANY, L | END",
  "P START 0 | L LDA N | J L | N WORD 1 | END P",
  "P START 0 | BALR 12,0 | USING *,12 | L LA 1,1 | B L | END",
];

test("a run's fault names the setting that would mend it", async ({ student, page }) => {
  await student.write("STOP | END");
  await student.set("Steps of a run", "50");
  for (const program of ENDLESS) {
    await student.write(program);
    await student.run();
    await expect(page.getByRole("main")).toContainText("raise the setting “Steps of a run”");
    await student.press(/^Explain E/);
    await expect(page.getByRole("dialog")).toContainText("unless another limit is set.");
    await expect(page.getByRole("dialog")).not.toContainText("--max-steps");
    await student.keys("Escape");
  }
});

test("a message names a setting by its label, and a student's own text stays", async ({ student, page }) => {
  const label = "A macro may be called above its definition";
  await student.write("M | STOP | MACRO | M | MNOTE 'use `--macro-passes 2` {}' | MEND | END");
  await expect(page.locator(".messages").first()).toContainText(`use the setting “${label}”`);
  await student.set(label, true);
  await expect(page.locator(".messages").first()).toContainText("use --macro-passes 2 {}");
});

test("the stepper names its buttons", async ({ student }) => {
  await student.write("STOP | END");
  await student.step();
  await expect(student.status("What happened")).toContainText("Press “Next” to give");
  await student.keys("3");
  await expect(student.status("What happened")).toContainText("or “Continue” to run on");
  await student.press("Continue");
  await expect(student.status("What happened")).toContainText("press “To the start” to start again");
});

test("the reason for a mark names a setting", async ({ student, page }) => {
  await student.write("START 100 | STOP | N DS 1 | END");
  await student.press("Tables");
  await student.press("Fill in IC1 myself");
  await page.locator(".sheet tbody tr").nth(2).getByRole("textbox").last().fill("(DL,01) (C,1)");
  await student.keys("Tab");
  await expect(page.locator(".remark")).toContainText("use the setting “In my answers, DS is (DL,01)”");
});
