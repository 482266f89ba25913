// The System/360, which has no input, and whose code has several notations.

import { expect, test } from "./student.ts";

const PROGRAM = "P START 0 | * USING *,15 | * L 1,V | * ST 1,W | * BR 14 | V DC F'7' | W DS F | * END";

test("a program for the 360 runs and steps without a field for input", async ({ page, student }) => {
  await student.write(PROGRAM);
  await expect(page.locator(".status-bar")).toContainText("System/360");
  await expect(page.getByLabel("Input")).toHaveCount(0);
  await expect(await student.run()).toContainText("W = 7");
  await student.step();
  await expect(page.getByLabel("Input", { exact: true })).toHaveCount(0);
  await student.keys("2", ...Array(11).fill("ArrowRight"));
  await expect(student.status("What happened")).toContainText("the displacement is 12 − 0 = 12");
  await expect(student.rows("BT").first()).toContainText("15");
});

test("a blank table of code takes an extended mnemonic, but not the source", async ({ page, student }) => {
  await student.write(PROGRAM);
  await student.press("Tables");
  await student.press("Fill in Code myself");
  for (const [row, text] of ["L 1,V", "ST 1,16(,15)", "BR 14"].entries()) {
    await page.getByLabel(`explicit, row ${row + 1}`).fill(text);
    await student.keys("Tab");
  }
  await expect(student.status("Score")).toContainText(/^2 of \d+ right, 1 wrong/);
});
