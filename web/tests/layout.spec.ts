// What matters is in view: on a phone either way up, in a short window, and on paper.

import type { Locator, Page } from "@playwright/test";
import { expect, type Student, test } from "./student.ts";

const PHONE = { width: 390, height: 664 };
const PHONE_ON_ITS_SIDE = { width: 844, height: 340 };
const SHORT_WINDOW = { width: 1366, height: 640 };
/** The part of an A4 page that is printed on, in CSS pixels. */
const PAPER = { width: 672, height: 1000 };

/** An example for each machine, and a register that it changes. */
const SORTS = [
  ["sort", "AREG"],
  ["sic_sort", "A"],
  ["s360_sort", "R4"],
] as const;

const TEXT = "C'THE QUICK BROWN FOX JUMPS OVER THE LAZY DOG'";
const LONG_CONSTANTS = {
  dhamdhere: `START 100 | PRINT T | STOP | T DC ${"12345, ".repeat(12)}1 | END`,
  sic: `P START 1000 | L LDCH M,X | LDCH =${TEXT} | RSUB | M BYTE ${TEXT} | END L`,
  s360: `P START 0 | BALR 12,0 | USING *,12 | CLC M,=${TEXT} | BR 14 | M DC ${TEXT} | END`,
};

/** The texts of the elements that end past the right edge of the box that they scroll in. */
function cutOff(elements: Locator): Promise<(string | null)[]> {
  return elements.evaluateAll((all) => {
    const right = (element: Element | null): number => element?.getBoundingClientRect().right ?? 0;
    return all.filter((it) => right(it) > right(it.closest(".pane-rows, .scroller")) + 1).map((it) => it.textContent);
  });
}

/** The names of the panes with a changed row or the next one, and of those in which such a row can be seen. */
function changedPanes(page: Page): Promise<{ changed: string[]; seen: string[] }> {
  return page.evaluate(() => {
    const marks = [...document.querySelectorAll(".pane :is(tr.fresh, tr.current, tr:has(mark))")];
    const isSeen = (row: Element): boolean => {
      const { left, top, height } = row.getBoundingClientRect();
      return row.contains(document.elementFromPoint(left + 40, top + height / 2));
    };
    const names = (rows: Element[]): string[] => [
      ...new Set(rows.map((row) => row.closest<HTMLElement>(".pane")?.dataset.pane ?? "")),
    ];
    return { changed: names(marks), seen: names(marks.filter(isSeen)) };
  });
}

/** Takes the first steps of a stage, and looks at the page after each. */
async function walk(student: Student, stage: string, look: () => Promise<void>): Promise<void> {
  await student.keys(stage);
  await expect(student.button(new RegExp(`^${stage} `))).toHaveAttribute("aria-pressed", "true");
  const slider = student.page.getByRole("slider");
  const steps = Math.min(Number(await slider.getAttribute("max")), 20);
  for (let step = 1; step <= steps; step++) {
    await student.keys("s");
    await expect(slider).toHaveValue(String(step));
    await expect(look).toPass({ timeout: 15_000, intervals: [50] });
  }
}

for (const size of [PHONE, PHONE_ON_ITS_SIDE]) {
  for (const [example, register] of SORTS) {
    test(`${example} shows operands, a watch and the change at ${size.width} pixels`, async ({ student, page }) => {
      await page.setViewportSize(size);
      await student.choose(example);
      await student.step();
      await student.keys("3");
      const listing = page.locator("[data-pane=Listing] .pane-rows");
      await expect.poll(async () => (await listing.boundingBox())?.height).toBeGreaterThan(7 * 20);
      await page.getByLabel("Watch", { exact: true }).fill(register);
      await student.keys("Enter");
      await expect(student.rows("Watches")).toHaveCount(1);
      await walk(student, "3", async () => {
        expect(await cutOff(listing.locator("span:not(.token-comment)"))).toEqual([]);
        const { changed, seen } = await changedPanes(page);
        expect(seen).toEqual(changed);
      });
      for (const part of [student.button("Next"), student.rows("Watches"), listing.locator("tr.current")]) {
        await expect(part).toBeInViewport({ ratio: 0.2 });
      }
    });
  }
}

test("on a phone the tabs follow the steps, until one is pinned", async ({ student, page }) => {
  await page.setViewportSize(PHONE);
  await student.write("MOVER AREG, ='7' | MOVEM AREG, X | ADD AREG, X | STOP | X DS 1 | END");
  await student.step();
  await student.keys("3", "s", "s");
  await expect(student.rows("Variables")).toContainText(["7"]);
  await student.press("Variables");
  await student.press("Next");
  await expect(student.button("Registers")).toHaveClass("fresh");
  await expect(student.rows("Registers")).toHaveCount(0);
  await student.press("Variables");
  await expect(student.rows("Registers").first()).toContainText("14");
  await student.press("Enlarge Registers");
  await student.press("Back");
  await expect(student.rows("Registers").first()).toContainText("7");
  await expect(student.rows("Registers").first()).toBeVisible();
});

test("on a phone that is on its side, the editor and the output are in view together", async ({ student, page }) => {
  await page.setViewportSize(PHONE_ON_ITS_SIDE);
  await student.write(`${"PRINT X | ".repeat(6)}STOP | X DC 5 | END`);
  await expect(await student.run()).toBeInViewport();
  for (const line of [0, 7]) await expect(page.locator(".cm-line").nth(line)).toBeInViewport();
});

for (const [example, ...stages] of [
  ["macro_loop", "1", "2"],
  ["macro_attributes", "1"],
  ["literal_pools", "2", "3"],
  ["sic_macros", "1", "2", "3"],
  ["s360_macros", "1", "2", "3"],
] as const) {
  test(`in a short window, each table that a step of ${example} changes is in view`, async ({ student, page }) => {
    await page.setViewportSize(SHORT_WINDOW);
    await student.choose(example);
    await student.step();
    for (const stage of stages) {
      await walk(student, stage, async () => {
        const { changed, seen } = await changedPanes(page);
        expect(seen).toEqual(changed);
      });
    }
  });
}

for (const [machine, program] of Object.entries(LONG_CONSTANTS)) {
  test(`a long constant for ${machine} pushes no column out of view or off the paper @chromium`, async ({
    student,
    page,
  }) => {
    await student.write(program);
    await student.step();
    await student.keys("2", "End");
    await expect(student.status("What happened")).toContainText("complete");
    expect(await cutOff(page.locator(".pane th:has(~ th)"))).toEqual([]);

    await student.press("Tables");
    await student.press(/^Fill in Listing myself/i);
    const listing = page.getByRole("table", { name: "Listing" });
    await listing.getByRole("textbox").first().waitFor();
    expect(await cutOff(listing)).toEqual([]);

    await student.press("Tables");
    await expect(listing).toContainText("END");
    expect(await cutOff(page.getByRole("table"))).toEqual([]);
    await page.setViewportSize(PHONE);
    expect(await cutOff(listing)).toEqual([]);
    await page.setViewportSize(PAPER);
    await page.emulateMedia({ media: "print" });
    expect(await cutOff(page.getByRole("table"))).toEqual([]);
    expect((await listing.getByRole("columnheader").last().boundingBox())?.width).toBeGreaterThan(PAPER.width / 3);
  });
}

test("the browser's own print command gets every row, for as long as it prints @chromium", async ({
  student,
  page,
}) => {
  await student.write(`${"STOP | ".repeat(300)}END`);
  await student.press("Tables");
  const rows = page.getByRole("table", { name: "CODE" }).locator("tbody tr");
  await expect(rows).toHaveCount(200);
  await page.evaluate(() =>
    addEventListener("beforeprint", () => {
      document.body.dataset.printed = String(document.querySelectorAll("[aria-label=CODE] tbody tr").length);
    }),
  );
  await page.pdf();
  await expect(page.locator("body")).toHaveAttribute("data-printed", "300");
  await expect(rows).toHaveCount(200);
});

test("on a phone the verdict on a pasted table comes into view", async ({ student, page }) => {
  await student.press("Check my answer");
  await student.press(/^Paste/);
  await page.setViewportSize(PHONE);
  await page.getByLabel("Your table").fill("NOWHERE 1");
  await expect(student.button("Check")).toBeEnabled();
  await student.keys("Control+Enter");
  await expect(student.status("Verdict").locator(".error")).toBeInViewport({ ratio: 0.95 });
});

test("the header has room for all its buttons at any width", async ({ student, page }) => {
  for (const width of [360, 899, 900, 1039, 1040, 1199, 1200, 1359, 1360]) {
    await page.setViewportSize({ width, height: 700 });
    for (const name of ["Write and run", "Practise", "Help"])
      await expect(student.button(name), `${width}`).toBeInViewport({ ratio: 0.9 });
  }
});
