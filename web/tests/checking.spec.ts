import type { Page } from "@playwright/test";
import { expect, test } from "./student.ts";

// LIST is at 204 and takes ten words, so N is at 214.
const PROGRAM = "START 200 | READ LIST | READ N | PRINT M | STOP | LIST DS 10 | N DS 1 | M DC 5 | END";
const MACROS = `MACRO | INCR &A, &B | ADD &A, &B ; a comment | MEND | MACRO | SHOW &X | PRINT &X | MEND | ${PROGRAM}`;

async function chooseTable(page: Page, key: string): Promise<void> {
  await page.getByRole("combobox", { name: /^Table/ }).selectOption(key);
}

async function setColumn(page: Page, name: string, label: "Ask" | "Leave out" | "Show"): Promise<void> {
  await page.getByLabel(`Column ${name}`).selectOption({ label });
}

/** Types into the fields from one on, with Enter after each. */
async function fill(page: Page, first: string, ...texts: string[]): Promise<void> {
  await page.getByLabel(first, { exact: true }).click();
  await page.keyboard.type(texts.map((text) => `${text}\n`).join(""));
}

test.beforeEach(async ({ student }) => {
  await student.write(PROGRAM);
  await student.press("Check my answer");
});

test("a pasted table gets its marks and findings, and the verdict goes with the program", async ({ student, page }) => {
  const verdict = student.status("Verdict");
  await student.press("Paste a table");
  const check = async (table: string): Promise<void> => {
    await page.getByLabel("Your table").fill(table);
    await (table.includes("{") ? student.keys("Control+Enter") : student.press("Check"));
  };
  await check("Symbol\tAddress\nlist\t204\nn\t205\nm\t206");
  await expect(verdict).toContainText("differs: 1 finding. Marks: 2 of 3, with 1 row that only follows");
  await expect(page.locator(".findings li")).toHaveText(
    /address of N your line 3.*205.*214.*LIST DS 10 takes 10 words/,
  );
  await check("LIST 204\nN 21x4\nM 215");
  await expect(verdict).toContainText("Marks: 2 of 3.");
  await student.set(/Rows of tables/, true);
  await expect(verdict).toBeEmpty();
  await expect(page.locator(".findings li")).toHaveCount(0);
  await check("{'LIST': 204, 'N': 214, 'M': 215}");
  await expect(verdict).toContainText("is right (3 rows). Marks: 3 of 3.");
  await student.choose("gcd");
  await expect(verdict).toBeEmpty();
  await student.write("NONSENSE HERE TOO | END");
  await check("N 214");
  await expect(verdict).toContainText("Correct the program first");
  await student.write(PROGRAM);
  await expect(verdict).toBeEmpty();
});

test("a blank table is marked cell by cell, and a slip is charged once", async ({ student, page }) => {
  await chooseTable(page, "code");
  await student.press("Tables");
  await student.press("Fill in SYMTAB myself");
  await expect(page.getByLabel("Column used").getByRole("option")).toHaveText(["Leave out", "Show"]);
  await fill(page, "address, row 1", "204", "10", "205", "1", "206", "1");
  await expect(student.status("Score")).toHaveText("4 of 6 right, 1 wrong, 1 following");
  await expect(student.status("Marks")).toHaveText("Marks: 2 of 3, with 1 row that only follows from an earlier slip.");
  const [second, third] = [page.getByLabel("address, row 2"), page.getByLabel("address, row 3")];
  await expect(second).toHaveAccessibleDescription(/LIST DS 10 takes 10 words.*so N is at 214/);
  await expect(third).toHaveAccessibleDescription(/follows from an earlier slip/);
  await second.fill("214");
  await student.keys("Tab");
  await expect(student.status("Score")).toHaveText("5 of 6 right, 1 wrong");
  await student.press("Clear");
  await expect(student.status("Marks")).toHaveText("Marks: 0 of 3.");
  await expect(second).toHaveValue("");
});

test("a column is left out unseen, and is marked afresh when it comes back", async ({ student, page }) => {
  await fill(page, "address, row 1", "204", "10", "214", "1", "215", "1");
  await expect(student.status("Score")).toContainText("All 6 right");
  await page.getByLabel("Column address").press("ArrowDown");
  await expect(student.status("Score")).toContainText("All 3 right");
  await expect(page.getByRole("table", { name: "SYMTAB" })).not.toContainText("214");
  await student.write(PROGRAM.replace("START 200", "START 100"));
  await setColumn(page, "address", "Ask");
  await expect(student.status("Score")).toHaveText("3 of 6 right, 1 wrong, 2 following");
  await setColumn(page, "address", "Show");
  await expect(page.getByRole("table", { name: "SYMTAB" })).toContainText("114");
});

test("symbols may be typed in any order", async ({ student, page }) => {
  await setColumn(page, "symbol", "Ask");
  await fill(page, "symbol, row 1", "M", "215", "1", "LIST", "204", "10", "N", "214", "1");
  await expect(student.status("Score")).toContainText("All 9 right");
});

test("the working is not asked for, and appears when its row is filled in", async ({ student, page }) => {
  await student.write("P START 0 |  LDA N |  STB N | N WORD 1 |  END");
  await chooseTable(page, "addressing");
  const table = page.getByRole("table", { name: "Addressing" });
  await expect(student.status("Score")).toHaveText("0 of 12 right");
  await expect(table).not.toContainText("(PC)");
  await fill(page, "address, row 1", "0", "4", "110010", "6", "3", "032003");
  await expect(student.status("Score")).toHaveText("5 of 12 right, 1 wrong");
  await expect(page.getByLabel("format, row 1")).toHaveAccessibleDescription(/LDA has format 3/);
  await expect(table.getByRole("cell", { name: "(PC)" })).toHaveCount(1);
});

test("a blank IC has one variant, and the codes of the course", async ({ student, page }) => {
  await student.set(/DS is \(DL,01\)/, true);
  await chooseTable(page, "ic1");
  await setColumn(page, "lc", "Leave out");
  await expect(student.status("Score")).toHaveText("0 of 9 right");
  await fill(page, "code, row 2", "(IS,09) LIST", "(IS,09) (S,02)", "", "", "(DL,01) (C,10)", "(DL,02) (C,1)");
  await expect(student.status("Score")).toHaveText("2 of 9 right, 2 wrong");
  await expect(page.getByLabel("code, row 7")).toHaveAccessibleDescription(/DS is \(DL,01\)\.$/);
});

test("answers stay with their rows through a reload, another book and an edit", async ({ student, page }) => {
  await student.write(MACROS);
  await chooseTable(page, "mdt");
  await fill(page, "statement, row 1", "ADD (P,1), (P,2)", "MEND", "PRINT (P,1)");
  await expect(student.status("Score")).toHaveText("3 of 4 right");
  await page.reload();
  await student.press("Check my answer");
  await expect(student.status("Score")).toHaveText("3 of 4 right");
  await student.set(/Whose macro tables/, "Donovan");
  await expect(student.status("Score")).toHaveText("1 of 6 right, 2 wrong");
  await expect(page.getByLabel("statement, row 1")).toHaveValue("");
  await expect(page.getByLabel("statement, row 5")).toHaveValue("PRINT (P,1)");
  await student.write(MACROS.replace("PRINT &X", "READ &X | PRINT &X"));
  await expect(page.getByLabel("statement, row 6")).toHaveValue("PRINT (P,1)");
  await expect(page.getByLabel("statement, row 5")).toHaveValue("");
});

test("an example's answers go along to its draft, and not to another program", async ({ student, page }) => {
  const first = page.getByLabel("address, row 1");
  await student.choose("gcd");
  await first.fill("7");
  await student.set(/Rows of tables/, true);
  await page.reload();
  await student.press("Check my answer");
  await expect(first).toHaveValue("7");
  await student.choose("factorial");
  await expect(first).toHaveValue("");
});

// This text is what version 1 stores. It must never be changed to suit the code.
const VERSION_1 = `{"version":1,"filledTable":"symtab","attempts":{"symtab":{"roles":[["length","LeftOut"]],
"entries":[{"row":"\`N\` 1/1","column":"address","text":"214"}]}},"pastedTable":"symtab","pastedText":"<b>N</b> 1"}`;

test("answers of version 1 open, and those of a later one are left alone", async ({ student, page }) => {
  const key = await page.evaluate(() => `toolchain.answers.draft.${sessionStorage.getItem("toolchain.open")}`);
  const reopenWith = async (stored: Record<string, string>): Promise<void> => {
    await page.evaluate((stored) => void Object.assign(localStorage, stored), stored);
    await page.reload();
    await student.press("Check my answer");
  };
  const storedUnder = (key: string) => page.evaluate((key) => localStorage.getItem(key), key);
  await reopenWith({ [key]: VERSION_1, "toolchain.answers.draft.deleted": VERSION_1 });
  await expect(student.status("Score")).toHaveText("1 of 3 right");
  await student.press("Paste a table");
  await expect(page.getByLabel("Your table")).toHaveValue("<b>N</b> 1");
  expect(await storedUnder("toolchain.answers.draft.deleted")).toBeNull();

  await reopenWith({ [key]: '{"version":99}' });
  await fill(page, "address, row 1", "204");
  await expect(student.status("Score")).toHaveText("1 of 6 right");
  expect(await storedUnder(key)).toBe('{"version":99}');
});
