import { expect, PAGE, Student, test } from "./student.ts";

test("a draft survives a reload, and neither an example nor a link overwrites it", async ({ student, page }) => {
  await student.write("; mine");
  await student.set(/one pass/, true);
  await page.reload();
  await expect(student.editor).toHaveText("; mine");

  await student.choose("macro_parameters");
  await student.write("; another");
  await student.visit("#code=STOP%0AEND");
  await expect(student.button("link.asm")).toBeVisible();
  await student.write("; from the link");
  await expect(page).toHaveURL(PAGE);
  await page.reload();
  await expect(student.editor).toHaveText("; from the link");

  await student.press(/^Examples/);
  const drafts = page.getByRole("list", { name: "Drafts" }).locator("b");
  await expect(drafts).toHaveText(["link.asm", "macro_parameters.asm", "macro_parameters.asm"]);
  await drafts.last().click();
  await expect(student.editor).toHaveText("; mine");
  await student.press("Settings");
  await expect(page.getByLabel(/one pass/)).toBeChecked();
});

test("a deleted draft can be brought back", async ({ student, page }) => {
  await student.write("; mine");
  await student.press(/^Examples/);
  await student.press(/^Delete/);
  await expect(page.getByRole("list", { name: "Drafts" }).locator("b")).toHaveCount(0);
  await student.press("Undo");
  await page.reload();
  await expect(student.editor).toHaveText("; mine");
});

test("two tabs on one draft lose neither's work", async ({ student, page, context }) => {
  await student.write("; first");
  const other = new Student(await context.newPage());
  await other.visit();
  await other.write("; second tab");
  await page.waitForFunction(() => Object.values(localStorage).join().includes("second tab"));
  await student.write("; first tab");
  await expect(student.notices).toContainText("Another tab has changed this draft");
  await Promise.all([page.reload(), other.page.reload()]);
  await expect(student.editor).toHaveText("; first tab");
  await expect(other.editor).toHaveText("; second tab");
});

test("full storage is reported, and the work stays until there is room", async ({ student, page }) => {
  await page.evaluate(() => {
    for (let size = 1 << 22, count = 0; size > 0; count++) {
      try {
        localStorage.setItem(`filler${count}`, "x".repeat(size));
      } catch {
        size >>= 1;
      }
    }
  });
  await student.write("; precious");
  const warning = page.locator(".storage-warning");
  await expect(warning).toContainText("storage is full");
  const asksBeforeLeaving = (): Promise<unknown> =>
    page.evaluate(() => {
      // This is all that Chrome before 119 looks at.
      const event = Object.defineProperty(new Event("beforeunload"), "returnValue", { value: "", writable: true });
      dispatchEvent(event);
      return event.returnValue;
    });
  expect(await asksBeforeLeaving()).toBeTruthy();
  await student.choose("gcd");
  await student.choose("macro_parameters.asm");
  expect(String(await student.download("Save this file"))).toBe("; precious");
  await page.evaluate(() => localStorage.removeItem("filler0"));
  await student.write("; kept");
  await expect(warning).toBeEmpty();
  expect(await asksBeforeLeaving()).toBeFalsy();
});

test("the page works where storage is forbidden", async ({ student, page }) => {
  await page.addInitScript(() => {
    const get = () => {
      throw new DOMException("denied", "SecurityError");
    };
    Object.defineProperties(window, { localStorage: { get }, sessionStorage: { get } });
  });
  await page.reload();
  await student.write("PRINT X | STOP | X DC 4 | END");
  await expect(await student.run()).toHaveText("4");
  await expect(page.locator(".storage-warning")).toContainText("turned off");
});

// This text is what version 1 stores. It must never be changed to suit the code.
const VERSION_1 = `{"version":1,"savedAt":1,"program":{"files":[{"name":"old.asm","text":"READ X\\nPRINT X\\nSTOP\\nX DS 1\\nEND",
"isLibrary":false,"encoding":"UTF-16 LE","usesCrlf":true}],"input":"9","settings":{"singlePass":true}}}`;

test("a draft of version 1 opens, and one that cannot be read is left alone", async ({ student, page }) => {
  const stored = { "toolchain.draft.a": VERSION_1, "toolchain.draft.b": '{"version":99}', "toolchain.draft.c": "{" };
  await page.evaluate((stored) => void Object.assign(localStorage, stored), stored);
  await student.choose("old.asm");
  await expect(await student.run()).toHaveText("9");
  expect(await student.download("Save")).toEqual(
    Buffer.from("\ufeffREAD X\r\nPRINT X\r\nSTOP\r\nX DS 1\r\nEND", "utf16le"),
  );
  await student.press(/^Examples/);
  await expect(page.getByRole("dialog")).toContainText("cannot read 2 drafts");
  expect(await page.evaluate(() => ({ ...localStorage }))).toEqual(stored);
});

test("what can be undone, and a half-filled table, outlast a look at an example", async ({ student, page }) => {
  await student.press("Check my answer");
  await page.getByLabel("address, row 1").fill("112");
  await student.choose("gcd");
  await student.choose("macro_parameters");
  await expect(page.getByLabel("address, row 1")).toHaveValue("112");

  await student.write("; a slip");
  await student.choose("gcd");
  await student.choose("macro_parameters.asm");
  await student.editor.press("Control+Z");
  await expect(student.editor).toContainText("CALC");
});

test("the browser is asked once to keep the drafts", async ({ student, page }) => {
  const asked = await page.evaluateHandle(() => {
    const asked = { times: 0 };
    navigator.storage.persist = async () => ++asked.times > 0;
    return asked;
  });
  await student.write("; mine");
  await student.write("; still mine");
  expect(await asked.jsonValue()).toEqual({ times: 1 });
  await student.press(/^Examples/);
  await expect(page.getByRole("dialog")).toContainText("Safari may clear it");
});

test("new programs can be told apart", async ({ student, page }) => {
  for (const source of ["START 100 | READ   A", "START 100 | PRINT B | END"]) {
    await student.choose("New program");
    await student.write(source);
  }
  await student.press(/^Examples/);
  await expect(page.getByRole("list", { name: "Drafts" }).getByRole("listitem")).toHaveText([
    /^program-2.asm.*3 lines · START 100 · PRINT B · END/,
    /^program.asm.*2 lines · START 100 · READ A/,
  ]);
});
