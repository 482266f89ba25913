import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Locator, Page } from "@playwright/test";
import { commandLine, expect, PAGE, test } from "./student.ts";

const LINK = "#exercise=pass1&machine=dhamdhere&with=ds&seed=7&version=1";

function field(page: Page, table: string, name: string): Locator {
  return page.getByRole("table", { name: table }).getByLabel(name, { exact: true });
}

async function visit(page: Page, fragment: string): Promise<void> {
  await page.goto("about:blank");
  await page.goto(PAGE + fragment);
  await page.getByRole("region", { name: "Question" }).waitFor();
}

/** The program that the command line makes, and the rows of one of its tables. */
function onTheCommandLine(words: string, table: string): { source: string; rows: Record<string, unknown>[] } {
  const [file, source] = [
    join(mkdtempSync(join(tmpdir(), "exercise-")), "p.asm"),
    commandLine("exercise", ...words.split(" ")).stdout,
  ];
  writeFileSync(file, source);
  return { source, rows: JSON.parse(commandLine("show", table, file, "--format", "json").stdout)[table] };
}

async function fillIn(page: Page, table: string, column: string, rows: Record<string, unknown>[]): Promise<void> {
  for (const [index, row] of rows.entries())
    if (row[column] !== null) await field(page, table, `${column}, row ${index + 1}`).fill(String(row[column]));
  await page.keyboard.press("Tab");
}

for (const [width, height] of [
  [360, 640],
  [844, 390],
  [1366, 768],
] as const) {
  test(`two clicks lead into a first table at ${width} by ${height}, with the program in view`, async ({
    student,
    page,
  }) => {
    await page.setViewportSize({ width, height });
    await student.press("Practise");
    const first = field(page, "SYMTAB", "address, row 1");
    await expect(first).toBeInViewport({ ratio: 1 });
    await first.click();
    await page.keyboard.type("1\n");
    await expect(first).toHaveAttribute("aria-invalid", "true");
    await expect(page.getByRole("region", { name: "Question" }).getByText("START").first()).toBeInViewport();
  });
}

test("a link names the exercise of the command line, and its right answers get full marks", async ({
  student,
  page,
}) => {
  const { source, rows } = onTheCommandLine("tracing --machine sicxe --seed 12345678901234567890", "results");
  await visit(page, "#exercise=tracing&machine=sicxe&seed=12345678901234567890?utm_source=mail");
  expect(await page.locator("pre.program").textContent()).toBe(source.split("\n").slice(3).join("\n"));
  await fillIn(page, "RESULTS", "value", rows);
  await expect(student.status("Marks")).toHaveText("Marks: 2 of 2.");
  await student.press("Share");
  await expect(page.getByLabel("Link")).toHaveValue(
    `${PAGE}#exercise=tracing&machine=sicxe&seed=12345678901234567890&version=1`,
  );
});

test("a slip is stepped through, survives a reload, and is offered again until it is learnt", async ({
  student,
  page,
}) => {
  const { source, rows } = onTheCommandLine("pass1 --with ds --seed 7", "symtab");
  const [, area, size] = source.match(/^(\w+) +DS +(\d+)/m) ?? [];
  const start = Number(rows.find((row) => row.symbol === area)?.address);
  const miscounted = rows.map(({ address }) => ({
    address: Number(address) > start ? Number(address) + 1 - Number(size) : address,
  }));
  await visit(page, LINK);
  await fillIn(
    page,
    "SYMTAB",
    "address",
    miscounted.map((row, index) => (Number(rows[index]?.address) <= start + Number(size) ? row : { address: null })),
  );
  await expect(page.getByText(`takes ${size} words where you counted 1`)).toBeVisible();

  await page.reload();
  await expect(page.getByText("You have missed ds.")).toBeVisible();
  await student.press("Step through it");
  await expect(student.status("What happened")).toContainText(`DS reserves ${size} words`);
  await page.goBack();
  await student.press("Practise that");
  await expect(page).not.toHaveURL(/seed=7&/);
  await expect(page).toHaveURL(/with=ds&/);

  const words = `pass1 --with ds --seed ${page.url().match(/seed=(\d+)/)?.[1]}`;
  await expect(page.getByRole("img", { name: "Wrong" })).toHaveCount(0);
  for (const [table, name, columns] of [
    ["symtab", "SYMTAB", ["address", "length"]],
    ["ic1", "IC1", ["lc", "code"]],
  ] as const)
    for (const column of columns) await fillIn(page, name, column, onTheCommandLine(words, table).rows);
  await expect(student.status("Score")).toContainText("Well done");
  await expect(page.getByText("You have missed")).toHaveCount(0);
  await visit(page, LINK);
  await expect(page.getByRole("img", { name: "Wrong" })).toHaveCount(1);
});

test("a wrong value of a run leads to the instruction that stores it", async ({ student, page }) => {
  await visit(page, "#exercise=tracing&machine=sic&seed=3");
  const name = await page.getByRole("table", { name: "RESULTS" }).locator("tbody td").first().innerText();
  await fillIn(page, "RESULTS", "value", [{ value: 1 }]);
  await student.press("Step through it");
  await expect(student.status("What happened")).toContainText(new RegExp(`STA.*${name}`));
});

test("stepping through one book's macro tables leaves the next exercise its own", async ({ student, page }) => {
  await visit(page, "#exercise=macros&machine=s360&seed=3");
  await fillIn(page, "MNT", "mdt", [{ mdt: 99 }]);
  await student.press("Step through it");
  await expect(page.getByText(/MDTC/)).toBeVisible();
  await student.press("Practise");
  await page.getByRole("combobox", { name: "Machine" }).selectOption("sic");
  await expect(page.getByRole("table", { name: "NAMTAB" })).toBeVisible();
});

test("Back, and a change of topic and back, both lead to the answers that were left", async ({ student, page }) => {
  await visit(page, LINK);
  const [cell, topic] = [field(page, "SYMTAB", "address, row 1"), page.getByRole("combobox", { name: "Topic" })];
  await cell.fill("5");
  await student.press("Another");
  await expect(cell).toHaveValue("");
  await page.goBack();
  await expect(cell).toHaveValue("5");
  await topic.selectOption("tracing");
  await page.getByRole("table", { name: "RESULTS" }).waitFor();
  await topic.selectOption("pass1");
  await expect(cell).toHaveValue("5");
});

test("a record of version 1 opens, and one of a later version is left alone", async ({ student, page }) => {
  const recipe = { version: 1, topic: "tracing", machine: "s360", features: ["literals"], seed: "3" };
  const stored = { version: 1, sittings: [{ recipe }], missed: { "s360 tracing": ["formats"] } };
  const store = (value: unknown) =>
    page.evaluate((text) => localStorage.setItem("toolchain.practice", text), JSON.stringify(value));
  await store(stored);
  await page.reload();
  await student.press("Practise");
  await expect(page.getByText("You have missed formats.")).toBeVisible();
  await expect(page.getByRole("combobox", { name: "Machine" })).toHaveValue("s360");

  await store({ version: 2 });
  await page.reload();
  await field(page, "RESULTS", "value, row 1").fill("1");
  await expect(page.getByText("your answers will be lost")).toBeVisible();
  expect(await page.evaluate(() => localStorage.getItem("toolchain.practice"))).toBe('{"version":2}');
});

test("an exercise follows the course, and leaves the open program alone", async ({ student, page }) => {
  await student.write("PRINT MINE | STOP | MINE DC 1 | END");
  await student.open({ "toolchain.toml": "version = 1 | [instructions] | MOVER = 1 | ADD = 4" });
  await student.press("Done");
  await student.press("Practise");
  await expect(page.getByRole("region", { name: "Question" })).toContainText("MOVER IS 01");
  await page.getByText(/^Features/).click();
  await page.getByLabel("equ").uncheck();
  await expect(page.locator("pre.program")).not.toContainText("EQU");
  await student.press("Write and run");
  await expect(student.editor).toContainText("PRINT MINE");
  expect(page.url()).toBe(PAGE);
});

test("a link to no exercise says why", async ({ student }) => {
  await student.visit("#exercise=pass1&machine=sic&with=base");
  await expect(student.notices).toContainText("has no feature base");
});

test("an instruction is decoded as it is typed", async ({ student, page }) => {
  await student.press("Check my answer");
  await student.press("Decode");
  const decoded = page.getByRole("status", { name: "Decoded" });
  await page.getByLabel("Instruction").fill("1BC300");
  await expect(decoded).toContainText("needs the contents of B and X");
  await page.getByLabel("Registers").fill("B = 4000, X = 30");
  await expect(decoded).toContainText("TA = (B) 4000 + (X) 30 + 300 = 4330.");
  await page.getByLabel("Instruction").fill("1BC3");
  await expect(decoded).toContainText("cannot be decoded");
});
