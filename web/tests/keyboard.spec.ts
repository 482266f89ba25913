import type { Page } from "@playwright/test";
import { expect, test } from "./student.ts";

/** Presses the key that has this Latin letter on a US keyboard, while another layout makes it give `key`. */
async function pressAs(page: Page, latin: string, key: string, ctrlKey = false): Promise<void> {
  const capital = latin.toUpperCase();
  const init = { key, code: `Key${capital}`, keyCode: capital.charCodeAt(0), shiftKey: latin === capital, ctrlKey };
  await page.locator(":focus").dispatchEvent("keydown", init);
}

for (const [layout, keys] of Object.entries({
  Cyrillic: { s: "ы", o: "щ", z: "я", c: "с", C: "С" },
  Gujarati: { s: "ે", o: "દ", z: "ૅ", c: "મ", C: "ણ" },
})) {
  test(`the shortcuts work on a ${layout} keyboard`, async ({ student, page }) => {
    await student.write("; a slip");
    const [download] = await Promise.all([page.waitForEvent("download"), pressAs(page, "s", keys.s, true)]);
    expect(download.suggestedFilename()).toBe("macro_parameters.asm");
    await pressAs(page, "z", keys.z, true);
    await expect(student.editor).toContainText("CALC");

    await student.editor.click();
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), pressAs(page, "o", keys.o, true)]);
    await chooser.setFiles({ name: "a.asm", mimeType: "text/plain", buffer: Buffer.from("STOP\nSTOP\nEND") });
    await expect(student.button("a.asm")).toBeVisible();

    await student.step();
    const slider = page.getByRole("slider");
    await pressAs(page, "s", keys.s);
    await expect(slider).toHaveValue("1");
    await pressAs(page, "C", keys.C);
    await expect(slider).toHaveValue("0");
  });
}

test("a Latin letter counts as itself, wherever its key is", async ({ student, page }) => {
  await student.step();
  await pressAs(page, "b", "s");
  await expect(page.getByRole("slider")).toHaveValue("1");
});

test("Escape and then Tab leaves the editor and its text alone", async ({ student, page }) => {
  await student.write("STOP | END");
  const leavesAfter = async (...keys: string[]): Promise<void> => {
    await student.editor.focus();
    await student.keys(...keys);
    await expect(student.editor).not.toBeFocused();
    expect(await student.editor.locator(".cm-line").allTextContents()).toEqual(["STOP", "END"]);
  };
  await leavesAfter("Control+A", "Escape", "Tab");
  await leavesAfter("Control+A", "Escape", "Shift+Tab");
  await leavesAfter("Control+Home", "Shift+End", "Control+F", "Escape", "Tab");

  await student.editor.press("Escape");
  await page.clock.setFixedTime(Date.now() + 60_000);
  await leavesAfter("Tab");

  await student.editor.press("Escape");
  await student.editor.getByText("END").click();
  await student.keys("End", "Tab");
  expect(await student.editor.locator(".cm-line").last().textContent()).toBe("END\t");
});
