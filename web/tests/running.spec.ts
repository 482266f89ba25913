import { expect, test } from "./student.ts";

const ENDLESS_MACRO = "MACRO | SPIN | .AGAIN ANOP | &I SET &I+1 | AIF (&I GT 0) .AGAIN | MEND | SPIN | END";

test("a missing value is asked for", async ({ student, page }) => {
  await student.choose("gcd");
  const input = student.input;
  await input.fill("48");
  await student.keys("Control+Enter");
  await expect(page.getByLabel(/^A value for/)).toBeFocused();
  await page.keyboard.type("abc\n");
  await expect(page.locator(".run-panel")).toContainText("cannot be read");
  await page.keyboard.type("18\n");
  await expect(student.output).toHaveText("6");
  await expect(input).toHaveValue("48 18");
});

test("a value that is typed but not entered is kept", async ({ student, page }) => {
  await student.choose("gcd");
  await student.input.fill("");
  await student.run();
  await page.getByLabel(/^A value for/).fill("48");
  await student.press("Run");
  await page.getByLabel(/^A value for/).fill("18");
  await student.keys("Control+Enter");
  await expect(student.output).toHaveText("6");
  await expect(student.input).toHaveValue("48 18");
});

test("a fault is shown with its line and the variables", async ({ student, page }) => {
  await student.write("MOVER AREG, ='6' | DIV AREG, Z | STOP | Z DC 0 | END");
  await student.run();
  await expect(student.status("Outcome")).toContainText("A fault");
  await expect(page.locator(".run-panel .messages")).toContainText(/zero.*Line 2/);
  await expect(page.locator(".variables")).toContainText("AREG6");
});

test("an endless loop shows its output, leaves the page live, and can be stopped", async ({ student }) => {
  await student.write("PRINT X | A MOVER AREG, X | BC ANY, A | X DC 77 | END");
  await student.set(/Steps of a run/, "0");
  await student.press("Run");
  await expect(student.output).toHaveText("77");
  await student.write("PRINT X | STOP | X DC 5 | END");
  await expect(student.editor.locator(".token-operation").nth(1)).toHaveText("STOP");
  await student.press("Stop");
  await expect(student.status("Outcome")).toHaveText("You stopped the run.");
  await expect(await student.run()).toHaveText("5");
});

test("endless output ends at a limit, and can be downloaded", async ({ student }) => {
  await student.write("A PRINT X | BC ANY, A | X DC 1234567 | END");
  await student.run();
  await expect(student.status("Outcome")).toContainText("limit of 1 MiB");
  expect(String(await student.download("Download all"))).toBe("1234567\n".repeat(1 << 17));
});

test("an endless expansion can be stopped in each view, and gives way to an edit", async ({ student, page }) => {
  await student.set(/Steps of an expansion/, "0");
  await student.write(ENDLESS_MACRO);
  await student.press("Stop");
  await expect(page.locator(".editor-card")).toContainText("Stopped.");
  for (const view of ["Step", "Tables"]) {
    await student.press(view);
    await student.press("Stop");
    await expect(page.locator("main > :last-child")).toContainText(/stopped/i);
  }
  await student.write(`${ENDLESS_MACRO} `);
  await expect(student.button("Stop")).toHaveCount(2);
  await student.write("STOP | END");
  await expect(page.locator(".status-bar")).toContainText("No errors");
  await expect(page.getByRole("table", { name: "CODE" })).toBeVisible();
});

test("with its limit, endless or deeply nested input ends in a message", async ({ student, page }) => {
  const nested = `${"(".repeat(5000)}1${")".repeat(5000)}`;
  for (const source of [
    ENDLESS_MACRO,
    "MACRO | R | R | MEND | R | END",
    `&X SET ${nested} | END`,
    `P START 0 | LDA #${nested} | END`,
  ]) {
    await student.write(source);
    await student.run();
    await expect(student.status("Outcome")).toContainText("has errors");
    await expect(page.locator(".messages .error").first()).toContainText(/Explain E\d+/);
  }
});

test("many lines of output are not drawn one by one", async ({ student, page }) => {
  await student.write("A ADD AREG, ='1' | PRINT AREG | COMP AREG, ='2000' | BC LT, A | STOP | END");
  const changes = await page.locator(".run-panel").evaluateHandle((panel) => {
    const seen = { count: 0 };
    new MutationObserver(() => seen.count++).observe(panel, { subtree: true, childList: true, characterData: true });
    return seen;
  });
  await expect(await student.run()).toContainText("1999 2000");
  expect(await changes.evaluate((seen) => seen.count)).toBeLessThan(500);
});

test("on a phone the output comes into view", async ({ student, page }) => {
  await page.setViewportSize({ width: 390, height: 700 });
  await expect(await student.run()).toBeInViewport();
});
