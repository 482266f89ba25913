import { expect, test } from "./student.ts";

test("a hover shows what a call generates, as text", async ({ student, page }) => {
  await student.write(
    "; <b>Twice</b> | MACRO | TWICE &R | PRINT &R | PRINT &R | MEND | START 7 | TWICE AREG | STOP | END",
  );
  await student.editor.locator(".cm-line", { hasText: "TWICE AREG" }).locator(".token-macro").hover();
  await expect(page.locator(".assistance")).toContainText("<b>Twice</b>This call generates 2 statements:");
  await expect(page.locator(".assistance pre").last()).toHaveText(/8 +\+10 1 000 +PRINT +AREG$/);
});

test("a word is completed only once it has been picked", async ({ student, page }) => {
  await student.write("TOTAL DC 5 | ");
  const offered = page.getByRole("listbox").getByRole("option");
  await page.keyboard.type("PRINT TO");
  await expect(offered).toHaveText(["TOTALat 0, and holds 5"]);
  await student.keys("ArrowDown", "Enter", "Enter");
  await page.keyboard.type("STO");
  await expect(offered.first()).toContainText("STOP");
  await student.keys("Enter");
  await expect(student.editor.locator(".cm-line")).toHaveText(["TOTAL DC 5", "PRINT TOTAL", "STO", ""]);
});

test("a fix is made from the list or from the underline, and can be undone", async ({ student, page }) => {
  await student.write("; é😀 | PRNT N | STOP | N DC 4 | END");
  await student.press("Write PRINT");
  await expect(await student.run()).toHaveText("4");
  await student.editor.press("Control+Z");
  await student.editor.locator(".cm-lintRange-error").hover();
  await page.locator(".cm-diagnosticAction").click();
  await expect(student.editor).toContainText("PRINT N");
});

test("a fix for a library opens that file", async ({ student }) => {
  await student.open({ "lib.asm": "MACRO | SHOW &X | PRNT &X | MEND", "main.asm": "SHOW N | STOP | N DC 3 | END" });
  await student.press("Write PRINT");
  await expect(student.editor).toContainText("PRINT &X");
  await expect(await student.run()).toHaveText("3");
});

test("the list goes after a whole word, and does not keep the keyboard in the editor", async ({ student, page }) => {
  await student.write("STOP | ");
  await page.keyboard.type("EN");
  await expect(page.getByRole("listbox")).toBeVisible();
  await page.keyboard.type("D");
  await expect(page.getByRole("listbox")).toBeHidden();
  await page.keyboard.type("\nMO");
  await expect(page.getByRole("listbox")).toBeVisible();
  await student.keys("Escape", "Tab");
  await expect(student.editor).not.toBeFocused();
});
