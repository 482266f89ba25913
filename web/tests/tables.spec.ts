import { writeFileSync } from "node:fs";
import { commandLine, expect, lines, test } from "./student.ts";

// LIST is at 204 and takes ten words, so N is at 214.
const PROGRAM = "START 200 | READ LIST | READ N | PRINT N | STOP | LIST DS 10 | N DS 1 | END";

test.beforeEach(({ student }) => student.write(PROGRAM));

test("the tables follow the program, and download as the command line writes them", async ({ student, page }, info) => {
  const file = info.outputPath("p.asm");
  writeFileSync(file, lines(PROGRAM));
  await student.set(/Rows of tables/, true);
  await student.press("Tables");
  const symtab = page.getByRole("table", { name: "SYMTAB" });
  await expect(symtab.getByRole("row").last().getByRole("cell")).toHaveText(["1", "N", "214", "1", "yes"]);
  for (const format of ["Text", "Markdown", "CSV"]) {
    await student.press("Download");
    const expected = commandLine("show", "all", file, "--index-base=0", `--format=${format.toLowerCase()}`).stdout;
    expect(String(await student.download(new RegExp(`^${format}`)))).toBe(expected);
  }
  await student.press("Download");
  const object = await student.download(/^Object file/);
  expect(String(object)).toBe(commandLine("asm", file).stdout);
  await student.write(PROGRAM.replace("DS 10", "DS 20"));
  await expect(symtab).toContainText("224");

  await student.open({ "p.obj": object });
  await expect(page.getByRole("table")).toHaveCount(1);
});

test("printing has every row of the solution and nothing else @chromium", async ({ student, page }) => {
  await student.write(`${"STOP | ".repeat(300)}END`);
  await student.press("Tables");
  const rows = page.getByRole("table", { name: "CODE" }).locator("tbody tr");
  await expect(rows).toHaveCount(200);
  await page.evaluate(() => {
    window.print = () => {
      dispatchEvent(new Event("beforeprint"));
      document.body.dataset.printed = String(document.querySelectorAll("[aria-label=CODE] tbody tr").length);
    };
  });
  await student.press("Print");
  await expect(page.locator("body")).toHaveAttribute("data-printed", "300");
  await page.emulateMedia({ media: "print" });
  await expect(page.getByRole("button")).toHaveCount(0);
  await expect(student.editor).toBeHidden();
  expect(await page.locator(".card-body").evaluate((body) => body.scrollHeight - body.clientHeight)).toBe(0);
});
