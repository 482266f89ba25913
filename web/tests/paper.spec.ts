// The pages of the command line, as a browser prints them.

import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, type Page, test } from "@playwright/test";
import { commandLine, ROOT } from "./student.ts";

const STUDENTS = 6;
/** The width of A4 between its margins, in pixels. */
const PRINTED_WIDTH = 688;

async function pagesOf(page: Page, html: string): Promise<number> {
  await page.setViewportSize({ width: PRINTED_WIDTH, height: 1000 });
  await page.emulateMedia({ media: "print" });
  await page.setContent(html);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(PRINTED_WIDTH);
  const pdf = await page.pdf({ preferCSSPageSize: true });
  return pdf.toString("latin1").match(/\/Type \/Page\b/g)?.length ?? 0;
}

for (const machine of ["dhamdhere", "sic", "sicxe", "s360"]) {
  test(`each question and each key on ${machine} takes one side of A4`, async ({ page }) => {
    const folder = mkdtempSync(join(tmpdir(), "class-"));
    const names = Array.from(
      { length: STUDENTS },
      (_, index) => `TE10${index},Student With A Rather Long Name Of Many Parts`,
    );
    writeFileSync(join(folder, "class.csv"), ["Roll No,Name", ...names].join("\n"));
    for (const topic of ["pass1", "pass2", "macros", "linking", "tracing"])
      for (const features of [[], ["--with", "all"]]) {
        const made = join(folder, topic + features.length);
        commandLine(
          "exercise",
          topic,
          "--machine",
          machine,
          ...features,
          "--roster",
          join(folder, "class.csv"),
          "-o",
          made,
        );
        for (const name of ["questions.html", "key.html"])
          expect(await pagesOf(page, readFileSync(join(made, name), "utf8")), `${topic} ${features} ${name}`).toBe(
            STUDENTS,
          );
      }
  });
}

test("a worked solution with macros takes few pages, and a wide table stays on the paper", async ({ page }) => {
  const solution = (file: string): string =>
    commandLine("show", "all", join(ROOT, "programs", file), "--format", "html").stdout;
  expect(await pagesOf(page, solution("macro_parameters.asm"))).toBeLessThanOrEqual(4);
  for (const file of ["sic/sections.asm", "sic/addressing.asm", "s360/macros.asm"])
    expect(await pagesOf(page, solution(file))).toBeGreaterThan(0);
});
